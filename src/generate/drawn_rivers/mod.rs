//! Rivers whose lines are given, by the author or by an imported map.
//!
//! They are laid in two steps. [`cut_valleys`] bends each line to suit the ground, and gives it a
//! valley. Other work may then change the land. [`lay_beds`] comes last, and makes every bed fall
//! all the way, so that the water is traced along it.
//!
//! Lengths are pixels of the terrain. A "flow" is a fraction of the map's runoff.

mod delta;
mod inlets;
mod line;
mod network;
mod outfall;
mod profile;
#[cfg(test)]
mod tests;
mod valley;

use std::ops::Range;

use super::drainage::Drained;
use super::terrain::Terrain;
use crate::util::geometry::{Point, length};
use crate::util::grid::Grid;
use crate::util::random::Seed;
use crate::util::warnings::Warnings;

pub(crate) use line::in_order_of_laying;
use network::{End, Network, Source};
use profile::Profiles;

/// A river strays from its line by no more than this fraction of the map's longer side.
const MOST_STRAY: f64 = 0.0085;
/// The part of that distance that is lost when the line is rounded to pixels.
const ROUNDING_PX: f64 = 0.9;
/// A river's basin over the square of its length. Real rivers have 0.1 to 0.4.
const BASIN_PER_SQUARE_LENGTH: f64 = 0.2;

/// The line of a river, from its source to its mouth.
#[derive(Clone, Debug, Default)]
pub(crate) struct RiverLine {
    pub name: String,
    /// What warnings call it. If this is empty, it gets none.
    pub subject: String,
    pub points: Vec<Point>,
    /// How far it may stray from those points.
    pub slack: f64,
    /// The least flow at its mouth.
    pub mouth_flow: f32,
    pub has_delta: bool,
    /// Whether it starts as a brook, and not as a river at once.
    pub rises_thin: bool,
    /// What is to be said of it, once its bed is laid.
    pub warnings: Vec<String>,
}

impl RiverLine {
    /// A nameless river along `points`, as great as its length suggests. `side` is the map's longer side.
    pub fn along(points: Vec<Point>, side: usize) -> Self {
        let map_length = (length(&points) / side as f64).min(1.0);
        Self {
            slack: (MOST_STRAY * side as f64 - ROUNDING_PX).max(0.0),
            mouth_flow: (BASIN_PER_SQUARE_LENGTH * map_length * map_length) as f32,
            points,
            ..Self::default()
        }
    }
}

/// The cells of a drawn river between its source or a lake, and the next water.
pub(crate) struct Channel {
    pub name: String,
    /// Source first.
    pub cells: Vec<usize>,
    /// The least flow in each of the first cells, which are those that were drawn. The others only
    /// lead on to the sea.
    pub flows: Vec<f32>,
    /// As its line has it.
    pub rises_thin: bool,
    /// The cell of another channel that it branches from.
    pub fork: Option<usize>,
    /// The cell that its last one drains to. That is the last one itself if it leaves the map.
    pub outfall: Option<usize>,
}

/// Adds the `lines` to the terrain's, and cuts their valleys. They must be [`in_order_of_laying`].
/// Returns the cells of their floors, which erosion must leave at their height.
pub(crate) fn cut_valleys(terrain: &mut Terrain, lines: Vec<RiverLine>, seed: Seed) -> Grid<bool> {
    let first = terrain.river_lines.len();
    lines.iter().for_each(|line| inlets::fill_those_on(line, &mut terrain.height));
    line::add_bent(terrain, lines, seed);
    let mut is_floor = Grid::filled(terrain.height.size(), false);
    for index in first..terrain.river_lines.len() {
        if terrain.river_lines[index].has_delta {
            delta::build(terrain, index, &mut is_floor, seed);
        }
    }
    let new = first..terrain.river_lines.len();
    let laid = LaidRivers::of(terrain, new.clone(), seed);
    laid.note_gorges(terrain, new.clone());
    valley::carve(terrain, &laid, new, &mut is_floor, seed);
    is_floor
}

