//! Cuts each river anew through its flood plain, in loops as wide as the plain allows.

use std::ops::RangeInclusive;

use std::f64::consts::TAU;

use super::Streams;
use super::plains::LEAST_BASIN;
use crate::util::geometry::{Point, evenly_spaced, normal_at, smoothed};
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::{Seed, hash_unit};
use crate::world::LOWEST_LAND;

/// The points of a river's line lie this many cells apart.
const SPACING_PX: f64 = 0.4;

/// Cuts a winding bed for each large river. `plain` says how fully each cell is flood plain, from 0
/// to 1.
pub(crate) fn cut(height: &mut Grid, streams: &Streams, plain: &Grid, seed: Seed) {
    /// The loops keep to ground that is at least this fully plain.
    const PLAIN_FROM: f32 = 0.5;
    /// The distance to the plain's edge is blurred by this much, so that a loop's reach changes
    /// smoothly.
    const ROOM_BLUR_PERMILLE: f32 = 1.5;
    /// The depth of the new bed, which is enough to hold the river against what is left of its old
    /// one.
    const DEPTH_PERMILLE: f32 = 0.045;
    /// The bed gets shallower toward the mouth, and has half its depth at this many depths above
    /// the sea.
    const HALF_DEPTH_AT: f32 = 2.0;
    /// A step in the bed is spread over this length.
    const GRADING_PERMILLE: f32 = 10.0;
    let room = plain
        .map(|plain| plain < PLAIN_FROM)
        .distances()
        .blurred(ROOM_BLUR_PERMILLE * streams.permille_px);
    let floor = height.clone();
    let depth = DEPTH_PERMILLE * streams.run * streams.permille_px;
    for stem in stems(height, streams) {
        let loops = meandering_line(&stem, streams, &room, seed);
        let channel = evenly_spaced(&loops, SPACING_PX).into_iter().map(|at| floor.index_at(at));
        let channel: Vec<usize> = channel.filter(|&cell| floor[cell] > 0.0).collect();
        let sunk = |&cell: &usize| {
            floor[cell] - depth * plain[cell] * floor[cell] / (floor[cell] + HALF_DEPTH_AT * depth)
        };
        let reach = (GRADING_PERMILLE * streams.permille_px / SPACING_PX as f32) as usize;
        let beds = graded(channel.iter().map(sunk), reach);
        for (cell, bed) in channel.into_iter().zip(beds) {
            height[cell] = height[cell].min(bed.max(LOWEST_LAND));
        }
    }
}

/// The line, in pixels, that swings to both sides of the cells of a `stem`. `room` is the distance
/// in cells to the edge of the plain.
fn meandering_line(stem: &[usize], streams: &Streams, room: &Grid, seed: Seed) -> Vec<Point> {
    /// The stem is smoothed this many times to give the valley's line.
    const VALLEY_SMOOTHING_PASSES: usize = 6;
    /// The valley's line is smoothed this many times more to give the axis across which the loops
    /// swing.
    const AXIS_SMOOTHING_PASSES: usize = 60;
    /// This many cells are left between a loop and the plain's edge.
    const BANK_PX: f32 = 0.6;
    /// The loops die out over this many points at each end, so that the ends stay in place.
    const END_POINTS: f32 = 12.0;
    /// A bend of amplitude 1 swings to the side by this fraction of the wavelength.
    const SWING_FRACTION: f64 = 0.3;
    /// A bend also swells along the valley by this fraction of its swing, which makes it a loop.
    const SWELL_FRACTION: f64 = 0.3;
    let course: Vec<Point> = stem.iter().map(|&cell| room.centre(cell)).collect();
    let valley = evenly_spaced(&smoothed(&course, VALLEY_SMOOTHING_PASSES), SPACING_PX);
    let axis = smoothed(&valley, AXIS_SMOOTHING_PASSES);
    let mut bends = Bends::starting_at(stem[0], seed);
    let swing = |index: usize| {
        let (at, fraction) = (valley[index], index as f64 / valley.len() as f64);
        let wavelength = wavelength_px(streams, stem[(fraction * stem.len() as f64) as usize]);
        bends.advance(wavelength);
        let ends = smoothstep(0.0, END_POINTS, index.min(valley.len() - 1 - index) as f32);
        let reach = f64::from(ends * (room.sample_at(at) - BANK_PX).max(0.0))
            .min(SWING_FRACTION * wavelength * bends.amplitude(room.in_map_units(at)));
        let across = normal_at(&axis, index);
        at + across * (reach * libm::sin(bends.phase))
            + across.turn_90() * (SWELL_FRACTION * reach * libm::sin(2.0 * bends.phase))
    };
    (0..valley.len()).map(swing).collect()
}

/// The mean wavelength of the loops of the river at `cell`.
fn wavelength_px(streams: &Streams, cell: usize) -> f64 {
    /// The wavelength for the least river that meanders.
    const WAVELENGTH_PERMILLE: f32 = 8.5;
    /// The wavelength grows as this power of the basin.
    const BASIN_EXPONENT: f32 = 0.27;
    /// Loops of fewer cells than this would not show on the raster.
    const LEAST_WAVELENGTH_PX: f64 = 7.0;
    let size = power(streams.basin[cell] / LEAST_BASIN, BASIN_EXPONENT);
    f64::from(WAVELENGTH_PERMILLE * streams.permille_px * size).max(LEAST_WAVELENGTH_PX)
}

