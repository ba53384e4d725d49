//! Water, moisture, temperature and biome for each pixel of the finished land.

use crate::generate::drainage::Drained;
use crate::generate::terrain::Terrain;
use crate::util::grid::{Grid, Size};
use crate::util::math::{log2, smoothstep};
use crate::util::noise::Fractal;
use crate::util::progress::Progress;
use crate::util::random::Seed;
use crate::world::{Biome, Extent, Rasters, Water, World};
use std::sync::Arc;

/// The climate's moisture, raised in valleys and beside water and lowered on ridges.
pub(super) fn local_moisture(
    terrain: &Terrain,
    drained: &Drained,
    runoff: &Grid,
    seed: Seed,
) -> Grid {
    let Terrain { height, moisture, .. } = terrain;
    let longer = height.longer_side() as f32;
    let watered = Grid::from_index(height.size(), |cell| match drained.lakes[cell] {
        0 if height[cell] > 0.0 => smoothstep(-15.0, -5.0, log2(runoff[cell])),
        0 => 0.0,
        _ => 0.2,
    });
    let (banks, valleys) = (watered.blurred(0.0016 * longer), watered.blurred(0.006 * longer));
    let land = height.map(|height| height.max(0.0));
    let (around, summit) = (land.blurred(0.008 * longer), land.max());
    let patches =
        Fractal::new(seed.key("moisture patches"), 24.0, 5).with_gain(0.62).raster(height.size());
    Grid::from_index(height.size(), |cell| {
        let shelter = (around[cell] - land[cell]) / summit;
        let local = 0.45 * banks[cell]
            + 0.9 * valleys[cell]
            + 0.13 * shelter / (shelter.abs() + 0.02)
            + 0.06 * patches[cell];
        // The driest and wettest climates leave less room to differ.
        let room = 0.45 + 2.2 * moisture[cell] * (1.0 - moisture[cell]);
        if height[cell] > 0.0 {
            (moisture[cell] + room * (local - 0.04)).clamp(0.0, 1.0)
        } else {
            moisture[cell]
        }
    })
}

impl World {
    /// The ground at any size.
    pub(crate) fn rasters_at(&self, size: Size, progress: Progress) -> Arc<Rasters> {
        if let Some(known) = self.rasters.as_ref().filter(|it| it.height.size() == size) {
            return known.clone();
        }
        let (height, water) = self.ground_at(size, progress);
        let mut moisture =
            self.ground.moisture.map(|parts| f32::from(parts) / 65535.0).resized(size);
        moisture.update(|cell, moisture| {
            if matches!(water[cell], Water::Ocean | Water::Lake) {
                1.0
            } else {
                moisture.clamp(0.0, 1.0)
            }
        });
        let mut temperature = self.ground.climate.temperatures(&height);
        if let Some(paint) = &self.ground.overpaint {
            let warming =
                paint.warming.map(|hundredths| f32::from(hundredths) / 100.0).resized(size);
            temperature.update(|cell, natural| (natural + warming[cell]).clamp(0.0, 1.0));
        }
        let mut biomes = biomes(&height, self.extent, &water, &moisture, &temperature);
        if let Some(paint) = &self.ground.overpaint {
            let painted = paint.biomes.resized_nearest(size);
            biomes.update(|cell, natural| {
                painted[cell].filter(|_| natural.climate().is_some()).unwrap_or(natural)
            });
        }
        let (datum, true_height) = (self.ground.datum.clone(), Default::default());
        Arc::new(Rasters { height, water, moisture, temperature, biomes, datum, true_height })
    }
}

fn biomes(
    height: &Grid,
    extent: Extent,
    water: &Grid<Water>,
    moisture: &Grid,
    temperature: &Grid,
) -> Grid<Biome> {
    let slope = height.slopes(extent.apparent_run(height));
    let sea_around = water
        .map(|water| f32::from(water == Water::Ocean))
        .blurred(0.002 * height.longer_side() as f32);
    let highest_beach = 2.5 + 0.0008 * height.max();
    Grid::from_index(height.size(), |cell| {
        let thawed = temperature[cell] >= Biome::FREEZING;
        match water[cell] {
            Water::Ocean => Biome::Ocean,
            Water::Lake if thawed => Biome::Lake,
            Water::Lake => Biome::Ice,
            _ if sea_around[cell] > 0.12 && height[cell] < highest_beach && thawed => Biome::Beach,
            _ if slope[cell] > 1.25 => Biome::Bare,
            _ if slope[cell] < 0.012 && moisture[cell] > 0.86 && thawed => Biome::Marsh,
            _ => Biome::of_land(temperature[cell], moisture[cell]),
        }
    })
}
