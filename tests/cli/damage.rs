//! A saved world is checked against its manifest when it is read.

use serde_json::json;

use crate::support::Desk;

fn desk_with_two_worlds() -> Desk {
    let desk = Desk::new();
    desk.small("--seed 1 --only features,graph -o world");
    desk.small("--seed 2 --only features,graph -o other");
    desk
}

#[test]
fn each_file_that_is_cut_short_or_from_another_world_is_refused_with_a_cure_that_works() {
    let desk = desk_with_two_worlds();
    let whole = desk.checksums("world");
    for name in
        whole.keys().filter(|name| !["recipe.toml", "manifest.json"].contains(&name.as_str()))
    {
        let (path, own) = (format!("world/{name}"), desk.read(&format!("world/{name}")));
        let (line, group) = match name.as_str() {
            "graph.json" => ("render world --view mesh -o view.svg", "graph"),
            _ => ("export world --for unity --size 33 -o out", "features"),
        };
        for damaged in [own[..own.len() / 2].to_vec(), desk.read(&format!("other/{name}"))] {
            if damaged != own {
                desk.write(&path, damaged);
                desk.fails(line, 2, name);
                desk.fails(
                    line,
                    2,
                    &format!("generate \"world/recipe.toml\" --only {group} --force -o \"world\""),
                );
            }
        }
        desk.ok(&format!("generate world/recipe.toml --only {group} --force -o world"));
        assert_eq!(desk.read(&path), own);
    }
    desk.write("world/manifest.json", &desk.read("world/manifest.json")[..100]);
    desk.fails("render world -o map.svg", 2, "cut short; make the world again with");
    desk.ok("generate world/recipe.toml --only features --force -o world");
    desk.ok("render world -o map.svg");
}

#[test]
fn json_that_an_editor_saved_again_is_the_same_world() {
    let desk = desk_with_two_worlds();
    desk.ok("render world -o before.svg");
    for name in desk.checksums("world").keys().filter(|name| name.ends_with(".json")) {
        let path = format!("world/{name}");
        let spaced = serde_json::to_string_pretty(&desk.json(&path)).unwrap();
        desk.write(&path, format!("\u{feff}{}", spaced.replace('\n', "\r\n")));
    }
    for line in [
        "render world -o after.svg",
        "render world --view mesh -o view.svg",
        "export world --for gis -o gis",
    ] {
        assert_eq!(desk.warnings(line), "", "{line}");
    }
    assert!(desk.read("after.svg") == desk.read("before.svg"));
}

#[test]
fn features_that_were_edited_by_hand_are_drawn_with_a_warning() {
    let desk = desk_with_two_worlds();
    let mut features = desk.json("world/features.json");
    let towns = features["settlements"].as_array_mut().unwrap();
    let (x, y) = (towns[0]["x"].clone(), towns[0]["y"].clone());
    *towns = vec![json!({ "name": "Handmade", "x": x, "y": y })];
    features["rivers"].as_array_mut().unwrap().remove(0);
    features["realms"].as_array_mut().unwrap().remove(0);
    desk.write("world/features.json", features.to_string());
    for line in [
        "render world --style political -o map.svg",
        "export world --for gis -o gis",
        "export world --for tiled -o tiles",
    ] {
        assert!(desk.warnings(line).contains("features.json was changed"), "{line}");
    }
    assert!(desk.text("map.svg").contains("Handmade"));
    assert!(
        desk.warnings("generate world/recipe.toml --only map -o world")
            .contains("without your changes")
    );
    assert!(desk.text("world/features.json").contains("Handmade"));
}

#[test]
fn an_edited_recipe_changes_the_looks_at_once_and_says_what_must_wait() {
    let desk = desk_with_two_worlds();
    let old =
        desk.json("world/features.json")["settlements"][0]["name"].as_str().unwrap().to_owned();
    desk.small(&format!("--seed 1 --set names.rename.{old}=First --only features -o world"));
    desk.write("world/recipe.toml", desk.text("world/recipe.toml").replace("First", "Second"));
    assert_eq!(desk.warnings("render world -o map.svg"), "");
    assert!(desk.text("map.svg").contains("Second") && !desk.text("map.svg").contains("First"));

    desk.write(
        "world/recipe.toml",
        desk.text("world/recipe.toml").replace("seed = \"1\"", "seed = 9"),
    );
    assert!(
        desk.warnings("render world -o again.svg")
            .contains("seed changed after the world was made")
    );
    assert!(desk.read("again.svg") == desk.read("map.svg"));
}
