//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};

use super::file_hints::{FileHints, HEADING};
use super::heightmaps;
use crate::error::{Error, Result};
use crate::recipe::Recipe;
use crate::{RenderOptions, Warnings};

/// Makes islands: print maps, eroded heightmaps and the graph behind them.
#[derive(Parser)]
#[command(name = "islewright", version)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to work on [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "For every command")]
    pub threads: Option<u16>,
    /// Print only errors and warnings
    #[arg(long, short, global = true, help_heading = "For every command")]
    pub quiet: bool,
    /// Print one JSON object in place of text
    #[arg(long, global = true, help_heading = "For every command")]
    pub json: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Make a world and write its folder
    Generate(Generate),
    /// Draw a saved world as SVG, PDF or PNG
    Render(Box<Render>),
    /// Write a saved world for an engine, a GIS, a printer or a game
    Export(Box<super::export::Export>),
    /// Draw many seeds side by side, to choose from
    Browse(Browse),
    /// Make and edit islands in the browser
    #[cfg(feature = "studio")]
    Studio(super::studio::Studio),
    /// Make a heightmap with the classic generators
    Noise(heightmaps::Noise),
    /// Erode a heightmap
    Erode(heightmaps::Erode),
    /// Give Olsen's erosion, unit, building and game scores of a heightmap
    Score(heightmaps::Score),
    /// Write a heightmap in another format
    Convert(heightmaps::Convert),
    /// Print a recipe with every setting explained
    Init {
        /// The preset whose values to print
        #[arg(long, value_name = "NAME")]
        preset: Option<String>,
        /// Any text, so that the recipe always gives the same island [default: none, and a new island each time]
        #[arg(long, allow_negative_numbers = true)]
        seed: Option<String>,
    },
    /// Print a script that lets a shell complete these commands and flags
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Generate {
    #[command(flatten)]
    pub recipe: RecipeFlags,
    /// Any text [default: chosen at random]
    #[arg(long, allow_negative_numbers = true)]
    pub seed: Option<String>,
    /// Write only these of: graph, views, rasters, features, map
    #[arg(long, value_name = "GROUP,...", value_delimiter = ',')]
    pub only: Vec<String>,
    /// The world folder [default: `output/<seed>`]
    #[arg(long, short, value_name = "FOLDER")]
    pub output: Option<PathBuf>,
    /// Replace files even if they were changed or are not islewright's
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub(super) struct RecipeFlags {
    /// A recipe, as `islewright init` prints one. Flags override it
    #[arg(value_name = "RECIPE.toml")]
    file: Option<PathBuf>,
    /// island, volcanic, archipelago, atoll, fjords, mesas, continent or classic
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// noise, radial, archipelago, atoll, crescent, continent or coast
    #[arg(long, value_name = "NAME")]
    shape: Option<String>,
    /// About how many polygons cover the map [default: 12000]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    cells: Option<String>,
    /// The rasters' longer side in pixels; WxH also sets the proportions [default: 1024]
    #[arg(long, value_name = "N|WxH", allow_negative_numbers = true)]
    size: Option<String>,
    /// The map's title
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A TrueType or OpenType file to letter the map with
    #[arg(long, value_name = "FILE")]
    font: Option<String>,
    /// A drawing of the land: filled or in outline, painted or photographed
    #[arg(long, value_name = "IMAGE")]
    sketch: Option<String>,
    /// A heightmap to start from, real or painted
    #[arg(long, value_name = "FILE")]
    heightmap: Option<String>,
    /// A list or a spreadsheet of your own names
    #[arg(long, value_name = "FILE")]
    names: Option<String>,
    /// parchment, ink, atlas, political or plotter
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// Set any recipe key, such as climate.rainfall=0.8
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    hints: FileHints,
    /// true or false: whether it has a sea
    #[arg(long, value_name = "BOOL", help_heading = HEADING)]
    sea: Option<String>,
    /// The height of its shore, in metres or else in its shades
    #[arg(long, value_name = "HEIGHT", allow_negative_numbers = true, help_heading = HEADING)]
    sea_level: Option<String>,
}

#[derive(Args)]
pub(super) struct Browse {
    #[command(flatten)]
    pub recipe: RecipeFlags,
    /// A range with both ends included, or seeds between commas
    #[arg(long, value_name = "1..24", default_value = "1..24", allow_hyphen_values = true)]
    pub seeds: String,
    /// The file to write
    #[arg(long, short, value_name = "SHEET.png")]
    pub output: PathBuf,
}

#[derive(Args)]
pub(super) struct Render {
    /// A folder that `generate` wrote
    pub world: PathBuf,
    /// The file to write
    #[arg(long, short, value_name = "FILE.svg|pdf|png")]
    pub output: PathBuf,
    /// parchment, ink, atlas, political or plotter [default: the recipe's]
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// Draw the graph, not the map: mesh, water, elevation, temperature, moisture, rivers, watersheds or biomes
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// Draw only this part, in shares of the map, such as 0.5,0,1,0.5 for the north-east
    #[arg(long, value_name = "W,N,E,S", allow_hyphen_values = true)]
    region: Option<String>,
    /// Leave out the names, for a players' copy
    #[arg(long)]
    no_labels: bool,
    /// Add a key to the symbols
    #[arg(long)]
    legend: bool,
    /// square or hex
    #[arg(long, value_name = "KIND")]
    grid: Option<String>,
    /// km or miles
    #[arg(long, value_name = "NAME")]
    units: Option<String>,
    /// The map's title
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A TrueType or OpenType file to letter the map with
    #[arg(long, value_name = "FILE")]
    font: Option<String>,
    /// Set a recipe key under map or names.rename, such as map.colors.sea=#bcd
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// A6 to A0, half-letter, letter, legal, tabloid, or a size like 420x297mm or 24x36in [default: 300 mm]
    #[arg(long, value_name = "SIZE", help_heading = "Paper")]
    paper: Option<String>,
    /// portrait or landscape [default: to suit the map]
    #[arg(long, value_name = "NAME", help_heading = "Paper")]
    orientation: Option<String>,
    /// The blank paper round the frame, such as 10mm
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = "Paper")]
    margin: Option<String>,
    /// How far the picture runs on beyond the cut; print shops want 3mm
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = "Paper")]
    bleed: Option<String>,
    /// Mark where to cut
    #[arg(long, help_heading = "Paper")]
    crop_marks: bool,
    /// Split a PDF over pages of this size, for a home printer
    #[arg(long, value_name = "SIZE", help_heading = "Paper")]
    poster: Option<String>,
    /// The pixels to an inch of a PNG [default: 180]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Paper")]
    dpi: Option<f64>,
}

