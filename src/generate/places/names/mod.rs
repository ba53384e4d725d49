//! Gives everything a unique name, in the language of the people where it lies.

mod cells;
mod columns;
mod distinct;
mod forms;
mod header;
mod inventor;
mod languages;
mod learned;
mod lexicon;
mod list;
mod local;
mod lookalikes;
mod namer;
mod promises;
mod screen;
mod series;
mod speech;
mod syllables;
mod topic;

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::util::geometry::Point;
use crate::util::random::Seed;
use crate::util::sorting::Sorting;
use crate::world::{Extent, Places, River, Settlement, Waters, names};

pub(crate) use inventor::Inventor;
pub(crate) use languages::{Language, WordKind};
pub(crate) use learned::check_examples;
pub(crate) use list::{NameList, read_examples};
pub(crate) use local::{LocalNames, NameSlot, taken_names};
use namer::{Namer, Wish};
use promises::Surroundings;
use speech::Speakers;
use topic::Topic;

/// Only this many of the largest rivers get a name.
const MOST_RIVERS: usize = 24;
/// The cells along the map's longer side of the grid that seeds the names. A place that stays in
/// its cell draws the same name.
const KEY_CELLS: f64 = 200.0;
/// With distinct names, so does a river that drains this many km², of which a continent has scores.
const GREAT_RIVER_KM2: f64 = 1500.0;
/// But no more rivers than this do, as a map has no room for their names.
const MOST_GREAT_RIVERS: usize = 120;
/// A settlement stands on a river within this fraction of the map's longer side. Zooms bring the river
/// to it from a little farther than that.
const ON_A_RIVER_FRACTION: f64 = 0.003;

/// What things are called.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct NameSettings {
    /// The invented languages that the realms may speak.
    #[schemars(length(min = 1, max = 40))]
    pub languages: Vec<Language>,
    /// A list or a spreadsheet of your own names, which are used before any is invented.
    #[schemars(length(max = 4000))]
    pub list: String,
    /// Whether what you have not named gets an invented name. If not, only your own names are shown.
    pub invent: bool,
    /// Any other text draws the names anew, but for those that are locked or your own.
    #[schemars(length(max = 200))]
    pub seed: String,
    /// A land that is wider than this is not called an isle.
    #[schemars(range(min = 0, max = 40_000))]
    pub widest_isle_km: f32,
    /// Whether names near each other all differ, and promise only what their place has.
    pub distinct: bool,
    /// New names for old ones, each on a line such as "Ashford" = "Home". An empty name is not shown.
    pub rename: BTreeMap<String, String>,
}

impl Default for NameSettings {
    fn default() -> Self {
        Self {
            languages: Language::ALL.into(),
            list: String::new(),
            invent: true,
            seed: String::new(),
            widest_isle_km: 500.0,
            distinct: true,
            rename: BTreeMap::new(),
        }
    }
}

impl NameSettings {
    /// The settings that the generated names depend on.
    pub fn without_renames(&self) -> Self {
        Self { rename: Default::default(), ..self.clone() }
    }

    /// The seed that names are drawn from, in a world of this seed.
    fn seed_in(&self, seed: Seed) -> Seed {
        match self.seed.is_empty() {
            true => seed,
            false => Seed::new(&format!("{} {}", seed.key("names"), self.seed)),
        }
    }

    /// The languages in the order in which the realms take them.
    pub fn spoken(&self, seed: Seed) -> Vec<Language> {
        let mut spoken = self.languages.clone();
        self.seed_in(seed).stream("languages").shuffle(&mut spoken);
        spoken
    }
}

