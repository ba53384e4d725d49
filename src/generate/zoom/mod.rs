//! Any part of a world at any scale, with new ground, streams and places at each level.
//!
//! Level 0 is the working level, and each further level halves the cell. All that a level adds
//! depends only on the root world and on position, so every zoom agrees with every other.
//! [`pyramid`] makes and caches the tiles, and this module assembles them into a zoom.

mod balance;
mod base;
mod boulders;
mod buildings;
mod channels;
mod course;
mod cover;
mod creases;
mod deltas;
mod displacement;
mod floors;
mod ground;
mod gullies;
mod harbours;
mod hillsides;
mod incision;
mod lakes;
mod level;
mod lithology;
mod meanders;
mod mouths;
mod name_squares;
mod nearest;
mod oxbows;
mod places;
mod profiles;
mod pyramid;
mod rias;
mod rills;
mod rivers;
mod root_cells;
mod shores;
mod straits;
mod stream_tiles;
mod streams;
mod successors;
#[cfg(test)]
mod tests;
mod waterfronts;
mod window;

use kurbo::Rect;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::towns::level_the_ground;
use super::waters::{join_the_seas, outlines};
use crate::util::error::Result;
use crate::util::geometry::{Point, enclosing};
use crate::util::grid::{Grid, Size};
use crate::util::progress::{Progress, Task};
use crate::world::{Geography, Places, Plans};

pub(crate) use buildings::find_buildings;
pub(crate) use channels::cut_channels_of;
use level::{StreamCourse, Surfaces, Tarn};
use places::{FoundPlaces, LocalPlaces};
pub(crate) use places::{LocalPlaceSettings, parts_of_places};
use pyramid::{Constraints, Pyramid};
use successors::ChangedKeys;
use waterfronts::Home;
use window::Window;
pub(crate) use window::finest_cell_m;

/// Which part of the world a zoom shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct ZoomSettings {
    /// Its west, north, east and south edges, in shares of the whole world's map.
    #[schemars(inner(range(min = 0, max = 1)))]
    pub region: [f64; 4],
    /// Its longer side in pixels.
    #[schemars(range(min = ZoomSettings::LEAST_SIDE, max = ZoomSettings::MOST_SIDE))]
    pub size: u32,
    /// The id of the thing that its map is named after. Left empty, the greatest place in it is taken.
    #[schemars(length(max = 200))]
    pub subject: String,
    /// The checksum of the recipe of the world that it was zoomed from, for the manifest.
    #[schemars(length(max = 64))]
    pub parent: String,
}

impl ZoomSettings {
    /// The fewest pixels along a zoom's longer side.
    pub const LEAST_SIDE: u32 = 16;
    /// The most, which is the largest heightmap that game engines take.
    pub const MOST_SIDE: u32 = 8193;
}

impl Default for ZoomSettings {
    fn default() -> Self {
        Self {
            region: [0.0, 0.0, 1.0, 1.0],
            size: 1024,
            subject: String::new(),
            parent: String::new(),
        }
    }
}

/// The geography of `area_m`, with this many pixels along its longer side, assembled from tiles.
pub(crate) fn zoom(
    root: &Geography,
    area_m: Rect,
    side: usize,
    settings: LocalPlaceSettings,
    task: &Task,
) -> Result<Geography> {
    let (area_m, size) = in_square_pixels(area_m, side, root.area_m());
    let window = Window::of(root, area_m, size);
    let (land, found, plans, (changed_fords, ford_names)) = task.stage("zoom", |progress| {
        let changes = settings.changes.by_id();
        let pyramid = pyramid_for(window, constraints(root, changes.keys()), progress);
        let local = LocalPlaces::of(&pyramid, settings)?;
        local.prepare(window)?;
        let (found, plans) = (local.found_in(window)?, local.plans_in(window, &task.warnings)?);
        Result::Ok((
            LandInWindow::of(&pyramid, window, &ChangedKeys::of("river", changes.keys()))?,
            found,
            plans,
            (local.changed_fords(window)?, local.ford_names(window)?),
        ))
    })??;
    let mut zoom = task.stage("features", |_| finish_land(window, land, plans, &found))?;
    let (plans, changes) = (std::mem::take(&mut zoom.places.plans), found.changes.clone());
    zoom.places = Places { plans, ..task.stage("places", |_| found.cut_to(&zoom))? };
    changed_fords.iter().for_each(|it| it.restore(&mut zoom, &changes));
    ford_names.inspect(|it| it.apply(&mut zoom.places.landmarks, &changes));
    places::annotate(&mut zoom, &changes, &task.warnings);
    places::hide_invented_names(&mut zoom, &changes, settings);
    Ok(zoom)
}

