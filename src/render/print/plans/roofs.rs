//! Buildings from above, lit from the north-west.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, Point, Shape as _, Vec2};

use super::SheetPlans;
use crate::render::Color;
use crate::render::look::{ByMedium, Look};
use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::pen::{Pen, closed};
use crate::render::print::symbols::roof;
use crate::render::scene::Shape;
use crate::util::geometry::{evenly_spaced, heading, mean, points_of, signed_area};
use crate::util::random::{hash, hash_unit};
use crate::world::{Building, BuildingKind, Roof, Settlement};

/// How far a shadow falls east and south, for each metre of height.
pub(super) const SHADOW: Vec2 = Vec2::new(0.16, 0.2);
/// The number of shades of one culture's roofs, as no two weather alike.
const SHADES: usize = 4;

/// How far from its wall a stone may lie.
const RUBBLE_REACH_M: f64 = 3.2;
/// The length of wall to each fallen stone.
const RUBBLE_SPACING_M: f64 = 1.3;
/// A taller notable building has a roof of slate.
const SLATED_HEIGHT_M: f32 = 9.5;
/// The length of the pieces in which a ruined wall stands or has fallen, two at a time.
const RUIN_STEP_M: f64 = 2.2;
/// A ruined wing that is wider than this shows the walls of its rooms.
const GREAT_WING_M: f64 = 11.0;
/// The factor on the length of a building's shadow.
const SHADOW_LENGTH: ByMedium<f64> = ByMedium { color: 1.0, black: 0.5 };
/// A cone of a smaller radius on paper has ribs only on its shaded side.
const RIBBED_CONE_MM: f64 = 1.2;
/// The thickness of a keep's parapet.
const KEEP_PARAPET_M: f64 = 2.4;
/// The thickness of the parapet on any other flat roof.
const PARAPET_M: f64 = 1.0;
/// The radius of the turret at each corner of a keep.
const TURRET_M: f64 = 3.0;
/// A parapet that is no thicker than this on paper is left out.
const LEAST_PARAPET_MM: f64 = 0.24;
/// The length of a hip, as a fraction of its wing's width.
const HIP: f64 = 0.3;
/// The fraction of a slope that is shaded, from the eaves up. In black, the whole would outweigh
/// the streets.
const SHADED_SLOPE: ByMedium<f64> = ByMedium { color: 1.0, black: 0.4 };
/// A roof that is no wider than this on paper has no line for its ridge.
const LEAST_RIDGED_MM: f64 = 0.7;
/// A plotter hatches the shaded slope of a roof that is wider than this on paper.
const LEAST_HATCHED_MM: f64 = 2.0;
/// The distance between the strokes of that hatching.
const HATCH_MM: f64 = 0.35;
/// The width of a building's outline.
const OUTLINE_M: f64 = 0.55;
/// The greatest width of that outline, in sheet units.
const WIDEST_OUTLINE: f64 = 0.2;
/// The thickness of a ruined building's walls.
const RUIN_WALL_M: f64 = 1.1;

/// The usual colour of the roofs in a settlement, or in a ruin or a tower if there is none.
fn color(context: &MapContext, home: Option<&Settlement>) -> Color {
    let mut pen = Pen::new(context, Point::ZERO, 1.0);
    let (design, places) = (&context.design, &context.world.places);
    pen.culture = home.map_or(design.culture_of(None), |it| design.culture_of_home(places, it));
    if context.look.is_pictorial {
        roof(&pen).mix(context.look.paper, 0.16)
    } else {
        context.look.ink.mix(context.look.paper, 0.35)
    }
}

/// The parts of all the buildings, gathered by the way in which they are drawn.
#[derive(Default)]
struct Roofs {
    /// The outlines of the roofs of each colour.
    fills: BTreeMap<[u8; 3], BezPath>,
    /// The shadows on the ground.
    shadows: BezPath,
    /// The slopes of roofs that face away from the light.
    shaded: BezPath,
    ridges: Vec<Vec<Point>>,
    outlines: BezPath,
    /// The stretches of wall that still stand in ruins.
    ruins: Vec<Vec<Point>>,
    /// The floors of ruins.
    floors: BezPath,
    turrets: BezPath,
    rubble: BezPath,
}

