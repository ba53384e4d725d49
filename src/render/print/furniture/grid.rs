//! A grid of lettered squares or numbered hexes. It is fixed to the world, so a cell keeps its
//! number on every sheet with the same step.

use kurbo::Point;

use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::land::round_step;
use crate::render::print::lettering::{FontStyle, TextStyle};
use crate::render::scene::{Layer, Shape};
use crate::render::settings::GridKind;
use crate::util::error::{Error, Result};

const LEAST_CELL_MM: f64 = 3.0;
/// A smaller hex has no room for its number.
const LEAST_NUMBERED_MM: f64 = 7.0;

/// From one cell's centre to the next, in the map's units.
pub(super) fn step(context: &MapContext) -> f64 {
    let settings = &context.design.settings;
    let cells = if settings.grid == GridKind::Hex { 26.0 } else { 12.0 };
    let typed = settings.grid_step.map(|step| (f64::from(step) * 1e4).round() / 1e4);
    typed.unwrap_or(round_step(context.world.extent.longer_m / settings.units.metres(), cells))
}

fn step_mm(context: &MapContext) -> f64 {
    step(context) * context.design.settings.units.metres() * context.sheet.mm_per_metre()
}

pub(in crate::render::print) fn check_step(context: &MapContext) -> Result<()> {
    let (settings, step, step_mm) = (&context.design.settings, step(context), step_mm(context));
    if settings.grid == GridKind::None || settings.grid_step.is_none() || step_mm >= LEAST_CELL_MM {
        return Ok(());
    }
    Err(Error::input(format!(
        "map.grid_step is {step}, which makes cells of {step_mm:.1} mm on this sheet; it must be at least {:.2}, or the paper larger",
        step * LEAST_CELL_MM / step_mm + 0.005
    )))
}

pub(super) fn layer(context: &MapContext) -> Layer {
    let MapContext { sheet, look, design, .. } = context;
    let (cell, origin) = (step_mm(context), sheet.point(0.0, 0.0));
    let world = sheet.world;
    let seen = sheet.neat - origin.to_vec2();
    let span = |from: f64, to: f64, pitch: f64| {
        (from / pitch).floor() as i64 - 1..=(to / pitch).ceil() as i64
    };
    let (mut lines, mut numbers): (Vec<Vec<Point>>, Vec<(String, Point)>) = Default::default();
    match design.settings.grid {
        GridKind::None => return Layer::new("grid", []),
        GridKind::Square => {
            for column in span(seen.x0, seen.x1, cell) {
                let x = origin.x + column as f64 * cell;
                lines.push(vec![Point::new(x, sheet.neat.y0), Point::new(x, sheet.neat.y1)]);
                let at = Point::new(x + cell / 2.0, sheet.neat.y0 + 2.0 * sheet.unit);
                numbers.extend((column >= 0 && x < world.x1).then(|| (letters(column), at)));
            }
            for row in span(seen.y0, seen.y1, cell) {
                let y = origin.y + row as f64 * cell;
                lines.push(vec![Point::new(sheet.neat.x0, y), Point::new(sheet.neat.x1, y)]);
                let at = Point::new(sheet.neat.x0 + 2.0 * sheet.unit, y + cell / 2.0);
                numbers.extend((row >= 0 && y < world.y1).then(|| ((row + 1).to_string(), at)));
            }
        }
        GridKind::Hex => {
            let side = cell / 3f64.sqrt();
            let digits = if world.size().max_side() / (1.5 * side) > 98.0 { 3 } else { 2 };
            // Each hex draws its three upper sides.
            let top = -cell / 2.0;
            let corners = [(-side, 0.0), (-side / 2.0, top), (side / 2.0, top), (side, 0.0)];
            for column in span(seen.x0, seen.x1, 1.5 * side) {
                for row in span(seen.y0, seen.y1, cell) {
                    let down = row as f64 + 0.5 * column.rem_euclid(2) as f64;
                    let centre = origin + (1.5 * side * column as f64, cell * down);
                    lines.push(corners.map(|corner| centre + corner).into());
                    if column >= 0 && row >= 0 && cell >= LEAST_NUMBERED_MM {
                        let number = format!("{:0digits$}{:0digits$}", column + 1, row + 1);
                        numbers.push((number, centre - (0.0, cell / 2.0 - 1.4)));
                    }
                }
            }
        }
    }
    let is_hex = design.settings.grid == GridKind::Hex;
    let style = TextStyle::new(FontStyle::Upright, if is_hex { 0.0 } else { 3.0 * sheet.unit });
    let number = |(text, at): (String, Point)| {
        let path = context
            .lettering
            .run(&[&text], style)
            .path(|anchor| kurbo::Affine::translate(at.to_vec2() + anchor.to_vec2()));
        Shape::filled(path, look.ink).faded(look.opacity(if is_hex { 0.65 } else { 0.9 }))
    };
    numbers.retain(|(_, at)| sheet.neat.inset(-1.5).contains(*at) && cell >= 2.0 * style.size);
    let lines =
        Shape::stroked(polylines(lines), look.ink, 0.14 * sheet.unit).faded(look.opacity(0.55));
    Layer::new("grid", [lines].into_iter().chain(numbers.into_iter().map(number)))
}

/// A to Z, then AA, AB and on.
fn letters(column: i64) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
