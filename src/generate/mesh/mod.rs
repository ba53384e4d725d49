//! Scatters points over the map, and makes their Voronoi diagram.

mod points;
#[cfg(test)]
mod tests;
mod voronoi;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::util::geometry::Frame;
use crate::util::random::Seed;
use crate::world::Mesh;

pub(crate) use points::PointSet;

/// The polygons that the island is drawn on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct MeshSettings {
    /// About how many polygons cover the map.
    #[schemars(range(min = 16, max = 4_000_000))]
    pub cells: u32,
    /// How the polygons' centres are laid out.
    pub points: PointSet,
    /// Rounds of Lloyd relaxation, which even out `random` points.
    #[schemars(range(min = 0, max = 20))]
    pub relaxation: u32,
}

impl Default for MeshSettings {
    fn default() -> Self {
        Self { cells: 12_000, points: PointSet::Random, relaxation: 2 }
    }
}

pub(crate) fn generate(settings: &MeshSettings, frame: Frame, seed: Seed) -> Mesh {
    voronoi::clipped(points::scatter(settings, frame, seed), frame)
}
