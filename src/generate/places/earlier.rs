//! The places that a new base list starts from, so that a change of the land does not draw them all
//! anew.

use std::collections::{BTreeMap, BTreeSet};

use super::cost_surface::CostSurface;
use super::pins::PlacedPin;
use super::settlements::SettlementSite;
use super::{KeptPlaces, PlaceSettings, UneditedPlaces};
use crate::util::grid::Grid;
use crate::util::warnings::Warnings;
use crate::world::{Landmark, People, Places, Rank, Realm, Settlement, Waters};

/// A thing keeps its name if an edit moves it by less than this fraction of the map's longer side.
const NAME_REACH: f64 = 0.05;

/// Where a base list comes from.
#[derive(Clone, Copy)]
pub(super) enum EarlierPlaces<'a> {
    /// There are no earlier places, so all are generated afresh.
    None,
    /// The places of the same land without the author's edits and pins. One that an edit buries is
    /// generated again elsewhere.
    Unedited(&'a UneditedPlaces),
    /// The places of another world. One that the new land has no ground for moves to the nearest
    /// dry ground.
    Kept(&'a KeptPlaces),
}

/// The settlements that carry over.
pub(super) struct CarriedSites {
    pub sites: Vec<SettlementSite>,
    /// The settlement on each site. It is empty if only the sites carry over.
    pub settlements: Vec<Settlement>,
    /// How many places of each kind are still to be drawn.
    pub lacking: PlaceSettings,
}

impl EarlierPlaces<'_> {
    /// Finds sites for the settlements that carry over. `height` is the ground at the working
    /// level. The sites of the `pins` are taken.
    pub fn sites(
        self,
        surface: &CostSurface,
        height: &Grid,
        pins: &[PlacedPin],
        settings: &PlaceSettings,
        warnings: &Warnings,
    ) -> CarriedSites {
        let (mut sites, mut settlements, mut lacking) = (Vec::new(), Vec::new(), settings.clone());
        match self {
            Self::None => {}
            Self::Unedited(unedited) => {
                let pinned = Vec::from_iter(pins.iter().map(|pin| pin.site));
                sites = unedited.sites(surface, height, &pinned);
                let PlaceSettings { realms, ports, towns, villages, .. } = &mut lacking;
                let ranks = [Rank::Capital, Rank::Port, Rank::Town, Rank::Village];
                for (count, rank) in [realms, ports, towns, villages].into_iter().zip(ranks) {
                    let carried = sites.iter().filter(|site| site.rank == rank).count();
                    *count = count.saturating_sub(carried as u32);
                }
            }
            Self::Kept(kept) => {
                (sites, settlements) =
                    kept.settlements(surface, pins, warnings).into_iter().unzip();
                lacking = kept.lacking(settings);
            }
        }
        CarriedSites { sites, settlements, lacking }
    }

    /// The ruins and towers that carry over, clear of the settlements' `sites`.
    pub fn outposts(
        self,
        surface: &CostSurface,
        sites: &[SettlementSite],
        warnings: &Warnings,
    ) -> Vec<Landmark> {
        match self {
            Self::Kept(kept) => kept.outposts(surface, sites, warnings),
            _ => Vec::new(),
        }
    }

    /// The realms of the `homes`, with no land yet. Those that `are_held` come over whole, in their order.
    /// `strength` gives that of a new one, from the index of its seat.
    pub fn realms(
        self,
        homes: &[Settlement],
        are_held: bool,
        strength: impl Fn(usize) -> Option<f32>,
    ) -> Vec<Realm> {
        let mut realms = Vec::new();
        if let (Self::Kept(KeptPlaces { things, .. }), true) = (self, are_held) {
            let seat =
                |old: usize| homes.iter().position(|it| it.id == things.places.settlements[old].id);
            let carried = |realm: &Realm| match realm.capital {
                Some(old) => Some(Realm { capital: Some(seat(old)?), ..realm.clone() }),
                None => Some(realm.clone()),
            };
            realms.extend(things.places.realms.iter().filter_map(carried));
        }
        for (seat, home) in homes.iter().enumerate() {
            let is_a_seat = home.rank == Rank::Capital || self.was_a_seat(home);
            if is_a_seat && realms.iter().all(|it| it.capital != Some(seat)) {
                let strength =
                    self.realm_of(&home.id).map_or_else(|| strength(seat), |it| it.strength);
                realms.push(Realm { capital: Some(seat), strength, ..Realm::default() });
            }
        }
        realms
    }

    /// Whether a realm grew from this settlement, whatever its rank is now.
    fn was_a_seat(self, home: &Settlement) -> bool {
        let Self::Kept(KeptPlaces { things, .. }) = self else { return false };
        let mut seats = things.places.realms.iter().filter_map(|realm| realm.capital);
        seats.any(|seat| things.places.settlements[seat].id == home.id)
    }

    /// Gives the new things the names, and the ids if any were kept, of the earlier ones that they stand for.
    pub fn pass_on_names(self, surface: &CostSurface, places: &mut Places, waters: &mut Waters) {
        match self {
            Self::None => {}
            Self::Unedited(unedited) => {
                unedited.pass_on_names(places, waters, NAME_REACH * surface.extent.longer_m)
            }
            Self::Kept(kept) => kept.pass_on_ids_and_names(surface, places, waters),
        }
    }

    /// The peoples that carry over with their land, if the earlier places have any.
    pub fn peoples(self) -> Option<Vec<People>> {
        let peoples = match self {
            Self::None => return None,
            Self::Unedited(unedited) => &unedited.places.peoples,
            Self::Kept(kept) => &kept.things.places.peoples,
        };
        peoples.iter().any(|it| !it.outlines.is_empty()).then(|| peoples.clone())
    }

    /// Leaves each town as great as it was before the edits. A kept one has brought its growth along.
    pub fn pass_on_growth(self, surface: &CostSurface, homes: &mut [Settlement]) {
        let Self::Unedited(unedited) = self else { return };
        let site = |home: &Settlement| (surface.cell_at([home.x, home.y]), home.rank);
        let old =
            BTreeMap::from_iter(unedited.places.settlements.iter().map(|it| (site(it), it.growth)));
        homes.iter_mut().for_each(|home| home.growth = old.get(&site(home)).copied().flatten());
    }

    /// The ids and the names that no new thing may get, as their owners may come back on other land.
    pub fn reserved_ids_and_names(self) -> (BTreeSet<String>, BTreeSet<String>) {
        match self {
            Self::Kept(kept) => kept.things.ids_and_names(),
            _ => Default::default(),
        }
    }

    /// The realm that grew from the settlement with this id.
    pub fn realm_of(self, id: &str) -> Option<Realm> {
        let Self::Kept(kept) = self else { return None };
        let Places { settlements, realms, .. } = &kept.things.places;
        realms.iter().find(|it| it.capital.is_some_and(|seat| settlements[seat].id == id)).cloned()
    }

    /// The name that the settlement with this id had.
    pub fn name_of(self, id: &str) -> Option<String> {
        let Self::Kept(kept) = self else { return None };
        Some(kept.things.places.settlements.iter().find(|it| it.id == id)?.name.clone())
    }
}
