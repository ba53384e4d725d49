//! Divides each realm among its greater towns. Ridges and great rivers part provinces as they do realms.

use super::super::cost_surface::CostSurface;
use super::super::guides::Guides;
use super::super::realms::growth_costs;
use super::super::territories::{Territories, grow};
use super::super::{Inventor, WordKind};
use super::atlas::{counts, people_of, position};
use crate::util::grid::{Grid, Touch};
use crate::util::sorting::Sorting;
use crate::world::{Geography, Network, Province, Rank, Reserved, Settlement, local_id};

/// The provinces of a world, with the cells of each.
pub(in super::super) struct Provinces {
    /// Those of one realm stand together, that of its capital first.
    pub list: Vec<Province>,
    pub land: Territories,
    /// For each province, the index of its seat among the settlements.
    pub(super) seats: Vec<usize>,
    /// For each settlement, the index of its province.
    pub(super) of_homes: Vec<Option<usize>>,
}

impl Provinces {
    /// Those that the world's base list holds, or else new ones. Only an imported one has a name yet.
    pub fn of(world: &Geography, surface: &CostSurface) -> Self {
        Self::following(world.generated.as_ref().and_then(|it| it.network.as_ref()), world, surface)
    }

    /// The provinces of a `network` stay, as far as their realms keep their land.
    pub fn following(network: Option<&Network>, world: &Geography, surface: &CostSurface) -> Self {
        let places = &world.places;
        let (list, seats, grown) = match network {
            Some(network) => carried(network, world, surface),
            None => grown(world, surface),
        };
        // Held provinces have only their outlines, so new ones go by those too and give the same history.
        let land = grown.filter(|_| !surface.has_local_changes).unwrap_or_else(|| {
            Territories::with_free_land(
                surface,
                list.iter().map(|it| &it.outlines),
                &surface.is_sea,
            )
        });
        let of_home = |(index, home): (usize, &Settlement)| {
            let seat = |province: usize| &places.settlements[seats[province]];
            let is_its_realms = |&province: &usize| seat(province).realm == home.realm;
            let gap = |&province: &usize| position(seat(province)).distance(position(home));
            let nearest =
                || (0..seats.len()).filter(is_its_realms).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            let around = land.at(surface.cell_at([home.x, home.y])).filter(is_its_realms);
            let governed =
                (0..seats.len()).find(|&it| seats[it] == index && list[it].seat.is_some());
            governed.or(around).or_else(nearest)
        };
        let of_homes = places.settlements.iter().enumerate().map(of_home).collect();
        Self { list, land, seats, of_homes }
    }

    /// Names each that has no name in the language of its seat.
    pub(super) fn name(&mut self, world: &Geography, inventor: &mut Inventor) {
        for (province, &seat) in
            self.list.iter_mut().zip(&self.seats).filter(|it| it.0.name.is_empty())
        {
            if let Some(people) = people_of(&world.places, &world.places.settlements[seat]) {
                province.name = inventor.word(people, WordKind::Land, &province.id);
            }
        }
    }
}

/// The provinces, the index of each one's seat, and their cells if those were grown just now.
type Drawn = (Vec<Province>, Vec<usize>, Option<Territories>);

/// A province round each of the towns that are fit to be seats.
fn grown(world: &Geography, surface: &CostSurface) -> Drawn {
    let places = &world.places;
    let seats = Vec::from_iter((0..places.realms.len()).flat_map(|realm| seats_of(world, realm)));
    let land = divide(world, surface, &seats);
    let mut list = Vec::from_iter(seats.iter().map(|&seat| new_province(world, seat)));
    list.iter_mut().zip(land.outlines(surface)).for_each(|(it, outlines)| it.outlines = outlines);
    give_whole_realms(&mut list, world, |_| true);
    (list, seats, Some(land))
}

/// The province of a seat, with no land yet.
fn new_province(world: &Geography, seat: usize) -> Province {
    let seat = &world.places.settlements[seat];
    Province {
        id: local_id("province", Reserved::digest(&seat.id)),
        realm: seat.realm.map(|it| world.places.realms[it].id.clone()).unwrap_or_default(),
        seat: Some(seat.id.clone()),
        ..Province::default()
    }
}

