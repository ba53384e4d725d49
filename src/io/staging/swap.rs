//! Swaps a set of files for another, so that a folder shows all of one or all of the other.
//!
//! A system renames only one thing at a time. So each file first becomes a symbolic link to itself
//! through the link `shown`, one rename turns `shown` from the old files to the new, and the links
//! are then replaced by the files that they lead to. Where there are no links, as on Windows and
//! memory cards, the files are moved one by one, and moved back if that does not finish.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::STAGE;
use super::steps::FileSteps;
use crate::io::listing::{checksum, is_inside};

const NEW: &str = "new";
const OLD: &str = "old";
const SHOWN: &str = "shown";
const PLAN: &str = "plan.json";
/// A link or the plan, before it is renamed into place.
const DRAFT: &str = "draft";

pub(super) struct Swap {
    pub folder: PathBuf,
    pub stage: PathBuf,
    pub steps: FileSteps,
}

/// What the next run needs to know if this one is killed.
#[derive(Serialize, Deserialize)]
enum SwapJournal {
    Links(BTreeSet<String>),
    /// With the checksum of each new file.
    Moves(BTreeMap<String, Option<String>>),
}

impl Swap {
    pub fn new_file(&self, name: &str) -> PathBuf {
        self.stage.join(NEW).join(name)
    }

    fn old_file(&self, name: &str) -> PathBuf {
        self.stage.join(OLD).join(name)
    }

    pub fn is_under_way(stage: &Path) -> bool {
        stage.join(PLAN).exists()
    }

    /// Each of `names` becomes its new file, or goes if it has none.
    pub fn run(&self, names: &BTreeSet<String>) -> io::Result<()> {
        if self.prepare_links(names).is_ok() {
            self.write_plan(&SwapJournal::Links(names.clone()))?;
            for name in names {
                self.put_link(&link_target(name), &self.folder.join(name))?;
            }
            self.put_link(Path::new(NEW), &self.stage.join(SHOWN))?;
        } else {
            self.remove(OLD)?;
            let with_checksum = |name: &String| (name.clone(), checksum(&self.new_file(name)).ok());
            self.write_plan(&SwapJournal::Moves(names.iter().map(with_checksum).collect()))?;
            for name in names {
                self.move_if_there(&self.folder.join(name), &self.old_file(name))?;
                self.move_if_there(&self.new_file(name), &self.folder.join(name))?;
            }
            self.remove(PLAN)?;
            names.iter().for_each(|name| self.remove_emptied_folders(name));
        }
        self.tidy()
    }

    /// Leaves plain files of one set in the folder, and nothing of the swap in the stage.
    pub fn tidy(&self) -> io::Result<()> {
        if Self::is_under_way(&self.stage) {
            match serde_json::from_slice(&fs::read(self.stage.join(PLAN))?)? {
                SwapJournal::Links(names) if names.iter().all(|name| is_inside(name)) => {
                    names.iter().try_for_each(|name| self.replace_link(name))?;
                }
                SwapJournal::Moves(files) if files.keys().all(|name| is_inside(name)) => {
                    files.iter().try_for_each(|(name, new)| self.move_back(name, new))?;
                }
                _ => return Err(io::Error::other(format!("{STAGE}/{PLAN} is damaged"))),
            }
        }
        [PLAN, DRAFT, SHOWN, OLD, NEW].into_iter().try_for_each(|entry| self.remove(entry))
    }

    /// Makes `shown` lead to a second name of each old file.
    fn prepare_links(&self, names: &BTreeSet<String>) -> io::Result<()> {
        // The user's own links would lead elsewhere from inside the stage.
        let mut ways = names.iter().flat_map(|name| Path::new(name).ancestors());
        if ways.any(|way| way != Path::new("") && self.folder.join(way).is_symlink()) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        for name in names.iter().filter(|name| self.folder.join(name).exists()) {
            let old = self.old_file(name);
            self.steps.link(|| {
                make_parent(&old).and_then(|()| fs::hard_link(self.folder.join(name), &old))
            })?;
        }
        self.put_link(Path::new(OLD), &self.stage.join(SHOWN))
    }

    fn put_link(&self, target: &Path, path: &Path) -> io::Result<()> {
        let draft = self.stage.join(DRAFT);
        self.steps.link(|| symlink(target, &draft))?;
        self.move_if_there(&draft, path)
    }

    fn write_plan(&self, plan: &SwapJournal) -> io::Result<()> {
        let draft = self.stage.join(DRAFT);
        self.remove(DRAFT)?;
        self.steps.take(|| fs::write(&draft, serde_json::to_vec(plan)?))?;
        self.move_if_there(&draft, &self.stage.join(PLAN))
    }

    /// Anything but the swap's own link is already right, or is the user's.
    fn replace_link(&self, name: &str) -> io::Result<()> {
        let (path, shown) = (self.folder.join(name), self.stage.join(SHOWN).join(name));
        if fs::read_link(&path).is_ok_and(|target| target == link_target(name)) {
            match shown.exists() {
                true => self.move_if_there(&shown, &path)?,
                false => self.steps.take(|| fs::remove_file(&path))?,
            }
            self.remove_emptied_folders(name);
        }
        Ok(())
    }

    /// `new` is the checksum of the file that may have been moved in.
    fn move_back(&self, name: &str, new: &Option<String>) -> io::Result<()> {
        let path = self.folder.join(name);
        if new.is_some() && !self.new_file(name).exists() && checksum(&path).ok() == *new {
            self.move_if_there(&path, &self.new_file(name))?;
        }
        if !is_there(&path) {
            self.move_if_there(&self.old_file(name), &path)?;
            self.remove_emptied_folders(name);
        }
        Ok(())
    }

    fn move_if_there(&self, from: &Path, to: &Path) -> io::Result<()> {
        match is_there(from) {
            true => self.steps.take(|| make_parent(to).and_then(|()| fs::rename(from, to))),
            false => Ok(()),
        }
    }

    fn remove_emptied_folders(&self, name: &str) {
        let folders = Path::new(name).ancestors().skip(1).filter(|way| *way != Path::new(""));
        for folder in folders.filter(|_| !is_there(&self.folder.join(name))) {
            _ = self.steps.take(|| fs::remove_dir(self.folder.join(folder)));
        }
    }

    /// Removes one of the stage's own entries.
    fn remove(&self, entry: &str) -> io::Result<()> {
        let path = self.stage.join(entry);
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() => self.steps.take(|| fs::remove_dir_all(&path)),
            Ok(_) => self.steps.take(|| fs::remove_file(&path)),
            Err(_) => Ok(()),
        }
    }
}

/// It is relative, so that the folder can be moved or copied at any moment.
fn link_target(name: &str) -> PathBuf {
    let up = name.matches('/').map(|_| "..");
    up.chain([STAGE, SHOWN, name]).collect()
}

fn is_there(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

#[cfg(unix)]
use std::os::unix::fs::symlink;

#[cfg(not(unix))]
fn symlink(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
