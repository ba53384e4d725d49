//! Makes the copy of a world that players get. No land is made again.

#[cfg(all(test, feature = "cli"))]
mod tests;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::region::{Region, Selection};
use super::{World, zoom};
use crate::generate::places::{KeptPlaces, OwnNames, taken_names, without_secret_territory};
use crate::generate::zoom::parts_of_places;
use crate::io::azgaar::{AzgaarFile, IMPORT_COPY};
use crate::io::{Handout, KEPT_PLACES_COPY, NAME_LIST_COPY, public_icons, warn_of_secrets_beside};
use crate::recipe::{Provenance, Settings};
use crate::util::error::Result;
use crate::util::progress::{Monitor, Task};
use crate::util::warnings::Warnings;
use crate::world::{
    BasePlaces, Geography, HiddenThing, Rank, Reserved, folded, is_local_id, whole_id,
};

impl World {
    /// A copy to hand to players, which has all that is public just as this world has it.
    ///
    /// It lacks every secret thing with its note, and the roads that lead only there. Its recipe
    /// and inputs do not name them either. A secret river or lake stays, without its name.
    ///
    /// ```
    /// let mut recipe = islewright::Recipe::from_toml("format = 3\nsize = 96\nterrain.working_size = 96")?;
    /// recipe.set("marker", "[{ at = [0.5, 0.5], name = 'The Hoard', secret = true }]")?;
    /// let copy = islewright::generate(&recipe)?.for_players()?;
    /// assert!(copy.places().markers.iter().all(|it| it.is_of_history) && !copy.recipe().contains("Hoard"));
    /// # Ok::<(), islewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is a zoom, which has to be made again, and there is not enough memory for that.
    pub fn for_players(&self) -> Result<Self> {
        self.without_secrets(&Task::new(&Monitor::default(), &Warnings::default()))
    }

    /// The world to show, and the part of it that is asked for.
    pub(super) fn selected(
        &self,
        selection: Selection,
        is_for_players: bool,
        task: &Task,
    ) -> Result<(Cow<'_, Self>, Option<Region>)> {
        self.shown(selection.of_world(self, task)?, is_for_players, task)
    }

    /// This world and a region of it, or else both as players get them.
    pub(super) fn shown(
        &self,
        mut region: Option<Region>,
        is_for_players: bool,
        task: &Task,
    ) -> Result<(Cow<'_, Self>, Option<Region>)> {
        if !is_for_players {
            return Ok((Cow::Borrowed(self), region));
        }
        if let Some(Region { subject, .. }) = region.as_mut().filter(|it| !it.subject.is_empty()) {
            *subject = self.subject_for_players(subject);
            if subject.is_empty() {
                let text =
                    "the map lies round a secret, which is left out but is in its very middle";
                task.warnings.add(text);
            }
        }
        Ok((Cow::Owned(self.without_secrets(task)?), region))
    }

    /// What a folder needs to know if it is to get `copy`, which is this world's copy for players.
    pub(super) fn handout(&self, copy: &Self) -> Handout {
        let has_secrets = self.provenance.settings().changes.have_secrets();
        Handout::of(&copy.geography, &copy.provenance, has_secrets)
    }

    /// Warns if the folder of a picture for players holds this world's secrets.
    pub(super) fn warn_of_secrets_beside(&self, picture: &Path, warnings: &Warnings) {
        let things = [self.geography.things(), self.geography.root().things()];
        let secrets = things.iter().flatten().filter(|it| it.annotation.secret);
        warn_of_secrets_beside(picture, &Vec::from_iter(secrets.map(|it| it.name)), warnings);
    }

    /// The id by which players know the subject of a zoom. It is empty for a secret.
    fn subject_for_players(&self, subject: &str) -> String {
        match self.secrets(subject).contains(whole_id(subject)) {
            true => String::new(),
            false => self.geography.root().places.id_for_players(subject),
        }
    }

