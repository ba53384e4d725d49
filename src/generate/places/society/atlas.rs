//! The map as the steps of the society read it, with all that they have derived so far.

use std::collections::{BTreeMap, BTreeSet};

use super::super::cost_surface::CostSurface;
use super::super::{Change, ChangeInputs};
use super::HistorySettings;
use super::faiths::Faith;
use super::provinces::Provinces;
use super::rulers::Person;
use super::sites::{Waterside, Watersides};
use super::surroundings::Surroundings;
use crate::util::geometry::Point;
use crate::util::grid::{Regions, Touch};
use crate::util::random::{hash_unit, wide_hash};
use crate::util::search::{Search, no_guess};
use crate::world::{
    Geography, Link, Marker, Outlines, People, Places, Profile, Reserved, RoadNetwork, Settlement,
    Society,
};

/// The present year lies in this range, unless the author gives one. No event is then before year 1.
const PRESENT_YEARS: std::ops::RangeInclusive<i32> = 860..=1390;

pub(super) struct Atlas<'a> {
    pub world: &'a Geography,
    pub places: &'a Places,
    pub surface: &'a CostSurface,
    pub settings: &'a HistorySettings,
    /// Whether the plans of towns show what their [`Townscape`](crate::world::Townscape) says.
    pub has_town_forms: bool,
    /// Whether rulers, gods and battlefields are invented, as each of those is a name.
    pub invents_names: bool,
    pub realms: Outlines,
    /// The pieces of land that the sea parts.
    lands: Regions,
    /// The year in which each settlement, realm, tower and battlefield came to be, by its id.
    pub founded: BTreeMap<String, i32>,
    pub changes: &'a BTreeMap<String, Change>,
    /// The source of all its chances.
    key: u64,
    pub year: i32,
    pub summit_m: f32,
    pub watersides: Watersides<'a>,
    /// One for each settlement.
    pub towns: Vec<Town>,
    /// The ids of the things that no public sentence may name: secrets, and what has no name.
    pub unspoken: BTreeSet<String>,
    /// The ids of the secrets.
    pub secrets: BTreeSet<String>,
    pub society: Society,
    /// For each province, the index of its seat.
    pub seats: Vec<usize>,
    /// The pairs of provinces that meet on land, each in both orders.
    pub neighbours: BTreeSet<(usize, usize)>,
    pub battlefields: Vec<Marker>,
    /// By the id of their people.
    pub faiths: BTreeMap<String, Faith>,
    /// By the id of their realm or settlement.
    pub rulers: BTreeMap<String, Person>,
    pub profiles: BTreeMap<String, Profile>,
}

/// What is known of one settlement.
pub(super) struct Town {
    /// Whether it has a part in the society.
    pub counts: bool,
    pub land: Surroundings,
    pub waterside: Waterside,
    /// The ways to its neighbours, the quickest first.
    pub links: Vec<Link>,
    pub province: Option<usize>,
    /// The goods that it takes a toll on, each with the index of the settlement that sends it.
    pub tolls: Vec<(String, usize)>,
}

pub(super) fn position(home: &Settlement) -> Point {
    Point::new(home.x, home.y)
}

/// Whether the settlement with this index has a part in the society. A secret that the author has
/// added has none, unless a realm is ruled from it.
pub(super) fn counts(places: &Places, home: usize) -> bool {
    !places.is_laid_last(&places.settlements[home])
        || places.realms.iter().any(|it| it.capital == Some(home))
}

pub(super) fn people_of<'a>(places: &'a Places, home: &Settlement) -> Option<&'a People> {
    places.peoples.iter().find(|it| home.people.as_ref() == Some(&it.id))
}

impl<'a> Atlas<'a> {
    pub fn of(
        world: &'a Geography,
        surface: &'a CostSurface,
        ChangeInputs { history: settings, places: place_settings, naming, .. }: ChangeInputs<'a>,
        changes: &'a BTreeMap<String, Change>,
    ) -> Self {
        let (places, watersides) = (&world.places, Watersides::of(world));
        let summit_m = surface.height.max().max(super::super::settlements::LEAST_SUMMIT_M);
        let stops = places
            .settlements
            .iter()
            .enumerate()
            .map(|(index, it)| counts(places, index).then(|| position(it)));
        let stops = Vec::from_iter(stops);
        let town = |((home, links), stop): ((&Settlement, _), &Option<Point>)| {
            let (waterside, mut land) =
                (watersides.at(position(home)), Surroundings::of(world, position(home), summit_m));
            (land.is_on_the_sea, land.is_on_a_lake) = (home.harbor, waterside.lake.is_some());
            Town {
                counts: stop.is_some(),
                land,
                waterside,
                links,
                province: None,
                tolls: Vec::new(),
            }
        };
        let links = RoadNetwork::of(world).links(&stops);
        let towns = places.settlements.iter().zip(links).zip(&stops).map(town).collect();
        let things = world.things();
        let ids = |holds: fn(&crate::world::Thing) -> bool| {
            BTreeSet::from_iter(things.iter().filter(|it| holds(it)).map(|it| it.id.to_owned()))
        };
        let mut atlas = Self {
            world,
            places,
            surface,
            settings,
            has_town_forms: place_settings.town_forms,
            invents_names: naming.invent,
            realms: Outlines::of_realms(places),
            lands: surface.is_sea.map(|sea| !sea).regions(Touch::SidesAndCorners),
            founded: BTreeMap::new(),
            changes,
            key: wide_hash([world.seed.key("history").into(), Reserved::digest(&settings.seed)]),
            year: 0,
            summit_m,
            watersides,
            towns,
            unspoken: ids(|it| it.annotation.secret || it.name.is_empty()),
            secrets: ids(|it| it.annotation.secret),
            society: Society::default(),
            seats: Vec::new(),
            neighbours: BTreeSet::new(),
            battlefields: Vec::new(),
            faiths: BTreeMap::new(),
            rulers: BTreeMap::new(),
            profiles: BTreeMap::new(),
        };
        atlas.year = settings.year.unwrap_or_else(|| atlas.between(PRESENT_YEARS, &["present"]));
        atlas.society.year = Some(atlas.year);
        atlas
    }

