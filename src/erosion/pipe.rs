//! Hydraulic erosion by virtual pipes (Mei, Decaudin and Hu, 2007), with the adaptations of Weiss (2015).
//!
//! Rain falls in drops as often as the ground is moist, and springs feed the rivers. Water speeds
//! down pipes between the cells, and can carry C = capacity × slope × speed of sediment. It takes
//! ground up below that and lets it down above. Deeper layers are harder, each cell's change is
//! bounded, and warm water evaporates faster. The sea and the map's edge take all that reaches them.
//!
//! Three things differ from the paper. There are eight pipes, as four leave stripes along the axes.
//! Sediment moves with the water, as backward advection loses it. And capacity falls with depth,
//! or a film would cut like a river.
//!
//! Lengths are in cells, and heights are scaled so that every map is as steep as the default one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Eroder;
use crate::drainage::{Flow, LOWEST_LAND};
use crate::grid::stencil::{LANES, Stencil, block};
use crate::grid::{Grid, STEPS, step_length};
use crate::math::{exp2, greater, lesser};
use crate::progress::Progress;
use crate::random::{Seed, hash, hash_unit};
use crate::terrain::{Terrain, model_run};

const GRAVITY: f32 = 10.0;
/// The weights of the nine-point Laplacian, which has no favoured direction.
const PIPE_WIDTHS: [f32; 2] = [2.0 / 3.0, 1.0 / 6.0];
/// Shallower water carries less, in proportion.
const FULL_DEPTH: f32 = 0.5;
/// A spring gives as much water as this many raindrops.
const SPRING_DROPS: f32 = 6.0;

/// Running water, which cuts gullies and drops their spoil on the flats.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Pipe {
    /// How many steps to run.
    #[schemars(range(min = 0, max = 100_000))]
    pub iterations: u32,
    /// The time that a step stands for.
    #[schemars(range(min = 0.001, max = 0.2))]
    pub time_step: f32,
    /// The water that falls on the wettest ground in a unit of time.
    #[schemars(range(min = 0, max = 10))]
    pub rain: f32,
    /// How much sediment the water can carry.
    #[schemars(range(min = 0, max = 10))]
    pub capacity: f32,
    /// The share of its spare capacity that water takes up in a step.
    #[schemars(range(min = 0, max = 1))]
    pub dissolving: f32,
    /// The share of its excess load that water lets down in a step.
    #[schemars(range(min = 0, max = 1))]
    pub deposition: f32,
    /// The share of the warmest water that evaporates in a unit of time.
    #[schemars(range(min = 0, max = 1))]
    pub evaporation: f32,
    /// The depth, as a share of the summit, at which ground is twice as hard.
    #[schemars(range(min = 0.0001, max = 1))]
    pub layer_share: f32,
    /// The most that a cell may rise or fall, as a share of the summit.
    #[schemars(range(min = 0, max = 1))]
    pub change_share: f32,
}

impl Default for Pipe {
    fn default() -> Self {
        Self {
            iterations: 24,
            time_step: 0.15,
            rain: 0.03,
            capacity: 0.5,
            dissolving: 0.1,
            deposition: 0.1,
            evaporation: 0.005,
            layer_share: 0.006,
            change_share: 0.02,
        }
    }
}

impl Eroder for Pipe {
    fn erode(&self, terrain: &mut Terrain, seed: Seed, progress: Progress) -> f64 {
        let unit_m = model_run(&terrain.height);
        let summit = terrain.height.max() / unit_m;
        if summit <= 0.0 {
            return 0.0;
        }
        let key = seed.key("pipe");
        let mut model = Model::new(self, terrain, unit_m, summit);
        for step in 0..self.iterations {
            model.accelerate();
            model.ration();
            model.limit_flux();
            model.carry_and_erode(hash(key, step, 0));
            progress.report(step as usize + 1, self.iterations as usize);
        }
        let in_metres = |field: &[f32]| model.stencil.grid(field).map(|value| value * unit_m);
        let (change, load) = (in_metres(&model.change), in_metres(&model.sediment));
        let over_the_edge = model.sediment.iter().map(|&load| f64::from(load)).sum::<f64>()
            - model.stencil.grid(&model.sediment).sum();
        let bound_m = self.change_share * summit * unit_m;
        over_the_edge * f64::from(unit_m) + settle(&mut terrain.height, change, load, bound_m, key)
    }
}

