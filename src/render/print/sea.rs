//! The sea and the lakes: their colour, their shores, and the lines that an engraver would add.

use std::f64::consts::TAU;

use kurbo::{BezPath, Point, Rect};
use rayon::prelude::*;

use super::MapContext;
use super::ground::coarse;
use super::land::round_step;
use super::occupancy::{LABEL, MARK, OccupancyGrid, ROAD};
use super::pen::Pen;
use super::symbols::{lattice, ship};
use crate::render::Color;
use crate::render::look::{LandTints, Part};
use crate::render::paths::{polylines, rectangle};
use crate::render::scene::{Layer, Shape};
use crate::util::geometry::{heading, pieces};
use crate::util::grid::Grid;
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::hash_unit;

/// The distance from land in the sheet's units, rounded more the farther out it lies.
fn offshore(context: &MapContext) -> Grid {
    let MapContext { ground, sheet, .. } = context;
    let near = ground.inland.map(|inland| -inland / sheet.unit as f32);
    let far = ground.blurred(&near, 1.1 * sheet.unit);
    Grid::from_index(near.size(), |cell| {
        lerp(near[cell], far[cell], smoothstep(0.8, 6.0, near[cell]))
    })
}

/// Each depth, in metres, at which the atlas's blue deepens, with that blue.
pub(super) fn depth_tints(context: &MapContext) -> Vec<(f32, Color)> {
    let per_metre = context.design.settings.units.heights_per_metre();
    let deepest = f64::from(-context.world.ground.height.min()) * per_metre;
    let mut depths: Vec<f64> =
        [80.0, 40.0, 20.0, 9.0, 4.5, 2.3].map(|steps| round_step(deepest, steps).max(1.0)).into();
    depths.dedup();
    depths.retain(|&depth| depth < 0.8 * deepest);
    let tint = |(index, depth): (usize, &f64)| {
        let share = (index + 1) as f32 / depths.len() as f32;
        ((depth / per_metre) as f32, context.look.shallows.mix(context.look.sea, share))
    };
    depths.iter().enumerate().map(tint).collect()
}

/// In metres. Beyond the world's edge the sea floor falls away into the deep.
fn depths(context: &MapContext) -> Grid {
    let MapContext { ground, sheet, .. } = context;
    let near = ground.height.map(|height| -height.min(0.0));
    let (far, deepest) = (ground.blurred(&near, 2.5 * sheet.unit), ground.deepest_m);
    Grid::from_index(near.size(), |cell| {
        let (at, out) = (ground.centre(cell), -ground.inland[cell] / sheet.unit as f32);
        let Rect { x0, y0, x1, y1 } = sheet.world;
        let beyond = at.distance(Point::new(at.x.clamp(x0, x1), at.y.clamp(y0, y1))) / sheet.unit;
        let softness = smoothstep(3.0, 15.0, out) * smoothstep(0.05, 0.15, near[cell] / deepest);
        let depth = lerp(near[cell], far[cell], softness);
        let fall = if context.world.zoom.is_some() { 0.0 } else { beyond * beyond / 600.0 };
        if out > 0.3 { depth + deepest * fall as f32 } else { 0.0 }
    })
}

pub(super) fn water(context: &MapContext) -> Layer {
    let MapContext { ground, look, .. } = context;
    let mut all = polylines(&ground.coasts);
    // The rectangle must hold every coast, even on a map of one region.
    all.extend(rectangle(kurbo::Shape::bounding_box(&all).union(ground.area).inflate(1.0, 1.0)));
    let mut shapes = vec![Shape::area(all, look.shallows)];
    if look.land_tints == LandTints::ByHeight {
        let depth = depths(context);
        let band = |&(floor, color): &(f32, Color)| {
            let band = Shape::area(ground.above(&depth, floor), color);
            if look.shows(Part::Contours) {
                band.outlined(color.mix(look.river, 0.3), 0.0)
            } else {
                band
            }
        };
        shapes.extend(depth_tints(context).par_iter().map(band).collect::<Vec<_>>());
    } else if look.sea != look.shallows {
        const STEPS: [f32; 12] = [0.7, 1.4, 2.2, 3.1, 4.2, 5.5, 7.0, 8.8, 11.0, 13.5, 16.5, 20.0];
        // Reefs and shoals are tinted like the water along a shore.
        let (mut offshore, depth) = (coarse(&offshore(context), 2), coarse(&depths(context), 2));
        let deepest = -context.world.ground.height.min().min(-1.0);
        offshore.update(|cell, out| out.min(1.2 + 175.0 * depth[cell] / deepest));
        let step = |(index, &distance): (usize, &f32)| {
            let share = (index + 1) as f32 / STEPS.len() as f32;
            let color = look.shallows.mix(look.sea, share * (1.45 - 0.45 * share));
            Shape::area(ground.above(&offshore, distance), color)
        };
        shapes.extend(STEPS.par_iter().enumerate().map(step).collect::<Vec<_>>());
    }
    shapes.push(Shape::area(polylines(&ground.lakes), look.shallows.mix(look.sea, 0.25)));
    Layer::new("water", shapes)
}

