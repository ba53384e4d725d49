//! One export under way: its world, its folder, and the files that several targets share.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::hundredths;
use super::levels::{GreyLevels, ScaleFactors};
use super::options::ExportOptions;
use super::padded::PaddedRaster;
use crate::export::surface::{Plants, SizedWorld, Tree, VegetatedWorld};
use crate::io::rasters::{Pixel, write_png};
use crate::io::{ExportSink, tables};
use crate::render::MapDesign;
use crate::util::error::Result;
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::progress::{Progress, Task};
use crate::world::World;

pub(crate) struct ExportJob<'a> {
    pub landscape: &'a VegetatedWorld<'a>,
    pub world: &'a World,
    pub settings: &'a crate::recipe::Settings,
    pub design: MapDesign,
    pub options: &'a ExportOptions,
    /// The longer side.
    pub size: usize,
    pub files: ExportSink,
    pub task: &'a Task,
    /// For `export.json`.
    pub facts: Map<String, Value>,
}

/// What an export has to tell.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Exported {
    pub instructions: String,
    pub facts: serde_json::Map<String, serde_json::Value>,
    /// Each with its bytes, unless they went to a folder.
    pub files: Vec<(String, Vec<u8>)>,
}

/// Turns a position in a sized world's pixels, and a true height, into the target's x, y and z.
pub(super) type Axes<'a> = &'a dyn Fn(Point, f32) -> [f64; 3];

impl<'a> ExportJob<'a> {
    /// The world with its rasters at a size, which is usually `self.size`.
    pub(super) fn world_at(&self, longer: usize) -> Result<SizedWorld<'a>> {
        let size = self.world.extent.frame.raster_size(longer);
        let sized = |progress: Progress| SizedWorld::of(self.landscape, size, progress);
        let sized = self.task.stage("rasters", sized)?;
        self.task.stage("files", |_| sized)
    }

    pub(super) fn title(&self) -> &str {
        self.design.title_of(self.world)
    }

    pub(super) fn note(&mut self, key: &str, fact: impl Serialize) {
        self.facts.insert(key.into(), json!(fact));
    }

    /// Notes how a heightmap's pixels and values stand to the world.
    pub(super) fn note_heightmap(
        &mut self,
        sized: &SizedWorld,
        padded: PaddedRaster,
        factors: ScaleFactors,
        levels: GreyLevels,
    ) {
        self.note("size", padded.size);
        let world =
            json!({ "corner": padded.margin, "size": sized.size(), "cell_m": sized.cell_m() });
        self.note("world", world);
        self.note("factors", factors);
        self.note("levels", levels);
    }

    pub(super) fn png<T: Pixel>(&self, name: &str, grid: &Grid<T>) -> Result<()> {
        self.task.stage("files", |_| self.files.write(name, |out| write_png(out, grid)))?
    }

    /// `trees.csv`, `trees.json` and `places.csv`.
    pub(super) fn tables(&self, sized: &SizedWorld, plants: &Plants, axes: Axes) -> Result<()> {
        const COLUMNS: [&str; 6] = ["x", "y", "z", "species", "height_m", "turn_degrees"];
        let height = &sized.rasters.height;
        let trees = sized.trees(plants, self.landscape.tree_spacing_m()?);
        let position = |at: Point, model_m: f32| {
            axes(at, sized.true_m(model_m, at)).map(|length| json!(hundredths(length)))
        };
        let row = |tree: &Tree| {
            let [x, y, z] = position(tree.at, height.sample_at(tree.at));
            let height_m = hundredths(tree.height_m.into());
            [x, y, z, json!(tree.species), json!(height_m), json!(tree.turn_degrees)]
        };
        self.files
            .write("trees.csv", |out| tables::write_csv(out, COLUMNS, trees.iter().map(row)))?;
        self.files
            .write("trees.json", |out| tables::write_json(out, COLUMNS, trees.iter().map(row)))?;

        let World { places, waters, .. } = self.world;
        let place = |name: &str, kind: Value, at: [f64; 2], level_m: Option<f32>| {
            let at = sized.in_pixels(at);
            let [x, y, z] = position(at, level_m.unwrap_or(height.sample_at(at).max(0.0)));
            [json!(name), kind, x, y, z]
        };
        let mut rows = Vec::new();
        for it in &places.settlements {
            rows.push(place(&it.name, json!(it.rank), [it.x, it.y], None));
        }
        for it in &places.landmarks {
            rows.push(place(&it.name, json!(it.kind), [it.x, it.y], None));
        }
        for it in &places.markers {
            rows.push(place(&it.name, json!(it.kind), [it.x, it.y], None));
        }
        for it in &waters.lakes {
            rows.push(place(&it.name, json!("lake"), it.middle(), Some(it.level_m)));
        }
        let columns = ["name", "kind", "x", "y", "z"];
        self.files.write("places.csv", |out| tables::write_csv(out, columns, rows.into_iter()))
    }

    pub(super) fn finish(self, target: &str, steps: &str) -> Result<Exported> {
        let instructions = format!("{}\n\n{}\n", self.title(), steps.trim());
        self.task.stage("files", |_| ())?;
        let files =
            self.files.finish(target, &instructions, &self.facts, &self.options.warnings)?;
        Ok(Exported { instructions, facts: self.facts, files })
    }
}
