//! Gives the things of the new land the names and ids of the kept things that they recognisably are.

use kurbo::Rect;

use super::super::cost_surface::CostSurface;
use super::KeptPlaces;
use crate::util::geometry::{bounds_of, distance_to_segment, point, points_of};
use crate::util::sorting::Sorting;
use crate::world::{Landmark, LandmarkKind, Line, NamedWater, Places, Settlement, Waters};

/// A river within this fraction of the map's longer side from an old course runs in its valley.
const RIVER_REACH: f64 = 0.01;
/// A river must follow more than this fraction of an old course to be the same river. It is low, as
/// a new lake or a capture may halve a river.
const LEAST_COMMON_COURSE: f64 = 0.3;
/// The boxes of an old and a new lake must overlap by more than this fraction of the box round
/// both. It is low, as a lake may shrink to a third of its width.
const LEAST_LAKE_OVERLAP: f64 = 0.1;
/// A landmark of any size may move by this fraction of the map's longer side, as a summit may pass
/// to the next top.
const LANDMARK_REACH: f64 = 0.04;
/// A sea may move by this fraction of the map's longer side. It is half the gap between two seas'
/// names.
const SEA_REACH: f64 = 0.3;
/// A mountain is still one if it keeps more than this fraction of its old height.
const LEAST_HEIGHT_FRACTION: f32 = 0.6;

/// The id and the name of a thing on the new land.
type IdAndName<'a> = (&'a mut String, &'a mut String);

impl KeptPlaces {
    /// Gives each new thing that lacks an id or a name those of the kept thing that matches it.
    pub(in super::super) fn pass_on_ids_and_names(
        &self,
        surface: &CostSurface,
        places: &mut Places,
        waters: &mut Waters,
    ) {
        places.name.clone_from(&self.things.places.name);
        places.markers.clone_from(&self.things.places.markers);
        self.match_pinned_settlements(surface, &mut places.settlements);
        self.match_realms(places);
        self.match_landmarks(surface, places);
        self.match_rivers(waters, surface.extent.longer_m);
        self.match_lakes(waters, surface.extent.longer_m);
    }

    /// Matches the settlements that did not carry over with their names, by id, cell or name.
    pub(in super::super) fn match_pinned_settlements(
        &self,
        surface: &CostSurface,
        homes: &mut [Settlement],
    ) {
        let old = &self.things;

        let is_the_pin = |old: &Settlement, new: &Settlement| {
            let same_cell = surface.cell_at([old.x, old.y]) == surface.cell_at([new.x, new.y]);
            old.id == new.id
                || new.id.is_empty() && (same_cell || !new.name.is_empty() && old.name == new.name)
        };
        let is_carried =
            |old: &Settlement| homes.iter().any(|it| it.id == old.id && !it.name.is_empty());
        let pins: Vec<&Settlement> =
            old.places.settlements.iter().filter(|it| !is_carried(it)).collect();
        let pairs = best_pairs(&pins, homes, |old, new| is_the_pin(old, new).then_some(1.0));
        for (old, new) in pairs.into_iter().map(|(old, new)| (pins[old], new)) {
            let new = &mut homes[new];
            inherit(&old.id, &old.name, (&mut new.id, &mut new.name));
        }
    }

    /// Matches the realms that have the same id, or the same capital.
    fn match_realms(&self, places: &mut Places) {
        let old = &self.things;
        let seat =
            |places: &Places, capital: Option<usize>| Some(places.settlements[capital?].id.clone());
        let pairs = best_pairs(&old.places.realms, &places.realms, |one, other| {
            let has_its_seat = seat(&old.places, one.capital) == seat(places, other.capital);
            (one.id == other.id || other.id.is_empty() && has_its_seat).then_some(1.0)
        });
        for (old, new) in pairs.into_iter().map(|(index, new)| (&old.places.realms[index], new)) {
            let new = &mut places.realms[new];
            inherit(&old.id, &old.name, (&mut new.id, &mut new.name));
        }
    }

    /// Matches the landmarks, and adds the unmatched ones that are [`retained`].
    fn match_landmarks(&self, surface: &CostSurface, places: &mut Places) {
        let (old, map_m) = (&self.things, surface.extent.longer_m);
        let pairs = best_pairs(&old.places.landmarks, &places.landmarks, |one, other| {
            let is_a_pin = old.places.pin_ids.contains(&one.id);
            landmark_likeness(one, other, map_m).filter(|_| !is_a_pin || !other.name.is_empty())
        });
        for (index, old) in old.places.landmarks.iter().enumerate() {
            match pairs
                .iter()
                .find(|&&(old_index, _)| old_index == index)
                .map(|&(_, new_index)| &mut places.landmarks[new_index])
            {
                Some(new) => inherit(&old.id, &old.name, (&mut new.id, &mut new.name)),
                None if self.things.places.pin_ids.contains(&old.id) => {}
                None => places.landmarks.extend(retained(surface, old)),
            }
        }
    }

    /// Matches the rivers by their courses. `map_m` is the map's longer side.
    fn match_rivers(&self, waters: &mut Waters, map_m: f64) {
        let old = &self.things;
        let courses: Vec<_> =
            waters.rivers.iter().map(|it| (bounds(&it.points), &it.points)).collect();
        let pairs = best_pairs(&old.rivers, &courses, |old, new| river_likeness(old, *new, map_m));
        for (old, new) in pairs.into_iter().map(|(index, new)| (&old.rivers[index], new)) {
            let new = &mut waters.rivers[new];
            inherit(&old.id, &old.name, (&mut new.id, &mut new.name));
        }
    }

