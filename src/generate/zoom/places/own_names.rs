//! Takes the invented names out of a zoom, for a map that is to show only the author's own.
//!
//! They are invented all the same, as streets take their ids from them and a rename may go by one.

use std::collections::BTreeSet;

use super::{LocalChanges, LocalPlaceSettings};
use crate::generate::places::OwnNames;
use crate::world::{Geography, LandmarkKind, folded, is_local_id, whole_id};

pub(in super::super) fn hide_invented_names(
    zoom: &mut Geography,
    changes: &LocalChanges,
    settings: LocalPlaceSettings,
) {
    if settings.naming.invent {
        return;
    }
    let own = OwnNames::of(zoom.root(), settings.changes, settings.naming);
    let renamed = BTreeSet::from_iter(settings.naming.rename.keys().map(|old| folded(old)));
    for thing in zoom.things_mut() {
        // Every town has a High Street, and the author's is only the one that a change names.
        let is_named = changes.get(whole_id(thing.id)).is_some_and(|it| it.name.is_some());
        match is_local_id(thing.id) && !is_named && !renamed.contains(&folded(thing.name)) {
            true => thing.name.clear(),
            false => own.hide_if_invented(thing.name),
        }
    }
    for goal in zoom.places.roads.iter_mut().flat_map(|road| &mut road.leads_to) {
        goal.take_if(|name| {
            own.hide_if_invented(name);
            name.is_empty()
        });
    }
    zoom.places
        .landmarks
        .retain(|it| it.kind != LandmarkKind::Ford || !it.name.is_empty() || it.annotation.changed);
}
