//! The terrain on a coarse grid, from which site scores and travel costs are worked out.
//!
//! Constants that end in `_PCT` are lengths in percent of the map's longer side.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::PlaceSettings;
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::world::{
    Biome, COARSE_GRID_SIDE, Extent, Geography, Ground, Landmark, LandmarkKind, Line, Places, Water,
};

/// A dry cell has less than this fraction of water, which allows for the error of resampling.
const MOST_WET_FRACTION: f32 = 0.02;
/// How far a settlement may be moved to find dry ground, in percent of the map.
pub(super) const SNAP_PCT: f32 = 2.5;
/// A cell nearer the sea than this many cells is coast. That reaches the first dry cell behind a
/// shore that is partly wet.
const COAST_CELLS: f32 = 2.5;

/// The terrain fields that decide where settlements, roads and borders go, on a grid coarse enough
/// to search. All its grids have one size.
#[derive(Clone)]
pub(super) struct CostSurface {
    pub extent: Extent,
    /// The height of each cell in metres, and 0 under the sea.
    pub height: Grid,
    /// The run of one cell by which slopes are judged, in metres.
    pub run: f32,
    /// The rise over run of each cell.
    pub slope: Grid,
    /// Whether a cell holds next to no sea or lake.
    pub is_dry: Grid<bool>,
    /// Whether most of a cell is sea.
    pub is_sea: Grid<bool>,
    /// The distance to the nearest sea cell, in cells.
    pub from_sea: Grid,
    /// The flow of the largest river in each cell.
    pub river: Grid,
    /// The flow that enters another river, a lake or the sea in each cell.
    pub mouths: Grid,
    pub biomes: Grid<Biome>,
    /// The cells in one percent of the map's longer side. It turns a `_PCT` constant into cells.
    pub cells_per_pct: f32,
    /// The ground at the working level, which has several pixels to a cell.
    pub ground: Arc<Ground>,
    /// The cells that are partly wet, but have a place on their dry part.
    built_on: BTreeSet<usize>,
    /// Whether a settlement by the water stands right at its edge, and not in the middle of a dry cell.
    pub has_watersides: bool,
    /// Whether the number, the size and the realms of the settlements follow what the land can feed.
    pub follows_land: bool,
    /// Whether the base list holds its roads, borders and provinces.
    pub has_local_changes: bool,
}

impl CostSurface {
    /// Resamples a world's ground and rivers to the coarse grid.
    pub fn of(Geography { extent, ground, waters, .. }: &Geography) -> Self {
        let size = extent.frame.raster_size(COARSE_GRID_SIDE.min(ground.height.longer_side()));
        let fraction_where = |holds: fn(Water) -> bool| {
            ground.water.map(|water| f32::from(holds(water))).resized(size)
        };
        let is_sea = fraction_where(|water| water == Water::Ocean).map(|sea| sea > 0.5);
        let height = ground.height.map(|height| height.max(0.0)).resized(size);
        let (mut river, mut mouths) = (Grid::filled(size, 0.0f32), Grid::filled(size, 0.0f32));
        for course in &waters.rivers {
            let cells: Vec<usize> = extent
                .in_pixels(&height, &course.points)
                .iter()
                .map(|&at| height.index_at(at))
                .collect();
            for (&cell, &flow) in cells.iter().zip(&course.flow) {
                river[cell] = river[cell].max(flow);
            }
            mouths[cells[cells.len() - 1]] += course.flow[cells.len() - 1];
        }
        let run = extent.exaggerated_run(&height);
        Self {
            extent: *extent,
            slope: height.slopes(run),
            run,
            is_dry: fraction_where(|water| matches!(water, Water::Ocean | Water::Lake))
                .map(|wet| wet < MOST_WET_FRACTION),
            from_sea: is_sea.distances(),
            is_sea,
            river,
            mouths,
            biomes: ground.biomes.resized_nearest(size),
            cells_per_pct: height.longer_side() as f32 / 100.0,
            height,
            ground: ground.clone(),
            built_on: BTreeSet::new(),
            has_watersides: false,
            follows_land: false,
            has_local_changes: false,
        }
    }

    /// The same surface, with those rules for wide maps that the settings ask for.
    pub fn settled_by(mut self, settings: &PlaceSettings) -> Self {
        /// On a narrower map than this many metres, a cell is small enough for a settlement in it to
        /// reach the water, and the land feeds no more than the usual towns.
        const LEAST_EXTENT_M: f64 = 60_000.0;
        let is_wide = self.extent.longer_m > LEAST_EXTENT_M;
        self.has_watersides = is_wide && settings.waterside;
        self.follows_land = is_wide && settings.follow_land;
        self.has_local_changes = settings.local_changes;
        self
    }

