//! Leads the water on from where a drawn line ends, by the way that it would take itself.

use super::NaturalLand;
use super::network::{End, Network, Source};
use crate::util::grid::Routes;

/// The cost of a step that the water takes by itself. Any other costs 1 or more, so a line is led
/// across the land only to water that is near.
const NATURAL_COST: f32 = 0.2;
/// A step that climbs by this slope costs twice as much as a level one.
const CLIMB_SLOPE: f32 = 0.1;
/// The cost of a step across the lake that is being drained.
const LAKE_COST: f32 = 0.01;
/// Within this many cells of its start, the way may pass beside the river that feeds it.
const START_PX: f64 = 2.5;
/// A way on that is shorter than this fraction of the map's longer side counts as drawn.
const LONGEST_GAP: f32 = 0.04;

/// Gives each open reach an end, and each lake that a reach feeds an outflow.
pub(super) fn lead_on(network: &mut Network, land: &NaturalLand) {
    let mut reach = 0;
    while reach < network.reaches.len() {
        if network.reaches[reach].end == End::Open
            && let Some(&last) = network.reaches[reach].cells.last()
            && let Some((cells, end)) = way_on(network, land, last, reach)
        {
            cells.iter().for_each(|&cell| network.extend(reach, cell));
            let own = &mut network.reaches[reach];
            if (cells.len() as f32) < LONGEST_GAP * land.surface.longer_side() as f32 {
                own.flows.resize(own.cells.len(), own.flows[own.flows.len() - 1]);
            }
            own.end = end;
        }
        if let End::Lake(entry) = network.reaches[reach].end {
            drain_lake(network, land, entry);
        }
        reach += 1;
    }
}

/// Adds the outflow of the lake that holds the cell `entry`, unless it has one or is meant to have none.
fn drain_lake(network: &mut Network, land: &NaturalLand, entry: usize) {
    let Some(lake) = land.lake(entry).filter(|&lake| network.outflows[lake].is_none()) else {
        return;
    };
    if land.drained.flow.downstream(entry).all(|cell| land.lake(cell) == Some(lake)) {
        return;
    }
    let reach = network.start(None, Source::Lake(lake));
    match way_on(network, land, entry, reach).filter(|(cells, _)| !cells.is_empty()) {
        Some((cells, end)) => {
            cells.into_iter().for_each(|cell| network.extend(reach, cell));
            network.reaches[reach].end = end;
        }
        None => {
            network.reaches.pop();
            network.outflows[lake] = None;
        }
    }
}

/// The cells of land after `start` that lead to water which does not flow back into `reach`, and that water.
fn way_on(
    network: &Network,
    land: &NaturalLand,
    start: usize,
    reach: usize,
) -> Option<(Vec<usize>, End)> {
    let NaturalLand { surface, drained, run } = land;
    let comes_back = |end: End| network.downstream(end).any(|it| it == reach);
    let own_lake = land.lake(start);
    let is_in_own_lake = |cell: usize| own_lake.is_some() && land.lake(cell) == own_lake;
    let end_at = |cell: usize| {
        if land.lake(cell).is_some() {
            return Some(End::Lake(cell)).filter(|&end| !comes_back(end));
        }
        let rivers = network.touching(cell).filter(|it| !comes_back(End::River(it.0)));
        let river = rivers.max_by_key(|it| it.1).map(|it| End::River(it.0));
        let leaves = surface.is_on_edge(cell) && drained.flow.receiver(cell) == cell;
        river.or_else(|| land.sea_beside(cell).map(End::Sea)).or(leaves.then_some(End::Edge))
    };
    let is_blocked = |cell: usize| match land.lake(cell) {
        Some(_) => comes_back(End::Lake(cell)),
        None if land.is_sea(cell) || network.place(cell).is_some() => true,
        None => {
            surface.centre(cell).distance(surface.centre(start)) > START_PX
                && network.touching(cell).any(|it| comes_back(End::River(it.0)))
        }
    };
    let step_cost = |from: usize, to: usize, length: f32| match () {
        _ if is_in_own_lake(from) && is_in_own_lake(to) => LAKE_COST * length,
        _ if is_blocked(to) => f32::INFINITY,
        _ if drained.flow.receiver(from) == to => NATURAL_COST * length,
        _ => length + (surface[to] - surface[from]).max(0.0) / (CLIMB_SLOPE * run),
    };
    let routes = Routes::spread(surface.size(), &[start], |cell| end_at(cell).is_some(), step_cost);
    let goal = routes.goal?;
    let mut cells = routes.search.back_from(goal);
    cells.reverse();
    cells.retain(|&cell| cell != start && land.lake(cell).is_none());
    Some((cells, end_at(goal)?))
}
