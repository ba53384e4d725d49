//! Who lives on the land and what they call it: settlements, roads, realms and names.
//!
//! Places are made in two steps. [`base`] makes the base list, which is drawn anew or carried over from
//! an earlier world. [`changes`] then applies the author's changes to that list, in a fixed order.

mod base;
mod bays;
mod changes;
mod cost_surface;
mod division;
mod earlier;
mod growth;
mod guides;
mod imported;
mod junctions;
mod kept;
mod landmarks;
mod local;
mod names;
mod own_names;
#[cfg(test)]
mod own_names_tests;
mod peoples;
mod pins;
mod realms;
mod relief;
mod roads;
mod settlements;
pub(crate) mod society;
mod territories;
#[cfg(test)]
mod tests;
mod unedited;
mod watersides;

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::generate::edits::Edits;
use crate::util::warnings::{Warnings, listed};
use crate::world::Geography;

pub(crate) use base::{BaseListSettings, draw_base_list, make_base_list};
pub(crate) use changes::{
    AddedPeople, Change, ChangeInputs, Changes, MOST_EXAMPLES, apply_changes,
    without_secret_territory,
};
pub(crate) use imported::imported_places;
pub(crate) use kept::KeptPlaces;
pub(crate) use local::base_list_of;
#[cfg(test)]
pub(crate) use local::tests as local_tests;
pub(crate) use names::{
    Inventor, Language, LocalNames, NameList, NameSettings, NameSlot, WordKind, check_examples,
    read_examples, taken_names,
};
pub(crate) use own_names::OwnNames;
pub(crate) use pins::Pins;
pub(crate) use society::HistorySettings;
pub(crate) use unedited::UneditedPlaces;

/// How many places there are, where the land has room. Each is off at 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct PlaceSettings {
    /// Realms, each with a capital.
    #[schemars(range(min = 0, max = 40))]
    pub realms: u32,
    /// Towns, on rivers and good land.
    #[schemars(range(min = 0, max = 200))]
    pub towns: u32,
    /// Towns on the best harbours.
    #[schemars(range(min = 0, max = 100))]
    pub ports: u32,
    /// Villages, which fill the land between the towns.
    #[schemars(range(min = 0, max = 500))]
    pub villages: u32,
    /// Ruins, in the wilds.
    #[schemars(range(min = 0, max = 100))]
    pub ruins: u32,
    /// Towers, on headlands and hilltops.
    #[schemars(range(min = 0, max = 100))]
    pub towers: u32,
    /// Whether roads and ferries join the settlements.
    pub roads: bool,
    /// Whether a settlement beside the sea, a river or a lake is moved right to the water's edge.
    // The kept places of format 2 lack it.
    #[serde(default)]
    #[schemars(!default)]
    pub waterside: bool,
    /// Whether populations, realms, peoples and farmland follow what the land can feed.
    #[serde(default)]
    #[schemars(!default)]
    pub follow_land: bool,
    /// Whether a town's plan takes its form from its site, its size and its people.
    #[serde(default)]
    #[schemars(!default)]
    pub town_forms: bool,
    /// Whether an edit leaves the roads, borders and landmarks that it does not touch exactly as they were.
    #[serde(default)]
    #[schemars(!default)]
    pub local_changes: bool,
    /// Any other text draws the settlements, ruins and towers anew, but for those that are locked.
    #[schemars(length(max = 200))]
    pub seed: String,
    /// A file of an earlier world's places, which carry over to this land. --keep WORLD writes it.
    #[schemars(length(max = 4000))]
    pub keep: String,
}

impl Default for PlaceSettings {
    fn default() -> Self {
        Self {
            realms: 3,
            towns: 7,
            ports: 4,
            villages: 22,
            ruins: 2,
            towers: 3,
            roads: true,
            waterside: true,
            follow_land: true,
            town_forms: true,
            local_changes: true,
            seed: String::new(),
            keep: String::new(),
        }
    }
}

/// Warns of the author's names that were given to nothing in the world.
pub(crate) fn warn_of_unused_names(
    world: &Geography,
    list: &NameList,
    edits: &Edits,
    warnings: &Warnings,
) {
    let given: BTreeSet<String> =
        crate::world::names(&world.places, &world.waters).map(|name| name.to_lowercase()).collect();
    let is_unused = |name: &&str| !name.is_empty() && !given.contains(&name.to_lowercase());
    let left_over: Vec<&str> = list.names().filter(is_unused).collect();
    if !left_over.is_empty() {
        warnings.add(format!(
            "names.list has more names than the world has things of their kind, so {} had no effect",
            listed(left_over)
        ));
    }
    let waters = edits
        .lake
        .iter()
        .map(|it| ("lake", &it.name))
        .chain(edits.river_source.iter().map(|it| ("river", &it.name)));
    for (kind, name) in waters.filter(|(_, name)| is_unused(&name.as_str())) {
        warnings
            .add(format!("the name {name:?} had no effect, as no {kind} of its own formed there"));
    }
}
