//! Builds up the beds of the streams, and spreads each as a low cone. Between valley walls the
//! cones join into a flat floor, and at the foot of a range they stand as fans.

use crate::generate::landforms::Streams;
use crate::generate::terrain::Terrain;
use crate::util::grid::Grid;
use crate::util::math::{Transition, power};
use crate::util::search::{Search, no_guess};

/// A place on a stream, whose bed has been built up to `level_m`.
#[derive(Clone, Copy)]
struct Apex {
    cell: usize,
    level_m: f32,
    /// The fall of its cone over one cell, in metres.
    fall_m: f32,
    /// Where its river ends.
    mouth: usize,
}

/// Returns the metres laid on each cell, and takes them from the `load` at each river's mouth.
/// `layer_m` is what a slope of 45° has shed.
pub(super) fn lay(
    terrain: &Terrain,
    streams: &Streams,
    load: &mut Grid,
    strength: f32,
    layer_m: f32,
) -> Grid {
    /// A river lays down at most this fraction of its load. The fine rest always reaches the sea.
    const MOST_KEPT_FRACTION: f32 = 0.75;
    let (height, apexes) = (&terrain.height, apexes(terrain, streams, load, strength, layer_m));
    let Cones { mut laid, owner, buried } = spread_cones(height, &apexes);
    // A river whose cones need more gravel than it has gets thinner ones.
    let mouth = |cell: usize| apexes[owner[cell] as usize].mouth;
    let mut wanted = Grid::filled(height.size(), 0.0);
    buried.iter().for_each(|&cell| wanted[mouth(cell)] += laid[cell]);
    buried.iter().for_each(|&cell| {
        laid[cell] *= (MOST_KEPT_FRACTION * load[mouth(cell)] / wanted[mouth(cell)]).min(1.0)
    });
    load.update(|cell, load| (load - wanted[cell]).max(0.0));
    laid
}

/// The gravel that the cones would lay if their rivers had enough.
struct Cones {
    /// Its thickness on each cell, in metres.
    laid: Grid,
    /// For each buried cell, the index of the apex whose cone covers it.
    owner: Grid<u32>,
    /// The cells that it covers, in the order in which it reached them.
    buried: Vec<usize>,
}

/// Spreads a cone from each apex over the land that lies below its surface.
fn spread_cones(height: &Grid, apexes: &[Apex]) -> Cones {
    /// From one cell to the next, a cone gets at most this many times as thick, plus
    /// `THICKENING_M`.
    const THICKENING_FACTOR: f32 = 1.2;
    /// The metres by which even the thinnest cone may thicken from one cell to the next.
    const THICKENING_M: f32 = 0.1;
    // The highest surface spreads first, and only over ground that it buries, so none crosses a divide.
    let (mut search, mut owner) =
        (Search::new(height.len(), f32::MAX), Grid::filled(height.size(), 0u32));
    let top = height.max() * 2.0;
    for (index, apex) in (0..).zip(apexes) {
        search.offer(apex.cell, top - apex.level_m, None, no_guess);
        owner[apex.cell] = index;
    }
    let (mut laid, mut buried) = (Grid::filled(height.size(), 0.0), Vec::new());
    while let Some(cell) = search.pop(no_guess) {
        if laid[cell] > 0.0 {
            continue;
        }
        let Apex { cell: apex, level_m, fall_m, .. } = apexes[owner[cell] as usize];
        let (here_m, apex) = (top - search.cost[cell], height.centre(apex));
        laid[cell] = (here_m - height[cell]).max(f32::MIN_POSITIVE);
        buried.push(cell);
        for (_, next) in
            height.neighbours(cell).filter(|&(_, next)| laid[next] == 0.0 && height[next] > 0.0)
        {
            // A cone that has spilled over a low pass must not pour into the valley beyond.
            let cone_m = (level_m - fall_m * apex.distance(height.centre(next)) as f32)
                .min(height[next] + laid[cell] * THICKENING_FACTOR + THICKENING_M);
            if cone_m > height[next] && search.offer(next, top - cone_m, None, no_guess) {
                owner[next] = owner[cell];
            }
        }
    }
    Cones { laid, owner, buried }
}

