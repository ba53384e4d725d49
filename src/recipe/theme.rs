//! A theme: the keys of the table `map` in a file of their own, for use on any world.

use std::path::Path;

use super::raw::{Entry, Raw};
use super::{Files, Recipe, unused};
use crate::util::error::{Error, Result};
use crate::util::warnings::Warnings;

impl Recipe {
    /// Takes a look from a theme file, which holds keys of the table `map`. Paths in it are relative to it.
    ///
    /// Another recipe serves as a theme too. Only the look in its table `map` is taken.
    ///
    /// ```
    /// let mut recipe = islewright::Recipe::new();
    /// recipe.theme("examples/sepia-theme.toml")?;
    /// assert!(recipe.to_toml().contains("frame = \"vine\""));
    /// # Ok::<(), islewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, or holds an unknown key or a wrong value. The recipe is then unchanged.
    pub fn theme(&mut self, path: impl AsRef<Path>) -> Result<&mut Self> {
        let (path, warnings) = (path.as_ref(), Warnings::default());
        let text = Files::OnDisk.read_text(path, &warnings)?;
        let mut theme = Self::new();
        let look =
            Raw::of_document(&text).and_then(|raw| look(raw, &warnings.about(path.display())));
        look.and_then(|look| theme.apply(&look)).map_err(|error| error.at(path.display()))?;
        theme.find_files_beside(path);
        self.set_keys.extend(unused::leaves(&theme.changes));
        super::merge(&mut self.changes, &theme.changes);
        self.warnings.extend(warnings.texts());
        Ok(self)
    }
}

/// A recipe that holds nothing but the look of a `document`.
fn look(document: Raw, warnings: &Warnings) -> Result<Raw> {
    let mut entries = match document {
        Raw::Table(entries) if !entries.is_empty() => entries,
        _ => return Err(Error::input("the theme is empty; give it keys such as style = \"ink\"")),
    };
    let Some(place) = entries.iter().position(|entry| entry.key.eq_ignore_ascii_case("map")) else {
        entries.retain(|entry| entry.key != "format");
        return Ok(Raw::Table(vec![Entry::new("map", Raw::Table(entries))]));
    };
    let mut map = entries.remove(place);
    if entries.iter().any(|entry| entry.key != "format") {
        warnings.add("only the look in its table map was taken as the theme");
        if let Raw::Table(keys) = &mut map.value {
            keys.retain(|entry| !["subtitle", "grid", "grid_step"].contains(&entry.key.as_str()));
        }
    }
    Ok(Raw::Table(vec![map]))
}
