//! Brings the ground down to the beds of the drawn rivers, and to the lakes that they have lowered.
//!
//! The ground beside a bed is scaled down toward it, so its ridges stay as spurs and its valleys as
//! side valleys.

use std::ops::Range;

use super::LaidRivers;
use super::profile::FALL_M;
use crate::generate::landforms::bank_profile;
use crate::generate::terrain::Terrain;
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::math::{Transition, lerp};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

/// The mean slope of a new valley's sides, as rise over run.
const VALLEY_SLOPE: f32 = 0.22;
/// The mean slope of the banks of a cut that only keeps a bed falling.
const CUT_SLOPE: f32 = 0.45;
/// No side is wider than this fraction of the map's longer side, so a deep cut is a gorge.
const WIDEST_SIDE: f32 = 0.036;
/// Half the width of the floor of a river with a flow of 1, as a fraction of the map's longer side.
/// It grows as the root of the flow.
const FULL_FLOOR: f32 = 0.035;
/// No floor is wider to each side than this fraction of the map's longer side.
const WIDEST_FLOOR: f32 = 0.01;
/// A floor narrows to nothing as the valley's sides widen over these fractions of the widest.
const GORGE_SIDES: Transition = Transition { from: 0.9, to: 0.1 };
/// The least width of a valley's side, in half widths of its floor.
const LEAST_SIDE_FLOORS: f32 = 2.0;
/// A floor rises from its river by this slope, so that it drains.
const FLOOR_SLOPE: f32 = 0.004;
/// The noise that gives a valley spurs and bays.
const SPURS: FractalParams = FractalParams { frequency: 38.0, octaves: 3, gain: 0.55 };
/// That noise narrows a valley to this fraction of its width at most.
const NARROWEST: f32 = 0.5;
/// The values of that noise in a bay and on a spur.
const SPUR_NOISE: Transition = Transition { from: -0.6, to: 0.6 };
/// Ground within this many cells of a bed or a lake stands above its water.
const BANK_PX: f32 = 2.3;
/// Farther out, ground may be cut below that water by this slope, toward a lower river.
const BACK_SLOPE: f32 = 0.4;

/// The cross-section of a valley round one point.
struct Section {
    at: Point,
    level_m: f32,
    /// Half the width of the floor.
    floor: f32,
    /// The width of a side.
    side: f32,
}

/// Cuts all the beds. The lines that are `new` get a valley with a floor, which is marked in `is_floor`.
pub(super) fn carve(
    terrain: &mut Terrain,
    laid: &LaidRivers,
    new: Range<usize>,
    is_floor: &mut Grid<bool>,
    seed: Seed,
) {
    let (old, run) = (&terrain.height, terrain.run);
    let spurs = match new.is_empty() {
        true => Grid::filled(old.size(), 1.0),
        false => (Fractal::of(seed.key("valley sides"), SPURS).raster(old.size()))
            .map(|noise| lerp(1.0, 1.0 / NARROWEST, SPUR_NOISE.at(noise))),
    };
    let mut height = old.clone();
    for Section { at, level_m, floor, side } in sections(laid, new) {
        for (cell, distance) in old.disc(at, (floor + side).into()) {
            let bottom = level_m + FLOOR_SLOPE * run * distance;
            let up = ((distance * spurs[cell] - floor) / side).max(0.0);
            if up < 1.0 && old[cell] > bottom {
                height[cell] = height[cell].min(lerp(bottom, old[cell], bank_profile(up)));
            }
            is_floor[cell] |= floor > 0.0 && up == 0.0;
        }
    }
    hold_the_water(&mut height, old, laid);
    let LaidRivers { land, network, .. } = laid;
    for &cell in network.reaches.iter().flat_map(|it| &it.cells) {
        is_floor[cell] = true;
    }
    // A lake on a drawn river stays one, however it came about.
    terrain.planned_lakes.update(|cell, is_planned| {
        is_planned || land.lake(cell).is_some_and(|lake| network.outflows[lake].is_some())
    });
    is_floor.update(|cell, is_floor| is_floor || land.lake(cell).is_some());
    terrain.height = height;
}

/// A section at each cell of a bed or a lake's shore that has been lowered enough to need one.
fn sections(
    LaidRivers { land, network, profiles }: &LaidRivers,
    new: Range<usize>,
) -> Vec<Section> {
    let (surface, map_side) = (&land.surface, land.surface.longer_side() as f32);
    let widest = WIDEST_SIDE * map_side;
    let section = |cell: usize, level_m: f32, flow: Option<f32>| {
        let slope = if flow.is_some() { VALLEY_SLOPE } else { CUT_SLOPE };
        let side = ((surface[cell] - level_m) / (slope * land.run)).clamp(0.0, widest);
        let full_floor = (FULL_FLOOR * flow.unwrap_or(0.0).sqrt()).min(WIDEST_FLOOR) * map_side;
        let floor = full_floor * GORGE_SIDES.at(side / widest);
        let side = side.max(LEAST_SIDE_FLOORS * full_floor);
        (side > 1.0).then(|| Section { at: surface.centre(cell), level_m, floor, side })
    };
    let mut sections = Vec::new();
    for (reach, bed) in network.reaches.iter().zip(&profiles.beds) {
        let is_new = reach.is_of(&new);
        for (place, (&cell, &level_m)) in reach.cells.iter().zip(bed).enumerate() {
            let flow = reach.flows.get(place).copied().filter(|_| is_new);
            sections.extend(section(cell, level_m, flow));
        }
    }
    for cell in 0..surface.len() {
        if let Some(lake) = land.lake(cell).filter(|&lake| network.outflows[lake].is_some())
            && surface.neighbours(cell).any(|(_, next)| land.lake(next).is_none())
        {
            sections.extend(section(cell, profiles.lake_levels[lake], None));
        }
    }
    sections
}

/// Sets the beds of the rivers and the lakes, and keeps the banks of each above its water. A valley
/// might else cut into a river or a lake beside it, or into its own upper course.
fn hold_the_water(height: &mut Grid, old: &Grid, laid: &LaidRivers) {
    let LaidRivers { land, network, profiles } = laid;
    let mut water = land.drained.lakes.map(|lake| profiles.lake_levels[lake as usize]);
    for (reach, bed) in network.reaches.iter().zip(&profiles.beds) {
        reach.cells.iter().zip(bed).for_each(|(&cell, &level_m)| water[cell] = level_m);
    }
    let Some(nearest) = water.map(|level_m| level_m > 0.0).nearest() else { return };
    height.update(|cell, cut| {
        let shore = nearest[cell] as usize;
        let distance = old.centre(cell).distance(old.centre(shore)) as f32;
        let bank = water[shore] + FALL_M + FLOOR_SLOPE * land.run * distance.min(BANK_PX);
        match land.lake(cell) {
            Some(_) if water[cell] == land.surface[cell] => old[cell],
            Some(_) => (old[cell] * water[cell] / land.surface[cell]).max(LOWEST_LAND),
            None if cell == shore => water[cell],
            None if land.is_sea(cell) => old[cell],
            None if distance <= BANK_PX && land.lake(shore).is_none() => cut.max(bank),
            None => {
                let back = BACK_SLOPE * land.run * (distance - BANK_PX).max(0.0);
                cut.max(old[cell].min(bank - back))
            }
        }
    });
}
