//! Gives a world's ground at another size, with its straits open and its rivers in their beds.
//!
//! The "working level" is the resolution at which the land was eroded. A "pixel" belongs to the
//! raster that is being made, and so does an index that is named `cell`.

use crate::generate::drainage::{keep_only_open_sea, open_straits, resized_to_shore};
use crate::generate::towns::level_the_ground;
use crate::generate::zoom;
use crate::util::geometry::{Point, evenly_spaced};
use crate::util::grid::{Grid, Size};
use crate::util::math::{greater, lesser};
use crate::util::progress::Progress;
use crate::util::threads::InParallel;
use crate::world::{Geography, LOWEST_LAND, Mouth, Water};

/// A sea that resizing has cut off gets a strait only if its area is at least this many cells. The
/// caller of [`join_the_seas`] says how wide those cells are.
const LEAST_SEA_CELLS: f32 = 6.0;
/// A cut-off sea must also cover this many pixels to get a strait.
const LEAST_SEA_PX: f32 = 3.0;
/// The most land that is dug through for a strait, in cells whose width the caller of
/// [`join_the_seas`] gives. Resizing closes no more than this many cells of the working level.
const LONGEST_STRAIT_CELLS: f32 = 6.0;
/// A strait may be this many pixels longer than [`LONGEST_STRAIT_CELLS`] allows.
const STRAIT_SLACK_PX: usize = 3;
/// Half the width of a strait that is dug.
const STRAIT_RADIUS_PX: f64 = 0.5;
/// How many times perched rivers are cut down, at most. Each cut can leave a neighbouring river
/// perched.
const MOST_CUT_ROUNDS: usize = 8;
/// A mouth this near to its sea or lake touches it.
const MOUTH_GAP_PX: f64 = 1.2;
/// The longest inlet that is dug to bring the sea back to a river's mouth.
const LONGEST_INLET_PX: f64 = 40.0;
/// An inlet is dug as a row of discs, which lie this far apart.
const INLET_STEP_PX: f64 = 0.3;
/// The radius of an inlet's discs, which leaves no gap between them.
const INLET_RADIUS_PX: f64 = 0.75;
/// The search for low ground beside a river reaches one pixel for every so many pixels of the map's
/// longer side, and at least one. It thus covers about the same ground at any large size.
const SIDE_PX_PER_REACH_PX: usize = 1024;
/// A river is perched where the lowest ground beside it stands higher than the lowest beside it
/// anywhere upstream, by more than this fraction of a reference height. In a root world the
/// reference is the summit's height. In a zoom it is the height of the ground beside the river.
const PERCHED_RISE_FRACTION: f32 = 0.002;
/// A rise of no more than this never makes a river perched, however low the reference height.
const LEAST_PERCHED_RISE_M: f32 = 0.5;
/// A lone pixel of land is sunk if all the sea round it is deeper than this many pixel widths.
const NEEDLE_SEA_DEPTH_PX: f32 = 1.5;
/// The step by which a line is followed over the pixels. It is short, so that it seldom passes a
/// pixel's corner.
const TRACE_STEP_PX: f64 = 0.04;

impl Geography {
    /// The heights at any size, and the kind of water on each pixel.
    pub(super) fn ground_at(&self, size: Size, progress: Progress) -> (Grid, Grid<Water>) {
        if size == self.ground.height.size() {
            return (self.ground.height.clone(), self.ground.water.clone());
        }
        let is_larger = size.0.max(size.1) > self.ground.height.longer_side();
        let mut height =
            if is_larger { zoom::enlarged(self, size, progress) } else { self.reduced(size) };
        let cell_px = height.longer_side() as f32 / self.ground.height.longer_side() as f32;
        join_the_seas(&mut height, cell_px, cell_px);
        self.watered(height)
    }

    /// Fills the lakes and lays the rivers in their beds. Returns the heights after that, and the
    /// kind of water on each pixel.
    pub(super) fn watered(&self, height: Grid) -> (Grid, Grid<Water>) {
        self.watered_by(height, |height, water| match self.zoom {
            Some(_) => {
                // A zoom may show a town, whose streets and buildings need flat ground at this size
                // too. The channels are cut afterwards, so the flattening cannot fill them in.
                level_the_ground(self, height, water);
                zoom::cut_channels_of(self, height, water);
            }
            None => self.lay_rivers(height, water),
        })
    }

    /// As [`Self::watered`], with a callback that lays the rivers.
    pub(in crate::generate) fn watered_by(
        &self,
        height: Grid,
        lay_rivers: impl FnOnce(&mut Grid, &mut Grid<Water>),
    ) -> (Grid, Grid<Water>) {
        self.watered_under(None, height, lay_rivers)
    }

