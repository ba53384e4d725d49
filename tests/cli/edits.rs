//! Sketches and edits, as files.

use crate::support::{SMALL, Scratch};

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_finished_land_follows_a_sketch_and_the_world_keeps_a_copy() {
    let scratch = Scratch::new();
    let is_land = |x: u32, y: u32| {
        (x as f32 - 90.0).hypot(y as f32 - 70.0) < 50.0
            || (100..190).contains(&x) && (60..95).contains(&y)
    };
    for preset in ["island", "fjords", "atoll", "classic"] {
        image::GrayImage::from_fn(224, 168, |x, y| [if is_land(x, y) { 30 } else { 250 }].into())
            .save(scratch.path("drawn.jpg"))
            .unwrap();
        scratch.ok(&format!("generate --seed 3 --preset {preset} --sketch drawn.jpg --size 224 --set terrain.working_size=224 --only rasters -o {preset}"));
        let water = image::open(scratch.path(&format!("{preset}/water.png"))).unwrap().to_rgb8();
        assert_eq!(water.dimensions(), (224, 168));
        let pairs = || {
            water
                .enumerate_pixels()
                .map(|(x, y, pixel)| (is_land(x, y), pixel.0 != [0x3d, 0x6f, 0x9e]))
        };
        let (both, either) = (
            pairs().filter(|pair| pair.0 && pair.1).count(),
            pairs().filter(|pair| pair.0 || pair.1).count(),
        );
        assert!(10 * both > 9 * either, "{preset}: {both} of {either}");
    }
    scratch.ok("generate --seed 3 --sketch drawn.jpg --size 64x64 --only graph -o square");
    assert_eq!(scratch.json("square/manifest.json")["height"], 64);
    std::fs::remove_file(scratch.path("drawn.jpg")).unwrap();
    scratch.ok("generate island/recipe.toml --only rasters -o again");
    assert_eq!(scratch.checksums("island"), scratch.checksums("again"));
}

#[test]
fn edits_replay_from_the_saved_recipe_on_any_threads() {
    let scratch = Scratch::new();
    for name in ["ranges", "brushes"] {
        std::fs::copy(example(&format!("{name}.toml")), scratch.path("edited.toml")).unwrap();
        scratch.small(&format!("edited.toml --only graph,rasters,features --threads 1 -o {name}"));
        scratch.ok(&format!(
            "generate {name}/recipe.toml --only graph,rasters,features --threads 3 -o {name}-again"
        ));
        assert_eq!(scratch.checksums(name), scratch.checksums(&format!("{name}-again")));
    }
    scratch.ok("export brushes --for gis -o gis");
    assert_eq!(scratch.read("gis/biomes.png"), scratch.read("brushes/biomes.png"));
}

#[test]
fn a_wrong_edit_is_named() {
    let scratch = Scratch::new();
    image::GrayImage::new(64, 64).save(scratch.path("blank.png")).unwrap();
    image::open("examples/sketch.png").unwrap().to_luma8().save(scratch.path("cut.jpg")).unwrap();
    let whole = std::fs::read(scratch.path("cut.jpg")).unwrap();
    std::fs::write(scratch.path("cut.jpg"), &whole[..whole.len() / 2]).unwrap();
    for (recipe, words) in [
        ("island.sketch = 'cut.jpg'", "it is cut short"),
        ("island.sketch = 'blank.png'", "blank.png: the sketch is blank"),
        ("island.sketch = 'wrong.toml'", "not a PNG, JPEG"),
        ("[[curve]]\nheight_m = 5", "line 2: curve number 1 lacks the key points"),
        ("[[curve]]\npoints = [{ height_m = 5 }]", "curve.points number 1 lacks the key at"),
        ("[[curve]]\npoints = [{ at = [300, 0.5] }]", "curve.points.at is 300"),
        ("[[curve]]\npoints = [{ at = [0.5] }]", "it must have 2"),
        (
            "[[stroke]]\nbrush = 'height'\npoints = [[0.5, 0.5]]",
            "stroke 1: the height brush needs change_m",
        ),
        (
            "[[stroke]]\nbrush = 'biome'\nbiome = 'ocean'\npoints = [[0.5, 0.5]]",
            "paint it with the water brush",
        ),
        (
            "[[stroke]]\nbrush = 'water'\nradius = 0.5\npoints = [[0, 0.2], [1, 0.2], [1, 0.8], [0, 0.8]]",
            "leave no land",
        ),
        ("[[volcano]]\nat = [1.2, 0.5]", "off the map"),
    ] {
        scratch.write("wrong.toml", format!("seed = 1\n{recipe}"));
        scratch.fails(&format!("generate wrong.toml {SMALL} --only features"), 2, words);
    }
}

#[test]
fn the_manuals_own_world_has_just_its_own_things_and_keeps_them_through_second_thoughts() {
    let scratch = Scratch::new();
    for name in ["own-world.toml", "own-coast.svg"] {
        scratch.write(name, std::fs::read(example(name)).unwrap());
    }
    let flags = "--size 320 --set terrain.working_size=320 --cells 4000";
    assert_eq!(scratch.warnings(&format!("generate own-world.toml {flags} -o world")), "");
    scratch.ok("render world --style ink --paper 5.5x8.5in --spread -o spread.svg");
    let sheet = scratch.text("spread.svg");
    let labels = sheet.split("aria-label=\"").skip(1).map(|it| it.split('"').next().unwrap());
    let labels = Vec::from_iter(labels.map(str::to_lowercase));
    let recipe = scratch.text("own-world.toml").to_lowercase();
    let is_own = |label: &&String| recipe.contains(&format!("\"{label}\""));
    assert!(labels.iter().filter(is_own).count() >= 9, "{labels:?}");

    let later =
        "[[change]]\nid = 'fenwick'\nat = [0.41, 0.68]\n[[lake]]\nat = [0.22, 0.33]\nradius = 0.02";
    scratch.write("own-world.toml", scratch.text("own-world.toml") + later);
    scratch.ok(&format!("generate own-world.toml {flags} --keep world -o later"));
    let [before, after] = ["world", "later"].map(|it| scratch.json(&format!("{it}/features.json")));
    let count = |features: &serde_json::Value, key: &str| features[key].as_array().unwrap().len();
    let counts = ["coasts", "lakes", "settlements", "realms"].map(|key| count(&before, key));
    assert_eq!((counts, count(&after, "lakes")), ([2, 0, 4, 2], 1));
    for key in ["coasts", "borders"] {
        assert_eq!(before[key], after[key], "{key}");
    }
    let anduvar = |features: &serde_json::Value| {
        let mut rivers = features["rivers"].as_array().unwrap().iter();
        rivers.find(|it| it["name"] == "The Anduvar").unwrap()["points"].clone()
    };
    assert_eq!(anduvar(&before), anduvar(&after));
}
