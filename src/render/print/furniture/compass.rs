//! The compass rose.

use std::f64::consts::TAU;

use kurbo::{Circle, Point, Shape as _, Size};

use super::Piece;
use crate::render::Color;
use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::lettering::{FontStyle, TextStyle};
use crate::render::print::pen::{Pen, closed};
use crate::render::scene::Item;
use crate::util::geometry::heading;

/// With no sea to lie on, the rose gets a disc that keeps the land's lines out of it.
const MEDALLION_RADIUS: f64 = 24.0;

pub(super) fn draw(context: &MapContext, unit: f64) -> Piece {
    let look = &context.look;
    let is_on_land = !context.has_sea_room();
    let unit = unit * if look.is_pictorial && !is_on_land { 1.0 } else { 0.7 };
    let mut pen = Pen::new(look, Point::ZERO, unit);
    let toward = |turn: f64, reach: f64| (heading(TAU * (turn - 0.25)) * reach).to_point();
    let ring = |radius: f64| Circle::new(Point::ZERO, radius).to_path(0.005);
    let pale = look.tint(look.paper.mix(Color::WHITE, 0.3));
    if is_on_land {
        pen.figure(ring(MEDALLION_RADIUS), pale, 0.4);
        pen.stroke(ring(MEDALLION_RADIUS - 0.9), 0.12);
    }
    pen.wash(ring(12.4), look.paper, 0.45);
    let mut band = ring(12.4);
    band.extend(ring(11.0).reverse_subpaths());
    pen.figure(band, pale, 0.2);
    pen.stroke(ring(13.0), 0.1);
    pen.stroke(ring(7.2), 0.1);
    let tick = |index: i32| {
        let reaches = [11.0, if index % 2 == 0 { 12.4 } else { 11.7 }];
        reaches.map(|reach| toward(f64::from(index) / 64.0, reach))
    };
    pen.stroke(polylines((0..64).map(tick)), 0.12);

    let gold = look.mountain.mix(Color::hex(0xe0b04a), 0.65);
    let tiers = [
        (1, 2, 9.4, 1.0, look.river),
        (2, 4, 12.4, 1.75, look.border),
        (0, 4, 17.0, 2.5, look.ink),
    ];
    for &(first, stride, reach, waist, dark) in &tiers[usize::from(!look.is_pictorial)..] {
        for turn in (first..16).step_by(stride).map(|point| f64::from(point) / 16.0) {
            let (spread, swell) = if stride == 2 { (0.0625, 3.4) } else { (0.125, 1.3) };
            let (tip, reach_of_waist) = (toward(turn, reach), waist * swell);
            let half = |side: f64| [Point::ZERO, tip, toward(turn + side * spread, reach_of_waist)];
            pen.figure(closed(&half(-1.0)), pale, 0.14);
            pen.figure(closed(&half(1.0)), dark, 0.14);
        }
    }
    pen.figure(ring(1.15), look.tint(gold), 0.16);
    pen.fill(ring(0.35), look.ink);
    let mut items: Vec<Item> = pen.shapes.into_iter().map(Item::Shape).collect();
    let north = context.lettering.run(&["N"], TextStyle::new(FontStyle::Strong, 5.6 * unit));
    items.push(north.label("N", toward(0.0, 19.8 * unit), look.text));
    let sides =
        if is_on_land { (2.0 * MEDALLION_RADIUS, 2.0 * MEDALLION_RADIUS) } else { (36.0, 44.0) };
    Piece { size: Size::from(sides) * unit, items }
}
