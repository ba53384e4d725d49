//! Nothing in a world folder is ever lost.

use std::fs;

use crate::support::{Desk, SMALL};

#[test]
fn a_changed_or_foreign_file_is_replaced_only_by_force() {
    let desk = Desk::new();
    desk.small("--seed 1 -o world");
    desk.write("world/notes.txt", "mine");
    desk.small("--seed 2 -o world");
    desk.write("world/map.svg", "my drawing");
    let before = desk.checksums("world");
    desk.fails(&format!("generate {SMALL} --seed 3 -o world"), 2, "map.svg was changed");
    assert_eq!(desk.checksums("world"), before);
    desk.small("--seed 3 -o world --force");
    assert_eq!(desk.read("world/notes.txt"), b"mine");

    fs::create_dir(desk.path("other")).unwrap();
    desk.write("other/manifest.json", "{}");
    desk.fails(&format!("generate {SMALL} -o other"), 2, "--force");
}

#[test]
fn the_starting_recipe_is_never_overwritten() {
    let desk = Desk::new();
    desk.small("--seed 1 --only graph -o world");
    desk.fails(
        "generate world/recipe.toml --cells 99 -o world --force",
        2,
        "another folder with -o",
    );
    let mine = "# mine\nseed = 5\nmesh.cells = 300\n";
    desk.write("world/recipe.toml", mine);
    desk.ok("generate world/recipe.toml --only graph -o ./world");
    desk.fails(&format!("generate {SMALL} --only graph -o world"), 2, "recipe.toml was changed");
    assert_eq!(desk.read("world/recipe.toml"), mine.as_bytes());
    assert_eq!(desk.json("world/manifest.json")["seed"], "5");
}

#[test]
fn groups_add_up_for_one_world_and_never_mix_two() {
    let desk = Desk::new();
    desk.small("--seed 1 -o whole");
    desk.small("--seed 1 --only rasters,views -o parts");
    desk.ok("generate parts/recipe.toml --only graph,features,map -o parts");
    assert_eq!(desk.checksums("parts"), desk.checksums("whole"));
    desk.small("--seed 2 --only graph -o parts");
    assert_eq!(
        desk.checksums("parts").into_keys().collect::<Vec<_>>(),
        ["graph.json", "manifest.json", "recipe.toml"]
    );
}

#[test]
fn a_kill_while_writing_leaves_the_earlier_world() {
    let desk = Desk::new();
    desk.small("--seed 1 -o world");
    let before = desk.checksums("world");
    let mut run = desk.command("generate --seed 2 --cells 40000 --size 2048 --set terrain.working_size=128 -o world -q").spawn().unwrap();
    while fs::read_dir(desk.path("world/.writing")).map_or(0, Iterator::count) < 2 {
        assert!(run.try_wait().unwrap().is_none(), "the run ended before it could be killed");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    desk.fails(&format!("generate {SMALL} -o world"), 1, "another islewright");
    run.kill().unwrap();
    run.wait().unwrap();

    let mut after = desk.checksums("world");
    after.retain(|name, _| !name.starts_with(".writing"));
    assert_eq!(after, before);
    desk.ok("render world -o map.svg");
    desk.small("--seed 1 -o world");
    assert_eq!(desk.checksums("world"), before);
}

#[test]
fn a_kill_while_moving_files_in_is_made_good_by_the_next_reader() {
    let desk = Desk::new();
    desk.small("--seed 1 -o world");
    desk.small("--seed 2 -o new");
    let new = desk.checksums("new");
    fs::rename(desk.path("new"), desk.path("world/.writing")).unwrap();
    fs::rename(desk.path("world/.writing/features.json"), desk.path("world/features.json"))
        .unwrap();
    desk.ok("render world -o map.svg");
    assert_eq!(desk.checksums("world"), new);
}