struct Model<'a> {
    settings: &'a Pipe,
    stencil: Stencil,
    summit: f32,
    lowest_land: f32,
    /// The first heights, with the sea at 0.
    base: Vec<f32>,
    /// How likely a drop is in each step; above 1 at a spring, and 0 only at sea and off the map.
    rain: Vec<f32>,
    warmth: Vec<f32>,
    change: Vec<f32>,
    water: Vec<f32>,
    sediment: Vec<f32>,
    surface: Vec<f32>,
    /// Towards the first four of the [`STEPS`]; the other four are the neighbours' fluxes, negated.
    flux: [Vec<f32>; 4],
    /// What each cell's outflow is scaled by, so that it gives no more than it has.
    ration: Vec<f32>,
    concentration: Vec<f32>,
    /// The steepest fall of the bed.
    fall: Vec<f32>,
}

impl<'a> Model<'a> {
    fn new(settings: &'a Pipe, terrain: &Terrain, unit_m: f32, summit: f32) -> Self {
        let height = &terrain.height;
        let stencil = Stencil::over_land(height);
        let base = stencil.field_with_edge(|cell| height[cell].max(0.0) / unit_m);
        let mut rain = stencil.field(|cell| {
            if height[cell] > 0.0 { terrain.moisture[cell].clamp(1e-6, 1.0) } else { 0.0 }
        });
        for &spring in terrain.springs.iter().filter(|&&cell| height[cell] > 0.0) {
            rain[stencil.place(spring)] = SPRING_DROPS;
        }
        Self {
            settings,
            summit,
            lowest_land: LOWEST_LAND / unit_m,
            surface: base.clone(),
            base,
            rain,
            warmth: stencil.field(|cell| terrain.temperature[cell]),
            change: stencil.zeros(),
            water: stencil.zeros(),
            sediment: stencil.zeros(),
            flux: [(); 4].map(|()| stencil.zeros()),
            ration: stencil.zeros(),
            concentration: stencil.zeros(),
            fall: stencil.zeros(),
            stencil,
        }
    }

    fn accelerate(&mut self) {
        let Self { stencil, surface, settings, .. } = self;
        stencil.sweep(
            self.flux.each_mut(),
            #[inline(always)]
            |start, fluxes| {
                let here = block(surface, start);
                for (direction, flux) in fluxes.iter_mut().enumerate() {
                    let (there, push) = (
                        stencil.beside(surface, start, direction),
                        settings.time_step * GRAVITY * PIPE_WIDTHS[direction % 2],
                    );
                    for lane in 0..LANES {
                        flux[lane] += push * (here[lane] - there[lane]);
                    }
                }
            },
        );
    }

    fn ration(&mut self) {
        let Self { stencil, flux, water, sediment, base, change, settings, .. } = self;
        stencil.sweep(
            [&mut self.ration, &mut self.concentration, &mut self.fall],
            #[inline(always)]
            |start, [ration, concentration, fall]| {
                let mut outflow = [0.0; LANES];
                for (direction, flux) in flux.iter().enumerate() {
                    let (forth, back) =
                        (block(flux, start), stencil.beside(flux, start, direction + 4));
                    for lane in 0..LANES {
                        outflow[lane] += greater(forth[lane], 0.0) + greater(-back[lane], 0.0);
                    }
                }
                let (water, sediment) = (block(water, start), block(sediment, start));
                for lane in 0..LANES {
                    let is_wet = water[lane] > 1e-9;
                    ration[lane] = if is_wet {
                        lesser(water[lane] / (outflow[lane] * settings.time_step + 1e-12), 1.0)
                    } else {
                        0.0
                    };
                    concentration[lane] = if is_wet { sediment[lane] / water[lane] } else { 0.0 };
                }
                *fall = [0.0; LANES];
                let (own_base, own_change) = (block(base, start), block(change, start));
                for direction in 0..8 {
                    let (base, change) = (
                        stencil.beside(base, start, direction),
                        stencil.beside(change, start, direction),
                    );
                    let per_cell = 1.0 / step_length(direction);
                    for lane in 0..LANES {
                        fall[lane] = greater(
                            fall[lane],
                            (own_base[lane] - base[lane] + own_change[lane] - change[lane])
                                * per_cell,
                        );
                    }
                }
            },
        );
    }

