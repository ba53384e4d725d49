//! Founds and ends realms, gives them their land, and lays the author's outlines and strokes over that.
//!
//! A secret settlement or realm that the author has added is "laid last": the public places are made
//! as if it were not there.

use super::super::cost_surface::CostSurface;
use super::super::division::Division;
use super::super::local::Carried;
use super::super::{NameSettings, names, realms};
use super::{Change, ChangedThings, Changes, annotate};
use crate::util::geometry::{At, Point};
use crate::util::sorting::Sorting;
use crate::util::warnings::Warnings;
use crate::world::{FOUNDED_REALM, Geography, Rank, Realm, Settlement};

/// The settlement that each realm grows from, which is called its seat.
pub(super) struct Seats {
    /// For each realm, the index of a settlement. One that the author has added has none.
    of_realms: Vec<Option<usize>>,
    /// The ids of the realms that new capitals found.
    pub founded: Vec<String>,
    /// The index of the first realm that is laid last. All that follow it are too.
    first_laid_last: usize,
}

impl Seats {
    /// Founds a realm for each new capital, and ends those that have nothing left to grow from.
    pub fn after_changes(
        world: &mut Geography,
        naming: &NameSettings,
        changed: &ChangedThings,
    ) -> Self {
        let (places, changes) = (&mut world.places, &changed.by_id);
        let laid_last = places.ids_laid_last();
        let is_fit =
            |realm: &Realm, it: &Settlement| may_rule(realm, it, laid_last.contains(&it.id));
        let mut ended = Vec::new();
        for index in 0..places.realms.len() {
            let realm = &places.realms[index];
            let other_capital = || {
                let is_own_capital =
                    |it: &Settlement| it.realm == Some(index) && it.rank == Rank::Capital;
                places.settlements.iter().position(|it| is_own_capital(it) && is_fit(realm, it))
            };
            let seat = places.seat(index, realm.capital, |it| is_fit(realm, it));
            let current_capital = seat.filter(|&it| places.settlements[it].rank == Rank::Capital);
            ended.push(seat.is_none() && realm.capital.is_some());
            places.realms[index].capital = current_capital.or_else(other_capital).or(seat);
        }
        let mut ended = ended.into_iter();
        places.realms.retain(|_| ended.next() == Some(false));

        let mut founded = Vec::new();
        for (index, home) in places.settlements.iter().enumerate() {
            let is_a_seat = places.realms.iter().any(|it| it.capital == Some(index));
            if home.rank == Rank::Capital && !is_a_seat {
                let id = format!("{FOUNDED_REALM}{}", home.id);
                if !changes.get(&id).is_some_and(Change::removes) {
                    let realm = Realm { id: id.clone(), capital: Some(index), ..Realm::default() };
                    places.realms.push(realm);
                }
                founded.push(id);
            }
        }
        annotate(world, changes);

        // A realm's language and colour go by its index, so none that is laid last comes before another.
        let (base, places) = (world.generated.as_ref(), &mut world.places);
        let is_laid_last = |realm: &Realm| {
            let is_in_the_base =
                base.is_some_and(|it| it.places.realms.iter().any(|it| it.id == realm.id));
            let has_a_secret_seat =
                realm.capital.is_some_and(|it| laid_last.contains(&places.settlements[it].id));
            realm.annotation.secret && (!is_in_the_base || has_a_secret_seat)
        };
        places.realms.sort_on(is_laid_last);
        let first_laid_last = places.realms.iter().filter(|it| !is_laid_last(it)).count();
        if !founded.is_empty() {
            name_founded_realms(world, naming, &founded);
            annotate(world, changes);
        }
        let of_realms = world.places.realms.iter().map(|it| it.capital).collect();
        Self { of_realms, founded, first_laid_last }
    }

    /// Takes the realms that are laid last out of the world.
    pub fn without_those_laid_last(mut self, world: &mut Geography) -> Self {
        world.places.realms.truncate(self.first_laid_last);
        self.of_realms.truncate(self.first_laid_last);
        self
    }
}

/// Whether a settlement can be a realm's seat. One that `is_laid_last` rules a public realm only if the
/// author has made it a capital.
fn may_rule(realm: &Realm, home: &Settlement, is_laid_last: bool) -> bool {
    !is_laid_last || realm.annotation.secret || home.rank == Rank::Capital
}

/// Invents a name for each realm whose id is among the `founded`.
fn name_founded_realms(world: &mut Geography, naming: &NameSettings, founded: &[String]) {
    // A new name avoids those that are like it, but must not depend on a secret that is laid last.
    let (mut copy, laid_last) = (world.clone(), world.places.ids_laid_last());
    let is_cleared = |id: &String| laid_last.contains(id) || founded.contains(id);
    copy.things_mut().into_iter().filter(|it| is_cleared(it.id)).for_each(|it| it.name.clear());
    let named = names::of_a_copy(&copy, naming).realms;
    for (realm, named) in world.places.realms.iter_mut().zip(named) {
        if founded.contains(&realm.id) {
            realm.name = named.name;
        }
    }
}

