//! Moisture, from fresh water and from the wind.

use rayon::slice::ParallelSliceMut;

use super::sweep::sweep_by;
use super::zones::Zones;
use super::{IslandSettings, height_fraction};
use crate::util::geometry::heading;
use crate::util::math::{Blend, lerp, ranks, sort_key};
use crate::util::random::Seed;
use crate::util::threads::join;
use crate::world::{CornerId, Mesh, PerCorner, PerEdge, Surroundings, volume_at};

/// The usual [`Wind::drying`].
pub(super) const DRYING: f32 = 1.1;

/// A wind that blows over all of the map.
#[derive(Clone, Copy)]
pub(super) struct Wind {
    pub from_deg: f32,
    /// The length of flat land, in map units, over which air loses about two thirds of its
    /// humidity.
    pub drying: f32,
}

/// The moisture of each corner from 0 to 1: a mix of nearness to fresh water and of rain. The ocean
/// has 1.
pub(super) fn moisture(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    elevation: &PerCorner<f32>,
    river: &PerEdge<u32>,
    island: &IslandSettings,
    seed: Seed,
) -> PerCorner<f32> {
    /// The median moisture of the land, from no rainfall to the most. It stops short of 0 and 1,
    /// where all land would be alike.
    const WETNESS: Blend = Blend { at_0: 0.02, at_1: 0.98 };
    let settings = island.climate;
    let zones = Zones::of(mesh, settings, island.extent_km, seed);
    let rain_with = |wind| rain(mesh, surroundings, elevation, wind);
    let rain = || match &zones {
        Some(zones) => zones.rain(rain_with),
        None => rain_with(Wind { from_deg: settings.wind_from_deg(0.5, seed), drying: DRYING }),
    };
    let land: Vec<CornerId> =
        surroundings.ids().filter(|&corner| surroundings[corner] != Surroundings::Ocean).collect();
    let ranked = |field: PerCorner<f32>| {
        ranks(&land.iter().map(|&corner| field[corner]).collect::<Vec<_>>())
    };
    let (near_water, rained_on) =
        join(|| ranked(seepage(mesh, surroundings, river)), || ranked(rain()));
    let mixed =
        near_water.iter().zip(rained_on).map(|(&near, rain)| lerp(near, rain, settings.wind_share));
    let wetness = WETNESS.at(settings.rainfall);
    let mut moisture = PerCorner::filled(surroundings.len(), 1.0);
    // Ranking gives every island dry and wet parts; rainfall then shifts the odds between them.
    for (&corner, rank) in land.iter().zip(ranks(&mixed.collect::<Vec<_>>())) {
        let rank = zones.as_ref().map_or(rank, |zones| zones.moisture(corner, rank));
        moisture[corner] = with_odds_of(rank, wetness);
    }
    moisture
}

/// Multiplies the odds of two fractions. One half leaves the other as it is.
pub(crate) fn with_odds_of(one: f32, other: f32) -> f32 {
    one * other / (one * other + (1.0 - one) * (1.0 - other))
}

/// How well rivers and lakes wet each corner. Higher is wetter, and only the order of the values
/// has meaning.
fn seepage(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    river: &PerEdge<u32>,
) -> PerCorner<f32> {
    /// The fraction of the moisture that is left after each edge away from the water.
    const KEPT_PER_STEP: f32 = 0.8;
    /// A lake wets its shore as much as a river that is fed by this many springs.
    const LAKE_VOLUME: u32 = 5;
    /// A river of this many springs wets its banks fully, and a larger one does no more.
    const FULL_VOLUME: u32 = 15;
    let steps_from_full = |corner: CornerId| {
        let lake = if surroundings[corner] == Surroundings::Lake { LAKE_VOLUME } else { 0 };
        let volume = volume_at(mesh, river, corner).max(lake).min(FULL_VOLUME);
        let steps = || libm::logf(FULL_VOLUME as f32 / volume as f32) / -libm::logf(KEPT_PER_STEP);
        (volume > 0).then(|| (corner, steps()))
    };
    let on_land = |steps: f32, _, next: CornerId| {
        if surroundings[next] == Surroundings::Ocean { f32::INFINITY } else { steps + 1.0 }
    };
    let steps = sweep_by(mesh, surroundings.ids().filter_map(steps_from_full), on_land).cost;
    // Only the order counts, and the power itself would round to 0 on a fine mesh.
    mesh.per_corner(|corner| -steps[corner])
}