    pub fn add_provinces(&mut self, provinces: Provinces) {
        self.neighbours = provinces.land.neighbours(self.surface);
        self.towns.iter_mut().zip(provinces.of_homes).for_each(|(town, it)| town.province = it);
        for province in &provinces.list {
            let is_secret = province.annotation.secret || self.secrets.contains(&province.realm);
            self.note_secrecy(&province.id, &province.name, is_secret);
        }
        (self.society.provinces, self.seats) = (provinces.list, provinces.seats);
    }

    /// Takes note of a new thing that may be secret or nameless.
    pub fn note_secrecy(&mut self, id: &str, name: &str, is_secret: bool) {
        self.secrets.extend(is_secret.then(|| id.to_owned()));
        self.unspoken.extend((is_secret || name.is_empty()).then(|| id.to_owned()));
    }

    /// The society, its battlefields, and the index of each settlement's province.
    pub fn finish(mut self) -> (Society, Vec<Marker>, Vec<Option<usize>>) {
        self.society.profiles = self.profiles.into_values().collect();
        (self.society, self.battlefields, self.towns.iter().map(|it| it.province).collect())
    }

    /// A hash of these words, which differs from world to world.
    pub fn key_of(&self, about: &[&str]) -> u64 {
        wide_hash([self.key].into_iter().chain(about.iter().map(|it| Reserved::digest(it))))
    }

    /// A number from 0 to 1 that depends only on these words.
    pub fn chance(&self, about: &[&str]) -> f32 {
        hash_unit(self.key_of(about) as u32, 0, 0)
    }

    pub fn between(&self, range: std::ops::RangeInclusive<i32>, about: &[&str]) -> i32 {
        let count = (range.end() - range.start() + 1).max(1);
        range.start() + (self.key_of(about) % count as u64) as i32
    }

    pub fn home(&self, index: usize) -> &'a Settlement {
        &self.places.settlements[index]
    }

    pub fn index_of(&self, id: &str) -> Option<usize> {
        self.places.settlements.iter().position(|it| it.id == id)
    }

    /// The indices of the settlements that have a part in the society.
    pub fn homes(&self) -> Vec<usize> {
        (0..self.towns.len()).filter(|&it| self.towns[it].counts).collect()
    }

    /// Whether a public sentence may name the thing with this id.
    pub fn may_name(&self, id: &str) -> bool {
        !self.unspoken.contains(id)
    }

    /// The id of a settlement's realm.
    pub fn realm_of(&self, home: usize) -> Option<&'a String> {
        Some(&self.places.realms.get(self.home(home).realm?)?.id)
    }

    /// The index of the capital of the realm with this id.
    pub fn capital_of(&self, realm: &str) -> Option<usize> {
        self.places.realms.iter().find(|it| it.id == realm)?.capital
    }

    /// The settlement nearest to a position among those that count and are `wanted`.
    pub fn nearest_home(&self, at: Point, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let homes = (0..self.towns.len()).filter(|&it| self.towns[it].counts);
        let mut nearest = (None, f64::MAX);
        for home in homes {
            let gap = position(self.home(home)).distance_squared(at);
            if gap < nearest.1 && is_wanted(home) {
                nearest = (Some(home), gap);
            }
        }
        nearest.0
    }

    /// The settlements that the roads lead to from one, the nearest first, and the search that found them.
    pub fn reachable_from(&self, start: usize) -> (Vec<usize>, Search) {
        let (mut search, mut order) = (Search::new(self.towns.len(), f32::MAX), Vec::new());
        search.offer(start, 0.0, None, no_guess);
        while let Some(home) = search.pop(no_guess) {
            order.extend((home != start).then_some(home));
            for link in &self.towns[home].links {
                search.offer(
                    link.to,
                    search.cost[home] + link.journey.foot_h as f32,
                    Some(home),
                    no_guess,
                );
            }
        }
        (order, search)
    }

    /// Whether one can walk between two positions without crossing the sea.
    pub fn is_on_one_land(&self, one: Point, other: Point) -> bool {
        let [one, other] =
            [one, other].map(|at| self.lands.labels[self.surface.cell_at([at.x, at.y])]);
        one != 0 && one == other
    }

    pub fn link(&self, from: usize, to: usize) -> Option<&Link> {
        self.towns[from].links.iter().find(|it| it.to == to)
    }

    pub fn profile_mut(&mut self, id: &str) -> &mut Profile {
        self.profiles
            .entry(id.into())
            .or_insert_with(|| Profile { id: id.into(), ..Profile::default() })
    }

    /// The goods that a settlement makes.
    pub fn makes(&self, home: usize) -> &[String] {
        self.profiles.get(&self.home(home).id).map_or(&[], |it| &it.makes)
    }

    /// What the author has given for one key of the change to a thing.
    pub fn given(&self, id: &str, key: fn(&Change) -> &Option<String>) -> Option<&'a str> {
        key(self.changes.get(id)?).as_deref().map(str::trim)
    }
}
