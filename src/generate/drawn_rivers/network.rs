//! The lines of the drawn rivers as cells, cut where they meet the sea, a lake or each other.

use std::collections::BTreeMap;
use std::ops::Range;

use kurbo::Rect;

use super::{NaturalLand, RiverLine, outfall, position};
use crate::util::geometry::{evenly_spaced, length, pieces};
use crate::util::grid::Grid;
use crate::util::sorting::Sorting;

/// A line with fewer cells on land makes no river.
const LEAST_CELLS: usize = 3;
/// The author is told if more of a line than this fraction of the map's longer side is left out.
const LEAST_LOSS: f32 = 0.025;

/// Where the water of a reach comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Spring,
    /// The lake with this number.
    Lake(usize),
    /// This cell of another reach.
    Fork(usize),
}

/// Where the water of a reach goes, with the cell that it enters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Sea(usize),
    Lake(usize),
    River(usize),
    /// Off the map.
    Edge,
    /// No way on has been found.
    Open,
}

/// A river between its source or a lake, and the next water.
pub(super) struct Reach {
    /// The index of its line. The natural outflow of a lake that a drawn river feeds has none.
    pub line: Option<usize>,
    /// Source first. All are land.
    pub cells: Vec<usize>,
    /// As [`Channel::flows`](super::Channel::flows).
    pub flows: Vec<f32>,
    pub source: Source,
    pub end: End,
}

impl Reach {
    /// Whether it is a part of one of the `lines`.
    pub fn is_of(&self, lines: &Range<usize>) -> bool {
        self.line.is_some_and(|line| lines.contains(&line))
    }
}

/// Reaches that all lead to the sea or off the map, with no loop among them.
pub(super) struct Network {
    pub reaches: Vec<Reach>,
    /// The index of each cell's reach, and its place in that.
    places: BTreeMap<usize, (usize, usize)>,
    /// Whether a cell is one of a reach or lies next to one.
    is_touched: Grid<bool>,
    /// For each lake, the reach that drains it.
    pub outflows: Vec<Option<usize>>,
    /// What could not be done as it was drawn, with the index of the line.
    pub faults: Vec<(usize, String)>,
    /// The lake of each cell, from 1.
    lakes: Grid<u32>,
}

impl Network {
    pub fn of(lines: &[RiverLine], land: &NaturalLand) -> Self {
        let mut network = Self {
            reaches: Vec::new(),
            places: BTreeMap::new(),
            is_touched: Grid::filled(land.surface.size(), false),
            outflows: vec![None; land.drained.lake_levels.len()],
            faults: Vec::new(),
            lakes: land.drained.lakes.clone(),
        };
        lines.iter().enumerate().for_each(|(index, line)| network.add_line(index, line, land));
        outfall::lead_on(&mut network, land);
        network
    }

    /// The reach that a cell belongs to, and its place in that.
    pub fn place(&self, cell: usize) -> Option<(usize, usize)> {
        self.places.get(&cell).copied()
    }

    /// The cells of reaches at and round a cell, each with its reach and its place in that.
    pub fn touching(&self, cell: usize) -> impl Iterator<Item = (usize, (usize, usize))> {
        let around = self.is_touched.neighbours(cell).map(|(_, next)| next).chain([cell]);
        let count = if self.is_touched[cell] { usize::MAX } else { 0 };
        around.take(count).filter_map(|next| Some((next, self.place(next)?)))
    }

    /// The reach that takes the water from an end.
    fn below(&self, end: End) -> Option<usize> {
        match end {
            End::River(cell) => Some(self.place(cell)?.0),
            End::Lake(cell) => self.outflows[self.lakes[cell] as usize],
            _ => None,
        }
    }

    /// The reaches that the water from an end runs through, in order.
    pub fn downstream(&self, end: End) -> impl Iterator<Item = usize> {
        std::iter::successors(self.below(end), |&reach| self.below(self.reaches[reach].end))
    }

