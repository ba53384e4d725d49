//! Planes the floors of gentle valleys into flood plains.

use super::Streams;
use crate::util::grid::Grid;
use crate::util::math::{Transition, lerp, power, smoothstep};
use crate::world::LOWEST_LAND;

/// A river needs to drain this fraction of the map to have a flood plain.
pub(super) const LEAST_BASIN: f32 = 7e-4;
/// A blur of this size gives the height of a valley's sides.
const SIDES_BLUR_PERMILLE: f32 = 6.0;
/// A river's slope is measured over this length downstream.
const SLOPE_RUN_PERMILLE: f32 = 8.0;
/// A plain sets in as its river's slope falls through these values, the first of which is about 3°.
const GENTLE_SLOPES: Transition = Transition { from: 0.05, to: 0.012 };
/// A plain's size grows as this power of its river's basin.
const BASIN_EXPONENT: f32 = 0.4;
/// No river planes more than this many times as deep as the least one.
const MOST_SIZE: f32 = 4.5;
/// The least river planes ground within about this fraction of its valley's depth.
const DEPTH_FRACTION: f32 = 0.42;
/// A valley counts as at least this many cells deep, so that flat land gets plains too.
const LEAST_DEPTH_PX: f32 = 0.03;
/// A blur of this size carries a plain out from its river.
const WIDTH_PERMILLE: f32 = 5.5;
/// The river's blurred weight, times the blur's width in cells, at a plain's edge and well inside
/// it.
const NEARNESS: Transition = Transition { from: 0.02, to: 0.3 };
/// Ground that is this many planing depths off the river's level is left alone.
const UNPLANED_DEPTHS: f32 = 2.4;
/// Ground within this many planing depths of the river's level is fully planed.
const PLANED_DEPTHS: f32 = 0.8;
/// Planing removes this fraction of the relief. The rest lets the plain drain.
const FLATTENING: f32 = 0.88;

/// Planes the flood plains. Returns how fully each cell has become plain, from 0 to 1.
pub(super) fn flatten(height: &mut Grid, streams: &Streams, strength: f32) -> Grid {
    let permille_px = streams.permille_px;
    let around = height.map(|height| height.max(0.0)).blurred(SIDES_BLUR_PERMILLE * permille_px);
    // Blurring weighted sums carries each river's level and the depth of its plain out to both sides.
    let [mut weights, mut levels, mut depths] = [(); 3].map(|()| Grid::filled(height.size(), 0.0));
    for (cell, _) in streams.larger_than(LEAST_BASIN).filter(|&(cell, _)| height[cell] > 0.0) {
        let reach = SLOPE_RUN_PERMILLE * permille_px;
        let below = streams.flow.downstream(cell).take(reach as usize + 2).last().unwrap_or(cell);
        let slope = (height[cell] - height[below].max(0.0)) / (reach * streams.run);
        let size = power(streams.basin[cell] / LEAST_BASIN, BASIN_EXPONENT);
        let gentle = GENTLE_SLOPES.at(slope);
        weights[cell] = size * gentle;
        levels[cell] = weights[cell] * height[cell];
        let valley = (around[cell] - height[cell]).max(LEAST_DEPTH_PX * streams.run);
        depths[cell] =
            weights[cell] * gentle * strength * DEPTH_FRACTION * size.min(MOST_SIZE) * valley;
    }
    let sigma = WIDTH_PERMILLE * permille_px;
    let [weights, levels, depths] = [weights, levels, depths].map(|sums| sums.blurred(sigma));
    let plain = Grid::from_index(height.size(), |cell| {
        let nearness = NEARNESS.at(weights[cell] * sigma);
        if height[cell] <= 0.0 || nearness == 0.0 {
            return 0.0;
        }
        let (level, depth) =
            (levels[cell] / weights[cell], (depths[cell] / weights[cell]).max(1e-6));
        let off_level = (height[cell] - level).abs();
        nearness * smoothstep(UNPLANED_DEPTHS * depth, PLANED_DEPTHS * depth, off_level)
    });
    height.update(|cell, height| match plain[cell] {
        0.0 => height,
        plain => lerp(height, levels[cell] / weights[cell], FLATTENING * plain).max(LOWEST_LAND),
    });
    plain
}
