//! Keeps a command from writing over what must not be lost, under any spelling or link.

use std::path::{Component, Path, PathBuf};

use same_file::Handle;

use super::manifest::{MANIFEST, Manifest};
use super::replaced::REPLACED;
use super::world_files::{INPUTS, RECIPE};
use crate::util::error::{Error, Result};

/// The files that a command must leave alone.
#[derive(Default)]
pub(crate) struct Guard {
    sources: Vec<Handle>,
    world_files: Vec<Handle>,
    /// A world's folders of what its user brought, or once had.
    world_folders: Vec<PathBuf>,
}

impl Guard {
    /// Protects the files that the command reads.
    pub fn of_sources(sources: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let sources = sources.into_iter().filter_map(|source| identity(source.as_ref()));
        Self { sources: sources.collect(), ..Self::default() }
    }

    /// Also protects each world that `path` is or lies in, whose files `generate` alone may replace.
    pub fn and_worlds_round(mut self, path: &Path) -> Self {
        // A link is replaced where it lies, and not where it leads, so both places count.
        let places = [resolved(path), resolved(&path.with_file_name(""))];
        let mut folders: Vec<&Path> = places.iter().flat_map(|place| place.ancestors()).collect();
        folders.sort();
        folders.dedup();
        for folder in folders {
            let Ok(manifest) = Manifest::read(folder) else { continue };
            let names = manifest.listing.files.keys().map(String::as_str).chain([MANIFEST, RECIPE]);
            self.world_files.extend(names.filter_map(|name| identity(&folder.join(name))));
            self.world_folders.extend([INPUTS, REPLACED].map(|name| folder.join(name)));
        }
        self
    }

    pub fn is_source(&self, file: &Path) -> bool {
        identity(file).is_some_and(|file| self.sources.contains(&file))
    }

    /// `cure` says how to write somewhere else.
    pub fn check(&self, file: &Path, cure: &str) -> Result<()> {
        let Some(target) = identity(file) else { return Ok(()) };
        let cause = if self.world_files.contains(&target)
            || self.world_folders.iter().any(|folder| resolved(file).starts_with(folder))
        {
            "is one of the world's own files"
        } else if self.sources.contains(&target) {
            "is being read, and would be lost"
        } else {
            return Ok(());
        };
        Err(Error::overwriting(format!("{} {cause}; {cure}", file.display())))
    }

    /// For a command that reads the folder `world` and writes another world to `folder`.
    pub fn check_other_world(world: &Path, folder: &Path) -> Result<()> {
        let (world, place) = (resolved(world), resolved(folder));
        let is_its_own = |name: &str| place.starts_with(world.join(name));
        if place == world || [INPUTS, REPLACED, "state"].into_iter().any(is_its_own) {
            let message = format!(
                "{} belongs to the world that is being read; choose another folder with -o",
                folder.display()
            );
            return Err(Error::overwriting(message));
        }
        Ok(())
    }

    /// For a command whose `-o` names a single file.
    pub fn check_output(self, file: &Path) -> Result<()> {
        self.and_worlds_round(file).check(file, "choose another name with -o")
    }
}

/// The same for all names and links of one plain file.
fn identity(path: &Path) -> Option<Handle> {
    let path = resolved(path);
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

/// Where `path` will lead once the folders on its way have been made.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let mut place = Path::new(".").canonicalize().unwrap_or_default();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = place.pop(),
            _ => place.push(part),
        }
        place = place.canonicalize().unwrap_or(place);
    }
    place
}
