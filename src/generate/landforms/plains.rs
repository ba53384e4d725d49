//! Planes the floors of gentle valleys into flood plains.

use super::Streams;
use crate::util::grid::Grid;
use crate::util::math::{lerp, power, smoothstep};
use crate::world::LOWEST_LAND;

pub(super) const LEAST_BASIN: f32 = 7e-4;

/// Returns how fully each cell has become plain, from 0 to 1.
pub(super) fn flatten(height: &mut Grid, streams: &Streams, strength: f32) -> Grid {
    let mil = streams.mil;
    let around = height.map(|height| height.max(0.0)).blurred(6.0 * mil);
    // Blurring weighted sums carries each river's level and the depth of its plain out to both sides.
    let [mut weights, mut levels, mut depths] = [(); 3].map(|()| Grid::filled(height.size(), 0.0));
    for (cell, _) in streams.larger_than(LEAST_BASIN).filter(|&(cell, _)| height[cell] > 0.0) {
        let below = streams.downstream(cell).take((8.0 * mil) as usize + 2).last().unwrap_or(cell);
        let slope = (height[cell] - height[below].max(0.0)) / (8.0 * mil * streams.run);
        let size = power(streams.basin[cell] / LEAST_BASIN, 0.4);
        let gentle = smoothstep(0.05, 0.012, slope);
        weights[cell] = size * gentle;
        levels[cell] = weights[cell] * height[cell];
        depths[cell] = weights[cell]
            * gentle
            * strength
            * 0.42
            * size.min(4.5)
            * (around[cell] - height[cell]).max(0.03 * streams.run);
    }
    let sigma = 5.5 * mil;
    let [weights, levels, depths] = [weights, levels, depths].map(|sums| sums.blurred(sigma));
    let plain = Grid::from_index(height.size(), |cell| {
        let nearness = smoothstep(0.02, 0.3, weights[cell] * sigma);
        if height[cell] <= 0.0 || nearness == 0.0 {
            return 0.0;
        }
        let (level, depth) =
            (levels[cell] / weights[cell], (depths[cell] / weights[cell]).max(1e-6));
        nearness * smoothstep(2.4 * depth, 0.8 * depth, (height[cell] - level).abs())
    });
    height.update(|cell, height| match plain[cell] {
        0.0 => height,
        plain => lerp(height, levels[cell] / weights[cell], 0.88 * plain).max(LOWEST_LAND),
    });
    plain
}
