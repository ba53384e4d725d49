//! Drowns the lower ends of valleys into estuaries and fjords.

use super::Streams;
use super::flood::{Flood, RILL_SHARE, SHORE_BLUR_MIL, kept_share};
use crate::generate::drainage::{keep_only_open_sea, open_straits};
use crate::generate::island::Outline;
use crate::generate::terrain::sink_specks;
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

const LEAST_BASIN: f32 = 1.2e-4; // the share of the map that a drowned valley drains
const COASTS: (f32, u32) = (3.5, 2); // frequency, octaves: a few long stretches of coast have sunk
const SUNKEN_NOISE: (f32, f32) = (-0.7, 0.4); // from no inlets to full ones
const SUNKEN_SHIFT: f32 = 1.3; // how much the strength, less a half, adds to that noise
const SIZE: (f32, f32) = (1e-3, 0.3); // the basin of a usual inlet, and the power by which it grows
const STRENGTH_POWER: f32 = 0.35; // below 1, so that a weak setting still shows
const LEAST_REACH_MIL: f32 = 1.5; // a shorter inlet would be only a notch
const MOST_LAND_SHARE: f32 = 0.115; // that may drown: the graph's coast must survive
const SEA_PACE: f32 = 2.5; // times that on land, so that the water spreads along the shore
const LAKE_GAP_MIL: f32 = 20.0; // keeps the sea out of drawn lakes
const SLOPE_BLUR_MIL: f32 = 4.0; // a valley's floor counts as steep between steep sides
const PLAIN_SLOPES: (f32, f32) = (0.45, 0.1); // from mountains to plains
const PLAIN_SLOWING: f32 = 0.7; // the share of its pace that a fjord loses on a plain
// Each pair is a least value, and what fjords add to it.
const SPEEDUP: (f32, f32) = (0.5, 3.5); // of the water up a stream
const REACH_MIL: (f32, f32) = (9.0, 8.0); // over level ground
const DEPTH_SHARE: (f32, f32) = (0.03, 0.075); // of the deepest sea
const HALF_DEPTH_MIL: (f32, f32) = (5.0, 4.0); // from the shore to half of that depth
const FJORD_RILL_SHARE: f32 = 1.3e-4; // added to the basin that makes an arm, so fjords have few
const STRAITS: (usize, usize, f64) = (12, 4, 0.5); // in cells: least sea, longest cut, its radius

/// Land that was drawn loses only its leeway, and its lakes stay apart from the sea.
pub(super) fn drown(
    height: &mut Grid,
    streams: &Streams,
    strength: f32,
    outline: Option<&Outline>,
    seed: Seed,
) {
    let mil = streams.mil;
    let sunken_coasts = Fractal::new(seed.key("inlets"), COASTS.0, COASTS.1);
    // Fjords are long, and have few arms.
    let glacial = strength * strength;
    let rill = RILL_SHARE + FJORD_RILL_SHARE * glacial * glacial;
    let mut flood = Flood::new(height, streams, SPEEDUP.0 + SPEEDUP.1 * glacial, rill);
    for (mouth, _) in streams.larger_than(LEAST_BASIN).filter(|&(_, below)| height[below] <= 0.0) {
        let noise = sunken_coasts.at(height.in_map_units(height.centre(mouth)));
        let sunk =
            smoothstep(SUNKEN_NOISE.0, SUNKEN_NOISE.1, noise + SUNKEN_SHIFT * (strength - 0.5));
        let size = power(streams.basin[mouth] / SIZE.0, SIZE.1);
        let usual = (REACH_MIL.0 + REACH_MIL.1 * glacial) * mil * power(strength, STRENGTH_POWER);
        let reach = usual * sunk * size;
        if reach > LEAST_REACH_MIL * mil {
            flood.enter(mouth, -reach);
        }
    }
    let mut up_the_bank = Grid::filled(height.size(), 1.0f32);
    let mut offshore = Grid::filled(height.size(), 0.0);
    let area = ((MOST_LAND_SHARE * strength).min(outline.map_or(1.0, |outline| outline.leeway))
        * streams.flow.upstream_first.len() as f32) as usize;
    let slopes =
        height.map(|height| height.max(0.0)).slopes(streams.run).blurred(SLOPE_BLUR_MIL * mil);
    let from_lakes =
        outline.map(|outline| outline.lakes.resized_nearest(height.size()).distances());
    // Fjords keep to the mountains, and do not spill over the plains.
    let ease = Grid::from_index(height.size(), |cell| match height[cell] {
        ..=0.0 => SEA_PACE,
        _ if from_lakes.as_ref().is_some_and(|gap| gap[cell] < LAKE_GAP_MIL * mil) => 0.0,
        _ => {
            1.0 - PLAIN_SLOWING * glacial * smoothstep(PLAIN_SLOPES.0, PLAIN_SLOPES.1, slopes[cell])
        }
    });
    for reached in flood.fill(area, 0.0, 0.0, |cell| ease[cell]) {
        up_the_bank[reached.cell] = reached.up_the_bank;
        offshore[reached.cell] = reached.offshore / mil;
    }
    let [up_the_bank, offshore] =
        [up_the_bank, offshore].map(|field| field.blurred(SHORE_BLUR_MIL * mil));
    let deepest = (DEPTH_SHARE.0 + DEPTH_SHARE.1 * strength) * -height.min().min(-1.0);
    height.update(|cell, height| {
        let out = offshore[cell];
        let bed = -deepest * out / (out + HALF_DEPTH_MIL.0 + HALF_DEPTH_MIL.1 * glacial);
        match up_the_bank[cell] {
            up if up <= 0.0 || height <= 0.0 => height.min(bed),
            up => (height * kept_share(up.min(1.0))).max(LOWEST_LAND),
        }
    });
    sink_specks(height);
    open_straits(height, STRAITS.0, STRAITS.1, STRAITS.2);
    keep_only_open_sea(height);
}
