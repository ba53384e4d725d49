//! The ground round a settlement, and what can be built where on it.

use kurbo::Affine;

use crate::util::geometry::{Point, Vec2};
use crate::util::grid::Grid;
use crate::world::Biome;

// Each finer level still moves a shore or a stream a little, so houses keep this far from them.
const SHORE_M: f32 = 8.0;
const BANK_M: f32 = 6.5;
const STEEPEST: (f32, f32) = (0.36, 0.5); // 20° where there is gentler ground, and 27° where there is none

pub(crate) struct SiteRoad {
    pub line: Vec<Point>,
    pub is_minor: bool,
    /// Whether it is the dry part of a ferry, which leads down to a landing.
    pub is_a_ferry: bool,
    /// The settlement beyond its first point, and that beyond its last.
    pub leads_to: [Option<String>; 2],
}

/// All its grids have the same cells.
pub(crate) struct TownSite {
    /// From metres to them.
    pub to_cells: Affine,
    pub cell_m: f32,
    pub height: Grid,
    pub slope: Grid,
    /// From the sea and from lakes, and below 0 in them.
    pub inland_m: Grid,
    /// From the edge of the nearest stream.
    pub bank_m: Grid,
    /// Whether no neighbour has a better claim to it.
    pub is_own: Grid<bool>,
    pub roads: Vec<SiteRoad>,
    pub biome: Biome,
    /// The steepest ground that is built on. [`Self::surveyed`] sets this and the next.
    pub steepest: f32,
    /// To the nearest ground that no house can stand on, and below 0 there.
    pub room_m: Grid,
}

impl TownSite {
    /// Finds where houses can stand. `core_m` is the radius round `at` that must have room for some.
    pub fn surveyed(mut self, at: Point, core_m: f64) -> Self {
        let core = self.slope.disc(self.to_cells * at, core_m / f64::from(self.cell_m));
        let dry = core.filter(|&(cell, _)| self.inland_m[cell] > SHORE_M);
        let mut slopes: Vec<f32> = dry.map(|(cell, _)| self.slope[cell]).collect();
        slopes.sort_by(f32::total_cmp);
        let usual = slopes.get(2 * slopes.len() / 3).copied().unwrap_or_default();
        self.steepest = usual.clamp(STEEPEST.0, STEEPEST.1);
        let is_firm = Grid::from_index(self.slope.size(), |cell| {
            self.is_own[cell] && self.slope[cell] < self.steepest
        });
        self.room_m = is_firm.signed_distances();
        self.room_m.update(|cell, cells| {
            let water_m = (self.inland_m[cell] - SHORE_M).min(self.bank_m[cell] - BANK_M);
            (cells * self.cell_m).min(water_m)
        });
        self
    }

    pub(super) fn cell(&self, at: Point) -> usize {
        self.height.index_at(self.to_cells * at)
    }

    pub(super) fn centre(&self, cell: usize) -> Point {
        self.to_cells.inverse() * self.height.centre(cell)
    }

    pub(super) fn at(&self, field: &Grid, at: Point) -> f64 {
        field.sample_at(self.to_cells * at).into()
    }

    /// For each metre, as measured `reach_m` to each side.
    pub(super) fn rise(&self, field: &Grid, at: Point, reach_m: f64) -> Vec2 {
        let along = |step: Vec2| self.at(field, at + step) - self.at(field, at - step);
        Vec2::new(along((reach_m, 0.0).into()), along((0.0, reach_m).into())) / (2.0 * reach_m)
    }

    pub(super) fn room(&self, at: Point) -> f64 {
        self.at(&self.room_m, at)
    }

    /// Whether there is room at every point of a convex shape.
    pub(super) fn bears(&self, corners: &[Point]) -> bool {
        let middle = crate::util::geometry::mean(corners);
        let reach = corners.iter().map(|at| at.distance(middle)).fold(0.0, f64::max);
        let sides = crate::util::convex::sides(corners);
        let mut rim = sides.flat_map(|side| crate::util::geometry::evenly_spaced(&side, 3.0));
        self.room(middle) > reach + 1.0
            || self.room(middle) > 0.0 && rim.all(|at| self.room(at) > 0.0)
    }

    pub(super) fn is_dry_country(&self) -> bool {
        matches!(self.biome, Biome::SubtropicalDesert | Biome::TemperateDesert | Biome::Scorched)
    }
}
