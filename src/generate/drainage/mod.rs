//! Where water goes on a heightmap: flow directions, depressions and drained area.
//!
//! Land lies above 0. Water leaves at the sea, and over the map's edge where it finds no way down.

mod basins;
mod depressions;
mod sea;
mod terminal;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::util::grid::{Grid, STEPS, Step, land_span, step_length};
use crate::util::math::{greater, vectorised};
use crate::util::random::hash;

pub(crate) use depressions::{Drained, LEAST_FALL, LakePlan, drain};
pub(crate) use sea::{keep_only_open_sea, limit_drowning, open_straits, resized_to_shore};

// Directions 0 to 7 index `STEPS`. The next three mark cells whose water goes no further.
/// Marks a land cell that has no lower neighbour.
const PIT: u8 = 8;
/// Marks a land cell whose water leaves over the map's edge.
const OFF_THE_MAP: u8 = 9;
/// Marks a cell of the sea.
const SEA: u8 = 10;

/// Each slope is multiplied by a random factor from this up to 1, which keeps rivers off the grid's
/// eight directions.
const LEAST_SLOPE_FACTOR: f32 = 0.4;
/// The random factor takes 16 values that lie this far apart.
const SLOPE_FACTOR_STEP: f32 = 0.04;

/// Single-direction (D8) flow routing: each land cell drains to one neighbour, its receiver.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    directions: Grid<u8>,
    /// What each direction adds to an index; 0 where the water goes no further.
    offsets: [isize; 16],
    /// The land cells, each before the one that it drains to.
    pub upstream_first: Vec<u32>,
}

impl Flow {
    /// Sends water down the steepest slope, and out of each depression by its lowest pass.
    ///
    /// `key` seeds a random factor on every slope, which keeps rivers off the grid's directions.
    pub fn route(height: &Grid, key: u32) -> Self {
        Self::route_part(height, key, (0, 0))
    }

    /// As [`Self::route`], for a part of a larger raster. `corner` is the part's first column and
    /// row in that raster, so that parts which overlap draw the same random factors.
    pub fn route_part(height: &Grid, key: u32, corner: (usize, usize)) -> Self {
        let mut flow = Self::of_directions(descents(height, key, corner));
        if flow.directions.values.contains(&PIT) {
            basins::open_pits(&mut flow, height);
            flow.sort();
        }
        flow
    }

    fn of_directions(directions: Grid<u8>) -> Self {
        let offset = |direction: usize| {
            STEPS.get(direction).map_or(0, |&Step { dx, dy }| dy * directions.columns as isize + dx)
        };
        let mut flow =
            Self { offsets: std::array::from_fn(offset), directions, upstream_first: Vec::new() };
        flow.sort();
        flow
    }

    /// The cell that this one drains to; itself if its water goes no further.
    #[inline(always)]
    pub fn receiver(&self, cell: usize) -> usize {
        cell.wrapping_add_signed(self.offsets[usize::from(self.directions[cell] & 15)])
    }

    /// The distance to the receiver, in cells.
    #[inline(always)]
    pub fn step(&self, cell: usize) -> f32 {
        [step_length(0), step_length(1)][usize::from(self.directions[cell] & 1)]
    }

    /// Each land cell with its receiver, sources first. Reversed, it runs up from the sea.
    pub fn links(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.upstream_first.iter().map(|&cell| (cell as usize, self.receiver(cell as usize)))
    }

    /// The cell and those below it, to where the water ends.
    pub fn downstream(&self, cell: usize) -> impl Iterator<Item = usize> {
        let below = |&cell: &usize| Some(self.receiver(cell)).filter(|&next| next != cell);
        std::iter::successors(Some(cell), below)
    }

    /// Sends the water of each cell to a given neighbour, or off the map if that is the cell itself.
    /// A stream that would cross such a step joins it. The steps must form no loop.
    pub fn redirect(&mut self, steps: impl Iterator<Item = (usize, usize)>) {
        let steps = BTreeMap::from_iter(steps);
        let columns = self.directions.columns;
        for (&from, &to) in &steps {
            self.lead(from, to);
            let beside = from - from % columns + to % columns;
            let opposite = to - to % columns + from % columns;
            for (one, other) in [(beside, opposite), (opposite, beside)] {
                if one != to && !steps.contains_key(&one) && self.receiver(one) == other {
                    self.lead(one, to);
                }
            }
        }
        self.sort();
    }

    fn lead(&mut self, from: usize, to: usize) {
        let step = self.directions.neighbours(from).find(|&(_, next)| next == to);
        self.directions[from] = step.map_or(OFF_THE_MAP, |(direction, _)| direction as u8);
    }

    /// Adds to each cell's `supply` that of all the cells upstream.
    pub fn accumulate(&self, mut supply: Grid) -> Grid {
        for (cell, receiver) in self.links().filter(|(cell, receiver)| cell != receiver) {
            supply[receiver] += supply[cell];
        }
        supply
    }

    /// The surface that water would have if it filled every depression.
    pub fn filled(&self, height: &Grid) -> Grid {
        let mut level = height.clone();
        for (cell, receiver) in self.links().rev() {
            level[cell] = level[cell].max(level[receiver]);
        }
        level
    }