/// Lines at growing distances from the shore, which fade or break up outward.
pub(super) fn ripples(context: &MapContext, occupancy: &OccupancyGrid) -> Layer {
    let MapContext { ground, look, sheet, .. } = context;
    let distances = look.ripples;
    if distances.is_empty() || !look.shows(Part::Ripples) {
        return Layer::new("ripples", []);
    }
    let mut out = offshore(context);
    let in_lakes = ground.is_lake.signed_distances().blurred(0.9);
    out.update(|cell, out| out.max((in_lakes[cell] * (ground.pitch / sheet.unit) as f32).min(2.0)));
    // Without colour, ripples in a lake or an inlet would pass for land, so such water is ruled instead.
    let from_open_sea = (!look.has_washes)
        .then(|| ground.inland.map(|inland| f64::from(inland) < -5.5 * sheet.unit).distances());
    let is_ruled = |at: Point| {
        let Some(from_open_sea) = &from_open_sea else { return false };
        let is_narrow = f64::from(from_open_sea[ground.cell(at)]) * ground.pitch > 8.5 * sheet.unit;
        ground.at(&in_lakes, at) > 0.0 || is_narrow && ground.at(&ground.inland, at) < 0.0
    };
    let spacing = (0.42 * sheet.unit).max(0.36);
    let rows = if look.has_washes { 0 } else { (sheet.neat.height() / spacing) as usize };
    let rules = (0..rows).flat_map(|row| {
        let y = sheet.neat.y0 + row as f64 * spacing;
        let rule = [Point::new(sheet.neat.x0, y), Point::new(sheet.neat.x1, y)];
        pieces(&rule, 0.12 * sheet.unit, |at| is_ruled(at) && !occupancy.holds(at, LABEL))
    });
    let rules = Shape::stroked(polylines(rules), look.river, 0.13 * sheet.unit);
    let key = context.world.seed.key("ripples");
    let ripple = |(index, &distance): (usize, &f32)| {
        let faded = index as f32 / distances.len() as f32;
        let gaps = Fractal::new(key ^ index as u32, (0.22 / sheet.unit) as f32, 2);
        let broken = if look.has_washes { 2.6 * faded - 2.3 } else { 2.1 * faded - 1.45 };
        let is_drawn = |at: Point| {
            sheet.neat.contains(at)
                && !occupancy.holds(at, LABEL | MARK)
                && !is_ruled(at)
                && gaps.at(at) > broken
        };
        let rings = ground.rings(&out, distance);
        let lines = polylines(rings.iter().flat_map(|it| pieces(it, 0.3 * sheet.unit, is_drawn)));
        let width = sheet.unit * f64::from(0.135 - 0.05 * faded);
        let opacity = if look.is_pictorial { 0.62 } else { 0.3 } * (1.0 - 0.85 * faded);
        Shape::stroked(lines, look.river, width).faded(look.opacity(opacity))
    };
    let shapes: Vec<_> = distances.par_iter().enumerate().map(ripple).chain([rules]).collect();
    Layer::new("ripples", shapes)
}

pub(super) fn shores(context: &MapContext) -> Layer {
    let MapContext { ground, look, sheet, .. } = context;
    let (color, width) = (look.shore_line)(look);
    let shore =
        |rings, weight: f64| Shape::stroked(polylines(rings), color, weight * width * sheet.unit);
    let mut shapes = vec![shore(&ground.coasts, 1.0), shore(&ground.lakes, 0.75)];
    if look.is_pictorial {
        // The line is heavier where the land would cast a shadow, which lifts it from the sea.
        let lift =
            kurbo::Vec2::new(0.13, 0.17) * sheet.unit * if look.has_washes { 0.8 } else { 1.3 };
        let shifted =
            ground.coasts.iter().map(|ring| ring.iter().map(|&at| at + lift).collect::<Vec<_>>());
        let is_in_shadow = |at: Point| {
            ground.at(&ground.inland, at + lift * 2.0) < ground.at(&ground.inland, at - lift * 4.0)
        };
        let shadows = shifted.flat_map(|ring| pieces(&ring, 0.3 * sheet.unit, is_in_shadow));
        shapes.push(Shape::stroked(polylines(shadows), color, width * sheet.unit));
    }
    Layer::new("shores", shapes)
}

