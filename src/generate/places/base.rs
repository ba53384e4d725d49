//! Makes the base list: the places, with their names and ids, before any of the author's changes.
//!
//! A pin belongs to the base list, as the other places make room for it. A secret pin is added last,
//! so that none does.
//!
//! "The graph" is the mesh of polygons on which the island was planned, with its rough heights,
//! lakes and rivers.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::changes::id_or_of_name;
use super::cost_surface::CostSurface;
use super::division::Division;
use super::earlier::{CarriedSites, EarlierPlaces};
use super::local::{self, Carried, LandChange};
use super::pins::{self, PlacedPin};
use super::settlements::{self, SettlementSite};
use super::territories::Territories;
use super::{KeptPlaces, NameList, NameSettings, Pins, PlaceSettings, UneditedPlaces};
use super::{bays, growth, landmarks, names, peoples, realms, roads};
use crate::generate::edits::Edits;
use crate::util::geometry::Point;
use crate::util::threads::join;
use crate::util::warnings::Warnings;
use crate::world::{
    BasePlaces, Geography, Landmark, Places, Rank, Realm, Renames, Road, Settlement, is_imported_id,
};

/// All that the base list depends on, beside the land.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct BaseListSettings<'a> {
    pub places: &'a PlaceSettings,
    /// How things are named. Its renames play no part here.
    pub naming: &'a NameSettings,
    /// The contents of the file that `naming` names, so it adds nothing to a cache key.
    #[serde(skip)]
    pub name_list: &'a NameList,
    /// The edits of the land, of which only those that give names matter here.
    pub edits: &'a Edits,
    pub pins: &'a Pins,
    /// The ids that changes make secret. Only those of pins matter.
    pub secrets: &'a BTreeSet<String>,
    /// The places to carry over, if any.
    pub kept: Option<&'a KeptPlaces>,
}

impl UneditedPlaces {
    /// The places that a land gets without any edit or pin. They have roads only if those can carry over.
    pub(crate) fn of(mut land: Geography, volcanoes: &[Point], settings: BaseListSettings) -> Self {
        let BaseListSettings { places, naming, .. } = settings;
        let roads = places.roads && places.local_changes;
        let plain = BaseListSettings {
            places: &PlaceSettings { roads, ..places.clone() },
            edits: &Edits::default(),
            pins: &Pins::default(),
            kept: None,
            ..settings
        };
        draw_base_list(&mut land, volcanoes, plain);
        let whole = places.local_changes.then(|| {
            let base = Arc::unwrap_or_clone(local::base_list_of(&land, places, &Renames::new()));
            let surface = CostSurface::of(&land).settled_by(places).bearing(&land.places);
            (KeptPlaces::of(base, land.extent, places, naming), surface)
        });
        Self { height: land.ground.height.clone(), places: land.places, waters: land.waters, whole }
    }
}

