//! Gathers the settings of all stages into one tree. Its schema drives checking and the written recipe.

use std::sync::LazyLock;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Files;
use super::presets::Preset;
use crate::edits::Edits;
use crate::erosion::ErosionSettings;
use crate::error::{Error, Result};
use crate::features::Extent;
use crate::geometry::Frame;
use crate::grid::Size;
use crate::island::{ClimateSettings, ElevationSettings, RiverSettings, ShapeSettings};
use crate::landforms::LandformSettings;
use crate::map::MapSettings;
use crate::mesh::MeshSettings;
use crate::places::{NameSettings, Pins, PlaceSettings};
use crate::random::Seed;
use crate::surface::VegetationSettings;
use crate::terrain::{BaseSettings, TerrainSettings};

/// The version of recipes and world folders.
pub(crate) const FORMAT: u32 = 2;
pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");
const SIDES: std::ops::RangeInclusive<usize> = 16..=16_385;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Settings {
    /// The version of the recipe format.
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
    pub map: MapSettings,
    pub vegetation: VegetationSettings,
    #[serde(flatten)]
    pub edits: Edits,
    #[serde(flatten)]
    pub pins: Pins,
    #[serde(skip)]
    pub files: Files,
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
            map: Default::default(),
            vegetation: Default::default(),
            edits: Default::default(),
            pins: Default::default(),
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
        let (width, height) = self.size();
        Extent { frame: Frame::of_proportions(width, height), longer_m: self.terrain.extent_m() }
    }

    pub fn to_toml(&self) -> String {
        super::write::commented(self)
    }

    pub(super) fn tree(&self) -> serde_json::Map<String, Value> {
        // Going through text gives each `f32` its shortest decimal form.
        let text = serde_json::to_string(self).expect("settings are plain data");
        serde_json::from_str(&text).expect("settings are a table")
    }
}

pub(crate) static SCHEMA: LazyLock<Value> = LazyLock::new(|| {
    let generator = SchemaSettings::default()
        .with(|settings| settings.inline_subschemas = true)
        .into_generator();
    generator.into_root_schema_for::<Settings>().to_value()
});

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
