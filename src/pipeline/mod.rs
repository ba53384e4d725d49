//! The stages, in plain sequence.

mod base;
#[cfg(feature = "cli")]
mod browse;
#[cfg(feature = "cli")]
mod draft;
mod export;
mod heightmap;
mod imported;
mod memory;
mod render;
mod restyle;
mod stages;
#[cfg(test)]
mod tests;
#[cfg(feature = "studio")]
mod workshop;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::formats::{Destination, Group, Groups, HeightmapFiles};
use crate::map::Lettering;
use crate::progress::{Listener, Progress};
use crate::random::fresh_seed;
use crate::recipe::{FORMAT, Inputs, Recipe, Settings, VERSION};
use crate::warnings::Warnings;
use crate::world::{Sources, World};

#[cfg(feature = "cli")]
pub(crate) use browse::{browse, parse_seeds};
#[cfg(feature = "cli")]
pub(crate) use draft::draft;
pub use export::export;
#[cfg(feature = "cli")]
pub(crate) use export::exported;
pub use heightmap::{ErodeOptions, Heightmap, ReadOptions, ScoreOptions, WriteOptions};
pub use render::{RenderOptions, render};
use stages::Stages;
#[cfg(feature = "studio")]
pub(crate) use {
    draft::coarsen,
    export::ExportOrder,
    render::Printer,
    workshop::{Surveyed, Workshop},
};

/// Makes the world of a recipe. The same recipe and seed give the same world on any number of threads.
///
/// [`World::warnings`] tells what was guessed, and what in the recipe had no effect.
///
/// # Errors
/// If the settings leave no land, or the world would not fit in this machine's memory.
pub fn generate(recipe: &Recipe) -> Result<World> {
    let groups = Groups::usual(recipe.settings().mesh.cells);
    run(&seeded(recipe)?, &groups, &|_, _| (), &Warnings::default())
}

/// The recipe with a seed, chosen now if it has none.
pub(crate) fn seeded(recipe: &Recipe) -> Result<Recipe> {
    let mut recipe = recipe.clone();
    if recipe.settings().seed.is_none() {
        recipe.set("seed", fresh_seed())?;
    }
    Ok(recipe)
}

/// The files that a run from this recipe reads.
pub(crate) fn sources(recipe: &Recipe) -> Sources {
    let mut sources = Sources { recipe: recipe.source.clone(), ..Sources::default() };
    for (key, path) in recipe.named_files() {
        match (key.as_str(), PathBuf::from(path)) {
            ("names.list", path) => sources.name_list = Some(path),
            ("base.heightmap", path) => {
                sources.others.extend(HeightmapFiles::paths(&recipe.files, &path))
            }
            (_, path) => sources.others.push(path),
        }
    }
    sources
}

/// What to say of a recipe that another version wrote.
pub(crate) fn version_note(settings: &Settings) -> Option<String> {
    (settings.version != VERSION).then(|| {
        format!("the recipe comes from islewright {}, and this is {VERSION}: the graph and the outline are the same, but erosion, places and names may differ", settings.version.escape_debug())
    })
}

/// Runs the stages that the `groups` need.
pub(crate) fn run(
    recipe: &Recipe,
    groups: &Groups,
    listener: Listener,
    warnings: &Warnings,
) -> Result<World> {
    let asked = recipe.settings();
    recipe.warnings.iter().cloned().chain(version_note(&asked)).for_each(|text| warnings.add(text));
    let mut settings = Settings { format: FORMAT, version: VERSION.into(), ..asked.clone() };
    settings.edits.check()?;
    settings.pins.check()?;
    memory::check(&settings, groups)?;
    let mut inputs = Inputs::gather(&mut settings, warnings)?;
    if groups.has(Group::Map) {
        check_lettering(&settings, &inputs)?;
    }
    let start = base::prepare(&mut settings, &mut inputs, warnings)?;
    recipe.given_keys().warn_of_unused(&asked, &settings, start.is_eroded(), warnings);
    let (stages, size) = (Stages { settings: &settings, listener, warnings }, settings.size());
    let mut island = stages.island(&start)?;

    let (mut chart, mut underlay, mut rasters) = (None, None, None);
    if groups.need_terrain() || !settings.edits.is_empty() {
        let unedited = stages.carve(&island, start)?;
        let (survey, heritage) = stages.edit_and_survey(unedited, &mut island, &inputs.names)?;
        let working = survey.rasters(survey.working_size(), Progress::begin(listener, "features"));
        if groups.has(Group::Rasters) {
            let progress = Progress::begin(listener, "rasters");
            let is_working_size = size == survey.working_size();
            rasters = Some(if is_working_size {
                working.clone()
            } else {
                survey.rasters(size, progress)
            });
        }
        chart = Some(stages.settle(
            working,
            survey.features,
            &island.volcanoes,
            &inputs.names,
            heritage.as_ref(),
        )?);
        underlay = Some(survey.underlay);
    }
    let true_heights = match rasters.as_ref().map(|rasters| rasters.true_heights()) {
        Some(Cow::Owned(heights)) => Some(heights),
        _ => None,
    };
    Ok(World {
        recipe: settings.to_toml(),
        extent: settings.extent(),
        seed: settings.seed.unwrap_or_default(),
        sources: sources(recipe),
        inputs: inputs.copies,
        size,
        island,
        chart,
        underlay,
        rasters,
        true_heights,
        warnings: warnings.clone(),
    })
}

/// Finds a letter that the font lacks before any long work is done.
fn check_lettering(settings: &Settings, inputs: &Inputs) -> Result<()> {
    let lettering = Lettering::of(inputs.font.clone());
    let typed = [&settings.title, &settings.map.subtitle]
        .into_iter()
        .chain(settings.names.rename.values())
        .chain(settings.pins.names(&settings.edits));
    typed.map(String::as_str).chain(inputs.names.names()).try_for_each(|text| lettering.check(text))
}

impl World {
    /// Writes the world folder: maps, views, rasters, JSON files and the recipe.
    ///
    /// The files appear all together or not at all. If the folder held another world, its recipe and
    /// inputs stay under `replaced`, and [`World::warnings`] says where.
    ///
    /// # Errors
    /// If the folder cannot be written, or a file in the way is not one that islewright wrote
    /// and nobody has changed since.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        let recipe = Recipe::from_toml(&self.recipe)?;
        let groups = Groups::usual(recipe.settings().mesh.cells);
        let destination =
            Destination::claim(folder.as_ref(), &recipe, &self.sources, groups, false)?;
        destination.save(self, Progress::begin(&|_, _| (), "files"), &self.warnings).map(drop)
    }
}
