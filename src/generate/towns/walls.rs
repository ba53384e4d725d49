//! The town wall and the castle.

use std::f64::consts::TAU;

use super::houses::Footing;
use super::{PlanKind, Town, line_of};
use crate::util::convex::ring;
use crate::util::geometry::{
    Point, crossing, encloses, evenly_spaced, heading, length, mean, pieces,
};
use crate::world::{BuildingKind, FieldKind, Wall};

const WALLED: f32 = 0.86; // the remoteness that a wall takes in; those who came later live outside
const BOWSHOT_M: f64 = 62.0; // between towers, so that each covers the next
const CLEAR_M: f64 = 4.5; // to each side of a wall, which leaves room for its towers
const WADE_M: f64 = -9.0; // how far inland a wall ends: so far out that no finer shore leaves a gap
const GATE_M: f64 = 12.0; // no tower stands nearer to a gate
const WALL_ODDS: f64 = 0.6; // for a town that is no capital

impl Town<'_> {
    /// The part within it is seen whole from its middle, so the ring cannot cross itself.
    pub(super) fn build_the_wall(&mut self) {
        let (site, request) = (self.site, self.request);
        let is_usual = match request.kind {
            PlanKind::Capital => true,
            PlanKind::Tower => return self.wall_round(self.centre, 27.0),
            _ => self.stream.chance(WALL_ODDS) && request.is_a_town(),
        };
        if !request.wishes.wall.unwrap_or(is_usual) {
            return;
        }
        let cells = (0..self.remoteness.len()).filter(|&it| self.remoteness[it] < WALLED);
        let mut within: Vec<Point> = cells.map(|it| site.centre(it)).collect();
        let middle = mean(&within);
        let count = ((TAU * request.footprint().radius_m * 0.9 / BOWSHOT_M) as usize).max(7);
        let sector = |at: Point| {
            let turn = libm::atan2(at.y - middle.y, at.x - middle.x) / TAU + 1.0;
            (turn * count as f64 + 0.5) as usize % count
        };
        // The far tips along the roads are left outside.
        within.sort_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
        let mut outs = vec![Vec::new(); count];
        within.iter().for_each(|&at| outs[sector(at)].push(at.distance(middle)));
        let reach = |outs: &Vec<f64>| outs.get(outs.len() * 9 / 10).copied().unwrap_or_default();
        let rough: Vec<f64> = outs.iter().map(reach).collect();
        let way = |index: usize| heading(TAU * index as f64 / count as f64);
        let radius = |index: usize| {
            let around = (rough[(index + count - 1) % count] + rough[(index + 1) % count]) / 2.0;
            let mut radius =
                rough[index].max(0.5 * (rough[index] + around)).min(1.15 * around + 25.0).max(30.0);
            // Where a shore is near, the water is the wall.
            let is_wet = |out: &f64| {
                site.at(&site.inland_m, middle + way(index) * (radius + out)) < 2.0 * WADE_M
            };
            radius +=
                (0..14).map(|it| 5.0 * f64::from(it)).find(is_wet).map_or(0.0, |it| it + 10.0);
            radius
        };
        let mut radii: Vec<f64> = (0..count).map(radius).collect();
        let corner =
            |radii: &[f64], index: usize| middle + way(index % count) * radii[index % count];
        // A side goes round the castle, and comes back from a neighbour's land.
        for _ in 0..40 {
            for index in 0..count {
                let side = [index, index + 1].map(|it| corner(&radii, it));
                let is_own = evenly_spaced(&side, 4.0).iter().all(|&at| site.is_own[site.cell(at)]);
                let change = match () {
                    _ if !is_own => -4.0,
                    _ if !self.obstacles.let_pass(&side, CLEAR_M) => 4.0,
                    _ => 0.0,
                };
                [index, index + 1]
                    .into_iter()
                    .for_each(|it| radii[it % count] = (radii[it % count] + change).max(10.0));
            }
        }
        let circuit: Vec<Point> = (0..=count).map(|it| corner(&radii, it)).collect();
        let is_sound = circuit.windows(2).all(|side| {
            self.obstacles.let_pass(side, 2.0)
                && evenly_spaced(side, 4.0).iter().all(|&at| site.is_own[site.cell(at)])
        });
        if is_sound {
            self.add_wall(
                &circuit,
                self.pattern.has_palisades && request.kind != PlanKind::Capital,
            );
            self.circuit = Some(circuit);
        }
    }

    /// Those parts of a ring that stand on land, with a gate for each street that there is so far.
    fn add_wall(&mut self, circuit: &[Point], palisade: bool) {
        let site = self.site;
        let is_built = |at: Point| site.at(&site.inland_m, at) > WADE_M;
        let mut parts = pieces(circuit, 1.0, is_built);
        if parts.len() > 1 && is_built(circuit[0]) {
            let first = parts.remove(0);
            parts.last_mut().into_iter().for_each(|last| last.extend(&first[1..]));
        }
        for part in parts {
            let is_on_land =
                evenly_spaced(&part, 2.0).iter().any(|&at| site.at(&site.inland_m, at) > 4.0);
            if !is_on_land {
                continue;
            }
            let mut gates: Vec<Point> = Vec::new();
            for side in part.windows(2) {
                let steps = self.ways.iter().flat_map(|way| way.line.windows(2));
                for at in steps.filter_map(|step| crossing([side[0], side[1]], [step[0], step[1]]))
                {
                    gates.extend(gates.iter().all(|it| it.distance(at) > 3.0).then_some(at));
                }
                self.obstacles.add(side, CLEAR_M);
            }
            let mut towers: Vec<Point> = Vec::new();
            for at in part.windows(2).flat_map(|side| evenly_spaced(side, 1.4 * BOWSHOT_M)) {
                let is_free = gates.iter().chain(&towers).all(|it| it.distance(at) > GATE_M)
                    && self.obstacles.streets_by(at, 2.0 * CLEAR_M).next().is_none()
                    && site.at(&site.bank_m, at) > 3.0;
                towers.extend((is_free && length(&part) > GATE_M).then_some(at));
            }
            let (points, gates, towers) = (line_of(&part), line_of(&gates), line_of(&towers));
            self.plans.walls.push(Wall {
                points,
                gates,
                towers,
                palisade,
                settlement: self.request.id.clone(),
            });
        }
    }

    fn wall_round(&mut self, middle: Point, radius_m: f64) {
        let (sides, turn) = (5 + self.stream.below(3), self.stream.angle());
        let corner = |index: usize| {
            let out = heading(
                turn + TAU * (index as f64 + self.stream.between(-0.12, 0.12)) / sides as f64,
            );
            middle + out * radius_m * self.stream.between(0.94, 1.0)
        };
        let circuit = ring(&Vec::from_iter((0..sides).map(corner)));
        let mut rim = evenly_spaced(&circuit, 3.0).into_iter();
        if rim.all(|at| self.site.is_own[self.site.cell(at)]) {
            self.add_wall(&circuit, false);
        }
    }

    /// It takes the highest ground that has room for it, away from the market.
    pub(super) fn build_the_castle(&mut self) {
        let site = self.site;
        let full_m = if self.request.kind == PlanKind::Capital { 58.0 } else { 44.0 };
        for radius_m in [full_m, 0.75 * full_m + 3.0] {
            let has_room = |&cell: &usize| {
                (0.3..0.72).contains(&self.remoteness[cell])
                    && f64::from(site.room_m[cell]) > 0.7 * radius_m
            };
            let merit = |cell: usize| {
                site.height[cell] + 8.0 * self.remoteness[cell] - 40.0 * site.slope[cell]
            };
            let mut cells: Vec<usize> =
                (0..site.height.len()).step_by(3).filter(has_room).collect();
            cells.sort_by(|&a, &b| merit(b).total_cmp(&merit(a)));
            let is_free = |&at: &Point| {
                let water_m = site.at(&site.inland_m, at).min(site.at(&site.bank_m, at));
                water_m > radius_m + 4.0
                    && self.obstacles.leave_room(&[at, at + (0.1, 0.0)], radius_m + 6.0)
            };
            let Some(middle) = cells.into_iter().map(|it| site.centre(it)).find(is_free) else {
                continue;
            };
            if !self.join(middle, true) {
                continue;
            }
            self.add_court(middle, 0.3 * radius_m, FieldKind::Square);
            let (court, walls) = (self.ways.len() - 1, self.plans.walls.len());
            self.wall_round(middle, radius_m);
            let side_m = 0.3 * radius_m;
            let keep = Footing::plain(side_m, 0.9 * side_m);
            self.place_notable(BuildingKind::Keep, &keep, Some(court), |_, at| {
                site.at(&site.height, at)
            });
            self.place_notable(
                BuildingKind::Hall,
                &Footing::plain(0.4 * radius_m, 9.0),
                Some(court),
                |_, _| 0.0,
            );
            self.line_way(court);
            self.ways[court].is_open = false;
            // No lane or house of the town comes into the bailey.
            if let Some(wall) = self.plans.walls.get(walls) {
                let corners = crate::util::geometry::points_of(&wall.points[1..]);
                self.rears.clear();
                self.obstacles.add(&corners, CLEAR_M);
            }
            return;
        }
    }

    pub(super) fn is_within_the_wall(&self, at: Point) -> Option<bool> {
        self.circuit.as_ref().map(|circuit| encloses(circuit, at))
    }
}