pub(super) fn draw(pen: &mut Pen, context: &MapContext, plans: &SheetPlans) {
    let mut roofs = Roofs::default();
    let own = plans.all.buildings.chunk_by(|a, b| a.settlement == b.settlement);
    for buildings in own.filter(|it| plans.shows(&it[0].settlement)) {
        let home =
            context.world.places.settlements.iter().find(|it| it.id == buildings[0].settlement);
        let usual = color(context, home);
        for building in buildings {
            // Its area in metres is the same on every sheet.
            let chance = hash(0, signed_area(&points_of(&building.outline)).abs() as u32, 0);
            match building.roof {
                Roof::Fallen => roofs.add_ruin(context, building, chance),
                _ => roofs.add(context, building, fill(context, building, usual, chance)),
            }
        }
    }
    roofs.draw(pen, context);
}

/// The radius of the smallest fallen stone.
const LEAST_STONE_M: f64 = 0.3;
/// The most that is added to [`LEAST_STONE_M`] at random.
const STONE_RANGE_M: f64 = 0.6;
/// Fallen stones are kept or left out in runs of this many.
const STONES_PER_HEAP: u32 = 5;

/// Stones that have fallen to either side of a wall. `scale` is the millimetres to a metre.
pub(super) fn rubble(wall: &[Point], key: u32, scale: f64) -> BezPath {
    let stone = |(at, index): (Point, u32)| {
        let random = |draw: u32| f64::from(hash_unit(key, index, draw));
        let at = at + heading(TAU * random(0)) * RUBBLE_REACH_M * scale * random(1);
        let corner = |step: u32| {
            at + heading(TAU * (f64::from(step) + random(step + 2)) / 4.0)
                * scale
                * (LEAST_STONE_M + STONE_RANGE_M * random(7))
        };
        closed(&Vec::from_iter((0..4).map(corner)))
    };
    evenly_spaced(wall, RUBBLE_SPACING_M * scale)
        .into_iter()
        .zip(0..)
        .filter(|it| hash(key, it.1 / STONES_PER_HEAP, 9).is_multiple_of(2))
        .flat_map(stone)
        .collect()
}

/// The width of the two ink edges of a ruined wall together.
const RUIN_EDGES_MM: f64 = 0.3;

/// What still stands of some walls, among their rubble.
pub(super) fn fallen(pen: &mut Pen, walls: &[Vec<Point>], rubble: BezPath, width: f64) {
    if !walls.is_empty() {
        let (look, stone) = (pen.look, super::walls::stone(pen.look));
        pen.fill_and_outline(rubble, stone, 0.0);
        pen.stroke(polylines(walls), width + RUIN_EDGES_MM);
        pen.shapes
            .extend((!look.is_plotted).then(|| Shape::stroked(polylines(walls), stone, width)));
    }
}

/// The colour of a building's roof. `usual` is that of its culture's houses, and `chance` picks its
/// weathering.
fn fill(context: &MapContext, building: &Building, usual: Color, chance: u32) -> Color {
    let (look, is_notable) = (&context.look, !building.id.is_empty());
    let weathering = (chance as usize % SHADES) as f32 / SHADES as f32;
    match () {
        _ if !look.has_washes => look.paper,
        _ if !look.is_pictorial => {
            if is_notable {
                look.road
            } else {
                usual
            }
        }
        _ if matches!(building.kind, BuildingKind::Keep | BuildingKind::Tower) => {
            super::walls::stone(look)
        }
        _ if building.kind == BuildingKind::Temple && building.roof == Roof::Conical => {
            Color::hex(0xdcae45)
        }
        _ if is_notable
            && (building.height_m > SLATED_HEIGHT_M || building.kind == BuildingKind::Hall) =>
        {
            Color::hex(0x6f8794).mix(usual, 0.1)
        }
        _ if is_notable => usual.mix(look.border, 0.45).mix(look.ink, 0.1),
        _ if building.roof == Roof::Flat => {
            Color::hex(0xe0b888).mix(Color::hex(0xb0703c), weathering)
        }
        _ if building.kind != BuildingKind::House => {
            Color::hex(0xc4a468).mix(usual, 0.2 + 0.3 * weathering)
        }
        _ => usual.mix(Color::hex(0xdcc08c), 0.6 * weathering),
    }
}

