//! Further levels of erosion, which give a larger raster real detail and leave its shapes alone.
//!
//! Each level takes its steepness from the slopes that it inherits, so it needs nothing but the
//! heights. Only new, small gullies are cut; the streams of the level before keep their beds.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::generate::drainage::Flow;
use crate::generate::erosion::levels::roughened;
use crate::generate::erosion::stream_power::{diffuse, pulls, relax};
use crate::util::grid::{Grid, Size, Window};
use crate::util::math::{lerp, power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::progress::Progress;
use crate::util::random::{Seed, hash};
use crate::world::LOWEST_LAND;

const STEPS: usize = 5; // on each level: enough to start gullies
const TILE: usize = 352; // the longest side of a tile, in pixels
const MARGIN: usize = 28; // pixels round it, to hold the gullies that run in
const GRADE_BLUR_PX: f32 = 1.0; // evens out the slopes that a level inherits
const SQUEEZED_FROM_SHARE: f32 = 0.85; // of the summit: lower ground keeps its height

/// `height` at the larger `size`. Where `kept` is 1, the ground is only interpolated.
pub(crate) fn refined(
    height: &Grid,
    kept: &Grid,
    size: Size,
    seed: Seed,
    progress: Progress,
) -> Grid {
    let sizes = level_sizes_between(height.size(), size);
    let (total, done) = (sizes.iter().map(|size| size.0 * size.1).sum(), AtomicUsize::new(0));
    let (summit, mut height) = (height.max(), height.clone());
    for size in sizes {
        let key = hash(seed.key("detail"), size.0 as u32, 0);
        // A cliff's face would otherwise pass for the slope of the ground above it.
        let grade = land_slopes(&height).blurred(GRADE_BLUR_PX);
        let level = Refinement { coarse: &height, grade, kept, key };
        height = in_tiles(
            size,
            |window| match progress.is_cancelled() {
                true => Grid::filled((window.columns.len(), window.rows.len()), 0.0),
                false => level.finer(window),
            },
            |cells| progress.report(done.fetch_add(cells, Ordering::Relaxed) + cells, total),
        );
    }
    // Detail adds to the peaks, but the summit keeps the height that the map gives it.
    let shoulder = SQUEEZED_FROM_SHARE * summit;
    let squeeze = (summit - shoulder) / (height.max() - shoulder);
    if (0.0..1.0).contains(&squeeze) {
        height.update(
            |_, old| {
                if old > shoulder { shoulder + (old - shoulder) * squeeze } else { old }
            },
        );
    }
    height
}

/// Sizes above `from` that end at `to`, each at most twice the last.
fn level_sizes_between(from: Size, to: Size) -> Vec<Size> {
    let halved = |&(width, height): &Size| {
        (width.max(height) > 2 * from.0.max(from.1))
            .then(|| (width.div_ceil(2), height.div_ceil(2)))
    };
    let mut sizes: Vec<Size> = std::iter::successors(Some(to), halved).collect();
    sizes.reverse();
    sizes
}

/// Gullies are short, so a tile with a margin comes out as the whole would. Tiles suit the cache, and the threads.
fn in_tiles(
    size: Size,
    make: impl Fn(&Window) -> Grid + Sync,
    on_done: impl Fn(usize) + Sync,
) -> Grid {
    let mut whole = Grid::filled(size, 0.0);
    // Tiles of one size share the work evenly.
    let side = size.0.max(size.1).div_ceil(size.0.max(size.1).div_ceil(TILE));
    let widened = |start: usize, count: usize| {
        start.saturating_sub(MARGIN)..(start + side + MARGIN).min(count)
    };
    whole.values.par_chunks_mut(side * size.0).enumerate().for_each(|(band, values)| {
        let tile = |column: usize| {
            let window = Window {
                whole: size,
                columns: widened(column * side, size.0),
                rows: widened(band * side, size.1),
            };
            (make(&window), window)
        };
        let tiles: Vec<_> = (0..size.0.div_ceil(side)).into_par_iter().map(tile).collect();
        for (y, row) in (band * side..).zip(values.chunks_mut(size.0)) {
            for ((column, part), (tile, window)) in row.chunks_mut(side).enumerate().zip(&tiles) {
                part.copy_from_slice(
                    &tile.row(y - window.rows.start)[column * side - window.columns.start..]
                        [..part.len()],
                );
            }
        }
        on_done(values.len());
    });
    whole
}

struct Refinement<'a> {
    coarse: &'a Grid,
    grade: Grid,
    kept: &'a Grid,
    key: u32,
}

