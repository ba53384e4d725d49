//! The places, as `features.json` holds them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Line;

/// All that people have built and named. Each position is in metres east and south of the north-west corner.
///
/// ```
#[doc = small_world!()]
/// let places = world.places();
/// println!("{} has {} settlements", places.name, places.settlements.len());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default, Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Places {
    /// The name of the whole island.
    pub name: String,
    /// The greatest come first.
    pub settlements: Vec<Settlement>,
    /// The roads and ferries.
    pub roads: Vec<Road>,
    /// Where roads cross rivers.
    pub bridges: Vec<Bridge>,
    /// The countries.
    pub realms: Vec<Realm>,
    /// Where realms meet on land.
    pub borders: Vec<Border>,
    /// The ranges, forests, bays, ruins and the like.
    pub landmarks: Vec<Landmark>,
    /// The names that the author has put on the map, which it shows before any other.
    #[serde(default)]
    pub(crate) pinned: Vec<String>,
}

/// A place where people live, from a capital to a farm.
///
/// ```
#[doc = small_world!()]
/// let capital = &world.places().settlements[0];
/// assert!(world.height_at(capital.x, capital.y).unwrap() > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settlement {
    /// Short text that nothing else in the world has. It is the same at any size, and in every zoom.
    #[serde(default)]
    pub id: String,
    /// What the map calls it.
    pub name: String,
    /// Metres east of the north-west corner.
    pub x: f64,
    /// Metres south of it.
    pub y: f64,
    /// How great it is.
    #[serde(default)]
    pub rank: Rank,
    /// Whether it lies on the sea.
    #[serde(default)]
    pub harbor: bool,
    /// The index of the realm that it belongs to.
    pub realm: Option<usize>,
}

/// How great a settlement is. The greater sorts first.
///
/// ```
#[doc = small_world!()]
/// assert_eq!(world.places().settlements[0].rank, islewright::Rank::Capital);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    Serialize,
    Deserialize,
    Default,
    PartialOrd,
    Ord,
    JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[schemars(description = "")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each name says all")]
pub enum Rank {
    Capital,
    Port,
    #[default]
    Town,
    Village,
    Hamlet,
    Farm,
}

impl Rank {
    pub(crate) fn name(self) -> &'static str {
        ["capital", "port", "town", "village", "hamlet", "farm"][self as usize]
    }
}

/// A stretch between two junctions or settlements. Roads that meet share an end point, but the tracks
/// that a zoom adds may join a road anywhere.
///
/// ```
#[doc = small_world!()]
/// let road = &world.places().roads[0];
/// let step_m = |step: &[[f64; 2]]| (step[1][0] - step[0][0]).hypot(step[1][1] - step[0][1]);
/// assert!(road.points.windows(2).map(step_m).sum::<f64>() > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Road {
    /// Whether it runs over land or water.
    pub kind: RoadKind,
    /// Whether it leads only to villages and smaller places.
    #[serde(default)]
    pub minor: bool,
    /// Its course.
    pub points: Line,
    /// The settlement beyond its first point and that beyond its last, where a zoom's edge cuts it there.
    #[serde(default, skip_serializing_if = "leads_nowhere")]
    pub leads_to: [Option<String>; 2],
}

fn leads_nowhere(ends: &[Option<String>; 2]) -> bool {
    ends.iter().all(Option::is_none)
}

/// What a road runs over.
///
/// ```
#[doc = small_world!()]
/// let roads = &world.places().roads;
/// assert!(roads.iter().any(|road| road.kind == islewright::RoadKind::Road));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RoadKind {
    /// A road over land.
    Road,
    /// A ferry, over the sea or a lake.
    Sea,
}

/// Where a road crosses a river.
///
/// ```
#[doc = small_world!()]
/// for bridge in &world.places().bridges {
///     println!("a bridge over {:?}", world.waters().rivers[bridge.river].name);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bridge {
    /// Metres east of the north-west corner.
    pub x: f64,
    /// Metres south of it.
    pub y: f64,
    /// The index of the road.
    pub road: usize,
    /// The index of the river.
    pub river: usize,
}

/// A country.
///
/// ```
#[doc = small_world!()]
/// let places = world.places();
/// for realm in &places.realms {
///     let capital = &places.settlements[realm.capital.unwrap()];
///     println!("{} is ruled from {}", realm.name, capital.name);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Realm {
    /// Short text that nothing else in the world has. It is the same at any size, and in every zoom.
    #[serde(default)]
    pub id: String,
    /// What the map calls it.
    pub name: String,
    /// The index of its capital among the settlements, unless that lies outside a zoom.
    pub capital: Option<usize>,
    /// Rings round its land and inshore waters. A ring inside another is a hole. A realm outside a zoom has none.
    pub outlines: Vec<Line>,
}

/// Where two realms meet on land.
///
/// ```
#[doc = small_world!()]
/// let places = world.places();
/// for border in &places.borders {
///     let [one, other] = border.realms.map(|index| &places.realms[index].name);
///     println!("{one} borders on {other}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Border {
    /// The indices of the two realms.
    pub realms: [usize; 2],
    /// Its course.
    pub points: Line,
}

/// Something with a name that is no settlement, realm, river or lake.
///
/// ```
#[doc = small_world!()]
/// for landmark in &world.places().landmarks {
///     println!("{} is a {:?}", landmark.name, landmark.kind);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Landmark {
    /// Short text that nothing else in the world has. It is the same at any size, and in every zoom.
    #[serde(default)]
    pub id: String,
    /// What the map calls it.
    pub name: String,
    /// What it is.
    pub kind: LandmarkKind,
    /// Metres east of the north-west corner.
    pub x: f64,
    /// Metres south of it.
    pub y: f64,
    /// The ground's height at its position.
    #[serde(default)]
    pub height_m: f32,
    /// About how far it reaches from there.
    #[serde(default)]
    pub radius_m: f64,
}

/// What a landmark is.
///
/// ```
#[doc = small_world!()]
/// let landmarks = &world.places().landmarks;
/// assert!(landmarks.iter().any(|it| it.kind == islewright::LandmarkKind::Summit));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(description = "")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each name says all")]
pub enum LandmarkKind {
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
    Mill,
    Ford,
}
