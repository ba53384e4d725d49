//! The sheet that an export's pixels lie on: its size, its scale and its latitudes.

use std::ops::RangeInclusive;

use super::export::{Export, Pack, Units};
use super::loose::{List, Number};
use crate::util::geometry::At;
use crate::util::warnings::Warnings;

/// The generator's units of distance, in km.
const UNITS: [(&str, f64); 6] = [
    ("km", 1.0),
    ("mi", 1.609_344),
    ("lg", 4.828_032),
    ("vr", 1.066_8),
    ("nmi", 1.852),
    ("nlg", 5.556),
];
/// The generator's own default, in units a pixel.
const USUAL_SCALE: f64 = 3.0;
/// The extents that a world can have.
const EXTENTS_KM: RangeInclusive<f64> = 0.5..=20_000.0;
/// The most that one side may be over the other. A narrower sheet is only a strip.
const MOST_ASPECT: f64 = 16.0;

/// Its size in the file's pixels.
#[derive(Clone, Copy)]
pub(super) struct Sheet {
    pub width: f64,
    pub height: f64,
}

/// The first two numbers of a list.
pub(super) fn pair(list: &List<Number>) -> [Number; 2] {
    [0, 1].map(|axis| list.0.get(axis).copied().unwrap_or_default())
}

impl Sheet {
    pub fn of(export: &Export, pack: &Pack, warnings: &Warnings) -> Result<Self, String> {
        let stated = || {
            let info = export.info.0.as_ref()?;
            Some([info.width.positive()?, info.height.positive()?])
        };
        let framed = || size_round(export.grid.0.as_ref()?.boundary.0.iter());
        let guessed = || {
            warnings
                .add("it does not tell its width and height, so they were taken from its cells");
            size_round(pack.cells.each().map(|(_, cell)| &cell.p))
        };
        let size = stated().or_else(framed).or_else(guessed);
        let [width, height] = size.ok_or("its cells have no positions; export it again")?;
        if width.max(height) > MOST_ASPECT * width.min(height) {
            return Err(format!(
                "it is {width} by {height} px, and one side may be at most {MOST_ASPECT} times the other"
            ));
        }
        Ok(Self { width, height })
    }

    /// A position in pixels as shares of the map. One that is far off the sheet is none.
    pub fn at(self, [x, y]: [Number; 2]) -> Option<At> {
        /// A position this far off the sheet, as a share of it, is moved onto its edge.
        const SLACK: f64 = 0.05;
        let share = |pixels: Number, side: f64| {
            let share = Some(pixels.0? / side).filter(|it| (-SLACK..=1.0 + SLACK).contains(it));
            share.map(|it| it.clamp(0.0, 1.0))
        };
        Some(At([share(x, self.width)?, share(y, self.height)?]))
    }

    pub fn line(self, points: &List<List<Number>>) -> Vec<At> {
        points.0.iter().filter_map(|it| self.at(pair(it))).collect()
    }

    /// The point of the sheet's edge that is nearest to a position.
    pub fn edge_near(self, At([x, y]): At) -> At {
        match x.min(1.0 - x) * self.width < y.min(1.0 - y) * self.height {
            true => At([x.round(), y]),
            false => At([x, y.round()]),
        }
    }

    /// The longer side, to six digits, which a recipe can hold exactly.
    pub fn extent_km(self, units: &Units, warnings: &Warnings) -> f64 {
        let name = units.distance_unit.0.trim().to_lowercase();
        let unit_km = UNITS.iter().find(|it| it.0 == name).map(|it| it.1).unwrap_or_else(|| {
            warnings.add(format!("its unit of distance, {name:?}, was taken for kilometres"));
            1.0
        });
        let scale = units.distance_scale.positive().unwrap_or_else(|| {
            warnings
                .add(format!("it tells no scale, so a pixel was taken for {USUAL_SCALE} units"));
            USUAL_SCALE
        });
        let true_km = self.width.max(self.height) * scale * unit_km;
        let km = true_km.clamp(*EXTENTS_KM.start(), *EXTENTS_KM.end());
        if km != true_km {
            warnings.add(format!(
                "it is {true_km:.1} km long, which no world can be, so its own extent counts as {km} km"
            ));
        }
        format!("{km:.5e}").parse().unwrap_or(km)
    }

    /// The generator draws its scale and its latitudes by chance, and apart, and few authors set them.
    pub fn doubt_of_scale(self, extent_km: f64, latitudes: Option<[f64; 2]>) -> Option<String> {
        /// The length of a degree of latitude on the Earth.
        const DEGREE_KM: f64 = 111.2;
        /// A scale is in doubt if it differs from that of the latitudes by more than this factor.
        const MOST_MISFIT: f64 = 2.0;
        /// Or if the map is wider than a large continent. Its towns then lie days apart.
        const CONTINENT_KM: f64 = 5000.0;
        const CURE: &str = "if you did not mean that, give the longer side as terrain.extent_km";
        let longer = self.width.max(self.height);
        let by_latitude = latitudes.map(|[north, south]| {
            ((north - south).abs(), (north - south).abs() * DEGREE_KM * longer / self.height)
        });
        let misfits = |&(_, km): &(f64, f64)| (km / extent_km).max(extent_km / km) > MOST_MISFIT;
        let start = format!("its scale makes the map {extent_km:.0} km long");
        match by_latitude.filter(misfits) {
            Some((degrees, km)) => Some(format!(
                "{start}, while its {degrees:.0}° of latitude would make it {km:.0} km on the Earth; {CURE}"
            )),
            None => (extent_km > CONTINENT_KM)
                .then(|| format!("{start}, which is more than most continents; {CURE}")),
        }
    }
}

/// The size of a sheet in whose middle these points lie.
fn size_round<'a>(points: impl Iterator<Item = &'a List<Number>>) -> Option<[f64; 2]> {
    let points = Vec::from_iter(points.map(pair));
    let side = |axis: usize| {
        let values = || points.iter().filter_map(|it| it[axis].0);
        Some(values().reduce(f64::min)? + values().reduce(f64::max)?).filter(|&it| it >= 1.0)
    };
    Some([side(0)?, side(1)?]).filter(|it| it.iter().all(|side| side.is_finite()))
}

/// Those of the north and the south edge, to a tenth of a degree.
pub(super) fn latitudes(export: &Export) -> Option<[f64; 2]> {
    let coordinates = export.map_coordinates.0.as_ref()?;
    let degrees = |it: Number| Some((it.0?.clamp(-90.0, 90.0) * 10.0).round() / 10.0);
    Some([degrees(coordinates.lat_n)?, degrees(coordinates.lat_s)?]).filter(|it| it[0] != it[1])
}
