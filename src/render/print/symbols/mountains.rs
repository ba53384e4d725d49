//! Draws the ranges in side view, lit from the west: washes on their faces, hatching, and a line along each ridge.

use std::f64::consts::TAU;

use std::sync::Arc;

use kurbo::{Ellipse, Point, Shape as _, Vec2};

use super::faces::Faces;
use super::peak::{Form, Peak};
use super::ridges::{self, CRATER, Ridge, RidgeKind, RidgePoint, Tone};
use crate::render::Color;
use crate::render::look::{ByMedium, Look};
use crate::render::paths::{polylines, ribbon};
use crate::render::print::pen::{Pen, closed};
use crate::render::scene::Shape;
use crate::util::cache::Cache;
use crate::util::digest::Digest;
use crate::util::geometry::{heading, length};
use crate::util::grid::Grid;
use crate::util::random::{Stream, hash_unit};

/// The width of the line round a crater, in symbol units.
const LIP_LINE: f64 = 0.3;
/// The width of the hatching on a crater's wall, in symbol units.
const CRATER_HATCH_LINE: f64 = 0.13;
/// The width of the outline of a volcano's smoke, in symbol units.
const SMOKE_OUTLINE: f64 = 0.12;
/// The width of the line up the middle of the smoke, in symbol units.
const SMOKE_INNER_LINE: f64 = 0.1;

/// The colour of snow in the light.
const SNOW: Color = Color::hex(0xfffef8);

/// Below this height the plain shows through a mountain, so that no edge parts the two.
const SKIRT: f32 = 1.0;
/// Half the width of a tongue of snow, in radians round its peak.
const TONGUE_HALF_WIDTH: f64 = 0.21;
/// The length of a tongue of snow, as a fraction of its peak's height.
const TONGUE_LENGTH: f64 = 0.15;
/// How far hatching runs east for each step down.
const SLANT: f64 = 0.6;
/// The finest hatching that prints.
const LEAST_HATCH_SPACING_MM: f64 = 0.34;
/// How far a line of hatching may stray, as a fraction of the spacing.
const HATCH_JITTER: f64 = 0.25;
/// The least fraction of a dark face that a stroke runs down.
const LEAST_DARK_STROKE: f64 = 0.78;
/// The range over which that fraction varies at random.
const DARK_STROKE_RANGE: f64 = 0.22;
/// The least fraction of a half-lit face that a stroke runs down.
const LEAST_HALF_STROKE: f64 = 0.25;
/// The range over which that fraction varies at random.
const HALF_STROKE_RANGE: f64 = 0.35;
/// A half-lit face is hatched only where it is taller than this many pixels.
const LEAST_HALF_FACE_PX: ByMedium<usize> = ByMedium { color: 5, black: 7 };
/// The width of hatching, in symbol units.
const HATCH_WIDTH: ByMedium<f64> = ByMedium { color: 0.1, black: 0.15 };
/// A shorter glimpse of a ridge is left out, as it would look like a stray mark.
const LEAST_STROKE: f64 = 1.3;
/// The full width of the lowest peak's ridges, in symbol units.
const RIDGE_WIDTH: f64 = 0.19;
/// What each unit of a peak's height adds to that width.
const RIDGE_WIDTH_PER_HEIGHT: f64 = 0.022;
/// A taller peak has no heavier lines.
const HEAVIEST_PEAK: f64 = 13.0;
/// A ridge is part of the skyline unless it runs south by this fraction of its length.
const SKYLINE: f64 = 0.45;
/// The width of the deepest shade beside a ridge, over the ridge's height.
const CORE_SHADOW_WIDTH: ByMedium<f64> = ByMedium { color: 0.17, black: 0.04 };
/// The opacity of a mountain's colour below [`SKIRT`].
const SKIRT_OPACITY: f32 = 0.45;
/// The opacity of the wash on half-lit and dark faces.
const HALF_SHADE_OPACITY: f32 = 0.27;
/// The opacity of the second wash, which only dark faces get.
const DARK_SHADE_OPACITY: f32 = 0.28;

/// The faces of the mountains with their washes, which lie under all hatching and lines.
pub(in crate::render::print) struct Slopes {
    pub(super) faces: Faces,
    /// Above 0 where snow lies, if any does.
    snow: Option<Grid>,
    washes: Vec<Shape>,
}

