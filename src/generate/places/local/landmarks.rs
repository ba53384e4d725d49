//! Keeps each range, summit, wood and bay whose ground is as it was, and takes new ones only where it is not.
//!
//! Landmarks are chosen against each other, so without this a new peak would unname a far one.

use super::super::cost_surface::CostSurface;
use super::super::kept::is_the_same_landmark;
use super::Carried;
use crate::util::sorting::Sorting;
use crate::world::{Landmark, LandmarkKind, Places, tree_cover};

/// A new landmark belongs to an edit if the ground is reshaped this near, in percent of the map.
const EDIT_REACH_PCT: f32 = 3.0;

/// The landmarks of the new land, from the `old` places and from those that were `found` on it afresh.
pub(in super::super) fn carried_landmarks(
    Carried { network, land }: Carried,
    old: &Places,
    found: Vec<Landmark>,
    surface: &CostSurface,
) -> Vec<Landmark> {
    if !land.is_surveyed {
        return found;
    }
    let cell = |it: &Landmark| surface.cell_at([it.x, it.y]);
    let are_one = |one: &Landmark, other: &Landmark| {
        is_the_same_landmark(one, other, surface.extent.longer_m)
    };
    let stands = |it: &&Landmark| {
        // A drier climate fells a wood, and reshapes nothing.
        let is_felled = it.kind == LandmarkKind::Forest
            && tree_cover(surface.biomes[cell(it)]) == 0.0
            && !found.iter().any(|new| are_one(it, new));
        network.landmarks.contains(&it.id) && !land.is_reshaped[cell(it)] && !is_felled
    };
    let natural =
        old.landmarks.iter().filter(|it| !it.kind.is_built() && !old.pin_ids.contains(&it.id));
    let (staying, displaced): (Vec<&Landmark>, Vec<&Landmark>) = natural.partition(stands);
    let reach = EDIT_REACH_PCT * surface.cells_per_pct;
    let from_an_edit = land.is_reshaped.distances();
    let is_taken = |new: &Landmark| {
        let is_among = |old: &[&Landmark]| old.iter().any(|it| are_one(it, new));
        new.kind.is_built()
            || !is_among(&staying) && (from_an_edit[cell(new)] <= reach || is_among(&displaced))
    };
    let mut landmarks = Vec::from_iter(found.iter().filter(|it| is_taken(it)).cloned());
    landmarks.extend(staying.into_iter().cloned().map(|mut it| {
        it.annotation.changed = false;
        it
    }));
    // A sheet letters them in order, so each keeps its turn.
    let turn = |new: &Landmark| {
        let is_it = |it: &Landmark| it.id == new.id || new.id.is_empty() && are_one(it, new);
        old.landmarks.iter().position(is_it).unwrap_or(usize::MAX)
    };
    landmarks.sort_on(turn);
    landmarks
}
