//! Builds up the beds of the streams, and spreads each as a low cone. Between valley walls the
//! cones join into a flat floor, and at the foot of a range they stand as fans.

use crate::generate::landforms::Streams;
use crate::generate::terrain::Terrain;
use crate::util::grid::Grid;
use crate::util::math::{power, smoothstep};
use crate::util::search::{Search, no_guess};

const LEAST_STREAM: (f32, f32) = (0.25, 1.5e-4); // km², and at least this share of the map
const SLOPE_STEPS: usize = 6; // how far downstream a stream's slope is measured
/// For 1 km² of slopes at 45°, and the power of the area.
const NEEDED_SLOPE: (f32, f32) = (0.1, -0.33);
/// Metres for 1 km², the power, and the most in summits.
const FLOOR: (f32, f32, f32) = (7.0, 0.4, 0.02);
const GENTLE: (f32, f32) = (0.12, 0.024); // from a torrent, which keeps nothing, to a full floor
const FAN_FLOORS: f32 = 2.0; // a fan is at most this many floors thick
/// A cone is steeper than its stream, or it would bury all below it.
const CONE_STEEPENING: f32 = 1.2;
const THICKENING: (f32, f32) = (1.2, 0.1); // the most from cell to cell: a factor, plus metres
const MOST_KEPT_SHARE: f32 = 0.75; // of a river's load; the fine rest always reaches the sea

/// A place on a stream, whose bed has been built up to `level_m`.
#[derive(Clone, Copy)]
struct Apex {
    cell: usize,
    level_m: f32,
    /// Of its cone, over one cell.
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
    let (height, apexes) = (&terrain.height, apexes(terrain, streams, load, strength, layer_m));
    // The highest surface spreads first, and only over ground that it buries, so none crosses a divide.
    let (mut search, mut owner) =
        (Search::new(height.len(), f32::MAX), Grid::filled(height.size(), 0u32));
    let top = height.max() * 2.0;
    for (index, apex) in (0..).zip(&apexes) {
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
                .min(height[next] + laid[cell] * THICKENING.0 + THICKENING.1);
            if cone_m > height[next] && search.offer(next, top - cone_m, None, no_guess) {
                owner[next] = owner[cell];
            }
        }
    }

    let mouth = |cell: usize| apexes[owner[cell] as usize].mouth;
    let mut wanted = Grid::filled(height.size(), 0.0);
    buried.iter().for_each(|&cell| wanted[mouth(cell)] += laid[cell]);
    buried.iter().for_each(|&cell| {
        laid[cell] *= (MOST_KEPT_SHARE * load[mouth(cell)] / wanted[mouth(cell)]).min(1.0)
    });
    load.update(|cell, load| (load - wanted[cell]).max(0.0));
    laid
}

fn apexes(
    terrain: &Terrain,
    streams: &Streams,
    load: &Grid,
    strength: f32,
    layer_m: f32,
) -> Vec<Apex> {
    let (height, cell_m) = (&terrain.height, terrain.cell_m);
    let cells = (height.longer_side() * height.longer_side()) as f32;
    let (map_km2, summit_m) = (cells * cell_m * cell_m * 1e-6, height.max());
    let (mut bed, mut mouths, mut apexes) =
        (height.clone(), Grid::filled(height.size(), 0u32), Vec::new());
    for (cell, below) in streams.larger_than((LEAST_STREAM.0 / map_km2).max(LEAST_STREAM.1)) {
        let is_mouth = height[below] <= 0.0 || below == cell;
        mouths[cell] = if is_mouth { cell as u32 } else { mouths[below] };
        let (area_km2, run_m) = (streams.basin[cell] * map_km2, cell_m * streams.flow.step(cell));
        let far = streams.downstream(cell).take(SLOPE_STEPS + 1).last().unwrap_or(cell);
        let slope = (height[cell] - height[far].max(0.0)).max(0.0) / (SLOPE_STEPS as f32 * cell_m);
        // The load tells how steep the basin is.
        let steepness = load[cell] / (streams.basin[cell] * cells * layer_m);
        let needed = NEEDED_SLOPE.0 * steepness * power(area_km2, NEEDED_SLOPE.1);
        let floor_m = strength
            * (FLOOR.0 * power(area_km2, FLOOR.1)).min(FLOOR.2 * summit_m)
            * smoothstep(GENTLE.0, GENTLE.1, slope);
        let wedge = (bed[below].max(0.0) + needed * run_m).min(height[cell] + FAN_FLOORS * floor_m);
        let floored =
            (height[cell] + floor_m).min(bed[below].max(0.0) + (2.0 * slope + needed) * run_m);
        if !terrain.planned_lakes[cell] && wedge.max(floored) > height[cell] {
            bed[cell] = wedge.max(floored);
            let fall_m = CONE_STEEPENING * needed.max(slope) * cell_m + 1e-3;
            apexes.push(Apex { cell, level_m: bed[cell], fall_m, mouth: mouths[cell] as usize });
        }
    }
    apexes
}
