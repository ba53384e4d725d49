//! Steps the land into benches and walls, as layers of hard and soft rock do.

use crate::generate::erosion::Thermal;
use crate::generate::terrain::Terrain;
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::model_run;

/// The tops of the hard layers, as shares of the summit before and after.
const LAYERS: [(f32, f32); 6] =
    [(0.0, 0.0), (0.07, 0.05), (0.17, 0.27), (0.34, 0.52), (0.6, 0.78), (1.3, 1.05)];

pub(super) fn step(terrain: &mut Terrain, strength: f32, seed: Seed) {
    let height = &mut terrain.height;
    let summit = height.max();
    let warp = Fractal::new(seed.key("terraces"), 4.0, 2).broad_raster(height.size());
    // Heights keep their order, so the streams still run.
    height.update(|cell, height| {
        let tilt = summit * (1.0 + 0.18 * warp[cell]);
        let share = height / tilt;
        let Some(layer) = LAYERS.windows(2).find(|layer| share > 0.0 && share <= layer[1].0) else {
            return height;
        };
        let up = (share - layer[0].0) / (layer[1].0 - layer[0].0);
        // An apron of scree, a wall, and then the bench on top.
        let stepped = 0.12 * up
            + 0.36 * smoothstep(0.0, 0.5, up).min(0.5) * 2.0
            + 0.52 * smoothstep(0.22, 0.3, up);
        lerp(height, tilt * lerp(layer[0].1, layer[1].1, stepped), strength)
    });
    let run = model_run(height).min(terrain.cell_m);
    Thermal { iterations: 6, talus: 1.7, rate: 1.0 }.slide(height, run, |_| true);
}
