//! Exports a saved world.

use std::path::Path;

use super::memory;
use super::restyle::Restyled;
use crate::error::Result;
use crate::export::{ExportOptions, Exported, Job, Target};
use crate::features::{Survey, Underlay};
use crate::formats::{ExportFolder, Guard, SavedWorld};
use crate::places::{COUNTRY_SIDE, woodland};
use crate::progress::Listener;
use crate::recipe::Settings;
use crate::surface::Estate;
use crate::world::Chart;

/// Writes the world in the folder `world` into `folder`, as `target` takes it. `IMPORT.txt` there says how to go on.
///
/// The targets are `unreal`, `unity`, `godot`, `gltf`, `stl`, `gis`, `tiled`, `simcity4`, `cities-skylines`,
/// `cities-skylines-2`, `worldpainter`, `azgaar`, `vtt` and `layers`.
///
/// ```
/// # let desk = tempfile::tempdir()?;
/// # let (world, engine) = (desk.path().join("world"), desk.path().join("unity"));
/// # let recipe = "seed = 1\nsize = 64\nmesh.cells = 500\nterrain.working_size = 64";
/// # islewright::generate(&islewright::Recipe::from_toml(recipe)?)?.save(&world)?;
/// let mut options = islewright::ExportOptions::default();
/// options.size = Some(129);
/// islewright::export(&world, "unity", &options, &engine)?;
/// assert_eq!(std::fs::read(engine.join("height.raw"))?.len(), 2 * 129 * 129);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the target cannot take an option, the world lacks the group `features`, or `folder` cannot be written.
pub fn export(
    world: impl AsRef<Path>,
    target: &str,
    options: &ExportOptions,
    folder: impl AsRef<Path>,
) -> Result<()> {
    exported(world.as_ref(), target, options, folder.as_ref(), &|_, _| ()).map(drop)
}

pub(crate) fn exported(
    world: &Path,
    target: &str,
    options: &ExportOptions,
    folder: &Path,
    listener: Listener,
) -> Result<Exported> {
    let target = Target::chosen(target, options)?;
    let (saved, warnings) = (SavedWorld::open(world)?, &options.warnings);
    let mut restyled =
        Restyled::of(&saved, &options.style, &options.set, &["vegetation."], warnings)?;
    target.warn_of_unused(&mut restyled.given, warnings);
    restyled.given.warn_of_unused_looks(&restyled.settings, warnings);
    memory::check_render(saved.bulk().0)?;
    let (chart, (width, height)) = (restyled.chart(&saved, warnings)?, saved.size());
    let guard = restyled.guard().and_worlds_round(world);
    let order = ExportOrder { target, options, folder, guard, listener };
    order.fill(&restyled.settings, &chart, saved.underlay(&chart)?, width.max(height))
}

pub(crate) struct ExportOrder<'a> {
    pub target: Target,
    pub options: &'a ExportOptions,
    pub folder: &'a Path,
    pub guard: Guard,
    pub listener: Listener<'a>,
}

impl ExportOrder<'_> {
    /// `saved` is the longer side of the world's own rasters.
    pub fn fill(
        self,
        settings: &Settings,
        chart: &Chart,
        underlay: Underlay,
        saved: usize,
    ) -> Result<Exported> {
        let (Self { target, options, folder, guard, listener }, extent, seed) =
            (self, chart.extent, settings.seed());
        let size = target.size(options, saved, extent.longer_m);
        memory::check_export(chart.height.len(), size, target.bytes_a_pixel())?;
        let estate = Estate {
            survey: Survey {
                extent,
                features: chart.features.clone(),
                height: chart.height.clone(),
                water: chart.water.clone(),
                underlay,
                seed,
            },
            places: chart.places.clone(),
            woods: woodland(
                &chart.height,
                &chart.biomes,
                extent.frame.raster_size(COUNTRY_SIDE),
                seed,
            ),
            ramp: settings.ramp(&options.warnings)?.map(|(ramp, _)| ramp),
            vegetation: settings.vegetation.clone(),
        };
        estate.tree_spacing_m()?;
        let (brief, folder) =
            (settings.brief()?, ExportFolder::claim(folder, guard, options.force)?);
        target.export(Job {
            estate: &estate,
            chart,
            brief,
            options,
            size,
            folder,
            listener,
            facts: Default::default(),
        })
    }
}
