//! The realms and the changes that are left when all secrets are taken out.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::super::cost_surface::CostSurface;
use super::super::local::{Carried, LandChange};
use super::super::{NameSettings, OwnNames};
use super::settings::{Change, Changes, MarkerPin};
use super::{change_things, peoples, pinned_realm, realms};
use crate::util::geometry::At;
use crate::util::warnings::Warnings;
use crate::world::{
    FOUNDED_REALM, Geography, Renames, Society, folded, is_local_id, is_society_id,
};

/// A root world as it would be without the secret realms that are laid last, and without the land that
/// was painted for any secret realm. That land goes back to the public ones. It bears these changes.
pub(crate) fn without_secret_territory<'a>(
    root: &'a Geography,
    changes: &Changes,
    naming: &NameSettings,
) -> Cow<'a, Geography> {
    if root.places.realms.iter().all(|it| !it.annotation.secret) {
        return Cow::Borrowed(root);
    }
    let (mut world, base, quiet) =
        (root.clone(), root.base_places(&naming.rename), &Warnings::default());
    let surface = LazyCell::new(|| CostSurface::of(root).bearing(&base.places));
    let changed = change_things(&mut world, base.clone(), changes, &surface, quiet);
    let seats = realms::Seats::after_changes(&mut world, naming, &changed);
    let seats = seats.without_those_laid_last(&mut world);
    let land = LandChange::none(&surface);
    let carried = base.network.as_ref().map(|network| Carried { network, land: &land });
    let grants = realms::Grants { changes, carried, has_secrets: false };
    realms::redraw(&mut world, &surface, &seats, grants, &changed, quiet);
    changed.colour_realms(&mut world);
    peoples::apply(&mut world, &surface, changes, naming, quiet);
    OwnNames::of(&world, changes, naming).hide_in(&mut world, changes);
    world.rename(&Renames::new(), &naming.rename, quiet);
    // The society was derived without them already.
    world.places.take_society_from(&root.places);
    Cow::Owned(world)
}

impl Changes {
    /// Whether they make anything secret that is on the map.
    pub fn have_secrets(&self) -> bool {
        let has_words =
            |words: &Option<String>| words.as_ref().is_some_and(|it| !it.trim().is_empty());
        let is_secret = |it: &Change| {
            it.secret == Some(true) || has_words(&it.secret_note) || has_words(&it.hook)
        };
        self.by_id().values().any(|it| is_secret(it) && !it.removes())
            || self.marker.iter().any(|it| it.secret || !it.secret_note.trim().is_empty())
            || self.road.iter().any(|it| it.secret && !it.remove)
    }

    /// `world` is the whole world that bears these changes, and `secrets` are ids.
    ///
    /// What waits goes too, as it may be meant for a secret.
    pub fn without(&self, secrets: &BTreeSet<String>, world: &Geography) -> Self {
        let (things, generated) = (world.things(), world.base_places(&Default::default()));
        let (mut known, _names) = generated.ids_and_names();
        known.extend(things.iter().map(|it| it.id.to_owned()));
        known.extend(world.places.realms.iter().map(|it| it.id.clone()));
        let Society { events, relations, .. } = &world.places.society;
        let told = events
            .iter()
            .map(|it| (&it.id, &it.passage))
            .chain(relations.iter().map(|it| (&it.id, &it.passage)));
        known.extend(told.filter(|(_, passage)| !passage.secret).map(|(id, _)| id.clone()));
        let changes = self.with_realm_ids(world);
        let removed = changes.ids(Change::removes);
        // The id of a realm that a capital founds holds that capital's id.
        let is_public = |id: &str| {
            let founder = id.strip_prefix(FOUNDED_REALM).filter(|it| known.contains(*it));
            let is_secret = secrets.contains(id) || founder.is_some_and(|it| secrets.contains(it));
            (known.contains(id) || founder.is_some() && removed.contains(id)) && !is_secret
        };

        let public = |change: Change| match is_local_id(&change.id) {
            true => (!secrets.contains(&change.id)).then_some(change),
            false if change.removes() && is_society_id(&change.id) => {
                Some(Change::removal(&change.id))
            }
            false if change.removes() => is_public(&change.id).then(|| Change::removal(&change.id)),
            false => is_public(&change.id).then_some(change),
        };
        // That a thing has a change at all would give its secret note away.
        let tells_more = |it: &Change| {
            let open = it.without_secret_words();
            (open == *it || open != Change { id: it.id.clone(), ..Change::default() })
                .then_some(open)
        };
        let change = changes.by_id().values().filter_map(tells_more).filter_map(public).collect();

        // Each is written as it now stands, so that no pin has to be matched with its marker.
        let (width_m, depth_m) = world.extent_m();
        let markers =
            world.places.markers.iter().filter(|it| is_public(&it.id) && !it.is_of_history);
        let marker = markers.map(|it| MarkerPin {
            at: At([it.x / width_m, it.y / depth_m]),
            kind: it.kind,
            name: it.name.clone(),
            note: it.annotation.note.clone(),
            secret_note: String::new(),
            secret: false,
            id: it.id.clone(),
        });

        let Self { mut road, mut realm, mut territory, people, .. } = changes;
        road.retain(|it| {
            let is_there =
                |id: &String| id.is_empty() || is_public(id.trim()) && !removed.contains(id.trim());
            !it.is_secret(world) && is_there(&it.from) && is_there(&it.to)
        });
        realm.retain(|it| {
            let places = &generated.places;
            is_public(
                &pinned_realm(places, it)
                    .map_or_else(|| it.id(), |it| places.realms[it].id.clone()),
            )
        });
        territory.retain(|stroke| {
            let realms = world.places.realms.iter().chain(&generated.places.realms);
            let added = realm.iter().map(|it| (it.id(), it.name.clone()));
            let mut realms = realms.map(|it| (it.id.clone(), it.name.clone())).chain(added);
            let key = folded(&stroke.realm);
            realms.any(|(id, name)| is_public(&id) && (folded(&id) == key || folded(&name) == key))
        });
        Self { change, marker: marker.collect(), road, realm, territory, people }
    }
}
