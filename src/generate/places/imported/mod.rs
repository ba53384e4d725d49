//! Lays the places of an imported map on its finished land. They become a base list, as kept places do.

mod lands;
mod routes;
mod towns;

use std::collections::BTreeSet;

use super::cost_surface::CostSurface;
use super::{KeptPlaces, NameSettings, PlaceSettings};
use crate::generate::imported::{ImportedLand, ImportedMap, ImportedPlaces};
use crate::util::warnings::Warnings;
use crate::world::{
    Annotation, BasePlaces, Geography, LandmarkKind, Marker, Network, Places, is_imported_id,
};

pub(super) use towns::keeps_its_harbour;

/// The base list of an imported map. Of the places that are `kept` from an earlier world, only those
/// that the file lacks carry over: the landmarks, and the names of other waters.
pub(crate) fn imported_places(
    (land, given): (&ImportedLand, &ImportedPlaces),
    world: &Geography,
    (settings, naming): (&PlaceSettings, &NameSettings),
    kept: Option<KeptPlaces>,
    warnings: &Warnings,
) -> KeptPlaces {
    let surface = &CostSurface::of(world).settled_by(settings);
    let towns = towns::placed(given, surface, land.cells.spacing);
    let marker = |it: &crate::generate::imported::Marker| {
        let ([x, y], annotation) = (world.extent.metres_at(it.at), Annotation::authored(&it.note));
        let (id, name) = (it.id.clone(), it.name.clone());
        Marker { id, kind: it.kind, name, x, y, is_of_history: false, annotation }
    };
    let mut places = Places {
        name: land.map.name.clone(),
        roads: routes::roads(&given.routes, &towns, surface, &land.cells),
        markers: given.markers.iter().map(marker).collect(),
        ..lands::divided(land, given, &towns, surface)
    };
    let (network, own_names) = (Some(Network::of(&places)), names(&land.map, given));
    (places.roads, places.borders, places.society) = Default::default();
    places.realms.iter_mut().for_each(|it| it.outlines.clear());

    let BasePlaces { places: old, mut rivers, mut lakes, .. } =
        kept.map(|it| it.things).unwrap_or_default();
    let is_generated = |id: &String| !is_imported_id(id) && !old.pin_ids.contains(id);
    if old.settlements.iter().any(|it| is_generated(&it.id)) {
        warnings
            .add("the kept settlements and realms had no effect, as the imported map has its own");
    }
    places.landmarks =
        old.landmarks.into_iter().filter(|it| !old.pin_ids.contains(&it.id)).collect();
    // The file's own waters have their ids by now, and none passes to another.
    let is_the_files = |id: &String| is_imported_id(id);
    [&mut rivers, &mut lakes].into_iter().for_each(|it| it.retain(|it| !is_the_files(&it.id)));
    let count = |kind| places.landmarks.iter().filter(|it| it.kind == kind).count() as u32;
    let (ruins, towers) = (count(LandmarkKind::Ruin), count(LandmarkKind::Tower));
    let things = BasePlaces { places, rivers, lakes, network, own_names, ..BasePlaces::default() };
    KeptPlaces::of(
        things,
        world.extent,
        &PlaceSettings { ruins, towers, ..settings.clone() },
        naming,
    )
}

/// Every name that the file gives.
fn names(map: &ImportedMap, given: &ImportedPlaces) -> BTreeSet<String> {
    let names = (map.rivers.iter().chain(&map.lakes).map(|it| &it.name))
        .chain(given.towns.iter().map(|it| &it.name))
        .chain(given.realms.iter().map(|it| &it.name))
        .chain(given.provinces.iter().map(|it| &it.name))
        .chain(given.peoples.iter().map(|it| &it.name))
        .chain(given.markers.iter().map(|it| &it.name));
    names.chain([&map.name]).filter(|it| !it.is_empty()).cloned().collect()
}
