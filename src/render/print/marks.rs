//! The marks of settlements, ruins, towers, mills, fords and, where mountains are not drawn, summits.

use kurbo::{Circle, Point, Rect, Shape as _};

use super::ground::has_peaks;
use super::occupancy::{MARK, OccupancyGrid};
use super::pen::{Pen, closed, points};
use super::{MapContext, symbols};
use crate::render::look::Part;
use crate::render::paths::{polylines, rectangle};
use crate::render::scene::{Layer, Shape};
use crate::util::geometry::heading;
use crate::world::{LandmarkKind, Rank};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MarkKind {
    Home(Rank),
    Ruin,
    Tower,
    Mill,
    Ford,
    Summit,
}

pub(super) struct Mark<'a> {
    pub sign: MarkKind,
    pub name: &'a str,
    pub height_m: f32,
    pub bounds: Rect,
    shapes: Vec<Shape>,
}

/// A small sheet has no room for them, or for the lanes that lead there.
pub(super) fn shows_villages(context: &MapContext) -> bool {
    context.sheet.zoom() > 0.74
}

/// A small sheet leaves out the least rank, which in a whole world is the villages.
pub(super) fn shows_rank(context: &MapContext, rank: Rank) -> bool {
    let least = context.world.places.settlements.iter().map(|home| home.rank).max();
    rank < Rank::Village || Some(rank) < least || shows_villages(context)
}

/// Those that lie on the map, the greatest first. A lesser one gives way where two would overlap.
pub(super) fn place<'a>(context: &MapContext<'a>, occupancy: &mut OccupancyGrid) -> Vec<Mark<'a>> {
    let MapContext { world, sheet, look, ground, .. } = context;
    let homes = world.places.settlements.iter();
    let homes =
        homes.filter(|home| look.shows(Part::Settlements) && shows_rank(context, home.rank));
    let homes =
        homes.map(|home| (MarkKind::Home(home.rank), &home.name, sheet.point(home.x, home.y), 0.0));
    let others = world.places.landmarks.iter().filter_map(|landmark| {
        let (sign, part) = match landmark.kind {
            LandmarkKind::Ruin => (MarkKind::Ruin, Part::Landmarks),
            LandmarkKind::Tower => (MarkKind::Tower, Part::Landmarks),
            LandmarkKind::Mill => (MarkKind::Mill, Part::Landmarks),
            LandmarkKind::Ford => (MarkKind::Ford, Part::Roads),
            LandmarkKind::Summit | LandmarkKind::Volcano if !has_peaks(world, look) => {
                (MarkKind::Summit, Part::Mountains)
            }
            _ => return None,
        };
        let mut at = sheet.point(landmark.x, landmark.y);
        if landmark.kind == LandmarkKind::Volcano && sheet.neat.contains(at) {
            // Its height is that of the crater's rim.
            let reach = 0.04 * sheet.world.size().max_side() / ground.pitch;
            let around = ground.height.disc(ground.in_pixels(at), reach).map(|(cell, _)| cell);
            let highest = around.max_by(|&a, &b| ground.height[a].total_cmp(&ground.height[b]));
            at = highest.map_or(at, |cell| ground.centre(cell));
        }
        let in_map = world.extent.in_map_units([landmark.x, landmark.y]);
        let height_m = world.ground.datum.true_m(landmark.height_m, in_map);
        look.shows(part).then_some((sign, &landmark.name, at, height_m))
    });
    let mut marks: Vec<Mark> = Vec::new();
    for (sign, name, at, height_m) in homes.chain(others) {
        let shapes = draw(context, sign, at);
        let outlines = shapes.iter().map(|shape| shape.path.bounding_box());
        let bounds =
            outlines.fold(Rect::from_points(at, at), |a, b| a.union(b)).inflate(0.12, 0.12);
        if sheet.neat.contains_rect(bounds)
            && marks.iter().all(|other| !other.bounds.overlaps(bounds))
        {
            occupancy.claim(bounds.inflate(0.3 * sheet.unit, 0.3 * sheet.unit), MARK);
            marks.push(Mark { sign, name, height_m, bounds, shapes });
        }
    }
    marks
}

