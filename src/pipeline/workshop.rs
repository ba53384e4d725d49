//! Runs the stages for a recipe that keeps changing, and repeats only those that a change reaches.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Stages, base, check_lettering, memory};
use crate::error::Result;
use crate::features::Survey;
use crate::formats::Groups;
use crate::island::Island;
use crate::places::{self, Heritage, PlaceSettings};
use crate::progress::{Listener, Progress};
use crate::recipe::{Inputs, Recipe, Settings};
use crate::terrain::Carved;
use crate::warnings::Warnings;
use crate::world::Chart;

/// The last few results, each under the settings that it hangs on, and with its warnings.
struct Memory<T>(Mutex<VecDeque<(String, Remembered<T>)>>);

type Remembered<T> = (Arc<T>, Warnings);

impl<T> Default for Memory<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Memory<T> {
    const KEPT: usize = 4;

    fn recall(
        &self,
        settings: &Settings,
        warnings: &Warnings,
        make: impl FnOnce(&Warnings) -> Result<T>,
    ) -> Result<Arc<T>> {
        let key = serde_json::to_string(settings).expect("settings are plain data");
        let results = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known =
            results().iter().find(|(other, _)| *other == key).map(|(_, result)| result.clone());
        let own = Warnings::default();
        let result =
            known.map_or_else(|| make(&own).map(|made| (Arc::new(made), own.clone())), Ok)?;
        warnings.add_all(&result.1);
        let mut results = results();
        results.retain(|(other, _)| *other != key);
        results.push_front((key, result.clone()));
        results.truncate(Self::KEPT);
        Ok(result.0)
    }
}

struct Unedited {
    /// With the size, the extent and the climate that a sketch or a heightmap has set.
    settings: Settings,
    island: Island,
    carved: Carved,
    is_eroded: bool,
}

/// The finished land, without its people.
pub(crate) struct Surveyed {
    unedited: Arc<Unedited>,
    pub island: Island,
    pub survey: Survey,
}

#[derive(Default)]
pub(crate) struct Workshop {
    unedited: Memory<Unedited>,
    lands: Memory<Surveyed>,
    heritages: Memory<Heritage>,
    charts: Memory<Chart>,
}

fn without_looks(settings: &Settings) -> Settings {
    let mut bare = Settings {
        title: String::new(),
        map: Default::default(),
        vegetation: Default::default(),
        ..settings.clone()
    };
    bare.names.rename.clear();
    bare
}

impl Workshop {
    pub fn land(
        &self,
        settings: &Settings,
        listener: Listener,
        warnings: &Warnings,
    ) -> Result<Arc<Surveyed>> {
        settings.edits.check()?;
        memory::check(settings, &Groups::named(&["features".into()])?)?;
        let edited = Settings {
            places: PlaceSettings::default(),
            names: Default::default(),
            pins: Default::default(),
            ..without_looks(settings)
        };
        self.lands.recall(&edited, warnings, |warnings| {
            let plain = Settings { edits: Default::default(), ..edited.clone() };
            let unedited = self.unedited.recall(&plain, warnings, |warnings| {
                let mut settings = plain.clone();
                let start = base::prepare(&mut settings, &mut Inputs::default(), warnings)?;
                let stages = Stages { settings: &settings, listener, warnings };
                let (island, is_eroded) = (stages.island(&start)?, start.is_eroded());
                Ok(Unedited { carved: stages.carve(&island, start)?, island, settings, is_eroded })
            })?;
            let (settings, mut island) = (unedited.completing(settings), unedited.island.clone());
            let stages = Stages { settings: &settings, listener, warnings };
            Ok(Surveyed {
                survey: stages.survey(stages.edit(&unedited.carved, &mut island)?),
                island,
                unedited,
            })
        })
    }

    pub fn chart(
        &self,
        land: &Surveyed,
        settings: &Settings,
        listener: Listener,
        warnings: &Warnings,
    ) -> Result<Chart> {
        settings.pins.check()?;
        let inputs = Inputs::gather(&mut settings.clone(), warnings)?;
        check_lettering(settings, &inputs)?;
        let bare = without_looks(settings);
        let chart = self.charts.recall(&bare, warnings, |warnings| {
            let (Surveyed { unedited, island, survey }, plain) = (
                land,
                Settings { edits: Default::default(), pins: Default::default(), ..bare.clone() },
            );
            let stages = Stages { settings: &unedited.completing(&bare), listener, warnings };
            let inherited = |_: &Warnings| {
                stages.heritage(unedited.carved.clone(), &unedited.island.volcanoes, &inputs.names)
            };
            let heritage = (plain != bare)
                .then(|| self.heritages.recall(&plain, warnings, inherited))
                .transpose()?;
            let working =
                survey.rasters(survey.working_size(), Progress::begin(listener, "features"));
            stages.settle(
                working,
                survey.features.clone(),
                &island.volcanoes,
                &inputs.names,
                heritage.as_deref(),
            )
        })?;
        let mut chart = Chart::clone(&chart);
        places::rename(&mut chart.places, &mut chart.features, &settings.names.rename, warnings);
        Ok(chart)
    }
}

impl Surveyed {
    /// Warns of the keys in `recipe`, whose land this is, that had no effect.
    pub fn warn_of_unused(&self, recipe: &Recipe, warnings: &Warnings) {
        let (asked, unedited) = (recipe.settings(), &self.unedited);
        recipe.given_keys().warn_of_unused(
            &asked,
            &unedited.completing(&asked),
            unedited.is_eroded,
            warnings,
        );
    }
}

impl Unedited {
    fn completing(&self, settings: &Settings) -> Settings {
        Settings {
            size: self.settings.size.clone(),
            terrain: self.settings.terrain.clone(),
            climate: self.settings.climate.clone(),
            ..settings.clone()
        }
    }
}
