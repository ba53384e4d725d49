//! The eighteen biomes, and which climate makes which.

/// The kind of country at a spot. As a number, it is the index in `biomes.png`.
///
/// ```
#[doc = small_world!()]
/// assert_eq!(world.biome_at(0.0, 0.0), Some(islewright::Biome::Ocean));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
    schemars::JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[repr(u8)]
#[schemars(description = "")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each name says all")]
pub enum Biome {
    #[default]
    Ocean,
    Lake,
    Marsh,
    Ice,
    Beach,
    Snow,
    Tundra,
    Bare,
    Scorched,
    Taiga,
    Shrubland,
    TemperateDesert,
    TemperateRainForest,
    DeciduousForest,
    Grassland,
    TropicalRainForest,
    TropicalSeasonalForest,
    SubtropicalDesert,
}

use Biome::*;

/// Each biome with its name, its colour, and the amplitude and roughness of its noise.
/// The noise is from Table I of Weiss (2015); marsh and ice take the lake's.
const TABLE: [(Biome, &str, u32, f32, f32); 18] = [
    (Ocean, "ocean", 0x3d6f9e, 0.2, 0.1),
    (Lake, "lake", 0x5b9bc8, 0.2, 0.2),
    (Marsh, "marsh", 0x5e9484, 0.2, 0.2),
    (Ice, "ice", 0xc4e4ee, 0.2, 0.2),
    (Beach, "beach", 0xe9dcae, 0.3, 0.5),
    (Snow, "snow", 0xf8f9fa, 0.5, 0.7),
    (Tundra, "tundra", 0xc3c5ab, 0.5, 0.5),
    (Bare, "bare", 0xa9a299, 0.4, 0.4),
    (Scorched, "scorched", 0x75685f, 0.7, 0.3),
    (Taiga, "taiga", 0x618672, 0.4, 0.3),
    (Shrubland, "shrubland", 0x9fa67c, 0.5, 0.2),
    (TemperateDesert, "temperate desert", 0xd3cb9c, 0.1, 0.1),
    (TemperateRainForest, "temperate rain forest", 0x4a8660, 0.3, 0.2),
    (DeciduousForest, "deciduous forest", 0x76a263, 0.3, 0.4),
    (Grassland, "grassland", 0xb3c47e, 0.4, 0.5),
    (TropicalRainForest, "tropical rain forest", 0x3b7f4c, 0.3, 0.2),
    (TropicalSeasonalForest, "tropical seasonal forest", 0x86b05a, 0.3, 0.2),
    (SubtropicalDesert, "subtropical desert", 0xdfc58d, 0.3, 0.6),
];

impl Biome {
    /// Water is frozen, and wet land is under snow, below this temperature.
    pub(crate) const FREEZING: f32 = 0.2;

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|row| row.0)
    }

    pub(crate) fn from_id(id: u8) -> Option<Self> {
        TABLE.get(usize::from(id)).map(|row| row.0)
    }

    /// Its name in English, in lower case.
    ///
    /// ```
    /// assert_eq!(islewright::Biome::DeciduousForest.name(), "deciduous forest");
    /// ```
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// Its colour in `biomes.png`, as `0xrrggbb`.
    ///
    /// ```
    /// let [_, red, _, blue] = islewright::Biome::Ocean.color().to_be_bytes();
    /// assert!(blue > red);
    /// ```
    pub fn color(self) -> u32 {
        TABLE[self as usize].2
    }

    pub(crate) fn noise_amplitude(self) -> f32 {
        TABLE[self as usize].3
    }

    pub(crate) fn noise_roughness(self) -> f32 {
        TABLE[self as usize].4
    }

    pub(crate) fn of_lake(elevation: f32, temperature: f32) -> Self {
        const MARSH_ELEVATION: f32 = 0.1; // of 1 at the summit; a lake on lower ground is a marsh
        match () {
            _ if temperature < Self::FREEZING => Ice,
            _ if elevation < MARSH_ELEVATION => Marsh,
            _ => Lake,
        }
    }

    /// The temperature and moisture in the middle of a land biome's range; `None` for water.
    pub(crate) fn climate(self) -> Option<(f32, f32)> {
        Some(match self {
            Ocean | Lake | Ice => return None,
            Snow => (0.05, 0.8),
            Tundra => (0.17, 0.4),
            Bare => (0.17, 0.24),
            Scorched => (0.17, 0.05),
            Taiga => (0.33, 0.83),
            Shrubland => (0.35, 0.5),
            TemperateDesert => (0.52, 0.05),
            TemperateRainForest => (0.55, 0.93),
            DeciduousForest => (0.55, 0.7),
            Grassland => (0.6, 0.34),
            TropicalRainForest => (0.85, 0.86),
            TropicalSeasonalForest => (0.85, 0.52),
            SubtropicalDesert | Beach => (0.88, 0.03),
            Marsh => (0.6, 1.0),
        })
    }

    /// Whittaker's diagram, as Patel (2010) divides it.
    pub(crate) fn of_land(temperature: f32, moisture: f32) -> Self {
        const TEMPERATE: f32 = 0.4; // the temperature at which taiga gives way to broadleaf forest
        const TROPICAL: f32 = 0.7; // and at which that gives way to tropical forest
        let (wetter_than, driest): (&[(f32, Self)], Self) = match temperature {
            ..Self::FREEZING => (&[(0.5, Snow), (0.33, Tundra), (0.16, Bare)], Scorched),
            ..TEMPERATE => (&[(0.66, Taiga), (0.33, Shrubland)], TemperateDesert),
            ..TROPICAL => (
                &[(0.83, TemperateRainForest), (0.5, DeciduousForest), (0.16, Grassland)],
                TemperateDesert,
            ),
            _ => (
                &[(0.66, TropicalRainForest), (0.33, TropicalSeasonalForest), (0.16, Grassland)],
                SubtropicalDesert,
            ),
        };
        wetter_than.iter().find(|(bound, _)| moisture > *bound).map_or(driest, |&(_, biome)| biome)
    }
}
