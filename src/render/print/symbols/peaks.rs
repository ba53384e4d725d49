//! Mountains and hills in side view, each drawn anew, lit from the west.

use std::f64::consts::TAU;

use kurbo::{BezPath, Ellipse, Point, Shape as _, Vec2};

use crate::render::Color;
use crate::render::paths::{polylines, ribbon};
use crate::render::print::pen::{Pen, closed};
use crate::util::geometry::{evenly_spaced, heading, length, simplified, smoothed};
use crate::util::random::Stream;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::render::print) enum Form {
    Crag,
    Volcano,
    Mesa,
}

/// Lengths are in the pen's units.
#[derive(Clone, Copy)]
pub(in crate::render::print) struct Peak {
    pub form: Form,
    pub width: f64,
    pub height: f64,
    /// The share of its height, from the top, that lies under snow.
    pub snow: f64,
}

/// The lines that a mountain is made of, each from the top down.
struct Skeleton {
    west: Vec<Point>,
    east: Vec<Point>,
    /// Where light meets shadow.
    spine: Vec<Point>,
    /// The lesser tops on the west flank and on the east one.
    shoulders: [Option<Point>; 2],
}

pub(in crate::render::print) fn mountain(pen: &mut Pen, peak: Peak, stream: &mut Stream) {
    let (look, Peak { width, height, .. }) = (pen.look, peak);
    let Skeleton { west, east, spine, shoulders } = Skeleton::of(peak, stream);
    let (west_foot, east_foot, toe) =
        (west[west.len() - 1], east[east.len() - 1], spine[spine.len() - 1]);
    let skyline: Vec<Point> = west.iter().rev().chain(&east).copied().collect();
    let east_hem = hem(toe, east_foot, 0.2 * height, stream);
    let west_hem = hem(west_foot, toe, 0.14 * height, stream);
    let lit = look.tint(look.land.mix(look.mountain, 0.07));
    let body: Vec<Point> =
        skyline.iter().chain(east_hem.iter().rev()).chain(west_hem.iter().rev()).copied().collect();
    pen.fill(closed(&body), if look.has_washes { lit } else { look.land });

    let snow_line = -height * (1.0 - peak.snow);
    if peak.snow > 0.0 {
        let cap: Vec<Point> =
            evenly_spaced(&skyline, 0.15).into_iter().filter(|at| at.y < snow_line).collect();
        if let [first, .., last] = cap[..] {
            let tongues = hem(last, first, -0.24 * height, stream);
            let snow = [simplified(&cap, 0.01), tongues].concat();
            pen.wash(closed(&snow), Color::hex(0xfffef8), 1.0);
        }
    }

    let face: Vec<Point> =
        spine.iter().chain(&east_hem).chain(east.iter().rev()).copied().collect();
    pen.wash(closed(&face), look.mountain, if peak.snow > 0.0 { 0.36 } else { 0.42 });
    pen.wash(sliver(&spine, 0.11 * width, stream), look.mountain.mix(look.ink, 0.35), 0.3);
    let fall = match peak.form {
        Form::Mesa => Vec2::new(0.22, 1.0),
        _ => (east_foot - east[0]).normalize() + Vec2::new(-0.08, 0.16),
    };
    let starts = if peak.form == Form::Mesa { vec![spine[0], east[0]] } else { spine.clone() };
    let bare_from = if look.has_washes { -height } else { -height * (1.0 - 0.6 * peak.snow) };
    hatch(pen, &starts, fall.normalize(), &closed(&face), bare_from, stream);

    // Spurs break up the two faces.
    let weight = 0.15 + 0.02 * width;
    let lesser = (width > 7.0).then(|| spine[spine.len() / 3]);
    for (top, lean, is_lit) in
        [(shoulders[0], 0.12, true), (lesser, -0.62, true), (shoulders[1], 0.12, false)]
    {
        let Some(top) = top else { continue };
        let drop = -top.y * stream.between(0.72, 0.95);
        let spur = zigzag(top, top + (lean * drop, drop), 0.025 * width, 3, stream);
        if is_lit {
            pen.wash(sliver(&spur, 0.075 * width, stream), look.mountain, 0.34);
            if !look.has_washes {
                let within = sliver(&spur, 0.085 * width, stream);
                hatch(pen, &spur, fall.normalize(), &within, bare_from, stream);
            }
        } else {
            pen.fill(sliver(&spur, -0.06 * width, stream), look.tint(lit.mix(look.mountain, 0.12)));
        }
        pen.taper(&spur, |down| 0.55 * weight * (1.0 - down));
    }
    if peak.form == Form::Mesa {
        strata(pen, &west, &spine);
    }
    pen.taper(&spine, |down| 0.8 * weight * (1.0 - 0.9 * down));
    pen.taper(&west, |down| 0.85 * weight * (1.0 - 0.8 * down * down));
    pen.taper(&east, |down| 1.15 * weight * (1.0 - 0.85 * down * down));
    top(pen, peak, [west[0], east[0]], lit, weight, stream);
}