/// Gives the world its places, and names its rivers and lakes. `unedited` are the places that it
/// would have without its edits, if it has any. `volcanoes` are the vents of the graph, in map
/// units.
pub(crate) fn make_base_list(
    world: &mut Geography,
    volcanoes: &[Point],
    settings: BaseListSettings,
    unedited: Option<&UneditedPlaces>,
    warnings: &Warnings,
) {
    let BaseListSettings { places, pins, edits, kept, .. } = settings;
    let bare = CostSurface::of(world).settled_by(places);
    let bearing = |kept: &KeptPlaces| bare.clone().bearing(&kept.things.places);
    let surface = kept.map(bearing);
    let placed = PlacedPins::of(settings, surface.as_ref().unwrap_or(&bare), warnings);
    // The other places keep to where they stand without the pins.
    let has_public_pins = pins.settlement.len() + pins.label.len()
        > placed.secret_homes.len() + placed.secret_labels.len();
    let unpinned = (has_public_pins && kept.is_none() && unedited.is_none())
        .then(|| UneditedPlaces::of(world.clone(), volcanoes, settings));
    let unedited = unedited.or(unpinned.as_ref()).filter(|_| kept.is_none());
    let pinned = Vec::from_iter(placed.homes.iter().map(|pin| pin.site));
    let whole =
        unedited.and_then(|it| it.as_kept(&bare, &pinned, &Vec::from_iter(pins.names(edits))));
    let surface = surface.or_else(|| whole.as_ref().map(bearing));
    let surface = surface.as_ref().unwrap_or(&bare);

    let kept = kept.or(whole.as_ref());
    let earlier = (kept.map(EarlierPlaces::Kept))
        .or(unedited.map(EarlierPlaces::Unedited))
        .unwrap_or(EarlierPlaces::None);
    let network = kept.and_then(|it| it.things.network.as_ref());
    let land = network.map(|it| LandChange::of(it.survey.as_ref(), &bare));
    let carried = network.zip(land.as_ref()).filter(|(_, land)| !land.is_another_land());
    let unedited_surface = whole.as_ref().and(unedited).and_then(|it| Some(&it.whole.as_ref()?.1));
    let quiet = &Warnings::default();
    BaseListBuilder {
        surface,
        volcanoes,
        settings,
        earlier,
        carried: carried.map(|(network, land)| Carried { network, land }),
        unedited_surface,
        warnings,
        // The author has never seen the unedited places, and need not hear how they moved.
        warnings_of_moves: if whole.is_some() { quiet } else { warnings },
    }
    .run(world, placed);
}

/// As [`make_base_list`], but every place that is not a pin is drawn anew, and nothing is warned
/// of.
pub(crate) fn draw_base_list(
    world: &mut Geography,
    volcanoes: &[Point],
    settings: BaseListSettings,
) {
    let surface = &CostSurface::of(world).settled_by(settings.places);
    let warnings = &Warnings::default();
    let builder = BaseListBuilder {
        surface,
        volcanoes,
        settings,
        earlier: EarlierPlaces::None,
        carried: None,
        unedited_surface: None,
        warnings,
        warnings_of_moves: warnings,
    };
    builder.run(world, PlacedPins::of(settings, surface, warnings));
}

/// The pins that have a position on this land. The secret ones are kept apart, to be added last.
struct PlacedPins<'a> {
    homes: Vec<PlacedPin<'a>>,
    labels: Vec<Landmark>,
    secret_homes: Vec<PlacedPin<'a>>,
    secret_labels: Vec<Landmark>,
}

impl<'a> PlacedPins<'a> {
    fn of(settings: BaseListSettings<'a>, surface: &CostSurface, warnings: &Warnings) -> Self {
        let BaseListSettings { pins, secrets, .. } = settings;
        let homes = pins.sites(surface, secrets, warnings).into_iter();
        let (secret_homes, homes) = homes.partition(|it| it.is_laid_last(surface, secrets));
        let is_secret =
            |it: &Landmark| secrets.contains(&surface.extent.id_or("site", &it.id, [it.x, it.y]));
        let (secret_labels, labels) =
            pins.labels(surface, warnings).into_iter().partition(is_secret);
        Self { homes, labels, secret_homes, secret_labels }
    }
}

/// The inputs that all steps of making a base list have in common.
#[derive(Clone, Copy)]
struct BaseListBuilder<'a> {
    surface: &'a CostSurface,
    volcanoes: &'a [Point],
    settings: BaseListSettings<'a>,
    earlier: EarlierPlaces<'a>,
    /// The roads and borders of the earlier places, if those carry over too.
    carried: Option<Carried<'a>>,
    /// The land that pinned capitals grow their realms on, so that no edit moves their borders.
    unedited_surface: Option<&'a CostSurface>,
    warnings: &'a Warnings,
    warnings_of_moves: &'a Warnings,
}

