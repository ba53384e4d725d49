//! Who lives on the land and what they call it: settlements, roads, realms and names.

mod country;
mod data;
mod heritage;
mod landmarks;
mod names;
mod pins;
mod realms;
mod roads;
mod settlements;
#[cfg(test)]
mod tests;
mod waters;
mod woods;

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::edits::Edits;
use crate::error::Result;
use crate::features::{Extent, Features, Water};
use crate::geometry::Point;
use crate::grid::Grid;
use crate::island::Biome;
use crate::random::Seed;
use crate::warnings::{Warnings, listed};

pub(crate) use country::COUNTRY_SIDE;
use country::Country;
pub(crate) use data::{Landmark, LandmarkKind, Places, Rank, Realm, RoadKind, Settlement};
pub(crate) use heritage::Heritage;
pub(crate) use names::{NameList, NameSettings, has_name, names, rename};
pub(crate) use pins::Pins;
pub(crate) use woods::woodland;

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

/// The finished land at the working level.
pub(crate) struct Land<'a> {
    pub extent: Extent,
    pub height: &'a Grid,
    pub water: &'a Grid<Water>,
    pub biomes: &'a Grid<Biome>,
    /// In map units.
    pub volcanoes: &'a [Point],
}

/// What the author has put on the map, and the world as it was without that.
pub(crate) struct Authored<'a> {
    pub edits: &'a Edits,
    pub pins: &'a Pins,
    pub heritage: &'a Heritage,
}

/// Warns of the author's names that nothing in the world came to bear.
pub(crate) fn warn_of_unused_names(
    places: &Places,
    features: &Features,
    list: &NameList,
    edits: &Edits,
    warnings: &Warnings,
) {
    let given: BTreeSet<String> = names(places, features).map(|name| name.to_lowercase()).collect();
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

/// Peoples the land, and names its rivers and lakes in `features`.
pub(crate) fn settle(
    land: &Land,
    features: &mut Features,
    settings: &PlaceSettings,
    (naming, list): (&NameSettings, &NameList),
    authored: Option<Authored>,
    seed: Seed,
) -> Result<Places> {
    let country = Country::of(land, features);
    let (mut kept, mut pinned) = (Vec::new(), Vec::new());
    if let Some(Authored { pins, heritage, .. }) = authored {
        pinned = pins.sites(&country)?;
        kept = heritage.sites(&country, land.height, &pinned);
    }
    let sites = settlements::sites(&country, settings, [&kept, &pinned], seed);
    let joined = if settings.roads { &sites[..] } else { &[] };
    // The roads take longer than all the rest.
    let ((roads, bridges), (realms, landmarks)) = rayon::join(
        || roads::build(&country, joined, &features.rivers, seed),
        || {
            let mut landmarks = landmarks::find(land, &country, &sites, settings, seed);
            landmarks.extend(waters::find(&country));
            (realms::claim(&country, &sites, seed), landmarks)
        },
    );
    let settlement = |site: &settlements::Site| {
        let [x, y] = country.position(site.cell);
        Settlement {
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
    if let Some(Authored { edits, pins, heritage }) = authored {
        for (pin, home) in pinned.iter().zip(&pins.settlement) {
            let found =
                places.settlements.iter_mut().zip(&sites).find(|(_, site)| site.cell == pin.cell);
            found.into_iter().for_each(|(place, _)| place.name.clone_from(&home.name));
        }
        places.pinned = pins.names(edits).cloned().collect();
        pins.mark(edits, &country, &mut places.landmarks);
        pins::name_waters(edits, &country, features)?;
        heritage.pass_on_names(&mut places, features, 0.05 * land.extent.longer_m);
    }
    let realm_at = |at: [f64; 2]| realms.at(country.cell_at(at));
    names::give(&mut places, features, land.extent, &realm_at, (naming, list), seed);
    Ok(places)
}
