//! Grows a realm from each capital. Ridges and great rivers hold it up, so that is where two meet.

use super::country::Countryside;
use crate::util::geometry::{Point, evenly_spaced, normal_at, simplified};
use crate::util::grid::{Grid, Routes, Touch};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::{Border, Line};

/// How far a realm reaches out to sea, in cells.
const INSHORE: f32 = 4.0;
const RIDGE_BLUR_PCT: f32 = 1.5; // a ridge is what stands above the ground this near
const RIDGE_COST: f32 = 40.0; // where plain ground costs 1, so that borders follow watersheds
const RIVER_COST_PCT: f32 = 22.0; // crossing a great river costs as much as this much plain
const GREAT_RIVER_FLOW: (f32, f32) = (0.001, 0.008); // from no barrier to a full one
const WATER_COST: f32 = 7.0; // a realm fills its own island before it takes another
const COST_NOISE: (f32, u32) = (20.0, 3); // frequency and octaves; bends borders on a plain
const NOISE_COST: f32 = 0.6; // the most that this adds or takes away
const LARGE_ISLE_PCT: f32 = 12.0; // an isle that would fill a wider square may be divided
const SLIVER_PCT: f32 = 7.0; // an exclave that would fill a wider square is worth holding
const OUTLINE_BLUR_CELLS: f32 = 0.9; // takes the grid's steps out of a border
const TOLERANCE_CELLS: f64 = 0.05; // too small an error in a line to be seen
const SIDE_STEP_CELLS: f64 = 1.2; // far enough from a border to be in the realm beside it

pub(super) struct Realms {
    count: usize,
    /// The sea has owners too. A cell of no realm holds `count`.
    owner: Grid<u32>,
}

/// `seats` has for each realm the cell that it grows from. One without gets no land.
pub(super) fn claim(country: &Countryside, seats: &[Option<usize>], seed: Seed) -> Realms {
    let Countryside { height, is_dry, river, percent, .. } = country;
    let (growing, capitals): (Vec<u32>, Vec<usize>) =
        (0..).zip(seats).filter_map(|(realm, &seat)| Some((realm, seat?))).unzip();
    let count = seats.len();
    if capitals.len() < 2 {
        let only = growing.first().copied().unwrap_or(count as u32);
        return Realms { count, owner: Grid::filled(height.size(), only) };
    }
    let around = height.blurred(RIDGE_BLUR_PCT * percent);
    let noise = Fractal::new(seed.key("realms"), COST_NOISE.0, COST_NOISE.1).raster(height.size());
    let barrier = Grid::from_index(height.size(), |cell| {
        let ridge = (height[cell] - around[cell]).max(0.0) / (percent * country.run);
        let great_river = smoothstep(GREAT_RIVER_FLOW.0, GREAT_RIVER_FLOW.1, river[cell]);
        let ground =
            if is_dry[cell] { 1.0 + NOISE_COST * noise[cell].clamp(-1.0, 1.0) } else { WATER_COST };
        ground + RIDGE_COST * ridge + RIVER_COST_PCT * percent * great_river
    });
    let step_cost = |from, to, length: f32| length * barrier.crossed(from, to);
    let mut owner = Routes::spread(height.size(), &capitals, |_| false, step_cost).origin;
    cede_slivers(country, &mut owner, &capitals);
    give_small_isles_whole(country, &mut owner, &capitals);
    Realms { count, owner: owner.map(|capital| growing[capital as usize]) }
}

/// From -1 to 1: how far a painted border falls short of the brush or passes it. It stops short of ridges.
pub(super) fn fray(Countryside { height, percent, run, .. }: &Countryside, seed: Seed) -> Grid {
    const NOISE: (f32, u32, f32) = (24.0, 3, 1.8); // frequency, octaves and strength
    const FULL_RIDGE: f32 = 0.1; // its rise above the ground around, over a hundredth of the map
    let around = height.blurred(RIDGE_BLUR_PCT * percent);
    let mut fray = Fractal::new(seed.key("painted realms"), NOISE.0, NOISE.1).raster(height.size());
    fray.update(|cell, noise| {
        let ridge = (height[cell] - around[cell]) / (percent * run * FULL_RIDGE);
        (NOISE.2 * noise - ridge.clamp(-0.5, 0.5)).clamp(-1.0, 1.0)
    });
    fray
}