impl Slopes {
    /// The `pen` is left as it was.
    fn of(pen: &mut Pen, peaks: &[Peak], ridges: &[Ridge]) -> Self {
        let (look, faces, first_shape) = (pen.look, Faces::of(ridges), pen.shapes.len());
        let level = |tone: Tone| f32::from(tone as u8) - 0.5;
        let lit = if look.has_washes {
            look.land.mix(look.paper, 0.6).mix(Color::WHITE, 0.12)
        } else {
            look.land
        };

        let whole = faces.outline(&faces.tone, level(Tone::Lit));
        if look.has_washes {
            pen.wash(whole, lit, SKIRT_OPACITY);
            pen.fill(faces.outline(&faces.height, SKIRT), lit);
        } else {
            pen.fill(whole, lit);
        }
        let snow = (look.has_washes && peaks.iter().any(|peak| peak.snow > 0.0))
            .then(|| snow(&faces, peaks, pen.unit));
        if look.has_washes {
            pen.wash(
                faces.outline(&faces.tone, level(Tone::Half)),
                look.mountain,
                HALF_SHADE_OPACITY,
            );
            pen.wash(
                faces.outline(&faces.tone, level(Tone::Dark)),
                look.mountain.mix(look.ink, 0.15),
                DARK_SHADE_OPACITY,
            );
        }
        if let Some(snow) = &snow {
            pen.wash(faces.outline(snow, 0.0), SNOW, 1.0);
            let shaded = Grid::from_index(snow.size(), |it| {
                snow[it].min(faces.tone[it] - level(Tone::Half))
            });
            pen.wash(faces.outline(&shaded, 0.0), SNOW.mix(look.river, 0.26), 1.0);
        }
        Self { faces, snow, washes: pen.shapes.split_off(first_shape) }
    }
}

/// Draws the `peaks`, and returns what they cover and points along their lines. The `pen` must
/// stand at the sheet's origin. `is_free` tells whether a spur may end at a point in the pen's
/// unit, and `is_lettered` whether a name lies there.
pub(super) fn draw(
    pen: &mut Pen,
    known: &Cache<Slopes>,
    peaks: &[Peak],
    is_free: impl Fn(Point) -> bool,
    is_lettered: impl Fn(Point) -> bool,
) -> (Arc<Slopes>, Vec<Point>) {
    let ridges = ridges::of(peaks, pen.unit, !pen.look.has_washes, is_free);
    let slopes =
        known.by_digest(|| Digest::of_debug(&(peaks, &ridges)), || Slopes::of(pen, peaks, &ridges));
    let Slopes { faces, snow, washes } = &*slopes;
    pen.shapes.extend_from_slice(washes);
    let is_snowy = |at: Point| snow.as_ref().is_some_and(|snow| snow[faces.cell(at)] > 0.0);
    hatch(pen, faces, |at| is_lettered(at) || is_snowy(at));
    let lines = ridges.iter().flat_map(|ridge| ridge_line(pen, ridge, &peaks[ridge.peak], faces));
    let lines = lines.collect();
    peaks.iter().filter(|peak| peak.form == Form::Volcano).for_each(|peak| crater(pen, peak));
    (slopes, lines)
}

/// How far a mountain in a key is moved up the sheet, as a fraction of its height.
const KEY_LIFT: f64 = 0.45;

/// One mountain by itself, as for a key.
pub(in crate::render::print) fn mountain(pen: &mut Pen, height: f64) {
    let at = Point::new(0.0, -KEY_LIFT * height * pen.unit);
    draw(pen, &Cache::default(), &[Peak::alone(at, height, Form::Crag)], |_| true, |_| false);
}

/// The least reach of a tongue of snow, in units of [`TONGUE_LENGTH`]. Up to 1 is added at random.
const SHORTEST_TONGUE: f64 = 0.3;
/// How far the snow's edge lies above the snow line between tongues, in units of [`TONGUE_LENGTH`].
const SNOW_LINE_LIFT: f64 = 0.3;

