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

pub(super) fn cut(height: &mut Grid, streams: &Streams, plain: &Grid, seed: Seed) {
    let room = plain.map(|plain| plain < 0.5).distances().blurred(1.5 * streams.mil);
    let whim = Fractal::new(seed.key("meanders"), 16.0, 2);
    let key = seed.key("bends");
    let floor = height.clone();
    // Deep enough to hold the river against what is left of its old bed.
    let depth = 0.045 * streams.run * streams.mil;
    for stem in stems(height, streams) {
        let course: Vec<Point> = stem.iter().map(|&cell| height.centre(cell)).collect();
        let valley = evenly_spaced(&smoothed(&course, 6), SPACING);
        let axis = smoothed(&valley, 60);
        let mut phase = 0.0;
        let swing = |index: usize| {
            let (at, share) = (valley[index], index as f64 / valley.len() as f64);
            let whim = f64::from(whim.at(height.in_map_units(at)));
            let size = power(
                streams.basin[stem[(share * stem.len() as f64) as usize]] / LEAST_BASIN,
                0.27,
            );
            let wavelength = f64::from(8.5 * streams.mil * size).max(7.0);
            // No two bends are alike in length or in depth, and some reaches run nearly straight.
            let chance = |phase: f64, draw: u32| {
                f64::from(hash_unit(key ^ draw, stem[0] as u32, (2.0 * phase / TAU) as u32))
            };
            phase += TAU * SPACING / wavelength * (0.42 + 1.1 * chance(phase, 0));
            let vigour = (0.2 + 1.1 * chance(phase, 1)) * (0.75 + 1.3 * whim).clamp(0.25, 1.2);
            let ends = smoothstep(0.0, 12.0, index.min(valley.len() - 1 - index) as f32);
            let reach = f64::from(ends * (room.sample_at(at) - 0.6).max(0.0))
                .min(0.3 * wavelength * vigour);
            let across = normal_at(&axis, index);
            // The second term swells each bend into a loop.
            at + across * (reach * libm::sin(phase))
                + across.turn_90() * (0.3 * reach * libm::sin(2.0 * phase))
        };
        let loops: Vec<Point> = (0..valley.len()).map(swing).collect();
        let channel = evenly_spaced(&loops, SPACING).into_iter().map(|at| floor.index_at(at));
        let channel: Vec<usize> = channel.filter(|&cell| floor[cell] > 0.0).collect();
        let sunk = |&cell: &usize| {
            floor[cell] - depth * plain[cell] * floor[cell] / (floor[cell] + 2.0 * depth)
        };
        let beds = graded(channel.iter().map(sunk), (10.0 * streams.mil / SPACING as f32) as usize);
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
            lowest = height.min(lowest * (1.0 - 2e-5));
            lowest
        })
        .collect();
    let ramp = |index: usize| {
        let ahead = &stepped[index..(index + reach + 1).min(stepped.len())];
        // A steep reach needs no grading, and would be cut into a gorge.
        (ahead.iter().sum::<f32>() / ahead.len() as f32).max(0.95 * stepped[index])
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
