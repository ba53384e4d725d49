//! The settlements and names that the author puts on the map.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::changes::off_the_map;
use super::cost_surface::CostSurface;
use super::settlements::SettlementSite;
use crate::generate::edits::{CurveKind, Edits};
use crate::util::geometry::{At, Point, encloses, evenly_spaced, length};
use crate::util::warnings::Warnings;
use crate::world::{Landmark, LandmarkKind, Line, Rank, Settlement, Waters};

/// The radius of the room for a label, and the least for a curve's name, in percent of the map.
const LABEL_RADIUS_PCT: f32 = 4.0;
/// The radius of the room for a curve's name as a fraction of the curve's length, so that the name
/// spans its middle.
const CURVE_RADIUS_FRACTION: f32 = 0.3;
/// A volcano or a river within this fraction of the map's longer side from an edit is the one
/// meant.
const MATCH_REACH: f64 = 0.01;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Pins {
    /// A settlement beside those that the land gets by itself. A capital founds a realm.
    #[schemars(length(max = 500))]
    pub settlement: Vec<SettlementPin>,
    /// A name on the map.
    #[schemars(length(max = 500))]
    pub label: Vec<LabelPin>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct SettlementPin {
    /// Where it stands. Just off the shore, it is moved onto the land.
    pub at: At,
    /// Left out, one is invented.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
    /// How great it is.
    #[serde(default)]
    pub rank: Rank,
    /// The name of the realm that a capital founds. Left out, one is invented.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[schemars(length(max = 80))]
    pub realm: String,
    /// What changes and roads call it. Left out, one is made from its position.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub id: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct LabelPin {
    /// About where it lies.
    pub at: At,
    /// What it says.
    #[schemars(length(min = 1, max = 80))]
    pub name: String,
    /// What it names, which sets its type. Left out, it is a region on land and a bay at sea.
    pub kind: Option<LandmarkKind>,
    /// What changes and roads call it. Left out, one is made from its position.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub id: String,
}

impl Pins {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Adds those that an `earlier` recipe has and this one does not.
    pub fn take_over(&mut self, earlier: &Self) {
        add_missing(&mut self.settlement, &earlier.settlement, |a, b| {
            is_same_pin(
                PinIdentity { id: &a.id, name: &a.name, at: a.at },
                PinIdentity { id: &b.id, name: &b.name, at: b.at },
            )
        });
        add_missing(&mut self.label, &earlier.label, |a, b| {
            is_same_pin(
                PinIdentity { id: &a.id, name: &a.name, at: a.at },
                PinIdentity { id: &b.id, name: &b.name, at: b.at },
            )
        });
    }

    /// Every name in the pins and the edits.
    pub fn names<'a>(&'a self, edits: &'a Edits) -> impl Iterator<Item = &'a String> {
        (self.settlement.iter().map(|it| &it.name))
            .chain(self.settlement.iter().filter(|it| it.rank == Rank::Capital).map(|it| &it.realm))
            .chain(self.label.iter().map(|it| &it.name))
            .chain(edits.curve.iter().map(|it| &it.name))
            .chain(edits.volcano.iter().map(|it| &it.name))
            .chain(edits.lake.iter().map(|it| &it.name))
            .chain(edits.river.iter().map(|it| &it.name))
            .chain(edits.river_source.iter().map(|it| &it.name))
            .filter(|name| !name.is_empty())
    }

    /// Finds a site on dry ground for each settlement pin. One that has none is left out, with a
    /// warning. None of those whose ids are among the `secrets` pushes a public one aside.
    pub(super) fn sites(
        &self,
        surface: &CostSurface,
        secrets: &BTreeSet<String>,
        warnings: &Warnings,
    ) -> Vec<PlacedPin<'_>> {
        let is_secret = |pin: &SettlementPin| secrets.contains(pin.id.trim());
        let mut placed = Vec::<PlacedPin>::new();
        for (number, pin) in (1..).zip(&self.settlement) {
            let in_the_way = || placed.iter().filter(|it| is_secret(pin) || !is_secret(it.pin));
            let is_free = |cell: usize| in_the_way().all(|it| it.site.cell != cell);
            let name =
                if pin.name.is_empty() { String::new() } else { format!(" ({:?})", pin.name) };
            let wait = |cause| warnings.add(format!("settlement {number}{name} waits, as {cause}"));
            if !pin.realm.is_empty() && pin.rank != Rank::Capital {
                warnings.add(format!(
                    "the realm of settlement {number}{name} had no effect, as only a capital names one; \
                     any other belongs to the realm in which it stands"
                ));
            }
            match surface.dry_cell_near(pin.at.on(surface.height.size()), is_free) {
                _ if !pin.at.is_on_the_map() => wait(off_the_map(pin.at)),
                None => wait(format!(
                    "{:?} lies in the water; move it, or paint land under it",
                    pin.at.0
                )),
                Some(cell) => {
                    let cell = surface.toward_the_water(cell, is_free);
                    placed.push(PlacedPin { site: SettlementSite { cell, rank: pin.rank }, pin })
                }
            }
        }
        placed
    }

    /// The landmark of each label that lies on the map. The others are left out, with a warning.
    pub(super) fn labels(&self, surface: &CostSurface, warnings: &Warnings) -> Vec<Landmark> {
        for (number, label) in (1..).zip(&self.label).filter(|(_, it)| !it.at.is_on_the_map()) {
            warnings.add(format!("label {number} waits, as {}", off_the_map(label.at)));
        }
        let landmark = |label: &LabelPin| {
            let cell = surface.height.index_at(label.at.on(surface.height.size()));
            let usual = if surface.is_sea[cell] { LandmarkKind::Bay } else { LandmarkKind::Region };
            let (kind, radius) =
                (label.kind.unwrap_or(usual), LABEL_RADIUS_PCT * surface.cells_per_pct);
            let (id, name) = (label.id.trim().into(), label.name.clone());
            Landmark { id, name, ..surface.landmark(kind, cell, radius) }
        };
        self.label.iter().filter(|it| it.at.is_on_the_map()).map(landmark).collect()
    }
}