/// One stretch of a ruined wall in this many has fallen.
const STRETCHES_PER_GAP: u32 = 4;
/// The shaded half of a cone starts this many radians north of east, and runs clockwise.
const SHADE_START: f64 = 0.78;
/// The radius of the inner edge of a round parapet, as a fraction of its building's radius.
const ROUND_PARAPET_RADIUS: f64 = 0.65;
/// The opacity of a building's shadow on the ground.
const SHADOW_OPACITY: f32 = 0.3;
/// The opacity of the shade on a roof.
const SHADED_SLOPE_OPACITY: f32 = 0.26;
/// The width of a turret's outline, in sheet units.
const TURRET_OUTLINE: f64 = 0.2;
/// The opacity of the wash on a ruin's floor.
const FLOOR_OPACITY: f32 = 0.6;

impl Roofs {
    /// Adds what is left of a building: most of its walls, its floor, and rubble.
    fn add_ruin(&mut self, context: &MapContext, building: &Building, chance: u32) {
        let sheet = &context.sheet;
        let (scale, outline) = (sheet.mm_per_metre(), sheet.line(&building.outline));
        let stones = evenly_spaced(&outline, RUIN_STEP_M * scale);
        let stands = |it: &(usize, &[Point])| {
            !hash(chance, it.0 as u32 / 2, 0).is_multiple_of(STRETCHES_PER_GAP)
        };
        self.ruins.extend(stones.windows(2).enumerate().filter(stands).map(|it| it.1.to_vec()));
        for [a, b, c, d] in building.wings.iter().map(|it| it.map(|[x, y]| sheet.point(x, y))) {
            let is_great = a.distance(b).min(a.distance(d)) > GREAT_WING_M * scale;
            // These are the stumps of one wall along the wing, and of two across it.
            // The numbers are fractions of the wing's sides, and of the long wall from `start` to `end`.
            let (start, end) = (a.lerp(d, 0.58), b.lerp(c, 0.58));
            let walls = [
                vec![start, start.lerp(end, 0.7)],
                vec![start.lerp(end, 0.4), d.lerp(c, 0.4)],
                vec![a.lerp(b, 0.62), start.lerp(end, 0.62).midpoint(a.lerp(b, 0.62))],
            ];
            self.ruins.extend(walls.into_iter().filter(|_| is_great));
        }
        self.floors.extend(polylines([&outline]));
        self.rubble.extend(rubble(&outline, chance, scale));
    }

    /// Adds a standing building. In a pictorial style it has a shadow, and its roof has a form.
    fn add(&mut self, context: &MapContext, building: &Building, color: Color) {
        let MapContext { look, sheet, .. } = context;
        let outline = sheet.line(&building.outline);
        let path = polylines([&outline]);
        self.fills.entry(color.bytes()).or_default().extend(path.iter());
        self.outlines.extend(path.iter());
        if !look.is_pictorial {
            return;
        }
        let cast =
            SHADOW * f64::from(building.height_m) * sheet.mm_per_metre() * SHADOW_LENGTH.of(look);
        for fraction in [0.5, 1.0] {
            self.shadows.extend(Affine::translate(cast * fraction) * &path);
        }
        if building.wings.is_empty() {
            self.add_round_roof(building, &outline);
        }
        for wing in &building.wings {
            let mut corners = wing.map(|[x, y]| sheet.point(x, y));
            if corners[0].distance(corners[1]) < corners[1].distance(corners[2]) {
                corners.rotate_left(1);
            }
            match building.roof {
                Roof::Flat => self.add_flat_roof(building, corners, sheet.mm_per_metre()),
                _ => self.add_pitched_roof(look, building, corners),
            }
        }
    }

