//! From a recipe to a world: reads its files, checks it, and runs the stages.

use std::path::PathBuf;
use std::sync::Arc;

use super::start::{StartingLand, warn_of_import};
use super::{World, memory, zoom};
use crate::generate::erosion::EroderName;
use crate::generate::landforms::LandformSettings;
use crate::generate::zoom::ZoomSettings;
use crate::generate::{Goal, GraphCallback, StageCache, StageInputs, Stages};
use crate::io::azgaar::AzgaarFile;
#[cfg(feature = "cli")]
use crate::io::{Destination, WorldContents};
use crate::io::{Group, Groups, HeightmapFiles, Inputs, checksum_of};
use crate::recipe::{Provenance, Recipe, Settings, Sources, VERSION};
use crate::util::cache::Cache;
use crate::util::error::Result;
use crate::util::progress::{Monitor, Task};
use crate::util::random::fresh_seed;
use crate::util::warnings::Warnings;
#[cfg(feature = "cli")]
use crate::world::IslandGraph;
use crate::world::Renames;

/// Makes the world of a recipe. The same recipe and seed give the same world on any number of threads.
///
/// [`World::warnings`] tells what was guessed, and what in the recipe had no effect.
///
/// ```
/// let recipe = islewright::Recipe::from_toml("format = 3\nseed = 7\nsize = 128\nterrain.working_size = 128")?;
/// assert_eq!(islewright::generate(&recipe)?.size(), (128, 128));
/// # Ok::<(), islewright::Error>(())
/// ```
///
/// # Errors
/// If the settings leave no land, or the world would not fit in this machine's memory.
pub fn generate(recipe: &Recipe) -> Result<World> {
    generate_with(recipe, &Monitor::default())
}

/// The same as [`generate()`], with a [`Monitor`] that follows the work and can cancel it.
///
/// ```
/// let recipe = islewright::Recipe::from_toml("format = 3\nsize = 128\nterrain.working_size = 128")?;
/// let monitor = islewright::Monitor::new(|stage, _| {
///     println!("{stage}");
///     std::ops::ControlFlow::Continue(())
/// });
/// let world = islewright::generate_with(&recipe, &monitor)?;
/// # Ok::<(), islewright::Error>(())
/// ```
///
/// # Errors
/// As [`generate()`], or if the monitor cancels it.
pub fn generate_with(recipe: &Recipe, monitor: &Monitor) -> Result<World> {
    let request = RunRequest::for_groups(&Groups::usual(&recipe.settings()));
    run(&seeded(recipe)?, &request, &RunCache::default(), &Task::new(monitor, &Warnings::default()))
}

/// How much of a world a run is to make.
#[derive(Clone)]
pub(crate) struct RunRequest {
    /// The files that it must be possible to write.
    pub groups: Groups,
    /// A draft is eroded at about this many pixels, which keeps its large valleys, and has no places.
    pub draft_side: Option<usize>,
    /// Caps the polygons of a quick look.
    pub most_cells: u32,
    /// Leaves the land as it is before erosion and landforms.
    pub is_uneroded: bool,
}

impl RunRequest {
    pub fn for_groups(groups: &Groups) -> Self {
        Self { groups: groups.clone(), draft_side: None, most_cells: u32::MAX, is_uneroded: false }
    }

    pub fn for_a_draft(side: usize) -> Self {
        Self { draft_side: Some(side), ..Self::for_groups(&Groups::of(&[Group::Features])) }
    }

    /// The settings that the run uses in place of those that were `asked` for.
    pub fn settings(&self, asked: &Settings) -> Settings {
        let mut settings = Settings { version: VERSION.into(), ..asked.clone() };
        settings.mesh.cells = settings.mesh.cells.min(self.most_cells);
        if self.is_uneroded {
            settings.erosion.chain.clear();
            let LandformSettings { inlets, plains, fans, terraces, .. } = &mut settings.landforms;
            (*inlets, *plains, *fans, *terraces) = (0.0, 0.0, 0.0, 0.0);
        }
        let Some(side) = self.draft_side else { return settings };
        settings.zoom = None;
        while settings.terrain.working_size as usize > side * 3 / 2 {
            settings.terrain.working_size = settings.terrain.working_size.div_ceil(2);
        }
        // The work of these two would not show.
        if settings.erosion.has_rivers() {
            settings
                .erosion
                .chain
                .retain(|name| !matches!(name, EroderName::Pipe | EroderName::Thermal));
        }
        settings
    }

    fn goal(&self) -> Goal {
        match self.draft_side {
            Some(_) => Goal::Waters,
            None => Goal::Places,
        }
    }
}

