//! Where trees stand close enough to be drawn and named as a forest.

use crate::util::grid::{Grid, Size};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::Biome;

/// The most cells along the longer side of the grid on which places and woods are laid out.
pub(crate) const COUNTRY_SIDE: usize = 384;
/// The most of the land that forest may take. A map that is all trees shows nothing else.
const MOST_WOODED: f32 = 0.3;
const BLUR_SHARE: f32 = 0.008; // of the longer side; merges patches of biome into whole woods
const LEAST_LAND_SHARE: f32 = 0.05; // of the ground nearby; with less, woods fade out to sea
const CLEARING_NOISE: (f32, u32, f32) = (8.0, 4, 0.55); // frequency, octaves, gain: ragged woods
const CLEARING_STRENGTH: f32 = 0.55; // enough to open clearings in the densest forest
const TREE_LINE_SHARES: (f32, f32) = (0.2, 0.45); // of the summit's height, where woods thin out
const HIGHLAND_THINNING: f32 = 0.7; // the density lost above that, which leaves ranges bare
const LEAST_SUMMIT_M: f32 = 700.0; // for the tree line, so that low hills stay wooded

/// Above 0.5 in a forest, on a grid that covers the map.
pub(crate) fn woodland(height: &Grid, biomes: &Grid<Biome>, size: Size, seed: Seed) -> Grid {
    let trees = |biome: Biome| match biome {
        Biome::TemperateRainForest | Biome::TropicalRainForest | Biome::Taiga => 1.0,
        Biome::DeciduousForest => 0.8,
        Biome::TropicalSeasonalForest => 0.65,
        Biome::Marsh | Biome::Beach => 0.4,
        Biome::Shrubland | Biome::Grassland => 0.15,
        _ => 0.0,
    };
    let spread = BLUR_SHARE * size.0.max(size.1) as f32;
    let broadly = |field: Grid| field.resized(size).blurred(spread);
    let is_land = height.map(|height| f32::from(height > 0.0));
    let (cover, land) = (broadly(biomes.map(trees)), broadly(is_land.clone()));
    let (ground, summit) =
        (broadly(height.map(|height| height.max(0.0))), height.max().max(LEAST_SUMMIT_M));
    let (frequency, octaves, gain) = CLEARING_NOISE;
    let mut density =
        Fractal::new(seed.key("woodland"), frequency, octaves).with_gain(gain).raster(size);
    density.update(|cell, clearing| {
        let cover = cover[cell] / land[cell].max(LEAST_LAND_SHARE);
        let highland = smoothstep(TREE_LINE_SHARES.0, TREE_LINE_SHARES.1, ground[cell] / summit);
        cover * (1.0 + CLEARING_STRENGTH * clearing) - HIGHLAND_THINNING * highland
    });
    let is_land = is_land.resized(size);
    let mut on_land: Vec<f32> =
        (0..density.len()).filter(|&cell| is_land[cell] > 0.5).map(|cell| density[cell]).collect();
    on_land.sort_by(|a, b| b.total_cmp(a));
    let edge = on_land
        .get((MOST_WOODED * on_land.len() as f32) as usize)
        .map_or(0.5, |&edge| edge.max(0.5));
    density.map(|density| density - edge + 0.5)
}
