//! Fills the cells that have no data from their surroundings, so that none becomes a pit.

use super::{Raster, Reading};
use crate::grid::Grid;

/// Readers turn a declared nodata value into NaN. The usual ones count without being declared.
pub(super) fn filled(mut raster: Raster) -> Reading {
    let is_void = raster.heights.map(|height| {
        height.is_nan() || height.abs() >= 3.39e38 || height == -9999.0 || height == -32768.0
    });
    if !is_void.values.contains(&false) {
        return Err("it holds no data: every cell is marked as missing".into());
    }
    if is_void.values.contains(&true) {
        raster.heights.update(|cell, height| if is_void[cell] { f32::NAN } else { height });
        fill(&mut raster.heights);
        raster.voids = Some(is_void);
    }
    Ok(raster)
}

/// Each NaN takes the value of a copy at half the size, filled in the same way, and is then relaxed
/// toward its neighbours. All of that is averaging, so it stays within the data's range.
fn fill(heights: &mut Grid) {
    let voids: Vec<u32> =
        (0..heights.len() as u32).filter(|&cell| heights[cell as usize].is_nan()).collect();
    if voids.is_empty() {
        return;
    }
    let mean = |values: [f32; 4]| {
        let known = values.into_iter().filter(|value| !value.is_nan());
        let (sum, count) =
            known.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
        (sum / count) as f32
    };
    let mut half =
        Grid::from_fn((heights.width.div_ceil(2), heights.height.div_ceil(2)), |x, y| {
            mean(
                [(0, 0), (1, 0), (0, 1), (1, 1)]
                    .map(|(dx, dy)| heights.clamped(2 * x as isize + dx, 2 * y as isize + dy)),
            )
        });
    fill(&mut half);
    let width = heights.width as u32;
    for &cell in &voids {
        heights[cell as usize] =
            half.clamped((cell % width / 2) as isize, (cell / width / 2) as isize);
    }
    for &cell in (0..4).flat_map(|_| voids.iter().chain(voids.iter().rev())) {
        let (x, y) = ((cell % width) as isize, (cell / width) as isize);
        heights[cell as usize] = mean(
            [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(dx, dy)| heights.clamped(x + dx, y + dy)),
        );
    }
}