/// What earlier runs have read and made. The default one keeps nothing.
#[derive(Default)]
pub(crate) struct RunCache {
    imports: Cache<AzgaarFile>,
    starts: Cache<StartingLand>,
    stages: StageCache,
}

impl RunCache {
    pub fn keeping(runs: usize) -> Self {
        Self {
            imports: Cache::keeping(runs),
            starts: Cache::keeping(runs),
            stages: StageCache::keeping(runs),
        }
    }
}

/// Makes the world of a recipe that has a seed.
pub(crate) fn run(
    recipe: &Recipe,
    request: &RunRequest,
    cache: &RunCache,
    task: &Task,
) -> Result<World> {
    PreparedRun::of(recipe, request, cache, task)?.world(None)
}

/// Makes only the graph of a recipe that has a seed.
#[cfg(feature = "bench")]
pub(crate) fn run_graph(recipe: &Recipe, task: &Task) -> Result<IslandGraph> {
    let request = RunRequest::for_groups(&Groups::of(&[Group::Graph]));
    PreparedRun::of(recipe, &request, &RunCache::default(), task)?.graph()
}

/// Makes as much of a world as the folder's groups need, writes it, and returns the names of its files.
#[cfg(feature = "cli")]
pub(crate) fn run_into(recipe: &Recipe, folder: Destination, task: &Task) -> Result<Vec<String>> {
    let (request, cache) = (RunRequest::for_groups(folder.groups()), RunCache::default());
    let run = PreparedRun::of(recipe, &request, &cache, task)?;
    let provenance = run.provenance.clone();
    fn of_graph<'a>(provenance: &'a Provenance, graph: &'a IslandGraph) -> WorldContents<'a> {
        let extent = graph.extent;
        WorldContents { provenance, extent, graph: Some(graph), geography: None, rasters: None }
    }
    if !request.groups.need_terrain() {
        return folder.save(of_graph(&provenance, &run.graph()?), task);
    }
    let world = run.world(Some(&|graph| folder.write_graph(of_graph(&provenance, graph))))?;
    folder.save(world.contents(request.groups.has(Group::Rasters)), task)
}

/// A recipe that has been checked, with its files read.
struct PreparedRun<'a> {
    request: &'a RunRequest,
    cache: &'a RunCache,
    task: &'a Task,
    /// The settings with the paths that the user gave. A copy's path is the same for any file, so the caches go by these.
    given: Settings,
    /// Its settings name the copies, and have what was taken from a heightmap or a sketch.
    provenance: Provenance,
    inputs: Inputs,
    start: Arc<StartingLand>,
}

impl<'a> PreparedRun<'a> {
    fn of(
        recipe: &Recipe,
        request: &'a RunRequest,
        cache: &'a RunCache,
        task: &'a Task,
    ) -> Result<Self> {
        let (mut asked, warnings, groups) = (recipe.settings(), &task.warnings, &request.groups);
        let read = |path: &String| AzgaarFile::read(&recipe.files, path);
        let path = Some(&asked.import.file).filter(|it| !it.is_empty());
        let import = path.map(|path| cache.imports.get_or_make(path, read)).transpose()?;
        if let Some(file) = &import {
            asked = recipe.following(&file.map)?.settings();
            warn_of_import(file, &asked, warnings);
        }
        let notes = recipe.warnings.iter().cloned().chain(version_note(&asked));
        notes.for_each(|text| warnings.add(text));
        let mut settings = request.settings(&asked);
        settings.edits.check()?;
        zoom::check(&settings, groups)?;
        memory::check(&settings, groups)?;

        let given = settings.clone();
        let mut inputs = match request.draft_side {
            Some(_) => Inputs::default(),
            None => Inputs::gather(&mut settings, warnings)?,
        };
        let land = given.of_the_stages().land;
        let start =
            cache.starts.get_or_make(&land, |_| StartingLand::read(&given, import.as_deref()))?;
        start.complete(&mut settings, &mut inputs, warnings);
        // What a draft leaves out is no fault of the recipe.
        let Settings { mesh, erosion, landforms, .. } = asked.clone();
        let used = Settings { mesh, erosion, landforms, ..settings.clone() };
        let is_eroded = start.base.as_ref().is_none_or(|base| base.is_eroded);
        recipe.warn_of_a_zooms_size(warnings);
        recipe.given_keys().warn_of_unused(&asked, &used, is_eroded, warnings);

        if let Some(table) = settings.zoom.take_if(|table| table.parent.is_empty()) {
            let parent = checksum_of(settings.to_toml().as_bytes());
            settings.zoom = Some(ZoomSettings { parent, ..table });
        }
        let size = settings.size();
        let mut provenance = Provenance::new(settings, size, warnings);
        provenance.inputs = std::mem::take(&mut inputs.copies);
        provenance.sources = sources(recipe);
        Ok(Self { request, cache, task, given, provenance, inputs, start })
    }

