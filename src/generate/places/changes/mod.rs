//! The author's changes to the base list of places. They need only the finished land, so they are
//! made anew on a saved world as quickly as on a new one.
//!
//! Each time they start again from the base list, and apply in this order:
//!
//! 1. Markers and realms are added.
//! 2. Changes by id remove, rename, annotate, move and rank things. Of two that give one key, the later holds.
//! 3. The realms take their land, and the author's outlines and strokes are laid over that in turn.
//! 4. The roads are mended or built, the author's own are removed and drawn in turn, and the secret ones come last.
//! 5. The author's peoples take their land, and give their names to the places on it.
//! 6. The provinces, the history and the trade are derived from all that.
//! 7. Renames by name are made.

mod peoples;
mod realms;
mod roads;
mod secrets;
mod settings;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::cost_surface::CostSurface;
use super::local::{Carried, LandChange};
use super::{HistorySettings, NameSettings, PlaceSettings, society};
use crate::util::geometry::{At, point};
use crate::util::spelling::close_name;
use crate::util::warnings::Warnings;
use crate::world::{
    Annotation, BasePlaces, Geography, Marker, Places, Rank, Realm, Renames, folded, is_local_id,
};

pub(crate) use secrets::without_secret_territory;
use settings::AddedRealm;
pub(super) use settings::id_or_of_name;
pub(crate) use settings::{AddedPeople, Change, Changes, MOST_EXAMPLES};

/// The changes and the renames of one recipe, which apply in that order.
#[derive(Clone, Copy)]
pub(crate) struct ChangeInputs<'a> {
    pub changes: &'a Changes,
    pub naming: &'a NameSettings,
    pub places: &'a PlaceSettings,
    pub history: &'a HistorySettings,
    /// Whether the roads and borders that the world has now may not be the generated ones.
    pub is_network_stale: bool,
}

/// Makes the places of a whole world those of its `base` list, with the author's changes.
pub(crate) fn apply_changes(
    world: &mut Geography,
    base: Arc<BasePlaces>,
    inputs: ChangeInputs,
    warnings: &Warnings,
) {
    let ChangeInputs { changes, naming, places, is_network_stale, .. } = inputs;
    // It shares the ground, and the rivers do not change.
    let land = world.clone();
    let surface = LazyCell::new(|| CostSurface::of(&land).settled_by(places).bearing(&base.places));
    // A copy for players may have a realm that its base list lacks, as the capital is a secret.
    let ids = |realms: &[Realm]| Vec::from_iter(realms.iter().map(|it| it.id.clone()));
    let has_other_realms = ids(&world.places.realms) != ids(&base.places.realms);
    let mut changed = change_things(world, base.clone(), changes, &surface, warnings);
    if is_network_stale || has_other_realms || changes.reach_the_network() {
        let seats = realms::Seats::after_changes(world, naming, &changed);
        changed.known_ids.extend(seats.founded.iter().cloned());
        let land = LandChange::none(&surface);
        let carried = base.network.as_ref().map(|network| Carried { network, land: &land });
        let grants = realms::Grants { changes, carried, has_secrets: true };
        realms::redraw(world, &surface, &seats, grants, &changed, warnings);
        roads::rebuild(world, &surface, (changes, places.roads), carried, warnings);
    }
    changed.colour_realms(world);
    changed.known_ids.extend(peoples::apply(world, &surface, changes, naming, warnings));
    changed.known_ids.extend(society::derive_on(world, &surface, inputs, warnings));
    let is_known = |id: &String| changed.known_ids.contains(id) || is_local_id(id);
    let unknown = changed.by_id.values().filter(|it| !is_known(&it.id));
    unknown.for_each(|change| warn_of_unknown_id(world, change, warnings));
    world.rename(&Renames::new(), &naming.rename, warnings);
}

/// What the later steps need to know of the changes by id.
struct ChangedThings {
    by_id: BTreeMap<String, Change>,
    /// Every id that a change can mean.
    known_ids: BTreeSet<String>,
    /// The id of each realm by the name that it had before the changes, and by its capital's id.
    realm_ids: BTreeMap<String, String>,
}

impl ChangedThings {
    /// The index of the realm that has this id or name.
    fn realm_of(&self, key: &str, realms: &[Realm]) -> Option<usize> {
        let key = folded(key);
        realms.iter().position(|it| {
            folded(&it.id) == key
                || folded(&it.name) == key
                || self.realm_ids.get(&key) == Some(&it.id)
        })
    }

    fn colour_realms(&self, world: &mut Geography) {
        for realm in &mut world.places.realms {
            let color = self.by_id.get(&realm.id).and_then(|it| it.color.clone());
            realm.color = color.or(realm.color.take());
        }
    }
}

