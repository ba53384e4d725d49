//! Bends and notches new ground before it is eroded, so that it does not keep the look of a drawn line.

use super::{EditedLand, Edits};
use crate::util::grid::Grid;
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

/// The points of the curves, and the volcanoes' vents, stay just where they were put.
pub(super) fn roughen(edited: &mut EditedLand, before: &Grid, edits: &Edits, seed: Seed) {
    let (size, side) = (before.size(), edited.side());
    let rise = Grid::from_index(size, |cell| edited.height[cell].max(0.0) - before[cell].max(0.0));
    let mut freedom =
        rise.map(|rise| smoothstep(0.0, 0.1 * edited.summit_m, rise.abs())).blurred(0.008 * side);
    freedom.update(|_, freedom| smoothstep(0.1, 0.9, freedom));
    let points = edits.curve.iter().flat_map(|curve| &curve.points).map(|point| point.at);
    for at in points.chain(edits.volcano.iter().map(|volcano| volcano.at)) {
        for (cell, distance) in before.disc(at.on(size), (0.024 * side).into()) {
            freedom[cell] *= smoothstep(0.0, 0.024 * side, distance);
        }
    }
    let stream = &mut seed.stream("weather");
    let [east, south, notches] =
        [(); 3].map(|()| Fractal::new(stream.key(), 15.0, 3).with_gain(0.55).broad_raster(size));
    let bent = |field: &Grid| {
        Grid::from_fn(size, |x, y| match (y * size.0 + x, 0.013 * side * freedom.row(y)[x]) {
            (cell, reach) if reach == 0.0 || edited.height[cell] <= 0.0 => field[cell],
            (cell, reach) => field
                .sample(x as f32 + 0.5 + reach * east[cell], y as f32 + 0.5 + reach * south[cell]),
        })
    };
    let [height, held, spared] = [&edited.height, &edited.held, &edited.spared].map(bent);
    edited.height.update(|cell, old| {
        let notch = 0.13
            * notches[cell].clamp(-0.8, 0.4)
            * freedom[cell]
            * rise[cell].max(0.0)
            * (1.0 - 0.6 * spared[cell]);
        if old > 0.0 && freedom[cell] > 0.0 { (height[cell] + notch).max(LOWEST_LAND) } else { old }
    });
    (edited.held, edited.spared) = (held, spared);
}
