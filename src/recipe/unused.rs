//! Finds the keys that a recipe gives in vain, because another of its settings leaves them nothing to do.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::schema::choices_of;
use super::{Recipe, Settings, extent, presets};
use crate::generate::island::ElevationMethod;
use crate::generate::mesh::PointSet;
use crate::render::{GridKind, VegetationMethod};
use crate::util::warnings::{Warnings, listed};

/// The keys under `base` that describe a heightmap's file.
const OF_THE_FILE: &str = "base.cell_m base.range_m base.height_unit base.scale base.offset base.nodata \
    base.edge_voids base.packing base.first_row base.raw_size base.raw_type base.byte_order base.sea \
    base.sea_level base.trim";

/// The keys for what an imported map has of its own.
const GIVEN_BY_AN_IMPORT: &str = "island elevation rivers.sources climate.wind_share climate.latitude_span \
    terrain.coast_roughness terrain.reef places.realms places.towns places.ports places.villages";

/// The dotted key of every value in the tree.
pub(super) fn leaves(tree: &Map<String, Value>) -> Vec<String> {
    let below = |(key, value): (&String, &Value)| match value.as_object() {
        Some(branch) => leaves(branch).iter().map(|leaf| format!("{key}.{leaf}")).collect(),
        None => vec![key.clone()],
    };
    tree.iter().flat_map(below).collect()
}

/// The keys that the user has chosen. A recipe that is written out in full has chosen only those that differ from its preset's.
pub(crate) struct GivenKeys(BTreeSet<String>);

impl Recipe {
    /// A zoom's recipe holds its world's size, so only one that was set on top of that is given in vain.
    pub(crate) fn warn_of_a_zooms_size(&self, warnings: &Warnings) {
        if self.settings().zoom.is_some() && !self.settings().gives_proportions() {
            GivenKeys::set_on(self).warn_of(
                "size",
                "a zoom takes its size from zoom.size",
                warnings,
            );
        }
    }

    pub(crate) fn gives(&self, key: &str) -> bool {
        self.given_keys().has(key)
    }

    pub(crate) fn given_keys(&self) -> GivenKeys {
        let mut given = self.settings().given_keys();
        given.0.extend(self.set_keys.iter().cloned());
        given
    }
}

impl Settings {
    /// The keys whose values differ from the preset's.
    pub fn given_keys(&self) -> GivenKeys {
        GivenKeys(leaves(&presets::departures(self, &Value::Null)).into_iter().collect())
    }
}

impl GivenKeys {
    pub fn has(&self, key: &str) -> bool {
        self.0.contains(key)
    }

    /// Warns of those among `keys`, which are keys or tables between spaces, and says each only once.
    pub fn warn_of(&mut self, keys: &str, reason: &str, warnings: &Warnings) {
        let is_meant = |given: &String| {
            keys.split_whitespace().any(|key| {
                given.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            })
        };
        let unused: Vec<String> = self.0.iter().filter(|given| is_meant(given)).cloned().collect();
        self.0.retain(|given| !unused.contains(given));
        if !unused.is_empty() {
            warnings.add(format!("{} had no effect, as {reason}", listed(unused)));
        }
    }

