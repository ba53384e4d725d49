//! Builds a delta at the mouth of a drawn river: a low plain that bulges into the sea, with arms across it.
//!
//! Positions in a delta are in its lengths, from its apex toward the sea and to the right of that.

use std::ops::RangeInclusive;

use super::network::{End, Network};
use super::{NaturalLand, RiverLine, inlets, line};
use crate::generate::landforms::bank_profile;
use crate::generate::terrain::Terrain;
use crate::util::geometry::{Point, Vec2, heading};
use crate::util::grid::Grid;
use crate::util::math::lerp;
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

/// A delta's length from its apex to the old shore, as a fraction of its river's length.
const LENGTH_FRACTION: f64 = 0.085;
/// The limits of that length, as fractions of the map's longer side.
const LENGTHS: RangeInclusive<f64> = 0.018..=0.042;
/// The plain is a cone that ends in a disc. This is the distance from the apex to the disc's middle.
const DISC_AT: f64 = 0.9;
/// The radius of that disc.
const DISC_RADIUS: f64 = 0.72;
/// The noise that gives the plain's edge its lobes.
const LOBES: FractalParams = FractalParams { frequency: 60.0, octaves: 3, gain: 0.5 };
/// How far the edge moves at a noise of 1.
const LOBE_DEPTH: f64 = 0.16;
/// The plain falls from its apex to its front by this slope, which is enough to drain it.
const PLAIN_SLOPE: f32 = 0.003;
/// The width over which the land round the plain is brought down to it.
const BANK_WIDTH: f64 = 0.8;
/// The arms stray from their lines by this much.
const ARM_SLACK: f64 = 0.11;
/// The middle of an arm lies this much farther from the main river than a straight one's, for each
/// length that its mouth does. So it leaves at a wide angle, and then turns toward the sea.
const ARM_BOW: f64 = 0.17;

/// One of the arms beside the main river.
struct Arm {
    /// How far from the apex it leaves the river.
    fork: f64,
    /// The direction from the disc's middle to its mouth, in degrees to the right of the main river's.
    mouth_deg: f64,
    /// Its fraction of the river's flow.
    flow: f32,
}

/// The outer arms fork first and carry the most, as in the Nile's and the Volga's deltas.
const ARMS: [Arm; 4] = [
    Arm { fork: 0.0, mouth_deg: -78.0, flow: 0.3 },
    Arm { fork: 0.14, mouth_deg: 82.0, flow: 0.3 },
    Arm { fork: 0.62, mouth_deg: 40.0, flow: 0.16 },
    Arm { fork: 0.8, mouth_deg: -38.0, flow: 0.12 },
];

/// Where a delta lies, in pixels.
#[derive(Clone, Copy)]
struct Site {
    apex: Point,
    /// From the apex toward the open sea, one length long.
    axis: Vec2,
}

impl Site {
    fn at(self, along: f64, right: f64) -> Point {
        self.apex + self.axis * along + self.axis.turn_90() * right
    }

    /// How far a point lies outside the plain before its edge is lobed, in lengths. It is negative within.
    fn outside(self, at: Point) -> f64 {
        /// The cone is taken as this many discs.
        const DISCS: u8 = 12;
        let discs = (0..=DISCS).map(|it| f64::from(it) / f64::from(DISCS));
        let gap = |it: f64| at.distance(self.at(it * DISC_AT, 0.0)) / self.axis.hypot();
        discs.map(|it| gap(it) - it * DISC_RADIUS).fold(f64::MAX, f64::min)
    }
}

