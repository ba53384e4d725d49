//! Turns the points that were drawn into the line of a river, with bends that suit the ground.

use std::f64::consts::TAU;

use super::{MOST_STRAY, RiverLine};
use crate::generate::terrain::Terrain;
use crate::util::geometry::{
    Point, distance_to_segment, evenly_spaced, length, normal_at, smoothed,
};
use crate::util::grid::Grid;
use crate::util::math::{Transition, smoothstep};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;

/// An end of a line is meant to touch what lies within this fraction of the map's longer side.
const TOUCH: f64 = 0.012;
/// The step between the offsets from the drawn line that are tried.
const OFFSET_STEP_PX: f64 = 0.5;
/// From one station to the next, a pixel on, the offset changes by at most this many steps.
const MOST_STEPS: isize = 3;
/// A river keeps this far from the sea and from other rivers until its end.
const CLEARANCE_PX: f64 = 2.5;

/// The lines, each after those that it flows into or branches from. One that was drawn from the sea
/// inland is turned round.
pub(crate) fn in_order_of_laying(mut lines: Vec<RiverLine>, height: &Grid) -> Vec<RiverLine> {
    let touch = TOUCH * height.longer_side() as f64;
    let is_by_the_sea = |at: Point| {
        height[height.index_at(at)] <= 0.0 || height.disc(at, touch).any(|it| height[it.0] <= 0.0)
    };
    let ends = |line: &RiverLine| [line.points[0], line.points[line.points.len() - 1]];
    let touches = |at: Point, line: &RiverLine| {
        line.points.windows(2).any(|step| distance_to_segment(at, step[0], step[1]) < touch)
    };
    lines.retain(|line| !line.points.is_empty());
    for index in 0..lines.len() {
        let [first, last] = ends(&lines[index]);
        let mut others = lines.iter().enumerate().filter(|it| it.0 != index);
        let has_a_mouth = is_by_the_sea(last)
            || height.is_on_edge(height.index_at(last))
            || others.any(|(_, other)| touches(last, other));
        if is_by_the_sea(first) && !has_a_mouth {
            lines[index].points.reverse();
            lines[index].warnings.push("starts at the sea, so it was turned round".into());
        }
    }
    let follows = |line: &RiverLine, other: &RiverLine| {
        let ([source, mouth], other_mouth) = (ends(line), ends(other)[1]);
        // Of two that end together, the longer is the main river.
        let is_main =
            || touches(other_mouth, line) && length(&line.points) >= length(&other.points);
        touches(mouth, other) && !is_main() || touches(source, other) && !touches(other_mouth, line)
    };
    let earlier = |index: usize| -> Vec<usize> {
        (0..lines.len()).filter(|&it| it != index && follows(&lines[index], &lines[it])).collect()
    };
    let mut waiting = Vec::from_iter((0..lines.len()).map(|index| (index, earlier(index))));
    let (mut is_laid, mut ordered) = (vec![false; lines.len()], Vec::new());
    while !waiting.is_empty() {
        let ready = waiting.iter().position(|(_, earlier)| earlier.iter().all(|&it| is_laid[it]));
        let (index, _) = waiting.remove(ready.unwrap_or(0));
        is_laid[index] = true;
        ordered.push(lines[index].clone());
    }
    ordered
}

/// Bends each of the `lines`, and adds it to the terrain's.
pub(super) fn add_bent(terrain: &mut Terrain, lines: Vec<RiverLine>, seed: Seed) {
    let from_sea = terrain.height.map(|it| it <= 0.0).distances_up_to(CLEARANCE_PX as f32 + 1.0);
    let mut is_avoided = from_sea.map(|distance| f64::from(distance) <= CLEARANCE_PX);
    // Against the bare heights a river would hug the foot of every hillside, as straight as its line.
    let mut relief = terrain.height.map(|it| it.max(0.0));
    let around = relief.blurred((MOST_STRAY * relief.longer_side() as f64) as f32);
    relief.update(|cell, height| (height - around[cell]) / terrain.run);
    terrain.river_lines.iter().for_each(|line| avoid(&mut is_avoided, line));
    for mut line in lines {
        line.points = bent(&line, &relief, &is_avoided, seed);
        avoid(&mut is_avoided, &line);
        terrain.river_lines.push(line);
    }
}

fn avoid(is_avoided: &mut Grid<bool>, line: &RiverLine) {
    for at in evenly_spaced(&line.points, 1.0) {
        is_avoided.disc(at, CLEARANCE_PX).for_each(|(cell, _)| is_avoided[cell] = true);
    }
}

