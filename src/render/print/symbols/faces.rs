//! Finds what is seen of a range, by painting the slopes beside each ridge into a depth buffer.
//!
//! Where two slopes overlap in the picture, the higher is the nearer.

use kurbo::{Affine, BezPath, Point, Rect};

use super::ridges::{Face, Ridge, RidgePoint, Tone};
use crate::render::paths::polylines;
use crate::util::geometry::{enclosing, signed_area, simplified, transformed};
use crate::util::grid::Grid;
use crate::util::random::{hash, hash_unit};
use crate::util::scan::{Span, triangle_span};

/// The side of a pixel of the buffer, in symbol units. The edges of the faces are straight, so they
/// can be traced from pixels this coarse.
const PIXEL: f64 = 0.17;
/// The most pixels along the buffer, which makes them coarser on a very large sheet.
const MOST_PIXELS: f64 = 3500.0;
/// They get coarser in steps of this part of their size.
const PIXEL_STEPS: f64 = 4.0;
/// A slope fades into the plain below this height.
pub(super) const FOOT: f64 = 0.25;

/// The least run of a slope, over the usual one. Runs vary, so that a mountain's foot is ragged.
const LEAST_RUN: f64 = 0.82;
/// The most that is added to [`LEAST_RUN`] at random.
const RUN_RANGE: f64 = 0.36;
/// A ridge still shows this far behind a neighbour's lit slope, which has no line to end it.
const BARE_FOOT_SLACK: f64 = 0.9;
/// A ridge shows this far behind any other slope, as its own may rise that much within a pixel.
const SLACK: f64 = 0.35;
/// An outline round no more pixels than this is left out.
const SPECK_PX: f64 = 10.0;
/// How far a simplified outline may lie from the traced one, in pixels.
const OUTLINE_TOLERANCE_PX: f64 = 0.8;

/// The depth buffer: for each pixel, the nearest slope that is seen there.
pub(super) struct Faces {
    /// What the buffer covers, in symbol units.
    pub area: Rect,
    pub pixel: f64,
    /// The height of that slope above the plain.
    pub height: Grid,
    /// The number of a [`Tone`], or 0 on the plain.
    pub tone: Grid,
    /// The index of the peak that it belongs to.
    pub peak: Grid<u32>,
}

/// The room that the buffer leaves north and south of a ridge, as a fraction of its height.
const SOUTHWARD_REACH: f64 = 0.4;
/// Half the width of the pyramid that fills gaps under a peak, as a fraction of its height.
const CORE_HALF_WIDTH: f64 = 0.6;
/// How far south that pyramid reaches, as a fraction of the peak's height.
const CORE_DEPTH: f64 = 0.2;

