//! Unreal, Unity and Godot. Each sample of a heightmap is a vertex of the engine's terrain.

use std::io::Write;

use super::job::ExportJob;
use super::levels::{Factors, HeightLimits, Levels};
use super::padded::PaddedRaster;
use super::tidy;
use crate::export::surface::{SEA_BED_ONLY, SURFACES, SizedWorld, Weights, normal_map};
use crate::io::write_exr;
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::world::Water;

const EXTRAS: &str = "Also here, with north at the top:
  color.png               the ground's colour, without light
  normal.png              the terrain's normals; import it as a normal map
  water.png               white on rivers and lakes
  trees.png, grass.png    densities
  trees.csv, trees.json   single trees
  places.csv              settlements, landmarks, and each lake at the height of its surface";

/// A site on a square, at its true heights in the engine's metres.
struct EngineTerrain<'a> {
    site: SizedWorld<'a>,
    padded: PaddedRaster,
    factors: Factors,
    cell: f64,
    heights: Grid,
}

impl<'a> EngineTerrain<'a> {
    /// `room` is given the world's own distance between samples, and its lowest and highest point.
    fn of(job: &ExportJob<'a>, room: impl Fn(f64, f64, f64) -> HeightLimits) -> Result<Self> {
        let site = job.site(job.size)?;
        let height = &site.rasters.height;
        let room = room(site.cell_m(), height.min().min(-1.0).into(), height.max().into());
        let (padded, factors) = (
            PaddedRaster::centred((job.size, job.size), &site),
            Factors::fitting(&site, room, job.options.exaggeration),
        );
        let heights = factors.heights(&padded.heights(site.rasters.true_heights()));
        Ok(Self { heights, cell: tidy(room.cell), site, padded, factors })
    }

    /// The step that adds the sea, along the engine's upward `axis`.
    fn sea_step(&self, axis: &str) -> String {
        match self.site.has_sea() {
            true => format!("Put the sea at {axis} = 0."),
            false => format!(
                "The world has no sea. Sea level is at {axis} = 0, and the ground has its true heights."
            ),
        }
    }

    /// Writes the [`EXTRAS`], and returns the weights. `axes` is given metres east and south of the first sample, and up.
    fn write_extras(
        &self,
        job: &ExportJob,
        green_is_north: bool,
        axes: impl Fn([f64; 3]) -> [f64; 3],
    ) -> Result<Grid<Weights>> {
        let Self { site, padded, .. } = self;
        let plants = site.plants();
        job.png("color.png", &padded.colors(&site.painted(Some(&plants), true)))?;
        job.png("normal.png", &normal_map(&self.heights, self.cell as f32, green_is_north))?;
        let is_fresh = site
            .rasters
            .water
            .map(|water| if matches!(water, Water::Lake | Water::River) { 255u8 } else { 0 });
        job.png("water.png", &padded.filled(&is_fresh, 0))?;
        for (kind, name) in ["trees.png", "grass.png"].into_iter().enumerate() {
            job.png(name, &padded.filled(&plants.map(|both| both[kind]), 0))?;
        }
        job.tables(site, &plants, &|at, height_m| {
            let [east, south] = padded.vertex(at).map(|samples| samples * self.cell);
            axes([east, south, self.factors.height(height_m)])
        })?;
        Ok(padded.covered(&site.weights(&plants), SEA_BED_ONLY))
    }
}

fn write_raw<'a>(job: &ExportJob, name: &str, rows: impl Iterator<Item = &'a [u16]>) -> Result<()> {
    job.files
        .write(name, |out| rows.flatten().try_for_each(|value| out.write_all(&value.to_le_bytes())))
}

/// Writes four weights to a picture, and says which.
fn write_splats(job: &ExportJob, weights: &Grid<Weights>) -> Result<String> {
    let mut legend = String::new();
    for (map, surfaces) in SURFACES.chunks(4).enumerate() {
        let name = format!("splat-{map}.png");
        job.png(
            &name,
            &weights.map(|all| {
                [0, 1, 2, 3].map(|channel| all.get(4 * map + channel).copied().unwrap_or(0))
            }),
        )?;
        let channels: Vec<_> = "RGBA"
            .chars()
            .zip(surfaces)
            .map(|(channel, surface)| format!("{channel} {surface}"))
            .collect();
        legend += &format!("     {name}: {}\n", channels.join(", "));
    }
    Ok(legend)
}

