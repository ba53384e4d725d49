use std::collections::BTreeSet;

use kurbo::Point;
use serde_json::json;

use super::tests::{drawn, layer};
use crate::World;
use crate::generate::places::local_tests::{changed, generated, level_road_spot, share, world};
use crate::render::scene::Item;
use crate::render::styles::Style;
use crate::world::Rank;

/// The points of the labels, mountains and trees that lie more than a fifth of the map from `at`, in
/// hundredths of a millimetre, as an SVG has them.
fn far_points(world: &World, at: [f64; 2]) -> BTreeSet<(&'static str, [i64; 2])> {
    let scene = drawn(world, Style::Parchment, "a4", |_, _| {});
    let ([x, y], map) = (share(world, at), scene.world);
    let edit = Point::new(map.x0 + x * map.width(), map.y0 + y * map.height());
    let points = |item: &Item| match item {
        Item::Stamp { at, .. } => vec![*at],
        _ => item
            .shapes()
            .iter()
            .flat_map(|it| it.path.iter())
            .filter_map(|it| it.end_point())
            .collect(),
    };
    let of_layer = |id: &'static str| {
        let far = layer(&scene, id)
            .iter()
            .flat_map(points)
            .filter(|it| it.distance(edit) > 0.2 * map.width());
        far.map(move |it| (id, [it.x, it.y].map(|mm| (mm * 100.0).round() as i64)))
    };
    ["labels", "mountains", "forests"].into_iter().flat_map(of_layer).collect()
}

/// The washes of a range or a wood are simplified ring by ring, so a few of their points may differ.
fn assert_far_points_stay(old: &World, new: &World, at: [f64; 2]) {
    let [before, after] = [old, new].map(|world| far_points(world, at));
    let differing = Vec::from_iter(before.symmetric_difference(&after));
    assert!(differing.iter().all(|it| it.0 != "labels"));
    assert!(
        100 * differing.len() < before.iter().filter(|it| it.0 != "labels").count(),
        "{} of {}",
        differing.len(),
        before.len()
    );
}

#[test]
fn far_labels_mountains_and_trees_stay_when_a_town_moves_or_a_lake_is_added() {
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
