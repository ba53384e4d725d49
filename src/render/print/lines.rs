//! Lays rivers, roads, ferries and borders on the sheet, and draws all but the rivers.

use kurbo::{BezPath, Point, Rect};

use super::MapContext;
use super::occupancy::{BORDER, LABEL, OccupancyGrid, RIVER, ROAD};
use super::provinces::{self, SheetProvinces};
use super::rivers::{SheetRiver, courses};
use super::symbols::HIDES_A_BORDER;
use crate::render::look::Part;
use crate::render::paths::polylines;
use crate::render::scene::{Layer, Shape};
use crate::util::geometry::{distance_to_segment, evenly_spaced, pieces, simplified, smoothed};
use crate::util::grid::Grid;
use crate::world::RoadKind;

/// The distance between the points of a road or a border as it is smoothed, in sheet units.
const POINT_SPACING: f64 = 0.45;
/// The room that a river claims beyond each bank, in sheet units.
const RIVER_CLEARANCE: f64 = 0.3;
/// A river of this width in sheet units claims as much on each side as a road.
const BROAD_RIVER: f64 = 0.3;
/// The room that a road or a border claims on each side, in sheet units.
const LINE_CLEARANCE: f64 = 0.4;
/// The distance between the points at which a line is tested for labels, in sheet units.
const GAP_STEP: f64 = 0.3;
/// A road's destination is named this many sheet units within the frame, which leaves room for a
/// line of type.
const EXIT_INSET: f64 = 4.0;
/// The width of a bridge's parapets, in sheet units.
const PARAPET_WIDTH: f64 = 0.17;
/// Half the length of the shortest bridge, in sheet units.
const LEAST_HALF_SPAN: f64 = 0.5;
/// The width of a road's two edges together, in sheet units.
const ROAD_EDGES: f64 = 0.26;

struct SheetRoad {
    /// Its index among the world's roads.
    index: usize,
    kind: RoadKind,
    minor: bool,
    line: Vec<Point>,
}

/// The courses of all lines on the sheet.
pub(super) struct Lines {
    pub courses: Vec<SheetRiver>,
    ways: Vec<SheetRoad>,
    borders: Vec<Vec<Point>>,
    pub provinces: Option<SheetProvinces>,
}

impl Lines {
    /// Finds the courses, and claims their room.
    pub fn lay(context: &MapContext, occupancy: &mut OccupancyGrid) -> Self {
        let MapContext { world, sheet, look, .. } = context;
        let unit = sheet.unit;
        let rounded = |line| {
            simplified(&smoothed(&evenly_spaced(&sheet.line(line), POINT_SPACING * unit), 3), 0.02)
        };
        let courses = if look.shows(Part::Rivers) { courses(context) } else { Vec::new() };
        let mut ways = Vec::new();
        let shows_lanes = context.shows(context.view.scale.lanes);
        let is_idle = super::crowding::idle_roads(context);
        for (index, road) in world.places.roads.iter().enumerate() {
            if look.shows(Part::Roads) && (!road.minor || shows_lanes) && !is_idle[index] {
                let line = rounded(&road.points);
                ways.push(SheetRoad { index, kind: road.kind, minor: road.minor, line });
            }
        }
        let borders = world.places.borders.iter().filter(|_| look.shows(Part::Realms));
        let borders: Vec<_> = borders.map(|border| rounded(&border.points)).collect();
        for course in &courses {
            let half_width = RIVER_CLEARANCE * unit + course.widths[course.widths.len() / 2] / 2.0;
            occupancy.claim_line(&course.line, half_width, RIVER);
        }
        // No mountain may hide a broad river, any more than a road.
        for course in &courses {
            let broad = course.widths.partition_point(|&width| width < BROAD_RIVER * unit);
            occupancy.claim_line(&course.line[broad..], BROAD_RIVER * unit, ROAD);
        }
        for way in &ways {
            let width = true_width(context, way.minor).unwrap_or_default();
            occupancy.claim_line(&way.line, LINE_CLEARANCE * unit + width / 2.0, ROAD);
        }
        borders.iter().for_each(|line| occupancy.claim_line(line, LINE_CLEARANCE * unit, BORDER));
        Self { courses, ways, borders, provinces: SheetProvinces::of(context) }
    }

