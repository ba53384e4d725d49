//! Joins the settlements by least-cost paths. A step on an existing road is cheap, so roads merge.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

use super::cost_surface::CostSurface;
use super::settlements::SettlementSite;
use crate::util::geometry::{Point, crossing, normal_at, simplified, smoothed};
use crate::util::grid::{Grid, Routes};
use crate::util::math::{Transition, smoothstep};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;
use crate::util::sorting::Sorting;
use crate::world::{Biome, Bridge, Rank, River, Road, RoadKind, Settlement};

/// What a step on a road costs, where one across open land costs 1.
const PAVED_COST: f32 = 0.4;
/// The flow from which a river needs a bridge.
const UNFORDABLE_FLOW: f32 = 0.0015;
/// Crossings that are nearer than this fraction of the map's longer side get one bridge.
const BRIDGE_GAP: f64 = 0.012;

/// For each cell on a road, its neighbours on it, and whether that step is on a minor road.
type RoadLinks = BTreeMap<usize, BTreeMap<usize, bool>>;

/// The cost of travel across each cell, and the searches that lay roads by it.
pub(super) struct TravelCosts<'a> {
    surface: &'a CostSurface,
    /// What [`side_offsets`] gives.
    offsets: Grid,
    /// The cost of a level step into each cell.
    ground: Grid,
    /// The cost of changing between land and water in each cell.
    landing: Grid,
    /// Whether a road already runs through each cell.
    is_paved: Grid<bool>,
    /// Whether a cell or one of its neighbours holds a river.
    is_by_a_river: Grid<bool>,
}

/// Links each cell of a path with the next. A step that is already linked keeps its class.
fn add_path(steps: &mut RoadLinks, path: &[usize], minor: bool) {
    for step in path.windows(2) {
        for (a, b) in [(step[0], step[1]), (step[1], step[0])] {
            steps.entry(a).or_default().entry(b).or_insert(minor);
        }
    }
}

/// The cost of a level step into each cell, on land or on water.
fn ground_costs(surface: &CostSurface, seed: Seed) -> Grid {
    /// The noise that bends the roads over a plain.
    const NOISE: FractalParams = FractalParams { frequency: 22.0, octaves: 3, gain: 0.5 };
    /// The most that this noise adds or takes away.
    const NOISE_COST: f32 = 0.7;
    /// The cost of a cell of open, level land.
    const LAND_COST: f32 = 1.1;
    /// The added cost of a slope of 45°. A hillside is hard going even along its contour.
    const SLOPE_COST: f32 = 1.5;
    /// The added cost of a marsh. It more than doubles the cost, so roads go round.
    const MARSH_COST: f32 = 1.5;
    /// The added cost of a shore, which sets a road back from the water's edge.
    const SHORE_COST: f32 = 0.8;
    /// The distance from the water, in cells, over which that cost sets in.
    const SHORE_CELLS: Transition = Transition { from: 3.0, to: 1.0 };
    /// The cost of a cell of open water. A ferry must save a long detour to be worth it.
    const WATER_COST: f32 = 3.6;
    /// The added cost of water beside the land, which keeps ships off the rocks.
    const SHALLOWS_COST: f32 = 4.0;
    /// How far from land that cost reaches, in percent of the map.
    const SHALLOWS_PCT: f32 = 2.0;
    let CostSurface { is_dry, slope, cells_per_pct, .. } = surface;
    let noise = Fractal::of(seed.key("roads"), NOISE).raster(is_dry.size());
    let from_land = is_dry.distances();
    let from_water = is_dry.map(|dry| !dry).distances();
    Grid::from_index(is_dry.size(), |cell| match is_dry[cell] {
        true => {
            let marsh = if surface.biomes[cell] == Biome::Marsh { MARSH_COST } else { 0.0 };
            let shore = SHORE_CELLS.at(from_water[cell]);
            LAND_COST
                + NOISE_COST * noise[cell].clamp(-1.0, 1.0)
                + SLOPE_COST * slope[cell]
                + marsh
                + SHORE_COST * shore
        }
        false => {
            WATER_COST
                + NOISE_COST * noise[cell].clamp(-1.0, 1.0)
                + SHALLOWS_COST * smoothstep(SHALLOWS_PCT * cells_per_pct, 0.0, from_land[cell])
        }
    })
}

