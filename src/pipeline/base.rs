//! What the land starts from: a heightmap, layers of noise, a sketch, or the graph alone.

use super::imported;
use crate::error::{Error, Result};
use crate::grid::{Grid, Size};
use crate::island::Outline;
use crate::recipe::{Inputs, Settings};
use crate::terrain::Datum;
use crate::terrain::base::{at_working_size, from_layers};
use crate::warnings::Warnings;

pub(super) struct Base {
    /// At the working level.
    pub height: Grid,
    pub datum: Datum,
    /// The lowest cell of each closed basin that stays dry.
    pub dry_basins: Vec<usize>,
    pub is_eroded: bool,
}

pub(super) struct Start {
    pub base: Option<Base>,
    pub outline: Option<Outline>,
}

impl Start {
    pub fn is_eroded(&self) -> bool {
        self.base.as_ref().is_none_or(|base| base.is_eroded)
    }
}

/// A file sets the size in `settings`, and a heightmap also the extent and the summit.
pub(super) fn prepare(
    settings: &mut Settings,
    inputs: &mut Inputs,
    warnings: &Warnings,
) -> Result<Start> {
    let Some(sketch) = inputs.sketch(settings, warnings)? else {
        return Ok(Start { base: heights(settings, inputs, warnings)?, outline: None });
    };
    if !(settings.base.heightmap.is_empty() && settings.base.layers.is_empty()) {
        return Err(Error::input("the recipe has both a sketch and a base; keep one"));
    }
    if !settings.gives_proportions() {
        set_proportions(settings, sketch.0.width as f64, sketch.0.height as f64);
    }
    let outline = Outline::of(
        &sketch,
        settings.extent().frame,
        settings.island.follow_sketch,
        settings.seed(),
    );
    Ok(Start { base: None, outline: Some(outline) })
}

pub(super) fn set_proportions(settings: &mut Settings, width: f64, depth: f64) {
    let longer = settings.size().0.max(settings.size().1) as f64;
    let [across, down] =
        [width, depth].map(|side| ((longer * side / width.max(depth)).round() as usize).max(16));
    settings.size = if across == down { across.to_string() } else { format!("{across}x{down}") };
}

pub(super) fn working_size(settings: &Settings) -> Size {
    settings.extent().frame.raster_size(settings.terrain.working_size as usize)
}

/// `None` if the graph is to make the land.
fn heights(
    settings: &mut Settings,
    inputs: &mut Inputs,
    warnings: &Warnings,
) -> Result<Option<Base>> {
    match (settings.base.heightmap.is_empty(), settings.base.layers.is_empty()) {
        (true, true) => Ok(None),
        (false, false) => Err(Error::input("base has both a heightmap and layers; keep one")),
        (false, true) => imported::read(settings, inputs, warnings).map(Some),
        (true, false) => {
            let (Settings { base, island, terrain, .. }, size) =
                (&*settings, working_size(settings));
            let height =
                from_layers(&base.layers, size, island, terrain, settings.seed(), warnings)?;
            let (height, datum, dry_basins) =
                at_working_size(&height, size, Datum::default(), false);
            Ok(Some(Base { height, datum, dry_basins, is_eroded: base.erode.unwrap_or(true) }))
        }
    }
}
