//! Makes a recipe carry an earlier world's places over to its land.

use std::sync::Arc;

use serde_json::json;

use super::World;
use crate::generate::places::{KeptPlaces, PlaceSettings, base_list_of};
use crate::io::KEPT_PLACES_COPY;
use crate::recipe::{Files, Recipe, Settings};
use crate::util::error::Result;

/// The name by which a recipe holds the places until a world folder gets its copy.
const HELD: &str = "kept places.json";

impl Recipe {
    /// Carries the places of `world` over to this recipe's land, with their names and ids.
    ///
    /// They move only as far as they must. The recipe also takes over that world's changes, pins, markers,
    /// roads, realms, peoples, renames and history, and its seed if it has none. A world that is made from it keeps a
    /// copy of the places among its inputs.
    ///
    /// ```
    #[doc = small_world!()]
    /// let mut recipe = islewright::Recipe::from_toml(world.recipe())?;
    /// recipe.set("climate.rainfall", 0.8)?.keep(&world)?;
    /// let wetter = islewright::generate(&recipe)?;
    /// assert_eq!(wetter.places().settlements[0].name, world.places().settlements[0].name);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the two together have more changes or pins than a recipe may hold.
    pub fn keep(&mut self, world: &World) -> Result<&mut Self> {
        let (old, mut own) = (world.provenance.settings(), self.settings());
        own.changes.take_over(&old.changes);
        own.pins.take_over(&old.pins);
        let mut rename = old.names.rename.clone();
        rename.append(&mut own.names.rename);
        let mut changes = json!({ "places": { "keep": HELD }, "names": { "rename": rename } });
        for tables in [json!(own.changes), json!(own.pins)] {
            let lists = tables.as_object().into_iter().flatten();
            lists.for_each(|(key, list)| changes[key] = list.clone());
        }
        // Only counts and seeds that this recipe sets itself may add, drop or rename anything.
        let places = json!(PlaceSettings { keep: HELD.into(), ..old.places.clone() });
        for (table, old) in [("places", places), ("history", json!(old.history))] {
            let keys = old.as_object().into_iter().flatten();
            for (key, value) in keys.filter(|(key, _)| !self.gives(&format!("{table}.{key}"))) {
                changes[table][key] = value.clone();
            }
        }
        if own.names.seed.is_empty() {
            changes["names"]["seed"] = old.names.seed.as_str().into();
        }
        if own.seed.is_none() {
            changes["seed"] = world.seed().into();
        }
        self.set_json(&changes)?;
        let text = Arc::new(world.kept_places().to_json().into_bytes());
        match &mut self.files {
            Files::Held(files) | Files::HeldFirst(files) => drop(files.insert(HELD.into(), text)),
            files @ Files::OnDisk => *files = Files::HeldFirst([(HELD.into(), text)].into()),
        }
        Ok(self)
    }
}

impl World {
    /// Its places before the author's changes, with the kept rivers, lakes and landmarks that its land lacks.
    fn kept_places(&self) -> KeptPlaces {
        let (root, Settings { places, names, .. }) =
            (self.geography.root(), self.provenance.settings());
        let generated = Arc::unwrap_or_clone(base_list_of(root, places, &names.rename));
        let kept = KeptPlaces::of(generated, root.extent, places, names);
        match self.earlier_kept_places() {
            Some(earlier) => kept.and_waiting(&earlier),
            None => kept,
        }
    }

    /// The same, with each settlement where it was first kept. So one that had to move out of the water
    /// moves back when the land does.
    pub(crate) fn anchored_places(&self) -> KeptPlaces {
        match self.earlier_kept_places() {
            Some(earlier) => self.kept_places().anchored_in(&earlier),
            None => self.kept_places(),
        }
    }

    /// The kept places that this world was itself made with, if any.
    fn earlier_kept_places(&self) -> Option<KeptPlaces> {
        let bytes = self.provenance.inputs.get(KEPT_PLACES_COPY)?;
        KeptPlaces::parse(&String::from_utf8_lossy(bytes)).ok()
    }
}

/// The world in a folder, as far as [`Recipe::keep`] needs it.
#[cfg(feature = "cli")]
pub(crate) fn world_to_keep(folder: &std::path::Path, warnings: &crate::Warnings) -> Result<World> {
    super::open::read(folder, crate::io::SavedParts::LandAndInputs, warnings)
}
