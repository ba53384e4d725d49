//! Writes the settings as TOML, each under its explanation.

use std::fmt::Write;

use serde_json::{Map, Value};

use super::check::{AUTO, expectation, has_type};
use super::settings::{SCHEMA, Settings};

const COMMENT_WIDTH: usize = 96;

pub(super) fn commented(settings: &Settings) -> String {
    let mut text = String::from("# An islewright recipe. Any key may be left out.\n");
    table(&mut text, &settings.tree(), &SCHEMA, "").expect("a string takes any text");
    text
}

fn table(
    text: &mut String,
    values: &Map<String, Value>,
    schema: &Value,
    prefix: &str,
) -> std::fmt::Result {
    let is_list_of_tables = |key: &str| has_type(&schema["properties"][key]["items"], "object");
    for (key, value) in
        values.iter().filter(|(key, value)| !value.is_object() && !is_list_of_tables(key))
    {
        let Some(schema) = schema["properties"].get(key) else {
            // The user's own keys may hold any character.
            let [key, value] = [key.as_str(), value.as_str().unwrap_or_default()].map(Value::from);
            writeln!(text, "{}", format!("{key} = {value}").replace('\u{7f}', "\\u007f"))?;
            continue;
        };
        let takes = expectation(schema);
        let takes = if takes == "text" || key == "format" {
            String::new()
        } else {
            format!("Takes {takes}.")
        };
        comment(text, &format!("{} {takes}", description(schema)))?;
        match value {
            Value::Null if has_type(schema, "string") && schema["format"] != "color" => {
                writeln!(text, "# {key} = \"...\"")?
            }
            Value::Null => writeln!(text, "{key} = \"{AUTO}\"")?,
            _ => writeln!(
                text,
                "{key} = {}",
                toml::Value::try_from(value).map_err(|_| std::fmt::Error)?
            )?,
        }
    }
    for (key, list) in values.iter().filter(|(key, _)| is_list_of_tables(key)) {
        let (schema, items) =
            (&schema["properties"][key], list.as_array().map_or(&[][..], Vec::as_slice));
        writeln!(text)?;
        comment(text, description(schema))?;
        for item in items.iter().filter_map(Value::as_object) {
            writeln!(text, "[[{prefix}{key}]]")?;
            table(text, item, &schema["items"], "")?;
        }
        // An empty list is not written, as TOML would let no table be added to it.
        if items.is_empty() {
            writeln!(text, "# [[{prefix}{key}]]")?;
        }
    }
    for (key, branch) in values.iter().filter_map(|(key, value)| Some((key, value.as_object()?))) {
        let schema = &schema["properties"][key];
        writeln!(text)?;
        comment(text, description(schema))?;
        writeln!(text, "[{prefix}{key}]")?;
        table(text, branch, schema, &format!("{prefix}{key}."))?;
    }
    Ok(())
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
