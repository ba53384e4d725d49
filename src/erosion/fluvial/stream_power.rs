//! The two updates that every level of stream-power erosion is made of.

use crate::drainage::Flow;
use crate::grid::Grid;

/// Moves each cell toward its balance, which lies `rise` above its receiver's new height:
///
/// h ← (h + F (h_receiver + rise)) / (1 + F), with F the cell's `pace`.
///
/// Going up from the sea makes the step implicit (Braun and Willett, 2013), so no pace can blow it up.
/// A cell that drains off the map keeps its height.
pub(super) fn relax(height: &mut Grid, flow: &Flow, rise: &Grid, pace: &Grid) {
    for (cell, receiver) in flow.links().rev().filter(|(cell, receiver)| cell != receiver) {
        let balance = height[receiver].max(0.0) + rise[cell];
        height[cell] += (balance - height[cell]) * (pace[cell] / (1.0 + pace[cell]));
    }
}

/// Moves each land cell by its `share` of the way to the mean of the land around it.
pub(super) fn diffuse(height: &Grid, share: impl Fn(usize) -> f32 + Sync) -> Grid {
    let padded = height.padded(1);
    Grid::from_rows(height.size(), |y, row| {
        let [north, middle, south] = [0, 1, 2].map(|down| padded.row(y + down));
        for (x, slot) in row.iter_mut().enumerate() {
            let here = middle[x + 1];
            let above = |other: f32| if other > 0.0 { other - here } else { 0.0 };
            let sides =
                above(north[x + 1]) + above(south[x + 1]) + above(middle[x]) + above(middle[x + 2]);
            let corners =
                above(north[x]) + above(north[x + 2]) + above(south[x]) + above(south[x + 2]);
            *slot = if here > 0.0 {
                here + share(y * height.width + x) * (0.2 * sides + 0.05 * corners)
            } else {
                here
            };
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On a strip that drains from a divide at L, A = L − x, and h(x) = k (L^(1−θ) − (L − x)^(1−θ)) / (1 − θ).
    #[test]
    fn a_river_settles_into_the_analytic_profile() {
        const LENGTH: usize = 400;
        for (steepness, concavity) in [(2.0, 0.45), (0.5, 0.3), (5.0, 0.6)] {
            let mut height = Grid::from_fn((LENGTH + 1, 1), |x, _| x as f32 * 50.0);
            for _ in 0..600 {
                let flow = Flow::route(&height, 0);
                let area = flow.accumulate(Grid::filled(height.size(), 1.0));
                // Midway to the receiver, half of the cell's own rain has joined.
                let rise = area.map(|area| steepness * (area - 0.5).powf(-concavity));
                relax(&mut height, &flow, &rise, &area.map(|area| 0.12 * area.sqrt()));
            }
            let rising = |distance: usize| {
                steepness * (distance as f32).powf(1.0 - concavity) / (1.0 - concavity)
            };
            for x in 1..LENGTH - 4 {
                let exact = rising(LENGTH) - rising(LENGTH - x);
                assert!((height[x] / exact - 1.0).abs() < 2e-3, "{} for {exact} at {x}", height[x]);
            }
        }
    }

    #[test]
    fn diffusion_damps_a_wave_at_the_analytic_rate() {
        let turn = std::f32::consts::TAU / 16.0;
        let height = Grid::from_fn((64, 8), |x, _| 10.0 + (turn * x as f32).cos());
        let kept = 1.0 - 0.5 * 0.6 * (1.0 - turn.cos());
        assert!((diffuse(&height, |_| 0.5)[32] - 10.0 - kept).abs() < 1e-5);
    }
}
