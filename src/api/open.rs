//! Reads a world back from its folder, with the looks and the changes that its recipe now gives it.

use std::path::Path;
use std::sync::Arc;

use super::restyle::LOOKS;
use super::{World, changes, memory};
use crate::generate::places::{ChangeInputs, base_list_of, society};
use crate::io::{HeightmapFiles, SavedParts, SavedWorld};
use crate::recipe::{Files, GivenKeys, ICONS_KEY, MOST_INPUT_MB, Provenance, Settings};
use crate::render::Ramp;
use crate::util::error::Result;
use crate::util::progress::{Monitor, Progress, Task};
use crate::util::warnings::{Warnings, listed};
use crate::world::{Geography, IslandGraph};

impl World {
    /// Reads the world that [`World::save`] or `islewright generate` wrote to a folder. Nothing is regenerated.
    ///
    /// ```
    #[doc = small_world!()]
    /// # let scratch = tempfile::tempdir()?;
    /// # let folder = scratch.path();
    /// world.save(folder)?;
    /// let opened = islewright::World::open(folder)?;
    /// assert_eq!(opened.heights(), world.heights());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the folder lacks the group `features`, or its files are not those that its manifest lists.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let mut world = read(folder.as_ref(), SavedParts::All, &Warnings::default())?;
        memory::check_rasters(&world.geography, world.size())?;
        world.make_rasters(Progress::default());
        Ok(world)
    }
}

/// The graph alone, for its views.
pub(super) fn read_graph(folder: &Path) -> Result<IslandGraph> {
    let saved = SavedWorld::open(folder)?;
    memory::check_saved(saved.bulk(), SavedParts::Graph)?;
    saved.read_graph()
}

pub(super) fn read(folder: &Path, parts: SavedParts, warnings: &Warnings) -> Result<World> {
    let saved = SavedWorld::open(folder)?;
    memory::check_saved(saved.bulk(), parts)?;
    let mut world = saved.read_geography(warnings)?;
    let has_graph = parts == SavedParts::All && saved.has_graph();
    let graph = has_graph.then(|| saved.read_graph()).transpose()?;

    let recipe = saved.recipe()?;
    recipe.warnings.iter().for_each(|text| warnings.add(text));
    let mut written = recipe.settings();
    written.read_examples(warnings)?;
    let made_from =
        saved.settings().unwrap_or_else(|| likeliest_settings(&world, saved.seed_text(), &written));
    warn_of_later_edits(&saved, &made_from, &written, warnings);
    let Settings { title, map, vegetation, names, changes, .. } = written;
    let seed = Some(saved.seed_text().into());
    let mut settings = Settings { seed, title, map, vegetation, changes, ..made_from.clone() };
    settings.names.rename = names.rename;
    if settings.changes == made_from.changes {
        add_society(&mut world, &made_from);
        world.rename(&made_from.names.rename, &settings.names.rename, warnings);
    } else {
        let generated = base_list_of(world.root(), &made_from.places, &made_from.names.rename);
        let task = Task::new(&Monitor::default(), warnings);
        let is_network_stale = made_from.changes.reach_the_network();
        world = changes::changed(&world, generated, &settings, is_network_stale, &task)?;
    }
    let mut provenance = Provenance::new(made_from, saved.size(), warnings);
    provenance.saved_sha256 = Some(saved.recipe_sha256().into());
    read_inputs(&mut provenance, &mut settings, saved.folder(), parts);
    provenance.set_settings(settings);
    Ok(World::new(world, graph, provenance))
}

/// Gives a world that was saved without a society the one that its settings would give it today.
fn add_society(world: &mut Geography, settings: &Settings) {
    let Settings { changes, names: naming, places, history, .. } = settings;
    let inputs = ChangeInputs { changes, naming, places, history, is_network_stale: false };
    match &mut world.zoom {
        Some(zoom) if zoom.root.places.society.year.is_none() => {
            society::derive(Arc::make_mut(&mut zoom.root), inputs);
            society::describe_zoom(world, naming);
        }
        None if world.places.society.year.is_none() => society::derive(world, inputs),
        _ => {}
    }
}

