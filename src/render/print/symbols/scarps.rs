//! Plateaus, outlined along the contours where the ground is steepest, with hachures down each scarp.

use kurbo::{BezPath, Point, Vec2};

use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::occupancy::{LABEL, MARK, OccupancyGrid, PEAK, ROAD, WATER};
use crate::render::print::pen::{Pen, closed};
use crate::render::scene::Shape;
use crate::util::geometry::{evenly_spaced, signed_area, simplified};
use crate::util::math::smoothstep;
use crate::util::random::hash_unit;

// Lengths are in symbol units.
const BLUR: f64 = 0.55;
const SPACING: f64 = 0.5;
const DROP: f64 = 2.9; // of the tallest scarp, where it faces the viewer
const LEAST_AREA: f64 = 5.0;
const BANDS: usize = 24; // of height, among which the steepest are sought
const BANDS_APART: usize = 5;
const MOST_TIERS: usize = 3;

#[derive(Clone, Copy)]
struct BrinkPoint {
    at: Point,
    /// From there to the foot of the scarp, as it is drawn.
    fall: Vec2,
}

/// The rings of one level.
pub(in crate::render::print) struct Tier(Vec<Vec<BrinkPoint>>);

/// From the lowest up. It claims their room.
pub(in crate::render::print) fn tiers(
    context: &MapContext,
    occupancy: &mut OccupancyGrid,
) -> Vec<Tier> {
    let (ground, unit) = (&context.ground, context.symbol_unit());
    let height = ground.blurred(&ground.relief(), BLUR * unit);
    let (slopes, top) = (height.slopes(1.0), height.max().max(1.0));
    let mut bands = [(0.0, 0.0); BANDS];
    for cell in (0..height.len()).filter(|&cell| height[cell] > 0.0) {
        let band = &mut bands[((height[cell] / top * BANDS as f32) as usize).min(BANDS - 1)];
        *band = (band.0 + slopes[cell], band.1 + 1.0f32);
    }
    let steepness = bands.map(|(sum, count)| sum / count.max(1.0));
    let mut order: Vec<usize> = (2..BANDS - 2).collect();
    order.sort_by(|&a, &b| steepness[b].total_cmp(&steepness[a]));
    let (steepest, mut chosen) = (steepness[order[0]].max(1e-6), Vec::<usize>::new());
    for band in order.into_iter().filter(|&band| steepness[band] > 0.5 * steepest) {
        if chosen.len() < MOST_TIERS && chosen.iter().all(|it| it.abs_diff(band) > BANDS_APART) {
            chosen.push(band);
        }
    }
    chosen.sort();
    let point = |at: Point| {
        let rise =
            |step: Vec2| f64::from(ground.at(&height, at + step) - ground.at(&height, at - step));
        let uphill = Vec2::new(rise((0.5 * unit, 0.0).into()), rise((0.0, 0.5 * unit).into()));
        let down = -uphill / uphill.hypot().max(1e-9);
        let size = f64::from(smoothstep(0.12, 0.8, ground.at(&slopes, at) / steepest));
        let fall =
            Vec2::new(0.55 * down.x, 0.3 * down.y + 0.72 * down.y.max(0.0) + 0.16 * down.x.abs());
        BrinkPoint { at, fall: fall * DROP * unit * size }
    };
    let tier = |band: usize| {
        let rings = ground.rings(&height, (band as f32 + 0.8) / BANDS as f32 * top);
        let large = rings.iter().filter(|ring| signed_area(ring).abs() > LEAST_AREA * unit * unit);
        let spaced = large.map(|ring| evenly_spaced(ring, (SPACING * unit).max(0.38)));
        Tier(spaced.map(|ring| ring.into_iter().map(point).collect()).collect())
    };
    let tiers: Vec<Tier> = chosen.into_iter().map(tier).collect();
    for point in
        tiers.iter().flat_map(|tier| tier.0.iter().flatten()).filter(|it| it.fall != Vec2::ZERO)
    {
        occupancy.claim_disc(point.at + point.fall / 2.0, point.fall.hypot() / 2.0, PEAK);
    }
    tiers
}

pub(super) fn draw(context: &MapContext, tiers: &[Tier], occupancy: &OccupancyGrid) -> Vec<Shape> {
    let (look, unit) = (&context.look, context.symbol_unit());
    let mut pen = Pen::new(context, Point::ZERO, 1.0);
    let is_drawn = |it: &BrinkPoint| {
        it.fall.hypot() > 0.15 * unit
            && context.sheet.neat.inflate(DROP * unit, DROP * unit).contains(it.at)
            && !occupancy.holds(it.at, WATER | ROAD | MARK | LABEL)
    };
    for Tier(rings) in tiers {
        let runs = rings.iter().flat_map(|ring| ring.chunk_by(|a, b| is_drawn(a) == is_drawn(b)));
        let runs: Vec<&[BrinkPoint]> =
            runs.filter(|run| run.len() > 3 && is_drawn(&run[0])).collect();
        let (mut faces, mut shadows, mut hachures) = (BezPath::new(), BezPath::new(), Vec::new());
        let is_shaded = |it: &BrinkPoint| it.fall.x + 0.25 * it.fall.y > 0.0;
        let face = |run: &[BrinkPoint]| {
            let feet = run.iter().rev().map(|it| it.at + it.fall);
            closed(&simplified(&Vec::from_iter(run.iter().map(|it| it.at).chain(feet)), 0.04))
        };
        for run in &runs {
            faces.extend(face(run));
            let shaded =
                run.chunk_by(|a, b| is_shaded(a) == is_shaded(b)).filter(|it| is_shaded(&it[0]));
            shadows.extend(shaded.flat_map(face));
            for (index, point) in
                (0..).zip(*run).filter(|(index, it)| is_shaded(it) || index % 3 != 1)
            {
                let length = if index % 2 == 0 { 0.85 } else { 0.45 }
                    + 0.3 * hash_unit(index, run.len() as u32, 0);
                hachures.push([point.at, point.at + point.fall * f64::from(length)]);
            }
        }
        let tops = polylines(
            rings.iter().map(|ring| simplified(&Vec::from_iter(ring.iter().map(|it| it.at)), 0.04)),
        );
        pen.wash(tops, look.paper.mix(crate::render::Color::WHITE, 0.25), 0.42);
        pen.wash(faces, look.mountain.mix(look.border, 0.25), 0.26);
        pen.wash(shadows, look.mountain, 0.3);
        pen.ink = if look.has_washes { look.ink.mix(look.mountain, 0.4) } else { look.ink };
        pen.stroke(polylines(hachures), 0.125 * unit);
        pen.ink = look.ink;
        for run in runs {
            let width = |it: &BrinkPoint| 0.1 * unit + 0.11 * it.fall.hypot();
            pen.swelling(
                &Vec::from_iter(run.iter().map(|it| it.at)),
                &Vec::from_iter(run.iter().map(width)),
            );
        }
    }
    pen.shapes
}
