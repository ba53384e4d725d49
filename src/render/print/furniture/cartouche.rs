//! The title, on a scroll or in a ruled panel.

use kurbo::{Affine, BezPath, Ellipse, Point, Rect, Shape as _, Size};

use super::Piece;
use crate::render::Color;
use crate::render::paths::{polylines, rectangle};
use crate::render::print::MapContext;
use crate::render::print::lettering::{FontStyle, TextStyle, halves, typed_lines};
use crate::render::print::pen::Pen;
use crate::render::scene::Item;
use crate::render::text::Run;
use crate::util::geometry::heading;
use crate::world::{LandmarkKind, World};

pub(super) fn draw(context: &MapContext, unit: f64) -> Piece {
    let MapContext { look, design, sheet, .. } = context;
    let widest = (78.0 * unit).min(sheet.neat.width() - 34.0 * unit);
    // The island's own name is set in capitals, but a user's title stands as it was typed.
    let style = TextStyle::new(FontStyle::Strong, 10.5 * unit).spaced(0.05);
    let is_own = !design.title.trim().is_empty();
    let style = if is_own { style } else { style.scaled(0.86).spaced(0.12).in_capitals() };
    let title = fitted(context, context.title(), style, widest);
    let part_of = match &context.world.places.name {
        whole if whole == context.title() => "A closer view".into(),
        whole => format!("A part of {whole}"),
    };
    let second = match (design.settings.subtitle.trim(), is_own) {
        ("", false) if context.world.zoom.is_some() => &part_of,
        ("", false) => description(context.world),
        (typed, _) => typed,
    };
    let subtitle =
        fitted(context, second, TextStyle::new(FontStyle::Italic, 3.7 * unit).spaced(0.04), widest);
    let tall = |run: &Run| {
        let baselines = run.glyphs.iter().map(|glyph| glyph.anchor.y);
        let ends = baselines.clone().reduce(f64::max).zip(baselines.reduce(f64::min));
        ends.map_or(0.0, |(last, first)| last - first + run.size)
    };
    let (rule, words) = (3.2 * unit, tall(&title) + tall(&subtitle));
    let half = Size::new(
        title.width.max(subtitle.width).max(30.0 * unit) / 2.0 + 5.5 * unit,
        (words + rule) / 2.0 + 3.6 * unit,
    );
    let top = -(words + rule) / 2.0;

    let mut pen = Pen::new(look, Point::ZERO, unit);
    let backing = if look.is_pictorial { scroll } else { panel };
    let beyond = backing(&mut pen, half / unit);
    let below_title = top + tall(&title) + rule / 2.0;
    flourish(&mut pen, below_title / unit, (0.62 * half.width / unit).min(22.0));
    let mut items: Vec<Item> = pen.shapes.into_iter().map(Item::Shape).collect();
    items.push(title.label(context.title(), Point::new(0.0, top + tall(&title) / 2.0), look.text));
    if !second.is_empty() {
        let centre = Point::new(0.0, -top - tall(&subtitle) / 2.0);
        items.push(subtitle.label(second, centre, look.text));
    }
    Piece { size: (half + beyond * unit) * 2.0, items }
}

fn description(world: &World) -> &'static str {
    let isles = world.places.landmarks.iter().filter(|it| it.kind == LandmarkKind::Isle).count();
    match () {
        _ if !world.has_sea() => "Its Heights & its Valleys",
        _ if world.ground.height.edge().any(|cell| world.ground.height[cell] > 0.0) => {
            "The Coast & the Lands Within"
        }
        _ if world.extent.longer_m > 8e5 => "The Continent & its Seas",
        _ if isles > 5 => "The Isles & their Waters",
        _ => "The Island & its Waters",
    }
}

/// On the lines that were typed. A single one is broken in two if it would come out small.
fn fitted(context: &MapContext, text: &str, style: TextStyle, widest: f64) -> Run {
    let set = |lines: &[&str]| {
        let shrink = (widest / context.lettering.run(lines, style).width).min(1.0);
        context.lettering.run(lines, style.scaled(shrink))
    };
    let typed = typed_lines(text);
    let as_typed = set(&typed);
    match halves(text).filter(|_| typed.len() == 1 && as_typed.size < 0.72 * style.size) {
        Some(lines) => set(&lines),
        None => as_typed,
    }
}

