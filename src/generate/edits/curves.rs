//! Lays a feature curve on the land: sets the solver's rules round it, and blends in the solution.

use rayon::prelude::*;

use super::EditedLand;
use super::course::{CurvePath, CurveStation, Flank, ground_around};
use super::settings::Curve;
use super::solver::{CellRule, solve};
use crate::util::geometry::{Point, Vec2, square_to_step};
use crate::util::grid::{Grid, Size};
use crate::util::math::{Transition, lerp, lesser, power, smoothstep};

/// The finest grid has at most this many cells from the curve to the envelope's edge. The solution
/// is smooth, so it needs no more.
const FINEST: f32 = 44.0;
/// The coarsest grid has more than this many cells over that distance.
const COARSEST: f32 = 5.0;
/// The width of the unchanged ground round the envelope, which is the solution's boundary
/// condition.
const MARGIN_CELLS: f32 = 3.0;
/// The least distance from the curve to the envelope's edge, so that a narrow curve still shows on
/// a coarse grid.
const LEAST_REACH_CELLS: f32 = 2.0;

/// A grid over part of the map, whose cells are `cell` pixels wide.
#[derive(Clone, Copy)]
struct CurveGrid {
    corner: Point,
    size: Size,
    cell: f32,
}

impl CurveGrid {
    fn centre(self, x: usize, y: usize) -> Point {
        self.corner + Vec2::new(x as f64 + 0.5, y as f64 + 0.5) * f64::from(self.cell)
    }

    /// The grid over the same ground with half as many cells each way.
    fn halved(self) -> Self {
        Self {
            size: (self.size.0.div_ceil(2), self.size.1.div_ceil(2)),
            cell: 2.0 * self.cell,
            ..self
        }
    }
}

/// How a cell lies to the nearest point of the curve.
#[derive(Clone, Copy)]
struct CurveOffset {
    /// The nearest point of the curve.
    foot: Point,
    /// The direction from there to the cell.
    away: Vec2,
    /// The distance beyond the plateau's edge, which is negative on the plateau.
    out: f32,
    /// The height that the curve asks for there.
    height_m: f32,
    half_plateau: f32,
    flank: Flank,
    /// The distance that is left to the envelope's edge.
    spare: f32,
}

/// Raises or lowers the land along one curve.
pub(super) fn lay(edited: &mut EditedLand, curve: &Curve) {
    let course = CurvePath::of(curve, edited);
    let reach = course.stations.iter().map(CurveStation::reach).fold(0.0, f32::max);
    let Some(finest) = finest_grid(&course, reach, edited) else { return };
    let coarser = |grid: &CurveGrid| (reach > 2.0 * COARSEST * grid.cell).then(|| grid.halved());
    let grids_fine_first: Vec<CurveGrid> = std::iter::successors(Some(finest), coarser).collect();
    let offsets: Vec<_> =
        grids_fine_first.par_iter().map(|&grid| offsets(&course, grid, edited)).collect();
    let grids = grids_fine_first.iter().zip(&offsets).rev().map(|(&grid, offsets)| {
        let ground =
            Grid::from_fn(grid.size, |x, y| edited.height.sample_at(grid.centre(x, y)).max(0.0));
        (
            ground,
            offsets.map(|offset| {
                offset.map_or(CellRule::Keep, |offset| rule(&course, offset, grid.cell, edited))
            }),
        )
    });
    if let Some(solved) = solve(grids) {
        blend(edited, &course, finest, &offsets[0], &solved);
    }
}

/// The grid that covers all the ground within `reach` of the curve, or `None` if that lies wholly
/// off the map. A margin beyond the map lets a curve there send its slopes in.
fn finest_grid(course: &CurvePath, reach: f32, edited: &EditedLand) -> Option<CurveGrid> {
    let cell = (reach / FINEST).ceil().max(1.0);
    let margin = f64::from(reach + MARGIN_CELLS * cell);
    let first = kurbo::Rect::from_points(course.stations[0].at, course.stations[0].at);
    let around = course.stations.iter().fold(first, |bounds, station| bounds.union_pt(station.at));
    let map = kurbo::Rect::new(0.0, 0.0, edited.height.columns as f64, edited.height.rows as f64);
    let bounds = around.inflate(margin, margin).intersect(map.inflate(margin, margin)).expand();
    let cells = |pixels: f64| (pixels / f64::from(cell)).ceil() as usize;
    (bounds.intersect(map).area() > 0.0).then(|| CurveGrid {
        corner: bounds.origin(),
        size: (cells(bounds.width()), cells(bounds.height())),
        cell,
    })
}

