//! Adds roads to those that are there. A new one uses the old ones where it can, and joins them at junctions.

use std::collections::BTreeMap;

use kurbo::{Line as Segment, ParamCurve, ParamCurveNearest};
use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

use super::cost_surface::CostSurface;
use super::pins::distance_m;
use super::roads::{TravelCosts, centimetres, ends, prune_dead_ends, split};
use crate::util::geometry::{evenly_spaced, length, point, points_of};
use crate::world::{Road, RoadKind};

/// A new road joins an old one at its end if that lies within this many cells, so that no stub is cut off.
const JUNCTION_CELLS: f64 = 1.5;

/// A position in metres at which roads end.
type Node = [f64; 2];

/// A network of roads that is being added to.
pub(super) struct RoadWorks<'a> {
    surface: &'a CostSurface,
    costs: TravelCosts<'a>,
    roads: Vec<Road>,
}

impl<'a> RoadWorks<'a> {
    pub fn new(surface: &'a CostSurface, costs: TravelCosts<'a>, roads: Vec<Road>) -> Self {
        Self { surface, costs, roads }
    }

    /// Joins a settlement to the road or the one of the `towns` that is cheapest to reach. Unless a
    /// `minor` road is enough for it, that is a major one if there is any.
    pub fn connect(&mut self, home: Node, minor: bool, towns: &[Node]) {
        let (surface, by_cell) = (self.surface, self.pave());
        let town_in = |cell: usize| towns.iter().copied().find(|&it| surface.cell_at(it) == cell);
        let town_cells = Vec::from_iter(towns.iter().map(|&it| surface.cell_at(it)));
        let is_fit = |road: &Road, takes_any: bool| {
            road.kind == RoadKind::Road && (takes_any || !road.minor)
        };
        let goal = [minor, true].into_iter().find_map(|takes_any| {
            let has_a_road = |cell: usize| {
                let mut roads = by_cell.get(&cell).into_iter().flatten();
                roads.any(|&it| is_fit(&self.roads[it], takes_any))
            };
            let is_goal = |cell: usize| has_a_road(cell) || town_cells.contains(&cell);
            Some((self.costs.nearest(surface.cell_at(home), is_goal)?, takes_any))
        });
        let Some((cell, takes_any)) = goal else { return };
        let goal = town_in(cell)
            .unwrap_or_else(|| self.junction(surface.position(cell), |it| is_fit(it, takes_any)));
        self.link([home, goal], minor);
    }

    /// Makes sure that a way leads from one position to the other, and a major one unless it is `minor`.
    pub fn link(&mut self, [from, to]: [Node; 2], minor: bool) {
        if from == to {
            return;
        }
        let (surface, by_cell) = (self.surface, self.pave());
        let path = self.costs.cheapest_path(surface.cell_at(to), surface.cell_at(from));
        let roads_in = |cell: usize| by_cell.get(&cell).into_iter().flatten();
        let is_on_a_road = |step: &[usize]| {
            let meet = |one: usize, other: usize| {
                ends(&self.roads[one]).iter().any(|it| ends(&self.roads[other]).contains(it))
            };
            roads_in(step[0]).any(|&one| roads_in(step[1]).any(|&other| meet(one, other)))
        };
        let steps = Vec::from_iter(path.windows(2).map(is_on_a_road));
        // An end that stands beside the road that the path takes needs a few yards to it.
        for (end, step) in [(from, steps.first()), (to, steps.last())] {
            if step == Some(&true) && !self.roads.iter().any(|it| ends(it).contains(&end)) {
                let junction = self.junction(end, |_| true);
                self.lay(&[], [end, junction], minor);
            }
        }
        let mut first = 0;
        for run in steps.chunk_by(|a, b| a == b) {
            let last = first + run.len();
            if !run[0] {
                let ends = [first, last].map(|index| match index {
                    0 => from,
                    _ if index == steps.len() => to,
                    _ => self.junction(surface.position(path[index]), |_| true),
                });
                self.lay(&path[first..=last], ends, minor);
            }
            first = last;
        }
        // Roads may share a cell without meeting.
        if self.way(from, to).is_none() {
            self.lay(&path, [from, to], minor);
        }
        for road in self.way(from, to).into_iter().flatten() {
            self.roads[road].minor &= minor;
        }
    }

