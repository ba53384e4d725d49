//! How steeply the ground rises at each corner: ranges, hill country and plains.

use super::ElevationSettings;
use super::sweep::sweep;
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::math::{ranks, smoothstep};
use crate::util::noise::{Fractal, swayed};
use crate::util::random::Seed;
use crate::world::{CornerId, Mesh, PerCorner, Surroundings};

const PLAIN_RISE: f32 = 0.04; // the rise of a plain, where the core of a range has 1

pub(super) struct VolcanicCone {
    pub vent: Point,
    radius: f64,
}

/// Each volcano takes the place that is farthest from the water and from the others.
pub(super) fn volcanoes(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    count: u32,
) -> Vec<VolcanicCone> {
    const INLAND_SHARE: f64 = 0.85; // of the way to the water, that counts as room for a cone
    const GAP_SHARES: (f64, f64) = (0.8, 0.55); // of the way to another vent, less of its radius
    const RADIUS_PER_ROOM: f64 = 1.15; // a lone cone's foot then about reaches the water
    let mut volcanoes: Vec<VolcanicCone> = Vec::new();
    if count == 0 {
        return volcanoes;
    }
    let limits = surroundings.ids().filter(|&corner| {
        surroundings[corner] != Surroundings::Inland || mesh.corner_is_on_border(corner)
    });
    let inland =
        sweep(mesh, limits.map(|corner| (corner, 0.0)), |edge| mesh.edge_length(edge) as f32).cost;
    for _ in 0..count {
        let room = |corner: CornerId| {
            let gaps = volcanoes.iter().map(|other| {
                GAP_SHARES.0 * other.vent.distance(mesh.corners[corner])
                    - GAP_SHARES.1 * other.radius
            });
            gaps.fold(INLAND_SHARE * f64::from(inland[corner]), f64::min)
        };
        let widest =
            inland.ids().map(|corner| (room(corner), corner)).max_by(|a, b| a.0.total_cmp(&b.0));
        volcanoes.extend(widest.filter(|(room, _)| *room > 0.0).map(|(room, corner)| {
            VolcanicCone { vent: mesh.corners[corner], radius: RADIUS_PER_ROOM * room }
        }));
    }
    volcanoes
}

/// The slopes of a heightmap, so that the way from the coast climbs about as it does.
pub(super) fn measured(mesh: &Mesh, height: &Grid) -> PerCorner<f32> {
    const LEAST_RISE: f32 = 0.5 * PLAIN_RISE; // so that flat ground still drains to the coast
    let broad = height
        .map(|height| height.max(0.0))
        .blurred(mesh.spacing() as f32 * height.longer_side() as f32);
    let slopes = broad.slopes(1.0);
    let steepest = slopes.max().max(f32::MIN_POSITIVE);
    mesh.per_corner(|corner| {
        LEAST_RISE + slopes[slopes.index_in_map(mesh.corners[corner])] / steepest
    })
}

pub(super) fn uplift(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    volcanoes: &[VolcanicCone],
    settings: &ElevationSettings,
    seed: Seed,
) -> PerCorner<f32> {
    const NOISE_RANGES: f32 = 3.0; // the setting of `ranges` at which these frequencies hold
    const RIDGE_NOISE: (f32, u32) = (3.0, 2); // frequency and octaves; crests follow its zeros
    const SWAY_NOISE: (f32, u32) = (3.0, 3); // bends the crests
    const REGION_NOISE: (f32, u32) = (2.4, 2); // breaks them into separate ranges
    const HILL_NOISE: (f32, u32) = (9.0, 2); // patches of hills, smaller than a range
    const SWAY_SHARE: f64 = 0.18; // how far a crest bends, of the distance between ranges
    const RIDGE_NARROWNESS: f32 = 1.5; // a ridge ends where its noise is two thirds from zero
    const REGION_RAMP: (f32, f32) = (-0.6, 0.6); // noise from the lowest crests to the highest
    const LEAST_CREST: f32 = 0.15; // leaves low ridges between the ranges
    const FOOTHILL_SPREAD: f32 = 1.5; // land raised per `mountain_share`, as the fringe is low
    const HILL_RAMP: (f32, f32) = (-0.3, 0.7); // noise from level ground to full hills
    /// In plain's rises: with no hills, then added per `hills` everywhere, and on a full hill.
    const LOWLAND_RISE: (f32, f32, f32) = (0.15, 0.35, 4.0);
    const CONE_STEEPENING: f32 = 0.8; // extra rise towards the vent, for concave flanks
    let stream = &mut seed.stream("uplift");
    let mut noise = |(frequency, octaves): (f32, u32)| {
        Fractal::new(stream.key(), frequency * settings.ranges / NOISE_RANGES, octaves)
    };
    let (ridges, sway) = (noise(RIDGE_NOISE), [noise(SWAY_NOISE), noise(SWAY_NOISE)]);
    let (regions, hills) = (noise(REGION_NOISE), noise(HILL_NOISE));
    // Ranking over the land gives every seed the same share of mountains.
    let land: Vec<CornerId> =
        surroundings.ids().filter(|&corner| surroundings[corner] != Surroundings::Ocean).collect();
    let points: Vec<Point> = land.iter().map(|&corner| mesh.corners[corner]).collect();
    let ridges = ridges.at_points(&swayed(&points, &sway, SWAY_SHARE / f64::from(settings.ranges)));
    let crest = |(ridge, region): (f32, f32)| {
        let ridge = (1.0 - RIDGE_NARROWNESS * ridge.abs()).max(0.0);
        ridge * ridge * (LEAST_CREST + smoothstep(REGION_RAMP.0, REGION_RAMP.1, region))
    };
    let land_ranks =
        ranks(&ridges.into_iter().zip(regions.at_points(&points)).map(crest).collect::<Vec<_>>());
    let mut uplift = PerCorner::filled(surroundings.len(), PLAIN_RISE);
    for ((&corner, rank), hill) in land.iter().zip(land_ranks).zip(hills.at_points(&points)) {
        let range = ((rank - 1.0) / (FOOTHILL_SPREAD * settings.mountain_share) + 1.0).max(0.0);
        let hill = smoothstep(HILL_RAMP.0, HILL_RAMP.1, hill);
        let cone = |volcano: &VolcanicCone| {
            (1.0 - volcano.vent.distance(mesh.corners[corner]) / volcano.radius).max(0.0) as f32
        };
        let cone = volcanoes.iter().map(cone).fold(0.0, f32::max);
        uplift[corner] = PLAIN_RISE
            * (LOWLAND_RISE.0 + settings.hills * (LOWLAND_RISE.1 + LOWLAND_RISE.2 * hill))
            + range * range * (1.0 - cone)
            + cone * (1.0 + CONE_STEEPENING * cone);
    }
    uplift
}
