//! A terrain for Godot's Terrain3D and HTerrain.

use crate::export::engine_terrain::{EXTRAS, EngineTerrain, write_raw, write_splats};
use crate::export::job::ExportJob;
use crate::export::levels::{GreyLevels, HeightLimits};
use crate::export::sizes::Sizes;
use crate::export::surface::Weights;
use crate::export::target::Target;
use crate::io::write_exr;
use crate::util::error::Result;
pub(super) const TARGET: Target = Target {
    heeds: &["exaggeration"],
    unused_keys: "map",
    ..Target::new("godot", Sizes::Listed(&[65, 129, 257, 513, 1025, 2049, 4097]), write)
};

fn write(job: &mut ExportJob) -> Result<String> {
    // Terrain3D's limits on the spacing of vertices.
    let terrain =
        EngineTerrain::of(job, |cell, _, _| HeightLimits::boundless(cell.clamp(0.25, 100.0)))?;
    let (levels, lowest, span) = GreyLevels::spanning(&terrain.heights, 65_535.0);
    job.note_heightmap(&terrain.sized, terrain.padded, terrain.factors, levels);
    job.files.write("height.exr", |out| write_exr(out, &terrain.heights, &["R", "G", "B"]))?;
    write_raw(job, "height.raw", levels.values(&terrain.heights).values.chunks(job.size))?;
    let weights = terrain.write_extras(job, true, |[east, south, up]| [east, up, south])?;
    let legend = write_splats(job, &weights)?;
    let merged = |[sand, grass, forest, soil, rock, snow, bed]: Weights| {
        [grass + forest, sand + soil + bed, snow, rock]
    };
    job.png("splat.png", &weights.map(merged))?;
    Ok(format!(
        "{scale}

With Terrain3D, open its importer scene and enter:
     Height File Name  height.exr
     Color File Name   color.png
     Import Position   0, 0
     Import Scale      1
     Height Offset     0
     Region Size       256 or more
   Press Run Import and Save To Disk. On your own Terrain3D node, set:
     Vertex Spacing    {cell}

With HTerrain, choose Terrain > Import maps and enter:
     Heightmap         height.raw (16 bits, little-endian, {size} x {size})
     Min Height        0
     Max Height        1000
     Splatmap          splat.png: R plants, G sand and soil, B snow, A rock
   On the node, set:
     Map Scale         {cell}, {up}, {cell}
     Position          0, {lowest}, 0
   For a shader with more layers:
{legend}
{sea}

{EXTRAS}
Positions are metres from the north-west corner: x east, y up from the sea, z south.",
        scale = terrain.factors.sentence(),
        sea = terrain.sea_step("y"),
        cell = terrain.cell,
        size = job.size,
        up = span / 1000.0
    ))
}
