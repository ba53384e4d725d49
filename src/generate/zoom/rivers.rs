//! A zoom's rivers: the streams that are large enough for it, cut to its frame and its shores.

use std::collections::BTreeMap;

use super::course::{Course, Station};
use super::level::{Level, StreamCourse, Watercourse};
use super::window::{Window, number_repeated_ids, runs};
use crate::generate::places::{LocalNames, NameSlot};
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::world::{Mouth, River, Water};

/// A stream is shown if it drains at least this many cells at its mouth.
const LEAST_MOUTH_BASIN_CELLS: f32 = 700.0;
/// It must also drain this many km², however small the cells are.
pub(super) const LEAST_MOUTH_BASIN_KM2: f32 = 0.12;
/// A stream is shown up to where it drains this many cells, about the least that the level before has.
const LEAST_HEAD_BASIN_CELLS: f32 = 230.0;
/// How many points a wide river keeps along one width of its length: enough for its sharpest bends.
const STATIONS_TO_A_WIDTH: f32 = 12.0;
/// A river is not taken to end on another from farther off than this many pixels, plus its width.
const JUNCTION_PX: f64 = 4.0;
/// A river that ends on land within this many pixels of the frame is taken to leave the map.
const FRAME_MARGIN_PX: f64 = 2.0;

/// One river, source first, as far as the level holds it in one piece.
pub(super) struct ShownRiver {
    pub about: Watercourse,
    pub stations: Vec<Station>,
    /// The number of the first station, along the line of the course that lies farthest upstream.
    first: u64,
    /// The key of the river that it enters.
    joins: Option<u64>,
}

/// Joins the streams that are large enough to show into rivers. Each comes before those that flow into it.
pub(super) fn shown(level: Level, streams: &[StreamCourse]) -> Vec<ShownRiver> {
    let cell_km2 = 1e-6 * level.cell_m().powi(2);
    let (least_km2, head_km2) = (
        (LEAST_MOUTH_BASIN_CELLS * cell_km2).max(LEAST_MOUTH_BASIN_KM2),
        LEAST_HEAD_BASIN_CELLS * cell_km2,
    );
    let river_of: BTreeMap<u64, u64> = streams.iter().map(|it| (it.key, it.about.key)).collect();
    let mut rivers: Vec<ShownRiver> = Vec::new();
    // For each river, the index of its piece that lies farthest upstream so far.
    let mut highest: BTreeMap<u64, usize> = BTreeMap::new();
    for stream in streams {
        let about = stream.about;
        // The successor of a changed stream may be smaller than that was, and must still show.
        let is_a_successor = about.identity != about.key;
        let is_whole = stream.is_of_the_root_world() || is_a_successor;
        let thin = |it: &&Station| it.basin_km2 < head_km2 && !is_whole;
        let skipped = stream.stations.iter().take_while(thin).count();
        let stations = &stream.stations[skipped..];
        let is_small = about.original.is_none() && about.basin_km2 < least_km2 && !is_a_successor;
        if stations.len() < 2 || is_small {
            continue;
        }
        let first = stream.first + skipped as u64;
        let below = highest.get(&about.key).map(|&index| &mut rivers[index]);
        match below.filter(|below| below.first == 0 && stream.has_its_end()) {
            Some(below) => {
                below.stations.splice(..1, stations.iter().copied());
                below.first = first;
            }
            None => {
                highest.insert(about.key, rivers.len());
                let joins = stream.joins.and_then(|(key, _)| river_of.get(&key).copied());
                rivers.push(ShownRiver { about, stations: stations.into(), first, joins });
            }
        }
    }
    rivers
}

impl ShownRiver {
    /// Its line in the window's pixels.
    pub fn in_pixels(&self, window: Window) -> Course<()> {
        let to_pixels = window.to_pixels();
        let stations = self.stations.iter().map(|it| Station { at: to_pixels * it.at, ..*it });
        Course { first: self.first, ..Course::whole(0, (), stations.collect(), None) }
    }

    /// The river's id and its name, in that order.
    pub fn identity(&self, window: Window, names: &LocalNames) -> (String, String) {
        let Watercourse { identity: key, original, mouth, depth, basin_km2, .. } = self.about;
        let root = window.level.root;
        let at_m = Level { root, depth }.to_metres() * mouth;
        let slot = match names.are_distinct() {
            true => self.about.name_square.slot(Level { root, depth }, at_m),
            // Formats 1 and 2 take the square from the key, so two streams may share it.
            false => {
                let tier = u32::from((key >> 16) as u8);
                NameSlot { tier, column: key, row: key >> 32, at_m, ..NameSlot::default() }
            }
        };
        let given =
            original.map(|index| &root.waters.rivers[index].name).filter(|it| !it.is_empty());
        (self.about.id(root), given.cloned().unwrap_or_else(|| names.stream(basin_km2, slot)))
    }
}

