//! How steeply the ground rises at each corner: ranges, hill country and plains.

use super::ElevationSettings;
use super::sweep::sweep;
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::math::{ranks, smoothstep};
use crate::util::noise::{Fractal, swayed};
use crate::util::random::Seed;
use crate::world::{CornerId, Mesh, PerCorner, Surroundings};

/// The rise of a plain, where the core of a range has 1.
const FLOOR: f32 = 0.04;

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
            let gaps = volcanoes
                .iter()
                .map(|other| 0.8 * other.vent.distance(mesh.corners[corner]) - 0.55 * other.radius);
            gaps.fold(0.85 * f64::from(inland[corner]), f64::min)
        };
        let widest =
            inland.ids().map(|corner| (room(corner), corner)).max_by(|a, b| a.0.total_cmp(&b.0));
        volcanoes.extend(widest.filter(|(room, _)| *room > 0.0).map(|(room, corner)| {
            VolcanicCone { vent: mesh.corners[corner], radius: 1.15 * room }
        }));
    }
    volcanoes
}

/// The slopes of a heightmap, so that the way from the coast climbs about as it does.
pub(super) fn measured(mesh: &Mesh, height: &Grid) -> PerCorner<f32> {
    let broad = height
        .map(|height| height.max(0.0))
        .blurred(mesh.spacing() as f32 * height.longer_side() as f32);
    let slopes = broad.slopes(1.0);
    let steepest = slopes.max().max(f32::MIN_POSITIVE);
    mesh.per_corner(|corner| {
        0.5 * FLOOR + slopes[slopes.index_in_map(mesh.corners[corner])] / steepest
    })
}

pub(super) fn uplift(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    volcanoes: &[VolcanicCone],
    settings: &ElevationSettings,
    seed: Seed,
) -> PerCorner<f32> {
    let stream = &mut seed.stream("uplift");
    let mut noise = |frequency: f32, octaves| {
        Fractal::new(stream.key(), frequency * settings.ranges / 3.0, octaves)
    };
    let (ridges, sway, regions, hills) =
        (noise(3.0, 2), [noise(3.0, 3), noise(3.0, 3)], noise(2.4, 2), noise(9.0, 2));
    // Ranking over the land gives every seed the same share of mountains.
    let land: Vec<CornerId> =
        surroundings.ids().filter(|&corner| surroundings[corner] != Surroundings::Ocean).collect();
    let points: Vec<Point> = land.iter().map(|&corner| mesh.corners[corner]).collect();
    let ridges = ridges.at_points(&swayed(&points, &sway, 0.18 / f64::from(settings.ranges)));
    let crest = |(ridge, region): (f32, f32)| {
        let ridge = (1.0 - 1.5 * ridge.abs()).max(0.0);
        ridge * ridge * (0.15 + smoothstep(-0.6, 0.6, region))
    };
    let land_ranks =
        ranks(&ridges.into_iter().zip(regions.at_points(&points)).map(crest).collect::<Vec<_>>());
    let mut uplift = PerCorner::filled(surroundings.len(), FLOOR);
    for ((&corner, rank), hill) in land.iter().zip(land_ranks).zip(hills.at_points(&points)) {
        let range = ((rank - 1.0) / (1.5 * settings.mountain_share) + 1.0).max(0.0);
        let hill = smoothstep(-0.3, 0.7, hill);
        let cone = |volcano: &VolcanicCone| {
            (1.0 - volcano.vent.distance(mesh.corners[corner]) / volcano.radius).max(0.0) as f32
        };
        let cone = volcanoes.iter().map(cone).fold(0.0, f32::max);
        uplift[corner] = FLOOR * (0.15 + settings.hills * (0.35 + 4.0 * hill))
            + range * range * (1.0 - cone)
            + cone * (1.0 + 0.8 * cone);
    }
    uplift
}