/// The cost of changing between land and water in each cell.
fn landing_costs(surface: &CostSurface, sites: &[SettlementSite]) -> Grid {
    /// The cost away from any settlement, as a length of road in percent of the map. It makes
    /// ferries seek a quay.
    const WILD_LANDING_PCT: f32 = 55.0;
    /// The cost of landing at a village's quay, as a length of road in percent of the map. It is a
    /// ferry's second choice.
    const VILLAGE_LANDING_PCT: f32 = 12.0;
    /// The cost of landing at a greater settlement's quay, as a length of road in percent of the
    /// map. It is a ferry's first choice.
    const TOWN_LANDING_PCT: f32 = 5.0;
    /// How far from its settlement a quay may lie, in cells.
    const QUAY_CELLS: f64 = 2.3;
    /// The factor on the cost of landing beside a settlement that stands on the shore.
    const BESIDE_A_QUAY: f32 = 2.0;
    let CostSurface { is_dry, cells_per_pct, .. } = surface;
    let mut landing = Grid::filled(is_dry.size(), WILD_LANDING_PCT * cells_per_pct);
    for site in sites {
        let cost_pct =
            if site.rank >= Rank::Village { VILLAGE_LANDING_PCT } else { TOWN_LANDING_PCT };
        for (cell, _) in is_dry.disc(is_dry.centre(site.cell), QUAY_CELLS) {
            // A place on the shore has its own quay, and a landing beside it would need a road to it.
            let is_beside =
                surface.has_watersides && surface.is_coast(site.cell) && cell != site.cell;
            landing[cell] = cost_pct * cells_per_pct * if is_beside { BESIDE_A_QUAY } else { 1.0 };
        }
    }
    landing
}

impl<'a> TravelCosts<'a> {
    /// The costs before any road is laid. Ferries land most cheaply at the `sites`.
    pub fn of(surface: &'a CostSurface, sites: &[SettlementSite], seed: Seed) -> Self {
        Self {
            surface,
            offsets: side_offsets(surface, seed),
            ground: ground_costs(surface, seed),
            landing: landing_costs(surface, sites),
            is_by_a_river: surface.river.pooled(1, 1, f32::max).map(|flow| flow > 0.0),
            is_paved: Grid::filled(surface.is_dry.size(), false),
        }
    }

    /// Lays the roads that join the `sites`, which must be sorted with the greatest first.
    pub fn network(&mut self, sites: &[SettlementSite]) -> Vec<Road> {
        /// Two neighbours get a major road of their own if the way round costs more than this many
        /// times as much.
        const MAJOR_DETOUR: f32 = 1.7;
        /// Two neighbours get a minor road of their own if the way round costs more than this many
        /// times as much. It is higher than for major roads, so minor roads form fewer loops.
        const MINOR_DETOUR: f32 = 2.6;
        if sites.len() < 2 {
            return Vec::new();
        }
        let mut steps = RoadLinks::new();
        let cells: Vec<usize> = sites.iter().map(|site| site.cell).collect();
        let major_sites = sites.iter().filter(|site| site.rank < Rank::Village).count();
        // The major roads make a whole network by themselves, so that a small map can leave out the
        // rest.
        for (count, minor, detour) in
            [(major_sites, false, MAJOR_DETOUR), (sites.len(), true, MINOR_DETOUR)]
        {
            for (from, to) in self.links(&cells[..count], detour) {
                let path = self.cheapest_path(from, to);
                path.iter().for_each(|&cell| self.is_paved[cell] = true);
                add_path(&mut steps, &path, minor);
            }
        }
        stretches(self.surface, &steps, &cells, &self.offsets)
    }

    /// The stretches of road and ferry along a path of cells, which start and end exactly at the `ends`.
    pub fn roads_along(&self, path: &[usize], ends: [[f64; 2]; 2]) -> Vec<Road> {
        let mut steps = RoadLinks::new();
        add_path(&mut steps, path, false);
        let mut roads = stretches(self.surface, &steps, &[], &self.offsets);
        let centres = Vec::from_iter(
            path.first().into_iter().chain(path.last()).map(|&it| self.surface.position(it)),
        );
        for at in roads.iter_mut().flat_map(|road| &mut road.points) {
            *at = centres.iter().position(|centre| centre == at).map_or(*at, |end| ends[end]);
        }
        roads
    }

