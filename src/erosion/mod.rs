//! The eroders, all behind one interface.

mod fluvial;
mod pipe;
#[cfg(test)]
mod tests;
mod thermal;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::progress::Progress;
use crate::random::Seed;
use crate::terrain::Terrain;

pub(crate) use fluvial::refined;
pub(crate) use thermal::Thermal;

pub(crate) trait Eroder: Sync {
    /// Reshapes the terrain. Returns the material that left the map, in metres of height over one cell.
    fn erode(&self, terrain: &mut Terrain, seed: Seed, progress: Progress) -> f64;
}

/// What wears the land down.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ErosionSettings {
    /// The eroders to run, in order.
    #[schemars(length(max = 16))]
    pub chain: Vec<EroderName>,
    pub fluvial: fluvial::Fluvial,
    pub pipe: pipe::Pipe,
    pub thermal: Thermal,
}

impl Default for ErosionSettings {
    fn default() -> Self {
        Self {
            chain: vec![EroderName::Fluvial, EroderName::Pipe, EroderName::Thermal],
            fluvial: Default::default(),
            pipe: Default::default(),
            thermal: Default::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EroderName {
    Fluvial,
    Pipe,
    Thermal,
}

impl ErosionSettings {
    /// Each eroder of the chain, with the name of its stage.
    pub fn eroders(&self) -> impl Iterator<Item = (&'static str, &dyn Eroder)> {
        self.chain.iter().map(|name| -> (_, &dyn Eroder) {
            match name {
                EroderName::Fluvial => ("fluvial", &self.fluvial),
                EroderName::Pipe => ("pipe", &self.pipe),
                EroderName::Thermal => ("thermal", &self.thermal),
            }
        })
    }
}