    /// Adds the roof of a round building: a parapet if it is flat, and else a ribbed cone.
    fn add_round_roof(&mut self, building: &Building, outline: &[Point]) {
        let middle = mean(&outline[1..]);
        let rim = |step: u8| {
            middle
                + heading(TAU * f64::from(step) / 8.0 - SHADE_START) * middle.distance(outline[0])
        };
        if building.roof == Roof::Flat {
            return self
                .ridges
                .push(outline.iter().map(|&at| middle.lerp(at, ROUND_PARAPET_RADIUS)).collect());
        }
        self.shaded.extend(closed(&Vec::from_iter((0..=4).map(rim))));
        let ribs = if middle.distance(outline[0]) > RIBBED_CONE_MM { 0..8 } else { 1..4 };
        self.ridges.extend(ribs.map(|step| vec![middle, rim(step)]));
    }

    /// Adds the parapet of a wing, and for a keep its turrets. The `corners` start on a longer side.
    fn add_flat_roof(&mut self, building: &Building, corners: [Point; 4], scale: f64) {
        let ([a, b, c, d], is_a_keep) = (corners, building.kind == BuildingKind::Keep);
        let parapet = if is_a_keep { KEEP_PARAPET_M } else { PARAPET_M } * scale;
        let (along, across) = ((b - a).normalize() * parapet, (d - a).normalize() * parapet);
        let inner =
            [a + along + across, b - along + across, c - along - across, d + along - across];
        if is_a_keep {
            let turret = |at| kurbo::Circle::new(at, TURRET_M * scale).path_elements(0.01);
            self.turrets.extend(corners.into_iter().flat_map(turret));
        }
        self.ridges.extend((parapet > LEAST_PARAPET_MM).then(|| crate::util::convex::ring(&inner)));
    }

    /// Adds the ridge and the shaded slope of a wing, whose corners start on a longer side. A notable
    /// roof is hipped, and the others end in gables.
    fn add_pitched_roof(&mut self, look: &Look, building: &Building, [a, b, c, d]: [Point; 4]) {
        let (along, across, is_notable) = ((b - a).normalize(), d - a, !building.id.is_empty());
        let hip = along * if is_notable { HIP * across.hypot() } else { 0.0 };
        let ridge = [a.midpoint(d) + hip, b.midpoint(c) - hip];
        let eaves = if across.dot(SHADOW) > 0.0 { [d, c] } else { [a, b] };
        let [west, east] = [0, 1].map(|it| eaves[it].lerp(ridge[it], SHADED_SLOPE.of(look)));
        self.shaded.extend(closed(&[eaves[0], eaves[1], east, west]));
        if across.hypot() > LEAST_RIDGED_MM || is_notable {
            self.ridges.push(ridge.into());
        }
        if hip != Vec2::ZERO {
            self.ridges.extend([vec![a, ridge[0], d], vec![b, ridge[1], c]]);
        }
        if look.is_plotted && (across.hypot() > LEAST_HATCHED_MM || is_notable) {
            let count = (a.distance(b) / HATCH_MM) as u32;
            let stroke = |it: u32| {
                [ridge, eaves]
                    .map(|[from, to]| from.lerp(to, f64::from(it) / f64::from(count)))
                    .into()
            };
            self.ridges.extend((1..count).map(stroke));
        }
    }

    fn draw(self, pen: &mut Pen, context: &MapContext) {
        let MapContext { look, sheet, .. } = context;
        let (scale, unit, stone) = (sheet.mm_per_metre(), sheet.unit, super::walls::stone(look));
        let shade = |pen: &mut Pen, path: BezPath, opacity: f32| match look.has_washes {
            true => pen.wash(path, look.ink, opacity),
            false if look.is_plotted => {}
            false => pen.fill(path, look.ink),
        };
        shade(pen, self.shadows, SHADOW_OPACITY);
        for (rgb, path) in self.fills {
            pen.fill(path, Color(rgb.map(f32::from)));
        }
        shade(pen, self.shaded, SHADED_SLOPE_OPACITY);
        pen.stroke(polylines(self.ridges), 0.0);
        pen.stroke(self.outlines, (OUTLINE_M * scale).min(WIDEST_OUTLINE * unit));
        if !self.turrets.is_empty() {
            pen.fill_and_outline(self.turrets, stone, TURRET_OUTLINE * unit);
        }
        pen.wash(self.floors, stone, FLOOR_OPACITY);
        fallen(pen, &self.ruins, self.rubble, RUIN_WALL_M * scale);
    }
}
