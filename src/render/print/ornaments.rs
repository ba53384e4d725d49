//! What an engraver adds to the open sea: rhumb lines, ships, creatures, reefs and waves.

use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape as _};

use super::MapContext;
use super::occupancy::{LABEL, MARK, OccupancyGrid, ROAD};
use super::pen::Pen;
use super::symbols::{CREATURES, lattice, ship};
use crate::render::look::Part;
use crate::render::paths::polylines;
use crate::render::scene::{Layer, Shape};
use crate::util::geometry::{heading, pieces};
use crate::util::random::hash_unit;

pub(super) fn layer(
    context: &MapContext,
    occupancy: &OccupancyGrid,
    compass: Option<Point>,
) -> Layer {
    let look = &context.look;
    if !look.is_pictorial || !look.shows(Part::Ornaments) {
        return Layer::new("ornaments", []);
    }
    let mut occupancy = occupancy.clone();
    let mut shapes =
        if look.has_washes { rhumbs(context, &occupancy, compass) } else { Vec::new() };
    // Beside the boats of a town's plan, they would be giants.
    if context.world.places.plans.buildings.is_empty() {
        shapes.extend(ships_and_creatures(context, &mut occupancy));
    }
    shapes.push(reefs(context, &occupancy));
    shapes.extend((!look.is_chart).then(|| waves(context, &occupancy)));
    Layer::new("ornaments", shapes)
}

/// The distance from land, in the sheet's units.
fn offshore(MapContext { ground, sheet, .. }: &MapContext, at: Point) -> f64 {
    f64::from(-ground.at(&ground.inland, at)) / sheet.unit
}

fn is_clear(context: &MapContext, occupancy: &OccupancyGrid, room: Rect) -> bool {
    context.sheet.neat.contains_rect(room) && !occupancy.touches(room, LABEL | MARK | ROAD)
}

/// From the compass, and on a chart also from a ring of points round the map's middle.
fn rhumbs(context: &MapContext, occupancy: &OccupancyGrid, compass: Option<Point>) -> Vec<Shape> {
    let MapContext { look, sheet, .. } = context;
    let (unit, radii) = (sheet.unit, 0.46 * sheet.neat.size().min_side());
    let ring =
        (0..8).map(|step| sheet.neat.center() + heading(TAU * f64::from(step) / 8.0) * radii);
    let centres: Vec<Point> = ring.filter(|_| look.is_chart).chain(compass).collect();
    let (shore, strength) = if look.is_chart { (0.8, 1.9) } else { (5.0, 1.0) };
    let is_drawn = |at: Point| {
        sheet.neat.contains(at) && offshore(context, at) > shore && !occupancy.holds(at, LABEL)
    };
    // By custom the eight winds are black, the half winds green, and the quarter winds red.
    let winds = [(0, 4, look.ink, 0.24), (2, 4, look.river, 0.24), (1, 2, look.border, 0.15)];
    let lines = winds.map(|(first, stride, color, opacity)| {
        let ray = |centre: Point, point: usize| {
            [
                centre,
                centre + heading(TAU * point as f64 / 32.0) * 1.2 * sheet.neat.size().max_side(),
            ]
        };
        let rays = centres
            .iter()
            .flat_map(|&at| (first..32).step_by(stride).map(move |point| ray(at, point)));
        let color = if look.has_dark_sea() { look.sea_ink() } else { color };
        let lines = polylines(rays.flat_map(|ray| pieces(&ray, 0.5 * unit, is_drawn)));
        Shape::stroked(lines, color, 0.11 * unit).faded(strength * opacity)
    });
    let knots = centres.iter().filter(|&&at| Some(at) != compass && is_drawn(at));
    let knots = knots.flat_map(|&at| Circle::new(at, 1.1 * unit).path_elements(0.01)).collect();
    lines
        .into_iter()
        .chain([Shape::filled(knots, look.border).outlined(look.ink, 0.15 * unit)])
        .collect()
}