    /// As [`Self::watered_by`]. If a `summit_m` is given, rivers are judged against that and not the highest ground.
    pub(super) fn watered_under(
        &self,
        summit_m: Option<f32>,
        mut height: Grid,
        lay_rivers: impl FnOnce(&mut Grid, &mut Grid<Water>),
    ) -> (Grid, Grid<Water>) {
        let pixel_m = self.extent.longer_m as f32 / height.longer_side() as f32;
        remove_spikes(&mut height, pixel_m);
        let mut water = self.standing_water(&height);
        self.open_mouths(&mut height, &mut water);
        lay_rivers(&mut height, &mut water);
        let courses: Vec<_> = (self.waters.rivers.iter())
            .map_in_parallel(|river| {
                cells_under(&self.extent.in_pixels(&height, &river.points), &height)
            })
            .collect();
        // A zoom's summit depends on what else is in its frame, so it cannot be the reference height.
        let summit =
            self.zoom.is_none().then(|| summit_m.unwrap_or_else(|| self.ground.height.max()));
        for _ in 0..MOST_CUT_ROUNDS {
            if !self.lower_perched_rivers(&courses, summit, &mut height, &mut water) {
                break;
            }
        }
        (height, water)
    }

    /// The heights at a smaller size. They are averaged, but a pixel is land only if most of it is,
    /// or high shores would close every inlet.
    fn reduced(&self, size: Size) -> Grid {
        let land = self.ground.height.map(|height| f32::from(height > 0.0)).resized(size);
        resized_to_shore(&self.ground.height, &land)
    }

    /// Brings the water back to each mouth whose inlet or lake is too narrow for this size.
    fn open_mouths(&self, height: &mut Grid, water: &mut Grid<Water>) {
        for river in &self.waters.rivers {
            let Some(&end) = self.extent.in_pixels(height, &river.points).last() else { continue };
            let nearest = |kind: Water, reach: f64| {
                let found = water.disc(end, reach).filter(|&(cell, _)| water[cell] == kind);
                found.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(cell, _)| water.centre(cell))
            };
            match river.mouth {
                Mouth::Sea if nearest(Water::Ocean, MOUTH_GAP_PX).is_none() => {
                    let Some(sea) = nearest(Water::Ocean, LONGEST_INLET_PX) else { continue };
                    let line = evenly_spaced(&[end, sea], INLET_STEP_PX);
                    let channel = line.into_iter().flat_map(|at| height.disc(at, INLET_RADIUS_PX));
                    for (cell, _) in channel.collect::<Vec<_>>() {
                        (height[cell], water[cell]) = (height[cell].min(0.0), Water::Ocean);
                    }
                }
                Mouth::Lake if nearest(Water::Lake, MOUTH_GAP_PX).is_none() => {
                    let cell = water.index_at(end);
                    if height[cell] > 0.0 {
                        let level = river.level_m[river.level_m.len() - 1];
                        (height[cell], water[cell]) = (height[cell].min(level), Water::Lake);
                    }
                }
                _ => {}
            }
        }
    }

    /// Where the sea and the lakes lie on heights of any size. Rivers are left out.
    pub(in crate::generate) fn standing_water(&self, height: &Grid) -> Grid<Water> {
        let levels = self.ground.lake_levels(height.size());
        Grid::from_bands(height.size(), |rows| {
            let (first, level) = (rows.start * height.columns, levels(rows));
            Grid::from_index(level.size(), |cell| match height[first + cell] {
                ..=0.0 => Water::Ocean,
                bed if bed < level[cell] => Water::Lake,
                _ => Water::Land,
            })
        })
    }

    /// Cuts down perched rivers, and tells whether any pixel was lowered. A river is perched where
    /// it lies above ground that was right beside it further upstream, as it would have spilled there.
    ///
    /// `courses` holds the pixels under each river, from its source to its mouth.
    fn lower_perched_rivers(
        &self,
        courses: &[Vec<usize>],
        summit: Option<f32>,
        height: &mut Grid,
        water: &mut Grid<Water>,
    ) -> bool {
        let reach = ((height.longer_side() + SIDE_PX_PER_REACH_PX / 2) / SIDE_PX_PER_REACH_PX)
            .max(1) as isize;
        let mut has_cut = false;
        for course in courses.iter().rev() {
            // The lowest ground that has lain beside this river so far.
            let mut lowest_upstream = f32::MAX;
            // The highest that the bed may lie here. It is the height of the last pixel of river, or
            // `lowest_upstream` if the river is perched and that is lower.
            let mut bed_limit = f32::MAX;
            for &cell in course {
                let (x, y) = ((cell % height.columns) as isize, (cell / height.columns) as isize);
                let around = || {
                    (-reach..=reach).flat_map(|dy| (-reach..=reach).map(move |dx| (x + dx, y + dy)))
                };
                if around().all(|(x, y)| water.clamped(x, y) != Water::Lake) {
                    let lowest_here = around()
                        .map(|(x, y)| height.clamped(x, y))
                        .fold(f32::MAX, f32::min)
                        .max(LOWEST_LAND);
                    let reference = summit.unwrap_or(lowest_here);
                    let allowed_rise =
                        (PERCHED_RISE_FRACTION * reference).max(LEAST_PERCHED_RISE_M);
                    if lowest_here > lowest_upstream + allowed_rise {
                        bed_limit = bed_limit.min(lowest_upstream);
                    }
                    lowest_upstream = lowest_upstream.min(lowest_here);
                }
                // A course includes pixels of the bank whose corner its line barely clips. Rounding
                // decides which, and may differ between two zooms of the same ground. Those must
                // agree, so a zoom lowers only pixels that are river already.
                let is_bank = self.zoom.is_some() && water[cell] != Water::River;
                if height[cell] > bed_limit && water[cell] != Water::Lake && !is_bank {
                    (height[cell], water[cell], has_cut) = (bed_limit, Water::River, true);
                }
                // Another river's bed may have cut into this one, which must then stay as low.
                if water[cell] == Water::River {
                    bed_limit = height[cell];
                }
            }
        }
        has_cut
    }

    /// Cuts each river's line into the ground, so that it never climbs at this size either.
    pub(super) fn lay_rivers(&self, height: &mut Grid, water: &mut Grid<Water>) {
        // Tributaries go first, so that a main river can follow them down.
        for river in self.waters.rivers.iter().rev() {
            let mut bed = f32::MAX;
            for station in river.stations(height, self.extent) {
                let middle = height.index_at(station.at);
                if water[middle] != Water::Lake {
                    bed = bed.min(station.level_m).min(height[middle]).max(LOWEST_LAND);
                }
                let across =
                    height.disc(station.at, station.half_width.into()).map(|(cell, _)| cell);
                for cell in across.chain([middle]) {
                    if matches!(water[cell], Water::Land | Water::River) {
                        (height[cell], water[cell]) = (height[cell].min(bed), Water::River);
                    }
                }
            }
        }
    }
}

