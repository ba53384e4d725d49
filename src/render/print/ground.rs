//! The world's rasters as they lie on the sheet.

use kurbo::{Affine, BezPath, Point, Rect};

use super::sheet::Sheet;
use crate::render::View;
use crate::render::look::{Look, Part};
use crate::render::paths::{onto, polylines};
use crate::render::scales::Scale;
use crate::util::geometry::{evenly_spaced, signed_area, simplified, smoothed, transformed};
use crate::util::grid::{Grid, Size};
use crate::world::{Biome, Geography, Ground, Lake, LandmarkKind, Water, land_rings};

/// The side of a pixel, in sheet units.
const PIXEL: f64 = 0.36;
/// The most pixels along the map, which makes them coarser on a very large sheet.
const MOST_PIXELS: f64 = 2000.0;
/// The pixels added to each dimension, so that the rasters' edges lie under the frame.
const SPARE_PIXELS: usize = 8;
/// The distance between the points of a shore, in pixels of the world.
const SHORE_STEP_PX: f64 = 0.6;
/// The least such distance in a pictorial style, in sheet units. A bend that is finer than the pen
/// would only thicken the line.
const LEAST_SHORE_STEP: f64 = 0.27;
/// How far a simplified shore may lie from the true one, in sheet units.
const SHORE_TOLERANCE: f64 = 0.015;
/// The area of the smallest islet that is drawn, in square sheet units.
const LEAST_ISLE_AREA: f64 = 0.12;
/// The blur of the heights before they are resampled, in pixels of the sheet.
const HEIGHT_BLUR: f64 = 0.45;
/// The least such blur, in pixels of the world.
const LEAST_HEIGHT_BLUR: f64 = 0.5;
/// The blur that takes the pixels' steps out of the distance from the coast.
const INLAND_BLUR_PX: f32 = 0.9;
/// Symbols are judged against at least this many times the square root of the relief in metres.
const LOW_LAND_FACTOR: f32 = 36.0;
/// A contour that encloses fewer pixels is a speck, and is left out.
const LEAST_RING_PX: f64 = 2.5;
/// How far a simplified contour may lie from the true one, in pixels.
const RING_TOLERANCE_PX: f64 = 0.07;
/// A crater lake lies within this fraction of the entire map's side from its vent.
const CRATER_REACH: f64 = 0.06;
/// A crater lake lies above this fraction of its volcano's height.
const CRATER_LEVEL: f32 = 0.6;

/// The ground, resampled to one grid of pixels over the sheet.
pub(super) struct SheetGround {
    /// What the rasters cover: the map, and a little beyond, so that their edges lie under the frame.
    pub area: Rect,
    /// Millimetres to a pixel.
    pub pitch: f64,
    /// The model's heights in metres, slightly blurred.
    pub height: Grid,
    /// The true heights of the land, where they differ from the model's.
    pub true_height: Option<Grid>,
    /// The distance inland in millimetres; negative at sea.
    pub inland: Grid,
    pub is_lake: Grid<bool>,
    pub biomes: Grid<Biome>,
    /// The density of trees, which is above 0.5 in a forest.
    pub woods: Grid,
    /// The coasts, as rings on the sheet.
    pub coasts: Vec<Vec<Point>>,
    /// The shores of lakes and of their islands, as rings on the sheet.
    pub lakes: Vec<Vec<Point>>,
    /// The run of one pixel by which slopes are judged, in metres.
    pub run: f32,
    /// The greatest height in the area.
    pub summit_m: f32,
    /// The level from which hills are measured: the sea's, or that of the lowest ground in the
    /// area.
    pub floor_m: f32,
    /// The greatest height of the entire map, so that a part has the colours that it has there.
    pub whole_summit_m: f32,
    /// The greatest depth of the entire map, for the same reason.
    pub deepest_m: f32,
}

