//! Keeps the places when a recipe changes, and draws them anew only when that is asked for.
//!
//! A map's places are a base list and the recipe's ordered changes to it. The base list is generated
//! until a change would alter it. From then on it is a file that `places.keep` names.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::replies::{Notice, Origin};
use super::requests::Quality;
use super::{Editor, Failure, RecipeTree};
use crate::api::RunRequest;
use crate::generate::places::{Change, KeptPlaces};
use crate::io::{Group, Groups};
use crate::recipe::Settings;
use crate::util::digest::Digest;
use crate::world::{BasePlaces, folded};
use crate::{ErrorKind, Monitor};

/// The keys that belong to one island: its edits, its places and its titles.
pub(super) const ISLAND_KEYS: [&str; 20] = [
    "curve",
    "stroke",
    "volcano",
    "lake",
    "river",
    "river_source",
    "settlement",
    "label",
    "change",
    "marker",
    "road",
    "realm",
    "territory",
    "people",
    "title",
    "map.subtitle",
    "names.rename",
    "names.seed",
    "places.keep",
    "places.seed",
];
/// The tables that only say how a world is drawn. Its places do not depend on the files that they name.
const TABLES_OF_THE_LOOK: [&str; 2] = ["map", "vegetation"];
/// The seeds that are made here have up to this many values, which keeps them short.
const SEEDS: u64 = 1_000_000;

/// What came of carrying the earlier places over.
#[derive(Default)]
pub(super) struct Outcome {
    /// The path of the base list, if that was kept just now.
    pub kept_path: Option<String>,
    pub notice: Option<Notice>,
}

impl Editor {
    /// Carries the places of the earlier recipe over to the open one, which then stands by itself.
    /// Gives `None` if there was no earlier recipe. After a failure nothing has changed.
    pub(super) fn settle(&mut self, monitor: &Monitor) -> Result<Option<Outcome>, Failure> {
        let Some(earlier) = self.earlier.clone() else { return Ok(None) };
        let outcome = self.carry_over(&earlier, monitor)?;
        self.earlier = None;
        Ok(Some(outcome))
    }

    fn carry_over(&mut self, earlier: &RecipeTree, monitor: &Monitor) -> Result<Outcome, Failure> {
        let new = &self.recipe.parse()?.settings();
        // A recipe that makes no world has no places to keep.
        let Ok(old) = &earlier.parse().map(|recipe| recipe.settings()) else {
            return Ok(Outcome::default());
        };
        // The author has chosen a file of places, or taken it off.
        if old.places.keep != new.places.keep {
            return Ok(Outcome::default());
        }
        let notice = notice(old, new);
        if let Some(Notice::Afresh { .. }) = notice {
            self.recipe.set("places", "keep", None);
            return Ok(Outcome { kept_path: None, notice });
        }
        if base_list_inputs(old) == base_list_inputs(new) && self.is_base_list_fixed(old) {
            return Ok(Outcome::default());
        }
        let Some(base) = self.base_list(earlier, monitor)? else { return Ok(Outcome::default()) };
        let path = self.files.hold("kept.json", Arc::new(base.to_json().into_bytes()));
        self.recipe.set("places", "keep", Some(path.as_str().into()));
        prepare_new_draws(&mut self.recipe, old, new, base.things);
        Ok(Outcome { kept_path: Some(path), notice })
    }

    /// Whether the base list of these settings is the same whatever the author changes. After a new
    /// draw it is not, because a lock or a change would bring back a thing of the draw before.
    fn is_base_list_fixed(&self, Settings { places, names, .. }: &Settings) -> bool {
        if places.keep.is_empty() {
            return places.seed.is_empty() && names.seed.is_empty();
        }
        let bytes = self.files.get(&places.keep);
        let kept = bytes.and_then(|it| KeptPlaces::parse(&String::from_utf8_lossy(&it)).ok());
        kept.is_some_and(|kept| kept.is_drawn_with(places, names))
    }

    /// The places of a recipe before the author's changes, or `None` if it makes no world. That
    /// world is made now unless it is in the cache, so it need never have been shown.
    fn base_list(
        &self,
        recipe: &RecipeTree,
        monitor: &Monitor,
    ) -> Result<Option<KeptPlaces>, Failure> {
        let mut recipe = recipe.clone();
        recipe.0.retain(|key, _| !TABLES_OF_THE_LOOK.contains(&key.as_str()));
        let recipe = self.files.attach_to(&recipe)?;
        let request = RunRequest::for_groups(&Groups::of(&[Group::Features]));
        match self.generate(&recipe, Quality::Full, &request, monitor) {
            Ok(world) => Ok(Some(world.anchored_places())),
            Err(error) if error.kind() == ErrorKind::Cancelled => Err(error.into()),
            Err(_) => Ok(None),
        }
    }
}

