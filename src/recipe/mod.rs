//! What the user asks for: a seed, a preset, and changes to it.

mod check;
mod extent;
mod files;
pub(crate) mod icon_folder;
mod import;
pub(crate) mod json;
mod presets;
mod provenance;
mod raw;
mod schema;
mod settings;
pub(crate) mod shorthand;
#[cfg(test)]
mod tests;
mod theme;
mod typo_hints;
mod unused;
mod write;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::generate::places::AddedPeople;
use crate::generate::terrain::TerrainSettings;
use crate::util::error::{Error, Result};
use crate::util::warnings::Warnings;
use raw::Raw;

use files::is_built_in;
pub(crate) use files::{Bytes, Files, ICONS_KEY, MOST_INPUT_MB, MOST_TEXT_MB, PATH_KEYS};
pub(crate) use import::IMPORT_KEY;
pub(crate) use provenance::{Provenance, Sources};
#[cfg(any(test, feature = "cli"))]
pub(crate) use schema::choices_of;
pub(crate) use settings::{FORMAT, Settings, VERSION, parse_size};
pub(crate) use unused::GivenKeys;

/// Every choice that goes into a world.
///
/// What is [set](Self::set) overrides what was read from a file, and both override the preset.
///
/// ```
/// let mut recipe = islewright::Recipe::from_toml("preset = 'fjords'")?;
/// recipe.set("climate.rainfall", 0.8)?;
/// recipe.set("volcano", "[{ at = [0.7, 0.3], height_m = 1800 }]")?;
/// assert!(recipe.set("climate.rainfall", 8).is_err_and(|error| error.is_bad_input()));
/// # Ok::<(), islewright::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// The checked values that override the preset, in the tree of the settings.
    changes: serde_json::Map<String, Value>,
    /// The file that this was read from, which must never be overwritten.
    pub(crate) source: Option<PathBuf>,
    pub(crate) files: Files,
    /// The keys that were set one by one, which the user has meant even if they equal the preset's.
    set_keys: BTreeSet<String>,
    /// What was guessed in reading it. A world that is made from it takes these over.
    pub(crate) warnings: Vec<String>,
}

