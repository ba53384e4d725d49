//! Level 0: the root world's ground and rivers, in the form that the finer levels refine.

use super::course::{Course, Station, rejoin};
use super::level::{Level, StreamCourse, Surfaces, Watercourse};
use super::nearest::CourseIndex;
use super::pyramid::Tile;
use super::stream_tiles::StreamTile;
use super::streams::{self, STREAM_REACH};
use super::{deltas, mouths};
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::math::{Blend, Transition};
use crate::util::random::wide_hash;
use crate::util::threads::join;
use crate::world::{Geography, LOWEST_LAND, Mouth, Water};

/// All of level 0, as one tile.
pub(super) struct Base {
    pub surfaces: Surfaces,
    /// The root world's rivers, the arms of their deltas, and then the streams that it has room for.
    pub streams: StreamTile,
}

impl Base {
    pub fn of(root: &Geography) -> Self {
        let level = Level { root, depth: 0 };
        let (surfaces, mut streams) = join(|| surfaces(level), || rivers(level));
        if level.is_of_a_balanced_world() {
            deltas::add(level, &surfaces, &mut streams);
        }
        let nearest =
            CourseIndex::of(&streams, level.cell_m()).nearest(surfaces.area, STREAM_REACH);
        let (found, mut tarns) =
            streams::trace(level, &surfaces, &nearest, &streams, surfaces.area);
        streams.extend(found);
        mouths::mark(level, &surfaces, &mut streams);
        super::name_squares::assign(level, surfaces.area, &mut streams, &mut tarns);
        Self { surfaces, streams: StreamTile::of(streams, tarns) }
    }
}

impl Tile for Base {
    const LAYER: &'static str = "base";

    fn bytes(&self) -> usize {
        self.surfaces.bytes() + self.streams.bytes()
    }
}

/// Splits the root world's ground into the height of the land, the distance to the shore and the
/// height of the water.
fn surfaces(level: Level) -> Surfaces {
    let (ground, cell_m) = (&level.root.ground, level.cell_m());
    let is_wet = ground.water.map(|water| matches!(water, Water::Ocean | Water::Lake));
    let (to_water, to_land) = join(|| is_wet.nearest(), || is_wet.map(|it| !it).nearest());
    // The nearest cell on the other side of the shore.
    let across = |cell: usize| {
        let nearest = if is_wet[cell] { &to_land } else { &to_water };
        nearest.as_ref().map(|nearest| nearest[cell] as usize)
    };
    let reach = level.shore_reach_m() / cell_m;
    let inland = Grid::from_index(is_wet.size(), |cell| {
        let distance = |other| is_wet.centre(cell).distance(is_wet.centre(other)) as f32 - 0.5;
        across(cell).map_or(reach, distance).min(reach) * if is_wet[cell] { -1.0 } else { 1.0 }
    });
    let inland_m = smoothed_inland_m(&inland, &is_wet, cell_m);
    let water_m = Grid::from_index(is_wet.size(), |cell| {
        let water = if is_wet[cell] { Some(cell) } else { across(cell) };
        water.map_or(0.0, |water| ground.lake_level[water])
    });
    let mut land = ground.height.clone();
    land.update(|cell, height| match across(cell) {
        _ if !is_wet[cell] => height,
        Some(shore) if water_m[cell] == 0.0 => {
            land_over_the_sea(ground.height[shore], -inland[cell], cell_m)
        }
        _ => water_m[cell],
    });
    Surfaces { area: level.map(), land, inland_m, water_m, floor_m: None }
}

/// The height at which the land surface is continued over the sea, given that of the nearest shore.
fn land_over_the_sea(shore_m: f32, offshore_cells: f32, cell_m: f32) -> f32 {
    /// Cell sizes in metres, from one that can hold a cliff to one that cannot.
    const TOO_COARSE_FOR_CLIFFS: Transition = Transition { from: 80.0, to: 300.0 };
    /// The multiple of the shore's height. Fine cells keep that height, which makes a cliff. Coarse
    /// ones mirror it, so that the land slopes into the sea.
    const HEIGHT_FACTOR: Blend = Blend { at_0: 1.0, at_1: -0.6 };
    /// Distances from the shore in cells, from where the continued land has faded out to where it is whole.
    const NEAR_THE_SHORE: Transition = Transition { from: 4.0, to: 1.5 };
    shore_m * HEIGHT_FACTOR.at(TOO_COARSE_FOR_CLIFFS.at(cell_m)) * NEAR_THE_SHORE.at(offshore_cells)
}

