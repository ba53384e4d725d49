//! What a saved world was made from, and which groups of its files a change reaches.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::groups::Group;
use super::listing::checksum_of;
use crate::generate::terrain::TerrainSettings;
use crate::recipe::{Provenance, Recipe, Settings};
use crate::render::VegetationSettings;

/// The manifest's `made_from`. It stays true when the user edits `recipe.toml` or `inputs/`.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Origin {
    /// The settings that differ from their preset's.
    pub recipe: Value,
    /// SHA-256 by path.
    pub inputs: BTreeMap<String, String>,
}

impl Origin {
    pub fn of(provenance: &Provenance) -> Self {
        let inputs = provenance.inputs.iter().map(|(name, it)| (name.clone(), checksum_of(it)));
        Self { recipe: provenance.settings().to_json(), inputs: inputs.collect() }
    }

    /// `None` if the manifest was tampered with.
    pub fn settings(&self) -> Option<Settings> {
        Recipe::from_json(&self.recipe).ok().map(|recipe| recipe.settings())
    }

    /// Whether one version of islewright writes the same files of `group` from both.
    pub fn gives_the_same(&self, other: &Self, group: Group) -> bool {
        self.causes(group).is_some_and(|causes| Some(causes) == other.causes(group))
    }

    /// All that the files of `group` depend on: settings, the map's proportions, and inputs.
    fn causes(&self, group: Group) -> Option<impl PartialEq> {
        let (mut it, usual) = (self.settings()?, Settings::default());
        let frame = it.extent().frame;
        (it.format, it.version, it.preset) = (usual.format, usual.version, usual.preset);
        if group != Group::Map {
            (it.title, it.map) = (usual.title, usual.map);
        }
        if group == Group::Rasters {
            let VegetationSettings { method, ramp, .. } = it.vegetation;
            it.vegetation = VegetationSettings { method, ramp, ..usual.vegetation };
        } else {
            (it.size, it.vegetation) = (usual.size, usual.vegetation);
        }
        // A zoom keeps the ground under its world's settlements dry.
        if !matches!(group, Group::Features | Group::Map) && it.zoom.is_none() {
            (it.places, it.names, it.pins) = (usual.places, usual.names, usual.pins);
            it.changes = usual.changes;
        }
        // Only an edit carries the finished land back into the graph.
        if matches!(group, Group::Graph | Group::Views) && it.edits.is_empty() {
            let TerrainSettings { extent_km, summit_m, mut working_size, .. } = it.terrain;
            if it.base.heightmap.is_empty()
                && it.base.layers.is_empty()
                && it.import.file.is_empty()
            {
                working_size = usual.terrain.working_size;
            }
            it.terrain = TerrainSettings { extent_km, summit_m, working_size, ..usual.terrain };
            (it.erosion, it.landforms) = (usual.erosion, usual.landforms);
        }
        let mut named = it.map.files();
        named.extend([&it.island.sketch, &it.names.list, &it.places.keep, &it.vegetation.ramp]);
        named.push(&it.import.file);
        let is_read =
            |name: &String| named.contains(&name) || name.starts_with("inputs/heightmap/");
        let inputs: Vec<_> = self.inputs.iter().filter(|(name, _)| is_read(name)).collect();
        Some((it, [frame.width, frame.height], inputs))
    }

    /// Whether `next` lacks or changes anything that an author would miss: all but the style and the size.
    pub fn is_lost_in(&self, next: &Self) -> bool {
        let is_kept = |(name, content)| next.inputs.get(name) == Some(content);
        let given = |origin: &Self| {
            let mut recipe = origin.recipe.clone();
            recipe["map"]["style"] = Value::Null;
            ["title", "map", "vegetation"].map(|key| recipe[key].take())
        };
        !self.gives_the_same(next, Group::Features)
            || !self.inputs.iter().all(is_kept)
            || !given(self).iter().zip(&given(next)).all(|(old, new)| is_part_of(old, new))
    }
}

fn is_part_of(part: &Value, whole: &Value) -> bool {
    match part {
        Value::Null => true,
        Value::Object(keys) => keys.iter().all(|(key, value)| is_part_of(value, &whole[key])),
        _ => part == whole,
    }
}