    /// The ids of the secrets. A building or a mill of a secret place counts if it has a change, or is `also`.
    fn secrets(&self, also: &str) -> BTreeSet<String> {
        let (changes, root) = (&self.provenance.settings().changes, self.geography.root());
        let mut ids = changes.with_realm_ids(root).ids(|change| change.secret == Some(true));
        for mut world in [self.geography.clone(), root.clone()] {
            let secret = world.things_mut().into_iter().filter(|it| it.annotation.secret);
            ids.extend(secret.map(|it| whole_id(it.id).to_owned()));
        }
        let mut doubtful = changes.ids(|_| true);
        doubtful.insert(also.into());
        ids.extend(parts_of_places(root, changes, &ids, &doubtful - &ids));
        ids
    }

    fn without_secrets(&self, task: &Task) -> Result<Self> {
        let (mut settings, root) = (self.provenance.settings().clone(), self.geography.root());
        let secrets = self.secrets("");
        let (mut copy, base) = public_root(root, &settings, &secrets);
        let public_names = base.ids_and_names().1;
        take_out_of_the_recipe(&mut settings, root, &secrets, &public_names);
        if let Some(zoom) = &mut settings.zoom {
            zoom.subject = self.subject_for_players(&zoom.subject);
        }
        if self.geography.zoom.is_some() {
            copy = zoom::of_settings(&copy, &settings, &task.without_warnings())?;
        }
        settings.names.rename.retain(|old, new| match new.trim().is_empty() {
            true => public_names.iter().any(|name| folded(name) == folded(old)),
            false => copy.has_name(new) || copy.root().has_name(new),
        });
        self.warn_of_mentions(&copy, &settings, &task.warnings);

        let kept = KeptPlaces::of(base, root.extent, &settings.places, &settings.names)
            .and_players_copy(copy.root(), &settings.of_the_stages());
        let mut provenance = self.provenance.clone();
        provenance.inputs.remove(NAME_LIST_COPY);
        let land = provenance.inputs.remove(IMPORT_COPY).and_then(|it| AzgaarFile::land_only(&it));
        provenance.inputs.extend(land.map(|it| (IMPORT_COPY.into(), it)));
        provenance.inputs.insert(KEPT_PLACES_COPY.into(), Arc::new(kept.to_json().into_bytes()));
        keep_public_icons(&mut provenance, &mut settings, copy.root());
        provenance.set_settings(settings);
        provenance.warnings = Warnings::default();
        Ok(Self::new(copy, self.graph.clone(), provenance))
    }

    /// The author's own words stay as they are, so a secret's name may be among them.
    fn warn_of_mentions(&self, copy: &Geography, settings: &Settings, warnings: &Warnings) {
        let (root, public) = (self.geography.root().things(), copy.root().things());
        let changes = self.provenance.settings().changes.by_id();
        let local = changes.values().filter(|it| it.secret == Some(true) && is_local_id(&it.id));
        let secret_names = (root.iter().filter(|it| it.annotation.secret).map(|it| it.name))
            .chain(local.filter_map(|it| it.name.as_deref()));
        let secret_names = Vec::from_iter(secret_names.filter(|name| !name.trim().is_empty()));

        let notes =
            public.iter().map(|it| (format!("the note of {:?}", it.name), &it.annotation.note));
        let local = settings.changes.change.iter().filter(|it| is_local_id(&it.id));
        let local_notes =
            local.filter_map(|it| Some((format!("the note of {}", it.id), it.note.as_ref()?)));
        let titles = [
            ("the title".into(), &settings.title),
            ("the subtitle".into(), &settings.map.subtitle),
        ];
        for (place, text) in notes.chain(local_notes).chain(titles) {
            let text = folded(text);
            for name in secret_names.iter().filter(|name| text.contains(&folded(name))) {
                warnings
                    .add(format!("{place} names the secret {name:?}, and players will read it"));
            }
        }
    }
}