    /// The indices of the reaches, each after the one that it flows into.
    pub fn lowest_first(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.reaches.len());
        order.sort_rising(|&it| self.downstream(self.reaches[it].end).count() as u32);
        order
    }

    /// Starts a reach, and returns its index.
    pub fn start(&mut self, line: Option<usize>, source: Source) -> usize {
        if let Source::Lake(lake) = source {
            self.outflows[lake] = Some(self.reaches.len());
        }
        let (cells, flows) = (Vec::new(), Vec::new());
        self.reaches.push(Reach { line, cells, flows, source, end: End::Open });
        self.reaches.len() - 1
    }

    pub fn extend(&mut self, reach: usize, cell: usize) {
        self.places.insert(cell, (reach, self.reaches[reach].cells.len()));
        self.reaches[reach].cells.push(cell);
        self.is_touched[cell] = true;
        self.is_touched.neighbours(cell).for_each(|(_, next)| self.is_touched[next] = true);
    }

    /// Gives a reach its end. If that would lead its water back to its own lake, it no longer drains the lake.
    fn finish(&mut self, reach: usize, end: End) {
        if let Source::Lake(lake) = self.reaches[reach].source
            && self.downstream(end).any(|it| it == reach)
        {
            (self.reaches[reach].source, self.outflows[lake]) = (Source::Spring, None);
        }
        self.reaches[reach].end = end;
    }

    /// Follows a line over its longest stretch of land, until it meets an earlier one.
    fn add_line(&mut self, index: usize, line: &RiverLine, land: &NaturalLand) {
        let all = cells_along(line, &land.surface);
        let is_inland = |&cell: &usize| !land.is_sea(cell) && land.sea_beside(cell).is_none();
        let runs = all.split(|cell| !is_inland(cell));
        let cells = runs.max_by_key(|run| run.len()).unwrap_or_default();
        let (mut next, source) = self.head(cells, land);
        if cells.len() < next + LEAST_CELLS {
            let cause = "it is too short, or lies in the water, off the map or along another river";
            return self.faults.push((index, format!("waits, as {cause}")));
        }
        // A river that enters from beyond the map has come half its way.
        let before = if land.surface.is_on_edge(cells[0]) { cells.len() } else { 0 };
        let flow = |place: usize| {
            let fraction = (before + place + 1) as f32 / (before + cells.len()) as f32;
            line.mouth_flow * fraction * fraction.sqrt()
        };
        let mut reach = self.start(Some(index), source);
        while let Some(&cell) = cells.get(next) {
            if let Some(lake) = land.lake(cell) {
                self.finish(reach, End::Lake(cell));
                next = past_the_lake(cells, next, land);
                let may_leave = self.outflows[lake].is_none() && next < cells.len();
                if !may_leave || self.place(cells[next]).is_some() {
                    break;
                }
                reach = self.start(Some(index), Source::Lake(lake));
            } else if self.place(cell).is_some() {
                self.finish(reach, End::River(cell));
                break;
            }
            let is_other = |&(_, (other, _)): &(usize, (usize, usize))| {
                self.reaches[other].line != Some(index)
            };
            let met = self.touching(cells[next]).filter(is_other).max_by_key(|it| it.1);
            self.extend(reach, cells[next]);
            self.reaches[reach].flows.push(flow(next));
            next += 1;
            if let Some((junction, _)) = met {
                self.finish(reach, End::River(junction));
                break;
            }
        }
        let end = cells[next.min(cells.len()) - 1];
        if self.reaches[reach].end == End::Open && land.surface.is_on_edge(end) {
            self.reaches[reach].end = End::Edge;
        }
        let least = (LEAST_LOSS * land.surface.longer_side() as f32) as usize;
        let at = position(&land.surface, end);
        if cells.len() - next > least {
            self.faults
                .push((index, format!("ends at {at}, where it meets another river's water")));
        } else if all.iter().filter(|cell| is_inland(cell)).count() > cells.len() + least {
            let from = position(&land.surface, cells[0]);
            let text = format!("crosses the sea, so only its part from {from} to {at} is a river");
            self.faults.push((index, text));
        }
    }

    /// The place among the `cells` at which a river has got clear of the lake or the river that it
    /// starts in, and what that makes its source.
    fn head(&self, cells: &[usize], land: &NaturalLand) -> (usize, Source) {
        let (mut first, mut source) = (0, Source::Spring);
        while let Some(&cell) = cells.get(first) {
            if let Some(lake) = land.lake(cell) {
                first = past_the_lake(cells, first, land);
                source = self.outflows[lake].map_or(Source::Lake(lake), |_| Source::Spring);
            } else if let Some((fork, _)) = self.touching(cell).min_by_key(|it| it.1) {
                (first, source) = (first + 1, Source::Fork(fork));
            } else {
                break;
            }
        }
        (first, source)
    }
}

/// The first place after `entry` at which the `cells` have left all lakes, and that one for good.
fn past_the_lake(cells: &[usize], entry: usize, land: &NaturalLand) -> usize {
    let lake = land.lake(cells[entry]);
    let last = cells.iter().rposition(|&cell| land.lake(cell) == lake).unwrap_or(entry);
    last + cells[last..].iter().take_while(|&&cell| land.lake(cell).is_some()).count()
}

/// The cells under the longest part of a line that lies on the map. Each touches only the one before
/// and the one after it, so a loop is cut off.
fn cells_along(line: &RiverLine, grid: &Grid) -> Vec<usize> {
    /// The step by which the line is followed, which misses no cell.
    const STEP_PX: f64 = 0.25;
    let map = Rect::new(0.0, 0.0, grid.columns as f64, grid.rows as f64);
    let parts = pieces(&line.points, STEP_PX, |at| map.contains(at));
    let part = parts.into_iter().max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default();
    let (mut cells, mut places) = (Vec::new(), BTreeMap::new());
    for at in evenly_spaced(&part, STEP_PX) {
        let cell = grid.index_at(at);
        if cells.last() == Some(&cell) {
            continue;
        }
        let around = grid.neighbours(cell).filter_map(|(_, next)| places.get(&next).copied());
        let own = places.get(&cell).copied();
        let kept = around.min().map_or(0, |it: usize| it + 1).min(own.unwrap_or(usize::MAX));
        cells.drain(kept..).for_each(|old| _ = places.remove(&old));
        places.insert(cell, cells.len());
        cells.push(cell);
    }
    cells
}
