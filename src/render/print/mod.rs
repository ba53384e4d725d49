//! The print map. Its parts are placed from the least movable to the most: lines, marks, the title
//! and its like, labels, and last the symbols, which make way for all the rest.

mod furniture;
mod ground;
mod labels;
mod land;
mod lettering;
mod lines;
mod marks;
mod occupancy;
mod pen;
mod plotter;
mod realms;
mod sea;
mod sheet;
mod symbols;
#[cfg(test)]
mod tests;

use super::look::{Look, Part};
use super::paths::rectangle;
use super::poster::crop_marks;
use super::scene::{Layer, Scene, Shape};
use super::settings::MapSettings;
use super::text::Face;
use crate::util::error::Result;
use crate::world::World;

use ground::SheetGround;
pub(crate) use lettering::Lettering;
use occupancy::OccupancyGrid;
#[cfg(feature = "studio")]
pub(crate) use realms::realm_tints;
pub(crate) use sheet::Layout;
use sheet::Sheet;

/// All that a map is drawn from, beside the world.
pub(crate) struct MapDesign {
    /// Left empty, it is the island's name, or that of a zoom's subject.
    pub title: String,
    /// The id of the thing that a zoom was made round.
    pub subject: String,
    pub settings: MapSettings,
    pub font: Option<Face>,
    /// Whether the mountains are flat-topped.
    pub has_mesas: bool,
    /// Whether the ranges have their true width, so that only their crests are to be drawn as mountains.
    pub has_broad_ranges: bool,
}

impl MapDesign {
    /// The one that was typed, or else the name of the island or of the greatest thing in the zoom.
    pub fn title_of<'a>(&'a self, world: &'a World) -> &'a str {
        match () {
            _ if !self.title.trim().is_empty() => &self.title,
            _ if world.zoom.is_some() => {
                world.namesake(&self.subject).unwrap_or(&world.places.name)
            }
            _ => &world.places.name,
        }
    }
}

/// What every part of the drawing works from.
struct MapContext<'a> {
    world: &'a World,
    design: &'a MapDesign,
    sheet: Sheet,
    ground: SheetGround,
    look: Look,
    lettering: Lettering,
}

impl MapContext<'_> {
    /// The millimetres that the sizes of symbols count in.
    fn symbol_unit(&self) -> f64 {
        // A close view of one region would otherwise be a carpet of tiny peaks.
        self.sheet.unit
            * (self.sheet.zoom() / 1.5).clamp(1.0, 3.0).sqrt()
            * f64::from(self.design.settings.symbol_size)
    }

    /// Whether there is open sea for the compass and the scale to lie on. Else they get plates.
    fn has_sea_room(&self) -> bool {
        self.world.zoom.is_none() && self.world.has_sea()
    }

    fn title(&self) -> &str {
        self.design.title_of(self.world)
    }
}

pub(crate) fn print_map(world: &World, design: &MapDesign, layout: &Layout) -> Result<Scene> {
    let look = design.settings.look();
    let sheet = Sheet::of(world, layout, look.shows(Part::Frame))?;
    let lettering = Lettering::of(design.font.clone());
    lettering.check_all(world, design)?;
    let ground = SheetGround::of(world, &sheet, &look);
    let context = &MapContext { world, design, sheet, ground, look, lettering };
    let MapContext { sheet, look, .. } = context;

    furniture::check_step(context)?;

    let mut occupancy = OccupancyGrid::of_water(&context.ground);
    let lines = lines::Lines::lay(context, &mut occupancy);
    let territories = realms::territories(context);
    let marks = marks::place(context, &mut occupancy);
    let furniture = furniture::arrange(context, &mut occupancy);
    let (((names, mut spots), symbols, occupancy), (land, sea)) = rayon::join(
        || {
            let rough_peaks = symbols::peak_sites(context, &occupancy);
            let names = labels::place(
                context,
                &mut occupancy,
                &lines,
                &marks,
                &territories,
                &rough_peaks,
                &furniture.taken,
            );
            (names, symbols::scatter(context, &mut occupancy), occupancy)
        },
        || rayon::join(|| land::washes(context, &territories), || sea::water(context)),
    );

    let mut map = land;
    map.extend([lines.rivers(context), sea, sea::ripples(context, &occupancy)]);
    map.push(sea::ornaments(context, &occupancy, furniture.compass));
    let mut shores = sea::shores(context);
    shores.items.extend(lines.channels(context));
    map.extend([shores, symbols.ground]);
    map.extend([lines.borders(context, &occupancy), lines.roads(context, &occupancy)]);
    map.extend([symbols.mountains, symbols.forests, furniture.grid, marks::layer(&marks)]);

    let bled = sheet.paper.inflate(layout.bleed, layout.bleed);
    let mut layers = vec![Layer::new("paper", [Shape::filled(rectangle(bled), look.paper)])];
    layers.extend(map.into_iter().map(|layer| layer.clipped(sheet.neat)));
    layers.extend(furniture.layers);
    layers.push(Layer::of_items("labels", names));
    layers.push(land::patina(context, bled));
    if look.is_plotted {
        layers = plotter::strokes_only(layers, sheet.paper, sheet.unit, look.paper);
    }
    // Crop marks stand clear of the bleed.
    let gap = layout.bleed.max(2.0);
    if layout.crop_marks {
        layers.push(Layer::new("crop-marks", [crop_marks(sheet.paper, gap, 5.0)]));
    }
    layers.retain(|layer| !layer.items.is_empty());
    let overhang = if layout.crop_marks { gap + 6.0 } else { layout.bleed };
    let scene = Scene::new(context.title(), sheet.paper.size(), layers);
    spots.extend(marks::spots(&marks));
    Ok(Scene { bleed: layout.bleed, overhang, world: sheet.world, spots, ..scene })
}
