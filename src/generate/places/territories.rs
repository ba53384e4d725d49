//! The land as it is divided among realms, provinces or peoples, and the lines between the parts.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Rect;

use super::cost_surface::CostSurface;
use super::guides::Guides;
use crate::util::geometry::{Point, evenly_spaced, normal_at, simplified};
use crate::util::grid::{Grid, Size, step_length};
use crate::util::search::{Search, no_guess};
use crate::world::{Border, Line};

/// How far a territory reaches out to sea, in cells.
const INSHORE_CELLS: f32 = 4.0;
/// The blur, in cells, that takes the grid's steps out of a border.
const OUTLINE_BLUR_CELLS: f32 = 0.9;
/// The error allowed when a line is simplified, in cells. It is too small to be seen.
const TOLERANCE_CELLS: f64 = 0.05;

/// Which territory each cell of the cost surface belongs to.
pub(super) struct Territories {
    count: usize,
    /// The index of each cell's territory, at sea too. A cell of none holds `count`.
    owner: Grid<u32>,
    guides: Guides,
}

/// Grows a region from each of the `starts`, and gives the index of the one that reaches each cell
/// first. `step_cost` is given a region, the two cells of a step and its length. A cell that no finite
/// cost reaches holds the number of starts.
pub(super) fn grow(
    size: Size,
    starts: &[usize],
    step_cost: impl Fn(usize, usize, usize, f32) -> f32,
) -> Grid<u32> {
    let mut owner = Grid::filled(size, starts.len() as u32);
    let (mut search, mut is_done) = (Search::new(owner.len(), f32::MAX), vec![false; owner.len()]);
    for (index, &start) in (0..).zip(starts) {
        search.offer(start, 0.0, None, no_guess);
        owner[start] = index;
    }
    while let Some(cell) = search.pop(no_guess) {
        is_done[cell] = true;
        let region = owner[cell];
        for (direction, next) in owner.neighbours(cell).filter(|&(_, next)| !is_done[next]) {
            let step = step_cost(region as usize, cell, next, step_length(direction));
            if search.offer(next, search.cost[cell] + step, None, no_guess) {
                owner[next] = region;
            }
        }
    }
    owner
}

impl Territories {
    /// `owner` holds the index of each cell's territory, or `count` for none.
    pub fn new(count: usize, owner: Grid<u32>) -> Self {
        Self { count, owner, guides: Guides::default() }
    }

    /// The same, with lines that keep to the `guides` where they run along those.
    pub fn following(self, guides: Guides) -> Self {
        Self { guides, ..self }
    }