    /// Fills `upstream_first` by a topological sort. It takes the sources of a few rows at a time,
    /// and then each cell whose donors are all taken. No branch depends on the land, so none is
    /// mispredicted.
    fn sort(&mut self) {
        /// The rows whose sources are taken together.
        const ROWS_AT_ONCE: usize = 32;
        let mut waiting = self.donor_counts();
        let (width, mut order) = (waiting.columns, vec![0u32; waiting.len() + 1]);
        let (mut next, mut end) = (0, 0);
        for first in (0..waiting.len()).step_by(ROWS_AT_ONCE * width) {
            let band = &waiting.values[first..waiting.len().min(first + ROWS_AT_ONCE * width)];
            for (index, chunk) in band
                .chunks(16)
                .enumerate()
                .filter(|(_, chunk)| chunk.iter().fold(false, |any, &count| any | (count == 0)))
            {
                for (cell, &count) in (first + 16 * index..).zip(chunk) {
                    order[end] = cell as u32;
                    end += usize::from(count == 0);
                }
            }
            while next < end {
                // A cell that is taken in one round is not read before the next.
                let round = std::mem::replace(&mut next, end)..end;
                for place in round {
                    let receiver = self.receiver(order[place] as usize);
                    let left = waiting[receiver].wrapping_sub(1);
                    // The top bit marks a cell as taken, so that no later band finds it a source.
                    waiting[receiver] = left | u8::from(left == 0) << 7;
                    order[end] = receiver as u32;
                    end += usize::from(left == 0);
                }
            }
        }
        order.truncate(end);
        self.upstream_first = order;
    }

    /// How many neighbours drain to each cell. The sea gets a count that never runs out.
    fn donor_counts(&self) -> Grid<u8> {
        let (width, height) = self.directions.size();
        Grid::from_rows((width, height), |y, counts| {
            vectorised(
                #[inline(always)]
                || {
                    for (count, &direction) in counts.iter_mut().zip(self.directions.row(y)) {
                        *count = if direction == SEA { 100 } else { 0 };
                    }
                    for (direction, Step { dx, dy }) in (0..).zip(STEPS) {
                        let Some(from) = y.checked_add_signed(-dy).filter(|&from| from < height)
                        else {
                            continue;
                        };
                        let donors = &self.directions.row(from)[usize::from(dx < 0)..];
                        for (count, &donor) in counts[usize::from(dx > 0)..].iter_mut().zip(donors)
                        {
                            *count += u8::from(donor == direction);
                        }
                    }
                },
            )
        })
    }
}

/// The direction of each cell's steepest way down.
fn descents(height: &Grid, key: u32, corner: (usize, usize)) -> Grid<u8> {
    let (width, rows) = height.size();
    let mut directions = Grid::from_rows(height.size(), |y, directions| {
        if y > 0 && y + 1 < rows {
            let around = [height.row(y - 1), height.row(y), height.row(y + 1)];
            vectorised(
                #[inline(always)]
                || {
                    let land = land_span(around[1]);
                    let (first, end) = (land.start.max(1), land.end.min(width - 1));
                    directions.fill(SEA);
                    if first < end {
                        let place = ((corner.0 + first - 1) as u32, (corner.1 + y) as u32);
                        descend_row(
                            around.map(|row| &row[first - 1..]),
                            &mut directions[first..end],
                            key,
                            place,
                        );
                    }
                },
            );
        }
    });
    for cell in height.edge() {
        let slopes = height.neighbours(cell).map(|(direction, next)| {
            ((height[cell] - height[next]) / step_length(direction), direction)
        });
        directions[cell] = match slopes.max_by(|a, b| a.0.total_cmp(&b.0)) {
            _ if height[cell] <= 0.0 => SEA,
            Some((slope, direction)) if slope > 0.0 => direction as u8,
            _ => OFF_THE_MAP,
        };
    }
    directions
}

/// Writes the steepest direction of a run of cells. `rows` are the rows above, at and below the
/// run, from one cell before it. `first` and `y` place them in the whole raster, for the random
/// factors.
#[inline(always)]
fn descend_row(rows: [&[f32]; 3], directions: &mut [u8], key: u32, (first, y): (u32, u32)) {
    let count = directions.len();
    let shifted = |Step { dx, dy }| &rows[(1 + dy) as usize][(1 + dx) as usize..][..count];
    let (here, around) = (shifted(Step { dx: 0, dy: 0 }), STEPS.map(shifted));
    for x in 0..count {
        let random_bits = hash(key, first + x as u32, y);
        let (mut steepest, mut best) = (0.0, u32::from(PIT));
        for (direction, next) in around.iter().enumerate() {
            let factor = LEAST_SLOPE_FACTOR
                + SLOPE_FACTOR_STEP * (random_bits >> (4 * direction) & 15) as i32 as f32;
            // The sea counts as level, or its depth would decide where rivers end.
            let slope = (here[x] - greater(next[x], 0.0)) * factor * (1.0 / step_length(direction));
            best = if slope > steepest { direction as u32 } else { best };
            steepest = greater(slope, steepest);
        }
        directions[x] = if here[x] <= 0.0 { SEA } else { best as u8 };
    }
}
