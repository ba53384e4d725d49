//! The settlements and names that the author puts on the map.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::country::Countryside;
use super::settlements::SettlementSite;
use crate::generate::edits::{CurveKind, Edits, on_the_map};
use crate::util::error::{Error, Result};
use crate::util::geometry::{At, Point, encloses, evenly_spaced, length};
use crate::world::{Landmark, LandmarkKind, Line, Rank, Waters};

const SNAP_PCT: f32 = 2.5; // how far a settlement may be moved to find dry ground
const LABEL_RADIUS_PCT: f32 = 4.0; // the room for a label, and the least for a curve's name
const CURVE_RADIUS_SHARE: f32 = 0.3; // of a curve's length, so its name spans the middle of it
const MATCH_SHARE: f64 = 0.01; // of the map; a volcano or river so near a pin is the one meant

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
}

impl Pins {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn check(&self) -> Result<()> {
        on_the_map("settlement", self.settlement.iter().map(|it| it.at))?;
        on_the_map("label", self.label.iter().map(|it| it.at))
    }

    /// Every name in the pins and the edits.
    pub fn names<'a>(&'a self, edits: &'a Edits) -> impl Iterator<Item = &'a String> {
        (self.settlement.iter().map(|it| &it.name))
            .chain(self.label.iter().map(|it| &it.name))
            .chain(edits.curve.iter().map(|it| &it.name))
            .chain(edits.volcano.iter().map(|it| &it.name))
            .chain(edits.lake.iter().map(|it| &it.name))
            .chain(edits.river_source.iter().map(|it| &it.name))
            .filter(|name| !name.is_empty())
    }

    /// One for each settlement, in order.
    pub(super) fn sites(&self, country: &Countryside) -> Result<Vec<SettlementSite>> {
        let mut sites: Vec<SettlementSite> = Vec::new();
        for (number, pin) in (1..).zip(&self.settlement) {
            let near = country.height.disc(
                pin.at.on(country.height.size()),
                f64::from(SNAP_PCT * country.percent + 1.0),
            );
            let is_free = |cell: usize| {
                country.is_dry[cell]
                    && country.river[cell] == 0.0
                    && sites.iter().all(|site| site.cell != cell)
            };
            let Some((cell, _)) =
                near.filter(|&(cell, _)| is_free(cell)).min_by(|a, b| a.1.total_cmp(&b.1))
            else {
                return Err(Error::input(format!(
                    "settlement {number} at {:?} lies in the water; move it, or paint land under it",
                    pin.at.0
                )));
            };
            sites.push(SettlementSite { cell, rank: pin.rank });
        }
        Ok(sites)
    }

    /// Puts the author's landmarks first, in place of any like them nearby.
    pub(super) fn mark(&self, edits: &Edits, country: &Countryside, landmarks: &mut Vec<Landmark>) {
        let (size, percent) = (country.height.size(), country.percent);
        let named = |name: &str, kind, at: Point, radius| Landmark {
            name: name.into(),
            ..country.landmark(kind, country.height.index_at(at), radius)
        };
        let labels = self.label.iter().map(|label| {
            let at = label.at.on(size);
            let usual = if country.is_sea[country.height.index_at(at)] {
                LandmarkKind::Bay
            } else {
                LandmarkKind::Region
            };
            named(&label.name, label.kind.unwrap_or(usual), at, LABEL_RADIUS_PCT * percent)
        });
        let curves = edits.curve.iter().filter(|curve| !curve.name.is_empty()).map(|curve| {
            let line = evenly_spaced(
                &curve.points.iter().map(|point| point.at.on(size)).collect::<Vec<_>>(),
                1.0,
            );
            let kind = if curve.kind == CurveKind::Range {
                LandmarkKind::Range
            } else {
                LandmarkKind::Region
            };
            named(
                &curve.name,
                kind,
                line[line.len() / 2],
                (CURVE_RADIUS_SHARE * length(&line) as f32).max(LABEL_RADIUS_PCT * percent),
            )
        });
        let mut own: Vec<Landmark> = labels.chain(curves).collect();
        for volcano in edits.volcano.iter().filter(|volcano| !volcano.name.is_empty()) {
            let [x, y] = country.position(country.height.index_at(volcano.at.on(size)));
            let found = landmarks.iter().find(|it| {
                it.kind == LandmarkKind::Volcano
                    && gap([it.x, it.y], [x, y]) < MATCH_SHARE * country.extent.longer_m
            });
            let placed = named(&volcano.name, LandmarkKind::Volcano, volcano.at.on(size), 0.0);
            own.push(Landmark {
                height_m: found.map_or(placed.height_m, |found| found.height_m),
                ..placed
            });
        }
        let overlaps = |a: &Landmark, b: &Landmark| {
            a.kind == b.kind && gap([a.x, a.y], [b.x, b.y]) <= a.radius_m + b.radius_m
        };
        landmarks.retain(|found| !own.iter().any(|pinned| overlaps(pinned, found)));
        landmarks.splice(0..0, own);
    }
}

pub(super) fn gap(a: [f64; 2], b: [f64; 2]) -> f64 {
    Point::new(a[0], a[1]).distance(Point::new(b[0], b[1]))
}

/// Gives the author's lakes and rivers their names, and refuses one that came to nothing.
pub(super) fn name_waters(edits: &Edits, country: &Countryside, waters: &mut Waters) -> Result<()> {
    let extent = country.extent;
    let metres = |at: At| [at.0[0] * extent.width_m(), at.0[1] * extent.height_m()];
    let nearest = |line: &Line, at: [f64; 2]| {
        line.iter().map(|&point| gap(point, at)).fold(f64::MAX, f64::min)
    };
    let in_the_sea = |key: &str, number: usize, at: At| {
        Error::input(format!(
            "{key} {number} at {:?} lies in the sea; move it, or paint land under it",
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
            _ if country.is_sea[country.cell_at([x, y])] => {
                return Err(in_the_sea("lake", number, pin.at));
            }
            _ => {}
        }
    }
    for (number, pin) in (1..).zip(&edits.river_source) {
        if country.is_sea[country.cell_at(metres(pin.at))] {
            return Err(in_the_sea("river_source", number, pin.at));
        }
        let rivers = waters
            .rivers
            .iter_mut()
            .filter(|river| river.name.is_empty())
            .map(|river| (nearest(&river.points, metres(pin.at)), river));
        let near = rivers.filter(|(distance, _)| *distance < MATCH_SHARE * extent.longer_m);
        if let Some((_, river)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) {
            river.name.clone_from(&pin.name);
        }
    }
    Ok(())
}