/// The root world without its secrets, and its base list, which reserves their ground.
fn public_root(
    root: &Geography,
    settings: &Settings,
    secrets: &BTreeSet<String>,
) -> (Geography, BasePlaces) {
    let Settings { changes, names: naming, .. } = settings;
    let mut copy = without_secret_territory(root, changes, naming).into_owned();
    // A secret may also have been marked by hand, in the features of this world or of its zoom.
    let marked = copy.things_mut().into_iter().filter(|it| secrets.contains(it.id));
    marked.for_each(|it| it.annotation.secret = true);
    let mut base = Arc::unwrap_or_clone(root.base_places(&naming.rename));
    base.remove(secrets);
    OwnNames::of(root, changes, naming).hide_in_base(&mut base);
    // An imported note that the author has replaced may have told a secret.
    base.forget_notes(&changes.ids(|change| change.note.is_some() || change.removes()));
    // Its roads would lead to the secrets.
    base.network = None;
    // The public settlements are kept as they are, so they need no pins.
    let places = &mut base.places;
    places.pin_ids.retain(|id| places.landmarks.iter().any(|it| it.id == *id));
    let public_names = base.ids_and_names().1;
    base.places.pinned.retain(|name| public_names.contains(name));
    let peoples = Vec::from_iter(base.places.peoples.iter().map(|it| &it.name));
    base.own_names.retain(|name| public_names.contains(name) || peoples.contains(&name));

    base.reserved = Reserved::of(&copy);
    let by_id = changes.by_id();
    let is_a_water = |id: &String| base.rivers.iter().chain(&base.lakes).any(|it| it.id == *id);
    let hidden = secrets.iter().filter(|id| is_local_id(id) || is_a_water(id)).map(|id| {
        let change = by_id.get(id).cloned().unwrap_or_default();
        (Reserved::digest(id), HiddenThing { rank: change.rank, population: change.population })
    });
    base.reserved.hidden.extend(Vec::from_iter(hidden));

    copy.drop_secrets();
    copy.places.pinned.clone_from(&base.places.pinned);
    copy.generated = Some(base.clone().into());
    let lost_names = &taken_names(root, naming) - &taken_names(&copy, &naming.without_renames());
    base.reserved.names.extend(lost_names);
    copy.generated = Some(base.clone().into());
    (copy, base)
}

/// Takes the secrets out of all settings but the renames, and makes those name the kept places.
fn take_out_of_the_recipe(
    settings: &mut Settings,
    root: &Geography,
    secrets: &BTreeSet<String>,
    public_names: &BTreeSet<String>,
) {
    let mut base = Arc::unwrap_or_clone(root.base_places(&settings.names.rename));
    let secret_names = base.names_mut().filter(|(id, _)| secrets.contains(*id));
    let secret_names = Vec::from_iter(secret_names.map(|(_, name)| name.clone()));
    settings.pins.settlement.clear();
    let is_public = |name: &String| public_names.contains(name) && !secret_names.contains(name);
    settings.pins.label.retain(|it| is_public(&it.name));
    settings.edits.names_mut().filter(|name| secret_names.contains(name)).for_each(String::clear);
    (settings.places.keep, settings.names.list) = (KEPT_PLACES_COPY.into(), String::new());
    settings.changes = settings.changes.without(secrets, root);
    settings.history.hooks = false;
}

/// Leaves the author's icons only those that `root` or a zoom into it can show.
fn keep_public_icons(provenance: &mut Provenance, settings: &mut Settings, root: &Geography) {
    let Some(zip) = provenance.inputs.get(&settings.map.icons) else { return };
    let ranks = root.places.settlements.iter().map(|it| it.rank);
    let mut ranks = ranks.chain(settings.changes.change.iter().filter_map(|it| it.rank));
    let has_a_capital = ranks.any(|rank| rank == Rank::Capital);
    let markers = Vec::from_iter(root.places.markers.iter().map(|it| it.kind));
    match public_icons(zip, &markers, has_a_capital) {
        Some(zip) => _ = provenance.inputs.insert(settings.map.icons.clone(), Arc::new(zip)),
        None => _ = provenance.inputs.remove(&std::mem::take(&mut settings.map.icons)),
    }
}