/// A digest of all that the base list depends on.
fn base_list_inputs(settings: &Settings) -> Digest {
    let Settings { edits, pins, places, names, .. } = settings;
    let naming = (&names.languages, &names.list, &names.seed);
    Digest::of_json(&(settings.of_the_stages().land, edits, pins, places, naming))
}

/// What to tell the author of the step from `old` to `new`. Another island starts afresh, unless
/// that would lose the author's work on its places.
fn notice(old: &Settings, new: &Settings) -> Option<Notice> {
    let has_changes = !(new.changes.is_empty() && new.names.rename.is_empty());
    let is_eroded_anew = old.climate != new.climate || old.terrain != new.terrain;
    match changed_origin(old, new) {
        Some(cause) if has_changes => Some(Notice::Carried { cause }),
        Some(cause) => Some(Notice::Afresh { cause }),
        None => (has_changes && is_eroded_anew).then_some(Notice::Eroded),
    }
}

/// What makes `new` another island than `old`, if anything does.
fn changed_origin(old: &Settings, new: &Settings) -> Option<Origin> {
    // A sketch takes a heightmap's place, and is then the one to speak of.
    if old.base.heightmap != new.base.heightmap && new.island.sketch.is_empty() {
        Some(Origin::Heightmap)
    } else if old.island.sketch != new.island.sketch {
        Some(Origin::Sketch)
    } else if old.import.file.is_empty() != new.import.file.is_empty() {
        Some(Origin::Import)
    } else if old.preset != new.preset {
        Some(Origin::Preset)
    } else {
        (old.seed != new.seed).then_some(Origin::Seed)
    }
}

/// If `new` asks for other names or places than `old`, makes its `tree` ready for that draw.
fn prepare_new_draws(tree: &mut RecipeTree, old: &Settings, new: &Settings, base: BasePlaces) {
    let has_new_places = old.places.seed != new.places.seed;
    let has_new_names = old.names.seed != new.names.seed;
    let has_new_words =
        old.names.languages != new.names.languages || old.names.list != new.names.list;
    if has_new_places {
        drop_removals(tree, old, new, &base);
    }
    // Kept names give way only to another seed.
    if has_new_words && !has_new_names {
        let seed = Digest::of_json(&new.names).value() % SEEDS;
        tree.set("names", "seed", Some(seed.to_string().into()));
    }
    if has_new_places || has_new_names || has_new_words {
        pin_renames(tree, new, base);
    }
}

/// Drops the removals of places and roads that `old` already had, as those go with the old draw.
fn drop_removals(tree: &mut RecipeTree, old: &Settings, new: &Settings, base: &BasePlaces) {
    let places = &base.places;
    let redrawn: BTreeSet<&String> = (places.settlements.iter().map(|it| &it.id))
        .chain(places.realms.iter().map(|it| &it.id))
        .chain(places.landmarks.iter().filter(|it| it.kind.is_built()).map(|it| &it.id))
        .collect();
    let removed = old.changes.ids(Change::removes);
    tree.remove_from("change", |index| {
        let is_stale = |it: &Change| removed.contains(&it.id) && redrawn.contains(&it.id);
        new.changes.change.get(index).is_some_and(|it| it.removes() && is_stale(it))
    });
    tree.remove_from("road", |index| {
        new.changes.road.get(index).is_some_and(|it| it.remove && old.changes.road.contains(it))
    });
}

/// Turns each rename into a change by id, because the generated name that it goes by is about to change.
fn pin_renames(tree: &mut RecipeTree, settings: &Settings, mut base: BasePlaces) {
    let mut unmatched = Map::new();
    for (old_name, name) in &settings.names.rename {
        let name = Value::from(name.as_str());
        let mut things = base.names_mut().filter(|(id, _)| !id.is_empty());
        match things.find(|(_, generated)| folded(generated) == folded(old_name)) {
            Some((id, _)) => {
                let change = Map::from_iter([("id".into(), id.into()), ("name".into(), name)]);
                tree.prepend_to("change", change.into());
            }
            None => drop(unmatched.insert(old_name.clone(), name)),
        }
    }
    tree.set("names", "rename", (!unmatched.is_empty()).then(|| unmatched.into()));
}
