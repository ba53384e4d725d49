//! The marks of settlements, ruins, towers, mills, fords, markers and, where mountains are not drawn, summits.

use kurbo::{Affine, Circle, Point, Rect, Shape as _, Vec2};

use super::ground::ReliefSymbols;
use super::occupancy::{MARK, OccupancyGrid};
use super::pen::{Pen, closed, points};
use super::plans::SheetPlans;
use super::{MapContext, crowding, symbols};
use crate::render::look::{Part, RealmTints};
use crate::render::paths::{polylines, rectangle};
use crate::render::scene::{Layer, Shape, Spot};
use crate::render::settings::Culture;
use crate::util::geometry::heading;
use crate::world::{LandmarkKind, MarkerKind, Rank, Settlement, is_imported_id};

/// The longer side of the user's own symbol for a marker, in the unit of marks.
const MARKER_ICON_SIZE: f64 = 3.6;
/// The longer side of the user's own symbol for a landmark, in the unit of marks.
const LANDMARK_ICON_SIZE: f64 = 2.8;
/// The foot of the user's symbol lies this fraction of its size below its place.
const ICON_DROP: f64 = 0.3;
/// A crater's rim is sought within this fraction of the area's longer side.
const RIM_REACH: f64 = 0.04;
/// How far a mark's outline may reach beyond its path, in millimetres.
const OUTLINE_MM: f64 = 0.12;
/// The room that a mark claims round itself, in sheet units.
const CLEARANCE: f64 = 0.3;
/// The unit of marks in a pictorial style, in symbol units.
const PICTORIAL_UNIT: f64 = 1.24;
/// The unit of marks in other styles, in symbol units.
const MODERN_UNIT: f64 = 1.08;

/// What a mark stands for. A `Home` is a settlement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MarkKind {
    Home(Rank, Culture),
    Ruin,
    Tower,
    Mill,
    Ford,
    Summit,
    Marker(MarkerKind),
}

/// The symbol of one place, as it lies on the sheet.
pub(super) struct Mark<'a> {
    pub kind: MarkKind,
    pub id: &'a str,
    pub name: &'a str,
    /// The true height of a landmark, and 0 for other places.
    pub height_m: f32,
    pub bounds: Rect,
    /// What its buildings cover, if they are drawn in place of a symbol.
    pub plan: Option<Rect>,
    /// Whether the sheet has more settlements than it has room for.
    pub is_crowded: bool,
    /// Whether it is left out if its name finds no place.
    needs_a_label: bool,
    shapes: Vec<Shape>,
}

/// Whether settlements of a rank are drawn. A small sheet leaves out the lowest rank in the area,
/// if that is the villages or less.
pub(super) fn shows_rank(context: &MapContext, rank: Rank) -> bool {
    let least = context.world.places.settlements.iter().map(|home| home.rank).max();
    rank < Rank::Village
        || Some(rank) < least
        || context.shows(context.view.scale.least_settlements)
}

/// A place that may get a mark.
struct Site<'a> {
    kind: MarkKind,
    id: &'a str,
    name: &'a str,
    /// Whether the author has made or changed it.
    is_changed: bool,
    at: Point,
    height_m: f32,
}

/// The settlements that fit the sheet, and whether others do not.
fn settlement_sites<'a>(context: &MapContext<'a>, plans: &SheetPlans) -> (Vec<Site<'a>>, bool) {
    let homes = context.world.places.settlements.iter().filter(|home| {
        context.look.shows(Part::Settlements)
            && (shows_rank(context, home.rank) || home.annotation.changed)
    });
    // A plan is drawn in any case.
    let (planned, others): (Vec<_>, _) = homes.partition(|home| {
        context.design.settings.thin_places && plans.bounds.contains_key(home.id.as_str())
    });
    let crowding::Selection { homes, is_crowded } = crowding::select(context, others);
    let site = |home: &'a Settlement| Site {
        kind: MarkKind::Home(
            home.rank,
            context.design.culture_of_home(&context.world.places, home),
        ),
        id: &home.id,
        name: &home.name,
        is_changed: home.annotation.changed,
        at: context.sheet.point(home.x, home.y),
        height_m: 0.0,
    };
    (planned.into_iter().chain(homes).map(site).collect(), is_crowded)
}

