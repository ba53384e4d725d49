//! Gathers the settings of all stages into one tree.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::files::Files;
use crate::generate::edits::Edits;
use crate::generate::erosion::ErosionSettings;
use crate::generate::imported::ImportSettings;
use crate::generate::island::{ElevationSettings, RiverSettings, ShapeSettings};
use crate::generate::landforms::LandformSettings;
use crate::generate::mesh::MeshSettings;
use crate::generate::places::{Changes, HistorySettings, NameSettings, Pins, PlaceSettings};
use crate::generate::terrain::{BaseSettings, TerrainSettings};
use crate::generate::zoom::{LocalPlaceSettings, ZoomSettings};
use crate::generate::{LandSettings, WorldSettings};
use crate::render::{MapSettings, VegetationSettings};
use crate::util::error::{Error, Result};
use crate::util::grid::Size;
use crate::util::random::Seed;
use crate::world::{ClimateSettings, Extent};

/// The version of recipes and world folders.
pub(crate) const FORMAT: u32 = 3;
pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");
const SIDES: std::ops::RangeInclusive<usize> = 16..=16_385;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Settings {
    /// The version of the recipe format, which decides the defaults. Format 3 is the newest. Format 2 keeps the worlds of release 0.2, and format 1 those of release 0.1.
    #[schemars(range(min = 1, max = FORMAT))]
    pub format: u32,
    /// The islewright that wrote this recipe. Another gives the same graph and outline, but may differ in detail.
    #[schemars(length(max = 40))]
    pub version: String,
    /// Any text. The same recipe and seed always give the same world. Left out, one is chosen.
    #[schemars(length(min = 1, max = 1000))]
    pub seed: Option<String>,
    /// Supplies every setting that the recipe leaves out.
    pub preset: Preset,
    /// The map's title. Left empty, it is the island's name.
    #[schemars(length(max = 200))]
    pub title: String,
    /// The rasters' longer side in pixels, or "WIDTHxHEIGHT", which also sets the map's proportions.
    pub size: String,
    pub base: BaseSettings,
    pub import: ImportSettings,
    pub mesh: MeshSettings,
    pub island: ShapeSettings,
    pub elevation: ElevationSettings,
    pub rivers: RiverSettings,
    pub climate: ClimateSettings,
    pub terrain: TerrainSettings,
    pub erosion: ErosionSettings,
    pub landforms: LandformSettings,
    pub places: PlaceSettings,
    pub names: NameSettings,
    pub history: HistorySettings,
    pub map: MapSettings,
    pub vegetation: VegetationSettings,
    /// Makes only a part of the world, in finer detail. `islewright zoom` writes this table.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zoom: Option<ZoomSettings>,
    #[serde(flatten)]
    pub edits: Edits,
    #[serde(flatten)]
    pub pins: Pins,
    #[serde(flatten)]
    pub changes: Changes,
    #[serde(skip)]
    pub files: Files,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Preset {
    #[default]
    Island,
    Volcanic,
    Archipelago,
    Atoll,
    Fjords,
    Mesas,
    Continent,
    World,
    Classic,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            format: FORMAT,
            version: VERSION.into(),
            seed: None,
            preset: Preset::default(),
            title: String::new(),
            size: "1024".into(),
            base: Default::default(),
            import: Default::default(),
            mesh: Default::default(),
            island: Default::default(),
            elevation: Default::default(),
            rivers: Default::default(),
            climate: Default::default(),
            terrain: Default::default(),
            erosion: Default::default(),
            landforms: Default::default(),
            places: Default::default(),
            names: Default::default(),
            history: Default::default(),
            map: Default::default(),
            vegetation: Default::default(),
            zoom: None,
            edits: Default::default(),
            pins: Default::default(),
            changes: Default::default(),
            files: Default::default(),
        }
    }
}

impl Settings {
    pub fn seed(&self) -> Seed {
        Seed::new(self.seed.as_deref().unwrap_or_default())
    }

    pub fn size(&self) -> Size {
        parse_size(&self.size).expect("the size was checked")
    }

    pub fn gives_proportions(&self) -> bool {
        self.size.contains('x')
    }

    pub fn extent(&self) -> Extent {
        Extent::new(self.size(), self.terrain.extent_m())
    }

    /// Those that the stages read.
    pub fn of_the_stages(&self) -> WorldSettings<'_> {
        let land = LandSettings {
            seed: self.seed.as_deref().unwrap_or_default(),
            proportions: self.size(),
            base: &self.base,
            import: &self.import.file,
            mesh: &self.mesh,
            island: &self.island,
            elevation: &self.elevation,
            rivers: &self.rivers,
            climate: &self.climate,
            terrain: &self.terrain,
            erosion: &self.erosion,
            landforms: &self.landforms,
        };
        let Self { edits, places, names, history, pins, changes, .. } = self;
        WorldSettings { land, edits, places, names, history, pins, changes }
    }

    /// Those that the places of zooms depend on.
    pub fn of_local_places(&self) -> LocalPlaceSettings<'_> {
        LocalPlaceSettings { places: &self.places, naming: &self.names, changes: &self.changes }
    }

    pub(super) fn tree(&self) -> serde_json::Map<String, Value> {
        // Going through text gives each `f32` its shortest decimal form.
        let text = serde_json::to_string(self).expect("settings are plain data");
        serde_json::from_str(&text).expect("settings are a table")
    }
}

pub(crate) fn parse_size(text: &str) -> Result<Size> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| SIDES.contains(side));
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    side(width).zip(side(height)).ok_or_else(|| {
        Error::input(format!(
            "size is {text}; it must be like 1024 or 1600x900, with each side from {} to {} px",
            SIDES.start(),
            SIDES.end()
        ))
    })
}

/// The size that one side stands for, if that is all that is `given` and the preset's size has two.
pub(super) fn in_proportions_of(preset: &Value, given: Option<&Value>) -> Option<String> {
    let longer: usize = given?.as_str()?.parse().ok()?;
    let (width, height) =
        parse_size(preset.as_str()?).ok().filter(|(width, height)| width != height)?;
    let scaled = |side: usize| (side * longer).div_ceil(width.max(height)).max(*SIDES.start());
    Some(format!("{}x{}", scaled(width), scaled(height)))
}
