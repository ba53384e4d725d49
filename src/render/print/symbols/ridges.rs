//! Gives peaks their form: the crests between them, the spurs that fall from each, and the ribs of those.
//!
//! Lengths are in symbol units. The view is from the south, so a point is drawn north of its place by its height.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use kurbo::{Point, Vec2};

use super::ranges::{Form, Peak};
use crate::util::geometry::heading;
use crate::util::random::Stream;

/// How much a mountain's base is foreshortened from north to south.
const FORESHORTENING: f64 = 0.42;
/// A crater's radius, as a share of its volcano's height.
pub(super) const CRATER: f64 = 0.17;

#[derive(Clone, Copy)]
pub(super) struct RidgePoint {
    pub plan: Point,
    pub height: f64,
}

impl RidgePoint {
    pub fn seen(self) -> Point {
        self.plan - (0.0, self.height)
    }

    pub fn lerp(self, other: Self, share: f64) -> Self {
        let height = self.height + (other.height - self.height) * share;
        Self { plan: self.plan.lerp(other.plan, share), height }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RidgeKind {
    /// From a peak to the col that parts it from the next.
    Crest,
    /// From a peak to the plain.
    Spur,
    /// From a spur to the plain.
    Rib,
}

/// How dark a face is. The light is from the west.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tone {
    Lit = 1,
    Half,
    Dark,
}

pub(super) struct Ridge {
    /// From the top down.
    pub points: Vec<RidgePoint>,
    pub kind: RidgeKind,
    pub peak: usize,
    /// Of its course in the plan, clockwise from the east.
    pub bearing: f64,
    /// For each side, the run to its foot for each unit of height, and its tone.
    pub faces: [(Vec2, Tone); 2],
}

fn foreshortened(bearing: f64) -> Vec2 {
    Vec2::new(heading(bearing).x, FORESHORTENING * heading(bearing).y)
}

/// `is_free` tells whether a spur may end at a point. Without washes, the forms must be plain to read.
pub(super) fn of(
    peaks: &[Peak],
    unit: f64,
    is_plain: bool,
    is_free: impl Fn(Point) -> bool,
) -> Vec<Ridge> {
    let top = |peak: &Peak| RidgePoint {
        plan: (peak.foot(unit).to_vec2() / unit).to_point(),
        height: peak.height,
    };
    let mut cols = vec![Vec::new(); peaks.len()];
    for (index, peak) in peaks.iter().enumerate() {
        let Some(other) = peak.joins else { continue };
        let (stream, [from, to]) = (&mut Stream::of_key(!peak.key), [&peaks[other], peak].map(top));
        let share = from.height / (from.height + to.height) + stream.between(-0.1, 0.1);
        let aside = (to.plan - from.plan).turn_90() * stream.between(-0.14, 0.14);
        let height = from.height.min(to.height) * stream.between(0.5, 0.68);
        let col = RidgePoint { plan: from.plan.lerp(to.plan, share) + aside, height };
        [index, other].into_iter().for_each(|end| cols[end].push(col));
    }
    let mut ridges = Vec::new();
    for (index, (peak, cols)) in peaks.iter().zip(cols).enumerate() {
        let stream = Stream::of_key(peak.key);
        let mut mountain =
            Mountain { peak, index, is_plain, stream, ridges: Vec::new(), is_free: &is_free };
        mountain.build(top(peak), &cols);
        ridges.extend(mountain.shaded(top(peak)));
    }
    ridges
}

struct Mountain<'a> {
    peak: &'a Peak,
    index: usize,
    is_plain: bool,
    stream: Stream,
    ridges: Vec<Ridge>,
    is_free: &'a dyn Fn(Point) -> bool,
}

