//! Who lives on the land and what they call it: settlements, roads, realms and names.

mod bays;
mod country;
mod landmarks;
mod names;
mod pins;
mod realms;
mod roads;
mod settlements;
#[cfg(test)]
mod tests;
mod unedited;

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::generate::edits::Edits;
use crate::util::error::Result;
use crate::util::warnings::{Warnings, listed};
use crate::world::{Places, Settlement, World};

use country::Countryside;
pub(crate) use names::{LocalNames, NameList, NameSettings, NameSlot};
pub(crate) use pins::Pins;
pub(crate) use settlements::fertility;
pub(crate) use unedited::UneditedPlaces;

const NAME_REACH_SHARE: f64 = 0.05; // of the map; what an edit moves less far keeps its name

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
}

impl Default for PlaceSettings {
    fn default() -> Self {
        Self { realms: 3, towns: 7, ports: 4, villages: 22, ruins: 2, towers: 3, roads: true }
    }
}

/// What the author has put on the map, and the world as it was without that.
pub(crate) struct AuthoredPlaces<'a> {
    pub edits: &'a Edits,
    pub pins: &'a Pins,
    pub unedited: &'a UneditedPlaces,
}

/// Warns of the author's names that nothing in the world came to bear.
pub(crate) fn warn_of_unused_names(
    world: &World,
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

/// Peoples the land, and names its rivers and lakes.
pub(crate) fn settle(
    world: &mut World,
    settings: &PlaceSettings,
    (naming, list): (&NameSettings, &NameList),
    authored: Option<AuthoredPlaces>,
) -> Result<()> {
    let (country, seed, extent) = (Countryside::of(world), world.seed, world.extent);
    let (mut kept, mut pinned) = (Vec::new(), Vec::new());
    if let Some(AuthoredPlaces { pins, unedited, .. }) = authored {
        pinned = pins.sites(&country)?;
        kept = unedited.sites(&country, &world.ground.height, &pinned);
    }
    let sites = settlements::sites(&country, settings, [&kept, &pinned], seed);
    let joined = if settings.roads { &sites[..] } else { &[] };
    // The roads take longer than all the rest.
    let ((roads, bridges), (realms, landmarks)) = rayon::join(
        || roads::build(&country, joined, &world.waters.rivers, seed),
        || {
            let mut landmarks = landmarks::find(world, &country, &sites, settings, seed);
            landmarks.extend(bays::find(&country));
            (realms::claim(&country, &sites, seed), landmarks)
        },
    );
    let settlement = |site: &settlements::SettlementSite| {
        let [x, y] = country.position(site.cell);
        Settlement {
            id: String::new(),
            name: String::new(),
            x,
            y,
            rank: site.rank,
            harbor: country.is_coast(site.cell),
            realm: realms.at(site.cell),
        }
    };
    let mut places = Places {
        name: String::new(),
        settlements: sites.iter().map(settlement).collect(),
        roads,
        bridges,
        realms: realms.outlined(&country),
        borders: realms.borders(&country),
        landmarks,
        pinned: Vec::new(),
    };
    let waters = &mut world.waters;
    if let Some(AuthoredPlaces { edits, pins, unedited }) = authored {
        for (own, pin) in pinned.iter().zip(&pins.settlement) {
            let found =
                places.settlements.iter_mut().zip(&sites).find(|(_, site)| site.cell == own.cell);
            found.into_iter().for_each(|(place, _)| place.name.clone_from(&pin.name));
        }
        places.pinned = pins.names(edits).cloned().collect();
        pins.mark(edits, &country, &mut places.landmarks);
        pins::name_waters(edits, &country, waters)?;
        unedited.pass_on_names(&mut places, waters, NAME_REACH_SHARE * extent.longer_m);
    }
    let realm_at = |at: [f64; 2]| realms.at(country.cell_at(at));
    names::give(&mut places, waters, extent, &realm_at, (naming, list), seed);
    world.places = places;
    world.give_ids();
    Ok(())
}