/// Builds the delta of the terrain's line with this index, and adds the lines of its arms.
pub(super) fn build(terrain: &mut Terrain, index: usize, is_floor: &mut Grid<bool>, seed: Seed) {
    let land = NaturalLand::of(terrain, seed);
    let network = Network::of(&terrain.river_lines[..=index], &land);
    let reaches = Vec::from_iter(network.reaches.iter().filter(|it| it.line == Some(index)));
    let Some(last) = reaches.last() else { return };
    if !matches!(last.end, End::Sea(_)) {
        let text = "has no delta, as it does not end in the sea";
        return terrain.river_lines[index].warnings.push(text.into());
    }
    // The line is about to be cut short, so what was wrong with it would not be found again.
    let faults = network.faults.iter().filter(|it| it.0 == index).map(|it| it.1.clone());
    terrain.river_lines[index].warnings.extend(faults);
    let cells = reaches.iter().flat_map(|it| &it.cells);
    let mut course = Vec::from_iter(cells.map(|&cell| land.surface.centre(cell)));
    let (mouth, side) = (course[course.len() - 1], land.surface.longer_side() as f64);
    let length =
        (LENGTH_FRACTION * course.len() as f64).clamp(LENGTHS.start() * side, LENGTHS.end() * side);
    course.truncate(1 + course.iter().rposition(|at| at.distance(mouth) >= length).unwrap_or(0));
    let apex = course[course.len() - 1];
    // The line itself is kept as far as it reaches, as it also runs through lakes.
    let drawn = &terrain.river_lines[index].points;
    if let Some(at_the_apex) = drawn.iter().rposition(|at| at.distance(apex) < 1.0) {
        course = drawn[..=at_the_apex].to_vec();
    }
    let site = Site { apex, axis: seaward(&land, apex, mouth, length) * length };
    lay_plain(&mut terrain.height, site, land.run, is_floor, seed);

    let main = &terrain.river_lines[index];
    let towards = |fork: f64, mouth_deg: f64, flow: f32| {
        // The line runs well out to sea, past any lobe.
        let out = heading(mouth_deg.to_radians());
        let at = |radius: f64| site.at(DISC_AT + radius * out.x, radius * out.y);
        let (start, rim) = (site.at(fork, 0.0), at(DISC_RADIUS));
        let bow = site.axis.turn_90() * ARM_BOW * DISC_RADIUS * out.y;
        let mut points = vec![start, start.midpoint(rim) + bow, rim];
        let beyond = at(DISC_RADIUS + 2.0 * LOBE_DEPTH);
        points.extend((terrain.height.sample_at(beyond) <= 0.0).then_some(beyond));
        let (slack, mouth_flow) = (ARM_SLACK * length, flow * main.mouth_flow);
        RiverLine { points, slack, mouth_flow, ..RiverLine::default() }
    };
    let trunk = towards(0.0, 0.0, 1.0);
    let arms = Vec::from_iter(ARMS.iter().map(|it| towards(it.fork, it.mouth_deg, it.flow)));
    // The arms would avoid the old line, and the new one would avoid its own upper course.
    let mut lines = std::mem::take(&mut terrain.river_lines);
    line::add_bent(terrain, vec![trunk], seed);
    course.extend(&terrain.river_lines[0].points);
    let trunk = terrain.river_lines[0].points.clone();
    let on_the_trunk = |mut arm: RiverLine| {
        let gap = |at: &&Point| at.distance(arm.points[0]);
        arm.points[0] = *trunk.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(&apex);
        arm
    };
    line::add_bent(terrain, arms.into_iter().map(on_the_trunk).collect(), seed);
    lines[index].points = course;
    lines.extend(terrain.river_lines.drain(1..));
    terrain.river_lines = lines;
}

/// The direction between that of the river's last stretch, and that of the open sea from its mouth.
fn seaward(land: &NaturalLand, apex: Point, mouth: Point, length: f64) -> Vec2 {
    /// The sea is sought within this many lengths of the mouth.
    const REACH: f64 = 1.5;
    let sea = land.surface.disc(mouth, REACH * length).filter(|it| land.is_sea(it.0));
    let open: Vec2 = sea.map(|(cell, _)| land.surface.centre(cell) - mouth).sum();
    let unit = |it: Vec2| it / it.hypot().max(f64::MIN_POSITIVE);
    let between = unit(mouth - apex) + unit(open);
    if between == Vec2::ZERO { Vec2::new(1.0, 0.0) } else { unit(between) }
}

/// Levels the land and fills the sea under the plain. If that would dam a greater bay than the plain
/// itself, the sea is left as it is.
fn lay_plain(height: &mut Grid, site: Site, run: f32, is_floor: &mut Grid<bool>, seed: Seed) {
    let (lobes, length) = (Fractal::of(seed.key("drawn deltas"), LOBES), site.axis.hypot());
    let reach = (DISC_AT + DISC_RADIUS + BANK_WIDTH) * length;
    let (old, mut plain_cells) = (height.clone(), 0);
    for (cell, from_apex) in old.disc(site.apex, reach) {
        let at = old.centre(cell);
        let outside = site.outside(at) + LOBE_DEPTH * f64::from(lobes.at(old.in_map_units(at)));
        let to_the_front = (((DISC_AT + DISC_RADIUS) * length) as f32 - from_apex).max(0.0);
        let plain = 2.0 * LOWEST_LAND + PLAIN_SLOPE * run * to_the_front;
        if outside < 0.0 && !old.is_on_edge(cell) {
            height[cell] = if old[cell] > 0.0 { old[cell].min(plain) } else { plain };
            (is_floor[cell], plain_cells) = (true, plain_cells + 1);
        } else if old[cell] > plain {
            let up = (outside / BANK_WIDTH).clamp(0.0, 1.0) as f32;
            height[cell] = lerp(plain, old[cell], bank_profile(up));
        }
    }
    inlets::keep_a_dammed_sea(height, &old, plain_cells);
}
