//! Builds the roads again for the changed places, and adds and removes the author's own.
//!
//! A secret moves no public road. A stretch that leads only to secrets becomes secret itself, and a
//! secret that is added last gets a lane of its own.

use kurbo::{Line as Segment, ParamCurve, ParamCurveNearest, Rect};

use super::super::cost_surface::CostSurface;
use super::super::local::{Carried, mended_roads};
use super::super::roads::{self, TravelCosts, centimetres, ends, split};
use super::super::settlements::SettlementSite;
use super::settings::{Changes, RoadEdit};
use super::{Spot, off_the_map, spots};
use crate::util::geometry::{Point, evenly_spaced, point, points_of, simplified, smoothed};
use crate::util::sorting::Sorting;
use crate::util::warnings::Warnings;
use crate::world::{Bridge, Geography, Rank, River, Road, RoadKind, Settlement};

/// A drawn road meets a place or a road if it ends within this fraction of the map's longer side.
const SNAP_REACH: f64 = 0.008;
/// A removal takes a road within this fraction of the map's longer side from its point, as the road
/// may have shifted since it was pointed at.
const REMOVAL_REACH: f64 = 0.012;

/// Replaces the world's roads and bridges with those that are `carried`, or else with new ones, and
/// makes the author's road edits.
pub(super) fn rebuild(
    world: &mut Geography,
    surface: &CostSurface,
    (changes, has_roads): (&Changes, bool),
    carried: Option<Carried>,
    warnings: &Warnings,
) {
    let site =
        |it: &Settlement| SettlementSite { cell: surface.cell_at([it.x, it.y]), rank: it.rank };
    let homes = || world.places.settlements.iter();
    let in_the_network = || homes().filter(|it| !world.places.is_laid_last(it));
    let sites: Vec<_> = in_the_network().map(site).collect();
    let mut costs = TravelCosts::of(surface, &sites, world.seed);
    let public_homes = Vec::from_iter(in_the_network());
    let roads = has_roads.then(|| {
        let mended = carried.and_then(|it| mended_roads(it, &public_homes, surface, world.seed));
        mended.unwrap_or_else(|| {
            let mut roads = costs.network(&sites);
            roads::end_at(&mut roads, surface, in_the_network());
            roads
        })
    });
    let roads = roads.unwrap_or_default();
    // A new road that was drawn to an old one would run beside it.
    costs.pave([]);
    let mut network = RoadEditor { world, surface, costs, roads };
    let edits = || changes.road.iter().enumerate();
    let warn =
        |index: usize, cause: String| warnings.add(format!("road {} waits, as {cause}", index + 1));
    let removals = |secret: bool| -> Vec<(usize, Point)> {
        (edits().filter(|(_, it)| it.remove && it.secret == secret))
            .flat_map(|(index, it)| it.points.iter().map(move |&at| (index, at)))
            .map(|(index, at)| (index, point(world.extent.metres_at(at))))
            .collect()
    };
    let secret_homes: Vec<Point> = homes()
        .filter(|it| has_roads && world.places.is_laid_last(it))
        .map(|it| point([it.x, it.y]))
        .collect();
    let unmatched = network.remove(removals(false), false);
    for is_secret in [false, true] {
        let drawn = edits().filter(|(_, it)| !it.remove && it.is_secret(world) == is_secret);
        for (index, edit) in drawn {
            network.draw(edit, index, is_secret).unwrap_or_else(|cause| warn(index, cause));
        }
    }
    network.hide_dead_ends();
    secret_homes.into_iter().for_each(|home| network.connect(home));
    for (index, _) in network.remove([unmatched, removals(true)].concat(), true) {
        warn(index, "there is no road to remove at its point".into());
    }
    for (index, _) in edits().filter(|(_, it)| it.remove && it.points.is_empty()) {
        warn(index, "it has no points to tell which road to remove".into());
    }
    let roads = network.roads;
    world.places.bridges = bridges(surface, &roads, &world.waters.rivers);
    world.places.roads = roads;
}

/// The bridges of the `roads`, of which those that are laid last come last. A bridge keeps others away,
/// so theirs are found apart.
fn bridges(surface: &CostSurface, roads: &[Road], rivers: &[River]) -> Vec<Bridge> {
    let first_laid_last = roads.iter().take_while(|it| !it.is_laid_last()).count();
    let mut bridges = roads::bridges(surface, &roads[..first_laid_last], rivers);
    if first_laid_last < roads.len() {
        let all = roads::bridges(surface, roads, rivers).into_iter();
        bridges.extend(all.filter(|it| it.road >= first_laid_last));
        bridges.sort_on(|it| it.river);
    }
    bridges
}

