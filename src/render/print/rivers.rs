//! Which rivers a sheet has room for, how wide they are drawn, and their shapes.

use kurbo::Point;

use super::MapContext;
use crate::render::paths::{polylines, ribbon};
use crate::render::scene::{HAIRLINE, Item, Layer, Shape};
use crate::util::geometry::{heading, length, simplified, smoothed};
use crate::world::{Mouth, River};

/// A style without pictures draws rivers down to this fraction of the scale's least flow.
const PLAIN_LEAST_FLOW: f64 = 0.5;
/// A river whose source lies within this of a lake's level is taken to leave that lake.
const SAME_LEVEL_M: f32 = 0.011;
/// A short river is left out unless it ends with this many times the least flow.
const MINOR_FLOW: f32 = 4.0;
/// A river counts as short below this many sheet units.
const MINOR_LENGTH: f64 = 9.0;
/// The length over which a river widens from its source, in sheet units.
const SOURCE_TAPER: f64 = 7.0;
/// Turns the square root of the flow into a bulk, at 1 of which a river has half its added width.
const BULK_PER_ROOT_FLOW: f64 = 3.7;
/// The width of a river without flow, in sheet units.
const LEAST_WIDTH: f64 = 0.06;
/// The most that flow adds to that width.
const MOST_ADDED_WIDTH: f64 = 1.45;
/// A river that ends no wider than this many sheet units keeps a plain mouth.
const BROOK_WIDTH: f64 = 0.26;
/// The most steps by which a river is continued down an inlet.
const MOST_INLET_STEPS: usize = 25;
/// An inlet ends where its middle lies this many sheet units from land.
const OPEN_WATER: f64 = 0.35;
/// The angle between the directions that are tried for a step, in radians.
const INLET_TURN: f64 = 0.2;
/// How far ahead those directions are compared, in sheet units.
const INLET_LOOKAHEAD: f64 = 0.6;
/// The length of one step down an inlet, in sheet units.
const INLET_STEP: f64 = 0.3;
/// No such step may end farther inland than this many sheet units.
const MOST_INLAND: f64 = 0.4;
/// The length over which a mouth widens, in sheet units.
const MOUTH_LENGTH: f64 = 4.5;
/// The width to which it widens, in sheet units.
const MOUTH_WIDTH: f64 = 0.95;
/// A plotter draws a river by its two banks from this width on.
const PLOTTED_BANKS_MM: f64 = 0.3;
/// The width of the pen with which it draws rivers.
const PLOTTED_PEN_MM: f64 = 0.2;
/// The width of a broad river's two banks together, in sheet units.
const BANKS: f64 = 0.34;
/// The narrowest water that is shown between them.
const LEAST_CHANNEL_MM: f64 = 0.08;

/// The part of a river that this sheet has room for.
pub(super) struct SheetRiver {
    /// Its index among the world's rivers.
    pub index: usize,
    pub mouth: Mouth,
    pub line: Vec<Point>,
    /// Its width at each point of the line, in millimetres.
    pub widths: Vec<f64>,
}

/// The rivers that are large enough for the sheet, each from where it becomes so.
pub(super) fn courses(context: &MapContext) -> Vec<SheetRiver> {
    let MapContext { view, world, sheet, look, .. } = context;
    let magnification = sheet.magnification();
    let by_style = if look.is_pictorial { 1.0 } else { PLAIN_LEAST_FLOW };
    let least = (view.scale.least_river_flow * by_style / (magnification * magnification)) as f32;
    let rivers = &world.waters.rivers;
    let leaves_a_lake = |river: &River| {
        world.waters.lakes.iter().any(|lake| (lake.level_m - river.level_m[0]).abs() < SAME_LEVEL_M)
    };
    let drains_a_drawn_one = |river: &River| {
        let inflows = rivers.iter().filter(|it| it.is_drawn && it.mouth == Mouth::Lake);
        let mut levels = inflows.filter_map(|it| it.level_m.last());
        levels.any(|level_m| (level_m - river.level_m[0]).abs() < SAME_LEVEL_M)
    };
    let only_drawn = context.design.settings.only_drawn_rivers && !view.continues_beyond_frame();
    let needed = needed_parts(rivers, |it| it.is_drawn || only_drawn && drains_a_drawn_one(it));
    let mut is_drawn = vec![false; rivers.len()];
    let mut courses = Vec::new();
    for (index, river) in rivers.iter().enumerate() {
        let leaves_a_lake = leaves_a_lake(river);
        let is_needed = leaves_a_lake || needed[index].is_some();
        let first_needed = needed[index].unwrap_or(river.points.len());
        let first = match () {
            _ if only_drawn => first_needed,
            _ if leaves_a_lake => 0,
            _ => river.flow.partition_point(|&flow| flow < least).min(first_needed),
        };
        let mut line = sheet.line(&river.points[first..].to_vec());
        let is_minor = river.flow[river.flow.len() - 1] < MINOR_FLOW * least
            && length(&line) < MINOR_LENGTH * sheet.unit;
        let is_stranded = river.mouth == Mouth::River
            && river.joins.is_none_or(|main| is_drawn.get(main) != Some(&true));
        if line.len() < 2 || !is_needed && (is_minor || is_stranded) {
            continue;
        }
        is_drawn[index] = true;
        let enters = view.continues_beyond_frame() && !sheet.neat.contains(line[0]);
        let starts_wide =
            leaves_a_lake || enters || river.leaves.is_some() || only_drawn && first > 0;
        let mut widths = widths(context, river, first, &line, starts_wide);
        if look.is_pictorial && river.mouth == Mouth::Sea {
            flare(context, &mut line, &mut widths);
        }
        if view.continues_beyond_frame() {
            run_out(context, &mut line, &mut widths);
        }
        courses.push(SheetRiver { index, mouth: river.mouth, line: smoothed(&line, 1), widths });
    }
    courses
}

