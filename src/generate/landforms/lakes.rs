//! Floods a valley at each of the graph's lakes.
//!
//! This follows erosion, so the water fills real valleys and gets their bays and headlands.

use super::Streams;
use super::flood::{Flood, FloodedCell, kept_share};
use crate::generate::terrain::Terrain;
use crate::util::grid::{Grid, Touch};
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;

struct LakeSite {
    outlet: usize,
    /// The cells that the graph gives the lake.
    area: usize,
}

/// Returns the cells that are meant to lie under water.
pub(super) fn sink(terrain: &mut Terrain, seed: Seed) -> Grid<bool> {
    let size = terrain.height.size();
    if terrain.lake_basins.max() <= 0.5 {
        return Grid::filled(size, false);
    }
    let streams = Streams::of(terrain, seed);
    let Terrain { height, lake_basins, .. } = terrain;
    let sites = sites(height, lake_basins, &streams);
    // The site, from 1, that each cell drains to first.
    let mut catchment = Grid::filled(size, 0u32);
    (1..).zip(&sites).for_each(|(label, site)| catchment[site.outlet] = label);
    for (cell, receiver) in streams.flow.links().rev() {
        if catchment[cell] == 0 {
            catchment[cell] = catchment[receiver];
        }
    }
    // A lake keeps clear of its divide, or it would spill into the next valley.
    let is_divide = |cell: usize| {
        catchment[cell] == 0
            || height.is_on_edge(cell)
            || height.neighbours(cell).any(|(_, next)| catchment[next] != catchment[cell])
    };
    let inside = Grid::from_index(size, is_divide).distances();

    let capes = Fractal::new(seed.key("lake shores"), 45.0, 3);
    let mut flood = Flood::new(height, &streams, 1.1, 1e-5);
    let mut up_the_bank = Grid::filled(size, 1.0f32);
    for (label, site) in (1..).zip(&sites) {
        let basin = streams.basin[site.outlet] * (height.longer_side() as f32).powi(2);
        let area = site.area.min((0.2 * basin) as usize).max(1);
        let ease =
            |cell: usize| f32::from(catchment[cell] == label) * (1.0 + 0.5 * lake_basins[cell]);
        flood.enter(site.outlet, 0.0);
        for FloodedCell { cell, up_the_bank: up, .. } in
            flood.fill(area, f32::MAX, height[site.outlet], ease)
        {
            let whim = 1.0 + 0.7 * capes.at(height.in_map_units(height.centre(cell)));
            up_the_bank[cell] =
                up.max(1.0 - inside[cell] / (6.0 * streams.mil * whim.max(0.4) + 1.5));
        }
    }
    let up_the_bank = up_the_bank.blurred(1.1 * streams.mil);
    let levels: Vec<f32> = sites.iter().map(|site| height[site.outlet]).collect();
    let deepest = 0.025 * height.max();
    height.update(|cell, height| {
        let Some(&level) = levels.get((catchment[cell] as usize).wrapping_sub(1)) else {
            return height;
        };
        match up_the_bank[cell] {
            up if up < 0.0 => {
                level - deepest.min(0.8 * level) * (0.03 + 0.97 * smoothstep(0.0, -1.0, up))
            }
            up => lerp(level, height, kept_share(up.min(1.0))),
        }
    });
    up_the_bank.map(|up| up < 0.0)
}

/// Each lake lies on the largest stream that crosses its place on the graph.
fn sites(height: &Grid, lake_basins: &Grid, streams: &Streams) -> Vec<LakeSite> {
    let inland = height.map(|height| height <= 0.0).distances();
    let is_planned = |cell: usize| lake_basins[cell] > 0.5 && inland[cell] > 12.0 * streams.mil;
    let planned = Grid::from_index(height.size(), is_planned).regions(Touch::Sides);
    let mut outlets = vec![None; planned.areas.len()];
    for cell in (0..height.len()).filter(|&cell| planned.labels[cell] > 0) {
        let outlet = outlets[planned.labels[cell] as usize].get_or_insert(cell);
        if streams.basin[cell] > streams.basin[*outlet] {
            *outlet = cell;
        }
    }
    let site = |(outlet, area): (Option<usize>, usize)| Some(LakeSite { outlet: outlet?, area });
    outlets.into_iter().zip(planned.areas).filter_map(site).collect()
}
