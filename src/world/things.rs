//! Everything in a world that has an id, in one form, so that it can be found by that or by its name.

use kurbo::Rect;

use super::names::folded;
use super::{Annotation, Geography, Line, Places, SettlementRadii, Waters, whole_id};
use crate::util::error::{Error, Result};
use crate::util::geometry::{Point, enclosing};
use crate::util::spelling::close_name;

/// The side of a map of one building, in metres.
pub(crate) const BUILDING_MAP_M: f64 = 200.0;
/// The side of a map of a ruin, a tower or a mill, in metres.
const OUTPOST_MAP_M: f64 = 320.0;
/// The side of a map of a natural landmark, as a multiple of its radius.
const LANDMARK_MAP_RADII: f64 = 2.6;
/// The side of a map of a marker, and the least for a natural landmark, in metres.
const SPOT_MAP_M: f64 = 1500.0;
/// On an islet, that side is cut to this fraction of the root world's longer side.
const MOST_SPOT_MAP_FRACTION: f64 = 0.3;
/// The side of a map of a lake, a river or a realm, as a multiple of the longer side of its bounds.
const OUTLINE_MAP_SCALE: f64 = 1.3;
/// The least side of such a map, in metres.
const LEAST_OUTLINE_MAP_M: f64 = 800.0;

/// A view of anything that has an id: a settlement, marker, landmark, building, lake, river or
/// realm.
pub(crate) struct Thing<'a> {
    pub id: &'a str,
    pub name: &'a str,
    /// Such as "village" or "lake".
    pub kind: String,
    /// Its middle, in the world's metres.
    pub middle: Point,
    /// The side of a map that suits it.
    pub map_m: f64,
    pub annotation: &'a Annotation,
}

impl Thing<'_> {
    /// Whether it is a realm, a province or a people.
    pub fn is_a_territory(&self) -> bool {
        matches!(self.kind.as_str(), "realm" | "province" | "people")
    }
}

/// What every thing has that the author can change.
pub(crate) struct ThingMut<'a> {
    pub id: &'a mut String,
    pub name: &'a mut String,
    pub annotation: &'a mut Annotation,
}

