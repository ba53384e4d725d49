//! Finds the course on which a border is drawn: along the bank of a river, and round the shaded faces of mountains.

use kurbo::Point;

use super::MapContext;
use super::occupancy::{OccupancyGrid, RIVER, WATER};
use crate::util::geometry::{evenly_spaced, normal_at, simplified, smoothed};
use crate::util::grid::Grid;

// Lengths are in the sheet's units.
const STEP: f64 = 0.6;
const LANE: f64 = 0.4; // between the courses that are tried side by side
const LANES: usize = 20; // on each side of the true one
// Costs for each step, beside those of the mountains.
const RIVER_COST: f32 = 1.0;
const STRAY_COSTS: [f32; 2] = [0.03, 0.0015]; // by the square of the lane: on the plain, and among mountains
const SWERVE_COST: f32 = 0.07; // by the square of the lanes crossed
const MOST_SWERVE: usize = 2;
const APPROACH: usize = 5; // steps before a mountain, within which it may already turn aside

/// `mountains` tells how much a line would spoil their drawing at each pixel. The ends stay where they are.
pub(super) fn course(
    context: &MapContext,
    border: &[Point],
    occupancy: &OccupancyGrid,
    mountains: &Grid,
) -> Vec<Point> {
    let MapContext { ground, sheet, .. } = context;
    let line = evenly_spaced(border, STEP * sheet.unit);
    let broad = smoothed(&line, 40);
    let at = |step: usize, lane: usize| {
        line[step] + normal_at(&broad, step) * (lane as f64 - LANES as f64) * LANE * sheet.unit
    };
    let cost = |step: usize, lane: usize| {
        let (point, stray) = (at(step, lane), lane.abs_diff(LANES).pow(2) as f32);
        let near = &line[step.saturating_sub(APPROACH)..(step + APPROACH).min(line.len())];
        let is_high = [near[0], line[step], near[near.len() - 1]]
            .iter()
            .any(|&it| ground.at(mountains, it) > 0.0);
        let is_wet = occupancy.holds(point, RIVER) || stray > 0.0 && occupancy.holds(point, WATER);
        ground.at(mountains, point)
            + RIVER_COST * f32::from(is_wet)
            + STRAY_COSTS[usize::from(is_high)] * stray
    };
    // For each step and lane, the least cost of getting there, and the lane that it comes from.
    let start = |lane: usize| (if lane == LANES { 0.0 } else { f32::INFINITY }, lane);
    let mut best = vec![std::array::from_fn::<_, { 2 * LANES + 1 }, _>(start)];
    for step in 1..line.len() {
        let reach = |lane: usize| {
            let froms = lane.saturating_sub(MOST_SWERVE)..=(lane + MOST_SWERVE).min(2 * LANES);
            let swerve = |from: usize| SWERVE_COST * from.abs_diff(lane).pow(2) as f32;
            let ways = froms.map(|from| (best[step - 1][from].0 + swerve(from), from));
            let (sum, from) = ways.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            (sum + cost(step, lane), from)
        };
        best.push(std::array::from_fn(reach));
    }
    let (mut course, mut lane) = (line.clone(), LANES);
    for step in (0..line.len()).rev() {
        (course[step], lane) = (at(step, lane), best[step][lane].1);
    }
    simplified(&smoothed(&course, 3), 0.02)
}