/// How each cell of the grid lies to the curve; `None` outside the envelope.
fn offsets(course: &CurvePath, grid: CurveGrid, edited: &EditedLand) -> Grid<Option<CurveOffset>> {
    /// The noise is read at this fraction of the way down the flank, so that it runs up the flank
    /// as spurs and gullies.
    const NOISE_AT: f32 = 0.45;
    /// The point at which it is read moves this fraction of the way toward the cell, which bends
    /// the spurs.
    const NOISE_DRIFT: f64 = 0.35;
    /// The values of the noise in a gully and on a spur.
    const NOISE_EDGES: Transition = Transition { from: -0.7, to: 0.7 };
    /// The width of the flank and the flat at a gully, as a fraction of their full width.
    const GULLY_WIDTH: f32 = 0.45;
    /// What a spur adds to that fraction.
    const SPUR_WIDTH: f32 = 0.55;
    Grid::from_rows(grid.size, |y, row| {
        for (x, index) in nearest_spans(&course.stations, grid, y).into_iter().enumerate() {
            let Some(span) = course.stations.get(index as usize..) else { continue };
            let (at, step) = (grid.centre(x, y), span[1].at - span[0].at);
            let fraction = ((at - span[0].at).dot(step) / step.hypot2().max(1e-12)).clamp(0.0, 1.0);
            let (foot, fraction) = (span[0].at.lerp(span[1].at, fraction), fraction as f32);
            let distance = foot.distance(at);
            let away = (at - foot) / distance.max(1e-9);
            // Round an end, the left flank turns into the right.
            let rightness = 0.5 + 0.5 * (step.cross(away) / step.hypot().max(1e-9)) as f32;
            let [left, right] =
                [0, 1].map(|hand| span[0].flanks[hand].towards(span[1].flanks[hand], fraction));
            let (mut flank, mut half_plateau) = (
                left.towards(right, rightness),
                lerp(span[0].half_plateau, span[1].half_plateau, fraction),
            );
            let spare = (half_plateau + flank.size + flank.envelope)
                .max(LEAST_REACH_CELLS * grid.cell)
                - distance as f32;
            if course.is_loose {
                let toe = foot + away * f64::from(half_plateau + NOISE_AT * flank.size);
                let noise = edited.lobes.sample_at(toe.lerp(at, NOISE_DRIFT));
                let spur = NOISE_EDGES.at(noise);
                flank.size *= GULLY_WIDTH + SPUR_WIDTH * spur;
                half_plateau *= GULLY_WIDTH + SPUR_WIDTH * spur;
            }
            let height_m = lerp(span[0].height_m, span[1].height_m, fraction);
            row[x] = (spare > 0.0).then_some(CurveOffset {
                foot,
                away,
                out: distance as f32 - half_plateau,
                height_m,
                half_plateau,
                flank,
                spare,
            });
        }
    })
}

/// For each cell of a row, the station that begins the nearest span; `u32::MAX` if none is in reach.
fn nearest_spans(stations: &[CurveStation], grid: CurveGrid, y: usize) -> Vec<u32> {
    let width = grid.size.0;
    let (mut gaps, mut nearest) = (vec![f32::MAX; width], vec![u32::MAX; width]);
    for (index, span) in (0..).zip(stations.windows(2)) {
        let (step, offset) = (span[1].at - span[0].at, grid.centre(0, y) - span[0].at);
        let reach = f64::from(span[0].reach().max(span[1].reach()) + LEAST_REACH_CELLS * grid.cell)
            + step.hypot();
        let half_chord = (reach * reach - offset.y * offset.y).max(0.0).sqrt();
        let [first, end] = [-half_chord, half_chord]
            .map(|side| (((side - offset.x) / f64::from(grid.cell) + 1.0) as usize).min(width));
        let (square_to, left, dy) = (square_to_step(step), offset.x as f32, offset.y as f32);
        let cells = (first as i32..).zip(gaps[first..end].iter_mut().zip(&mut nearest[first..end]));
        for (x, (gap, nearest)) in cells {
            let square = square_to(left + x as f32 * grid.cell, dy);
            *nearest = if square < *gap { index } else { *nearest };
            *gap = lesser(*gap, square);
        }
    }
    nearest
}

