//! The sketches, heightmaps and fonts that the page has sent. They stay in memory, so no request reaches a path on disk.

use std::collections::{BTreeMap, VecDeque};
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::failure::Failure;
use super::zipped::zipped;
use crate::io::HeightmapFiles;
use crate::recipe::{Bytes, Files, MOST_INPUT_MB, MOST_TEXT_MB, Recipe};
use crate::util::error::{Error, Result};
use crate::util::random::Seed;
use crate::util::text;
use crate::util::warnings::Warnings;

/// Beyond this the oldest are forgotten. The page sends one again when it is needed.
const KEPT_BYTES: usize = 600_000_000;

#[derive(Default)]
pub(super) struct Uploads(Mutex<VecDeque<(String, Bytes)>>);

impl Uploads {
    /// Returns the path by which a recipe names the file. The same file always gets the same one.
    pub fn put(&self, name: &str, bytes: Bytes) -> String {
        // An SRTM tile's name is its only georeference, so the name is kept as far as every system allows.
        let name: Vec<char> = name
            .chars()
            .map(
                |letter| {
                    if letter.is_alphanumeric() || "-.".contains(letter) { letter } else { '_' }
                },
            )
            .collect();
        let name: String = name[name.len().saturating_sub(60)..].iter().collect();
        let digest: String =
            Sha256::digest(&**bytes)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
        let path = format!(
            "inputs/{digest}/{}",
            Some(name.trim_matches('.')).filter(|name| !name.is_empty()).unwrap_or("file")
        );
        let mut files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        files.retain(|(other, _)| *other != path);
        files.push_front((path.clone(), bytes));
        while files.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() > KEPT_BYTES {
            files.pop_back();
        }
        path
    }

    pub fn get(&self, path: &str) -> Option<Bytes> {
        let files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        files.iter().find(|(other, _)| other == path).map(|(_, bytes)| bytes.clone())
    }

    /// A request's recipe, with no files but these.
    pub fn recipe(&self, changes: &Value) -> std::result::Result<Recipe, Failure> {
        let (mut recipe, mut files) = (Recipe::from_json(changes)?, BTreeMap::new());
        for (key, path) in recipe.named_files() {
            files.insert(
                path.clone(),
                self.get(&path).ok_or_else(|| Failure::missing(&key, &path))?,
            );
        }
        recipe.files = Files::Held(files);
        Ok(crate::api::seeded(&recipe)?)
    }

    /// Takes in a recipe's files, and gives it to the page with their new paths.
    pub fn adopt(&self, recipe: Recipe) -> Result<Value> {
        let (mut adopted, mut inputs, mut lacking) =
            (crate::api::seeded(&recipe)?, Vec::new(), Vec::new());
        for (key, path) in recipe.named_files() {
            if recipe.files != Files::OnDisk && !recipe.files.has(&path) {
                adopted.set(&key, "")?;
                lacking.push(path);
                continue;
            }
            let name = Path::new(&path).file_name().unwrap_or_default().to_string_lossy();
            let bytes = recipe.files.read(&path, MOST_INPUT_MB)?;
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
            zip.by_name(name)
                .ok()?
                .take(MOST_INPUT_MB * 1_000_000 + 1)
                .read_to_end(&mut bytes)
                .ok()
                .map(|_| Arc::new(bytes))
        };
        recipe = parsed(
            &entry(&name).ok_or_else(|| Error::input(format!("{name} in the zip is damaged")))?,
        )?;
        let folder = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
        let paths = recipe
            .named_files()
            .flat_map(|(_, path)| HeightmapFiles::possible_paths(Path::new(&path)));
        let paths = paths.map(|path| path.to_string_lossy().into_owned());
        files.extend(
            paths.filter_map(|path| Some((path.clone(), entry(&format!("{folder}{path}"))?))),
        );
    } else {
        recipe = parsed(bytes)?;
    }
    (recipe.files, recipe.warnings) = (Files::Held(files), warnings.texts());
    Ok(recipe)
}
