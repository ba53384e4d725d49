//! The ground that a map covers, and how its metres stand to pixels.

use super::Line;
use crate::util::geometry::{At, Frame, Point};
use crate::util::grid::{Grid, Size};

/// The default island's summit over its side: 2,200 m in 40 km.
pub(crate) const MODEL_STEEPNESS: f32 = 0.055;
const TRUE_RUN_POWER: f32 = 0.13; // 0 would make all lands look equally steep, and 1 true to scale
const FLAT_SUMMIT_M: f32 = 200.0; // slopes are halved at this summit, so very low land stays flat
const MODEL_FLATTENING: f32 = 1.09; // 1 + 200 m / 2,200 m, which leaves the default island as it is

/// The ground that a raster covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub frame: Frame,
    pub longer_m: f64,
    /// For a zoom, the apparent run over the true one. Its own heights cannot tell, as they are only a part.
    pub run_share: Option<f32>,
}

impl Extent {
    pub fn new((columns, rows): Size, longer_m: f64) -> Self {
        Self { frame: Frame::of_proportions(columns, rows), longer_m, run_share: None }
    }

    pub fn width_m(self) -> f64 {
        self.frame.width * self.longer_m
    }

    pub fn height_m(self) -> f64 {
        self.frame.height * self.longer_m
    }

    /// The run of one pixel, in metres, by which slopes are judged and shaded.
    /// A continent's ranges then look like ranges, though its pixels are too wide to be steep.
    pub fn apparent_run(self, height: &Grid) -> f32 {
        let (true_run, model_run) =
            ((self.longer_m / height.longer_side() as f64) as f32, model_run(height));
        if let Some(share) = self.run_share {
            return share * true_run;
        }
        let flattening = 1.0 + FLAT_SUMMIT_M / height.max().max(1.0);
        model_run * libm::powf(true_run / model_run, TRUE_RUN_POWER) * flattening / MODEL_FLATTENING
    }

    /// A line in the pixels of `grid`, as metres to the centimetre.
    pub fn in_metres<T>(self, grid: &Grid<T>, line: &[Point]) -> Line {
        let metres = |at: f64, pixels: usize, side_m: f64| {
            (at / pixels as f64 * side_m * 100.0).round() / 100.0
        };
        line.iter()
            .map(|at| {
                [
                    metres(at.x, grid.columns, self.width_m()),
                    metres(at.y, grid.rows, self.height_m()),
                ]
            })
            .collect()
    }

    /// A recipe's position, in metres to the centimetre.
    pub fn metres_at(self, At([x, y]): At) -> [f64; 2] {
        [x * self.width_m(), y * self.height_m()].map(|metres| (metres * 100.0).round() / 100.0)
    }

    /// A position in metres, in map units.
    pub fn in_map_units(self, [x, y]: [f64; 2]) -> Point {
        Point::new(x / self.longer_m, y / self.longer_m)
    }

    pub fn in_pixels<T>(self, grid: &Grid<T>, line: &Line) -> Vec<Point> {
        let (across, down) =
            (grid.columns as f64 / self.width_m(), grid.rows as f64 / self.height_m());
        line.iter().map(|&[x, y]| Point::new(x * across, y * down)).collect()
    }
}

/// The run of one cell, in metres, that makes this land as steep as the default island.
/// What goes by slope then suits an islet and a continent alike.
pub(crate) fn model_run(height: &Grid) -> f32 {
    height.max().max(1e-3) / (MODEL_STEEPNESS * height.longer_side() as f32)
}
