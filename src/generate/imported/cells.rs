//! Lays an imported map's cells on a raster, and bends their straight sides.

use super::{Cell, ImportedMap};
use crate::util::geometry::{At, Frame, Point, evenly_spaced, smoothed};
use crate::util::grid::{Grid, Size};
use crate::util::noise::{Fractal, swayed};
use crate::util::random::Seed;

/// The pixels across a cell, which are enough to hold its shape.
const PIXELS_PER_CELL: f64 = 8.0;
/// The raster has at most this many pixels along its longer side.
const MOST_SIDE_PX: f64 = 2048.0;
/// The waves across a cell of the noise that bends its sides.
const BEND_WAVES_PER_CELL: f64 = 0.6;
const BEND_OCTAVES: u32 = 3;
/// How far that noise moves a point, in cells. The middle of a cell stays in it.
const BEND_CELLS: f64 = 0.16;

pub(crate) struct CellRaster {
    /// The index of each pixel's cell. Its size follows the cells, and not the working level.
    nearest: Grid<u32>,
    /// The same with each pixel of water given to the nearest cell of land.
    nearest_land: Grid<u32>,
    /// The distance between two cells, in map units.
    pub spacing: f64,
    frame: Frame,
    bends: [Fractal; 2],
}

impl CellRaster {
    pub(super) fn of(map: &ImportedMap, frame: Frame, seed: Seed) -> Self {
        let across = map.cells_across();
        let size = frame.raster_size((PIXELS_PER_CELL * across).min(MOST_SIDE_PX) as usize);
        let mut middles = Grid::filled(size, None);
        for (index, cell) in (0..).zip(&map.cells) {
            let pixel = middles.index_at(cell.at.on(size));
            middles[pixel].get_or_insert(index);
        }
        let straight = spread(&middles);
        let stream = &mut seed.stream("imported cells");
        let frequency = (BEND_WAVES_PER_CELL * across) as f32;
        let bends = [(); 2].map(|()| Fractal::new(stream.key(), frequency, BEND_OCTAVES));
        let [east, south] = bends.map(|it| it.raster(size));
        let reach_px = BEND_CELLS * straight.longer_side() as f64 / across;
        let nearest = Grid::from_index(size, |pixel| {
            let shift = kurbo::Vec2::new(east[pixel].into(), south[pixel].into()) * reach_px;
            straight[straight.index_at(straight.centre(pixel) - shift)]
        });
        let is_land = |index: u32| map.cells[index as usize].height_m().is_some();
        let nearest_land = spread(&nearest.map(|index| is_land(index).then_some(index)));
        Self { nearest, nearest_land, spacing: 1.0 / across, frame, bends }
    }

    /// The width of a cell in the pixels of a raster of this size.
    pub fn cell_px(&self, size: Size) -> f32 {
        (self.spacing * size.0.max(size.1) as f64) as f32
    }

    /// A value of each pixel's cell.
    pub fn of_all<T: Copy + Default + Send + Sync>(
        &self,
        map: &ImportedMap,
        value: impl Fn(&Cell) -> T,
    ) -> Grid<T> {
        looked_up(&self.nearest, map.cells.iter().map(value).collect())
    }

    /// A value of each pixel's cell of land, which is carried out over the water.
    pub fn of_land<T: Copy + Default + Send + Sync>(
        &self,
        map: &ImportedMap,
        value: impl Fn(&Cell) -> T,
    ) -> Grid<T> {
        looked_up(&self.nearest_land, map.cells.iter().map(value).collect())
    }

    /// Blurs a raster of any size by so many cells.
    pub fn blurred(&self, field: &Grid, cells: f32) -> Grid {
        field.blurred(cells * self.cell_px(field.size()))
    }

    pub fn in_map_units(&self, At([x, y]): At) -> Point {
        Point::new(x * self.frame.width, y * self.frame.height)
    }

    /// A line in map units with its corners rounded, and with the same ends.
    pub fn rounded(&self, line: &[Point]) -> Vec<Point> {
        /// The line gets this many points to a cell.
        const POINTS_PER_CELL: f64 = 6.0;
        /// So many passes round a corner over about half a cell.
        const ROUNDING_PASSES: usize = 4;
        smoothed(&evenly_spaced(line, self.spacing / POINTS_PER_CELL), ROUNDING_PASSES)
    }

    /// A river's line in map units. It bends as the cells do, so lines that met still meet.
    pub(super) fn course(&self, points: &[At]) -> Vec<Point> {
        let round = self.rounded(&Vec::from_iter(points.iter().map(|&at| self.in_map_units(at))));
        let bent = swayed(&round, &self.bends, BEND_CELLS * self.spacing);
        // A river that leaves the map must still reach its edge.
        let settled = |(straight, bent): (Point, Point)| {
            straight
                .lerp(bent, (self.frame.distance_to_edge(straight) / self.spacing).clamp(0.0, 1.0))
        };
        round.into_iter().zip(bent).map(settled).collect()
    }
}

/// Gives each pixel the value of the nearest that has one.
fn spread(values: &Grid<Option<u32>>) -> Grid<u32> {
    match values.map(|it| it.is_some()).nearest() {
        Some(nearest) => nearest.map(|pixel| values[pixel as usize].unwrap_or_default()),
        None => Grid::filled(values.size(), 0),
    }
}

fn looked_up<T: Copy + Default + Send + Sync>(indices: &Grid<u32>, values: Vec<T>) -> Grid<T> {
    indices.map(|index| values[index as usize])
}