    /// Where each road leaves the area, with the name of the place that it leads to, and whether it is minor.
    pub fn exits<'a>(&self, context: &MapContext<'a>) -> Vec<(Point, &'a str, bool)> {
        let (inner, mut exits) =
            (context.sheet.neat.inset(-EXIT_INSET * context.sheet.unit), Vec::new());
        for way in &self.ways {
            let line = evenly_spaced(&way.line, context.sheet.unit);
            let inside = || line.iter().copied().filter(|&at| inner.contains(at));
            let names = &context.world.places.roads[way.index].leads_to;
            for (at, name) in [inside().next(), inside().next_back()].into_iter().zip(names) {
                exits.extend(at.zip(name.as_deref()).map(|(at, name)| (at, name, way.minor)));
            }
        }
        exits
    }

    /// The roads, ferries and bridges. Roads and ferries part for labels.
    pub fn roads(&self, context: &MapContext, occupancy: &OccupancyGrid) -> Layer {
        let unit = context.sheet.unit;
        let mut shapes = Vec::new();
        let [tracks, highways] = [true, false].map(|minor| {
            let ways = self.ways.iter().filter(|it| it.kind == RoadKind::Road && it.minor == minor);
            let is_clear = |at: Point| !occupancy.holds(at, LABEL);
            road(
                context,
                polylines(ways.flat_map(|way| pieces(&way.line, GAP_STEP * unit, is_clear))),
                minor,
            )
        });
        // Every edge lies under every surface, which opens the junctions.
        for layer in 0..2 {
            for drawn in [&tracks, &highways] {
                shapes.extend(drawn.get(layer).cloned());
            }
        }
        // Names at sea have no halo, so the ferries part for them.
        let ferries = self.ways.iter().filter(|way| way.kind == RoadKind::Sea);
        let is_clear =
            |at: Point| !occupancy.touches(Rect::from_center_size(at, (unit, unit)), LABEL);
        let crossings = ferries.flat_map(|way| pieces(&way.line, GAP_STEP * unit, is_clear));
        shapes.push(ferry(context, polylines(crossings)));
        shapes.push(self.bridges(context));
        Layer::new("roads", shapes)
    }

    /// Two parapets along the road at each bridge, with their ends splayed outward.
    fn bridges(&self, context: &MapContext) -> Shape {
        let (look, unit) = (&context.look, context.sheet.unit);
        let mut parapets = BezPath::new();
        let is_shown = |river: usize| self.courses.iter().any(|it| it.index == river);
        for bridge in context.world.places.bridges.iter().filter(|it| is_shown(it.river)) {
            let at = context.sheet.point(bridge.x, bridge.y);
            let ways = self.ways.iter().filter(|way| way.index == bridge.road);
            let steps = ways.flat_map(|way| way.line.windows(2));
            let offset = |step: &[Point]| distance_to_segment(at, step[0], step[1]);
            let nearest = steps.min_by(|a, b| offset(a).total_cmp(&offset(b)));
            let Some(step) = nearest.filter(|step| step[0] != step[1]) else { continue };
            let along = (step[1] - step[0]).normalize() * unit;
            let span = self.width_at(at) / unit / 2.0;
            let half = if context.view.scale.has_true_bridge_spans {
                span.max(LEAST_HALF_SPAN)
            } else {
                LEAST_HALF_SPAN
            };
            let minor = context.world.places.roads[bridge.road].minor;
            let deck = true_width(context, minor).unwrap_or_default() / unit / 2.0;
            let parapet = |side: f64| {
                [(-half - 0.35, 0.72), (-half, 0.4), (half, 0.4), (half + 0.35, 0.72)]
                    .map(|(x, y)| at + along * x + along.turn_90() * ((y + deck) * side))
            };
            parapets.extend(polylines([parapet(1.0), parapet(-1.0)]));
        }
        Shape::stroked(parapets, look.ink, PARAPET_WIDTH * unit)
    }

    /// The drawn width of the river that passes nearest to a point.
    fn width_at(&self, at: Point) -> f64 {
        let points = self.courses.iter().flat_map(|it| it.line.iter().zip(&it.widths));
        let nearest =
            points.min_by(|a, b| a.0.distance_squared(at).total_cmp(&b.0.distance_squared(at)));
        nearest.map_or(0.0, |(_, &width)| width)
    }

    /// The borders, which part for labels and pass behind volcanoes. `mountains` tells how much a
    /// line would spoil their drawing at each pixel.
    pub fn borders(
        &self,
        context: &MapContext,
        occupancy: &OccupancyGrid,
        mountains: &Grid,
    ) -> Layer {
        let is_drawn = |at: Point| {
            !occupancy.holds(at, LABEL) && mountains[context.ground.cell(at)] < HIDES_A_BORDER
        };
        let courses =
            self.borders.iter().map(|it| super::borders::course(context, it, occupancy, mountains));
        let lines = courses.flat_map(|line| pieces(&line, GAP_STEP * context.sheet.unit, is_drawn));
        let inner = self.provinces.iter().flat_map(|it| &it.borders);
        let inner = inner.flat_map(|line| pieces(line, GAP_STEP * context.sheet.unit, is_drawn));
        let inner = provinces::border(context, polylines(inner));
        Layer::new("borders", [inner].into_iter().chain(border(context, polylines(lines))))
    }
}

