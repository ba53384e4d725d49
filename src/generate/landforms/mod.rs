//! What water and time do to land once its valleys are cut: terraces, inlets, lakes, fans and
//! plains.
//!
//! A length in `_PERMILLE` is in thousandths of the map's longer side. A basin is given as a
//! fraction of the map's area, which is taken as the square of that side.

mod basins;
mod craters;
mod fans;
mod flood;
mod inlets;
mod lakes;
mod meanders;
mod plains;
mod terraces;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::generate::drainage::Flow;
use crate::generate::island::Outline;
use crate::generate::terrain::{Terrain, bring_to_summit};
use crate::util::grid::Grid;
use crate::util::progress::Progress;
use crate::util::random::Seed;
use crate::world::reference_run;

pub(crate) use basins::{banked, sink_lakes};
pub(crate) use craters::carve_crater;
pub(crate) use flood::bank_profile;
pub(crate) use meanders::cut as cut_meanders;

/// Landforms laid on the eroded land. Each is off at 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct LandformSettings {
    /// How far the sea drowns the valleys: estuaries at 0.3, fjords at 1.
    #[schemars(range(min = 0, max = 1))]
    pub inlets: f32,
    /// The width of the flood plains, in which rivers meander.
    #[schemars(range(min = 0, max = 2))]
    pub plains: f32,
    /// The size of the fans that streams leave at the foot of the hills.
    #[schemars(range(min = 0, max = 2))]
    pub fans: f32,
    /// How strongly hard layers stand out as mesas and canyon walls.
    #[schemars(range(min = 0, max = 1))]
    pub terraces: f32,
    /// How a lake gets its basin: the ground round it sinks gently, or water is let in between cut banks.
    pub lakes: LakeMethod,
    /// Whether craters are lopsided and scalloped. If not, they are round bowls.
    pub ragged_craters: bool,
}

// The choices of `LandformSettings::lakes`. A doc comment here would enter the schema.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LakeMethod {
    Subsided,
    Flooded,
}

impl Default for LandformSettings {
    fn default() -> Self {
        Self {
            inlets: 0.3,
            plains: 0.0,
            fans: 0.0,
            terraces: 0.0,
            lakes: LakeMethod::Subsided,
            ragged_craters: true,
        }
    }
}

/// Lays the landforms on the eroded terrain, and then restores the height of its summit. If the
/// island was sketched, the `outline` gives its lakes.
pub(crate) fn shape(
    terrain: &mut Terrain,
    settings: &LandformSettings,
    outline: Option<&Outline>,
    seed: Seed,
    progress: Progress,
) {
    let summit_m = terrain.height.max();
    if settings.terraces > 0.0 {
        terraces::step(terrain, settings.terraces, seed);
    }
    if settings.inlets + settings.plains + settings.fans > 0.0 {
        let streams = Streams::of(terrain, seed);
        progress.report(1, 4);
        if settings.inlets > 0.0 {
            inlets::drown(&mut terrain.height, &streams, settings.inlets, outline, seed);
        }
        progress.report(2, 4);
        let before = terrain.height.clone();
        let plain = (settings.plains > 0.0)
            .then(|| plains::flatten(&mut terrain.height, &streams, settings.plains));
        if settings.fans > 0.0 {
            fans::spread(&mut terrain.height, &streams, settings.fans);
        }
        progress.report(3, 4);
        plain.inspect(|plain| meanders::cut(&mut terrain.height, &streams, plain, seed));
        terrain.erosion.record_movement(&before, &terrain.height);
    }
    if let Some(outline) = outline.filter(|it| it.is_complete) {
        outline.remove_stray_isles(&mut terrain.height);
        terrain.planned_lakes.update(|_, _| false);
        terrain.has_only_planned_lakes = true;
    }
    let lakes = match outline {
        Some(outline) => {
            let (drawn, run) = (
                outline.lakes.resized_nearest(terrain.height.size()),
                reference_run(&terrain.height),
            );
            sink_lakes(&mut terrain.height, &drawn, run)
        }
        None => lakes::sink(terrain, settings.lakes, seed),
    };
    terrain.planned_lakes.update(|cell, is_planned| is_planned || lakes[cell]);
    craters::open(terrain, settings.ragged_craters, seed);
    if terrain.character.exact_summit {
        return bring_to_summit(&mut terrain.height, terrain.character.summit_m);
    }
    let restored = summit_m / terrain.height.max().max(f32::MIN_POSITIVE);
    terrain.height.update(|_, height| if height > 0.0 { height * restored } else { height });
}

/// The drainage of the eroded land.
pub(crate) struct Streams {
    pub flow: Flow,
    /// The fraction of the map that drains through each cell.
    pub basin: Grid,
    /// The pixels in a thousandth of the map's longer side, which is the unit of the landforms'
    /// sizes.
    pub permille_px: f32,
    /// The run of one cell that makes the summit as steep as the default island's.
    pub run: f32,
}

impl Streams {
    pub fn of(terrain: &Terrain, seed: Seed) -> Self {
        let (height, longer) = (&terrain.height, terrain.height.longer_side() as f32);
        let flow = Flow::route(height, seed.key("drainage"));
        let basin = flow.accumulate(Grid::filled(height.size(), 1.0 / (longer * longer)));
        Self { flow, basin, permille_px: longer / 1000.0, run: reference_run(height) }
    }

    /// The cells that drain at least `basin`, each with its receiver, up from the sea.
    pub fn larger_than(&self, basin: f32) -> impl Iterator<Item = (usize, usize)> {
        self.flow.links().rev().filter(move |&(cell, _)| self.basin[cell] >= basin)
    }
}
