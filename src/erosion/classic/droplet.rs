//! Drops with inertia, which run freely over the interpolated ground.
//!
//! A drop can carry capacity × fall × speed × water. It takes ground from a small disc while it has
//! room, lets it down where it slows or climbs, and leaves the rest where it dries up.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Classic, repeat};
use crate::geometry::{Point, Vec2};
use crate::grid::Grid;
use crate::progress::Progress;
use crate::random::Seed;

/// Drops with inertia, which cut fine gullies and fill the floors between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Droplet {
    /// How many drops fall. Left out, one for every three cells.
    #[schemars(range(min = 0, max = 1_000_000_000))]
    pub iterations: Option<u32>,
    /// The most cells that a drop runs.
    #[schemars(range(min = 1, max = 1000))]
    pub steps: u32,
    /// How much of its heading a drop keeps at each step.
    #[schemars(range(min = 0, max = 0.99))]
    pub inertia: f32,
    /// How much it can carry.
    #[schemars(range(min = 0, max = 20))]
    pub capacity: f32,
    /// The share of its spare capacity that it takes up in a step.
    #[schemars(range(min = 0, max = 1))]
    pub dissolving: f32,
    /// The share of its excess load that it lets down in a step.
    #[schemars(range(min = 0, max = 1))]
    pub deposition: f32,
    /// The share of its water that it loses in a step.
    #[schemars(range(min = 0, max = 1))]
    pub evaporation: f32,
    /// Of the disc that it takes ground from, in cells.
    #[schemars(range(min = 1, max = 16))]
    pub radius: f32,
}

impl Default for Droplet {
    fn default() -> Self {
        Self {
            iterations: None,
            steps: 64,
            inertia: 0.2,
            capacity: 3.0,
            dissolving: 0.2,
            deposition: 0.15,
            evaporation: 0.025,
            radius: 2.5,
        }
    }
}

/// What a fall of the whole height over the map's side adds to the square of the speed, in a step.
const GRAVITY: f32 = 0.03;

impl Classic for Droplet {
    fn wear(&self, height: &mut Grid, wraps: bool, seed: Seed, progress: Progress) -> f64 {
        let (stream, mut left) = (&mut seed.stream("droplets"), 0.0);
        let reach = self.radius as isize;
        let weighed = |step: (isize, isize)| {
            (step, self.radius - ((step.0 * step.0 + step.1 * step.1) as f32).sqrt())
        };
        let disc = (-reach..=reach).flat_map(|dy| (-reach..=reach).map(move |dx| (dx, dy)));
        let brush: Vec<_> = disc.map(weighed).filter(|&(_, weight)| weight > 0.0).collect();
        repeat(self.iterations.unwrap_or(height.len() as u32 / 3), progress, |_| {
            let start = Point::new(
                stream.unit() * height.width as f64,
                stream.unit() * height.height as f64,
            );
            left += f64::from(self.run(&mut Surface { height, wraps, brush: &brush }, start));
        });
        left
    }
}

impl Droplet {
    /// Returns what the drop carried off the map.
    fn run(&self, surface: &mut Surface, mut at: Point) -> f32 {
        let (mut heading, mut speed, mut water, mut load) = (Vec2::ZERO, 1.0f32, 1.0, 0.0);
        let Some(mut here) = surface.patch(at) else { return 0.0 };
        for _ in 0..self.steps {
            let downhill = -here.gradient / here.gradient.hypot().max(1e-30);
            heading = downhill.lerp(heading, self.inertia.into());
            if heading.hypot() < 1e-6 {
                break;
            }
            heading = heading.normalize();
            at += heading;
            let Some(next) = surface.patch(at) else { return load };
            let fall = here.height - next.height;
            let excess = load - self.capacity * fall.max(0.0) * speed * water;
            load -= match excess {
                _ if fall < 0.0 => surface.lay(&here, load.min(-fall)),
                0.0.. => surface.lay(&here, self.deposition * excess),
                _ => -surface.take(&here, (-self.dissolving * excess).min(fall)),
            };
            speed = (speed * speed + GRAVITY * fall * surface.height.longer_side() as f32)
                .max(0.0)
                .sqrt();
            water *= 1.0 - self.evaporation;
            here = surface.patch(at).unwrap_or(next);
        }
        surface.take(&here, -load);
        0.0
    }
}

struct Surface<'a> {
    height: &'a mut Grid,
    wraps: bool,
    brush: &'a [((isize, isize), f32)],
}

/// The ground under a drop: the four cells round it with their weights, and the nearest one's place.
struct Patch {
    corners: [(usize, f32); 4],
    nearest: (usize, usize),
    height: f32,
    gradient: Vec2,
}

impl Surface<'_> {
    fn patch(&self, at: Point) -> Option<Patch> {
        let (x, y, u, v) = (
            at.x.floor() as isize,
            at.y.floor() as isize,
            (at.x - at.x.floor()) as f32,
            (at.y - at.y.floor()) as f32,
        );
        let cell = |dx: isize, dy: isize| self.height.step((0, 0), (x + dx, y + dy), self.wraps);
        let corners = [
            (cell(0, 0)?, (1.0 - u) * (1.0 - v)),
            (cell(1, 0)?, u * (1.0 - v)),
            (cell(0, 1)?, (1.0 - u) * v),
            (cell(1, 1)?, u * v),
        ];
        let [a, b, c, d] = corners.map(|(cell, _)| self.height[cell]);
        let nearest = corners[usize::from(u > 0.5) + 2 * usize::from(v > 0.5)].0;
        Some(Patch {
            corners,
            nearest: (nearest % self.height.width, nearest / self.height.width),
            height: corners.iter().map(|&(cell, weight)| weight * self.height[cell]).sum(),
            gradient: Vec2::new(
                ((b - a) * (1.0 - v) + (d - c) * v).into(),
                ((c - a) * (1.0 - u) + (d - b) * u).into(),
            ),
        })
    }

    fn lay(&mut self, patch: &Patch, amount: f32) -> f32 {
        patch.corners.iter().for_each(|&(cell, weight)| self.height[cell] += weight * amount);
        amount
    }

    fn take(&mut self, patch: &Patch, amount: f32) -> f32 {
        let on_the_map = self
            .brush
            .iter()
            .filter(|(step, _)| self.height.step(patch.nearest, *step, self.wraps).is_some());
        let total: f32 = on_the_map.map(|(_, weight)| weight).sum();
        for &(step, weight) in self.brush {
            if let Some(cell) = self.height.step(patch.nearest, step, self.wraps) {
                self.height[cell] -= amount * weight / total;
            }
        }
        amount
    }
}
