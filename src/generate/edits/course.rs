//! A feature curve as close-set stations, each with every value filled in. Lengths are pixels.

use super::EditedLand;
use super::settings::{Curve, CurveKind, CurvePoint};
use crate::util::geometry::{Point, Vec2};
use crate::util::grid::Grid;
use crate::util::math::lerp;

/// The distance between stations, as a share of the map.
const SPACING: f32 = 0.006;
const LEAST_SPAN: f64 = 1e-4; // of the map; points that are nearer count as one
const GROUND_REACH: f32 = 0.02; // of the map; the ground so near a station is averaged
const GROUND_SHARE: f32 = 0.6; // of that ground's height, which a range's flank need not climb
const LEAST_RELIEF: f32 = 0.5; // of the crest's height, so a range on high ground is still broad
const USUAL_FLANK: (f32, f32) = (0.015, 0.3); // of the map: the limits of a width not asked for
const USUAL_ENVELOPE: (f32, f32) = (0.2, 0.012); // of the flank, but at least this of the map

#[derive(Clone, Copy)]
pub(super) struct Flank {
    pub size: f32,
    /// Metres over a pixel, if an angle was given.
    pub steepness: Option<f32>,
    pub envelope: f32,
}

#[derive(Clone, Copy)]
pub(super) struct CurveStation {
    pub at: Point,
    pub height_m: f32,
    pub half_plateau: f32,
    /// Left and right.
    pub flanks: [Flank; 2],
}

impl CurveStation {
    pub fn reach(&self) -> f32 {
        self.half_plateau
            + self.flanks.map(|flank| flank.size + flank.envelope).into_iter().fold(0.0, f32::max)
    }
}

impl Flank {
    pub fn towards(self, other: Self, share: f32) -> Self {
        let steepness = match (self.steepness, other.steepness) {
            (Some(own), Some(theirs)) => Some(lerp(own, theirs, share)),
            (own, theirs) => {
                if share < 0.5 {
                    own
                } else {
                    theirs
                }
            }
        };
        Self {
            size: lerp(self.size, other.size, share),
            steepness,
            envelope: lerp(self.envelope, other.envelope, share),
        }
    }
}

pub(super) struct CurvePath {
    /// At least two, which may coincide.
    pub stations: Vec<CurveStation>,
    /// Whether it mostly lies above the ground.
    pub rises: bool,
    /// Whether the author gave its height, so that it holds even against the lie of the land.
    pub is_firm: bool,
    /// Whether its width is left to us, so that its foot may wander.
    pub is_loose: bool,
    pub run: f32,
}

impl CurvePath {
    pub fn of(curve: &Curve, edited: &EditedLand) -> Self {
        let (side, size) = (edited.side(), edited.height.size());
        let mut points: Vec<&CurvePoint> = curve.points.iter().collect();
        points
            .dedup_by(|a, b| a.at.on(size).distance(b.at.on(size)) < LEAST_SPAN * f64::from(side));
        let knots: Vec<Point> = points.iter().map(|point| point.at.on(size)).collect();
        let line = spline(&knots, f64::from(SPACING * side));
        let given = |value: &dyn Fn(&CurvePoint) -> Option<f32>, index: usize| {
            let known: Vec<(f32, f32)> = (0..)
                .zip(&points)
                .filter_map(|(knot, point)| Some((knot as f32, value(point)?)))
                .collect();
            interpolated(&known, line[index].1)
        };
        let ground: Vec<f32> = line
            .iter()
            .map(|&(at, _)| ground_around(&edited.height, at, GROUND_REACH * side))
            .collect();
        let usual = usual_heights(curve.kind, &line, edited);
        let asked = |index: usize| given(&|point| point.height_m, index).or(curve.height_m);
        let heights: Vec<f32> =
            (0..line.len()).map(|index| asked(index).unwrap_or(usual[index])).collect();
        let rises =
            curve.kind != CurveKind::Valley && heights.iter().sum::<f32>() > ground.iter().sum();
        let run = edited.run_for(heights.iter().copied().fold(0.0, f32::max));
        // The flat's width as a share of the map, and the flanks' rise over run.
        let (usual_plateau, grade) = match curve.kind {
            CurveKind::Plateau => (0.12, 0.55),
            _ if rises => (0.0, 0.38),
            _ => (0.008, 0.3),
        };
        let depth =
            ground.iter().zip(&heights).map(|(ground, floor)| (ground - floor).abs()).sum::<f32>()
                / line.len() as f32;
        let station = |index: usize| {
            let (height_m, ground) = (heights[index], ground[index]);
            let relief = if rises {
                (height_m - GROUND_SHARE * ground).max(LEAST_RELIEF * height_m)
            } else {
                f32::midpoint((ground - height_m).abs(), depth)
            };
            let flank = |hand: usize| {
                let steepness = given(&|point| [point.left_deg, point.right_deg][hand], index)
                    .map(|degrees| libm::tanf(degrees.to_radians()) * edited.cell_m);
                let natural = (relief / steepness.unwrap_or(grade * run).max(1e-6) / side)
                    .clamp(USUAL_FLANK.0, USUAL_FLANK.1);
                let size = given(&|point| [point.left_size, point.right_size][hand], index)
                    .or(curve.slope_size)
                    .unwrap_or(natural);
                let envelope =
                    given(&|point| [point.left_envelope, point.right_envelope][hand], index)
                        .unwrap_or((USUAL_ENVELOPE.0 * size).max(USUAL_ENVELOPE.1));
                Flank { size: size * side, steepness, envelope: envelope * side }
            };
            let plateau =
                given(&|point| point.plateau, index).or(curve.plateau).unwrap_or(usual_plateau);
            CurveStation {
                at: line[index].0,
                height_m,
                half_plateau: plateau * side / 2.0,
                flanks: [0, 1].map(flank),
            }
        };
        let is_shaped = |point: &&CurvePoint| {
            [point.left_size, point.right_size, point.left_deg, point.right_deg]
                .iter()
                .any(Option::is_some)
        };
        Self {
            stations: (0..line.len()).map(station).collect(),
            rises,
            is_firm: asked(0).is_some(),
            is_loose: !points.iter().any(is_shaped),
            run,
        }
    }
}

