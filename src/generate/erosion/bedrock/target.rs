//! The heights to aim for: the graph's ranges, made broad enough to carry their summits.

use crate::generate::terrain::Terrain;
use crate::util::grid::{Grid, step_length};
use crate::util::math::{lerp, power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Stream;

const BEARABLE_SLOPE: f32 = 0.27; // from the coast to the summit; more steepens all hillsides
const FOOTHILL_POWER: f32 = 0.9; // below 1, which raises the foothills
const FLANK_SLOPE: f32 = 0.25; // about 14°: the mean slope of a range's side
const COAST_SLOPE: f32 = 0.3; // the same from the coast, so that no summit stands at the shore
const BLUR_SHARE: f32 = 0.008; // of the map: hides the polygons
const MASSIFS: (f32, u32, f32) = (2.2, 3, 0.4); // waves to a province, octaves, share of the height
const THROW_SHARE: f32 = 0.3; // of the height, by which a fault lifts one side
const LEAST_FACTOR: f32 = 0.3; // the two together leave at least this share
const PLATFORM_SHARE: f32 = 0.13; // of the summit: raised lowlands, into which streams cut
const PLATFORM_NOISE: (f32, f32) = (-0.6, 0.8); // from none to a full one
const PLATFORM_RAMP_SHARE: f32 = 0.03; // of the map: this far inland it has half its height
const LOWLAND: (f32, f32) = (0.4, 0.07); // this share of the land is drawn below that of the summit
const LOWLAND_PULL: f32 = 0.75; // by this share of the way, so that the graph still has its say
const LOWLAND_FADE: f32 = 0.45; // of the summit, over which higher land is lowered less and less
const CONE: (f32, f32) = (1.15, 1.6); // its radius over the way to the sea; its concave power
const CONE_FOOT: (f32, f32) = (0.45, 0.7); // radii from which its shape, and then its lava, fade

/// On a coarse grid.
pub(super) struct TargetRelief {
    pub height: Grid,
    /// Near 1 on the cones of volcanoes.
    pub cones: Grid,
    /// How many times steeper than real land it must be, to carry its summit.
    pub strain: f32,
}

impl TargetRelief {
    /// `throws` are the faults', and `across` provinces fit along the map.
    pub fn of(terrain: &Terrain, throws: &Grid, across: f32, stream: &mut Stream) -> Self {
        let (size, side, summit_m) =
            (throws.size(), throws.longer_side() as f32, terrain.height.max());
        let cell_m = terrain.cell_m * terrain.height.longer_side() as f32 / side;
        let land = terrain.height.map(|height| height.max(0.0)).resized(size);
        let sea = terrain.height.map(|height| f32::from(height <= 0.0)).resized(size);
        let inland = sea.map(|share| share > 0.5).distances();
        let strain = (summit_m / (BEARABLE_SLOPE * cell_m * inland.max().max(1.0))).max(1.0);

        let raised =
            land.map(|height| summit_m * power(height.max(0.0) / summit_m, FOOTHILL_POWER));
        let mut height = dilated(raised, FLANK_SLOPE * cell_m * strain).blurred(BLUR_SHARE * side);
        let massifs = Fractal::new(stream.key(), MASSIFS.0 * across, MASSIFS.1).raster(size);
        let platforms = Fractal::new(stream.key(), across, 2).raster(size);
        height.update(|cell, height| {
            let factor = 1.0 + MASSIFS.2 * massifs[cell] + THROW_SHARE * throws[cell];
            let platform =
                PLATFORM_SHARE * smoothstep(PLATFORM_NOISE.0, PLATFORM_NOISE.1, platforms[cell]);
            let ramp = inland[cell] / (inland[cell] + PLATFORM_RAMP_SHARE * side);
            let wanted = height * factor.max(LEAST_FACTOR) + platform * ramp * summit_m;
            soft_least(wanted, COAST_SLOPE * strain * inland[cell] * cell_m)
        });
        keep_lowlands(&mut height, summit_m);

        let mut cones = Grid::filled(size, 0.0f32);
        for &vent in &terrain.vents {
            let vent = land.centre(
                land.index_in_map(terrain.height.in_map_units(terrain.height.centre(vent))),
            );
            let (top_m, radius) =
                (land.sample_at(vent), (CONE.0 * inland.sample_at(vent)).clamp(2.0, side));
            for (cell, distance) in cones.disc(vent, radius.into()) {
                let out = (distance / radius).min(1.0);
                let cone = top_m * power(1.0 - out, CONE.1);
                height[cell] = match cones[cell] > 0.0 {
                    true => height[cell].max(cone),
                    false => lerp(height[cell], cone, smoothstep(1.0, CONE_FOOT.0, out)),
                };
                cones[cell] = cones[cell].max(smoothstep(1.0, CONE_FOOT.1, out));
            }
        }
        Self { height, cones, strain }
    }
}

/// The lesser of two, without a crease where they cross.
fn soft_least(a: f32, b: f32) -> f32 {
    a * b / ((a * a * a * a + b * b * b * b).sqrt().sqrt() + 1e-3)
}

/// Scales the land to its summit, and keeps part of it low for people, however mountainous the graph is.
fn keep_lowlands(height: &mut Grid, summit_m: f32) {
    let top = height.max().max(1e-3);
    let mut shares: Vec<f32> =
        height.values.iter().filter(|&&it| it > 0.0).map(|it| it / top).collect();
    shares.sort_by(f32::total_cmp);
    let low = shares
        .get((LOWLAND.0 * shares.len() as f32) as usize)
        .map_or(0.0, |&share| share)
        .max(LOWLAND.1);
    let kept = lerp(1.0, LOWLAND.1 / low, LOWLAND_PULL);
    let fully_kept = (low + LOWLAND_FADE).min(1.0 + 1e-3);
    height.update(|_, height| {
        summit_m * height / top * lerp(kept, 1.0, smoothstep(low, fully_kept, height / top))
    });
}

/// The least surface over `height` that nowhere falls by more than `fall` over one cell.
fn dilated(mut height: Grid, fall: f32) -> Grid {
    for cell in (0..height.len()).chain((0..height.len()).rev()) {
        for (direction, next) in height.neighbours(cell) {
            height[cell] = height[cell].max(height[next] - fall * step_length(direction));
        }
    }
    height
}
