//! Founds a settlement: its roads, its market, its quay and its castle.

use std::f64::consts::TAU;

use kurbo::Rect;

use super::{Obstacles, Pattern, PlanKind, PlanRequest, Town, TownSite, VILLAGE_PEOPLE};
use crate::util::convex::ring;
use crate::util::geometry::{
    Point, evenly_spaced, heading, length, normal_at, pieces, simplified, smoothed, transformed,
};
use crate::util::grid::{Grid, Routes};
use crate::util::math::smoothstep;
use crate::util::random::Stream;
use crate::world::{FieldKind, Plans, StreetKind};

const ROAD_EASE: f32 = 0.76; // of the cost of open ground, so a town reaches out along its roads
const SLOPE_COST: f32 = 1.5; // at the steepest ground that is built on
const BARRIER_COST: f32 = 7.0; // of a stream or a cliff, so a town is slow to cross one
const WATER_COST: f32 = 1e4;
const MAIN_STREET_M: [f64; 2] = [7.5, 5.5]; // in a town, and elsewhere
const QUAY: (f32, f64) = (11.0, 8.0); // its middle's distance from the water, and its width
const PIERS: (f64, f64, f64) = (42.0, 40.0, 3.5); // their spacing, length and width
pub(super) const COURT_LANE_M: f64 = 3.0;

impl<'a> Town<'a> {
    /// It stands where its roads meet, or as near as there is room for its market.
    pub(super) fn found(request: &'a PlanRequest, site: &'a TownSite) -> Option<Self> {
        let (size, radius_m) = (site.height.size(), request.footprint().radius_m);
        let mut on_a_road = Grid::filled(size, false);
        for at in site.roads.iter().flat_map(|road| evenly_spaced(&road.line, 2.0)) {
            on_a_road[site.cell(at)] = true;
        }
        let wanted_m = market_radius_m(request) + 6.0;
        let merit = |cell: usize| {
            f64::from(site.room_m[cell]).min(wanted_m) + 6.0 * f64::from(u8::from(on_a_road[cell]))
                - 0.22 * site.centre(cell).distance(request.at)
                - 25.0 * f64::from(site.slope[cell])
                - 0.12 * f64::from(site.inland_m[cell]) * f64::from(u8::from(request.is_a_harbour))
        };
        let reach = (radius_m + 30.0) / f64::from(site.cell_m);
        let near = site.room_m.disc(site.to_cells * request.at, reach).map(|it| it.0);
        let start = near
            .filter(|&it| site.room_m[it] > 0.0)
            .max_by(|&a, &b| merit(a).total_cmp(&merit(b)))?;

        let cost = Grid::from_index(size, |cell| match () {
            _ if !site.is_own[cell] => WATER_COST,
            _ if on_a_road[cell] => ROAD_EASE,
            _ if site.inland_m[cell] < 3.0 => WATER_COST,
            _ if site.bank_m[cell] < 2.0 || site.slope[cell] > site.steepest => BARRIER_COST,
            _ => 1.0 + SLOPE_COST * smoothstep(0.05, site.steepest, site.slope[cell]),
        });
        let routes = Routes::spread(size, &[start], |_| false, |_, to, step| step * cost[to]);
        let (costs, houses_m) = (&routes.search.cost, request.footprint().houses_m());
        let is_a_plot = |&cell: &usize| {
            site.room_m[cell] > 0.0
                && costs[cell] < WATER_COST
                && site.centre(cell).distance(request.at) < houses_m
        };
        let mut plots: Vec<f32> = (0..costs.len()).filter(is_a_plot).map(|it| costs[it]).collect();
        let needed = (TAU / 2.0 * (radius_m / f64::from(site.cell_m)).powi(2)) as usize;
        let place = needed.min(plots.len().checked_sub(1)?);
        let edge = plots.select_nth_unstable_by(place, f32::total_cmp).1.max(1.0);
        let remoteness =
            Grid::from_index(size, |cell| match site.centre(cell).distance(request.at) {
                out if out < houses_m => (costs[cell] / edge).min(9.0),
                _ => 9.0,
            });

        let area = Rect::from_points(site.centre(0), site.centre(costs.len() - 1));
        Some(Self {
            request,
            site,
            pattern: Pattern::of(request, site),
            stream: Stream::of_key(request.key as u32),
            centre: site.centre(start),
            routes,
            remoteness,
            ways: Vec::new(),
            bridges: Vec::new(),
            obstacles: Obstacles::new(area),
            circuit: None,
            limit: 0.0,
            rears: Vec::new(),
            plans: Plans::default(),
        })
    }

