//! The places as `features.json` holds them. Positions are metres from the north-west corner.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::features::Line;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Places {
    /// Of the whole island.
    pub name: String,
    /// The greatest first.
    pub settlements: Vec<Settlement>,
    pub roads: Vec<Road>,
    pub bridges: Vec<Bridge>,
    pub realms: Vec<Realm>,
    pub borders: Vec<Border>,
    pub landmarks: Vec<Landmark>,
    /// The names that the author has put on the map, which it shows before any other.
    #[serde(default)]
    pub pinned: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Settlement {
    pub name: String,
    pub x: f64,
    pub y: f64,
    #[serde(default)]
    pub rank: Rank,
    /// Whether it lies on the sea.
    #[serde(default)]
    pub harbor: bool,
    pub realm: Option<usize>,
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rank {
    Capital,
    Port,
    #[default]
    Town,
    Village,
}

impl Rank {
    pub fn name(self) -> &'static str {
        ["capital", "port", "town", "village"][self as usize]
    }
}

/// A stretch between two junctions or settlements. No two roads share a stretch.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Road {
    pub kind: RoadKind,
    /// Whether it leads only to villages.
    #[serde(default)]
    pub minor: bool,
    pub points: Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RoadKind {
    Road,
    /// A ferry, over the sea or a lake.
    Sea,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bridge {
    pub x: f64,
    pub y: f64,
    pub road: usize,
    pub river: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Realm {
    pub name: String,
    /// Its index among the settlements.
    pub capital: usize,
    /// Rings round its land and inshore waters. A ring inside another is a hole.
    pub outlines: Vec<Line>,
}

/// Where two realms meet on land.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Border {
    pub realms: [usize; 2],
    pub points: Line,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Landmark {
    pub name: String,
    pub kind: LandmarkKind,
    pub x: f64,
    pub y: f64,
    /// The ground's height at its position.
    #[serde(default)]
    pub height_m: f32,
    /// About how far it reaches from there.
    #[serde(default)]
    pub radius_m: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LandmarkKind {
    Range,
    Summit,
    Volcano,
    Forest,
    Isle,
    Bay,
    Sound,
    Lagoon,
    Sea,
    Ruin,
    Tower,
    Region,
}