    /// Matches the lakes by the overlap of their bounding boxes.
    fn match_lakes(&self, waters: &mut Waters, map_m: f64) {
        let old = &self.things;
        let boxed = |line: &Line| bounds(line).inset(RIVER_REACH * map_m / 2.0);
        let shores: Vec<Rect> = waters.lakes.iter().map(|it| boxed(&it.outline)).collect();
        let pairs = best_pairs(&old.lakes, &shores, |old, &new| {
            let old = boxed(&old.points);
            Some(old.intersect(new).area() / old.union(new).area())
                .filter(|&it| it > LEAST_LAKE_OVERLAP)
        });
        for (old, new) in pairs.into_iter().map(|(index, new)| (&old.lakes[index], new)) {
            let new = &mut waters.lakes[new];
            inherit(&old.id, &old.name, (&mut new.id, &mut new.name));
        }
    }
}

/// Fills in an id and a name where they are empty, so that what the recipe has given a thing stays.
fn inherit(old_id: &str, old_name: &str, (id, name): IdAndName) {
    for (slot, old) in
        [(id, old_id), (name, old_name)].into_iter().filter(|(slot, _)| slot.is_empty())
    {
        old.clone_into(slot);
    }
}

/// Pairs old indices with new ones, the most alike first, so that no thing is in two pairs.
/// `likeness` is `None` for things that cannot be paired.
fn best_pairs<Old, New>(
    old: &[Old],
    new: &[New],
    likeness: impl Fn(&Old, &New) -> Option<f64>,
) -> Vec<(usize, usize)> {
    let all = (0..old.len()).flat_map(|one| (0..new.len()).map(move |other| (one, other)));
    let mut scored: Vec<_> = all
        .filter_map(|(one, other)| Some((likeness(&old[one], &new[other])?, (one, other))))
        .collect();
    scored.sort_falling(|&(score, _)| score);
    let (mut is_old_taken, mut is_new_taken) = (vec![false; old.len()], vec![false; new.len()]);
    let mut take = |&(one, other): &(usize, usize)| {
        let is_free = !is_old_taken[one] && !is_new_taken[other];
        if is_free {
            (is_old_taken[one], is_new_taken[other]) = (true, true);
        }
        is_free
    };
    scored.into_iter().map(|(_, pair)| pair).filter(|pair| take(pair)).collect()
}

fn bounds(line: &Line) -> Rect {
    bounds_of(&points_of(line))
}

/// Scores a new course, given with its bounds, by the length that it has in common with an old one.
/// So a great river keeps its name before its tributary does.
fn river_likeness(old: &NamedWater, (around, course): (Rect, &Line), map_m: f64) -> Option<f64> {
    /// The factor on the score of an old river that has a name, as a name matters more than an id.
    const NAMED_WEIGHT: f64 = 2.0;
    let reach_m = RIVER_REACH * map_m;
    let nearness = |&at: &[f64; 2]| {
        let gaps =
            course.windows(2).map(|it| distance_to_segment(point(at), point(it[0]), point(it[1])));
        (1.0 - (gaps.fold(f64::MAX, f64::min) / reach_m).powi(2)).max(0.0)
    };
    let near = old.points.iter().filter(|&&at| around.inset(reach_m).contains(point(at)));
    let common = near.map(nearness).sum::<f64>() / old.points.len() as f64;
    let weight = if old.name.is_empty() { 1.0 } else { NAMED_WEIGHT };
    (common > LEAST_COMMON_COURSE)
        .then(|| weight * common * common * bounds(&old.points).size().max_side())
}

/// Scores two landmarks as one and the same: highest for the same id or name, and otherwise by how
/// little their positions and radii differ.
fn landmark_likeness(old: &Landmark, new: &Landmark, map_m: f64) -> Option<f64> {
    use LandmarkKind::*;
    if !new.id.is_empty() || !new.name.is_empty() && new.name == old.name {
        return (new.id == old.id || new.id.is_empty()).then_some(f64::MAX);
    }
    let family = |kind| match kind {
        Sound | Lagoon => Bay,
        other => other,
    };
    let least = if old.kind == Sea { SEA_REACH } else { LANDMARK_REACH } * map_m;
    let gap = point([old.x, old.y]).distance(point([new.x, new.y]));
    let is_near = gap < old.radius_m.max(new.radius_m).max(least);
    (family(old.kind) == family(new.kind) && is_near && !old.kind.is_built())
        .then(|| -gap - (old.radius_m - new.radius_m).abs())
}

/// Whether a landmark that was found afresh may be an `old` one. `map_m` is the map's longer side.
pub(in super::super) fn is_the_same_landmark(old: &Landmark, new: &Landmark, map_m: f64) -> bool {
    landmark_likeness(old, new, map_m).is_some()
}

/// An old landmark to keep though it would not be chosen now: one that the author has changed, and
/// whose ground still suits it.
fn retained(surface: &CostSurface, old: &Landmark) -> Option<Landmark> {
    let cell = surface.cell_at([old.x, old.y]);
    let suits = match old.kind {
        kind if kind.is_built() => false,
        kind if kind.is_at_sea() => surface.is_sea[cell],
        LandmarkKind::Range | LandmarkKind::Summit | LandmarkKind::Volcano => {
            surface.height[cell] > LEAST_HEIGHT_FRACTION * old.height_m
        }
        _ => !surface.is_sea[cell],
    };
    let height_m = surface.height[cell].round();
    (old.annotation.changed && suits).then(|| Landmark {
        height_m,
        annotation: Default::default(),
        ..old.clone()
    })
}
