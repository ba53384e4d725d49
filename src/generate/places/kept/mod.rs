//! The places of an earlier world, which carry over to new land with their names and ids.

mod matching;
mod players_copy;
mod sites;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Change, Changes, NameSettings, PlaceSettings};
use crate::world::{BasePlaces, Extent, LandmarkKind, NamedWater, Network, Rank};

pub(super) use matching::is_the_same_landmark;
use players_copy::PlayersCopy;

/// The version of the file.
const FORMAT: u32 = 1;

/// The contents of the file that `places.keep` names.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct KeptPlaces {
    pub kept_places_format: u32,
    /// The width and the depth of the map that its positions lie on.
    extent_m: [f64; 2],
    /// The counts and the seeds that they were drawn with. Only a change of those adds or drops any.
    settings: PlaceSettings,
    names_seed: String,
    #[serde(flatten)]
    pub things: BasePlaces,
    /// Only a copy for players has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    players_copy: Option<PlayersCopy>,
    /// Whether settlements, ruins and towers are to be drawn beside these, up to the recipe's counts.
    #[serde(skip_deserializing, skip_serializing_if = "std::ops::Not::not")]
    is_redrawn: bool,
    /// Whether the names are to be drawn anew.
    #[serde(skip_deserializing, skip_serializing_if = "std::ops::Not::not")]
    is_renamed: bool,
}

