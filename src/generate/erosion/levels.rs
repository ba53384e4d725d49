//! Working from coarse to fine: the sizes of the levels, what is done to the land between two,
//! and how its crests are brought back to their heights.

use crate::util::grid::{Grid, Size};
use crate::util::math::greater;
use crate::util::noise::Fractal;
use crate::util::random::hash;

/// The longer side below which no coarser level is made.
const COARSEST: usize = 96;
const LEAST_HALVED_PX: usize = 8; // nor where the shorter side is below this
const LIFTS: (f32, f32) = (0.4, 3.0); // the least and most that crests are scaled by
const LIFT_BLUR_SHARE: f32 = 0.006; // of the map's side, so that a valley rises with its ridges
const CREST_GRID_PX: usize = 256; // about the side of the grid on which crests are found

/// Sizes that double up to `finest`.
pub(super) fn level_sizes(finest: Size) -> Vec<Size> {
    let halved = |&(width, height): &Size| {
        (width.max(height) >= 2 * COARSEST && width.min(height) >= LEAST_HALVED_PX)
            .then(|| (width.div_ceil(2), height.div_ceil(2)))
    };
    let mut sizes: Vec<Size> = std::iter::successors(Some(finest), halved).collect();
    sizes.reverse();
    sizes
}

/// Sways the land by a cell or two, so that valleys do not keep the coarser grid's straight runs.
pub(super) fn bent(height: &Grid, key: u32) -> Grid {
    const WAVELENGTH_PX: f32 = 13.0; // long enough to bend a valley without tearing it
    const SWAY_PX: f32 = 2.6; // where the noise is 1, which it seldom is
    let frequency = height.longer_side() as f32 / WAVELENGTH_PX;
    let [east, south] =
        [1, 2].map(|axis| Fractal::new(hash(key, axis, 0), frequency, 1).raster(height.size()));
    Grid::from_fn(height.size(), |x, y| {
        let cell = y * height.columns + x;
        height.sample(x as f32 + 0.5 + SWAY_PX * east[cell], y as f32 + 0.5 + SWAY_PX * south[cell])
    })
}

/// Adds noise a few cells wide, in proportion to the slope, in which new gullies can start.
pub(super) fn roughened(height: &Grid, strength: f32, key: u32) -> Grid {
    const NOISE: (f32, u32) = (5.0, 2); // wavelength in cells, octaves: the spacing of new gullies
    let rise = height.slopes(1.0);
    let mut rough = Fractal::new(hash(key, 3, 0), height.longer_side() as f32 / NOISE.0, NOISE.1)
        .raster(height.size());
    rough.update(|cell, noise| height[cell] + strength * rise[cell] * noise);
    rough
}

/// How many times higher the `wanted` crests are than the `present` ones, round each cell.
pub(super) fn shortfall(present: &Grid, wanted: &Grid) -> Grid {
    let (present_crests, mut lift) = (crests(present), crests(wanted));
    lift.update(|cell, wanted| {
        ((wanted + 1e-3) / (present_crests[cell] + 1e-3)).clamp(LIFTS.0, LIFTS.1)
    });
    lift.blurred(LIFT_BLUR_SHARE * lift.longer_side() as f32).resized(present.size())
}

/// The highest ground within about half a hundredth of the map, on a coarse grid.
fn crests(height: &Grid) -> Grid {
    let pool = (height.longer_side() / CREST_GRID_PX).max(1);
    height.pooled(pool, pool, greater)
}