impl Render {
    pub fn options(&self, warnings: &Warnings) -> Result<RenderOptions> {
        let legend = self.legend.then(|| "true".into());
        let flags = [
            ("map.style", &self.style),
            ("title", &self.title),
            ("map.font", &self.font),
            ("map.grid", &self.grid),
            ("map.units", &self.units),
            ("map.legend", &legend),
        ];
        let region = |text: &String| {
            let shares: Option<Vec<f64>> =
                text.split(',').map(|share| share.trim().parse().ok()).collect();
            shares.and_then(|shares| shares.try_into().ok()).ok_or_else(|| {
                Error::input(format!("region is {text}; it must be four shares of the map, west,north,east,south, like 0.5,0,1,0.5"))
            })
        };
        Ok(RenderOptions {
            style: None,
            view: self.view.clone(),
            paper: self.paper.clone(),
            orientation: self.orientation.clone(),
            margin: self.margin.clone(),
            bleed: self.bleed.clone(),
            crop_marks: self.crop_marks,
            dpi: self.dpi,
            poster: self.poster.clone(),
            region: self.region.as_ref().map(region).transpose()?,
            no_labels: self.no_labels,
            set: assignments(given(&flags), &self.set, warnings)?,
            warnings: warnings.clone(),
        })
    }
}

/// The keys and values of the `flags` that were given.
fn given(flags: &[(&str, &Option<String>)]) -> Vec<(String, String)> {
    flags.iter().filter_map(|&(key, value)| Some((key.into(), value.clone()?))).collect()
}

/// The keys and values of the `flags`, and then those of `--set`.
pub(super) fn assignments(
    flags: Vec<(String, String)>,
    set: &[String],
    warnings: &Warnings,
) -> Result<Vec<(String, String)>> {
    let split = |assignment: &String| {
        let (key, value) = assignment.split_once('=').ok_or_else(|| {
            Error::input(format!("--set {assignment} has no value; write it as KEY=VALUE, such as climate.rainfall=0.8"))
        })?;
        Ok((key.into(), value.into()))
    };
    let all: Vec<(String, String)> =
        flags.into_iter().map(Ok).chain(set.iter().map(split)).collect::<Result<_>>()?;
    all.iter().for_each(|(key, value)| warn_if_overruled(key, value, &all, warnings));
    Ok(all)
}

fn warn_if_overruled(key: &str, value: &str, all: &[(String, String)], warnings: &Warnings) {
    let last = all.iter().rfind(|(other, _)| other.trim().eq_ignore_ascii_case(key.trim()));
    // The keys of an inline table are added to those that are there.
    if let Some((_, last)) = last.filter(|(_, last)| last != value && !last.trim().starts_with('{'))
    {
        warnings.add(format!("{key} was given twice, so {value:?} had no effect; it is {last:?}"));
    }
}

impl RecipeFlags {
    pub fn recipe(&self, seed: &Option<String>, warnings: &Warnings) -> Result<Recipe> {
        if let Some(word) =
            self.file.as_ref().filter(|file| file.extension().is_none() && !file.exists())
        {
            return Err(Error::reading(word, "there is no such recipe; a seed goes after --seed"));
        }
        if let Some(picture) = self.file.as_ref().filter(|file| {
            image::ImageFormat::from_path(file).is_ok() && Recipe::read(file).is_err()
        }) {
            return Err(Error::reading(
                picture,
                "it is no recipe; a picture goes after --sketch or --heightmap",
            ));
        }
        let mut recipe = self.file.as_ref().map_or_else(|| Ok(Recipe::new()), Recipe::read)?;
        let flags = [
            ("preset", &self.preset),
            ("island.shape", &self.shape),
            ("mesh.cells", &self.cells),
            ("size", &self.size),
            ("title", &self.title),
            ("map.font", &self.font),
            ("names.list", &self.names),
            ("base.heightmap", &self.heightmap),
            ("island.sketch", &self.sketch),
            ("map.style", &self.style),
            ("base.sea", &self.sea),
            ("base.sea_level", &self.sea_level),
        ];
        let hints = self.hints.options(warnings)?.assignments();
        // `--seed` overrules even `--set`.
        let set: Vec<String> = self
            .set
            .iter()
            .cloned()
            .chain(seed.iter().map(|seed| format!("seed={seed}")))
            .collect();
        for (key, value) in assignments([given(&flags), hints].concat(), &set, warnings)? {
            recipe.set(&key, value)?;
        }
        Ok(recipe)
    }
}
