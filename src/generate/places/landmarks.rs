//! Finds what is worth a name on land: ranges, summits, forests and isles, and sites for ruins and towers.

use super::PlaceSettings;
use super::country::{Countryside, best};
use super::settlements::SettlementSite;
use crate::util::geometry::{Point, Vec2};
use crate::util::grid::{Grid, Touch};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::{Landmark, LandmarkKind, World, woodland};

/// Lower ground has no named summit or range.
const LEAST_MOUNTAIN_M: f32 = 250.0;

pub(super) fn find(
    world: &World,
    country: &Countryside,
    sites: &[SettlementSite],
    settings: &PlaceSettings,
    seed: Seed,
) -> Vec<Landmark> {
    let Countryside { height, is_dry, pace, .. } = country;
    let mut landmarks = summits(world, country);
    let massif = height.blurred(1.6 * pace);
    let foot = (0.43 * massif.max()).max(LEAST_MOUNTAIN_M);
    let is_volcano = |range: &Landmark| {
        let within = |peak: &Landmark| {
            Point::new(peak.x, peak.y).distance(Point::new(range.x, range.y)) < range.radius_m
        };
        landmarks.iter().any(|peak| peak.kind == LandmarkKind::Volcano && within(peak))
    };
    let mut ranges =
        patches(country, LandmarkKind::Range, &massif.map(|height| height > foot), 5.0, 5);
    ranges.retain(|range| !is_volcano(range));
    landmarks.extend(ranges);
    let woods = woodland(&world.ground.height, &world.ground.biomes, height.size(), seed);
    let is_wooded = Grid::from_index(height.size(), |cell| woods[cell] > 0.5 && is_dry[cell]);
    landmarks.extend(patches(country, LandmarkKind::Forest, &is_wooded, 5.5, 6));
    let isles = patches(country, LandmarkKind::Isle, &country.is_sea.map(|sea| !sea), 1.6, 13);
    // The main island bears the name of the whole, unless it is one among equals.
    let has_mainland = isles.get(1).is_none_or(|second| isles[0].radius_m > 1.6 * second.radius_m);
    landmarks.extend(isles.into_iter().skip(usize::from(has_mainland)));
    outposts(country, sites, settings, &mut landmarks, seed);
    landmarks
}

/// The highest points that stand well apart, and the volcanoes' craters.
fn summits(world: &World, country: &Countryside) -> Vec<Landmark> {
    let Countryside { height, pace, .. } = country;
    let lowest = (0.42 * height.max()).max(LEAST_MOUNTAIN_M);
    let mut open = height.map(|height| height - lowest);
    let mut summits = Vec::new();
    let mut vents = world
        .island
        .iter()
        .flat_map(|island| &island.volcanoes)
        .map(|&vent| height.index_in_map(vent));
    while let Some((kind, cell)) =
        (vents.next().map(|vent| (LandmarkKind::Volcano, vent))).or_else(|| {
            best(&open).filter(|_| summits.len() < 12).map(|cell| (LandmarkKind::Summit, cell))
        })
    {
        let around = |reach: f32| {
            height.disc(height.centre(cell), (reach * pace).into()).map(|(cell, _)| cell)
        };
        let is_a_top =
            kind == LandmarkKind::Volcano || around(3.0).all(|other| height[other] <= height[cell]);
        around(if is_a_top { 9.0 } else { 1.0 }).for_each(|cell| open[cell] = 0.0);
        open[cell] = 0.0;
        // The coarse grid has rounded the top off.
        let at = (height.in_map_units(height.centre(cell)).to_vec2()
            * world.ground.height.longer_side() as f64)
            .to_point();
        let reach = if kind == LandmarkKind::Volcano { 0.04 } else { 0.004 }
            * world.ground.height.longer_side() as f64;
        let top = world
            .ground
            .height
            .disc(at, reach + 1.0)
            .map(|(cell, _)| world.ground.height[cell])
            .fold(0.0, f32::max);
        if is_a_top && top >= LEAST_MOUNTAIN_M.min(0.5 * height.max()) && !country.is_sea[cell] {
            summits.push(Landmark { height_m: top.round(), ..country.landmark(kind, cell, 0.0) });
        }
    }
    summits
}