/// Smooths the signed distance to the shore, and converts it from cells to metres. No cell changes sides.
fn smoothed_inland_m(inland_cells: &Grid, is_wet: &Grid<bool>, cell_m: f32) -> Grid {
    /// The blur that rounds the pixels' steps off the shore, in cells.
    const BLUR_CELLS: f32 = 0.8;
    /// Each cell stays at least this many cells from the shore, so that spits and straits survive the blur.
    const LEAST_DISTANCE_CELLS: f32 = 0.3;
    let mut inland_m = inland_cells.blurred(BLUR_CELLS);
    inland_m.update(|cell, cells| match is_wet[cell] {
        true => cell_m * cells.min(-LEAST_DISTANCE_CELLS),
        false => cell_m * cells.max(LEAST_DISTANCE_CELLS),
    });
    open_corners(&mut inland_m, is_wet, cell_m);
    inland_m
}

/// Keeps water that meets only at a corner connected when that corner is enlarged.
fn open_corners(inland_m: &mut Grid, is_wet: &Grid<bool>, cell_m: f32) {
    /// The distance inland that the two wet cells at such a corner are given, in cells.
    const WET_INLAND_CELLS: f32 = -0.6;
    /// The distance inland that the two dry cells at the corner are given, in cells. It is smaller
    /// in size than the wet cells', so the corner itself comes out wet.
    const DRY_INLAND_CELLS: f32 = 0.12;
    let columns = is_wet.columns;
    for corner in (0..is_wet.len() - columns).filter(|cell| (cell + 1) % columns != 0) {
        let four = [corner, corner + 1, corner + columns + 1, corner + columns];
        let [a, b, c, d] = four.map(|cell| is_wet[cell]);
        if a != b && a == c && b == d {
            for cell in four {
                inland_m[cell] =
                    cell_m * if is_wet[cell] { WET_INLAND_CELLS } else { DRY_INLAND_CELLS };
            }
        }
    }
}

/// The root world's rivers as courses, with levels that never rise downstream.
fn rivers(level: Level) -> Vec<StreamCourse> {
    let Geography { ground, extent, waters, .. } = level.root;
    let map_km2 = (extent.longer_m * extent.longer_m * 1e-6) as f32;
    let mut courses: Vec<StreamCourse> = Vec::new();
    for (index, river) in waters.rivers.iter().enumerate() {
        let (points, mut bed) = (extent.in_pixels(&ground.height, &river.points), f32::MAX);
        let mouth = points[points.len() - 1];
        let junction_with = |main: Option<usize>, at: Point| {
            let main = courses.get(main?)?;
            let gap = |place: &usize| main.stations[*place].at.distance(at);
            let place = (0..main.stations.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
            Some((main.key, place as u64, main.stations[place].level_m))
        };
        let junction = junction_with(river.joins, mouth);
        let leaves = junction_with(river.leaves, points[0]).map(|(key, station, _)| (key, station));
        let lowest = match junction {
            Some((.., level_m)) => level_m,
            None if river.mouth == Mouth::Lake => river.level_m[points.len() - 1],
            None => LOWEST_LAND,
        };
        let station = |(place, &at)| {
            let cell = ground.height.index_at(at);
            let is_lake = ground.water[cell] == Water::Lake;
            bed = bed.min(river.level_m[place]);
            bed = if is_lake { bed } else { bed.min(ground.height[cell]) };
            let flow: f32 = river.flow[place];
            Station { at, level_m: bed.max(lowest), basin_km2: flow * map_km2 }
        };
        let mut stations: Vec<Station> = points.iter().enumerate().map(station).collect();
        if river.mouth == Mouth::Edge {
            stations.push(Station { at: level.on_the_edge(mouth), ..stations[points.len() - 1] });
        }
        let key = wide_hash([mouth.x, mouth.y, points[0].x, points[0].y].map(f64::to_bits));
        let about = Watercourse {
            original: Some(index),
            ends_in_a_lake: river.mouth == Mouth::Lake,
            ..Watercourse::new(key, level, mouth, stations[stations.len() - 1].basin_km2)
        };
        let joins = junction.map(|(key, station, _)| (key, station));
        courses.push(Course { leaves, ..Course::whole(key, about, stations, joins) });
    }
    rejoin(&mut courses);
    courses
}
