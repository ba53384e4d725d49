//! Lines of equal value.

use super::Grid;
use crate::geometry::Point;

impl Grid {
    /// Rings, in pixels, round all that lies at or above `level`, holes included.
    ///
    /// Where that runs off the grid, the ring follows the grid's frame exactly.
    pub fn contours(&self, level: f32) -> Vec<Vec<Point>> {
        // The margin carries each line straight out to the frame before it is closed.
        let padded = self.padded(1);
        let values: Vec<f64> = padded.values.iter().map(|&value| f64::from(value)).collect();
        let builder = contour::ContourBuilder::new(padded.width, padded.height, true);
        let lines = builder.lines(&values, &[f64::from(level)]).expect("the size fits the values");
        let inside = |x: f64, y: f64| {
            Point::new(
                (x - 1.0).clamp(0.0, self.width as f64),
                (y - 1.0).clamp(0.0, self.height as f64),
            )
        };
        let rings = lines.iter().flat_map(|line| line.geometry().iter()).map(|ring| {
            let mut points: Vec<Point> = ring.coords().map(|at| inside(at.x, at.y)).collect();
            points.dedup();
            points
        });
        rings.filter(|ring| ring.len() > 3).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::signed_area;

    #[test]
    fn the_contour_of_a_cone_is_a_circle() {
        let centre = Point::new(20.0, 14.0);
        let cone = Grid::from_fn((40, 30), |x, y| {
            -(Point::new(x as f64 + 0.5, y as f64 + 0.5).distance(centre) as f32)
        });
        let rings = cone.contours(-9.0);
        assert_eq!(rings.len(), 1);
        assert!(rings[0].iter().all(|point| (point.distance(centre) - 9.0).abs() < 0.03));
    }

    #[test]
    fn a_ring_that_runs_off_the_grid_follows_the_frame() {
        let ramp = Grid::from_fn((10, 6), |x, _| x as f32 + 0.5);
        assert!((signed_area(&ramp.contours(7.25)[0]).abs() - 2.75 * 6.0).abs() < 1e-9);
    }
}
