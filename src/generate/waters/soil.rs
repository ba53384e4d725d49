//! How deep the soil lies on the finished land, and where scree gathers.
//!
//! Soil forms from rock at a rate that climate and rock set, and creeps away ever faster as the slope
//! nears that at which it slides. So ridges and cliffs are bare, and hollows and flats are deep.

use crate::util::grid::Grid;
use crate::util::math::{greater, lerp, smoothstep};
use crate::world::{ClimateSettings, Extent, Rock, Subsoil};

const LEVEL_DEPTH_M: f32 = 2.0; // on level ground in a warm, wet climate
/// In a desert or a frost, and under a rain forest's roots.
const SLIDING_SLOPES: (f32, f32) = (0.8, 1.5);
const HARSH_SHARE: f32 = 0.35; // of the depth, in a desert or a frost
const GROWTH: (f32, f32) = (0.12, 0.5); // temperatures from no plants to full cover
const HOLLOW_BLUR_PX: f32 = 2.5; // a cell is compared with the ground within this reach
const HOLLOW_WEIGHT: (f32, f32) = (1.2, 0.4); // of its depth below that, as a slope, and the most
const CLIFF_SLOPES: (f32, f32) = (0.85, 1.2); // from a hillside to a face that sheds rubble
const SCREE_FROM: f32 = 0.15; // the share of such faces round a cell, at whose foot it lies
const SCREE_SLOPES: std::ops::Range<f32> = 0.35..0.95; // rubble rests between these
const SCREE_CLIMATE: f32 = 0.6; // where plants thrive more than this, they bind it

/// What a rock's soil is multiplied by: shale rots fast, and limestone dissolves and leaves little.
fn weathering(rock: Rock) -> f32 {
    match rock {
        Rock::Limestone => 0.5,
        Rock::Granite | Rock::Sandstone => 0.75,
        Rock::Schist | Rock::Basalt => 1.0,
        Rock::Shale => 1.5,
        Rock::Alluvium => 2.4,
        Rock::Scree | Rock::Sand => 0.08,
    }
}

pub(crate) fn subsoil(
    height: &Grid,
    mut rock: Grid<Rock>,
    moisture: &Grid,
    climate: &ClimateSettings,
    extent: Extent,
) -> Subsoil {
    let land = height.map(|height| greater(height, 0.0));
    let run = extent.apparent_run(&land);
    let (slopes, around) = (land.slopes(run), land.blurred(HOLLOW_BLUR_PX));
    let cliffs = slopes
        .map(|slope| smoothstep(CLIFF_SLOPES.0, CLIFF_SLOPES.1, slope))
        .blurred(HOLLOW_BLUR_PX);
    let mut growth = climate.temperatures(&land);
    growth.update(|cell, warmth| moisture[cell] * smoothstep(GROWTH.0, GROWTH.1, warmth));
    rock.update(|cell, rock| {
        let is_at_a_foot =
            cliffs[cell] > SCREE_FROM && around[cell] > land[cell] && land[cell] > 0.0;
        let is_loose = SCREE_SLOPES.contains(&slopes[cell]) && growth[cell] < SCREE_CLIMATE;
        if is_at_a_foot && is_loose { Rock::Scree } else { rock }
    });
    let depth_m = Grid::from_index(land.size(), |cell| {
        let hollow = (HOLLOW_WEIGHT.0 * (around[cell] - land[cell]) / run)
            .clamp(-HOLLOW_WEIGHT.1, HOLLOW_WEIGHT.1);
        let strain = slopes[cell] / lerp(SLIDING_SLOPES.0, SLIDING_SLOPES.1, growth[cell]);
        let kept = greater(1.0 - strain * strain + hollow * strain, 0.0);
        let formed = LEVEL_DEPTH_M * lerp(HARSH_SHARE, 1.0, growth[cell]) * weathering(rock[cell]);
        if land[cell] > 0.0 { formed * kept } else { 0.0 }
    });
    Subsoil::of(rock, &depth_m)
}
