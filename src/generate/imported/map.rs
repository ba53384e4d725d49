//! A map that another program has made, whatever its file was like.
//!
//! Positions are shares of the map. Realms, provinces and peoples go by the numbers that the file
//! gives them, and a number that none of them has stands for none.

use crate::generate::places::Language;
use crate::util::geometry::At;
use crate::world::{Biome, MarkerKind, Rank, RoadKind};

pub(crate) struct ImportedMap {
    pub name: String,
    /// It is the same in every export of one map.
    pub seed: String,
    /// Its width and depth, in any unit.
    pub proportions: [f64; 2],
    pub extent_km: f64,
    /// Those of the north and the south edge.
    pub latitudes: Option<[f64; 2]>,
    pub year: Option<i32>,
    /// Each point of the map belongs to the nearest of these.
    pub cells: Vec<Cell>,
    /// The greatest comes first.
    pub rivers: Vec<Water>,
    pub lakes: Vec<Water>,
    /// A copy for players has none.
    pub places: Option<ImportedPlaces>,
}

pub(crate) struct Cell {
    pub at: At,
    pub surface: Surface,
    pub biome: Option<Biome>,
    /// The mean temperature of the year.
    pub celsius: Option<f32>,
    pub realm: usize,
    pub province: usize,
    pub people: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Surface {
    Land {
        height_m: f32,
    },
    Lake,
    /// The depth runs from 0 to 1.
    Sea {
        depth: f32,
    },
}

/// A river with its course from the source down, or a lake with some points in it.
pub(crate) struct Water {
    pub id: String,
    pub name: String,
    pub note: String,
    pub points: Vec<At>,
}

pub(crate) struct ImportedPlaces {
    pub towns: Vec<Town>,
    pub realms: Vec<Realm>,
    pub provinces: Vec<Province>,
    pub peoples: Vec<People>,
    pub routes: Vec<Route>,
    pub markers: Vec<Marker>,
}

pub(crate) struct Town {
    pub id: String,
    pub name: String,
    pub note: String,
    pub at: At,
    /// As in a [`Stop`].
    pub cell: Option<usize>,
    /// Its rank, unless it is a capital or a port on the sea.
    pub rank: Rank,
    /// Whether ships come to it, by sea, lake or river.
    pub is_a_port: bool,
    pub population: Option<u32>,
    pub has_a_wall: Option<bool>,
    pub realm: usize,
    pub province: usize,
    pub people: usize,
}

pub(crate) struct Realm {
    pub number: usize,
    pub id: String,
    pub name: String,
    pub note: String,
    pub color: Option<String>,
    /// The id of a town, which may be gone.
    pub capital: String,
}

pub(crate) struct Province {
    pub number: usize,
    pub id: String,
    pub name: String,
    pub note: String,
    pub realm: usize,
    /// The id of a town, which may be gone.
    pub seat: String,
}

pub(crate) struct People {
    pub number: usize,
    pub id: String,
    pub name: String,
    pub language: Language,
    /// The names that their own sound like.
    pub examples: Vec<String>,
    pub homeland: Option<At>,
}

pub(crate) struct Route {
    pub kind: RoadKind,
    pub is_minor: bool,
    pub stops: Vec<Stop>,
}

/// A point of a route. Routes meet each other, and a town, where they have the same cell.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub at: At,
    /// The file's number for the cell that it lies in.
    pub cell: usize,
}

pub(crate) struct Marker {
    pub id: String,
    pub name: String,
    pub note: String,
    pub kind: MarkerKind,
    pub at: At,
}

impl ImportedMap {
    /// The height of its highest cell.
    pub fn summit_m(&self) -> f32 {
        self.cells.iter().filter_map(Cell::height_m).fold(0.0, f32::max)
    }

    /// About how many cells lie along its longer side.
    pub fn cells_across(&self) -> f64 {
        let [width, depth] = self.proportions;
        (self.cells.len() as f64 * width.max(depth) / width.min(depth)).sqrt()
    }
}

impl Cell {
    /// Only land has one.
    pub fn height_m(&self) -> Option<f32> {
        match self.surface {
            Surface::Land { height_m } => Some(height_m),
            _ => None,
        }
    }
}