/// What the solver asks of a cell that is `cell` pixels wide: the curve's height on the flat, a
/// slope on the flank, and smoothness in the envelope.
fn rule(
    course: &CurvePath,
    CurveOffset { foot, away, out, height_m, half_plateau, flank, .. }: CurveOffset,
    cell: f32,
    edited: &EditedLand,
) -> CellRule {
    /// The ground's height at a flank's foot is averaged over this fraction of the flank's width.
    const FOOT_REACH: f32 = 0.25;
    /// A rising flank's slope at its top, over its mean slope.
    const CREST_STEEPENING: f32 = 1.3;
    /// The exponent with which that slope falls to 0 at the foot, so that the flank eases into
    /// foothills.
    const CONCAVITY: f32 = 0.3;
    /// This near the curve, its own height is asked for, which leaves no gap in the crest.
    const CREST_CELLS: f32 = 1.1;
    let rise = || match flank.steepness {
        Some(steepness) => {
            if course.rises {
                -steepness
            } else {
                steepness
            }
        }
        None => {
            let toe = foot + away * f64::from(half_plateau + flank.size);
            let mean = (ground_around(&edited.height, toe, FOOT_REACH * flank.size) - height_m)
                / flank.size.max(cell);
            if course.rises {
                mean * CREST_STEEPENING
                    * power((1.0 - out / flank.size.max(cell)).max(0.0), CONCAVITY)
            } else {
                mean
            }
        }
    };
    match out {
        _ if out <= 0.0 || out + half_plateau < CREST_CELLS * cell => CellRule::Height(height_m),
        _ if out < flank.size => {
            CellRule::Slope { away: [away.x as f32, away.y as f32], rise: rise() * cell }
        }
        _ => CellRule::Smooth,
    }
}

/// How the solution is mixed into the old ground, for each cell of the finest grid.
struct BlendFields {
    /// The weight of the solution, which fades out toward the envelope's edge.
    weight: Grid,
    /// 1 near the curve, where its height holds, and 0 farther out, where ground that already
    /// stands beyond the new slope is left.
    firmness: Grid,
    /// The highest that the sea floor may be raised, so that a curve over the sea makes only as
    /// much land as it needs to stand on.
    most_over_sea_m: Grid,
    /// 1 on a flat top or floor, which erosion must keep, and 0 away from it.
    flatness: Grid,
}

impl BlendFields {
    /// `cell` is the width of the grid's cells, and `side` the map's longer side, in pixels.
    fn of(course: &CurvePath, offsets: &Grid<Option<CurveOffset>>, cell: f32, side: f32) -> Self {
        /// This near the curve, the solution replaces the old ground.
        const CORE_CELLS: f32 = 1.5;
        /// The distances inside the envelope's edge over which the solution fades in.
        const EDGE_CELLS: Transition = Transition { from: 1.5, to: 4.0 };
        /// The firmness fades out over this fraction of the flank's width.
        const FIRM_WIDTH: f32 = 0.5;
        /// A flank that stands in the sea is steeper than its mean slope by this factor.
        const SEA_STEEPENING: f32 = 1.35;
        /// The least slope of such a flank, about 27°, so that a low curve raises no wide flats.
        const LEAST_SEA_SLOPE: f32 = 0.5;
        /// The distance beyond a flat over which erosion regains its force, as a fraction of the
        /// map's longer side.
        const FLAT_FADE: f32 = 0.004;
        /// A top with less than this half width, as a fraction of the map's longer side, is eroded
        /// more like a crest.
        const FLAT_HALF_WIDTH: f32 = 0.005;
        /// Added to the half width of a valley's floor, so that it counts as flat however narrow.
        const ALWAYS_FLAT_PX: f32 = 1e3;
        let field = |value: &(dyn Fn(CurveOffset) -> f32 + Sync), outside: f32| {
            offsets.map(|offset| offset.map_or(outside, value))
        };
        let is_core =
            |it: CurveOffset| it.out <= 0.0 || it.out + it.half_plateau < CORE_CELLS * cell;
        let weight =
            |it: CurveOffset| if is_core(it) { 1.0 } else { EDGE_CELLS.at(it.spare / cell) };
        let firmness = |it: CurveOffset| match is_core(it) {
            true => 1.0,
            false => smoothstep(FIRM_WIDTH, 0.0, it.out / it.flank.size.max(1e-3)),
        };
        let most_over_sea_m = |it: CurveOffset| {
            let usual = (SEA_STEEPENING * it.height_m / it.flank.size.max(1.0))
                .max(LEAST_SEA_SLOPE * course.run);
            it.height_m
                - (it.out - CORE_CELLS * cell).max(0.0) * it.flank.steepness.unwrap_or(usual)
        };
        let flatness = |it: CurveOffset| {
            let half_width = it.half_plateau + if course.rises { 0.0 } else { ALWAYS_FLAT_PX };
            smoothstep(FLAT_FADE * side, 0.0, it.out)
                * smoothstep(0.0, FLAT_HALF_WIDTH * side, half_width)
        };
        Self {
            weight: field(&weight, 0.0),
            firmness: field(&firmness, 0.0),
            most_over_sea_m: field(&most_over_sea_m, -course.run * cell),
            flatness: field(&flatness, 0.0),
        }
    }
}