impl RoadEdit {
    /// Whether it is marked so, or would lead to a secret.
    pub(super) fn is_secret(&self, world: &Geography) -> bool {
        let ends = [(&self.from, self.points.first()), (&self.to, self.points.last())];
        let is_at_a_secret = |(id, at): (&String, Option<_>)| match at.filter(|_| id.is_empty()) {
            Some(&at) => spot_near(world, point(world.extent.metres_at(at)), true)
                .is_some_and(|it| it.is_secret),
            None => spots(world).any(|it| it.is_secret && it.id == id.trim()),
        };
        self.secret || !self.remove && ends.into_iter().any(is_at_a_secret)
    }
}

/// The nearest place that a road which ends at `at` could be meant to reach.
fn spot_near(world: &Geography, at: Point, with_secrets: bool) -> Option<Spot<'_>> {
    let is_an_area =
        |id: &str| world.places.landmarks.iter().any(|it| it.id == id && it.radius_m > 0.0);
    let near = spots(world).filter(|spot| {
        spot.at.distance(at) < SNAP_REACH * world.extent.longer_m
            && (with_secrets || !spot.is_secret)
            && !is_an_area(spot.id)
    });
    near.min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
}

/// A point on a road.
#[derive(Clone, Copy)]
struct RoadPoint {
    road: usize,
    /// The index of the road's point before it.
    step: usize,
    at: Point,
}

/// A part of a new road that runs beside no existing road.
struct SeparatePart {
    line: Vec<Point>,
    /// Whether it starts by leaving an existing road.
    leaves: bool,
    /// Whether it ends by joining one.
    joins: bool,
}

/// A road network to which the author's edits are being applied.
struct RoadEditor<'a> {
    world: &'a Geography,
    surface: &'a CostSurface,
    costs: TravelCosts<'a>,
    roads: Vec<Road>,
}

