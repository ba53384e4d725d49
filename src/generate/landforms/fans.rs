//! Spreads a low cone of gravel wherever a steep stream runs out onto flat ground.

use super::Streams;
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};

const BASINS: std::ops::Range<f32> = 8e-5..3e-3;

pub(super) fn spread(height: &mut Grid, streams: &Streams, strength: f32) {
    let ground = height.clone();
    let mut is_taken = Grid::filled(height.size(), false);
    // The highest place that suits comes first, and is the apex.
    for (apex, _) in streams.flow.links().filter(|&(cell, _)| BASINS.contains(&streams.basin[cell]))
    {
        let radius = 13.0 * streams.mil * strength * power(streams.basin[apex] / BASINS.start, 0.2);
        let steps = radius as usize;
        if is_taken[apex] || steps < 4 {
            continue;
        }
        let profile: Vec<f32> =
            streams.downstream(apex).take(steps + 1).map(|cell| ground[cell]).collect();
        let [Some(&foot), Some(&toe)] =
            [steps / 3, steps].map(|step| profile.get(step).filter(|&&height| height > 0.0))
        else {
            continue;
        };
        let (steep, flat) =
            ((ground[apex] - foot) / (steps / 3) as f32, (foot - toe) / (steps - steps / 3) as f32);
        if steep < 0.05 * streams.run || !(0.0..0.4 * steep).contains(&flat) {
            continue;
        }
        let fall = ground[apex] - toe;
        for (cell, distance) in ground.disc(ground.centre(apex), radius.into()) {
            let out = distance / radius;
            let cone = ground[apex] - fall * out * (1.3 - 0.3 * out);
            // Ground far below the cone is another valley's.
            let thickness =
                (cone - ground[cell]).clamp(0.0, 0.5 * fall) * smoothstep(1.0, 0.55, out);
            if ground[cell] > 0.0 {
                height[cell] = height[cell].max(ground[cell] + thickness);
            }
            is_taken[cell] |= out < 0.6;
        }
    }
}