    /// Gives the discount of a road to just these cells.
    pub fn pave(&mut self, cells: impl IntoIterator<Item = usize>) {
        self.is_paved.values.fill(false);
        cells.into_iter().for_each(|cell| self.is_paved[cell] = true);
    }

    /// The goal cell that is cheapest to reach.
    pub fn nearest(&self, from: usize, is_goal: impl Fn(usize) -> bool) -> Option<usize> {
        let step_cost = |a, b, length| self.step_cost(a, b, length);
        Routes::spread(self.ground.size(), &[from], is_goal, step_cost).goal
    }

    /// The cells of a path between two cells that is the cheapest, or nearly so, from `to` back to `from`.
    pub fn cheapest_path(&self, from: usize, to: usize) -> Vec<usize> {
        /// The factor on the A* estimate of the cost that remains. Guessing high speeds the search,
        /// at the risk of a costlier path.
        const GUESS_SCALE: f32 = 1.7;
        let step_cost = |a, b, length| self.step_cost(a, b, length);
        let remains = |cell| GUESS_SCALE * PAVED_COST * self.surface.distance(cell, to);
        let routes =
            Routes::guided(self.ground.size(), &[from], |cell| cell == to, step_cost, remains);
        routes.search.back_from(to)
    }

    /// The cost of a step between two neighbours that are `length` cells apart.
    #[inline(always)]
    fn step_cost(&self, from: usize, to: usize, length: f32) -> f32 {
        /// The factor on the square of a step's rise over run. It makes a road wind up a steep
        /// slope.
        const GRADE_COST: f32 = 20.0;
        /// The factor on the square root of a river's flow, which is a measure of its width.
        const CROSSING_COST: f32 = 70.0;
        let CostSurface { height, is_dry, river, run, .. } = self.surface;
        let grade = if is_dry[from] && is_dry[to] {
            (height[to] - height[from]) / (length * run)
        } else {
            0.0
        };
        let effort = length * (self.ground[to] + GRADE_COST * grade * grade);
        let landing = match (is_dry[from], is_dry[to]) {
            (true, false) => self.landing[from],
            (false, true) => self.landing[to],
            _ => 0.0,
        };
        if self.is_paved[from] && self.is_paved[to] {
            return PAVED_COST * (effort + landing);
        }
        let width = if self.is_by_a_river[to] { river.crossed(from, to).sqrt() } else { 0.0 };
        effort + landing + CROSSING_COST * width
    }

    /// The pairs of `cells` to join: the cheapest first, and then those for which the way round
    /// would be more than `detour` times as long.
    fn links(&self, cells: &[usize], detour: f32) -> Vec<(usize, usize)> {
        let routes = Routes::spread(
            self.ground.size(),
            cells,
            |_| false,
            |a, b, length| self.step_cost(a, b, length),
        );
        let mut neighbours: BTreeMap<(u32, u32), f32> = BTreeMap::new();
        let differs = |cell: usize, step: usize| {
            routes.origin.values.get(cell + step).is_some_and(|&other| other != routes.origin[cell])
        };
        let width = routes.origin.columns;
        let is_on_a_border = |&cell: &usize| {
            [1, width]
                .iter()
                .any(|&step| differs(cell, step) || cell >= step && differs(cell - step, step))
        };
        for cell in (0..routes.origin.len()).filter(is_on_a_border) {
            for (_, next) in routes
                .origin
                .neighbours(cell)
                .filter(|&(_, next)| routes.origin[cell] < routes.origin[next])
            {
                let cost = routes.search.cost[cell]
                    + routes.search.cost[next]
                    + self.step_cost(cell, next, 1.0);
                let known =
                    neighbours.entry((routes.origin[cell], routes.origin[next])).or_insert(cost);
                *known = known.min(cost);
            }
        }
        let mut pairs: Vec<_> = neighbours.into_iter().collect();
        pairs.sort_rising(|it| it.1);
        let mut network = UnGraph::<usize, f32>::default();
        cells.iter().for_each(|&cell| _ = network.add_node(cell));
        let mut links = Vec::new();
        for ((a, b), cost) in pairs {
            let (a, b) = (NodeIndex::from(a), NodeIndex::from(b));
            let round = astar(&network, a, |node| node == b, |edge| *edge.weight(), |_| 0.0);
            if round.is_none_or(|(round, _)| round > detour * cost) {
                network.add_edge(a, b, cost);
                links.push((network[a], network[b]));
            }
        }
        links
    }
}