impl Geography {
    /// The id, name and annotation of each thing but the provinces and the peoples, to be changed. It drops the cached true heights.
    pub(crate) fn things_mut(&mut self) -> Vec<ThingMut<'_>> {
        let Places { settlements, realms, landmarks, markers, plans, .. } = &mut self.places;
        let (Waters { rivers, lakes, .. }, mut things) = (&mut self.waters, Vec::new());
        macro_rules! gather {
            ($($list:ident),*) => {$(
                things.extend($list.iter_mut().map(|it| ThingMut {
                    id: &mut it.id,
                    name: &mut it.name,
                    annotation: &mut it.annotation,
                }));
            )*};
        }
        gather!(settlements, realms, landmarks, markers, rivers, lakes);
        things.extend(plans.things_mut());
        self.in_true_heights.take();
        things
    }

    /// All things that have an id. Settlements come first, the greatest before the others.
    pub(crate) fn things(&self) -> Vec<Thing<'_>> {
        let Self { places, waters, .. } = self;
        let (mut things, most_m) =
            (Vec::new(), MOST_SPOT_MAP_FRACTION * self.root().extent.longer_m);
        let mut add = |id, name, annotation, kind: String, middle: Point, map_m: f64| {
            things.push(Thing { id, name, kind, middle, map_m, annotation });
        };
        for it in &places.settlements {
            let (at, map_m) =
                (Point::new(it.x, it.y), SettlementRadii::of(self.population(it)).map_m());
            add(&*it.id, &*it.name, &it.annotation, it.rank.name().into(), at, map_m);
        }
        let spot_m = SPOT_MAP_M.min(most_m);
        for it in &places.markers {
            add(&it.id, &it.name, &it.annotation, it.kind.name(), Point::new(it.x, it.y), spot_m);
        }
        for it in &places.landmarks {
            let (at, kind) = (Point::new(it.x, it.y), format!("{:?}", it.kind).to_lowercase());
            let map_m = if it.kind.is_built() {
                OUTPOST_MAP_M
            } else {
                (LANDMARK_MAP_RADII * it.radius_m).max(spot_m)
            };
            add(&it.id, &it.name, &it.annotation, kind, at, map_m);
        }
        for it in places.plans.things() {
            add(it.id, it.name, it.annotation, it.kind, it.middle, it.map_m);
        }
        let one = std::slice::from_ref;
        let lakes = waters.lakes.iter();
        let lakes = lakes.map(|it| ("lake", &it.id, &it.name, &it.annotation, one(&it.outline)));
        let rivers = waters.rivers.iter();
        let rivers = rivers.map(|it| ("river", &it.id, &it.name, &it.annotation, one(&it.points)));
        let realms = places.realms.iter();
        let realms = realms.map(|it| ("realm", &it.id, &it.name, &it.annotation, &it.outlines[..]));
        let provinces = places.society.provinces.iter();
        let provinces =
            provinces.map(|it| ("province", &it.id, &it.name, &it.annotation, &it.outlines[..]));
        let outlined = lakes.chain(rivers).chain(realms).chain(provinces);
        for (kind, id, name, annotation, lines) in outlined {
            let Some(bounds) = bounds(lines) else { continue };
            let map_m = (OUTLINE_MAP_SCALE * bounds.size().max_side()).max(LEAST_OUTLINE_MAP_M);
            add(id, name, annotation, kind.into(), bounds.center(), map_m);
        }
        for it in &places.peoples {
            let bounds = bounds(&it.outlines).unwrap_or(self.area_m().size().to_rect());
            let map_m = (OUTLINE_MAP_SCALE * bounds.size().max_side()).max(LEAST_OUTLINE_MAP_M);
            add(&it.id, &it.name, &it.annotation, "people".into(), bounds.center(), map_m);
        }
        things
    }

    /// The name for a map of a zoom: that of its subject, or of the greatest settlement near its middle.
    pub(crate) fn namesake(&self, subject: &str) -> Option<&str> {
        /// A settlement names the map only if it is within this fraction of the longer side from
        /// the middle.
        const CENTRAL_FRACTION: f64 = 0.45;
        let mut things = self.things();
        things.retain(|it| !it.name.is_empty());
        let of_the_subject = things.iter().find(|it| it.id == subject).map(|it| it.name);
        let middle = self.area_m().size().to_rect().center();
        let off_centre = |at: Point| at.distance(middle) / self.extent.longer_m;
        let homes =
            self.places.settlements.iter().map(|it| (it, off_centre(Point::new(it.x, it.y))));
        let greatest = (homes
            .filter(|&(it, off_centre)| off_centre < CENTRAL_FRACTION && !it.name.is_empty()))
        .min_by(|a, b| a.0.rank.cmp(&b.0.rank).then(a.1.total_cmp(&b.1)));
        let others = things.iter().filter(|it| !it.is_a_territory());
        let nearest = others.min_by(|a, b| off_centre(a.middle).total_cmp(&off_centre(b.middle)));
        of_the_subject
            .or(greatest.map(|(home, _)| home.name.as_str()))
            .or(nearest.map(|it| it.name))
    }

    /// The thing with this id, or else the only one with this name in any letter case.
    pub(crate) fn thing(&self, wanted: &str) -> Result<Thing<'_>> {
        let (mut things, mut key) = (self.things(), folded(wanted));
        let mut aliases = self.places.realm_aliases();
        if let Some((_, id)) = aliases.find(|(alias, _)| folded(alias) == key) {
            key = folded(id);
        }
        if let Some(index) = things.iter().position(|it| folded(it.id) == key) {
            return Ok(things.swap_remove(index));
        }
        things.retain(|it| !it.name.is_empty());
        let (mut fits, others): (Vec<_>, Vec<_>) =
            things.into_iter().partition(|it| folded(it.name) == key);
        // A zoom's edge may cut one river or lake into numbered parts.
        fits.retain(|it| whole_id(it.id) == it.id);
        // A name that fitted one thing before there were provinces and peoples still finds that.
        let is_a_place = |it: &Thing| !matches!(it.kind.as_str(), "province" | "people");
        if fits.iter().any(is_a_place) {
            fits.retain(is_a_place);
        }
        if fits.len() > 1 {
            let (width_m, depth_m) = self.extent_m();
            let choices = fits.iter().map(|Thing { id, kind, middle, .. }| {
                format!("{id} (a {kind} at {:.3},{:.3})", middle.x / width_m, middle.y / depth_m)
            });
            let choices = choices.collect::<Vec<_>>().join(", ");
            return Err(Error::input(format!(
                "{wanted:?} fits several things; give one of their ids: {choices}"
            )));
        }
        fits.pop().ok_or_else(|| {
            let advice = match close_name(wanted, others.iter().map(|it| it.name)) {
                Some(name) => format!("did you mean {name:?}?"),
                None if others.is_empty() => "it has no names at all, so give a region".into(),
                None => "features.json lists them all".into(),
            };
            Error::input(format!(
                "nothing in this world has the name or the id {wanted:?}; {advice}"
            ))
        })
    }
}

fn bounds(lines: &[Line]) -> Option<Rect> {
    enclosing(lines.iter().flatten().map(|&[x, y]| Rect::new(x, y, x, y)))
}