/// Starts again from the `base` list, and takes the steps that come before the realms and the roads.
fn change_things(
    world: &mut Geography,
    base: Arc<BasePlaces>,
    changes: &Changes,
    surface: &LazyCell<CostSurface, impl FnOnce() -> CostSurface>,
    warnings: &Warnings,
) -> ChangedThings {
    world.restore(&base);
    world.generated = Some(base);
    add_markers_and_realms(world, changes, warnings);

    let changes = changes.with_realm_ids(world);
    let by_id = changes.by_id();
    let mut known_ids = BTreeSet::from_iter(world.things_mut().iter().map(|it| it.id.clone()));
    let names = world.places.realms.iter().map(|it| (it.name.clone(), &it.id));
    let pinned = changes.realm.iter().filter_map(|added| {
        Some((added.id(), &world.places.realms[pinned_realm(&world.places, added)?].id))
    });
    let realm_ids = names.chain(world.places.realm_aliases()).chain(pinned);
    let realm_ids = realm_ids.map(|(key, id)| (folded(&key), id.clone())).collect();
    let aliases = Vec::from_iter(world.places.realm_aliases().map(|(alias, _)| alias));
    world.places.remove(&changes.ids(Change::removes));
    annotate(world, &by_id);
    for change in by_id.values().filter(|it| known_ids.contains(&it.id) && !it.removes()) {
        reposition(world, change, surface, warnings);
    }
    known_ids.extend(aliases);
    ChangedThings { by_id, known_ids, realm_ids }
}

/// Applies to each thing the parts of its change that any kind of thing can take.
fn annotate(world: &mut Geography, by_id: &BTreeMap<String, Change>) {
    for thing in world.things_mut() {
        if let Some(change) = by_id.get(thing.id.as_str()) {
            change.annotate(thing);
        }
    }
}

/// Adds the author's markers and realms, and gives an id to each that lacks one.
fn add_markers_and_realms(world: &mut Geography, changes: &Changes, warnings: &Warnings) {
    let mut ids: BTreeSet<String> = world.things_mut().iter().map(|it| it.id.clone()).collect();
    let authored = Annotation { changed: true, ..Annotation::default() };
    for (number, pin) in (1..).zip(&changes.marker) {
        if !pin.at.is_on_the_map() {
            warnings.add(format!("marker {number} waits, as {}", off_the_map(pin.at)));
            continue;
        }
        let ([x, y], id) = (world.extent.metres_at(pin.at), pin.id.trim().to_owned());
        if !id.is_empty() && !ids.insert(id.clone()) {
            warnings.add(format!("marker {number} got another id, as {id:?} is taken"));
        }
        let (note, secret_note) = (pin.note.clone(), pin.secret_note.clone());
        let annotation = Annotation { note, secret_note, secret: pin.secret, ..authored.clone() };
        let name = pin.name.trim().into();
        world.places.markers.push(Marker {
            id,
            kind: pin.kind,
            name,
            x,
            y,
            is_of_history: false,
            annotation,
        });
    }
    for (number, added) in (1..).zip(&changes.realm) {
        let (id, name, color) = (added.id(), added.name.trim().into(), added.color.clone());
        if let Some(realm) = pinned_realm(&world.places, added) {
            world.places.realms[realm].color = color;
        } else if ids.insert(id.clone()) {
            let annotation = authored.clone();
            world.places.realms.push(Realm { id, name, color, annotation, ..Realm::default() });
        } else {
            warnings
                .add(format!("realm {number} waits, as its id {id:?} is taken; give it another"));
        }
    }
    world.give_ids(&BTreeSet::new());
}

/// The index of the realm that a pinned capital has given the same name, which is then the one meant.
fn pinned_realm(places: &Places, added: &AddedRealm) -> Option<usize> {
    places.realms.iter().position(|it| {
        it.capital.is_some()
            && folded(&it.name) == folded(&added.name)
            && places.pinned.contains(&it.name)
    })
}

/// The part of a warning that says that a position is off the map.
pub(super) fn off_the_map(at: At) -> String {
    format!("{:?} is off the map; each share must be from 0 to 1", at.0)
}

