//! Drowns the lower ends of valleys into estuaries and fjords.

use super::Streams;
use super::flood::{Flood, kept_share};
use crate::generate::drainage::{keep_only_open_sea, open_straits};
use crate::generate::island::Outline;
use crate::generate::terrain::sink_specks;
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::LOWEST_LAND;

const LEAST_BASIN: f32 = 1.2e-4;

/// Land that was drawn loses only its leeway, and its lakes stay apart from the sea.
pub(super) fn drown(
    height: &mut Grid,
    streams: &Streams,
    strength: f32,
    outline: Option<&Outline>,
    seed: Seed,
) {
    let mil = streams.mil;
    let sunken_coasts = Fractal::new(seed.key("inlets"), 3.5, 2);
    // Fjords are long, and have few arms.
    let glacial = strength * strength;
    let mut flood =
        Flood::new(height, streams, 0.5 + 3.5 * glacial, 1e-5 + 1.3e-4 * glacial * glacial);
    for (mouth, _) in streams.larger_than(LEAST_BASIN).filter(|&(_, below)| height[below] <= 0.0) {
        let noise = sunken_coasts.at(height.in_map_units(height.centre(mouth)));
        let eagerness = smoothstep(-0.7, 0.4, noise + 1.3 * (strength - 0.5));
        let size = power(streams.basin[mouth] / 1e-3, 0.3);
        let reach = (9.0 + 8.0 * glacial) * mil * power(strength, 0.35) * eagerness * size;
        if reach > 1.5 * mil {
            flood.enter(mouth, -reach);
        }
    }
    let mut up_the_bank = Grid::filled(height.size(), 1.0f32);
    let mut offshore = Grid::filled(height.size(), 0.0);
    // The graph's coast must survive, so only a small share of the land may go.
    let area = ((0.115 * strength).min(outline.map_or(1.0, |outline| outline.leeway))
        * streams.flow.upstream_first.len() as f32) as usize;
    let slopes = height.map(|height| height.max(0.0)).slopes(streams.run).blurred(4.0 * mil);
    let from_lakes =
        outline.map(|outline| outline.lakes.resized_nearest(height.size()).distances());
    // Fjords keep to the mountains, and do not spill over the plains.
    let ease = Grid::from_index(height.size(), |cell| match height[cell] {
        ..=0.0 => 2.5,
        _ if from_lakes.as_ref().is_some_and(|distance| distance[cell] < 20.0 * mil) => 0.0,
        _ => 1.0 - 0.7 * glacial * smoothstep(0.45, 0.1, slopes[cell]),
    });
    for reached in flood.fill(area, 0.0, 0.0, |cell| ease[cell]) {
        up_the_bank[reached.cell] = reached.up_the_bank;
        offshore[reached.cell] = reached.offshore / mil;
    }
    let [up_the_bank, offshore] = [up_the_bank, offshore].map(|field| field.blurred(1.1 * mil));
    let deepest = (0.03 + 0.075 * strength) * -height.min().min(-1.0);
    height.update(|cell, height| {
        let bed = -deepest * offshore[cell] / (offshore[cell] + 5.0 + 4.0 * glacial);
        match up_the_bank[cell] {
            up if up <= 0.0 || height <= 0.0 => height.min(bed),
            up => (height * kept_share(up.min(1.0))).max(LOWEST_LAND),
        }
    });
    sink_specks(height);
    open_straits(height, 12, 4, 0.5);
    keep_only_open_sea(height);
}
