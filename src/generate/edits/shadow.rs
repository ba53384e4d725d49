//! The rain that new mountains take from the wind, and keep from the land behind them.

use crate::util::geometry::heading;
use crate::util::grid::Grid;
use crate::util::math::smoothstep;
use crate::util::random::Seed;
use crate::world::ClimateSettings;

/// How far a shadow reaches, as a share of the map.
const LENGTH: f32 = 0.2;
const STEPS: u16 = 16;
const FULL_SHADOW: f32 = 0.2; // of that length; beyond it the shadow fades
const GRID_SIDE: usize = 192; // cells; rain varies too broadly to need more
const SLOPE_STEP: f32 = 0.03; // of the map, each way; the rise over it lifts the wind
const HEIGHT_DRYING: f32 = 0.45; // new high ground is drier, but for its windward slope
const LEE_DRYING: f32 = 1.1; // for each summit's height of new ground upwind
const CHANGE_LIMITS: (f32, f32) = (-0.9, 0.6); // no lee dries out wholly, and no slope is sodden
const BLUR_CELLS: f32 = 1.5; // hides the steps
const MOST_GAIN: f32 = 2.0; // scales the gain of dry land by its moisture, so desert stays dry

pub(super) fn cast(
    moisture: &mut Grid,
    [before, after]: [&Grid; 2],
    climate: &ClimateSettings,
    seed: Seed,
) {
    let pool = (before.longer_side() / GRID_SIDE).max(1);
    let size = (before.columns.div_ceil(pool), before.rows.div_ceil(pool));
    let summit_m = before.max();
    let raised = Grid::from_index(before.size(), |cell| {
        (after[cell].max(0.0) - before[cell].max(0.0)).max(0.0) / summit_m
    })
    .resized(size);
    let downwind = heading((f64::from(climate.wind_from_deg(seed)) + 90.0).to_radians())
        * raised.longer_side() as f64;
    let wetting = Grid::from_index(size, |cell| {
        let at = |share: f32| raised.sample_at(raised.centre(cell) + downwind * f64::from(share));
        let shelter = (1..=STEPS).map(|step| {
            let back = LENGTH * f32::from(step) / f32::from(STEPS);
            (at(-back) - raised[cell]) * smoothstep(LENGTH, FULL_SHADOW * LENGTH, back)
        });
        let lift = (at(SLOPE_STEP) - at(-SLOPE_STEP)).max(0.0) - HEIGHT_DRYING * raised[cell];
        climate.wind_share
            * (lift - LEE_DRYING * shelter.fold(0.0, f32::max))
                .clamp(CHANGE_LIMITS.0, CHANGE_LIMITS.1)
    });
    let wetting = wetting.blurred(BLUR_CELLS).resized(before.size());
    moisture.update(|cell, old| {
        old + wetting[cell]
            * if wetting[cell] > 0.0 { (1.0 - old).min(MOST_GAIN * old) } else { old }
    });
}
