//! Blows the top off each volcano, and leaves a lake in its place.

use crate::generate::terrain::Terrain;
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::model_run;

pub(super) fn open(terrain: &mut Terrain, seed: Seed) {
    let (longer, summit) = (terrain.height.longer_side() as f64, terrain.height.max());
    for vent in terrain.vents.clone() {
        let height = &terrain.height;
        let near = height.disc(height.centre(vent), 0.03 * longer).map(|(cell, _)| cell);
        let Some(top) = near
            .max_by(|&a, &b| height[a].total_cmp(&height[b]))
            .filter(|&top| height[top] > 0.15 * summit)
        else {
            continue;
        };
        let radius = 0.025 * longer as f32 * (height[top] / summit).sqrt();
        hollow_out(terrain, (top, radius), seed);
    }
}

/// Makes one crater, of a radius in cells, round the cell `top`.
pub(crate) fn hollow_out(terrain: &mut Terrain, (top, radius): (usize, f32), seed: Seed) {
    let Terrain { height, planned_lakes, .. } = terrain;
    let ragged = Fractal::new(seed.key("craters"), 60.0, 3);
    let cells: Vec<_> = height
        .disc(height.centre(top), 2.4 * f64::from(radius))
        .filter(|&(cell, _)| height[cell] > 0.0)
        .collect();
    let on_rim: Vec<f32> = cells
        .iter()
        .filter(|(_, distance)| (distance - radius).abs() < 1.0)
        .map(|&(cell, _)| height[cell])
        .collect();
    let rim = on_rim.iter().sum::<f32>() / on_rim.len().max(1) as f32;
    let depth = (0.4 * radius * model_run(height).min(terrain.cell_m)).min(0.5 * rim);
    for (cell, distance) in cells {
        let out =
            distance / radius * (1.0 + 0.13 * ragged.at(height.in_map_units(height.centre(cell))));
        // The rim is evened out, so that the gullies outside do not breach it.
        let wall =
            lerp(height[cell], rim + 0.7 * depth * (1.0 - out), 0.75 * smoothstep(2.0, 1.0, out));
        let bowl = rim - depth * (1.0 - out * out * out);
        height[cell] = lerp(bowl, wall, smoothstep(0.9, 1.05, out));
        planned_lakes[cell] |= out < 0.4;
    }
}