/// Gives its realm's very outlines to each province that is the only one, if that realm `is_redrawn`.
fn give_whole_realms(list: &mut [Province], world: &Geography, is_redrawn: impl Fn(usize) -> bool) {
    for (_, realm) in world.places.realms.iter().enumerate().filter(|it| is_redrawn(it.0)) {
        let mut own = list.iter_mut().filter(|it| it.realm == realm.id);
        if let (Some(only), None) = (own.next(), own.next()) {
            only.outlines.clone_from(&realm.outlines);
        }
    }
}

/// The provinces of a network. One that has no settlement left is shared out, as is the land that its
/// realm has gained, and a realm that has none gets new ones.
fn carried(network: &Network, world: &Geography, surface: &CostSurface) -> Drawn {
    let (places, held) = (&world.places, &network.provinces);
    let old =
        Territories::with_free_land(surface, held.iter().map(|it| &it.outlines), &surface.is_sea);
    // For each province, its index among those that are held.
    let (mut list, mut seats, mut sources) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_redrawn = Vec::new();
    for (index, realm) in places.realms.iter().enumerate() {
        let own = Vec::from_iter((0..held.len()).filter(|&it| held[it].realm == realm.id));
        // An imported province may never have had a town, and is governed from the capital.
        let seated = |&it: &usize| match held[it].seat {
            Some(_) => Some((it, seat_of(it, index, (network, &old), world, surface)?)),
            None => Some((it, realm.capital?)),
        };
        let mut staying = Vec::from_iter(own.iter().filter_map(seated));
        staying.sort_on(|&(it, seat)| Some(seat) != realm.capital || held[it].seat.is_none());
        let has_its_land =
            network.lands.iter().any(|it| it.realm == realm.id && it.outlines == realm.outlines);
        is_redrawn.push(!has_its_land || staying.is_empty() || staying.len() < own.len());
        for &(source, seat) in &staying {
            let seat_id = held[source].seat.as_ref().map(|_| places.settlements[seat].id.clone());
            list.push(Province { seat: seat_id, ..held[source].clone() });
            seats.push(seat);
            sources.push(Some(source));
        }
        for seat in if staying.is_empty() { seats_of(world, index) } else { Vec::new() } {
            let mut province = new_province(world, seat);
            // Its seat may have governed another, which goes on under a new one.
            if held.iter().any(|it| it.id == province.id && it.realm != realm.id) {
                province.id = local_id("province", Reserved::digest(&(province.id + &realm.id)));
            }
            list.push(province);
            seats.push(seat);
            sources.push(None);
        }
    }
    if !is_redrawn.contains(&true) {
        return (list, seats, None);
    }
    let realm_of = |province: usize| places.settlements[seats[province]].realm;
    let successors = Vec::from_iter(
        (0..held.len()).map(|it| sources.iter().position(|&source| source == Some(it))),
    );
    let before = old.regrouped(list.len(), |_, source| successors[source?]);
    let land = divide(world, surface, &seats).regrouped(list.len(), |cell, grown| {
        let stays = |&it: &usize| grown.is_some_and(|grown| realm_of(grown) == realm_of(it));
        before.at(cell).filter(stays).or(grown)
    });
    let mut has_changed = vec![false; list.len()];
    for cell in
        (0..surface.is_sea.len()).filter(|&it| !surface.is_sea[it] && before.at(it) != land.at(it))
    {
        before.at(cell).into_iter().chain(land.at(cell)).for_each(|it| has_changed[it] = true);
    }
    let lines = (places.realms.iter().flat_map(|it| &it.outlines))
        .chain(held.iter().flat_map(|it| &it.outlines));
    let land = land.following(Guides::of(surface, &places.drawn_borders, lines));
    for (province, outlines) in land.outlines(surface).into_iter().enumerate() {
        if has_changed[province] && realm_of(province).is_some_and(|it| is_redrawn[it]) {
            list[province].outlines = outlines;
        }
    }
    give_whole_realms(&mut list, world, |realm| is_redrawn[realm]);
    (list, seats, None)
}

