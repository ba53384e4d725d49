//! Where the shore runs between the pixels.

use crate::util::geometry::{Point, simplified};
use crate::util::grid::Grid;

/// How far a traced line may stray from the true one, in pixels.
pub(crate) const OUTLINE_TOLERANCE: f64 = 0.06;
const BLUR_PX: f32 = 0.85; // rounds off the pixels' steps
const LEAST_ON_LAND: f32 = 0.56; // above a half, so that the blur does not wash away a spit
const MOST_AT_SEA: f32 = 0.44; // below a half, so that it does not close a strait

/// Closed rings, in pixels, round all that is not sea.
pub(crate) fn land_rings(is_land: &Grid<bool>) -> Vec<Vec<Point>> {
    landness(is_land).contours(0.5).iter().map(|ring| simplified(ring, OUTLINE_TOLERANCE)).collect()
}

/// A smooth field that is above a half on land, and below it at sea.
fn landness(is_land: &Grid<bool>) -> Grid {
    let mut field = is_land.map(f32::from).blurred(BLUR_PX);
    field.update(
        |cell, share| if is_land[cell] { share.max(LEAST_ON_LAND) } else { share.min(MOST_AT_SEA) },
    );
    field
}
