//! The `studio` command.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::report::{Report, print, print_json};
use crate::studio::{self, USUAL_PORT};
use crate::util::error::Result;
use crate::{Recipe, Warnings};

#[derive(Args)]
pub(super) struct StudioFlags {
    /// A recipe to start from [default: the work that the browser has kept]
    #[arg(value_name = "RECIPE.toml")]
    file: Option<PathBuf>,
    /// The port on this machine, or 0 for any. The browser keeps each port's work apart
    #[arg(long, value_name = "N", default_value_t = USUAL_PORT)]
    port: u16,
    /// Print the address without opening the browser
    #[arg(long)]
    no_open: bool,
}

pub(super) fn studio(
    flags: &StudioFlags,
    as_json: bool,
    is_quiet: bool,
    warnings: &Warnings,
) -> Result<Report> {
    let recipe = flags.file.as_ref().map(Recipe::read).transpose()?;
    recipe.iter().flat_map(|recipe| &recipe.warnings).for_each(|text| warnings.add(text));
    let studio = studio::Studio::bind(flags.port, recipe, rayon::current_num_threads())?;
    let address = studio.address();
    if as_json {
        print_json(json!({ "address": address }), warnings)?;
    } else if !is_quiet {
        print(&format!(
            "The studio is at {address}\nPress Ctrl+C to stop it. The browser keeps your work."
        ))?;
    }
    if !flags.no_open {
        // Without a browser, the address above is enough.
        _ = open::that_detached(&address);
    }
    studio.serve().map(|()| Report { text: String::new(), json: json!({}), is_product: false })
}