/// For a world of format 1 whose recipe was edited. A rename whose old name is still there was added later.
fn likeliest_settings(world: &Geography, seed: &str, written: &Settings) -> Settings {
    let mut settings =
        Settings { seed: Some(seed.into()), changes: Default::default(), ..written.clone() };
    let is_a_new_name = |name: &str| {
        written.names.rename.values().any(|new| new.to_lowercase() == name.to_lowercase())
    };
    settings.names.rename.retain(|old, _| is_a_new_name(old) || !world.has_name(old));
    settings
}

/// Holds the files that the settings name, so that the world no longer needs its folder.
/// One that cannot be read keeps its path, and is reported by whatever needs it.
fn read_inputs(
    provenance: &mut Provenance,
    settings: &mut Settings,
    folder: &Path,
    parts: SavedParts,
) {
    let Settings { map, vegetation, names, places, island, base, import, .. } = settings;
    let is_built_in = Ramp::built_in(&vegetation.ramp).is_ok();
    let ramp = ("vegetation.ramp", "ramp", &mut vegetation.ramp);
    let looks = map.files_mut().into_iter().chain((!is_built_in).then_some(ramp));
    for (key, stem, path) in looks.filter(|(.., path)| !path.is_empty()) {
        let Ok(bytes) = Files::OnDisk.read_key(key, path) else { continue };
        provenance.sources.others.push(path.as_str().into());
        let extension = Path::new(path).extension().filter(|_| key != ICONS_KEY);
        *path =
            format!("inputs/{stem}.{}", extension.map_or("zip".into(), |it| it.to_string_lossy()));
        provenance.inputs.insert(path.clone(), bytes);
    }
    if parts == SavedParts::Land {
        return;
    }
    for name in [&names.list, &places.keep, &island.sketch, &import.file]
        .into_iter()
        .filter(|name| name.starts_with("inputs/"))
    {
        let bytes = Files::OnDisk.read(folder.join(name), MOST_INPUT_MB).ok();
        provenance.inputs.extend(bytes.map(|bytes| (name.clone(), bytes)));
    }
    if !base.heightmap.is_empty()
        && let Ok(files) = HeightmapFiles::read(&Files::OnDisk, &folder.join(&base.heightmap))
    {
        provenance.inputs.extend(files.copies());
    }
}

/// Warns of changes to the folder's recipe and inputs that only `generate` can carry out.
fn warn_of_later_edits(
    world: &SavedWorld,
    saved: &Settings,
    written: &Settings,
    warnings: &Warnings,
) {
    /// The starts of the keys that say nothing of the land, or that name files by another path.
    const HARMLESS: [&str; 8] = [
        "format",
        "version",
        "vegetation.",
        "base.heightmap",
        "island.sketch",
        "import.",
        "names.list",
        "places.keep",
    ];
    /// The keys that a heightmap or a sketch sets, if the world has one.
    const OF_THE_HEIGHTMAP: [&str; 4] =
        ["size", "terrain.extent_km", "terrain.summit_m", "climate.cooling_per_km"];
    let has_a_base = !saved.base.heightmap.is_empty() || !saved.island.sketch.is_empty();
    let is_undone = |key: &str| {
        key.strip_prefix("names.rename.").is_some_and(|old| !written.names.rename.contains_key(old))
    };
    let mut changed = GivenKeys::differing(
        saved,
        &Settings { changes: saved.changes.clone(), ..written.clone() },
    );
    let is_changed_anew = saved.changes != written.changes;
    changed.retain(|key| {
        let is_among = |starts: &[&str]| starts.iter().any(|start| key.starts_with(start));
        let is_derived = has_a_base && is_among(&OF_THE_HEIGHTMAP);
        is_undone(key) && !is_changed_anew
            || !(is_among(&LOOKS) || is_among(&HARMLESS) || is_derived)
    });
    changed.extend(world.changed_inputs(saved));
    if !changed.is_empty() {
        warnings.add(format!(
            "{} changed after the world was made, which has no effect until you run: {}",
            listed(changed),
            world.regenerating_command()
        ));
    }
}
