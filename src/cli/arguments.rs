//! The commands, and the flags that all of them take.

use clap::{Parser, Subcommand, value_parser};

use super::{browse, export, generate, heightmaps, render, zoom};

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
    Generate(generate::GenerateFlags),
    /// Make a part of a saved world into a world of its own, with finer ground and more places
    Zoom(zoom::ZoomFlags),
    /// Draw a saved world as SVG, PDF or PNG
    Render(Box<render::RenderFlags>),
    /// Write a saved world for an engine, a GIS, a printer or a game
    Export(Box<export::ExportFlags>),
    /// Draw many seeds side by side, to choose from
    Browse(browse::BrowseFlags),
    /// Make and edit islands in the browser
    #[cfg(feature = "studio")]
    Studio(super::studio::StudioFlags),
    /// Make a heightmap with the classic generators
    Noise(heightmaps::NoiseFlags),
    /// Erode a heightmap
    Erode(heightmaps::ErodeFlags),
    /// Give Olsen's erosion, unit, building and game scores of a heightmap or a world, and its realism
    Score(heightmaps::ScoreFlags),
    /// Write a heightmap in another format
    Convert(heightmaps::ConvertFlags),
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