/// A settlement pin that has a site on dry ground.
pub(super) struct PlacedPin<'a> {
    pub site: SettlementSite,
    pin: &'a SettlementPin,
}

impl PlacedPin<'_> {
    /// Whether it is the settlement with this id in this cell. A pin with another id of its own is another place.
    pub fn stands_for(&self, id: &str, cell: usize) -> bool {
        self.site.cell == cell && ["", id].contains(&self.pin.id.trim())
    }

    /// Its settlement, with the id and the name that the author gave it, if any.
    pub fn settlement(&self, surface: &CostSurface) -> Settlement {
        let (id, name) = (self.pin.id.trim().into(), self.pin.name.clone());
        Settlement { id, name, ..self.site.nameless_settlement(surface) }
    }

    /// The name that the author has given the realm that it founds, if any.
    pub fn realm_name(&self) -> Option<&String> {
        Some(&self.pin.realm).filter(|it| !it.trim().is_empty() && self.pin.rank == Rank::Capital)
    }

    /// Whether it is among the `secrets`, and so is added last, where it affects no other place.
    pub fn is_laid_last(&self, surface: &CostSurface, secrets: &BTreeSet<String>) -> bool {
        let id = surface.extent.id_or(
            "place",
            self.pin.id.trim(),
            surface.home_position(self.site.cell),
        );
        secrets.contains(&id)
    }
}

/// Puts the author's `labels` and named edits first among the landmarks, in place of any like them
/// nearby. Returns how many they are.
pub(super) fn insert_landmarks(
    labels: Vec<Landmark>,
    edits: &Edits,
    surface: &CostSurface,
    landmarks: &mut Vec<Landmark>,
) -> usize {
    let (size, cells_per_pct) = (surface.height.size(), surface.cells_per_pct);
    let named = |name: &str, kind, at: Point, radius| Landmark {
        name: name.into(),
        ..surface.landmark(kind, surface.height.index_at(at), radius)
    };
    let curves = edits.curve.iter().filter(|curve| !curve.name.is_empty()).map(|curve| {
        let line = evenly_spaced(
            &curve.points.iter().map(|point| point.at.on(size)).collect::<Vec<_>>(),
            1.0,
        );
        let kind =
            if curve.kind == CurveKind::Range { LandmarkKind::Range } else { LandmarkKind::Region };
        named(
            &curve.name,
            kind,
            line[line.len() / 2],
            (CURVE_RADIUS_FRACTION * length(&line) as f32).max(LABEL_RADIUS_PCT * cells_per_pct),
        )
    });
    let mut own: Vec<Landmark> = labels.into_iter().chain(curves).collect();
    for volcano in edits.volcano.iter().filter(|volcano| !volcano.name.is_empty()) {
        let [x, y] = surface.position(surface.height.index_at(volcano.at.on(size)));
        let found = landmarks.iter().find(|it| {
            it.kind == LandmarkKind::Volcano
                && distance_m([it.x, it.y], [x, y]) < MATCH_REACH * surface.extent.longer_m
        });
        let placed = named(&volcano.name, LandmarkKind::Volcano, volcano.at.on(size), 0.0);
        own.push(Landmark {
            height_m: found.map_or(placed.height_m, |found| found.height_m),
            ..placed
        });
    }
    let overlaps = |a: &Landmark, b: &Landmark| {
        a.kind == b.kind && distance_m([a.x, a.y], [b.x, b.y]) <= a.radius_m + b.radius_m
    };
    landmarks.retain(|found| !own.iter().any(|pinned| overlaps(pinned, found)));
    let count = own.len();
    landmarks.splice(0..0, own);
    count
}

