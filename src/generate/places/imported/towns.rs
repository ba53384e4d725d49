//! Finds dry ground for each imported town, and a shore for each port.

use std::collections::BTreeSet;

use super::super::cost_surface::CostSurface;
use crate::generate::imported::{ImportedPlaces, Town};
use crate::util::grid::Grid;
use crate::util::sorting::Sorting;
use crate::world::{Annotation, PlanWishes, Rank, Settlement, Water};

/// A town moves by at most this many of the file's cells.
const REACH_CELLS: f64 = 0.8;
/// But on a small working level it may move by this many pixels.
const LEAST_REACH_PX: f64 = 2.0;

/// An imported town, and the settlement that it has become. That has no realm yet.
pub(super) struct PlacedTown<'a> {
    pub given: &'a Town,
    pub home: Settlement,
}

/// The greatest come first. `spacing` is the distance between two of the file's cells, in map units.
pub(super) fn placed<'a>(
    given: &'a ImportedPlaces,
    surface: &CostSurface,
    spacing: f64,
) -> Vec<PlacedTown<'a>> {
    let capitals = BTreeSet::from_iter(given.realms.iter().map(|it| (it.number, &it.capital)));
    let is_a_capital = |town: &Town| capitals.contains(&(town.realm, &town.id));
    let mut towns = Vec::from_iter(&given.towns);
    towns.sort_on(|it| (!is_a_capital(it), std::cmp::Reverse(it.population)));
    let reach = REACH_CELLS * spacing * surface.ground.water.longer_side() as f64;
    let mut sites = Sites { surface, reach: reach.max(LEAST_REACH_PX), taken: BTreeSet::new() };
    let mut placed = Vec::from_iter(towns.into_iter().map(|town| {
        let ([x, y], harbor) = sites.take(town);
        let rank = match town.rank {
            _ if is_a_capital(town) => Rank::Capital,
            Rank::Town if harbor => Rank::Port,
            rank => rank,
        };
        let plan = PlanWishes { population: town.population, wall: town.has_a_wall, number: 0 };
        let (id, name) = (town.id.clone(), town.name.clone());
        let annotation = Annotation { plan, ..Annotation::authored(&town.note) };
        let home = Settlement { id, name, x, y, rank, harbor, annotation, ..Settlement::default() };
        PlacedTown { given: town, home }
    }));
    placed.sort_on(|it| it.home.rank);
    placed
}

struct Sites<'a> {
    surface: &'a CostSurface,
    /// How far a town may move, in pixels of the working level.
    reach: f64,
    /// The cells of the surface that hold a town. Each has room for one.
    taken: BTreeSet<usize>,
}

impl Sites<'_> {
    /// A town's position in metres, and whether that is on the sea. With no dry ground in reach it
    /// stays where it is, and is moved later as any kept place is.
    fn take(&mut self, town: &Town) -> ([f64; 2], bool) {
        let (surface, water) = (self.surface, &self.surface.ground.water);
        let (wanted, wanted_m) = (town.at.on(water.size()), surface.extent.metres_at(town.at));
        let in_metres = |pixel: usize| surface.extent.in_metres(water, &[water.centre(pixel)])[0];
        let is_free = |at: [f64; 2]| {
            surface.water_at(at) == Water::Land && !self.taken.contains(&surface.cell_at(at))
        };
        let nearest = |is_fit: &dyn Fn(usize) -> bool| {
            let near = water.disc(wanted, self.reach);
            let fit = near.filter(|&(pixel, _)| is_fit(pixel) && is_free(in_metres(pixel)));
            fit.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(pixel, _)| in_metres(pixel))
        };
        let beside = |kind: Water| {
            let touches = |pixel| touches(water, pixel, kind);
            town.is_a_port.then(|| nearest(&touches)).flatten()
        };
        let on_the_sea = beside(Water::Ocean);
        let at = (on_the_sea.or_else(|| beside(Water::River)).or_else(|| beside(Water::Lake)))
            .or_else(|| Some(wanted_m).filter(|&it| is_free(it)))
            .or_else(|| nearest(&|_| true))
            .unwrap_or(wanted_m);
        self.taken.insert(surface.cell_at(at));
        (at, on_the_sea.is_some())
    }
}

/// Whether a pixel has water of this kind on one of its four sides.
fn touches(water: &Grid<Water>, pixel: usize, kind: Water) -> bool {
    water.neighbours(pixel).any(|(direction, next)| direction % 2 == 0 && water[next] == kind)
}

/// Whether an imported town has a harbour on this land. One that is only near the coast has none, and
/// a port has one even on an inlet that is too narrow for the surface's cells.
pub(in super::super) fn keeps_its_harbour(home: &Settlement, surface: &CostSurface) -> bool {
    let (water, at) = (&surface.ground.water, [home.x, home.y]);
    let pixel = water.index_in_map(surface.extent.in_map_units(at));
    home.harbor && (touches(water, pixel, Water::Ocean) || surface.is_coast(surface.cell_at(at)))
}
