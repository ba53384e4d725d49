//! Sketches and edits, as files.

use crate::support::{Desk, SMALL};

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_finished_land_follows_a_sketch_and_the_world_keeps_a_copy() {
    let desk = Desk::new();
    let is_land = |x: u32, y: u32| {
        (x as f32 - 90.0).hypot(y as f32 - 70.0) < 50.0
            || (100..190).contains(&x) && (60..95).contains(&y)
    };
    for preset in ["island", "fjords", "atoll", "classic"] {
        image::GrayImage::from_fn(224, 168, |x, y| [if is_land(x, y) { 30 } else { 250 }].into())
            .save(desk.path("drawn.jpg"))
            .unwrap();
        desk.ok(&format!("generate --seed 3 --preset {preset} --sketch drawn.jpg --size 224 --set terrain.working_size=224 --only rasters -o {preset}"));
        let water = image::open(desk.path(&format!("{preset}/water.png"))).unwrap().to_rgb8();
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
    desk.ok("generate --seed 3 --sketch drawn.jpg --size 64x64 --only graph -o square");
    assert_eq!(desk.json("square/manifest.json")["height"], 64);
    std::fs::remove_file(desk.path("drawn.jpg")).unwrap();
    desk.ok("generate island/recipe.toml --only rasters -o again");
    assert_eq!(desk.checksums("island"), desk.checksums("again"));
}

#[test]
fn edits_replay_from_the_saved_recipe_on_any_threads() {
    let desk = Desk::new();
    for name in ["ranges", "brushes"] {
        std::fs::copy(example(&format!("{name}.toml")), desk.path("edited.toml")).unwrap();
        desk.small(&format!("edited.toml --only graph,rasters,features --threads 1 -o {name}"));
        desk.ok(&format!(
            "generate {name}/recipe.toml --only graph,rasters,features --threads 3 -o {name}-again"
        ));
        assert_eq!(desk.checksums(name), desk.checksums(&format!("{name}-again")));
    }
    desk.ok("export brushes --for gis -o gis");
    assert_eq!(desk.read("gis/biomes.png"), desk.read("brushes/biomes.png"));
}

#[test]
fn a_wrong_edit_is_named() {
    let desk = Desk::new();
    image::GrayImage::new(64, 64).save(desk.path("blank.png")).unwrap();
    image::open("examples/sketch.png").unwrap().to_luma8().save(desk.path("cut.jpg")).unwrap();
    let whole = std::fs::read(desk.path("cut.jpg")).unwrap();
    std::fs::write(desk.path("cut.jpg"), &whole[..whole.len() / 2]).unwrap();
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
        ("[[settlement]]\nat = [0.01, 0.01]", "settlement 1 at [0.01, 0.01] lies in the water"),
        ("[[river_source]]\nat = [0.01, 0.01]", "lies in the sea"),
        ("[[volcano]]\nat = [1.2, 0.5]", "off the map"),
    ] {
        desk.write("wrong.toml", format!("seed = 1\n{recipe}"));
        desk.fails(&format!("generate wrong.toml {SMALL} --only features"), 2, words);
    }
}
