use std::collections::BTreeSet;
use std::sync::LazyLock;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::super::{ChangeInputs, apply_changes, base_list_of};
use crate::World;
use crate::recipe::Recipe;
use crate::testing::{seeded, small_world, wide_worlds};
use crate::util::geometry::{At, Point, point};
use crate::util::warnings::Warnings;
use crate::world::{Line, Outlines, Rank, Renames, RoadKind, RoadNetwork, distance_to_line, names};

/// Worlds of 40, 400 and 4,000 km.
pub(crate) fn world(number: usize) -> &'static World {
    static ISLAND: LazyLock<World> = LazyLock::new(|| small_world("format = 3\nseed = 7"));
    match number % 3 {
        0 => &ISLAND,
        1 => &wide_worlds()[1],
        _ => &wide_worlds()[3],
    }
}

fn recipe_with(world: &World, keys: &Value) -> Recipe {
    let mut recipe = Recipe::from_toml(world.recipe()).unwrap();
    recipe.set_json(keys).unwrap();
    recipe
}

pub(crate) fn generated(world: &World, keys: &Value, keeps: bool) -> World {
    let mut recipe = recipe_with(world, keys);
    if keeps {
        recipe.keep(world).unwrap();
    }
    crate::generate(&recipe).unwrap()
}

/// The world with these changes, made as they are on a saved one.
pub(crate) fn changed(world: &World, keys: &Value) -> World {
    let (settings, mut world) = (recipe_with(world, keys).settings(), world.clone());
    let (changes, naming, places) = (&settings.changes, &settings.names, &settings.places);
    let base = base_list_of(&world, places, &Renames::new());
    let inputs = ChangeInputs {
        changes,
        naming,
        places,
        history: &settings.history,
        is_network_stale: true,
    };
    apply_changes(&mut world, base, inputs, &Warnings::default());
    world.provenance.set_settings(settings);
    world
}

pub(crate) fn share(world: &World, [x, y]: [f64; 2]) -> [f64; 2] {
    [x / world.extent.width_m(), y / world.extent.height_m()]
}

/// The middle of a road over land.
fn on_a_road(world: &World, pick: usize) -> [f64; 2] {
    let is_fit = |it: &&crate::Road| it.kind == RoadKind::Road && it.points.len() > 8;
    let roads = Vec::from_iter(world.places.roads.iter().filter(is_fit));
    let points = &roads[pick % roads.len()].points;
    points[points.len() / 2]
}

/// The n-th spot on a road where a lake would lie. By the shore it would be a bay.
pub(crate) fn level_road_spot(world: &World, n: usize) -> [f64; 2] {
    let surface = super::CostSurface::of(world);
    let is_level_inland = |at: &[f64; 2]| {
        let cell = surface.cell_at(*at);
        surface.from_sea[cell] > 4.0 * surface.cells_per_pct && surface.slope[cell] < 0.15
    };
    let spots = (0..world.places.roads.len()).map(|pick| on_a_road(world, pick));
    spots.filter(is_level_inland).nth(n).unwrap()
}

/// Asserts that each road that stays farther than `reach` of the map from all `edits` is in both worlds.
fn assert_far_roads_stay(old: &World, new: &World, edits: &[[f64; 2]], reach: f64) {
    let is_far = |line: &Line| {
        edits.iter().all(|&at| distance_to_line(line, point(at)) > reach * old.extent.longer_m)
    };
    let [before, after] = [old, new].map(|world| {
        let far = world.places.roads.iter().filter(|it| is_far(&it.points));
        BTreeSet::from_iter(far.map(|it| json!((it.kind, &it.points)).to_string()))
    });
    assert!(before.len() > old.places.roads.len() / 4, "the reach leaves too little to compare");
    assert_eq!(before.symmetric_difference(&after).count(), 0, "{edits:?}");
}

fn assert_all_are_joined(world: &World) {
    let network = RoadNetwork::of(world);
    let homes = world.places.settlements.iter().map(|it| [it.x, it.y]);
    let ends = Vec::from_iter(world.places.roads.iter().flat_map(super::super::roads::ends));
    assert!(homes.clone().all(|at| ends.contains(&at)));
    let all = Vec::from_iter(homes.map(|at| network.access(point(at)).unwrap()));
    assert!(network.journeys(all[0], &all).iter().all(Option::is_some));
}

