//! What the page needs to select a thing, show its card and drag it.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Affine, Rect, Shape};

use super::RecipeTree;
use super::replies::{Label, Road, Spot, Tether, Thing};
use crate::generate::places::OwnNames;
use crate::recipe::Settings;
use crate::render::{self, Item, Scene};
use crate::util::geometry::{Point, points_of, simplified};
use crate::util::text::single_spaced;
use crate::world::{self, Fact, Geography, Line, whole_id};

/// How far a line may be simplified, as a fraction of the picture's side. It is less than a pixel of the page.
const LINE_TOLERANCE: f64 = 0.0007;
/// Map coordinates are rounded to one part in this many, which keeps their JSON short.
const COORDINATE_STEPS: f64 = 1e7;

/// The shapes and the facts of a world's things. They are costly to find, and hold under other names.
pub(super) struct Catalogue(Vec<Entry>);

struct Entry {
    /// Without its name, its note and its facts.
    thing: Thing,
    facts: Vec<Fact>,
}

impl Catalogue {
    pub fn of(world: &Geography, settings: &Settings) -> Self {
        let (tints, measures) =
            (settings.map.realm_tints(&world.places), settings.map.units.measures());
        let entry = |thing: &world::Thing| {
            let realm = world.places.realms.iter().position(|it| it.id == thing.id);
            let color = realm.map(|index| tints[index].to_string());
            Entry {
                thing: Thing { color, ..shape_of(world, thing) },
                facts: world.facts(thing, measures),
            }
        };
        Self(world.things().iter().map(entry).collect())
    }

    /// The things with the names and notes that they have in `world`. That may differ from the
    /// catalogue's own world in nothing else, and the same things must be nameless in both.
    pub fn named_as(&self, world: &Geography) -> Vec<Thing> {
        let things = world.things();
        let names: BTreeMap<&str, &str> = things.iter().map(|it| (it.id, it.name)).collect();
        let in_words = |fact: &Fact| {
            let values = fact.values.iter().map(|(words, id)| {
                id.as_deref().and_then(|id| names.get(id).copied()).unwrap_or(words)
            });
            [fact.heading.into(), Vec::from_iter(values).join(", ")]
        };
        let named = |(entry, thing): (&Entry, &world::Thing)| Thing {
            name: thing.name.into(),
            note: thing.annotation.note.clone(),
            secret: thing.annotation.secret,
            facts: entry.facts.iter().map(in_words).collect(),
            story: super::stories::of(world, thing.id),
            ..entry.thing.clone()
        };
        self.0.iter().zip(&things).map(named).collect()
    }
}

/// What a thing is and where it lies.
fn shape_of(world: &Geography, thing: &world::Thing) -> Thing {
    let (Geography { places, waters, .. }, id) = (world, thing.id);
    let landmark = places.landmarks.iter().find(|it| it.id == id);
    let lines = (waters.rivers.iter().filter(|it| it.id == id).map(|it| &it.points))
        .chain(waters.lakes.iter().filter(|it| it.id == id).map(|it| &it.outline))
        .chain(places.realms.iter().filter(|it| it.id == id).flat_map(|it| &it.outlines))
        .chain(
            places
                .society
                .provinces
                .iter()
                .filter(|it| it.id == id && thing.kind == "province")
                .flat_map(|it| &it.outlines),
        );
    let class = match thing.kind.as_str() {
        _ if places.settlements.iter().any(|it| it.id == id) => "settlement",
        _ if places.markers.iter().any(|it| it.id == id) => "marker",
        _ if landmark.is_some() => "landmark",
        _ if places.plans.buildings.iter().any(|it| it.id == id) => "building",
        "street" | "ward" => "building",
        kind => kind,
    };
    let map_m = world.root().extent.longer_m;
    Thing {
        id: whole_id(id).into(),
        name: String::new(),
        class: class.into(),
        kind: thing.kind.clone(),
        at: map_coordinates(world, thing.middle),
        reach: landmark.map_or(0.0, |it| it.radius_m / map_m),
        plan: (class == "settlement").then(|| 0.5 * thing.map_m / map_m),
        lines: lines.map(|line| map_line(world, line)).collect(),
        color: None,
        note: String::new(),
        secret: false,
        facts: Vec::new(),
        story: None,
    }
}