/// The area keeps its north-west corner and its longer side. The other changes by less than a pixel.
fn in_square_pixels(area_m: Rect, side: usize, whole_m: Rect) -> (Rect, Size) {
    let pixel_m = area_m.size().max_side() / side as f64;
    let room = (Point::new(whole_m.x1, whole_m.y1) - area_m.origin()) / pixel_m;
    let count = |metres: f64, room: f64| (metres / pixel_m).round().min((room + 1e-6).floor());
    let (columns, rows) = (count(area_m.width(), room.x), count(area_m.height(), room.y));
    (area_m.with_size((columns * pixel_m, rows * pixel_m)), (columns as usize, rows as usize))
}

/// The heights of a root world or a zoom at a larger size, without the beds of its rivers.
pub(crate) fn enlarged(world: &Geography, size: Size, progress: Progress) -> Grid {
    /// How many cells the filter reads round the pixels that are made from a strip, with some to spare.
    const FILTER_CELLS: f64 = 8.0;
    let window = Window::of(world.root(), world.area_m(), size);
    // A root world's rasters must not depend on its places.
    let changed = world.waters.lakes.iter().filter(|it| it.annotation.changed).map(|it| &it.id);
    let constraints =
        world.zoom.as_ref().map(|zoom| constraints(&zoom.root, changed)).unwrap_or_default();
    let (area, listed) = (window.area(), world.ground.lake_levels(size));
    let pitch = area.height() / size.1 as f64;
    let mut heights = Vec::with_capacity(size.0 * size.1);
    let mut add_rows = |strip: &Surfaces, finished_until: f64| {
        let end = (((finished_until - FILTER_CELLS - area.y0) / pitch) as usize).min(size.1);
        let rows = heights.len() / size.0..end;
        if !rows.is_empty() {
            let [y0, y1] = [rows.start, rows.end].map(|row| area.y0 + pitch * row as f64);
            let (mut height, lake_level) =
                shores::cut(window.level, strip, Rect { y0, y1, ..area }, (size.0, rows.len()));
            // A tarn that the world does not list is left as level ground.
            let listed = listed(rows);
            height.update(|cell, bed| {
                if listed[cell] == 0.0 && lake_level[cell] > 0.0 { lake_level[cell] } else { bed }
            });
            heights.extend(height.values);
        }
        finished_until - 2.0 * FILTER_CELLS
    };
    let pyramid = pyramid_for(window, constraints, progress);
    match pyramid.surfaces_in_strips(window.level.depth, window.padded_area(), &mut add_rows) {
        Ok(last_strip) => _ = add_rows(&last_strip, f64::INFINITY),
        // The work was cancelled, so the caller throws the result away.
        Err(_) => return world.ground.height.resized(size),
    }
    let mut height = Grid::new(size, heights);
    if world.zoom.is_none() {
        keep_the_summit(&mut height, world.ground.height.max());
    }
    height
}

/// Detail moves a peak up or down a little, but a world's summit keeps the height that its map gives it.
fn keep_the_summit(height: &mut Grid, summit_m: f32) {
    /// Ground below this fraction of the summit keeps its height.
    const SHOULDER_FRACTION: f32 = 0.85;
    /// A summit that needs more stretching than this was a single pixel, and is left as it is.
    const MOST_STRETCH: f32 = 1.5;
    let shoulder = SHOULDER_FRACTION * summit_m;
    let stretch = (summit_m - shoulder) / (height.max() - shoulder);
    if (0.0..MOST_STRETCH).contains(&stretch) {
        height.update(
            |_, old| if old > shoulder { shoulder + (old - shoulder) * stretch } else { old },
        );
    }
}

/// What the ground of zooms must make room for, given the ids of the things that the author has `changed`.
fn constraints<'a>(root: &Geography, changed: impl Iterator<Item = &'a String>) -> Constraints {
    let places = root.with_reserved_ground();
    let homes = places.settlements.iter().filter(|home| !places.is_laid_last(home));
    Constraints {
        homes: homes
            .map(|home| Home { at_m: [home.x, home.y], is_a_harbour: home.harbor })
            .collect(),
        changed_tarns: ChangedKeys::of("lake", changed),
    }
}

