//! The places as they were generated, before the author's changes and renames.
//!
//! A world remembers them, so that other changes can be made without making the land again, and so
//! that the places can be carried to other land.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Annotation, Geography, Line, Network, Places, Realm, Renames, Reserved, Settlement, SiteKind,
    is_imported_id,
};
use crate::util::geometry::{evenly_spaced, length, points_of};

/// A river's course or a lake's shore is kept in this many steps, which is enough to recognise it.
const STEPS: f64 = 16.0;
/// This is added to each step, in metres, so that no step has a length of 0.
const STEP_MARGIN_M: f64 = 0.01;

/// The base list: the places and the names of the waters, before any of the author's changes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct BasePlaces {
    /// Without roads, borders and outlines. Only an imported map gives it markers.
    pub places: Places,
    pub rivers: Vec<NamedWater>,
    pub lakes: Vec<NamedWater>,
    /// Without one, the roads and borders are drawn anew after every edit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub network: Option<Network>,
    /// Those of its names that were not invented: the author's, and those of an imported map.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub own_names: BTreeSet<String>,
    /// What a copy for players holds in place of its secrets.
    #[serde(default, with = "super::reserved::packed", skip_serializing_if = "Reserved::is_empty")]
    pub reserved: Reserved,
}

/// The id and the name of a river or a lake, with enough of its shape to recognise it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NamedWater {
    pub id: String,
    pub name: String,
    /// That of an imported map.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
    /// A few points of its course or its shore.
    pub points: Line,
}

impl NamedWater {
    fn of(id: &str, name: &str, annotation: &Annotation, line: &Line) -> Self {
        let line = points_of(line);
        let points = evenly_spaced(&line, length(&line) / STEPS + STEP_MARGIN_M);
        let points = points.into_iter().map(|at| [at.x.round(), at.y.round()]).collect();
        Self { id: id.into(), name: name.into(), note: annotation.note.clone(), points }
    }
}

impl BasePlaces {
    /// The base list of a world to which no change has been applied. It has no network yet.
    pub fn of(Geography { places, waters, .. }: &Geography) -> Self {
        let bare = |realm: &Realm| Realm { outlines: Vec::new(), ..realm.clone() };
        let undescribed = |home: &Settlement| Settlement {
            population: 0,
            site: SiteKind::default(),
            province: None,
            ..home.clone()
        };
        let places = Places {
            name: places.name.clone(),
            settlements: places.settlements.iter().map(undescribed).collect(),
            peoples: places.peoples.iter().filter(|it| it.homeland.is_some()).cloned().collect(),
            realms: places.realms.iter().map(bare).collect(),
            landmarks: places.landmarks.clone(),
            markers: places.markers.iter().filter(|it| !it.is_of_history).cloned().collect(),
            pinned: places.pinned.clone(),
            pin_ids: places.pin_ids.clone(),
            ..Places::default()
        };
        let rivers = waters
            .rivers
            .iter()
            .map(|it| NamedWater::of(&it.id, &it.name, &it.annotation, &it.points));
        let lakes = waters
            .lakes
            .iter()
            .map(|it| NamedWater::of(&it.id, &it.name, &it.annotation, &it.outline));
        Self { places, rivers: rivers.collect(), lakes: lakes.collect(), ..Self::default() }
    }

    /// The id and the name of each thing. The island's id is empty.
    pub fn names_mut(&mut self) -> impl Iterator<Item = (&str, &mut String)> {
        let Places { name, settlements, realms, landmarks, markers, .. } = &mut self.places;
        let waters = self.rivers.iter_mut().chain(&mut self.lakes);
        std::iter::once(("", name))
            .chain(settlements.iter_mut().map(|it| (it.id.as_str(), &mut it.name)))
            .chain(realms.iter_mut().map(|it| (it.id.as_str(), &mut it.name)))
            .chain(landmarks.iter_mut().map(|it| (it.id.as_str(), &mut it.name)))
            .chain(markers.iter_mut().map(|it| (it.id.as_str(), &mut it.name)))
            .chain(waters.map(|it| (it.id.as_str(), &mut it.name)))
    }

    /// The ids that are in use, and the names.
    pub fn ids_and_names(&self) -> (BTreeSet<String>, BTreeSet<String>) {
        self.clone().names_mut().map(|(id, name)| (id.to_owned(), name.clone())).unzip()
    }

    /// Leaves no trace of these things. A river or a lake stays, without its name.
    pub fn remove(&mut self, ids: &BTreeSet<String>) {
        let gone = self.names_mut().filter(|(id, _)| ids.contains(*id));
        let names: Vec<String> = gone.map(|(_, name)| std::mem::take(name)).collect();
        self.places.pinned.retain(|name| !names.contains(name));
        self.own_names.retain(|name| !names.contains(name));
        self.places.remove(ids);
        self.forget_notes(ids);
    }

    /// Empties the notes that an imported map has given these things.
    pub fn forget_notes(&mut self, ids: &BTreeSet<String>) {
        let Places { settlements, realms, markers, .. } = &mut self.places;
        let notes = (settlements.iter_mut().map(|it| (&it.id, &mut it.annotation.note)))
            .chain(realms.iter_mut().map(|it| (&it.id, &mut it.annotation.note)))
            .chain(markers.iter_mut().map(|it| (&it.id, &mut it.annotation.note)))
            .chain(self.rivers.iter_mut().chain(&mut self.lakes).map(|it| (&it.id, &mut it.note)));
        notes.filter(|(id, _)| ids.contains(*id)).for_each(|(_, note)| note.clear());
    }
}

impl Geography {
    /// The world's base list. A world that has none stored has no change but its `renames`, which
    /// are undone here.
    pub(crate) fn base_places(&self, renames: &Renames) -> Arc<BasePlaces> {
        self.generated.clone().unwrap_or_else(|| {
            let mut generated = BasePlaces::of(self);
            for (_, name) in generated.names_mut().filter(|(_, name)| !name.is_empty()) {
                let renamed = renames.iter().find(|(_, new)| new.trim() == name);
                renamed.inspect(|(old, _)| old.trim().clone_into(name));
            }
            generated.into()
        })
    }

    /// Takes back every change but those to the roads, the borders and the realms' outlines.
    pub(crate) fn restore(&mut self, generated: &BasePlaces) {
        let Places { roads, bridges, borders, drawn_borders, realms, .. } =
            std::mem::take(&mut self.places);
        self.places = Places { roads, bridges, borders, drawn_borders, ..generated.places.clone() };
        for old in realms {
            let same = self.places.realms.iter_mut().find(|it| it.id == old.id);
            same.into_iter().for_each(|realm| realm.outlines.clone_from(&old.outlines));
        }
        let rivers =
            self.waters.rivers.iter_mut().map(|it| (&it.id, &mut it.name, &mut it.annotation));
        let lakes =
            self.waters.lakes.iter_mut().map(|it| (&it.id, &mut it.name, &mut it.annotation));
        for (id, name, annotation) in rivers.chain(lakes) {
            let known = generated.rivers.iter().chain(&generated.lakes).find(|it| it.id == *id);
            *name = known.map(|it| it.name.clone()).unwrap_or_default();
            *annotation = match known.filter(|_| is_imported_id(id)) {
                Some(known) => Annotation::authored(&known.note),
                None => Annotation::default(),
            };
        }
        self.in_true_heights.take();
    }
}
