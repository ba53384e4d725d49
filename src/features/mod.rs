//! What the finished land shows: coasts, lakes, rivers and land cover.

mod cover;
mod outlines;
mod resize;
mod rivers;
mod shore;

use serde::{Deserialize, Serialize};

use crate::drainage::drain;
use crate::geometry::{Frame, Point};
use crate::grid::{Grid, Size};
use crate::island::{ClimateSettings, RiverSettings};
use crate::random::Seed;
use crate::terrain::{Carved, Datum, Ledger, Overpaint, model_run};

pub(crate) use cover::{Rasters, Water};
pub(crate) use outlines::land_rings;
pub(crate) use rivers::{Mouth, River};

/// Lines in metres from the north-west corner. `features.json` holds them as they are.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Features {
    pub coasts: Vec<Line>,
    pub rivers: Vec<River>,
    pub lakes: Vec<Lake>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lake {
    pub name: String,
    pub outline: Line,
    pub islands: Vec<Line>,
    pub level_m: f32,
}

pub(crate) type Line = Vec<[f64; 2]>;

/// The ground that a raster covers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub frame: Frame,
    pub longer_m: f64,
}

impl Extent {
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
        // Land of a few metres stays flat.
        model_run * libm::powf(true_run / model_run, 0.13) * (1.0 + 200.0 / height.max().max(1.0))
            / 1.09
    }

    /// A line in the pixels of `grid`, as metres to the centimetre.
    pub fn in_metres<T>(self, grid: &Grid<T>, line: &[Point]) -> Line {
        let metres = |at: f64, pixels: usize, side_m: f64| {
            (at / pixels as f64 * side_m * 100.0).round() / 100.0
        };
        line.iter()
            .map(|at| {
                [
                    metres(at.x, grid.width, self.width_m()),
                    metres(at.y, grid.height, self.height_m()),
                ]
            })
            .collect()
    }

    /// A position in metres, in map units.
    pub fn in_map_units(self, [x, y]: [f64; 2]) -> Point {
        Point::new(x / self.longer_m, y / self.longer_m)
    }

    pub fn in_pixels<T>(self, grid: &Grid<T>, line: &Line) -> Vec<Point> {
        let (across, down) =
            (grid.width as f64 / self.width_m(), grid.height as f64 / self.height_m());
        line.iter().map(|&[x, y]| Point::new(x * across, y * down)).collect()
    }
}

/// The finished land at the working level. Every size of raster derives from it.
pub(crate) struct Survey {
    pub extent: Extent,
    pub features: Features,
    pub height: Grid,
    pub water: Grid<Water>,
    pub underlay: Underlay,
    pub seed: Seed,
}

/// What a raster of another size needs, and a map does not.
#[derive(Clone)]
pub(crate) struct Underlay {
    /// In 65,535ths, as it is saved, so that a saved world gives the same rasters.
    pub moisture: Grid<u16>,
    /// The height of the water in each lake's cells, and 0 elsewhere.
    pub lake_level: Grid,
    pub ledger: Ledger,
    pub climate: ClimateSettings,
    pub overpaint: Option<Overpaint>,
    pub datum: Datum,
}

impl Survey {
    pub fn of(
        Carved { mut terrain, ledger, planned_lakes, run, sources, overpaint }: Carved,
        extent: Extent,
        rivers: &RiverSettings,
        climate: &ClimateSettings,
        seed: Seed,
    ) -> Self {
        let drained = drain(
            &mut terrain.height,
            &planned_lakes,
            &terrain.dry_basins,
            terrain.cell_m,
            seed.key("drainage"),
        );
        let runoff = rivers::runoff(&drained, &terrain.moisture, &sources, rivers.least_basin);
        let plan = rivers::Plan { least_basin: rivers.least_basin, run, sources: &sources };
        let ((coasts, lakes), rivers) = rayon::join(
            || (outlines::coasts(&terrain.height, extent), outlines::lakes(&drained, extent)),
            || rivers::trace(&terrain.height, &drained, &runoff, &plan, extent),
        );
        let moisture = cover::local_moisture(&terrain, &drained, &runoff, seed);
        let underlay = Underlay {
            moisture: moisture.map(|moisture| (moisture * 65535.0 + 0.5) as u16),
            lake_level: drained.lakes.map(|label| drained.lake_levels[label as usize]),
            ledger,
            climate: climate.clone(),
            overpaint,
            datum: terrain.datum,
        };
        let mut survey = Self {
            extent,
            features: Features { coasts, rivers, lakes },
            water: Grid::filled(terrain.height.size(), Water::Land),
            height: terrain.height,
            underlay,
            seed,
        };
        (survey.height, survey.water) = survey.watered(&survey.height);
        survey
    }

    pub fn working_size(&self) -> Size {
        self.height.size()
    }
}

impl Lake {
    /// The mean of the points on its outline.
    pub fn middle(&self) -> [f64; 2] {
        [0, 1].map(|axis| {
            self.outline.iter().map(|at| at[axis]).sum::<f64>() / self.outline.len() as f64
        })
    }
}
