//! Trees, and the small marks of open ground.

use std::f64::consts::TAU;

use kurbo::{BezPath, Point, Vec2};

use crate::render::Color;
use crate::render::look::Look;
use crate::render::paths::polylines;
use crate::render::print::pen::{Pen, closed, points};
use crate::util::geometry::heading;
use crate::util::random::Stream;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::render::print) enum Plant {
    Broadleaf,
    Conifer,
    Palm,
    Marsh,
    Dune,
    Grass,
    Scrub,
    Field,
}

impl Plant {
    pub fn draw(self, pen: &mut Pen, stream: &mut Stream) {
        let look = pen.look;
        if look.has_washes {
            pen.ink = match self {
                Self::Broadleaf | Self::Conifer | Self::Palm => look.ink.mix(look.forest, 0.16),
                Self::Marsh => look.river.mix(look.forest, 0.25),
                Self::Grass | Self::Scrub => look.ink.mix(look.forest, 0.5),
                Self::Dune | Self::Field => look.mountain.mix(look.land, 0.2),
            };
        }
        match self {
            Self::Broadleaf => broadleaf(pen, stream),
            Self::Conifer => conifer(pen, stream),
            Self::Palm => palm(pen, stream),
            Self::Marsh => {
                tuft(pen, 5, 0.95, stream);
                let ripple = stream.between(0.3, 0.9);
                let below = [(-ripple, 0.45), (1.3 - ripple, 0.45)];
                pen.lines(&[&[(-1.2, 0.05), (1.2, 0.05)], &below], 0.11);
            }
            Self::Grass => tuft(pen, 3, 0.62, stream),
            Self::Scrub => {
                let bush =
                    scalloped(Point::new(0.0, -0.3), stream.between(0.36, 0.5), 0.7, 5, stream);
                pen.figure(bush, look.tint(look.forest.mix(look.land, 0.45)), 0.1);
                pen.lines(&[&[(0.3, 0.08), (1.0, 0.08)]], 0.1);
            }
            Self::Dune => dune(pen, stream),
            Self::Field => field(pen, stream),
        }
    }
}

/// A ring of `bumps` arcs, as of foliage.
fn scalloped(
    centre: Point,
    radius: f64,
    squash: f64,
    bumps: usize,
    stream: &mut Stream,
) -> BezPath {
    let turn = stream.angle();
    let at = |step: f64, reach: f64| {
        let out = heading(turn + TAU * step / bumps as f64) * radius * reach;
        centre + (out.x, out.y * squash)
    };
    let mut path = BezPath::new();
    path.move_to(at(0.0, 0.86));
    for bump in 0..bumps {
        let next =
            (bump + 1) as f64 + if bump + 1 < bumps { stream.between(-0.18, 0.18) } else { 0.0 };
        path.quad_to(at(bump as f64 + 0.5, stream.between(1.2, 1.45)), at(next, 0.86));
    }
    path.close_path();
    path
}

/// The leaves' colour, a little different for each tree.
fn leaves(pen: &Pen, toward: u32, stream: &mut Stream) -> Color {
    let green = pen.look.forest.mix(Color::hex(toward), stream.between(0.1, 0.55) as f32);
    pen.look.tint(green.mix(pen.look.land, stream.between(0.0, 0.22) as f32))
}

fn broadleaf(pen: &mut Pen, stream: &mut Stream) {
    let radius = stream.between(0.8, 1.08);
    let centre = Point::new(stream.between(-0.06, 0.06), -0.5 - 0.9 * radius);
    pen.lines(&[&[(0.0, 0.0), (centre.x, centre.y)]], 0.22);
    let color = leaves(pen, 0xb9bd62, stream);
    pen.figure(scalloped(centre, radius, stream.between(0.85, 1.0), 7, stream), color, 0.14);
    let at = |x: f64, y: f64| centre + Vec2::new(x, y) * radius;
    let mut shade = BezPath::new();
    shade.move_to(at(0.72, -0.45));
    shade.curve_to(at(1.2, 0.55), at(0.3, 1.15), at(-0.55, 0.68));
    shade.quad_to(at(0.55, 0.55), at(0.72, -0.45));
    pen.wash(shade, pen.look.forest.mix(pen.look.ink, 0.6), 0.42);
    if !pen.look.has_washes {
        pen.stroke(polylines([[at(0.62, 0.0), at(0.3, 0.58)], [at(0.3, 0.12), at(0.0, 0.6)]]), 0.1);
    }
}