/// The way within the line's slack that best keeps to low ground. Where the ground is level, it meanders.
/// `relief` is the height above the ground round about, in runs of a cell.
fn bent(line: &RiverLine, relief: &Grid, is_avoided: &Grid<bool>, seed: Seed) -> Vec<Point> {
    /// Ground that rises by this slope across the slack costs as much as straying by all of it.
    const USUAL_SLOPE: f32 = 0.3;
    /// The cost of a station by the sea or by another river. It outweighs a hillside.
    const AVOIDED_COST: f32 = 6.0;
    /// The river comes back to its line over this many slacks at each end.
    const END_SLACKS: f32 = 2.0;
    let (drawn, slack) = (evenly_spaced(&line.points, 1.0), line.slack);
    if slack < OFFSET_STEP_PX || drawn.len() < 3 {
        return drawn;
    }
    // So many passes round a corner over about half the slack.
    let rounded = smoothed(&drawn, (slack * slack / 2.0) as usize);
    let steps = (slack / OFFSET_STEP_PX) as usize;
    let offset = |step: usize| (step as f64 - steps as f64) * OFFSET_STEP_PX;
    let at = |station: usize, step: usize| {
        rounded[station] + normal_at(&rounded, station) * offset(step)
    };
    let wishes = meander_offsets(&rounded, slack, relief.longer_side() as f64, seed);
    let costs = |station: usize| {
        let from_end = station.min(drawn.len() - 1 - station) as f32;
        let freedom = smoothstep(0.0, END_SLACKS * slack as f32, from_end);
        let room = f64::from(freedom) * (slack - rounded[station].distance(drawn[station]));
        let cost = |step: usize| {
            let spot = at(station, step);
            let ground = relief.sample_at(spot) / USUAL_SLOPE;
            let astray = ((offset(step) - wishes[station]) / slack) as f32;
            let is_close = freedom == 1.0 && is_avoided[relief.index_at(spot)];
            match step == steps || offset(step).abs() <= room {
                true => {
                    ground / slack as f32 + astray * astray + AVOIDED_COST * f32::from(is_close)
                }
                false => f32::INFINITY,
            }
        };
        (0..=2 * steps).map(cost).collect()
    };
    let path = cheapest_path((0..drawn.len()).map(costs).collect());
    smoothed(&Vec::from_iter(path.into_iter().enumerate().map(|(it, step)| at(it, step))), 1)
}

/// How far to the right of each station the river would run over level ground: long bends, with
/// meanders on them that grow downstream.
fn meander_offsets(stations: &[Point], slack: f64, side: f64, seed: Seed) -> Vec<f64> {
    /// The noise of the long bends.
    const BENDS: FractalParams = FractalParams { frequency: 13.0, octaves: 2, gain: 0.6 };
    /// The amplitude of the bends at a noise of 1, in slacks.
    const BEND_AMPLITUDE: f64 = 1.1;
    /// The greatest amplitude of the meanders, in slacks.
    const MEANDER_AMPLITUDE: f64 = 0.55;
    /// The mean length of a meander, in slacks.
    const MEANDER_LENGTH: f64 = 3.0;
    /// The frequency of the noise that makes no two meanders alike.
    const VARIETY_FREQUENCY: f32 = 55.0;
    /// The fraction by which that noise varies their length and their amplitude.
    const VARIETY: f64 = 0.7;
    /// Meanders grow to their full size over these fractions of the river's length.
    const GROWTH: Transition = Transition { from: -0.3, to: 0.6 };
    let stream = &mut seed.stream("drawn rivers");
    let bends = Fractal::of(stream.key(), BENDS);
    let [lengths, amplitudes] = [(); 2].map(|()| Fractal::new(stream.key(), VARIETY_FREQUENCY, 1));
    let mut phase = 0.0;
    let offset = |(index, at): (usize, &Point)| {
        let noise =
            |of: &Fractal| f64::from(of.at((at.to_vec2() / side).to_point()).clamp(-1.0, 1.0));
        phase += TAU / (MEANDER_LENGTH * slack) * (1.0 + VARIETY * noise(&lengths));
        let grown = f64::from(GROWTH.at(index as f32 / stations.len() as f32));
        let meander = grown * (1.0 + VARIETY * noise(&amplitudes)) * libm::sin(phase);
        slack * (BEND_AMPLITUDE * noise(&bends) + MEANDER_AMPLITUDE * meander)
    };
    stations.iter().enumerate().map(offset).collect()
}

/// The step to take at each station so that the sum of their `costs` is least.
fn cheapest_path(mut costs: Vec<Vec<f32>>) -> Vec<usize> {
    /// The cost of changing by one step, which is multiplied by the square of their number. It keeps bends round.
    const TURN_COST: f32 = 0.012;
    let best_before = |before: &[f32], step: usize| {
        let ways = (-MOST_STEPS..=MOST_STEPS).filter_map(|change| {
            let from = step.checked_add_signed(change)?;
            Some((before.get(from)? + TURN_COST * (change * change) as f32, from))
        });
        ways.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a step may stay as it is")
    };
    for station in 1..costs.len() {
        for step in 0..costs[station].len() {
            costs[station][step] += best_before(&costs[station - 1], step).0;
        }
    }
    let mut path = vec![costs[0].len() / 2];
    for before in costs.iter().rev().skip(1) {
        path.push(best_before(before, path[path.len() - 1]).1);
    }
    path.reverse();
    path
}
