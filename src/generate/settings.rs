//! All that the stages are given: their settings, and what the user's files hold.
//!
//! Each cached stage takes one settings value, and that value is its key in the cache.
//!
//! "The graph" is the mesh of polygons on which the island was planned, with its rough heights,
//! lakes and rivers. The "working level" is the resolution at which the root world's land is
//! eroded.

use std::sync::Arc;

use serde::Serialize;

use super::edits::Edits;
use super::erosion::ErosionSettings;
use super::imported::{ImportedLand, ImportedPlaces};
use super::island::{ElevationSettings, Outline, RiverSettings, ShapeSettings};
use super::landforms::LandformSettings;
use super::mesh::MeshSettings;
use super::places::{
    BaseListSettings, Changes, HistorySettings, KeptPlaces, NameList, NameSettings, Pins,
    PlaceSettings,
};
use super::terrain::{BaseSettings, TerrainSettings};
use crate::util::grid::{Grid, Size};
use crate::util::random::Seed;
use crate::world::{ClimateSettings, Datum, Extent, Island, IslandGraph};

/// The settings of the land before any edit.
#[derive(Serialize)]
pub(crate) struct LandSettings<'a> {
    pub seed: &'a str,
    /// The map's width and depth, in any unit.
    pub proportions: Size,
    pub base: &'a BaseSettings,
    /// The path of the imported map, if any.
    pub import: &'a str,
    pub mesh: &'a MeshSettings,
    pub island: &'a ShapeSettings,
    pub elevation: &'a ElevationSettings,
    pub rivers: &'a RiverSettings,
    pub climate: &'a ClimateSettings,
    pub terrain: &'a TerrainSettings,
    pub erosion: &'a ErosionSettings,
    pub landforms: &'a LandformSettings,
}

impl LandSettings<'_> {
    pub(super) fn seed(&self) -> Seed {
        Seed::new(self.seed)
    }

    pub(super) fn extent(&self) -> Extent {
        Extent::new(self.proportions, self.terrain.extent_m())
    }

    pub(super) fn graph_of(&self, island: Arc<Island>) -> IslandGraph {
        IslandGraph { seed: self.seed(), extent: self.extent(), island }
    }
}

/// All that the mesh depends on.
#[derive(Serialize)]
pub(super) struct MeshStageSettings<'a> {
    pub seed: &'a str,
    pub proportions: Size,
    pub mesh: &'a MeshSettings,
}

impl<'a> MeshStageSettings<'a> {
    pub fn of(&LandSettings { seed, proportions, mesh, .. }: &LandSettings<'a>) -> Self {
        Self { seed, proportions, mesh }
    }
}

/// All that the finished land and its waters depend on.
#[derive(Serialize)]
pub(super) struct EditedLandSettings<'a> {
    pub land: &'a LandSettings<'a>,
    pub edits: &'a Edits,
}

/// All that the places of the land without its edits depend on.
#[derive(Serialize)]
pub(super) struct UneditedStageSettings<'a> {
    pub land: &'a LandSettings<'a>,
    pub places: &'a PlaceSettings,
    pub naming: &'a NameSettings,
}

/// All that the base list of places depends on.
#[derive(Serialize)]
pub(super) struct PlaceStageSettings<'a> {
    pub edited_land: &'a EditedLandSettings<'a>,
    pub base: BaseListSettings<'a>,
}

/// The settings of every stage.
pub(crate) struct WorldSettings<'a> {
    pub land: LandSettings<'a>,
    pub edits: &'a Edits,
    pub places: &'a PlaceSettings,
    pub names: &'a NameSettings,
    pub history: &'a HistorySettings,
    pub pins: &'a Pins,
    pub changes: &'a Changes,
}

/// What the land starts from, and the author's names and kept places. With no base, outline or imported map, the graph makes the land.
#[derive(Clone, Copy)]
pub(crate) struct StageInputs<'a> {
    pub base: Option<&'a BaseHeights>,
    pub outline: Option<&'a Outline>,
    pub imported: Option<&'a ImportedLand>,
    pub names: &'a NameList,
    pub kept: Option<&'a KeptPlaces>,
}

/// A heightmap or layers of noise, at the working level.
pub(crate) struct BaseHeights {
    pub height: Grid,
    pub datum: Datum,
    /// The lowest cell of each closed basin that stays dry.
    pub dry_basins: Vec<usize>,
    pub is_eroded: bool,
}

impl<'a> StageInputs<'a> {
    /// The imported map with its places, if it has any.
    pub fn imported_places(self) -> Option<(&'a ImportedLand, &'a ImportedPlaces)> {
        self.imported.and_then(|land| Some((land, land.map.places.as_ref()?)))
    }

    pub fn is_eroded(self) -> bool {
        self.base.is_none_or(|base| base.is_eroded)
    }
}
