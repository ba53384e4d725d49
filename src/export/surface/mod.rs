//! What covers the land, and the rasters that engines derive from its shape.

mod growth;
mod plants;
mod shape;
#[cfg(test)]
mod tests;
mod trees;
mod weights;

use std::sync::Arc;

use crate::render::{self, GroundColors, Paint, Ramp, VegetationMethod, VegetationSettings};
use crate::util::grid::{Grid, Size};
use crate::util::progress::Progress;
use crate::world::{Rasters, Water, World};
pub(crate) use shape::{encoded, normal_at, normal_map, occlusion};
pub(crate) use trees::Tree;
pub(crate) use weights::{SEA_BED_ONLY, SURFACES, Weights};

/// A world with what decides its plants. A sized world of any size is made from it.
pub(crate) struct VegetatedWorld<'a> {
    pub world: &'a World,
    /// Above 0.5 in the forests that the map draws.
    pub woods: Grid,
    pub vegetation: VegetationSettings,
    pub ramp: Option<Ramp>,
}

/// The world at one size.
pub(crate) struct SizedWorld<'a> {
    pub landscape: &'a VegetatedWorld<'a>,
    pub rasters: Arc<Rasters>,
    /// The run of one pixel by which slopes are judged.
    pub run: f32,
}

/// The density of trees and of grass, out of 255.
pub(crate) type Plants = Grid<[u8; 2]>;

impl<'a> SizedWorld<'a> {
    pub fn of(landscape: &'a VegetatedWorld, size: Size, progress: Progress) -> Self {
        let (rasters, extent) =
            (landscape.world.rasters_at(size, progress), landscape.world.extent);
        Self { landscape, run: extent.apparent_run(&rasters.height), rasters }
    }

    pub fn size(&self) -> Size {
        self.rasters.height.size()
    }

    pub fn cell_m(&self) -> f64 {
        self.landscape.world.extent.longer_m / self.rasters.height.longer_side() as f64
    }

    pub fn has_sea(&self) -> bool {
        self.rasters.water.values.contains(&Water::Ocean)
    }

    /// The true height for one of the model's, at a position in pixels.
    pub fn true_m(&self, model_m: f32, at: crate::util::geometry::Point) -> f32 {
        self.rasters.datum.true_m(model_m, self.rasters.height.in_map_units(at))
    }

    /// A position in metres, in pixels.
    pub fn in_pixels(&self, at: [f64; 2]) -> crate::util::geometry::Point {
        self.landscape.world.extent.in_pixels(&self.rasters.height, &vec![at])[0]
    }

    /// The height of the sea and of each lake where they lie, and elsewhere that of the ground.
    pub fn water_surface(&self) -> Grid {
        let Rasters { height, water, .. } = &*self.rasters;
        let mut level = self.landscape.world.ground.lake_level_at(self.size());
        level.update(|cell, level| {
            if water[cell] == Water::Lake { level.max(height[cell]) } else { height[cell].max(0.0) }
        });
        level
    }

    pub fn painted(&self, plants: Option<&Plants>, is_unlit: bool) -> Grid<[u8; 3]> {
        let VegetatedWorld { world, ramp, .. } = self.landscape;
        let paint = Paint { ramp: ramp.as_ref(), plants, is_unlit };
        render::relief(world, &self.rasters, paint)
    }

    fn ground(&self) -> GroundColors<'_> {
        GroundColors::of(&self.rasters, self.landscape.world.seed)
    }

    /// From −1 in a hollow to 1 on a ridge.
    fn prominence(&self) -> Grid {
        let land = self.rasters.height.map(|height| height.max(0.0));
        let reach = (0.003 * land.longer_side() as f32).max(1.0);
        let mut around = land.blurred(reach);
        around.update(|cell, around| {
            let rise = (land[cell] - around) / (reach * self.run);
            rise / (rise.abs() + 0.15)
        });
        around
    }

    /// The slope of the land, to which the sea is level.
    fn slopes(&self) -> Grid {
        self.rasters.height.map(|height| height.max(0.0)).slopes(self.run)
    }
}
