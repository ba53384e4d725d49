//! Makes paths of points.

use kurbo::{Affine, BezPath, Rect};

use crate::util::geometry::{Point, is_ring, normal_at, signed_area, simplified, transformed};
use crate::util::grid::{Grid, Size};

/// One path through all the lines. A line that ends where it began is closed.
pub(crate) fn polylines<Line: AsRef<[Point]>>(lines: impl IntoIterator<Item = Line>) -> BezPath {
    let mut path = BezPath::new();
    for line in lines {
        let line = line.as_ref();
        let closed = is_ring(line);
        let [first, rest @ ..] = &line[..line.len() - usize::from(closed)] else { continue };
        path.move_to(*first);
        rest.iter().for_each(|&point| path.line_to(point));
        if closed {
            path.close_path();
        }
    }
    path
}

pub(super) fn rectangle(rect: Rect) -> BezPath {
    kurbo::Shape::to_path(&rect, 0.0)
}

/// The ring round a line whose width differs from point to point.
pub(super) fn ribbon(line: &[Point], width: impl Fn(usize) -> f64) -> Vec<Point> {
    let bank = |index: usize, side: f64| {
        line[index] + normal_at(line, index) * (side * width(index) / 2.0)
    };
    let out = (0..line.len()).map(|index| bank(index, -1.0));
    let back = (0..line.len()).rev().map(|index| bank(index, 1.0));
    out.chain(back).chain([bank(0, -1.0)]).collect()
}

/// Takes positions from 0 to `size` onto `area`.
pub(super) fn onto(area: Rect, size: Size) -> Affine {
    let (across, down) = (area.width() / size.0 as f64, area.height() / size.1 as f64);
    Affine::new([across, 0.0, 0.0, down, area.x0, area.y0])
}

/// All of `field` that lies at or above `level`, laid over `area`, without specks under `least_mm2`.
pub(super) fn above(field: &Grid, level: f32, area: Rect, least_mm2: f64) -> BezPath {
    let place = onto(area, field.size());
    let rings = field.contours(level).into_iter().map(|ring| transformed(place, &ring));
    let large = rings.filter(|ring| signed_area(ring).abs() >= least_mm2);
    polylines(large.map(|ring| simplified(&ring, 0.04)))
}
