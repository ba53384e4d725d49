//! Divides the land among the realms, and traces their outlines and borders.
//!
//! Where a network holds an earlier division, that stays. Only a new capital, a realm that is gone and the
//! author's own strokes and lines move a border, and only the lines that they touch are traced again.

use kurbo::Rect;

use super::cost_surface::CostSurface;
use super::guides::Guides;
use super::local::Carried;
use super::realms::{self, Seat};
use super::territories::Territories;
use crate::util::clip::clipped_to_rect;
use crate::util::geometry::{At, Point, evenly_spaced};
use crate::util::grid::{Grid, Routes};
use crate::util::random::Seed;
use crate::world::{Border, Line, Outlines, Places, Realm, Settlement};

/// A line within this many cells of a cell that has changed is traced again.
const TOUCH_CELLS: f32 = 2.5;

/// Which realm has which land, before the lines are traced.
pub(super) struct Division<'a> {
    surface: &'a CostSurface,
    pub claims: Territories,
    earlier: Option<EarlierDivision<'a>>,
    /// The rings that the author has drawn, in metres.
    drawn: Vec<Line>,
}

struct EarlierDivision<'a> {
    carried: Carried<'a>,
    /// The index of each of the network's lands among the present realms.
    realms: Vec<Option<usize>>,
    /// Its indices are those of the network's lands.
    lands: Territories,
}

impl<'a> Division<'a> {
    /// Gives the `realms` their land. Each has one of the `seats`, or none. Those whose land is not
    /// `carried` grow from there.
    pub fn of(
        surface: &'a CostSurface,
        (realms, seats): (&[Realm], &[Option<Seat>]),
        carried: Option<Carried<'a>>,
        seed: Seed,
    ) -> Self {
        let earlier = carried.map(|carried| {
            let lands = &carried.network.lands;
            let outlines = lands.iter().map(|it| &it.outlines);
            let index = |id: &String| realms.iter().position(|it| it.id == *id);
            EarlierDivision {
                carried,
                realms: lands.iter().map(|it| index(&it.realm)).collect(),
                lands: Territories::with_free_land(surface, outlines, &carried.land.was_sea()),
            }
        });
        let earlier = earlier.filter(|it| it.realms.iter().any(Option::is_some));
        let Some(old) = &earlier else {
            let claims = realms::claim(surface, seats, seed);
            return Self { surface, claims, earlier, drawn: Vec::new() };
        };
        let mut claims = old.lands.regrouped(realms.len(), |_, land| old.realms[land?]);
        if old.realms.contains(&None) {
            let is_vacant = |cell| old.lands.at(cell).is_some_and(|it| old.realms[it].is_none());
            claims = shared_out(surface, &claims, is_vacant, |_| true, seed);
        }
        let is_new = |realm: usize| seats[realm].is_some() && !old.realms.contains(&Some(realm));
        if (0..realms.len()).any(is_new) {
            claims = with_new_realms(surface, &claims, seats, is_new, seed);
        }
        Self { surface, claims, earlier, drawn: Vec::new() }
    }

    /// The same division, to be traced on another surface of the same size.
    pub fn on(self, surface: &'a CostSurface) -> Self {
        Self { surface, ..self }
    }

    /// Gives a realm all that lies within a ring of shares of the map, and gives those cells.
    pub fn enclose(&mut self, realm: usize, ring: &[At]) -> Grid<bool> {
        /// The ring is cut off this many cells beyond the map, where no line will follow it.
        const MARGIN_CELLS: f64 = 4.0;
        let size = self.surface.height.size();
        let map = Rect::new(0.0, 0.0, size.0 as f64, size.1 as f64).inset(MARGIN_CELLS);
        let mut ring = Vec::from_iter(ring.iter().chain(ring.first()).map(|at| at.on(size)));
        ring = clipped_to_rect(ring, map, true);
        ring.extend(ring.first().copied());
        ring.dedup();
        if ring.len() < 2 {
            return Grid::filled(size, false);
        }
        let is_inside = Grid::inside(size, std::slice::from_ref(&ring));
        let holder = |cell: usize, old| if is_inside[cell] { Some(realm) } else { old };
        self.claims = self.claims.regrouped(self.claims.count(), holder);
        self.drawn.push(self.surface.line_in_metres(&ring));
        is_inside
    }

    /// Gives each of these realms just what lies within its ring. What they held besides goes to the
    /// other realms, if there are any.
    pub fn confine(&mut self, rings: &[(usize, &[At])], seed: Seed) {
        if rings.is_empty() {
            return;
        }
        let insides = Vec::from_iter(rings.iter().map(|&(realm, ring)| self.enclose(realm, ring)));
        let is_confined = |realm: usize| rings.iter().any(|it| it.0 == realm);
        let is_vacant = |cell: usize| {
            self.claims.at(cell).is_some_and(is_confined) && !insides.iter().any(|it| it[cell])
        };
        self.claims =
            shared_out(self.surface, &self.claims, is_vacant, |it| !is_confined(it), seed);
    }

