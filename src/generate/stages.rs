//! Each stage, called with its settings.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use super::edits::{self, EditSettings, Edits, Patch};
use super::erosion::ErosionTotals;
use super::island::{self, IslandSettings};
use super::places::{
    self, BaseListSettings, Change, ChangeInputs, KeptPlaces, NameSettings, Pins, PlaceSettings,
    UneditedPlaces,
};
use super::settings::{
    EditedLandSettings, MeshStageSettings, PlaceStageSettings, UneditedStageSettings,
};
use super::terrain::Terrain;
use super::{BaseHeights, LandSettings, StageInputs, WorldSettings, landforms, mesh, waters};
use crate::util::cache::Cache;
use crate::util::error::Result;
use crate::util::geometry::Frame;
use crate::util::grid::Grid;
use crate::util::progress::Task;
use crate::util::random::Seed;
use crate::util::tile_cache::TileCache;
use crate::util::warnings::Warnings;
use crate::world::{BasePlaces, Geography, Island, IslandGraph, Mesh, Renames, reference_run};

/// The last thing that a run needs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Waters,
    Places,
}

/// The results of earlier runs. The default one keeps none.
#[derive(Default)]
pub(crate) struct StageCache {
    pub(super) meshes: Cache<Mesh>,
    pub(super) islands: Cache<Island>,
    pub(super) terrains: Cache<Terrain>,
    pub(super) patches: Cache<Patch>,
    pub(super) lands: Cache<WateredLand>,
    pub(super) unedited: Cache<UneditedPlaces>,
    pub(super) settled: Cache<SettledLand>,
    /// The worlds that have no changes, with their societies.
    unchanged: Cache<Geography>,
    /// All its worlds share one cache of tiles, and so one bound in bytes.
    pub(super) tiles: Arc<TileCache>,
}

