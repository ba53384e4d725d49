//! The same ground at another size, with its straits open and its rivers in their beds.

use super::{Survey, Water};
use crate::drainage::{LOWEST_LAND, keep_only_open_sea, open_straits};
use crate::erosion::refined;
use crate::grid::{Grid, Size};
use crate::progress::Progress;

impl Survey {
    pub(super) fn ground_at(&self, size: Size, progress: Progress) -> (Grid, Grid<Water>) {
        let is_larger = size.0.max(size.1) > self.height.longer_side();
        let mut height = if is_larger {
            refined(&self.height, &self.waterside(), size, self.seed, progress)
        } else {
            self.height.resized(size)
        };
        let zoom = height.longer_side() as f32 / self.height.longer_side() as f32;
        if size != self.height.size() {
            open_straits(
                &mut height,
                (6.0 * zoom * zoom).max(3.0) as usize,
                (6.0 * zoom) as usize + 3,
                0.5,
            );
            keep_only_open_sea(&mut height);
        }
        let mut water = self.standing_water(&height);
        self.lay_rivers(&mut height, &mut water);
        (height, water)
    }

    /// 1 along the rivers and over the lakes, where new detail would dam or drain them.
    fn waterside(&self) -> Grid {
        let mut wet = self.drained.lakes.map(|lake| f32::from(lake > 0));
        for station in
            self.features.rivers.iter().flat_map(|river| river.stations(&self.height, self.extent))
        {
            wet[self.height.index_at(station.at)] = 1.0;
        }
        wet.blurred(0.8).map(|near| (2.2 * near).min(1.0))
    }

    fn standing_water(&self, height: &Grid) -> Grid<Water> {
        let (lakes, levels) = (&self.drained.lakes, &self.drained.lake_levels);
        let mut near_lake = lakes.clone();
        if height.size() != lakes.size() {
            for cell in (0..lakes.len()).filter(|&cell| lakes[cell] > 0) {
                lakes
                    .neighbours(cell)
                    .filter(|&(_, next)| lakes[next] == 0)
                    .for_each(|(_, next)| near_lake[next] = lakes[cell]);
            }
        }
        let level = near_lake.map(|label| levels[label as usize]).resized_nearest(height.size());
        Grid::from_index(height.size(), |cell| match height[cell] {
            ..=0.0 => Water::Ocean,
            bed if bed < level[cell] => Water::Lake,
            _ => Water::Land,
        })
    }

    /// Cuts each river's line into the ground, so that it never climbs at this size either.
    fn lay_rivers(&self, height: &mut Grid, water: &mut Grid<Water>) {
        // Tributaries go first, so that a main river can follow them down.
        for river in self.features.rivers.iter().rev() {
            let mut bed = f32::MAX;
            for station in river.stations(height, self.extent) {
                let middle = height.index_at(station.at);
                if water[middle] != Water::Lake {
                    bed = bed.min(station.level_m).min(height[middle]).max(LOWEST_LAND);
                }
                let across =
                    height.disc(station.at, station.half_width.into()).map(|(cell, _)| cell);
                for cell in across.chain([middle]) {
                    if matches!(water[cell], Water::Land | Water::River) {
                        (height[cell], water[cell]) = (height[cell].min(bed), Water::River);
                    }
                }
            }
        }
    }
}
