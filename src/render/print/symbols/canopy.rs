//! The edge of a forest: arcs of foliage with trunks beneath, or a row of conifers.
//!
//! Lengths are in symbol units.

use kurbo::{BezPath, Point, Vec2};

use super::forests::Forest;
use super::plants::Plant;
use super::{LINES, standing};
use crate::render::print::MapContext;
use crate::render::print::occupancy::OccupancyGrid;
use crate::util::geometry::{evenly_spaced, normal_at};
use crate::util::random::{Stream, hash};

/// The height of a trunk under the canopy.
pub(super) const TRUNK: f64 = 0.9;

/// The distance between the points of a ring as it is walked.
const STEP: f64 = 0.2;
/// The canopy is drawn this fraction of a trunk's height north of its ground.
const CANOPY_LIFT: f64 = 0.4;
/// The edge faces north where more than this fraction of its normal points that way.
const NORTH_FACING: f64 = 0.6;
/// The strength of the light from the west, over that from the north.
const WESTERN_LIGHT: f64 = 0.6;
/// The least length of edge that a conifer takes.
const LEAST_CONIFER_SPAN: f64 = 1.3;
/// The greatest length of edge that a conifer takes.
const MOST_CONIFER_SPAN: f64 = 2.0;
/// What a conifer takes beyond that in black.
const EXTRA_SPAN_IN_BLACK: f64 = 0.3;
/// The least length of an arc of foliage.
const LEAST_ARC_SPAN: f64 = 0.9;
/// The greatest length of an arc of foliage.
const MOST_ARC_SPAN: f64 = 1.9;
/// The edge faces south, and shows its trunks, where more than this fraction of its normal points
/// that way.
const SOUTH_FACING: f64 = 0.4;
/// How far the handles of an arc stand out, over its length.
const BULGE: f64 = 0.52;
/// How much less they stand out on the south edge.
const SOUTHERN_FLATTENING: f64 = 0.14;
/// Farther than this beyond the frame, an edge gets no trunks or trees.
const BEYOND_FRAME: f64 = 3.0;

/// An edge starts afresh where it enters another square with this side. So a name that parts a forest
/// moves no tree on its far side.
const STRETCH_SQUARE: f64 = 14.0;
/// It does not where it has entered one less than this far back, as no arc would fit between.
const LEAST_STRETCH: f64 = 2.5;

/// The parts of the edges of all the forests, gathered by the way in which they are drawn.
#[derive(Default)]
pub(super) struct CanopyEdge {
    /// The outline of the foliage.
    pub canopy: BezPath,
    /// The arcs of that outline which face the light.
    pub lit: BezPath,
    /// The arcs that face away from it.
    pub shaded: BezPath,
    pub trunks: Vec<[Point; 2]>,
    /// Hatching between the trunks, for a style without washes.
    pub shade: Vec<[Point; 2]>,
    /// Whole trees behind the canopy, each with its foot and the hash that picks its variant.
    pub trees_behind: Vec<(Plant, Point, u32)>,
    /// Whole trees before the canopy. Conifers make their own edge like this.
    pub trees_before: Vec<(Plant, Point, u32)>,
}

impl CanopyEdge {
    /// Walks round the `ring` of one mass, a tree at a time.
    pub fn follow(&mut self, forest: &Forest, ring: &[Point], occupancy: &OccupancyGrid) {
        let (MapContext { ground, world, .. }, unit) = (forest.context, forest.unit);
        let stretches = stretches(ring, unit);
        let ring = evenly_spaced(ring, STEP * unit);
        let deepening = |index: usize| {
            let across = normal_at(&ring, index) * 0.5 * unit;
            ground.at(&forest.depth, ring[index] + across)
                - ground.at(&forest.depth, ring[index] - across)
        };
        let outward = -f64::from((0..ring.len()).step_by(5).map(deepening).sum::<f32>().signum());
        self.canopy.move_to(stretches[0][0] + lift(unit));
        for stretch in stretches {
            let key = hash(world.seed.key("canopy"), ground.cell(stretch[0]) as u32, 0);
            let line = evenly_spaced(&stretch, STEP * unit);
            self.walk(forest, (&line, outward), occupancy, &mut Stream::of_key(key));
        }
        self.canopy.close_path();
    }