impl RoadEditor<'_> {
    /// The nearest point on a road that passes `is_fit`, within `reach` times the map's longer
    /// side.
    fn nearest(&self, at: Point, reach: f64, is_fit: impl Fn(&Road) -> bool) -> Option<RoadPoint> {
        let roads = self.roads.iter().enumerate().filter(|(_, road)| is_fit(road));
        let near = roads.flat_map(|(road, _)| self.points_near(road, at, reach));
        near.min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
    }

    /// The nearest point on each step of a road, if it lies within `reach` times the map's longer side.
    fn points_near(&self, road: usize, at: Point, reach: f64) -> impl Iterator<Item = RoadPoint> {
        let reach_m = reach * self.world.extent.longer_m;
        let around = Rect::from_points(at, at).inset(reach_m);
        let steps = self.roads[road].points.windows(2).map(|it| [point(it[0]), point(it[1])]);
        (steps.enumerate())
            .filter(move |&(_, [from, to])| Rect::from_points(from, to).overlaps(around))
            .map(move |(step, [from, to])| {
                let segment = Segment::new(from, to);
                RoadPoint { road, step, at: segment.eval(segment.nearest(at, 0.0).t) }
            })
            .filter(move |it| it.at.distance(at) < reach_m)
    }

    /// For each point of a line, whether it lies within [`SNAP_REACH`] of a road that passes `is_fit`.
    fn runs_along(&self, line: &[Point], is_fit: impl Fn(&Road) -> bool) -> Vec<bool> {
        // Most points lie by the same road as the one before, so that road is tried first.
        let mut likeliest = None;
        let is_by_a_road = |&at: &Point| {
            let mut roads = likeliest.into_iter().chain(0..self.roads.len());
            likeliest = roads.find(|&road| {
                is_fit(&self.roads[road]) && self.points_near(road, at, SNAP_REACH).next().is_some()
            });
            likeliest.is_some()
        };
        line.iter().map(is_by_a_road).collect()
    }

    /// Takes out the generated stretch at each point, and returns the points that had none. Each
    /// point comes with the index of its edit.
    fn remove(&mut self, mut points: Vec<(usize, Point)>, secret: bool) -> Vec<(usize, Point)> {
        let (mut to_remove, is_fit) =
            (Vec::new(), |it: &Road| it.drawn.is_none() && it.secret == secret);
        points.retain(|&(_, at)| {
            self.nearest(at, REMOVAL_REACH, is_fit).inspect(|it| to_remove.push(it.road)).is_none()
        });
        while !to_remove.is_empty() {
            let loose_ends: Vec<[f64; 2]> =
                to_remove.iter().flat_map(|&it| ends(&self.roads[it])).collect();
            let mut indices = 0..;
            self.roads.retain(|_| indices.next().is_some_and(|index| !to_remove.contains(&index)));
            // A stretch that now leads nowhere goes too.
            let places = &self.world.places;
            let is_in_the_network = |at: &[f64; 2]| {
                places.settlements.iter().any(|it| [it.x, it.y] == *at && !places.is_laid_last(it))
            };
            let is_a_home = |at: &[f64; 2]| {
                is_in_the_network(at)
                    || spots(self.world).any(|it| it.at == point(*at) && it.is_secret == secret)
            };
            let only_road_at = |at: &[f64; 2]| {
                let mut meeting =
                    (0..self.roads.len()).filter(|&it| ends(&self.roads[it]).contains(at));
                meeting.next().filter(|&it| meeting.next().is_none() && is_fit(&self.roads[it]))
            };
            to_remove =
                loose_ends.iter().filter(|at| !is_a_home(at)).filter_map(only_road_at).collect();
        }
        points
    }

    /// Makes each generated stretch secret that leads to nothing but secret settlements.
    fn hide_dead_ends(&mut self) {
        let world = self.world;
        let secrets = world.places.settlements.iter().filter(|it| it.annotation.secret);
        let mut loose_ends = Vec::from_iter(secrets.map(|it| [it.x, it.y]));
        while let Some(at) = loose_ends.pop() {
            let is_public = spots(world).any(|it| it.at == point(at) && !it.is_secret);
            let mut meeting =
                self.roads.iter_mut().filter(|it| !it.secret && ends(it).contains(&at));
            if let (Some(only), None) = (meeting.next(), meeting.next())
                && only.drawn.is_none()
                && !is_public
            {
                (only.secret, only.in_network) = (true, true);
                loose_ends.extend(ends(only));
            }
        }
    }

    /// Snaps a road's end to a place or a road near it. If the new road is public, the road that it
    /// meets is cut there to make a junction.
    fn meet(&mut self, at: Point, is_secret: bool) -> Point {
        if let Some(spot) = spot_near(self.world, at, is_secret) {
            return spot.at;
        }
        let is_fit = |it: &Road| it.kind == RoadKind::Road && (is_secret || !it.secret);
        let Some(RoadPoint { road, step, at }) = self.nearest(at, SNAP_REACH, is_fit) else {
            return at;
        };
        let (junction, points) = (centimetres(at), &self.roads[road].points);
        if !is_secret && junction != points[0] && junction != points[points.len() - 1] {
            let onward = split(&mut self.roads[road], step, junction);
            self.roads.push(onward);
        }
        point(junction)
    }

    /// Adds the road of the edit with this index, or returns why it cannot be drawn.
    fn draw(&mut self, edit: &RoadEdit, index: usize, is_secret: bool) -> Result<(), String> {
        if let Some(&at) = edit.points.iter().find(|at| !at.is_on_the_map()) {
            return Err(off_the_map(at));
        }
        let spot = |id: &String| {
            let found = || spots(self.world).find(|it| it.id == id.trim()).map(|it| it.at);
            let lack = || format!("no settlement, landmark or marker has the id {id:?}");
            (!id.is_empty()).then(|| found().ok_or_else(lack)).transpose()
        };
        let (from, to) = (spot(&edit.from)?, spot(&edit.to)?);
        let between = edit.points.iter().map(|&at| point(self.world.extent.metres_at(at)));
        let mut line: Vec<Point> = from.into_iter().chain(between).chain(to).collect();
        line.dedup();
        let Some(last) = line.len().checked_sub(1).filter(|&last| last > 0) else {
            return Err("it needs two ends; give it from and to, or two points".into());
        };
        for (end, _) in [(0, from), (last, to)].into_iter().filter(|(_, spot)| spot.is_none()) {
            line[end] = self.meet(line[end], is_secret);
        }
        let stretches = match edit.points.is_empty() {
            true => self.without_parallel_parts(self.easiest_way(line[0], line[last]), is_secret),
            false => self.along(line),
        };
        let finished =
            |road| Road { minor: edit.minor, secret: is_secret, drawn: Some(index), ..road };
        self.roads.extend(stretches.into_iter().map(finished));
        Ok(())
    }

    /// Leaves out the parts that would run along a road, and joins that road in their place.
    /// A way that has no other part stays whole, as the author has asked for something.
    fn without_parallel_parts(&mut self, way: Vec<Road>, is_secret: bool) -> Vec<Road> {
        /// A part runs along a road if it stays near it for this many steps. A shorter part only
        /// crosses or leaves it.
        const LEAST_STEPS: usize = 10;
        /// The way is tested at this many steps to a length of [`SNAP_REACH`].
        const STEPS_PER_REACH: f64 = 3.0;
        let step_m = SNAP_REACH / STEPS_PER_REACH * self.world.extent.longer_m;
        let is_fit = |it: &Road| it.kind == RoadKind::Road && (is_secret || !it.secret);
        let mut parts: Vec<SeparatePart> = Vec::new();
        let (overland, mut kept): (Vec<Road>, Vec<Road>) =
            way.iter().cloned().partition(|it| it.kind == RoadKind::Road);
        for road in overland {
            let line = evenly_spaced(&points_of(&road.points), step_m);
            let near = self.runs_along(&line, is_fit);
            let (mut start, mut passed) = (0, 0);
            for run in near.chunk_by(|a, b| a == b) {
                if run[0] && run.len() >= LEAST_STEPS {
                    parts.extend((passed > 0).then(|| SeparatePart {
                        line: line[start..=passed].to_vec(),
                        leaves: start > 0,
                        joins: true,
                    }));
                    start = passed + run.len() - 1;
                }
                passed += run.len();
            }
            parts.extend((start + 1 < line.len()).then(|| SeparatePart {
                line: line[start..].to_vec(),
                leaves: start > 0,
                joins: false,
            }));
        }
        for SeparatePart { mut line, leaves, joins } in parts {
            if leaves {
                line.insert(0, self.meet(line[0], is_secret));
            }
            if joins {
                line.push(self.meet(line[line.len() - 1], is_secret));
            }
            let points = smoothed(&line, 1).into_iter().map(centimetres).collect();
            kept.push(Road::new(RoadKind::Road, false, points));
        }
        if kept.is_empty() { way } else { kept }
    }

    /// Adds a secret lane from a secret settlement to the nearest road, unless the author has drawn
    /// one.
    fn connect(&mut self, home: Point) {
        if self.roads.iter().any(|road| road.secret && points_of(&road.points).contains(&home)) {
            return;
        }
        let cell = self.surface.cell_at([home.x, home.y]);
        let is_public = |it: &Road| !it.secret && it.kind == RoadKind::Road;
        let mut is_on_a_road = self.surface.height.map(|_| false);
        let step_m = self.world.extent.longer_m / is_on_a_road.longer_side() as f64;
        for road in self.roads.iter().filter(|it| is_public(it)) {
            for at in evenly_spaced(&points_of(&road.points), step_m) {
                is_on_a_road[self.surface.cell_at([at.x, at.y])] = true;
            }
        }
        let reached = self.costs.nearest(cell, |cell| is_on_a_road[cell]);
        let goal = reached
            .and_then(|cell| self.nearest(point(self.surface.position(cell)), 1.0, is_public));
        let lanes = goal.map(|goal| self.easiest_way(home, goal.at)).unwrap_or_default();
        let home = self.world.places.settlements.iter().find(|it| point([it.x, it.y]) == home);
        let minor = home.is_none_or(|it| it.rank >= Rank::Village);
        self.roads.extend(lanes.into_iter().map(|road| Road { minor, secret: true, ..road }));
    }

    /// The stretches of the cheapest path between two positions, or of a straight line if both lie
    /// in one cell.
    fn easiest_way(&self, from: Point, to: Point) -> Vec<Road> {
        let [start, goal] = [from, to].map(|at| self.surface.cell_at([at.x, at.y]));
        let back = self.costs.cheapest_path(start, goal);
        let roads = self.costs.roads_along(&back, [to, from].map(centimetres));
        if roads.is_empty() { self.along(vec![from, to]) } else { roads }
    }

    /// The author's own line with its corners rounded, as roads over land and ferries over water.
    fn along(&self, line: Vec<Point>) -> Vec<Road> {
        /// The step between the points that are smoothed, as a fraction of the map's longer side.
        const ROUNDING_STEP: f64 = 0.004;
        /// The passes of smoothing that round the corners.
        const ROUNDING_PASSES: usize = 4;
        /// The error allowed when a line is simplified, in working cells. It is too small to be
        /// seen.
        const TOLERANCE_CELLS: f64 = 0.03;
        let (world, cell_m) = (self.world, self.world.working_cell_m());
        let rounded =
            smoothed(&evenly_spaced(&line, ROUNDING_STEP * world.extent.longer_m), ROUNDING_PASSES);
        let line = evenly_spaced(&rounded, cell_m);
        let is_wet = |step: usize| world.is_open_water(line[step].midpoint(line[step + 1]));
        let steps: Vec<usize> = (0..line.len() - 1).collect();
        let stretch = |run: &[usize]| {
            let kind = if is_wet(run[0]) { RoadKind::Sea } else { RoadKind::Road };
            let points =
                simplified(&line[run[0]..=run[run.len() - 1] + 1], TOLERANCE_CELLS * cell_m);
            Road::new(kind, false, points.into_iter().map(centimetres).collect())
        };
        let roads = steps.chunk_by(|&a, &b| is_wet(a) == is_wet(b)).map(stretch);
        roads.filter(|road| road.points.iter().any(|at| *at != road.points[0])).collect()
    }
}
