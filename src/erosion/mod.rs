//! The eroders, all behind one interface.

mod classic;
mod fluvial;
mod pipe;
#[cfg(test)]
mod tests;
mod thermal;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::grid::Grid;
use crate::math::lerp;
use crate::progress::Progress;
use crate::random::Seed;
use crate::terrain::Terrain;
use crate::warnings::Warnings;

pub(crate) use fluvial::refined;
#[cfg(feature = "bench")]
pub(crate) use fluvial::stepper;
pub(crate) use thermal::Thermal;

/// Ground that an edit has made, amid land that is already eroded.
pub(crate) struct Fresh {
    /// How fully each cell is to be eroded. Where it is 0, the height stays to the bit.
    pub share: Grid,
    /// The fresh ground with a margin. The eroders take the rest for sea, which spares them the work.
    pub is_near: Grid<bool>,
    /// The level of the valleys round about, which the new ones are cut down to.
    pub floor: Grid,
    /// Near 1 on surfaces that only gorges may cut.
    pub spared: Grid,
    /// The height of the land's usual summit.
    pub summit_m: f32,
}

impl Fresh {
    fn blend(&self, height: &mut Grid, eroded: &Grid) {
        height.update(|cell, old| match old {
            ..=0.0 => old,
            _ if self.share[cell] == 0.0 => old,
            _ => lerp(old, eroded[cell], self.share[cell]).max(crate::drainage::LOWEST_LAND),
        });
    }
}

pub(crate) trait Eroder: Sync {
    /// Reshapes the terrain. Returns the material that left the map, in metres of height over one cell.
    fn erode(&self, terrain: &mut Terrain, seed: Seed, progress: Progress) -> f64;

    /// Reshapes only the fresh ground.
    fn erode_anew(&self, terrain: &mut Terrain, fresh: &Fresh, seed: Seed, progress: Progress) {
        let before = terrain.height.clone();
        terrain
            .height
            .update(|cell, height| if fresh.is_near[cell] { height } else { height.min(0.0) });
        self.erode(terrain, seed, progress);
        let eroded = std::mem::replace(&mut terrain.height, before);
        fresh.blend(&mut terrain.height, &eroded);
    }

    /// Whether the land rises as it works, so that what it adds is no deposit.
    fn lifts(&self) -> bool {
        false
    }

    /// Whether it heeds [`Terrain::wraps`].
    fn can_wrap(&self) -> bool {
        false
    }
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
    pub olsen_thermal: classic::OlsenThermal,
    pub olsen_hydraulic: classic::OlsenHydraulic,
    pub inverse_thermal: classic::InverseThermal,
    pub musgrave: classic::Musgrave,
    pub raindrop: classic::Raindrop,
    pub droplet: classic::Droplet,
    pub fir: classic::Fir,
    pub noise: classic::Noise,
}

impl Default for ErosionSettings {
    fn default() -> Self {
        Self {
            chain: vec![EroderName::Fluvial, EroderName::Pipe, EroderName::Thermal],
            fluvial: Default::default(),
            pipe: Default::default(),
            thermal: Default::default(),
            olsen_thermal: Default::default(),
            olsen_hydraulic: Default::default(),
            inverse_thermal: Default::default(),
            musgrave: Default::default(),
            raindrop: Default::default(),
            droplet: Default::default(),
            fir: Default::default(),
            noise: Default::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EroderName {
    Fluvial,
    Pipe,
    Thermal,
    OlsenThermal,
    OlsenHydraulic,
    InverseThermal,
    Musgrave,
    Raindrop,
    Droplet,
    Fir,
    Noise,
}

impl EroderName {
    pub fn uses_chance(self) -> bool {
        matches!(self, Self::Fluvial | Self::Pipe | Self::Raindrop | Self::Droplet | Self::Noise)
    }
}

impl ErosionSettings {
    /// Says how long the chain will take on this many cells, if that is long.
    /// The rates are nanoseconds for one cell or drop and one step, measured on two cores.
    pub fn announce_if_long(&self, cells: usize, warnings: &Warnings) {
        let cells = cells as f64;
        for (eroder, (name, _)) in self.chain.iter().zip(self.eroders()) {
            let (iterations, nanoseconds) = match eroder {
                EroderName::Fluvial => (self.fluvial.iterations, 6.0 * cells),
                EroderName::Pipe => (self.pipe.iterations, 4.3 * cells),
                EroderName::Thermal => (self.thermal.iterations, 1.1 * cells),
                EroderName::OlsenThermal => (self.olsen_thermal.iterations, 12.0 * cells),
                EroderName::OlsenHydraulic => (self.olsen_hydraulic.iterations, 16.0 * cells),
                EroderName::InverseThermal => (self.inverse_thermal.iterations, 11.0 * cells),
                EroderName::Musgrave => (self.musgrave.iterations, 47.0 * cells),
                EroderName::Raindrop => (self.raindrop.iterations, 105.0),
                EroderName::Droplet => {
                    let classic::Droplet { iterations, steps, radius, .. } = self.droplet;
                    let a_step = 46.0 + 0.65 * f64::from(radius * radius);
                    // Few drops last longer than this before they dry up or leave the map.
                    (iterations.unwrap_or(cells as u32 / 3), a_step * f64::from(steps.min(256)))
                }
                EroderName::Fir => (self.fir.iterations, 10.0 * cells),
                EroderName::Noise => (self.noise.iterations, 73.0 * cells),
            };
            let (work, seconds) = (
                format!("{name} erosion with {iterations} iterations"),
                1e-9 * f64::from(iterations) * nanoseconds,
            );
            warnings.announce_if_long(
                &work,
                seconds,
                "press Ctrl+C and lower them if that is too long",
            );
        }
    }

    /// Each eroder of the chain, with the name of its stage.
    pub fn eroders(&self) -> impl Iterator<Item = (&'static str, &dyn Eroder)> {
        self.chain.iter().map(|name| -> (_, &dyn Eroder) {
            match name {
                EroderName::Fluvial => ("fluvial", &self.fluvial),
                EroderName::Pipe => ("pipe", &self.pipe),
                EroderName::Thermal => ("thermal", &self.thermal),
                EroderName::OlsenThermal => ("olsen-thermal", &self.olsen_thermal),
                EroderName::OlsenHydraulic => ("olsen-hydraulic", &self.olsen_hydraulic),
                EroderName::InverseThermal => ("inverse-thermal", &self.inverse_thermal),
                EroderName::Musgrave => ("musgrave", &self.musgrave),
                EroderName::Raindrop => ("raindrop", &self.raindrop),
                EroderName::Droplet => ("droplet", &self.droplet),
                EroderName::Fir => ("fir", &self.fir),
                EroderName::Noise => ("noise", &self.noise),
            }
        })
    }
}
