//! The coastline in detail finer than the polygons.

use super::interpolate::TriangleLookup;
use crate::generate::drainage::{keep_only_open_sea, open_straits};
use crate::generate::island::Outline;
use crate::util::grid::{Grid, Touch};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::{Cover, Island};

// Lengths without a unit are in polygons.
const CRAGS: (f32, f32) = (0.3, 0.58); // waves to a polygon, gain: rough down to the pixel
const RAGGEDNESS: (f32, u32) = (5.0, 2); // frequency, octaves: stretches of smooth bays or of coves
const RAGGED_NOISE: (f32, f32) = (-0.4, 0.6); // its values on the smoothest and the roughest coast
const CRAG_REACH: (f32, f32) = (0.12, 0.95); // how far the smoothest moves; the roughest adds
const CRAG_BAND: f32 = 5.0; // no crags lie farther from the graph's coast
const CORNER_BLUR: f32 = 0.38; // rounds the polygons' corners
const LEAST_SEA_AREA: f32 = 3.0; // a smaller sea that is cut off gets no strait
const LONGEST_STRAIT: (f32, usize) = (4.0, 4); // polygons plus pixels: no more land is dug through
const STRAIT_RADIUS_PX: f64 = 1.6; // about three pixels wide, so that it shows as water
const LEAST_ISLE_CELLS: usize = 8; // a smaller rock would stand as a spike
const SPECK_DEPTH_SHARE: f32 = 0.1; // of its height: it is left as a shoal

/// Roughly the distance inland, in pixels; negative at sea. Its sign decides land and sea.
pub(super) fn shore(island: &Island, lookup: &TriangleLookup, roughness: f32, seed: Seed) -> Grid {
    let stream = &mut seed.stream("shore");
    let cell_px = lookup.cell_px();
    let octaves = (cell_px.max(2.0) as u32).ilog2() + 1;
    let crags = Fractal::new(stream.key(), CRAGS.0 / lookup.grain, octaves)
        .with_gain(CRAGS.1)
        .raster(lookup.size);
    let raggedness =
        Fractal::new(stream.key(), RAGGEDNESS.0, RAGGEDNESS.1).broad_raster(lookup.size);
    let mut shore = lookup.smooth_distance(|cell| island.cover[cell] != Cover::Ocean, CORNER_BLUR);
    shore.update(|cell, distance| {
        let ragged = smoothstep(RAGGED_NOISE.0, RAGGED_NOISE.1, raggedness[cell]);
        let reach = cell_px * roughness * (CRAG_REACH.0 + CRAG_REACH.1 * ragged);
        distance + crags[cell] * reach * smoothstep(CRAG_BAND * cell_px, cell_px, distance.abs())
    });
    tidied(shore, cell_px)
}

/// The same for a coast that was drawn.
pub(super) fn sketched(outline: &Outline, lookup: &TriangleLookup) -> Grid {
    let zoom = lookup.size.0 as f32 / outline.inland.columns as f32;
    tidied(outline.inland.resized(lookup.size).map(|pixels| pixels * zoom), lookup.cell_px())
}

fn tidied(mut shore: Grid, cell_px: f32) -> Grid {
    sink_specks(&mut shore);
    let longest = (LONGEST_STRAIT.0 * cell_px) as usize + LONGEST_STRAIT.1;
    let least_area = (LEAST_SEA_AREA * cell_px * cell_px) as usize;
    open_straits(&mut shore, least_area, longest, STRAIT_RADIUS_PX);
    keep_only_open_sea(&mut shore);
    shore
}

/// Turns rocks of a few pixels into sea.
pub(crate) fn sink_specks(shore: &mut Grid) {
    let isles = shore.map(|distance| distance > 0.0).regions(Touch::Sides);
    shore.update(|cell, distance| {
        if distance > 0.0 && isles.areas[isles.labels[cell] as usize] < LEAST_ISLE_CELLS {
            -SPECK_DEPTH_SHARE * distance
        } else {
            distance
        }
    });
}
