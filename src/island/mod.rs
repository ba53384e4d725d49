//! The fields on the mesh: land and water, elevation, rivers, climate and biomes.

mod biome;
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

use crate::error::Result;
use crate::geometry::Point;
use crate::grid::Grid;
use crate::mesh::{CellId, CornerId, Mesh, PerCell, PerCorner, PerEdge};
use crate::random::Seed;

pub(crate) use biome::Biome;
pub(crate) use climate::ClimateSettings;
pub(crate) use elevation::{ElevationSettings, Method as ElevationMethod, height_share};
pub(crate) use revise::Revision;
pub(crate) use rivers::RiverSettings;
pub(crate) use shape::ShapeSettings;
pub(crate) use sketch::{Outline, Sketch};
pub(crate) use water::{Cover, Setting};

/// All that decides the fields.
pub(crate) struct Plan<'a> {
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

#[derive(Clone, Debug)]
pub(crate) struct Island {
    pub mesh: Mesh,
    pub cover: PerCell<Cover>,
    pub biome: PerCell<Biome>,
    /// From −1 at the deepest sea to 1 at the summit.
    pub elevation: PerCorner<f32>,
    pub moisture: PerCorner<f32>,
    pub temperature: PerCorner<f32>,
    /// Where water goes next; `None` where it has reached the sea.
    pub downslope: PerCorner<Option<CornerId>>,
    /// The corner at which water from here reaches the sea.
    pub watershed: PerCorner<CornerId>,
    /// How many sources drain along each edge.
    pub river: PerEdge<u32>,
    pub lava: PerEdge<bool>,
    /// The contour, from 1 up, that a road follows; 0 for no road.
    pub road: PerEdge<u8>,
    /// The volcanoes' vents, largest first.
    pub volcanoes: Vec<Point>,
}

impl Island {
    pub fn generate(mesh: Mesh, plan: &Plan, seed: Seed) -> Result<Self> {
        let cover = match (plan.base, plan.outline) {
            (Some(height), _) => water::traced(&mesh, height)?,
            (None, Some(outline)) => water::sketched(&mesh, outline)?,
            (None, None) => water::cover(&mesh, plan.shape, seed)?,
        };
        let setting = mesh.per_corner(|corner| Setting::of(&mesh, &cover, corner));
        let volcanoes = uplift::volcanoes(
            &mesh,
            &setting,
            if plan.base.is_some() { 0 } else { plan.elevation.volcanoes },
        );
        let relief = elevation::relief(&mesh, &cover, &setting, &volcanoes, plan, seed);
        let river = rivers::volumes(&mesh, &setting, &relief, plan.rivers, seed);
        let moisture =
            climate::moisture(&mesh, &setting, &relief.elevation, &river, plan.climate, seed);
        let temperature = mesh.per_corner(|corner| {
            let height_m = plan.summit_m * height_share(relief.elevation[corner]);
            plan.climate
                .temperature_at(height_m, (mesh.corners[corner].y / mesh.frame.height) as f32)
        });
        let biome = biomes(&mesh, &cover, [&relief.elevation, &temperature, &moisture]);
        let lava = trails::lava(&mesh, &cover, &relief.elevation, &moisture, &river, seed);
        let road = trails::contour_roads(&mesh, &cover, &relief.elevation);
        let elevation::Relief { elevation, downslope, watershed } = relief;
        Ok(Self {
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

    pub fn is_coast(&self, cell: CellId) -> bool {
        water::is_coast(&self.mesh, &self.cover, cell)
    }

    pub fn setting(&self, corner: CornerId) -> Setting {
        Setting::of(&self.mesh, &self.cover, corner)
    }

    pub fn river_at(&self, corner: CornerId) -> u32 {
        rivers::volume_at(&self.mesh, &self.river, corner)
    }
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
            Cover::Land if water::is_coast(mesh, cover, cell) => Biome::Beach,
            Cover::Land => Biome::of_land(temperature, mesh.cell_mean(moisture, cell)),
        }
    })
}
