//! The schema of the settings, which drives checking, the written recipe and the studio's controls.

use std::sync::LazyLock;

use schemars::generate::SchemaSettings;
use serde_json::Value;

use super::settings::Settings;

pub(super) static SCHEMA: LazyLock<Value> = LazyLock::new(|| {
    let generator = SchemaSettings::default()
        .with(|settings| settings.inline_subschemas = true)
        .into_generator();
    generator.into_root_schema_for::<Settings>().to_value()
});

pub(super) fn has_type(schema: &Value, name: &str) -> bool {
    schema["type"] == name
        || schema["type"].as_array().is_some_and(|types| types.iter().any(|kind| kind == name))
}

pub(super) fn choices(schema: &Value) -> Option<Vec<&str>> {
    Some(schema["enum"].as_array()?.iter().filter_map(Value::as_str).collect())
}

fn of_key(key: &str) -> &'static Value {
    key.split('.').fold(&*SCHEMA, |table, name| &table["properties"][name])
}

/// The names that a key like `map.style` can be set to.
pub(crate) fn choices_of(key: &str) -> Vec<&'static str> {
    choices(of_key(key)).unwrap_or_default()
}

/// The keys of a table like `erosion.pipe`.
pub(super) fn keys_of(table: &str) -> Vec<&'static str> {
    of_key(table)["properties"]
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, _)| key.as_str())
        .collect()
}