impl Faces {
    pub fn of(ridges: &[Ridge]) -> Self {
        let points = ridges.iter().flat_map(|ridge| &ridge.points);
        let reach = |it: &RidgePoint| {
            Rect::from_points(it.seen(), it.plan).inflate(it.height, SOUTHWARD_REACH * it.height)
        };
        let area = enclosing(points.map(reach)).unwrap_or_default().inflate(1.0, 1.0);
        // The pixels lie on a lattice of the sheet, so that a mountain is drawn alike whatever others there are.
        let coarsening =
            (area.size().max_side() / MOST_PIXELS / PIXEL * PIXEL_STEPS).ceil() / PIXEL_STEPS;
        let pixel = PIXEL * coarsening.max(1.0);
        let area = area.scale_from_origin(pixel.recip()).expand().scale_from_origin(pixel);
        let size =
            ((area.width() / pixel).round() as usize, (area.height() / pixel).round() as usize);
        let (height, tone, peak) =
            (Grid::filled(size, 0.0), Grid::filled(size, 0.0), Grid::filled(size, 0));
        let mut faces = Self { area, pixel, height, tone, peak };
        for ridge in ridges {
            let end = ridge.points[ridge.points.len() - 1].plan;
            let key = hash(0, (end.x as f32).to_bits(), (end.y as f32).to_bits());
            for Face { run, tone } in [ridge.left, ridge.right] {
                let foot = |index: usize| {
                    let RidgePoint { plan, height } = ridge.points[index];
                    let ragged = LEAST_RUN + RUN_RANGE * f64::from(hash_unit(key, index as u32, 0));
                    RidgePoint { plan: plan + run * height * ragged, height: 0.0 }
                };
                for (index, step) in ridge.points.windows(2).enumerate() {
                    faces.paint([step[0], step[1], foot(index + 1)], tone, ridge.peak);
                    faces.paint([step[0], foot(index + 1), foot(index)], tone, ridge.peak);
                }
            }
        }
        // Under each top lies a core, which closes any gap between its slopes.
        for ridge in ridges.chunk_by(|a, b| a.peak == b.peak).map(|ridges| &ridges[0]) {
            let top = ridge.points[0];
            let foot = |x: f64, y: f64| RidgePoint {
                plan: top.plan + (x * top.height, y * top.height),
                height: 0.0,
            };
            faces.paint(
                [top, foot(-CORE_HALF_WIDTH, 0.0), foot(0.0, CORE_DEPTH)],
                Tone::Lit,
                ridge.peak,
            );
            faces.paint(
                [top, foot(CORE_HALF_WIDTH, 0.0), foot(0.0, CORE_DEPTH)],
                Tone::Dark,
                ridge.peak,
            );
        }
        faces
    }

    fn in_pixels(&self, at: Point) -> Point {
        ((at - self.area.origin()) / self.pixel).to_point()
    }

    pub fn cell(&self, at: Point) -> usize {
        self.height.index_at(self.in_pixels(at))
    }

    /// Paints a triangle of slope wherever it is nearer than what the buffer holds.
    fn paint(&mut self, corners: [RidgePoint; 3], tone: Tone, peak: usize) {
        let [a, b, c] = corners.map(|corner| self.in_pixels(corner.seen()));
        let (twice_area, base) = ((b - a).cross(c - a), corners[0].height);
        if twice_area.abs() < 1e-3 {
            return;
        }
        let (to_b, to_c) = (corners[1].height - base, corners[2].height - base);
        let east = (to_b * (c.y - a.y) - to_c * (b.y - a.y)) / twice_area;
        let south = (to_c * (b.x - a.x) - to_b * (c.x - a.x)) / twice_area;
        let (columns, rows) = self.height.size();
        let (top, bottom) = (a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y));
        for row in (top + 0.5) as usize..((bottom + 0.5) as usize).min(rows) {
            let y = row as f64 + 0.5;
            let Some(Span { left, right }) = triangle_span([a, b, c], y) else { continue };
            for column in (left + 0.5) as usize..((right + 0.5) as usize).min(columns) {
                let height = base + east * (column as f64 + 0.5 - a.x) + south * (y - a.y);
                let cell = row * columns + column;
                if height > FOOT && height as f32 > self.height[cell] {
                    self.height[cell] = height as f32;
                    (self.tone[cell], self.peak[cell]) = (f32::from(tone as u8), peak as u32);
                }
            }
        }
    }

    /// Whether nothing lies before a point of a ridge of this `peak`.
    pub fn shows(&self, point: RidgePoint, peak: usize) -> bool {
        let cell = self.cell(point.seen());
        let is_bare_foot =
            self.peak[cell] != peak as u32 && self.tone[cell] == f32::from(Tone::Lit as u8);
        point.height > FOOT
            && f64::from(self.height[cell])
                < point.height + if is_bare_foot { BARE_FOOT_SLACK } else { SLACK }
    }

    /// All of a `field` over the same pixels that lies at or above `level`.
    pub fn outline(&self, field: &Grid, level: f32) -> BezPath {
        let place = Affine::scale(self.pixel).then_translate(self.area.origin().to_vec2());
        let rings = field.contours(level).into_iter().filter(|it| signed_area(it).abs() > SPECK_PX);
        polylines(rings.map(|ring| transformed(place, &simplified(&ring, OUTLINE_TOLERANCE_PX))))
    }
}
