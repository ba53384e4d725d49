//! Takes back what erosion has done to an imported map's coast, heights and lakes, and leaves its valleys.

use crate::generate::drainage::{Flow, keep_only_open_sea};
use crate::util::grid::{Grid, Touch};
use crate::util::math::lerp;
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

/// Sinks the deltas and spits, which would leave the map's ports inland. `given` are the heights before erosion.
pub(super) fn restore_the_sea(height: &mut Grid, given: &Grid) {
    height.update(|cell, height| if given[cell] <= 0.0 { height.min(given[cell]) } else { height });
    keep_only_open_sea(height);
}

/// Gives the land as much ground at each height as `wanted` has. The order of its heights stays,
/// and so does the way of its water.
pub(super) fn match_heights(height: &mut Grid, wanted: &Grid) {
    /// The two are compared at this many heights, and the curve between those is straight.
    const STEPS: usize = 24;
    /// This much of the old height stays, so that the curve is nowhere level.
    const OLD_WEIGHT: f32 = 0.1;
    let steps = |grid: &Grid| {
        let mut land = Vec::from_iter(grid.values.iter().copied().filter(|&it| it > 0.0));
        land.push(0.0);
        land.sort_unstable_by(f32::total_cmp);
        Vec::from_iter((0..=STEPS).map(|step| land[(land.len() - 1) * step / STEPS]))
    };
    let (from, to) = (steps(height), steps(wanted));
    height.update(|_, height| {
        if height <= 0.0 {
            return height;
        }
        let above = from.partition_point(|&it| it < height).clamp(1, STEPS);
        let fraction = (height - from[above - 1]) / (from[above] - from[above - 1]);
        lerp(lerp(to[above - 1], to[above], fraction), height, OLD_WEIGHT).max(LOWEST_LAND)
    });
}

/// Silts up the valleys that a lake would flood beyond its given shore.
pub(super) fn confine_lakes(height: &mut Grid, is_lake: &Grid<bool>, seed: Seed) {
    /// The silt lies this far above the water at the shore, and rises by as much again with each pixel from it.
    const RISE_M: f32 = 0.05;
    if !is_lake.values.contains(&true) {
        return;
    }
    let level = Flow::route(height, seed.key("drainage")).filled(height);
    let flooded = Grid::from_index(height.size(), |cell| level[cell] > height[cell]);
    let depressions = flooded.regions(Touch::SidesAndCorners);
    let holds_a_lake = depressions.holding((0..is_lake.len()).filter(|&cell| is_lake[cell]));
    let from_a_lake = is_lake.distances();
    height.update(|cell, height| match holds_a_lake[depressions.labels[cell] as usize] {
        true if !is_lake[cell] => level[cell] + RISE_M * from_a_lake[cell],
        _ => height,
    });
}
