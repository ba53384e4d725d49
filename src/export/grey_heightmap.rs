//! For games and editors that take one grey picture, with the sea at a fixed shade.

use crate::export::job::ExportJob;
use crate::export::levels::{Factors, HeightLimits, Levels, inland_sentence};
use crate::export::padded::PaddedRaster;
use crate::export::surface::SizedWorld;
use crate::util::error::Result;
use crate::util::grid::Grid;

/// The world on a square of `cell` metres a pixel: shrunk if it is too wide, and else with sea round it.
pub(super) fn on_square(
    job: &mut ExportJob,
    cell: f64,
    levels: Levels,
    top: u16,
) -> Result<(Grid<u16>, String)> {
    let site =
        job.site(((job.world.extent.longer_m / cell).round() as usize).clamp(16, job.size))?;
    let padded = PaddedRaster::centred((job.size, job.size), &site);
    Ok(heightmap(job, &site, padded, levels, levels.room(cell, top)))
}

/// The values, and a sentence on their scale.
pub(super) fn heightmap(
    job: &mut ExportJob,
    site: &SizedWorld,
    padded: PaddedRaster,
    levels: Levels,
    room: HeightLimits,
) -> (Grid<u16>, String) {
    let factors = Factors::fitting(site, room, job.options.exaggeration);
    job.note_heightmap(site, padded, factors, levels);
    let heights = factors.heights(&padded.heights(&site.rasters.height));
    (levels.values(&heights), factors.sentence() + &inland_sentence(site))
}
