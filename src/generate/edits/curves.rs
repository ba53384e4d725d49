//! Lays a feature curve on the land: sets the solver's rules round it, and blends in the solution.

use rayon::prelude::*;

use super::EditedLand;
use super::course::{CurvePath, CurveStation, Flank, ground_around};
use super::settings::Curve;
use super::solver::{CellRule, solve};
use crate::util::geometry::{Point, Vec2, square_to_step};
use crate::util::grid::{Grid, Size};
use crate::util::math::{lerp, lesser, power, smoothstep};

/// The solution is smooth, so this many cells from the curve to the envelope's edge hold it.
const FINEST: f32 = 44.0;
const COARSEST: f32 = 5.0;
const MARGIN_CELLS: f32 = 3.0; // of unchanged ground round the envelope, to hold the solution
const LEAST_REACH_CELLS: f32 = 2.0; // so that a narrow curve still shows on a coarse grid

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
    foot: Point,
    away: Vec2,
    /// Beyond the plateau's edge, and negative on it.
    out: f32,
    height_m: f32,
    half_plateau: f32,
    flank: Flank,
    /// Inside the envelope's edge.
    spare: f32,
}

pub(super) fn lay(edited: &mut EditedLand, curve: &Curve) {
    let course = CurvePath::of(curve, edited);
    let reach = course.stations.iter().map(CurveStation::reach).fold(0.0, f32::max);
    let Some(finest) = window(&course, reach, edited) else { return };
    let coarser =
        |window: &CurveGrid| (reach > 2.0 * COARSEST * window.cell).then(|| window.halved());
    let windows: Vec<CurveGrid> = std::iter::successors(Some(finest), coarser).collect();
    let offsets: Vec<_> =
        windows.par_iter().map(|&window| offsets(&course, window, edited)).collect();
    let levels = windows.iter().zip(&offsets).rev().map(|(&window, offsets)| {
        let ground = Grid::from_fn(window.size, |x, y| {
            edited.height.sample_at(window.centre(x, y)).max(0.0)
        });
        (
            ground,
            offsets.map(|offset| {
                offset.map_or(CellRule::Keep, |offset| rule(&course, offset, window.cell, edited))
            }),
        )
    });
    if let Some(solved) = solve(levels) {
        blend(edited, &course, finest, &offsets[0], &solved);
    }
}

