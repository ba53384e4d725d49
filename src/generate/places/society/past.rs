//! The map as it was in an earlier year, found by undoing all that has happened since.

use std::collections::BTreeSet;

use super::super::cost_surface::CostSurface;
use super::super::guides::Guides;
use super::super::roads::{bridges, ends, prune_dead_ends};
use super::super::territories::Territories;
use crate::util::error::{Error, Result};
use crate::world::{
    EventKind, Geography, LandmarkKind, Places, Rank, Realm, Road, Settlement, Society,
};

/// A root world with the realms, towns and roads that it had at the end of a year.
pub(crate) fn in_year(world: &Geography, year: i32) -> Result<Geography> {
    let society = &world.places.society;
    let present = society.year.unwrap_or(year);
    if year > present {
        return Err(Error::input(format!(
            "the year {year} is still to come; the present year of this world is {present}"
        )));
    }
    let mut past = world.clone();
    if society.events.iter().all(|it| it.year <= year) {
        return Ok(past);
    }
    let surface = &CostSurface::of(world).bearing(&world.places);
    redraw_realms(&mut past.places, society, year, surface);
    undo_foundings(&mut past.places, society, year);
    undo_falls(&mut past.places, society, year);
    past.places.bridges = bridges(surface, &past.places.roads, &past.waters.rivers);
    past.places.society.events.retain(|it| it.year <= year);
    past.places.society.year = Some(year);
    Ok(past)
}

/// Gives each province to the realm that held it then. One that no realm held is a realm by itself.
/// Every realm stays in the list, so that each keeps its colour.
fn redraw_realms(places: &mut Places, society: &Society, year: i32, surface: &CostSurface) {
    let present = places.realms.len();
    let mut holders = Vec::new();
    for province in &society.provinces {
        let seat = places.settlements.iter().position(|it| Some(&it.id) == province.seat.as_ref());
        let holder = society.holder(province, year).filter(|it| society.existed(it, year));
        holders.push(match holder {
            Some(id) => places.realms.iter().position(|it| it.id == id),
            None if province.seat.as_ref().is_some_and(|it| !society.existed(it, year)) => None,
            None => {
                let (id, name) = (province.id.clone(), province.name.clone());
                seat.inspect(|&it| places.settlements[it].rank = Rank::Capital);
                places.realms.push(Realm { id, name, capital: seat, ..Realm::default() });
                Some(places.realms.len() - 1)
            }
        });
    }
    let is_as_today = |(province, holder): (&crate::world::Province, &Option<usize>)| {
        holder.is_some_and(|it| places.realms[it].id == province.realm)
    };
    if society.provinces.iter().zip(&holders).all(is_as_today) {
        return;
    }
    // A realm that has no provinces, such as one that the author has painted, keeps its land.
    let has_provinces = Vec::from_iter(
        places
            .realms
            .iter()
            .map(|it| society.provinces.iter().any(|province| province.realm == it.id)),
    );
    let realms = places.realms[..present].iter().map(|it| &it.outlines);
    let today = Territories::with_free_land(surface, realms, &surface.is_sea);
    let provinces = society.provinces.iter().map(|it| &it.outlines);
    let provinces = Territories::with_free_land(surface, provinces, &surface.is_sea);
    let then = provinces.regrouped(places.realms.len(), |cell, province| {
        today.at(cell).filter(|&it| !has_provinces[it]).or_else(|| holders[province?])
    });
    let then = then.following(Guides::of(surface, &places.drawn_borders, std::iter::empty()));
    for home in &mut places.settlements {
        let province =
            society.provinces.iter().position(|it| Some(&it.id) == home.province.as_ref());
        home.realm = province.map_or(home.realm, |it| holders[it]);
    }
    for (realm, outlines) in places.realms.iter_mut().zip(then.outlines(surface)) {
        realm.capital = realm.capital.filter(|_| !outlines.is_empty());
        realm.outlines = outlines;
    }
    places.borders = then.borders(surface);
    places.society.provinces = (society.provinces.iter().zip(&holders))
        .filter_map(|(it, holder)| {
            Some(crate::world::Province {
                realm: places.realms[(*holder)?].id.clone(),
                ..it.clone()
            })
        })
        .collect();
}

/// Takes out what had not been founded or fought yet, with the roads that lead only there.
fn undo_foundings(places: &mut Places, society: &Society, year: i32) {
    let is_later = |id: &String| {
        !society.existed(id, year)
            || society.year_of(EventKind::Battle, id).is_some_and(|it| it > year)
    };
    let homes = places.settlements.iter().map(|it| &it.id);
    let ids = homes
        .chain(places.landmarks.iter().map(|it| &it.id))
        .chain(places.markers.iter().map(|it| &it.id));
    let later = BTreeSet::from_iter(ids.filter(|id| is_later(id)).cloned());
    let gone = places.settlements.iter().filter(|it| later.contains(&it.id));
    let loose_ends = Vec::from_iter(gone.map(|it| [it.x, it.y]));
    places.remove(&later);
    prune_roads(&mut places.roads, loose_ends, &places.settlements);
}

/// Takes out the roads that lead only to the `loose_ends`, or to none of the `homes`.
fn prune_roads(roads: &mut Vec<Road>, loose_ends: Vec<[f64; 2]>, homes: &[Settlement]) {
    let mut reached = Vec::from_iter(homes.iter().map(|it| [it.x, it.y]));
    prune_dead_ends(roads, loose_ends, &reached);
    // A ring of roads has no loose end, and goes if no settlement stands on it.
    let mut stays = vec![false; roads.len()];
    while let Some(end) = reached.pop() {
        for (road, stays) in roads.iter().zip(&mut stays).filter(|it| ends(it.0).contains(&end)) {
            reached.extend(ends(road).into_iter().filter(|_| !*stays));
            *stays = true;
        }
    }
    let mut stays = stays.into_iter();
    roads.retain(|it| stays.next() == Some(true) || it.drawn.is_some() && !homes.is_empty());
}

/// Makes each ruin that had not fallen yet a town again.
fn undo_falls(places: &mut Places, society: &Society, year: i32) {
    let stands = |id: &str| society.year_of(EventKind::Fall, id).is_some_and(|it| it > year);
    let realms = crate::world::Outlines::of_realms(places);
    for ruin in
        places.landmarks.extract_if(.., |it| it.kind == LandmarkKind::Ruin && stands(&it.id))
    {
        let name = crate::world::name_before_its_fall(&ruin.name).into();
        let (x, y, realm) = (ruin.x, ruin.y, realms.at((ruin.x, ruin.y).into()));
        let town = Settlement {
            id: ruin.id,
            name,
            x,
            y,
            realm,
            annotation: ruin.annotation,
            ..Settlement::default()
        };
        places.settlements.push(town);
    }
}
