//! Elevation as the cost of walking from the coast. Every corner then has a way down, so there is
//! no depression.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::IslandSettings;
use super::sweep::{CornerPaths, sweep_by};
use super::uplift::{VolcanicCone, measured, uplift};
use crate::util::math::ranks;
use crate::util::random::{Seed, hash_unit};
use crate::util::threads::join;
use crate::world::{CornerId, Cover, Mesh, PerCell, PerCorner, PerEdge, Surroundings};

/// How strongly the lesser peaks are lifted towards the highest, so that one summit does not dwarf
/// all other ranges. It is not applied if there is a volcano, which is meant to dwarf them.
const PEAK_EVENING: f32 = 0.9;
/// The least random factor on an edge's cost. Uneven costs make the ways down merge into trees, and
/// not run side by side.
const LEAST_UNEVENNESS: f32 = 0.4;
/// How far above its least that random factor may lie.
const UNEVENNESS_SPAN: f32 = 1.2;
/// The scale in Patel's distribution of elevations, in which low ground is commoner than high. A
/// value over 1 blunts the peak.
const PATEL_SCALE: f32 = 1.1;

/// How the land rises from the coast.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ElevationSettings {
    /// `uplift` makes ranges and plains; `plates` makes belts of mountains, which the coast follows; `plain` rises evenly to the middle. `auto` is `plates` from 200 km up, and else `uplift`.
    pub method: ElevationMethod,
    /// About how many ranges would fit across the map.
    #[schemars(range(min = 1, max = 16))]
    pub ranges: f32,
    /// The share of the land that the ranges take.
    #[schemars(range(min = 0.05, max = 1))]
    pub mountain_share: f32,
    /// How high the land between the ranges rises: wide plains at 0, hill country at 2.
    #[schemars(range(min = 0, max = 2))]
    pub hills: f32,
    /// How many volcanoes stand where the land is widest. They tower over the ranges.
    #[schemars(range(min = 0, max = 20))]
    pub volcanoes: u32,
}