    /// How many territories there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The territories within these outlines. What lies in none goes to the nearest, unless there is none.
    pub fn within<'a>(
        surface: &CostSurface,
        outlines: impl ExactSizeIterator<Item = &'a Vec<Line>>,
    ) -> Self {
        let inside = Self::only_within(surface, outlines);
        let is_owned = inside.owner.map(|it| (it as usize) < inside.count);
        inside.spread_from(&is_owned)
    }

    /// The same, but land that lies in no outline stays free, with the waters nearest to it. `is_sea` is
    /// the sea as it was when the outlines were traced, so land that has risen since is not free.
    pub fn with_free_land<'a>(
        surface: &CostSurface,
        outlines: impl ExactSizeIterator<Item = &'a Vec<Line>>,
        is_sea: &Grid<bool>,
    ) -> Self {
        /// Land this many cells from an outline is only a gap between neighbours.
        const GAP_CELLS: f32 = 2.0;
        let (inside, size) = (Self::only_within(surface, outlines), is_sea.size());
        let is_owned = inside.owner.map(|it| (it as usize) < inside.count);
        let from_owned = is_owned.distances_up_to(2.0 * GAP_CELLS);
        let is_free = Grid::from_index(size, |cell| !is_sea[cell] && from_owned[cell] > GAP_CELLS);
        let from_free = is_free.distances_up_to(2.0 * GAP_CELLS);
        let is_by_free_land = |cell: usize| !is_sea[cell] && from_free[cell] <= GAP_CELLS + 1.0;
        inside.spread_from(&Grid::from_index(size, |cell| is_owned[cell] || is_by_free_land(cell)))
    }

    /// Gives each cell the owner of the nearest one that `is_known`, if there is any.
    fn spread_from(self, is_known: &Grid<bool>) -> Self {
        let owner = is_known.nearest().map(|it| it.map(|cell| self.owner[cell as usize]));
        Self::new(self.count, owner.unwrap_or(self.owner))
    }

    /// The same, but what lies in no outline belongs to none.
    pub fn only_within<'a>(
        surface: &CostSurface,
        outlines: impl ExactSizeIterator<Item = &'a Vec<Line>>,
    ) -> Self {
        let (count, grid) = (outlines.len(), &surface.height);
        let mut owner = Grid::filled(grid.size(), count as u32);
        for (index, rings) in (0..).zip(outlines).filter(|it| !it.1.is_empty()) {
            let rings = Vec::from_iter(rings.iter().map(|it| surface.extent.in_pixels(grid, it)));
            let is_inside = Grid::inside(grid.size(), &rings).values;
            for (owner, is_inside) in owner.values.iter_mut().zip(is_inside) {
                *owner = if is_inside { index } else { *owner };
            }
        }
        Self::new(count, owner)
    }

    /// The same cells as `count` other territories. `holder` is given each cell with its present one.
    pub fn regrouped(
        &self,
        count: usize,
        holder: impl Fn(usize, Option<usize>) -> Option<usize> + Sync,
    ) -> Self {
        let owner = |cell: usize| holder(cell, self.at(cell)).unwrap_or(count) as u32;
        Self::new(count, Grid::from_index(self.owner.size(), owner))
    }

    /// The index of the territory that a cell belongs to.
    pub fn at(&self, cell: usize) -> Option<usize> {
        Some(self.owner[cell] as usize).filter(|&realm| realm < self.count)
    }

    /// The pairs of territories that meet on land, each in both orders.
    pub fn neighbours(&self, surface: &CostSurface) -> BTreeSet<(usize, usize)> {
        /// Territories that meet along fewer cells than this only touch at a corner.
        const LEAST_CELLS: usize = 4;
        let mut lengths = BTreeMap::<(usize, usize), usize>::new();
        let (owner, columns) = (&self.owner.values, self.owner.columns);
        for cell in (0..owner.len() - columns).filter(|&cell| !surface.is_sea[cell]) {
            for next in
                [cell + 1, cell + columns].into_iter().filter(|&it| owner[it] != owner[cell])
            {
                let is_beside = !surface.is_sea[next] && (next != cell + 1 || next % columns != 0);
                if let Some((one, other)) = self.at(cell).zip(self.at(next)).filter(|_| is_beside) {
                    *lengths.entry((one.min(other), one.max(other))).or_default() += 1;
                }
            }
        }
        let long = lengths.into_iter().filter(|it| it.1 >= LEAST_CELLS);
        long.flat_map(|((one, other), _)| [(one, other), (other, one)]).collect()
    }

    /// Gives a territory the land within about `radius` of a path, in cells. The grid that makes the
    /// edge ragged is from [`raggedness`](super::realms::raggedness).
    pub fn paint(&mut self, realm: usize, path: &[Point], radius: f64, raggedness: &Grid) {
        /// How far the painted edge may lie inside or outside the brush's, as a fraction of the
        /// radius. It keeps a border from being a perfect arc.
        const RAGGED_FRACTION: f32 = 0.3;
        /// The brush is stamped this many times along a length of path equal to its radius.
        const STAMPS_PER_RADIUS: f64 = 4.0;
        /// The least step between two stamps, in cells.
        const LEAST_STEP_CELLS: f64 = 0.5;
        let radius = radius.max(1.0);
        for at in evenly_spaced(path, (radius / STAMPS_PER_RADIUS).max(LEAST_STEP_CELLS)) {
            for (cell, _) in self.owner.disc(at, radius * f64::from(1.0 + RAGGED_FRACTION)) {
                let reach = radius * f64::from(1.0 + RAGGED_FRACTION * raggedness[cell]);
                if self.owner.centre(cell).distance(at) <= reach {
                    self.owner[cell] = realm as u32;
                }
            }
        }
    }

    /// For each territory, the columns and rows that its cells take up, if `within` holds for any.
    fn bounds(&self, within: impl Fn(usize) -> bool) -> Vec<Option<Rect>> {
        let mut bounds: Vec<Option<Rect>> = vec![None; self.count + 1];
        for y in 0..self.owner.rows {
            let mut x = 0;
            for run in self.owner.row(y).chunk_by(|a, b| a == b) {
                let mut columns =
                    (x..x + run.len()).filter(|it| within(y * self.owner.columns + it));
                if let Some(first) = columns.next() {
                    let last = columns.next_back().unwrap_or(first);
                    let cells =
                        Rect::new(first as f64, y as f64, last as f64 + 1.0, y as f64 + 1.0);
                    let known = &mut bounds[run[0] as usize];
                    *known = Some(known.map_or(cells, |it| it.union(cells)));
                }
                x += run.len();
            }
        }
        bounds
    }

    /// For each territory, the smoothed rings, in cells, round those of its cells for which `within` holds.
    fn rings(&self, within: impl Fn(usize) -> bool + Sync) -> Vec<Vec<Vec<Point>>> {
        /// The blur reaches less far than this, in cells.
        const MARGIN_CELLS: f64 = 5.0;
        let map = Rect::new(0.0, 0.0, self.owner.columns as f64, self.owner.rows as f64);
        let rings_of = |(index, bounds): (usize, Option<Rect>)| {
            let Some(area) = bounds.map(|it| it.inset(MARGIN_CELLS).intersect(map)) else {
                return Vec::new();
            };
            let is_inside =
                Grid::from_fn((area.width() as usize, area.height() as usize), |x, y| {
                    let cell = (y + area.y0 as usize) * self.owner.columns + x + area.x0 as usize;
                    f32::from(self.owner[cell] as usize == index && within(cell))
                });
            let mut rings = is_inside.blurred(OUTLINE_BLUR_CELLS).contours(0.5);
            rings.iter_mut().flatten().for_each(|at| *at += area.origin().to_vec2());
            rings
        };
        self.bounds(&within).into_iter().take(self.count).enumerate().map(rings_of).collect()
    }

    /// A line in cells as it is stored: on its guides, simplified and in metres.
    fn finished(&self, line: &[Point], surface: &CostSurface) -> Line {
        surface.line_in_metres(&simplified(&self.guides.followed(line), TOLERANCE_CELLS))
    }

    fn finished_rings(&self, rings: Vec<Vec<Vec<Point>>>, surface: &CostSurface) -> Vec<Vec<Line>> {
        let line = |ring: &Vec<Point>| self.finished(ring, surface);
        rings.iter().map(|rings| rings.iter().map(line).collect()).collect()
    }

    /// The rings round each territory's land and inshore waters, in metres.
    pub fn outlines(&self, surface: &CostSurface) -> Vec<Vec<Line>> {
        let from_land = surface.is_sea.map(|sea| !sea).distances();
        self.finished_rings(self.rings(|cell| from_land[cell] <= INSHORE_CELLS), surface)
    }

    /// The rings round each territory with all its sea, in metres.
    pub fn outlines_with_the_sea(&self, surface: &CostSurface) -> Vec<Vec<Line>> {
        self.finished_rings(self.rings(|_| true), surface)
    }

    /// The lines along which two realms meet on land.
    pub fn borders(&self, surface: &CostSurface) -> Vec<Border> {
        /// A point this many cells to the side of a border lies in the realm beside it.
        const SIDE_STEP_CELLS: f64 = 1.2;
        let mut borders = Vec::new();
        for (realm, rings) in self.rings(|_| true).into_iter().enumerate() {
            for ring in rings {
                // Each border is traced from the earlier of its two realms.
                let beyond = |index: usize| {
                    let sides = [SIDE_STEP_CELLS, -SIDE_STEP_CELLS]
                        .map(|side| ring[index] + normal_at(&ring, index) * side);
                    let other = sides
                        .map(|at| self.owner[self.owner.index_at(at)] as usize)
                        .into_iter()
                        .max();
                    other.filter(|&other| {
                        (realm + 1..self.count).contains(&other)
                            && !surface.is_sea[self.owner.index_at(ring[index])]
                    })
                };
                let points: Vec<(Option<usize>, Point)> =
                    (0..ring.len()).map(|index| (beyond(index), ring[index])).collect();
                for run in points.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 2) {
                    let line: Vec<Point> = run.iter().map(|&(_, at)| at).collect();
                    borders.extend(run[0].0.map(|other| Border {
                        realms: [realm, other],
                        points: self.finished(&line, surface),
                    }));
                }
            }
        }
        borders
    }
}
