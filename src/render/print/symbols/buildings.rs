//! Castles, towns, farms, mills, towers, ruins and ships, in side view.

use kurbo::{BezPath, Circle, Point, Shape as _};

use crate::render::Color;
use crate::render::paths::polylines;
use crate::render::print::pen::{Pen, closed, points};
use crate::util::geometry::heading;

pub(super) const LINE: f64 = 0.15;

pub(super) fn wall(pen: &Pen) -> Color {
    pen.look.tint(pen.look.paper.mix(Color::WHITE, 0.6))
}

pub(super) fn roof(pen: &Pen) -> Color {
    if pen.look.has_washes { pen.look.border.mix(Color::hex(0xe07b48), 0.4) } else { pen.ink }
}

/// A wall from `west` to `east` and up to `top`, shaded on its east side.
pub(super) fn block(pen: &mut Pen, [west, east]: [f64; 2], foot: f64, top: &[(f64, f64)]) {
    pen.polygon(&[&[(east, foot), (west, foot)], top].concat(), wall(pen), LINE);
    let (shade, eaves) = (east - 0.3 * (east - west).min(1.2), top[top.len() - 1].1);
    let side = points(&[(shade, foot), (east, foot), (east, eaves), (shade, eaves)]);
    pen.wash(closed(&side), pen.look.mountain, 0.35);
}

pub(super) fn opening(pen: &mut Pen, x: f64, foot: f64, half: f64, height: f64) {
    let arch =
        [(-half, 0.0), (-half, half - height), (0.0, -height), (half, half - height), (half, 0.0)];
    pen.fill(closed(&points(&arch.map(|(dx, dy)| (x + dx, foot + dy)))), pen.ink);
}

pub(super) fn house(pen: &mut Pen, x: f64, foot: f64, half: f64) {
    let eaves = foot - 0.75;
    block(pen, [x - half, x + half], foot, &[(x - half, eaves), (x + half, eaves)]);
    let ridge = (half - 0.45).max(0.0);
    let (west, east, top) = (x - half - 0.14, x + half + 0.14, eaves - 0.68);
    let corners = [(west, eaves), (x - ridge, top), (x + ridge, top), (east, eaves)];
    pen.polygon(&corners, roof(pen), LINE);
    opening(pen, x - 0.15 * half, foot, 0.11, 0.45);
}

/// With a pointed roof `spire` high.
fn turret(pen: &mut Pen, x: f64, foot: f64, half: f64, height: f64, spire: f64) {
    let eaves = foot - height;
    block(pen, [x - half, x + half], foot, &[(x - half, eaves), (x + half, eaves)]);
    let corners = [(x - half - 0.15, eaves), (x, eaves - spire), (x + half + 0.15, eaves)];
    pen.polygon(&corners, roof(pen), LINE);
    opening(pen, x - 0.05, eaves + 0.8, 0.1, 0.48);
}

pub(super) fn battlement(
    pen: &mut Pen,
    [west, east]: [f64; 2],
    foot: f64,
    height: f64,
    merlons: usize,
) {
    let step = (east - west) / (2 * merlons - 1) as f64;
    let tooth = |index: usize| {
        let y = foot - height + if index.is_multiple_of(2) { 0.0 } else { 0.3 };
        [(west + step * index as f64, y), (west + step * (index + 1) as f64, y)]
    };
    block(pen, [west, east], foot, &(0..2 * merlons - 1).flat_map(tooth).collect::<Vec<_>>());
}

pub(super) fn pennant(pen: &mut Pen, x: f64, foot: f64) {
    pen.lines(&[&[(x, foot), (x, foot - 1.0)]], 0.12);
    pen.polygon(&[(x, foot - 1.0), (x + 1.15, foot - 0.78), (x, foot - 0.5)], roof(pen), 0.1);
}