fn landmark_sites<'a>(context: &MapContext<'a>) -> impl Iterator<Item = Site<'a>> {
    let MapContext { view, world, sheet, look, .. } = context;
    let mut buttes = 0..view.scale.named_buttes.at(sheet.magnification()) as usize;
    world.places.landmarks.iter().filter_map(move |landmark| {
        let is_changed = landmark.annotation.changed;
        let (kind, part) = match landmark.kind {
            LandmarkKind::Ruin | LandmarkKind::Tower
                if !context.shows(view.scale.outposts) && !is_changed =>
            {
                return None;
            }
            LandmarkKind::Ruin => (MarkKind::Ruin, Part::Landmarks),
            LandmarkKind::Tower => (MarkKind::Tower, Part::Landmarks),
            LandmarkKind::Mill => (MarkKind::Mill, Part::Landmarks),
            LandmarkKind::Ford => (MarkKind::Ford, Part::Roads),
            LandmarkKind::Summit if context.relief == ReliefSymbols::Scarps && !is_changed => {
                // Each name breaks a cliff, so only the greatest are marked.
                buttes.next().map(|_| (MarkKind::Summit, Part::Mountains))?
            }
            LandmarkKind::Summit | LandmarkKind::Volcano if !context.has_peaks() => {
                (MarkKind::Summit, Part::Mountains)
            }
            _ => return None,
        };
        let mut at = sheet.point(landmark.x, landmark.y);
        if landmark.kind == LandmarkKind::Volcano && sheet.neat.contains(at) {
            at = crater_rim(context, at);
        }
        let in_map = world.extent.in_map_units([landmark.x, landmark.y]);
        let height_m = world.ground.datum.true_m(landmark.height_m, in_map);
        let (id, name) = (&landmark.id, &landmark.name);
        look.shows(part).then_some(Site { kind, id, name, is_changed, at, height_m })
    })
}

/// The highest point near a volcano's `vent`. The height that is given for a volcano is measured there.
fn crater_rim(MapContext { ground, sheet, .. }: &MapContext, vent: Point) -> Point {
    let reach = RIM_REACH * sheet.world.size().max_side() / ground.pitch;
    let around = ground.height.disc(ground.in_pixels(vent), reach).map(|(cell, _)| cell);
    let highest = around.max_by(|&a, &b| ground.height[a].total_cmp(&ground.height[b]));
    highest.map_or(vent, |cell| ground.centre(cell))
}

fn marker_sites<'a>(context: &MapContext<'a>) -> impl Iterator<Item = Site<'a>> {
    let markers = context.world.places.markers.iter().filter(|_| context.look.shows(Part::Markers));
    markers.map(|marker| Site {
        kind: MarkKind::Marker(marker.kind),
        id: &marker.id,
        name: &marker.name,
        is_changed: marker.annotation.changed,
        at: context.sheet.point(marker.x, marker.y),
        height_m: 0.0,
    })
}

/// The marks that lie on the map, the greatest first, with their room claimed. A lesser one is left
/// out where two would overlap, but one that the author has made or changed steps aside.
pub(super) fn place<'a>(
    context: &MapContext<'a>,
    plans: &SheetPlans,
    occupancy: &mut OccupancyGrid,
) -> Vec<Mark<'a>> {
    let sheet = &context.sheet;
    let (homes, is_crowded) = settlement_sites(context, plans);
    let sites = homes.into_iter().chain(landmark_sites(context)).chain(marker_sites(context));
    let mut marks: Vec<Mark> = Vec::new();
    for Site { kind, id, name, is_changed, at, height_m } in sites {
        if let Some(plan) = plans.bounds.get(id) {
            let (bounds, shapes) =
                (Rect::from_center_size(at, (sheet.unit, sheet.unit)), Vec::new());
            marks.push(Mark {
                kind,
                id,
                name,
                height_m,
                bounds,
                plan: Some(*plan),
                is_crowded,
                needs_a_label: false,
                shapes,
            });
            continue;
        }
        // A crowded political map keeps its room for realms, provinces and towns.
        let is_political = context.look.realm_tints == RealmTints::Filled;
        if is_crowded && is_political && !is_changed && !matches!(kind, MarkKind::Home(..)) {
            continue;
        }
        // An imported map has scores of markers, whose long names would take the room of its towns.
        let is_minor = !is_changed && matches!(kind, MarkKind::Marker(_)) && is_imported_id(id);
        let name = if is_crowded && is_minor { "" } else { name };
        let mut shapes = draw(context, kind, at);
        let outlines = shapes.iter().map(|shape| shape.path.bounding_box());
        let bounds = outlines.fold(Rect::from_points(at, at), |a, b| a.union(b));
        let bounds = bounds.inflate(OUTLINE_MM, OUTLINE_MM);
        let is_free = |shift: &Vec2| {
            sheet.neat.contains_rect(bounds + *shift)
                && marks.iter().all(|other| !other.bounds.overlaps(bounds + *shift))
        };
        let shift = match is_changed && sheet.neat.contains(at) {
            true => steps_aside(context.symbol_unit()).find(is_free).or(Some(Vec2::ZERO)),
            false => Some(Vec2::ZERO).filter(is_free),
        };
        let Some(shift) = shift else { continue };
        shapes.iter_mut().for_each(|shape| shape.path.apply_affine(Affine::translate(shift)));
        let bounds = bounds + shift;
        let is_essential = is_changed || matches!(kind, MarkKind::Home(Rank::Capital, _));
        let has_a_name = context.look.shows(Part::Labels) && !name.trim().is_empty();
        let needs_a_label = is_crowded && has_a_name && !is_essential;
        occupancy.claim(bounds.inflate(CLEARANCE * sheet.unit, CLEARANCE * sheet.unit), MARK);
        marks.push(Mark {
            kind,
            id,
            name,
            height_m,
            bounds,
            plan: None,
            is_crowded,
            needs_a_label,
            shapes,
        });
    }
    marks
}

