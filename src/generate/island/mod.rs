//! The fields on the mesh: land and water, elevation, rivers, climate and biomes.
//!
//! The mesh of polygons together with these fields is called "the graph". It is the plan of the
//! island, from which the heightmap is made.

mod climate;
mod elevation;
mod forms;
mod imported;
mod landmasses;
mod plates;
mod revise;
mod rivers;
mod shape;
mod sketch;
mod sweep;
#[cfg(test)]
mod tests;
mod trails;
mod uplift;
mod water;
mod zones;

use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::util::random::Seed;
use crate::world::{
    Biome, ClimateSettings, Cover, Island, Mesh, PerCell, PerCorner, Surroundings, is_coast,
};

use plates::Tectonics;

pub(crate) use climate::with_odds_of;
pub(crate) use elevation::{ElevationMethod, ElevationSettings, height_fraction};
pub(crate) use imported::following;
pub(crate) use revise::{BeforeAndAfter, Revision};
pub(crate) use rivers::RiverSettings;
pub(crate) use shape::ShapeSettings;
pub(crate) use sketch::{Outline, Sketch};

/// The settings and inputs from which the fields are made.
pub(crate) struct IslandSettings<'a> {
    pub shape: &'a ShapeSettings,
    pub elevation: &'a ElevationSettings,
    pub rivers: &'a RiverSettings,
    pub climate: &'a ClimateSettings,
    pub summit_m: f32,
    pub extent_km: f64,
    /// Heights that the graph is to follow, in place of a shape and ranges of its own.
    pub base: Option<&'a Grid>,
    /// A coast that the graph is to follow, in place of a shape.
    pub outline: Option<&'a Outline>,
}

/// Divides the mesh into land and water, then gives it elevation, rivers, climate and biomes, in
/// that order.
pub(crate) fn generate(mesh: Mesh, settings: &IslandSettings, seed: Seed) -> Result<Island> {
    let method = settings.elevation.method.at(settings.extent_km);
    let tectonics = (method == ElevationMethod::Plates && settings.base.is_none())
        .then(|| Tectonics::of(&mesh, settings, seed));
    let cover = match (settings.base, settings.outline) {
        (Some(height), _) => water::traced(&mesh, height)?,
        (None, Some(outline)) => water::sketched(&mesh, outline)?,
        (None, None) => water::cover(&mesh, settings.shape, tectonics.as_ref(), seed)?,
    };
    let surroundings = mesh.per_corner(|corner| Surroundings::of(&mesh, &cover, corner));
    let volcano_count = if settings.base.is_some() { 0 } else { settings.elevation.volcanoes };
    let volcanoes = uplift::volcanoes(&mesh, &surroundings, volcano_count);
    let relief = match &tectonics {
        Some(tectonics) => {
            let hills = settings.elevation.hills;
            let wanted = tectonics.elevations(&mesh, &surroundings, &volcanoes, hills, seed);
            elevation::rising_to(&mesh, &cover, &surroundings, &wanted, seed)
        }
        None => elevation::relief(&mesh, &cover, &surroundings, &volcanoes, settings, seed),
    };
    let river = rivers::volumes(&mesh, &surroundings, &relief, settings.rivers, seed);
    let moisture =
        climate::moisture(&mesh, &surroundings, &relief.elevation, &river, settings, seed);
    let temperature = mesh.per_corner(|corner| {
        let height_m = settings.summit_m * height_fraction(relief.elevation[corner]);
        settings.climate.temperature_of_land(
            height_m,
            (mesh.corners[corner].y / mesh.frame.height) as f32,
            moisture[corner],
        )
    });
    let biome = biomes(&mesh, &cover, &relief.elevation, &temperature, &moisture);
    let lava = trails::lava(&mesh, &cover, &relief.elevation, &moisture, &river, seed);
    let road = trails::contour_roads(&mesh, &cover, &relief.elevation);
    let elevation::Relief { elevation, downslope, watershed } = relief;
    Ok(Island {
        plates: tectonics.as_ref().map(|it| it.plates(&mesh)),
        rock_structure: tectonics.map(|it| it.rock_structure(&mesh)),
        mesh,
        cover,
        biome,
        elevation,
        moisture,
        temperature,
        downslope,
        watershed,
        river,
        lava,
        road,
        volcanoes: volcanoes.iter().map(|volcano| volcano.vent).collect(),
    })
}

/// The biome of each cell, from its cover and the mean of its corners' fields.
fn biomes(
    mesh: &Mesh,
    cover: &PerCell<Cover>,
    elevation: &PerCorner<f32>,
    temperature: &PerCorner<f32>,
    moisture: &PerCorner<f32>,
) -> PerCell<Biome> {
    mesh.per_cell(|cell| {
        let temperature = mesh.cell_mean(temperature, cell);
        match cover[cell] {
            Cover::Ocean => Biome::Ocean,
            Cover::Lake => Biome::of_lake(mesh.cell_mean(elevation, cell), temperature),
            Cover::Land if is_coast(mesh, cover, cell) => Biome::Beach,
            Cover::Land => Biome::of_land(temperature, mesh.cell_mean(moisture, cell)),
        }
    })
}
