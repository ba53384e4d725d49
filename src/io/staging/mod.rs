//! Replaces files of a folder all together.
//!
//! The new files are written to a hidden folder inside it, the stage, and are then swapped in.
//! Whoever opens the folder next tidies up after a run that was killed.

mod format_1;
pub(super) mod steps;
mod swap;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use same_file::Handle;

use super::listing::checksum;
use crate::util::error::{Error, Result};
use crate::util::locked;
use steps::FileSteps;
use swap::Swap;

const STAGE: &str = ".islewright-writing";
/// It also marks the stage as ours.
const LOCK: &str = "islewright.lock";

pub(super) struct Staging {
    swap: Swap,
    written: Mutex<BTreeSet<String>>,
    /// Keeps other runs out. The system frees it if this one is killed.
    lock: Option<File>,
    made_the_folder: bool,
}

impl Staging {
    /// Takes the folder. `index` is the name of the JSON file that lists its files.
    pub fn begin(folder: &Path, index: &str) -> Result<Self> {
        let (stage, made_the_folder) = (folder.join(STAGE), !folder.exists());
        let is_unused = fs::read_dir(&stage).is_ok_and(|mut entries| entries.next().is_none());
        if stage.symlink_metadata().is_ok_and(|it| !it.is_dir())
            || stage.exists() && !is_unused && !stage.join(LOCK).exists()
        {
            return Err(Error::overwriting(format!(
                "islewright did not make {}, and needs that name while it writes; rename it, or choose another folder with -o",
                stage.display()
            )));
        }
        let swap = Swap { folder: folder.into(), stage, steps: FileSteps::new() };
        let lock = Some(lock(&swap).map_err(|cause| Error::writing(folder, cause))?);
        let staging = Self { swap, written: Mutex::default(), lock, made_the_folder };
        (staging.swap.tidy().and_then(|()| format_1::finish_moving(folder, index)))
            .map_err(|cause| Error::writing(folder, cause))?;
        Ok(staging)
    }

    /// Tidies up after a run that was killed in its swap. A reader that may not write goes on without.
    pub fn recover(folder: &Path, index: &str) {
        if Swap::is_under_way(&folder.join(STAGE)) || format_1::is_half_moved(folder, index) {
            _ = Self::begin(folder, index);
        }
    }

    pub fn folder(&self) -> &Path {
        &self.swap.folder
    }

    /// Writes one file, and returns its checksum.
    pub fn write(
        &self,
        name: &str,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<String> {
        self.add(name, |path| {
            let mut out = BufWriter::with_capacity(1 << 16, File::create(path)?);
            write(&mut out)?;
            out.into_inner()?;
            checksum(path)
        })
    }

    /// Gives `name` the content of `original`. If neither will ever change, they may share the disk space.
    pub fn copy(&self, original: &Path, name: &str, may_share: bool) -> Result<()> {
        self.add(name, |path| match may_share && fs::hard_link(original, path).is_ok() {
            true => Ok(()),
            false => fs::copy(original, path).map(drop),
        })
    }

    fn add<T>(&self, name: &str, make: impl FnOnce(&PathBuf) -> io::Result<T>) -> Result<T> {
        let path = self.swap.new_file(name);
        locked(&self.written).insert(name.into());
        let step = || path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| make(&path));
        self.swap.steps.take(step).map_err(|cause| Error::writing(&self.folder().join(name), cause))
    }

    /// Puts all that was written in place, and takes away the `removed` files at the same moment.
    pub fn commit(self, removed: impl IntoIterator<Item = String>) -> Result<()> {
        let mut names = locked(&self.written).clone();
        names.extend(removed);
        self.swap.run(&names).map_err(|cause| Error::writing(self.folder(), cause))
    }
}

fn lock(swap: &Swap) -> io::Result<File> {
    let path = swap.stage.join(LOCK);
    swap.steps.take(|| fs::create_dir_all(&swap.stage))?;
    let lock = swap.steps.take(|| File::create(&path))?;
    // A file system without locks is no reason to refuse.
    let is_taken = matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock));
    // The run before may have removed this file just after it was opened.
    if is_taken || Handle::from_path(&path).ok() != Some(Handle::from_file(lock.try_clone()?)?) {
        return Err(io::Error::other("another islewright is writing there"));
    }
    Ok(lock)
}

impl Drop for Staging {
    fn drop(&mut self) {
        let Swap { folder, stage, steps } = &self.swap;
        // What cannot be tidied now is left to the next run.
        if self.swap.tidy().is_ok() {
            _ = steps.take(|| fs::remove_file(stage.join(LOCK)));
            self.lock = None;
            _ = steps.take(|| fs::remove_dir(stage));
        }
        if self.made_the_folder {
            _ = steps.take(|| fs::remove_dir(folder));
        }
    }
}
