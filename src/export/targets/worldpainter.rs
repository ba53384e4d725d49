//! A heightmap and masks for WorldPainter, which makes Minecraft worlds.

use crate::export::grey_heightmap::heightmap;
use crate::export::job::ExportJob;
use crate::export::levels::{GreyLevels, HeightLimits};
use crate::export::padded::PaddedRaster;
use crate::export::sizes::Sizes;
use crate::export::target::Target;
use crate::util::error::Result;
use crate::world::Biome;

pub(super) const TARGET: Target = Target {
    other_names: &["minecraft"],
    heeds: &["exaggeration"],
    unused_keys: "map names vegetation.tree_spacing_m vegetation.ramp",
    ..Target::new("worldpainter", Sizes::any(16_385), write)
};

fn write(job: &mut ExportJob) -> Result<String> {
    const LOWEST: f64 = -64.0;
    const HIGHEST: f64 = 319.0;
    const WATER: f64 = 62.0;
    let step = (HIGHEST - LOWEST) / 65_535.0;
    // Ground that rounds to the water's own level is dry.
    let levels = GreyLevels {
        last_wet: ((WATER - 0.6 - LOWEST) / step) as u16,
        ..GreyLevels::new((WATER - LOWEST) / step, step)
    };
    let sized = job.world_at(job.size)?;
    let room = HeightLimits { emphasis: 2.0, ..levels.room(1.0, u16::MAX) };
    let (values, scale) =
        heightmap(job, &sized, PaddedRaster::centred(sized.size(), &sized), levels, room);
    job.png("height.png", &values)?;
    let biomes = &sized.rasters.biomes;
    for biome in Biome::all().filter(|biome| biomes.values.contains(biome)) {
        let mask = biomes.map(|here| if here == biome { 255u8 } else { 0 });
        job.png(&super::layers::mask_name(biome), &mask)?;
    }
    job.png("trees.png", &sized.plants().map(|[trees, _]| trees))?;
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