/// Makes the bed of each of the terrain's lines fall from source to mouth. Returns their channels,
/// each before the one that it flows into.
pub(crate) fn lay_beds(terrain: &mut Terrain, seed: Seed, warnings: &Warnings) -> Vec<Channel> {
    if terrain.river_lines.is_empty() {
        return Vec::new();
    }
    let laid = LaidRivers::of(terrain, 0..0, seed);
    valley::carve(terrain, &laid, 0..0, &mut Grid::filled(terrain.height.size(), false), seed);
    let lines = &terrain.river_lines;
    for (index, line) in lines.iter().enumerate().filter(|(_, it)| !it.subject.is_empty()) {
        let faults = laid.network.faults.iter().filter(|it| it.0 == index).map(|it| &it.1);
        for text in line.warnings.iter().chain(faults) {
            warnings.add(format!("{} {text}", line.subject));
        }
    }
    let channel = |&index: &usize| {
        let reach = &laid.network.reaches[index];
        Channel {
            name: reach.line.map(|it| lines[it].name.clone()).unwrap_or_default(),
            rises_thin: reach.line.is_some_and(|it| lines[it].rises_thin),
            cells: reach.cells.clone(),
            flows: reach.flows.clone(),
            fork: if let Source::Fork(cell) = reach.source { Some(cell) } else { None },
            outfall: match reach.end {
                End::Sea(cell) | End::Lake(cell) | End::River(cell) => Some(cell),
                End::Edge => reach.cells.last().copied(),
                End::Open => None,
            },
        }
    };
    laid.network.lowest_first().iter().rev().map(channel).collect()
}

/// The land as it would drain without its drawn rivers.
struct NaturalLand {
    /// The heights once the depressions are resolved, with each lake at its level and the sea at 0.
    surface: Grid,
    drained: Drained,
    /// The run of one cell by which slopes are judged.
    run: f32,
}

impl NaturalLand {
    fn of(terrain: &Terrain, seed: Seed) -> Self {
        let mut surface = terrain.height.clone();
        let drained = terrain.drain(&mut surface, seed);
        surface
            .update(|cell, height| height.max(drained.lake_levels[drained.lakes[cell] as usize]));
        Self { surface, drained, run: terrain.run }
    }

    /// The number of the lake that covers a cell.
    fn lake(&self, cell: usize) -> Option<usize> {
        Some(self.drained.lakes[cell] as usize).filter(|&lake| lake > 0)
    }

    fn is_sea(&self, cell: usize) -> bool {
        self.surface[cell] <= 0.0
    }

    /// A cell of the sea next to this one, if there is any.
    fn sea_beside(&self, cell: usize) -> Option<usize> {
        self.surface.neighbours(cell).map(|(_, next)| next).find(|&next| self.is_sea(next))
    }
}

/// The terrain's lines as cells, with the heights of their beds.
struct LaidRivers {
    land: NaturalLand,
    network: Network,
    profiles: Profiles,
}

impl LaidRivers {
    /// The lines that are `graded` get the profile of a mature river. The others are cut no more than they must be.
    fn of(terrain: &Terrain, graded: Range<usize>, seed: Seed) -> Self {
        let land = NaturalLand::of(terrain, seed);
        let network = Network::of(&terrain.river_lines, &land);
        let profiles = Profiles::of(&network, &land, graded);
        Self { land, network, profiles }
    }

    /// Gives a warning to each of the `lines` that must cross high ground.
    fn note_gorges(&self, terrain: &mut Terrain, lines: Range<usize>) {
        /// A cut is a gorge from this fraction of the height of the land's summit.
        const LEAST_DEPTH: f32 = 0.2;
        let (surface, least_m) = (&self.land.surface, LEAST_DEPTH * self.land.surface.max());
        for line in lines {
            let reaches = self.network.reaches.iter().zip(&self.profiles.beds);
            let cuts = reaches.filter(|(it, _)| it.line == Some(line)).flat_map(|(reach, bed)| {
                reach.cells.iter().zip(bed).map(|(&cell, bed)| (surface[cell] - bed, cell))
            });
            let deepest = cuts.max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((depth_m, cell)) = deepest.filter(|it| it.0 > least_m) {
                terrain.river_lines[line].warnings.push(format!(
                    "crosses high ground, and cuts a gorge {depth_m:.0} m deep at {}",
                    position(surface, cell)
                ));
            }
        }
    }
}

/// A cell's position as a recipe would give it.
fn position(grid: &Grid, cell: usize) -> String {
    let Point { x, y } = grid.centre(cell);
    format!("[{:.2}, {:.2}]", x / grid.columns as f64, y / grid.rows as f64)
}
