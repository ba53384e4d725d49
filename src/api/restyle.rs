//! Changes how a world is shown, for one picture or export.

use crate::io::Guard;
use crate::recipe::{Files, GivenKeys, Recipe, Settings};
use crate::util::error::{Error, Result};
use crate::util::warnings::Warnings;
use crate::world::World;

/// The starts of the keys that change only how a world is drawn.
pub(super) const LOOKS: [&str; 3] = ["title", "map.", "names.rename."];

pub(crate) struct Restyled {
    pub world: World,
    pub settings: Settings,
    /// The keys that were set.
    pub given: GivenKeys,
}

impl Restyled {
    /// Keys in `set` may also start as one of `also` does.
    pub fn of(
        world: &World,
        style: &Option<String>,
        set: &[(String, String)],
        also: &[&str],
        warnings: &Warnings,
    ) -> Result<Self> {
        let mut recipe = Recipe::from_toml(&world.provenance.recipe)?;
        recipe.files = Files::HeldFirst(world.provenance.inputs.clone());
        let applied = recipe.settings().names.rename;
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
        let (settings, mut world) = (recipe.settings(), world.clone());
        world.rename(&applied, &settings.names.rename, warnings);
        Ok(Self { world, settings, given: GivenKeys::set_on(&recipe) })
    }

    /// Protects the font and the ramp, wherever they were read from.
    pub(super) fn guard(&self) -> Guard {
        let set =
            [&self.settings.map.font, &self.settings.vegetation.ramp].map(std::path::PathBuf::from);
        Guard::of_sources(self.world.provenance.sources.all().chain(&set))
    }
}