/// Asserts that the realms and the peoples keep their land, and each settlement but one its realm.
fn assert_realms_stay(old: &World, new: &World, moved: &str) {
    let lines = |world: &World| {
        let realms = world.places.realms.iter().map(|it| (&it.id, &it.name, &it.outlines));
        json!((Vec::from_iter(realms), &world.places.borders, &world.places.peoples))
    };
    assert!(lines(old) == lines(new));
    for home in new.places.settlements.iter().filter(|it| it.id != moved) {
        let before = old.places.settlements.iter().find(|it| it.id == home.id).unwrap();
        assert_eq!((&before.name, before.realm), (&home.name, home.realm));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_settlement_that_moves_or_goes_changes_only_its_own_roads(
        number in 0..3usize, pick in any::<usize>(), spot in any::<usize>(), how in 0..4,
    ) {
        let old = world(number);
        let homes = Vec::from_iter(old.places.settlements.iter().filter(|it| it.rank != Rank::Capital));
        let (home, step_m) = (homes[pick % homes.len()], 0.008 * old.extent.longer_m);
        let change = match how {
            0 => json!({ "id": home.id, "remove": true }),
            1 => json!({ "id": home.id, "at": share(old, on_a_road(old, spot)) }),
            _ => json!({ "id": home.id, "at": share(old, [home.x + step_m, home.y - step_m]) }),
        };
        let new = changed(old, &json!({ "change": [change] }));
        let moved = new.places.settlements.iter().find(|it| it.id == home.id);
        let edits = Vec::from_iter([home].into_iter().chain(moved).map(|it| [it.x, it.y]));
        assert_far_roads_stay(old, &new, &edits, 0.1);
        assert_all_are_joined(&new);
        assert_realms_stay(old, &new, &home.id);
        if let Some(moved) = moved {
            let around = Outlines::of_realms(&new.places).at(Point::new(moved.x, moved.y));
            prop_assert_eq!(moved.realm, around);
        }
    }
}

#[test]
fn a_lake_across_a_road_changes_nothing_far_from_it() {
    for (number, keeps) in [(0, false), (0, true), (1, true), (2, false)] {
        let old = world(number);
        let at = level_road_spot(old, usize::from(keeps));
        let keys = json!({ "lake": [{ "at": share(old, at), "radius": 0.015 }] });
        let new = generated(old, &keys, keeps);
        assert!(new.is_open_water(point(at)), "world {number} got no lake");
        let overland = new.places.roads.iter().filter(|it| it.kind == RoadKind::Road);
        assert!(overland.flat_map(|it| &it.points).all(|it| *it != at));
        assert_far_roads_stay(old, &new, &[at], 0.1);
        assert_all_are_joined(&new);
        assert_realms_stay(old, &new, "");
        let [before, after] = [old, &new].map(|world| {
            let is_far = |it: &&crate::Landmark| {
                point(at).distance(Point::new(it.x, it.y)) > 0.15 * old.extent.longer_m
            };
            let landmarks = Vec::from_iter(world.places.landmarks.iter().filter(is_far));
            json!((landmarks, &world.places.society.provinces))
        });
        assert!(before == after, "world {number}");
        let known = BTreeSet::from_iter(names(&old.places, &old.waters));
        let invented =
            Vec::from_iter(names(&new.places, &new.waters).filter(|it| !known.contains(it)));
        assert!(invented.len() <= 2, "{invented:?}");
    }
}

#[test]
fn places_that_are_kept_or_changed_by_nothing_are_the_same_bytes() {
    for old in [world(0), world(2)] {
        let features = |world: &World| json!((&world.places, &world.waters));
        assert!(features(&generated(old, &json!({}), true)) == features(old));
        assert!(features(&changed(old, &json!({}))) == features(old));
    }
}

#[test]
fn on_another_land_all_is_drawn_anew() {
    let new = generated(world(0), &json!({ "seed": "another" }), true);
    assert_all_are_joined(&new);
    assert!(new.places.settlements.iter().all(|it| it.realm.is_some()));
}

#[test]
fn a_new_capital_or_a_removed_realm_moves_only_its_own_borders() {
    let old = world(2);
    let town = old.places.settlements.iter().find(|it| it.rank == Rank::Town).unwrap();
    let removed = &old.places.realms[0].id;
    for change in
        [json!({ "id": town.id, "rank": "capital" }), json!({ "id": removed, "remove": true })]
    {
        let new = changed(old, &json!({ "change": [change] }));
        assert_ne!(new.places.realms.len(), old.places.realms.len());
        let realm = |world: &World, home: &crate::Settlement| {
            world.places.realms[home.realm.unwrap()].id.clone()
        };
        for home in &old.places.settlements {
            let after =
                realm(&new, new.places.settlements.iter().find(|it| it.id == home.id).unwrap());
            let is_founded = old.places.realms.iter().all(|it| it.id != after);
            assert!(after == realm(old, home) || is_founded || realm(old, home) == *removed);
        }
        let stays =
            |it: &&crate::Border| old.places.borders.iter().any(|old| old.points == it.points);
        let staying = new.places.borders.iter().filter(stays).count();
        assert!((old.places.borders.len() / 2..new.places.borders.len()).contains(&staying));
    }
}

#[test]
fn given_roads_and_land_of_no_realm_are_taken_as_they_are() {
    use super::super::{KeptPlaces, PlaceSettings};
    use crate::world::{BasePlaces, Network};
    // As another program might give them: a realm with no capital, one that is missing, and few roads.
    let mut given = world(0).clone();
    let places = &mut given.geography.places;
    let last = places.realms.pop().unwrap().id;
    let count = places.realms.len();
    places.realms[0].capital.take().inspect(|&it| places.settlements[it].rank = Rank::Town);
    for home in places.settlements.iter_mut().filter(|it| it.realm == Some(count)) {
        (home.realm, home.rank) = (None, home.rank.max(Rank::Port));
    }
    places.borders.retain(|it| !it.realms.contains(&count));
    places.society.provinces.retain(|it| it.realm != last);
    places.roads.retain(|it| !it.minor);
    let base = BasePlaces { network: Some(Network::of(&given.places)), ..BasePlaces::of(&given) };
    let kept = KeptPlaces::of(base, given.extent, &PlaceSettings::default(), &Default::default());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.json");
    std::fs::write(&path, kept.to_json()).unwrap();
    let new = generated(world(0), &json!({ "places": { "keep": path } }), false);
    assert_realms_stay(&given, &new, "");
    assert!(json!(new.places.roads) == json!(given.places.roads));
    assert!(
        json!(new.places.society.provinces.iter().map(|it| &it.outlines).collect::<Vec<_>>())
            == json!(
                given.places.society.provinces.iter().map(|it| &it.outlines).collect::<Vec<_>>()
            )
    );
}

#[test]
fn two_kingdoms_meet_on_the_line_that_was_drawn_in_zooms_too() {
    let old = world(0);
    let mut homes =
        Vec::from_iter(old.places.settlements.iter().map(|it| share(old, [it.x, it.y])));
    homes.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let ring = [[-0.1, -0.1], [0.45, -0.1], [0.55, 0.5], [0.45, 0.55], [0.5, 1.1], [-0.1, 1.1]];
    let keys = json!({
        "places": { "realms": 0 },
        "settlement": [
            { "at": homes[0], "name": "Ard", "rank": "capital", "realm": "Westmark" },
            { "at": homes[homes.len() - 1], "name": "Bel", "rank": "capital", "realm": "Eastmark" },
        ],
        "realm": [{ "name": "Westmark", "color": "#204080", "outline": ring }],
    });
    let new = generated(old, &keys, false);
    let realms =
        Vec::from_iter(new.places.realms.iter().map(|it| (&*it.name, it.color.as_deref())));
    assert_eq!(realms, [("Westmark", Some("#204080")), ("Eastmark", None)]);
    let line: Line =
        ring.iter().chain(&ring[..1]).map(|&at| new.extent.metres_at(At(at))).collect();
    for home in &new.places.settlements {
        let is_inside =
            Outlines::of([&vec![line.clone()]]).at(Point::new(home.x, home.y)).is_some();
        assert_eq!(home.realm, Some(usize::from(!is_inside)), "{}", home.name);
    }
    let (region, size) = (Some([0.45, 0.45, 0.6, 0.6]), Some(128));
    let zoom = new.zoom(&crate::ZoomOptions { region, size, ..Default::default() }).unwrap();
    // A zoom simplifies its lines by a fraction of its pixel.
    for (world, most_m) in [(&new, 1.0), (&zoom, 0.2 * zoom.extent.longer_m / 128.0)] {
        let origin = world.area_m().origin().to_vec2();
        let points = Vec::from_iter(world.places.borders.iter().flat_map(|it| &it.points));
        assert!(points.len() > 2);
        let gaps = points.into_iter().map(|&at| distance_to_line(&line, point(at) + origin));
        let widest_m = gaps.fold(0.0, f64::max);
        assert!(widest_m < most_m, "{widest_m} m");
    }
}