impl Skeleton {
    fn of(peak: Peak, stream: &mut Stream) -> Self {
        let Peak { form, width, height, .. } = peak;
        let (half_top, lean) = match form {
            Form::Crag => (0.0, stream.between(-0.1, 0.1)),
            Form::Volcano => (0.1, 0.0),
            Form::Mesa => (stream.between(0.12, 0.36), 0.0),
        };
        let [(west, west_shoulder), (east, east_shoulder)] = [-1.0, 1.0].map(|side| {
            flank(peak, Point::new((lean + side * half_top) * width, -height), side, stream)
        });
        let top = Point::new((lean + 0.25 * half_top) * width, -height * (1.0 - 0.35 * half_top));
        let toe = Point::new(top.x + width * stream.between(-0.1, 0.09), 0.1 * height);
        let sway = if form == Form::Crag { 0.05 } else { 0.02 } * width;
        let spine = zigzag(top, toe, sway, (3.0 + width / 4.0) as usize, stream);
        Self { west, east, spine, shoulders: [west_shoulder, east_shoulder] }
    }
}

/// A jagged, slightly hollow slope from `top` to the foot on one `side`, and its shoulder if it has one.
fn flank(peak: Peak, top: Point, side: f64, stream: &mut Stream) -> (Vec<Point>, Option<Point>) {
    let Peak { form, width, height, .. } = peak;
    let foot =
        Point::new(side * width * stream.between(0.46, 0.56), height * stream.between(-0.04, 0.03));
    let steps = (3.6 + width / 2.6) as usize;
    let (hollow, jag) = match form {
        Form::Crag => (stream.between(0.1, 0.55), 0.034),
        Form::Volcano => (0.75, 0.012),
        Form::Mesa => (0.0, 0.012),
    };
    let shoulder = (form == Form::Crag && stream.chance(0.35 + width / 28.0))
        .then(|| 2 + stream.below((steps / 2).max(2) - 1));
    let mut line = vec![top];
    for step in 1..=steps {
        let along = (step as f64 + if step < steps { stream.between(-0.25, 0.25) } else { 0.0 })
            / steps as f64;
        let (along, down) = match form {
            // A wall, and scree below it.
            Form::Mesa if step == 1 => (0.1, 0.48),
            Form::Mesa => (along, 0.42 + 0.58 * along * (1.3 - 0.3 * along)),
            _ => (along, along + hollow * along * (1.0 - along)),
        };
        let jag = height * jag * stream.between(0.2, 1.0) * if step % 2 == 0 { -1.0 } else { 1.0 };
        let mut at =
            Point::new(top.x + (foot.x - top.x) * along, top.y + (foot.y - top.y) * down + jag);
        if Some(step) == shoulder {
            at.y = line[step - 1].y - height * stream.between(0.02, 0.11);
        } else if let Some(shoulder) = shoulder.filter(|&shoulder| step > shoulder) {
            // Beyond a shoulder the slope starts afresh.
            let share = (at.x - line[shoulder].x) / (foot.x - line[shoulder].x);
            at.y = line[shoulder].y
                + (foot.y - line[shoulder].y) * share * (1.3 - 0.3 * share)
                + 0.5 * jag;
        }
        line.push(at);
    }
    let shoulder = shoulder.map(|step| line[step]);
    (line, shoulder)
}

