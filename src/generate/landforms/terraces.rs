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
const WARP: (f32, u32) = (4.0, 2); // frequency, octaves: broad folds in the layers
const WARP_SHARE: f32 = 0.18; // of a layer's height, by which they raise or lower it
// The parts of a layer's rise, which add up to 1, and where between its foot and top they lie.
const BENCH: f32 = 0.12; // spread evenly, so that a bench still drains
const APRON: (f32, f32) = (0.36, 0.5); // of scree: its share, and twice where it ends
const WALL: (f32, f32, f32) = (0.52, 0.22, 0.3); // its share, foot and top
const SCREE: Thermal = Thermal { iterations: 6, talus: 1.7, rate: 1.0 }; // walls stand to about 60°

pub(super) fn step(terrain: &mut Terrain, strength: f32, seed: Seed) {
    let height = &mut terrain.height;
    let summit = height.max();
    let warp = Fractal::new(seed.key("terraces"), WARP.0, WARP.1).broad_raster(height.size());
    // Heights keep their order, so the streams still run.
    height.update(|cell, height| {
        let tilt = summit * (1.0 + WARP_SHARE * warp[cell]);
        let share = height / tilt;
        let Some(layer) = LAYERS.windows(2).find(|layer| share > 0.0 && share <= layer[1].0) else {
            return height;
        };
        let up = (share - layer[0].0) / (layer[1].0 - layer[0].0);
        // An apron of scree, a wall, and then the bench on top.
        let stepped = BENCH * up
            + APRON.0 * smoothstep(0.0, APRON.1, up).min(0.5) * 2.0
            + WALL.0 * smoothstep(WALL.1, WALL.2, up);
        lerp(height, tilt * lerp(layer[0].1, layer[1].1, stepped), strength)
    });
    let run = model_run(height).min(terrain.cell_m);
    SCREE.slide(height, run, |_| true);
}
