//! Draws a saved world.

use std::io::{self, Write};
use std::path::Path;

use kurbo::Rect;

use super::memory;
use super::restyle::Restyled;
use crate::error::{Error, Result, choose, choose_by_extension};
use crate::formats::{Guard, SavedWorld, write_whole};
use crate::map::{self, Layout, Paper, Pixels, Poster, Scene, View, parse_length};
use crate::recipe::Settings;
use crate::warnings::Warnings;
use crate::world::Chart;

/// What [`render`] draws, and on what paper. Names and lengths are written as on the command line.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// `parchment`, `ink`, `atlas`, `political` or `plotter`, in place of the recipe's style.
    pub style: Option<String>,
    /// A view of the graph to draw in place of the map: `mesh`, `water`, `elevation`,
    /// `temperature`, `moisture`, `rivers`, `watersheds` or `biomes`.
    pub view: Option<String>,
    /// `A6` to `A0`, `letter`, `legal`, `tabloid`, or a size like `420x297mm` or `24x36in`.
    pub paper: Option<String>,
    /// `portrait` or `landscape`. Left out, a named paper is turned to suit the map.
    pub orientation: Option<String>,
    /// The blank paper round the frame, like `10mm`.
    pub margin: Option<String>,
    /// How far the picture runs on beyond the trimmed sheet, like `3mm`.
    pub bleed: Option<String>,
    /// Whether to mark the corners of the trimmed sheet.
    pub crop_marks: bool,
    /// The pixels to an inch of a PNG.
    pub dpi: Option<f64>,
    /// Splits a PDF over pages of this paper.
    pub poster: Option<String>,
    /// The part to draw, in shares of the map: west, north, east and south, each from 0 to 1.
    pub region: Option<[f64; 4]>,
    /// Whether to leave out the names, for a players' copy.
    pub no_labels: bool,
    /// Recipe keys and values for this picture alone: `title`, and any under `map` or `names.rename`.
    pub set: Vec<(String, String)>,
    /// Gets what was guessed, and what was given in vain.
    pub warnings: Warnings,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Pdf,
    Png,
}

/// Draws the world in `folder` into `file`, as SVG, PDF or PNG by its extension. Nothing is regenerated.
///
/// ```
/// # let desk = tempfile::tempdir()?;
/// # let (world, file) = (desk.path().join("world"), desk.path().join("map.pdf"));
/// # let recipe = "seed = 1\nsize = 64\nmesh.cells = 500\nterrain.working_size = 64";
/// # islewright::generate(&islewright::Recipe::from_toml(recipe)?)?.save(&world)?;
/// let mut options = islewright::RenderOptions::default();
/// options.style = Some("ink".into());
/// options.paper = Some("A4".into());
/// islewright::render(&world, &options, &file)?;
/// assert!(std::fs::read(&file)?.starts_with(b"%PDF"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If an option is wrong, the folder lacks the files that the picture needs, or `file` cannot be written.
pub fn render(
    folder: impl AsRef<Path>,
    options: &RenderOptions,
    file: impl AsRef<Path>,
) -> Result<()> {
    let (file, printer) = (file.as_ref(), Printer::of(options, file.as_ref())?);
    let world = SavedWorld::open(folder.as_ref())?;
    let (guard, (working_pixels, graph_bytes)) =
        (|guard: Guard| guard.and_worlds_round(folder.as_ref()).check_output(file), world.bulk());
    let scene = match printer.view {
        Some(view) => {
            guard(Guard::default())?;
            memory::check_view(graph_bytes)?;
            view.scene(&world.island()?, world.seed())
        }
        None => {
            let mut restyled =
                Restyled::of(&world, &options.style, &options.set, &[], &options.warnings)?;
            guard(restyled.guard())?;
            memory::check_render(working_pixels)?;
            restyled.given.warn_of_unused_looks(&restyled.settings, &options.warnings);
            printer.map(&restyled.settings, &restyled.chart(&world, &options.warnings)?)?
        }
    };
    let print = printer.ready(&scene)?;
    write_whole(file, |out| print(out))
}