/// Cuts the network at its settlements, junctions and landings, and smooths each piece.
fn stretches(
    surface: &CostSurface,
    steps: &RoadLinks,
    homes: &[usize],
    offsets: &Grid,
) -> Vec<Road> {
    /// The passes of smoothing that take the grid's steps out of a road.
    const SMOOTHING_PASSES: usize = 3;
    /// The error allowed when a line is simplified, in cells. It is too small to be seen.
    const TOLERANCE_CELLS: f64 = 0.03;
    let class = |a: usize, b: usize| {
        let kind =
            if surface.is_dry[a] && surface.is_dry[b] { RoadKind::Road } else { RoadKind::Sea };
        (kind, steps[&a][&b])
    };
    let is_end = |cell: usize| {
        let classes: Vec<_> = steps[&cell].keys().map(|&next| class(cell, next)).collect();
        classes.len() != 2 || classes[0] != classes[1] || homes.contains(&cell)
    };
    let (mut roads, mut walked) = (Vec::new(), BTreeSet::new());
    for (&start, onward) in steps.iter().filter(|(cell, _)| is_end(**cell)) {
        for &second in onward.keys() {
            if walked.contains(&(start, second)) {
                continue;
            }
            let (mut cells, mut before, mut cell) = (vec![start, second], start, second);
            while !is_end(cell) {
                let next = steps[&cell].keys().find(|&&next| next != before);
                (before, cell) = (cell, *next.expect("a road that does not end goes on"));
                cells.push(cell);
            }
            walked.insert((cell, before));
            let (kind, minor) = class(start, second);
            let line: Vec<Point> = cells.iter().map(|&cell| surface.height.centre(cell)).collect();
            let line = if kind == RoadKind::Sea {
                rounded_at_sea(surface, line)
            } else {
                winding(surface, smoothed(&line, SMOOTHING_PASSES), offsets)
            };
            let points = surface.line_in_metres(&simplified(&line, TOLERANCE_CELLS));
            roads.push(Road::new(kind, minor, points));
        }
    }
    roads
}

/// How far a road is shifted to its side in each cell, in cells: not at all near water.
fn side_offsets(surface: &CostSurface, seed: Seed) -> Grid {
    /// The noise that gives roads long, easy bends.
    const NOISE: FractalParams = FractalParams { frequency: 24.0, octaves: 2, gain: 0.5 };
    /// The greatest shift, in percent of the map. It is small enough that a road keeps to its
    /// valley.
    const MOST_PCT: f32 = 0.55;
    /// The distance from water, in cells, from no shift to the full one.
    const FROM_WATER_CELLS: Transition = Transition { from: 1.5, to: 6.0 };
    let is_wet = Grid::from_index(surface.river.size(), |cell| {
        !surface.is_dry[cell] || surface.river[cell] > 0.0
    });
    let from_water = is_wet.distances();
    let mut offsets = Fractal::of(seed.key("bends in roads"), NOISE).raster(from_water.size());
    offsets.update(|cell, noise| {
        MOST_PCT
            * surface.cells_per_pct
            * noise.clamp(-1.0, 1.0)
            * FROM_WATER_CELLS.at(from_water[cell])
    });
    offsets
}

/// Bends a road by the [`side_offsets`]. Over level ground the cheapest path is dead straight,
/// which no old road is.
fn winding(surface: &CostSurface, line: Vec<Point>, offsets: &Grid) -> Vec<Point> {
    /// The bends die out over this length at each end, in percent of the map, so that roads still
    /// meet.
    const END_FADE_PCT: f32 = 1.5;
    let strayed = |index: usize| {
        let from_end = index.min(line.len() - 1 - index) as f32;
        let strength = smoothstep(0.0, END_FADE_PCT * surface.cells_per_pct, from_end);
        line[index] + normal_at(&line, index) * f64::from(strength * offsets.sample_at(line[index]))
    };
    smoothed(&(0..line.len()).map(strayed).collect::<Vec<_>>(), 1)
}

