//! Lets water into a valley. It runs far up the streams and only a little way up the slopes, so
//! its shore gets the arms and headlands of a drowned valley.

use super::Streams;
use crate::util::grid::{Grid, step_length};
use crate::util::math::power;
use crate::util::search::{Search, no_guess};

/// Rising by some height costs the water as much as a level way this many times as long.
const CLIMB_COST: f32 = 6.0;
/// The water's speed up a stream grows as this power of the stream's basin.
const BASIN_EXPONENT: f32 = 0.4;
/// A bank is this many thousandths of the map wide, plus this many times the ground's height above
/// the water.
const BANK_WIDTH: f32 = 5.0;
/// A stream that drains this fraction of the map makes an arm of the water.
pub(super) const LEAST_ARM_BASIN: f32 = 1e-5;
/// A blur of this size takes the grid's directions out of a shore.
pub(super) const SHORE_BLUR_PERMILLE: f32 = 1.1;

/// Visits cells in the order in which the water reaches them. Costs are in cells of level ground.
pub(super) struct Flood<'a> {
    height: &'a Grid,
    streams: &'a Streams,
    /// How fast the water runs into each cell.
    speed: Grid,
    search: Search,
}

impl<'a> Flood<'a> {
    /// A flood that has not started. It runs faster up streams that drain more than `least_basin`
    /// of the map, and `speedup` says by how much.
    pub fn new(height: &'a Grid, streams: &'a Streams, speedup: f32, least_basin: f32) -> Self {
        let speed = streams.basin.map(|basin| match basin / least_basin {
            ..=1.0 => 1.0,
            size => 1.0 + speedup * (power(size, BASIN_EXPONENT) - 1.0).max(0.0),
        });
        Self { height, streams, speed, search: Search::new(height.len(), f32::MAX) }
    }

    /// Lets the water in at a cell. A lower `cost` takes it farther from there.
    pub fn enter(&mut self, cell: usize, cost: f32) {
        self.search.offer(cell, cost, None, no_guess);
    }

    /// Floods at most `area` cells of land, at a cost of at most `most`, with water at `level`.
    /// `ease` multiplies the speed into each cell; 0 bars it.
    pub fn fill(
        &mut self,
        area: usize,
        most: f32,
        level: f32,
        ease: impl Fn(usize) -> f32,
    ) -> Vec<FloodedCell> {
        let (height, streams) = (self.height, self.streams);
        // High ground is lowered over a wider bank.
        let bank = |cell: usize| {
            BANK_WIDTH * (streams.permille_px + (height[cell] - level).max(0.0) / streams.run)
        };
        let (mut reached, mut land, mut shore) = (Vec::new(), 0, most);
        while let Some(cell) = self.search.pop(no_guess) {
            let cost = self.search.cost[cell];
            reached.push((cell, cost));
            land += usize::from(height[cell] > 0.0);
            if land >= area {
                shore = shore.min(cost);
            }
            if cost - shore < bank(cell) {
                self.spread_from(cell, &ease);
            }
        }
        let placed = |(cell, cost): (usize, f32)| FloodedCell {
            cell,
            up_the_bank: ((cost - shore) / bank(cell)).clamp(-1.0, 1.0),
            offshore: (shore - cost).max(0.0),
        };
        reached.into_iter().map(placed).collect()
    }

    fn spread_from(&mut self, cell: usize, ease: impl Fn(usize) -> f32) {
        let (height, streams) = (self.height, self.streams);
        for (direction, next) in height.neighbours(cell) {
            if self.search.cost[next] <= self.search.cost[cell] || ease(next) <= 0.0 {
                continue;
            }
            let climb = (height[next] - height[cell].max(0.0)).max(0.0) / streams.run;
            let step =
                (step_length(direction) + CLIMB_COST * climb) / (self.speed[next] * ease(next));
            self.enter(next, self.search.cost[cell] + step);
        }
    }
}

/// A cell that lies under the water or on its bank.
pub(super) struct FloodedCell {
    pub cell: usize,
    /// 1 atop the bank, 0 at the shore, and less under the water.
    pub up_the_bank: f32,
    /// The cost of the way on to the shore.
    pub offshore: f32,
}

/// The fraction of its height above the water that ground keeps, from 0 at the shore to 1 atop the
/// bank.
pub(crate) fn bank_profile(up_the_bank: f32) -> f32 {
    up_the_bank * (2.0 - up_the_bank)
}

/// The fraction of its full depth that a lake has, where `offshore` runs from 0 at its shore to 1
/// in its deep part.
pub(super) fn lake_bed_profile(offshore: f32) -> f32 {
    /// A lake has this fraction of its depth right at the shore.
    const SHORE_FRACTION: f32 = 0.03;
    /// The rest of its depth is added offshore.
    const OFFSHORE_FRACTION: f32 = 0.97;
    SHORE_FRACTION + OFFSHORE_FRACTION * offshore
}
