//! The border: a chequered band between two rules, with a boss at each corner.

use kurbo::{BezPath, Point, Rect};

use crate::render::paths::rectangle;
use crate::render::print::MapContext;
use crate::render::print::pen::Pen;
use crate::render::scene::{Layer, Shape};

pub(super) fn layer(context: &MapContext) -> Layer {
    let MapContext { sheet, look, .. } = context;
    let (neat, width) = (sheet.neat, sheet.frame);
    let out = |share: f64| neat.inflate(share * width, share * width);
    let rule =
        |share: f64, weight: f64| Shape::stroked(rectangle(out(share)), look.ink, weight * width);
    let band = if look.is_pictorial { 0.34 } else { 0.26 } * width;
    let mut chequers = BezPath::new();
    for (from, to, outward) in [
        ((neat.x0, neat.y0), (neat.x1, neat.y0), (0.0, -band)),
        ((neat.x0, neat.y1), (neat.x1, neat.y1), (0.0, band)),
        ((neat.x0, neat.y0), (neat.x0, neat.y1), (-band, 0.0)),
        ((neat.x1, neat.y0), (neat.x1, neat.y1), (band, 0.0)),
    ] {
        let (from, to) = (Point::from(from), Point::from(to));
        let count = (from.distance(to) / (2.2 * width)) as usize | 1;
        for index in (1..count).step_by(2) {
            let [start, end] =
                [index, index + 1].map(|step| from.lerp(to, step as f64 / count as f64));
            chequers.extend(rectangle(Rect::from_points(start, end + outward)));
        }
    }
    let color = if look.is_aged { look.ink.mix(look.border, 0.45) } else { look.ink };
    let mut shapes = vec![Shape::filled(chequers, color)];
    shapes.extend([rule(0.0, 0.055), rule(band / width, 0.045), rule(0.92, 0.15)]);
    if look.is_pictorial {
        shapes.push(rule(0.72, 0.03));
        let Rect { x0, y0, x1, y1 } = out(0.42);
        for corner in [(x0, y0), (x1, y0), (x0, y1), (x1, y1)] {
            let mut pen = Pen::new(look, corner.into(), 0.58 * width);
            pen.figure(rectangle(Rect::new(-1.0, -1.0, 1.0, 1.0)), look.paper, 0.12);
            let star = [
                (0.0, -0.8),
                (0.2, -0.2),
                (0.8, 0.0),
                (0.2, 0.2),
                (0.0, 0.8),
                (-0.2, 0.2),
                (-0.8, 0.0),
                (-0.2, -0.2),
            ];
            pen.polygon(&star, look.border, 0.04);
            shapes.extend(pen.shapes);
        }
    }
    Layer::new("frame", shapes)
}