    /// `asked` are the recipe's settings, and `used` the same with all that its files have set.
    pub fn warn_of_unused(
        &mut self,
        asked: &Settings,
        used: &Settings,
        is_eroded: bool,
        warnings: &Warnings,
    ) {
        warn_of_overruled_preset(asked, warnings);
        let (has_heightmap, has_layers) =
            (!used.base.heightmap.is_empty(), !used.base.layers.is_empty());
        let (has_base, has_sketch) = (has_heightmap || has_layers, !used.island.sketch.is_empty());
        let is_reworked = is_eroded || !used.edits.is_empty();
        let outline = "island.shape island.land_share island.irregularity island.lakes";
        let not_eroded = "measured heights are not eroded unless base.erode is true";
        let rules = [
            (!has_heightmap, OF_THE_FILE, "there is no base.heightmap"),
            (!has_base, "base.erode", "there is no base.heightmap or base.layers"),
            (has_heightmap, outline, "the heightmap gives the coast"),
            (has_sketch, outline, "the sketch gives the coast"),
            (!used.import.file.is_empty(), GIVEN_BY_AN_IMPORT, "the imported map gives that"),
            (has_layers, "island.irregularity island.lakes", "base.layers give the coast"),
            (!has_sketch, "island.follow_sketch", "there is no island.sketch"),
            (!has_sketch, "island.only_drawn", "there is no island.sketch"),
            (
                has_base,
                "elevation.ranges elevation.mountain_share elevation.hills elevation.volcanoes terrain.noise terrain.coast_roughness",
                "the base gives the land",
            ),
            (!is_eroded, "landforms", not_eroded),
            (!is_reworked, "erosion terrain.age terrain.ruggedness terrain.cliffs", not_eroded),
            (
                !used.erosion.has_rivers() && used.edits.is_empty(),
                "terrain.age terrain.ruggedness terrain.cliffs",
                "erosion.chain lacks bedrock and fluvial",
            ),
            (
                used.elevation.method == ElevationMethod::Plain,
                "elevation.ranges elevation.mountain_share elevation.hills",
                "elevation.method is plain",
            ),
            (
                has_base && used.elevation.method == ElevationMethod::Plates,
                "elevation.method",
                "the base gives the land",
            ),
            (
                !used.climate.latitudes.is_empty(),
                "climate.latitude_span",
                "climate.latitudes give the warmth",
            ),
            (used.mesh.points != PointSet::Random, "mesh.relaxation", "mesh.points is not random"),
            (
                asked.terrain.extent_km != used.terrain.extent_km,
                "terrain.extent_km",
                "the heightmap's cells give the extent",
            ),
            (
                asked.terrain.summit_m != used.terrain.summit_m,
                "terrain.summit_m",
                "the heightmap gives its heights in metres",
            ),
        ];
        for (_, keys, reason) in rules.into_iter().filter(|rule| rule.0) {
            self.warn_of(keys, reason, warnings);
        }
        if let Some([north, south]) =
            used.climate.edge_latitudes().filter(|[north, south]| north < south)
        {
            warnings.add(format!(
                "climate.latitudes begins with the more southern one, so the climate is upside down; for north at the top, write [{south}, {north}]"
            ));
        }
        let tree = used.tree();
        let keys = tree["erosion"].as_object().into_iter().flatten();
        for (table, _) in keys.filter(|(_, value)| value.is_object()) {
            let name = table.replace('_', "-");
            if used.erosion.eroders().all(|(other, _)| other.text() != name) {
                let reason = format!("erosion.chain lacks {name}");
                self.warn_of(&format!("erosion.{table}"), &reason, warnings);
            }
        }
        if asked.gives_proportions() && asked.size() != used.size() {
            let (width, height) = used.size();
            let file = if has_heightmap { "heightmap" } else { "imported map" };
            warnings.add(format!("the {file}'s proportions make the size {width}x{height}"));
        }
        if asked.zoom.is_some() && used.zoom.is_none() {
            warnings.add("the table zoom had no effect, as a draft shows the whole world");
        }
        self.warn_of_unused_looks(used, warnings);
    }

    /// The same for the keys that `render` and `export` take.
    pub fn warn_of_unused_looks(&mut self, used: &Settings, warnings: &Warnings) {
        if used.map.grid == GridKind::None {
            self.warn_of("map.grid_step", "map.grid is none", warnings);
        }
        if used.climate.latitudes.is_empty() {
            self.warn_of("map.graticule", "there are no climate.latitudes", warnings);
        }
        if !used.map.has_washes() {
            self.warn_of("map.colors.forest", "this style draws its trees in outline", warnings);
        }
        if used.vegetation.method != VegetationMethod::Growth {
            let keys = "vegetation.cover vegetation.iterations";
            self.warn_of(keys, "vegetation.method is not growth", warnings);
        }
    }

    /// The keys whose values differ between two sets of settings.
    pub fn differing(one: &Settings, other: &Settings) -> Vec<String> {
        let (one, other) = (one.tree(), other.tree());
        let changed = |a, b| leaves(&presets::differences(a, b, &Value::Null));
        let keys = [changed(&one, &other), changed(&other, &one)].concat();
        BTreeSet::from_iter(keys).into_iter().collect()
    }

    /// Only the keys that were set one by one.
    pub fn set_on(recipe: &Recipe) -> Self {
        Self(recipe.set_keys.clone())
    }
}

/// A recipe that is written out in full keeps its old preset's values when its `preset` line is changed.
fn warn_of_overruled_preset(settings: &Settings, warnings: &Warnings) {
    /// The two most alike presets differ in more keys than this.
    const LEAST_KEYS: usize = 4;
    let departures = |preset| {
        let mut keys =
            leaves(&presets::departures(&Settings { preset, ..settings.clone() }, &Value::Null));
        keys.retain(|key| extent::following_keys().all(|other| other != *key));
        keys.len()
    };
    let own = departures(settings.preset);
    if own < LEAST_KEYS {
        return;
    }
    let counted =
        |name: &'static str| Some((departures(serde_json::from_value(name.into()).ok()?), name));
    if let Some((fewest, name)) = choices_of("preset").into_iter().filter_map(counted).min()
        && fewest + LEAST_KEYS <= own
    {
        warnings.add(format!("preset had little effect, as the recipe's keys have the values of the preset {name}; put that back, and switch with --preset"));
    }
}
