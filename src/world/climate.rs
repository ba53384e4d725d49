//! The climate that a world was given.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Latitude, WindBelt};
use crate::util::grid::Grid;
use crate::util::math::lerp;
use crate::util::random::Seed;

/// The default `temperature`, at which each latitude is as warm as it is on the Earth.
const USUAL_TEMPERATURE: f32 = 0.68;

/// Warmth, wind and rain. Temperature runs from 0 (frozen below 0.2) to 1 (tropical above 0.7).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ClimateSettings {
    /// The latitudes of the map's north and south edges, such as [62, 35]; south of the equator is negative. They give belts of warmth, wind and rain.
    #[serde(default)]
    #[schemars(length(max = 2), inner(range(min = -90, max = 90)))]
    pub latitudes: Vec<f32>,
    /// The temperature at sea level in the middle of the map. With latitudes, 0.68 is the Earth's climate, and more is warmer.
    #[schemars(range(min = 0, max = 1.5))]
    pub temperature: f32,
    /// How much colder it is for each kilometre of height.
    #[schemars(range(min = 0, max = 2))]
    pub cooling_per_km: f32,
    /// How much warmer the map's south edge is than its north edge. Negative for a southern land.
    #[schemars(range(min = -1.5, max = 1.5))]
    pub latitude_span: f32,
    /// From 0 (desert) to 1 (rain forest). At 0.5, dry and wet land are equally common.
    #[schemars(range(min = 0, max = 1))]
    pub rainfall: f32,
    /// The compass bearing that the prevailing wind comes from. Left out, the latitudes give it, or else the seed picks one.
    #[schemars(range(min = 0, max = 360))]
    pub wind_from_deg: Option<f32>,
    /// How much of the moisture comes with the wind, and not from rivers and lakes.
    #[schemars(range(min = 0, max = 1))]
    pub wind_share: f32,
    /// Whether the driest land is desert. If not, it is grass or scrub, and only a desert that you paint is one.
    #[serde(default = "has_deserts")]
    pub deserts: bool,
}

/// A world that was saved without that setting has deserts.
fn has_deserts() -> bool {
    true
}

impl Default for ClimateSettings {
    fn default() -> Self {
        Self {
            latitudes: Vec::new(),
            temperature: USUAL_TEMPERATURE,
            cooling_per_km: 0.42,
            latitude_span: 0.14,
            rainfall: 0.58,
            wind_from_deg: None,
            wind_share: 0.7,
            deserts: true,
        }
    }
}

impl ClimateSettings {
    /// The temperature, from 0 to 1, at a height. `southing` runs from 0 at the map's north edge to
    /// 1 at its south edge.
    pub fn temperature_at(&self, height_m: f32, southing: f32) -> f32 {
        self.cooled(self.at_sea_level(southing), height_m)
    }

    /// The temperature with no height, which may lie beyond 0 and 1.
    pub fn at_sea_level(&self, southing: f32) -> f32 {
        match self.latitude_at(southing) {
            Some(latitude) => latitude.temperature() + self.temperature - USUAL_TEMPERATURE,
            None => self.temperature + self.latitude_span * (southing - 0.5),
        }
    }

    fn cooled(&self, at_sea_level: f32, height_m: f32) -> f32 {
        (at_sea_level - self.cooling_per_km * height_m.max(0.0) / 1000.0).clamp(0.0, 1.0)
    }

    /// What the [`Latitude::mildness`] adds to a temperature; nothing on a map without latitudes.
    fn mildness(&self, southing: f32, moisture: f32) -> f32 {
        self.latitude_at(southing).map_or(0.0, |latitude| latitude.mildness(moisture))
    }

    /// The latitudes of the north and the south edge, if the map has any.
    pub fn edge_latitudes(&self) -> Option<[f32; 2]> {
        self.latitudes[..].try_into().ok()
    }

    pub fn latitude_at(&self, southing: f32) -> Option<Latitude> {
        self.edge_latitudes().map(|[north, south]| Latitude(lerp(north, south, southing)))
    }

    /// The climate of a strip of the map, which gives each place the temperature that it has here.
    /// `southing` is that of the strip's middle, and `depth` is its fraction of the map's.
    pub fn of_strip(&self, southing: f32, depth: f32) -> Self {
        let edges = [-0.5, 0.5].map(|side| self.latitude_at(southing + side * depth));
        match edges {
            [Some(north), Some(south)] => {
                Self { latitudes: vec![north.0, south.0], ..self.clone() }
            }
            _ => Self {
                temperature: self.at_sea_level(southing),
                latitude_span: self.latitude_span * depth,
                ..self.clone()
            },
        }
    }

    /// As [`Self::temperature_at`], for land whose moisture is known.
    pub fn temperature_of_land(&self, height_m: f32, southing: f32, moisture: f32) -> f32 {
        self.cooled(self.at_sea_level(southing) + self.mildness(southing, moisture), height_m)
    }

    /// The temperature of each cell of a grid of heights that covers the map.
    pub fn temperatures(&self, height: &Grid) -> Grid {
        self.temperatures_in(height, 0..height.rows)
    }

    /// Some rows of [`Self::temperatures`].
    pub fn temperatures_in(&self, height: &Grid, rows: Range<usize>) -> Grid {
        Grid::from_rows((height.columns, rows.len()), |y, row| {
            let southing = ((rows.start + y) as f32 + 0.5) / height.rows as f32;
            let at_sea_level = self.at_sea_level(southing);
            for (slot, &height_m) in row.iter_mut().zip(height.row(rows.start + y)) {
                *slot = self.cooled(at_sea_level, height_m);
            }
        })
    }

    /// The bearing that the wind comes from: the setting, that of the latitude's belt, or else one
    /// that the seed picks.
    pub fn wind_from_deg(&self, southing: f32, seed: Seed) -> f32 {
        let of_the_belt = || Some(self.bearing_of(self.latitude_at(southing)?.prevailing_wind()));
        self.wind_from_deg
            .or_else(of_the_belt)
            .unwrap_or_else(|| seed.stream("wind").below(360) as f32)
    }

    /// The bearing on the map that a belt's wind comes from. It is mirrored if the latitudes rise southward.
    pub fn bearing_of(&self, belt: WindBelt) -> f32 {
        match self.edge_latitudes() {
            Some([north, south]) if north < south => (180.0 - belt.bearing()).rem_euclid(360.0),
            _ => belt.bearing(),
        }
    }
}