/// The roads of the world that `recipe` makes.
pub(super) fn roads(world: &Geography, recipe: &RecipeTree) -> Vec<Road> {
    let road = |it: &world::Road| Road {
        line: map_line(world, &it.points),
        drawn: it.drawn.and_then(|index| recipe.uid("road", index)),
        secret: it.secret,
    };
    world.places.roads.iter().map(road).collect()
}

/// The name that each id has in the base list of a root world.
pub(super) fn generated_names(world: &Geography, settings: &Settings) -> BTreeMap<String, String> {
    let mut base = Arc::unwrap_or_clone(world.base_places(&settings.names.rename));
    OwnNames::of(world, &settings.changes, &settings.names).hide_in_base(&mut base);
    let things = base.names_mut().filter(|(id, _)| !id.is_empty());
    things.map(|(id, name)| (id.into(), std::mem::take(name))).collect()
}

/// The symbols, the labels and the title on a sheet.
pub(super) fn spots(scene: &Scene, world: &Geography) -> Vec<Spot> {
    let position = |at: Point| {
        let [x, y, ..] = from_sheet(world, scene, Rect::from_points(at, at));
        [x, y]
    };
    let in_map = |rect: Rect| from_sheet(world, scene, rect).map(|side| side as f32);
    let spot = |spot: &render::Spot| Spot {
        id: whole_id(&spot.id).into(),
        boxes: spot.boxes.iter().copied().map(in_map).collect(),
        label: spot.label.map(|it| Label {
            at: position(it.centre),
            angle: it.angle,
            curve: it.curve,
            tether: it.tether.map(|(symbol, fraction)| Tether { at: position(symbol), fraction }),
        }),
    };
    let plain = |text: &str| single_spaced(text).to_uppercase();
    let furniture =
        scene.layers.iter().filter(|layer| layer.id != "labels").flat_map(|it| &it.items);
    let title = furniture.filter_map(|item| match item {
        Item::Label { text, shapes, .. } if plain(text) == plain(&scene.title) => {
            let boxes = shapes.iter().map(|it| in_map(it.path.bounding_box())).collect();
            Some(Spot { id: String::new(), boxes, label: None })
        }
        _ => None,
    });
    scene.spots.iter().map(spot).chain(title).collect()
}

/// Turns a box in the map coordinates of a world or a zoom into those of its root world.
pub(super) fn in_root_map(world: &Geography, own: Rect) -> [f64; 4] {
    let (area, (width_m, depth_m)) = (world.area_m(), world.root().extent_m());
    let x = |own: f64| (area.x0 + own * area.width()) / width_m;
    let y = |own: f64| (area.y0 + own * area.height()) / depth_m;
    [x(own.x0), y(own.y0), x(own.x1), y(own.y1)]
}

/// Turns a box on the sheet of a world or a zoom into the map coordinates of its root world.
pub(super) fn from_sheet(world: &Geography, scene: &Scene, rect: Rect) -> [f64; 4] {
    let (rect, size) = (rect - scene.world.origin().to_vec2(), scene.world.size());
    let to_own_map = Affine::scale_non_uniform(1.0 / size.width, 1.0 / size.height);
    in_root_map(world, to_own_map.transform_rect_bbox(rect))
}

/// Turns a position in a world's metres into the map coordinates of its root world.
fn map_coordinates(world: &Geography, at: Point) -> [f64; 2] {
    let own = Point::new(at.x / world.extent.width_m(), at.y / world.extent.height_m());
    let [x, y, ..] = in_root_map(world, Rect::from_points(own, own));
    [x, y].map(|it| (it * COORDINATE_STEPS).round() / COORDINATE_STEPS)
}

/// The same for a line, which is simplified too.
fn map_line(world: &Geography, line: &Line) -> Vec<[f64; 2]> {
    let points = simplified(&points_of(line), LINE_TOLERANCE * world.extent.longer_m);
    points.into_iter().map(|at| map_coordinates(world, at)).collect()
}