/// `None` if the curve lies wholly off the map. A margin beyond the map lets a curve there send its slopes in.
fn window(course: &CurvePath, reach: f32, edited: &EditedLand) -> Option<CurveGrid> {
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

/// `None` outside the envelope.
fn offsets(
    course: &CurvePath,
    window: CurveGrid,
    edited: &EditedLand,
) -> Grid<Option<CurveOffset>> {
    const NOISE_AT: f32 = 0.45; // of the flank; noise read there runs up it as spurs and hollows
    const NOISE_DRIFT: f64 = 0.35; // the share of the way from there to the cell, which bends them
    const NOISE_EDGES: (f32, f32) = (-0.7, 0.7); // the noise in a hollow, and on a spur
    const WIDTHS: (f32, f32) = (0.45, 0.55); // of the full width: a hollow's, and what a spur adds
    Grid::from_rows(window.size, |y, row| {
        for (x, index) in nearest_spans(&course.stations, window, y).into_iter().enumerate() {
            let Some(span) = course.stations.get(index as usize..) else { continue };
            let (at, step) = (window.centre(x, y), span[1].at - span[0].at);
            let share = ((at - span[0].at).dot(step) / step.hypot2().max(1e-12)).clamp(0.0, 1.0);
            let (foot, share) = (span[0].at.lerp(span[1].at, share), share as f32);
            let distance = foot.distance(at);
            let away = (at - foot) / distance.max(1e-9);
            // Round an end, the left flank turns into the right.
            let rightness = 0.5 + 0.5 * (step.cross(away) / step.hypot().max(1e-9)) as f32;
            let [left, right] =
                [0, 1].map(|hand| span[0].flanks[hand].towards(span[1].flanks[hand], share));
            let (mut flank, mut half_plateau) = (
                left.towards(right, rightness),
                lerp(span[0].half_plateau, span[1].half_plateau, share),
            );
            let spare = (half_plateau + flank.size + flank.envelope)
                .max(LEAST_REACH_CELLS * window.cell)
                - distance as f32;
            if course.is_loose {
                let toe = foot + away * f64::from(half_plateau + NOISE_AT * flank.size);
                let noise = edited.lobes.sample_at(toe.lerp(at, NOISE_DRIFT));
                let spur = smoothstep(NOISE_EDGES.0, NOISE_EDGES.1, noise);
                flank.size *= WIDTHS.0 + WIDTHS.1 * spur;
                half_plateau *= WIDTHS.0 + WIDTHS.1 * spur;
            }
            let height_m = lerp(span[0].height_m, span[1].height_m, share);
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
fn nearest_spans(stations: &[CurveStation], window: CurveGrid, y: usize) -> Vec<u32> {
    let width = window.size.0;
    let (mut gaps, mut nearest) = (vec![f32::MAX; width], vec![u32::MAX; width]);
    for (index, span) in (0..).zip(stations.windows(2)) {
        let (step, offset) = (span[1].at - span[0].at, window.centre(0, y) - span[0].at);
        let reach =
            f64::from(span[0].reach().max(span[1].reach()) + LEAST_REACH_CELLS * window.cell)
                + step.hypot();
        let half_chord = (reach * reach - offset.y * offset.y).max(0.0).sqrt();
        let [first, end] = [-half_chord, half_chord]
            .map(|side| (((side - offset.x) / f64::from(window.cell) + 1.0) as usize).min(width));
        let (square_to, left, dy) = (square_to_step(step), offset.x as f32, offset.y as f32);
        let cells = (first as i32..).zip(gaps[first..end].iter_mut().zip(&mut nearest[first..end]));
        for (x, (gap, nearest)) in cells {
            let square = square_to(left + x as f32 * window.cell, dy);
            *nearest = if square < *gap { index } else { *nearest };
            *gap = lesser(*gap, square);
        }
    }
    nearest
}

fn rule(
    course: &CurvePath,
    CurveOffset { foot, away, out, height_m, half_plateau, flank, .. }: CurveOffset,
    cell: f32,
    edited: &EditedLand,
) -> CellRule {
    const FOOT_REACH: f32 = 0.25; // of the flank; the ground so near its foot is averaged
    const CONCAVITY: (f32, f32) = (1.3, 0.3); // scale and exponent: a flank eases into foothills
    const CREST_CELLS: f32 = 1.1; // so near the curve its height holds, which leaves no gap in it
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
                mean * CONCAVITY.0 * power((1.0 - out / flank.size.max(cell)).max(0.0), CONCAVITY.1)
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

fn blend(
    edited: &mut EditedLand,
    course: &CurvePath,
    window: CurveGrid,
    offsets: &Grid<Option<CurveOffset>>,
    solved: &Grid,
) {
    const CORE_CELLS: f32 = 1.5; // so near the curve, the solution replaces the old ground
    const EDGE_CELLS: (f32, f32) = (1.5, 4.0); // inside the envelope's edge, where it fades in
    const FIRM_SHARE: f32 = 0.5; // of the flank, over which the curve's hold on the height fades
    const SEA_STEEPENING: f32 = 1.35; // of the flank's mean slope, where it stands in the sea
    const LEAST_SEA_SLOPE: f32 = 0.5; // about 27°, so that a low curve raises no wide flats
    const SHORE_FRAYING: f32 = 0.006; // of the map; how far noise moves the new shore at 45°
    const FLAT_FADE: f32 = 0.004; // of the map; beyond a flat, erosion regains its force over this
    const FLAT_HALF_WIDTH: f32 = 0.005; // of the map; a narrower top is eroded more like a crest
    const PINNED_FIRMNESS: f32 = 0.999; // only the crest or the flat itself is pinned
    let field = |value: &(dyn Fn(CurveOffset) -> f32 + Sync), outside: f32| {
        offsets.map(|offset| offset.map_or(outside, value))
    };
    let is_core =
        |it: CurveOffset| it.out <= 0.0 || it.out + it.half_plateau < CORE_CELLS * window.cell;
    let weight = field(
        &|it| {
            if is_core(it) {
                1.0
            } else {
                smoothstep(EDGE_CELLS.0, EDGE_CELLS.1, it.spare / window.cell)
            }
        },
        0.0,
    );
    // Near the curve its height holds. Farther out, ground that already stands beyond the new slope is left.
    let firmness = field(
        &|it| {
            if is_core(it) {
                1.0
            } else {
                smoothstep(FIRM_SHARE, 0.0, it.out / it.flank.size.max(1e-3))
            }
        },
        0.0,
    );
    // Over the sea it raises only as much land as it needs to stand on.
    let footing = field(
        &|it| {
            it.height_m
                - (it.out - CORE_CELLS * window.cell).max(0.0)
                    * it.flank.steepness.unwrap_or(
                        (SEA_STEEPENING * it.height_m / it.flank.size.max(1.0))
                            .max(LEAST_SEA_SLOPE * course.run),
                    )
        },
        -course.run * window.cell,
    );
    let flatness = field(
        &|it| {
            smoothstep(FLAT_FADE * edited.side(), 0.0, it.out)
                * smoothstep(
                    0.0,
                    FLAT_HALF_WIDTH * edited.side(),
                    it.half_plateau + if course.rises { 0.0 } else { 1e3 },
                )
        },
        0.0,
    );

    let side = edited.side();
    let EditedLand { height, held, spared, is_pinned, fray, .. } = edited;
    let width = height.columns;
    let span = |from: f64, cells: usize, most: usize| {
        (from as usize).min(most)
            ..((from + cells as f64 * f64::from(window.cell)) as usize).min(most)
    };
    let (columns, rows) = (
        span(window.corner.x, window.size.0, width),
        span(window.corner.y, window.size.1, height.rows),
    );
    let marks = (
        held.values.par_chunks_mut(width),
        spared.values.par_chunks_mut(width),
        is_pinned.values.par_chunks_mut(width),
    );
    let lines =
        height.values.par_chunks_mut(width).zip(marks).enumerate().take(rows.end).skip(rows.start);
    lines.for_each(|(y, (height, (held, spared, is_pinned)))| {
        for x in columns.clone() {
            let at = ((Point::new(x as f64 + 0.5, y as f64 + 0.5) - window.corner)
                / f64::from(window.cell))
            .to_point();
            let (weight, old) = (weight.sample_at(at), height[x]);
            if weight == 0.0 {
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
                let footing = footing.sample_at(at)
                    + (1.0 - firmness) * SHORE_FRAYING * side * course.run * fray.row(y)[x];
                lerp(old, wanted.min(footing).max(old), weight)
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
