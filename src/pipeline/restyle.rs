//! A saved world with changes to how it is shown, from its edited recipe or from the command.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::formats::{Guard, SavedWorld};
use crate::places;
use crate::recipe::{GivenKeys, Recipe, Settings};
use crate::warnings::{Warnings, listed};
use crate::world::Chart;

/// The starts of the keys that change only how a world is drawn.
const LOOKS: [&str; 3] = ["title", "map.", "names.rename."];

pub(super) struct Restyled {
    pub settings: Settings,
    /// The keys that the command set.
    pub given: GivenKeys,
    recipe: Recipe,
    /// The renames that the saved names already bear, and whether that is certain.
    applied: (BTreeMap<String, String>, bool),
}

impl Restyled {
    /// Keys in `set` may also start as one of `also` does.
    pub fn of(
        world: &SavedWorld,
        style: &Option<String>,
        set: &[(String, String)],
        also: &[&str],
        warnings: &Warnings,
    ) -> Result<Self> {
        let mut recipe = world.recipe()?;
        recipe.warnings.iter().for_each(|text| warnings.add(text));
        let (written, made_from) = (recipe.settings(), world.settings());
        let changes = set.iter().map(|(key, value)| (key.as_str(), value));
        for (key, value) in style.iter().map(|style| ("map.style", style)).chain(changes) {
            recipe.set(key, value)?;
            let key = key.trim().to_lowercase();
            if !LOOKS.iter().chain(also).any(|start| key.starts_with(start)) {
                return Err(Error::input(format!(
                    "{key} changes the world, and this command only reads it; set it with `islewright generate`"
                )));
            }
        }
        let is_certain = made_from.is_some();
        let saved = made_from.unwrap_or_else(|| Settings {
            seed: Some(world.seed_text().into()),
            ..written.clone()
        });
        warn_of_later_edits(world, &saved, &written, warnings);

        let Settings { title, map, vegetation, names, .. } = recipe.settings();
        let mut settings = Settings { title, map, vegetation, ..saved };
        let applied = std::mem::replace(&mut settings.names.rename, names.rename);
        Ok(Self {
            settings,
            given: GivenKeys::set_on(&recipe),
            recipe,
            applied: (applied, is_certain),
        })
    }

    /// Protects the files that the recipe names.
    pub fn guard(&self) -> Guard {
        Guard::of_sources(super::sources(&self.recipe).all())
    }

    /// The world's chart, with the renames that it does not bear yet.
    pub fn chart(&self, world: &SavedWorld, warnings: &Warnings) -> Result<Chart> {
        let (mut chart, (applied, is_certain)) = (world.chart(warnings)?, &self.applied);
        let has_name = |name: &str| places::has_name(&chart.places, &chart.features, name);
        let is_a_new_name =
            |name: &str| applied.values().any(|new| new.to_lowercase() == name.to_lowercase());
        let pending = |(old, new): (&String, &String)| {
            let current =
                applied.get(old).filter(|_| *is_certain || is_a_new_name(old) || !has_name(old));
            match current {
                Some(current) if current == new => None,
                Some(current) if has_name(current) => Some((current.clone(), new.clone())),
                _ => Some((old.clone(), new.clone())),
            }
        };
        let pending = self.settings.names.rename.iter().filter_map(pending).collect();
        places::rename(&mut chart.places, &mut chart.features, &pending, warnings);
        Ok(chart)
    }
}

/// Warns of changes to the folder's recipe and inputs that only `generate` can carry out.
fn warn_of_later_edits(
    world: &SavedWorld,
    saved: &Settings,
    written: &Settings,
    warnings: &Warnings,
) {
    // These say nothing of the land, name files by another path, or are set by the heightmap.
    const HARMLESS: [&str; 6] =
        ["format", "version", "vegetation.", "base.heightmap", "island.sketch", "names.list"];
    const OF_THE_HEIGHTMAP: [&str; 4] =
        ["size", "terrain.extent_km", "terrain.summit_m", "climate.cooling_per_km"];
    let has_a_base = !saved.base.heightmap.is_empty() || !saved.island.sketch.is_empty();
    let is_undone = |key: &str| {
        key.strip_prefix("names.rename.").is_some_and(|old| !written.names.rename.contains_key(old))
    };
    let mut changed = GivenKeys::differing(saved, written);
    changed.retain(|key| {
        let is_among = |starts: &[&str]| starts.iter().any(|start| key.starts_with(start));
        is_undone(key)
            || !(is_among(&LOOKS)
                || is_among(&HARMLESS)
                || has_a_base && is_among(&OF_THE_HEIGHTMAP))
    });
    changed.extend(world.changed_inputs(saved));
    if !changed.is_empty() {
        warnings.add(format!(
            "{} changed after the world was made, which has no effect until you run: {}",
            listed(changed),
            world.regenerating_command()
        ));
    }
}
