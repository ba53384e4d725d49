//! The defaults that an imported map gives. Like a preset's, they yield to the recipe's own values.
//!
//! A saved recipe has every key written out, so it also lists what the file gave. A key that still
//! has that value goes on following the file, into a newer export or to another extent.

use serde_json::{Value, json};

use super::{Recipe, Settings, presets, unused};
use crate::generate::imported::ImportedMap;
use crate::util::error::Result;

pub(crate) const IMPORT_KEY: &str = "import.file";
const EXTENT_KEY: &str = "terrain.extent_km";
const SUMMIT_KEY: &str = "terrain.summit_m";

impl Recipe {
    /// Starts from a map of Azgaar's Fantasy Map Generator, by the path of its "full" JSON export.
    ///
    /// The map's land is eroded, and its places are kept. Their ids hold the generator's own numbers,
    /// so the recipe's changes also apply to a newer export. The file is read when the world is made.
    ///
    /// ```no_run
    /// let mut recipe = islewright::Recipe::new();
    /// recipe.import("Vilone Full.json")?.set("terrain.extent_km", 900)?;
    /// let world = islewright::generate(&recipe)?;
    /// # Ok::<(), islewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is longer than a recipe may hold.
    pub fn import(&mut self, export: impl AsRef<std::path::Path>) -> Result<&mut Self> {
        self.set(IMPORT_KEY, export.as_ref().to_string_lossy())
    }

    /// The same recipe, with the map's defaults for the keys that it leaves to the file.
    pub(crate) fn following(&self, map: &ImportedMap) -> Result<Self> {
        let (mut recipe, settings) = (self.clone(), self.settings());
        let (tree, given) = (Value::from(settings.tree()), self.given_keys());
        // Only a recipe that was written out in full has a version.
        let typed = (!self.changes.contains_key("version")).then(|| unused::leaves(&self.changes));
        let (recorded, mut record) = (&settings.import.defaults, Vec::new());
        let mut follow = |recipe: &mut Self, key: &str, value: Value| {
            let present = key.split('.').fold(&tree, |table, part| &table[part]);
            let follows = match recorded.iter().find(|it| it.starts_with(&format!("{key}="))) {
                Some(old) => *old == format!("{key}={present}") && !self.set_keys.contains(key),
                None => !given.has(key) && !typed.iter().flatten().any(|it| it == key),
            };
            record.push(format!("{key}={value}"));
            let change = key.rsplit('.').fold(value.clone(), |value, part| json!({ part: value }));
            // The summit would otherwise move with the extent, which has just been set.
            if follows && (*present != value || key == SUMMIT_KEY) {
                recipe.set_json(&change)
            } else {
                Ok(())
            }
        };
        follow(&mut recipe, EXTENT_KEY, json!(map.extent_km))?;
        for (key, value) in defaults(map, &recipe.settings()) {
            follow(&mut recipe, key, value)?;
        }
        recipe.set_json(&json!({ "import": { "defaults": record } }))?;
        if settings.seed.is_none() && !map.seed.is_empty() {
            recipe.set_json(&json!({ "seed": map.seed }))?;
        }
        Ok(recipe)
    }
}

impl Settings {
    /// Whether a key has the value that the imported map gives it.
    fn follows_the_import(&self, key: &str, value: f32) -> bool {
        let given = |it: &String| it.strip_prefix(key)?.strip_prefix('=')?.parse::<f32>().ok();
        self.import.defaults.iter().find_map(given) == Some(value)
    }

    pub fn has_the_imported_extent(&self) -> bool {
        self.follows_the_import(EXTENT_KEY, self.terrain.extent_km)
    }

    pub fn has_the_imported_summit(&self) -> bool {
        self.follows_the_import(SUMMIT_KEY, self.terrain.summit_m)
    }
}

/// All defaults but the extent, which the `settings` have by now.
fn defaults(map: &ImportedMap, settings: &Settings) -> Vec<(&'static str, Value)> {
    /// The pixels across one of the map's cells, which leave room for valleys within it.
    const PIXELS_PER_CELL: f64 = 11.0;
    /// The working size is a multiple of this, so that a few more cells do not change it.
    const SIZE_STEP: f64 = 256.0;
    /// The least and the greatest working size. The greatest keeps a run under a gigabyte.
    const SIZES: std::ops::RangeInclusive<f64> = 1024.0..=2048.0;
    /// The summit is at most this many times as high as is usual for the extent.
    const MOST_OF_USUAL_SUMMIT: f64 = 1.5;
    /// The lowest summit that a recipe may have.
    const LEAST_SUMMIT_M: f64 = 5.0;
    /// Only a stream that drains this share of the map is added to its rivers.
    const LEAST_BASIN: f64 = 0.002;
    /// Such a map has as many names as a continent, so it has that preset's type and symbols.
    const TYPE_SIZE: f64 = 0.7;
    const SYMBOL_SIZE: f64 = 0.6;
    let side = (PIXELS_PER_CELL * map.cells_across() / SIZE_STEP).round() * SIZE_STEP;
    let side = side.clamp(*SIZES.start(), *SIZES.end());
    let [width, depth] = map.proportions;
    let [across, down] = [width, depth].map(|it| (side * it / width.max(depth)).round());
    let size = if across == down { format!("{across}") } else { format!("{across}x{down}") };
    // The defaults of format 1 do not follow the extent.
    let newest = Settings { format: super::FORMAT, preset: Default::default(), ..settings.clone() };
    let usual_m = presets::usual(&newest)["terrain"]["summit_m"].as_f64().unwrap_or(f64::MAX);
    let summit_m = f64::from(map.summit_m()).min(MOST_OF_USUAL_SUMMIT * usual_m);
    vec![
        ("size", json!(size)),
        ("terrain.working_size", json!(side as u32)),
        (SUMMIT_KEY, json!(summit_m.round().max(LEAST_SUMMIT_M))),
        ("climate.latitudes", json!(Vec::from_iter(map.latitudes.into_iter().flatten()))),
        ("rivers.least_basin", json!(LEAST_BASIN)),
        ("landforms.inlets", json!(0.0)),
        // Without it, the roads and borders would be drawn anew.
        ("places.local_changes", json!(true)),
        ("places.ruins", json!(0)),
        ("places.towers", json!(0)),
        ("history.events", json!(false)),
        ("history.rulers", json!(false)),
        ("history.hooks", json!(false)),
        ("map.type_size", json!(TYPE_SIZE)),
        ("map.symbol_size", json!(SYMBOL_SIZE)),
    ]
    .into_iter()
    .chain(map.year.filter(|it| it.unsigned_abs() <= 100_000).map(|it| ("history.year", json!(it))))
    .collect()
}
