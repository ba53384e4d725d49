//! For games and editors that take one grey picture, with the sea at a fixed shade.

use crate::export::job::ExportJob;
use crate::export::levels::{GreyLevels, HeightLimits, ScaleFactors, inland_sentence};
use crate::export::padded::PaddedRaster;
use crate::export::surface::SizedWorld;
use crate::util::error::Result;
use crate::util::grid::Grid;

/// The world on a square of `cell` metres a pixel: shrunk if it is too wide, and else with sea round it.
pub(super) fn on_square(
    job: &mut ExportJob,
    cell: f64,
    levels: GreyLevels,
    top: u16,
) -> Result<(Grid<u16>, String)> {
    let sized =
        job.world_at(((job.world.extent.longer_m / cell).round() as usize).clamp(16, job.size))?;
    let padded = PaddedRaster::centred((job.size, job.size), &sized);
    Ok(heightmap(job, &sized, padded, levels, levels.room(cell, top)))
}

/// The values, and a sentence on their scale.
pub(super) fn heightmap(
    job: &mut ExportJob,
    sized: &SizedWorld,
    padded: PaddedRaster,
    levels: GreyLevels,
    room: HeightLimits,
) -> (Grid<u16>, String) {
    let factors = ScaleFactors::fitting(sized, room, job.options.exaggeration);
    job.note_heightmap(sized, padded, factors, levels);
    let heights = factors.heights(&padded.heights(&sized.rasters.height));
    (levels.values(&heights), factors.sentence() + &inland_sentence(sized))
}
