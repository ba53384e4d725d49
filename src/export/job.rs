//! One export under way: its world, its folder, and the files that several targets share.

use std::io::Write;

use kurbo::Rect;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::options::ExportOptions;
use super::padded::PaddedRaster;
use super::scaling::{HeightEncoding, ScaleFactors};
use crate::export::surface::{SizedWorld, VegetatedWorld};
use crate::io::ExportSink;
use crate::io::rasters::{Pixel, write_png};
use crate::render::{MapDesign, View};
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::util::progress::{Progress, Task};
use crate::world::Geography;

pub(crate) struct ExportJob<'a> {
    pub landscape: &'a VegetatedWorld<'a>,
    pub world: &'a Geography,
    pub settings: &'a crate::recipe::Settings,
    pub design: MapDesign,
    pub options: &'a ExportOptions,
    /// The pixels or tiles along the export's longer side.
    pub size: usize,
    /// The part of the world that was asked for, in its metres. Only a battle map may be less than all of it.
    pub asked_m: Rect,
    pub files: ExportSink,
    pub task: &'a Task,
    /// What goes into `export.json`.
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

impl<'a> ExportJob<'a> {
    /// The world with its rasters at a size, which is usually `self.size`.
    pub(super) fn world_at(&self, longer: usize) -> Result<SizedWorld<'a>> {
        let size = self.world.extent.frame.raster_size(longer);
        let sized = |progress: Progress| SizedWorld::of(self.landscape, size, progress);
        let sized = self.task.stage("rasters", sized)?;
        self.task.stage("files", |_| sized)
    }

    pub(super) fn title(&self) -> &str {
        Some(self.design.title_of(View::of(self.world)))
            .filter(|it| !it.is_empty())
            .unwrap_or("Map")
    }

    /// Records a fact for `export.json`.
    pub(super) fn note(&mut self, key: &str, fact: impl Serialize) {
        self.facts.insert(key.into(), json!(fact));
    }

    /// Notes how a heightmap's pixels and values stand to the world.
    pub(super) fn note_heightmap(
        &mut self,
        sized: &SizedWorld,
        padded: PaddedRaster,
        factors: ScaleFactors,
        encoding: HeightEncoding,
    ) {
        self.note("size", padded.size);
        let world =
            json!({ "corner": padded.margin, "size": sized.size(), "cell_m": sized.cell_m() });
        self.note("world", world);
        self.note("factors", factors);
        self.note("levels", encoding);
    }

    pub(super) fn png<T: Pixel>(&self, name: &str, grid: &Grid<T>) -> Result<()> {
        self.task.stage("files", |_| self.files.write(name, |out| write_png(out, grid)))?
    }

    pub(super) fn text(&self, name: &str, text: &str) -> Result<()> {
        self.files.write(name, |out| out.write_all(text.as_bytes()))
    }

    /// Writes the instructions and the facts, and completes the folder. `steps` tell how to import the
    /// files.
    pub(super) fn finish(self, target: &str, steps: &str) -> Result<Exported> {
        let instructions = format!("{}\n\n{}\n", self.title(), steps.trim());
        self.task.stage("files", |_| ())?;
        let files =
            self.files.finish(target, &instructions, &self.facts, &self.options.warnings)?;
        Ok(Exported { instructions, facts: self.facts, files })
    }
}
