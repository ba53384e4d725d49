//! The sketches, heightmaps and fonts that the page has sent. They stay in memory, so no request reaches a path on disk.

use std::collections::{BTreeMap, VecDeque};
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::failure::Failure;
use crate::io::HeightmapFiles;
use crate::recipe::{Bytes, Files, MOST_INPUT_MB, MOST_TEXT_MB, Recipe};
use crate::util::error::{Error, Result};
use crate::util::locked;
use crate::util::random::Seed;
use crate::util::text;
use crate::util::warnings::Warnings;
use crate::util::zipped::zipped;

/// Beyond this the oldest are forgotten. The page sends one again when it is needed.
const KEPT_BYTES: usize = 600_000_000;

#[derive(Default)]
pub(super) struct Uploads(Mutex<VecDeque<(String, Bytes)>>);

impl Uploads {
    /// The path by which a recipe names a file. The same file always gets the same one.
    pub fn path_of(name: &str, bytes: &[u8]) -> String {
        // An SRTM tile's name is its only georeference, so the name is kept as far as every system allows.
        let is_allowed = |letter: char| letter.is_alphanumeric() || "-.".contains(letter);
        let name: Vec<char> =
            name.chars().map(|it| if is_allowed(it) { it } else { '_' }).collect();
        let name: String = name[name.len().saturating_sub(60)..].iter().collect();
        let digest: String =
            Sha256::digest(bytes)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
        let name = Some(name.trim_matches('.')).filter(|name| !name.is_empty()).unwrap_or("file");
        format!("inputs/{digest}/{name}")
    }

    /// Returns its path.
    pub fn put(&self, name: &str, bytes: Bytes) -> String {
        let path = Self::path_of(name, &bytes);
        let mut files = locked(&self.0);
        files.retain(|(other, _)| *other != path);
        files.push_front((path.clone(), bytes));
        while files.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() > KEPT_BYTES {
            files.pop_back();
        }
        path
    }

    pub fn get(&self, path: &str) -> Option<Bytes> {
        locked(&self.0).iter().find(|(other, _)| other == path).map(|(_, bytes)| bytes.clone())
    }

    /// A request's recipe, with no files but these.
    pub fn recipe(&self, changes: &Value) -> std::result::Result<Recipe, Failure> {
        let (mut recipe, mut files) = (Recipe::from_json(changes)?, BTreeMap::new());
        for (key, path) in recipe.named_files() {
            let bytes = self.get(&path).ok_or_else(|| Failure::missing(&key, &path))?;
            files.insert(path, bytes);
        }
        recipe.files = Files::Held(files);
        recipe.drop_the_zoom();
        Ok(crate::api::seeded(&recipe)?)
    }

    /// Takes in a recipe's files, and gives it to the page with their new paths.
    pub fn adopt(&self, mut recipe: Recipe) -> Result<Value> {
        if recipe.drop_the_zoom() {
            recipe.warnings.push("the table zoom was left out, as the studio works on the whole world and zooms in by itself".into());
        }
        let (mut adopted, mut inputs, mut lacking) =
            (crate::api::seeded(&recipe)?, Vec::new(), Vec::new());
        for (key, path) in recipe.named_files() {
            if recipe.files != Files::OnDisk && !recipe.files.has(&path) {
                adopted.set(&key, "")?;
                lacking.push(path);
                continue;
            }
            let name = Path::new(&path).file_name().unwrap_or_default().to_string_lossy();
            let bytes = recipe.files.read_key(&key, &path)?;
            inputs.push(match with_sidecars(&recipe.files, &key, Path::new(&path))? {
                Some(zip) => self.put(&format!("{name}.zip"), zip),
                None => self.put(&name, bytes),
            });
            adopted.set(&key, &inputs[inputs.len() - 1])?;
        }
        // The page takes each recipe once, so that neither a reload nor a restart undoes the work on it.
        let id = Seed::new(&format!("{}{inputs:?}", recipe.to_json())).key("studio").to_string();
        Ok(
            json!({ "recipe": adopted.to_json(), "inputs": inputs, "lacking": lacking, "warnings": recipe.warnings, "id": id }),
        )
    }
}

/// The page keeps one file for each key, so a heightmap that has sidecars is zipped with them.
fn with_sidecars(files: &Files, key: &str, path: &Path) -> Result<Option<Bytes>> {
    if key != "base.heightmap" || HeightmapFiles::paths(files, path).len() == 1 {
        return Ok(None);
    }
    let all: Vec<_> = HeightmapFiles::read(files, path)?.by_name().collect();
    let zip = zipped(all.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())));
    Ok(Some(Arc::new(zip.map_err(|cause| Error::reading(path, cause))?)))
}

/// A recipe from its text, or from a zip that holds it with its inputs.
pub(super) fn unpacked(bytes: &[u8]) -> Result<Recipe> {
    let warnings = Warnings::default();
    let parsed = |bytes: &[u8]| match bytes.len() as u64 <= MOST_TEXT_MB * 1_000_000 {
        true => Recipe::from_toml(&text::read(bytes, &warnings.about("the recipe"))?),
        false => Err(Error::input(format!("the recipe is over the limit of {MOST_TEXT_MB} MB"))),
    };
    let mut files = BTreeMap::new();
    let mut recipe;
    if bytes.starts_with(b"PK") {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes))
            .map_err(|cause| Error::input(format!("the zip is damaged: {cause}")))?;
        let is_recipe =
            |name: &String| name.to_lowercase().ends_with(".toml") && !name.starts_with("__MACOSX");
        let name =
            zip.file_names().map(String::from).filter(is_recipe).min_by_key(|name| name.len());
        let name = name.ok_or_else(|| {
            Error::input("the zip holds no recipe, whose name would end in .toml")
        })?;
        let mut entry = |name: &str| {
            let mut bytes = Vec::new();
            let mut file = zip.by_name(name).ok()?.take(MOST_INPUT_MB * 1_000_000 + 1);
            file.read_to_end(&mut bytes).ok().map(|_| Arc::new(bytes))
        };
        let damaged = || Error::input(format!("{name} in the zip is damaged"));
        recipe = parsed(&entry(&name).ok_or_else(damaged)?)?;
        let folder = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
        for (_, named) in recipe.named_files() {
            for path in HeightmapFiles::possible_paths(Path::new(&named)) {
                let path = path.to_string_lossy().into_owned();
                files.extend(entry(&format!("{folder}{path}")).map(|bytes| (path, bytes)));
            }
        }
    } else {
        recipe = parsed(bytes)?;
    }
    (recipe.files, recipe.warnings) = (Files::Held(files), warnings.texts());
    Ok(recipe)
}