impl KeptPlaces {
    pub fn of(
        things: BasePlaces,
        extent: Extent,
        settings: &PlaceSettings,
        naming: &NameSettings,
    ) -> Self {
        Self {
            kept_places_format: FORMAT,
            extent_m: [extent.width_m(), extent.height_m()],
            settings: PlaceSettings { keep: String::new(), ..settings.clone() },
            names_seed: naming.seed.clone(),
            things,
            players_copy: None,
            is_redrawn: false,
            is_renamed: false,
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("places are plain data") + "\n"
    }

    /// Parses the text of a file, and refuses values that the later stages could not handle.
    pub fn parse(text: &str) -> Result<Self, String> {
        const ADVICE: &str = "`islewright generate --keep WORLD` writes such a file";
        let kept: Self = serde_json::from_str(text)
            .map_err(|cause| format!("it holds no kept places ({cause}); {ADVICE}"))?;
        let BasePlaces { places, rivers, lakes, network, .. } = &kept.things;
        if kept.kept_places_format > FORMAT {
            return Err("a newer islewright wrote it; install that".into());
        }
        let is_valid = kept.extent_m.iter().all(|side| (1.0..1e9).contains(side))
            && rivers.iter().chain(lakes).all(|it| !it.points.is_empty())
            && places
                .realms
                .iter()
                .filter_map(|it| it.capital)
                .all(|it| it < places.settlements.len())
            && network.as_ref().is_none_or(Network::is_sound)
            && places.settlements.len().max(places.landmarks.len()) <= MOST_THINGS;
        is_valid.then_some(kept).ok_or_else(|| format!("its places are damaged; {ADVICE}"))
    }

    /// Adds the named natural things of `earlier` that this land lacks, so that they can come back
    /// on other land.
    pub fn and_waiting(mut self, earlier: &Self) -> Self {
        let earlier = earlier.scaled_to(self.extent_m).things;
        let (known_ids, known_names) = self.things.ids_and_names();
        let is_missing = |id: &String, name: &String| {
            !name.is_empty() && !known_ids.contains(id) && !known_names.contains(name)
        };
        let landmarks = earlier.places.landmarks.into_iter();
        self.things.places.landmarks.extend(landmarks.filter(|it| {
            !it.kind.is_built()
                && !earlier.places.pin_ids.contains(&it.id)
                && is_missing(&it.id, &it.name)
        }));
        let water = |it: &NamedWater| is_missing(&it.id, &it.name);
        self.things.rivers.extend(earlier.rivers.into_iter().filter(water));
        self.things.lakes.extend(earlier.lakes.into_iter().filter(water));
        self
    }

    /// Gives each settlement the position and rank that it has in `earlier`, so that one which had
    /// to move can move back.
    pub fn anchored_in(mut self, earlier: &Self) -> Self {
        let earlier = earlier.scaled_to(self.extent_m).things.places;
        let places = &mut self.things.places;
        for home in places.settlements.iter_mut().filter(|it| !places.pin_ids.contains(&it.id)) {
            let old = earlier.settlements.iter().find(|old| old.id == home.id);
            old.inspect(|old| (home.x, home.y, home.rank) = (old.x, old.y, old.rank));
        }
        self
    }

    /// Whether they were drawn with these counts and seeds, so that a recipe with them wants them all.
    pub fn is_drawn_with(&self, settings: &PlaceSettings, naming: &NameSettings) -> bool {
        let PlaceSettings { waterside, follow_land, town_forms, local_changes, .. } = self.settings;
        let (keep, settings) = (String::new(), settings.clone());
        let given =
            PlaceSettings { keep, waterside, follow_land, town_forms, local_changes, ..settings };
        self.settings == given && self.names_seed == naming.seed
    }

    /// A copy of these places, scaled to a map of another size.
    fn scaled_to(&self, extent_m: [f64; 2]) -> Self {
        let (mut kept, scale) = (self.clone(), [0, 1].map(|it| extent_m[it] / self.extent_m[it]));
        let BasePlaces { places, rivers, lakes, network, .. } = &mut kept.things;
        places.landmarks.iter_mut().for_each(|it| it.radius_m *= scale[0].max(scale[1]));
        let waters = rivers.iter_mut().chain(lakes).flat_map(|it| &mut it.points);
        let lands = places.peoples.iter_mut();
        let lands = lands.flat_map(|it| it.outlines.iter_mut().flatten().chain(&mut it.homeland));
        let lines = network.iter_mut().flat_map(Network::positions_mut);
        let positions = (places.settlements.iter_mut().map(|it| (&mut it.x, &mut it.y)))
            .chain(places.landmarks.iter_mut().map(|it| (&mut it.x, &mut it.y)))
            .chain(places.markers.iter_mut().map(|it| (&mut it.x, &mut it.y)))
            .chain(waters.chain(lands).chain(lines).map(|[x, y]| (x, y)));
        for (x, y) in positions {
            (*x, *y) =
                ((*x * scale[0]).clamp(0.0, extent_m[0]), (*y * scale[1]).clamp(0.0, extent_m[1]));
        }
        Self { extent_m, ..kept }
    }

    /// The places that a recipe keeps: all, unless it has other seeds or lower counts. A new
    /// `places.seed` spares all that the author has changed, and a new `names.seed` spares the
    /// names that are locked.
    pub fn wanted_by(
        &self,
        extent: Extent,
        (settings, naming): (&PlaceSettings, &NameSettings),
        changes: &Changes,
    ) -> Self {
        let mut kept = self.scaled_to([extent.width_m(), extent.height_m()]);
        let changes = &changes.with_ids_of_realms_in(&self.things.places);
        let mut spared = changes.ids(|change| !change.removes());
        spared.extend(changes.road.iter().flat_map(|it| [it.from.clone(), it.to.clone()]));
        spared.extend(changes.territory.iter().map(|it| it.realm.clone()));
        let places = &mut kept.things.places;
        // A realm stands or falls with its capital.
        let realms = places.realms.iter().filter(|it| spared.contains(&it.id));
        let capitals: Vec<_> = realms.filter_map(|it| it.capital).collect();
        spared.extend(capitals.into_iter().map(|it| places.settlements[it].id.clone()));
        places.landmarks.iter_mut().for_each(|it| it.annotation.changed = spared.contains(&it.id));

        kept.is_redrawn = settings.seed != self.settings.seed;
        kept.things.network.take_if(|_| kept.is_redrawn || !settings.local_changes);
        let mut dropped = BTreeSet::new();
        for kind in CountedKind::ALL {
            let ids = kept.ids_of(kind);
            let surplus = match kind.count(settings) {
                _ if kept.is_redrawn => ids.len(),
                count if count < kind.count(&self.settings) => {
                    ids.len().saturating_sub(count as usize)
                }
                _ => 0,
            };
            dropped.extend(ids.into_iter().rev().filter(|id| !spared.contains(id)).take(surplus));
        }
        let places = &mut kept.things.places;
        let ended = places.realms.iter().filter(|realm| {
            realm.capital.is_some_and(|it| dropped.contains(&places.settlements[it].id))
        });
        dropped.extend(ended.map(|it| it.id.clone()).collect::<Vec<_>>());
        places.remove(&dropped);

        kept.is_renamed = naming.seed != self.names_seed;
        if kept.is_renamed {
            let locked = changes.ids(Change::locks);
            kept.things
                .names_mut()
                .filter(|(id, _)| !locked.contains(*id))
                .for_each(|(_, name)| name.clear());
            // The new names may be in other languages.
            kept.things.places.peoples.clear();
        }
        kept
    }

    /// The ids of the rivers that had no name, and are to get none. Only the greatest are named, so a
    /// river that an edit shortens would otherwise give its turn to a far one.
    pub(super) fn nameless_rivers(&self) -> BTreeSet<&str> {
        let is_local = self.things.network.as_ref().is_some_and(|it| it.survey.is_some());
        let rivers = self.things.rivers.iter().filter(|_| is_local && !self.is_renamed);
        rivers.filter(|it| it.name.is_empty()).map(|it| it.id.as_str()).collect()
    }

    /// The ids of the places that count toward the setting for this kind. Pins do not count.
    fn ids_of(&self, kind: CountedKind) -> Vec<String> {
        let places = &self.things.places;
        let homes = places.settlements.iter().map(|it| (&it.id, CountedKind::Settlement(it.rank)));
        let outposts = places.landmarks.iter().map(|it| (&it.id, CountedKind::Outpost(it.kind)));
        let counted = homes
            .chain(outposts)
            .filter(|&(id, its_kind)| its_kind == kind && !places.pin_ids.contains(id));
        counted.map(|(id, _)| id.clone()).collect()
    }

    /// How many of each kind are to be found beside those that are kept.
    pub(super) fn lacking(&self, settings: &PlaceSettings) -> PlaceSettings {
        let mut lacking = settings.clone();
        for kind in CountedKind::ALL {
            let had = match self.is_redrawn {
                true => self.ids_of(kind).len() as u32,
                false => kind.count(&self.settings),
            };
            *kind.count_mut(&mut lacking) = kind.count(settings).saturating_sub(had);
        }
        lacking
    }
}

/// The most settlements, or landmarks, in a valid file. It is several times all that a recipe can
/// ask for.
const MOST_THINGS: usize = 10_000;

/// A kind of place that the recipe gives a count of.
#[derive(Clone, Copy, PartialEq)]
enum CountedKind {
    Settlement(Rank),
    Outpost(LandmarkKind),
}

impl CountedKind {
    const ALL: [Self; 6] = [
        Self::Settlement(Rank::Capital),
        Self::Settlement(Rank::Port),
        Self::Settlement(Rank::Town),
        Self::Settlement(Rank::Village),
        Self::Outpost(LandmarkKind::Ruin),
        Self::Outpost(LandmarkKind::Tower),
    ];

    /// The setting that counts places of this kind.
    fn count_mut(self, settings: &mut PlaceSettings) -> &mut u32 {
        match self {
            Self::Settlement(Rank::Capital) => &mut settings.realms,
            Self::Settlement(Rank::Port) => &mut settings.ports,
            Self::Settlement(Rank::Town) => &mut settings.towns,
            Self::Settlement(_) => &mut settings.villages,
            Self::Outpost(LandmarkKind::Ruin) => &mut settings.ruins,
            Self::Outpost(_) => &mut settings.towers,
        }
    }

    fn count(self, settings: &PlaceSettings) -> u32 {
        *self.count_mut(&mut settings.clone())
    }
}