/// Options that have been checked.
pub(crate) struct Printer<'a> {
    options: &'a RenderOptions,
    format: Format,
    view: Option<View>,
    layout: Layout,
    page: Option<Paper>,
}

impl<'a> Printer<'a> {
    /// Only the extension of `file` is used.
    pub fn of(options: &'a RenderOptions, file: &Path) -> Result<Self> {
        let format = choose_by_extension(
            file,
            &[("svg", Format::Svg), ("pdf", Format::Pdf), ("png", Format::Png)],
        )?;
        let view = options.view.as_deref().map(View::named).transpose()?;
        let (layout, page) =
            (options.layout()?, options.poster.as_deref().map(Paper::parse).transpose()?);
        if page.is_some() && format != Format::Pdf {
            return Err(Error::input("a poster has many pages, so its file must end in .pdf"));
        }
        if view.is_some() && options.styles_the_map() {
            return Err(Error::input(
                "a view of the graph has one look and size; leave out --view, or the options for the map",
            ));
        }
        if options.dpi.is_some() && format != Format::Png {
            options.warnings.add("the dpi had no effect, as only a PNG has pixels");
        }
        Ok(Self { options, format, view, layout, page })
    }

    pub fn map(&self, settings: &Settings, chart: &Chart) -> Result<Scene> {
        let mut brief = settings.brief()?;
        brief.settings.hide.extend(self.options.no_labels.then_some(map::Part::Labels));
        map::print_map(chart, &brief, &self.layout)
    }

    /// What writes the scene, once it is known to fit its format.
    pub fn ready(&self, scene: &'a Scene) -> Result<impl Fn(&mut dyn Write) -> io::Result<()>> {
        let poster =
            self.page.map(|page| Poster::of(scene.trim().size(), page.size)).transpose()?;
        let dpi = self.options.dpi.unwrap_or(Pixels::USUAL_DPI);
        let pixels = (self.format == Format::Png)
            .then(|| Pixels::of(scene.page().size(), dpi))
            .transpose()?;
        Ok(move |out: &mut dyn Write| match pixels {
            Some(pixels) => map::write_png(scene, pixels, out),
            None if self.format == Format::Pdf => map::write_pdf(scene, poster.as_ref(), out),
            None => map::write_svg(scene, out),
        })
    }
}

impl RenderOptions {
    fn layout(&self) -> Result<Layout> {
        let length = |name, text: &Option<String>, most| {
            text.as_deref().map(|text| parse_length(name, text, most)).transpose()
        };
        let turned =
            |name| choose("orientation", name, &[("portrait", false), ("landscape", true)]);
        let region = |[west, north, east, south]: [f64; 4]| {
            let spans = |from: f64, to: f64| from >= 0.0 && to <= 1.0 && to - from >= 0.0499;
            (spans(west, east) && spans(north, south)).then(|| Rect::new(west, north, east, south)).ok_or_else(|| {
                Error::input(format!(
                    "region is {west},{north},{east},{south}; it must be west,north,east,south in shares of the map from 0 to 1, and span at least 0.05 each way"
                ))
            })
        };
        Ok(Layout {
            paper: self.paper.as_deref().map(Paper::parse).transpose()?,
            landscape: self.orientation.as_deref().map(turned).transpose()?,
            margin: length("margin", &self.margin, 1000.0)?,
            bleed: length("bleed", &self.bleed, 50.0)?.unwrap_or(0.0),
            crop_marks: self.crop_marks,
            region: self.region.map(region).transpose()?,
        })
    }

    fn styles_the_map(&self) -> bool {
        [&self.style, &self.paper, &self.orientation, &self.margin, &self.bleed]
            .iter()
            .any(|option| option.is_some())
            || self.crop_marks
            || self.no_labels
            || self.region.is_some()
            || !self.set.is_empty()
    }
}
