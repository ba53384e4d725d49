//! The sea floor: a shelf, its edge, and the deep beyond.

use super::interpolate::Lookup;
use crate::grid::Grid;
use crate::island::{Island, height_share};
use crate::math::{lerp, smoothstep};
use crate::noise::Fractal;
use crate::random::Seed;

/// Depths at sea, about 1 at the deepest.
pub(super) fn depth_shares(island: &Island, lookup: &Lookup, shore: &Grid, seed: Seed) -> Grid {
    let longer = shore.longer_side() as f32;
    // Distance has a crease wherever two coasts are equally near, so it is blurred more the farther out it lies.
    let graph_depth = lookup.smooth_corners(|corner| (-island.elevation[corner]).max(0.0), 0.02 / lookup.grain);
    let at_sea = shore.map(|inland| (-inland / longer).max(0.0));
    let (near, far) = (at_sea.blurred(0.003 * longer), at_sea.blurred(0.012 * longer));
    let stream = &mut seed.stream("sea floor");
    let banks = Fractal::new(stream.key(), 4.0, 3).broad_raster(shore.size());
    let ripples = Fractal::new(stream.key(), 22.0, 5).with_gain(0.52).raster(shore.size());
    Grid::from_index(shore.size(), |cell| {
        let rough = at_sea[cell];
        let out = lerp(lerp(rough, near[cell], smoothstep(0.0, 0.004, rough)), far[cell], smoothstep(0.0, 0.02, near[cell]));
        let shelf_width = 0.045 * (1.0 + 0.6 * banks[cell].clamp(-1.0, 1.2) + 0.16 * ripples[cell]);
        let across_shelf = out.max(0.0) / shelf_width.max(0.008);
        let shelf = 0.09 * across_shelf / (across_shelf + 0.8);
        let deep = (0.35 + 0.65 * height_share(graph_depth[cell].max(0.0))) * smoothstep(0.6, 3.2, across_shelf);
        (shelf + deep) * (1.0 + 0.05 * ripples[cell])
    })
}
