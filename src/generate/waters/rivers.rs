//! Traces the rivers along the flow of the finished land.

use std::collections::BTreeMap;

use petgraph::graph::{DiGraph, NodeIndex};

use super::channels;
use crate::generate::drainage::Drained;
use crate::generate::drawn_rivers::Channel;
use crate::generate::terrain::Terrain;
use crate::util::geometry::{Point, smoothed};
use crate::util::grid::Grid;
use crate::util::sorting::Sorting;
use crate::world::{Biome, Extent, Mouth, River};

/// The runoff of the driest ground, where ordinary ground has about 1.
const DRIEST_RUNOFF: f32 = 0.25;
/// What the wettest ground adds to that.
const RUNOFF_PER_MOISTURE: f32 = 1.3;
/// A river drains at least this many cells, or a coarse raster would be all rivers.
const LEAST_BASIN_CELLS: f32 = 20.0;
/// A source that the author has placed yields as much as this many of the least basins.
const SOURCE_BASINS: f32 = 2.0;
/// A stream with this fraction of the largest runoff is a river whatever the least basin, so that
/// small land gets a few.
const RIVER_OF_LARGEST: f32 = 0.3;
/// A river is followed upstream until its runoff is that of the least basin divided by this.
const BROOK_PARTS: f32 = 8.0;
/// A river is not followed up a greater rise over run (about 24°), as a thin stream there is only a
/// gully.
const STEEPEST_BROOK: f32 = 0.45;
/// How many times a river's line is smoothed, to take the pixels' steps out of it.
const SMOOTHING_PASSES: usize = 3;
/// The greatest flow that is recorded, in multiples of the whole map's runoff. It is more than rain
/// alone can give.
const MOST_FLOW: f32 = 2.0;

/// What ground of this moisture gives to its river. It is about 1 for ordinary ground.
pub(crate) fn runoff_of(moisture: f32) -> f32 {
    DRIEST_RUNOFF + RUNOFF_PER_MOISTURE * moisture
}

/// As [`runoff_of`], for ground that may be `painted` with a biome. No rain runs off a painted desert.
pub(crate) fn runoff_under(painted: Option<Biome>, moisture: f32) -> f32 {
    match painted {
        Some(Biome::SubtropicalDesert | Biome::TemperateDesert) => 0.0,
        _ => runoff_of(moisture),
    }
}

/// The fraction of the map that drains through each cell, with wet ground counting for more.
/// Each of the author's sources gives enough for a river.
pub(super) fn runoff(drained: &Drained, terrain: &Terrain, least_basin: f32) -> Grid {
    let Terrain { moisture, sources, runoff, .. } = terrain;
    let cell_area = 1.0 / (moisture.longer_side() * moisture.longer_side()) as f32;
    let mut supply = match runoff {
        Some(runoff) => runoff.map(|runoff| cell_area * runoff),
        None => moisture.map(|moisture| cell_area * runoff_of(moisture)),
    };
    let spring = SOURCE_BASINS * least_basin.max(LEAST_BASIN_CELLS * cell_area);
    sources.iter().for_each(|&cell| supply[cell] += spring);
    drained.flow.accumulate(supply)
}

/// What decides which streams are rivers.
pub(super) struct RiverCriteria<'a> {
    /// The fraction of the map that a river must drain.
    pub least_basin: f32,
    /// The fraction that the greatest river drains.
    pub greatest_flow: f32,
    /// The run of one cell by which slopes are judged.
    pub run: f32,
    /// The cells at which the author has rivers rise.
    pub sources: &'a [usize],
    /// The rivers that were drawn.
    pub channels: &'a [Channel],
}