/// For each river, the first of its points that must be shown: its source if it `is_wanted`, and else
/// where it first takes in the water of such a river.
fn needed_parts(rivers: &[River], is_wanted: impl Fn(&River) -> bool) -> Vec<Option<usize>> {
    let mut firsts = Vec::from_iter(rivers.iter().map(|it| is_wanted(it).then_some(0)));
    for (index, river) in rivers.iter().enumerate().rev() {
        let Some(main) = river.joins.filter(|&main| main < index && firsts[index].is_some()) else {
            continue;
        };
        let junction = rivers[main].points.iter().position(|it| Some(it) == river.points.last());
        firsts[main] = firsts[main].into_iter().chain(junction).min();
    }
    firsts
}

/// The width at each point of `line`, which is the river from its point `first` on. It grows with
/// the flow, and is never less than the true width. Unless it `starts_wide`, the source is tapered.
fn widths(
    context: &MapContext,
    river: &River,
    first: usize,
    line: &[Point],
    starts_wide: bool,
) -> Vec<f64> {
    let MapContext { sheet, look, .. } = context;
    let (magnification, mut passed) = (sheet.magnification(), 0.0);
    let width = |place: usize| {
        passed += line[place].distance(line[place.saturating_sub(1)]);
        let grown = if starts_wide { 1.0 } else { (passed / (SOURCE_TAPER * sheet.unit)).min(1.0) };
        let bulk =
            BULK_PER_ROOT_FLOW * (f64::from(river.flow[first + place]) * magnification).sqrt();
        let full = sheet.unit
            * look.weights.rivers
            * (LEAST_WIDTH + MOST_ADDED_WIDTH * bulk / (1.0 + bulk));
        let true_m = river.width_m.get(first + place).copied().unwrap_or_default();
        let banked = f64::from(true_m) * sheet.mm_per_metre();
        (full * grown).max(banked).max(HAIRLINE)
    };
    (0..line.len()).map(width).collect()
}

/// Carries a river on beyond the frame, so that a wide one which leaves at a slant is not cut off square.
fn run_out(MapContext { sheet, .. }: &MapContext, line: &mut Vec<Point>, widths: &mut Vec<f64>) {
    /// A river is carried on for this many of its widths.
    const WIDTHS: f64 = 3.0;
    for _ in ["source", "mouth"] {
        line.reverse();
        widths.reverse();
        let (last, width) = (line[line.len() - 1], widths[widths.len() - 1]);
        let before = line.iter().rev().find(|it| it.distance(last) > 0.1 * width);
        if let Some(before) =
            before.filter(|_| width > 2.0 * sheet.unit && !sheet.neat.contains(last))
        {
            let step = (last - *before).normalize() * width * WIDTHS;
            // The line is smoothed afterwards, which a short step keeps from moving it inside the frame.
            line.extend([last + 0.03 * step, last + step]);
            widths.extend([width; 2]);
        }
    }
}

