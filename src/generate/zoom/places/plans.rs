//! The plans layer of the pyramid. A tile is the plan of one settlement, ruin or tower.
//!
//! All plans are made on one level, so each is the same in every zoom.

use std::sync::Arc;

use kurbo::Rect;

use super::super::level::Level;
use super::super::pyramid::{Tile, TileSet, fingerprint};
use super::super::window::Window;
use super::owners::plan_key;
use super::tiers::Tier;
use super::town_site::Surroundings;
use super::{LocalPlaces, Visibility, position};
use crate::generate::places::Change;
use crate::generate::towns::{self, Notable, PlanKind, PlanRequest, Reason};
use crate::util::error::Result;
use crate::util::geometry::{Point, bounds_of, point, points_of};
use crate::util::sorting::Sorting;
use crate::util::threads::InParallel;
use crate::util::tile_cache::TileIndex;
use crate::util::warnings::Warnings;
use crate::world::{
    Geography, Landmark, LandmarkKind, Line, Plans, Rank, Settlement, SettlementRadii, SiteKind,
    Townscape,
};

/// Plans are made on the last level whose cell is at least this many metres. It is the first to have every farm.
const PLAN_CELL_M: f32 = 3.125;
/// The people who once lived in a ruin, which sets the size of its plan.
const RUIN_PEOPLE: u32 = 110;
/// The people who keep a tower, which sets the size of its plan.
const TOWER_PEOPLE: u32 = 4;

/// Something with a plan, which claims the ground round it.
#[derive(Clone)]
pub(super) struct Claimant {
    pub request: PlanRequest,
    /// Whether it is a ruin or a tower. Such a one gives way to every settlement, and no settlement to it.
    pub is_an_outpost: bool,
    /// Whether it is a secret that the author has added, which no public plan gives way to.
    pub is_laid_last: bool,
    pub visibility: Visibility,
}

impl Claimant {
    /// All that its plan may cover, in the root world's metres.
    pub fn area_m(&self) -> Rect {
        Rect::from_points(self.request.at, self.request.at).inset(self.request.radii().fields_m())
    }

    /// The index of its tile. Plans lie on no lattice, so the hash of its id stands for the column.
    fn index(&self) -> TileIndex {
        TileIndex { row: 0, column: fingerprint(&self.request.id) as i64 }
    }
}

/// One plan, in the root world's metres.
impl Tile for Plans {
    const LAYER: &'static str = "plans";

    fn bytes(&self) -> usize {
        /// About what a building, a street or a field takes, with its points and its texts.
        const BYTES_A_THING: usize = 600;
        BYTES_A_THING * (self.buildings.len() + self.streets.len() + self.fields.len())
    }
}

/// The level that plans are made on.
fn level_of_plans(root: &Geography) -> Level<'_> {
    let mut level = Level { root, depth: 0 };
    while level.cell_m() >= 2.0 * PLAN_CELL_M {
        level.depth += 1;
    }
    level
}

