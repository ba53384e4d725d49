//! The heights of an imported map before erosion.

use super::{CellRaster, ImportedMap, Surface};
use crate::generate::LandSettings;
use crate::generate::island::Outline;
use crate::generate::terrain::Belts;
use crate::util::geometry::{Point, evenly_spaced};
use crate::util::grid::Grid;
use crate::util::math::{Transition, lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::world::LOWEST_LAND;

/// The blur that hides the steps between cells, in cells.
const STEP_BLUR: f32 = 0.45;

pub(super) struct Relief {
    /// In metres, with the sea's floor.
    pub height: Grid,
    /// Near 1 along the rivers.
    pub trunks: Grid,
}

impl Relief {
    /// `courses` are the rivers in map units.
    pub fn of(
        map: &ImportedMap,
        cells: &CellRaster,
        outline: &Outline,
        courses: &[Vec<Point>],
        settings: &LandSettings,
    ) -> Self {
        let mut land = land(map, cells, outline, settings);
        let trunks = cut_valleys(&mut land, courses, cells);
        land.update(|pixel, height| if outline.inland[pixel] > 0.0 { height } else { 0.0 });
        let scale = settings.terrain.summit_m / land.max().max(f32::MIN_POSITIVE);
        let mut height = sea_depths(map, cells, outline, settings);
        height.update(|pixel, depth| match outline.inland[pixel] > 0.0 {
            true => (land[pixel] * scale).max(LOWEST_LAND),
            false => -depth,
        });
        Self { height, trunks }
    }
}

/// The heights of the land, to no set scale.
fn land(map: &ImportedMap, cells: &CellRaster, outline: &Outline, settings: &LandSettings) -> Grid {
    /// The waves across a cell of the noise that breaks a smooth dome into ridges.
    const RIDGE_WAVES_PER_CELL: f32 = 0.14;
    const RIDGE_OCTAVES: u32 = 3;
    /// The fraction of the height that lies between a ridge and the trough beside it.
    const RIDGE_DEPTH: f32 = 0.45;
    /// The distances inland, in cells, over which the land rises to its height.
    const COAST_RAMP: Transition = Transition { from: -0.25, to: 0.6 };
    /// All land rises by up to this fraction of the summit's height with its distance inland, so that
    /// plains drain.
    const LOWLAND_RISE: f32 = 0.008;
    /// Half of that rise is reached this many cells inland.
    const HALF_RISE_CELLS: f32 = 1.0;
    let (size, summit_m) = (outline.inland.size(), map.summit_m());
    let given = cells.of_land(map, |cell| cell.height_m().unwrap_or(0.0) / summit_m);
    let mut land = cells.blurred(&given, STEP_BLUR).resized(size);
    let frequency = RIDGE_WAVES_PER_CELL / cells.spacing as f32;
    let ridges = Fractal::new(settings.seed().key("imported ridges"), frequency, RIDGE_OCTAVES);
    let (ridges, cell_px) = (ridges.broad_raster(size), cells.cell_px(size));
    let depth = RIDGE_DEPTH * settings.terrain.noise.min(2.0);
    land.update(|pixel, height| {
        let inland = outline.inland[pixel].max(0.0) / cell_px;
        height.max(0.0) * (1.0 - depth * ridges[pixel].abs().min(1.0)) * COAST_RAMP.at(inland)
            + LOWLAND_RISE * inland / (inland + HALF_RISE_CELLS)
    });
    land
}

/// Lowers the land along each course to a floor that never climbs. Returns [`Relief::trunks`].
fn cut_valleys(land: &mut Grid, courses: &[Vec<Point>], cells: &CellRaster) -> Grid {
    /// A valley reaches this far to each side, in cells.
    const HALF_WIDTH_CELLS: f32 = 1.1;
    /// A floor lies at this fraction of the height of the land round it.
    const FLOOR_FRACTION: f32 = 0.75;
    /// The floor's height is carried to the sides through a blur of this many cells.
    const FLOOR_BLUR: f32 = 0.3;
    let side = land.longer_side() as f64;
    let mut floors = Grid::filled(land.size(), f32::MAX);
    // The lesser come first, so that a river lies no higher than any that joins it.
    for course in courses.iter().rev() {
        let mut floor = f32::MAX;
        for pixel in evenly_spaced(course, 0.5 / side).into_iter().map(|it| land.index_in_map(it)) {
            floor = floor.min(FLOOR_FRACTION * land[pixel]).min(floors[pixel]);
            floors[pixel] = floor;
        }
    }
    let Some(nearest) = floors.map(|floor| floor < f32::MAX).nearest() else {
        return Grid::filled(land.size(), 0.0);
    };
    let floor = cells.blurred(&nearest.map(|pixel| floors[pixel as usize]), FLOOR_BLUR);
    let reach_px = HALF_WIDTH_CELLS * cells.cell_px(land.size());
    let trunks = Grid::from_index(land.size(), |pixel| {
        let gap = nearest.centre(pixel).distance(nearest.centre(nearest[pixel] as usize));
        smoothstep(reach_px, 0.0, gap as f32)
    });
    land.update(|pixel, height| lerp(height, floor[pixel].min(height), trunks[pixel]));
    trunks
}

/// The depths in metres. The file's own are a few hundred metres at most, so only their order is kept.
fn sea_depths(
    map: &ImportedMap,
    cells: &CellRaster,
    outline: &Outline,
    settings: &LandSettings,
) -> Grid {
    /// The blur of the depths, in cells.
    const BLUR: f32 = 0.8;
    /// The shallowest cell counts as this fraction of the deepest.
    const LEAST_DEPTH: f32 = 0.03;
    /// The sea has half its cell's depth this many cells from land.
    const SHOALING_CELLS: f32 = 0.7;
    /// The waves across a cell of the noise that varies every depth.
    const RIPPLE_WAVES_PER_CELL: f32 = 0.2;
    const RIPPLE_OCTAVES: u32 = 4;
    /// The fraction by which it does.
    const RIPPLE: f32 = 0.15;
    let size = outline.inland.size();
    // The square leaves a broad shelf.
    let given = cells.of_all(map, |cell| match cell.surface {
        Surface::Sea { depth } => depth * depth,
        _ => 0.0,
    });
    let mut depths = cells.blurred(&given, BLUR).resized(size);
    let frequency = RIPPLE_WAVES_PER_CELL / cells.spacing as f32;
    let ripples = Fractal::new(settings.seed().key("sea floor"), frequency, RIPPLE_OCTAVES);
    let (ripples, cell_px) = (ripples.raster(size), cells.cell_px(size));
    let deepest_m = settings.terrain.deepest_m();
    depths.update(|pixel, depth| {
        let out = (-outline.inland[pixel]).max(0.0) / cell_px;
        let rippled = depth.max(LEAST_DEPTH) * (1.0 + RIPPLE * ripples[pixel]);
        deepest_m * rippled.min(1.0) * out / (out + SHOALING_CELLS)
    });
    depths
}

/// The grain of the rock, which runs along the ranges. With it, erosion keeps narrow ranges apart.
pub(super) fn belts(height: &Grid, cells: &CellRaster) -> Belts {
    /// Half the width of a range, in cells.
    const WIDTH_CELLS: f64 = 2.5;
    /// The strike follows the contours of the land after a blur of this many cells.
    const STRIKE_BLUR: f32 = 3.0;
    /// The pixels across a cell of these rasters, which are smooth.
    const PIXELS_PER_CELL: f32 = 1.0;
    let shrink = (cells.cell_px(height.size()) / PIXELS_PER_CELL).max(1.0) as usize;
    let size = (height.columns.div_ceil(shrink), height.rows.div_ceil(shrink));
    let broad = cells.blurred(&height.map(|it| it.max(0.0)).resized(size), STRIKE_BLUR);
    let strike = Grid::from_fn(size, |x, y| {
        let (east, south) = broad.gradient(x, y);
        libm::atan2f(east, -south)
    });
    Belts {
        width: (WIDTH_CELLS * cells.spacing) as f32,
        folding: Grid::filled(size, 0.0),
        folds: Grid::filled(size, 0.0),
        strike,
        rock: Grid::filled(size, None),
    }
}