/// A field over the `faces` that is above 0 under snow. Its edge runs down in tongues.
fn snow(faces: &Faces, peaks: &[Peak], unit: f64) -> Grid {
    Grid::from_fn(faces.height.size(), |x, y| {
        let cell = y * faces.height.columns + x;
        let peak = &peaks[faces.peak[cell] as usize];
        if faces.tone[cell] == 0.0 || peak.snow == 0.0 {
            return -1.0;
        }
        let top = peak.foot(unit).to_vec2() / unit - Vec2::new(0.0, peak.height);
        let out = faces.area.origin().to_vec2() + Vec2::new(x as f64, y as f64) * faces.pixel - top;
        let along = (libm::atan2(out.x, out.y + 1.0) + TAU) / TONGUE_HALF_WIDTH;
        let reach = |index: u32| {
            f64::from(index % 2) * (SHORTEST_TONGUE + f64::from(hash_unit(peak.key, index, 0)))
        };
        let [before, after] = [0, 1].map(|step| reach(along as u32 + step));
        let tongue = TONGUE_LENGTH * (before + (after - before) * along.fract() - SNOW_LINE_LIFT);
        (faces.height[cell] - (peak.height * (1.0 - peak.snow - tongue)) as f32).max(-1.0)
    })
}

/// Strokes from the top of each shaded face, for most of the way down it.
fn hatch(pen: &mut Pen, faces: &Faces, is_bare: impl Fn(Point) -> bool) {
    let (look, area, mut strokes) = (pen.look, faces.area, Vec::new());
    // A small sheet cannot have finer hatching, or it would print as a blot.
    let spacing =
        look.hatch_spacing.max(LEAST_HATCH_SPACING_MM / pen.unit) * Vec2::new(SLANT, 1.0).hypot();
    // Lines and rows are numbered from the sheet's corner, so that no stroke depends on a far mountain.
    let line_through = |x: f64, y: f64| ((x - SLANT * y) / spacing).floor() as i32;
    let first_row = (area.y0 / faces.pixel).round() as i32;
    for number in line_through(area.x0, area.y1)..=line_through(area.x1, area.y0) {
        let line = number as u32;
        let jitter = HATCH_JITTER * f64::from(hash_unit(line, 0, 0));
        let west = SLANT * area.y0 + spacing * (f64::from(number) + jitter);
        let at = |row: usize| {
            let down = (row as f64 + 0.5) * faces.pixel;
            Point::new(west + SLANT * down, area.y0 + down)
        };
        let row_at = |x: f64| (((x - west) / SLANT / faces.pixel) as usize).min(faces.tone.rows);
        let face = |row: usize| {
            let cell = faces.cell(at(row));
            let is_shaded = faces.tone[cell] > f32::from(Tone::Lit as u8) && !is_bare(at(row));
            (row, is_shaded.then(|| (faces.tone[cell] as u8, faces.peak[cell])))
        };
        let samples: Vec<_> = (row_at(area.x0)..row_at(area.x1)).map(face).collect();
        for run in samples.chunk_by(|a, b| a.1 == b.1).filter(|run| run.len() > 2) {
            let (first, Some((tone, _))) = run[0] else { continue };
            let chance = f64::from(hash_unit(line, (first_row + first as i32) as u32, 1));
            let fraction = if tone == Tone::Dark as u8 {
                LEAST_DARK_STROKE + DARK_STROKE_RANGE * chance
            } else {
                LEAST_HALF_STROKE + HALF_STROKE_RANGE * chance
            };
            if tone == Tone::Dark as u8 || run.len() > LEAST_HALF_FACE_PX.of(look) {
                strokes.push([at(first), at(first).lerp(at(first + run.len()), fraction)]);
            }
        }
    }
    let ink = pen.ink;
    pen.ink = if look.has_washes { ink.mix(look.mountain, 0.4) } else { ink };
    pen.stroke(polylines(strokes), HATCH_WIDTH.of(look));
    pen.ink = ink;
}