/// The `most` largest patches that would fill a square of `least_side` hundredths of the map.
fn patches(
    country: &Countryside,
    kind: LandmarkKind,
    is_in: &Grid<bool>,
    least_side: f32,
    most: usize,
) -> Vec<Landmark> {
    let regions = is_in.regions(Touch::Sides);
    let depth = is_in.map(|inside| !inside).distances();
    let least = (least_side * country.pace).powi(2) as usize;
    let mut labels: Vec<usize> =
        (1..regions.areas.len()).filter(|&label| regions.areas[label] >= least.max(1)).collect();
    labels.sort_by_key(|&label| std::cmp::Reverse(regions.areas[label]));
    let patch = |&label: &usize| {
        let cells: Vec<usize> =
            (0..is_in.len()).filter(|&cell| regions.labels[cell] as usize == label).collect();
        let sum: Vec2 = cells.iter().map(|&cell| is_in.centre(cell).to_vec2()).sum();
        let middle = (sum / cells.len() as f64).to_point();
        let offset = |cell: usize| is_in.centre(cell).distance(middle);
        let spread = (cells.iter().map(|&cell| offset(cell) * offset(cell)).sum::<f64>()
            / cells.len() as f64)
            .sqrt();
        let fitness = |&cell: &usize| f64::from(depth[cell]) - 0.3 * offset(cell);
        let heart = cells.iter().max_by(|a, b| fitness(a).total_cmp(&fitness(b)))?;
        Some(country.landmark(kind, *heart, 1.4 * spread as f32))
    };
    labels.iter().take(most).filter_map(patch).collect()
}

/// Ruins lie far from the living. Towers watch from headlands and hilltops.
fn outposts(
    country: &Countryside,
    sites: &[SettlementSite],
    settings: &PlaceSettings,
    landmarks: &mut Vec<Landmark>,
    seed: Seed,
) {
    let Countryside { height, slope, is_dry, pace, .. } = country;
    let (sea_around, ground_around) =
        (country.is_sea.map(f32::from).blurred(2.0 * pace), height.blurred(1.5 * pace));
    let summit = height.max().max(400.0);
    let mut is_taken = Grid::filled(height.size(), false);
    sites.iter().for_each(|site| is_taken[site.cell] = true);
    let from_homes = is_taken.distances();
    let whim = Fractal::new(seed.key("outposts"), 9.0, 2).broad_raster(height.size());
    let mut taken: Vec<usize> = Vec::new();
    for (kind, count) in
        [(LandmarkKind::Tower, settings.towers), (LandmarkKind::Ruin, settings.ruins)]
    {
        let mut score = Grid::from_index(height.size(), |cell| {
            let view = smoothstep(0.4, 0.8, sea_around[cell])
                + smoothstep(0.0, 0.05 * summit, height[cell] - ground_around[cell]);
            let appeal = match kind {
                LandmarkKind::Tower => 0.05 + view,
                _ => smoothstep(0.6, 0.1, slope[cell]) * (1.05 - sea_around[cell]),
            };
            f32::from(is_dry[cell] && country.river[cell] == 0.0)
                * appeal
                * smoothstep(2.6 * pace, 9.0 * pace, from_homes[cell])
                * smoothstep(0.4, 0.2, ground_around[cell] / summit)
                * smoothstep(*pace, 5.0 * pace, country.distance_to_edge(cell))
                * (1.5 + whim[cell])
        });
        let mut spoilt = 0;
        for _ in 0..count {
            for &other in &taken[spoilt..] {
                score.update(|cell, score| {
                    score * smoothstep(2.6 * pace, 30.0 * pace, country.distance(cell, other))
                });
            }
            spoilt = taken.len();
            let Some(cell) = best(&score) else { break };
            taken.push(cell);
            landmarks.push(country.landmark(kind, cell, 0.0));
        }
    }
}