/// Widens the mouth of all but a brook, so that its banks part and run into the coast.
fn flare(
    MapContext { ground, sheet, .. }: &MapContext,
    line: &mut Vec<Point>,
    widths: &mut Vec<f64>,
) {
    let (unit, width) = (sheet.unit, widths[widths.len() - 1]);
    if width <= BROOK_WIDTH * unit {
        return;
    }
    let inland = |at: &Point| f64::from(ground.at(&ground.inland, *at));
    // An inlet that is too narrow for its two shores is drawn as river, down to open water.
    for _ in 0..MOST_INLET_STEPS {
        let [.., before, last] = line[..] else { return };
        if inland(&last) < -OPEN_WATER * unit {
            break;
        }
        let bearing = libm::atan2(last.y - before.y, last.x - before.x);
        let ways = (-3..=3).map(|turn| heading(bearing + INLET_TURN * f64::from(turn)) * unit);
        let ahead = |way| inland(&(last + way * INLET_LOOKAHEAD));
        let way = ways.min_by(|&a, &b| ahead(a).total_cmp(&ahead(b)));
        let Some(next) =
            way.map(|way| last + way * INLET_STEP).filter(|at| inland(at) < MOST_INLAND * unit)
        else {
            break;
        };
        line.push(next);
        widths.push(width);
    }
    let mouth = line[line.len() - 1];
    let near = line.iter().rev().take_while(|at| at.distance(mouth) < MOUTH_LENGTH * unit);
    for (at, own) in near.zip(widths.iter_mut().rev()) {
        let weight = 1.0 - at.distance(mouth) / (MOUTH_LENGTH * unit);
        *own += (MOUTH_WIDTH * unit - width).max(0.0) * weight;
    }
}

/// Each river as a ribbon of its colour.
pub(super) fn layer(context: &MapContext, courses: &[SheetRiver]) -> Layer {
    let shape = |course: &SheetRiver| {
        let banks = || simplified(&ribbon(&course.line, |index| course.widths[index]), 0.01);
        if !context.look.is_plotted {
            return Shape::filled(polylines([banks()]), context.look.river);
        }
        // A pen has one width, so a broad river is drawn by its two banks.
        let narrow = course.widths.partition_point(|&width| width < PLOTTED_BANKS_MM);
        let first = narrow.saturating_sub(1);
        let broad = &course.line[first..];
        let banks =
            (broad.len() > 2).then(|| ribbon(broad, |index| course.widths[first + index] - 0.1));
        let brook = course.line[..(narrow + 1).min(course.line.len())].to_vec();
        Shape::stroked(
            polylines(banks.into_iter().chain([brook])),
            context.look.river,
            PLOTTED_PEN_MM,
        )
    };
    Layer::new("rivers", courses.iter().map(shape))
}

/// The water between the banks of broad rivers. It lies over the shores, and so opens each mouth.
pub(super) fn channels(context: &MapContext, courses: &[SheetRiver]) -> Vec<Item> {
    let (look, banks) = (&context.look, BANKS * context.sheet.unit);
    let channel = |course: &SheetRiver| {
        let first = course.widths.partition_point(|&width| width < banks + LEAST_CHANNEL_MM);
        let mut line = course.line[first..].to_vec();
        let [.., before, last] = line[..] else { return None };
        if course.mouth != Mouth::River && before != last {
            // The water runs on past the river's end, to cover the line of the shore.
            let overrun =
                if course.mouth == Mouth::Sea && look.is_pictorial { 0.5 } else { 2.0 } * banks;
            line.push(last + (last - before).normalize() * overrun);
        }
        let width =
            |index: usize| course.widths[(first + index).min(course.widths.len() - 1)] - banks;
        let color = look.shallows.mix(look.river, if look.has_washes { 0.04 } else { 0.0 });
        let outline = simplified(&ribbon(&line, width), 0.01);
        Some(Item::Shape(Shape::filled(polylines([outline]), color)))
    };
    courses.iter().filter(|_| !look.is_plotted).filter_map(channel).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_river_is_needed_from_where_a_drawn_one_enters_it() {
        let river = |points: &[[f64; 2]], joins: Option<usize>, is_drawn: bool| -> River {
            let table = serde_json::json!({
                "points": points, "mouth": "river", "joins": joins, "drawn": is_drawn, "flow": [], "level_m": [],
            });
            serde_json::from_value(table).unwrap()
        };
        let rivers = [
            river(&[[0., 0.], [0., 1.], [0., 2.], [0., 3.]], None, false),
            river(&[[2., 2.], [1., 2.], [0., 2.]], Some(0), false),
            river(&[[1., 1.], [0., 1.]], Some(0), false),
            river(&[[1., 3.], [1., 2.]], Some(1), true),
        ];
        assert_eq!(needed_parts(&rivers, |it| it.is_drawn), [Some(2), Some(1), None, Some(0)]);
    }
}