/// The width that a crest's line would have at height 0, as a fraction of the full width.
const CREST_BASE_WEIGHT: f64 = 0.62;
/// What a crest's line gains from height 0 to its top, as a fraction of the full width.
const CREST_WEIGHT_GAIN: f64 = 0.42;
/// The width of a spur on the skyline at its foot, as a fraction of the full width.
const SKYLINE_BASE_WEIGHT: f64 = 0.22;
/// What a spur on the skyline gains up to its top, as a fraction of the full width.
const SKYLINE_WEIGHT_GAIN: f64 = 0.8;
/// The width of any other spur at its foot, as a fraction of the full width.
const SPUR_BASE_WEIGHT: f64 = 0.15;
/// What any other spur gains up to its top, as a fraction of the full width.
const SPUR_WEIGHT_GAIN: f64 = 0.65;
/// The width of a rib at its foot, in symbol units.
const RIB_BASE_WIDTH: f64 = 0.06;
/// What a rib gains in width up to its top, in symbol units.
const RIB_WIDTH_GAIN: f64 = 0.12;
/// The width of a rib's deepest shade, over that of a spur of the same height.
const RIB_SHADOW_SCALE: f64 = 0.5;
/// The fraction of its width that a line has where it comes out from behind a slope.
const EMERGING_WEIGHT: f64 = 0.35;
/// The fraction of its width that such a line regains at each point.
const EMERGING_GAIN: f64 = 0.2;

/// Draws the line of a ridge where nothing hides it, and returns the points that show. A crest
/// keeps its weight from top to top, and other ridges thin as they fall.
fn ridge_line(pen: &mut Pen, ridge: &Ridge, peak: &Peak, faces: &Faces) -> Vec<Point> {
    let steps = ridge.points.windows(2);
    let fine =
        steps.flat_map(|step| [0.0, 0.2, 0.5, 0.8].map(|fraction| step[0].lerp(step[1], fraction)));
    let points: Vec<_> = fine
        .chain(ridge.points.last().copied())
        .map(|it| (it, faces.shows(it, ridge.peak)))
        .collect();
    let (top, full) = (
        ridge.points[0].height,
        RIDGE_WIDTH + RIDGE_WIDTH_PER_HEIGHT * peak.height.min(HEAVIEST_PEAK),
    );
    let is_skyline = heading(ridge.bearing).y < SKYLINE;
    let width = |&(point, _): &(RidgePoint, bool)| {
        let fraction = point.height / top;
        match ridge.kind {
            RidgeKind::Crest => full * (CREST_BASE_WEIGHT + CREST_WEIGHT_GAIN * fraction),
            RidgeKind::Spur if is_skyline => {
                full * (SKYLINE_BASE_WEIGHT + SKYLINE_WEIGHT_GAIN * fraction.sqrt())
            }
            RidgeKind::Spur => full * (SPUR_BASE_WEIGHT + SPUR_WEIGHT_GAIN * fraction),
            RidgeKind::Rib => RIB_BASE_WIDTH + RIB_WIDTH_GAIN * fraction,
        }
    };
    for run in points.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 && run.len() > 2) {
        let line: Vec<Point> = run.iter().map(|(point, _)| point.seen()).collect();
        let is_from_the_top = line[0] == ridge.points[0].seen();
        if !is_from_the_top && length(&line) < LEAST_STROKE {
            continue;
        }
        if !is_skyline && is_from_the_top && ridge.left.tone == Tone::Dark {
            core_shadow(
                pen,
                &line,
                if ridge.kind == RidgeKind::Rib { RIB_SHADOW_SCALE * top } else { top },
            );
        }
        let emerging = |index: usize| {
            if is_from_the_top {
                1.0
            } else {
                (EMERGING_WEIGHT + EMERGING_GAIN * index as f64).min(1.0)
            }
        };
        let widths = run.iter().enumerate().map(|(index, point)| width(point) * emerging(index));
        pen.swelling(&line, &Vec::from_iter(widths));
    }
    points.iter().filter(|it| it.1).map(|it| it.0.seen()).collect()
}

/// For the width of its shade, a ridge counts as no higher than this for each step that shows.
const SHADOW_HEIGHT_PER_POINT: f64 = 0.5;
/// The width of the shade between two of its teeth, as a fraction of the width at a tooth.
const SHADOW_NOTCH: f64 = 0.55;
/// Scales the shade's profile, `sqrt(x) * (1 - x)`, so that its greatest value is about 1.
const PROFILE_SCALE: f64 = 2.6;
/// The opacity of the deepest shade.
const CORE_SHADOW_OPACITY: f32 = 0.4;

