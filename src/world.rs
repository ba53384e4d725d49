//! The finished data, and nothing else.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::features::{Extent, Features, Rasters, Underlay, Water};
use crate::grid::{Grid, Size};
use crate::island::{Biome, Island};
use crate::places::Places;
use crate::terrain::Datum;
use crate::warnings::Warnings;

/// A generated island: its graph, its rasters and its traced features.
pub struct World {
    pub(crate) seed: String,
    /// The recipe that makes this world, with every setting written out.
    pub(crate) recipe: String,
    /// The files that it was made from, which must never be overwritten.
    pub(crate) sources: Sources,
    /// The files that the recipe names, by their paths in the world folder.
    pub(crate) inputs: BTreeMap<String, Arc<Vec<u8>>>,
    pub(crate) extent: Extent,
    pub(crate) size: Size,
    pub(crate) island: Island,
    /// `None` if only the graph was asked for.
    pub(crate) chart: Option<Chart>,
    pub(crate) underlay: Option<Underlay>,
    pub(crate) rasters: Option<Rasters>,
    /// Those of the rasters, where they differ from the model's.
    pub(crate) true_heights: Option<Grid>,
    pub(crate) warnings: Warnings,
}

/// The paths of the files that a run reads.
#[derive(Clone, Default)]
pub(crate) struct Sources {
    pub recipe: Option<PathBuf>,
    pub name_list: Option<PathBuf>,
    pub others: Vec<PathBuf>,
}

impl Sources {
    pub fn all(&self) -> impl Iterator<Item = &PathBuf> {
        self.recipe.iter().chain(&self.name_list).chain(&self.others)
    }
}

/// All that a map is drawn from. Its rasters are at the working level.
#[derive(Clone)]
pub(crate) struct Chart {
    pub extent: Extent,
    pub features: Features,
    pub places: Places,
    pub height: Grid,
    pub water: Grid<Water>,
    pub biomes: Grid<Biome>,
    pub datum: Datum,
}

impl Chart {
    pub fn has_sea(&self) -> bool {
        self.water.values.contains(&Water::Ocean)
    }

    /// The features and the places, with true heights in place of the model's.
    pub fn in_true_heights(&self) -> (Features, Places) {
        let (mut features, mut places) = (self.features.clone(), self.places.clone());
        if !self.datum.is_zero() {
            convert_heights(&mut features, &mut places, |height_m, at| {
                let true_m = self.datum.true_m(height_m, self.extent.in_map_units(at));
                (true_m * 100.0).round() / 100.0
            });
        }
        (features, places)
    }
}

/// Puts each height in `features` and `places` through `convert`, which is also given its position.
pub(crate) fn convert_heights(
    features: &mut Features,
    places: &mut Places,
    convert: impl Fn(f32, [f64; 2]) -> f32,
) {
    for river in &mut features.rivers {
        river
            .level_m
            .iter_mut()
            .zip(&river.points)
            .for_each(|(level, &at)| *level = convert(*level, at));
    }
    for lake in &mut features.lakes {
        lake.level_m = convert(lake.level_m, lake.outline[0]);
    }
    for landmark in &mut places.landmarks {
        landmark.height_m = convert(landmark.height_m, [landmark.x, landmark.y]);
    }
}

impl World {
    /// The seed: the recipe's, or the one that was chosen for it.
    pub fn seed(&self) -> &str {
        &self.seed
    }

    /// The columns and rows of the heightmap.
    pub fn size(&self) -> (usize, usize) {
        self.size
    }

    /// The side of one pixel of the heightmap, in metres.
    pub fn cell_m(&self) -> f64 {
        self.extent.longer_m / self.size.0.max(self.size.1) as f64
    }

    /// Heights in metres, row by row from the north-west corner. The ocean lies at or below 0.
    pub fn heights(&self) -> &[f32] {
        self.height_grid().map_or(&[], |heights| &heights.values)
    }

    pub(crate) fn height_grid(&self) -> Option<&Grid> {
        self.true_heights.as_ref().or(self.rasters.as_ref().map(|rasters| &rasters.height))
    }

    /// What was guessed, or was given and had no effect, as this world was made and saved.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.texts()
    }

    /// The course of each river, source first, in metres east and south of the north-west corner.
    pub fn rivers(&self) -> impl Iterator<Item = &[[f64; 2]]> {
        self.chart
            .iter()
            .flat_map(|chart| &chart.features.rivers)
            .map(|river| river.points.as_slice())
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("World")
            .field("seed", &self.seed)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