/// Inserts, at the front of `own`, those items of `earlier` that it lacks.
pub(super) fn add_missing<T: Clone>(own: &mut Vec<T>, earlier: &[T], is_same: fn(&T, &T) -> bool) {
    let lacking: Vec<T> =
        earlier.iter().filter(|old| !own.iter().any(|it| is_same(it, old))).cloned().collect();
    own.splice(0..0, lacking);
}

/// What a pin or a marker is recognised by. The id and the name may be empty.
#[derive(Clone, Copy)]
pub(super) struct PinIdentity<'a> {
    pub id: &'a str,
    pub name: &'a str,
    pub at: At,
}

/// Whether two pins are one that may have been renamed or moved. Ids decide, if both have one.
pub(super) fn is_same_pin(one: PinIdentity, other: PinIdentity) -> bool {
    match one.id.is_empty() || other.id.is_empty() {
        true => one.at == other.at || !one.name.is_empty() && one.name == other.name,
        false => one.id == other.id,
    }
}

/// The distance between two positions in metres.
pub(super) fn distance_m(a: [f64; 2], b: [f64; 2]) -> f64 {
    Point::new(a[0], a[1]).distance(Point::new(b[0], b[1]))
}

/// Gives the author's lakes and rivers their names, and warns of those that lie in the sea.
pub(super) fn name_waters(
    edits: &Edits,
    surface: &CostSurface,
    waters: &mut Waters,
    warnings: &Warnings,
) {
    let extent = surface.extent;
    let metres = |at: At| [at.0[0] * extent.width_m(), at.0[1] * extent.height_m()];
    let nearest = |line: &Line, at: [f64; 2]| {
        line.iter().map(|&point| distance_m(point, at)).fold(f64::MAX, f64::min)
    };
    let in_the_sea = |key: &str, number: usize, at: At| {
        warnings.add(format!(
            "{key} {number} waits, as {:?} lies in the sea; move it, or paint land under it",
            at.0
        ))
    };
    for (number, pin) in (1..).zip(&edits.lake) {
        let [x, y] = metres(pin.at);
        let distance = |outline: &Line| {
            let ring: Vec<Point> = outline.iter().map(|&[x, y]| Point::new(x, y)).collect();
            if encloses(&ring, Point::new(x, y)) { 0.0 } else { nearest(outline, [x, y]) }
        };
        let lakes = waters.lakes.iter_mut().map(|lake| (distance(&lake.outline), lake));
        match lakes.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, lake)) if distance <= f64::from(pin.radius) * extent.longer_m => {
                lake.name = if lake.name.is_empty() { pin.name.clone() } else { lake.name.clone() }
            }
            _ if surface.is_sea[surface.cell_at([x, y])] => in_the_sea("lake", number, pin.at),
            _ => {}
        }
    }
    for (number, pin) in (1..).zip(&edits.river_source) {
        if surface.is_sea[surface.cell_at(metres(pin.at))] {
            in_the_sea("river_source", number, pin.at);
            continue;
        }
        let rivers = waters
            .rivers
            .iter_mut()
            .filter(|river| river.name.is_empty())
            .map(|river| (nearest(&river.points, metres(pin.at)), river));
        let near = rivers.filter(|(distance, _)| *distance < MATCH_REACH * extent.longer_m);
        if let Some((_, river)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) {
            river.name.clone_from(&pin.name);
        }
    }
}
