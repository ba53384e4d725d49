//! Nothing in a world folder is ever lost.

use std::fs;

use crate::support::{SMALL, Scratch};

#[test]
fn a_changed_or_foreign_file_is_replaced_only_by_force() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 -o world");
    scratch.write("world/notes.txt", "mine");
    scratch.small("--seed 2 -o world");
    scratch.write("world/map.svg", "my drawing");
    let before = scratch.checksums("world");
    scratch.fails(&format!("generate {SMALL} --seed 3 -o world"), 2, "map.svg was changed");
    assert_eq!(scratch.checksums("world"), before);
    scratch.small("--seed 3 -o world --force");
    assert_eq!(scratch.read("world/notes.txt"), b"mine");

    fs::create_dir(scratch.path("other")).unwrap();
    scratch.write("other/manifest.json", "{}");
    scratch.fails(&format!("generate {SMALL} -o other"), 2, "--force");
}

#[test]
fn the_starting_recipe_is_never_overwritten() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 --only graph -o world");
    scratch.fails(
        "generate world/recipe.toml --cells 99 -o world --force",
        2,
        "another folder with -o",
    );
    let mine = "# mine\nseed = 5\nmesh.cells = 300\n";
    scratch.write("world/recipe.toml", mine);
    scratch.ok("generate world/recipe.toml --only graph -o ./world");
    scratch.fails(&format!("generate {SMALL} --only graph -o world"), 2, "recipe.toml was changed");
    assert_eq!(scratch.read("world/recipe.toml"), mine.as_bytes());
    assert_eq!(scratch.json("world/manifest.json")["seed"], "5");
}

#[test]
fn groups_add_up_for_one_world_and_never_mix_two() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 -o whole");
    scratch.small("--seed 1 --only rasters,views -o parts");
    scratch.ok("generate parts/recipe.toml --only graph,features,map -o parts");
    assert_eq!(scratch.checksums("parts"), scratch.checksums("whole"));
    scratch.small("--seed 2 --only graph -o parts");
    assert_eq!(
        scratch
            .checksums("parts")
            .into_keys()
            .filter(|name| !name.starts_with("replaced/"))
            .collect::<Vec<_>>(),
        ["graph.json", "manifest.json", "recipe.toml"]
    );
}

#[test]
fn a_run_keeps_the_groups_that_its_changes_do_not_reach() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 --style ink --title Home -o whole");
    scratch.small("--seed 1 -o parts");
    let line = format!("generate {SMALL} --seed 1 --style ink --title Home -o parts");
    assert_eq!(scratch.warnings(&format!("{line} --only map")), "");
    assert_eq!(scratch.checksums("parts"), scratch.checksums("whole"));
    let warnings = scratch.warnings(&format!("{line} --set places.towns=1 --only map"));
    assert!(warnings.contains("files of features no longer fit"), "{warnings}");
    assert!(scratch.path("parts/height.tif").exists() && !scratch.path("parts/state").exists());
}

#[test]
fn a_replaced_world_can_be_made_again_from_what_the_folder_keeps() {
    let scratch = Scratch::new();
    scratch.write("names.txt", "Ashby");
    scratch.small("--names names.txt --only features -o world");
    fs::remove_file(scratch.path("names.txt")).unwrap();
    let first = scratch.read("world/features.json");
    // Once by editing the folder's own recipe, and once by another run.
    let edited = scratch.text("world/recipe.toml").replace("towns = 7", "towns = 1");
    scratch.write("world/recipe.toml", edited);
    let by_editing = scratch.warnings("generate world/recipe.toml --only features -o world");
    let second = scratch.read("world/features.json");
    let by_a_run = scratch.warnings(&format!("generate {SMALL} --only features --force -o world"));
    for (warnings, features) in [(by_editing, first), (by_a_run, second)] {
        let recipe =
            warnings.split('"').find(|part| part.ends_with("recipe.toml")).expect(&warnings);
        scratch.ok(&format!("generate {recipe} --only features -o again"));
        assert!(scratch.read("again/features.json") == features, "{warnings}");
    }
    assert!(scratch.ok("init --seed mist").contains("\nseed = \"mist\"\n"));
}

