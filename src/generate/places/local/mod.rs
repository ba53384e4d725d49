//! Carries roads, borders and landmarks over from a base list's [`Network`], and mends only what an edit
//! has touched.

mod land;
mod landmarks;
mod roads;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::Arc;

use super::PlaceSettings;
use super::cost_surface::CostSurface;
use super::society::Provinces;
use crate::world::{BasePlaces, Geography, Network, Province, Renames};

pub(super) use land::LandChange;
pub(super) use landmarks::carried_landmarks;
pub(super) use roads::mended_roads;

/// A network, and how the land differs from the one that it was laid on.
#[derive(Clone, Copy)]
pub(super) struct Carried<'a> {
    pub network: &'a Network,
    pub land: &'a LandChange,
}

/// The base list of a root world, with its network if the `settings` ask for local changes. A world that
/// has none stored has no change but its `renames`.
pub(crate) fn base_list_of(
    world: &Geography,
    settings: &PlaceSettings,
    renames: &Renames,
) -> Arc<BasePlaces> {
    let mut base = world.base_places(renames);
    if settings.local_changes && world.generated.is_none() {
        Arc::make_mut(&mut base).network = Some(network_of(world, settings, None));
    }
    base
}

/// The network of a world that bears no change. Its provinces follow those of the `earlier` one.
pub(super) fn network_of(
    world: &Geography,
    settings: &PlaceSettings,
    earlier: Option<&Network>,
) -> Network {
    let surface = CostSurface::of(world).settled_by(settings);
    let survey = Some(land::survey(&surface));
    let nameless = |it: &Province| Province { name: String::new(), ..it.clone() };
    let provinces = match &world.places.society.provinces[..] {
        [] => Provinces::following(earlier, world, &surface.bearing(&world.places)).list,
        derived => derived.iter().map(nameless).collect(),
    };
    Network { provinces, survey, ..Network::of(&world.places) }
}