/// The seat of a province that a network holds with this index, among the settlements of its `realm`
/// that stand in it: the capital, or else its old seat, or else the greatest.
fn seat_of(
    province: usize,
    realm: usize,
    (network, lands): (&Network, &Territories),
    world: &Geography,
    surface: &CostSurface,
) -> Option<usize> {
    let (places, held) = (&world.places, &network.provinces);
    let stands_in_it = |home: &Settlement| {
        let governed = held.iter().position(|it| it.seat.as_ref() == Some(&home.id));
        let governed = governed.filter(|_| network.unmoved(home).is_some());
        governed.or_else(|| lands.at(surface.cell_at([home.x, home.y]))) == Some(province)
    };
    let homes = places.settlements.iter().enumerate();
    let own = homes.filter(|&(index, it)| {
        it.realm == Some(realm) && counts(places, index) && stands_in_it(it)
    });
    let claim = |&(index, home): &(usize, &Settlement)| {
        let is_the_seat = held[province].seat.as_ref() == Some(&home.id);
        (places.realms[realm].capital != Some(index), !is_the_seat, home.rank)
    };
    own.min_by_key(claim).map(|(index, _)| index)
}

/// The seats of a realm's provinces: its capital, and each further town that is far from all greater seats.
fn seats_of(world: &Geography, realm: usize) -> Vec<usize> {
    /// The least distance between two seats on a map of [`USUAL_M`], as a fraction of its longer side.
    const APART: f64 = 0.15;
    const USUAL_M: f64 = 40_000.0;
    /// That fraction follows this power of the extent, so a wider land has more provinces, and larger ones.
    const EXPONENT: f64 = -0.25;
    let (places, longer_m) = (&world.places, world.extent.longer_m);
    let apart_m = longer_m * APART * libm::pow(longer_m / USUAL_M, EXPONENT);
    let (homes, capital) = (&places.settlements, places.realms[realm].capital);
    let mut towns = Vec::from_iter((0..homes.len()).filter(|&it| {
        let is_a_town = homes[it].rank <= Rank::Town || capital == Some(it);
        homes[it].realm == Some(realm) && is_a_town && counts(places, it)
    }));
    towns.sort_falling(|&it| {
        if capital == Some(it) { f64::MAX } else { world.population(&homes[it]).into() }
    });
    let mut seats: Vec<usize> = Vec::new();
    for town in towns {
        if seats
            .iter()
            .all(|&seat| position(&homes[seat]).distance(position(&homes[town])) > apart_m)
        {
            seats.push(town);
        }
    }
    seats
}

/// Grows a province from each seat, within that seat's realm.
fn divide(world: &Geography, surface: &CostSurface, seats: &[usize]) -> Territories {
    /// Provinces grow across this much sea, in cells, which is as far as outlines reach.
    const SEA_CELLS: f32 = 6.0;
    let (places, size) = (&world.places, surface.height.size());
    let realm_of = Vec::from_iter(seats.iter().map(|&it| places.settlements[it].realm));
    let outlines = places.realms.iter().map(|it| &it.outlines);
    let realms = Territories::with_free_land(surface, outlines, &surface.is_sea);
    let from_land = surface.is_sea.map(|sea| !sea).distances_up_to(SEA_CELLS);
    let costs = growth_costs(surface, world.seed);
    let homes = seats.iter().map(|&it| &places.settlements[it]);
    let starts = Vec::from_iter(homes.map(|it| surface.cell_at([it.x, it.y])));
    let mut owner = grow(size, &starts, |province, from, to, length| {
        let is_open = from_land[to] < SEA_CELLS && realms.at(to) == realm_of[province];
        if is_open { length * costs.crossed(from, to) } else { f32::INFINITY }
    });
    // An isle or an exclave goes whole to its realm's nearest seat.
    let none = seats.len() as u32;
    let is_left = Grid::from_index(size, |cell| owner[cell] == none && from_land[cell] < SEA_CELLS);
    let (pieces, mut chosen) =
        (is_left.regions(Touch::SidesAndCorners), std::collections::BTreeMap::new());
    for cell in (0..owner.len()).filter(|&cell| is_left[cell]) {
        let realm = realms.at(cell);
        owner[cell] = *chosen.entry((pieces.labels[cell], realm)).or_insert_with(|| {
            let gap = |&index: &usize| surface.distance(starts[index], cell);
            let own = (0..seats.len()).filter(|&index| realm_of[index] == realm);
            own.min_by(|a, b| gap(a).total_cmp(&gap(b))).map_or(none, |it| it as u32)
        });
    }
    let guides = Guides::of(surface, &places.drawn_borders, std::iter::empty());
    Territories::new(seats.len(), owner).following(guides)
}