/// That level, if the window reaches it.
fn plan_level(window: Window<'_>) -> Option<Level<'_>> {
    Some(level_of_plans(window.level.root)).filter(|level| level.depth <= window.level.depth)
}

impl LocalPlaces<'_> {
    /// The plans that reach into a window, cut to it and in its own metres.
    pub fn plans_in(&self, window: Window, warnings: &Warnings) -> Result<Plans> {
        let Some(level) = plan_level(window) else { return Ok(Plans::default()) };
        let mut shown = self.claimants(level, window.area_m)?;
        shown.retain(|it| it.visibility.is_shown());
        let tiles = self.plan_tiles(level, &shown)?;
        let mut plans = Plans::default();
        for (Claimant { request, .. }, plan) in shown.iter().zip(tiles) {
            if request.wishes.wall == Some(true) && plan.walls.is_empty() {
                warnings.add(format!(
                    "wall = true had no effect on {}, as its ground or its neighbours leave no room for a wall",
                    if self.invents_names { &request.name } else { &request.id }
                ));
            }
            plans.append(Plans::clone(&plan));
        }
        // A street stays when it is removed, as any other lane.
        let is_removed =
            |id: &str| !id.is_empty() && self.changes.get(id).is_some_and(Change::removes);
        for street in plans.streets.iter_mut().filter(|it| is_removed(&it.id)) {
            (street.id, street.name) = Default::default();
        }
        plans.wards.retain(|it| !is_removed(&it.id));
        Ok(cut_to(window, plans))
    }

    /// The plan of the place with this id, which lies at `at`, in the root world's metres.
    pub fn plan_of(&self, id: &str, at: Point) -> Result<Option<Arc<Plans>>> {
        let level = level_of_plans(self.pyramid.root);
        let mut claimants = self.claimants(level, Rect::from_points(at, at))?;
        claimants.retain(|it| it.request.id == id);
        Ok(self.plan_tiles(level, &claimants)?.pop())
    }

    fn plan_tiles(&self, level: Level, claimants: &[Claimant]) -> Result<Vec<Arc<Plans>>> {
        let set = TileSet { inputs: self.inputs, level: level.depth };
        let indices = Vec::from_iter(claimants.iter().map(Claimant::index));
        self.pyramid.tiles(set, &indices, |missing| {
            let wanted = claimants.iter().zip(&indices).filter(|(_, it)| missing.contains(it));
            self.make_plans(level, &Vec::from_iter(wanted.map(|(claimant, _)| claimant)))
        })
    }

    /// The window, with about all that the plans in it will cover. `finest` is its last tier.
    pub(super) fn area_of_plans_m(&self, window: Window, finest: Tier) -> Rect {
        if plan_level(window).is_none() {
            return window.area_m;
        }
        let homes = self.places.settlements.iter();
        let claims = homes.map(|home| self.of_settlement(home, Visibility::Public).area_m());
        // A plan that reaches into the window has its middle up to its reach away, and goes on as far again.
        let local =
            window.area_m.inset(2.0 * self.greatest_reach_m(finest, SettlementRadii::fields_m));
        claims.filter(|claim| claim.overlaps(window.area_m)).fold(local, |all, it| all.union(it))
    }

    fn make_plans(&self, level: Level, wanted: &[&Claimant]) -> Result<Vec<Plans>> {
        // The tiles that the plans read are made first, so that no two threads make the same.
        let surroundings: Result<Vec<_>> =
            wanted.iter().map(|claimant| self.surroundings_of(claimant, level)).collect();
        let plan = |(claimant, surroundings): (&&Claimant, Surroundings)| {
            let mut request = claimant.request.clone();
            let is_changed = |it: &Notable| self.changes.get(&it.id(request.key)).is_some();
            request.changed_buildings = Notable::all().filter(is_changed).collect();
            towns::plan(&request, &surroundings.site_of(claimant, level))
        };
        Ok(wanted.iter().zip(surroundings?).map_in_parallel(plan).collect())
    }

    /// All whose plans may reach into `area_m`, the most populous first.
    pub(super) fn claimants(&self, level: Level, area_m: Rect) -> Result<Vec<Claimant>> {
        let (places, mut all) = (&self.places, Vec::new());
        for home in &places.settlements {
            let claimant =
                self.of_settlement(home, Visibility::of_root(&home.id, &home.annotation));
            all.push(Claimant { is_laid_last: places.is_laid_last(home), ..claimant });
        }
        for landmark in &places.landmarks {
            let claimant =
                self.of_outpost(landmark, Visibility::of_root(&landmark.id, &landmark.annotation));
            let is_laid_last = places.is_label_laid_last(landmark);
            all.extend(claimant.map(|claimant| Claimant { is_laid_last, ..claimant }));
        }
        for tier in self.tiers(level.depth) {
            let reach_m = self.greatest_reach_m(tier, SettlementRadii::fields_m);
            let reach_m = reach_m.max(SettlementRadii::of(RUIN_PEOPLE).fields_m());
            for tile in self.tiles_near(tier, area_m.inset(reach_m), 0.0)? {
                let sites = tile.site.iter();
                all.extend(sites.map(|site| self.of_settlement(&site.settlement, site.visibility)));
                all.extend(tile.landmark.iter().filter_map(|landmark| {
                    self.of_outpost(landmark, Visibility::after(self.changes.get(&landmark.id))?)
                }));
            }
        }
        all.retain(|it| it.area_m().overlaps(area_m));
        all.sort_with(|a, b| {
            b.request.population.cmp(&a.request.population).then(a.request.id.cmp(&b.request.id))
        });
        Ok(all)
    }

    fn of_settlement(&self, home: &Settlement, visibility: Visibility) -> Claimant {
        let population = self.pyramid.root.population(home);
        let site = if home.harbor { SiteKind::Coast } else { home.site };
        let reason = Reason { site, scape: Townscape::of(home, population) };
        let request = PlanRequest {
            id: home.id.clone(),
            name: home.name.clone(),
            at: position(home),
            kind: if home.rank == Rank::Capital { PlanKind::Capital } else { PlanKind::Settlement },
            population,
            reason: self.settings.town_forms.then_some(reason),
            is_a_harbour: home.harbor,
            wishes: home.annotation.plan,
            changed_buildings: Vec::new(),
            language: self.root_places.names.language_of(home),
            key: plan_key(self.pyramid.root, &home.id, home.annotation.plan.number),
        };
        Claimant { request, is_an_outpost: false, is_laid_last: false, visibility }
    }

    /// The claimant for a ruin or a tower. It is `None` for a landmark of any other kind.
    fn of_outpost(&self, landmark: &Landmark, visibility: Visibility) -> Option<Claimant> {
        let (kind, population) = match landmark.kind {
            LandmarkKind::Ruin => (PlanKind::Ruin, RUIN_PEOPLE),
            LandmarkKind::Tower => (PlanKind::Tower, TOWER_PEOPLE),
            _ => return None,
        };
        let at = Point::new(landmark.x, landmark.y);
        let wishes = self.changes.get(&landmark.id).map(|it| it.plan_wishes()).unwrap_or_default();
        let request = PlanRequest {
            id: landmark.id.clone(),
            name: landmark.name.clone(),
            at,
            kind,
            population,
            reason: None,
            is_a_harbour: false,
            wishes,
            changed_buildings: Vec::new(),
            language: self.root_places.names.language_at(at),
            key: plan_key(self.pyramid.root, &landmark.id, wishes.number),
        };
        Some(Claimant { request, is_an_outpost: true, is_laid_last: false, visibility })
    }
}

/// Leaves out what lies beyond the window, and gives the rest in the window's own metres.
fn cut_to(window: Window, mut plans: Plans) -> Plans {
    let own = |at: &mut [f64; 2]| *at = window.own_m(point(*at));
    let is_shown = |line: &mut Line| {
        let is_shown = bounds_of(&points_of(line)).overlaps(window.area_m);
        line.iter_mut().for_each(own);
        is_shown
    };
    plans.buildings.retain_mut(|it| {
        it.wings.iter_mut().flatten().for_each(own);
        is_shown(&mut it.outline)
    });
    plans.walls.retain_mut(|it| {
        it.gates.iter_mut().chain(&mut it.towers).for_each(own);
        is_shown(&mut it.points)
    });
    plans.fields.retain_mut(|it| is_shown(&mut it.outline));
    plans.streets.retain_mut(|it| is_shown(&mut it.points));
    plans.wards.retain_mut(|it| {
        [it.x, it.y] = window.own_m(Point::new(it.x, it.y));
        window.frame_m().contains(Point::new(it.x, it.y))
    });
    plans
}
