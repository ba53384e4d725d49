//! A quick likeness of a world. Halving the working level keeps the coarse levels of erosion, and so the valleys.

use super::{Stages, base};
use crate::erosion::EroderName;
use crate::error::Result;
use crate::grid::Grid;
use crate::map::{self, Paint};
use crate::progress::Progress;
use crate::recipe::{Inputs, Settings};
use crate::warnings::Warnings;

/// Lowers the working level to about `side`, and leaves out the eroders whose work would not show there.
pub(crate) fn coarsen(settings: &mut Settings, side: usize) {
    while settings.terrain.working_size as usize > side * 3 / 2 {
        settings.terrain.working_size = settings.terrain.working_size.div_ceil(2);
    }
    if settings.erosion.chain.contains(&EroderName::Fluvial) {
        settings
            .erosion
            .chain
            .retain(|name| !matches!(name, EroderName::Pipe | EroderName::Thermal));
    }
}

/// The relief at `side` pixels, of land that is eroded at about `working`.
pub(crate) fn draft(
    mut settings: Settings,
    working: usize,
    side: usize,
    warnings: &Warnings,
) -> Result<Grid<[u8; 3]>> {
    coarsen(&mut settings, working);
    let start = base::prepare(&mut settings, &mut Inputs::default(), warnings)?;
    let (stages, ramp) =
        (Stages::unheard(&settings, warnings), settings.ramp(warnings)?.map(|(ramp, _)| ramp));
    let mut island = stages.island(&start)?;
    let unedited = stages.carve(&island, start)?;
    let survey = stages.survey(stages.edit(&unedited, &mut island)?);
    let rasters = survey.rasters(survey.extent.frame.raster_size(side), Progress::unheard());
    Ok(map::relief(
        &rasters,
        &survey.features.rivers,
        survey.extent,
        survey.seed,
        Paint { ramp: ramp.as_ref(), ..Paint::default() },
    ))
}