/// The places at which the streams build up their beds, from the sea upward. `strength` is the
/// setting `load`.
fn apexes(
    terrain: &Terrain,
    streams: &Streams,
    load: &Grid,
    strength: f32,
    layer_m: f32,
) -> Vec<Apex> {
    /// A stream needs to drain this area to build up its bed.
    const LEAST_STREAM_KM2: f32 = 0.25;
    /// On a wide map, it also needs to drain this fraction of the map.
    const LEAST_STREAM_FRACTION: f32 = 1.5e-4;
    /// A stream's slope is measured over this many cells downstream.
    const SLOPE_STEPS: usize = 6;
    /// The slope that a stream needs to carry what 1 km² of slopes at 45° has shed.
    const NEEDED_SLOPE: f32 = 0.1;
    /// The slope that a stream needs varies as this power of the drained area.
    const NEEDED_SLOPE_EXPONENT: f32 = -0.33;
    /// A fan is at most this many times as thick as the stream's floor.
    const FAN_FLOORS: f32 = 2.0;
    /// A floor rises upstream by at most this many times the stream's own slope, plus the needed
    /// one.
    const MOST_FLOOR_STEEPENING: f32 = 2.0;
    /// A cone is this many times as steep as its stream, or it would bury all below it.
    const CONE_STEEPENING: f32 = 1.2;
    let (height, cell_m) = (&terrain.height, terrain.cell_m);
    let cells = (height.longer_side() * height.longer_side()) as f32;
    let (map_km2, summit_m) = (cells * cell_m * cell_m * 1e-6, height.max());
    let (mut bed, mut mouths, mut apexes) =
        (height.clone(), Grid::filled(height.size(), 0u32), Vec::new());
    for (cell, below) in
        streams.larger_than((LEAST_STREAM_KM2 / map_km2).max(LEAST_STREAM_FRACTION))
    {
        let is_mouth = height[below] <= 0.0 || below == cell;
        mouths[cell] = if is_mouth { cell as u32 } else { mouths[below] };
        let (area_km2, run_m) = (streams.basin[cell] * map_km2, cell_m * streams.flow.step(cell));
        let far = streams.flow.downstream(cell).take(SLOPE_STEPS + 1).last().unwrap_or(cell);
        let slope = (height[cell] - height[far].max(0.0)).max(0.0) / (SLOPE_STEPS as f32 * cell_m);
        // The load tells how steep the basin is.
        let steepness = load[cell] / (streams.basin[cell] * cells * layer_m);
        let needed = NEEDED_SLOPE * steepness * power(area_km2, NEEDED_SLOPE_EXPONENT);
        let floor_m = floor_thickness_m(strength, area_km2, slope, summit_m);
        let wedge = (bed[below].max(0.0) + needed * run_m).min(height[cell] + FAN_FLOORS * floor_m);
        let floored = (height[cell] + floor_m)
            .min(bed[below].max(0.0) + (MOST_FLOOR_STEEPENING * slope + needed) * run_m);
        if !terrain.planned_lakes[cell] && wedge.max(floored) > height[cell] {
            bed[cell] = wedge.max(floored);
            let fall_m = CONE_STEEPENING * needed.max(slope) * cell_m + 1e-3;
            apexes.push(Apex { cell, level_m: bed[cell], fall_m, mouth: mouths[cell] as usize });
        }
    }
    apexes
}

/// How thick a floor of gravel a stream of this area and slope lays.
fn floor_thickness_m(strength: f32, area_km2: f32, slope: f32, summit_m: f32) -> f32 {
    /// The thickness in metres for a gentle stream that drains 1 km², at a strength of 1.
    const THICKNESS_M: f32 = 7.0;
    /// The thickness grows as this power of the drained area.
    const AREA_EXPONENT: f32 = 0.4;
    /// At a strength of 1, it is at most this fraction of the summit's height.
    const MOST_THICKNESS_FRACTION: f32 = 0.02;
    /// The floor sets in as the slope falls through these values, since a torrent keeps nothing.
    const GENTLE: Transition = Transition { from: 0.12, to: 0.024 };
    strength
        * (THICKNESS_M * power(area_km2, AREA_EXPONENT)).min(MOST_THICKNESS_FRACTION * summit_m)
        * GENTLE.at(slope)
}
