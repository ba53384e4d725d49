//! A picture for the heightmap converter of Azgaar's Fantasy Map Generator.

use crate::export::job::ExportJob;
use crate::export::levels::{GreyLevels, ScaleFactors, inland_sentence};
use crate::export::padded::PaddedRaster;
use crate::export::sizes::Sizes;
use crate::export::target::Target;
use crate::util::error::Result;

pub(super) const TARGET: Target = Target::new("azgaar", Sizes::any(8192), write);

fn write(job: &mut ExportJob) -> Result<String> {
    // The converter keeps only 100 colours, so the shore lies in a gap round its own, from 48 to 49.
    let levels = GreyLevels { last_wet: 32, ..GreyLevels::new(53.0, 1.0) };
    let sized = job.world_at(job.size)?;
    let height = &sized.rasters.height;
    let [up, down] = [202.0 / height.max().max(1e-3), 53.0 / (-height.min()).max(1.0)]
        .map(|factor| crate::export::seven_digits(factor.into()));
    let factors =
        ScaleFactors { across: crate::export::seven_digits(1.0 / sized.cell_m()), up, down };
    job.note_heightmap(&sized, PaddedRaster::centred(sized.size(), &sized), factors, levels);
    job.png("height.png", &levels.values(&factors.heights(height)).map(|value| value as u8))?;
    let (width, rows) = sized.size();
    Ok(format!(
        "Land is grey 53 plus {up} for each metre of height. The sea is grey 32 or darker.{inland}

1. Under Options, set the canvas size to {width} x {rows}, and make a new map.
2. Choose Tools > Heightmap > Erase > Image Converter, and load height.png.
3. Auto-assign the colours by luminosity, and complete the conversion.
4. Under Units, set the distance scale to {km} km a pixel.",
        inland = inland_sentence(&sized),
        km = crate::export::seven_digits(sized.cell_m() / 1000.0)
    ))
}