    fn limit_flux(&mut self) {
        let Self { stencil, ration, .. } = self;
        stencil.sweep(
            self.flux.each_mut(),
            #[inline(always)]
            |start, fluxes| {
                let here = block(ration, start);
                for (direction, flux) in fluxes.iter_mut().enumerate() {
                    let there = stencil.beside(ration, start, direction);
                    for lane in 0..LANES {
                        flux[lane] = greater(flux[lane], 0.0) * here[lane]
                            + lesser(flux[lane], 0.0) * there[lane];
                    }
                }
            },
        );
    }

    fn carry_and_erode(&mut self, rain_key: u32) {
        let Self { stencil, flux, concentration, fall, base, rain, warmth, .. } = self;
        let &Pipe { time_step, capacity, dissolving, deposition, evaporation, .. } = self.settings;
        let (bound, per_layer) = (
            self.settings.change_share * self.summit,
            1.0 / (self.settings.layer_share * self.summit),
        );
        let (drop, lowest_land) = (self.settings.rain * time_step, self.lowest_land);
        stencil.sweep(
            [&mut self.water, &mut self.sediment, &mut self.change, &mut self.surface],
            #[inline(always)]
            |start, [water, sediment, change, surface]| {
                let (mut east, mut south) = ([0.0; LANES], [0.0; LANES]);
                let own = block(concentration, start);
                for (direction, (dx, dy)) in STEPS.into_iter().enumerate() {
                    let theirs = stencil.beside(concentration, start, direction);
                    let (flux, sign) = match flux.get(direction) {
                        Some(flux) => (block(flux, start), 1.0),
                        None => (stencil.beside(&flux[direction - 4], start, direction), -1.0),
                    };
                    for lane in 0..LANES {
                        let out = sign * flux[lane];
                        water[lane] -= time_step * out;
                        sediment[lane] -= time_step
                            * (greater(out, 0.0) * own[lane] + lesser(out, 0.0) * theirs[lane]);
                        east[lane] += 0.5 * dx as f32 * out;
                        south[lane] += 0.5 * dy as f32 * out;
                    }
                }
                let (fall, base, rain, warmth) = (
                    block(fall, start),
                    block(base, start),
                    block(rain, start),
                    block(warmth, start),
                );
                for lane in 0..LANES {
                    let speed = (east[lane] * east[lane] + south[lane] * south[lane]).sqrt()
                        / greater(water[lane], FULL_DEPTH);
                    let spare =
                        capacity * lesser(greater(fall[lane], 0.005), 0.1) * speed - sediment[lane];
                    let softness = exp2(change[lane] * per_layer);
                    // Water digs no pit, and takes no land down to the sea.
                    let removable = lesser(
                        lesser(0.25 * fall[lane], bound + change[lane]),
                        base[lane] + change[lane] - lowest_land,
                    );
                    let taken = lesser(
                        greater(spare, 0.0) * lesser(dissolving * softness, 1.0),
                        greater(removable, 0.0),
                    );
                    let left = lesser(
                        greater(-spare, 0.0) * lesser(deposition / softness, 1.0),
                        greater(bound - change[lane], 0.0),
                    );
                    let is_land = rain[lane] > 0.0;
                    let raised = if is_land { left - taken } else { 0.0 };
                    change[lane] += raised;
                    sediment[lane] -= raised;
                    let chance = hash_unit(rain_key, (start + lane) as u32, 0);
                    let rained =
                        if chance < rain[lane] { drop * greater(rain[lane], 1.0) } else { 0.0 };
                    let kept =
                        greater(water[lane], 0.0) * (1.0 - evaporation * time_step * warmth[lane]);
                    water[lane] = if is_land { kept + rained } else { 0.0 };
                    surface[lane] = base[lane] + change[lane] + water[lane];
                }
            },
        );
    }
}

/// Applies `change`, and washes the `load` still afloat downstream, where it fills hollows and
/// shoals the shore. Returns what found no room and went out to the deep, or over the edge.
fn settle(height: &mut Grid, change: Grid, mut load: Grid, bound_m: f32, key: u32) -> f64 {
    height.update(|cell, height| height + change[cell]);
    let flow = Flow::route(height, key);
    let level = flow.filled(height);
    for (cell, receiver) in flow.links() {
        let left = load[cell].min(level[cell] - height[cell]).min(bound_m - change[cell]).max(0.0);
        height[cell] += left;
        load[receiver] += std::mem::take(&mut load[cell]) - left;
    }
    for cell in 0..height.len() {
        // The sea stays sea.
        let left = load[cell].min(-0.5 * height[cell]).min(bound_m).max(0.0);
        height[cell] += left;
        load[cell] -= left;
    }
    load.sum()
}