impl BaseListBuilder<'_> {
    fn run(self, world: &mut Geography, pins: PlacedPins) {
        let claims = self.settle(world, &pins.homes, pins.labels);
        // The network of a plain world is made only when it is needed. Any other is made now, while
        // it can follow the earlier one and knows nothing of secrets.
        let places = self.settings.places;
        let is_plain = self.carried.is_none()
            && self.settings.pins.is_empty()
            && self.settings.naming.invent
            && self.own_names(world).is_empty();
        let network = (places.local_changes && !is_plain)
            .then(|| local::network_of(world, places, self.carried.map(|it| it.network)));
        self.add_secret_pins(world, &claims, &pins.secret_homes, pins.secret_labels);
        // Found anew, since the secret pins have brought names of their own.
        let own_names = self.own_names(world);
        if network.is_some() || !own_names.is_empty() || !self.settings.naming.invent {
            world.generated =
                Some(Arc::new(BasePlaces { network, own_names, ..BasePlaces::of(world) }));
        }
    }

    /// The names in the world that were not invented. They are noted only where they may be needed.
    fn own_names(self, world: &Geography) -> BTreeSet<String> {
        let BaseListSettings { places, naming, name_list, edits, pins, .. } = self.settings;
        let mut own = match self.earlier {
            EarlierPlaces::Kept(kept) => kept.things.own_names.clone(),
            _ => BTreeSet::new(),
        };
        if places.local_changes || !naming.invent {
            let in_use = BTreeSet::from_iter(
                crate::world::names(&world.places, &world.waters).map(String::as_str),
            );
            let given = name_list.names().chain(pins.names(edits).map(String::as_str));
            own.extend(given.filter(|name| in_use.contains(name)).map(String::from));
        }
        own
    }

    /// Gives the world its public places, among them the `pinned` settlements and the `labels`.
    /// Returns which realm claims each cell.
    fn settle(
        self,
        world: &mut Geography,
        pinned: &[PlacedPin],
        labels: Vec<Landmark>,
    ) -> Territories {
        let Self { settings, earlier, warnings, .. } = self;
        let BaseListSettings { naming, name_list, edits, pins, .. } = settings;
        let (sites, settlements, lacking) = self.choose_sites(world, pinned);
        // A place at the water's edge may stand in a cell that is partly wet.
        let mut surface = self.surface.clone();
        settlements.iter().for_each(|home| surface.build_on([home.x, home.y]));
        let surface = &surface;
        let (mut places, claims) =
            BaseListBuilder { surface, ..self }.lay_out(world, &sites, settlements, &lacking);
        places.pinned = pins.names(edits).cloned().collect();
        let waters = &mut world.waters;
        let pinned_landmarks =
            pins::insert_landmarks(labels, edits, surface, &mut places.landmarks);
        pins::name_waters(edits, surface, waters, warnings);
        earlier.pass_on_names(surface, &mut places, waters);
        for pin in pinned {
            let seat = sites.iter().position(|site| site.cell == pin.site.cell);
            let mut founded = places.realms.iter_mut().filter(|it| it.capital == seat);
            founded.next().into_iter().for_each(|realm| name_realm(realm, pin));
        }
        let (old_ids, old_names) = earlier.reserved_ids_and_names();
        let realm_at = |at: [f64; 2]| claims.at(surface.cell_at(at));
        peoples::settle(&mut places, naming, world.seed);
        let both = (naming, name_list);
        names::give(&mut places, waters, world.extent, &realm_at, both, &old_names, world.seed);
        if let (EarlierPlaces::Kept(kept), Some(_)) = (earlier, self.carried) {
            let nameless = kept.nameless_rivers();
            let is_invented = |name: &String| {
                !places.pinned.contains(name) && name_list.names().all(|it| it != name)
            };
            let rivers = waters.rivers.iter_mut().filter(|it| nameless.contains(it.id.as_str()));
            rivers.filter(|it| is_invented(&it.name)).for_each(|it| it.name.clear());
        }
        world.places = places;
        mark_own_names(world, name_list);
        world.give_ids(&old_ids);

        let Places { settlements, landmarks, pin_ids, .. } = &mut world.places;
        let is_pinned = |site: &SettlementSite| pinned.iter().any(|pin| pin.site.cell == site.cell);
        let homes = settlements.iter().zip(&sites).filter(|(_, site)| is_pinned(site));
        pin_ids.extend(homes.map(|(home, _)| home.id.clone()));
        pin_ids.extend(landmarks[..pinned_landmarks].iter().map(|it| it.id.clone()));
        claims
    }

    /// Returns the site of each settlement with the greatest first, the settlement on each site,
    /// and how many places of each kind were not among the earlier ones.
    fn choose_sites(
        self,
        world: &Geography,
        pins: &[PlacedPin],
    ) -> (Vec<SettlementSite>, Vec<Settlement>, PlaceSettings) {
        let Self { surface, settings, earlier, warnings_of_moves: warnings, .. } = self;
        let pinned = Vec::from_iter(pins.iter().map(|pin| pin.site));
        let CarriedSites { sites: given, settlements: carried, lacking } =
            earlier.sites(surface, &world.ground.height, pins, settings.places, warnings);
        let all = settlements::sites(surface, &lacking, [&given[..], &pinned].concat(), world.seed);
        let settlement = |site: &SettlementSite| {
            let carried = given.iter().zip(&carried).find(|(it, _)| it.cell == site.cell);
            let pin = pins.iter().find(|pin| pin.site.cell == site.cell);
            (carried.map(|(_, home)| home.clone()))
                .or_else(|| pin.map(|pin| pin.settlement(surface)))
                .unwrap_or_else(|| site.nameless_settlement(surface))
        };
        let mut settlements = Vec::from_iter(all.iter().map(settlement));
        // The network knows the pins by their ids.
        if let (EarlierPlaces::Kept(kept), Some(_)) = (earlier, self.carried) {
            kept.match_pinned_settlements(surface, &mut settlements);
        }
        (all, settlements, lacking)
    }

    /// Joins the settlements by roads, gives the realms their land, and finds the landmarks.
    fn lay_out(
        self,
        world: &Geography,
        sites: &[SettlementSite],
        settlements: Vec<Settlement>,
        lacking: &PlaceSettings,
    ) -> (Places, Territories) {
        let (Self { surface, settings, earlier, .. }, seed) = (self, world.seed);
        let peoples = || {
            let spread = || peoples::spread(surface, sites, settings.naming, seed);
            earlier.peoples().or_else(|| settings.places.follow_land.then(spread))
        };
        // The roads take longer than all the rest.
        let ((roads, peoples), (landmarks, (mut places, claims))) = join(
            || {
                join(
                    || settings.places.roads.then(|| self.roads(world, sites, &settlements)),
                    peoples,
                )
            },
            || {
                (
                    self.landmarks(world, sites, lacking),
                    self.realms(world, sites, settlements.clone()),
                )
            },
        );
        for (home, site) in places.settlements.iter_mut().zip(sites) {
            home.harbor = match is_imported_id(&home.id) {
                true => super::imported::keeps_its_harbour(home, surface),
                false => surface.is_coast(site.cell),
            };
        }
        if surface.follows_land {
            earlier.pass_on_growth(surface, &mut places.settlements);
            growth::grow_towns(surface, &claims, places.realms.len(), &mut places.settlements);
        }
        let (roads, peoples) = (roads.unwrap_or_default(), peoples.unwrap_or_default());
        let bridges = roads::bridges(surface, &roads, &world.waters.rivers);
        (Places { roads, bridges, peoples, landmarks, ..places }, claims)
    }

    fn roads(self, world: &Geography, sites: &[SettlementSite], homes: &[Settlement]) -> Vec<Road> {
        let mend = |it| local::mended_roads(it, &Vec::from_iter(homes), self.surface, world.seed);
        self.carried.and_then(mend).unwrap_or_else(|| {
            let mut roads = roads::TravelCosts::of(self.surface, sites, world.seed).network(sites);
            roads::end_at(&mut roads, self.surface, homes.iter());
            roads
        })
    }

    fn landmarks(
        self,
        world: &Geography,
        sites: &[SettlementSite],
        lacking: &PlaceSettings,
    ) -> Vec<Landmark> {
        let Self { surface, volcanoes, earlier, .. } = self;
        let outposts = earlier.outposts(surface, sites, self.warnings_of_moves);
        let mut found =
            landmarks::find(world, volcanoes, surface, sites, (lacking, outposts), world.seed);
        found.extend(bays::find(surface));
        match (earlier, self.carried) {
            (EarlierPlaces::Kept(kept), Some(carried)) => {
                local::carried_landmarks(carried, &kept.things.places, found, surface)
            }
            _ => found,
        }
    }

    /// Places that have only the settlements, their realms and the borders, and the claims of those realms.
    fn realms(
        self,
        world: &Geography,
        sites: &[SettlementSite],
        settlements: Vec<Settlement>,
    ) -> (Places, Territories) {
        let (Self { surface, carried, .. }, seed) = (self, world.seed);
        let strength = |seat: usize| realms::strength_at(surface, sites[seat].cell, seed);
        let realms = self.earlier.realms(&settlements, carried.is_some(), strength);
        let seat = |it: &Realm| {
            Some(realms::Seat { cell: sites[it.capital?].cell, strength: it.strength })
        };
        let seats = Vec::from_iter(realms.iter().map(seat));
        let ground = self.unedited_surface.unwrap_or(surface);
        let division = Division::of(ground, (&realms, &seats), carried, seed).on(surface);
        let mut places = Places { settlements, realms, ..Places::default() };
        let claims = division.trace(&mut places);
        // A capital that has had to step over its border still rules its realm.
        for (index, realm) in places.realms.iter().enumerate().filter(|_| carried.is_some()) {
            realm.capital.inspect(|&seat| places.settlements[seat].realm = Some(index));
        }
        (places, claims)
    }

    /// Adds the secret pins to places that are finished, named and numbered without them.
    fn add_secret_pins(
        self,
        world: &mut Geography,
        claims: &Territories,
        homes: &[PlacedPin],
        labels: Vec<Landmark>,
    ) {
        let (Self { surface, settings, earlier, .. }, extent) = (self, world.extent);
        let places = &mut world.places;
        let (first_home, first_realm) = (places.settlements.len(), places.realms.len());
        for pin in homes {
            let mut home = pin.settlement(surface);
            home.id = extent.id_or("place", &home.id, [home.x, home.y]);
            if home.name.is_empty() {
                home.name = earlier.name_of(&home.id).unwrap_or_default();
            }
            (home.harbor, home.realm) = (surface.is_coast(pin.site.cell), claims.at(pin.site.cell));
            if home.rank == Rank::Capital {
                // It gets its land with the changes, among which is the one that makes its capital secret.
                let (capital, kept) = (Some(places.settlements.len()), earlier.realm_of(&home.id));
                home.realm = Some(places.realms.len());
                let mut realm = Realm { capital, ..kept.unwrap_or_default() };
                name_realm(&mut realm, pin);
                places.realms.push(realm);
            }
            places.pin_ids.insert(home.id.clone());
            places.settlements.push(home);
        }
        for label in labels {
            let id = extent.id_or("site", &label.id, [label.x, label.y]);
            places.pin_ids.insert(id.clone());
            places.landmarks.push(Landmark { id, ..label });
        }
        if !homes.is_empty() {
            let Places { settlements, realms, .. } = names::of_a_copy(world, settings.naming);
            world.places.settlements[first_home..].clone_from_slice(&settlements[first_home..]);
            world.places.realms[first_realm..].clone_from_slice(&realms[first_realm..]);
        }
        // A pin may have been given the id of a public thing.
        world.give_ids(&BTreeSet::new());
    }
}

/// Gives a realm the name that its pinned capital has for it, and an id from that name if it has none.
fn name_realm(realm: &mut Realm, capital: &PlacedPin) {
    if let Some(name) = capital.realm_name() {
        (realm.id, realm.name) = (id_or_of_name(&realm.id, "realm", name), name.clone());
    }
}

/// Marks the things that are named from the author's list, so that no change of people renames them.
fn mark_own_names(world: &mut Geography, list: &NameList) {
    let listed = BTreeSet::from_iter(list.names());
    let Places { settlements, realms, landmarks, .. } = &mut world.places;
    let things = (settlements.iter_mut().map(|it| (&it.name, &mut it.annotation)))
        .chain(realms.iter_mut().map(|it| (&it.name, &mut it.annotation)))
        .chain(landmarks.iter_mut().map(|it| (&it.name, &mut it.annotation)));
    things.for_each(|(name, it)| it.has_own_name |= listed.contains(name.as_str()));
}