/// A scrap of land that a realm has reached across the water goes to the realm beside it.
fn cede_slivers(country: &Countryside, owner: &mut Grid<u32>, capitals: &[usize]) {
    let largest = (SLIVER_PCT * country.percent).powi(2) as usize;
    for (realm, &capital) in (0..).zip(capitals) {
        let is_its =
            Grid::from_index(owner.size(), |cell| owner[cell] == realm && !country.is_sea[cell]);
        let parts = is_its.regions(Touch::Sides);
        let mut heirs = vec![None; parts.areas.len()];
        for cell in (0..owner.len()).filter(|&cell| is_its[cell]) {
            let part = parts.labels[cell] as usize;
            if parts.areas[part] < largest
                && part != parts.labels[capital] as usize
                && heirs[part].is_none()
            {
                let mut beside = owner.neighbours(cell).map(|(_, next)| next);
                heirs[part] =
                    beside.find(|&it| !country.is_sea[it] && !is_its[it]).map(|it| owner[it]);
            }
        }
        owner.update(|cell, old| heirs[parts.labels[cell] as usize].unwrap_or(old));
    }
}

/// An isle without a capital goes to one realm, with the waters that are nearest to it.
fn give_small_isles_whole(country: &Countryside, owner: &mut Grid<u32>, capitals: &[usize]) {
    let is_land = country.is_sea.map(|sea| !sea);
    let isles = is_land.regions(Touch::SidesAndCorners);
    let is_shared = isles.holding(capitals.iter().copied());
    let mut votes = vec![vec![0; capitals.len()]; isles.areas.len()];
    (0..owner.len()).for_each(|cell| votes[isles.labels[cell] as usize][owner[cell] as usize] += 1);
    let winner = |votes: &Vec<u32>| {
        (0..).zip(votes).max_by_key(|(_, votes)| **votes).map_or(0, |(realm, _)| realm)
    };
    let winners: Vec<u32> = votes.iter().map(winner).collect();
    let Some(nearest) = is_land.nearest() else { return };
    let large = (LARGE_ISLE_PCT * country.percent).powi(2) as usize;
    *owner = nearest.map(|land| match isles.labels[land as usize] as usize {
        isle if is_shared[isle] || isles.areas[isle] > large => owner[land as usize],
        isle => winners[isle],
    });
}

impl Realms {
    pub fn at(&self, cell: usize) -> Option<usize> {
        Some(self.owner[cell] as usize).filter(|&realm| realm < self.count)
    }

    /// Gives a realm the land within about `radius` of a path, in cells. `fray` is from [`fray`].
    pub fn paint(&mut self, realm: usize, path: &[Point], radius: f64, fray: &Grid) {
        const FRAY_SHARE: f32 = 0.3; // of the radius, in or out; a compass draws no border
        let radius = radius.max(1.0);
        for at in evenly_spaced(path, (radius / 4.0).max(0.5)) {
            for (cell, _) in self.owner.disc(at, radius * f64::from(1.0 + FRAY_SHARE)) {
                let reach = radius * f64::from(1.0 + FRAY_SHARE * fray[cell]);
                if self.owner.centre(cell).distance(at) <= reach {
                    self.owner[cell] = realm as u32;
                }
            }
        }
    }

    fn rings(&self, realm: usize, within: impl Fn(usize) -> bool + Sync) -> Vec<Vec<Point>> {
        let is_its = |cell: usize| f32::from(self.owner[cell] as usize == realm && within(cell));
        Grid::from_index(self.owner.size(), is_its).blurred(OUTLINE_BLUR_CELLS).contours(0.5)
    }

    /// The rings round each realm.
    pub fn outlines(&self, country: &Countryside) -> Vec<Vec<Line>> {
        let from_land = country.is_sea.map(|sea| !sea).distances();
        let realm = |realm: usize| {
            (self.rings(realm, |cell| from_land[cell] <= INSHORE).iter())
                .map(|ring| country.line(&simplified(ring, TOLERANCE_CELLS)))
                .collect()
        };
        (0..self.count).map(realm).collect()
    }

    pub fn borders(&self, country: &Countryside) -> Vec<Border> {
        let mut borders = Vec::new();
        for realm in 0..self.count.saturating_sub(1) {
            for ring in self.rings(realm, |_| true) {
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
                            && !country.is_sea[self.owner.index_at(ring[index])]
                    })
                };
                let points: Vec<(Option<usize>, Point)> =
                    (0..ring.len()).map(|index| (beyond(index), ring[index])).collect();
                for run in points.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 2) {
                    let line: Vec<Point> = run.iter().map(|&(_, at)| at).collect();
                    borders.extend(run[0].0.map(|other| Border {
                        realms: [realm, other],
                        points: country.line(&simplified(&line, TOLERANCE_CELLS)),
                    }));
                }
            }
        }
        borders
    }
}