/// Opens the straits that resizing has closed, and fills the pools that are left.
///
/// `sea_cell_px` is the width in pixels of the cells in which a cut-off sea's area is counted, and
/// `strait_cell_px` that of the cells in which a strait's length is counted. A resized world gives the
/// width of its own cells for both. A zoom counts the area in pixels, and sets its own length.
pub(in crate::generate) fn join_the_seas(height: &mut Grid, sea_cell_px: f32, strait_cell_px: f32) {
    let least_area = (LEAST_SEA_CELLS * sea_cell_px * sea_cell_px).max(LEAST_SEA_PX) as usize;
    let longest = (LONGEST_STRAIT_CELLS * strait_cell_px) as usize + STRAIT_SLACK_PX;
    open_straits(height, least_area, longest, STRAIT_RADIUS_PX);
    keep_only_open_sea(height);
}

/// The pixels that a line passes over, in order.
fn cells_under(line: &[Point], grid: &Grid) -> Vec<usize> {
    let mut cells: Vec<usize> = Vec::new();
    for step in evenly_spaced(line, TRACE_STEP_PX).windows(2) {
        let [from, to] = [step[0], step[1]].map(|at| grid.index_at(at));
        if from == to && cells.last() == Some(&to) {
            continue;
        }
        // A step past a pixel's corner may clip either of the pixels beside it.
        let [one, other] = [Point::new(step[0].x, step[1].y), Point::new(step[1].x, step[0].y)]
            .map(|at| grid.index_at(at));
        for cell in [from, one, other, to] {
            if !cells[cells.len().saturating_sub(3)..].contains(&cell) {
                cells.push(cell);
            }
        }
    }
    cells
}

/// Limits each pixel, so that it stands above or below all of its neighbours by no more than its
/// own width.
fn remove_spikes(height: &mut Grid, pixel_m: f32) {
    height.update_by_neighbours(
        #[inline(always)]
        |here, around, _| {
            let (mut low, mut high) = (around[0], around[0]);
            for next in around {
                (low, high) = (lesser(low, next), greater(high, next));
            }
            let tamed = greater(lesser(here, high + pixel_m), low - pixel_m);
            // Land stays land, unless it would be a needle in deep water.
            let is_land = here > 0.0 && high > -NEEDLE_SEA_DEPTH_PX * pixel_m;
            if is_land { greater(tamed, lesser(here, LOWEST_LAND)) } else { lesser(tamed, 0.0) }
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_rock_stays_in_shallow_water_and_sinks_in_deep() {
        let middle = |depth_m: f32| {
            let mut sea = Grid::from_index((5, 5), |cell| if cell == 12 { 2.0 } else { -depth_m });
            remove_spikes(&mut sea, 6.0);
            sea[12]
        };
        assert_eq!((middle(3.0), middle(40.0)), (2.0, -34.0));
    }
}