/// The rivers, each as a smoothed line from its source to its mouth. A tributary comes after the
/// river that it joins.
pub(super) fn trace(
    height: &Grid,
    drained: &Drained,
    runoff: &Grid,
    criteria: &RiverCriteria,
    extent: Extent,
) -> Vec<River> {
    let drawn = channels::by_cell(criteria.channels);
    let network = network(height, drained, runoff, criteria, &drawn);
    let mut lines: Vec<Vec<Point>> = Vec::new();
    let mut rivers: Vec<River> = Vec::new();
    for node in network.node_indices() {
        let own = &network[node][..network[node].len() - 1];
        let channel = own.iter().find_map(|cell| Some(&criteria.channels[*drawn.get(cell)?]));
        // An arm starts on its river, which as the greater one has been traced before it.
        let fork = channel.and_then(|it| it.fork).and_then(|fork| {
            (0..node.index()).find_map(|main| {
                let place = network[NodeIndex::new(main)].iter().position(|&cell| cell == fork)?;
                // That river's line has one more point if it is an arm itself.
                Some((main, fork, place + usize::from(rivers[main].leaves.is_some())))
            })
        });
        let cells =
            Vec::from_iter(fork.map(|it| it.1).into_iter().chain(network[node].iter().copied()));
        let last = cells[cells.len() - 1];
        let joins = network.neighbors(node).next();
        let mut line: Vec<Point> = cells.iter().map(|&cell| height.centre(cell)).collect();
        if let Some(main) = joins {
            let confluence = network[main]
                .iter()
                .position(|&cell| cell == last)
                .expect("a tributary ends on its river");
            let added = usize::from(rivers[main.index()].leaves.is_some());
            line[cells.len() - 1] = lines[main.index()][confluence + added];
        }
        if let Some((main, _, place)) = fork {
            line[0] = lines[main][place];
        }
        lines.push(smoothed(&line, SMOOTHING_PASSES));
        let mouth = match () {
            _ if joins.is_some() => Mouth::River,
            _ if height[last] <= 0.0 => Mouth::Sea,
            _ if drained.lakes[last] > 0 => Mouth::Lake,
            _ => Mouth::Edge,
        };
        // The last cell belongs to the water that the river enters, and an arm's first to its river.
        let first = usize::from(fork.is_some());
        let flow = (0..cells.len()).map(|place| runoff[cells[place.clamp(first, cells.len() - 2)]]);
        let level =
            |&cell: &usize| height[cell].max(drained.lake_levels[drained.lakes[cell] as usize]);
        rivers.push(River {
            id: String::new(),
            name: channel.map(|it| it.name.clone()).unwrap_or_default(),
            is_drawn: channel.is_some(),
            leaves: fork.map(|it| it.0),
            width_m: Vec::new(),
            annotation: Default::default(),
            points: extent.in_metres(height, &lines[node.index()]),
            mouth,
            joins: joins.map(NodeIndex::index),
            flow: flow.map(|flow| (flow.min(MOST_FLOW) * 1e7).round() / 1e7).collect(),
            level_m: cells.iter().map(|cell| (level(cell) * 100.0).round() / 100.0).collect(),
        });
    }
    rivers
}

/// The cells of each river, source first, with an edge to the river that it enters. `drawn` has the
/// channel of each cell that was drawn.
fn network(
    height: &Grid,
    drained: &Drained,
    runoff: &Grid,
    criteria: &RiverCriteria,
    drawn: &BTreeMap<usize, usize>,
) -> DiGraph<Vec<usize>, ()> {
    let Drained { flow, lakes, .. } = drained;
    let cell_area = 1.0 / (height.longer_side() * height.longer_side()) as f32;
    let least = criteria
        .least_basin
        .min(RIVER_OF_LARGEST * criteria.greatest_flow)
        .max(LEAST_BASIN_CELLS * cell_area);
    let mut is_river = runoff.map(|runoff| runoff >= least);
    drawn.keys().for_each(|&cell| is_river[cell] = true);
    for (cell, receiver) in flow.links() {
        let leaves_a_lake = lakes[cell] > 0 && lakes[receiver] == 0;
        is_river[cell] |= leaves_a_lake;
        is_river[receiver] |= is_river[cell];
    }
    let donors = |cell: usize| {
        height
            .neighbours(cell)
            .map(|(_, next)| next)
            .filter(move |&next| flow.receiver(next) == cell)
    };
    let by_size = |&a: &usize, &b: &usize| {
        is_river[a].cmp(&is_river[b]).then(runoff[a].total_cmp(&runoff[b]))
    };

    let steepest = STEEPEST_BROOK * criteria.run;
    let is_brook = |cell: usize, below: usize| {
        runoff[cell] >= least / BROOK_PARTS
            && height[cell] - height[below] < steepest
            && !criteria.sources.contains(&below)
    };

    // Each river is followed up from its mouth, always by the larger branch, and on to a thin source.
    let is_mouth = |&(cell, receiver): &(usize, usize)| {
        is_river[cell]
            && lakes[cell] == 0
            && (cell == receiver || height[receiver] <= 0.0 || lakes[receiver] > 0)
    };
    let mut mouths: Vec<_> =
        flow.links().filter(is_mouth).map(|(cell, receiver)| (cell, receiver, None)).collect();
    mouths.sort_with(|a, b| by_size(&a.0, &b.0));
    let mut network = DiGraph::new();
    while let Some((mut cell, mouth, joins)) = mouths.pop() {
        let mut cells = if cell == mouth { vec![cell] } else { vec![mouth, cell] };
        let node = network.add_node(Vec::new());
        while lakes[cell] == 0 {
            // A drawn river is followed to its own source, and no farther unless that is a lake.
            let channel = drawn.get(&cell);
            let is_the_same = |it: &usize| channel.is_none() || drawn.get(it) == channel;
            let is_its_lake = |&it: &usize| lakes[it] > 0;
            let main = (donors(cell).filter(is_the_same).max_by(by_size))
                .or_else(|| donors(cell).filter(is_its_lake).max_by(by_size))
                .filter(|&main| is_river[main] || is_brook(main, cell));
            mouths.extend(
                donors(cell)
                    .filter(|&donor| Some(donor) != main && is_river[donor])
                    .map(|donor| (donor, cell, Some(node))),
            );
            let Some(main) = main else { break };
            cells.push(main);
            cell = main;
        }
        if cells.len() < 2 {
            cells.push(cell);
        }
        cells.reverse();
        network[node] = cells;
        joins.map(|main| network.add_edge(node, main, ()));
    }
    network
}
