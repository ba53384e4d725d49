//! Finds the peaks that stand clear of their saddles.

use petgraph::unionfind::UnionFind;

use crate::util::grid::Grid;
use crate::util::math::sort_key;

/// Each peak that rises more than `prominence` over the highest saddle that leads to a higher one.
/// The top of an island has no such saddle, and is left out.
pub(super) fn prominent(heights: &Grid, prominence: f32) -> Vec<usize> {
    let key = |cell: usize| sort_key(heights[cell], cell as u32);
    let mut order: Vec<u64> =
        (0..heights.len()).filter(|&cell| heights[cell] > 0.0).map(key).collect();
    order.sort_unstable();
    // As a flood sinks, hills come out of it and join at their saddles.
    let (mut hills, mut peaks) = (UnionFind::<u32>::new(heights.len()), Vec::new());
    let mut tops: Vec<u32> = (0..heights.len() as u32).collect();
    for cell in order.into_iter().rev().map(|key| key as u32 as usize) {
        for (_, next) in heights.neighbours(cell).filter(|&(_, next)| key(next) > key(cell)) {
            let [near, far] = [cell, next].map(|cell| hills.find_mut(cell as u32));
            if hills.union(near, far) {
                let [near_top, far_top] = [near, far].map(|hill| tops[hill as usize] as usize);
                let (lower, higher) = match key(near_top) < key(far_top) {
                    true => (near_top, far_top),
                    false => (far_top, near_top),
                };
                tops[hills.find_mut(near) as usize] = higher as u32;
                peaks.extend((heights[lower] - heights[cell] > prominence).then_some(lower));
            }
        }
    }
    peaks
}