/// A road's own width on the sheet, if the view is close enough to draw its two edges.
fn true_width(context: &MapContext, minor: bool) -> Option<f64> {
    let least = context.view.scale.true_road_width_from?;
    let width = context.sheet.mm_per_metre() * crate::world::Road::width_m(minor);
    (width > least * context.sheet.unit && !context.look.is_plotted).then_some(width)
}

/// The colour of a road's surface, between its two edges.
pub(super) fn paving(look: &crate::render::look::Look) -> crate::render::Color {
    look.tint(look.paper.mix(crate::render::Color::WHITE, 0.2).mix(look.road, 0.04))
}

/// The strokes of a road along `path`, from back to front. Their widths and dashes are in sheet
/// units.
pub(super) fn road(context: &MapContext, path: BezPath, minor: bool) -> Vec<Shape> {
    let (look, unit) = (&context.look, context.sheet.unit);
    let line =
        |width: f64| Shape::stroked(path.clone(), look.road, width * unit * look.weights.roads);
    if let Some(width) = true_width(context, minor) {
        return vec![line(width / unit + ROAD_EDGES), Shape::stroked(path, paving(look), width)];
    }
    // A pictorial lane is dotted and its road dashed. A plain road has a pale casing.
    match (look.is_pictorial, minor) {
        (true, true) => vec![line(0.27).dashed(0.02, 0.62 * unit)],
        (true, false) => vec![line(0.33).dashed(1.25 * unit, 0.62 * unit)],
        (false, true) => vec![line(0.17)],
        (false, false) => {
            vec![Shape::stroked(path.clone(), look.paper, 0.7 * unit).faded(0.6), line(0.34)]
        }
    }
}

/// The dashed line of a ferry along `path`.
pub(super) fn ferry(context: &MapContext, path: BezPath) -> Shape {
    let unit = context.sheet.unit;
    Shape::stroked(path, context.look.sea_ink(), 0.2 * unit * context.look.weights.roads)
        .dashed(0.7 * unit, 0.9 * unit)
}

/// The style's strokes for a border along `path`.
pub(super) fn border(MapContext { look, sheet, .. }: &MapContext, path: BezPath) -> Vec<Shape> {
    (look.border_line)(look, path, sheet.unit * look.weights.borders)
}