    /// Calls `work` with the stages of this run.
    fn with_stages<T>(&self, on_graph: Option<GraphCallback>, work: impl FnOnce(Stages) -> T) -> T {
        let Self { given, start, inputs, task, .. } = self;
        let mut settings = self.provenance.settings().of_the_stages();
        (settings.land.base, settings.land.island) = (&given.base, &given.island);
        settings.land.import = &given.import.file;
        // A zoom's renames may be meant for its own small places, so they are made further down.
        let unrenamed = given.names.without_renames();
        settings.names = if given.zoom.is_some() { &unrenamed } else { &given.names };
        let inputs = StageInputs {
            base: start.base.as_ref(),
            outline: start.outline.as_ref().or(start.imported.as_ref().map(|it| &it.outline)),
            imported: start.imported.as_ref(),
            names: &inputs.names,
            kept: inputs.kept.as_ref(),
        };
        work(Stages { settings: &settings, inputs, task, on_graph })
    }

    #[cfg(feature = "cli")]
    fn graph(&self) -> Result<IslandGraph> {
        self.with_stages(None, |stages| crate::generate::generate_graph(stages, &self.cache.stages))
    }

    /// `on_graph` may be given the finished graph while the land is still being made.
    fn world(self, on_graph: Option<GraphCallback>) -> Result<World> {
        let (goal, cache) = (self.request.goal(), &self.cache.stages);
        let (mut root, graph) =
            self.with_stages(on_graph, |stages| crate::generate::generate(stages, goal, cache))?;
        let (mut provenance, task) = (self.provenance, self.task);
        let mut world = if provenance.settings().zoom.is_some() {
            let settings = provenance.settings();
            root.rename(&Renames::new(), &settings.names.rename, &Warnings::default());
            let zoom = zoom::of_settings(&root, settings, task)?;
            provenance.size = zoom.ground.height.size();
            World::new(zoom, None, provenance)
        } else {
            World::new(root, Some(graph), provenance)
        };
        if self.request.groups.has(Group::Rasters) {
            task.stage("rasters", |progress| world.make_rasters(progress))?;
        }
        Ok(world)
    }
}

/// The recipe with a seed, which is that of its imported map, or else chosen now, if it has none.
pub(crate) fn seeded(recipe: &Recipe) -> Result<Recipe> {
    let (mut recipe, Settings { seed, import, .. }) = (recipe.clone(), recipe.settings());
    if seed.is_none() {
        let read = (!import.file.is_empty()).then(|| AzgaarFile::seed(&recipe.files, &import.file));
        recipe
            .set("seed", read.transpose()?.flatten().unwrap_or_else(|| fresh_seed().to_string()))?;
    }
    Ok(recipe)
}

/// The files that a run from this recipe reads.
pub(crate) fn sources(recipe: &Recipe) -> Sources {
    let mut sources = Sources { recipe: recipe.source.clone(), ..Sources::default() };
    for (key, path) in recipe.named_files() {
        match (key.as_str(), PathBuf::from(path)) {
            ("names.list", path) => sources.name_list = Some(path),
            ("base.heightmap", path) => {
                sources.others.extend(HeightmapFiles::paths(&recipe.files, &path))
            }
            (_, path) => sources.others.push(path),
        }
    }
    let peoples = recipe.settings().changes.people;
    sources.others.extend(peoples.iter().filter_map(|it| it.file().map(PathBuf::from)));
    sources
}

/// What to say of a recipe that another version wrote.
pub(crate) fn version_note(settings: &Settings) -> Option<String> {
    (settings.version != VERSION).then(|| {
        format!("the recipe comes from islewright {}, and this is {VERSION}: the graph and the outline are the same, but erosion, places and names may differ", settings.version.escape_debug())
    })
}

/// How to move a recipe on, if it is of format 1, which a recipe also gets by leaving the key out.
#[cfg(feature = "cli")]
pub(crate) fn format_note(settings: &Settings) -> Option<&'static str> {
    (settings.format == 1).then_some("The recipe has format = 1, or no format, so it keeps the terrain of release 0.1; for ground that is true in metres, with other rivers and places, move to format 3 with --set format=3, or put format = 3 at the top of a recipe that you wrote.")
}
