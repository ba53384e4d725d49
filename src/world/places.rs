//! The places, as `features.json` holds them.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::annotation::is_default;
use super::{Annotation, Line, Marker, People, Plans, Society};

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
    /// The rings that the author has drawn round realms. A zoom adds no bends to a border along one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) drawn_borders: Vec<Line>,
    /// The ranges, forests, bays, ruins and the like.
    pub landmarks: Vec<Landmark>,
    /// The names that the author has put on the map, which it shows before any other.
    #[serde(default)]
    pub(crate) pinned: Vec<String>,
    /// The spots that the author has marked.
    #[serde(default)]
    pub markers: Vec<Marker>,
    /// The streets, buildings, walls and fields of a close zoom.
    #[serde(flatten)]
    pub plans: Plans,
    /// Who lives on the land.
    #[serde(default)]
    pub peoples: Vec<People>,
    /// The provinces, the history, the trade and the rulers.
    #[serde(flatten)]
    pub society: Society,
    /// The settlements and landmarks that the recipe's pins have made.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) pin_ids: BTreeSet<String>,
}

impl Places {
    /// Takes out the things with these ids. The roads and borders are left as they are. A realm
    /// that loses its capital is ruled from its next settlement, and ends with its last one. The
    /// capital of a realm that is taken out becomes a town.
    pub(crate) fn remove(&mut self, ids: &BTreeSet<String>) {
        self.landmarks.retain(|it| !ids.contains(&it.id));
        self.markers.retain(|it| !ids.contains(&it.id));
        self.pin_ids.retain(|id| !ids.contains(id));
        let (mut seats, mut new_index) = (Vec::new(), Vec::new());
        for (index, realm) in std::mem::take(&mut self.realms).into_iter().enumerate() {
            let seat = self.seat(index, realm.capital, |it| !ids.contains(&it.id));
            let stays = !ids.contains(&realm.id) && (seat.is_some() || realm.capital.is_none());
            new_index.push(stays.then_some(self.realms.len()));
            if stays {
                seats.push(seat.map(|seat| self.settlements[seat].id.clone()));
                self.realms.push(realm);
            } else if let Some(home) = realm.capital.and_then(|it| self.settlements.get_mut(it)) {
                home.rank = home.rank.max(if home.harbor { Rank::Port } else { Rank::Town });
            }
        }
        self.settlements.retain(|it| !ids.contains(&it.id));
        for home in &mut self.settlements {
            home.realm = home.realm.and_then(|old| *new_index.get(old)?);
        }
        for (realm, seat) in self.realms.iter_mut().zip(seats) {
            realm.capital = self.settlements.iter().position(|it| Some(&it.id) == seat.as_ref());
        }
    }

    /// Takes over all that was derived for the `same` places: the society, the battlefields, and what
    /// each settlement is told of them.
    pub(crate) fn take_society_from(&mut self, same: &Self) {
        self.society = same.society.clone();
        self.markers.retain(|it| !it.is_of_history);
        self.markers.extend(same.markers.iter().filter(|it| it.is_of_history).cloned());
        for home in &mut self.settlements {
            let Some(it) = same.settlements.iter().find(|it| it.id == home.id) else { continue };
            (home.population, home.site, home.province) =
                (it.population, it.site, it.province.clone());
        }
    }

    /// The index of the settlement that a realm grows from: its `capital` if that passes `is_fit`,
    /// or else its first settlement that does.
    pub(crate) fn seat(
        &self,
        realm: usize,
        capital: Option<usize>,
        is_fit: impl Fn(&Settlement) -> bool,
    ) -> Option<usize> {
        let own = || self.settlements.iter().position(|it| it.realm == Some(realm) && is_fit(it));
        capital.filter(|&it| self.settlements.get(it).is_some_and(&is_fit)).or_else(own)
    }
}

/// A place where people live, from a capital to a farm.
///
/// ```
#[doc = small_world!()]
/// let capital = &world.places().settlements[0];
/// assert!(world.height_at(capital.x, capital.y).unwrap() > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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
    /// How many people live in it.
    #[serde(default)]
    pub population: u32,
    /// The feature of the land that it stands by.
    #[serde(default)]
    pub site: SiteKind,
    /// The id of the people who live in it.
    #[serde(default)]
    pub people: Option<String>,
    /// The id of the province that it belongs to.
    #[serde(default)]
    pub province: Option<String>,
    /// How far the land of its realm has made it outgrow what is usual for its rank, if at all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) growth: Option<f32>,
    /// Its note, and whether it is secret.
    #[serde(flatten)]
    pub annotation: Annotation,
}

/// The feature of the land that a settlement stands by, which is its reason.
///
/// ```
#[doc = small_world!()]
/// let mut ports = world.places().settlements.iter().filter(|it| it.harbor);
/// assert!(ports.all(|it| it.site == islewright::SiteKind::Coast));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each name says all")]
pub enum SiteKind {
    Coast,
    River,
    Confluence,
    Lake,
    Pass,
    Hill,
    #[default]
    Plain,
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

/// A stretch between two junctions or settlements. Roads that meet share an end point, but secret
/// roads and the tracks that a zoom adds may join a road anywhere.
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
    #[serde(default, skip_serializing_if = "is_default")]
    pub leads_to: [Option<String>; 2],
    /// Whether a [copy for players](crate::World::for_players) leaves it out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub secret: bool,
    /// Whether it is a secret road that belongs to the generated network, and leads only to secrets.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) in_network: bool,
    /// Whether it only stands in for such a road, in a copy for players.
    #[serde(skip)]
    pub(crate) is_reserved: bool,
    /// The index of the recipe's `[[road]]` that made it.
    #[serde(skip)]
    pub(crate) drawn: Option<usize>,
}

impl Road {
    /// A road's true width in metres. A minor one has room for one cart, and any other for two.
    pub(crate) fn width_m(is_minor: bool) -> f64 {
        if is_minor { 2.8 } else { 5.0 }
    }

    pub(crate) fn new(kind: RoadKind, minor: bool, points: Line) -> Self {
        Self {
            kind,
            minor,
            points,
            leads_to: Default::default(),
            secret: false,
            in_network: false,
            is_reserved: false,
            drawn: None,
        }
    }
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
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Realm {
    /// Short text that nothing else in the world has. It is the same at any size, and in every zoom.
    #[serde(default)]
    pub id: String,
    /// What the map calls it.
    pub name: String,
    /// The index of its capital among the settlements, unless it has none or that lies outside a zoom.
    pub capital: Option<usize>,
    /// Rings round its land and inshore waters. A ring inside another is a hole. A realm outside a zoom has none.
    pub outlines: Vec<Line>,
    /// The colour that the author has given it, like `#c8a165`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub color: Option<String>,
    /// How readily it grows, against 1 for a realm that has none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) strength: Option<f32>,
    /// Its note, and whether it is secret.
    #[serde(flatten)]
    pub annotation: Annotation,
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
    /// Its note, and whether it is secret.
    #[serde(flatten)]
    pub annotation: Annotation,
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

impl LandmarkKind {
    /// Whether people built it, so that it stands where it is put and not where the land has it.
    pub(crate) fn is_built(self) -> bool {
        matches!(self, Self::Ruin | Self::Tower | Self::Mill)
    }

    pub(crate) fn is_at_sea(self) -> bool {
        matches!(self, Self::Bay | Self::Sound | Self::Lagoon | Self::Sea)
    }
}
