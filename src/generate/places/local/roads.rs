//! Finds the parts of a network's roads that an edit has spoilt, and has only those laid anew.

use std::cell::LazyCell;

use super::super::cost_surface::CostSurface;
use super::super::junctions::RoadWorks;
use super::super::pins::distance_m;
use super::super::roads::{TravelCosts, centimetres, ends, prune_dead_ends};
use super::super::settlements::SettlementSite;
use super::Carried;
use crate::util::geometry::{evenly_spaced, length, points_of};
use crate::util::random::Seed;
use crate::util::sorting::Sorting;
use crate::world::{Line, Rank, Road, RoadKind, Settlement};

/// A road is tested at this many points to a cell.
const SAMPLES_PER_CELL: usize = 2;
/// A road leaves its old course at least this many cells before what spoils it, so that it can curve.
const LEAD_IN_CELLS: usize = 4;
/// A road to a settlement that has moved leaves its old course this many times as far back as the move is long.
const LEAD_IN_PER_MOVE: f64 = 2.0;
/// Without a survey, a road is cut only by this many cells in a row, as another map's shores are rough.
const LEAST_UNSURVEYED_CELLS: usize = 3;
/// If more than this fraction of the roads is cut, or of the settlements new, all roads are laid anew.
const MOST_MENDED: f64 = 0.5;

/// A position in metres.
type Node = [f64; 2];

/// The roads of a network on the present land, between the present `homes`. It is `None` if too little of
/// them is left to be worth mending.
pub(in super::super) fn mended_roads(
    carried: Carried,
    homes: &[&Settlement],
    surface: &CostSurface,
    seed: Seed,
) -> Option<Vec<Road>> {
    let Moves { shifted, left, unserved, new } = Moves::of(carried, homes);
    let positions = Vec::from_iter(homes.iter().map(|it| [it.x, it.y]));
    let mut roads = carried.network.roads.clone();
    if roads.is_empty() || new as f64 > MOST_MENDED * homes.len() as f64 {
        return None;
    }
    // The roads of a settlement that has only shifted are no dead ends.
    let served = Vec::from_iter(positions.iter().copied().chain(shifted.iter().map(|it| it.0)));
    prune_dead_ends(&mut roads, left, &served);

    let cutter = Cutter { carried, surface, shifted: &shifted, homes: &positions };
    let Remains { pieces, mut gaps, spoilt_fraction } = cutter.remains_of(roads);
    if spoilt_fraction > MOST_MENDED {
        return None;
    }
    if gaps.is_empty() && unserved.is_empty() {
        return Some(pieces);
    }
    let site =
        |it: &&Settlement| SettlementSite { cell: surface.cell_at([it.x, it.y]), rank: it.rank };
    let costs = TravelCosts::of(surface, &Vec::from_iter(homes.iter().map(site)), seed);
    let mut works = RoadWorks::new(surface, costs, pieces);
    gaps.sort_on(|gap| gap.minor);
    gaps.iter().for_each(|gap| works.link(gap.ends, gap.minor));
    let is_waiting = |it: &Settlement| unserved.iter().any(|other| other.id == it.id);
    let mut reached = Vec::from_iter(homes.iter().copied().filter(|it| !is_waiting(it)));
    for home in &unserved {
        let minor = is_minor(home.rank);
        let fit = reached.iter().filter(|it| minor || !is_minor(it.rank));
        works.connect([home.x, home.y], minor, &Vec::from_iter(fit.map(|it| [it.x, it.y])));
        reached.push(home);
    }
    Some(works.finish(gaps.iter().flat_map(|gap| gap.ends).collect(), &positions))
}

/// Whether a lane is enough for a settlement of this rank.
fn is_minor(rank: Rank) -> bool {
    rank >= Rank::Village
}

/// What has become of the settlements since the roads were laid.
struct Moves<'a> {
    /// The old and the new position of each that has moved so little that its roads follow it.
    shifted: Vec<(Node, Node)>,
    /// Where one stood that is gone, or has moved far.
    left: Vec<Node>,
    /// Those that lack a road of their class, the greatest first.
    unserved: Vec<&'a Settlement>,
    /// How many were not there at all.
    new: usize,
}

impl<'a> Moves<'a> {
    fn of(Carried { network, .. }: Carried, homes: &[&'a Settlement]) -> Self {
        let (mut shifted, mut unserved, mut new) = (Vec::new(), Vec::new(), 0);
        let mut left = network.stops.clone();
        for &home in homes {
            let Some(stop) = network.stops.get(&home.id) else {
                new += 1;
                unserved.push(home);
                continue;
            };
            let at = [home.x, home.y];
            let moved_m = distance_m(stop.at, at);
            // Once it has gone as far as its next neighbour lies, its old roads would lead the wrong way.
            let others = || network.stops.values().filter(|it| it.at != stop.at);
            let is_far = moved_m > 0.0 && others().any(|it| distance_m(it.at, stop.at) < moved_m);
            if !is_far {
                left.remove(&home.id);
                shifted.extend((moved_m > 0.0).then_some((stop.at, at)));
            }
            if is_far || is_minor(stop.rank) && !is_minor(home.rank) {
                unserved.push(home);
            }
        }
        unserved.sort_on(|home| home.rank);
        Self { shifted, left: left.into_values().map(|it| it.at).collect(), unserved, new }
    }
}

/// Two positions that a road joined.
struct Gap {
    ends: [Node; 2],
    minor: bool,
}

/// What is left of the roads without their spoilt parts.
struct Remains {
    pieces: Vec<Road>,
    gaps: Vec<Gap>,
    /// The fraction of their length that the new land has cut.
    spoilt_fraction: f64,
}

struct Cutter<'a> {
    carried: Carried<'a>,
    surface: &'a CostSurface,
    shifted: &'a [(Node, Node)],
    homes: &'a [Node],
}