impl Refinement<'_> {
    fn finer(&self, window: &Window) -> Grid {
        const ROUGHNESS: f32 = 1.1; // in rises of a cell: the noise in which gullies start
        const STEEPNESS: f32 = 1.9; // times the inherited slope: heads steepen and beds flatten
        const CONCAVITY: f32 = 0.42; // how fast a gully's slope falls as its basin grows
        const PACE: f32 = 0.16; // toward balance, for each cell in the side of a basin
        const GULLY_CELLS: (f32, f32) = (160.0, 40.0); // basins from left alone to fully cut
        const CREEP: f32 = 0.06; // a step's diffusion, which takes the edge off single cells
        const DRIFT_BLUR_PX: f32 = 2.5; // broader changes belong to the coarser level
        const SOFTNESS: (f32, u32) = (90.0, 2); // wavelength in pixels, octaves
        const SOFT_NOISE: (f32, f32) = (-0.5, 0.5); // from smooth faces to deeply gullied ones
        const DEPTHS: (f32, f32) = (0.35, 2.4); // the most detail on each, in rises of a cell
        let (smooth, size, key) = (self.coarse.resized_part(window), window.size(), self.key);
        if smooth.max() <= 0.0 {
            return smooth;
        }
        let (grade, longer) =
            (self.grade.resized_part(window), window.whole.0.max(window.whole.1) as f32);
        let cell = self.coarse.longer_side() as f32 / longer;
        let mut height = roughened(&smooth, window, ROUGHNESS, key);
        keep_the_shore(&mut height, &smooth);
        for _ in 0..STEPS {
            let flow = Flow::route_part(&height, key, (window.columns.start, window.rows.start));
            let area = flow.accumulate(Grid::filled(size, 1.0));
            let pull = pulls(
                &height,
                [&area, &grade, &grade],
                #[inline(always)]
                move |[area, grade, _]| {
                    (
                        STEEPNESS * cell * grade * power(area + 1.0, -CONCAVITY),
                        PACE * area.sqrt() * smoothstep(GULLY_CELLS.0, GULLY_CELLS.1, area),
                    )
                },
            );
            relax(&mut height, &flow, &pull, |cell, _| smooth[cell]);
            height = diffuse(&height, &height, |_| CREEP);
        }
        // Whatever the coarser level could have held is put back as it was.
        let change = Grid::from_index(size, |index| height[index] - smooth[index]);
        let (drift, kept) = (change.blurred(DRIFT_BLUR_PX), self.kept.resized_part(window));
        let softness =
            Fractal::new(hash(key, 4, 0), longer / SOFTNESS.0, SOFTNESS.1).raster_part(window);
        height.update(|index, _| {
            let soft = smoothstep(SOFT_NOISE.0, SOFT_NOISE.1, softness[index]);
            let depth = lerp(DEPTHS.0, DEPTHS.1, soft);
            let (limit, detail) =
                (depth * cell * grade[index].max(0.0) + 1e-6, change[index] - drift[index]);
            smooth[index]
                + detail * limit / (limit * limit + detail * detail).sqrt()
                    * (1.0 - kept[index].clamp(0.0, 1.0))
        });
        keep_the_shore(&mut height, &smooth);
        height
    }
}

/// The rise over one cell, between land cells only.
fn land_slopes(height: &Grid) -> Grid {
    height.by_neighbours(
        false,
        height,
        #[inline(always)]
        |here, around, _| {
            let square = |other: f32| {
                if other > 0.0 && here > 0.0 { (other - here) * (other - here) } else { 0.0 }
            };
            (0.5 * (square(around[0]) + square(around[2]) + square(around[4]) + square(around[6])))
                .sqrt()
        },
    )
}

fn keep_the_shore(height: &mut Grid, smooth: &Grid) {
    height.update(
        |cell, height| if smooth[cell] > 0.0 { height.max(LOWEST_LAND) } else { smooth[cell] },
    );
}
