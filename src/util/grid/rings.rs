//! Fills polygons.

use super::{Grid, Size};
use crate::util::geometry::Point;

impl Grid<bool> {
    /// Sets the pixels whose centres lie inside an odd number of the `rings`, which are in pixels.
    pub fn inside(size: Size, rings: &[Vec<Point>]) -> Self {
        let mut crossings = vec![Vec::new(); size.1];
        for side in rings.iter().flat_map(|ring| ring.windows(2)) {
            let (top, bottom) =
                if side[0].y < side[1].y { (side[0], side[1]) } else { (side[1], side[0]) };
            let [first, end] = [top, bottom].map(|at| ((at.y - 0.5).ceil() as usize).min(size.1));
            for (y, row) in crossings.iter_mut().enumerate().take(end).skip(first) {
                let x = top.lerp(bottom, (y as f64 + 0.5 - top.y) / (bottom.y - top.y)).x;
                row.push(((x - 0.5).ceil() as usize).min(size.0));
            }
        }
        Self::from_rows(size, |y, row| {
            let mut ends = crossings[y].clone();
            ends.sort_unstable();
            ends.chunks_exact(2).for_each(|span| row[span[0]..span[1]].fill(true));
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn filling_its_contours_gives_a_patch_back() {
        let patch = crate::testing::rough_hills(3, (60, 45)).map(|height| height > 150.0);
        assert_eq!(Grid::inside(patch.size(), &patch.map(f32::from).contours(0.5)), patch);
    }
}