    pub(super) fn lay_the_core(&mut self) {
        let (request, site) = (self.request, self.site);
        for road in &site.roads {
            let width_m = MAIN_STREET_M[usize::from(!request.is_a_town())]
                - f64::from(u8::from(road.is_minor));
            let is_own = road.is_a_ferry && road.line.iter().any(|&at| self.remoteness(at) < 9.0);
            self.add_way(
                simplified(&road.line, 0.15),
                width_m,
                if is_own { StreetKind::Lane } else { StreetKind::Main },
            );
        }
        let mut has_a_landing = false;
        for line in site.roads.iter().filter(|it| it.is_a_ferry).map(|it| &it.line) {
            for (end, before) in [(0, 1), (line.len() - 1, line.len() - 2)] {
                let (at, out) = (line[end], (line[end] - line[before]).normalize());
                if site.at(&site.inland_m, at) < 2.0
                    && site.is_own[site.cell(at)]
                    && out.is_finite()
                {
                    self.add_way(
                        vec![line[before], at + out * PIERS.1 * 0.7],
                        PIERS.2,
                        StreetKind::Pier,
                    );
                    has_a_landing = true;
                }
            }
        }
        let is_joined =
            self.obstacles.streets_by(self.centre, f64::from(site.cell_m)).next().is_some();
        if !is_joined {
            let roads = site.roads.iter().flat_map(|it| evenly_spaced(&it.line, 4.0));
            let cost = |at: &Point| self.routes.search.cost[site.cell(*at)];
            let nearest = roads.min_by(|a, b| cost(a).total_cmp(&cost(b)));
            self.join(nearest.filter(|it| cost(it) < WATER_COST).unwrap_or(request.at), false);
        }
        let is_rural = !request.is_a_town() && request.kind != PlanKind::Tower;
        let is_a_street_village = is_rural
            && request.kind != PlanKind::Ruin
            && request.population > 15
            && self.stream.chance(0.4);
        if !is_a_street_village || self.ways.is_empty() {
            let radius_m = market_radius_m(request).min(site.room(self.centre)).max(5.0);
            let is_green = is_rural
                && request.population > 15
                && !site.is_dry_country()
                && request.kind != PlanKind::Ruin;
            self.add_court(
                self.centre,
                radius_m,
                if is_green { FieldKind::Green } else { FieldKind::Square },
            );
        }
        if request.kind == PlanKind::Capital || request.is_a_town() && self.stream.chance(0.3) {
            self.build_the_castle();
        }
        if request.kind == PlanKind::Tower {
            self.wall_round(self.centre, 35.0);
        }
        let needs_a_quay =
            request.is_a_town() || !has_a_landing && request.population >= VILLAGE_PEOPLE / 3;
        if needs_a_quay && request.kind != PlanKind::Ruin {
            self.lay_the_quay();
        }
    }

    /// A lane by the easiest way from a point toward the centre, as far as the first street if it `stops` there.
    pub(super) fn join(&mut self, from: Point, stops: bool) -> bool {
        let (site, start) = (self.site, self.site.cell(from));
        if self.routes.search.cost[start] >= WATER_COST {
            return false;
        }
        let cells = self.routes.search.back_from(start).into_iter().skip(1);
        let mut line: Vec<Point> =
            [from].into_iter().chain(cells.map(|it| site.centre(it))).collect();
        line = smoothed(&line, 6);
        let met = |(index, &at): (usize, &Point)| {
            let near = self.obstacles.streets_by(at, 7.0).filter(|_| stops && index > 0);
            let (step, _) = near.min_by(|a, b| a.1.total_cmp(&b.1))?;
            let share = (at - step[0]).dot(step[1] - step[0]) / (step[1] - step[0]).hypot2();
            Some((index, step[0].lerp(step[1], share.clamp(0.0, 1.0))))
        };
        if let Some((index, junction)) = line.iter().enumerate().find_map(met) {
            line.truncate(index);
            line.push(junction);
        }
        let half_m = 0.5 * self.pattern.lane_m + 0.5;
        let is_free = line.windows(2).all(|step| self.obstacles.let_pass(step, 0.5));
        if is_free && line.len() > 1 {
            self.add_way(simplified(&line, 0.15), 2.0 * half_m, StreetKind::Lane);
        }
        is_free
    }

