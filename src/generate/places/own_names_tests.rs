use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::local::tests::{generated, world};
use crate::world::{LandmarkKind, Rank};
use crate::{World, ZoomOptions};

/// Every text under a key that holds a name.
fn names_in(value: &Value, is_a_name: bool, found: &mut BTreeSet<String>) {
    match value {
        Value::String(text) if is_a_name && !text.is_empty() => drop(found.insert(text.clone())),
        Value::Array(items) => items.iter().for_each(|it| names_in(it, is_a_name, found)),
        Value::Object(keys) => keys.iter().for_each(|(key, it)| {
            names_in(it, ["name", "leads_to", "ruler", "faith"].contains(&key.as_str()), found)
        }),
        _ => {}
    }
}

fn names_of(world: &World) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    names_in(&json!((&world.places, &world.waters)), false, &mut found);
    found
}

#[test]
fn only_the_authors_names_are_left_in_a_world_its_zooms_and_its_copy_for_players() {
    let old = world(0);
    let (capital, town) = (&old.places.settlements[0], &old.places.settlements[5]);
    let keys = json!({
        "names": { "invent": false, "rename": { &town.name: "Renamed" } },
        "change": [{ "id": capital.id, "name": "Changed" }],
        "label": [{ "at": [0.5, 0.5], "name": "Pinned" }],
        "marker": [{ "at": [0.4, 0.4], "name": "Hushed", "secret": true }],
    });
    let new = generated(old, &keys, false);
    let own = |names: &[&str]| BTreeSet::from_iter(names.iter().map(|&it| it.to_owned()));
    assert_eq!(names_of(&new), own(&["Changed", "Hushed", "Pinned", "Renamed"]));
    assert_eq!(new.places.settlements.len(), old.places.settlements.len());
    assert!(old.places.landmarks.iter().any(|it| it.kind == LandmarkKind::Ruin));
    assert!(new.places.landmarks.iter().all(|it| !it.kind.is_built()));
    assert_eq!(new.places.markers.len(), 1);
    let told = json!(new.places.society).to_string();
    assert!(told.contains("Changed") && !told.contains("nameless"));

    assert_eq!(capital.rank, Rank::Capital);
    let around = Some(capital.id.clone());
    let zoom = new.zoom(&ZoomOptions { around, size: Some(256), ..Default::default() }).unwrap();
    assert!(zoom.places.plans.buildings.iter().any(|it| !it.id.is_empty()));
    assert!(names_of(&zoom).is_subset(&names_of(&new)), "{:?}", names_of(&zoom));

    let players = new.for_players().unwrap();
    let inputs = players.provenance.inputs.values().map(|it| String::from_utf8_lossy(it));
    let handed = json!((&players.places, players.generated.as_deref())).to_string()
        + &String::from_iter(inputs);
    for name in names_of(old).iter().chain(&own(&["Hushed"])).filter(|it| **it != town.name) {
        assert!(!handed.contains(&format!("\"{name}\"")), "{name}");
    }
}
