//! How steep the ground is in true metres: broadly, as surveys of real land see it, and close up.

use super::statistics::{median, quantile, ratio, share};
use super::{cells_of, inland, scaled, summits, with_a_level_sea};
use crate::util::grid::Grid;

const SURVEY_CELL_M: f64 = 92.0; // three seconds of arc, as in SRTM's tiles of real land
/// Cells in this range are near enough to the survey's to be taken as they are.
const LIKE_THE_SURVEY_M: (f64, f64) = (0.88 * SURVEY_CELL_M, 130.0);
const LEAST_SURVEY_SIDE: usize = 200; // in cells: a smaller map holds too few peaks to count
const SURVEY_MARGIN: usize = 2; // cells by the coast, whose slopes take in the sea
const TOP_SHARE: f64 = 0.995; // the range of heights ends here, so that one spike does not set it
const LEAST_PROMINENCE_M: f32 = 30.0; // a usual bar for a summit, and above a survey's noise
const COUNTED_AREA_M2: f64 = 1e8; // 100 km²
const CLIFF: f32 = 1.0; // 45°: soil and scree cannot rest on it
const GENTLE: f32 = 0.140_541; // 8°: fields and towns fit on it

const COARSEST_CLOSE_CELL_M: f64 = 45.0; // coarser cells smooth crags away
const SMOOTHING: f32 = 3.0; // in cells: the deviation of the blur that gives a hillside's gradient
const CLOSE_MARGIN: usize = 8; // cells by the coast, where that blur takes in the sea
const SLOPING: f32 = 0.1; // plains are smooth everywhere, and would hide the hillsides
const LEAST_SLOPING_SHARE: f64 = 0.02; // of the map, for a median that speaks for it

/// The land at about the cell size of the survey.
pub(super) struct Broad {
    heights: Grid,
    slopes: Grid,
    land: Grid<bool>,
    high_ground: Grid<bool>,
    cell_m: f64,
}

impl Broad {
    pub fn of(heights: &Grid, cell_m: f64) -> Option<Self> {
        let broad_m = if cell_m > LIKE_THE_SURVEY_M.0 { cell_m } else { SURVEY_CELL_M };
        let size = scaled(heights.size(), (cell_m / broad_m, cell_m / broad_m));
        if broad_m >= LIKE_THE_SURVEY_M.1 || size.0.min(size.1) < LEAST_SURVEY_SIDE {
            return None;
        }
        let heights = with_a_level_sea(heights.resized(size));
        let land = inland(heights.map(|height| height > 0.0), SURVEY_MARGIN);
        let height_at = |share| quantile(cells_of(&land).map(|cell| heights[cell]), share);
        let middle = (height_at(0.0)? + height_at(TOP_SHARE)?) / 2.0;
        let high_ground =
            Grid::from_index(size, |cell| land[cell] && f64::from(heights[cell]) > middle);
        let slopes = heights.slopes(broad_m as f32);
        Some(Self { heights, slopes, land, high_ground, cell_m: broad_m })
    }

    pub fn high_slope(&self) -> Option<f64> {
        median(self.slopes_of(&self.high_ground)).map(|slope| libm::atan(slope).to_degrees())
    }

    pub fn cliffs(&self) -> Option<f64> {
        share(self.slopes_of(&self.high_ground).map(|slope| slope > CLIFF))
    }

    pub fn summits(&self) -> Option<f64> {
        let peaks = summits::prominent(&self.heights, LEAST_PROMINENCE_M);
        let count = peaks.into_iter().filter(|&peak| self.high_ground[peak]).count();
        let area_m2 = cells_of(&self.high_ground).count() as f64 * self.cell_m * self.cell_m;
        ratio(count as f64, area_m2 / COUNTED_AREA_M2)
    }

    pub fn gentle(&self) -> Option<f64> {
        share(self.slopes_of(&self.land).map(|slope| slope < GENTLE))
    }

    fn slopes_of(&self, ground: &Grid<bool>) -> impl Iterator<Item = f32> {
        cells_of(ground).map(|cell| self.slopes[cell])
    }
}

/// The figures of the land at the raster's own cells.
#[derive(Default)]
pub(super) struct Close {
    pub steep: Option<f64>,
    pub roughness: Option<f64>,
}

impl Close {
    pub fn of(heights: &Grid, cell_m: f64) -> Option<Self> {
        if !(cell_m > 0.0 && cell_m < COARSEST_CLOSE_CELL_M) {
            return None;
        }
        let land = inland(heights.map(|height| height > 0.0), CLOSE_MARGIN);
        let smooth = heights.blurred(SMOOTHING);
        let gradient = |heights: &Grid, cell: usize| {
            let (x, y) = heights.place(cell);
            heights.gradient(x, y)
        };
        let slope = |(east, south): (f32, f32)| libm::hypotf(east, south) / cell_m as f32;
        let steep = share(cells_of(&land).map(|cell| slope(gradient(heights, cell)) > CLIFF));
        let stray = |cell: usize| {
            let (own, broad) = (gradient(heights, cell), gradient(&smooth, cell));
            (slope(broad) > SLOPING).then(|| slope((own.0 - broad.0, own.1 - broad.1)))
        };
        let strays: Vec<f32> = cells_of(&land).filter_map(stray).collect();
        let are_enough = strays.len() as f64 > LEAST_SLOPING_SHARE * land.len() as f64;
        Some(Self { steep, roughness: median(strays.into_iter()).filter(|_| are_enough) })
    }
}
