//! The recipe's table `[vegetation]`, which colours the relief and plants the exports.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Where plants grow in an export, and how the ground is coloured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct VegetationSettings {
    /// By height alone, by rules of climate and slope, or by spreading from the water.
    pub method: VegetationMethod,
    /// Colours by height, for the relief too: natural, atlas, arid, polar, a gradient picture with
    /// the shore in its middle, or a colour file of GDAL or QGIS.
    #[schemars(length(max = 4000))]
    pub ramp: String,
    /// The least distance between two trees. Left out, it suits the map's extent.
    #[schemars(range(min = 1, max = 100_000))]
    pub tree_spacing_m: Option<f32>,
    /// The share of the land under trees at which growth stops.
    #[schemars(range(min = 0, max = 1))]
    pub cover: f32,
    /// The most steps of growth.
    #[schemars(range(min = 0, max = 2000))]
    pub iterations: u32,
}

impl Default for VegetationSettings {
    fn default() -> Self {
        Self {
            method: VegetationMethod::Rules,
            ramp: String::new(),
            tree_spacing_m: None,
            cover: 0.35,
            iterations: 200,
        }
    }
}

/// Archer's three levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum VegetationMethod {
    Ramp,
    Rules,
    Growth,
}
