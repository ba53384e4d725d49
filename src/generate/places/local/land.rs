//! Tells where a land differs from the one that a network was laid on.

use super::super::cost_surface::CostSurface;
use crate::util::grid::Grid;
use crate::world::{RoadKind, Survey, Water, Wetness};

/// The cells along the longer side of a survey's heights. They show a new range, and not a new gully.
const HEIGHTS_SIDE: usize = 96;
/// A shore that moves by no more cells than this has only been traced a little differently.
const SHORE_NOISE_CELLS: f32 = 1.5;
/// Ground has been reshaped if it rose or fell by this fraction of the summit's height.
const RESHAPED_FRACTION: f32 = 0.03;
/// A road is cut where the ground has tilted by this rise over run, and is now at least as steep.
const CUTTING_SLOPE: f32 = 0.16;
/// It is another land if this fraction of all that is or was land has changed between land and sea.
const OTHER_LAND_FRACTION: f64 = 0.3;

/// The record of a surface on which nothing is built yet.
pub(super) fn survey(surface: &CostSurface) -> Survey {
    let (cover, heights) = (wetness(surface), coarse_heights(surface));
    Survey {
        cover_size: cover.size(),
        cover: cover.values.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect(),
        heights_size: heights.size(),
        heights_m: heights.values.iter().map(|&it| it as i32).collect(),
    }
}

fn wetness(surface: &CostSurface) -> Grid<Wetness> {
    Grid::from_index(surface.is_dry.size(), |cell| match surface.is_dry[cell] {
        true => Wetness::Dry,
        false if surface.is_sea[cell] => Wetness::Sea,
        false => Wetness::Wet,
    })
}

/// In whole metres.
fn coarse_heights(CostSurface { extent, height, .. }: &CostSurface) -> Grid {
    height.resized(extent.frame.raster_size(HEIGHTS_SIDE.min(height.longer_side()))).map(f32::round)
}

/// What has happened to each cell of the cost surface. All its grids have that size.
pub(in super::super) struct LandChange {
    /// Whether there was a survey to compare with. If not, all grids say that nothing has changed.
    pub is_surveyed: bool,
    before: Grid<Wetness>,
    now: Grid<Wetness>,
    /// Whether the sea has come or gone, by more than a shore's noise.
    pub has_shore_moved: Grid<bool>,
    /// Whether the ground is much higher or lower, or water has come or gone.
    pub is_reshaped: Grid<bool>,
    /// Whether the ground has become too steep for what was built on it.
    pub is_too_steep: Grid<bool>,
}

impl LandChange {
    /// For a network that was laid on this very land.
    pub fn none(surface: &CostSurface) -> Self {
        Self { is_surveyed: true, ..Self::of(None, surface) }
    }

    /// Nothing may be built on the `surface` yet.
    pub fn of(survey: Option<&Survey>, surface: &CostSurface) -> Self {
        let (now, size) = (wetness(surface), surface.height.size());
        let Some(survey) = survey else {
            let nowhere = Grid::filled(size, false);
            return Self {
                is_surveyed: false,
                before: now.clone(),
                now,
                has_shore_moved: nowhere.clone(),
                is_reshaped: nowhere.clone(),
                is_too_steep: nowhere,
            };
        };
        let cells = survey.cover.iter().flat_map(|&(it, length)| std::iter::repeat_n(it, length));
        let before = Grid::new(survey.cover_size, cells.collect()).resized_nearest(size);
        let has_spread = |kind: Wetness| {
            let (was, is) = (before.map(|it| it == kind), now.map(|it| it == kind));
            let [from_inside, from_outside] = [was.clone(), was.map(|it| !it)]
                .map(|it| it.distances_up_to(2.0 * SHORE_NOISE_CELLS));
            let depth = |cell| if is[cell] { from_inside[cell] } else { from_outside[cell] };
            Grid::from_index(size, |cell| depth(cell) > SHORE_NOISE_CELLS)
        };
        let (has_shore_moved, has_water_moved) =
            (has_spread(Wetness::Sea), has_spread(Wetness::Dry));

        let heights = coarse_heights(surface);
        let old = Vec::from_iter(survey.heights_m.iter().map(|&it| it as f32));
        let old = Grid::new(survey.heights_size, old).resized(heights.size());
        let rise = Grid::from_index(old.size(), |cell| heights[cell] - old[cell]).resized(size);
        let (tilt, least_m) = (rise.slopes(surface.run), RESHAPED_FRACTION * old.max().max(1.0));
        let is_reshaped =
            Grid::from_index(size, |cell| has_water_moved[cell] || rise[cell].abs() > least_m);
        let is_too_steep = Grid::from_index(size, |cell| {
            tilt[cell].min(surface.slope[cell]) > CUTTING_SLOPE && rise[cell].abs() > least_m
        });
        Self { is_surveyed: true, before, now, has_shore_moved, is_reshaped, is_too_steep }
    }

    /// Whether so much differs that the old lines mean nothing here.
    pub fn is_another_land(&self) -> bool {
        let cells = self.before.values.iter().zip(&self.now.values);
        let seas = cells.map(|(&before, &now)| [before, now].map(|it| it == Wetness::Sea));
        let (either, changed) = seas.fold((0, 0), |(either, changed), [was, is]| {
            (either + u32::from(!was || !is), changed + u32::from(was != is))
        });
        f64::from(changed) > OTHER_LAND_FRACTION * f64::from(either)
    }

    /// Whether each cell was sea.
    pub fn was_sea(&self) -> Grid<bool> {
        self.before.map(|it| it == Wetness::Sea)
    }

    /// Whether a road or a ferry can no longer pass a position in metres.
    pub(super) fn cuts(&self, kind: RoadKind, at: [f64; 2], surface: &CostSurface) -> bool {
        let cell = surface.cell_at(at);
        let is_open_water = matches!(surface.water_at(at), Water::Ocean | Water::Lake);
        let (before, now) = (self.before[cell], self.now[cell]);
        let is_new = before != now || !self.is_surveyed;
        match kind {
            RoadKind::Road => is_open_water && is_new || self.is_too_steep[cell],
            RoadKind::Sea => !is_open_water && is_new && now == Wetness::Dry,
        }
    }
}
