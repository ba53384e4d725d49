//! One export under way: its world, its folder, and the files that several targets share.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::canvas::Canvas;
use super::levels::{Factors, Levels};
use super::{ExportOptions, Exported, hundredths};
use crate::error::Result;
use crate::formats::rasters::{Pixel, write_png};
use crate::formats::{ExportFolder, tables};
use crate::geometry::Point;
use crate::grid::Grid;
use crate::map::Brief;
use crate::progress::{Listener, Progress};
use crate::surface::{Estate, Plants, Site, Tree};
use crate::world::Chart;

pub(crate) struct Job<'a> {
    pub estate: &'a Estate,
    pub chart: &'a Chart,
    pub brief: Brief,
    pub options: &'a ExportOptions,
    /// The longer side.
    pub size: usize,
    pub folder: ExportFolder,
    pub listener: Listener<'a>,
    /// For `export.json`.
    pub facts: Map<String, Value>,
}

/// Turns a position in a site's pixels, and a true height, into the target's x, y and z.
pub(super) type Axes<'a> = &'a dyn Fn(Point, f32) -> [f64; 3];

impl<'a> Job<'a> {
    pub(super) fn site(&self, longer: usize) -> Site<'a> {
        let size = self.chart.extent.frame.raster_size(longer);
        let site = Site::of(self.estate, size, Progress::begin(self.listener, "rasters"));
        Progress::begin(self.listener, "files");
        site
    }

    pub(super) fn title(&self) -> &str {
        if self.brief.title.trim().is_empty() { &self.chart.places.name } else { &self.brief.title }
    }

    pub(super) fn note(&mut self, key: &str, fact: impl Serialize) {
        self.facts.insert(key.into(), json!(fact));
    }

    /// Notes how a heightmap's pixels and values stand to the world.
    pub(super) fn note_heightmap(
        &mut self,
        site: &Site,
        canvas: Canvas,
        factors: Factors,
        levels: Levels,
    ) {
        self.note("size", canvas.size);
        self.note(
            "world",
            json!({ "corner": canvas.margin, "size": site.size(), "cell_m": site.cell_m() }),
        );
        self.note("factors", factors);
        self.note("levels", levels);
    }

    pub(super) fn png<T: Pixel>(&self, name: &str, grid: &Grid<T>) -> Result<()> {
        self.folder.write(name, |out| write_png(out, grid))
    }

    /// `trees.csv`, `trees.json` and `places.csv`.
    pub(super) fn tables(&self, site: &Site, plants: &Plants, axes: Axes) -> Result<()> {
        const COLUMNS: [&str; 6] = ["x", "y", "z", "species", "height_m", "turn_degrees"];
        let height = &site.rasters.height;
        let trees = site.trees(plants, self.estate.tree_spacing_m()?);
        let row = |tree: &Tree| {
            let [x, y, z] = axes(tree.at, site.true_m(height.sample_at(tree.at), tree.at))
                .map(|length| json!(hundredths(length)));
            [
                x,
                y,
                z,
                json!(tree.species),
                json!(hundredths(tree.height_m.into())),
                json!(tree.turn_degrees),
            ]
        };
        self.folder
            .write("trees.csv", |out| tables::write_csv(out, COLUMNS, trees.iter().map(row)))?;
        self.folder
            .write("trees.json", |out| tables::write_json(out, COLUMNS, trees.iter().map(row)))?;

        let Chart { places, features, .. } = self.chart;
        let place = |name: &str, kind: Value, at: [f64; 2], level_m: Option<f32>| {
            let at = site.in_pixels(at);
            let [x, y, z] =
                axes(at, site.true_m(level_m.unwrap_or(height.sample_at(at).max(0.0)), at))
                    .map(|length| json!(hundredths(length)));
            [json!(name), kind, x, y, z]
        };
        let rows = (places
            .settlements
            .iter()
            .map(|it| place(&it.name, json!(it.rank), [it.x, it.y], None)))
        .chain(
            places.landmarks.iter().map(|it| place(&it.name, json!(it.kind), [it.x, it.y], None)),
        )
        .chain(
            features
                .lakes
                .iter()
                .map(|it| place(&it.name, json!("lake"), it.middle(), Some(it.level_m))),
        );
        self.folder.write("places.csv", |out| {
            tables::write_csv(out, ["name", "kind", "x", "y", "z"], rows)
        })
    }

    pub(super) fn finish(self, target: &str, steps: &str) -> Result<Exported> {
        let instructions = format!("{}\n\n{}\n", self.title(), steps.trim());
        let files =
            self.folder.finish(target, &instructions, &self.facts, &self.options.warnings)?;
        Ok(Exported { instructions, facts: self.facts, files })
    }
}
