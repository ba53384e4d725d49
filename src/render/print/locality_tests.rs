use std::collections::BTreeSet;

use kurbo::Point;
use serde_json::json;

use super::tests::{drawn, labels, layer};
use crate::World;
use crate::generate::places::local_tests::{changed, generated, level_road_spot, share, world};
use crate::render::look::Part;
use crate::render::scene::{Item, Scene};
use crate::render::styles::Style;
use crate::world::Rank;

/// Whether a point of a sheet lies more than a fifth of the map from a position in metres.
fn is_far(world: &World, scene: &Scene, at: [f64; 2], point: Point) -> bool {
    let ([x, y], map) = (share(world, at), scene.world);
    point.distance(map.origin() + (x * map.width(), y * map.height())) > 0.2 * map.width()
}

/// The far points of the mountains and the trees, in hundredths of a millimetre as an SVG has them. The
/// sheet has no names, as the symbols under one that moves have to change.
fn far_symbols(world: &World, at: [f64; 2]) -> BTreeSet<[i64; 2]> {
    let scene =
        drawn(world, Style::Parchment, "a4", |design, _| design.settings.hide = vec![Part::Labels]);
    let points = |item: &Item| match item {
        Item::Stamp { at, .. } => vec![*at],
        _ => item
            .shapes()
            .iter()
            .flat_map(|it| it.path.iter())
            .filter_map(|it| it.end_point())
            .collect(),
    };
    let all =
        ["mountains", "forests"].into_iter().flat_map(|id| layer(&scene, id)).flat_map(points);
    let far = all.filter(|&it| is_far(world, &scene, at, it));
    far.map(|it| [it.x, it.y].map(|mm| (mm * 100.0).round() as i64)).collect()
}

/// Each far name with its place.
fn far_names(world: &World, at: [f64; 2]) -> BTreeSet<String> {
    let scene = drawn(world, Style::Parchment, "a4", |_, _| {});
    let far =
        labels(&scene, "labels").into_iter().filter(|it| is_far(world, &scene, at, it.1.center()));
    far.map(|it| format!("{it:?}")).collect()
}

/// The washes of a range or a wood are simplified ring by ring, so a few of their points may differ. And
/// a wide name may take a place that has come free far away.
fn assert_far_points_stay(old: &World, new: &World, at: [f64; 2]) {
    let [before, after] = [old, new].map(|world| far_symbols(world, at));
    let lost = before.difference(&after).count();
    assert!(20 * lost < before.len(), "{lost} of {} points", before.len());
    let [before, after] = [old, new].map(|world| far_names(world, at));
    let lost = Vec::from_iter(before.difference(&after));
    assert!(5 * lost.len() < before.len(), "{lost:?} of {} names", before.len());
}

#[test]
fn most_far_labels_mountains_and_trees_stay_when_a_town_moves_or_a_lake_is_added() {
    for old in [world(0), world(1)] {
        let town = old.places.settlements.iter().find(|it| it.rank == Rank::Town).unwrap();
        let to = share(old, [town.x + 0.015 * old.extent.longer_m, town.y]);
        let new = changed(old, &json!({ "change": [{ "id": town.id, "at": to }] }));
        assert!(json!(new.places.roads) != json!(old.places.roads));
        assert_far_points_stay(old, &new, [town.x, town.y]);
    }
    let (old, at) = (world(0), level_road_spot(world(0), 0));
    let lake = json!({ "lake": [{ "at": share(old, at), "radius": 0.015 }] });
    assert_far_points_stay(old, &generated(old, &lake, false), at);
}
