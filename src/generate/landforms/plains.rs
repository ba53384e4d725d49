//! Planes the floors of gentle valleys into flood plains.

use super::Streams;
use crate::util::grid::Grid;
use crate::util::math::{lerp, power, smoothstep};
use crate::world::LOWEST_LAND;

pub(super) const LEAST_BASIN: f32 = 7e-4; // the share of the map that a plain's river drains
const AROUND_MIL: f32 = 6.0; // the blur that gives the height of a valley's sides
const SLOPE_RUN_MIL: f32 = 8.0; // how far downstream a river's slope is measured
const GENTLE_SLOPES: (f32, f32) = (0.05, 0.012); // from no plain, at about 3°, to a full one
const SIZE: (f32, f32) = (0.4, 4.5); // the power of the basin by which a plain grows, and the limit
const DEPTH_SHARE: f32 = 0.42; // of the valley's depth, which the least river planes
const LEAST_DEPTH_PX: f32 = 0.03; // a valley counts as this deep, so that flat land gets plains too
const WIDTH_MIL: f32 = 5.5; // the blur that carries a plain out from its river
const NEARNESS: (f32, f32) = (0.02, 0.3); // the blurred weight at a plain's edge, and inside it
const PLANED_DEPTHS: (f32, f32) = (2.4, 0.8); // off the river's level: from left alone to planed
const FLATNESS_SHARE: f32 = 0.88; // of the relief goes; the rest lets the plain drain

/// Returns how fully each cell has become plain, from 0 to 1.
pub(super) fn flatten(height: &mut Grid, streams: &Streams, strength: f32) -> Grid {
    let mil = streams.mil;
    let around = height.map(|height| height.max(0.0)).blurred(AROUND_MIL * mil);
    // Blurring weighted sums carries each river's level and the depth of its plain out to both sides.
    let [mut weights, mut levels, mut depths] = [(); 3].map(|()| Grid::filled(height.size(), 0.0));
    for (cell, _) in streams.larger_than(LEAST_BASIN).filter(|&(cell, _)| height[cell] > 0.0) {
        let reach = SLOPE_RUN_MIL * mil;
        let below = streams.downstream(cell).take(reach as usize + 2).last().unwrap_or(cell);
        let slope = (height[cell] - height[below].max(0.0)) / (reach * streams.run);
        let size = power(streams.basin[cell] / LEAST_BASIN, SIZE.0);
        let gentle = smoothstep(GENTLE_SLOPES.0, GENTLE_SLOPES.1, slope);
        weights[cell] = size * gentle;
        levels[cell] = weights[cell] * height[cell];
        let valley = (around[cell] - height[cell]).max(LEAST_DEPTH_PX * streams.run);
        depths[cell] = weights[cell] * gentle * strength * DEPTH_SHARE * size.min(SIZE.1) * valley;
    }
    let sigma = WIDTH_MIL * mil;
    let [weights, levels, depths] = [weights, levels, depths].map(|sums| sums.blurred(sigma));
    let plain = Grid::from_index(height.size(), |cell| {
        let nearness = smoothstep(NEARNESS.0, NEARNESS.1, weights[cell] * sigma);
        if height[cell] <= 0.0 || nearness == 0.0 {
            return 0.0;
        }
        let (level, depth) =
            (levels[cell] / weights[cell], (depths[cell] / weights[cell]).max(1e-6));
        let off_level = (height[cell] - level).abs();
        nearness * smoothstep(PLANED_DEPTHS.0 * depth, PLANED_DEPTHS.1 * depth, off_level)
    });
    height.update(|cell, height| match plain[cell] {
        0.0 => height,
        plain => {
            lerp(height, levels[cell] / weights[cell], FLATNESS_SHARE * plain).max(LOWEST_LAND)
        }
    });
    plain
}