/// What gives the realms their land, beside their seats.
#[derive(Clone, Copy)]
pub(super) struct Grants<'a> {
    pub changes: &'a Changes,
    /// The land that the base list holds for them.
    pub carried: Option<Carried<'a>>,
    /// Whether a secret realm gets what was outlined or painted for it.
    pub has_secrets: bool,
}

/// Divides the land, and lays the author's outlines and strokes over it.
fn divide<'a>(
    world: &Geography,
    surface: &'a CostSurface,
    seats: &Seats,
    Grants { changes, carried, has_secrets }: Grants<'a>,
    changed: &ChangedThings,
    warnings: &Warnings,
) -> Division<'a> {
    let places = &world.places;
    let growing = seats.of_realms.iter().zip(&places.realms).map(|(seat, realm)| {
        let home = &places.settlements[(*seat)?];
        // A realm that keeps its land defends it from where its capital stood.
        let network = carried.map(|it| it.network);
        let held = network.filter(|it| it.lands.iter().any(|land| land.realm == realm.id));
        let at = held.and_then(|it| it.stops.get(&home.id)).map_or([home.x, home.y], |it| it.at);
        Some(realms::Seat { cell: surface.cell_at(at), strength: realm.strength })
    });
    let mut division =
        Division::of(surface, (&places.realms, &Vec::from_iter(growing)), carried, world.seed);
    let is_granted = |&realm: &usize| has_secrets || !places.realms[realm].annotation.secret;
    let is_a_ring = |table: &str, number: usize, outline: &[At]| {
        if (1..3).contains(&outline.len()) {
            warnings.add(format!(
                "the outline of {table} {number} waits, as it needs three points or more"
            ));
        }
        outline.len() >= 3
    };
    let outlined =
        (1..).zip(&changes.realm).filter(|(number, it)| is_a_ring("realm", *number, &it.outline));
    let rings = outlined.filter_map(|(_, added)| {
        let realm = changed.realm_of(&added.id(), &places.realms).filter(is_granted)?;
        Some((realm, &added.outline[..]))
    });
    division.confine(&Vec::from_iter(rings), world.seed);

    let raggedness = std::cell::LazyCell::new(|| realms::raggedness(surface, world.seed));
    for (number, stroke) in (1..).zip(&changes.territory) {
        let waits = |cause: &str| warnings.add(format!("territory {number} waits, as {cause}"));
        let Some(realm) = changed.realm_of(&stroke.realm, &places.realms) else {
            waits(&format!("there is no realm {:?}", stroke.realm));
            continue;
        };
        if stroke.points.is_empty() && stroke.outline.is_empty() {
            waits("it has neither points nor an outline");
        }
        if is_granted(&realm) && is_a_ring("territory", number, &stroke.outline) {
            division.enclose(realm, &stroke.outline);
        }
        if is_granted(&realm) && !stroke.points.is_empty() {
            let size = surface.height.size();
            let path: Vec<Point> = stroke.points.iter().map(|at| at.on(size)).collect();
            let radius = f64::from(stroke.radius) * surface.height.longer_side() as f64;
            division.claims.paint(realm, &path, radius, &raggedness);
        }
    }
    division
}

/// Gives the realms their outlines, borders, settlements and capitals. The settlements end up in the
/// order of their new ranks.
pub(super) fn redraw(
    world: &mut Geography,
    surface: &CostSurface,
    seats: &Seats,
    grants: Grants,
    changed: &ChangedThings,
    warnings: &Warnings,
) {
    divide(world, surface, seats, grants, changed, warnings).trace(&mut world.places);
    let places = &mut world.places;
    let seat_ids: Vec<Option<String>> =
        seats.of_realms.iter().map(|it| it.map(|it| places.settlements[it].id.clone())).collect();
    places.settlements.sort_on(|home| home.rank);
    let is_laid_last = Vec::from_iter(places.settlements.iter().map(|it| places.is_laid_last(it)));
    for (index, realm) in places.realms.iter_mut().enumerate() {
        let own = places.settlements.iter().enumerate().filter(|&(place, it)| {
            it.realm == Some(index) && may_rule(realm, it, is_laid_last[place])
        });
        let greatest =
            own.min_by_key(|(_, it)| (it.rank, seat_ids[index].as_ref() != Some(&it.id)));
        realm.capital = greatest.map(|(place, _)| place);
        let seat = places.settlements.iter().find(|it| seat_ids[index].as_ref() == Some(&it.id));
        let is_moved =
            |it: &&Settlement| changed.by_id.get(&it.id).is_some_and(|it| it.at.is_some());
        if let Some(seat) =
            seat.filter(is_moved).filter(|it| it.realm != Some(index) && grants.carried.is_some())
        {
            warnings.add(format!(
                "the capital {} has moved out of its realm, whose borders stay; paint the land under it for {}",
                seat.id, realm.id
            ));
        }
        if realm.outlines.is_empty() {
            warnings.add(format!("the realm {:?} has no land; paint some for it", realm.name));
        }
    }
}
