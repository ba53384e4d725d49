//! Builds land out into the sea at the mouths of the larger rivers.

use crate::generate::drainage::keep_only_open_sea;
use crate::generate::landforms::Streams;
use crate::util::grid::{Grid, step_length};
use crate::util::math::exp2;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::util::search::{Search, no_guess};
use crate::world::LOWEST_LAND;

const LEAST_BASIN: f32 = 4e-3; // of the map: waves carry off what a smaller river brings
const MOST_BASIN_SHARE: f32 = 0.025; // a delta covers no more of the land that feeds it
const LOBES: (f32, u32, f32) = (70.0, 2, 1.8); // frequency, octaves and doublings of cost
const DEEP_M: f32 = 25.0; // water this deep halves the pace of a delta's growth
const SURFACE_SLOPE: f32 = 0.001; // enough to drain it

/// Returns the metres laid down, summed over the cells, and adds them to `laid`.
pub(super) fn build(
    height: &mut Grid,
    laid: &mut Grid,
    streams: &Streams,
    load: &Grid,
    share: f32,
    cell_m: f32,
    seed: Seed,
) -> f64 {
    let (lobes, before) = (Fractal::new(seed.key("deltas"), LOBES.0, LOBES.1), height.sum());
    let mouths = streams.larger_than(LEAST_BASIN).filter(|&(_, below)| height[below] <= 0.0);
    for (mouth, sea) in mouths.collect::<Vec<_>>() {
        let most_cells =
            MOST_BASIN_SHARE * streams.basin[mouth] * (height.longer_side() as f32).powi(2);
        let (mut left, mut search, mut delta) =
            (share * load[mouth], Search::new(height.len(), f32::MAX), Vec::new());
        search.offer(sea, 0.0, None, no_guess);
        while let Some(cell) = search.pop(no_guess) {
            left -= LOWEST_LAND - height[cell];
            if left < 0.0 || delta.len() as f32 > most_cells || height.is_on_edge(cell) {
                break;
            }
            delta.push(cell);
            let pace = exp2(LOBES.2 * lobes.at(height.in_map_units(height.centre(cell))))
                * (1.0 - height[cell] / DEEP_M);
            for (direction, next) in
                height.neighbours(cell).filter(|&(_, next)| height[next] <= 0.0)
            {
                search.offer(
                    next,
                    search.cost[cell] + pace * step_length(direction),
                    None,
                    no_guess,
                );
            }
        }
        let front = delta.last().map_or(0.0, |&cell| search.cost[cell]);
        for cell in delta {
            let surface = (SURFACE_SLOPE * cell_m * (front - search.cost[cell]))
                .min(height[mouth])
                .max(LOWEST_LAND);
            (laid[cell], height[cell]) = (surface - height[cell], surface);
        }
    }
    keep_only_open_sea(height);
    height.sum() - before
}
