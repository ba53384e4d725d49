//! Moisture, from fresh water and from the wind.

use rayon::slice::ParallelSliceMut;

use super::height_share;
use super::sweep::sweep_by;
use crate::util::geometry::heading;
use crate::util::math::{lerp, ranks, sort_key};
use crate::util::random::Seed;
use crate::world::{ClimateSettings, CornerId, Mesh, PerCorner, PerEdge, Surroundings, volume_at};

pub(super) fn moisture(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    elevation: &PerCorner<f32>,
    river: &PerEdge<u32>,
    settings: &ClimateSettings,
    seed: Seed,
) -> PerCorner<f32> {
    let land: Vec<CornerId> =
        surroundings.ids().filter(|&corner| surroundings[corner] != Surroundings::Ocean).collect();
    let ranked = |field: PerCorner<f32>| {
        ranks(&land.iter().map(|&corner| field[corner]).collect::<Vec<_>>())
    };
    let (near_water, rained_on) = rayon::join(
        || ranked(seepage(mesh, surroundings, river)),
        || ranked(rain(mesh, surroundings, elevation, settings.wind_from_deg(seed))),
    );
    let mixed =
        near_water.iter().zip(rained_on).map(|(&near, rain)| lerp(near, rain, settings.wind_share));
    let wetness = lerp(0.02, 0.98, settings.rainfall);
    let mut moisture = PerCorner::filled(surroundings.len(), 1.0);
    // Ranking gives every island dry and wet parts; rainfall then shifts the odds between them.
    for (&corner, rank) in land.iter().zip(ranks(&mixed.collect::<Vec<_>>())) {
        moisture[corner] = rank * wetness / (rank * wetness + (1.0 - rank) * (1.0 - wetness));
    }
    moisture
}

/// Moisture that spreads from rivers and lakes, and keeps 0.8 of itself at each step.
fn seepage(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    river: &PerEdge<u32>,
) -> PerCorner<f32> {
    const KEPT: f32 = 0.8;
    const LAKE_VOLUME: u32 = 5;
    const FULL_VOLUME: u32 = 15;
    let steps_from_full = |corner: CornerId| {
        let lake = if surroundings[corner] == Surroundings::Lake { LAKE_VOLUME } else { 0 };
        let volume = volume_at(mesh, river, corner).max(lake).min(FULL_VOLUME);
        let steps = || libm::logf(FULL_VOLUME as f32 / volume as f32) / -libm::logf(KEPT);
        (volume > 0).then(|| (corner, steps()))
    };
    let on_land = |steps: f32, _, next: CornerId| {
        if surroundings[next] == Surroundings::Ocean { f32::INFINITY } else { steps + 1.0 }
    };
    let steps = sweep_by(mesh, surroundings.ids().filter_map(steps_from_full), on_land).cost;
    // Only the order counts, and the power itself would round to 0 on a fine mesh.
    mesh.per_corner(|corner| -steps[corner])
}

/// Air takes up water over the sea, loses it slowly over land, and fast where the land lifts it.
/// So the lee of a range lies in a rain shadow.
fn rain(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    elevation: &PerCorner<f32>,
    wind_from_deg: f32,
) -> PerCorner<f32> {
    /// Distances in map units over which the air's humidity changes by about two thirds.
    const SOAKING: f32 = 0.12;
    const DRYING: f32 = 1.1;
    /// How far the wind carries the rain that a slope sets off.
    const DRIFT: f32 = 0.035;
    let wind = heading((f64::from(wind_from_deg) + 90.0).to_radians());
    let along = mesh.per_corner(|corner| mesh.corners[corner].to_vec2().dot(wind) as f32);
    let mut upwind_first: Vec<u64> =
        along.ids().map(|corner| sort_key(along[corner], corner.0)).collect();
    upwind_first.par_sort_unstable();

    let mut humidity = PerCorner::filled(along.len(), 1.0);
    let mut lift = PerCorner::filled(along.len(), 0.0);
    let heights = mesh.per_corner(|corner| height_share(elevation[corner].max(0.0)));
    let height = |corner: CornerId| heights[corner];
    for corner in upwind_first.into_iter().map(|key| CornerId(key as u32)) {
        let (mut weights, mut arriving, mut lifted) = (0.0, 0.0, 0.0);
        for (_, from) in mesh.links(corner).filter(|&(_, from)| along[from] < along[corner]) {
            let (run, rise) = (along[corner] - along[from], height(corner) - height(from));
            let weight = run / mesh.corners[corner].distance(mesh.corners[from]) as f32;
            weights += weight;
            arriving += weight
                * match surroundings[corner] {
                    Surroundings::Ocean => lerp(humidity[from], 1.0, run / (run + SOAKING)),
                    _ => humidity[from] / (1.0 + run / DRYING + 1.1 * rise.max(0.0)),
                };
            lifted += weight * (lift[from] * DRIFT + rise) / (run + DRIFT);
        }
        if weights > 0.0 {
            (humidity[corner], lift[corner]) = (arriving / weights, lifted / weights);
        }
    }
    let rain = mesh
        .per_corner(|corner| humidity[corner] * (1.0 + 0.04 * lift[corner] + 0.9 * height(corner)));
    // Each corner hears only one or two upwind, which leaves streaks.
    (0..4).fold(rain, |rain, _| {
        mesh.per_corner(|corner| {
            let around = mesh.links(corner).map(|(_, next)| rain[next]).sum::<f32>();
            (rain[corner] + around) / (1 + mesh.links(corner).len()) as f32
        })
    })
}