/// The longer side of the user's own symbol for a settlement, in the unit of marks.
fn settlement_icon_size(rank: Rank) -> f64 {
    match rank {
        Rank::Capital => 5.8,
        Rank::Port | Rank::Town => 4.2,
        Rank::Village => 2.8,
        Rank::Hamlet => 2.2,
        Rank::Farm => 2.0,
    }
}

/// The shifts to try for a mark, in ever wider rings from none to as far as clears a castle.
fn steps_aside(unit: f64) -> impl Iterator<Item = Vec2> {
    /// The number of rings, which lie one symbol unit apart.
    const RINGS: u8 = 9;
    /// The number of shifts in each ring.
    const BEARINGS: u8 = 12;
    let bearing = |step: u8| heading(f64::from(step) * std::f64::consts::TAU / f64::from(BEARINGS));
    (0..RINGS)
        .flat_map(move |ring| (0..BEARINGS).map(move |step| bearing(step) * f64::from(ring) * unit))
}

/// Takes out the marks that a crowded sheet shows only with a name, if they are not among the `labels`.
pub(super) fn drop_nameless(marks: &mut Vec<Mark>, labels: &[Spot]) {
    marks.retain(|mark| !mark.needs_a_label || labels.iter().any(|it| it.id == mark.id));
}

/// Where each mark can be pointed at.
pub(super) fn spots<'a>(marks: &'a [Mark]) -> impl Iterator<Item = Spot> + 'a {
    marks.iter().map(|mark| Spot { id: mark.id.into(), boxes: vec![mark.bounds], label: None })
}

pub(super) fn layer(marks: &[Mark]) -> Layer {
    Layer::new("places", marks.iter().flat_map(|mark| mark.shapes.clone()))
}

/// The shapes of a mark: the user's own symbol if there is one, or else the style's.
pub(super) fn draw(context: &MapContext, kind: MarkKind, at: Point) -> Vec<Shape> {
    let unit = context.symbol_unit()
        * if context.look.is_pictorial { PICTORIAL_UNIT } else { MODERN_UNIT };
    let mut pen = Pen::new(context, at, unit);
    let (icon, icon_size) = match kind {
        MarkKind::Home(rank, culture) => {
            pen.culture = culture;
            (format!("{rank:?}").to_lowercase(), settlement_icon_size(rank))
        }
        MarkKind::Marker(marker) => (marker.name(), MARKER_ICON_SIZE),
        other => (format!("{other:?}").to_lowercase(), LANDMARK_ICON_SIZE),
    };
    let chance = context.ground.cell(at) as u32;
    pen.shifted((0.0, ICON_DROP * icon_size).into(), |pen| {
        _ = pen.icon(&[&icon], chance, icon_size)
    });
    match kind {
        _ if !pen.shapes.is_empty() => {}
        _ if !context.look.is_pictorial => modern(&mut pen, kind),
        MarkKind::Home(Rank::Capital, _) => symbols::castle(&mut pen),
        MarkKind::Home(Rank::Port, _) => symbols::port(&mut pen),
        MarkKind::Home(Rank::Town, _) => symbols::town(&mut pen),
        MarkKind::Home(Rank::Village, _) => symbols::village(&mut pen),
        MarkKind::Home(Rank::Hamlet, _) => symbols::hamlet(&mut pen),
        MarkKind::Home(Rank::Farm, _) => symbols::farm(&mut pen),
        MarkKind::Ruin => symbols::ruin(&mut pen),
        MarkKind::Tower => symbols::tower(&mut pen),
        MarkKind::Mill => symbols::mill(&mut pen),
        MarkKind::Summit if context.relief == ReliefSymbols::Scarps => symbols::butte(&mut pen),
        MarkKind::Ford | MarkKind::Summit | MarkKind::Marker(_) => modern(&mut pen, kind),
    }
    pen.shapes
}

