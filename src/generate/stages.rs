//! Each stage, called with its settings.

use std::sync::Arc;

use super::edits::{self, EditSettings};
use super::erosion::ErosionTotals;
use super::island::{self, IslandSettings};
use super::places::{self, AuthoredPlaces, PlaceSettings, UneditedPlaces};
use super::terrain::Terrain;
use super::{BaseHeights, Material, WorldSettings, landforms, mesh, waters};
use crate::util::cache::Cache;
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::util::progress::Task;
use crate::util::random::Seed;
use crate::world::{Extent, Island, Mesh, Renames, World, model_run};

/// The last thing that a run needs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Graph,
    Waters,
    Places,
}

/// The results of earlier runs. The default one keeps none.
#[derive(Default)]
pub(crate) struct StageCache {
    pub(super) islands: Cache<Island>,
    pub(super) terrains: Cache<Terrain>,
    pub(super) lands: Cache<World>,
    pub(super) unedited: Cache<UneditedPlaces>,
    pub(super) worlds: Cache<World>,
}

impl StageCache {
    #[cfg(any(test, feature = "studio"))]
    pub fn keeping(runs: usize) -> Self {
        Self {
            islands: Cache::keeping(runs),
            terrains: Cache::keeping(runs),
            lands: Cache::keeping(runs),
            unedited: Cache::keeping(runs),
            worlds: Cache::keeping(runs),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Stages<'a> {
    pub settings: &'a WorldSettings<'a>,
    pub material: Material<'a>,
    pub task: &'a Task,
}

type IslandAndTerrain = (Arc<Island>, Arc<Terrain>);

impl Stages<'_> {
    fn seed(self) -> Seed {
        Seed::new(self.settings.land.seed)
    }

    fn extent(self) -> Extent {
        Extent::new(self.settings.land.proportions, self.settings.land.terrain.extent_m())
    }

    pub(super) fn world_of(self, island: Arc<Island>) -> World {
        let mut world = World::empty(self.seed(), self.extent());
        world.island = Some(island);
        world
    }

    pub(super) fn mesh(self) -> Result<Mesh> {
        self.task.stage("mesh", |_| {
            mesh::generate(self.settings.land.mesh, self.extent().frame, self.seed())
        })
    }

    pub(super) fn island(self, mesh: Mesh) -> Result<Island> {
        let (land, Material { base, outline, .. }) = (&self.settings.land, self.material);
        let inland = base.filter(|base| base.datum.offset_m != 0.0);
        let settings = IslandSettings {
            shape: land.island,
            elevation: land.elevation,
            rivers: land.rivers,
            climate: land.climate,
            summit_m: inland.map_or(land.terrain.summit_m, |base| base.height.max()),
            base: base.map(|base| &base.height),
            outline,
        };
        self.task.stage("island", |_| island::generate(mesh, &settings, self.seed()))?
    }

    pub(super) fn terrain(self, island: &Island) -> Result<Terrain> {
        let (land, seed) = (&self.settings.land, self.seed());
        let terrain = self.task.stage("terrain", |_| match self.material.base {
            Some(BaseHeights { height, datum, dry_basins, .. }) => Ok(Terrain {
                datum: datum.clone(),
                dry_basins: dry_basins.clone(),
                ..Terrain::from_base(height.clone(), island, land.terrain, land.climate, seed)
            }),
            None => Terrain::from_graph(
                island,
                self.material.outline,
                land.terrain,
                land.climate,
                seed,
                &self.task.warnings,
            ),
        })??;
        let size = terrain.height.size();
        Ok(Terrain {
            erosion: ErosionTotals::empty(size),
            planned_lakes: Grid::filled(size, false),
            ..terrain
        })
    }

    pub(super) fn erosion(self, mut terrain: Terrain) -> Result<Terrain> {
        if self.material.is_eroded() {
            self.settings.land.erosion.erode(&mut terrain, self.seed(), self.task)?;
        }
        Ok(terrain)
    }

    pub(super) fn landforms(self, mut terrain: Terrain) -> Result<Terrain> {
        if self.material.is_eroded() {
            let (settings, outline) = (self.settings.land.landforms, self.material.outline);
            self.task.stage("landforms", |progress| {
                landforms::shape(&mut terrain, settings, outline, self.seed(), progress)
            })?;
        }
        Ok(Terrain { run: model_run(&terrain.height), ..terrain })
    }

    pub(super) fn edits(
        self,
        mut island: Arc<Island>,
        terrain: Arc<Terrain>,
    ) -> Result<IslandAndTerrain> {
        let WorldSettings { land, edits, .. } = self.settings;
        if edits.is_empty() {
            return Ok((island, terrain));
        }
        let edited = self.task.stage("edits", |progress| {
            let settings = EditSettings {
                erosion: land.erosion,
                ragged_craters: land.landforms.ragged_craters,
                climate: land.climate,
                seed: self.seed(),
                progress,
            };
            edits::apply(edits, &terrain, Arc::make_mut(&mut island), &settings)
        })??;
        Ok((island, edited.into()))
    }

    pub(super) fn waters(self, (island, terrain): IslandAndTerrain) -> Result<World> {
        let (land, mut world) = (&self.settings.land, self.world_of(island));
        let terrain = Arc::unwrap_or_clone(terrain);
        self.task
            .stage("features", |_| waters::trace(&mut world, terrain, land.rivers, land.climate))?;
        Ok(world)
    }

    pub(super) fn unedited_places(self, unedited: IslandAndTerrain) -> Result<UneditedPlaces> {
        let mut world = Stages { task: &Task::default(), ..self }.waters(unedited)?;
        let roadless = PlaceSettings { roads: false, ..self.settings.places.clone() };
        places::settle(&mut world, &roadless, (self.settings.names, self.material.names), None)?;
        let height = Arc::unwrap_or_clone(world.ground).height;
        Ok(UneditedPlaces { places: world.places, waters: world.waters, height })
    }

    pub(super) fn places(
        self,
        land: Arc<World>,
        unedited: Option<&UneditedPlaces>,
    ) -> Result<World> {
        let (WorldSettings { edits, places, names, pins, .. }, mut world) =
            (self.settings, Arc::unwrap_or_clone(land));
        let authored = unedited.map(|unedited| AuthoredPlaces { edits, pins, unedited });
        self.task.stage("places", |_| {
            places::settle(&mut world, places, (names, self.material.names), authored)
        })??;
        Ok(world)
    }

    pub(super) fn renames(self, mut world: World) -> World {
        let warnings = &self.task.warnings;
        places::warn_of_unused_names(&world, self.material.names, self.settings.edits, warnings);
        world.rename(&Renames::new(), &self.settings.names.rename, warnings);
        world
    }
}