impl Cutter<'_> {
    fn remains_of(&self, roads: Vec<Road>) -> Remains {
        let Self { carried: Carried { land, .. }, surface, .. } = *self;
        let step_m = surface.cell_m() / SAMPLES_PER_CELL as f64;
        let nearest_dry = LazyCell::new(|| surface.is_dry.nearest());
        // A junction or a landing under new water moves to its shore.
        let moved = |node: Node| match self.shifted.iter().find(|it| it.0 == node) {
            Some(&(_, new)) => new,
            None if self.homes.contains(&node) || !land.cuts(RoadKind::Road, node, surface) => node,
            None => {
                let dry = nearest_dry.as_ref().map(|it| it[surface.cell_at(node)] as usize);
                dry.map_or(node, |cell| surface.position(cell))
            }
        };
        let (mut pieces, mut gaps, mut cut, mut all) = (Vec::new(), Vec::new(), 0, 0);
        for road in roads {
            let samples = evenly_spaced(&points_of(&road.points), step_m);
            let cuts = samples.iter().map(|at| land.cuts(road.kind, [at.x, at.y], surface));
            let is_cut = self.without_slivers(cuts.collect());
            (cut, all) = (cut + is_cut.iter().filter(|&&it| it).count(), all + samples.len());
            let is_spoilt = self.with_lead_ins(&is_cut, ends(&road), step_m);
            if !is_spoilt.contains(&true) {
                pieces.push(road);
                continue;
            }
            let (last, mut first) = (samples.len() - 1, 0);
            let fraction = |sample: usize| sample as f64 / last as f64;
            let node = |sample: usize| match sample {
                0 if is_spoilt[0] => moved(ends(&road)[0]),
                _ if sample == last && is_spoilt[last] => moved(ends(&road)[1]),
                _ => part(&road.points, 0.0, fraction(sample)).pop().unwrap_or_default(),
            };
            for run in is_spoilt.chunk_by(|a, b| a == b) {
                let end = first + run.len() - 1;
                if run[0] {
                    let ends = [first.saturating_sub(1), last.min(end + 1)].map(node);
                    gaps.push(Gap { ends, minor: road.minor });
                } else if end > first {
                    let points = part(&road.points, fraction(first), fraction(end));
                    pieces.push(Road { points, ..road.clone() });
                }
                first = end + 1;
            }
        }
        Remains { pieces, gaps, spoilt_fraction: cut as f64 / all.max(1) as f64 }
    }

    /// Forgives the short cuts of a network that has no survey.
    fn without_slivers(&self, is_cut: Vec<bool>) -> Vec<bool> {
        if self.carried.land.is_surveyed {
            return is_cut;
        }
        let is_long = |run: &[bool]| run.len() >= LEAST_UNSURVEYED_CELLS * SAMPLES_PER_CELL;
        let runs = is_cut.chunk_by(|a, b| a == b);
        runs.flat_map(|run| std::iter::repeat_n(run[0] && is_long(run), run.len())).collect()
    }

    /// Which samples of a road with these `ends` have to go. The longer a cut is, the earlier the way
    /// round it has to start.
    fn with_lead_ins(&self, is_cut: &[bool], ends: [Node; 2], step_m: f64) -> Vec<bool> {
        let (count, least) = (is_cut.len(), LEAD_IN_CELLS * SAMPLES_PER_CELL);
        let (mut is_spoilt, mut first) = (vec![false; count], 0usize);
        let mut spoil = |first: usize, end: usize, lead_in: usize| {
            is_spoilt[first.saturating_sub(lead_in)..count.min(end + lead_in)].fill(true)
        };
        for run in is_cut.chunk_by(|a, b| a == b) {
            if run[0] {
                spoil(first, first + run.len(), least + run.len());
            }
            first += run.len();
        }
        for (end, sample) in ends.into_iter().zip([0, count - 1]) {
            if let Some(&(old, new)) = self.shifted.iter().find(|it| it.0 == end) {
                let lead_in = LEAD_IN_PER_MOVE * distance_m(old, new) / step_m;
                spoil(sample, sample + 1, least + lead_in as usize);
            }
        }
        is_spoilt
    }
}

/// The part of a line between two fractions of its length, with all its corners.
fn part(line: &Line, from: f64, to: f64) -> Line {
    let points = points_of(line);
    let [from_m, to_m] = [from, to].map(|it| it * length(&points));
    let (mut part, mut passed_m) = (Vec::from_iter((from == 0.0).then_some(line[0])), 0.0);
    for (step, &corner) in points.windows(2).zip(&line[1..]) {
        let span_m = step[0].distance(step[1]);
        let cut_at = |cut_m: f64| {
            let at = || step[0].lerp(step[1], (cut_m - passed_m) / span_m);
            (cut_m > passed_m && cut_m <= passed_m + span_m).then(|| centimetres(at()))
        };
        part.extend(cut_at(from_m));
        part.extend(cut_at(to_m).filter(|_| to < 1.0));
        passed_m += span_m;
        part.extend((passed_m > from_m && (passed_m < to_m || to == 1.0)).then_some(corner));
    }
    part
}