/// Mixes the `solved` heights into the land, and marks the ground that later steps must keep.
fn blend(
    edited: &mut EditedLand,
    course: &CurvePath,
    grid: CurveGrid,
    offsets: &Grid<Option<CurveOffset>>,
    solved: &Grid,
) {
    /// How far noise moves a new shore that slopes at 45°, as a fraction of the map's longer side.
    const SHORE_FRAYING: f32 = 0.006;
    /// Ground is pinned above this firmness, which only the crest or the flat itself has.
    const PINNED_FIRMNESS: f32 = 0.999;
    let side = edited.side();
    let BlendFields { weight, firmness, most_over_sea_m, flatness } =
        BlendFields::of(course, offsets, grid.cell, side);
    let is_on_land = |it: &CurveStation| edited.height.sample_at(it.at) > 0.0;
    let spares_the_sea = edited.keeps_coast && course.stations.iter().all(is_on_land);
    let EditedLand { height, held, spared, is_pinned, fray, .. } = edited;
    let width = height.columns;
    let span = |from: f64, cells: usize, most: usize| {
        (from as usize).min(most)..((from + cells as f64 * f64::from(grid.cell)) as usize).min(most)
    };
    let (columns, rows) =
        (span(grid.corner.x, grid.size.0, width), span(grid.corner.y, grid.size.1, height.rows));
    let marks = (
        held.values.par_chunks_mut(width),
        spared.values.par_chunks_mut(width),
        is_pinned.values.par_chunks_mut(width),
    );
    let lines =
        height.values.par_chunks_mut(width).zip(marks).enumerate().take(rows.end).skip(rows.start);
    lines.for_each(|(y, (height, (held, spared, is_pinned)))| {
        for x in columns.clone() {
            let at = ((Point::new(x as f64 + 0.5, y as f64 + 0.5) - grid.corner)
                / f64::from(grid.cell))
            .to_point();
            let (weight, old) = (weight.sample_at(at), height[x]);
            if weight == 0.0 || spares_the_sea && old <= 0.0 {
                continue;
            }
            let (wanted, firmness) = (solved.sample_at(at), firmness.sample_at(at));
            let new = if old > 0.0 {
                let natural = if course.rises { wanted.max(old) } else { wanted.min(old) };
                lerp(
                    old,
                    lerp(natural, wanted, if course.is_firm { firmness } else { 0.0 }),
                    weight,
                )
            } else if course.rises {
                let most_m = most_over_sea_m.sample_at(at)
                    + (1.0 - firmness) * SHORE_FRAYING * side * course.run * fray.row(y)[x];
                lerp(old, wanted.min(most_m).max(old), weight)
            } else {
                lerp(old, wanted.min(old), weight * firmness)
            };
            height[x] = new;
            is_pinned[x] |= firmness > PINNED_FIRMNESS;
            if new != old {
                let flatness = flatness.sample_at(at);
                (held[x], spared[x]) = match course.rises {
                    true => {
                        (held[x] * (1.0 - firmness), flatness.max(spared[x] * (1.0 - firmness)))
                    }
                    false => (held[x].max(flatness), spared[x]),
                };
            }
        }
    });
}