/// Each goes where there is most open water round it. It claims their room.
fn ships_and_creatures(context: &MapContext, occupancy: &mut OccupancyGrid) -> Vec<Shape> {
    const LEAST_ROOM: f64 = 13.0; // in the sheet's units, from land and from each other
    let MapContext { sheet, world, .. } = context;
    let (unit, stream) = (sheet.display_unit(), &mut world.seed.stream("ornaments"));
    let (creature, faces_east) = (stream.pick(&CREATURES), stream.chance(0.5));
    let berths: Vec<_> = lattice(sheet.neat, 4.0 * unit, stream.key()).collect();
    let (mut shapes, mut taken) = (Vec::new(), Vec::<Point>::new());
    for (index, size) in [1.25, 1.3, 0.85].into_iter().enumerate() {
        let room = |at: Point| {
            Rect::from_center_size(
                at - (0.0, 3.5 * size * unit),
                (24.0 * size * unit, 16.0 * size * unit),
            )
        };
        let merit = |&(at, chance): &(Point, u32)| {
            let Rect { x0, y0, x1, y1 } = sheet.neat;
            let from_frame = (at.x - x0).min(x1 - at.x).min(at.y - y0).min(y1 - at.y) / unit;
            let from_others =
                taken.iter().map(|it| it.distance(at) / unit / 7.0).fold(f64::MAX, f64::min);
            let space = offshore(context, room(at).center()).min(from_frame).min(from_others);
            let is_free = space > LEAST_ROOM && is_clear(context, occupancy, room(at));
            let is_roomy =
                is_free && is_clear(context, occupancy, room(at).inflate(5.0 * unit, 5.0 * unit));
            is_free.then(|| {
                (space.min(28.0) + 8.0 * f64::from(u8::from(is_roomy)) + f64::from(chance % 4), at)
            })
        };
        let Some((_, at)) = berths.iter().filter_map(merit).max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            continue;
        };
        let mut pen = Pen::new(context, at, size * unit);
        if index == 1 {
            creature(&mut pen);
            let flip = Affine::reflect(at, (0.0, 1.0));
            pen.shapes.iter_mut().filter(|_| faces_east).for_each(|it| it.path.apply_affine(flip));
        } else {
            ship(&mut pen, at.x > sheet.neat.center().x);
        }
        shapes.extend(pen.shapes);
        occupancy.claim(room(at), MARK);
        taken.push(at);
    }
    shapes
}

fn reefs(context: &MapContext, occupancy: &OccupancyGrid) -> Shape {
    let MapContext { ground, look, sheet, world, .. } = context;
    let (unit, key, shoal) =
        (sheet.unit, world.seed.key("ornaments"), 0.011 * world.ground.height.min());
    let is_reef = |at: Point| {
        offshore(context, at) > if look.is_chart { 0.5 } else { 2.5 }
            && sheet.world.contains(at)
            && ground.at(&ground.height, at) > shoal
            && !occupancy.holds(at, LABEL | MARK)
    };
    let stipple =
        lattice(sheet.neat, 0.8 * unit, key).filter(|&(at, chance)| chance % 4 > 0 && is_reef(at));
    let dots = polylines(stipple.map(|(at, _)| [at, at + (0.03, 0.0)]));
    Shape::stroked(dots, if look.is_chart { look.border } else { look.river }, 0.2 * unit)
}

/// In a few loose schools, with calm water between.
fn waves(context: &MapContext, occupancy: &OccupancyGrid) -> Shape {
    let MapContext { look, sheet, world, .. } = context;
    let (unit, key, mut waves) = (sheet.unit, world.seed.key("waves"), BezPath::new());
    for (middle, chance) in lattice(sheet.neat, 27.0 * unit, key).filter(|it| it.1 % 5 < 3) {
        for row in 0..2 + chance / 5 % 3 {
            let luck = |draw: u32| f64::from(hash_unit(chance, row, draw));
            let (crests, length) = (2 + (3.0 * luck(0)) as u32, (1.5 + 0.6 * luck(1)) * unit);
            let start = middle + ((10.0 * luck(2) - 8.0) * unit, 1.7 * unit * f64::from(row));
            let room = Rect::from_origin_size(start, (length * f64::from(crests), unit))
                .inflate(2.0 * unit, 2.0 * unit);
            if offshore(context, room.center()) < 10.0 || !is_clear(context, occupancy, room) {
                continue;
            }
            waves.move_to(start + (0.0, 0.4 * unit));
            for crest in (0..crests).map(f64::from) {
                let end = start
                    + (
                        length * (crest + 1.0),
                        if crest + 1.0 < f64::from(crests) { 0.0 } else { 0.45 * unit },
                    );
                waves.quad_to(start + (length * (crest + 0.58), 0.8 * unit), end);
            }
        }
    }
    Shape::stroked(waves, look.sea_ink(), 0.13 * unit).faded(look.opacity(0.5))
}
