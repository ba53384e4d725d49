//! The height of each drawn river's bed, and of each lake on its way.
//!
//! A bed is only ever cut down: it lies below all the ground upstream, so the water has no other way to go.

use std::collections::BTreeMap;
use std::ops::Range;

use super::NaturalLand;
use super::network::{End, Network, Reach, Source};
use crate::generate::drainage::LEAST_FALL;
use crate::util::math::lerp;
use crate::world::LOWEST_LAND;

/// The least fall of a bed over one cell, in metres. It is more than the drainage asks of any
/// stream, so that leaves the bed alone.
pub(super) const FALL_M: f32 = 1.25 * LEAST_FALL;
/// The least fall that a bed which is not graded is held to. It is less, so that rounding never moves
/// a bed that has been laid before.
const KEPT_FALL_M: f32 = 1.1 * LEAST_FALL;
/// A graded bed lies no higher than the ground within this many cells, or the river would spill there.
const BANK_PX: f64 = 2.0;
/// This many cells below a lake are its sill. Their banks are raised instead, which spares the lake.
const SILL_CELLS: usize = 3;
/// A drawn outflow lowers its lake by this fraction of its level, so that the old outflow runs dry.
const SILL_DROP: f32 = 0.002;
/// No lake is lowered below this, which leaves room for its bed above the sea.
const LEAST_LAKE_M: f32 = 4.0 * LOWEST_LAND;
/// How far a graded bed goes from the ground's own steps to a smooth, concave curve. Real rivers keep
/// some rapids.
const GRADING: f32 = 0.7;

pub(super) struct Profiles {
    /// For each reach, the height at each of its cells.
    pub beds: Vec<Vec<f32>>,
    /// The new level of each lake.
    pub lake_levels: Vec<f32>,
}

impl Profiles {
    /// The lines that are `graded` get a concave profile.
    pub fn of(network: &Network, land: &NaturalLand, graded: Range<usize>) -> Self {
        let order = network.lowest_first();
        let mut beds = highest_beds(network, land, &order, &graded);
        let mut lake_levels = land.drained.lake_levels.clone();
        for index in order {
            let reach = &network.reaches[index];
            let last = reach.cells.len() - 1;
            let base = match reach.end {
                End::Sea(_) => LOWEST_LAND,
                End::Lake(cell) => lake_levels[land.drained.lakes[cell] as usize],
                End::River(cell) => network.place(cell).map_or(0.0, |(it, place)| beds[it][place]),
                End::Edge | End::Open => (beds[index][last] - 2.0 * FALL_M).max(LOWEST_LAND),
            };
            if let Source::Fork(cell) = reach.source
                && let Some((main, place)) = network.place(cell)
            {
                let at_the_fork = beds[main][place];
                beds[index].iter_mut().for_each(|it| *it = it.min(at_the_fork));
            }
            let bed = &mut beds[index];
            let is_graded = reach.is_of(&graded);
            if is_graded {
                let below = bed.get(reach.flows.len()).map_or(base, |it| it.max(base));
                grade(&mut bed[..reach.flows.len()], below);
            }
            if let Source::Lake(_) = reach.source {
                bed[0] = bed[0].max(LEAST_LAKE_M);
            }
            let mut below = base;
            for height in bed.iter_mut().rev() {
                *height = height.max((below + least_fall_m(is_graded)).max(below.next_up()));
                below = *height;
            }
            if let Source::Lake(lake) = reach.source {
                lake_levels[lake] = lake_levels[lake].min(bed[0]);
            }
        }
        Self { beds, lake_levels }
    }
}

fn least_fall_m(is_graded: bool) -> f32 {
    if is_graded { FALL_M } else { KEPT_FALL_M }
}

/// The highest that each bed may lie: below the ground beside it, and below all that flows into it.
fn highest_beds(
    network: &Network,
    land: &NaturalLand,
    lowest_first: &[usize],
    graded: &Range<usize>,
) -> Vec<Vec<f32>> {
    let (mut lake_tops, mut inflows) = (land.drained.lake_levels.clone(), BTreeMap::new());
    let mut beds = vec![Vec::new(); network.reaches.len()];
    for &index in lowest_first.iter().rev() {
        let reach = &network.reaches[index];
        let is_graded = reach.is_of(graded);
        let mut top = match reach.source {
            Source::Lake(lake) if reach.line.is_some() => (1.0 - SILL_DROP) * lake_tops[lake],
            Source::Lake(lake) => lake_tops[lake],
            _ => f32::MAX,
        };
        for (place, cell) in reach.cells.iter().enumerate() {
            let inflow = inflows.get(cell).copied().unwrap_or(f32::MAX);
            let ground =
                if is_graded { lowest_ground(reach, place, land) } else { land.surface[*cell] };
            top = top.min(inflow).min(ground);
            beds[index].push(top);
            top -= least_fall_m(is_graded);
        }
        let below = match reach.end {
            End::Lake(cell) => &mut lake_tops[land.drained.lakes[cell] as usize],
            End::River(cell) => inflows.entry(cell).or_insert(top),
            _ => continue,
        };
        *below = below.min(top);
    }
    beds
}

/// The height of the ground that limits a graded bed at one place of a reach.
fn lowest_ground(reach: &Reach, place: usize, NaturalLand { surface, .. }: &NaturalLand) -> f32 {
    let cell = reach.cells[place];
    let is_a_sill = matches!(reach.source, Source::Lake(_)) && place < SILL_CELLS;
    let reach_px = if is_a_sill || place >= reach.flows.len() { 0.0 } else { BANK_PX };
    let around = surface.disc(surface.centre(cell), reach_px).map(|(it, _)| surface[it]);
    around.fold(surface[cell], f32::min)
}

/// Lowers a falling bed toward the highest concave curve that lies under it, and ends at `below`.
fn grade(bed: &mut [f32], below: f32) {
    let mut hull: Vec<(usize, f32)> = Vec::new();
    let slope = |from: (usize, f32), to: (usize, f32)| (to.1 - from.1) / (to.0 - from.0) as f32;
    for point in bed.iter().map(|it| it.max(below)).chain([below]).enumerate() {
        while let [.., before, last] = hull[..]
            && slope(before, last) >= slope(before, point)
        {
            hull.pop();
        }
        hull.push(point);
    }
    for side in hull.windows(2) {
        let ((first, top), (end, _)) = (side[0], side[1]);
        for (step, height) in bed[first..end].iter_mut().enumerate() {
            *height = lerp(*height, top + slope(side[0], side[1]) * step as f32, GRADING);
        }
    }
}
