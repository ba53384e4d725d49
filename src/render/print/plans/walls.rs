//! Walls with their towers and gatehouses, the boats at a pier, and the race of a mill.

use kurbo::{Affine, BezPath, Circle, Point, Shape as _};

use super::roofs::{SHADOW, fallen, rubble};
use super::{PlanDetail, SheetPlans};
use crate::render::Color;
use crate::render::look::{Look, Part};
use crate::render::paths::{polylines, ribbon};
use crate::render::print::MapContext;
use crate::render::print::pen::{Pen, closed, drawn};
use crate::util::geometry::{
    distance_to_segment, evenly_spaced, is_ring, length, mean, pieces, point, points_of,
    transformed,
};
use crate::util::random::hash_unit;
use crate::world::BuildingKind;

// In metres. They are drawn a little stout, so that they stand out from the houses.
const THICKNESS: [f64; 2] = [3.6, 1.7]; // of stone, and of timber
const TOWER: f64 = 4.6; // its radius
const OPENING: f64 = 5.0; // to each side of a gate
const HEIGHT: f64 = 9.0;

pub(super) fn stone(look: &Look) -> Color {
    look.tint(look.paper.mix(look.ink, 0.24).mix(Color::hex(0xc8c4bc), 0.5))
}

pub(super) fn draw(pen: &mut Pen, context: &MapContext, plans: &SheetPlans) {
    let MapContext { look, sheet, .. } = context;
    let (scale, unit) = (sheet.mm_per_metre(), sheet.unit);
    for wall in plans.all.walls.iter().filter(|it| plans.shows(&it.settlement)) {
        let [line, gates, towers] =
            [&wall.points, &wall.gates, &wall.towers].map(|it| sheet.line(it));
        let is_whole = |at: Point| gates.iter().all(|it| it.distance(at) > OPENING * scale);
        let parts = pieces(&line, 0.5 * scale, is_whole);
        if plans.is_a_ruin(&wall.settlement) {
            let stones = parts.iter().flat_map(|it| {
                Vec::from_iter(evenly_spaced(it, 5.0 * scale).windows(2).map(<[Point]>::to_vec))
            });
            let standing: Vec<_> = (0..)
                .zip(stones)
                .filter(|it| hash_unit(1, it.0 / 2, 0) < 0.6)
                .map(|it| it.1)
                .collect();
            fallen(pen, &standing, rubble(&line, 1, 1.5 * scale), 2.2 * scale);
            continue;
        }
        const CASTLE_M: f64 = 400.0; // the most round one
        if is_ring(&line) && length(&line) < CASTLE_M * scale && towers.len() > 2 {
            let middle = mean(&line[1..]);
            let ditch: Vec<Point> =
                line.iter().map(|&at| at + (at - middle).normalize() * 7.0 * scale).collect();
            let is_dug = |at: Point| gates.iter().all(|it| it.distance(at) > 9.5 * scale);
            let ditch = pieces(&ditch, 0.5 * scale, is_dug);
            pen.wash(
                polylines(ditch.iter().map(|it| ribbon(it, |_| 5.5 * scale))),
                look.mountain.mix(look.forest, 0.4),
                0.6,
            );
        }
        let width = (THICKNESS[usize::from(wall.palisade)] * scale).max(0.3 * unit);
        let radius = (TOWER * scale * if wall.palisade { 0.75 } else { 1.0 }).max(0.4 * unit);
        let along = |at: Point| {
            let by_gap = |a: &&[Point], b: &&[Point]| {
                distance_to_segment(at, a[0], a[1]).total_cmp(&distance_to_segment(at, b[0], b[1]))
            };
            line.windows(2)
                .min_by(by_gap)
                .map(|it| (it[1] - it[0]).normalize())
                .filter(|it| it.is_finite())
                .unwrap_or((1.0, 0.0).into())
        };
        let square = |at: Point, along: kurbo::Vec2, half: f64| {
            let across = along.turn_90() * radius;
            closed(
                &[
                    along * half + across,
                    along * half - across,
                    -along * half - across,
                    across - along * half,
                ]
                .map(|it| at + it),
            )
        };
        let tower = |&at: &Point| {
            if wall.palisade {
                square(at, along(at), radius)
            } else {
                Circle::new(at, radius).to_path(0.01)
            }
        };
        let gatehouse = |&at: &Point| {
            [1.0, -1.0].map(|side| {
                square(
                    at + along(at) * side * (OPENING * scale + 0.6 * radius),
                    along(at),
                    0.7 * radius,
                )
            })
        };
        let works: BezPath =
            towers.iter().map(tower).chain(gates.iter().flat_map(gatehouse)).flatten().collect();
        let curtain = polylines(parts.iter().map(|it| ribbon(it, |_| width)));
        let is_solid = plans.detail == PlanDetail::Blocks
            || !look.is_pictorial
            || !look.has_washes && !look.is_plotted;
        let color = match () {
            _ if is_solid && !look.is_plotted => look.ink,
            _ if wall.palisade => look.tint(look.mountain),
            _ => stone(look),
        };
        if !is_solid {
            let cast = Affine::translate(SHADOW * HEIGHT * scale);
            [&curtain, &works].into_iter().for_each(|it| pen.wash(cast * it, look.ink, 0.35));
        }
        pen.figure(curtain, color, 0.2 * unit);
        if wall.palisade && plans.detail > PlanDetail::Blocks && !look.is_plotted {
            let stakes =
                crate::render::scene::Shape::stroked(polylines(&parts), look.ink, 1.3 * width);
            pen.shapes.push(stakes.dashed(0.02, 1.8 * width));
        }
        pen.figure(works, if look.has_washes { color } else { look.paper }, 0.24 * unit);
        if !wall.palisade && radius > 0.7 {
            pen.stroke(
                towers
                    .iter()
                    .flat_map(|&at| Circle::new(at, 0.52 * radius).path_elements(0.01))
                    .collect(),
                0.0,
            );
        }
    }
}

