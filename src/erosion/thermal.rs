//! Thermal erosion: ground steeper than the talus slope slides to its lower neighbours.
//!
//! Between two cells a distance d apart, rate × (difference − talus × d) / 8 moves in each step
//! (after Musgrave, Kolb and Mace, 1989). Both cells work out the same amount, so none is lost.
//! Nothing slides into the sea or off the map, which leaves sea cliffs standing.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Eroder;
use crate::grid::stencil::{LANES, Stencil, block};
use crate::grid::{Grid, step_length};
use crate::math::{greater, lesser};
use crate::progress::Progress;
use crate::random::Seed;
use crate::terrain::Terrain;

/// Scree: slopes that are too steep slide.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Thermal {
    /// How many steps to run.
    #[schemars(range(min = 0, max = 10_000))]
    pub iterations: u32,
    /// The steepest slope that stands, as rise over run.
    #[schemars(range(min = 0, max = 10))]
    pub talus: f32,
    /// How much of the excess slides in a step.
    #[schemars(range(min = 0, max = 1))]
    pub rate: f32,
}

impl Default for Thermal {
    fn default() -> Self {
        Self { iterations: 10, talus: 1.4, rate: 0.6 }
    }
}

impl Eroder for Thermal {
    fn erode(&self, terrain: &mut Terrain, _: Seed, progress: Progress) -> f64 {
        let report = |step| progress.report(step, self.iterations as usize);
        if !terrain.wraps {
            self.slide(&mut terrain.height, terrain.cell_m, report);
            return 0.0;
        }
        // Ground slides one cell in a step, so a margin from the far side serves for as many steps as it is wide.
        const MARGIN: usize = 16;
        let height = &mut terrain.height;
        for done in (0..self.iterations).step_by(MARGIN) {
            let far_side = |x, y| {
                height
                    .step((x, y), (-(MARGIN as isize), -(MARGIN as isize)), true)
                    .map_or(0.0, |cell| height[cell])
            };
            let mut tiled =
                Grid::from_fn((height.width + 2 * MARGIN, height.height + 2 * MARGIN), far_side);
            let some =
                Self { iterations: (self.iterations - done).min(MARGIN as u32), ..self.clone() };
            some.slide(&mut tiled, terrain.cell_m, |step| report(done as usize + step));
            *height = Grid::from_fn(height.size(), |x, y| tiled.row(y + MARGIN)[x + MARGIN]);
        }
        0.0
    }

    fn can_wrap(&self) -> bool {
        true
    }
}

impl Thermal {
    pub fn slide(&self, height: &mut Grid, cell_m: f32, on_step: impl Fn(usize)) {
        let stencil = Stencil::over_land(height);
        let base = stencil.field(|cell| height[cell]);
        // The change is kept apart, or small steps would be lost in the rounding of large heights.
        let (mut change, mut next) = (stencil.zeros(), stencil.zeros());
        let (standing, share) = (self.talus * cell_m, self.rate / 8.0);
        for step in 0..self.iterations as usize {
            stencil.sweep(
                [&mut next],
                #[inline(always)]
                |start, [next]| {
                    let (own_base, own_change) = (block(&base, start), block(&change, start));
                    *next = *own_change;
                    for direction in 0..8 {
                        let (base, change) = (
                            stencil.beside(&base, start, direction),
                            stencil.beside(&change, start, direction),
                        );
                        let limit = standing * step_length(direction);
                        for lane in 0..LANES {
                            let rise =
                                (base[lane] - own_base[lane]) + (change[lane] - own_change[lane]);
                            let excess = rise - lesser(greater(rise, -limit), limit);
                            next[lane] += if lesser(base[lane], own_base[lane]) > 0.0 {
                                share * excess
                            } else {
                                0.0
                            };
                        }
                    }
                },
            );
            std::mem::swap(&mut change, &mut next);
            on_step(step + 1);
        }
        let change = stencil.grid(&change);
        height.update(|cell, height| height + change[cell]);
    }
}
