//! Spreads a low cone of gravel wherever a steep stream runs out onto flat ground.

use super::Streams;
use crate::util::grid::Grid;
use crate::util::math::{Transition, power};

/// A stream makes a fan if the fraction of the map that it drains is in this range: a brook, and
/// not a river.
const BASINS: std::ops::Range<f32> = 8e-5..3e-3;
/// The radius of a fan for the least of those basins, at a strength of 1.
const RADIUS_PERMILLE: f32 = 13.0;
/// The radius grows as this power of the basin, so the largest makes a fan about twice as wide.
const BASIN_EXPONENT: f32 = 0.2;
/// A fan with a radius of fewer cells than this would not show.
const LEAST_RADIUS_PX: usize = 4;
/// The stream must be steep over the first of this many parts of the radius.
const HEAD_PARTS: usize = 3;
/// The least slope over that first stretch, which is about 3°.
const LEAST_HEAD_SLOPE: f32 = 0.05;
/// The rest of the radius may have at most this fraction of the first stretch's slope.
const MOST_TOE_SLOPE_FRACTION: f32 = 0.4;
/// A fan is this many times as steep at its apex as on average.
const APEX_STEEPENING: f32 = 1.3;
/// The square term of a fan's profile. It is `APEX_STEEPENING` less 1, so that the fan meets the
/// ground at its toe.
const CONCAVITY: f32 = 0.3;
/// A fan is at most this fraction of its fall thick, since ground far below it is another valley's.
const MOST_THICKNESS_FRACTION: f32 = 0.5;
/// A fan thickens from nothing between these distances from its apex, in radii.
const EDGE_RADII: Transition = Transition { from: 1.0, to: 0.55 };
/// No other fan has its apex within this many radii.
const TAKEN_RADII: f32 = 0.6;

/// Lays the fans. Their radii are in proportion to `strength`.
pub(super) fn spread(height: &mut Grid, streams: &Streams, strength: f32) {
    let ground = height.clone();
    let mut is_taken = Grid::filled(height.size(), false);
    // The highest place that suits comes first, and is the apex.
    for (apex, _) in streams.flow.links().filter(|&(cell, _)| BASINS.contains(&streams.basin[cell]))
    {
        let size = power(streams.basin[apex] / BASINS.start, BASIN_EXPONENT);
        let radius = RADIUS_PERMILLE * streams.permille_px * strength * size;
        let (steps, head) = (radius as usize, radius as usize / HEAD_PARTS);
        if is_taken[apex] || steps < LEAST_RADIUS_PX {
            continue;
        }
        let profile: Vec<f32> =
            streams.flow.downstream(apex).take(steps + 1).map(|cell| ground[cell]).collect();
        let [Some(&foot), Some(&toe)] =
            [head, steps].map(|step| profile.get(step).filter(|&&height| height > 0.0))
        else {
            continue;
        };
        let (steep, flat) =
            ((ground[apex] - foot) / head as f32, (foot - toe) / (steps - head) as f32);
        if steep < LEAST_HEAD_SLOPE * streams.run
            || !(0.0..MOST_TOE_SLOPE_FRACTION * steep).contains(&flat)
        {
            continue;
        }
        let fall = ground[apex] - toe;
        for (cell, distance) in ground.disc(ground.centre(apex), radius.into()) {
            let out = distance / radius;
            let cone = ground[apex] - fall * out * (APEX_STEEPENING - CONCAVITY * out);
            let thickness = (cone - ground[cell]).clamp(0.0, MOST_THICKNESS_FRACTION * fall)
                * EDGE_RADII.at(out);
            if ground[cell] > 0.0 {
                height[cell] = height[cell].max(ground[cell] + thickness);
            }
            is_taken[cell] |= out < TAKEN_RADII;
        }
    }
}
