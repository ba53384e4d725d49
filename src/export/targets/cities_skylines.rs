//! A heightmap for each of the two Cities: Skylines games.

use crate::export::grey_heightmap::on_square;
use crate::export::job::ExportJob;
use crate::export::levels::GreyLevels;
use crate::export::sizes::Sizes;
use crate::export::target::Target;
use crate::util::error::Result;

pub(super) const FIRST: Target = Target {
    heeds: &["exaggeration"],
    ..Target::new("cities-skylines", Sizes::Listed(&[1081]), skylines)
};

pub(super) const SECOND: Target = Target {
    heeds: &["exaggeration"],
    ..Target::new("cities-skylines-2", Sizes::Listed(&[4096]), skylines_2)
};

fn skylines(job: &mut ExportJob) -> Result<String> {
    let (values, scale) = on_square(job, 16.0, GreyLevels::new(40.0 * 64.0, 1.0 / 64.0), u16::MAX)?;
    job.png("height.png", &values)?;
    Ok(format!(
        r"{scale}

1. Copy height.png into
     %LOCALAPPDATA%\Colossal Order\Cities_Skylines\Addons\MapEditor\Heightmaps
2. In the map editor, choose Import Heightmap, and pick it.
3. Leave the sea level at 40 m."
    ))
}

fn skylines_2(job: &mut ExportJob) -> Result<String> {
    let step = 4096.0 / 65_535.0;
    let (values, scale) = on_square(job, 3.5, GreyLevels::new(511.7 / step, step), u16::MAX)?;
    job.png("height.png", &values)?;
    Ok(format!(
        r"{scale}

1. Copy height.png into
     %USERPROFILE%\AppData\LocalLow\Colossal Order\Cities Skylines II\Heightmaps
2. In the editor's terrain panel, choose Import Heightmap, and pick it.
3. Keep these values, or enter them:
     Height Scale  4096
     Sea Level     511.7"
    ))
}
