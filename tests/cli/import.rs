//! A map of Azgaar's generator stays itself, and takes changes like any world.

#[path = "../../src/io/azgaar/sample.rs"]
mod sample;

use islewright::{Biome, Rank, RoadKind, Water, World};
use serde_json::json;

use crate::support::Scratch;
use sample::{BURGS, COLUMNS, LAKE, RIVER_ROW, ROWS};

const IMPORT: &str = "generate --import map.json --cells 1500 --size 200 --set terrain.working_size=200 --only features";

/// A folder with the sample, and with the `world` that these flags make of it.
fn imported(flags: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("map.json", sample::export().to_string());
    scratch.ok(&format!("{IMPORT} {flags} -o world"));
    scratch
}

fn opened(scratch: &Scratch, folder: &str) -> World {
    World::open(scratch.path(folder)).unwrap()
}

fn add_to_the_recipe(scratch: &Scratch, tables: &str) {
    scratch.write("world/recipe.toml", scratch.text("world/recipe.toml") + tables);
}

#[test]
fn the_land_and_the_places_are_those_of_the_file() {
    let world = opened(&imported(""), "world");
    let (places, waters, cell_m) =
        (world.places(), world.waters(), world.extent_m().0 / COLUMNS as f64);
    let middle = |column: usize, row: usize| [column, row].map(|it| (it as f64 + 0.5) * cell_m);
    let cells_apart = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]) / cell_m;
    assert_eq!(
        (world.seed(), &*places.name, world.extent_m().0.round()),
        ("77", "Testerland", 643_738.0)
    );

    for (column, row) in (0..COLUMNS * ROWS).map(|it| (it % COLUMNS, it / COLUMNS)) {
        let [x, y] = middle(column, row);
        let wanted: &[Water] = match sample::is_land(column, row) {
            true => &[Water::Land, Water::River],
            false if LAKE.contains(&(column, row)) => &[Water::Lake],
            false => &[Water::Ocean],
        };
        assert!(wanted.contains(&world.water_at(x, y).unwrap()), "{column}, {row}");
    }
    let biome = |[x, y]: [f64; 2]| world.biome_at(x, y).unwrap();
    assert_eq!(biome(middle(7, 3)), Biome::DeciduousForest);
    assert_eq!(biome(middle(7, 10)), Biome::SubtropicalDesert);
    assert_eq!(Vec::from_iter(waters.lakes.iter().map(|it| &it.name)), ["Mirrormere"]);
    assert!(waters.lakes[0].level_m > 300.0, "it lies in the hills");
    let wend = waters.rivers.iter().find(|it| it.id == "river-no9").unwrap();
    assert_eq!((&*wend.name, &*wend.annotation.note), ("Wend", "Full of eels."));
    for column in 4..15 {
        assert!(wend.points.iter().any(|&it| cells_apart(it, middle(column, RIVER_ROW)) < 0.6));
    }

    assert_eq!(places.settlements.len(), BURGS.len());
    for (name, column, row) in BURGS {
        let home = places.settlements.iter().find(|it| it.name == name).unwrap();
        assert!(cells_apart([home.x, home.y], middle(column, row)) < 1.0, "{name}");
        assert_eq!(home.realm, sample::state(column, row).checked_sub(1), "{name}");
        assert_eq!(home.harbor, column == 4, "{name}");
        let mut roads = places.roads.iter().filter(|it| it.kind == RoadKind::Road);
        assert_eq!(roads.any(|it| it.points.contains(&[home.x, home.y])), name != "Hermit");
    }
    let capital = &places.settlements[0];
    assert_eq!((capital.rank, capital.population), (Rank::Capital, 5500));
    assert_eq!(capital.people.as_deref(), Some("people-no1"));
    assert_eq!(places.roads.iter().filter(|it| it.kind == RoadKind::Sea).count(), 1);
    let realm = &places.realms[0];
    assert_eq!((&*realm.name, realm.color.as_deref()), ("Kingdom of Norland", Some("#66c2a5")));
    let provinces = Vec::from_iter(places.society.provinces.iter().map(|it| &it.name));
    assert_eq!(provinces, ["Quayle County", "Upland", "Dune March"]);
    let markers = Vec::from_iter(places.markers.iter().map(|it| (&*it.name, &*it.annotation.note)));
    assert_eq!(markers, [("The Maw", "Bats & bones.")]);
    assert_eq!((places.society.year, places.society.events.len()), (Some(512), 0));
    assert!(places.society.profiles.iter().all(|it| it.ruler.is_none() && it.faith.is_none()));
}