/// Each returns how far it reaches beyond `half`.
fn panel(pen: &mut Pen, half: Size) -> Size {
    let inner = Rect::from_center_size(Point::ZERO, half * 2.0);
    pen.figure(rectangle(inner.inflate(1.0, 1.0)), pen.look.paper, 0.45);
    pen.stroke(rectangle(inner), 0.13);
    Size::new(1.3, 1.3)
}

/// A sheet that is rolled up at both ends.
fn scroll(pen: &mut Pen, half: Size) -> Size {
    const ROLL: f64 = 2.1;
    let look = pen.look;
    let (x, y, sheet) = (half.width, half.height, look.tint(look.paper.mix(Color::WHITE, 0.35)));
    let mut body = BezPath::new();
    body.move_to((-x, -y));
    body.curve_to((-0.4 * x, -y + 1.5), (0.3 * x, -y - 1.7), (x, -y));
    body.line_to((x, y));
    body.curve_to((0.3 * x, y - 1.7), (-0.4 * x, y + 1.5), (-x, y));
    body.close_path();
    pen.wash(Affine::translate((0.8, 1.0)) * &body, look.ink, 0.16);
    pen.figure(body, sheet, 0.32);
    for side in [-1.0, 1.0] {
        let (middle, end) = (side * (x + 0.6 * ROLL), y + 1.7);
        for reach in [3.4, 2.2, 1.4] {
            let shadow = Rect::from_points((side * x, -y + 0.1), (side * (x - reach), y - 0.1));
            pen.wash(rectangle(shadow), look.mountain, 0.07);
        }
        let mut roll = BezPath::new();
        roll.move_to((middle - ROLL, -end));
        roll.line_to((middle - ROLL, end));
        roll.curve_to((middle - ROLL, end + 1.3), (middle + ROLL, end + 1.3), (middle + ROLL, end));
        roll.line_to((middle + ROLL, -end));
        pen.wash(Affine::translate((0.8, 0.8)) * &roll, look.ink, 0.16);
        pen.figure(roll, sheet, 0.32);
        for from in [0.1, 0.5] {
            let shade = Rect::new(middle + from * ROLL, -end, middle + ROLL, end + 0.3);
            pen.wash(rectangle(shade), look.mountain, 0.2);
        }
        let rungs = (2..(2.0 * end / 0.62) as i32).map(|rung| {
            let (y, reach) = (0.62 * f64::from(rung) - end, if rung % 2 == 0 { 0.3 } else { 0.55 });
            [Point::new(middle + reach * ROLL, y + 0.3), Point::new(middle + ROLL, y)]
        });
        pen.stroke(polylines(rungs), 0.1);
        let top = Ellipse::new((middle, -end), (ROLL, 0.95), 0.0);
        pen.figure(top.to_path(0.01), look.tint(sheet.mix(look.mountain, 0.3)), 0.28);
        let coil = (0..=50).map(|step| {
            let out = heading(f64::from(step) * 0.25) * (1.0 - f64::from(step) / 56.0);
            Point::new(middle - side * ROLL * out.x, -end + 0.95 * out.y)
        });
        pen.stroke(polylines([coil.collect::<Vec<_>>()]), 0.15);
    }
    Size::new(1.6 * ROLL + 0.9, 3.5)
}

/// A rule that thins outward from a lozenge.
fn flourish(pen: &mut Pen, y: f64, half: f64) {
    pen.ink = pen.look.border;
    for side in [-1.0, 1.0] {
        let rule = [Point::new(side * 2.2, y), Point::new(side * half, y)];
        pen.taper(&rule, |out| 0.42 * (1.0 - out));
    }
    pen.polygon(&[(-1.3, y), (0.0, y - 0.7), (1.3, y), (0.0, y + 0.7)], pen.ink, 0.1);
}
