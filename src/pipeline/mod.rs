//! The stages, in plain sequence.

mod memory;
mod render;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::error::Result;
use crate::features::{Rasters, Survey};
use crate::formats::{Destination, Group, Groups};
use crate::island::{Island, Plan};
use crate::landforms;
use crate::mesh::Mesh;
use crate::progress::{Listener, Progress};
use crate::random::{Seed, fresh_seed};
use crate::recipe::Recipe;
use crate::terrain::Terrain;
use crate::world::{Chart, World};

pub use render::{RenderOptions, render};

/// Makes the world of a recipe. The same recipe and seed give the same world on any number of threads.
///
/// # Errors
/// If the settings leave no land, or the world would not fit in this machine's memory.
pub fn generate(recipe: &Recipe) -> Result<World> {
    run(&seeded(recipe)?, &Groups::usual(recipe.settings().mesh.cells), &|_, _| ())
}

/// The recipe with a seed, chosen now if it has none.
pub(crate) fn seeded(recipe: &Recipe) -> Result<Recipe> {
    let mut recipe = recipe.clone();
    if recipe.settings().seed.is_none() {
        recipe.set("seed", fresh_seed())?;
    }
    Ok(recipe)
}

/// Runs the stages that the `groups` need.
pub(crate) fn run(recipe: &Recipe, groups: &Groups, listener: Listener) -> Result<World> {
    let settings = &recipe.settings();
    memory::check(settings, groups)?;
    let stage = |name| Progress::begin(listener, name);
    let seed_text = settings.seed.clone().unwrap_or_default();
    let (seed, extent, size) = (Seed::new(&seed_text), settings.extent(), settings.size());
    let (rivers, climate) = (&settings.rivers, &settings.climate);

    stage("mesh");
    let mesh = Mesh::generate(&settings.mesh, extent.frame, seed);
    stage("island");
    let plan = Plan {
        shape: &settings.island,
        elevation: &settings.elevation,
        rivers,
        climate,
        summit_m: settings.terrain.summit_m,
    };
    let island = Island::generate(mesh, &plan, seed)?;

    let (mut chart, mut rasters) = (None, None);
    if groups.need_terrain() {
        stage("terrain");
        let mut terrain = Terrain::from_graph(&island, &settings.terrain, climate, seed)?;
        for (name, eroder) in settings.erosion.eroders() {
            eroder.erode(&mut terrain, seed, stage(name));
        }
        let planned_lakes =
            landforms::shape(&mut terrain, &settings.landforms, seed, stage("landforms"));
        let progress = stage("features");
        let survey = Survey::of(terrain, &planned_lakes, extent, rivers, climate, seed);
        let working = survey.rasters(survey.working_size(), progress);
        if groups.has(Group::Rasters) {
            let progress = stage("rasters");
            rasters = Some(if size == survey.working_size() {
                working.clone()
            } else {
                survey.rasters(size, progress)
            });
        }
        let Rasters { height, water, biomes, .. } = working;
        chart = Some(Chart { extent, features: survey.features, height, water, biomes });
    }
    let (title, recipe_file) = (settings.title.clone(), recipe.source.clone());
    Ok(World {
        seed: seed_text,
        recipe: recipe.to_toml(),
        recipe_file,
        title,
        extent,
        size,
        island,
        chart,
        rasters,
    })
}

impl World {
    /// Writes the world folder: maps, views, rasters, JSON files and the recipe.
    ///
    /// The files appear all together or not at all.
    ///
    /// # Errors
    /// If the folder cannot be written, or a file in the way is not one that islewright wrote
    /// and nobody has changed since.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        let mut recipe = Recipe::from_toml(&self.recipe)?;
        recipe.source.clone_from(&self.recipe_file);
        let destination = Destination::claim(
            folder.as_ref(),
            &recipe,
            Groups::usual(recipe.settings().mesh.cells),
            false,
        )?;
        destination.save(self, Progress::begin(&|_, _| (), "files")).map(drop)
    }
}
