//! The warmth and the moisture that give an imported map its biomes.

use std::ops::RangeInclusive;

use super::{Cell, CellRaster, ImportedMap};
use crate::generate::LandSettings;
use crate::generate::island::with_odds_of;
use crate::generate::terrain::Terrain;
use crate::util::grid::{Grid, Size};
use crate::world::{Biome, ClimateSettings, Overpaint};

/// The blur that lets one cell's climate pass into the next one's, in cells.
const BLUR: f32 = 0.35;
/// Our temperature, from 0 to 1, at 0 °C. The Earth's tundra begins about there.
const AT_FREEZING: f32 = 0.22;
/// What each degree adds to it, so that the tropics begin at 20 °C.
const PER_DEGREE: f32 = 0.024;
/// The temperature and the moisture of a cell that tells neither.
const MIDDLING: f32 = 0.5;

/// A climate that lies well inside a biome's, so that valleys and ridges leave it the same.
struct Niche {
    biome: Biome,
    temperature: RangeInclusive<f32>,
    moisture: f32,
}

const NICHES: [Niche; 11] = [
    Niche { biome: Biome::SubtropicalDesert, temperature: 0.78..=1.0, moisture: 0.04 },
    Niche { biome: Biome::TemperateDesert, temperature: 0.28..=0.62, moisture: 0.05 },
    Niche { biome: Biome::Grassland, temperature: 0.47..=1.0, moisture: 0.24 },
    Niche { biome: Biome::TropicalSeasonalForest, temperature: 0.76..=1.0, moisture: 0.48 },
    Niche { biome: Biome::DeciduousForest, temperature: 0.46..=0.65, moisture: 0.65 },
    Niche { biome: Biome::TropicalRainForest, temperature: 0.76..=1.0, moisture: 0.76 },
    // Any wetter, and all its level ground would be marsh.
    Niche { biome: Biome::TemperateRainForest, temperature: 0.46..=0.65, moisture: 0.78 },
    Niche { biome: Biome::Taiga, temperature: 0.27..=0.33, moisture: 0.77 },
    Niche { biome: Biome::Tundra, temperature: 0.08..=0.14, moisture: 0.41 },
    Niche { biome: Biome::Snow, temperature: 0.0..=0.06, moisture: 0.75 },
    Niche { biome: Biome::Marsh, temperature: 0.3..=1.0, moisture: 0.98 },
];

/// These are painted on too, as streams would green a desert and slopes would drain a marsh.
const PAINTED: [Biome; 4] =
    [Biome::SubtropicalDesert, Biome::TemperateDesert, Biome::TemperateRainForest, Biome::Marsh];

/// Its rasters have the size of the cells' one.
pub(super) struct Climate {
    pub temperature: Grid,
    pub moisture: Grid,
    /// For each of the [`PAINTED`] biomes, a field that is near 1 where the map has it.
    painted: [Grid; PAINTED.len()],
    /// The latitudes that the temperatures are meant for.
    latitudes: Option<[f64; 2]>,
}

impl Climate {
    /// More `rainfall` than the default makes all of it wetter.
    pub fn of(map: &ImportedMap, cells: &CellRaster, settings: &ClimateSettings) -> Self {
        let niche = |cell: &Cell| NICHES.iter().find(|it| Some(it.biome) == cell.biome);
        let temperature = |cell: &Cell| {
            let own = cell.celsius.map_or(MIDDLING, |it| AT_FREEZING + PER_DEGREE * it);
            let range = niche(cell).map_or(0.0..=1.0, |it| it.temperature.clone());
            own.clamp(*range.start(), *range.end())
        };
        let wetness = with_odds_of(settings.rainfall, 1.0 - ClimateSettings::default().rainfall);
        let moisture =
            |cell: &Cell| with_odds_of(niche(cell).map_or(MIDDLING, |it| it.moisture), wetness);
        let is_painted = |cell: &Cell, biome: Biome| {
            /// A biome is not painted once the rainfall has shifted its moisture by this much.
            const MOST_SHIFT: f32 = 0.1;
            let is_unshifted = |it: &Niche| (moisture(cell) - it.moisture).abs() < MOST_SHIFT;
            cell.biome == Some(biome) && niche(cell).is_some_and(is_unshifted)
        };
        let field = |value: &dyn Fn(&Cell) -> f32| cells.blurred(&cells.of_land(map, value), BLUR);
        Self {
            temperature: field(&temperature),
            moisture: field(&moisture),
            painted: PAINTED.map(|biome| field(&|cell| f32::from(is_painted(cell, biome)))),
            latitudes: map.latitudes,
        }
    }

    /// What must be added to the temperature that height and latitude give. It is reckoned for the
    /// default `climate.temperature` and the file's latitudes, so that others shift it.
    pub fn overpaint(
        &self,
        terrain: &Terrain,
        cells: &CellRaster,
        land: &LandSettings,
    ) -> Overpaint {
        /// Within this many cells, a peak stays colder than a valley.
        const HEIGHT_BLUR: f32 = 0.7;
        /// It cools at least this much over the summit's height there, so that the snow line follows
        /// the ridges and not the cells.
        const LEAST_COOLING: f32 = 1.3;
        /// The warming is rounded to this many hundredths, which keeps its file small.
        const STEP: f32 = 2.0;
        let usual = ClimateSettings {
            temperature: ClimateSettings::default().temperature,
            latitudes: self.latitudes.iter().flatten().map(|&it| it as f32).collect(),
            ..land.climate.clone()
        };
        let (small, size) = (self.temperature.size(), terrain.height.size());
        let height = terrain.height.map(|it| it.max(0.0)).resized(small);
        let mut warming = cells.blurred(&height, HEIGHT_BLUR);
        let own_cooling_per_m = land.climate.cooling_per_km / 1000.0;
        let added_cooling_per_m =
            (LEAST_COOLING / land.terrain.summit_m - own_cooling_per_m).max(0.0);
        warming.update(|pixel, height_m| {
            let southing = (height.centre(pixel).y / small.1 as f64) as f32;
            self.temperature[pixel]
                - usual.temperature_of_land(height_m, southing, self.moisture[pixel])
                - added_cooling_per_m * (height[pixel] - height_m)
        });
        Overpaint {
            warming: warming.resized(size).map(|it| ((100.0 * it / STEP).round() * STEP) as i8),
            biomes: self.painted_biomes(size),
        }
    }

    fn painted_biomes(&self, size: Size) -> Grid<Option<Biome>> {
        /// A biome is painted where its field is over this. Its fringe is left to the lie of the land.
        const CORE: f32 = 0.55;
        let mut biomes = Grid::filled(size, None);
        for (field, biome) in self.painted.iter().zip(PAINTED).filter(|it| it.0.max() > CORE) {
            let field = field.resized(size);
            biomes.update(|pixel, other| if field[pixel] > CORE { Some(biome) } else { other });
        }
        biomes
    }
}