fn zigzag(from: Point, to: Point, sway: f64, steps: usize, stream: &mut Stream) -> Vec<Point> {
    let first = stream.below(2);
    let bend = |step: usize| {
        let along = (step as f64 + stream.between(-0.25, 0.25)) / steps as f64;
        let side = if (step + first).is_multiple_of(2) { 1.0 } else { -1.0 };
        from.lerp(to, along) + (side * sway * stream.between(0.4, 1.0) * (0.35 + along), 0.0)
    };
    std::iter::once(from).chain((1..=steps).map(bend)).collect()
}

/// A ragged edge, with notches up to `depth` above the straight line.
fn hem(from: Point, to: Point, depth: f64, stream: &mut Stream) -> Vec<Point> {
    let steps = 2 * (1.3 + from.distance(to) / 1.7) as usize;
    let point = |step: usize| {
        let along = step as f64 / steps as f64;
        let notch = if step % 2 == 1 { stream.between(0.35, 1.0) } else { 0.0 };
        // The notches lean the way that the slope falls.
        let at = from.lerp(to, along);
        at - Vec2::new(at.x.signum() * 0.6, 1.0)
            * (depth * notch * (0.4 + 2.0 * along * (1.0 - along)))
    };
    (0..=steps).map(point).collect()
}

/// A narrow patch along the east side of `line`, or the west if `width` is negative.
fn sliver(line: &[Point], width: f64, stream: &mut Stream) -> BezPath {
    let last = line.len() - 1;
    let edge = (1..last).rev().map(|index| {
        let swell = (index as f64 / last as f64).sqrt() * stream.between(0.6, 1.2);
        line[index] + (width * swell, 0.7 * width.abs() * swell)
    });
    closed(&line.iter().copied().chain(edge).collect::<Vec<_>>())
}

/// Strokes from points along `starts`, which run down the slope for most of the way across `within`.
fn hatch(
    pen: &mut Pen,
    starts: &[Point],
    fall: Vec2,
    within: &BezPath,
    from_y: f64,
    stream: &mut Stream,
) {
    let spacing = pen.look.hatch_spacing;
    let mut strokes = Vec::new();
    for start in evenly_spaced(starts, spacing).into_iter().skip(1).filter(|start| start.y > from_y)
    {
        let reaches = (2..200).map(|step| 0.12 * f64::from(step));
        let room = reaches.take_while(|&far| within.contains(start + fall * far)).last();
        strokes.extend(room.map(|room| [start, start + fall * (room * stream.between(0.55, 1.0))]));
    }
    let ink = pen.ink;
    if pen.look.has_washes {
        pen.ink = ink.mix(pen.look.mountain, 0.4);
    }
    pen.stroke(polylines(strokes), if pen.look.has_washes { 0.1 } else { 0.125 });
    pen.ink = ink;
}

/// The foot of a mesa's wall, and the cracks in it.
fn strata(pen: &mut Pen, west: &[Point], spine: &[Point]) {
    let (brink, foot) = ([west[0], spine[0]], west[1].y);
    let cracks =
        evenly_spaced(&brink, 0.9).into_iter().skip(1).zip([0.9, 0.5, 0.75].into_iter().cycle());
    let cracks =
        cracks.map(|(top, share)| [top, top + Vec2::new(-0.12, 1.0) * ((foot - top.y) * share)]);
    pen.stroke(polylines(cracks), 0.1);
}