    /// Gives the `places` their outlines and borders, and each settlement its realm. Returns the claims.
    pub fn trace(self, places: &mut Places) -> Territories {
        let Self { surface, claims, earlier, drawn } = self;
        let lands = earlier.iter().flat_map(|it| &it.carried.network.lands);
        let touched = earlier.as_ref().map(|it| it.touched(surface, &claims, &drawn));
        let is_untouched = touched.as_ref().is_some_and(|it| !it.values.contains(&true));
        let (claims, mut outlines, mut borders) = match is_untouched {
            true => (claims, vec![Vec::new(); places.realms.len()], Vec::new()),
            false => {
                let guides = Guides::of(surface, &drawn, lands.flat_map(|it| &it.outlines));
                let claims = claims.following(guides);
                let (outlines, borders) = (claims.outlines(surface), claims.borders(surface));
                (claims, outlines, borders)
            }
        };
        let earlier = earlier.as_ref().zip(touched.as_ref());
        if let Some((earlier, touched)) = earlier {
            earlier.restore_lines(surface, touched, &mut outlines, &mut borders);
        }
        places.realms.iter_mut().zip(outlines).for_each(|(realm, it)| realm.outlines = it);
        places.borders = borders;

        // A line that follows a guide may pass a settlement on the other side than the cells do.
        let exact = (earlier.is_some() || !drawn.is_empty()).then(|| Outlines::of_realms(places));
        let realms = &places.realms;
        let realm_of = |home: &Settlement| {
            let cell = surface.cell_at([home.x, home.y]);
            let stop = earlier.filter(|(_, touched)| !touched[cell]);
            match stop.and_then(|(it, _)| it.carried.network.unmoved(home)) {
                Some(stop) => realms.iter().position(|it| Some(&it.id) == stop.realm.as_ref()),
                None => exact
                    .as_ref()
                    .and_then(|it| it.at(Point::new(home.x, home.y)))
                    .or(claims.at(cell)),
            }
        };
        places.settlements.iter_mut().for_each(|home| home.realm = realm_of(home));
        places.drawn_borders = drawn;
        claims
    }
}

impl EarlierDivision<'_> {
    /// Whether each cell lies by one that has changed hands, by a new shore or by a `drawn` line.
    fn touched(&self, surface: &CostSurface, claims: &Territories, drawn: &[Line]) -> Grid<bool> {
        let mut has_changed = Grid::from_index(surface.height.size(), |cell| {
            let was = self.lands.at(cell).map(|it| self.realms[it]);
            self.carried.land.has_shore_moved[cell] || was != claims.at(cell).map(Some)
        });
        drawn.iter().flat_map(|it| cells_along(surface, it)).for_each(|it| has_changed[it] = true);
        has_changed.distances_up_to(2.0 * TOUCH_CELLS).map(|it| it <= TOUCH_CELLS)
    }

    /// Puts the earlier lines in the place of the traced ones, wherever neither has been `touched`.
    fn restore_lines(
        &self,
        surface: &CostSurface,
        touched: &Grid<bool>,
        outlines: &mut [Vec<Line>],
        borders: &mut Vec<Border>,
    ) {
        let is_touched = |line: &Line| cells_along(surface, line).any(|cell| touched[cell]);
        let network = self.carried.network;
        for (land, realm) in network.lands.iter().zip(&self.realms) {
            let Some(traced) = realm.map(|it| &mut outlines[it]) else { continue };
            if !land.outlines.iter().chain(&*traced).any(is_touched) {
                traced.clone_from(&land.outlines);
            }
        }
        let renumbered = |border: &Border| {
            let [one, other] = border.realms.map(|it| self.realms[it]);
            Some(Border { realms: [one?, other?], ..border.clone() })
        };
        let mut old = Vec::from_iter(network.borders.iter().filter_map(renumbered));
        let pair =
            |Border { realms: [one, other], .. }: &Border| (*one.min(other), *one.max(other));
        let touched_borders = old.iter().chain(&*borders).filter(|it| is_touched(&it.points));
        let redrawn = Vec::from_iter(touched_borders.map(pair));
        old.retain(|it| !redrawn.contains(&pair(it)));
        borders.retain(|it| redrawn.contains(&pair(it)));
        borders.splice(0..0, old);
    }
}

/// The cells that a line in metres passes through.
fn cells_along(surface: &CostSurface, line: &Line) -> impl Iterator<Item = usize> {
    let points = evenly_spaced(&surface.extent.in_pixels(&surface.height, line), 1.0);
    points.into_iter().map(|at| surface.height.index_at(at))
}

/// Gives each vacant cell to the realm whose land reaches it at the least cost, among those that `may_take`.
fn shared_out(
    surface: &CostSurface,
    claims: &Territories,
    is_vacant: impl Fn(usize) -> bool + Sync,
    may_take: impl Fn(usize) -> bool,
    seed: Seed,
) -> Territories {
    let costs = realms::growth_costs(surface, seed);
    let is_a_start =
        |&cell: &usize| !surface.is_sea[cell] && claims.at(cell).is_some_and(&may_take);
    let starts = Vec::from_iter((0..costs.len()).filter(is_a_start));
    let step_cost = |from, to, length| length * costs.crossed(from, to);
    let origin = Routes::spread(costs.size(), &starts, |_| false, step_cost).origin;
    claims.regrouped(claims.count(), |cell, holder| match is_vacant(cell) {
        true => claims.at(*starts.get(origin[cell] as usize)?),
        false => holder,
    })
}

/// Gives each new realm the land that it reaches before the seats of the others do.
fn with_new_realms(
    surface: &CostSurface,
    claims: &Territories,
    seats: &[Option<Seat>],
    is_new: impl Fn(usize) -> bool + Sync,
    seed: Seed,
) -> Territories {
    /// Land that no seat defends is taken only this near the new one, in percent of the map.
    const UNDEFENDED_PCT: f32 = 6.0;
    let grown = realms::claim(surface, seats, seed);
    claims.regrouped(seats.len(), |cell, holder| {
        let is_near = |realm: usize| {
            let gap = seats[realm].map_or(f32::MAX, |seat| surface.distance(seat.cell, cell));
            gap < UNDEFENDED_PCT * surface.cells_per_pct
        };
        let is_defended = holder.is_some_and(|it| seats[it].is_some());
        grown.at(cell).filter(|&it| is_new(it) && (is_defended || is_near(it))).or(holder)
    })
}