pub(super) fn unreal(job: &mut ExportJob) -> Result<String> {
    let stage = EngineTerrain::of(job, |cell, _, _| HeightLimits::boundless(cell))?;
    // With the sea at the actor's zero, a water plane needs no offset.
    let span = 2.0 * (f64::from(stage.heights.max().max(-stage.heights.min())).floor() + 2.0);
    let levels = Levels::new(32_768.0, span / 65_536.0);
    job.note_heightmap(&stage.site, stage.padded, stage.factors, levels);
    let values = levels.values(&stage.heights);
    job.png("height.png", &values)?;
    write_raw(job, "height.r16", values.values.chunks(job.size))?;
    let half = stage.cell * (job.size - 1) as f64 / 2.0;
    let weights = stage.write_extras(job, false, |[east, south, up]| {
        [east - half, south - half, up].map(|metres| 100.0 * metres)
    })?;
    for (layer, surface) in SURFACES.iter().enumerate() {
        job.png(&format!("weight-{surface}.png"), &weights.map(|all| all[layer]))?;
    }
    let (size, quads) = (job.size, if job.size > 4033 { 127 } else { 63 });
    let (components, across, up) =
        ((size - 1) / (2 * quads), tidy(100.0 * stage.cell), tidy(span * 100.0 / 512.0));
    Ok(format!(
        "{scale}

1. In Landscape mode, choose Manage > New > Import from File, and enter:
     Heightmap File          height.png (height.r16 holds the same)
     Location                0, 0, 0
     Scale                   {across}, {across}, {up}
     Section Size            {quads}x{quads} Quads
     Sections Per Component  2x2 Sections
     Number of Components    {components} x {components}
     Overall Resolution      {size} x {size}
2. Give the material seven weight-blended layers, and each its weight-NAME.png:
     {layers}
3. {sea}

{EXTRAS}
Positions are centimetres from the landscape's middle: x east, y south, z up.",
        scale = stage.factors.sentence(),
        sea = stage.sea_step("Z"),
        layers = SURFACES.join(", ")
    ))
}

pub(super) fn unity(job: &mut ExportJob) -> Result<String> {
    const WIDEST_M: f64 = 100_000.0;
    const TALLEST_M: f64 = 9_990.0;
    const LARGEST_SPLAT: usize = 2048;
    let cells = job.size - 1;
    let stage = EngineTerrain::of(job, |cell, lowest, highest| {
        let share = TALLEST_M / (highest - lowest);
        HeightLimits {
            above: share * highest,
            below: -share * lowest,
            ..HeightLimits::boundless(cell.min(WIDEST_M / cells as f64))
        }
    })?;
    let (levels, lowest, span) = Levels::spanning(&stage.heights, 65_536.0);
    job.note_heightmap(&stage.site, stage.padded, stage.factors, levels);
    write_raw(job, "height.raw", levels.values(&stage.heights).values.chunks(job.size).rev())?;
    let side = tidy(stage.cell * cells as f64).min(WIDEST_M);
    let weights = stage.write_extras(job, true, |[east, south, up]| [east, up, side - south])?;
    let splat = cells.min(LARGEST_SPLAT);
    let legend = write_splats(job, &weights.resized_nearest((splat, splat)))?;
    Ok(format!(
        "{scale}

1. Add a Terrain. Under Terrain Settings, press Import Raw, choose height.raw, and enter:
     Depth            Bit 16
     Resolution       {size}
     Byte Order       Windows
     Flip Vertically  off
     Terrain Size     {side}, {span}, {side}
2. Set the Terrain's position to 0, {lowest}, 0. {sea}
3. Set Control Texture Resolution to {splat}, and add seven terrain layers in this order:
{legend}   Import the two pictures with sRGB and compression off, and apply them with the
   Terrain Tools package or TerrainData.SetAlphamaps.

{EXTRAS}
Positions are metres from the south-west corner: x east, y up from the sea, z north.",
        scale = stage.factors.sentence(),
        sea = stage.sea_step("y"),
        size = job.size
    ))
}

pub(super) fn godot(job: &mut ExportJob) -> Result<String> {
    // Terrain3D's limits on the spacing of vertices.
    let stage =
        EngineTerrain::of(job, |cell, _, _| HeightLimits::boundless(cell.clamp(0.25, 100.0)))?;
    let (levels, lowest, span) = Levels::spanning(&stage.heights, 65_535.0);
    job.note_heightmap(&stage.site, stage.padded, stage.factors, levels);
    job.files.write("height.exr", |out| write_exr(out, &stage.heights, &["R", "G", "B"]))?;
    write_raw(job, "height.raw", levels.values(&stage.heights).values.chunks(job.size))?;
    let weights = stage.write_extras(job, true, |[east, south, up]| [east, up, south])?;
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
        scale = stage.factors.sentence(),
        sea = stage.sea_step("y"),
        cell = stage.cell,
        size = job.size,
        up = span / 1000.0
    ))
}
