//! The roads, borders and provinces of a base list, so that an edit has to mend only those that it touches.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Border, Line, Places, Province, Rank, Road, Settlement};
use crate::util::grid::Size;

/// The lines between the places, with the places and the land as those were when the lines were laid.
/// It refers to things by id, so it stays true when the base list loses or moves any.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Network {
    /// Each ends at a stop, at another road or at nothing.
    pub roads: Vec<Road>,
    /// The settlements, by their ids.
    pub stops: BTreeMap<String, Stop>,
    /// The realms that have land. Land in none of their outlines belongs to no realm.
    pub lands: Vec<RealmLand>,
    /// Their indices are those of the `lands`.
    pub borders: Vec<Border>,
    /// One that has no name gets an invented one.
    pub provinces: Vec<Province>,
    /// The ids of the landmarks that the land had.
    pub landmarks: BTreeSet<String>,
    /// The lines of another program's map have none, and are taken to fit the land.
    pub survey: Option<Survey>,
}

/// A settlement as the network knows it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stop {
    pub at: [f64; 2],
    pub rank: Rank,
    /// The id of its realm.
    pub realm: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RealmLand {
    /// The realm's id.
    pub realm: String,
    pub outlines: Vec<Line>,
}

/// Enough of a land to tell where another differs from it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Survey {
    pub cover_size: Size,
    /// Runs of like cells in reading order, each with its length.
    pub cover: Vec<(Wetness, usize)>,
    pub heights_size: Size,
    pub heights_m: Vec<i32>,
}

/// How much water a cell holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Wetness {
    #[default]
    Dry,
    /// A lake or a shore.
    Wet,
    Sea,
}

impl Network {
    /// The lines of places whose settlements, realms and landmarks have their ids. It has no survey.
    pub fn of(places: &Places) -> Self {
        let stop = |home: &Settlement| {
            let realm = home.realm.and_then(|it| places.realms.get(it)).map(|it| it.id.clone());
            (home.id.clone(), Stop { at: [home.x, home.y], rank: home.rank, realm })
        };
        let lands = places.realms.iter();
        Self {
            roads: places.roads.clone(),
            stops: places.settlements.iter().map(stop).collect(),
            lands: lands
                .map(|it| RealmLand { realm: it.id.clone(), outlines: it.outlines.clone() })
                .collect(),
            borders: places.borders.clone(),
            provinces: places.society.provinces.clone(),
            landmarks: places.landmarks.iter().map(|it| it.id.clone()).collect(),
            survey: None,
        }
    }

    /// The stop of a settlement that still stands where it did.
    pub fn unmoved(&self, home: &Settlement) -> Option<&Stop> {
        self.stops.get(&home.id).filter(|stop| stop.at == [home.x, home.y])
    }

    /// Every position in it, in metres.
    pub fn positions_mut(&mut self) -> impl Iterator<Item = &mut [f64; 2]> {
        let lines = (self.roads.iter_mut().map(|it| &mut it.points))
            .chain(self.lands.iter_mut().flat_map(|it| &mut it.outlines))
            .chain(self.borders.iter_mut().map(|it| &mut it.points))
            .chain(self.provinces.iter_mut().flat_map(|it| &mut it.outlines));
        lines.flatten().chain(self.stops.values_mut().map(|it| &mut it.at))
    }

    /// Whether the stages can work with it. One from a damaged file may not be.
    pub fn is_sound(&self) -> bool {
        let mut lines = (self.roads.iter().map(|it| &it.points))
            .chain(self.borders.iter().map(|it| &it.points))
            .chain(self.lands.iter().flat_map(|it| &it.outlines))
            .chain(self.provinces.iter().flat_map(|it| &it.outlines));
        lines.all(|line| line.len() > 1)
            && self.borders.iter().flat_map(|it| it.realms).all(|it| it < self.lands.len())
            && self.survey.as_ref().is_none_or(Survey::is_sound)
    }
}

impl Survey {
    fn is_sound(&self) -> bool {
        /// No grid of a survey has a longer side. It bounds the memory that a file can ask for.
        const LONGEST_SIDE: usize = 4096;
        let cells = |(columns, rows): Size| {
            [columns, rows].iter().all(|it| (1..=LONGEST_SIDE).contains(it)).then(|| columns * rows)
        };
        let covered = self.cover.iter().fold(0usize, |sum, run| sum.saturating_add(run.1));
        cells(self.cover_size) == Some(covered)
            && cells(self.heights_size) == Some(self.heights_m.len())
    }
}
