//! The stages that make a world, in sequence. A full run, a draft and a cached rerun all pass here.
//!
//! "The graph" is the mesh of polygons on which the island was planned, with its rough heights,
//! lakes and rivers.

pub(crate) mod drainage;
pub(crate) mod drawn_rivers;
pub(crate) mod edits;
pub(crate) mod erosion;
pub(crate) mod imported;
pub(crate) mod island;
pub(crate) mod landforms;
pub(crate) mod mesh;
pub(crate) mod places;
mod settings;
mod stages;
pub(crate) mod terrain;
#[cfg(test)]
mod tests;
mod towns;
mod waters;
pub(crate) mod zoom;

use std::sync::Arc;

use crate::util::error::Result;
use crate::util::threads::join;
use crate::world::{Geography, Island, IslandGraph};

use places::BaseListSettings;
pub(crate) use settings::{BaseHeights, LandSettings, StageInputs, WorldSettings};
use settings::{EditedLandSettings, MeshStageSettings, PlaceStageSettings, UneditedStageSettings};
pub(crate) use stages::{Goal, GraphCallback, StageCache, Stages};

/// Runs the stages as far as `goal` needs. A cache repeats only those that a change of settings reaches.
pub(crate) fn generate(
    run: Stages,
    goal: Goal,
    cache: &StageCache,
) -> Result<(Geography, IslandGraph)> {
    let WorldSettings { land, edits, places, names, pins, changes, .. } = run.settings;

    let island = unedited_island(run, cache)?;
    let terrain = cache.terrains.get_or_make(land, |land| {
        let eroded = run.erosion(land, run.terrain(land, &island)?)?;
        // Edits would change the graph, so only an unedited one is finished at this point.
        let on_graph = run.on_graph.filter(|_| edits.is_empty());
        let hand_over = || on_graph.map(|callback| callback(&land.graph_of(island.clone())));
        let (terrain, _) = join(|| run.landforms(land, eroded), hand_over);
        terrain
    })?;

    // Places keep to where they stood before the author's edits, so that world is made alongside.
    let are_given = run.inputs.kept.is_some() || run.inputs.imported_places().is_some();
    let is_edited = goal == Goal::Places && !edits.is_empty() && !are_given;
    let unedited = is_edited.then(|| (island.clone(), terrain.clone()));
    let (edited_land, unrenamed) = (&EditedLandSettings { land, edits }, &names.without_renames());
    let (watered, unedited) = join(
        || {
            cache.lands.get_or_make(edited_land, |settings| {
                run.waters(
                    land,
                    run.edits(settings, island, terrain, &cache.patches)?,
                    &cache.tiles,
                )
            })
        },
        || {
            let settings = UneditedStageSettings { land, places, naming: unrenamed };
            let made =
                |it| cache.unedited.get_or_make(&settings, |own| run.unedited_places(own, it));
            unedited.map(made)
        },
    );
    let (watered, unedited) = (watered?, unedited.transpose()?);
    run.task.warnings.add_all(&watered.warnings);
    let graph = land.graph_of(watered.island.clone());
    if goal == Goal::Waters {
        return Ok((Arc::unwrap_or_clone(watered).geography, graph));
    }

    let secrets = &changes.ids(|change| change.secret == Some(true) && !pins.is_empty());
    let base = BaseListSettings { edits, pins, secrets, ..run.plain_base_list(places, unrenamed) };
    let kept = run.kept_places(&watered, base);
    let base = BaseListSettings { kept: kept.as_ref(), ..base };
    let settings = &PlaceStageSettings { edited_land, base };
    let settled = cache
        .settled
        .get_or_make(settings, |it| run.base_list(it.base, watered, unedited.as_deref()))?;
    Ok((run.changes(Arc::unwrap_or_clone(settled), settings, cache)?, graph))
}

/// The graph alone. Edits are laid on finished land and carried back from there, so they need that too.
#[cfg(feature = "cli")]
pub(crate) fn generate_graph(run: Stages, cache: &StageCache) -> Result<IslandGraph> {
    match run.settings.edits.is_empty() {
        true => Ok(run.settings.land.graph_of(unedited_island(run, cache)?)),
        false => Ok(generate(run, Goal::Waters, cache)?.1),
    }
}

fn unedited_island(run: Stages, cache: &StageCache) -> Result<Arc<Island>> {
    cache.islands.get_or_make(&run.settings.land, |land| {
        let mesh = cache.meshes.get_or_make(&MeshStageSettings::of(land), |it| run.mesh(it))?;
        run.island(land, Arc::unwrap_or_clone(mesh))
    })
}
