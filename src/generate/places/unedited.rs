//! What an edited world keeps of the unedited one: its settlements where they can still stand, and its names by position.
//!
//! The "working level" is the resolution at which the root world's land is eroded.

use std::collections::BTreeSet;

use super::KeptPlaces;
use super::cost_surface::CostSurface;
use super::local::LandChange;
use super::pins::distance_m;
use super::settlements::{LEAST_GAP_PCT, SettlementSite};
use crate::util::grid::Grid;
use crate::util::sorting::Sorting;
use crate::world::{Places, Rank, Waters};

/// A settlement is lost if an edit raises or lowers its ground by this fraction of the summit's
/// height.
const MOST_HEIGHT_CHANGE: f32 = 0.06;
/// The factor on how far a realm may move and keep its name, as a capital may move far.
const REALM_REACH: f64 = 3.0;
/// The factor on how far a settlement or a river's mouth may move and keep its name. It is small,
/// as they lie close together.
const CLOSE_REACH: f64 = 0.4;

/// The places, waters and heights that a world has without the author's edits and pins.
pub(crate) struct UneditedPlaces {
    pub places: Places,
    pub waters: Waters,
    /// The ground's heights at the working level.
    pub height: Grid,
    /// With local changes, the whole base list and the land that it was made on.
    pub(super) whole: Option<(KeptPlaces, CostSurface)>,
}

impl UneditedPlaces {
    /// The whole base list, to be carried over like the places of another world. A settlement steps off
    /// a new mountainside, and any but a capital gives way to a pin. No name is one of the `own_names`.
    /// It is `None` without local changes, or if the edits have made another land.
    pub(super) fn as_kept(
        &self,
        surface: &CostSurface,
        pinned: &[SettlementSite],
        own_names: &[&String],
    ) -> Option<KeptPlaces> {
        let mut kept = self.whole.as_ref()?.0.clone();
        let land = LandChange::of(kept.things.network.as_ref()?.survey.as_ref(), surface);
        if land.is_another_land() {
            return None;
        }
        let places = &mut kept.things.places;
        let crowded = places.settlements.iter().filter(|it| {
            it.rank != Rank::Capital && !is_clear_of(pinned, surface.cell_at([it.x, it.y]), surface)
        });
        places.remove(&BTreeSet::from_iter(crowded.map(|it| it.id.clone())));
        let is_fit = |cell: usize| surface.is_buildable(cell) && !land.is_too_steep[cell];
        let nearest_fit = Grid::from_index(surface.height.size(), is_fit).nearest();
        for home in &mut places.settlements {
            let cell = surface.cell_at([home.x, home.y]);
            if let Some(nearest) = nearest_fit.as_ref().filter(|_| land.is_too_steep[cell]) {
                [home.x, home.y] = surface.position(nearest[cell] as usize);
            }
        }
        kept.things
            .names_mut()
            .filter(|(_, name)| own_names.contains(&&**name))
            .for_each(|(_, name)| name.clear());
        Some(kept)
    }

    /// The sites of the settlements that no edit has drowned or buried, and no pin has crowded out.
    pub(super) fn sites(
        &self,
        surface: &CostSurface,
        height: &Grid,
        pinned: &[SettlementSite],
    ) -> Vec<SettlementSite> {
        let tolerance_m = MOST_HEIGHT_CHANGE * self.height.max();
        let kept = self
            .places
            .settlements
            .iter()
            .map(|old| SettlementSite { cell: surface.cell_at([old.x, old.y]), rank: old.rank });
        kept.filter(|&SettlementSite { cell, rank }| {
            let pixel =
                height.index_in_map(surface.height.in_map_units(surface.height.centre(cell)));
            surface.can_hold_a_home(cell)
                && (rank != Rank::Port || surface.is_coast(cell))
                && (height[pixel] - self.height[pixel]).abs() < tolerance_m
                && is_clear_of(pinned, cell, surface)
        })
        .collect()
    }

