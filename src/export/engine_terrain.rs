//! What Unreal, Unity and Godot share. Each sample of a heightmap is a vertex of the engine's terrain.

use std::io::Write;

use crate::export::job::ExportJob;
use crate::export::levels::{HeightLimits, ScaleFactors};
use crate::export::padded::PaddedRaster;
use crate::export::seven_digits;
use crate::export::surface::{SEA_BED_ONLY, SURFACES, SizedWorld, Weights, normal_map};
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::world::Water;

pub(super) const EXTRAS: &str = "Also here, with north at the top:
  color.png               the ground's colour, without light
  normal.png              the terrain's normals; import it as a normal map
  water.png               white on rivers and lakes
  trees.png, grass.png    densities
  trees.csv, trees.json   single trees
  places.csv              settlements, landmarks, and each lake at the height of its surface";

/// A sized world on a square, at its true heights in the engine's metres.
pub(super) struct EngineTerrain<'a> {
    pub sized: SizedWorld<'a>,
    pub padded: PaddedRaster,
    pub factors: ScaleFactors,
    pub cell: f64,
    pub heights: Grid,
}

impl<'a> EngineTerrain<'a> {
    /// `room` is given the world's own distance between samples, and its lowest and highest point.
    pub fn of(job: &ExportJob<'a>, room: impl Fn(f64, f64, f64) -> HeightLimits) -> Result<Self> {
        let sized = job.world_at(job.size)?;
        let height = &sized.rasters.height;
        let room = room(sized.cell_m(), height.min().min(-1.0).into(), height.max().into());
        let padded = PaddedRaster::centred((job.size, job.size), &sized);
        let factors = ScaleFactors::fitting(&sized, room, job.options.exaggeration);
        let heights = factors.heights(&padded.heights(sized.rasters.true_heights()));
        Ok(Self { heights, cell: seven_digits(room.cell), sized, padded, factors })
    }

    /// The step that adds the sea, along the engine's upward `axis`.
    pub fn sea_step(&self, axis: &str) -> String {
        match self.sized.has_sea() {
            true => format!("Put the sea at {axis} = 0."),
            false => format!(
                "The world has no sea. Sea level is at {axis} = 0, and the ground has its true heights."
            ),
        }
    }

    /// Writes the [`EXTRAS`], and returns the weights. `axes` is given metres east and south of the first sample, and up.
    pub fn write_extras(
        &self,
        job: &ExportJob,
        green_is_north: bool,
        axes: impl Fn([f64; 3]) -> [f64; 3],
    ) -> Result<Grid<Weights>> {
        let Self { sized, padded, .. } = self;
        let plants = sized.plants();
        job.png("color.png", &padded.colors(&sized.painted(Some(&plants), true)))?;
        job.png("normal.png", &normal_map(&self.heights, self.cell as f32, green_is_north))?;
        let is_fresh = |water| matches!(water, Water::Lake | Water::River);
        let fresh = sized.rasters.water.map(|water| if is_fresh(water) { 255u8 } else { 0 });
        job.png("water.png", &padded.filled(&fresh, 0))?;
        for (kind, name) in ["trees.png", "grass.png"].into_iter().enumerate() {
            job.png(name, &padded.filled(&plants.map(|both| both[kind]), 0))?;
        }
        job.tables(sized, &plants, &|at, height_m| {
            let [east, south] = padded.vertex(at).map(|samples| samples * self.cell);
            axes([east, south, self.factors.height(height_m)])
        })?;
        Ok(padded.covered(&sized.weights(&plants), SEA_BED_ONLY))
    }
}

pub(super) fn write_raw<'a>(
    job: &ExportJob,
    name: &str,
    rows: impl Iterator<Item = &'a [u16]>,
) -> Result<()> {
    job.files
        .write(name, |out| rows.flatten().try_for_each(|value| out.write_all(&value.to_le_bytes())))
}

/// Writes four weights to a picture, and says which.
pub(super) fn write_splats(job: &ExportJob, weights: &Grid<Weights>) -> Result<String> {
    let mut legend = String::new();
    for (map, surfaces) in SURFACES.chunks(4).enumerate() {
        let name = format!("splat-{map}.png");
        let four =
            |all: Weights| [0, 1, 2, 3].map(|at| all.get(4 * map + at).copied().unwrap_or(0));
        job.png(&name, &weights.map(four))?;
        let named = "RGBA".chars().zip(surfaces);
        let channels: Vec<_> = named.map(|(channel, it)| format!("{channel} {it}")).collect();
        legend += &format!("     {name}: {}\n", channels.join(", "));
    }
    Ok(legend)
}
