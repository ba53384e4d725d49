//! The title and its subtitle.

use kurbo::{Point, Size};

use super::Piece;
use crate::render::print::MapContext;
use crate::render::print::lettering::{FontStyle, LabelKind, TextStyle, halves, typed_lines};
use crate::render::print::pen::Pen;
use crate::render::scene::Item;
use crate::render::text::Run;
use crate::world::{Geography, Landmark, LandmarkKind};

/// The widest that a line of the title may be.
const WIDEST_TITLE: f64 = 78.0;
/// How much of the map's width the title must leave free, for its panel and the gaps beside it.
const SIDE_ROOM: f64 = 34.0;
/// The size of the title's type.
const TITLE_SIZE: f64 = 10.5;
/// A title in capitals is smaller by this factor.
const CAPITALS_SCALE: f64 = 0.86;
/// The size of the subtitle's type.
const SUBTITLE_SIZE: f64 = 3.7;
/// The room for the rule between the title and the subtitle.
const RULE_HEIGHT: f64 = 3.2;
/// The panel is made for words at least this wide.
const LEAST_WIDTH: f64 = 30.0;
/// The gap between the words and each side of the panel.
const SIDE_PADDING: f64 = 5.5;
/// The gap above and below the words.
const TOP_PADDING: f64 = 3.6;
/// The length of the rule, as a fraction of the panel's width.
const RULE_FRACTION: f64 = 0.62;
/// The most that it reaches to each side.
const LONGEST_HALF_RULE: f64 = 22.0;
/// A wider map is called a continent.
const CONTINENT_M: f64 = 8e5;
/// With more named isles than this, the subtitle speaks of isles.
const MANY_ISLES: usize = 5;
/// A line that would have to shrink below this fraction of its size is broken in two.
const LEAST_SHRINK: f64 = 0.72;

/// The title on its panel, over a rule and the subtitle. The constants of this file count in
/// `unit`.
pub(super) fn draw(context: &MapContext, unit: f64) -> Piece {
    let MapContext { look, design, sheet, .. } = context;
    let widest = (WIDEST_TITLE * unit).min(sheet.neat.width() - SIDE_ROOM * unit);
    // The island's own name is set in capitals, but a user's title stands as it was typed.
    let style = TextStyle::new(FontStyle::Strong, TITLE_SIZE * unit)
        .spaced(0.05)
        .in_font_for(LabelKind::Title);
    let is_own = !design.title.trim().is_empty();
    let style =
        if is_own { style } else { style.scaled(CAPITALS_SCALE).spaced(0.12).in_capitals() };
    let title = fitted(context, context.title(), style, widest);
    let second = &match (design.settings.subtitle.trim(), is_own) {
        ("", false) if context.view.continues_beyond_frame() => description_of_a_part(context),
        ("", false) => description(context.world).into(),
        (typed, _) => typed.into(),
    };
    let subtitle = fitted(
        context,
        second,
        TextStyle::new(FontStyle::Italic, SUBTITLE_SIZE * unit).spaced(0.04),
        widest,
    );
    let tall = |run: &Run| {
        let baselines = run.glyphs.iter().map(|glyph| glyph.anchor.y);
        let ends = baselines.clone().reduce(f64::max).zip(baselines.reduce(f64::min));
        ends.map_or(0.0, |(last, first)| last - first + run.size)
    };
    let (rule, words) = (RULE_HEIGHT * unit, tall(&title) + tall(&subtitle));
    let half = Size::new(
        title.width.max(subtitle.width).max(LEAST_WIDTH * unit) / 2.0 + SIDE_PADDING * unit,
        (words + rule) / 2.0 + TOP_PADDING * unit,
    );
    let top = -(words + rule) / 2.0;

    let mut pen = Pen::new(context, Point::ZERO, unit);
    let beyond = super::panels::draw(&mut pen, super::chosen(context).cartouche, half / unit);
    let below_title = top + tall(&title) + rule / 2.0;
    flourish(
        &mut pen,
        below_title / unit,
        (RULE_FRACTION * half.width / unit).min(LONGEST_HALF_RULE),
    );
    let mut items: Vec<Item> = pen.shapes.into_iter().map(Item::Shape).collect();
    items.push(title.label(context.title(), Point::new(0.0, top + tall(&title) / 2.0), look.text));
    if !second.is_empty() {
        let centre = Point::new(0.0, -top - tall(&subtitle) / 2.0);
        items.push(subtitle.label(second, centre, look.text));
    }
    Piece { size: (half + beyond * unit) * 2.0, items }
}

/// The subtitle of a part of the map: the size of its subject, or else what it is a part of.
fn description_of_a_part(context: &MapContext) -> String {
    let MapContext { world, design, .. } = context;
    match world.places.settlements.iter().find(|it| it.id == design.subject) {
        Some(home) => format!("A {} of {} people", home.rank.name(), world.population(home)),
        None if [context.title(), ""].contains(&world.places.name.as_str()) => {
            "A closer view".into()
        }
        None => format!("A part of {}", world.places.name),
    }
}

/// The subtitle of the entire map, by the kind of land that it shows.
fn description(world: &Geography) -> &'static str {
    let isles = world.places.landmarks.iter().filter(|it| it.kind == LandmarkKind::Isle).count();
    let is_continent =
        |it: &&Landmark| it.kind == LandmarkKind::Isle && 2.0 * it.radius_m > CONTINENT_M;
    match () {
        _ if !world.has_sea() => "Its Heights & its Valleys",
        _ if world.ground.height.edge().any(|cell| world.ground.height[cell] > 0.0) => {
            "The Coast & the Lands Within"
        }
        _ if world.places.landmarks.iter().filter(is_continent).count() > 1 => {
            "The Continents & their Oceans"
        }
        _ if world.extent.longer_m > CONTINENT_M => "The Continent & its Seas",
        _ if isles > MANY_ISLES => "The Isles & their Waters",
        _ => "The Island & its Waters",
    }
}

/// Sets `text` no wider than `widest`, on the lines that were typed. A single line is broken in two
/// if it would come out small.
fn fitted(context: &MapContext, text: &str, style: TextStyle, widest: f64) -> Run {
    let set = |lines: &[&str]| {
        let shrink = (widest / context.lettering.run(lines, style).width).min(1.0);
        context.lettering.run(lines, style.scaled(shrink))
    };
    let typed = typed_lines(text);
    let as_typed = set(&typed);
    match halves(text).filter(|_| typed.len() == 1 && as_typed.size < LEAST_SHRINK * style.size) {
        Some(lines) => set(&lines),
        None => as_typed,
    }
}

/// A rule that thins outward from a lozenge.
fn flourish(pen: &mut Pen, y: f64, half: f64) {
    pen.ink = pen.look.border;
    for side in [-1.0, 1.0] {
        let rule = [Point::new(side * 2.2, y), Point::new(side * half, y)];
        pen.taper(&rule, |out| 0.42 * (1.0 - out));
    }
    pen.polygon(&[(-1.3, y), (0.0, y - 0.7), (1.3, y), (0.0, y + 0.7)], pen.ink, 0.1);
}