impl StageCache {
    pub fn keeping(runs: usize) -> Self {
        /// The edits of one run whose work is kept. A patch holds only the ground that its edit changed.
        const PATCHES_PER_RUN: usize = 16;
        Self {
            patches: Cache::keeping(PATCHES_PER_RUN * runs),
            meshes: Cache::keeping(runs),
            islands: Cache::keeping(runs),
            terrains: Cache::keeping(runs),
            lands: Cache::keeping(runs),
            unedited: Cache::keeping(runs),
            settled: Cache::keeping(runs),
            unchanged: Cache::keeping(runs),
            tiles: Arc::default(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Stages<'a> {
    pub settings: &'a WorldSettings<'a>,
    pub inputs: StageInputs<'a>,
    pub task: &'a Task,
    /// Is given the finished graph early, while stages run that leave a thread idle.
    pub on_graph: Option<GraphCallback<'a>>,
}

pub(crate) type GraphCallback<'a> = &'a (dyn Fn(&IslandGraph) + Sync);

/// The finished land before it is settled, and its graph with the author's edits.
#[derive(Clone)]
pub(super) struct WateredLand {
    pub geography: Geography,
    pub island: Arc<Island>,
    /// What is to be said of its drawn rivers, whenever it comes from the cache.
    pub warnings: Warnings,
}

/// The land with its generated places. It holds that stage's warnings, so that they come again from the cache.
#[derive(Clone)]
pub(super) struct SettledLand {
    geography: Geography,
    warnings: Warnings,
}

type IslandAndTerrain = (Arc<Island>, Arc<Terrain>);

impl<'a> Stages<'a> {
    pub(super) fn mesh(self, settings: &MeshStageSettings) -> Result<Mesh> {
        let frame = Frame::of_proportions(settings.proportions.0, settings.proportions.1);
        self.task.stage("mesh", |_| mesh::generate(settings.mesh, frame, Seed::new(settings.seed)))
    }

    pub(super) fn island(self, land: &LandSettings, mesh: Mesh) -> Result<Island> {
        let StageInputs { base, outline, imported, .. } = self.inputs;
        if let Some(imported) = imported {
            return self.task.stage("island", |_| island::following(mesh, imported))?;
        }
        let inland = base.filter(|base| base.datum.offset_m != 0.0);
        let settings = IslandSettings {
            shape: land.island,
            elevation: land.elevation,
            rivers: land.rivers,
            climate: land.climate,
            summit_m: inland.map_or(land.terrain.summit_m, |base| base.height.max()),
            extent_km: land.terrain.extent_m() / 1000.0,
            base: base.map(|base| &base.height),
            outline,
        };
        self.task.stage("island", |_| island::generate(mesh, &settings, land.seed()))?
    }

    pub(super) fn terrain(self, land: &LandSettings, island: &Island) -> Result<Terrain> {
        if let Some(imported) = self.inputs.imported {
            return self.task.stage("terrain", |_| imported.terrain(land));
        }
        let seed = land.seed();
        let terrain = self.task.stage("terrain", |_| match self.inputs.base {
            Some(BaseHeights { height, datum, dry_basins, .. }) => Ok(Terrain {
                datum: datum.clone(),
                dry_basins: dry_basins.clone(),
                ..Terrain::from_base(height.clone(), island, land.terrain, land.climate, seed)
            }),
            None => Terrain::from_graph(
                island,
                self.inputs.outline,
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

    pub(super) fn erosion(self, land: &LandSettings, mut terrain: Terrain) -> Result<Terrain> {
        if self.inputs.is_eroded() {
            land.erosion.erode(&mut terrain, land.seed(), self.task)?;
        }
        self.inputs.imported.inspect(|it| it.restore_heights(&mut terrain));
        Ok(terrain)
    }

    pub(super) fn landforms(self, land: &LandSettings, mut terrain: Terrain) -> Result<Terrain> {
        if self.inputs.is_eroded() {
            let (settings, outline) = (land.landforms, self.inputs.outline);
            self.task.stage("landforms", |progress| {
                landforms::shape(&mut terrain, settings, outline, land.seed(), progress)
            })?;
        }
        terrain.run = reference_run(&terrain.height);
        if let Some(imported) = self.inputs.imported {
            self.task.stage("rivers", |_| imported.finish(&mut terrain, land))?;
        }
        Ok(terrain)
    }

    pub(super) fn edits(
        self,
        &EditedLandSettings { land, edits }: &EditedLandSettings,
        mut island: Arc<Island>,
        terrain: Arc<Terrain>,
        patches: &Cache<Patch>,
    ) -> Result<IslandAndTerrain> {
        if edits.is_empty() {
            return Ok((island, terrain));
        }
        let edited = self.task.stage("edits", |progress| {
            let settings = EditSettings {
                erosion: land.erosion,
                ragged_craters: land.landforms.ragged_craters,
                climate: land.climate,
                seed: land.seed(),
                progress,
                patches,
                land_key: serde_json::to_string(land).expect("settings are plain data"),
            };
            edits::apply(edits, &terrain, Arc::make_mut(&mut island), &settings)
        })??;
        Ok((island, edited.into()))
    }

    pub(super) fn waters(
        self,
        land: &LandSettings,
        (island, terrain): IslandAndTerrain,
        tiles: &Arc<TileCache>,
    ) -> Result<WateredLand> {
        let terrain = Arc::unwrap_or_clone(terrain);
        let (seed, warnings) = (land.seed(), Warnings::default());
        let trace =
            || waters::trace(seed, land.extent(), terrain, land.rivers, land.climate, &warnings);
        let mut geography = self.task.stage("features", |_| trace())?;
        geography.tiles = tiles.clone();
        self.inputs.imported.inspect(|it| it.name_waters(&mut geography));
        Ok(WateredLand { geography, island, warnings })
    }

    /// The settings of a base list that has no edit, pin or kept place.
    pub(super) fn plain_base_list<'b>(
        self,
        places: &'b PlaceSettings,
        naming: &'b NameSettings,
    ) -> BaseListSettings<'b>
    where
        'a: 'b,
    {
        static EDITS: LazyLock<Edits> = LazyLock::new(Edits::default);
        static PINS: LazyLock<Pins> = LazyLock::new(Pins::default);
        static SECRETS: BTreeSet<String> = BTreeSet::new();
        let (name_list, kept) = (self.inputs.names, None);
        BaseListSettings {
            places,
            naming,
            name_list,
            edits: &EDITS,
            pins: &PINS,
            secrets: &SECRETS,
            kept,
        }
    }

    pub(super) fn unedited_places(
        self,
        &UneditedStageSettings { land, places, naming }: &UneditedStageSettings,
        unedited: IslandAndTerrain,
    ) -> Result<UneditedPlaces> {
        let quiet = Stages { task: &Task::default(), ..self };
        let WateredLand { geography, island, .. } =
            quiet.waters(land, unedited, &Arc::default())?;
        Ok(UneditedPlaces::of(geography, &island.volcanoes, self.plain_base_list(places, naming)))
    }

    /// What the recipe keeps of its file of places, or its imported map's. Without either, a lock holds a thing of the first draw.
    pub(super) fn kept_places(
        self,
        land: &WateredLand,
        base: BaseListSettings,
    ) -> Option<KeptPlaces> {
        let (BaseListSettings { places, naming, .. }, changes) = (base, self.settings.changes);
        let (extent, volcanoes) = (land.geography.extent, &land.island.volcanoes);
        let first_draw = || {
            let places = &PlaceSettings { seed: String::new(), roads: false, ..places.clone() };
            let naming = &NameSettings { seed: String::new(), ..naming.clone() };
            let (mut world, first) =
                (land.geography.clone(), BaseListSettings { places, naming, ..base });
            places::draw_base_list(&mut world, volcanoes, first);
            KeptPlaces::of(BasePlaces::of(&world), extent, places, naming)
        };
        let wanted = |kept: &KeptPlaces| kept.wanted_by(extent, (places, naming), changes);
        let is_redrawn = !(places.seed.is_empty() && naming.seed.is_empty());
        let locks = is_redrawn && changes.change.iter().any(Change::locks);
        let kept = self.inputs.kept.map(wanted);
        match self.inputs.imported_places() {
            Some(it) => Some(places::imported_places(
                it,
                &land.geography,
                (places, naming),
                kept,
                &self.task.warnings,
            )),
            None => kept.or_else(|| locks.then(|| wanted(&first_draw()))),
        }
    }

    pub(super) fn base_list(
        self,
        settings: BaseListSettings,
        land: Arc<WateredLand>,
        unedited: Option<&UneditedPlaces>,
    ) -> Result<SettledLand> {
        let WateredLand { mut geography, island, .. } = Arc::unwrap_or_clone(land);
        let (volcanoes, warnings) = (&island.volcanoes, Warnings::default());
        self.task.stage("places", |_| {
            places::make_base_list(&mut geography, volcanoes, settings, unedited, &warnings)
        })?;
        Ok(SettledLand { geography, warnings })
    }

    /// `base` are the settings that the `settled` land was made with.
    pub(super) fn changes(
        self,
        settled: SettledLand,
        base: &PlaceStageSettings,
        cache: &StageCache,
    ) -> Result<Geography> {
        let mut world = settled.geography;
        let (&WorldSettings { edits, places, names, history, changes, .. }, warnings) =
            (self.settings, &self.task.warnings);
        let restores =
            |kept: &KeptPlaces| kept.restore_players_copy(&mut world, self.settings, warnings);
        if self.inputs.kept.is_some_and(restores) {
            return Ok(world);
        }
        warnings.add_all(&settled.warnings);
        places::warn_of_unused_names(&world, self.inputs.names, edits, warnings);
        let inputs =
            ChangeInputs { changes, naming: names, places, history, is_network_stale: false };
        if changes.is_empty() && names.rename.is_empty() {
            let derive = |_: &_| {
                self.task.stage("society", |_| places::society::derive(&mut world, inputs))?;
                Ok(world)
            };
            return cache.unchanged.get_or_make(&(base, history), derive).map(Arc::unwrap_or_clone);
        }
        let generated = places::base_list_of(&world, places, &Renames::new());
        self.task
            .stage("changes", |_| places::apply_changes(&mut world, generated, inputs, warnings))?;
        Ok(world)
    }
}
