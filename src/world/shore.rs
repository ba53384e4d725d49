//! Where the shore runs between the pixels.

use crate::util::geometry::{Point, simplified};
use crate::util::grid::Grid;

/// How far a traced line may stray from the true one, in pixels.
pub(crate) const OUTLINE_TOLERANCE: f64 = 0.06;

/// Closed rings, in pixels, round all that is not sea.
pub(crate) fn land_rings(is_land: &Grid<bool>) -> Vec<Vec<Point>> {
    landness(is_land).contours(0.5).iter().map(|ring| simplified(ring, OUTLINE_TOLERANCE)).collect()
}

/// A smooth field that is above a half on land, and below it at sea.
pub(crate) fn landness(is_land: &Grid<bool>) -> Grid {
    let mut field = is_land.map(f32::from).blurred(0.85);
    // The blur must not close a strait or wash away a spit.
    field.update(|cell, share| if is_land[cell] { share.max(0.56) } else { share.min(0.44) });
    field
}
