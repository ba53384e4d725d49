//! Cheapest ways over a grid. `petgraph` would need the grid as a graph, and answers in a hash map.

use super::{Grid, Size, step_length};
use crate::util::queue::Queue;

pub(crate) struct Routes {
    pub cost: Grid,
    /// The index of the start that each cell is reached from.
    pub origin: Grid<u32>,
    previous: Grid<u32>,
    pub goal: Option<usize>,
}

impl Routes {
    /// Spreads from the `starts` over the whole grid, or until it reaches a goal.
    /// `toll` is the cost of a step from one cell to the next, given its length.
    pub fn spread(
        size: Size,
        starts: &[usize],
        is_goal: impl Fn(usize) -> bool,
        toll: impl Fn(usize, usize, f32) -> f32,
    ) -> Self {
        Self::guided(size, starts, is_goal, toll, |_| 0.0)
    }

    /// The same, led by a guess of the cost that `remains` from each cell (A*).
    pub fn guided(
        size: Size,
        starts: &[usize],
        is_goal: impl Fn(usize) -> bool,
        toll: impl Fn(usize, usize, f32) -> f32,
        remains: impl Fn(usize) -> f32,
    ) -> Self {
        let mut ways = Self {
            cost: Grid::filled(size, f32::MAX),
            origin: Grid::filled(size, 0),
            previous: Grid::filled(size, 0),
            goal: None,
        };
        let mut front = Queue::default();
        let mut is_done = vec![false; size.0 * size.1];
        for (origin, &start) in (0..).zip(starts) {
            (ways.cost[start], ways.origin[start], ways.previous[start]) =
                (0.0, origin, start as u32);
            front.push(remains(start), start);
        }
        while let Some(cell) = front.pop(|cell| ways.cost[cell] + remains(cell)) {
            if is_goal(cell) {
                ways.goal = Some(cell);
                break;
            }
            is_done[cell] = true;
            for (direction, next) in ways.cost.neighbours(cell) {
                if is_done[next] {
                    continue;
                }
                let cost = ways.cost[cell] + toll(cell, next, step_length(direction));
                if cost < ways.cost[next] {
                    (ways.cost[next], ways.origin[next]) = (cost, ways.origin[cell]);
                    ways.previous[next] = cell as u32;
                    front.push(cost + remains(next), next);
                }
            }
        }
        ways
    }

    /// The cells from one that was reached back to its start.
    pub fn back_from(&self, cell: usize) -> Vec<usize> {
        let step =
            |&cell: &usize| Some(self.previous[cell] as usize).filter(|&before| before != cell);
        std::iter::successors(Some(cell), step).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_goes_through_the_gap_in_a_wall() {
        let is_wall = |cell: usize| cell % 9 == 4 && cell / 9 != 3;
        let ways = Routes::spread(
            (9, 5),
            &[0],
            |_| false,
            |_, to, length| if is_wall(to) { 100.0 } else { length },
        );
        assert!(ways.back_from(8).contains(&(3 * 9 + 4)));
        assert!((ways.cost[8] - (2.0 + 6.0 * 2f32.sqrt())).abs() < 1e-4);
    }
}
