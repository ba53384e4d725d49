//! Tells by its content what a file is for, and tries it before any recipe names it.

use std::path::Path;

use serde_json::Value;

use super::files::holds_a_recipe;
use super::replies::FileUse;
use super::requests::Quality;
use super::{Editor, Failure, RecipeTree};
use crate::io::azgaar::AzgaarFile;
use crate::io::{Inputs, picture};
use crate::recipe::{Bytes, ICONS_KEY, IMPORT_KEY, PATH_KEYS};
use crate::util::text;
use crate::{Error, ErrorKind, Monitor, Warnings};

const SKETCH_KEY: &str = "island.sketch";
const HEIGHTMAP_KEY: &str = "base.heightmap";
const NAMES_KEY: &str = "names.list";
const FONT_KEY: &str = "map.font";
/// The forms of picture that may be either a sketch or a heightmap.
const PICTURE_FORMS: [&str; 6] = ["png", "jpg", "bmp", "gif", "webp", "tiff"];
/// A file with one of these extensions is meant as a heightmap, so it gets a heightmap's reason if it fails.
const HEIGHTMAP_EXTENSIONS: [&str; 7] = ["asc", "bil", "flt", "hgt", "r16", "r32", "raw"];
/// The keys of the open recipe that a file is tried with. No fault elsewhere in it is the file's.
const KEYS_OF_A_TRIAL: [&str; 3] = ["format", "seed", "base"];

impl Editor {
    /// What the held file at `path` is for. Its name counts only where its content leaves a doubt.
    pub(super) fn identify(&self, path: &str, monitor: &Monitor) -> Result<FileUse, Failure> {
        if self.files.get(path).is_some_and(|bytes| AzgaarFile::is_meant_by(&bytes)) {
            return Ok(FileUse::Input { key: IMPORT_KEY });
        }
        let bytes = self.usable("the file", path)?;
        let extension = Path::new(path).extension().unwrap_or_default();
        let extension = extension.to_string_lossy().to_lowercase();
        let input = |key: &'static str| Ok(FileUse::Input { key });
        match picture::extension(&bytes) {
            Some("svg" | "svgz") => return input(SKETCH_KEY),
            Some(form) if PICTURE_FORMS.contains(&form) => return Ok(FileUse::Picture),
            _ if holds_a_recipe(&bytes) || extension == "toml" => return Ok(FileUse::Recipe),
            _ if bytes.starts_with(b"wOF") => return input(FONT_KEY),
            _ if HEIGHTMAP_EXTENSIONS.contains(&&*extension) => return input(HEIGHTMAP_KEY),
            _ => {}
        }
        // A zip of icons would pass for a heightmap too, and nearly any text for a list of names.
        for key in [FONT_KEY, ICONS_KEY, HEIGHTMAP_KEY] {
            match self.try_file(key, path, monitor) {
                Ok(()) => return input(key),
                Err(Failure::Other(error)) if error.kind() != ErrorKind::Cancelled => {}
                Err(failure) => return Err(failure),
            }
        }
        let unknown = "it is no recipe, picture, heightmap, list of names, font or zip of icons";
        match is_plainly_text(&bytes) {
            true => input(NAMES_KEY),
            false => Err(Error::input(unknown).into()),
        }
    }

    /// Fails, with the reason, unless a map can be made with the held file at `path` as its `key`.
    pub(super) fn try_file(&self, key: &str, path: &str, monitor: &Monitor) -> Result<(), Failure> {
        if !PATH_KEYS.contains(&key) {
            return Err(Error::input(format!("{key} takes no file")).into());
        }
        if key == IMPORT_KEY {
            return self.import(path).map(drop);
        }
        if key != "places.keep" {
            self.usable(key, path)?;
        }
        let mut tree: RecipeTree = self.recipe.clone();
        tree.0.retain(|it, _| KEYS_OF_A_TRIAL.contains(&it.as_str()));
        tree.set("base", "heightmap", None);
        tree.set("base", "layers", None);
        if key != HEIGHTMAP_KEY {
            tree.0.shift_remove("base");
        }
        let mut json = Value::from(tree.0);
        *key.split('.').fold(&mut json, |table, part| &mut table[part]) = path.into();
        let recipe = self.files.attach_to(&RecipeTree::of(json))?;
        if [SKETCH_KEY, HEIGHTMAP_KEY].contains(&key) {
            let quality = Quality::Thumbnail;
            self.generate(&recipe, quality, &quality.run_request(), monitor)?;
        } else {
            Inputs::gather(&mut recipe.settings(), &Warnings::default())?;
        }
        Ok(())
    }

    /// The bytes of a held file, unless they are of a kind that no setting takes.
    fn usable(&self, key: &str, path: &str) -> Result<Bytes, Failure> {
        let missing = || Failure::Missing { key: key.into(), path: path.into() };
        let bytes = self.files.get(path).ok_or_else(missing)?;
        let cause = match &bytes[..] {
            [] => "it is empty",
            it if it.starts_with(b"%PDF-") => {
                "it is a PDF; save its page as a PNG or a JPEG, and use that"
            }
            it if is_json(it) => {
                "it is JSON, but no export of Azgaar's generator, and a saved map is a .toml or a .zip"
            }
            _ => return Ok(bytes),
        };
        Err(Error::input(cause).into())
    }
}

/// Whether a file is a document, or text beyond doubt. Nearly any bytes can be read as text in some encoding.
fn is_plainly_text(bytes: &[u8]) -> bool {
    /// How a zipped document starts, and UTF-16 in either byte order.
    const MARKS: [&[u8]; 3] = [b"PK", b"\xff\xfe", b"\xfe\xff"];
    let is_marked = MARKS.iter().any(|mark| bytes.starts_with(mark));
    let has_controls = bytes.iter().any(|it| it.is_ascii_control() && !it.is_ascii_whitespace());
    (is_marked || !has_controls) && text::read(bytes, &Warnings::default()).is_ok()
}

/// Whether text is JSON, or starts as JSON that was cut short does.
fn is_json(bytes: &[u8]) -> bool {
    /// Enough bytes to reach the first key, past any indentation.
    const START: usize = 256;
    let start = text::decode(&bytes[..bytes.len().min(START)], &Warnings::default());
    let start: String = start.split_whitespace().collect();
    ["{\"", "[{", "[\""].iter().any(|it| start.starts_with(it))
        || serde_json::from_slice::<serde::de::IgnoredAny>(bytes).is_ok()
}