#[test]
fn exports_share_a_folder_and_none_loses_a_file() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 --only features -o world");
    let mut earlier = Vec::new();
    for (target, is_in_the_way) in
        [("unity", false), ("stl", false), ("godot", true), ("stl", false)]
    {
        let warnings = scratch.warnings(&format!("export world --for {target} -o out"));
        assert_eq!(warnings.contains("height.raw"), is_in_the_way, "{warnings}");
        assert_eq!(scratch.json("out/export.json")["target"], target);
        let files = scratch.checksums("out");
        assert!(earlier.iter().all(|content| files.values().any(|now| now == content)), "{target}");
        let is_data = |name: &String| !name.starts_with("export") && !name.starts_with("IMPORT");
        earlier.extend(files.into_iter().filter(|file| is_data(&file.0)).map(|file| file.1));
    }
    assert!(scratch.text("out/IMPORT-unity.txt").contains("Import Raw"));
    assert!(!scratch.path("out/export-stl.json").exists());
}

#[test]
#[cfg(unix)]
fn no_command_writes_over_its_input_by_any_name() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 -o world");
    scratch.ok("noise perlin --size 32 -o slope.png");
    fs::hard_link(scratch.path("slope.png"), scratch.path("hard.png")).unwrap();
    std::os::unix::fs::symlink("slope.png", scratch.path("soft.png")).unwrap();
    std::os::unix::fs::symlink("world", scratch.path("alias")).unwrap();
    let before = (scratch.checksums("world"), scratch.read("slope.png"));
    for line in [
        "convert slope.png -o new/deeper/../../slope.png",
        "convert slope.png -o hard.png",
        "convert soft.png -o slope.png",
        "erode slope.png --with thermal -o soft.png",
        "score soft.png --maps new/..",
        "browse --sketch slope.png -o hard.png",
        "generate --heightmap alias/height.tif --force -o world",
        "generate --sketch world/relief.png --only graph -o new/../alias",
    ] {
        scratch.fails(line, 2, "would be lost");
    }
    for line in
        ["render world -o alias/new/../map.png", "export world --for gis --force -o alias/state"]
    {
        scratch.fails(line, 2, "the world's own files");
    }
    assert_eq!((scratch.checksums("world"), scratch.read("slope.png")), before);

    assert!(scratch.warnings("score world/height.tif --maps .").contains("slope.png, now in"));
    assert!(scratch.checksums("replaced").into_values().eq([crate::support::sha256(&before.1)]));
}

#[test]
fn a_folder_of_the_users_is_never_taken_for_the_stage() {
    let scratch = Scratch::new();
    for name in [".writing", ".islewright-writing"] {
        fs::create_dir_all(scratch.path(&format!("world/{name}/new"))).unwrap();
        scratch.write(&format!("world/{name}/new/chapter.txt"), "mine");
        let output = scratch
            .command(&format!("generate {SMALL} --only graph --force -o world"))
            .output()
            .unwrap();
        assert_eq!(output.status.success(), name == ".writing");
        assert_eq!(scratch.text(&format!("world/{name}/new/chapter.txt")), "mine");
    }
}

#[test]
fn a_kill_while_writing_leaves_the_earlier_world() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 -o world");
    let before = scratch.checksums("world");
    let mut run = scratch.command("generate --seed 2 --cells 40000 --size 2048 --set terrain.working_size=128 -o world -q").spawn().unwrap();
    while fs::read_dir(scratch.path("world/.islewright-writing")).map_or(0, Iterator::count) < 2 {
        assert!(run.try_wait().unwrap().is_none(), "the run ended before it could be killed");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    scratch.fails(&format!("generate {SMALL} -o world"), 1, "another islewright");
    run.kill().unwrap();
    run.wait().unwrap();

    let mut after = scratch.checksums("world");
    after.retain(|name, _| !name.starts_with(".islewright-writing"));
    assert_eq!(after, before);
    scratch.ok("render world -o map.svg");
    scratch.small("--seed 1 -o world");
    assert_eq!(scratch.checksums("world"), before);
}

#[test]
fn a_kill_of_the_first_release_while_it_moved_files_in_is_made_good_by_the_next_reader() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 -o world");
    scratch.small("--seed 2 -o new");
    let new = scratch.checksums("new");
    fs::rename(scratch.path("new"), scratch.path("world/.writing")).unwrap();
    fs::rename(scratch.path("world/.writing/features.json"), scratch.path("world/features.json"))
        .unwrap();
    scratch.write("world/.writing/lock", "");
    scratch.ok("render world -o map.svg");
    assert_eq!(scratch.checksums("world"), new);
}