    /// The roads, without the stubs that are left at the `seams` where old and new ones were to meet.
    pub fn finish(mut self, seams: Vec<Node>, homes: &[Node]) -> Vec<Road> {
        prune_dead_ends(&mut self.roads, seams.clone(), homes);
        for seam in seams.into_iter().filter(|it| !homes.contains(it)) {
            let meeting = (0..self.roads.len()).filter(|&it| ends(&self.roads[it]).contains(&seam));
            let [one, other] = Vec::from_iter(meeting)[..] else { continue };
            let class = |road: usize| (self.roads[road].kind, self.roads[road].minor);
            if class(one) == class(other) {
                let mut onward = self.roads.remove(other).points;
                let points = &mut self.roads[one].points;
                if points[0] == seam {
                    points.reverse();
                }
                if onward[0] != seam {
                    onward.reverse();
                }
                points.extend(&onward[1..]);
            }
        }
        self.roads
    }

    /// Makes the cells of the roads cheap to travel, and gives the indices of the roads in each.
    fn pave(&mut self) -> BTreeMap<usize, Vec<usize>> {
        let mut by_cell = BTreeMap::<usize, Vec<usize>>::new();
        for (index, road) in self.roads.iter().enumerate() {
            let line = self.surface.extent.in_pixels(&self.surface.height, &road.points);
            for at in evenly_spaced(&line, 0.5) {
                let roads = by_cell.entry(self.surface.height.index_at(at)).or_default();
                roads.extend((roads.last() != Some(&index)).then_some(index));
            }
        }
        self.costs.pave(by_cell.keys().copied());
        by_cell
    }

    /// Adds the stretches along a path of cells, which start and end exactly at the `ends`.
    fn lay(&mut self, path: &[usize], ends: [Node; 2], minor: bool) {
        if ends[0] == ends[1] {
            return;
        }
        let mut roads = self.costs.roads_along(path, ends);
        if roads.is_empty() {
            roads.push(Road::new(RoadKind::Road, minor, ends.to_vec()));
        }
        self.roads.extend(roads.into_iter().map(|road| Road { minor, ..road }));
    }

    /// The nearest point of the roads that pass `is_fit`, at which one of them then ends.
    fn junction(&mut self, near: Node, is_fit: impl Fn(&Road) -> bool) -> Node {
        let roads = self.roads.iter().enumerate().filter(|(_, road)| is_fit(road));
        let feet = roads.flat_map(|(index, road)| {
            road.points.windows(2).enumerate().map(move |(step, it)| {
                let segment = Segment::new(point(it[0]), point(it[1]));
                let nearest = segment.nearest(point(near), 0.0);
                (nearest.distance_sq, index, step, segment.eval(nearest.t))
            })
        });
        let Some((_, road, step, foot)) = feet.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return near;
        };
        let foot = centimetres(foot);
        let mut ends = ends(&self.roads[road]);
        if distance_m(ends[1], foot) < distance_m(ends[0], foot) {
            ends.reverse();
        }
        if distance_m(ends[0], foot) < JUNCTION_CELLS * self.surface.cell_m() {
            return ends[0];
        }
        let onward = split(&mut self.roads[road], step, foot);
        self.roads.insert(road + 1, onward);
        foot
    }

    /// The indices of the roads on the shortest way between two of their ends.
    fn way(&self, from: Node, to: Node) -> Option<Vec<usize>> {
        let key = |at: Node| at.map(f64::to_bits);
        let (mut graph, mut nodes) = (UnGraph::<(), usize>::default(), BTreeMap::new());
        for (index, road) in self.roads.iter().enumerate() {
            let [one, other]: [NodeIndex; 2] =
                ends(road).map(|at| *nodes.entry(key(at)).or_insert_with(|| graph.add_node(())));
            graph.add_edge(one, other, index);
        }
        let (&start, &goal) = nodes.get(&key(from)).zip(nodes.get(&key(to)))?;
        let length_m = |road: usize| length(&points_of(&self.roads[road].points));
        let (_, way) = astar(&graph, start, |it| it == goal, |it| length_m(*it.weight()), |_| 0.0)?;
        let shortest = |step: &[NodeIndex]| {
            let roads = graph.edges_connecting(step[0], step[1]).map(|it| *it.weight());
            roads.min_by(|&a, &b| length_m(a).total_cmp(&length_m(b)))
        };
        way.windows(2).map(shortest).collect()
    }
}
