//! Blows the top off each volcano, and leaves a lake in its place.

use crate::generate::terrain::Terrain;
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::model_run;

const PEAK_REACH_SHARE: f64 = 0.03; // of the map's side: erosion may move a peak off its vent
const LEAST_PEAK_SHARE: f32 = 0.15; // of the summit: a lower hill gets no crater
const RADIUS_SHARE: f32 = 0.025; // of the map's side, for a crater on the summit
const RAGGED: (f32, u32) = (60.0, 3); // frequency, octaves: a few bays round a rim
// Lengths without a unit are in crater radii.
const RAGGED_REACH: f32 = 0.13; // how far that noise moves the rim
const REACH: f64 = 2.4; // holds the outer wall, even where the noise widens it
const DEPTH: (f32, f32) = (0.4, 0.5); // in radii, and at most as a share of the rim's height
const WALL_FALL: f32 = 0.7; // in depths for each radius, outside the rim
const EVENED: (f32, f32) = (0.75, 2.0); // how fully the wall is evened at the rim, and how far out
const RIM: (f32, f32) = (0.9, 1.05); // where the bowl turns into the wall
const LAKE_RADIUS: f32 = 0.4; // the floor that is marked for a lake

pub(super) fn open(terrain: &mut Terrain, seed: Seed) {
    let (longer, summit) = (terrain.height.longer_side() as f64, terrain.height.max());
    for vent in terrain.vents.clone() {
        let height = &terrain.height;
        let near =
            height.disc(height.centre(vent), PEAK_REACH_SHARE * longer).map(|(cell, _)| cell);
        let Some(top) = near
            .max_by(|&a, &b| height[a].total_cmp(&height[b]))
            .filter(|&top| height[top] > LEAST_PEAK_SHARE * summit)
        else {
            continue;
        };
        let radius = RADIUS_SHARE * longer as f32 * (height[top] / summit).sqrt();
        hollow_out(terrain, (top, radius), seed);
    }
}

/// Makes one crater, of a radius in cells, round the cell `top`.
pub(crate) fn hollow_out(terrain: &mut Terrain, (top, radius): (usize, f32), seed: Seed) {
    let Terrain { height, planned_lakes, .. } = terrain;
    let ragged = Fractal::new(seed.key("craters"), RAGGED.0, RAGGED.1);
    let cells: Vec<_> = height
        .disc(height.centre(top), REACH * f64::from(radius))
        .filter(|&(cell, _)| height[cell] > 0.0)
        .collect();
    let on_rim: Vec<f32> = cells
        .iter()
        .filter(|(_, distance)| (distance - radius).abs() < 1.0)
        .map(|&(cell, _)| height[cell])
        .collect();
    let rim = on_rim.iter().sum::<f32>() / on_rim.len().max(1) as f32;
    let depth = (DEPTH.0 * radius * model_run(height).min(terrain.cell_m)).min(DEPTH.1 * rim);
    for (cell, distance) in cells {
        let noise = ragged.at(height.in_map_units(height.centre(cell)));
        let out = distance / radius * (1.0 + RAGGED_REACH * noise);
        // The rim is evened out, so that the gullies outside do not breach it.
        let evened = EVENED.0 * smoothstep(EVENED.1, 1.0, out);
        let wall = lerp(height[cell], rim + WALL_FALL * depth * (1.0 - out), evened);
        let bowl = rim - depth * (1.0 - out * out * out);
        height[cell] = lerp(bowl, wall, smoothstep(RIM.0, RIM.1, out));
        planned_lakes[cell] |= out < LAKE_RADIUS;
    }
}
