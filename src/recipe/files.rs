//! Where the files that a recipe names are found.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::icon_folder;
use crate::render::Ramp;
use crate::util::error::{Error, Result};
use crate::util::warnings::Warnings;
use crate::util::{fonts, text};

/// The limits on a recipe or a name list, and on a picture or a font.
pub(crate) const MOST_TEXT_MB: u64 = 4;
pub(crate) const MOST_INPUT_MB: u64 = 100;

/// The keys whose values are paths.
pub(crate) const PATH_KEYS: [&str; 13] = [
    "base.heightmap",
    super::IMPORT_KEY,
    "island.sketch",
    "names.list",
    "places.keep",
    "map.font",
    "map.fonts.title",
    "map.fonts.realms",
    "map.fonts.places",
    "map.fonts.waters",
    "map.fonts.land",
    ICONS_KEY,
    "vegetation.ramp",
];
pub(crate) const ICONS_KEY: &str = "map.icons";
/// The start of each key that names a font.
const FONT_KEYS_START: &str = "map.font";

/// Whether a path key's value is the name of something built in.
pub(super) fn is_built_in(key: &str, value: &str) -> bool {
    value.is_empty() || key == "vegetation.ramp" && Ramp::built_in(value).is_ok()
}

pub(crate) type Bytes = Arc<Vec<u8>>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Files {
    #[default]
    OnDisk,
    /// These by their names, and no others.
    Held(BTreeMap<String, Bytes>),
    /// These by their names, and any other from the disk.
    HeldFirst(BTreeMap<String, Bytes>),
}

impl Files {
    pub fn read(&self, path: impl AsRef<Path>, most_megabytes: u64) -> Result<Bytes> {
        let (path, most) = (path.as_ref(), most_megabytes * 1_000_000);
        let held = match self {
            Self::Held(files) | Self::HeldFirst(files) => files.get(&*path.to_string_lossy()),
            Self::OnDisk => None,
        };
        let bytes = match (held, self) {
            (Some(bytes), _) => bytes.clone(),
            (None, Self::Held(_)) => {
                return Err(Error::reading(path, "it was not given with the recipe"));
            }
            (None, _) => Arc::new(from_disk(path, most)?),
        };
        if bytes.len() as u64 > most {
            let cause = format!("it is over the limit of {most_megabytes} MB");
            return Err(Error::reading(path, cause));
        }
        Ok(bytes)
    }

    /// The file that a key names. A folder of icons comes as a zip of its pictures.
    pub fn read_key(&self, key: &str, path: &str) -> Result<Bytes> {
        let is_held = match self {
            Self::OnDisk => false,
            Self::Held(_) => true,
            Self::HeldFirst(files) => files.contains_key(path),
        };
        match key {
            ICONS_KEY if !is_held && Path::new(path).is_dir() => {
                icon_folder::zip_of(Path::new(path)).map(Arc::new)
            }
            _ if key.starts_with(FONT_KEYS_START) => self.read_font(path),
            _ => self.read(path, MOST_INPUT_MB),
        }
    }

    /// A font file. With a path such as `fonts.ttc#Bold`, it offers only that face of the collection.
    pub fn read_font(&self, path: &str) -> Result<Bytes> {
        match path.rsplit_once('#').filter(|(file, _)| !self.has(path) && self.has(file)) {
            Some((file, face)) => fonts::with_one_face(&self.read(file, MOST_INPUT_MB)?, face)
                .map_err(|cause| Error::reading(Path::new(file), cause)),
            None => self.read(path, MOST_INPUT_MB),
        }
    }

    /// The words of a text file or a document.
    pub fn read_text(&self, path: &Path, warnings: &Warnings) -> Result<String> {
        text::read(&self.read(path, MOST_TEXT_MB)?, &warnings.about(path.display()))
            .map_err(|cause| Error::reading(path, cause))
    }

    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::OnDisk => Path::new(name).exists(),
            Self::Held(files) => files.contains_key(name),
            Self::HeldFirst(files) => files.contains_key(name) || Self::OnDisk.has(name),
        }
    }
}

/// Stops at one byte more than `most`.
fn from_disk(path: &Path, most: u64) -> Result<Vec<u8>> {
    let length = path.metadata().map_or(0, |file| file.len()).min(most);
    crate::util::memory::check(length as f64, "use a smaller file")
        .map_err(|error| error.at(path.display()))?;
    let mut bytes = Vec::with_capacity(length as usize);
    let read = std::fs::File::open(path).and_then(|it| it.take(most + 1).read_to_end(&mut bytes));
    let Err(cause) = read else { return Ok(bytes) };
    let forward = path.to_string_lossy().replace('\\', "/");
    if Path::new(&forward) != path && Path::new(&forward).exists() {
        let cure = format!("backslashes part folders only on Windows, so type {forward}");
        return Err(Error::reading(path, cure));
    }
    Err(Error::reading(path, cause))
}