/// The deepest shade, in a jagged strip just east of a ridge.
fn core_shadow(pen: &mut Pen, ridge: &[Point], height: f64) {
    let (look, last) = (pen.look, ridge.len() - 1);
    let widest = height.min(SHADOW_HEIGHT_PER_POINT * last as f64) * CORE_SHADOW_WIDTH.of(look);
    let edge = (1..last).rev().step_by(2).map(|index| {
        let fraction = index as f64 / last as f64;
        let tooth = if look.has_washes && index % 4 < 2 { SHADOW_NOTCH } else { 1.0 };
        ridge[index]
            + Vec2::new(1.0, 1.1)
                * widest
                * tooth
                * (PROFILE_SCALE * fraction.sqrt() * (1.0 - fraction))
    });
    let strip = closed(&Vec::from_iter(ridge.iter().copied().chain(edge)));
    match look {
        Look { has_washes: true, .. } => {
            pen.wash(strip, look.mountain.mix(look.ink, 0.55), CORE_SHADOW_OPACITY)
        }
        Look { is_plotted: false, .. } => pen.fill(strip, look.ink),
        _ => {}
    }
}

/// The radius of a crater's lip, in radii of the crater.
const LIP_RADIUS: f64 = 1.05;
/// The height of the lip as it is seen, over its width.
const LIP_SQUASH: f64 = 0.42;
/// How far a point of the lip strays up or down, in radii of the crater.
const LIP_JITTER: f64 = 0.07;
/// How far east the top of the smoke drifts, in radii of the crater.
const PLUME_DRIFT: f64 = 2.4;
/// How far the top of the smoke waves to each side, in radii of the crater.
const PLUME_WAVE: f64 = 0.4;
/// The phase of the smoke's wave at its top, in radians.
const PLUME_WAVE_PHASE: f64 = 9.0;
/// The height of the smoke, in radii of the crater.
const PLUME_HEIGHT: f64 = 3.2;
/// The width of the smoke where it leaves the crater, in radii of the crater.
const PLUME_BASE_WIDTH: f64 = 0.25;
/// What the smoke would gain in width by its top if it did not taper, in radii of the crater.
const PLUME_SPREAD: f64 = 1.1;

/// A volcano's crater: its ragged lip, a glow of lava or in black a hatched wall, and a plume of
/// smoke.
fn crater(pen: &mut Pen, peak: &Peak) {
    let (look, stream, half) = (pen.look, &mut Stream::of_key(peak.key), CRATER * peak.height);
    let middle = (peak.foot(pen.unit).to_vec2() / pen.unit).to_point() - (0.0, peak.height);
    let lip = |step: u8| {
        let out = heading(TAU * f64::from(step) / 14.0) * half * LIP_RADIUS;
        middle + (out.x, LIP_SQUASH * out.y + stream.between(-LIP_JITTER, LIP_JITTER) * half)
    };
    let crater = closed(&(0..14).map(lip).collect::<Vec<_>>());
    pen.fill_and_outline(
        crater,
        if look.has_washes { look.mountain.mix(look.ink, 0.55) } else { look.paper },
        LIP_LINE,
    );
    if !look.has_washes {
        let wall = |step: i8| {
            [0.4, 0.02].map(|up| {
                let across = f64::from(step) / 4.0;
                middle + Vec2::new(across, -up * (1.0 - across * across).sqrt()) * half
            })
        };
        pen.stroke(polylines((-3..=3).map(wall)), CRATER_HATCH_LINE);
    }
    let lava = Ellipse::new(middle + (0.0, 0.1 * half), (0.6 * half, 0.2 * half), 0.0);
    pen.wash(lava.to_path(0.01), Color::hex(0xd9632b), 0.9);
    let rising = |step: u8| {
        let up = f64::from(step) / 24.0;
        middle
            + Vec2::new(
                PLUME_DRIFT * up * up + PLUME_WAVE * up * libm::sin(PLUME_WAVE_PHASE * up),
                -PLUME_HEIGHT * up,
            ) * half
    };
    let plume: Vec<Point> = (0..=24).map(rising).collect();
    let billow = |step: usize| {
        half * (PLUME_BASE_WIDTH + PLUME_SPREAD * step as f64 / 24.0)
            * (1.0 - (step as f64 / 24.0).powi(4))
    };
    let smoke = look.tint(look.paper.mix(Color::WHITE, 0.45));
    pen.fill_and_outline(polylines([ribbon(&plume, billow)]), smoke, SMOKE_OUTLINE);
    pen.stroke(polylines([&plume[4..19]]), SMOKE_INNER_LINE);
}