/// The parts of the rivers that run over the zoom's land. `water` has its sea and its lakes.
pub(super) fn cut_to(
    window: Window,
    shown: &[ShownRiver],
    water: &Grid<Water>,
    names: &LocalNames,
) -> Vec<River> {
    let to_metres = window.level.to_metres();
    let water_at = |station: &Station| {
        let at_m = to_metres * station.at;
        window.area_m.contains(at_m).then(|| window.pick(water, at_m))
    };
    let map_km2 = (window.area_m.size().max_side().powi(2) * 1e-6) as f32;
    let (mut rivers, mut parts): (Vec<River>, BTreeMap<u64, Vec<usize>>) = Default::default();
    for river in shown {
        for run in runs(&river.stations, |it| water_at(it) == Some(Water::Land)) {
            let stations = thinned(&river.stations[run], window.pixel_m());
            let mut points = window.own_line(stations.iter().map(|it| to_metres * it.at).collect());
            let end = points.len() - 1;
            let mains = river.joins.and_then(|key| parts.get(&key)).map_or(&[][..], Vec::as_slice);
            let reach_m =
                JUNCTION_PX * f64::from(window.pixel_m()) + f64::from(stations[end].width_m());
            let last = Point::new(points[end][0], points[end][1]);
            let junction = nearest_junction(&rivers, mains, last);
            let is_by_the_frame = !window
                .frame_m()
                .inset(-FRAME_MARGIN_PX * f64::from(window.pixel_m()))
                .contains(last);
            let (mouth, joins) = match (water_at(&stations[end]), junction) {
                (None, _) => (Mouth::Edge, None),
                (Some(Water::Ocean), _) => (Mouth::Sea, None),
                (Some(Water::Lake), _) => (Mouth::Lake, None),
                (_, Some(Junction { main, at, gap_m }))
                    if gap_m < reach_m + thinned_step_m(&rivers[main]) =>
                {
                    points[end] = at;
                    (Mouth::River, Some(main))
                }
                _ if is_by_the_frame => (Mouth::Edge, None),
                _ if river.joins.is_some() => continue,
                _ if river.about.ends_in_a_lake => (Mouth::Lake, None),
                _ => (Mouth::Sea, None),
            };
            let (id, name) = river.identity(window, names);
            let values = |value: &dyn Fn(&Station) -> f32| stations.iter().map(value).collect();
            let hundredths = |metres: f32| (metres * 100.0).round() / 100.0;
            parts.entry(river.about.key).or_default().push(rivers.len());
            rivers.push(River {
                id,
                name,
                points,
                mouth,
                joins,
                leaves: None,
                is_drawn: river
                    .about
                    .original
                    .is_some_and(|it| window.level.root.waters.rivers[it].is_drawn),
                flow: values(&|it| it.basin_km2 / map_km2),
                level_m: values(&|it| hundredths(it.level_m)),
                width_m: values(&|it| hundredths(it.width_m())),
                annotation: Default::default(),
            });
        }
    }
    number_repeated_ids(rivers.iter_mut().map(|it| (&mut it.id, it.points.len())));
    rivers
}

/// Drops stations from a river that is many pixels wide, which needs no point on each pixel.
fn thinned(stations: &[Station], pixel_m: f32) -> Vec<Station> {
    let stride = (stations[0].width_m() / pixel_m / STATIONS_TO_A_WIDTH).max(1.0) as usize;
    let (last, before) = stations.split_last().expect("a run has two stations");
    before.iter().step_by(stride).chain([last]).copied().collect()
}

/// How far apart [`thinned`] may have left its points.
fn thinned_step_m(river: &River) -> f64 {
    (river.width_m[0] / STATIONS_TO_A_WIDTH).into()
}

/// A point at which a tributary might join a river.
struct Junction {
    /// The index of the river that would be joined.
    main: usize,
    /// The point on that river, in metres.
    at: [f64; 2],
    /// The distance to that point from the tributary's end.
    gap_m: f64,
}

/// The point that is nearest to a tributary's `end`, on the rivers whose indices are in `among`.
fn nearest_junction(rivers: &[River], among: &[usize], end: Point) -> Option<Junction> {
    let points =
        among.iter().flat_map(|&index| rivers[index].points.iter().map(move |it| (index, *it)));
    let junctions = points.map(|(main, at @ [x, y])| Junction {
        main,
        at,
        gap_m: end.distance(Point::new(x, y)),
    });
    junctions.min_by(|a, b| a.gap_m.total_cmp(&b.gap_m))
}
