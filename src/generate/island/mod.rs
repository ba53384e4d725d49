//! The fields on the mesh: land and water, elevation, rivers, climate and biomes.

mod climate;
mod elevation;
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

use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::util::random::Seed;
use crate::world::{
    Biome, ClimateSettings, Cover, Island, Mesh, PerCell, PerCorner, Surroundings, is_coast,
};

pub(crate) use elevation::{ElevationMethod, ElevationSettings, height_share};
pub(crate) use revise::Revision;
pub(crate) use rivers::RiverSettings;
pub(crate) use shape::ShapeSettings;
pub(crate) use sketch::{Outline, Sketch};

/// All that decides the fields.
pub(crate) struct IslandSettings<'a> {
    pub shape: &'a ShapeSettings,
    pub elevation: &'a ElevationSettings,
    pub rivers: &'a RiverSettings,
    pub climate: &'a ClimateSettings,
    pub summit_m: f32,
    /// Heights that the graph is to follow, in place of a shape and ranges of its own.
    pub base: Option<&'a Grid>,
    /// A coast that the graph is to follow, in place of a shape.
    pub outline: Option<&'a Outline>,
}

pub(crate) fn generate(mesh: Mesh, plan: &IslandSettings, seed: Seed) -> Result<Island> {
    let cover = match (plan.base, plan.outline) {
        (Some(height), _) => water::traced(&mesh, height)?,
        (None, Some(outline)) => water::sketched(&mesh, outline)?,
        (None, None) => water::cover(&mesh, plan.shape, seed)?,
    };
    let surroundings = mesh.per_corner(|corner| Surroundings::of(&mesh, &cover, corner));
    let volcano_count = if plan.base.is_some() { 0 } else { plan.elevation.volcanoes };
    let volcanoes = uplift::volcanoes(&mesh, &surroundings, volcano_count);
    let relief = elevation::relief(&mesh, &cover, &surroundings, &volcanoes, plan, seed);
    let river = rivers::volumes(&mesh, &surroundings, &relief, plan.rivers, seed);
    let moisture =
        climate::moisture(&mesh, &surroundings, &relief.elevation, &river, plan.climate, seed);
    let temperature = mesh.per_corner(|corner| {
        let height_m = plan.summit_m * height_share(relief.elevation[corner]);
        plan.climate.temperature_at(height_m, (mesh.corners[corner].y / mesh.frame.height) as f32)
    });
    let biome = biomes(&mesh, &cover, [&relief.elevation, &temperature, &moisture]);
    let lava = trails::lava(&mesh, &cover, &relief.elevation, &moisture, &river, seed);
    let road = trails::contour_roads(&mesh, &cover, &relief.elevation);
    let elevation::Relief { elevation, downslope, watershed } = relief;
    Ok(Island {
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

fn biomes(
    mesh: &Mesh,
    cover: &PerCell<Cover>,
    [elevation, temperature, moisture]: [&PerCorner<f32>; 3],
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
