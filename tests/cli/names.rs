//! The user's own titles, names and font.

use crate::support::{Desk, SMALL};

fn capital(desk: &Desk, folder: &str) -> String {
    desk.json(&format!("{folder}/features.json"))["settlements"][0]["name"].as_str().unwrap().into()
}

#[test]
fn a_title_prints_as_typed_or_its_missing_letter_is_named() {
    let desk = Desk::new();
    desk.small("--seed 1 --only features -o world");
    for (title, escaped) in [
        ("Tom & Jerry's <Isle>", "Tom &amp; Jerry&apos;s &lt;Isle&gt;"),
        ("Ærøskøbing", "Ærøskøbing"),
        ("Остров", "Остров"),
    ] {
        assert!(
            desk.command("render world -q -o map.svg --title")
                .arg(title)
                .status()
                .unwrap()
                .success()
        );
        assert!(desk.text("map.svg").contains(&format!("aria-label=\"{escaped}\"")), "{title}");
    }
    desk.fails("render world --title 島 -o map.svg", 2, "no \"島\" (U+5CF6)");
    desk.fails("generate --title 島", 2, "--font");
}

#[test]
fn a_name_can_be_changed_in_the_world_or_in_one_picture() {
    let desk = Desk::new();
    desk.small("--seed 1 --only features -o plain");
    let old = capital(&desk, "plain");
    desk.small(&format!(
        "--seed 1 --set names.rename.{}=St.\"Ann\" -o renamed",
        old.to_uppercase()
    ));
    assert_eq!(capital(&desk, "renamed"), "St.\"Ann\"");
    desk.ok("generate renamed/recipe.toml -o again");
    assert_eq!(desk.checksums("again"), desk.checksums("renamed"));
    desk.ok("render renamed -o map.svg");
    assert!(desk.read("map.svg") == desk.read("renamed/map.svg"));

    desk.ok(&format!("render plain --set names.rename.{old}=Home -o map.svg"));
    assert!(
        desk.text("map.svg").contains("\"Home\"")
            && !desk.text("map.svg").contains(&format!("\"{old}\""))
    );
    let slip = desk.warnings(&format!("generate {SMALL} --seed 1 --set names.rename.{old}x=Home"));
    assert!(slip.contains(&format!("did you mean \"{old}\"")), "{slip}");
}

#[test]
fn a_world_keeps_its_own_copies_of_the_name_list_and_the_font() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("mine")).unwrap();
    let list = "\u{feff}Ærby\r\n[Rivers]\r\nSlow\r\n";
    desk.write("mine/list.txt", list.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    desk.write("mine/face.ttf", typst_assets::fonts().last().unwrap());
    desk.write("mine/isle.toml", "seed = 1\nnames.list = 'list.txt'\nmap.font = 'face.ttf'");
    desk.small("mine/isle.toml -o world");
    assert_eq!(capital(&desk, "world"), "Ærby");
    assert!(desk.text("world/features.json").contains("\"name\":\"Slow\""));

    std::fs::remove_dir_all(desk.path("mine")).unwrap();
    let before = desk.checksums("world");
    for folder in ["again", "world"] {
        desk.ok(&format!("generate world/recipe.toml -o {folder}"));
        assert_eq!(desk.checksums(folder), before);
    }
    desk.ok("render world -o own.svg");
    desk.ok("render world --set map.font= -o built-in.svg");
    assert!(
        desk.read("own.svg") == desk.read("world/map.svg")
            && desk.read("own.svg") != desk.read("built-in.svg")
    );

    desk.write("world/inputs/names.txt", "Edited");
    desk.ok("generate world/recipe.toml -o world");
    assert_eq!(
        (capital(&desk, "world"), desk.text("world/inputs/names.txt")),
        ("Edited".into(), "Edited".into())
    );
}
