//! Exact Euclidean distances, by the lower envelope of parabolas (Felzenszwalb and Huttenlocher).

use super::Grid;

const FAR: u32 = 1 << 20;

impl Grid<bool> {
    /// The index of the nearest set pixel, or `None` if no pixel is set.
    pub fn nearest(&self) -> Option<Grid<u32>> {
        if !self.values.contains(&true) {
            return None;
        }
        let rows = self.nearest_rows();
        Some(Grid::from_rows(self.size(), |y, nearest| {
            let rows = rows.row(y);
            let floor = |x: usize| {
                let (across, down) = (x as f64, f64::from(rows[x].abs_diff(y as u32)));
                across * across + down * down
            };
            // Each column that is nearest somewhere, with the x from which it is.
            let mut envelope: Vec<(usize, f64)> = Vec::with_capacity(self.width);
            for x in (0..self.width).filter(|&x| rows[x] != FAR) {
                let mut from = f64::NEG_INFINITY;
                while let Some(&(last, last_from)) = envelope.last() {
                    from = (floor(x) - floor(last)) / (2 * (x - last)) as f64;
                    if from > last_from {
                        break;
                    }
                    envelope.pop();
                }
                envelope.push((x, from));
            }
            let mut piece = 0;
            for (x, slot) in nearest.iter_mut().enumerate() {
                while envelope.get(piece + 1).is_some_and(|next| next.1 < x as f64) {
                    piece += 1;
                }
                let column = envelope[piece].0;
                *slot = rows[column] * self.width as u32 + column as u32;
            }
        }))
    }

    /// The distance in pixels to the nearest set pixel; the grid's girth if there is none.
    pub fn distances(&self) -> Grid {
        let Some(nearest) = self.nearest() else {
            return Grid::filled(self.size(), (self.width + self.height) as f32);
        };
        let width = self.width as u32;
        Grid::from_fn(self.size(), |x, y| {
            let source = nearest[y * self.width + x];
            let (dx, dy) = ((source % width) as f32 - x as f32, (source / width) as f32 - y as f32);
            (dx * dx + dy * dy).sqrt()
        })
    }

    /// The distance in pixels to the outline of the set pixels: positive inside, negative outside.
    pub fn signed_distances(&self) -> Grid {
        let (outside, mut signed) = (self.distances(), self.map(|set| !set).distances());
        signed
            .update(|index, inside| if self[index] { inside - 0.5 } else { 0.5 - outside[index] });
        signed
    }

    /// The row of the nearest set pixel in the same column.
    fn nearest_rows(&self) -> Grid<u32> {
        let mut rows = Grid::filled(self.size(), FAR);
        let mut sweep = |order: &mut dyn Iterator<Item = usize>| {
            let mut last_seen = vec![FAR; self.width];
            for y in order {
                let best = &mut rows.values[y * self.width..][..self.width];
                for ((best, seen), &set) in best.iter_mut().zip(&mut last_seen).zip(self.row(y)) {
                    let y = y as u32;
                    *seen = if set { y } else { *seen };
                    *best = if seen.abs_diff(y) < best.abs_diff(y) { *seen } else { *best };
                }
            }
        };
        sweep(&mut (0..self.height));
        sweep(&mut (0..self.height).rev());
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::hash_unit;

    #[test]
    fn distances_equal_those_of_a_full_search() {
        for key in 0..20 {
            let set = Grid::from_fn((37, 23), |x, y| hash_unit(key, x as u32, y as u32) < 0.02);
            let distances = set.distances();
            for index in 0..set.len() {
                let to = |other: usize| set.centre(index).distance(set.centre(other));
                let least =
                    (0..set.len()).filter(|&other| set[other]).map(to).fold(f64::MAX, f64::min);
                assert!((f64::from(distances[index]) - least).abs() < 1e-4);
            }
        }
    }
}
