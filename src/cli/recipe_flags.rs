//! The flags that make a recipe, for `generate` and `browse`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::assignments::{assignments, given};
use super::choices::values_of;
use super::file_hints::{FileHints, HEADING};
use crate::util::error::{Error, Result};
use crate::{Recipe, Warnings};

#[derive(Args)]
pub(super) struct RecipeFlags {
    /// A recipe, as `islewright init` prints one. Flags override it
    #[arg(value_name = "RECIPE.toml")]
    file: Option<PathBuf>,
    #[arg(help = values_of("preset"), long, value_name = "NAME")]
    preset: Option<String>,
    #[arg(help = values_of("island.shape"), long, value_name = "NAME")]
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
    /// A TrueType, OpenType or WOFF file to letter the map with; FILE#2 takes a collection's second face
    #[arg(long, value_name = "FILE")]
    font: Option<String>,
    /// A file with a look: style, colours, fonts, furniture and line weights
    #[arg(long, value_name = "FILE")]
    theme: Option<PathBuf>,
    /// Your own SVG or PNG symbols, named by their kinds, such as town.svg
    #[arg(long, value_name = "FOLDER")]
    icons: Option<String>,
    /// A drawing of the land: filled or in outline, painted or photographed
    #[arg(long, value_name = "IMAGE")]
    sketch: Option<String>,
    /// A heightmap to start from, real or painted
    #[arg(long, value_name = "FILE")]
    heightmap: Option<String>,
    /// A map of Azgaar's Fantasy Map Generator to start from: its "full" JSON export
    #[arg(long, value_name = "MAP.json")]
    import: Option<String>,
    /// A list or a spreadsheet of your own names
    #[arg(long, value_name = "FILE")]
    names: Option<String>,
    #[arg(help = values_of("map.style"), long, value_name = "NAME")]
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

impl RecipeFlags {
    /// The recipe for `--keep`. Flags that name no island of their own change that of the world.
    pub fn keeping(
        &self,
        folder: &Path,
        seed: &Option<String>,
        warnings: &Warnings,
    ) -> Result<Recipe> {
        let world = crate::api::world_to_keep(folder, warnings)?;
        let mut recipe = self.recipe(seed, warnings)?;
        if self.file.is_none() && recipe.settings().seed.is_none() {
            let mut own = Recipe::read(folder.join("recipe.toml"))?;
            // The folder may then take the new world, and keeps the old one's recipe as ever.
            own.source = None;
            recipe = self.applied_to(own, seed, warnings)?;
        }
        recipe.keep(&world)?;
        Ok(recipe)
    }

    pub fn recipe(&self, seed: &Option<String>, warnings: &Warnings) -> Result<Recipe> {
        if let Some(file) = &self.file {
            if file.extension().is_none() && !file.exists() {
                let cause = "there is no such recipe; a seed goes after --seed";
                return Err(Error::reading(file, cause));
            }
            let is_a_map = |it: &std::ffi::OsStr| it == "json" || it == "map";
            if file.extension().is_some_and(is_a_map)
                && file.exists()
                && Recipe::read(file).is_err()
            {
                let cause = "it is no recipe; a map of Azgaar's generator goes after --import";
                return Err(Error::reading(file, cause));
            }
            if image::ImageFormat::from_path(file).is_ok() && Recipe::read(file).is_err() {
                let cause = "it is no recipe; a picture goes after --sketch or --heightmap";
                return Err(Error::reading(file, cause));
            }
        }
        let recipe = self.file.as_ref().map_or_else(|| Ok(Recipe::new()), Recipe::read)?;
        self.applied_to(recipe, seed, warnings)
    }

    fn applied_to(
        &self,
        mut recipe: Recipe,
        seed: &Option<String>,
        warnings: &Warnings,
    ) -> Result<Recipe> {
        if let Some(theme) = &self.theme {
            recipe.theme(theme)?;
        }
        let flags = [
            ("preset", &self.preset),
            ("island.shape", &self.shape),
            ("mesh.cells", &self.cells),
            ("size", &self.size),
            ("title", &self.title),
            ("map.font", &self.font),
            ("map.icons", &self.icons),
            ("names.list", &self.names),
            ("base.heightmap", &self.heightmap),
            ("import.file", &self.import),
            ("island.sketch", &self.sketch),
            ("map.style", &self.style),
            ("base.sea", &self.sea),
            ("base.sea_level", &self.sea_level),
        ];
        let hints = self.hints.options(warnings)?.assignments();
        // `--seed` overrules even `--set`.
        let mut set = self.set.clone();
        set.extend(seed.iter().map(|seed| format!("seed={seed}")));
        for (key, value) in assignments([given(&flags), hints].concat(), &set, warnings)? {
            recipe.set(&key, value)?;
        }
        Ok(recipe)
    }
}
