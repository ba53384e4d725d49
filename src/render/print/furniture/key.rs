//! The numbered key to a town's notable buildings.

use kurbo::{Point, Rect, Size};

use super::Piece;
use crate::render::print::MapContext;
use crate::render::print::lettering::{FontStyle, LabelKind, TextStyle};
use crate::render::print::plans::{SheetPlans, disc_radius, numbered};

const MOST_ROWS: usize = 12;

pub(super) fn draw(context: &MapContext, plans: &SheetPlans, unit: f64) -> Piece {
    let style = TextStyle::new(FontStyle::Upright, 3.0 * unit).of(LabelKind::Place);
    let runs: Vec<_> =
        plans.keyed.iter().map(|it| context.lettering.run(&[&it.name], style)).collect();
    let (radius, columns) = (disc_radius(context), runs.len().div_ceil(MOST_ROWS));
    let (rows, row) = (runs.len().div_ceil(columns), (2.4 * radius).max(1.3 * style.size));
    let column = 4.0 * radius + runs.iter().map(|it| it.width).fold(0.0, f64::max);
    let size = Size::new(columns as f64 * column + 5.0 * unit, rows as f64 * row + 5.0 * unit);
    let panel = Rect::from_center_size(Point::ZERO, size);
    let mut items = super::legend::panel(context, panel, unit);
    for (index, (building, run)) in plans.keyed.iter().zip(runs).enumerate() {
        let corner =
            panel.origin() + ((index / rows) as f64 * column, ((index % rows) as f64 + 0.5) * row);
        let at = corner + (2.7 * unit + radius, 2.5 * unit);
        items.extend(numbered(context, index + 1, at));
        items.push(run.label(
            &building.name,
            at + (1.8 * radius + run.width / 2.0, 0.0),
            context.look.text,
        ));
    }
    Piece { size, items }
}
