//! Each stage, called with its settings.

use super::base::{Base, Start};
use crate::edits::{self, Tools};
use crate::error::Result;
use crate::features::{Features, Rasters, Survey};
use crate::geometry::Point;
use crate::grid::Grid;
use crate::island::{Island, Plan};
use crate::landforms;
use crate::mesh::Mesh;
use crate::places::{self, Authored, Heritage, Land, NameList, PlaceSettings};
use crate::progress::{Listener, Progress};
use crate::recipe::Settings;
use crate::terrain::{Carved, Ledger, Terrain};
use crate::warnings::Warnings;
use crate::world::Chart;

#[derive(Clone, Copy)]
pub(super) struct Stages<'a> {
    pub settings: &'a Settings,
    pub listener: Listener<'a>,
    pub warnings: &'a Warnings,
}

impl<'a> Stages<'a> {
    pub fn unheard(settings: &'a Settings, warnings: &'a Warnings) -> Self {
        Self { settings, listener: &|_, _| (), warnings }
    }

    fn begin(self, stage: &'a str) -> Progress<'a> {
        Progress::begin(self.listener, stage)
    }

    /// The mesh, and the fields on it.
    pub fn island(self, start: &Start) -> Result<Island> {
        let settings = self.settings;
        self.begin("mesh");
        let mesh = Mesh::generate(&settings.mesh, settings.extent().frame, settings.seed());
        self.begin("island");
        let plan = Plan {
            shape: &settings.island,
            elevation: &settings.elevation,
            rivers: &settings.rivers,
            climate: &settings.climate,
            summit_m: match &start.base {
                Some(base) if base.datum.offset_m != 0.0 => base.height.max(),
                _ => settings.terrain.summit_m,
            },
            base: start.base.as_ref().map(|base| &base.height),
            outline: start.outline.as_ref(),
        };
        Island::generate(mesh, &plan, settings.seed())
    }

    /// The heightmap: raised, eroded and shaped.
    pub fn carve(self, island: &Island, start: Start) -> Result<Carved> {
        let (settings, seed) = (self.settings, self.settings.seed());
        self.begin("terrain");
        let (is_eroded, Start { base, outline }) = (start.is_eroded(), start);
        let mut terrain = match base {
            Some(Base { height, datum, dry_basins, .. }) => Terrain {
                datum,
                dry_basins,
                ..Terrain::from_base(height, island, &settings.terrain, &settings.climate, seed)
            },
            None => Terrain::from_graph(
                island,
                outline.as_ref(),
                &settings.terrain,
                &settings.climate,
                seed,
            )?,
        };
        let mut planned_lakes = Grid::filled(terrain.height.size(), false);
        let mut ledger = Ledger::empty(terrain.height.size());
        if is_eroded {
            settings.erosion.announce_if_long(terrain.height.len(), self.warnings);
            for (name, eroder) in settings.erosion.eroders() {
                let before = terrain.height.clone();
                eroder.erode(&mut terrain, seed, self.begin(name));
                if eroder.lifts() {
                    ledger.carved(&terrain.height)
                } else {
                    ledger.moved(&before, &terrain.height)
                }
            }
            let progress = self.begin("landforms");
            planned_lakes = landforms::shape(
                &mut terrain,
                &mut ledger,
                &settings.landforms,
                outline.as_ref(),
                seed,
                progress,
            );
        }
        Ok(Carved::of(terrain, ledger, planned_lakes))
    }

    pub fn edit(self, unedited: &Carved, island: &mut Island) -> Result<Carved> {
        let Settings { edits, erosion, climate, .. } = self.settings;
        if edits.is_empty() {
            return Ok(unedited.clone());
        }
        edits::apply(
            edits,
            unedited,
            island,
            &Tools { erosion, climate, seed: self.settings.seed(), progress: self.begin("edits") },
        )
    }

    /// The land drained and traced.
    pub fn survey(self, land: Carved) -> Survey {
        let settings = self.settings;
        self.begin("features");
        Survey::of(land, settings.extent(), &settings.rivers, &settings.climate, settings.seed())
    }

    /// The edited land, and beside it the unedited world if the two differ.
    pub fn edit_and_survey(
        self,
        unedited: Carved,
        island: &mut Island,
        names: &NameList,
    ) -> Result<(Survey, Option<Heritage>)> {
        if self.settings.edits.is_empty() && self.settings.pins.is_empty() {
            return Ok((self.survey(unedited), None));
        }
        let volcanoes = island.volcanoes.clone();
        let (survey, heritage) = rayon::join(
            || self.edit(&unedited, island).map(|land| self.survey(land)),
            || self.heritage(unedited.clone(), &volcanoes, names),
        );
        Ok((survey?, Some(heritage?)))
    }

    pub fn heritage(
        self,
        unedited: Carved,
        volcanoes: &[Point],
        names: &NameList,
    ) -> Result<Heritage> {
        let settings = self.settings;
        let survey = Stages::unheard(settings, self.warnings).survey(unedited);
        let Rasters { height, water, biomes, .. } =
            survey.rasters(survey.working_size(), Progress::unheard());
        let land = Land {
            extent: survey.extent,
            height: &height,
            water: &water,
            biomes: &biomes,
            volcanoes,
        };
        let (mut features, roadless) =
            (survey.features, PlaceSettings { roads: false, ..settings.places.clone() });
        let places = places::settle(
            &land,
            &mut features,
            &roadless,
            (&settings.names, names),
            None,
            settings.seed(),
        )?;
        Ok(Heritage { places, features, height })
    }

    /// The land peopled and named. `working` is at the working level.
    pub fn settle(
        self,
        working: Rasters,
        mut features: Features,
        volcanoes: &[Point],
        names: &NameList,
        heritage: Option<&Heritage>,
    ) -> Result<Chart> {
        let (settings, Rasters { height, water, biomes, datum, .. }) = (self.settings, working);
        self.begin("places");
        let land = Land {
            extent: settings.extent(),
            height: &height,
            water: &water,
            biomes: &biomes,
            volcanoes,
        };
        let authored = heritage.map(|heritage| Authored {
            edits: &settings.edits,
            pins: &settings.pins,
            heritage,
        });
        let mut places = places::settle(
            &land,
            &mut features,
            &settings.places,
            (&settings.names, names),
            authored,
            settings.seed(),
        )?;
        places::warn_of_unused_names(&places, &features, names, &settings.edits, self.warnings);
        places::rename(&mut places, &mut features, &settings.names.rename, self.warnings);
        Ok(Chart { extent: land.extent, features, places, height, water, biomes, datum })
    }
}
