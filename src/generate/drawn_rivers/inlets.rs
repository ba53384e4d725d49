//! Silts up the narrow arms of the sea that a line crosses on its way, so that the river goes on as it was drawn.

use super::RiverLine;
use crate::generate::drainage::keep_only_open_sea;
use crate::util::geometry::{Point, evenly_spaced};
use crate::util::grid::Grid;
use crate::util::math::{lerp, smoothstep};
use crate::world::LOWEST_LAND;

/// An arm of the sea is filled if the line leaves it within this fraction of the map's longer side.
const WIDEST: f64 = 0.035;
/// The line must run over land for this fraction of that side, both before the arm and after it.
const LEAST_LAND: f64 = 0.025;
/// The sea is filled within this fraction of that side from the line. It holds the river's slack.
const RADIUS: f64 = 0.012;
/// The line meets the sea where it comes this near to it, in pixels.
const TOUCH_PX: f64 = 2.0;
/// The middle of the fill has this fraction of the mean height of the ground round it.
const HEIGHT_FRACTION: f32 = 0.4;
/// A fill may cut off this fraction of the map from the open sea. A greater water is a gulf, and stays.
const MOST_CUT_OFF: f32 = 0.003;

pub(super) fn fill_those_on(line: &RiverLine, height: &mut Grid) {
    let side = height.longer_side() as f64;
    let is_wet = |at: Point| height.disc(at, TOUCH_PX).any(|(cell, _)| height[cell] <= 0.0);
    let stations =
        Vec::from_iter(evenly_spaced(&line.points, 1.0).into_iter().map(|at| (at, is_wet(at))));
    let runs = Vec::from_iter(stations.chunk_by(|a, b| a.1 == b.1));
    let is_long_land = |run: &&[(Point, bool)]| !run[0].1 && run.len() as f64 >= LEAST_LAND * side;
    let Some((first, last)) =
        runs.iter().position(is_long_land).zip(runs.iter().rposition(is_long_land))
    else {
        return;
    };
    for crossing in
        runs[first..last].iter().filter(|it| it[0].1 && it.len() as f64 <= WIDEST * side)
    {
        let (old, radius) = (height.clone(), RADIUS * side + TOUCH_PX);
        for &(at, _) in *crossing {
            let cells = Vec::from_iter(old.disc(at, radius));
            let mean = cells.iter().map(|it| old[it.0].max(0.0)).sum::<f32>() / cells.len() as f32;
            for (cell, distance) in cells {
                let weight = smoothstep(radius as f32, 0.0, distance);
                let fill = lerp(LOWEST_LAND, HEIGHT_FRACTION * mean, weight).max(LOWEST_LAND);
                height[cell] = height[cell].max(fill);
            }
        }
        keep_a_dammed_sea(height, &old, (MOST_CUT_OFF * (side * side) as f32) as usize);
    }
}

/// Makes land of the sea that new land has cut off. If that would be more than `most_cells`, all the
/// sea is put back as it was in `old`.
pub(super) fn keep_a_dammed_sea(height: &mut Grid, old: &Grid, most_cells: usize) {
    let sea_cells = |height: &Grid| height.values.iter().filter(|&&it| it <= 0.0).count();
    let with_the_dammed = sea_cells(height);
    keep_only_open_sea(height);
    if with_the_dammed - sea_cells(height) > most_cells {
        height.update(|cell, height| if old[cell] <= 0.0 { old[cell] } else { height });
    }
}