/// Rhumb lines from the compass, a ship or two, and scattered waves.
pub(super) fn ornaments(
    context: &MapContext,
    occupancy: &OccupancyGrid,
    compass: Option<Point>,
) -> Layer {
    let MapContext { ground, look, sheet, .. } = context;
    if !look.is_pictorial || !look.shows(Part::Ornaments) {
        return Layer::new("ornaments", []);
    }
    let (unit, mut occupancy) = (sheet.unit, occupancy.clone());
    let out = |at: Point| f64::from(-ground.at(&ground.inland, at)) / unit;
    let mut shapes = Vec::new();
    if let Some(centre) = compass.filter(|_| look.has_washes) {
        for (first, stride, color, opacity) in
            [(0, 4, look.ink, 0.24), (2, 4, look.border, 0.24), (1, 2, look.river, 0.16)]
        {
            let ray = |point: usize| {
                let way = heading(TAU * point as f64 / 32.0);
                [centre, centre + way * 1.5 * sheet.neat.size().max_side()]
            };
            let is_drawn =
                |at: Point| sheet.neat.contains(at) && out(at) > 5.0 && !occupancy.holds(at, LABEL);
            let rays = (first..32).step_by(stride).map(ray);
            let lines = rays.flat_map(|ray| pieces(&ray, 0.5 * unit, is_drawn));
            shapes.push(Shape::stroked(polylines(lines), color, 0.11 * unit).faded(opacity));
        }
    }
    let key = context.world.seed.key("ornaments");
    let is_clear = |occupancy: &OccupancyGrid, room: Rect| {
        sheet.neat.contains_rect(room) && !occupancy.touches(room, LABEL | MARK | ROAD)
    };
    let mut berths: Vec<(Point, u32)> =
        lattice(sheet.neat, 5.0 * unit, key).filter(|&(at, _)| out(at) > 15.0).collect();
    berths.sort_by_key(|&(_, chance)| chance);
    let mut ships: Vec<Point> = Vec::new();
    for (at, chance) in berths {
        let room = Rect::from_center_size(at - (0.0, 4.0 * unit), (24.0 * unit, 22.0 * unit));
        if ships.len() < 2
            && ships.iter().all(|other| other.distance(at) > 150.0 * unit)
            && is_clear(&occupancy, room)
        {
            let mut pen = Pen::new(look, at, unit * if ships.is_empty() { 1.15 } else { 0.85 });
            ship(&mut pen, chance % 2 == 0);
            shapes.extend(pen.shapes);
            occupancy.claim(room.inset(-4.0 * unit), MARK);
            ships.push(at);
        }
    }
    let shoal = 0.011 * context.world.ground.height.min();
    let is_reef = |at: Point| {
        out(at) > 2.5
            && sheet.world.contains(at)
            && ground.at(&ground.height, at) > shoal
            && !occupancy.holds(at, LABEL | MARK)
    };
    let stipple =
        lattice(sheet.neat, 0.8 * unit, key).filter(|&(at, chance)| chance % 4 > 0 && is_reef(at));
    let dots = polylines(stipple.map(|(at, _)| [at, at + (0.03, 0.0)]));
    shapes.push(Shape::stroked(dots, look.river, 0.2 * unit));
    let mut waves = BezPath::new();
    for (at, chance) in lattice(sheet.neat, 13.0 * unit, !key) {
        let room = Rect::from_center_size(at, (9.0 * unit, 5.0 * unit));
        if out(at) > 10.0 && chance % 5 < 2 && is_clear(&occupancy, room) {
            for (row, crests) in [(0.0, 3), (1.0, 1 + chance / 5 % 2)] {
                let east = 1.6 * f64::from(hash_unit(chance, crests, 0)) * row - 2.2;
                let start = at + (unit * east, 0.95 * unit * row);
                waves.move_to(start);
                for crest in (0..crests).map(f64::from) {
                    let trough = start + (1.5 * unit * (crest + 0.55), 0.85 * unit);
                    waves.quad_to(trough, start + (1.5 * unit * (crest + 1.0), 0.0));
                }
            }
        }
    }
    shapes.push(Shape::stroked(waves, look.river, 0.13 * unit).faded(look.opacity(0.5)));
    Layer::new("ornaments", shapes)
}
