//! Moisture and biome for each pixel of the finished land.

use std::sync::Arc;

use crate::generate::drainage::Drained;
use crate::generate::terrain::Terrain;
use crate::util::grid::{CoarseField, Grid, Size};
use crate::util::math::{Transition, lerp, log2};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::progress::Progress;
use crate::util::random::Seed;
use crate::world::{Biome, Extent, Geography, Ground, Rasters, Water};

/// The climate's moisture, raised in valleys and beside water and lowered on ridges.
pub(super) fn local_moisture(
    terrain: &Terrain,
    drained: &Drained,
    runoff: &Grid,
    seed: Seed,
) -> Grid {
    /// The log2 of the runoff, from a dry rill to a full river.
    const STREAM_LOG2: Transition = Transition { from: -15.0, to: -5.0 };
    /// The wetness of a lake, where a full river has 1. A lake is wide, so it needs less.
    const LAKE_WETNESS: f32 = 0.2;
    /// The blur, in map units, that spreads water's wetness over a narrow strip beside it.
    const BANK_BLUR: f32 = 0.0016;
    /// The weight of that strip's wetness.
    const BANK_WEIGHT: f32 = 0.45;
    /// The blur, in map units, that spreads water's wetness over its valley floor.
    const VALLEY_BLUR: f32 = 0.006;
    /// The weight of the valley floor's wetness.
    const VALLEY_WEIGHT: f32 = 0.9;
    /// The blur, in map units, that gives the height of the ground round a cell.
    const SHELTER_BLUR: f32 = 0.008;
    /// The most that a depression is damper, and a ridge drier, than that ground.
    const SHELTER_WEIGHT: f32 = 0.13;
    /// A depression gets half of that if its depth is this fraction of the summit's height.
    const HALF_SHELTER: f32 = 0.02;
    /// The noise that makes the edges of biomes ragged.
    const PATCHES: FractalParams = FractalParams { frequency: 24.0, octaves: 5, gain: 0.62 };
    /// The weight of that noise, which is less than that of the lie of the land.
    const PATCH_WEIGHT: f32 = 0.06;
    /// The factor on all these local differences, in the driest and the wettest climates.
    const LEAST_ROOM: f32 = 0.45;
    /// The factor of the parabola that lifts it from there to 1 in a middling climate.
    const ROOM_ARCH: f32 = 2.2;
    /// Ground far from water is drier than its climate by this much.
    const OFFSET: f32 = 0.04;
    /// The least moisture of land that is to have no desert. It leaves room for the drier ridges of zooms.
    const GRASSLAND: f32 = 0.24;
    /// On such land, all moisture below this is squeezed into the range above that least.
    const STEPPE: f32 = 0.32;
    let Terrain { height, moisture, .. } = terrain;
    let longer = height.longer_side() as f32;
    let watered = Grid::from_index(height.size(), |cell| match drained.lakes[cell] {
        0 if height[cell] > 0.0 => STREAM_LOG2.at(log2(runoff[cell])),
        0 => 0.0,
        _ => LAKE_WETNESS,
    });
    let (banks, valleys) =
        (watered.blurred(BANK_BLUR * longer), watered.blurred(VALLEY_BLUR * longer));
    let land = height.map(|height| height.max(0.0));
    let (around, summit) = (
        land.blurred(SHELTER_BLUR * longer),
        terrain.unedited.map_or_else(|| land.max(), |it| it.summit_m),
    );
    let patches = Fractal::of(seed.key("moisture patches"), PATCHES).raster(height.size());
    let (mut own, fields) = (patches, [&around, &land, &banks, &valleys, moisture, height]);
    own.update_with(fields, move |patches, [around, land, banks, valleys, moisture, height]| {
        let shelter = (around - land) / summit;
        let local = BANK_WEIGHT * banks
            + VALLEY_WEIGHT * valleys
            + SHELTER_WEIGHT * shelter / (shelter.abs() + HALF_SHELTER)
            + PATCH_WEIGHT * patches;
        let room = LEAST_ROOM + ROOM_ARCH * moisture * (1.0 - moisture);
        if height > 0.0 { (moisture + room * (local - OFFSET)).clamp(0.0, 1.0) } else { moisture }
    });
    if terrain.climate.as_ref().is_some_and(|it| !it.deserts) {
        let is_painted =
            |cell| terrain.overpaint.as_ref().is_some_and(|it| it.biomes[cell].is_some());
        own.update(|cell, own| {
            if is_painted(cell) { own } else { own.max(lerp(GRASSLAND, STEPPE, own / STEPPE)) }
        });
    }
    own
}