/// A volcano's crater and smoke, or a mesa's table.
fn top(
    pen: &mut Pen,
    peak: Peak,
    [west, east]: [Point; 2],
    lit: Color,
    weight: f64,
    stream: &mut Stream,
) {
    let (look, middle, half) = (pen.look, west.midpoint(east), length(&[west, east]) / 2.0);
    match peak.form {
        Form::Crag => {}
        Form::Mesa => {
            let deep = 0.09 * peak.height + 0.1 * half;
            let brink = [
                (-0.45, 0.7),
                (0.25, 1.0),
                (0.7, 0.55),
                (1.0, 0.0),
                (0.5, -0.7),
                (-0.4, -0.8),
                (-1.0, 0.0),
            ];
            let table =
                brink.map(|(x, y)| middle + (x * half, y * deep * stream.between(0.7, 1.1)));
            pen.figure(closed(&table), lit, 0.6 * weight);
        }
        Form::Volcano => {
            // Gullies fan out from the rim.
            for out in [-0.8, -0.5, -0.18] {
                let from = middle + (out * half, 0.4 * half);
                let foot = -peak.height * stream.between(0.08, 0.35);
                let to = Point::new(middle.x + 0.36 * out * peak.width, foot);
                let gully = zigzag(from, to, 0.012 * peak.width, 6, stream);
                pen.wash(sliver(&gully, 0.028 * peak.width, stream), look.mountain, 0.35);
                pen.taper(&gully, |down| 0.5 * weight * (1.0 - down));
            }
            let lip = |step: u8| {
                let out = heading(TAU * f64::from(step) / 12.0) * half;
                middle + (out.x, 0.3 * out.y + stream.between(-0.07, 0.07) * half)
            };
            let crater = closed(&(0..12).map(lip).collect::<Vec<_>>());
            pen.figure(crater, look.tint(look.mountain.mix(look.ink, 0.55)), 0.6 * weight);
            let lava = Ellipse::new(middle + (0.0, 0.08 * half), (0.55 * half, 0.13 * half), 0.0);
            pen.wash(lava.to_path(0.01), Color::hex(0xd9632b), 0.9);
            let rising = |step: u8| {
                let up = f64::from(step) / 24.0;
                middle + Vec2::new(2.4 * up * up + 0.4 * up * libm::sin(9.0 * up), -3.2 * up) * half
            };
            let plume: Vec<Point> = (0..=24).map(rising).collect();
            let billow = |step: usize| {
                half * (0.25 + 1.1 * step as f64 / 24.0) * (1.0 - (step as f64 / 24.0).powi(4))
            };
            let smoke = look.tint(look.land.mix(Color::WHITE, 0.45));
            pen.figure(polylines([ribbon(&plume, billow)]), smoke, 0.12);
            pen.stroke(polylines([&plume[4..19]]), 0.1);
        }
    }
}

/// A low dome, shaded on the east.
pub(in crate::render::print) fn hill(pen: &mut Pen, width: f64, stream: &mut Stream) {
    let look = pen.look;
    let (height, crest) = (width * stream.between(0.27, 0.38), stream.between(-0.1, 0.06));
    let outline = [
        (-0.52, 0.0),
        (-0.33, -0.4),
        (crest - 0.14, -1.05),
        (crest + 0.13, -1.05),
        (0.33, -0.42),
        (0.54, 0.02),
    ];
    let outline =
        outline.map(|(x, y)| Point::new(x * width, y * height * stream.between(0.9, 1.1)));
    let dome = smoothed(&evenly_spaced(&outline, width / 24.0), 7);
    let ground = if look.has_washes { look.land.mix(look.mountain, 0.08) } else { look.land };
    pen.fill(closed(&simplified(&dome, 0.02)), ground);
    if look.has_washes {
        pen.ink = look.ink.mix(look.mountain, 0.45);
    }
    let east = &dome[dome.len() / 2..];
    let inner =
        [(0.2 * width, 0.03 * height), ((crest + 0.1) * width, -0.45 * height)].map(Point::from);
    pen.wash(closed(&[east, &inner].concat()), look.mountain, 0.33);
    let stroke = |share: f64| {
        let from = east[(share * east.len() as f64) as usize];
        [from, from + Vec2::new(-0.3, 1.0) * (-0.62 * from.y * stream.between(0.7, 1.1))]
    };
    let shares: &[f64] =
        if look.has_washes { &[0.25, 0.42, 0.6] } else { &[0.14, 0.28, 0.42, 0.56, 0.7] };
    pen.stroke(polylines(shares.iter().copied().map(stroke)), 0.1);
    pen.taper(&dome, |along| {
        0.06 + (0.3 + 0.07 * width) * along * (1.0 - along) * (0.6 + 0.7 * along)
    });
}
