//! Named starting points. Each is a small recipe over the defaults.

use serde_json::{Map, Value};

use super::settings::{Preset, Settings};
use super::{Recipe, merge};

/// Every setting of a preset.
pub(super) fn tree(preset: Preset) -> Map<String, Value> {
    let text = match preset {
        Preset::Island => "",
        Preset::Archipelago => include_str!("presets/archipelago.toml"),
        Preset::Volcanic => include_str!("presets/volcanic.toml"),
        Preset::Atoll => include_str!("presets/atoll.toml"),
        Preset::Fjords => include_str!("presets/fjords.toml"),
        Preset::Mesas => include_str!("presets/mesas.toml"),
        Preset::Continent => include_str!("presets/continent.toml"),
        Preset::Classic => include_str!("presets/classic.toml"),
    };
    let mut tree = Settings { preset, ..Default::default() }.tree();
    merge(&mut tree, &Recipe::from_toml(text).expect("the presets are valid").changes);
    tree
}

/// The settings that differ from their preset's. One that is left to the program is given as `auto`.
pub(super) fn departures(settings: &Settings, auto: &Value) -> Map<String, Value> {
    differences(&settings.tree(), &tree(settings.preset), auto)
}

pub(super) fn differences(
    tree: &Map<String, Value>,
    preset: &Map<String, Value>,
    auto: &Value,
) -> Map<String, Value> {
    let change = |(key, value): (&String, &Value)| {
        let change = match (value, preset.get(key)) {
            (_, Some(usual)) if usual == value => return None,
            (Value::Object(branch), Some(Value::Object(usual))) => {
                differences(branch, usual, auto).into()
            }
            (Value::Null, _) => auto.clone(),
            _ => value.clone(),
        };
        Some((key.clone(), change))
    };
    tree.iter().filter_map(change).collect()
}