/// Names all that has no name yet. It gives none of the `reserved_names`, which belong to things
/// that may come back.
pub(super) fn give(
    places: &mut Places,
    waters: &mut Waters,
    extent: Extent,
    realm_at: &dyn Fn([f64; 2]) -> Option<usize>,
    (settings, list): (&NameSettings, &NameList),
    reserved_names: &BTreeSet<String>,
    seed: Seed,
) {
    let (speakers, seed) = (Speakers::of(places, settings, seed), settings.seed_in(seed));
    let mut namer =
        Namer::new(names(places, waters).chain(reserved_names), list, settings.distinct);
    let mut name = |slot: &mut String, wish: Wish, at: [f64; 2], language: usize| {
        // The random stream is seeded by position, so a name stays when others come and go.
        let [x, y] = at.map(|metres| (metres / extent.longer_m * KEY_CELLS) as u32);
        if slot.is_empty() {
            let stream = &mut seed.stream(&format!("name {:?} {x} {y}", wish.topic));
            *slot = namer.name(wish, &speakers.all[language], stream);
        }
    };
    let language_at = |at: [f64; 2]| speakers.at(Point::new(at[0], at[1]), || realm_at(at));
    // The whole land has its name from the people of its first capital.
    let first = places.realms.first().and_then(|it| it.capital).map(|it| &places.settlements[it]);
    let language = first.map_or(speakers.of_realm(None), |it| speakers.in_home(it, || None));
    name(&mut places.name, Wish::of(Topic::Island, &["*"]), [0.0; 2], language);
    for (index, realm) in places.realms.iter_mut().enumerate() {
        let Some(capital) = realm.capital.map(|it| &places.settlements[it]) else { continue };
        let language = speakers.in_home(capital, || Some(index));
        name(&mut realm.name, Wish::of(Topic::Realms, &["*"]), [capital.x, capital.y], language);
    }
    for home in places.settlements.iter_mut().filter(|it| it.name.is_empty()) {
        let river = settings.distinct && is_on_a_river(home, waters, extent);
        let has = Surroundings { river, harbour: home.harbor };
        let language = speakers.in_home(home, || home.realm);
        let wish = Wish { has, ..Wish::of(Topic::Settlements, &["*"]) };
        name(&mut home.name, wish, [home.x, home.y], language);
    }
    for landmark in &mut places.landmarks {
        let ((topic, forms), at) =
            (forms::of_landmark(landmark, settings), [landmark.x, landmark.y]);
        name(&mut landmark.name, Wish::of(topic, forms), at, language_at(at));
    }
    let mut lakes: Vec<_> = waters.lakes.iter_mut().collect();
    lakes.sort_on(|lake| std::cmp::Reverse(lake.outline.len()));
    for lake in lakes {
        let (at, wish) =
            (lake.outline[0], Wish::of(Topic::Lakes, &["Lake *", "Lake *", "* Water"]));
        name(&mut lake.name, wish, at, language_at(at));
    }
    let mut rivers: Vec<_> = waters.rivers.iter_mut().filter(|it| it.leaves.is_none()).collect();
    let size = |river: &River| river.flow.iter().map(|flow| flow.sqrt()).sum::<f32>();
    rivers.sort_falling(|it| size(it));
    let map_km2 = extent.longer_m * extent.longer_m * 1e-6;
    for (rank, river) in rivers.into_iter().enumerate() {
        let basin_km2 = river.flow.last().map_or(0.0, |&flow| f64::from(flow) * map_km2);
        let is_great = rank < MOST_GREAT_RIVERS && basin_km2 >= GREAT_RIVER_KM2;
        if rank < MOST_RIVERS || settings.distinct && is_great {
            let at = river.points[river.points.len() - 1];
            let has = Surroundings { river: true, harbour: false };
            let wish = Wish { has, ..Wish::of(Topic::Rivers, &["*"]) };
            name(&mut river.name, wish, at, language_at(at));
        }
    }
}

fn is_on_a_river(home: &Settlement, waters: &Waters, extent: Extent) -> bool {
    let (at, reach_m) = (Point::new(home.x, home.y), ON_A_RIVER_FRACTION * extent.longer_m);
    let mut points = waters.rivers.iter().flat_map(|river| &river.points);
    points.any(|&[x, y]| at.distance_squared(Point::new(x, y)) < reach_m * reach_m)
}

/// A copy of the places in which all has a name. The world's own may be nameless on purpose, so a
/// caller takes only the names that it wants.
pub(super) fn of_a_copy(world: &crate::world::Geography, naming: &NameSettings) -> Places {
    let (mut places, mut waters) = (world.places.clone(), world.waters.clone());
    let (naming, reserved) = ((naming, &NameList::default()), BTreeSet::new());
    give(&mut places, &mut waters, world.extent, &|_| None, naming, &reserved, world.seed);
    places
}
