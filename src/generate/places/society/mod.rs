//! What there is to tell of the places, derived from the finished map with the author's changes.
//!
//! Each step reads those before it: sites, provinces, trade, rulers, history, relations and accounts.
//! Every chance is drawn from the ids of the things that it is about, so an edit changes only what
//! touches it.
//!
//! A secret that the author has added plays no part. A generated thing that is made secret keeps its
//! part in the history, so that no battlefield or province moves, but no public sentence names it.

mod accounts;
mod atlas;
mod changes;
mod faiths;
mod goods;
mod history;
mod past;
mod phrases;
mod provinces;
mod relations;
mod rulers;
mod sites;
mod surroundings;
#[cfg(test)]
mod tests;
mod trade;
mod zooms;

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::cost_surface::CostSurface;
use super::{ChangeInputs, Inventor, OwnNames, peoples, without_secret_territory};
use crate::util::threads::join;
use crate::util::warnings::Warnings;
use crate::world::{Geography, Marker, Society};

use atlas::Atlas;
pub(crate) use past::in_year;
pub(super) use provinces::Provinces;
pub(crate) use zooms::describe_zoom;

/// The past of the world, and what else is told of its places.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct HistorySettings {
    /// Whether foundings, wars, conquests and falls are told.
    pub events: bool,
    /// The present year. Left out, one is chosen.
    #[schemars(range(min = -100_000, max = 100_000))]
    pub year: Option<i32>,
    /// Whether rulers, faiths, arms, and the friends and rivals of realms are invented. Your own are told in any case.
    pub rulers: bool,
    /// Whether each battle has a marker on the map.
    pub battlefields: bool,
    /// Whether each entry of the gazetteer has a secret hook for the game master.
    pub hooks: bool,
    /// Any other text draws the history, the goods, the rulers and the arms anew.
    #[schemars(length(max = 200))]
    pub seed: String,
}

impl Default for HistorySettings {
    fn default() -> Self {
        Self {
            events: true,
            year: None,
            rulers: true,
            battlefields: true,
            hooks: true,
            seed: String::new(),
        }
    }
}

/// Gives a root world its society. No change may be meant for that, or its warnings would be lost.
pub(crate) fn derive(world: &mut Geography, inputs: ChangeInputs) {
    let surface = CostSurface::of(world).settled_by(inputs.places).bearing(&world.places);
    peoples::add_those_of_the_realms(&mut world.places, inputs.naming, world.seed);
    peoples::settle(&mut world.places, inputs.naming, world.seed);
    derive_on(world, &surface, inputs, &Warnings::default());
}

/// The same for a world that has its peoples. Returns the ids that a change can mean in the society.
pub(super) fn derive_on(
    world: &mut Geography,
    surface: &CostSurface,
    inputs: ChangeInputs,
    warnings: &Warnings,
) -> BTreeSet<String> {
    world.places.society = Society::default();
    world.places.markers.retain(|it| !it.is_of_history);
    let own_names = OwnNames::of(world, inputs.changes, inputs.naming);
    own_names.hide_in(world, inputs.changes);
    let mut public = without_secret_territory(world, inputs.changes, inputs.naming).into_owned();
    public.places.roads.retain(|it| !it.is_laid_last());
    sites::describe(&mut public, surface);
    let changes = &inputs.changes.with_realm_ids(world).by_id();
    let mut inventor = inventor_for(&public, inputs);

    let (mut provinces, mut atlas) =
        join(|| Provinces::of(&public, surface), || Atlas::of(&public, surface, inputs, changes));
    provinces.name(&public, &mut inventor);
    provinces.list.iter_mut().for_each(|it| own_names.hide_if_invented(&mut it.name));
    let mut known = changes::apply_to_provinces(&mut provinces.list, changes);
    atlas.add_provinces(provinces);
    atlas.add_trade();
    atlas.add_faiths(&mut inventor);
    atlas.add_rulers(&mut inventor, warnings);
    if inputs.history.events {
        atlas.add_history(&mut inventor);
    }
    known.extend(atlas.change_history(warnings));
    if inputs.history.rulers {
        atlas.add_relations();
    }
    known.extend(atlas.change_relations());
    atlas.add_accounts();
    atlas.warn_of_misplaced_keys(warnings);

    let (society, battlefields, of_homes) = atlas.finish();
    adopt(&mut public, society, battlefields, &of_homes);
    world.places.take_society_from(&public.places);
    own_names.hush(world);
    world.retell();
    known
}

/// It keeps clear of the generated names, and not of the author's, so that a rename changes no other name.
fn inventor_for(world: &Geography, inputs: ChangeInputs) -> Inventor {
    let mut base = std::sync::Arc::unwrap_or_clone(world.base_places(&inputs.naming.rename));
    let laid_last = world.places.ids_laid_last();
    let names = base.names_mut().filter(|(id, _)| !laid_last.contains(*id));
    Inventor::new(world.seed, inputs.naming, names.map(|(_, name)| &*name))
}

/// `of_homes` has the index of each settlement's province.
fn adopt(
    world: &mut Geography,
    society: Society,
    battlefields: Vec<Marker>,
    of_homes: &[Option<usize>],
) {
    for (home, province) in world.places.settlements.iter_mut().zip(of_homes) {
        home.province = province.map(|index| society.provinces[index].id.clone());
    }
    world.places.society = society;
    world.places.markers.extend(battlefields);
}
