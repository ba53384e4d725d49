//! Ends every hollow: each is cut open, silted up or made a lake.

use std::collections::VecDeque;

use super::terminal::TerminalLake;
use super::{Flow, keep_only_open_sea};
use crate::util::grid::{Grid, STEPS, Touch, step_length};

/// The least fall over one cell, in metres. It keeps every stream strictly descending.
const LEAST_FALL: f32 = 2e-3;
/// The slope of the banks beside a cut.
const BANK_SLOPE: f32 = 0.45;
/// The share of the map below which a lake is silted up.
const LEAST_LAKE: f32 = 4e-5;
/// The share of the map from which a hollow is a lake even where none was planned.
const LEAST_UNPLANNED_LAKE: f32 = 8e-4;
const LEAST_LAKE_CELLS: usize = 6; // on any raster: fewer make no outline worth drawing
const HALF_EASED: f32 = 0.5; // in bank rises: a shore that stands higher is eased down

/// Land on which all water reaches the sea, a lake, or the map's edge.
pub(crate) struct Drained {
    pub flow: Flow,
    /// Each cell's lake, from 1; 0 for none.
    pub lakes: Grid<u32>,
    /// The water level of each label.
    pub lake_levels: Vec<f32>,
}

/// Reshapes `height` until its only hollows are lakes: the large ones, and those that reach a `planned` cell.
/// A hollow that holds one of the `dry_basins` cells gets only a small lake, which has no outlet.
pub(crate) fn drain(
    height: &mut Grid,
    planned: &Grid<bool>,
    dry_basins: &[usize],
    cell_m: f32,
    key: u32,
) -> Drained {
    keep_only_open_sea(height);
    let mut first = Hollows::of(height, key);
    let terminal: Vec<TerminalLake> = dry_basins
        .iter()
        .filter_map(|&pit| TerminalLake::in_hollow(height, &first.regions, pit))
        .collect();
    if !terminal.is_empty() {
        // They take water as the sea does, so they stand in as sea until the land is drained.
        terminal.iter().flat_map(|lake| &lake.bed).for_each(|&(cell, _)| height[cell] = 0.0);
        first = Hollows::of(height, key);
    }
    let is_planned = first.regions.holding((0..planned.len()).filter(|&cell| planned[cell]));
    let stays = first.labels_where(|label, share| {
        share >= if is_planned[label] { LEAST_LAKE } else { LEAST_UNPLANNED_LAKE }
    });
    let cuts = cut_open(height, &first, &stays);
    widen(height, cuts, BANK_SLOPE * cell_m);
    ease_shores(height, &first, &stays, BANK_SLOPE * cell_m);

    // A cut can lower a lake and leave pools on its old bed.
    let second = Hollows::of(height, key);
    let is_lake = second.labels_where(|_, share| share >= LEAST_LAKE);
    let Hollows { mut flow, mut level, regions } = second;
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

struct Hollows {
    flow: Flow,
    level: Grid,
    regions: crate::util::grid::Regions,
}

impl Hollows {
    fn of(height: &Grid, key: u32) -> Self {
        let flow = Flow::route(height, key);
        let level = flow.filled(height);
        let regions = Grid::from_index(height.size(), |cell| level[cell] > height[cell])
            .regions(Touch::SidesAndCorners);
        Self { flow, level, regions }
    }

    /// Judges each hollow by its label and its share of the map.
    fn labels_where(&self, judge: impl Fn(usize, f32) -> bool) -> Vec<bool> {
        let cells = (self.level.longer_side() * self.level.longer_side()) as f32;
        let areas = self.regions.areas.iter().enumerate();
        areas
            .map(|(label, &area)| area >= LEAST_LAKE_CELLS && judge(label, area as f32 / cells))
            .collect()
    }
}

/// Half fills each hollow that does not stay, and lowers its outlet to meet that. Returns the lowered cells.
fn cut_open(height: &mut Grid, hollows: &Hollows, stays: &[bool]) -> VecDeque<usize> {
    let Hollows { flow, level, regions } = hollows;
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

/// Lays the banks back from each cut, by as much as a gorge needs to be more than a slot.
fn widen(height: &mut Grid, cuts: VecDeque<usize>, bank_rise: f32) {
    const REACH: u8 = 3; // cells on each side of a cut
    let mut front: VecDeque<(usize, u8)> = cuts.into_iter().map(|cell| (cell, 0)).collect();
    while let Some((cell, steps)) = front.pop_front() {
        // The banks steepen outward, so that they meet a mountainside without a step.
        let rise = bank_rise * f32::from(steps + 1);
        for (direction, next) in height.neighbours(cell) {
            let highest = height[cell] + rise * step_length(direction);
            if height[next] > highest {
                height[next] = 0.5 * (height[next] + highest);
                front.extend((steps + 1 < REACH).then_some((next, steps + 1)));
            }
        }
    }
}

/// Leaves no cliff at a lake's edge, so that the ground along its outline lies at its level.
fn ease_shores(height: &mut Grid, hollows: &Hollows, stays: &[bool], bank_rise: f32) {
    let in_lake = |cell: usize| stays[hollows.regions.labels[cell] as usize];
    for cell in (0..height.len()).filter(|&cell| in_lake(cell)) {
        let level = hollows.level[cell];
        for (_, shore) in height.neighbours(cell).filter(|&(_, next)| !in_lake(next)) {
            height[cell] = height[cell].max(level - bank_rise);
            let above = height[shore] - level;
            if above > HALF_EASED * bank_rise {
                height[shore] = level + bank_rise * above / (above + HALF_EASED * bank_rise);
            }
        }
    }
}

/// Where two streams cross on the diagonals of four cells, the higher one joins the lower.
fn uncross(flow: &mut Flow, level: &Grid) {
    let width = level.columns;
    let direction_to = |from: usize, to: usize| {
        let step = (
            (to % width) as isize - (from % width) as isize,
            (to / width) as isize - (from / width) as isize,
        );
        STEPS.iter().position(|&known| known == step).expect("the cells are neighbours") as u8
    };
    for cell in flow.upstream_first.iter().map(|&cell| cell as usize) {
        let Some(&(dx, dy)) =
            STEPS.get(usize::from(flow.directions[cell])).filter(|step| step.0 * step.1 != 0)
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
