//! The `browse` command.

use std::path::PathBuf;

use clap::Args;

use super::meter::ProgressMeter;
use super::recipe_flags::RecipeFlags;
use super::report::Report;
use crate::{Result, Warnings, api};

#[derive(Args)]
pub(super) struct BrowseFlags {
    #[command(flatten)]
    recipe: RecipeFlags,
    /// A range with both ends included, or seeds between commas
    #[arg(long, value_name = "1..24", default_value = "1..24", allow_hyphen_values = true)]
    seeds: String,
    /// The file to write
    #[arg(long, short, value_name = "SHEET.png")]
    output: PathBuf,
}

pub(super) fn browse(
    flags: &BrowseFlags,
    shows_progress: bool,
    warnings: &Warnings,
) -> Result<Report> {
    let (recipe, seeds) = (flags.recipe.recipe(&None, warnings)?, api::parse_seeds(&flags.seeds)?);
    let monitor = ProgressMeter::new(shows_progress).monitor();
    api::browse(&recipe, &seeds, &flags.output, &monitor, warnings)?;
    Ok(Report::of_file(&flags.output))
}
