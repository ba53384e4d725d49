//! Generators and eroders as they are typed on a command line: `NAME:KEY=VALUE:KEY=VALUE,NAME`.

use super::Recipe;
use super::raw::{Entry, Raw};
use super::schema::keys_of;
use crate::generate::erosion::ErosionSettings;
use crate::generate::terrain::NoiseLayer;
use crate::util::error::{Error, Result};

/// A name with its keys and values.
type NamedOptions = (String, Vec<(String, String)>);

/// After a comma may also come a further key of the same item, or a further number of a list.
fn items(text: &str) -> Result<Vec<NamedOptions>> {
    let mut items: Vec<NamedOptions> = Vec::new();
    let words = text.split(',').flat_map(|part| part.split(':').map(str::trim).enumerate());
    for (position, word) in words.filter(|(_, word)| !word.is_empty()) {
        let last = items.last_mut().map(|(_, keys)| keys);
        match (word.split_once('='), last) {
            (Some((key, value)), Some(keys)) => keys.push((key.trim().into(), value.into())),
            (None, Some(keys)) if word.parse::<f64>().is_ok() && !keys.is_empty() => {
                let last = keys.len() - 1;
                keys[last].1 += &format!(",{word}");
            }
            (None, _) if position == 0 => items.push((word.into(), Vec::new())),
            _ => {
                return Err(Error::input(format!(
                    "{word:?} is out of place in {text:?}; write NAME:KEY=VALUE, with commas between the names"
                )));
            }
        }
    }
    if items.is_empty() {
        return Err(Error::input(
            "nothing is named; write NAME or NAME:KEY=VALUE, with commas between the names",
        ));
    }
    Ok(items)
}

/// Words a refusal for someone who has typed no recipe key.
fn calling(key: &str, word: &str) -> impl FnOnce(Error) -> Error {
    move |error| Error::input(error.to_string().replace(key, word))
}

pub(crate) fn layers(text: &str) -> Result<Vec<NoiseLayer>> {
    let table = |(name, keys): NamedOptions| {
        let keys = [("generator".into(), name)].into_iter().chain(keys);
        Raw::Table(keys.map(|(key, value)| Entry::new(&key, Raw::Argument(value))).collect())
    };
    let list = Raw::List(items(text)?.into_iter().map(table).collect());
    let mut recipe = Recipe::new();
    let base = Entry::new("base", Raw::Table(vec![Entry::new("layers", list)]));
    recipe.apply(&Raw::Table(vec![base])).map_err(calling("base.layers.generator", "generator"))?;
    Ok(recipe.settings().base.layers)
}

/// Settings of its own for each eroder, so that one can run twice in different ways.
pub(crate) fn eroders(text: &str) -> Result<Vec<ErosionSettings>> {
    let settings = |(name, keys): NamedOptions| {
        let mut recipe = Recipe::new();
        recipe.set("erosion.chain", &name).map_err(calling("erosion.chain", "eroder"))?;
        for (key, value) in keys {
            let table = name.to_lowercase().replace('-', "_");
            let known = keys_of(&format!("erosion.{table}"));
            if !known.is_empty() && !known.contains(&key.to_lowercase().replace('-', "_").as_str())
            {
                return Err(Error::unknown(&format!("key of {name}"), &key, &known));
            }
            recipe.set(&format!("erosion.{name}.{key}"), value)?;
        }
        Ok(recipe.settings().erosion)
    };
    items(text)?.into_iter().map(settings).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_may_follow_colons_or_commas() {
        let read = layers("Worley:coefficients=1,-2:metric=manhattan,weight=0.5, perlin").unwrap();
        assert_eq!((read.len(), &read[0].coefficients, read[0].weight), (2, &vec![1.0, -2.0], 0.5));
        assert_eq!(
            eroders("fir:iterations=3,fir")
                .unwrap()
                .iter()
                .map(|it| it.fir.iterations)
                .collect::<Vec<_>>(),
            [3, 1]
        );
        assert!(
            ["", "fir:strong", "iterations=3", "fri", "fir:talus=1"]
                .into_iter()
                .all(|text| eroders(text).is_err())
        );
    }
}