impl Mountain<'_> {
    fn build(&mut self, top: RidgePoint, cols: &[RidgePoint]) {
        if self.peak.form == Form::Volcano {
            for step in 0..=8 {
                let sway = if step % 8 == 0 { 0.0 } else { self.stream.between(-0.09, 0.09) };
                let bearing = PI * f64::from(step) / 8.0 + sway;
                let rim = top.plan + foreshortened(bearing) * CRATER * top.height;
                self.spur(RidgePoint { plan: rim, ..top }, bearing, RidgeKind::Spur);
            }
            return;
        }
        cols.iter().for_each(|&col| self.ridge(top, col, RidgeKind::Crest));
        // Where no crest does, a spur parts light from shade, and two more make the skyline.
        for (from, to, near) in [(1.35, 1.8, 0.3), (-0.05, 0.3, 0.6), (PI - 0.3, PI + 0.05, 0.6)] {
            let bearing = self.stream.between(from, to);
            let is_near =
                |it: &Ridge| ((it.bearing - bearing + PI).rem_euclid(TAU) - PI).abs() < near;
            if !self.ridges.iter().any(|it| it.kind != RidgeKind::Rib && is_near(it)) {
                self.spur(top, bearing, RidgeKind::Spur);
            }
        }
    }

    fn spur(&mut self, top: RidgePoint, bearing: f64, kind: RidgeKind) {
        const RIBBED: f64 = 2.0; // no rib starts lower
        let spread = if self.peak.form == Form::Fell { 1.2 } else { 1.0 };
        let run = foreshortened(bearing) * top.height * spread * self.stream.between(1.05, 1.4);
        let share = [1.0, 0.85, 0.7].into_iter().find(|&it| (self.is_free)(top.plan + run * it));
        self.ridge(
            top,
            RidgePoint { plan: top.plan + run * share.unwrap_or(0.6), height: 0.0 },
            kind,
        );
        let is_bare = self.is_plain && (top.height < 4.2 || heading(bearing).x > 0.5);
        if is_bare || kind == RidgeKind::Rib || self.peak.form == Form::Volcano {
            return;
        }
        let (spur, mut side) = (self.ridges.len() - 1, self.stream.pick(&[-1.0, 1.0]));
        for place in (2..self.ridges[spur].points.len() - 1).step_by(3) {
            let points = &mut self.ridges[spur].points;
            if points[place].height > RIBBED {
                // A shoulder.
                let lift = self.stream.between(-0.6, 1.1).max(0.0);
                points[place].height =
                    (points[place].height + lift).min(points[place - 1].height + 0.3);
                let (start, turn) = (points[place], self.stream.between(0.7, 1.1));
                side = if heading(bearing).y < 0.5 { heading(bearing).x.signum() } else { -side };
                self.spur(start, bearing + side * turn, RidgeKind::Rib);
            }
        }
    }

    fn ridge(&mut self, top: RidgePoint, end: RidgePoint, kind: RidgeKind) {
        let (run, stream) = (end.plan - top.plan, &mut self.stream);
        let (stride, jag, hollow) = match self.peak.form {
            Form::Crag if self.is_plain => (1.3, 0.95, stream.between(0.2, 0.5)),
            Form::Crag => (1.15, 1.0, stream.between(0.2, 0.6)),
            Form::Fell => (0.85, 0.6, 0.0),
            Form::Volcano => (1.3, 0.6, 0.7),
        };
        let steps = ((top.seen().distance(end.seen()) / (1.25 * stride)).round() as usize).max(3);
        let (across, first) = (run.turn_90() / run.hypot().max(1e-9), stream.below(2));
        let sway = jag * (0.2 + 0.028 * top.height);
        let point = |step: usize| {
            let along = (step as f64 + stream.between(-0.25, 0.25)) / steps as f64;
            let side = if (step + first).is_multiple_of(2) { 1.0 } else { -1.0 };
            let down = match self.peak.form {
                Form::Fell => along * (0.2 + along * (2.6 - 1.8 * along)),
                _ => along + hollow * along * (1.0 - along),
            };
            let aside = across * side * sway * stream.between(0.3, 1.0) * (0.35 + along);
            let height = top.lerp(end, down).height + side * jag * stream.between(0.0, 0.16);
            RidgePoint { plan: top.plan + run * along + aside, height: height.max(0.0) }
        };
        let points = [top].into_iter().chain((1..steps).map(point)).chain([end]).collect();
        let bearing = libm::atan2(run.y / FORESHORTENING, run.x);
        let faces = [(Vec2::ZERO, Tone::Lit); 2];
        self.ridges.push(Ridge { points, kind, peak: self.index, bearing, faces });
    }

    /// All that lies east of the ridge nearest the south is in shade.
    fn shaded(mut self, top: RidgePoint) -> Vec<Ridge> {
        const FALL_TURN: f64 = 1.13; // from a ridge's bearing to that of the slope beside it
        const RUN: f64 = 0.8; // of that slope, for each unit of height
        let bearings =
            self.ridges.iter().filter(|it| it.kind != RidgeKind::Rib).map(|it| it.bearing);
        let from_south = |bearing: f64| (bearing - FRAC_PI_2).abs();
        let spine =
            bearings.min_by(|&a, &b| from_south(a).total_cmp(&from_south(b))).unwrap_or(FRAC_PI_2);
        for ridge in &mut self.ridges {
            let is_east = match ridge.kind {
                RidgeKind::Rib => ridge.points[0].plan.x > top.plan.x + 0.1 * top.height,
                _ => -FRAC_PI_2 < ridge.bearing && ridge.bearing < spine,
            };
            ridge.faces = [-FALL_TURN, FALL_TURN].map(|turn| {
                let fall = foreshortened(ridge.bearing + turn);
                let tone = match () {
                    _ if is_east && (self.is_plain || fall.x > -0.3)
                        || ridge.bearing == spine && turn < 0.0 =>
                    {
                        Tone::Dark
                    }
                    _ if is_east
                        || fall.x > 0.3 && !(self.is_plain && ridge.kind == RidgeKind::Crest) =>
                    {
                        Tone::Half
                    }
                    _ => Tone::Lit,
                };
                (fall * RUN, tone)
            });
        }
        self.ridges
    }
}
