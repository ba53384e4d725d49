//! The rain that new mountains take from the wind, and keep from the land behind them.

use crate::util::geometry::heading;
use crate::util::grid::Grid;
use crate::util::math::smoothstep;
use crate::util::random::Seed;
use crate::world::ClimateSettings;

/// How far a shadow reaches, as a share of the map.
const LENGTH: f32 = 0.2;
const STEPS: u16 = 16;

pub(super) fn cast(
    moisture: &mut Grid,
    [before, after]: [&Grid; 2],
    climate: &ClimateSettings,
    seed: Seed,
) {
    let pool = (before.longer_side() / 192).max(1);
    let size = (before.width.div_ceil(pool), before.height.div_ceil(pool));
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
            (at(-back) - raised[cell]) * smoothstep(LENGTH, 0.2 * LENGTH, back)
        });
        let lift = (at(0.03) - at(-0.03)).max(0.0) - 0.45 * raised[cell];
        climate.wind_share * (lift - 1.1 * shelter.fold(0.0, f32::max)).clamp(-0.9, 0.6)
    });
    let wetting = wetting.blurred(1.5).resized(before.size());
    moisture.update(|cell, old| {
        old + wetting[cell] * if wetting[cell] > 0.0 { (1.0 - old).min(2.0 * old) } else { old }
    });
}
