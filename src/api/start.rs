//! What the land starts from: a heightmap, layers of noise, a sketch, an imported map, or the graph alone.

use super::imported;
use crate::generate::BaseHeights;
use crate::generate::imported::ImportedLand;
use crate::generate::island::Outline;
use crate::generate::terrain::base::{at_working_size, from_layers};
use crate::io::Inputs;
use crate::io::azgaar::{AzgaarFile, IMPORT_COPY};
use crate::recipe::Settings;
use crate::util::error::{Error, Result};
use crate::util::grid::Size;
use crate::util::warnings::Warnings;
use crate::world::Datum;

pub(super) struct StartingLand {
    pub base: Option<BaseHeights>,
    pub outline: Option<Outline>,
    pub imported: Option<ImportedLand>,
    /// With all that the file has set.
    settings: Settings,
    inputs: Inputs,
    warnings: Warnings,
}

impl StartingLand {
    pub fn read(settings: &Settings, import: Option<&AzgaarFile>) -> Result<Self> {
        let (mut settings, mut inputs, warnings) =
            (settings.clone(), Inputs::default(), Warnings::default());
        let imported =
            import.map(|it| imported_land(it, &mut settings, &mut inputs)).transpose()?;
        let outline = outline(&mut settings, &mut inputs, &warnings)?;
        let base = heights(&mut settings, &mut inputs, &warnings)?;
        Ok(Self { base, outline, imported, settings, inputs, warnings })
    }

    /// A file sets the size, and a heightmap also the extent, the summit and the climate.
    pub fn complete(&self, settings: &mut Settings, inputs: &mut Inputs, warnings: &Warnings) {
        let Settings { size, base, island, terrain, climate, .. } = self.settings.clone();
        *settings = Settings { size, base, island, terrain, climate, ..settings.clone() };
        if self.imported.is_some() {
            settings.import.file = IMPORT_COPY.into();
        }
        inputs.copies.extend(self.inputs.copies.clone());
        warnings.add_all(&self.warnings);
    }
}

fn imported_land(
    file: &AzgaarFile,
    settings: &mut Settings,
    inputs: &mut Inputs,
) -> Result<ImportedLand> {
    let Settings { base, island, .. } = &*settings;
    if !(base.heightmap.is_empty() && base.layers.is_empty() && island.sketch.is_empty()) {
        return Err(Error::input("the recipe has both an import and a sketch or a base; keep one"));
    }
    let [width, depth] = file.map.proportions;
    set_proportions(settings, width, depth);
    inputs.copies.insert(IMPORT_COPY.into(), file.copy.clone());
    Ok(ImportedLand::of(file.map.clone(), &settings.of_the_stages().land))
}

/// Warns of what an imported map was guessed to mean, unless the `settings` overrule that.
pub(super) fn warn_of_import(file: &AzgaarFile, settings: &Settings, warnings: &Warnings) {
    let (about_it, own_m) = (warnings.about(&settings.import.file), file.map.summit_m().round());
    warnings.add_all(&file.warnings);
    // A world's own copy has been warned of before.
    if settings.import.file.ends_with(IMPORT_COPY) {
        return;
    }
    file.doubt_of_scale
        .iter()
        .filter(|_| settings.has_the_imported_extent())
        .for_each(|it| about_it.add(it));
    let summit_m = settings.terrain.summit_m;
    if settings.has_the_imported_summit() && summit_m < own_m {
        about_it.add(format!(
            "a map of this extent cannot bear its summit of {own_m} m, so its heights were scaled to {summit_m} m; terrain.summit_m overrules that"
        ));
    }
}

fn outline(
    settings: &mut Settings,
    inputs: &mut Inputs,
    warnings: &Warnings,
) -> Result<Option<Outline>> {
    let Some(sketch) = inputs.sketch(settings, warnings)? else { return Ok(None) };
    if !(settings.base.heightmap.is_empty() && settings.base.layers.is_empty()) {
        return Err(Error::input("the recipe has both a sketch and a base; keep one"));
    }
    if !settings.gives_proportions() {
        set_proportions(settings, sketch.0.columns as f64, sketch.0.rows as f64);
    }
    let frame = settings.extent().frame;
    Ok(Some(Outline::of(&sketch, frame, &settings.island, settings.seed())))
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
) -> Result<Option<BaseHeights>> {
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
            let is_eroded = base.erode.unwrap_or(true);
            Ok(Some(BaseHeights { height, datum, dry_basins, is_eroded }))
        }
    }
}
