//! The sea floor: a shelf, its edge, and the deep beyond.

use super::TerrainSettings;
use super::interpolate::TriangleLookup;
use crate::generate::island::height_share;
use crate::util::grid::{Grid, Touch};
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::Island;

/// Depths at sea, about 1 at the deepest.
pub(super) fn depth_shares(
    island: &Island,
    lookup: &TriangleLookup,
    shore: &Grid,
    settings: &TerrainSettings,
    seed: Seed,
) -> Grid {
    let longer = shore.longer_side() as f32;
    let graph_depth =
        lookup.smooth_corners(|corner| (-island.elevation[corner]).max(0.0), 0.025 / lookup.grain);
    // Distance has a crease wherever two coasts are equally near, so it is blurred more the farther out it lies.
    let at_sea = shore.map(|inland| (-inland / longer).max(0.0));
    let (near, far) = (at_sea.blurred(0.003 * longer), at_sea.blurred(0.012 * longer));
    let beyond_shelter = beyond_shelter(shore, lerp(0.085, 0.3, settings.reef));
    let stream = &mut seed.stream("sea floor");
    let banks = Fractal::new(stream.key(), 3.5, 3).broad_raster(shore.size());
    let ripples = Fractal::new(stream.key(), 17.0, 6).with_gain(0.55).raster(shore.size());
    let reef = settings.reef;
    Grid::from_index(shore.size(), |cell| {
        let out = lerp(at_sea[cell], near[cell], smoothstep(0.0, 0.004, at_sea[cell]));
        let out = lerp(out, far[cell], smoothstep(0.0, 0.02, near[cell])).max(0.0);
        let broad = smoothstep(-0.7, 0.8, banks[cell]);
        let shoaling = out / (lerp(0.007, 0.04, broad) * (1.0 + 0.45 * ripples[cell]).max(0.2));
        let shelf = lerp(0.11, 0.075, reef) * shoaling / (shoaling + 1.0);
        let past_edge = beyond_shelter[cell] - lerp(lerp(-0.012, 0.05, broad), 0.016, reef)
            + 0.008 * ripples[cell];
        let slope =
            smoothstep(0.0, lerp(0.085, 0.04, reef), past_edge) * smoothstep(0.0, 0.03, out);
        let deep = (0.4 + 0.6 * height_share(graph_depth[cell].max(0.0))) * slope;
        let coral =
            reef * smoothstep(-0.02, -0.004, past_edge) * smoothstep(0.004, -0.001, past_edge);
        let patches =
            0.8 * reef * smoothstep(0.3, 0.9, ripples[cell]) * smoothstep(0.0, -0.01, past_edge);
        (shelf + deep) * (1.0 + 0.07 * ripples[cell]) * (1.0 - 0.96 * coral) * (1.0 - patches)
    })
}

/// The distance in map units beyond a line drawn round the land, across its straits, bays and lagoons.
/// The line is where a disc of `radius` can come to, from the open sea.
fn beyond_shelter(shore: &Grid, radius: f32) -> Grid {
    let shrink = (shore.longer_side() / 256).max(1);
    let small = shore.resized((shore.width.div_ceil(shrink), shore.height.div_ceil(shrink)));
    let longer = small.longer_side() as f32;
    // The disc needs room to come round the outside.
    let margin = (radius * longer) as usize + 2;
    let from_land = small.map(|inland| inland > 0.0).padded(margin).distances();
    let seas = from_land.map(|distance| distance > radius * longer).regions(Touch::Sides);
    let reaches_the_edge = seas.holding(from_land.edge());
    let from_open_sea = seas.labels.map(|label| reaches_the_edge[label as usize]).distances();
    let beyond = Grid::from_fn(small.size(), |x, y| {
        let cell = (y + margin) * from_land.width + x + margin;
        match from_open_sea[cell] {
            0.0 => from_land[cell] / longer,
            inside => (radius - inside / longer).min(from_land[cell] / longer),
        }
    });
    beyond.blurred(0.009 * longer).resized(shore.size())
}