    /// The same surface, with land under each of these settlements that stands on dry ground.
    pub fn bearing(mut self, places: &Places) -> Self {
        places.settlements.iter().for_each(|home| self.build_on([home.x, home.y]));
        self
    }

    /// Counts a cell as land if a place stands on a dry part of it, so that roads and realms reach the place.
    pub fn build_on(&mut self, at: [f64; 2]) {
        let cell = self.cell_at(at);
        if !self.is_buildable(cell) && self.water_at(at) == Water::Land {
            (self.is_dry[cell], self.is_sea[cell]) = (true, false);
            self.built_on.insert(cell);
        }
    }

    /// What covers the ground at a position in metres, at the working level.
    pub fn water_at(&self, at: [f64; 2]) -> Water {
        let water = &self.ground.water;
        water[water.index_in_map(self.extent.in_map_units(at))]
    }

    pub fn is_coast(&self, cell: usize) -> bool {
        self.from_sea[cell] < COAST_CELLS
    }

    /// Whether a house could stand in the middle of a cell. Unless a place stands there already, all
    /// of the cell must be dry, and have no river.
    pub fn is_buildable(&self, cell: usize) -> bool {
        match self.built_on.contains(&cell) {
            true => self.water_at(self.position(cell)) == Water::Land,
            false => self.is_dry[cell] && self.river[cell] == 0.0,
        }
    }

    /// The nearest free and buildable cell within [`SNAP_PCT`] of `at`, which is in cells.
    pub fn dry_cell_near(&self, at: Point, is_free: impl Fn(usize) -> bool) -> Option<usize> {
        let near = self.height.disc(at, f64::from(SNAP_PCT * self.cells_per_pct + 1.0));
        let fit = near.filter(|&(cell, _)| self.is_buildable(cell) && is_free(cell));
        fit.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(cell, _)| cell)
    }

    /// As [`Self::dry_cell_near`], in metres. A position that can be built on stays exactly as it
    /// is.
    pub fn dry_site_near(&self, at: [f64; 2], is_free: impl Fn(usize) -> bool) -> Option<[f64; 2]> {
        let cell =
            self.dry_cell_near(self.extent.in_pixels(&self.height, &vec![at])[0], is_free)?;
        Some(if cell == self.cell_at(at) { at } else { self.position(cell) })
    }

    /// The side of a cell, in metres.
    pub fn cell_m(&self) -> f64 {
        self.extent.longer_m / self.height.longer_side() as f64
    }

    /// Converts points from cells to metres.
    pub fn line_in_metres(&self, points: &[Point]) -> Line {
        self.extent.in_metres(&self.height, points)
    }

    /// The centre of a cell, in metres.
    pub fn position(&self, cell: usize) -> [f64; 2] {
        self.line_in_metres(&[self.height.centre(cell)])[0]
    }

    /// The cell that holds a position in metres.
    pub fn cell_at(&self, position: [f64; 2]) -> usize {
        self.height.index_at(self.extent.in_pixels(&self.height, &vec![position])[0])
    }

    /// The distance between the centres of two cells, in cells.
    pub fn distance(&self, a: usize, b: usize) -> f32 {
        self.height.centre(a).distance(self.height.centre(b)) as f32
    }

    /// The distance from a cell's centre to the map's edge, in cells.
    pub fn distance_to_edge(&self, cell: usize) -> f32 {
        let at = self.height.centre(cell);
        at.x.min(at.y).min(self.height.columns as f64 - at.x).min(self.height.rows as f64 - at.y)
            as f32
    }

    /// A landmark at a cell, with no id or name yet. `radius` is in cells.
    pub fn landmark(&self, kind: LandmarkKind, cell: usize, radius: f32) -> Landmark {
        let [x, y] = self.position(cell);
        let radius_m =
            (f64::from(radius) * self.extent.longer_m / self.height.longer_side() as f64).round();
        let (id, name, height_m) = (String::new(), String::new(), self.height[cell].round());
        Landmark { id, name, kind, x, y, height_m, radius_m, annotation: Default::default() }
    }
}

/// The cell with the highest score, if that is above 0.
pub(super) fn best_cell(score: &Grid) -> Option<usize> {
    let top = score.max();
    score.values.iter().position(|&value| value == top).filter(|_| top > 0.0)
}
