//! Writes the settings as TOML, each under its explanation.

use std::fmt::Write;

use serde_json::{Map, Value};

use super::check::{AUTO, expectation};
use super::schema::{SCHEMA, has_type};
use super::settings::Settings;

const COMMENT_WIDTH: usize = 96;
const HEADING: &str = "\
# An islewright recipe. Any key may be left out, and then comes from the preset.
# While every key is written out, only the flag --preset can switch to another.
";

impl Settings {
    pub fn to_toml(&self) -> String {
        self.to_toml_without(&[])
    }

    /// The keys that are `left_out` stand as comments.
    pub(super) fn to_toml_without(&self, left_out: &[String]) -> String {
        let mut text = String::from(HEADING);
        table(&mut text, &self.tree(), &SCHEMA, "", left_out).expect("a string takes any text");
        text
    }
}

fn table(
    text: &mut String,
    values: &Map<String, Value>,
    schema: &Value,
    prefix: &str,
    left_out: &[String],
) -> std::fmt::Result {
    let is_list_of_tables = |key: &str| has_type(&schema["properties"][key]["items"], "object");
    for (key, value) in
        values.iter().filter(|(key, value)| !value.is_object() && !is_list_of_tables(key))
    {
        let Some(schema) = schema["properties"].get(key) else {
            // The user's own keys may hold any character.
            writeln!(text, "{} = {}", inline(&key.as_str().into()), inline(value))?;
            continue;
        };
        let takes = expectation(schema);
        let is_plain = takes == "text" || key == "format";
        let takes = if is_plain { String::new() } else { format!("Takes {takes}.") };
        comment(text, &format!("{} {takes}", description(schema)))?;
        match value {
            Value::Null if has_type(schema, "string") && schema["format"] != "color" => {
                writeln!(text, "# {key} = \"...\"")?
            }
            Value::Null => writeln!(text, "{key} = \"{AUTO}\"")?,
            _ if left_out.contains(&format!("{prefix}{key}")) => {
                writeln!(text, "# Left out, it follows terrain.extent_km.\n# {key} = {value}")?
            }
            _ => {
                let value = toml::Value::try_from(value).map_err(|_| std::fmt::Error)?;
                writeln!(text, "{key} = {value}")?
            }
        }
    }
    for (key, branch) in values.iter().filter_map(|(key, value)| Some((key, value.as_object()?))) {
        let schema = &schema["properties"][key];
        writeln!(text)?;
        comment(text, description(schema))?;
        writeln!(text, "[{prefix}{key}]")?;
        table(text, branch, schema, &format!("{prefix}{key}."), left_out)?;
    }
    for (key, list) in values.iter().filter(|(key, _)| is_list_of_tables(key)) {
        let (schema, items) =
            (&schema["properties"][key], list.as_array().map_or(&[][..], Vec::as_slice));
        writeln!(text)?;
        comment(text, description(schema))?;
        // An empty list is not written, as TOML would let no table be added to it.
        writeln!(text, "# [[{prefix}{key}]]")?;
        explain_keys(text, &schema["items"], "")?;
        for item in items.iter().filter_map(Value::as_object) {
            writeln!(text, "\n[[{prefix}{key}]]")?;
            // Empty text means something where the key could also be left out.
            let is_optional = |key: &str| has_type(&schema["items"]["properties"][key], "null");
            let says_something = |key: &str, value: &Value| match is_optional(key) {
                true => !value.is_null(),
                false => is_given(value) && value != false,
            };
            for (key, value) in item.iter().filter(|(key, value)| says_something(key, value)) {
                writeln!(text, "{key} = {}", inline(value).trim_start())?;
            }
        }
    }
    Ok(())
}

fn explain_keys(text: &mut String, schema: &Value, prefix: &str) -> std::fmt::Result {
    for (key, schema) in schema["properties"].as_object().into_iter().flatten() {
        let (about, takes) = (description(schema), expectation(schema));
        comment(text, &format!("- {prefix}{key}: {about} Takes {takes}."))?;
        for inner in [&schema["items"], schema] {
            explain_keys(text, inner, &format!("{key}."))?;
        }
    }
    Ok(())
}

fn is_given(value: &Value) -> bool {
    !value.is_null() && value != ""
}

/// A value as TOML. A list of tables has one on each line.
fn inline(value: &Value) -> String {
    match value {
        Value::Object(keys) => {
            let given = keys.iter().filter(|(_, value)| is_given(value));
            let pairs = given.map(|(key, value)| format!("{key} = {}", inline(value)));
            format!("\n    {{ {} }}", pairs.collect::<Vec<_>>().join(", "))
        }
        Value::Array(items) => {
            let (gap, end) =
                if items.iter().any(Value::is_object) { (",", ",\n") } else { (", ", "") };
            format!("[{}{end}]", items.iter().map(inline).collect::<Vec<_>>().join(gap))
        }
        // JSON's strings are TOML's too, but for this one character.
        _ => value.to_string().replace('\u{7f}', "\\u007f"),
    }
}

fn description(schema: &Value) -> &str {
    schema["description"].as_str().unwrap_or_default()
}

fn comment(text: &mut String, words: &str) -> std::fmt::Result {
    let mut line = String::from("#");
    for word in words.split_whitespace() {
        if line.len() + word.len() >= COMMENT_WIDTH {
            writeln!(text, "{}", std::mem::replace(&mut line, "#".into()))?;
        }
        write!(line, " {word}")?;
    }
    writeln!(text, "{line}")
}