impl Recipe {
    /// The default island in the newest format, from a seed that is chosen at random when it is generated.
    ///
    /// ```
    /// assert!(islewright::Recipe::new().to_toml().contains("preset = \"island\""));
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a recipe from TOML text.
    ///
    /// Begin it with `format = 3`. Without that it is of format 1, and keeps the steeper terrain of release 0.1.
    ///
    /// ```
    /// let recipe = islewright::Recipe::from_toml("seed = 42\n[climate]\nrainfall = 0.8")?;
    /// # Ok::<(), islewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not TOML, or holds an unknown key or a value out of range.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::of_document(&Raw::of_document(text)?)
    }

    /// One that names no format was written before there were two.
    fn of_document(raw: &Raw) -> Result<Self> {
        let mut recipe = Self::new();
        recipe.apply(raw)?;
        recipe.changes.entry("format").or_insert(1.into());
        Ok(recipe)
    }

    /// Reads a recipe file in UTF-8, UTF-16 or an older code page. Paths in it are relative to it.
    ///
    /// ```
    /// let recipe = islewright::Recipe::read("examples/ranges.toml")?;
    /// # Ok::<(), islewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::from_toml`], or if the file cannot be read or is over 4 MB.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (path, warnings) = (path.as_ref(), Warnings::default());
        let mut recipe = Self::from_toml(&Files::OnDisk.read_text(path, &warnings)?)
            .map_err(|error| error.at(path.display()))?;
        recipe.find_files_beside(path);
        Ok(Self { source: Some(path.into()), warnings: warnings.texts(), ..recipe })
    }

    /// Takes its paths to be relative to `file`.
    fn find_files_beside(&mut self, file: &Path) {
        let beside = |path: &str| Value::from(file.with_file_name("").join(path).to_string_lossy());
        for (key, path) in Vec::from_iter(self.named_files()) {
            let mut parts = key.split('.');
            let table = parts.next().and_then(|table| self.changes.get_mut(table));
            if let Some(named) = parts.fold(table, |table, key| table?.get_mut(key)) {
                *named = beside(&path);
            }
        }
        let peoples = self.changes.get_mut("people").and_then(Value::as_array_mut);
        for names in peoples.into_iter().flatten().filter_map(|it| it.get_mut("names")) {
            let items =
                Vec::from_iter(names.as_array().into_iter().flatten().filter_map(Value::as_str));
            if let Some(path) = AddedPeople::file_among(&items).map(beside) {
                names[0] = path;
            }
        }
    }

    /// Sets one key, such as `seed`, `preset` or `island.shape`.
    ///
    /// A preset that replaces a named one also replaces the values that equal the old one's.
    ///
    /// ```
    /// let mut recipe = islewright::Recipe::new();
    /// recipe.set("seed", 42)?.set("island.shape", "atoll")?;
    /// # Ok::<(), islewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the key is unknown or the value does not suit it. The recipe is then unchanged.
    pub fn set(&mut self, key: &str, value: impl ToString) -> Result<&mut Self> {
        let changes = self.apply(&Raw::of_assignment(key, value.to_string()))?;
        self.set_keys.extend(unused::leaves(&changes));
        Ok(self)
    }

    /// The recipe as TOML, with every setting written out and explained.
    ///
    /// Those that follow the extent, and were not set, stand as comments.
    ///
    /// ```
    /// let text = islewright::Recipe::from_toml("seed = 42")?.to_toml();
    /// assert_eq!(islewright::Recipe::from_toml(&text)?.to_toml(), text);
    /// # Ok::<(), islewright::Error>(())
    /// ```
    pub fn to_toml(&self) -> String {
        let (settings, given) = (self.settings(), unused::leaves(&self.changes));
        let follows = |key: &String| settings.format > 1 && !given.contains(key);
        settings.to_toml_without(&extent::following_keys().filter(follows).collect::<Vec<_>>())
    }

    pub(crate) fn settings(&self) -> Settings {
        let preset =
            self.changes.get("preset").and_then(|name| serde_json::from_value(name.clone()).ok());
        let format =
            self.changes.get("format").and_then(Value::as_u64).map_or(FORMAT, |it| it as u32);
        let extent_km =
            self.changes.get("terrain").and_then(|terrain| terrain["extent_km"].as_f64());
        // Metres are rounded, so that an extent gives the same defaults when it is saved and read again.
        let extent_km = extent_km.map(|km| {
            TerrainSettings { extent_km: km as f32, ..Default::default() }.extent_m() / 1000.0
        });
        let mut tree = presets::tree(preset.unwrap_or_default(), format, extent_km);
        let size = settings::in_proportions_of(&tree["size"], self.changes.get("size"));
        merge(&mut tree, &self.changes);
        tree.extend(size.map(|size| ("size".into(), size.into())));
        let settings = serde_json::from_value(tree.into())
            .expect("every change was checked against the schema");
        Settings { files: self.files.clone(), ..settings }
    }

    /// Each key that names a file, with its path.
    pub(crate) fn named_files(&self) -> impl Iterator<Item = (String, String)> {
        PATH_KEYS.into_iter().filter_map(|key| {
            let mut parts = key.split('.');
            let table = self.changes.get(parts.next()?)?;
            let path = parts.try_fold(table, |table, key| table.get(key))?.as_str()?;
            (!is_built_in(key, path)).then(|| (key.into(), path.into()))
        })
    }

    /// Returns the changes, as they were checked.
    fn apply(&mut self, raw: &Raw) -> Result<serde_json::Map<String, Value>> {
        let Value::Object(changes) = check::checked(raw)? else {
            return Err(Error::input("a recipe is a table of keys"));
        };
        // A recipe with every setting written out would leave a new preset, format or extent nothing to change.
        let sets_the_extent =
            changes.get("terrain").is_some_and(|it| it.get("extent_km").is_some());
        let has = |key: &str| self.changes.contains_key(key);
        if changes.contains_key("preset") && has("preset")
            || (changes.contains_key("format") || sets_the_extent) && has("version")
        {
            let settings = self.settings();
            self.changes = presets::departures(&settings, &Value::Null);
            self.changes.insert("preset".into(), serde_json::json!(settings.preset));
            self.changes.insert("version".into(), settings.version.into());
        }
        merge(&mut self.changes, &changes);
        Ok(changes)
    }
}

fn merge(tree: &mut serde_json::Map<String, Value>, changes: &serde_json::Map<String, Value>) {
    for (key, change) in changes {
        match (tree.get_mut(key), change) {
            (Some(Value::Object(branch)), Value::Object(changes)) => merge(branch, changes),
            _ => drop(tree.insert(key.clone(), change.clone())),
        }
    }
}
