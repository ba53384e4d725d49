//! Resolves every closed depression: each is breached, filled with silt or made a lake.

use std::collections::VecDeque;

use super::terminal::TerminalLake;
use super::{Flow, keep_only_open_sea};
use crate::util::grid::{Grid, Regions, STEPS, Step, Touch, step_length};

/// The least fall over one cell, in metres. It keeps every stream strictly descending.
pub(crate) const LEAST_FALL: f32 = 2e-3;
/// The slope of the banks beside a cut or a lake, as rise over run.
const BANK_SLOPE: f32 = 0.45;
/// A lake that covers less than this fraction of the map is filled with silt.
const LEAST_LAKE_FRACTION: f32 = 4e-5;
/// A depression that covers this fraction of the map is a lake even where none was planned.
const LEAST_UNPLANNED_LAKE_FRACTION: f32 = 8e-4;
/// A lake has at least this many cells on any raster, as fewer make no outline worth drawing.
pub(super) const LEAST_LAKE_CELLS: usize = 6;
/// A shore is lowered if it stands above its lake by more than this fraction of a bank's rise over
/// one cell.
const SHORE_EASING_ONSET: f32 = 0.5;

/// Land on which all water reaches the sea, a lake, or the map's edge.
pub(crate) struct Drained {
    pub flow: Flow,
    /// Each cell's lake, from 1; 0 for none.
    pub lakes: Grid<u32>,
    /// The water level of each lake in metres, indexed by the numbers in `lakes`.
    pub lake_levels: Vec<f32>,
}

/// Which depressions are to hold lakes.
#[derive(Clone, Copy)]
pub(crate) struct LakePlan<'a> {
    /// A depression that reaches one of these cells is a lake.
    pub planned: &'a Grid<bool>,
    /// Whether no other is, however large.
    pub is_complete: bool,
    /// A depression that holds one of these cells gets only a small lake, which has no outlet.
    pub dry_basins: &'a [usize],
}

impl LakePlan<'_> {
    /// The least fraction of the map that a planned lake covers.
    fn least_fraction(self) -> f32 {
        /// Where every lake was given, even one this small is meant.
        const LEAST_GIVEN_FRACTION: f32 = 1e-5;
        if self.is_complete { LEAST_GIVEN_FRACTION } else { LEAST_LAKE_FRACTION }
    }

    /// For each label of the depressions, whether it reaches a planned cell.
    fn labels(self, depressions: &Depressions) -> Vec<bool> {
        depressions.regions.holding((0..self.planned.len()).filter(|&cell| self.planned[cell]))
    }
}

/// Reshapes `height` until its only depressions are lakes.
pub(crate) fn drain(height: &mut Grid, plan: LakePlan, cell_m: f32, key: u32) -> Drained {
    keep_only_open_sea(height);
    let mut first = Depressions::of(height, key);
    let terminal: Vec<TerminalLake> = plan
        .dry_basins
        .iter()
        .filter_map(|&pit| TerminalLake::in_depression(height, &first.regions, pit))
        .collect();
    if !terminal.is_empty() {
        // They take water as the sea does, so they stand in as sea until the land is drained.
        terminal.iter().flat_map(|lake| &lake.bed).for_each(|&(cell, _)| height[cell] = 0.0);
        first = Depressions::of(height, key);
    }
    let is_planned = plan.labels(&first);
    let stays = first.labels_where(|label, map_fraction| match is_planned[label] {
        true => map_fraction >= plan.least_fraction(),
        false => map_fraction >= LEAST_UNPLANNED_LAKE_FRACTION && !plan.is_complete,
    });
    let cuts = breach(height, &first, &stays);
    widen_cuts(height, cuts, BANK_SLOPE * cell_m);
    ease_shores(height, &first, &stays, BANK_SLOPE * cell_m);

    // A cut can lower a lake and leave pools on its old bed.
    let remaining = Depressions::of(height, key);
    let is_planned = plan.is_complete.then(|| plan.labels(&remaining));
    let is_lake = remaining.labels_where(|label, map_fraction| {
        map_fraction >= plan.least_fraction() && is_planned.as_ref().is_none_or(|it| it[label])
    });
    flood_or_fill(height, remaining, &is_lake, terminal)
}

/// Makes a lake of each depression whose label `is_lake`, and fills the others until they drain. The
/// `terminal` lakes, which have stood in as sea, get their beds back.
fn flood_or_fill(
    height: &mut Grid,
    depressions: Depressions,
    is_lake: &[bool],
    terminal: Vec<TerminalLake>,
) -> Drained {
    let Depressions { mut flow, mut level, regions } = depressions;
    let mut lakes = Grid::filled(height.size(), 0);
    let (mut lake_of_label, mut lake_levels) = (vec![0; is_lake.len()], vec![0.0]);
    for lake in terminal {
        for (cell, bed) in lake.bed {
            (height[cell], level[cell], lakes[cell]) =
                (bed, lake.level_m, lake_levels.len() as u32);
        }
        lake_levels.push(lake.level_m);
    }
    for (cell, receiver) in flow.links().rev() {
        let label = regions.labels[cell] as usize;
        if is_lake[label] {
            if lake_of_label[label] == 0 {
                lake_of_label[label] = lake_levels.len() as u32;
                lake_levels.push(level[cell].max(level[receiver]));
            }
            lakes[cell] = lake_of_label[label];
            level[cell] = lake_levels[lakes[cell] as usize];
        } else if cell != receiver {
            height[cell] = height[cell].max(level[receiver].next_up());
            level[cell] = height[cell];
        }
    }
    uncross(&mut flow, &level);
    Drained { flow, lakes, lake_levels }
}