fn conifer(pen: &mut Pen, stream: &mut Stream) {
    let (height, half) = (stream.between(2.3, 3.2), stream.between(0.66, 0.84));
    let side = [(0.42, 0.66), (0.2, 0.67), (0.72, 0.38), (0.4, 0.4), (1.0, 0.12)];
    let mut flank = |sign: f64| {
        side.map(|(x, y)| Point::new(sign * x * half * stream.between(0.9, 1.1), -y * height))
    };
    let (east, west, tip) = (flank(1.0), flank(-1.0), Point::new(0.0, -height));
    pen.lines(&[&[(0.0, 0.0), (0.0, -1.0)]], 0.2);
    let outline: Vec<Point> = [tip].into_iter().chain(east).chain(west.into_iter().rev()).collect();
    let color = leaves(pen, 0x4f8068, stream);
    pen.figure(closed(&outline), color, 0.13);
    let shade = [&[tip], &east[..], &[Point::new(0.08, -0.12 * height)]].concat();
    match pen.look {
        Look { has_washes: false, is_plotted: false, .. } => pen.fill(closed(&shade), pen.ink),
        _ => pen.wash(closed(&shade), pen.look.forest.mix(pen.look.ink, 0.7), 0.45),
    }
}

fn palm(pen: &mut Pen, stream: &mut Stream) {
    let crown = Point::new(stream.between(-0.5, 0.5), -stream.between(1.7, 2.4));
    let mut trunk = BezPath::new();
    trunk.move_to((0.0, 0.0));
    trunk.quad_to((0.0, 0.6 * crown.y).into(), crown);
    pen.stroke(trunk, 0.19);
    let color = leaves(pen, 0x5f9c4e, stream);
    for (x, y) in
        [(-0.85, 0.72), (0.85, 0.72), (-1.25, 0.1), (1.25, 0.1), (-0.7, -0.62), (0.72, -0.6)]
    {
        let tip = crown + Vec2::new(x, y) * stream.between(0.85, 1.1);
        let mut frond = BezPath::new();
        frond.move_to(crown);
        frond.quad_to(crown.midpoint(tip) + (0.25 * x * y.max(-0.3), -0.72), tip);
        frond.quad_to(crown.midpoint(tip) + (0.0, -0.02), crown);
        pen.figure(frond, color, 0.1);
    }
}

fn tuft(pen: &mut Pen, blades: usize, height: f64, stream: &mut Stream) {
    let blade = |index: usize| {
        let out = 2.0 * index as f64 / (blades - 1) as f64 - 1.0;
        let tall = height * (1.0 - 0.4 * out.abs()) * stream.between(0.8, 1.15);
        [Point::new(0.35 * height * out, 0.0), Point::new(0.72 * height * out, -tall)]
    };
    pen.stroke(polylines((0..blades).map(blade)), 0.11);
}

/// A long windward slope, and a steep face in stippled shade.
fn dune(pen: &mut Pen, stream: &mut Stream) {
    let (width, height) = (stream.between(2.2, 3.1), stream.between(0.8, 1.15));
    let crest = Point::new(0.3 * width, -height);
    let mut line = BezPath::new();
    line.move_to((-width, 0.0));
    line.curve_to((-0.45 * width, 0.0).into(), (-0.3 * width, -1.1 * height).into(), crest);
    line.curve_to((0.55 * width, -0.9 * height), (0.6 * width, -0.1), (width, 0.05));
    let mut shade = BezPath::new();
    shade.move_to(crest);
    shade.curve_to((0.55 * width, -0.9 * height), (0.6 * width, -0.1), (width, 0.05));
    shade.quad_to((0.4 * width, 0.25), (-0.1 * width, 0.15));
    shade.quad_to((0.4 * width, -0.2 * height).into(), crest);
    pen.wash(shade, pen.look.mountain, 0.2);
    pen.stroke(line, 0.13);
    let grain = |_| {
        let down = stream.between(0.3, 1.3);
        let at = crest + (width * down * stream.between(-0.2, 0.35), height * down);
        [at, at + (0.03, 0.0)]
    };
    pen.stroke(polylines((0..8).map(grain)), 0.15);
}

/// Furrows, seen at a slant.
fn field(pen: &mut Pen, stream: &mut Stream) {
    let (wide, deep) = (stream.between(0.9, 1.3), stream.between(0.5, 0.7));
    let at = |x: f64, y: f64| (x * wide - 0.45 * y * deep, y * deep);
    let color = Color::hex(stream.pick(&[0xd9b44a, 0xb7b555, 0xc99a52]));
    let corners = points(&[at(-1.0, -1.0), at(1.0, -1.0), at(1.0, 1.0), at(-1.0, 1.0)]);
    pen.wash(closed(&corners), color, 0.35);
    let furrows: Vec<Vec<Point>> = if stream.chance(0.5) {
        [-0.8, -0.27, 0.27, 0.8].map(|y| points(&[at(-0.95, y), at(0.95, y)])).into()
    } else {
        [-0.85, -0.42, 0.0, 0.42, 0.85].map(|x| points(&[at(x, -0.9), at(x, 0.9)])).into()
    };
    pen.stroke(polylines(furrows), 0.1);
}