/// A request for the tiles under `window`.
fn pyramid_for<'a>(
    window: Window<'a>,
    constraints: Constraints,
    progress: Progress<'a>,
) -> Pyramid<'a> {
    /// A window with more tiles would fill the cache with ground that is seldom asked for again.
    const MOST_STORED_TILES: usize = 100;
    /// About how many tiles each coarser level needs, however small the window is.
    const TILES_A_LEVEL: usize = 6;
    let finest = window.level.ground_tiles_in(window.padded_area()).len();
    let mut pyramid = Pyramid::of(window.level.root, constraints, progress);
    // Each coarser level has a quarter of the cells, and together they have a third.
    pyramid.expected_tiles = finest + finest / 3 + TILES_A_LEVEL * window.level.depth as usize;
    pyramid.stores_tiles = finest <= MOST_STORED_TILES;
    pyramid
}

/// What the pyramid has of the ground and the waters in a window, in the cells of its level.
struct LandInWindow {
    surfaces: Surfaces,
    streams: Vec<StreamCourse>,
    tarns: Vec<Tarn>,
}

impl LandInWindow {
    fn of(pyramid: &Pyramid, window: Window, changed_streams: &ChangedKeys) -> Result<Self> {
        let (level, area) = (window.level, window.padded_area());
        let surfaces = pyramid.surfaces_in_strips(level.depth, area, &mut |_, _| f64::MIN)?;
        if level.depth == 0 {
            let mut streams = pyramid.streams(0, area)?;
            pyramid.pass_on_streams(0, area, changed_streams, &mut streams)?;
            return Ok(Self { surfaces, streams, tarns: pyramid.tarns(0, area)? });
        }
        // A river may leave the frame and join another just outside, so they are taken from whole tiles.
        let tiles = level.ground_tiles_in(area).into_iter().map(|index| level.tile_area(index));
        let mut area = enclosing(tiles).unwrap_or(area);
        // The streams that the level itself adds are too small for it to show, and the next one digs its tarns.
        let (mut streams, mut tarns) = (pyramid.inherited_streams(level.depth, area)?, Vec::new());
        for depth in (0..level.depth).rev() {
            area = course::parent_area(area);
            tarns.splice(0..0, pyramid.tarns(depth, area)?);
            pyramid.pass_on_streams(depth, area, changed_streams, &mut streams)?;
        }
        Ok(Self { surfaces, streams, tarns })
    }
}

/// Cuts the ground to the window's pixels, lays its rivers and houses on it, and traces its waters.
fn finish_land(window: Window, land: LandInWindow, plans: Plans, found: &FoundPlaces) -> Geography {
    /// A strait that resampling has closed is opened again if it is shorter than about this part of the side.
    const PARTS_OF_THE_SIDE: f64 = 64.0;
    let (level, names) = (window.level, found.names());
    let LandInWindow { surfaces, streams, tarns } = land;
    let (mut height, lake_level) = shores::cut(level, &surfaces, window.area(), window.size);
    drop(surfaces);
    let strait_scale = level.scale().min(window.size.0 as f64 / PARTS_OF_THE_SIDE);
    join_the_seas(&mut height, 1.0, strait_scale as f32);
    let extent = level.root.extent_of_zoom(window.size, window.area_m.size().max_side());
    let ground = cover::ground(window, extent, height, lake_level);
    let mut zoom = level.root.part([window.area_m.x0, window.area_m.y0], extent, ground);
    zoom.places.plans = plans;
    let shown = rivers::shown(level, &streams);
    let standing = zoom.standing_water(&zoom.ground.height);
    zoom.waters.rivers = rivers::cut_to(window, &shown, &standing, names);
    places::add_bridges(&mut zoom);
    let courses: Vec<_> = shown.iter().map(|river| river.in_pixels(window)).collect();
    let (height, water) = zoom.watered_by(zoom.ground.height.clone(), |height, water| {
        level_the_ground(&zoom, height, water);
        channels::cut(&courses, window.pixel_m(), height, water);
    });
    zoom.finish_ground(height, water);
    zoom.waters.coasts = outlines::coasts(&zoom.ground.height, zoom.extent);
    zoom.waters.lakes = lakes::trace(window, &zoom, &tarns, names);
    zoom
}