impl Geography {
    /// The ground at any size.
    pub(crate) fn rasters_at(&self, size: Size, progress: Progress) -> Arc<Rasters> {
        if let Some(known) = self.cached_rasters.as_ref().filter(|it| it.height.size() == size) {
            return known.clone();
        }
        let (height, water) = self.ground_at(size, progress);
        let biomes = biomes(&self.ground, self.extent, &height, &water);
        let (datum, true_height) = (self.ground.datum.clone(), Default::default());
        Arc::new(Rasters { height, water, biomes, datum, true_height })
    }
}

/// The biome of each pixel of `height` and `water`, which may have any size.
fn biomes(ground: &Ground, extent: Extent, height: &Grid, water: &Grid<Water>) -> Grid<Biome> {
    /// The blur by which the sea round a pixel is measured, as a fraction of the map's longer side.
    /// It is about a beach's width.
    const BEACH_BLUR: f32 = 0.002;
    /// The least such blur in a zoom, where a beach has its true width.
    const ZOOMED_BEACH_M: f32 = 16.0;
    /// A beach has more than this fraction of sea within that blur.
    const LEAST_SEA_ROUND_A_BEACH: f32 = 0.12;
    /// The height to which a beach reaches.
    const BEACH_TOP_M: f32 = 2.5;
    /// In a root world, it reaches higher by this fraction of the summit's height.
    const BEACH_TOP_PER_SUMMIT: f32 = 0.0008;
    /// Ground with a greater rise over run (about 51°) is too steep to hold soil.
    const BARE_SLOPE: f32 = 1.25;
    /// A marsh has less rise over run than this.
    const MOST_MARSH_SLOPE: f32 = 0.012;
    /// A marsh has more moisture than this, from 0 to 1.
    const LEAST_MARSH_MOISTURE: f32 = 0.86;
    let run = extent.exaggerated_run(height);
    let (beach_blur, summit_m) = match extent.inherited_exaggeration {
        Some(_) => (BEACH_BLUR.max(ZOOMED_BEACH_M / extent.longer_m as f32), 0.0),
        None => (BEACH_BLUR, height.max()),
    };
    let sea_around = CoarseField::of(water, |water| f32::from(water == Water::Ocean))
        .blurred(beach_blur * height.longer_side() as f32);
    let highest_beach = BEACH_TOP_M + BEACH_TOP_PER_SUMMIT * summit_m;
    let natural = |(x, y): (usize, usize), moisture: f32, temperature: f32| {
        let thawed = temperature >= Biome::FREEZING;
        match water.row(y)[x] {
            Water::Ocean => return Biome::Ocean,
            Water::Lake => return if thawed { Biome::Lake } else { Biome::Ice },
            _ => {}
        }
        let is_shore =
            height.row(y)[x] < highest_beach && sea_around.at((x, y)) > LEAST_SEA_ROUND_A_BEACH;
        let (east, south) = height.gradient(x, y);
        match (east * east + south * south).sqrt() / run {
            _ if is_shore && thawed => Biome::Beach,
            slope if slope > BARE_SLOPE => Biome::Bare,
            slope if slope < MOST_MARSH_SLOPE && moisture > LEAST_MARSH_MOISTURE && thawed => {
                Biome::Marsh
            }
            _ => match Biome::of_land(temperature, moisture) {
                Biome::TemperateDesert if !ground.climate.deserts => Biome::Shrubland,
                Biome::SubtropicalDesert if !ground.climate.deserts => Biome::Grassland,
                biome => biome,
            },
        }
    };
    Grid::from_bands(height.size(), |rows| {
        let moisture = ground.moisture_in(water, rows.clone());
        let temperature = ground.temperature_in(height, rows.clone());
        let mut biomes = Grid::from_fn(moisture.size(), |x, y| {
            natural((x, rows.start + y), moisture.row(y)[x], temperature.row(y)[x])
        });
        if let Some(paint) = &ground.overpaint {
            let painted = paint.biomes.resized_nearest_rows(height.size(), rows);
            biomes.update(|cell, natural| {
                painted[cell].filter(|_| natural.climate().is_some()).unwrap_or(natural)
            });
        }
        biomes
    })
}
