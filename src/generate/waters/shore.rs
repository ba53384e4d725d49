//! The shore between the pixels. Heights would pin it to their centres wherever a cliff meets shallow water.

use rayon::prelude::*;

use crate::util::grid::{Grid, Window};
use crate::util::math::{greater, lesser};
use crate::util::noise::Fractal;
use crate::world::{LOWEST_LAND, landness};

/// The land carried on over the first two pixels of sea, so that it can be enlarged without the steps of its cliffs.
pub(super) fn overhanging(height: &Grid) -> Grid {
    let widened = |height: &Grid| {
        height.by_neighbours(
            false,
            height,
            #[inline(always)]
            |here, around, _| {
                let (mut sum, mut count) = (0.0, 0.0);
                for next in around {
                    (sum, count) = (sum + greater(next, 0.0), count + f32::from(next > 0.0));
                }
                if here <= 0.0 && count > 0.0 { sum / count } else { here }
            },
        )
    };
    widened(&widened(height))
}

/// Cuts `enlarged`, which overhangs, back to the shore of `height`.
pub(super) fn trim(enlarged: &mut Grid, height: &Grid, key: u32) {
    const BAND: usize = 128;
    const BUTTRESS_FREQUENCY: f32 = 0.7; // to a cell of `height`: finer than it could hold
    const BUTTRESS_STRENGTH: f32 = 1.5; // how much they vary the steepness of a cliff's face
    const FACE_POWER: i32 = 3; // a face is steepest at its foot, and rounds off at its top
    let (whole, floor) = (enlarged.size(), height.map(|height| height.min(0.0)));
    let landness = landness(&height.map(|height| height > 0.0));
    let buttresses = Fractal::new(key, BUTTRESS_FREQUENCY * height.longer_side() as f32, 1);
    enlarged.values.par_chunks_mut(BAND * whole.0).enumerate().for_each(|(band, values)| {
        let rows = band * BAND..band * BAND + values.len() / whole.0;
        let window = Window { whole, columns: 0..whole.0, rows };
        let (landness, floor) = (landness.resized_part(&window), floor.resized_part(&window));
        let steepness = buttresses.raster_part(&window);
        for (cell, value) in values.iter_mut().enumerate() {
            let inland = lesser(2.0 * landness[cell] - 1.0, 1.0);
            let below_the_top = (1.0 - inland).powi(FACE_POWER)
                * (1.0 - BUTTRESS_STRENGTH * inland * steepness[cell]);
            *value = if inland > 0.0 {
                greater(*value * (1.0 - greater(below_the_top, 0.0)), LOWEST_LAND)
            } else {
                lesser(floor[cell], -LOWEST_LAND)
            };
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::geometry::Point;

    #[test]
    fn a_round_cliff_stays_round_and_in_place_when_enlarged() {
        const ZOOM: usize = 8;
        let radius = |x: usize, y: usize, zoom: usize| {
            let at = |place: usize| (place as f64 + 0.5) / zoom as f64;
            Point::new(at(x), at(y)).distance(Point::new(32.2, 31.7))
        };
        let height =
            Grid::from_fn((64, 64), |x, y| if radius(x, y, 1) < 25.0 { 80.0 } else { -2.0 });
        let mut enlarged = overhanging(&height).resized((64 * ZOOM, 64 * ZOOM));
        trim(&mut enlarged, &height, 1);
        for (x, y) in (0..enlarged.len()).map(|cell| enlarged.place(cell)) {
            let (inland, height) = (25.0 - radius(x, y, ZOOM), enlarged.row(y)[x]);
            assert!(inland.abs() < 0.45 || (inland > 0.0) == (height > 0.0), "{inland}: {height}");
            assert!(height < 80.01 && (inland < 2.0 || height > 79.9), "{inland}: {height}");
        }
    }
}
