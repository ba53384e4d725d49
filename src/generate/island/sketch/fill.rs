//! Turns ink into land: solid shapes are land as they stand, and lines are coasts round it.

use std::collections::BTreeSet;

use super::count;
use crate::util::grid::{Grid, Touch};

const PEN_SHARE: f32 = 0.013; // half the width of the broadest pen, of the picture's side
const LEAST_PEN_PX: f32 = 1.5; // the same on a small picture
const LINE_CORE_ONE_IN: usize = 10; // fewer of a line's pixels lie deeper than the pen reaches
const LINE_SLENDERNESS: f32 = 25.0; // least area over half width squared: six widths long
const SPECK_SHARE: f32 = 6e-5; // of the side squared; smaller marks are dirt
const GAP_SHARES: [f32; 4] = [0.0, 0.004, 0.008, 0.016]; // half the gaps to bridge, of the side
const ENOUGH_FILL_TENTHS: usize = 9; // of the largest fill; with less, the sea has got in
const COAST_SLACK_PX: f32 = 2.0; // beyond its own width, that a coastline may lie from its land
const LEAST_LAKE_ONE_IN: usize = 1500; // of the picture; a smaller ring is a loop of the pen

/// `None` if the drawing is mainly a line that encloses nothing.
pub(super) fn land(ink: &Grid<bool>) -> Option<Grid<bool>> {
    let side = ink.longer_side() as f32;
    let (marks, depth) = (ink.regions(Touch::SidesAndCorners), ink.map(|ink| !ink).distances());
    let mark = |cell: usize| marks.labels[cell] as usize;
    let (mut cores, mut deepest) = (vec![0; marks.areas.len()], vec![0.0f32; marks.areas.len()]);
    for cell in 0..ink.len() {
        cores[mark(cell)] += usize::from(depth[cell] > (PEN_SHARE * side).max(LEAST_PEN_PX));
        deepest[mark(cell)] = deepest[mark(cell)].max(depth[cell]);
    }
    let is_line = |label: usize| {
        let area = marks.areas[label];
        label > 0
            && LINE_CORE_ONE_IN * cores[label] < area
            && area as f32 > LINE_SLENDERNESS * deepest[label] * deepest[label]
    };
    let lines = Grid::from_index(ink.size(), |cell| is_line(mark(cell)));
    let is_speck = |label: usize| (marks.areas[label] as f32) < SPECK_SHARE * side * side;
    let solids =
        Grid::from_index(ink.size(), |cell| ink[cell] && !lines[cell] && !is_speck(mark(cell)));

    // A gap is bridged only where it lets the sea in, as bridging also blunts the capes.
    let from_lines = lines.distances();
    let fills = GAP_SHARES.map(|gap| enclosed(&from_lines.map(|distance| distance > gap * side)));
    let most = fills.iter().map(count).max().unwrap_or(0);
    let filled = fills.into_iter().find(|fill| 10 * count(fill) >= ENOUGH_FILL_TENTHS * most)?;

    let from_land = filled.distances();
    let mut on_land = vec![0; marks.areas.len()];
    (0..ink.len()).for_each(|cell| {
        on_land[mark(cell)] +=
            usize::from(from_land[cell] <= 2.0 * deepest[mark(cell)] + COAST_SLACK_PX)
    });
    let is_loose = |label: usize| is_line(label) && 2 * on_land[label] < marks.areas[label];
    let is_painted = count(&solids) > count(&lines);
    let longest = (1..marks.areas.len())
        .filter(|&label| is_line(label))
        .max_by_key(|&label| marks.areas[label]);
    if !is_painted && longest.is_some_and(is_loose) {
        return None;
    }
    // Among painted isles a thin one is an isle too. Among outlines it is a stray mark.
    Some(Grid::from_index(ink.size(), |cell| {
        filled[cell] || solids[cell] || is_painted && lines[cell]
    }))
}

/// What the lines between the `open` patches enclose, up to their middles. A lone ring inside is a lake.
fn enclosed(open: &Grid<bool>) -> Grid<bool> {
    let patches = open.regions(Touch::Sides);
    let Some(nearest) = open.nearest() else { return open.clone() };
    let is_sea = patches.holding(open.edge());
    let patch = nearest.map(|cell| patches.labels[cell as usize] as usize);
    let mut beside = vec![BTreeSet::new(); is_sea.len()];
    for cell in (0..patch.len()).filter(|&cell| !open[cell]) {
        let others = patch.neighbours(cell).map(|(_, next)| patch[next]);
        beside[patch[cell]].extend(others.filter(|&other| other != patch[cell]));
    }
    let is_coastal = |label: &usize| beside[*label].iter().any(|&other| is_sea[other]);
    let is_lake = |label: usize| {
        let lies_in =
            |other: &&usize| is_coastal(other) || patches.areas[**other] > patches.areas[label];
        let around: Vec<&usize> = beside[label].iter().filter(lies_in).collect();
        !is_coastal(&label)
            && matches!(around[..], [other] if is_coastal(other))
            && LEAST_LAKE_ONE_IN * patches.areas[label] > open.len()
    };
    let is_land: Vec<bool> =
        (0..is_sea.len()).map(|label| !is_sea[label] && !is_lake(label)).collect();
    patch.map(|label| is_land[label])
}
