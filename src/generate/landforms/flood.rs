//! Lets water into a valley. It runs far up the streams and only a little way up the slopes, so
//! its shore gets the arms and headlands of a drowned valley.

use super::Streams;
use crate::util::grid::{Grid, step_length};
use crate::util::math::power;
use crate::util::search::{Search, no_guess};

/// A climb costs as much as a level way this many times as long.
const CLIMB: f32 = 6.0;
const BASIN_POWER: f32 = 0.4; // how the pace up a stream grows with its basin
const BANK_WIDTH: f32 = 5.0; // in mils, and again as many times the ground's height above the water
pub(super) const RILL_SHARE: f32 = 1e-5; // of the map: the basin from which a stream makes an arm
pub(super) const SHORE_BLUR_MIL: f32 = 1.1; // takes the grid's directions out of a shore
pub(super) const LAKE_BED: (f32, f32) = (0.03, 0.97); // depth share at the shore, added offshore

/// Visits cells in the order in which the water reaches them. Costs are in cells of level ground.
pub(super) struct Flood<'a> {
    height: &'a Grid,
    streams: &'a Streams,
    /// How fast the water runs into each cell.
    pace: Grid,
    search: Search,
}

impl<'a> Flood<'a> {
    /// The `speedup` is how much faster water runs up a stream, whose basin is above the share `rill` of the map.
    pub fn new(height: &'a Grid, streams: &'a Streams, speedup: f32, rill: f32) -> Self {
        let pace = streams.basin.map(|basin| match basin / rill {
            ..=1.0 => 1.0,
            size => 1.0 + speedup * (power(size, BASIN_POWER) - 1.0).max(0.0),
        });
        Self { height, streams, pace, search: Search::new(height.len(), f32::MAX) }
    }

    pub fn enter(&mut self, cell: usize, cost: f32) {
        self.search.offer(cell, cost, None, no_guess);
    }

    /// Floods at most `area` cells of land, at a cost of at most `most`, with water at `level`.
    /// `ease` multiplies the pace into each cell; 0 bars it.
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
            BANK_WIDTH * (streams.mil + (height[cell] - level).max(0.0) / streams.run)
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
            let step = (step_length(direction) + CLIMB * climb) / (self.pace[next] * ease(next));
            self.enter(next, self.search.cost[cell] + step);
        }
    }
}

pub(super) struct FloodedCell {
    pub cell: usize,
    /// 1 atop the bank, 0 at the shore, and less under the water.
    pub up_the_bank: f32,
    /// The cost of the way on to the shore.
    pub offshore: f32,
}

/// The share of its height above the water that ground keeps, from 0 at the shore to 1 atop the bank.
pub(super) fn kept_share(up_the_bank: f32) -> f32 {
    up_the_bank * (2.0 - up_the_bank)
}