/// Rounds a ferry's course into long curves, as far as the shores allow.
fn rounded_at_sea(surface: &CostSurface, mut line: Vec<Point>) -> Vec<Point> {
    /// The passes of smoothing for each point of the course.
    const PASSES_PER_POINT: usize = 3;
    /// The most passes in all, which bounds the time.
    const MOST_PASSES: usize = 500;
    /// The final passes, which ignore the shores and round the corners that those have left.
    const LAST_PASSES: usize = 2;
    for _ in 0..(PASSES_PER_POINT * line.len()).min(MOST_PASSES) {
        let rounder = smoothed(&line, 1);
        for (at, moved) in line.iter_mut().zip(rounder) {
            if !surface.is_dry[surface.is_dry.index_at(moved)] {
                *at = moved;
            }
        }
    }
    smoothed(&line, LAST_PASSES)
}

/// Moves each road end from the centre of a settlement's cell to the settlement itself. One that
/// was moved or kept may stand anywhere in its cell.
pub(super) fn end_at<'a>(
    roads: &mut [Road],
    surface: &CostSurface,
    homes: impl Iterator<Item = &'a Settlement>,
) {
    for home in homes {
        let centre = surface.position(surface.cell_at([home.x, home.y]));
        for road in roads.iter_mut() {
            for end in [0, road.points.len() - 1] {
                if road.points[end] == centre {
                    road.points[end] = [home.x, home.y];
                }
            }
        }
    }
}

/// A road's first point and its last.
pub(super) fn ends(road: &Road) -> [[f64; 2]; 2] {
    [road.points[0], road.points[road.points.len() - 1]]
}

/// A position in metres, rounded to whole centimetres.
pub(super) fn centimetres(at: Point) -> [f64; 2] {
    [at.x, at.y].map(|metres| (metres * 100.0).round() / 100.0)
}

/// Ends a road at a `junction` that lies after its point with the index `step`, and gives the rest of it.
pub(super) fn split(road: &mut Road, step: usize, junction: [f64; 2]) -> Road {
    let mut onward = [&[junction], &road.points[step + 1..]].concat();
    road.points.truncate(step + 1);
    road.points.push(junction);
    road.points.dedup();
    onward.dedup();
    Road { points: onward, ..road.clone() }
}

/// Takes out each road that leads only to one of the `loose_ends`, and then those that led only to it.
/// A road to one of the `homes` leads somewhere.
pub(super) fn prune_dead_ends(
    roads: &mut Vec<Road>,
    mut loose_ends: Vec<[f64; 2]>,
    homes: &[[f64; 2]],
) {
    while let Some(end) = loose_ends.pop() {
        let meeting =
            Vec::from_iter((0..roads.len()).filter(|&it| ends(&roads[it]).contains(&end)));
        if let ([only], false) = (&meeting[..], homes.contains(&end)) {
            loose_ends.extend(ends(&roads.remove(*only)));
        }
    }
}

/// Finds where roads cross rivers that are too large to ford.
pub(super) fn bridges(surface: &CostSurface, roads: &[Road], rivers: &[River]) -> Vec<Bridge> {
    let point = |&[x, y]: &[f64; 2]| Point::new(x, y);
    let mut bridges: Vec<Bridge> = Vec::new();
    let apart = BRIDGE_GAP * surface.extent.longer_m;
    for (river, course) in rivers.iter().enumerate() {
        let wide = course.flow.partition_point(|&flow| flow < UNFORDABLE_FLOW);
        let spots =
            course.points[wide..].iter().map(|at| kurbo::Rect::from_points(point(at), point(at)));
        let Some(around) = spots.reduce(|a, b| a.union(b)) else { continue };
        for (road, way) in roads.iter().enumerate().filter(|(_, way)| way.kind == RoadKind::Road) {
            for step in way.points.windows(2).map(|step| [point(&step[0]), point(&step[1])]) {
                if !around.overlaps(kurbo::Rect::from_points(step[0], step[1])) {
                    continue;
                }
                let reaches = course.points[wide..].windows(2);
                for at in
                    reaches.filter_map(|reach| crossing(step, [point(&reach[0]), point(&reach[1])]))
                {
                    if bridges
                        .iter()
                        .all(|bridge| at.distance(Point::new(bridge.x, bridge.y)) > apart)
                    {
                        let [x, y] = centimetres(at);
                        bridges.push(Bridge { x, y, road, river });
                    }
                }
            }
        }
    }
    bridges
}