pub(super) fn layer(marks: &[Mark]) -> Layer {
    Layer::new("places", marks.iter().flat_map(|mark| mark.shapes.clone()))
}

pub(super) fn draw(context: &MapContext, sign: MarkKind, at: Point) -> Vec<Shape> {
    let unit = context.symbol_unit() * if context.look.is_pictorial { 1.24 } else { 1.08 };
    let mut pen = Pen::new(&context.look, at, unit);
    match sign {
        _ if !context.look.is_pictorial => plain(&mut pen, sign),
        MarkKind::Home(Rank::Capital) => symbols::castle(&mut pen),
        MarkKind::Home(Rank::Port) => symbols::port(&mut pen),
        MarkKind::Home(Rank::Town) => symbols::town(&mut pen),
        MarkKind::Home(Rank::Village) => symbols::village(&mut pen),
        MarkKind::Home(Rank::Hamlet) => symbols::hamlet(&mut pen),
        MarkKind::Home(Rank::Farm) => symbols::farm(&mut pen),
        MarkKind::Ruin => symbols::ruin(&mut pen),
        MarkKind::Tower => symbols::tower(&mut pen),
        MarkKind::Mill => symbols::mill(&mut pen),
        MarkKind::Ford | MarkKind::Summit => plain(&mut pen, sign),
    }
    pen.shapes
}

fn plain(pen: &mut Pen, sign: MarkKind) {
    let look = pen.look;
    let disc = |x: f64, y: f64, radius: f64| Circle::new((x, y), radius).to_path(0.005);
    match sign {
        MarkKind::Home(Rank::Capital) => {
            pen.figure(disc(0.0, 0.0, 1.45), look.paper, 0.24);
            let tip = |step: u8| {
                let out = heading(f64::from(step) * std::f64::consts::TAU / 10.0).turn_90();
                (out * if step.is_multiple_of(2) { -1.25 } else { -0.5 }).to_point()
            };
            pen.fill(closed(&(0..10).map(tip).collect::<Vec<_>>()), look.road);
        }
        MarkKind::Home(Rank::Port) => {
            pen.figure(disc(0.0, 0.0, 0.88), look.paper, 0.2);
            pen.fill(disc(0.0, 0.0, 0.5), look.river);
        }
        MarkKind::Home(Rank::Town) => {
            pen.figure(disc(0.0, 0.0, 0.88), look.paper, 0.2);
            pen.fill(disc(0.0, 0.0, 0.42), look.ink);
        }
        MarkKind::Home(Rank::Village) => pen.figure(disc(0.0, 0.0, 0.5), look.paper, 0.18),
        MarkKind::Home(Rank::Hamlet) => pen.fill(disc(0.0, 0.0, 0.4), look.ink),
        MarkKind::Home(Rank::Farm) => {
            pen.fill(rectangle(Rect::new(-0.3, -0.3, 0.3, 0.3)), look.ink)
        }
        MarkKind::Mill => {
            pen.figure(disc(0.0, 0.0, 0.45), look.paper, 0.14);
            let spoke = |step: u8| {
                [0.0, 0.78].map(|reach| {
                    (heading(f64::from(step) * std::f64::consts::TAU / 8.0) * reach).to_point()
                })
            };
            pen.stroke(polylines((0..8).map(spoke)), 0.12);
        }
        MarkKind::Ford => pen.figure(
            closed(&points(&[(0.0, -0.55), (0.55, 0.0), (0.0, 0.55), (-0.55, 0.0)])),
            look.paper,
            0.14,
        ),
        MarkKind::Ruin => [(0.0, -0.5), (-0.52, 0.38), (0.52, 0.38)]
            .into_iter()
            .for_each(|(x, y)| pen.fill(disc(x, y, 0.27), look.ink)),
        MarkKind::Tower => {
            pen.fill(rectangle(Rect::new(-0.42, -0.42, 0.42, 0.42)), look.ink);
            pen.lines(&[&[(0.0, 0.0), (0.0, -1.4), (0.7, -1.15), (0.0, -0.92)]], 0.14);
        }
        MarkKind::Summit => pen.polygon(&[(0.0, -0.75), (0.7, 0.48), (-0.7, 0.48)], look.ink, 0.1),
    }
}