#[test]
fn its_folder_makes_it_again_and_a_newer_export_keeps_the_changes() {
    let scratch = imported("");
    std::fs::remove_file(scratch.path("map.json")).unwrap();
    scratch.ok("generate world/recipe.toml --only features --threads 1 -o again");
    assert_eq!(scratch.checksums("again"), scratch.checksums("world"));

    add_to_the_recipe(&scratch, "\n[[change]]\nid = 'place-no3'\nname = 'Tollgate'\n");
    let mut newer = sample::export();
    newer["pack"]["burgs"][6] = json!({ "name": "Newton", "x": 300, "y": 140, "state": 1 });
    newer["pack"]["burgs"][4]["removed"] = true.into();
    newer["pack"]["states"][2]["fullName"] = "Empire of Suth".into();
    newer["settings"]["distanceScale"] = 0.25.into();
    scratch.write("newer.json", newer.to_string());
    for (from, to) in [("--keep world", "kept"), ("world/recipe.toml", "anew")] {
        scratch.ok(&format!("generate {from} --import newer.json --only features -o {to}"));
        let world = opened(&scratch, to);
        let homes = &world.places().settlements;
        let names = std::collections::BTreeSet::from_iter(homes.iter().map(|it| &*it.name));
        assert_eq!(names, ["Dunmarrow", "Hermit", "Newton", "Quayle", "Tollgate"].into());
        let renamed = homes.iter().find(|it| it.name == "Tollgate").unwrap();
        assert_eq!((renamed.population, &*renamed.annotation.note), (3500, "A toll bridge."));
        assert_eq!(world.places().realms[1].name, "Empire of Suth");
        assert_eq!(world.extent_m().0.round(), 321_869.0, "its extent follows the file");
    }
}

#[test]
fn the_recipe_overrules_the_file_and_an_edit_keeps_its_climate() {
    let scratch =
        imported("--set terrain.extent_km=40 --set history.events=true --set names.invent=false");
    add_to_the_recipe(&scratch, "\n[[volcano]]\nat = [0.8, 0.7]\nheight_m = 900\n");
    scratch.ok("generate world/recipe.toml --import map.json --only features -o again");
    let world = opened(&scratch, "again");
    assert_eq!(world.extent_m().0, 40_000.0);
    assert_eq!(world.biome_at(15_000.0, 21_000.0), Some(Biome::SubtropicalDesert));
    assert!(!world.places().society.events.is_empty());
    assert_eq!(world.places().society.provinces[0].name, "Quayle County");

    let said = scratch.warnings("generate world/recipe.toml --import map.json --set terrain.extent_km=8 --only graph -o small");
    assert!(said.contains("cannot bear its summit of 2401 m"), "{said}");
    scratch.fails("generate map.json -o none", 2, "goes after --import");
}

#[test]
fn a_players_folder_holds_no_secret_of_the_file_and_makes_itself_again() {
    let scratch = imported("");
    let secrets = ["marker-no3", "place-no5", "river-no9"];
    let secrets = secrets.map(|id| format!("\n[[change]]\nid = '{id}'\nsecret = true\n"));
    add_to_the_recipe(&scratch, &secrets.concat());
    add_to_the_recipe(
        &scratch,
        "\n[[change]]\nid = 'place-no3'\nnote = ''\nsecret_note = 'A toll bridge.'\n",
    );
    scratch.ok("zoom world --region 0.3,0.3,0.5,0.5 --size 48 --players -o players");
    for name in scratch.checksums("players").into_keys() {
        let text = String::from_utf8_lossy(&scratch.read(&format!("players/{name}"))).into_owned();
        for word in ["The Maw", "Bats &", "Hermit", "of eels", "\"Wend", "A toll bridge"] {
            assert!(!text.contains(word), "{name} tells of {word}");
        }
    }
    scratch.ok("generate players/recipe.toml --only features -o again");
    assert_eq!(scratch.text("again/features.json"), scratch.text("players/features.json"));
    let world = opened(&scratch, "again");
    assert!(world.places().settlements.iter().any(|it| it.name == "Ferrin"));
}
