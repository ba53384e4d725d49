//! Takes the invented names away, for a map that is to show only the author's own.
//!
//! The base list keeps them, so that a rename can go by one and the setting can be taken back.

use std::collections::BTreeSet;

use super::{Changes, NameSettings};
use crate::world::{BasePlaces, Geography, Passage, Places, folded};

/// The names that may be shown.
pub(crate) struct OwnNames {
    /// In the form in which names are compared. It is `None` if invented names are shown too.
    folded: Option<BTreeSet<String>>,
}

impl OwnNames {
    /// Those of a root `world`, and the invented ones that a rename is about to replace.
    pub fn of(world: &Geography, changes: &Changes, naming: &NameSettings) -> Self {
        if naming.invent {
            return Self { folded: None };
        }
        let renames = naming.rename.iter().filter(|(_, new)| !new.trim().is_empty());
        let names = (world.generated.iter().flat_map(|base| &base.own_names))
            .chain(changes.change.iter().filter_map(|it| it.name.as_ref()))
            .chain(changes.marker.iter().map(|it| &it.name))
            .chain(changes.realm.iter().map(|it| &it.name))
            .chain(changes.people.iter().map(|it| &it.name))
            .chain(renames.flat_map(|(old, new)| [old, new]));
        Self { folded: Some(names.map(|name| folded(name)).collect()) }
    }

    /// Empties a name that may not be shown.
    pub fn hide_if_invented(&self, name: &mut String) {
        if self.folded.as_ref().is_some_and(|own| !own.contains(&folded(name))) {
            name.clear();
        }
    }

    /// Takes the invented names out of a root world. A ruin or a tower is nothing without its name,
    /// and goes with it unless the author has changed it or leads a road to it.
    pub(super) fn hide_in(&self, world: &mut Geography, changes: &Changes) {
        if self.folded.is_none() {
            return;
        }
        world.things_mut().into_iter().for_each(|it| self.hide_if_invented(it.name));
        let Places { name, peoples, landmarks, .. } = &mut world.places;
        self.hide_if_invented(name);
        peoples.iter_mut().for_each(|it| self.hide_if_invented(&mut it.name));
        let has_a_road =
            |id: &str| changes.road.iter().any(|it| [it.from.trim(), it.to.trim()].contains(&id));
        landmarks.retain(|it| {
            !it.kind.is_built()
                || !it.name.is_empty()
                || it.annotation.changed
                || has_a_road(&it.id)
        });
    }

    /// Takes them out of a base list that is to be handed on.
    pub fn hide_in_base(&self, base: &mut BasePlaces) {
        base.names_mut().for_each(|(_, name)| self.hide_if_invented(name));
        base.places.peoples.iter_mut().for_each(|it| self.hide_if_invented(&mut it.name));
    }

    /// Takes out each generated sentence that would speak of a thing with no name.
    pub(super) fn hush(&self, world: &mut Geography) {
        if self.folded.is_none() {
            return;
        }
        let named = world.things().into_iter().filter(|it| !it.name.is_empty());
        let named = BTreeSet::from_iter(named.map(|it| it.id.to_owned()));
        let stays =
            |it: &Passage| it.is_the_authors() || it.about.iter().all(|id| named.contains(id));
        let society = &mut world.places.society;
        society.events.retain(|it| stays(&it.passage));
        society.relations.retain(|it| stays(&it.passage));
        for profile in &mut society.profiles {
            profile.account.retain(stays);
            profile.hook.take_if(|it| !stays(it));
        }
    }
}