/// The run of bends down one river, each of a random length and amplitude.
struct Bends {
    /// In radians. Each half turn is one bend.
    phase: f64,
    /// The river's first cell, which sets its bends apart from those of other rivers.
    head: u32,
    key: u32,
    /// The noise that makes some reaches wind, and others run nearly straight.
    winding: Fractal,
}

impl Bends {
    fn starting_at(head: usize, seed: Seed) -> Self {
        /// The waves of the winding's noise along the map.
        const WINDING_FREQUENCY: f32 = 16.0;
        /// The octaves of that noise.
        const WINDING_OCTAVES: u32 = 2;
        let winding = Fractal::new(seed.key("meanders"), WINDING_FREQUENCY, WINDING_OCTAVES);
        Self { phase: 0.0, head: head as u32, key: seed.key("bends"), winding }
    }

    /// A random number from 0 to 1, which is the same all through the present bend for each `draw`.
    fn random(&self, draw: u32) -> f64 {
        f64::from(hash_unit(self.key ^ draw, self.head, (2.0 * self.phase / TAU) as u32))
    }

    /// Moves on by one point of the line.
    fn advance(&mut self, wavelength_px: f64) {
        /// The phase of the longest bend advances at this fraction of the wavelength's rate.
        const LEAST_RATE: f64 = 0.42;
        /// Up to this much is added to that fraction at random.
        const RANDOM_RATE: f64 = 1.1;
        self.phase +=
            TAU * SPACING_PX / wavelength_px * (LEAST_RATE + RANDOM_RATE * self.random(0));
    }

    /// The amplitude of the present bend, which is about 1 for a strong one, at these map
    /// coordinates.
    fn amplitude(&self, at: Point) -> f64 {
        /// The amplitude of the weakest bend, before the winding scales it.
        const LEAST_AMPLITUDE: f64 = 0.2;
        /// Up to this much is added to it at random.
        const RANDOM_AMPLITUDE: f64 = 1.1;
        /// The factor on the amplitude where the winding's noise is 0.
        const MEAN_WINDING: f64 = 0.75;
        /// What a noise of 1 adds to that factor.
        const WINDING_PER_NOISE: f64 = 1.3;
        /// The limits of that factor, from nearly straight to tightly looped.
        const WINDINGS: RangeInclusive<f64> = 0.25..=1.2;
        let noise = f64::from(self.winding.at(at));
        let winding =
            (MEAN_WINDING + WINDING_PER_NOISE * noise).clamp(*WINDINGS.start(), *WINDINGS.end());
        (LEAST_AMPLITUDE + RANDOM_AMPLITUDE * self.random(1)) * winding
    }
}

/// A bed at or below `ground` that always falls, with each step spread over the `reach` above it.
fn graded(ground: impl Iterator<Item = f32>, reach: usize) -> Vec<f32> {
    /// The bed falls by at least this fraction of its height from one point to the next.
    const LEAST_FALL_FRACTION: f32 = 2e-5;
    /// Spreading a step leaves at least this fraction of the height, or a steep reach would be cut
    /// into a gorge.
    const LEAST_GRADED_FRACTION: f32 = 0.95;
    let mut lowest = f32::MAX;
    let stepped: Vec<f32> = ground
        .map(|height| {
            lowest = height.min(lowest * (1.0 - LEAST_FALL_FRACTION));
            lowest
        })
        .collect();
    let ramp = |index: usize| {
        let ahead = &stepped[index..(index + reach + 1).min(stepped.len())];
        (ahead.iter().sum::<f32>() / ahead.len() as f32).max(LEAST_GRADED_FRACTION * stepped[index])
    };
    (0..stepped.len()).map(ramp).collect()
}

/// The cells of each large stream, from its head to its mouth or to the larger stream that it enters.
fn stems(height: &Grid, streams: &Streams) -> Vec<Vec<usize>> {
    let is_large = |cell: usize| streams.basin[cell] >= LEAST_BASIN;
    let main_donor = |cell: usize| {
        let donors = height
            .neighbours(cell)
            .map(|(_, next)| next)
            .filter(|&next| is_large(next) && streams.flow.receiver(next) == cell);
        donors.max_by(|&a, &b| streams.basin[a].total_cmp(&streams.basin[b]))
    };
    let stem_from = |head: usize| {
        let mut stem = vec![head];
        for cell in streams.flow.downstream(head).skip(1) {
            let above = stem[stem.len() - 1];
            stem.push(cell);
            if main_donor(cell) != Some(above) {
                break;
            }
        }
        stem
    };
    let heads = streams
        .larger_than(LEAST_BASIN)
        .map(|(cell, _)| cell)
        .filter(|&cell| main_donor(cell).is_none());
    heads.map(stem_from).filter(|stem| stem.len() > 2).collect()
}