/// The closed depressions of a heightmap.
struct Depressions {
    flow: Flow,
    /// The surface of the land if every depression were full of water, in metres.
    level: Grid,
    /// The patches in which that surface lies above the ground.
    regions: Regions,
}

impl Depressions {
    fn of(height: &Grid, key: u32) -> Self {
        let flow = Flow::route(height, key);
        let level = flow.filled(height);
        let regions = Grid::from_index(height.size(), |cell| level[cell] > height[cell])
            .regions(Touch::SidesAndCorners);
        Self { flow, level, regions }
    }

    /// For each label, whether its depression has cells enough for a lake and passes `accepts`,
    /// which is given the label and the fraction of the map that it covers.
    fn labels_where(&self, accepts: impl Fn(usize, f32) -> bool) -> Vec<bool> {
        let cells = (self.level.longer_side() * self.level.longer_side()) as f32;
        let areas = self.regions.areas.iter().enumerate();
        areas
            .map(|(label, &area)| area >= LEAST_LAKE_CELLS && accepts(label, area as f32 / cells))
            .collect()
    }
}

/// Half fills each depression that does not stay as a lake, and cuts its outlet down to meet the
/// fill. `stays` is indexed by label. Returns the cells that were cut.
fn breach(height: &mut Grid, depressions: &Depressions, stays: &[bool]) -> VecDeque<usize> {
    let Depressions { flow, level, regions } = depressions;
    let in_lake = |cell: usize| stays[regions.labels[cell] as usize];
    // No cut may go below the lake or sea that it leads to.
    let mut floor = Grid::filled(height.size(), crate::world::LOWEST_LAND - LEAST_FALL);
    for (cell, receiver) in flow.links().rev() {
        if in_lake(cell) {
            floor[cell] = level[cell];
        } else {
            floor[cell] = floor[receiver] + LEAST_FALL;
            height[cell] = (0.5 * (height[cell] + level[cell])).max(floor[cell]);
        }
    }
    let mut cuts = VecDeque::new();
    for (cell, receiver) in flow.links() {
        let (surface, is_dry) = (
            if in_lake(cell) { level[cell] } else { height[cell] },
            height[receiver] > 0.0 && !in_lake(receiver),
        );
        if is_dry && cell != receiver && !in_lake(cell) && height[receiver] > surface - LEAST_FALL {
            height[receiver] = (surface - LEAST_FALL).max(floor[receiver]);
            cuts.push_back(receiver);
        }
    }
    cuts
}

/// Lays the banks back from each cut, so that it is a gorge and not a slot. `bank_rise` is a bank's
/// rise over one cell, in metres.
fn widen_cuts(height: &mut Grid, cuts: VecDeque<usize>, bank_rise: f32) {
    /// The banks are lowered for this many cells on each side of a cut.
    const REACH_CELLS: u8 = 3;
    let mut front: VecDeque<(usize, u8)> = cuts.into_iter().map(|cell| (cell, 0)).collect();
    while let Some((cell, steps)) = front.pop_front() {
        // The banks steepen outward, so that they meet a mountainside without a step.
        let rise = bank_rise * f32::from(steps + 1);
        for (direction, next) in height.neighbours(cell) {
            let highest = height[cell] + rise * step_length(direction);
            if height[next] > highest {
                height[next] = 0.5 * (height[next] + highest);
                front.extend((steps + 1 < REACH_CELLS).then_some((next, steps + 1)));
            }
        }
    }
}

/// Leaves no cliff at a lake's edge, so that the ground along its outline lies at its level.
fn ease_shores(height: &mut Grid, depressions: &Depressions, stays: &[bool], bank_rise: f32) {
    let in_lake = |cell: usize| stays[depressions.regions.labels[cell] as usize];
    for cell in (0..height.len()).filter(|&cell| in_lake(cell)) {
        let level = depressions.level[cell];
        for (_, shore) in height.neighbours(cell).filter(|&(_, next)| !in_lake(next)) {
            height[cell] = height[cell].max(level - bank_rise);
            let above = height[shore] - level;
            if above > SHORE_EASING_ONSET * bank_rise {
                height[shore] =
                    level + bank_rise * above / (above + SHORE_EASING_ONSET * bank_rise);
            }
        }
    }
}

/// Where two streams cross on the diagonals of four cells, the higher one joins the lower.
fn uncross(flow: &mut Flow, level: &Grid) {
    let width = level.columns;
    let direction_to = |from: usize, to: usize| {
        let step = Step {
            dx: (to % width) as isize - (from % width) as isize,
            dy: (to / width) as isize - (from / width) as isize,
        };
        STEPS.iter().position(|&known| known == step).expect("the cells are neighbours") as u8
    };
    for cell in flow.upstream_first.iter().map(|&cell| cell as usize) {
        let Some(&Step { dx, dy }) =
            STEPS.get(usize::from(flow.directions[cell])).filter(|step| step.dx * step.dy != 0)
        else {
            continue;
        };
        let (beside, below) =
            (cell.wrapping_add_signed(dx), cell.wrapping_add_signed(dy * width as isize));
        for (from, to) in [(beside, below), (below, beside)] {
            let target = cell.wrapping_add_signed(dy * width as isize + dx);
            if flow.receiver(from) == to && level[to] < level[cell] && level[to] <= level[target] {
                flow.directions[cell] = direction_to(cell, to);
            }
        }
    }
    flow.sort();
}