impl SheetGround {
    pub fn of(view: View, sheet: &Sheet, look: &Look, relief: ReliefSymbols) -> Self {
        let world = view.world;
        let Ground { height: heights, biomes, datum, .. } = &*world.ground;
        let (area, size, pitch) = raster_over(sheet);
        let whole = sheet.world;
        let from_pixels = |grid: Size| onto(whole, grid);
        let to_sheet = onto(area, size);
        let centre = |x: usize, y: usize| Point::new(x as f64 + 0.5, y as f64 + 0.5);
        let laid = |field: &Grid| {
            let source = from_pixels(field.size()).inverse() * to_sheet;
            Grid::from_fn(size, |x, y| field.sample_at(source * centre(x, y)))
        };
        let world_pixel = whole.width() / heights.columns as f64;
        let (coasts, lakes) = shores(world, sheet, look, relief, world_pixel);
        let inside = |rings: &[Vec<Point>]| filled(size, to_sheet.inverse(), rings);
        let source = from_pixels(biomes.size()).inverse() * to_sheet;
        let mut is_land = inside(&coasts);
        let softened = |height: &Grid| {
            laid(&height.blurred((HEIGHT_BLUR * pitch / world_pixel).max(LEAST_HEIGHT_BLUR) as f32))
        };
        let height = softened(heights);
        let true_height = (!datum.is_zero())
            .then(|| softened(&datum.true_heights(&heights.map(|height| height.max(0.0)))));
        // Land that runs off the world runs on under the frame.
        is_land.update(|cell, land| {
            land || height[cell] > 0.0 && !whole.contains(to_sheet * height.centre(cell))
        });
        let (woods, whole_heights) = (world.steady_woods(), &world.root().ground.height);
        Self {
            area,
            pitch,
            inland: is_land
                .signed_distances()
                .blurred(INLAND_BLUR_PX)
                .map(|pixels| pixels * pitch as f32),
            height,
            true_height,
            is_lake: inside(&lakes),
            biomes: Grid::from_fn(size, |x, y| biomes[biomes.index_at(source * centre(x, y))]),
            woods: laid(&woods),
            coasts,
            lakes,
            run: world.extent.exaggerated_run(heights) * (pitch / world_pixel) as f32,
            summit_m: heights.max(),
            floor_m: view.base_level_m(),
            whole_summit_m: whole_heights.max(),
            deepest_m: -whole_heights.min(),
        }
    }

    pub fn size(&self) -> Size {
        self.height.size()
    }

    /// The height that symbols are judged against. Low land has no great mountains, however it stands out.
    pub fn great_height_m(&self) -> f32 {
        let relief_m = (self.summit_m - self.floor_m).max(0.0);
        relief_m.max(relief_m.sqrt() * LOW_LAND_FACTOR)
    }

    /// The height of the land above the floor.
    pub fn relief(&self) -> Grid {
        self.height.map(|height| (height - self.floor_m).max(0.0))
    }

    pub fn in_pixels(&self, at: Point) -> Point {
        ((at - self.area.origin()) / self.pitch).to_point()
    }

    /// The index of the pixel under a point of the sheet.
    pub fn cell(&self, at: Point) -> usize {
        self.height.index_at(self.in_pixels(at))
    }

    /// The middle of a pixel, on the sheet.
    pub fn centre(&self, cell: usize) -> Point {
        self.area.origin() + self.height.centre(cell).to_vec2() * self.pitch
    }

    /// Interpolates a `field` of the rasters' size at a point of the sheet.
    pub fn at(&self, field: &Grid, at: Point) -> f32 {
        field.sample_at(self.in_pixels(at))
    }

    /// As [`Self::at`], for a field of any size.
    pub fn sample(&self, field: &Grid, at: Point) -> f32 {
        let (pixels, (columns, rows)) = (self.in_pixels(at), self.size());
        let scale = |from: usize, to: usize| to as f64 / from as f64;
        field.sample_at(Point::new(
            pixels.x * scale(columns, field.columns),
            pixels.y * scale(rows, field.rows),
        ))
    }

    /// As [`Self::centre`], for a field of any size.
    pub fn centre_in(&self, field: &Grid, cell: usize) -> Point {
        onto(self.area, field.size()) * field.centre(cell)
    }

    pub fn blurred(&self, field: &Grid, mm: f64) -> Grid {
        field.blurred((mm / self.pitch) as f32)
    }

    /// The pixels that lie within `rings` on the sheet.
    pub fn inside(&self, rings: &[Vec<Point>]) -> Grid<bool> {
        let to_corner = Affine::translate(-self.area.origin().to_vec2());
        filled(self.size(), to_corner.then_scale(1.0 / self.pitch), rings)
    }

    /// The rings round all of a field that lies at or above `level`, without specks. The field may be of any size.
    pub fn rings(&self, field: &Grid, level: f32) -> Vec<Vec<Point>> {
        let pixel = self.area.width() / field.columns as f64;
        self.exact_rings(field, level)
            .map(|ring| simplified(&ring, RING_TOLERANCE_PX * pixel))
            .collect()
    }

    /// The same with all their points, so that no part of a ring depends on a far part.
    pub fn exact_rings(
        &self,
        field: &Grid,
        level: f32,
    ) -> impl Iterator<Item = Vec<Point>> + use<> {
        let (place, rings) = (onto(self.area, field.size()), field.contours(level).into_iter());
        rings
            .filter(|ring| signed_area(ring).abs() >= LEAST_RING_PX)
            .map(move |ring| transformed(place, &ring))
    }