pub(super) fn footing(pen: &mut Pen, half: f64, foot: f64) {
    pen.lines(&[&[(-half, foot), (half, foot)]], 0.17);
}

pub(in crate::render::print) fn castle(pen: &mut Pen) {
    pennant(pen, 0.0, -3.9);
    turret(pen, -1.0, 0.0, 0.38, 1.9, 0.9);
    turret(pen, 1.05, 0.0, 0.38, 1.6, 0.9);
    turret(pen, 0.0, 0.0, 0.58, 2.7, 1.3);
    battlement(pen, [-1.7, 1.7], 0.9, 1.55, 5);
    turret(pen, -2.05, 1.0, 0.45, 2.0, 1.05);
    turret(pen, 2.05, 1.0, 0.45, 2.0, 1.05);
    opening(pen, 0.0, 0.9, 0.34, 0.98);
    footing(pen, 2.9, 1.0);
}

pub(in crate::render::print) fn town(pen: &mut Pen) {
    turret(pen, 0.25, 0.2, 0.38, 1.9, 1.3);
    house(pen, -0.65, 0.0, 0.62);
    house(pen, 1.25, 0.55, 0.55);
    house(pen, -1.2, 0.7, 0.48);
    house(pen, 0.1, 0.8, 0.68);
}

pub(in crate::render::print) fn port(pen: &mut Pen) {
    pennant(pen, -0.9, -1.8);
    battlement(pen, [-1.45, -0.35], 0.6, 2.5, 3);
    opening(pen, -0.95, -0.7, 0.1, 0.48);
    house(pen, 0.4, 0.0, 0.65);
    house(pen, 1.2, 0.65, 0.5);
    house(pen, -0.1, 0.8, 0.62);
}

pub(in crate::render::print) fn village(pen: &mut Pen) {
    house(pen, 0.5, 0.2, 0.42);
    house(pen, -0.32, 0.55, 0.58);
}

pub(in crate::render::print) fn hamlet(pen: &mut Pen) {
    house(pen, 0.0, 0.55, 0.62);
}

/// A low, long house with a haystack.
pub(in crate::render::print) fn farm(pen: &mut Pen) {
    block(pen, [-0.7, 0.3], 0.4, &[(-0.7, -0.05), (0.3, -0.05)]);
    let thatch = pen.look.tint(pen.look.mountain.mix(Color::hex(0xe0b04a), 0.6));
    pen.polygon(&[(-0.82, -0.05), (-0.5, -0.55), (0.1, -0.55), (0.42, -0.05)], thatch, 0.13);
    pen.polygon(&[(0.5, 0.4), (0.52, 0.05), (0.72, -0.2), (0.92, 0.05), (0.94, 0.4)], thatch, 0.11);
}

/// A house with a water wheel.
pub(in crate::render::print) fn mill(pen: &mut Pen) {
    house(pen, -0.3, 0.55, 0.5);
    let hub = Point::new(0.5, 0.15);
    pen.figure(Circle::new(hub, 0.5).to_path(0.005), wall(pen), 0.13);
    let spoke =
        |step: u8| [hub, hub + heading(f64::from(step) * std::f64::consts::TAU / 8.0) * 0.68];
    pen.stroke(polylines((0..8).map(spoke)), 0.1);
}

pub(in crate::render::print) fn tower(pen: &mut Pen) {
    block(pen, [-0.58, 0.58], 0.6, &[(-0.42, -1.6), (0.42, -1.6)]);
    battlement(pen, [-0.68, 0.68], -1.6, 0.75, 3);
    opening(pen, 0.0, 0.6, 0.16, 0.6);
    opening(pen, -0.04, -0.65, 0.08, 0.45);
    footing(pen, 1.0, 0.6);
}

