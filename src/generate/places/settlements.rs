//! Chooses where people would live: mouths, confluences, harbours and fertile flats.

use super::PlaceSettings;
use super::country::{Countryside, best};
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::{Biome, Rank};

/// No two settlements are nearer than this, in hundredths of the map.
pub(super) const LEAST_GAP: f32 = 2.6;

#[derive(Clone, Copy)]
pub(super) struct SettlementSite {
    pub cell: usize,
    pub rank: Rank,
}

/// The greatest first. Each takes the best place that is left, and spoils the ground round it for the rest.
/// Those that are `kept` count toward the settings, and the `pinned` come on top.
pub(super) fn sites(
    country: &Countryside,
    settings: &PlaceSettings,
    [kept, pinned]: [&[SettlementSite]; 2],
    seed: Seed,
) -> Vec<SettlementSite> {
    let Countryside { is_dry, pace, .. } = country;
    let (merit, harbours) = (merit(country, seed), harbours(country));
    let hinterland = is_dry.map(f32::from).blurred(7.0 * pace);
    let land = is_dry.values.iter().filter(|&&dry| dry).count() as f32;
    let mut sites = [kept, pinned].concat();
    for (rank, count) in [
        (Rank::Capital, settings.realms),
        (Rank::Port, settings.ports),
        (Rank::Town, settings.towns),
        (Rank::Village, settings.villages),
    ] {
        let count =
            count.saturating_sub(kept.iter().filter(|site| site.rank == rank).count() as u32);
        let mut score = Grid::from_index(merit.size(), |cell| {
            merit[cell]
                * match rank {
                    Rank::Capital => (1.0 + harbours[cell]) * hinterland[cell].max(1e-3),
                    Rank::Port => harbours[cell] * hinterland[cell].max(1e-3).sqrt(),
                    Rank::Town if country.is_coast(cell) => 0.3 * hinterland[cell].max(1e-3),
                    Rank::Town => hinterland[cell].max(1e-3),
                    Rank::Village => power(merit[cell].max(1e-6), -0.35),
                }
        });
        // Scattered land is wider than its area tells.
        let share =
            (land.max(600.0 * pace * pace) / (sites.len() as f32 + count as f32).max(1.0)).sqrt();
        let gap = LEAST_GAP * pace;
        let reach = (if rank == Rank::Capital { 1.7 } else { 1.25 } * share).max(1.5 * gap);
        let spoil = |score: &mut Grid, taken: usize| {
            let (column, line) = score.place(taken);
            score.update_rows(|y, row| {
                let south = y.abs_diff(line) as f32;
                if south < reach {
                    for (east, value) in (-(column as i32)..).map(|east| east as f32).zip(row) {
                        let distance = (east * east + south * south).sqrt();
                        *value *= smoothstep(gap, reach, distance).powi(2);
                    }
                }
            });
        };
        sites.iter().for_each(|site| spoil(&mut score, site.cell));
        for _ in 0..count {
            let Some(cell) = best(&score) else { break };
            spoil(&mut score, cell);
            sites.push(SettlementSite { cell, rank });
        }
    }
    sites.sort_by_key(|site| site.rank);
    sites
}

fn fertility(biome: Biome) -> f32 {
    use Biome::*;
    match biome {
        Grassland | DeciduousForest | TropicalSeasonalForest => 1.0,
        Beach | TemperateRainForest | TropicalRainForest => 0.7,
        Shrubland | Taiga | Marsh => 0.45,
        Ocean | Lake => 0.5,
        TemperateDesert | SubtropicalDesert | Tundra => 0.2,
        Snow | Ice | Bare | Scorched => 0.0,
    }
}

/// How good a home each cell would be; 0 where nobody can build.
fn merit(country: &Countryside, seed: Seed) -> Grid {
    let Countryside { height, slope, river, is_dry, pace, .. } = country;
    let fields = Grid::from_index(height.size(), |cell| {
        fertility(country.biomes[cell]) * smoothstep(0.45, 0.05, slope[cell])
    })
    .blurred(1.5 * pace);
    let banks = river.map(|flow| (flow / 0.01).sqrt().min(1.5)).blurred(0.9);
    let meetings = country.mouths.map(|flow| (flow / 0.004).sqrt().min(1.5)).blurred(1.3);
    let from_water = is_dry.map(|dry| !dry).distances();
    let whim = Fractal::new(seed.key("settlers"), 14.0, 2).broad_raster(height.size());
    let summit = height.max().max(400.0);
    Grid::from_index(height.size(), |cell| {
        if !is_dry[cell] || river[cell] > 0.0 {
            return 0.0;
        }
        let water =
            2.2 * banks[cell] + 9.0 * meetings[cell] + 0.25 * f32::from(from_water[cell] < 2.0);
        let footing =
            0.02 + smoothstep(0.5, 0.08, slope[cell]) * smoothstep(0.6, 0.1, height[cell] / summit);
        let on_the_map = smoothstep(*pace, 5.0 * pace, country.distance_to_edge(cell));
        (0.1 + fields[cell].max(0.0))
            * (0.4 + water)
            * footing
            * (1.0 + 0.3 * whim[cell])
            * on_the_map
    })
}

/// Above 0 on the coast, and highest where the land shelters water that is still wide enough to sail.
fn harbours(country: &Countryside) -> Grid {
    let sea = country.is_sea.map(f32::from);
    let (near, far) = (sea.blurred(0.7 * country.pace), sea.blurred(2.5 * country.pace));
    Grid::from_index(sea.size(), |cell| {
        let sheltered = smoothstep(0.6, 0.3, far[cell]) * smoothstep(0.08, 0.25, far[cell]);
        f32::from(country.is_coast(cell)) * (0.1 + sheltered * smoothstep(0.1, 0.3, near[cell]))
    })
}
