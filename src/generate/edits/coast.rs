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
    const HILL_NOISE: (f32, u32) = (11.0, 3); // frequency and octaves
    const HILL_EDGES: (f32, f32) = (-0.6, 0.8); // the noise at which plain ends and hill is full
    const HEIGHTS: (f32, f32) = (0.05, 0.17); // of the summit: the plain, and hills above it
    const BANK: (f32, f32) = (0.1, 0.01); // a low bank: share of the rise, and of the map
    const RISE_WIDTH: f32 = 0.07; // of the map; so far inland the ground has its full height
    if !painted.values.contains(&Painted::Land) {
        return;
    }
    let (side, height) = (edited.side(), &mut edited.height);
    let is_painted = |cell: usize| painted[cell] == Painted::Land;
    let was_inland = height.map(|height| height <= 0.0).distances();
    let inland = Grid::from_index(height.size(), |cell| height[cell] <= 0.0 && !is_painted(cell))
        .distances();
    let hills =
        Fractal::new(seed.key("new land"), HILL_NOISE.0, HILL_NOISE.1).broad_raster(height.size());
    let filled = Flow::route(height, seed.key("drainage")).filled(height);
    // Ground rises with its distance from the sea, so an old shore that now lies inland rises too.
    let rise = |distance: f32| {
        BANK.0 * smoothstep(0.0, BANK.1 * side, distance)
            + smoothstep(0.0, RISE_WIDTH * side, distance)
    };
    height.update(|cell, old| {
        let gain = (rise(inland[cell]) - rise(was_inland[cell]))
            * (HEIGHTS.0 + HEIGHTS.1 * smoothstep(HILL_EDGES.0, HILL_EDGES.1, hills[cell]));
        let ground = if is_painted(cell) { filled[cell].max(LOWEST_LAND) } else { old };
        ground + gain * edited.summit_m
    });
    planned_lakes.update(|cell, is_planned| is_planned && !is_painted(cell));
}

/// A range's flank would end in a wall where the sea cuts it off. `lowland` is the ground without it.
pub(super) fn slope_to_the_sea(edited: &mut EditedLand, lowland: &Grid) {
    const STEEPEST: f32 = 1.05; // rise over run, about 46°: a steep coast, but no wall
    if edited.height != *lowland {
        let (inland, run) = (
            edited.height.map(|height| height <= 0.0).distances(),
            edited.run_for(edited.height.max()),
        );
        edited.height.update(|cell, height| {
            if edited.is_pinned[cell] || height <= 0.0 {
                height
            } else {
                height.min(lowland[cell].max(STEEPEST * run * inland[cell]))
            }
        });
    }
}

/// Returns the painted water that does not touch the sea, and so is lake.
pub(super) fn add_water(edited: &mut EditedLand, painted: &Grid<Painted>, run: f32) -> Grid<bool> {
    const BANK_BLUR: f32 = 10.0; // thousandths of the map; the land so near sets a bank's width
    const DEEPENED_REACH: f32 = 0.03; // of the map; the old shallows deepen to meet the new sea
    let (side, height) = (edited.side(), &mut edited.height);
    let waters = painted.map(|paint| paint == Painted::Water).regions(Touch::Sides);
    let is_sea = waters
        .holding((0..height.len()).filter(|&cell| height[cell] <= 0.0 || height.is_on_edge(cell)));
    let is_drowned = Grid::from_index(height.size(), |cell| {
        is_sea[waters.labels[cell] as usize] && height[cell] > 0.0
    });
    if is_drowned.values.contains(&true) {
        let deepest = -height.min().min(-1.0);
        let (from_drowned, per_mille) = (is_drowned.distances(), side / 1000.0);
        let around = height.blurred(BANK_BLUR * per_mille);
        let offshore =
            Grid::from_index(height.size(), |cell| height[cell] > 0.0 && !is_drowned[cell])
                .distances();
        height.update(|cell, height| match height {
            _ if height > 0.0 && !is_drowned[cell] => {
                let distance = (from_drowned[cell] - 0.5) / per_mille;
                banked(height, around[cell], 0.0, distance, per_mille * run)
            }
            _ => height.min(
                -deepest
                    * shelf(offshore[cell] / side)
                    * smoothstep(DEEPENED_REACH * side, 0.0, from_drowned[cell]),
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
    const LEAST_SEA_AREA: usize = 12; // pixels; a smaller cut-off sea gets no strait
    const STRAIT_PX: (usize, f64) = (4, 0.5); // the greatest length of a strait, and its radius
    const TIDIED_PX: f32 = 6.0; // farther from a change, the shore stays as it was
    const SHORE_BLUR: f32 = 0.008; // of the map; rounds the depth contours
    const DEPTH_NOISE: (f32, f32) = (0.3, 1.5); // strength and limit of the noise that frays them
    const DROP_OFF: (f32, f32) = (0.015, 0.13); // of the map offshore: from shelf to deepest sea
    let (side, height) = (edited.side(), &mut edited.height);
    if (0..height.len()).all(|cell| (height[cell] > 0.0) == (before[cell] > 0.0)) {
        return;
    }
    let from_change =
        Grid::from_index(height.size(), |cell| (height[cell] > 0.0) != (before[cell] > 0.0))
            .distances();
    let mut tidy = height.clone();
    sink_specks(&mut tidy);
    open_straits(&mut tidy, LEAST_SEA_AREA, STRAIT_PX.0, STRAIT_PX.1);
    height.update(|cell, height| if from_change[cell] < TIDIED_PX { tidy[cell] } else { height });
    keep_only_open_sea(height);

    let offshore =
        Grid::from_index(height.size(), |cell| height[cell] > 0.0 && before[cell] <= 0.0)
            .distances();
    let (broadly, deepest) = (offshore.blurred(SHORE_BLUR * side), -before.min());
    height.update(|cell, height| {
        let out = offshore[cell].min(broadly[cell]) / side
            * (1.0 + DEPTH_NOISE.0 * edited.fray[cell].clamp(-DEPTH_NOISE.1, DEPTH_NOISE.1));
        let floor = -deepest * (shelf(out) + smoothstep(DROP_OFF.0, DROP_OFF.1, out));
        if height <= 0.0 { height.max(floor) } else { height }
    });
}

/// The depth, as a share of the deepest sea, at a share of the map from the shore.
fn shelf(out: f32) -> f32 {
    const DEPTH: f32 = 0.11; // at which the shelf levels out
    const HALF_DEPTH_AT: f32 = 0.02; // so near the shore it is already half as deep
    DEPTH * out / (out + HALF_DEPTH_AT)
}