pub(in crate::render::print) fn ruin(pen: &mut Pen) {
    let top =
        [(-1.3, -1.5), (-0.95, -1.7), (-0.8, -1.15), (-0.4, -1.25), (-0.15, -0.5), (0.3, -0.3)];
    block(pen, [-1.3, 0.3], 0.6, &top);
    block(pen, [0.75, 1.25], 0.6, &[(0.75, -0.9), (1.0, -0.55), (1.25, -0.7)]);
    opening(pen, -0.65, 0.6, 0.24, 1.05);
    footing(pen, 1.7, 0.6);
}

/// A three-master under sail, about 12 units long.
pub(in crate::render::print) fn ship(pen: &mut Pen, heads_west: bool) {
    let side = if heads_west { -1.0 } else { 1.0 };
    let at = |x: f64, y: f64| (side * x, y);
    let look = pen.look;
    let stays = [at(6.6, -3.6), at(2.9, -7.2), at(0.0, -9.4), at(-3.0, -6.8), at(-4.9, -3.2)];
    pen.lines(&[&stays, &[at(3.8, -1.9), at(6.8, -3.7)]], 0.1);
    for (x, top, yards) in [
        (-3.0, -7.0, &[(-6.2, 2.6, 0.95)][..]),
        (0.0, -9.8, &[(-8.7, 2.1, 1.15), (-6.3, 3.6, 1.6)]),
        (2.9, -7.6, &[(-6.9, 1.6, 0.85), (-5.1, 2.5, 1.2)]),
    ] {
        pen.lines(&[&[at(x, -1.0), at(x, top)]], 0.18);
        pen.polygon(&[at(x, top), at(x + 1.5, top - 0.05), at(x, top - 0.5)], roof(pen), 0.1);
        for &(yard, drop, half) in yards {
            let mut sail = BezPath::new();
            sail.move_to(at(x - 0.85 * half, yard + 0.15));
            sail.line_to(at(x + 0.85 * half, yard - 0.15));
            sail.quad_to(at(x + 1.6 * half, yard + 0.5 * drop), at(x + half, yard + drop - 0.1));
            sail.quad_to(at(x + 0.2 * half, yard + 0.75 * drop), at(x - half, yard + drop + 0.1));
            sail.quad_to(at(x - 0.35 * half, yard + 0.5 * drop), at(x - 0.85 * half, yard + 0.15));
            pen.figure(sail, wall(pen), LINE);
        }
    }
    let mut hull = BezPath::new();
    hull.move_to(at(-5.1, -3.1));
    [at(-3.2, -2.7), at(-3.0, -1.9)].into_iter().for_each(|corner| hull.line_to(corner));
    hull.quad_to(at(0.0, -1.3), at(2.8, -1.8));
    [at(3.0, -2.3), at(4.8, -2.5)].into_iter().for_each(|corner| hull.line_to(corner));
    hull.quad_to(at(4.4, -0.6), at(3.2, 0.0));
    hull.line_to(at(-3.9, 0.0));
    hull.close_path();
    pen.figure(hull, look.tint(look.mountain.mix(look.land, 0.25)), 0.18);
    let mut planks = BezPath::new();
    for y in [-1.5, -0.85] {
        planks.move_to(at(-4.1 + 0.3 * y, y - 0.2));
        planks.quad_to(at(0.0, y + 0.9), at(3.7 - 0.5 * y, y - 0.1));
    }
    [-4.3, -3.7]
        .into_iter()
        .for_each(|x| planks.extend(Circle::new(at(x, -2.25), 0.12).path_elements(0.02)));
    pen.stroke(planks, 0.1);
    let mut wake = BezPath::new();
    for (start, crests, y) in [(-6.4, 8, 0.0), (-4.6, 4, 0.9)] {
        wake.move_to(at(start, y));
        for crest in (0..crests).map(f64::from) {
            let trough = at(start + 1.5 * crest + 0.8, y + 0.75);
            wake.quad_to(trough, at(start + 1.5 * (crest + 1.0), y));
        }
    }
    pen.ink = look.river;
    pen.stroke(wake, 0.15);
}