/// The radius of a capital's ring. Like the lengths below, it is in the unit of marks.
const CAPITAL_RADIUS: f64 = 1.45;
/// The width of a capital's ring.
const CAPITAL_OUTLINE: f64 = 0.24;
/// The distance from the middle of a capital's star to each tip.
const STAR_TIP_RADIUS: f64 = 1.25;
/// The distance from the middle of a capital's star to each notch.
const STAR_NOTCH_RADIUS: f64 = 0.5;
/// The radius of the ring of a town or a port.
const TOWN_RADIUS: f64 = 0.88;
/// The width of the ring of a town or a port.
const TOWN_OUTLINE: f64 = 0.2;
/// The radius of the dot within a port's ring.
const PORT_DOT_RADIUS: f64 = 0.5;
/// The radius of the dot within a town's ring.
const TOWN_DOT_RADIUS: f64 = 0.42;

/// A mark as a modern map has it: a star in a ring for a capital, discs for other settlements, a
/// square for a farm, a wheel for a mill, a lozenge for a ford, three dots for a ruin, a flagged
/// square for a tower, and a triangle for a summit. Lengths are in the unit of marks.
fn modern(pen: &mut Pen, kind: MarkKind) {
    let look = pen.look;
    let disc = |x: f64, y: f64, radius: f64| Circle::new((x, y), radius).to_path(0.005);
    match kind {
        MarkKind::Home(Rank::Capital, _) => {
            pen.fill_and_outline(disc(0.0, 0.0, CAPITAL_RADIUS), look.paper, CAPITAL_OUTLINE);
            let tip = |step: u8| {
                let out = heading(f64::from(step) * std::f64::consts::TAU / 10.0).turn_90();
                (out * if step.is_multiple_of(2) { -STAR_TIP_RADIUS } else { -STAR_NOTCH_RADIUS })
                    .to_point()
            };
            pen.fill(closed(&(0..10).map(tip).collect::<Vec<_>>()), look.road);
        }
        MarkKind::Home(Rank::Port, _) => {
            pen.fill_and_outline(disc(0.0, 0.0, TOWN_RADIUS), look.paper, TOWN_OUTLINE);
            pen.fill(disc(0.0, 0.0, PORT_DOT_RADIUS), look.river);
        }
        MarkKind::Home(Rank::Town, _) => {
            pen.fill_and_outline(disc(0.0, 0.0, TOWN_RADIUS), look.paper, TOWN_OUTLINE);
            pen.fill(disc(0.0, 0.0, TOWN_DOT_RADIUS), look.ink);
        }
        MarkKind::Home(Rank::Village, _) => {
            pen.fill_and_outline(disc(0.0, 0.0, 0.5), look.paper, 0.18)
        }
        MarkKind::Home(Rank::Hamlet, _) => pen.fill(disc(0.0, 0.0, 0.4), look.ink),
        MarkKind::Home(Rank::Farm, _) => {
            pen.fill(rectangle(Rect::new(-0.3, -0.3, 0.3, 0.3)), look.ink)
        }
        MarkKind::Mill => {
            pen.fill_and_outline(disc(0.0, 0.0, 0.45), look.paper, 0.14);
            let spoke = |step: u8| {
                [0.0, 0.78].map(|reach| {
                    (heading(f64::from(step) * std::f64::consts::TAU / 8.0) * reach).to_point()
                })
            };
            pen.stroke(polylines((0..8).map(spoke)), 0.12);
        }
        MarkKind::Ford => pen.fill_and_outline(
            closed(&points(&[(0.0, -0.55), (0.55, 0.0), (0.0, 0.55), (-0.55, 0.0)])),
            look.paper,
            0.14,
        ),
        MarkKind::Ruin => [(0.0, -0.5), (-0.52, 0.38), (0.52, 0.38)]
            .into_iter()
            .for_each(|(x, y)| pen.fill(disc(x, y, 0.27), look.ink)),
        MarkKind::Tower => {
            pen.fill(rectangle(Rect::new(-0.42, -0.42, 0.42, 0.42)), look.ink);
            pen.lines(&[&[(0.0, 0.0), (0.0, -1.4), (0.7, -1.15), (0.0, -0.92)]], 0.14);
        }
        MarkKind::Marker(kind) => symbols::marker(pen, kind),
        MarkKind::Summit => pen.polygon(&[(0.0, -0.75), (0.7, 0.48), (-0.7, 0.48)], look.ink, 0.1),
    }
}
