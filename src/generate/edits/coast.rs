//! Moves the shore, and gives the new one hills behind it and shallows before it.

use super::EditedLand;
use super::brushes::Painted;
use crate::generate::drainage::{Flow, keep_only_open_sea, open_straits};
use crate::generate::landforms::{banked, sink_lakes};
use crate::generate::terrain::sink_specks;
use crate::util::grid::{Grid, Touch};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

pub(super) fn add_land(
    edited: &mut EditedLand,
    painted: &Grid<Painted>,
    planned_lakes: &mut Grid<bool>,
    seed: Seed,
) {
    if !painted.values.contains(&Painted::Land) {
        return;
    }
    let (side, height) = (edited.side(), &mut edited.height);
    let is_painted = |cell: usize| painted[cell] == Painted::Land;
    let was_inland = height.map(|height| height <= 0.0).distances();
    let inland = Grid::from_index(height.size(), |cell| height[cell] <= 0.0 && !is_painted(cell))
        .distances();
    let hills = Fractal::new(seed.key("new land"), 11.0, 3).broad_raster(height.size());
    let brim = Flow::route(height, seed.key("drainage")).filled(height);
    // Ground rises with its distance from the sea, so an old shore that now lies inland rises too.
    let rise = |distance: f32| {
        0.1 * smoothstep(0.0, 0.01 * side, distance) + smoothstep(0.0, 0.07 * side, distance)
    };
    height.update(|cell, old| {
        let gain = (rise(inland[cell]) - rise(was_inland[cell]))
            * (0.05 + 0.17 * smoothstep(-0.6, 0.8, hills[cell]));
        let ground = if is_painted(cell) { brim[cell].max(LOWEST_LAND) } else { old };
        ground + gain * edited.summit_m
    });
    planned_lakes.update(|cell, is_planned| is_planned && !is_painted(cell));
}

/// A range's flank would end in a wall where the sea cuts it off. `lowland` is the ground without it.
pub(super) fn slope_to_the_sea(edited: &mut EditedLand, lowland: &Grid) {
    if edited.height != *lowland {
        let (inland, run) = (
            edited.height.map(|height| height <= 0.0).distances(),
            edited.run_for(edited.height.max()),
        );
        edited.height.update(|cell, height| {
            if edited.is_pinned[cell] || height <= 0.0 {
                height
            } else {
                height.min(lowland[cell].max(1.05 * run * inland[cell]))
            }
        });
    }
}

/// Returns the painted water that does not touch the sea, and so is lake.
pub(super) fn add_water(edited: &mut EditedLand, painted: &Grid<Painted>, run: f32) -> Grid<bool> {
    let (side, height) = (edited.side(), &mut edited.height);
    let waters = painted.map(|paint| paint == Painted::Water).regions(Touch::Sides);
    let is_sea = waters
        .holding((0..height.len()).filter(|&cell| height[cell] <= 0.0 || height.is_on_edge(cell)));
    let is_drowned = Grid::from_index(height.size(), |cell| {
        is_sea[waters.labels[cell] as usize] && height[cell] > 0.0
    });
    if is_drowned.values.contains(&true) {
        let deepest = -height.min().min(-1.0);
        let (from_drowned, mil) = (is_drowned.distances(), side / 1000.0);
        let around = height.blurred(10.0 * mil);
        let offshore =
            Grid::from_index(height.size(), |cell| height[cell] > 0.0 && !is_drowned[cell])
                .distances();
        height.update(|cell, height| match height {
            _ if height > 0.0 && !is_drowned[cell] => {
                banked(height, around[cell], 0.0, (from_drowned[cell] - 0.5) / mil, mil * run)
            }
            _ => height.min(
                -deepest
                    * shelf(offshore[cell] / side)
                    * smoothstep(0.03 * side, 0.0, from_drowned[cell]),
            ),
        });
    }
    let is_lake = Grid::from_index(height.size(), |cell| {
        painted[cell] == Painted::Lake
            || painted[cell] == Painted::Water && !is_sea[waters.labels[cell] as usize]
    });
    let is_lake = sink_lakes(height, &is_lake, run);
    edited.held.update(|cell, held| if is_lake[cell] { 1.0 } else { held });
    is_lake
}

/// Tidies a shore that has moved, and makes the sea shallow before new land.
pub(super) fn shoal(edited: &mut EditedLand, before: &Grid) {
    let (side, height) = (edited.side(), &mut edited.height);
    if (0..height.len()).all(|cell| (height[cell] > 0.0) == (before[cell] > 0.0)) {
        return;
    }
    let from_change =
        Grid::from_index(height.size(), |cell| (height[cell] > 0.0) != (before[cell] > 0.0))
            .distances();
    let mut tidy = height.clone();
    sink_specks(&mut tidy);
    open_straits(&mut tidy, 12, 4, 0.5);
    height.update(|cell, height| if from_change[cell] < 6.0 { tidy[cell] } else { height });
    keep_only_open_sea(height);

    let offshore =
        Grid::from_index(height.size(), |cell| height[cell] > 0.0 && before[cell] <= 0.0)
            .distances();
    let (broadly, deepest) = (offshore.blurred(0.008 * side), -before.min());
    height.update(|cell, height| {
        let out = offshore[cell].min(broadly[cell]) / side
            * (1.0 + 0.3 * edited.fray[cell].clamp(-1.5, 1.5));
        let floor = -deepest * (shelf(out) + smoothstep(0.015, 0.13, out));
        if height <= 0.0 { height.max(floor) } else { height }
    });
}

/// The depth, as a share of the deepest sea, at a share of the map from the shore.
fn shelf(out: f32) -> f32 {
    0.11 * out / (out + 0.02)
}