/// They lie along the outer end of a pier.
pub(super) fn boats(pen: &mut Pen, pier: &[Point], width: f64, scale: f64) {
    let (root, end) = (pier[0], pier[pier.len() - 1]);
    let (along, key) = ((end - root).normalize(), (root.distance(end) / scale * 3.0) as u32);
    for (draw, side) in [(0, 1.0), (1, -1.0)].into_iter().filter(|it| hash_unit(key, it.0, 0) < 0.7)
    {
        let half = (0.16 + 0.12 * f64::from(hash_unit(key, draw, 1))) * root.distance(end);
        let at = end - along * 0.8 * half + along.turn_90() * side * (0.7 * width + 0.36 * half);
        let [x, y] = [along * half, along.turn_90() * half];
        let place = Affine::new([x.x, x.y, y.x, y.y, at.x, at.y]);
        let hull = drawn("M1 0Q0.5 0.42 -0.85 0.24V-0.24Q0.5 -0.42 1 0Z");
        pen.figure(place * hull, pen.look.tint(pen.look.mountain.mix(pen.look.paper, 0.3)), 0.0);
        pen.stroke(place * drawn("M0.1 0.45L0.2 -0.45M-0.5 0.25V-0.25"), 0.0);
    }
}

/// A channel from the stream to each mill and back, with its wheel.
pub(super) fn mill_races(pen: &mut Pen, context: &MapContext, plans: &SheetPlans) {
    const RACE_M: (f64, f64) = (14.0, 2.0); // half its length, and its width
    const FARTHEST_M: f64 = 40.0;
    let MapContext { look, sheet, world, .. } = context;
    let scale = sheet.mm_per_metre();
    let mills = plans
        .all
        .buildings
        .iter()
        .filter(|it| it.kind == BuildingKind::Mill && plans.shows(&it.settlement));
    for mill in mills.filter(|_| look.shows(Part::Rivers)) {
        let nearest = |to: Point| {
            let points = world.waters.rivers.iter().flat_map(|it| &it.points).map(|&it| point(it));
            points
                .min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))
                .filter(|it| it.distance(to) < FARTHEST_M)
        };
        let Some(stream) = nearest(mill.middle()) else { continue };
        let walls = evenly_spaced(&points_of(&mill.outline), 2.0).into_iter();
        let wall = walls
            .min_by(|a, b| a.distance(stream).total_cmp(&b.distance(stream)))
            .unwrap_or(stream);
        let out = (stream - wall).normalize();
        let (wheel, along) = (wall + out * 0.6 * RACE_M.1, out.turn_90());
        let [Some(head), Some(tail)] =
            [1.0, -1.0].map(|it| nearest(stream + along * it * RACE_M.0))
        else {
            continue;
        };
        let race =
            transformed(sheet.place, &[head, wheel + along * 4.0, wheel - along * 4.0, tail]);
        if race.iter().all(|it| it.is_finite()) {
            let water = look.tint(look.shallows);
            pen.ink = look.river;
            pen.figure(polylines([ribbon(&race, |_| RACE_M.1 * scale)]), water, 0.0);
            pen.ink = look.ink;
            let axle = transformed(sheet.place, &[wheel + along * 2.6, wheel - along * 2.6]);
            pen.figure(
                polylines([ribbon(&axle, |_| 1.2 * RACE_M.1 * scale)]),
                look.tint(look.mountain),
                0.0,
            );
        }
    }
}
