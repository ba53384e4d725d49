//! Draws a saved world.

use std::path::Path;

use crate::error::{Result, choose};
use crate::formats::{SavedWorld, write_whole};
use crate::map::{self, Pixels, View};

/// What [`render`] draws, and how large.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// A view of the graph to draw in place of the map: `mesh`, `water`, `elevation`,
    /// `temperature`, `moisture`, `rivers`, `watersheds` or `biomes`.
    pub view: Option<String>,
    /// The pixels to an inch of a PNG.
    pub dpi: Option<f64>,
}

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Png,
}

/// Draws the world in `folder` into `file`, as SVG or PNG by its extension. Nothing is regenerated.
///
/// # Errors
/// If an option is wrong, the folder lacks the files that the picture needs, or `file` cannot be written.
pub fn render(
    folder: impl AsRef<Path>,
    options: &RenderOptions,
    file: impl AsRef<Path>,
) -> Result<()> {
    let file = file.as_ref();
    let extension = file.extension().unwrap_or_default().to_string_lossy();
    let format = choose("extension", &extension, &[("svg", Format::Svg), ("png", Format::Png)])
        .map_err(|error| error.at(file.display()))?;
    let view = options.view.as_deref().map(View::named).transpose()?;
    let world = SavedWorld::open(folder.as_ref())?;
    world.check_is_not_its_own(file)?;
    let scene = match view {
        Some(view) => view.scene(&world.island()?, world.seed()),
        None => map::biome_map(&world.chart()?, &world.settings()?.title),
    };
    let pixels = Pixels::of(&scene, options.dpi.unwrap_or(Pixels::USUAL_DPI))?;
    write_whole(file, |out| match format {
        Format::Svg => map::write_svg(&scene, out),
        Format::Png => map::write_png(&scene, pixels, out),
    })
}