/// The mean height of the land at a point and four more round it, with the sea at 0.
pub(super) fn ground_around(height: &Grid, at: Point, reach: f32) -> f32 {
    let steps = [(0.0, 0.0), (0.9, 0.4), (-0.4, 0.9), (-0.9, -0.4), (0.4, -0.9)];
    steps
        .map(|step| height.sample_at(at + Vec2::from(step) * f64::from(reach)).max(0.0))
        .iter()
        .sum::<f32>()
        / 5.0
}

fn usual_heights(kind: CurveKind, line: &[(Point, f32)], edited: &EditedLand) -> Vec<f32> {
    const END_REACH: f32 = 0.015; // of the map; a valley ends on the lowest ground this near
    const LOWEST_FLOOR: f32 = 0.002; // of the summit, which keeps the sea out of a valley
    const RANGE_ARCH: (f32, f32) = (0.65, 1.4); // of the summit at the ends, arching to 1 midway
    const PLATEAU_HEIGHT: f32 = 0.4; // of the summit: an upland well below the peaks
    let lowest = |at: Point| {
        let near = edited
            .height
            .disc(at, f64::from(END_REACH * edited.side()) + 1.0)
            .map(|(cell, _)| edited.height[cell]);
        near.fold(edited.height.sample_at(at), f32::min).max(LOWEST_FLOOR * edited.summit_m)
    };
    let ends = [line[0].0, line[line.len() - 1].0].map(lowest);
    let height = |index: usize| {
        let along = index as f32 / (line.len() - 1) as f32;
        match kind {
            CurveKind::Range => {
                edited.summit_m * (RANGE_ARCH.0 + RANGE_ARCH.1 * along * (1.0 - along))
            }
            CurveKind::Plateau => PLATEAU_HEIGHT * edited.summit_m,
            // A river's bed flattens toward its lower end.
            CurveKind::Valley if ends[0] < ends[1] => lerp(ends[0], ends[1], along * along),
            CurveKind::Valley => lerp(ends[1], ends[0], (1.0 - along) * (1.0 - along)),
        }
    };
    (0..line.len()).map(height).collect()
}

/// Linear between the `known` places and values, and level beyond them.
fn interpolated(known: &[(f32, f32)], at: f32) -> Option<f32> {
    let next = known.partition_point(|&(place, _)| place <= at);
    let (before, after) = (known.get(next.saturating_sub(1))?, known.get(next).or(known.last())?);
    Some(lerp(before.1, after.1, (at - before.0) / (after.0 - before.0).max(1.0)))
}

/// Points on a Hermite spline through the `knots`, cubic between them and quadratic at the ends.
/// Each comes with its place among the knots.
fn spline(knots: &[Point], spacing: f64) -> Vec<(Point, f32)> {
    let last = knots.len() - 1;
    let mut line = vec![(knots[0], 0.0)];
    for (index, pair) in knots.windows(2).enumerate() {
        let chord = pair[1] - pair[0];
        // Tangents as long as the chord keep a short span from looping.
        let tangent = |knot: usize| {
            (0 < knot && knot < last).then(|| {
                ((knots[knot] - knots[knot - 1]).normalize()
                    + (knots[knot + 1] - knots[knot]).normalize())
                    * chord.hypot()
                    / 2.0
            })
        };
        let (leaving, arriving) = match (tangent(index), tangent(index + 1)) {
            (Some(leaving), Some(arriving)) => (leaving, arriving),
            (Some(leaving), None) => (leaving, 2.0 * chord - leaving),
            (None, Some(arriving)) => (2.0 * chord - arriving, arriving),
            (None, None) => (chord, chord),
        };
        let steps = (chord.hypot() / spacing).ceil() as usize;
        line.extend((1..=steps).map(|step| {
            let t = step as f64 / steps as f64;
            let offset = chord * (t * t * (3.0 - 2.0 * t))
                + (leaving * (1.0 - t) - arriving * t) * (t * (1.0 - t));
            (pair[0] + offset, index as f32 + t as f32)
        }));
    }
    line.extend((last == 0).then_some(line[0]));
    line
}
