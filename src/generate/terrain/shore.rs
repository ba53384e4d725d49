//! The coastline in detail finer than the polygons.

use super::interpolate::TriangleLookup;
use crate::generate::drainage::{keep_only_open_sea, open_straits};
use crate::generate::island::Outline;
use crate::util::grid::{Grid, Touch};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::{Cover, Island};

/// Roughly the distance inland, in pixels; negative at sea. Its sign decides land and sea.
pub(super) fn shore(island: &Island, lookup: &TriangleLookup, roughness: f32, seed: Seed) -> Grid {
    let stream = &mut seed.stream("shore");
    let cell_px = lookup.cell_px();
    let octaves = (cell_px.max(2.0) as u32).ilog2() + 1;
    let crags =
        Fractal::new(stream.key(), 0.3 / lookup.grain, octaves).with_gain(0.58).raster(lookup.size);
    // Some stretches are long smooth bays, others all coves and skerries.
    let raggedness = Fractal::new(stream.key(), 5.0, 2).broad_raster(lookup.size);
    let mut shore = lookup.smooth_distance(|cell| island.cover[cell] != Cover::Ocean, 0.38);
    shore.update(|cell, distance| {
        let reach = cell_px * roughness * (0.12 + 0.95 * smoothstep(-0.4, 0.6, raggedness[cell]));
        distance + crags[cell] * reach * smoothstep(5.0 * cell_px, cell_px, distance.abs())
    });
    tidied(shore, cell_px)
}

/// The same for a coast that was drawn.
pub(super) fn sketched(outline: &Outline, lookup: &TriangleLookup) -> Grid {
    let zoom = lookup.size.0 as f32 / outline.inland.width as f32;
    tidied(outline.inland.resized(lookup.size).map(|pixels| pixels * zoom), lookup.cell_px())
}

fn tidied(mut shore: Grid, cell_px: f32) -> Grid {
    sink_specks(&mut shore);
    open_straits(&mut shore, (3.0 * cell_px * cell_px) as usize, (4.0 * cell_px) as usize + 4, 1.6);
    keep_only_open_sea(&mut shore);
    shore
}

/// A rock of a few pixels would stand as a spike.
pub(crate) fn sink_specks(shore: &mut Grid) {
    let isles = shore.map(|distance| distance > 0.0).regions(Touch::Sides);
    shore.update(|cell, distance| {
        if distance > 0.0 && isles.areas[isles.labels[cell] as usize] < 8 {
            -0.1 * distance
        } else {
            distance
        }
    });
}
