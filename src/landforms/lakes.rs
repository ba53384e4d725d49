//! Sinks the ground under the graph's lakes.
//!
//! This follows erosion, so the water fills real valleys and gets their bays and headlands.

use crate::drainage::LOWEST_LAND;
use crate::grid::{Grid, Touch};
use crate::math::smoothstep;
use crate::terrain::Terrain;

/// Returns the cells that are meant to lie under water.
pub(super) fn sink(terrain: &mut Terrain) -> Grid<bool> {
    let Terrain { height, lake_basins, .. } = terrain;
    let planned =
        Grid::from_index(height.size(), |cell| lake_basins[cell] > 0.5 && height[cell] > 0.0);
    let bowl = lake_basins.blurred(0.005 * height.longer_side() as f32);
    let basins = Grid::from_index(height.size(), |cell| bowl[cell] > 0.02 && height[cell] > 0.0)
        .regions(Touch::Sides);
    let mut cells_of = vec![Vec::new(); basins.areas.len()];
    (0..height.len())
        .filter(|&cell| basins.labels[cell] > 0)
        .for_each(|cell| cells_of[basins.labels[cell] as usize].push(cell));
    let summit = height.max();
    for cells in cells_of {
        let mut floor: Vec<f32> =
            cells.iter().filter(|&&cell| planned[cell]).map(|&cell| height[cell]).collect();
        floor.sort_by(f32::total_cmp);
        let Some(&shore) = floor.get(floor.len() * 3 / 4) else { continue };
        let outlet = cells.iter().map(|&cell| height[cell]).fold(f32::MAX, f32::min);
        let deepest = cells.iter().map(|&cell| bowl[cell]).fold(0.0, f32::max);
        let sinking = 1.5 * (shore - outlet) + 0.004 * summit;
        // The bed nears sea level but never reaches it.
        let room = (outlet - 2.0 * LOWEST_LAND).max(1e-3);
        for cell in cells {
            let sunk = height[cell] - sinking * smoothstep(0.02, deepest, bowl[cell]);
            let depth = (outlet - sunk).max(0.0);
            height[cell] = sunk.max(outlet - room * depth / (room + depth));
        }
    }
    planned
}
