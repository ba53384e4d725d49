//! Takes away the isles that nobody drew, which noise and erosion break off a sketched coast.

use super::Outline;
use crate::util::grid::{Grid, Routes, Touch};
use crate::world::LOWEST_LAND;

/// A stray isle that covers more than this fraction of the map is joined to its land again. A smaller one is sunk.
const LARGEST_SUNK: f32 = 2e-4;
/// Half the width of the land that joins it, as a fraction of the map's longer side. It shows on a printed map.
const ISTHMUS_RADIUS: f64 = 0.003;
/// A sunk isle leaves a shoal this many metres deep.
const SHOAL_M: f32 = 1.0;

/// For each patch of `found`, whether it is the greatest on some patch of `drawn`. Both hold labels from 1.
pub(super) fn greatest_parts(found: &Grid<u32>, count: usize, drawn: &Grid<u32>) -> Vec<bool> {
    let mut overlaps = std::collections::BTreeMap::<(u32, u32), usize>::new();
    let pairs = Vec::from_iter(drawn.values.iter().copied().zip(found.values.iter().copied()));
    for run in pairs.chunk_by(|a, b| a == b).filter(|run| run[0].0 > 0 && run[0].1 > 0) {
        *overlaps.entry(run[0]).or_default() += run.len();
    }
    let mut is_greatest = vec![false; count];
    for parts in Vec::from_iter(overlaps).chunk_by(|a, b| a.0.0 == b.0.0) {
        let greatest = parts.iter().max_by_key(|(_, area)| *area);
        greatest.inspect(|((_, part), _)| is_greatest[*part as usize] = true);
    }
    is_greatest
}

impl Outline {
    /// Leaves each isle of the drawing in one piece, and no other.
    pub fn remove_stray_isles(&self, height: &mut Grid) {
        let drawn = self.drawn_isles.resized_nearest(height.size());
        let isles = height.map(|it| it > 0.0).regions(Touch::Sides);
        let is_drawn = greatest_parts(&isles.labels, isles.areas.len(), &drawn);
        let side = height.longer_side() as f32;
        let mut strays = vec![Vec::new(); isles.areas.len()];
        for (cell, &label) in isles.labels.values.iter().enumerate() {
            if label > 0 && !is_drawn[label as usize] {
                strays[label as usize].push(cell);
            }
        }
        for cells in strays.iter().filter(|it| !it.is_empty()) {
            let own = cells.iter().map(|&cell| drawn[cell]).find(|&it| it > 0);
            let is_home =
                |cell: usize| Some(drawn[cell]) == own && is_drawn[isles.labels[cell] as usize];
            let is_large = cells.len() as f32 > LARGEST_SUNK * side * side;
            let routes = (is_large && own.is_some())
                .then(|| Routes::spread(height.size(), cells, is_home, |_, _, length| length));
            let Some(way) = routes.and_then(|it| Some(it.search.back_from(it.goal?))) else {
                cells.iter().for_each(|&cell| height[cell] = -SHOAL_M);
                continue;
            };
            let radius = (ISTHMUS_RADIUS * f64::from(side)).max(1.0);
            for middle in way {
                for (cell, _) in height.disc(height.centre(middle), radius) {
                    height[cell] = height[cell].max(2.0 * LOWEST_LAND);
                }
            }
        }
    }
}
