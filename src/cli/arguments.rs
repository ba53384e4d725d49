//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};

use crate::error::{Error, Result};
use crate::recipe::Recipe;

/// Makes islands: print maps, eroded heightmaps and the graph behind them.
#[derive(Parser)]
#[command(name = "islewright", version)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to work on [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "For every command")]
    pub threads: Option<u16>,
    /// Print only errors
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
    /// Draw a saved world as SVG or PNG
    Render(Render),
    /// Print a recipe with every setting explained
    Init {
        /// The preset whose values to print
        #[arg(long, value_name = "NAME")]
        preset: Option<String>,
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
    /// Set any recipe key, such as climate.rainfall=0.8
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

#[derive(Args)]
pub(super) struct Render {
    /// A folder that `generate` wrote
    pub world: PathBuf,
    /// Draw the graph, not the map: mesh, water, elevation, temperature, moisture, rivers, watersheds or biomes
    #[arg(long, value_name = "NAME")]
    pub view: Option<String>,
    /// The pixels to an inch of a PNG [default: 180]
    #[arg(long, value_name = "N")]
    pub dpi: Option<f64>,
    /// The file to write
    #[arg(long, short, value_name = "FILE.svg|png")]
    pub output: PathBuf,
}

impl RecipeFlags {
    pub fn recipe(&self) -> Result<Recipe> {
        let mut recipe = self.file.as_ref().map_or_else(|| Ok(Recipe::new()), Recipe::read)?;
        let flags = [
            ("preset", &self.preset),
            ("island.shape", &self.shape),
            ("mesh.cells", &self.cells),
            ("size", &self.size),
            ("title", &self.title),
        ];
        for (key, value) in
            flags.into_iter().filter_map(|(key, value)| Some((key, value.as_ref()?)))
        {
            recipe.set(key, value)?;
        }
        for assignment in &self.set {
            let (key, value) = assignment.split_once('=').ok_or_else(|| {
                Error::input(format!("--set {assignment} has no value; write it as KEY=VALUE, such as climate.rainfall=0.8"))
            })?;
            recipe.set(key, value)?;
        }
        Ok(recipe)
    }
}