    /// An open place with a lane round it, which the streets that end in it meet.
    pub(super) fn add_court(&mut self, middle: Point, radius_m: f64, kind: FieldKind) {
        let (sides, sway) =
            if self.pattern.grid > 0.0 { (4, 0.03) } else { (4 + self.stream.below(3), 0.22) };
        // A green is a swelling of its road.
        let (sides, sway, breadth) =
            if kind == FieldKind::Green { (9, 0.3, 0.55) } else { (sides, sway, 0.78) };
        let nearest =
            self.obstacles.streets_by(middle, radius_m).min_by(|a, b| a.1.total_cmp(&b.1));
        let along = nearest
            .map_or(heading(self.stream.angle()), |(step, _)| (step[1] - step[0]).normalize());
        let corner = |index: usize| {
            let out = heading(
                TAU * (index as f64 + 0.5 + self.stream.between(-sway, sway)) / sides as f64,
            );
            middle + (along * out.x + along.turn_90() * out.y * breadth) * radius_m
        };
        let corners: Vec<Point> = (0..sides).map(corner).collect();
        let share = (1.0 - 1.25 * COURT_LANE_M / (breadth * radius_m)).max(0.1);
        self.obstacles.add(&Vec::from_iter(corners.iter().map(|&at| middle.lerp(at, share))), 0.0);
        self.add_field(&corners, kind);
        self.add_way(ring(&corners), COURT_LANE_M, StreetKind::Lane);
    }

    /// Along the nearest shore, with piers wherever there is open water before it.
    fn lay_the_quay(&mut self) {
        let (site, is_a_town) = (self.site, self.request.is_a_town());
        // A harbour goes down to its water, however far and steep the way.
        let (farthest, steepest) = match self.request.is_a_harbour {
            true => (if is_a_town { 1.6 } else { 4.0 }, 2.0),
            false => (0.8, 1.3 * f64::from(site.steepest)),
        };
        let is_near = |at: Point| {
            self.remoteness(at) < farthest
                && site.at(&site.bank_m, at) > 6.0
                && site.at(&site.slope, at) < steepest
                && self.obstacles.let_pass(&[at, at + (0.1, 0.0)], QUAY.1)
        };
        let shores = site.inland_m.blurred(1.2).contours(QUAY.0);
        let shores =
            shores.iter().map(|it| evenly_spaced(&transformed(site.to_cells.inverse(), it), 6.0));
        let stretches = shores.flat_map(|shore| pieces(&smoothed(&shore, 3), 6.0, is_near));
        let ease = |it: &Vec<Point>| {
            let nearest = evenly_spaced(it, 12.0)
                .into_iter()
                .map(|at| self.remoteness(at))
                .fold(f64::MAX, f64::min);
            (length(it) / 150.0).min(1.0) - nearest
        };
        let Some(quay) = stretches.max_by(|a, b| ease(a).total_cmp(&ease(b))) else { return };
        let mut quay = evenly_spaced(&quay, 6.0);
        let by_ease =
            |&a: &usize, &b: &usize| self.remoteness(quay[a]).total_cmp(&self.remoteness(quay[b]));
        let Some(nearest) = (0..quay.len()).min_by(by_ease) else { return };
        let (landing, half) = (
            quay[nearest],
            (self.request.footprint().radius_m / if is_a_town { 13.0 } else { 45.0 }) as usize + 1,
        );
        quay = quay[nearest.saturating_sub(half)..(nearest + half + 1).min(quay.len())].to_vec();
        if quay.len() < 3 || !self.join(landing, true) {
            return;
        }
        let every = (PIERS.0 / 6.0) as usize;
        for index in (quay.len().min(every) / 2..quay.len()).step_by(every) {
            let across = normal_at(&quay, index);
            let out = across * -site.rise(&site.inland_m, quay[index], 5.0).dot(across).signum();
            let reach_m = f64::from(QUAY.0)
                + PIERS.1 * self.stream.between(0.5, 1.0) * if is_a_town { 1.0 } else { 0.6 };
            let pier = vec![quay[index], quay[index] + out * reach_m];
            let is_open = [1.0, 1.3]
                .iter()
                .all(|it| site.at(&site.inland_m, quay[index] + out * reach_m * *it) < -5.0);
            if is_open && self.obstacles.streets_by(pier[1], 16.0).next().is_none() {
                self.add_way(pier, PIERS.2, StreetKind::Pier);
            }
        }
        let width_m = if is_a_town { QUAY.1 } else { self.pattern.lane_m };
        self.add_way(simplified(&quay, 0.15), width_m, StreetKind::Quay);
    }
}

fn market_radius_m(request: &PlanRequest) -> f64 {
    let radius_m = request.footprint().radius_m;
    match request.kind {
        PlanKind::Tower => 8.0,
        PlanKind::Ruin => 16.0,
        _ if request.is_a_town() => 14.0 + 0.075 * radius_m,
        _ => 4.0 + 0.21 * radius_m,
    }
}