/// The air at each corner, after the wind has carried it there.
struct Air {
    /// From 0 to 1, where 1 is saturated.
    humidity: PerCorner<f32>,
    /// The slope that the air has lately ascended, in summit's heights per map unit.
    lift: PerCorner<f32>,
}

/// Carries air downwind over the `heights`, which are fractions of the summit's. It takes up water
/// over the sea, and loses it slowly over land and fast where the land lifts it. So the lee of a
/// range lies in a rain shadow.
fn advected_air(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    heights: &PerCorner<f32>,
    Wind { from_deg, drying }: Wind,
) -> Air {
    /// The length of sea, in map units, over which air regains about two thirds of the humidity
    /// that it lacks.
    const SOAKING: f32 = 0.12;
    /// How strongly air dries as it ascends, per summit's height of ascent. More deepens the rain
    /// shadow.
    const ASCENT_DRYING: f32 = 1.1;
    /// How far the wind carries the rain that a slope sets off, in map units.
    const DRIFT: f32 = 0.035;
    // A map on which air dries sooner is a larger one, so its seas are wider too.
    let soaking = SOAKING * (drying / DRYING);
    let wind = heading((f64::from(from_deg) + 90.0).to_radians());
    let along = mesh.per_corner(|corner| mesh.corners[corner].to_vec2().dot(wind) as f32);
    let mut upwind_first: Vec<u64> =
        along.ids().map(|corner| sort_key(along[corner], corner.0)).collect();
    upwind_first.par_sort_unstable();

    let mut humidity = PerCorner::filled(along.len(), 1.0);
    let mut lift = PerCorner::filled(along.len(), 0.0);
    for corner in upwind_first.into_iter().map(|key| CornerId(key as u32)) {
        let (mut weights, mut arriving, mut lifted) = (0.0, 0.0, 0.0);
        for (_, from) in mesh.links(corner).filter(|&(_, from)| along[from] < along[corner]) {
            let (run, rise) = (along[corner] - along[from], heights[corner] - heights[from]);
            let weight = run / mesh.corners[corner].distance(mesh.corners[from]) as f32;
            weights += weight;
            arriving += weight
                * match surroundings[corner] {
                    Surroundings::Ocean => lerp(humidity[from], 1.0, run / (run + soaking)),
                    _ => humidity[from] / (1.0 + run / drying + ASCENT_DRYING * rise.max(0.0)),
                };
            lifted += weight * (lift[from] * DRIFT + rise) / (run + DRIFT);
        }
        if weights > 0.0 {
            (humidity[corner], lift[corner]) = (arriving / weights, lifted / weights);
        }
    }
    Air { humidity, lift }
}

/// The rain at each corner, to no set scale: most where humid air ascends, and on high ground.
fn rain(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    elevation: &PerCorner<f32>,
    wind: Wind,
) -> PerCorner<f32> {
    /// The fraction by which rain increases on a windward slope of one summit's height per map
    /// unit.
    const SLOPE_RAIN: f32 = 0.04;
    /// The fraction by which rain increases at the summit's height, which keeps the ranges wet.
    const SUMMIT_RAIN: f32 = 0.9;
    /// How many times the rain is averaged with its neighbours. Air reaches a corner from only one
    /// or two others, which leaves streaks.
    const SMOOTHING_ROUNDS: u32 = 4;
    let heights = mesh.per_corner(|corner| height_fraction(elevation[corner].max(0.0)));
    let Air { humidity, lift } = advected_air(mesh, surroundings, &heights, wind);
    let rain = mesh.per_corner(|corner| {
        humidity[corner] * (1.0 + SLOPE_RAIN * lift[corner] + SUMMIT_RAIN * heights[corner])
    });
    (0..SMOOTHING_ROUNDS).fold(rain, |rain, _| {
        mesh.per_corner(|corner| {
            let around = mesh.links(corner).map(|(_, next)| rain[next]).sum::<f32>();
            (rain[corner] + around) / (1 + mesh.links(corner).len()) as f32
        })
    })
}