    /// Adds one stretch of an edge. `outward` is the sign of the side on which the open ground lies.
    fn walk(
        &mut self,
        forest: &Forest,
        (line, outward): (&[Point], f64),
        occupancy: &OccupancyGrid,
        stream: &mut Stream,
    ) {
        let (MapContext { look, sheet, .. }, unit) = (forest.context, forest.unit);
        let (last, mut from, lift) = (line.len() - 1, 0, lift(unit));
        while from < last {
            let chance = stream.key();
            let kind = forest.kind_at(line[from], chance);
            let is_conifer = kind == Plant::Conifer;
            let span = if is_conifer {
                stream.between(LEAST_CONIFER_SPAN, MOST_CONIFER_SPAN)
                    + EXTRA_SPAN_IN_BLACK * f64::from(!look.has_washes)
            } else {
                stream.between(LEAST_ARC_SPAN, MOST_ARC_SPAN)
            };
            let to = Some(from + (span / STEP) as usize).filter(|to| to + 4 < last).unwrap_or(last);
            let (start, end) = (line[from] + lift, line[to] + lift);
            let (along, middle) = (end - start, start.midpoint(end));
            let out = along.turn_90() * outward;
            let south = out.y / out.hypot().max(1e-9);
            let is_bare =
                !sheet.neat.inflate(BEYOND_FRAME * unit, BEYOND_FRAME * unit).contains(middle);
            from = to;
            if is_conifer || kind == Plant::Palm && south > SOUTH_FACING && look.has_washes {
                // Along the north edge, a tree stands back so that its top is the edge.
                let foot = middle + (0.0, (stream.between(0.9, 1.3) - 0.7 * south.min(0.0)) * unit);
                let crown = standing(foot - (0.0, 0.3 * unit), 0.7 * unit, 1.7 * unit);
                let has_room = !is_bare && !occupancy.touches(crown, LINES);
                let trees = if south > -NORTH_FACING {
                    &mut self.trees_before
                } else {
                    &mut self.trees_behind
                };
                trees.extend(has_room.then_some((kind, foot, chance)));
            }
            if is_conifer {
                self.canopy.line_to(middle.midpoint(end) - out.normalize() * 0.35 * unit);
                continue;
            }
            let bulge = out * (BULGE - SOUTHERN_FLATTENING * south) * stream.between(0.8, 1.15);
            let handles = [start + bulge, end + bulge];
            self.canopy.curve_to(handles[0], handles[1], end);
            let outline =
                if out.y + WESTERN_LIGHT * out.x > 0.0 { &mut self.shaded } else { &mut self.lit };
            if outline.current_position() != Some(start) {
                outline.move_to(start);
            }
            outline.curve_to(handles[0], handles[1], end);
            if south > SOUTH_FACING && !is_bare {
                let down = |top: Point, length: f64| [top, top + (0.0, length * unit)];
                self.trunks.push(down(middle + bulge * 0.6, TRUNK * stream.between(0.85, 1.15)));
                self.shade.extend((!look.has_washes).then(|| down(start, 0.75 * TRUNK)));
            }
        }
    }
}

/// From the ground of a forest to its canopy.
fn lift(unit: f64) -> Vec2 {
    Vec2::new(0.0, -CANOPY_LIFT * TRUNK * unit)
}

/// A closed ring in parts, each of which starts where the one before ends.
fn stretches(ring: &[Point], unit: f64) -> Vec<Vec<Point>> {
    let square = |at: Point| (at.to_vec2() / (STRETCH_SQUARE * unit)).floor();
    let count = ring.len() - 1;
    let entries =
        Vec::from_iter((1..=count).filter(|&it| square(ring[it]) != square(ring[it - 1])));
    let before = entries.last().into_iter().chain(&entries);
    let is_apart = |(entry, before): &(&usize, &usize)| {
        ring[**entry].distance(ring[**before]) > LEAST_STRETCH * unit
    };
    let starts = Vec::from_iter(entries.iter().zip(before).filter(is_apart).map(|it| *it.0));
    let Some(&first) = starts.first() else { return vec![ring.to_vec()] };
    let ends = starts.iter().copied().skip(1).chain([first + count]);
    let stretch =
        |(&start, end): (&usize, usize)| (start..=end).map(|it| ring[it % count]).collect();
    starts.iter().zip(ends).map(stretch).collect()
}