/// Moves a thing and changes its rank, and warns of the keys that its kind cannot take.
fn reposition(
    world: &mut Geography,
    change: &Change,
    surface: &LazyCell<CostSurface, impl FnOnce() -> CostSurface>,
    warnings: &Warnings,
) {
    let id = &change.id;
    let name = world.thing(id).map(|it| it.name.to_owned()).unwrap_or_default();
    let subject = if name.is_empty() { id.clone() } else { format!("{name:?} ({id})") };
    let warn = |words: &str| warnings.add(format!("the change to {subject} {words}"));
    let home = world.places.settlements.iter().position(|it| it.id == *id);
    let landmark = world.places.landmarks.iter().position(|it| it.id == *id);
    let marker = world.places.markers.iter().position(|it| it.id == *id);
    if change.color.is_some() && world.places.realms.iter().all(|it| it.id != *id) {
        warn("has a color, which only a realm takes");
    }
    let has_a_plan = landmark.is_some_and(|it| world.places.landmarks[it].kind.is_built());
    if home.is_none()
        && (change.population.is_some()
            || change.wall.is_some()
            || change.plan.is_some() && !has_a_plan)
    {
        warn("has a population, a wall or a plan, which only a settlement takes");
    }
    match (home, change.rank) {
        (Some(home), Some(rank)) if world.places.settlements[home].rank != rank => {
            let home = &mut world.places.settlements[home];
            (home.rank, home.growth) = (rank, None);
        }
        (None, Some(_)) => warn("has a rank, which only a settlement takes"),
        _ => {}
    }
    let Some(at) = change.at else { return };
    if !at.is_on_the_map() {
        return warn(&format!("cannot move it, as {}", off_the_map(at)));
    }
    let wanted = world.extent.metres_at(at);
    let is_built = landmark.is_some_and(|it| world.places.landmarks[it].kind.is_built());
    let mut position = Some(wanted);
    if home.is_some() || is_built {
        let places = &world.places;
        let gives_way = home.is_some_and(|it| places.is_laid_last(&places.settlements[it]));
        let others = places.settlements.iter().filter(|it| it.id != *id);
        let others = others.filter(|it| gives_way || !places.is_laid_last(it));
        let taken: Vec<usize> = others.map(|it| surface.cell_at([it.x, it.y])).collect();
        position = surface.dry_site_near(wanted, |cell| !taken.contains(&cell));
    }
    let Some([x, y]) = position else {
        return warn(&format!(
            "cannot move it, as {:?} lies in the water; choose another spot, or paint land there",
            at.0
        ));
    };
    if let Some(home) = home.map(|it| &mut world.places.settlements[it]) {
        (home.x, home.y, home.harbor) = (x, y, surface.is_coast(surface.cell_at([x, y])));
        if home.rank == Rank::Port && !home.harbor && change.rank.is_none() {
            home.rank = Rank::Town;
        }
    } else if let Some(landmark) = landmark {
        let height = &world.ground.height;
        let height_m = height[height.index_in_map(world.extent.in_map_units([x, y]))];
        let landmark = &mut world.places.landmarks[landmark];
        (landmark.x, landmark.y, landmark.height_m) = (x, y, height_m.max(0.0).round());
    } else if let Some(marker) = marker.map(|it| &mut world.places.markers[it]) {
        (marker.x, marker.y) = (x, y);
    } else {
        warn("cannot move a river, a lake or a realm; label.at moves its name");
    }
}

/// Warns that a change matches nothing, and suggests what may have been meant.
fn warn_of_unknown_id(world: &Geography, change: &Change, warnings: &Warnings) {
    let (id, things) = (&change.id, world.things());
    let advice = match things.iter().find(|it| folded(it.name) == folded(id)) {
        Some(named) => format!("that is a name, and its id is {:?}", named.id),
        // The letters of an id are random, so with two typos it is as likely to be another's.
        None => match close_name(id, things.iter().map(|it| it.id)) {
            Some(close) if strsim::damerau_levenshtein(close, id) < 2 => {
                format!("did you mean {close:?}?")
            }
            _ => "it may belong to other land, whose places --keep carries over".into(),
        },
    };
    let name = change.name.iter().map(|name| format!(" ({name:?})")).collect::<String>();
    warnings.add(format!(
        "the change to {id}{name} waits, as nothing in this world has that id; {advice}"
    ));
}

/// A settlement, a marker or a landmark, as something that a road can end at.
#[derive(Clone, Copy, Debug)]
struct Spot<'a> {
    id: &'a str,
    /// Its position in metres.
    at: kurbo::Point,
    is_secret: bool,
}

/// All settlements, markers and landmarks, in that order.
fn spots(world: &Geography) -> impl Iterator<Item = Spot<'_>> {
    let places = &world.places;
    (places.settlements.iter().map(|it| (&it.id, [it.x, it.y], &it.annotation)))
        .chain(places.markers.iter().map(|it| (&it.id, [it.x, it.y], &it.annotation)))
        .chain(places.landmarks.iter().map(|it| (&it.id, [it.x, it.y], &it.annotation)))
        .map(|(id, at, annotation)| Spot { id, at: point(at), is_secret: annotation.secret })
}
