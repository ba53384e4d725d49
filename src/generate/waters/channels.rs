//! Makes the water of the finished land follow the channels of the drawn rivers.

use std::collections::BTreeMap;

use crate::generate::drainage::{Drained, Flow};
use crate::generate::drawn_rivers::Channel;
use crate::util::grid::Grid;

/// A drawn river rises with this many of the least basins, so that it is a river from its first cell.
const SPRING_BASINS: f32 = 1.5;
/// A branch has at least this fraction of its last flow from its fork on.
const BRANCH_START: f32 = 0.8;

/// Sends the water of each channel's cell to the next.
pub(super) fn direct_flow(channels: &[Channel], height: &Grid, drained: &mut Drained) {
    if channels.is_empty() {
        return;
    }
    let Drained { flow, lakes, lake_levels } = drained;
    let surface = |cell: usize| height[cell].max(lake_levels[lakes[cell] as usize]);
    let steps = channels.iter().flat_map(|Channel { cells, outfall, .. }| {
        cells.iter().copied().zip(cells[1..].iter().copied().chain(*outfall))
    });
    // Water that only runs down can form no loop.
    let falls = |&(from, to): &(usize, usize)| {
        lakes[from] == 0 && (from == to || surface(to) < surface(from))
    };
    flow.redirect(steps.filter(falls));
}

/// Adds to the `runoff` what each channel lacks of its least flow. The channels come upstream first.
pub(super) fn fill(channels: &[Channel], flow: &Flow, least_basin: f32, runoff: &mut Grid) {
    for Channel { cells, flows, fork, rises_thin, .. } in
        channels.iter().filter(|it| !it.flows.is_empty())
    {
        let spring = if *rises_thin { 0.0 } else { SPRING_BASINS * least_basin };
        let start = fork.map_or(0.0, |_| BRANCH_START * flows[flows.len() - 1]);
        let wanted = BTreeMap::from_iter(cells.iter().zip(flows));
        let mut added = 0.0f32;
        for cell in flow.downstream(cells[0]) {
            let least = wanted.get(&cell).map(|it| it.max(start) + spring);
            added = added.max(least.unwrap_or(0.0) - runoff[cell]);
            runoff[cell] += added;
        }
    }
}

/// The index of the channel of each cell that was drawn.
pub(super) fn by_cell(channels: &[Channel]) -> BTreeMap<usize, usize> {
    let drawn = |(index, it): (usize, &Channel)| {
        Vec::from_iter(it.cells[..it.flows.len()].iter().map(|&cell| (cell, index)))
    };
    channels.iter().enumerate().flat_map(drawn).collect()
}