    /// Gives each thing that has no name yet that of the nearest of its kind, within `reach_m`.
    pub(super) fn pass_on_names(&self, places: &mut Places, waters: &mut Waters, reach_m: f64) {
        let (old, pinned) = (&self.places, places.pinned.clone());
        let pass =
            |slots: Vec<(&mut String, [f64; 2])>, names: Vec<(&String, [f64; 2])>, reach_m: f64| {
                assign_nearest_names(slots, &names, reach_m, &pinned)
            };
        places.name.clone_from(&old.name);
        let seat = |places: &Places, capital: Option<usize>| {
            capital.map_or([0.0; 2], |it| [places.settlements[it].x, places.settlements[it].y])
        };
        let seats: Vec<_> = places.realms.iter().map(|realm| seat(places, realm.capital)).collect();
        pass(
            places.realms.iter_mut().map(|it| &mut it.name).zip(seats).collect(),
            old.realms.iter().map(|it| (&it.name, seat(old, it.capital))).collect(),
            REALM_REACH * reach_m,
        );
        pass(
            places.settlements.iter_mut().map(|it| (&mut it.name, [it.x, it.y])).collect(),
            old.settlements.iter().map(|it| (&it.name, [it.x, it.y])).collect(),
            CLOSE_REACH * reach_m,
        );
        let mut kinds: Vec<_> = old.landmarks.iter().map(|it| it.kind).collect();
        kinds.sort_on(|&kind| kind as u8);
        kinds.dedup();
        for kind in kinds {
            pass(
                places
                    .landmarks
                    .iter_mut()
                    .filter(|it| it.kind == kind)
                    .map(|it| (&mut it.name, [it.x, it.y]))
                    .collect(),
                old.landmarks
                    .iter()
                    .filter(|it| it.kind == kind)
                    .map(|it| (&it.name, [it.x, it.y]))
                    .collect(),
                reach_m,
            );
        }
        pass(
            waters.lakes.iter_mut().map(|it| (&mut it.name, it.outline[0])).collect(),
            self.waters.lakes.iter().map(|it| (&it.name, it.outline[0])).collect(),
            reach_m,
        );
        let mouth = |points: &[[f64; 2]]| points[points.len() - 1];
        pass(
            waters.rivers.iter_mut().map(|it| (&mut it.name, mouth(&it.points))).collect(),
            self.waters.rivers.iter().map(|it| (&it.name, mouth(&it.points))).collect(),
            CLOSE_REACH * reach_m,
        );
    }
}

/// Whether a cell is far enough from all pins for a settlement.
fn is_clear_of(pinned: &[SettlementSite], cell: usize, surface: &CostSurface) -> bool {
    pinned
        .iter()
        .all(|pin| surface.distance(pin.cell, cell) > LEAST_GAP_PCT * surface.cells_per_pct)
}

/// Fills each empty slot with a name from within `reach_m` that is not `taken`. The nearest pairs
/// go first, and no name is given twice.
fn assign_nearest_names(
    mut slots: Vec<(&mut String, [f64; 2])>,
    names: &[(&String, [f64; 2])],
    reach_m: f64,
    taken: &[String],
) {
    let mut pairs = Vec::new();
    for (name, at) in names.iter().filter(|(name, _)| !name.is_empty() && !taken.contains(name)) {
        let distances = slots
            .iter()
            .enumerate()
            .map(|(slot, (_, there))| (distance_m(*at, *there), slot, *name));
        pairs.extend(distances.filter(|&(gap_m, ..)| gap_m < reach_m));
    }
    pairs.sort_rising(|&(gap_m, ..)| gap_m);
    for (_, slot, name) in pairs {
        let (given, _) = &slots[slot];
        if given.is_empty() && slots.iter().all(|(given, _)| *given != name) {
            let (unnamed, _) = &mut slots[slot];
            unnamed.clone_from(name);
        }
    }
}
