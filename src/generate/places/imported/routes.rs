//! Turns the routes of an imported map into roads and sea lanes, which end at towns and junctions.

use std::collections::{BTreeMap, BTreeSet};

use super::super::cost_surface::CostSurface;
use super::towns::PlacedTown;
use crate::generate::imported::{CellRaster, Route};
use crate::util::geometry::{Point, simplified, smoothed};
use crate::util::grid::Grid;
use crate::world::{Road, RoadKind, Water};

/// A line is pushed onto its own element from this many of the file's cells away. Any more is in
/// the way by an edit, and the road is then laid round it.
const PUSH_CELLS: f64 = 0.8;

pub(super) fn roads(
    routes: &[Route],
    towns: &[PlacedTown],
    surface: &CostSurface,
    cells: &CellRaster,
) -> Vec<Road> {
    let homes = towns.iter().rev().filter_map(|it| Some((it.given.cell?, [it.home.x, it.home.y])));
    let homes = BTreeMap::from_iter(homes);
    let mut roads = Vec::new();
    for kind in [RoadKind::Road, RoadKind::Sea] {
        let routes = Vec::from_iter(routes.iter().filter(|it| it.kind == kind));
        let element = Element::of(kind, surface, cells);
        // Routes meet where they pass through one cell, so each cell has one position.
        let mut positions = homes.clone();
        for stop in routes.iter().flat_map(|it| &it.stops) {
            let position = || element.pushed_m(surface.extent.metres_at(stop.at));
            positions.entry(stop.cell).or_insert_with(position);
        }
        for (is_minor, stretch) in stretches(&routes, |cell| homes.contains_key(&cell)) {
            let line = Vec::from_iter(stretch.iter().map(|cell| positions[cell]));
            let points = element.laid(&line);
            roads.extend((points.len() > 1).then(|| Road::new(kind, is_minor, points)));
        }
    }
    roads
}

/// The routes as lists of cells, cut at each town and junction. A step that two routes share is in the
/// greater one's. Each comes with whether it is minor.
fn stretches(routes: &[&Route], is_a_town: impl Fn(usize) -> bool) -> Vec<(bool, Vec<usize>)> {
    let (mut steps, mut runs) = (BTreeSet::new(), Vec::new());
    let mut degrees = BTreeMap::<usize, usize>::new();
    let (minor, major): (Vec<&Route>, Vec<&Route>) = routes.iter().partition(|it| it.is_minor);
    for route in major.into_iter().chain(minor) {
        let mut run: Vec<usize> = Vec::new();
        for step in route.stops.windows(2).filter(|it| it[0].cell != it[1].cell) {
            let [from, to] = [step[0].cell, step[1].cell];
            if steps.insert((from.min(to), from.max(to))) {
                run.extend(run.is_empty().then_some(from));
                run.push(to);
                [from, to].into_iter().for_each(|cell| *degrees.entry(cell).or_default() += 1);
            } else {
                runs.push((route.is_minor, std::mem::take(&mut run)));
            }
        }
        runs.push((route.is_minor, run));
    }
    let mut stretches = Vec::new();
    for (is_minor, run) in runs {
        let mut first = 0;
        for (last, &cell) in run.iter().enumerate().skip(1) {
            if last + 1 == run.len() || degrees[&cell] != 2 || is_a_town(cell) {
                stretches.push((is_minor, run[first..=last].to_vec()));
                first = last;
            }
        }
    }
    stretches
}

/// The land for a road, or the open water for a lane.
struct Element<'a> {
    surface: &'a CostSurface,
    cells: &'a CellRaster,
    /// The nearest pixel of it, at the working level.
    nearest: Option<Grid<u32>>,
}

impl<'a> Element<'a> {
    fn of(kind: RoadKind, surface: &'a CostSurface, cells: &'a CellRaster) -> Self {
        let is_fit = |water| matches!(water, Water::Ocean | Water::Lake) == (kind == RoadKind::Sea);
        Self { surface, cells, nearest: surface.ground.water.map(is_fit).nearest() }
    }

    /// A position in map units, moved onto the element if that is near.
    fn pushed(&self, at: Point) -> Point {
        let Some(nearest) = &self.nearest else { return at };
        let pixel = nearest.index_in_map(at);
        let fit = nearest.in_map_units(nearest.centre(nearest[pixel] as usize));
        let stays =
            nearest[pixel] as usize == pixel || fit.distance(at) > PUSH_CELLS * self.cells.spacing;
        if stays { at } else { fit }
    }

    fn pushed_m(&self, at: [f64; 2]) -> [f64; 2] {
        self.in_metres(self.pushed(self.surface.extent.in_map_units(at)))
    }

    fn in_metres(&self, at: Point) -> [f64; 2] {
        [at.x, at.y].map(|it| (it * self.surface.extent.longer_m * 100.0).round() / 100.0)
    }

    /// A smooth line through these positions in metres, with the same ends.
    fn laid(&self, corners: &[[f64; 2]]) -> Vec<[f64; 2]> {
        /// So many times it is pushed and smoothed again, which leads it round a bay.
        const ROUNDS: usize = 3;
        /// The error allowed when it is simplified, in the file's cells.
        const TOLERANCE_CELLS: f64 = 0.01;
        let line = Vec::from_iter(corners.iter().map(|&it| self.surface.extent.in_map_units(it)));
        let mut line = self.cells.rounded(&line);
        let ends = [corners[0], corners[corners.len() - 1]];
        for _ in 0..ROUNDS {
            let inner = 1..line.len().saturating_sub(1);
            line.get_mut(inner).into_iter().flatten().for_each(|at| *at = self.pushed(*at));
            line = smoothed(&line, 1);
        }
        let line = simplified(&line, TOLERANCE_CELLS * self.cells.spacing);
        let inner = line.get(1..line.len().saturating_sub(1)).into_iter().flatten();
        let mut points = vec![ends[0]];
        points.extend(inner.map(|&at| self.in_metres(at)).chain([ends[1]]));
        points.dedup();
        points
    }
}