impl Default for ElevationSettings {
    fn default() -> Self {
        Self {
            method: ElevationMethod::Auto,
            ranges: 3.0,
            mountain_share: 0.45,
            hills: 1.0,
            volcanoes: 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ElevationMethod {
    Auto,
    Uplift,
    Plates,
    Plain,
}

impl ElevationMethod {
    /// The method that is used on a map of this extent, which is never `Auto`.
    pub fn at(self, extent_km: f64) -> Self {
        /// A smaller land is no wider than one belt of mountains.
        const PLATES_FROM_KM: f64 = 200.0;
        match self {
            Self::Auto if extent_km >= PLATES_FROM_KM => Self::Plates,
            Self::Auto => Self::Uplift,
            chosen => chosen,
        }
    }
}

/// The fraction of the summit's height that an elevation stands for: its power of 1.5, which widens the lowlands.
#[inline(always)]
pub(crate) fn height_fraction(elevation: f32) -> f32 {
    elevation * elevation.abs().sqrt()
}

/// The inverse of [`height_fraction`]: the elevation of land at this fraction of the summit's
/// height.
pub(super) fn elevation_of(fraction: f32) -> f32 {
    libm::powf(fraction.clamp(1e-6, 1.0), 2.0 / 3.0)
}

/// The height of the corners, and the way that water takes over them.
pub(super) struct Relief {
    /// From −1 in the deepest sea, through 0 on the coast, to 1 at the summit.
    pub elevation: PerCorner<f32>,
    /// The corner to which each drains.
    pub downslope: PerCorner<Option<CornerId>>,
    /// The corner at which each one's water leaves the land.
    pub watershed: PerCorner<CornerId>,
}

/// Walks inland and out to sea from the coast, and takes the least cost of reaching each corner as
/// its height or depth.
pub(super) fn relief(
    mesh: &Mesh,
    cover: &PerCell<Cover>,
    surroundings: &PerCorner<Surroundings>,
    volcanoes: &[VolcanicCone],
    island: &IslandSettings,
    seed: Seed,
) -> Relief {
    let settings = island.elevation;
    if let Some(height) = island.base.filter(|_| !cover.values().contains(&Cover::Ocean)) {
        let (summit, at) =
            (height.max(), |corner| height[height.index_in_map(mesh.corners[corner])]);
        return inland(mesh, &mesh.per_corner(|corner| elevation_of(at(corner) / summit)));
    }
    let uplift = match island.base {
        Some(height) => Some(measured(mesh, height)),
        None => (settings.method != ElevationMethod::Plain)
            .then(|| uplift(mesh, surroundings, volcanoes, settings, seed)),
    };
    let steps = step_costs(mesh, cover, uplift.as_ref(), seed);
    let coast = surroundings.ids().filter(|&corner| surroundings[corner] == Surroundings::Coast);
    let side = |at_sea: bool| {
        let arrive = |cost: f32, edge, next: CornerId| {
            if (surroundings[next] == Surroundings::Ocean) == at_sea {
                cost + steps[edge]
            } else {
                f32::INFINITY
            }
        };
        sweep_by(mesh, coast.clone().map(|corner| (corner, 0.0)), arrive)
    };
    let (mut walk, seaward) = join(|| side(false), || side(true));
    walk.cost = mesh.per_corner(|corner| walk.cost[corner].min(seaward.cost[corner]));
    let downslope = ways_down(mesh, surroundings, &walk);
    let watershed = watersheds(mesh, &walk, &downslope);
    let evening = if volcanoes.is_empty() { PEAK_EVENING } else { 0.0 };
    let elevation = scaled(&walk, surroundings, settings.method, evening);
    Relief { elevation, downslope, watershed }
}

/// Walks inland from the coast, and rises to the `wanted` elevations on the way. The walk never
/// descends, so a basin that mountains enclose is filled to its lowest pass.
pub(super) fn rising_to(
    mesh: &Mesh,
    cover: &PerCell<Cover>,
    surroundings: &PerCorner<Surroundings>,
    wanted: &PerCorner<f32>,
    seed: Seed,
) -> Relief {
    /// Even a filled basin rises by about twice this in a map unit, so that its rivers have a way.
    const LEAST_RISE: f32 = 0.04;
    let steps = step_costs(mesh, cover, Some(&mesh.per_corner(|_| LEAST_RISE)), seed);
    let coast = surroundings.ids().filter(|&corner| surroundings[corner] == Surroundings::Coast);
    let walk = sweep_by(mesh, coast.map(|corner| (corner, 0.0)), |level, edge, next| {
        let is_beside_a_lake = || mesh.edges[edge].cells().any(|cell| cover[cell] == Cover::Lake);
        match surroundings[next] {
            Surroundings::Ocean => f32::INFINITY,
            Surroundings::Lake if is_beside_a_lake() => level,
            _ => (level + steps[edge]).max(wanted[next]),
        }
    });
    let downslope = ways_down(mesh, surroundings, &walk);
    let summit = walk.order.last().map_or(0.0, |&top| walk.cost[top]).max(f32::MIN_POSITIVE);
    let elevation = mesh.per_corner(|corner| match surroundings[corner] {
        Surroundings::Ocean => wanted[corner],
        _ => walk.cost[corner] / summit,
    });
    Relief { elevation, watershed: watersheds(mesh, &walk, &downslope), downslope }
}

/// The corner to which each drains, on land whose heights are the costs of a `walk` from the coast.
pub(super) fn ways_down(
    mesh: &Mesh,
    surroundings: &PerCorner<Surroundings>,
    walk: &CornerPaths,
) -> PerCorner<Option<CornerId>> {
    mesh.per_corner(|corner| match surroundings[corner] {
        Surroundings::Ocean | Surroundings::Coast => None,
        // All of a lake drains to the one corner at which the sweep entered it.
        Surroundings::Lake => walk.parent[corner],
        Surroundings::Inland => steepest_descent(mesh, &walk.cost, corner).or(walk.parent[corner]),
    })
}

/// The relief of land without a sea: the `wanted` elevations with their depressions filled,
/// draining over the frame.
pub(super) fn inland(mesh: &Mesh, wanted: &PerCorner<f32>) -> Relief {
    let outlets = wanted.ids().filter(|&corner| mesh.corner_is_on_border(corner));
    let flood = sweep_by(mesh, outlets.map(|corner| (corner, wanted[corner])), |level, _, next| {
        level.max(wanted[next])
    });
    let downslope = mesh
        .per_corner(|corner| steepest_descent(mesh, &flood.cost, corner).or(flood.parent[corner]));
    Relief { watershed: watersheds(mesh, &flood, &downslope), elevation: flood.cost, downslope }
}

/// The corner at which each corner's way down ends. `walk` must reach each corner after the one
/// below it.
pub(super) fn watersheds(
    mesh: &Mesh,
    walk: &CornerPaths,
    downslope: &PerCorner<Option<CornerId>>,
) -> PerCorner<CornerId> {
    let mut watershed = mesh.per_corner(|corner| corner);
    for &corner in &walk.order {
        watershed[corner] = downslope[corner].map_or(corner, |below| watershed[below]);
    }
    watershed
}

/// The height that is gained along each edge: none beside a lake, 1 without `uplift`, and else in
/// proportion to the uplift and the edge's length.
fn step_costs(
    mesh: &Mesh,
    cover: &PerCell<Cover>,
    uplift: Option<&PerCorner<f32>>,
    seed: Seed,
) -> PerEdge<f32> {
    let key = seed.key("steps");
    mesh.per_edge(|id| {
        let edge = mesh.edges[id];
        match uplift {
            _ if edge.cells().any(|cell| cover[cell] == Cover::Lake) => 0.0,
            None => 1.0,
            Some(uplift) => {
                let unevenness = LEAST_UNEVENNESS + UNEVENNESS_SPAN * hash_unit(key, id.0, 0);
                mesh.edge_length(id) as f32 * (uplift[edge.v0] + uplift[edge.v1]) * unevenness
            }
        }
    })
}

fn steepest_descent(mesh: &Mesh, height: &PerCorner<f32>, corner: CornerId) -> Option<CornerId> {
    let lower = mesh.links(corner).filter(|&(_, next)| height[next] < height[corner]);
    let slopes = lower.map(|(edge, next)| {
        (f64::from(height[corner] - height[next]) / mesh.edge_length(edge), next)
    });
    slopes.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, next)| next)
}

/// Turns the walk's costs into elevations from −1 to 1, keeping their order on land and at sea.
fn scaled(
    walk: &CornerPaths,
    surroundings: &PerCorner<Surroundings>,
    method: ElevationMethod,
    evening: f32,
) -> PerCorner<f32> {
    let mut elevation = PerCorner::filled(surroundings.len(), 0.0);
    for (at_sea, sign) in [(true, -1.0), (false, 1.0)] {
        let on_this_side = |&corner: &CornerId| {
            (surroundings[corner] == Surroundings::Ocean) == at_sea && walk.cost[corner] > 0.0
        };
        let corners: Vec<CornerId> = surroundings.ids().filter(on_this_side).collect();
        let mut heights: Vec<f32> = corners.iter().map(|&corner| walk.cost[corner]).collect();
        let highest = heights.iter().copied().fold(0.0, f32::max);
        heights.iter_mut().for_each(|height| *height /= highest);
        match method {
            _ if at_sea => {}
            ElevationMethod::Plain => {
                heights = ranks(&heights)
                    .into_iter()
                    .map(|rank| PATEL_SCALE.sqrt() - (PATEL_SCALE * (1.0 - rank)).sqrt())
                    .collect()
            }
            _ => heights
                .iter_mut()
                .for_each(|height| *height = 1.0 - (1.0 - *height) / (1.0 + evening * *height)),
        }
        for (corner, height) in corners.into_iter().zip(heights) {
            elevation[corner] = sign * height.min(1.0);
        }
    }
    elevation
}
