//! A saved world is checked against its manifest when it is read.

use serde_json::json;

use crate::support::Scratch;

fn desk_with_two_worlds() -> Scratch {
    let scratch = Scratch::new();
    scratch.small("--seed 1 --only features,graph -o world");
    scratch.small("--seed 2 --only features,graph -o other");
    scratch
}

#[test]
fn each_file_that_is_cut_short_or_from_another_world_is_refused_with_a_cure_that_works() {
    let scratch = desk_with_two_worlds();
    let whole = scratch.checksums("world");
    for name in
        whole.keys().filter(|name| !["recipe.toml", "manifest.json"].contains(&name.as_str()))
    {
        let (path, own) = (format!("world/{name}"), scratch.read(&format!("world/{name}")));
        let (line, group) = match name.as_str() {
            "graph.json" => ("render world --view mesh -o view.svg", "graph"),
            _ => ("export world --for unity --size 33 -o out", "features"),
        };
        for damaged in [own[..own.len() / 2].to_vec(), scratch.read(&format!("other/{name}"))] {
            if damaged != own {
                scratch.write(&path, damaged);
                scratch.fails(line, 2, name);
                scratch.fails(
                    line,
                    2,
                    &format!("generate \"world/recipe.toml\" --only {group} --force -o \"world\""),
                );
            }
        }
        scratch.ok(&format!("generate world/recipe.toml --only {group} --force -o world"));
        assert_eq!(scratch.read(&path), own);
    }
    scratch.write("world/manifest.json", &scratch.read("world/manifest.json")[..100]);
    scratch.fails("render world -o map.svg", 2, "cut short; make the world again with");
    scratch.ok("generate world/recipe.toml --only features --force -o world");
    scratch.ok("render world -o map.svg");
}

#[test]
fn json_that_an_editor_saved_again_is_the_same_world() {
    let scratch = desk_with_two_worlds();
    scratch.ok("render world -o before.svg");
    for name in scratch.checksums("world").keys().filter(|name| name.ends_with(".json")) {
        let path = format!("world/{name}");
        let spaced = serde_json::to_string_pretty(&scratch.json(&path)).unwrap();
        scratch.write(&path, format!("\u{feff}{}", spaced.replace('\n', "\r\n")));
    }
    for line in [
        "render world -o after.svg",
        "render world --view mesh -o view.svg",
        "export world --for gis -o gis",
    ] {
        assert_eq!(scratch.warnings(line), "", "{line}");
    }
    assert!(scratch.read("after.svg") == scratch.read("before.svg"));
}

#[test]
fn features_that_were_edited_by_hand_are_drawn_with_a_warning() {
    let scratch = desk_with_two_worlds();
    let mut features = scratch.json("world/features.json");
    let towns = features["settlements"].as_array_mut().unwrap();
    let (x, y) = (towns[0]["x"].clone(), towns[0]["y"].clone());
    *towns = vec![json!({ "name": "Handmade", "x": x, "y": y })];
    features["rivers"].as_array_mut().unwrap().remove(0);
    features["realms"].as_array_mut().unwrap().remove(0);
    scratch.write("world/features.json", features.to_string());
    for line in [
        "render world --style political -o map.svg",
        "export world --for gis -o gis",
        "export world --for tiled -o tiles",
    ] {
        assert!(scratch.warnings(line).contains("features.json was changed"), "{line}");
    }
    assert!(scratch.text("map.svg").contains("Handmade"));
    assert!(
        scratch
            .warnings("generate world/recipe.toml --only map -o world")
            .contains("without your changes")
    );
    assert!(scratch.text("world/features.json").contains("Handmade"));
}

#[test]
fn an_edited_recipe_changes_the_looks_at_once_and_says_what_must_wait() {
    let scratch = desk_with_two_worlds();
    let old =
        scratch.json("world/features.json")["settlements"][0]["name"].as_str().unwrap().to_owned();
    scratch.small(&format!("--seed 1 --set names.rename.{old}=First --only features -o world"));
    scratch
        .write("world/recipe.toml", scratch.text("world/recipe.toml").replace("First", "Second"));
    assert_eq!(scratch.warnings("render world -o map.svg"), "");
    assert!(
        scratch.text("map.svg").contains("Second") && !scratch.text("map.svg").contains("First")
    );

    scratch.write(
        "world/recipe.toml",
        scratch.text("world/recipe.toml").replace("seed = \"1\"", "seed = 9"),
    );
    assert!(
        scratch
            .warnings("render world -o again.svg")
            .contains("seed changed after the world was made")
    );
    assert!(scratch.read("again.svg") == scratch.read("map.svg"));
}
