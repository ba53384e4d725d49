//! Bends and notches new ground before it is eroded, so that it does not keep the look of a drawn line.

use super::{EditedLand, Edits};
use crate::util::grid::Grid;
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

const FULL_CHANGE: f32 = 0.1; // of the summit; ground that has moved so much is fully roughened
const MASK_BLUR: f32 = 0.008; // of the map; softens the edge of the roughened ground
const MASK_EDGES: (f32, f32) = (0.1, 0.9); // cut off the blur's tails, so far ground stays still
const FIXED_RADIUS: f32 = 0.024; // of the map; the roughening fades toward each point and vent
const NOISE: (f32, u32, f32) = (15.0, 3, 0.55); // frequency, octaves and gain of bends and notches
const BEND: f32 = 0.013; // of the map; how far the ground moves sideways at a noise of 1
const NOTCH_DEPTH: f32 = 0.13; // of the height that was added, at a noise of 1
const NOTCH_LIMITS: (f32, f32) = (-0.8, 0.4); // of the noise: saddles sink more than peaks rise
const SPARED_DAMPING: f32 = 0.6; // makes the notches shallower on flat tops

/// The points of the curves, and the volcanoes' vents, stay just where they were put.
pub(super) fn roughen(edited: &mut EditedLand, before: &Grid, edits: &Edits, seed: Seed) {
    let (size, side) = (before.size(), edited.side());
    let rise = Grid::from_index(size, |cell| edited.height[cell].max(0.0) - before[cell].max(0.0));
    let mut strength = rise
        .map(|rise| smoothstep(0.0, FULL_CHANGE * edited.summit_m, rise.abs()))
        .blurred(MASK_BLUR * side);
    strength.update(|_, strength| smoothstep(MASK_EDGES.0, MASK_EDGES.1, strength));
    let points = edits.curve.iter().flat_map(|curve| &curve.points).map(|point| point.at);
    for at in points.chain(edits.volcano.iter().map(|volcano| volcano.at)) {
        for (cell, distance) in before.disc(at.on(size), (FIXED_RADIUS * side).into()) {
            strength[cell] *= smoothstep(0.0, FIXED_RADIUS * side, distance);
        }
    }
    let stream = &mut seed.stream("weather");
    let [east, south, notches] = [(); 3].map(|()| {
        Fractal::new(stream.key(), NOISE.0, NOISE.1).with_gain(NOISE.2).broad_raster(size)
    });
    let bent = |field: &Grid| {
        Grid::from_fn(size, |x, y| match (y * size.0 + x, BEND * side * strength.row(y)[x]) {
            (cell, reach) if reach == 0.0 || edited.height[cell] <= 0.0 => field[cell],
            (cell, reach) => field
                .sample(x as f32 + 0.5 + reach * east[cell], y as f32 + 0.5 + reach * south[cell]),
        })
    };
    let [height, held, spared] = [&edited.height, &edited.held, &edited.spared].map(bent);
    edited.height.update(|cell, old| {
        let notch = NOTCH_DEPTH
            * notches[cell].clamp(NOTCH_LIMITS.0, NOTCH_LIMITS.1)
            * strength[cell]
            * rise[cell].max(0.0)
            * (1.0 - SPARED_DAMPING * spared[cell]);
        if old > 0.0 && strength[cell] > 0.0 {
            (height[cell] + notch).max(LOWEST_LAND)
        } else {
            old
        }
    });
    (edited.held, edited.spared) = (held, spared);
}
