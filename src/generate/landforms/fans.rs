//! Spreads a low cone of gravel wherever a steep stream runs out onto flat ground.

use super::Streams;
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};

const BASINS: std::ops::Range<f32> = 8e-5..3e-3; // shares of the map: brooks, not rivers
const RADIUS_MIL: f32 = 13.0; // for the least of those basins
const BASIN_POWER: f32 = 0.2; // the largest makes a fan about twice as wide
const LEAST_RADIUS_PX: usize = 4; // a smaller fan would not show
const HEAD_PARTS: usize = 3; // the stream must be steep over the first third of the radius
const LEAST_SLOPE: f32 = 0.05; // about 3°, over that stretch
const FLAT_SHARE: f32 = 0.4; // of that slope, the most that the rest may have
const PROFILE: (f32, f32) = (1.3, 0.3); // a concave cone; they differ by 1, so it meets the toe
const THICKEST_SHARE: f32 = 0.5; // of the fall: ground far below the cone is another valley's
const THINS_FROM: f32 = 0.55; // radii, out to nothing at the edge
const TAKEN_RADII: f32 = 0.6; // no other fan has its apex this near

pub(super) fn spread(height: &mut Grid, streams: &Streams, strength: f32) {
    let ground = height.clone();
    let mut is_taken = Grid::filled(height.size(), false);
    // The highest place that suits comes first, and is the apex.
    for (apex, _) in streams.flow.links().filter(|&(cell, _)| BASINS.contains(&streams.basin[cell]))
    {
        let size = power(streams.basin[apex] / BASINS.start, BASIN_POWER);
        let radius = RADIUS_MIL * streams.mil * strength * size;
        let (steps, head) = (radius as usize, radius as usize / HEAD_PARTS);
        if is_taken[apex] || steps < LEAST_RADIUS_PX {
            continue;
        }
        let profile: Vec<f32> =
            streams.downstream(apex).take(steps + 1).map(|cell| ground[cell]).collect();
        let [Some(&foot), Some(&toe)] =
            [head, steps].map(|step| profile.get(step).filter(|&&height| height > 0.0))
        else {
            continue;
        };
        let (steep, flat) =
            ((ground[apex] - foot) / head as f32, (foot - toe) / (steps - head) as f32);
        if steep < LEAST_SLOPE * streams.run || !(0.0..FLAT_SHARE * steep).contains(&flat) {
            continue;
        }
        let fall = ground[apex] - toe;
        for (cell, distance) in ground.disc(ground.centre(apex), radius.into()) {
            let out = distance / radius;
            let cone = ground[apex] - fall * out * (PROFILE.0 - PROFILE.1 * out);
            let thickness = (cone - ground[cell]).clamp(0.0, THICKEST_SHARE * fall)
                * smoothstep(1.0, THINS_FROM, out);
            if ground[cell] > 0.0 {
                height[cell] = height[cell].max(ground[cell] + thickness);
            }
            is_taken[cell] |= out < TAKEN_RADII;
        }
    }
}