    /// The same rings as [`Self::rings`], as one path to fill.
    pub fn above(&self, field: &Grid, level: f32) -> BezPath {
        polylines(self.rings(field, level))
    }
}

/// The bounds of the rasters on the sheet, their size, and the millimetres to a pixel.
fn raster_over(sheet: &Sheet) -> (Rect, Size, f64) {
    let pitch = (PIXEL * sheet.unit).max(sheet.neat.size().max_side() / MOST_PIXELS);
    let pixels = |mm: f64| (mm / pitch) as usize + SPARE_PIXELS;
    let size = (pixels(sheet.neat.width()), pixels(sheet.neat.height()));
    let sides = (size.0 as f64 * pitch, size.1 as f64 * pitch);
    (Rect::from_center_size(sheet.neat.center(), sides), size, pitch)
}

/// Closed lines on the sheet.
type Rings = Vec<Vec<Point>>;

/// The smoothed coasts, and the shores of lakes. A pixel of the world is `world_pixel` millimetres.
fn shores(
    world: &Geography,
    sheet: &Sheet,
    look: &Look,
    relief: ReliefSymbols,
    world_pixel: f64,
) -> (Rings, Rings) {
    let water = &world.ground.water;
    let stride = (SHORE_STEP_PX * world_pixel).max(if look.is_pictorial {
        LEAST_SHORE_STEP * sheet.unit
    } else {
        0.0
    });
    let rounded = |ring: Vec<Point>| {
        simplified(&smoothed(&evenly_spaced(&ring, stride), 2), SHORE_TOLERANCE * sheet.unit)
    };
    let is_visible =
        |ring: &Vec<Point>| signed_area(ring).abs() > LEAST_ISLE_AREA * sheet.unit * sheet.unit;
    let coasts = land_rings(&water.map(|water| water != Water::Ocean))
        .iter()
        .map(|ring| rounded(transformed(onto(sheet.world, water.size()), ring)))
        .filter(is_visible)
        .collect();
    let lakes = shown_lakes(world, look, relief)
        .flat_map(|lake| lake.islands.iter().chain([&lake.outline]));
    (coasts, lakes.map(|ring| rounded(sheet.line(ring))).collect())
}

/// How high ground is shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReliefSymbols {
    /// By tints and shading alone.
    None,
    /// Mountains and hills in side view.
    Peaks,
    /// Plateaus, with their cliffs in side view.
    Scarps,
    /// Strokes down the slopes, for a close map, where one slope is wider than a picture of a hill.
    Hachures,
}

impl ReliefSymbols {
    pub fn of(scale: &Scale, look: &Look, has_mesas: bool) -> Self {
        match () {
            _ if !look.is_pictorial => Self::None,
            _ if scale.has_hachures => Self::Hachures,
            _ if has_mesas => Self::Scarps,
            _ => Self::Peaks,
        }
    }
}

/// The lakes to draw. A crater lake is left out where its volcano is drawn in side view.
pub(super) fn shown_lakes<'a>(
    world: &'a Geography,
    look: &Look,
    relief: ReliefSymbols,
) -> impl Iterator<Item = &'a Lake> + use<'a> {
    let is_drawn = relief == ReliefSymbols::Peaks && look.shows(Part::Mountains);
    world.waters.lakes.iter().filter(move |lake| {
        let landmarks = world.places.landmarks.iter();
        let mut volcanoes = landmarks.filter(|it| is_drawn && it.kind == LandmarkKind::Volcano);
        let is_near = |vent: Point, &[x, y]: &[f64; 2]| {
            vent.distance(Point::new(x, y)) < CRATER_REACH * world.root().extent.longer_m
        };
        !volcanoes.any(|volcano| {
            lake.level_m > CRATER_LEVEL * volcano.height_m
                && lake.outline.iter().all(|at| is_near(Point::new(volcano.x, volcano.y), at))
        })
    })
}

fn filled(size: Size, to_pixels: Affine, rings: &[Vec<Point>]) -> Grid<bool> {
    let rings: Vec<_> = rings.iter().map(|ring| transformed(to_pixels, ring)).collect();
    Grid::inside(size, &rings)
}

/// A `field` with `shrink` times fewer pixels each way. A soft field is quicker to trace like that.
pub(super) fn coarse(field: &Grid, shrink: usize) -> Grid {
    field.resized((field.columns.div_ceil(shrink), field.rows.div_ceil(shrink)))
}
