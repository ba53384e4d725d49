//! What covers the land, and the rasters that engines derive from its shape.

mod growth;
mod plants;
mod shape;
#[cfg(test)]
mod tests;
mod trees;
mod weights;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::features::{Rasters, Survey, Water};
use crate::grid::{Grid, Size};
use crate::map::{self, Ground, Paint, Ramp};
use crate::places::Places;
use crate::progress::Progress;
pub(crate) use shape::{encoded, normal_at, normal_map, occlusion};
pub(crate) use trees::Tree;
pub(crate) use weights::{SEA_BED_ONLY, SURFACES, Weights};

/// Where plants grow in an export, and how the ground is coloured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct VegetationSettings {
    /// By height alone, by rules of climate and slope, or by spreading from the water.
    pub method: Method,
    /// Colours by height, for the relief too: natural, atlas, arid, polar, a gradient picture with
    /// the shore in its middle, or a colour file of GDAL or QGIS.
    #[schemars(length(max = 4000))]
    pub ramp: String,
    /// The least distance between two trees. Left out, it suits the map's extent.
    #[schemars(range(min = 1, max = 100_000))]
    pub tree_spacing_m: Option<f32>,
    /// The share of the land under trees at which growth stops.
    #[schemars(range(min = 0, max = 1))]
    pub cover: f32,
    /// The most steps of growth.
    #[schemars(range(min = 0, max = 2000))]
    pub iterations: u32,
}

impl Default for VegetationSettings {
    fn default() -> Self {
        Self {
            method: Method::Rules,
            ramp: String::new(),
            tree_spacing_m: None,
            cover: 0.35,
            iterations: 200,
        }
    }
}

/// Archer's three levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    Ramp,
    Rules,
    Growth,
}

/// A finished world, from which a site of any size is made.
pub(crate) struct Estate {
    pub survey: Survey,
    pub places: Places,
    /// Above 0.5 in the forests that the map draws.
    pub woods: Grid,
    pub vegetation: VegetationSettings,
    pub ramp: Option<Ramp>,
}

/// The world at one size.
pub(crate) struct Site<'a> {
    pub estate: &'a Estate,
    pub rasters: Rasters,
    /// The run of one pixel by which slopes are judged.
    pub run: f32,
}

/// The density of trees and of grass, out of 255.
pub(crate) type Plants = Grid<[u8; 2]>;

impl<'a> Site<'a> {
    pub fn of(estate: &'a Estate, size: Size, progress: Progress) -> Self {
        let (rasters, extent) = (estate.survey.rasters(size, progress), estate.survey.extent);
        Self { estate, run: extent.apparent_run(&rasters.height), rasters }
    }

    pub fn size(&self) -> Size {
        self.rasters.height.size()
    }

    pub fn cell_m(&self) -> f64 {
        self.estate.survey.extent.longer_m / self.rasters.height.longer_side() as f64
    }

    pub fn has_sea(&self) -> bool {
        self.rasters.water.values.contains(&Water::Ocean)
    }

    /// The true height for one of the model's, at a position in pixels.
    pub fn true_m(&self, model_m: f32, at: crate::geometry::Point) -> f32 {
        self.rasters.datum.true_m(model_m, self.rasters.height.in_map_units(at))
    }

    /// A position in metres, in pixels.
    pub fn in_pixels(&self, at: [f64; 2]) -> crate::geometry::Point {
        self.estate.survey.extent.in_pixels(&self.rasters.height, &vec![at])[0]
    }

    /// The height of the sea and of each lake where they lie, and elsewhere that of the ground.
    pub fn water_surface(&self) -> Grid {
        let Rasters { height, water, .. } = &self.rasters;
        let mut level = self.estate.survey.lake_level_at(self.size());
        level.update(|cell, level| {
            if water[cell] == Water::Lake { level.max(height[cell]) } else { height[cell].max(0.0) }
        });
        level
    }

    pub fn painted(&self, plants: Option<&Plants>, is_unlit: bool) -> Grid<[u8; 3]> {
        let Estate { survey, ramp, .. } = self.estate;
        let paint = Paint { ramp: ramp.as_ref(), plants, is_unlit };
        map::relief(&self.rasters, &survey.features.rivers, survey.extent, survey.seed, paint)
    }

    fn ground(&self) -> Ground<'_> {
        Ground::of(&self.rasters, self.estate.survey.seed)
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
