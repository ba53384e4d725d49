//! The print map. It is drawn in two parts: `base` has what no name affects, and `overlay` has the
//! names, the furniture, and the symbols that make way for them.
//!
//! Lengths are millimetres on the sheet, or else in one of two units that grow more slowly than the
//! paper: the *sheet unit* ([`Sheet::unit`](sheet::Sheet::unit)) for lines and type, and the
//! *symbol unit* ([`MapContext::symbol_unit`]) for pictures. Each is about a millimetre on the usual
//! sheet. A style is *in colour* if it has washes, and *in black* if it has only ink and paper.

mod base;
mod borders;
mod context;
mod crowding;
mod design;
mod furniture;
mod ground;
mod labels;
mod land;
mod lettering;
#[cfg(test)]
mod lettering_tests;
mod lines;
#[cfg(test)]
mod locality_tests;
mod marks;
mod occupancy;
mod ornaments;
mod overlay;
mod pen;
mod plans;
mod plotter;
#[cfg(test)]
mod political_tests;
mod provinces;
mod realms;
mod reuse;
mod rivers;
mod sea;
mod sheet;
mod shores;
mod survey;
mod symbols;
#[cfg(test)]
mod tests;

use super::View;
use super::paths::rectangle;
use super::poster::crop_marks;
use super::scene::{Layer, Scene, Shape};
use crate::util::error::Result;
use crate::util::threads::join;

pub(crate) use base::BaseMap;
use base::{BaseLayers, Groundwork};
use context::MapContext;
pub(crate) use design::MapDesign;
use lettering::Lettering;
pub(crate) use lettering::OwnFaces;
use overlay::Overlay;
pub(crate) use sheet::Layout;

/// The least gap between the trimmed sheet and its crop marks, in millimetres.
const LEAST_CROP_GAP_MM: f64 = 2.0;
/// The length of a crop mark, in millimetres.
const CROP_MARK_MM: f64 = 5.0;
/// The room that the page leaves for a crop mark beyond that gap, in millimetres.
const CROP_ROOM_MM: f64 = 6.0;

/// Draws a whole map, with its two parts side by side. To draw one again under other names, keep a
/// [`BaseMap`].
pub(crate) fn print_map(view: View, design: &MapDesign, layout: &Layout) -> Result<Scene> {
    let context = &MapContext::of(view, design, layout)?;
    let groundwork = &Groundwork::lay(context)?;
    let (overlay, base) = join(
        || Overlay::draw(context, groundwork),
        || BaseLayers::draw(context, groundwork, layout),
    );
    Ok(assemble(context, layout, base, overlay))
}

/// Stacks the layers of both parts on the paper, from back to front, and warns of what the fonts
/// could not do.
fn assemble(context: &MapContext, layout: &Layout, base: BaseLayers, overlay: Overlay) -> Scene {
    let MapContext { view, design, sheet, look, lettering, .. } = context;
    design.warn_of_missing_letters(*view, &design.warnings);
    lettering.warn_of_idle_fonts(&design.warnings);
    let mut map = base.land;
    map.extend([overlay.ground, overlay.fields, overlay.forests, base.rivers, base.water]);
    map.extend([overlay.ripples, overlay.ornaments, base.shores]);
    map.extend(overlay.foreground);

    let paper = Shape::filled(rectangle(sheet.with_bleed(layout)), look.paper);
    let mut layers = vec![Layer::new("paper", [paper])];
    layers.extend(map.into_iter().map(|layer| layer.clipped(sheet.neat)));
    layers.extend(overlay.furniture);
    layers.extend([overlay.labels, base.patina]);
    if look.is_plotted {
        layers = plotter::strokes_only(layers, sheet.paper, sheet.unit, look.paper);
    }
    // Crop marks stand clear of the bleed.
    let gap = layout.bleed.max(LEAST_CROP_GAP_MM);
    if layout.crop_marks {
        layers.push(Layer::new("crop-marks", [crop_marks(sheet.paper, gap, CROP_MARK_MM)]));
    }
    layers.retain(|layer| !layer.items.is_empty());
    let overhang = if layout.crop_marks { gap + CROP_ROOM_MM } else { layout.bleed };
    let scene = Scene::new(context.title(), sheet.paper.size(), layers);
    Scene { bleed: layout.bleed, overhang, world: sheet.world, spots: overlay.spots, ..scene }
}
