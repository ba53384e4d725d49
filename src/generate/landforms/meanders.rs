//! Cuts each river anew through its flood plain, in loops as wide as the plain allows.

use std::f64::consts::TAU;

use super::Streams;
use super::plains::LEAST_BASIN;
use crate::util::geometry::{Point, evenly_spaced, normal_at, smoothed};
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::{Seed, hash_unit};
use crate::world::LOWEST_LAND;

/// In cells, along the valley.
const SPACING: f64 = 0.4;
const PLAIN_FROM: f32 = 0.5; // ground that is less fully plain bounds the loops
const ROOM_BLUR_MIL: f32 = 1.5; // so that a loop's reach changes smoothly
const BANK_PX: f32 = 0.6; // left between a loop and the plain's edge
const DEPTH_MIL: f32 = 0.045; // enough to hold the river against what is left of its old bed
const HALF_DEPTH_AT: f32 = 2.0; // depths above the sea: the bed gets shallower toward the mouth
const PASSES: (usize, usize) = (6, 60); // of smoothing: for the valley, and for the loops' axis
const WAVELENGTH_MIL: f32 = 8.5; // of the loops of the least river
const BASIN_POWER: f32 = 0.27; // how that grows with the basin
const LEAST_WAVELENGTH_PX: f64 = 7.0; // shorter loops would not show on the raster
const BEND_PACE: (f64, f64) = (0.42, 1.1); // the least and what chance adds: bends differ in length
const BEND_DEPTH: (f64, f64) = (0.2, 1.1); // the same for their depth
const REACHES: (f32, u32) = (16.0, 2); // frequency, octaves: some reaches run nearly straight
const WINDING: (f64, f64) = (0.75, 1.3); // the mean factor on the depth, and that noise's weight
const WINDING_LIMITS: (f64, f64) = (0.25, 1.2); // from nearly straight to tightly looped
const SWING_SHARE: f64 = 0.3; // of the wavelength, to each side, for a bend of depth 1
const SWELL_SHARE: f64 = 0.3; // of the swing, along the valley
const END_POINTS: f32 = 12.0; // over which the loops die out, so that the ends stay in place
const GRADING_MIL: f32 = 10.0; // the length over which a step in the bed is spread
const LEAST_FALL_SHARE: f32 = 2e-5; // of the bed's height, from one point to the next
const LEAST_GRADED_SHARE: f32 = 0.95; // of the height, or a steep reach would be cut into a gorge

pub(crate) fn cut(height: &mut Grid, streams: &Streams, plain: &Grid, seed: Seed) {
    let room =
        plain.map(|plain| plain < PLAIN_FROM).distances().blurred(ROOM_BLUR_MIL * streams.mil);
    let noise = Fractal::new(seed.key("meanders"), REACHES.0, REACHES.1);
    let key = seed.key("bends");
    let floor = height.clone();
    let depth = DEPTH_MIL * streams.run * streams.mil;
    for stem in stems(height, streams) {
        let course: Vec<Point> = stem.iter().map(|&cell| height.centre(cell)).collect();
        let valley = evenly_spaced(&smoothed(&course, PASSES.0), SPACING);
        let axis = smoothed(&valley, PASSES.1);
        let mut phase = 0.0;
        let swing = |index: usize| {
            let (at, share) = (valley[index], index as f64 / valley.len() as f64);
            let noise = f64::from(noise.at(height.in_map_units(at)));
            let basin = streams.basin[stem[(share * stem.len() as f64) as usize]];
            let size = power(basin / LEAST_BASIN, BASIN_POWER);
            let wavelength =
                f64::from(WAVELENGTH_MIL * streams.mil * size).max(LEAST_WAVELENGTH_PX);
            let chance = |phase: f64, draw: u32| {
                f64::from(hash_unit(key ^ draw, stem[0] as u32, (2.0 * phase / TAU) as u32))
            };
            phase += TAU * SPACING / wavelength * (BEND_PACE.0 + BEND_PACE.1 * chance(phase, 0));
            let winding = (WINDING.0 + WINDING.1 * noise).clamp(WINDING_LIMITS.0, WINDING_LIMITS.1);
            let amplitude = (BEND_DEPTH.0 + BEND_DEPTH.1 * chance(phase, 1)) * winding;
            let ends = smoothstep(0.0, END_POINTS, index.min(valley.len() - 1 - index) as f32);
            let reach = f64::from(ends * (room.sample_at(at) - BANK_PX).max(0.0))
                .min(SWING_SHARE * wavelength * amplitude);
            let across = normal_at(&axis, index);
            // The second term swells each bend into a loop.
            at + across * (reach * libm::sin(phase))
                + across.turn_90() * (SWELL_SHARE * reach * libm::sin(2.0 * phase))
        };
        let loops: Vec<Point> = (0..valley.len()).map(swing).collect();
        let channel = evenly_spaced(&loops, SPACING).into_iter().map(|at| floor.index_at(at));
        let channel: Vec<usize> = channel.filter(|&cell| floor[cell] > 0.0).collect();
        let sunk = |&cell: &usize| {
            floor[cell] - depth * plain[cell] * floor[cell] / (floor[cell] + HALF_DEPTH_AT * depth)
        };
        let reach = (GRADING_MIL * streams.mil / SPACING as f32) as usize;
        let beds = graded(channel.iter().map(sunk), reach);
        for (cell, bed) in channel.into_iter().zip(beds) {
            height[cell] = height[cell].min(bed.max(LOWEST_LAND));
        }
    }
}

/// A bed at or below `ground` that always falls, with each step spread over the `reach` above it.
fn graded(ground: impl Iterator<Item = f32>, reach: usize) -> Vec<f32> {
    let mut lowest = f32::MAX;
    let stepped: Vec<f32> = ground
        .map(|height| {
            lowest = height.min(lowest * (1.0 - LEAST_FALL_SHARE));
            lowest
        })
        .collect();
    let ramp = |index: usize| {
        let ahead = &stepped[index..(index + reach + 1).min(stepped.len())];
        (ahead.iter().sum::<f32>() / ahead.len() as f32).max(LEAST_GRADED_SHARE * stepped[index])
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
        for cell in streams.downstream(head).skip(1) {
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
