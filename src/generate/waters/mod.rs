//! Drains the finished terrain, traces its coasts, lakes and rivers, and gives rasters of it at any size.
//!
//! The "working level" is the resolution at which the root world's land is eroded.

mod channels;
mod cover;
pub(super) mod outlines;
mod resize;
mod rivers;
pub(super) mod soil;

use std::sync::Arc;

use super::drawn_rivers::lay_beds;
use super::island::RiverSettings;
use super::terrain::{Terrain, UneditedMeasures};
use crate::util::grid::Grid;
use crate::util::progress::Progress;
use crate::util::random::Seed;
use crate::util::threads::join;
use crate::util::warnings::Warnings;
use crate::world::{ClimateSettings, Extent, Geography, Ground, Thickness, Water, Waters};

pub(super) use resize::join_the_seas;
pub(super) use rivers::{runoff_of, runoff_under};

/// The ground and the waters of a root world, with its rasters at the working level.
pub(crate) fn trace(
    seed: Seed,
    extent: Extent,
    mut terrain: Terrain,
    rivers: &RiverSettings,
    climate: &ClimateSettings,
    warnings: &Warnings,
) -> Geography {
    let size = terrain.height.size();
    let channels = lay_beds(&mut terrain, seed, warnings);
    let mut height = std::mem::take(&mut terrain.height);
    let mut drained = terrain.drain(&mut height, seed);
    terrain.height = height;
    channels::direct_flow(&channels, &terrain.height, &mut drained);
    let mut runoff = rivers::runoff(&drained, &terrain, rivers.least_basin);
    channels::fill(&channels, &drained.flow, rivers.least_basin, &mut runoff);
    let criteria = rivers::RiverCriteria {
        least_basin: rivers.least_basin,
        greatest_flow: terrain.unedited.map_or_else(|| runoff.max(), |it| it.greatest_flow),
        run: terrain.run,
        sources: &terrain.sources,
        channels: &channels,
    };
    let ((coasts, lakes), rivers) = join(
        || {
            (
                outlines::coasts(&terrain.height, extent),
                outlines::lakes(&drained.lakes, &drained.lake_levels, extent),
            )
        },
        || rivers::trace(&terrain.height, &drained, &runoff, &criteria, extent),
    );
    let moisture = cover::local_moisture(&terrain, &drained, &runoff, seed);
    let subsoil = terrain
        .rock
        .take()
        .map(|rock| soil::subsoil(&terrain.height, rock, &moisture, climate, extent));
    let ground = Ground {
        height: terrain.height,
        water: Grid::filled(size, Water::Land),
        biomes: Grid::default(),
        moisture: moisture.map(|moisture| (moisture * f32::from(u16::MAX) + 0.5) as u16),
        lake_level: drained.lakes.map(|label| drained.lake_levels[label as usize]),
        wear: Thickness::of(&terrain.erosion.wear),
        deposit: Thickness::of(&terrain.erosion.deposit),
        subsoil,
        climate: climate.clone(),
        overpaint: terrain.overpaint,
        datum: terrain.datum,
        finer_valleys: terrain.character.finer_valleys,
    };
    let mut world = Geography::unsettled(seed, extent, ground, Waters { coasts, rivers, lakes });
    // These rasters are freed first, to lower the peak of memory.
    drop((
        drained,
        runoff,
        moisture,
        terrain.moisture,
        terrain.runoff,
        terrain.temperature,
        terrain.erosion,
        terrain.trunks,
        terrain.lake_basins,
    ));

    let (height, water) = world.watered_under(
        terrain.unedited.map(|it| it.summit_m),
        world.ground.height.clone(),
        |height, water| world.lay_rivers(height, water),
    );
    world.finish_ground(height, water);
    world
}

/// What [`trace`] would judge this terrain by.
pub(super) fn measures(terrain: &Terrain, seed: Seed) -> UneditedMeasures {
    let drained = terrain.drain(&mut terrain.height.clone(), seed);
    let greatest_flow = rivers::runoff(&drained, terrain, 0.0).max();
    UneditedMeasures { summit_m: terrain.height.max(), greatest_flow }
}

impl Geography {
    /// Takes the ground with its rivers in their beds, and gives it its biomes and its rasters.
    pub(super) fn finish_ground(&mut self, height: Grid, water: Grid<Water>) {
        let (size, ground) = (height.size(), Arc::make_mut(&mut self.ground));
        (ground.height, ground.water) = (height, water);
        let rasters = self.rasters_at(size, Progress::default());
        Arc::make_mut(&mut self.ground).biomes = rasters.biomes.clone();
        self.cached_rasters = Some(rasters);
    }
}
