//! Gives a way out to the rivers that new ground has dammed, or their whole basins would drown.

use super::EditedLand;
use crate::generate::drainage::Flow;
use crate::util::geometry::{Point, evenly_spaced, smoothed};
use crate::util::grid::{Grid, Routes, Touch};
use crate::util::math::{lerp, smoothstep};
use crate::world::LOWEST_LAND;

/// The share of the map that a dammed lake may keep.
const LARGEST_LAKE: f32 = 0.0012;
const MOST_GORGES: usize = 12;

pub(super) fn cut(edited: &mut EditedLand, before: &Grid, key: u32) {
    // Each cell takes the lowest ground in it, so that narrow valleys stay open.
    let pool = (before.longer_side() / 256).max(1);
    let [old, mut ground] = [before, &edited.height].map(|height| height.pooled(pool, 0, f32::min));
    let old_level = Flow::route(&old, key).filled(&old);
    let guarded = edited
        .is_pinned
        .map(f32::from)
        .resized(ground.size())
        .blurred(0.012 * ground.longer_side() as f32);
    let (fray, kept) =
        (edited.fray.resized(ground.size()), (LARGEST_LAKE * ground.len() as f32) as usize);
    let mut floors = Grid::filled(before.size(), 0.0);
    let run = edited.run_for(edited.summit_m);
    let mut is_tried = Grid::filled(ground.size(), false);
    for _ in 0..MOST_GORGES {
        let level = Flow::route(&ground, key).filled(&ground);
        let is_drowned = |cell: usize| {
            level[cell] > ground[cell]
                && level[cell] > old_level[cell] + 0.01 * edited.summit_m
                && !is_tried[cell]
        };
        let lakes = Grid::from_index(ground.size(), is_drowned).regions(Touch::SidesAndCorners);
        let largest = (1..lakes.areas.len()).max_by_key(|&label| lakes.areas[label]);
        let Some(label) = largest.filter(|&label| lakes.areas[label] > 2 * kept) else { break };
        let mut bed: Vec<usize> =
            (0..ground.len()).filter(|&cell| lakes.labels[cell] as usize == label).collect();
        bed.sort_by(|&a, &b| ground[a].total_cmp(&ground[b]));
        let floor = ground[bed[kept]].max(LOWEST_LAND);
        bed[..=kept].iter().for_each(|&cell| is_tried[cell] = true);

        // The cheapest cut is shallow, keeps off the crests that were asked for, and spares the rest of the island.
        let step_cost = |_, to: usize, length: f32| {
            let is_touched = ground[to] != old[to] || lakes.labels[to] as usize == label;
            let depth = (ground[to] - floor).max(0.0) / edited.summit_m + 0.02;
            length
                * depth
                * (1.0 + 60.0 * guarded[to])
                * (1.0 + 0.6 * fray[to].clamp(-1.3, 1.3))
                * if is_touched { 1.0 } else { 25.0 }
        };
        let routes =
            Routes::spread(ground.size(), &bed[..1], |cell| level[cell] < 0.8 * floor, step_cost);
        let Some(outfall) = routes.goal else { break };
        let mut path = routes.search.back_from(outfall);
        path.truncate(
            path.iter()
                .position(|cell| bed[..=kept].contains(cell))
                .map_or(path.len(), |end| end + 1),
        );
        let line: Vec<Point> = path
            .iter()
            .map(|&cell| (ground.centre(cell).to_vec2() * pool as f64).to_point())
            .collect();
        let line = evenly_spaced(&smoothed(&line, 4), 0.5);
        for (index, &at) in line.iter().enumerate() {
            let cell = floors.index_at(at);
            floors[cell] =
                lerp(level[outfall].max(LOWEST_LAND), floor, index as f32 / line.len() as f32);
            let coarse = ground.index_at((at.to_vec2() / pool as f64).to_point());
            ground[coarse] = ground[coarse].min(floors[cell]);
        }
    }
    carve(edited, &floors, run);
}

/// Cuts a V down to each of the `floors` that is above 0.
fn carve(edited: &mut EditedLand, floors: &Grid, run: f32) {
    let Some(nearest) = floors.map(|floor| floor > 0.0).nearest() else { return };
    let distance = Grid::from_index(floors.size(), |cell| {
        floors.centre(cell).distance(floors.centre(nearest[cell] as usize)) as f32
    });
    let mil = edited.side() / 1000.0;
    edited.height.update(|cell, height| {
        let out = (distance[cell] - 1.0).max(0.0);
        let wall = out * (0.75 + 0.3 * edited.fray[cell].clamp(-1.0, 1.0) + out / (70.0 * mil));
        height.min(floors[nearest[cell] as usize] + wall * run)
    });
    edited.held.update(|cell, held| held.max(smoothstep(1.5 + 3.0 * mil, 1.5, distance[cell])));
}
