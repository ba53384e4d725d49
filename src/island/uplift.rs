//! How steeply the ground rises at each corner: ranges, hill country and plains.

use super::{ElevationSettings, Setting};
use crate::geometry::Vec2;
use crate::math::{ranks, smoothstep};
use crate::mesh::{CornerId, Mesh, PerCorner};
use crate::noise::Fractal;
use crate::random::Seed;

/// The rise of a plain, where the core of a range has 1.
const FLOOR: f32 = 0.04;

pub(super) fn uplift(mesh: &Mesh, setting: &PerCorner<Setting>, settings: &ElevationSettings, seed: Seed) -> PerCorner<f32> {
    let stream = &mut seed.stream("uplift");
    let mut noise = |frequency: f32, octaves| Fractal::new(stream.key(), frequency * settings.ranges / 3.0, octaves);
    let (ridges, sway, regions, hills) = (noise(3.0, 2), [noise(3.0, 3), noise(3.0, 3)], noise(2.4, 2), noise(9.0, 2));
    let crest = mesh.per_corner(|corner| {
        let point = mesh.corners[corner];
        let sway = Vec2::new(sway[0].at(point).into(), sway[1].at(point).into());
        let ridge = (1.0 - 1.5 * ridges.at(point + sway * (0.18 / f64::from(settings.ranges))).abs()).max(0.0);
        ridge * ridge * (0.15 + smoothstep(-0.6, 0.6, regions.at(point)))
    });
    // Ranking over the land gives every seed the same share of mountains.
    let land: Vec<CornerId> = setting.ids().filter(|&corner| setting[corner] != Setting::Ocean).collect();
    let land_ranks = ranks(&land.iter().map(|&corner| crest[corner]).collect::<Vec<_>>());
    let mut uplift = PerCorner::filled(crest.len(), FLOOR);
    for (&corner, rank) in land.iter().zip(land_ranks) {
        let range = ((rank - 1.0) / (1.5 * settings.mountain_share) + 1.0).max(0.0);
        let hill = smoothstep(-0.3, 0.7, hills.at(mesh.corners[corner]));
        uplift[corner] = FLOOR * (0.5 + 3.0 * hill) + range * range;
    }
    uplift
}
