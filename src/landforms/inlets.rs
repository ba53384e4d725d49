//! Drowns the lower ends of valleys. The ground sinks smoothly, so the new shore follows its spurs and gullies.

use super::Streams;
use crate::drainage::{keep_only_open_sea, open_straits};
use crate::grid::Grid;
use crate::math::{power, smoothstep};
use crate::noise::Fractal;
use crate::random::Seed;
use crate::terrain::sink_specks;

const LEAST_BASIN: f32 = 1.2e-4;

pub(super) fn drown(height: &mut Grid, streams: &Streams, strength: f32, seed: Seed) {
    let mil = streams.mil;
    let around = height.map(|height| height.max(0.0)).blurred(6.0 * mil);
    let sunken_coasts = Fractal::new(seed.key("inlets"), 3.5, 2);
    // How far each stream cell lies from the sea, in lengths of its inlet.
    let mut remoteness = Grid::filled(height.size(), f32::MAX);
    let mut eagerness = Grid::filled(height.size(), 0.0);
    let mut sinking = Grid::filled(height.size(), 0.0f32);
    for (cell, receiver) in streams.larger_than(LEAST_BASIN) {
        if height[receiver] <= 0.0 {
            let noise = sunken_coasts.at(height.in_map_units(height.centre(cell)));
            eagerness[receiver] = strength * smoothstep(-0.6, 0.4, noise + 1.3 * (strength - 0.6));
            remoteness[receiver] = 0.0;
        }
        eagerness[cell] = eagerness[receiver];
        let size = power(streams.basin[cell] / 1e-3, 0.4);
        let far = remoteness[receiver]
            + streams.flow.step(cell) / (62.0 * mil * eagerness[cell] * size + 0.01);
        remoteness[cell] = far;
        if far >= 1.9 {
            continue;
        }
        // The bed goes down to the sea, and under it by a share of the valley's own depth.
        let depth = (around[cell] - height[cell]).max(0.1 * around[cell]) + 0.02 * streams.run;
        let drop = height[cell] * smoothstep(1.9, 1.0, far)
            + depth * (0.7 + 0.5 * size.min(2.0)) * (1.0 - far).max(0.0).sqrt();
        let radius = mil * (6.0 + (5.0 + 7.0 * strength) * size.min(2.2)) + 1.0;
        for (near, distance) in height.disc(height.centre(cell), radius.into()) {
            sinking[near] = sinking[near].max(drop * smoothstep(radius, 0.1 * radius, distance));
        }
    }
    let sinking = sinking.blurred(1.2 * mil);
    height.update(|cell, height| height - sinking[cell]);
    sink_specks(height);
    open_straits(height, 12, 4, 0.5);
    keep_only_open_sea(height);
}
