//! Games and editors that take one grey picture, with the sea at a fixed shade.

use super::job::ExportJob;
use super::levels::{Factors, HeightLimits, Levels, inland_sentence};
use super::padded::PaddedRaster;
use crate::export::surface::SizedWorld;
use crate::io::rasters::write_bmp_rgb;
use crate::io::write_bmp;
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::world::Biome;

/// The world on a square of `cell` metres a pixel: shrunk if it is too wide, and else with sea round it.
fn on_square(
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
fn heightmap(
    job: &mut ExportJob,
    site: &SizedWorld,
    padded: PaddedRaster,
    levels: Levels,
    room: HeightLimits,
) -> (Grid<u16>, String) {
    let factors = Factors::fitting(site, room, job.options.exaggeration);
    job.note_heightmap(site, padded, factors, levels);
    (
        levels.values(&factors.heights(&padded.heights(&site.rasters.height))),
        factors.sentence() + &inland_sentence(site),
    )
}

/// Whole large cities, and no more than the sixteen that most regions have.
pub(super) fn simcity_size(longer_m: f64) -> usize {
    ((longer_m / 4096.0).ceil() as usize).clamp(1, 4) * 256 + 1
}

pub(super) fn simcity(job: &mut ExportJob) -> Result<String> {
    let (values, scale) = on_square(job, 16.0, Levels::new(250.0 / 3.0, 3.0), 255)?;
    job.files.write("height.bmp", |out| write_bmp(out, &values.map(|value| value as u8)))?;
    let km = job.size / 64;
    let city = |x: usize, y: usize| match x.max(y) {
        far if far < km / 4 * 4 => [0, 0, 255],
        far if far < km / 2 * 2 => [0, 255, 0],
        _ => [255, 0, 0],
    };
    job.files.write("config.bmp", |out| write_bmp_rgb(out, &Grid::from_fn((km, km), city)))?;
    Ok(format!(
        r"{scale}
The region is {km} x {km} small cities. Grey 83 is water and 84 is land, at 3 m a step.

1. In SimCity 4, create a new region, and leave the game.
2. Copy config.bmp into the region's folder under Documents\SimCity 4\Regions.
3. Open the region, press Ctrl+Shift+Alt+R, and choose height.bmp."
    ))
}

pub(super) fn skylines(job: &mut ExportJob) -> Result<String> {
    let (values, scale) = on_square(job, 16.0, Levels::new(40.0 * 64.0, 1.0 / 64.0), u16::MAX)?;
    job.png("height.png", &values)?;
    Ok(format!(
        r"{scale}

1. Copy height.png into
     %LOCALAPPDATA%\Colossal Order\Cities_Skylines\Addons\MapEditor\Heightmaps
2. In the map editor, choose Import Heightmap, and pick it.
3. Leave the sea level at 40 m."
    ))
}

pub(super) fn skylines_2(job: &mut ExportJob) -> Result<String> {
    let step = 4096.0 / 65_535.0;
    let (values, scale) = on_square(job, 3.5, Levels::new(511.7 / step, step), u16::MAX)?;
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

pub(super) fn world_painter(job: &mut ExportJob) -> Result<String> {
    const LOWEST: f64 = -64.0;
    const HIGHEST: f64 = 319.0;
    const WATER: f64 = 62.0;
    let step = (HIGHEST - LOWEST) / 65_535.0;
    // Ground that rounds to the water's own level is dry.
    let levels = Levels {
        last_wet: ((WATER - 0.6 - LOWEST) / step) as u16,
        ..Levels::new((WATER - LOWEST) / step, step)
    };
    let site = job.site(job.size)?;
    let room = HeightLimits { emphasis: 2.0, ..levels.room(1.0, u16::MAX) };
    let (values, scale) =
        heightmap(job, &site, PaddedRaster::centred(site.size(), &site), levels, room);
    job.png("height.png", &values)?;
    let biomes = &site.rasters.biomes;
    for biome in Biome::all().filter(|biome| biomes.values.contains(biome)) {
        job.png(
            &super::layers::mask_name(biome),
            &biomes.map(|here| if here == biome { 255u8 } else { 0 }),
        )?;
    }
    job.png("trees.png", &site.plants().map(|[trees, _]| trees))?;
    Ok(format!(
        "{scale}
One pixel is one block.

1. Choose File > Import new world > From height map, pick height.png, and enter:
     Scale          100%
     Build limits   -64 to 320
                    From image  To Minecraft
     Low mapping    0           {LOWEST}
     Water level                {WATER}
     High mapping   65535       {HIGHEST}
2. For each picture in biomes, choose Edit > Import > Mask as terrain or layer, with a
   threshold of 128. Import trees.png over its full range as a forest layer."
    ))
}

pub(super) fn azgaar(job: &mut ExportJob) -> Result<String> {
    // The converter keeps only 100 colours, so the shore lies in a gap round its own, from 48 to 49.
    let levels = Levels { last_wet: 32, ..Levels::new(53.0, 1.0) };
    let site = job.site(job.size)?;
    let height = &site.rasters.height;
    let [up, down] = [202.0 / height.max().max(1e-3), 53.0 / (-height.min()).max(1.0)]
        .map(|factor| super::tidy(factor.into()));
    let factors = Factors { across: super::tidy(1.0 / site.cell_m()), up, down };
    job.note_heightmap(&site, PaddedRaster::centred(site.size(), &site), factors, levels);
    job.png("height.png", &levels.values(&factors.heights(height)).map(|value| value as u8))?;
    let (width, rows) = site.size();
    Ok(format!(
        "Land is grey 53 plus {up} for each metre of height. The sea is grey 32 or darker.{inland}

1. Under Options, set the canvas size to {width} x {rows}, and make a new map.
2. Choose Tools > Heightmap > Erase > Image Converter, and load height.png.
3. Auto-assign the colours by luminosity, and complete the conversion.
4. Under Units, set the distance scale to {km} km a pixel.",
        inland = inland_sentence(&site),
        km = super::tidy(site.cell_m() / 1000.0)
    ))
}
