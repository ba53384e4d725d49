//! Paper, posters and contact sheets.

use crate::support::{SMALL, Scratch};

#[test]
fn a_sheet_has_the_size_asked_for_in_every_format() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 --only features -o world");
    for (flags, size) in [
        ("--paper A4", [210.0, 297.0]),
        ("--paper a5 --orientation landscape", [210.0, 148.0]),
        ("--paper 8x5in --bleed 3mm", [209.2, 133.0]),
    ] {
        scratch.ok(&format!("render world {flags} -o map.svg"));
        let svg = scratch.text("map.svg");
        assert!(
            svg.contains(&format!("width=\"{}mm\"", size[0]))
                && svg.contains(&format!("height=\"{}mm\"", size[1]))
        );
        scratch.ok(&format!("render world {flags} --dpi 100 -o map.png"));
        let png =
            png::Decoder::new(std::io::Cursor::new(scratch.read("map.png"))).read_info().unwrap();
        let [width, height] = size.map(|mm: f64| (mm / 0.254).round() as u32);
        assert!(png.info().width == width && png.info().height.abs_diff(height) <= 1);
        assert_eq!(png.info().pixel_dims.unwrap().xppu, 3937);
    }
    scratch.ok("render world --paper A2 --poster A4 -o poster.pdf");
    assert!(scratch.text("poster.pdf").contains("/Count 8"));
}

#[test]
fn wrong_paper_and_options_are_named() {
    let scratch = Scratch::new();
    scratch.small("--seed 1 -o world");
    for (flags, words) in [
        ("--style parchmnet -o a.svg", "did you mean \"parchment\"?"),
        ("--paper leter -o a.svg", "did you mean \"letter\"?"),
        ("--paper 10x10mm -o a.svg", "from 60 to 3000 mm"),
        ("--paper A5 --margin 70mm -o a.svg", "leaves no room"),
        ("--bleed -3mm -o a.pdf", "bleed is -3mm"),
        ("--region 0.5,0.5,0.2,1 -o a.svg", "west,north,east,south"),
        ("--region 0,0,1 -o a.svg", "four shares"),
        ("--poster A4 -o a.png", ".pdf"),
        ("--view mesh --paper A4 -o a.svg", "leave out --view"),
        ("--set places.towns=3 -o a.svg", "changes the world"),
        ("--set map.colors.sea=blue -o a.svg", "a colour like"),
        ("--grid hex --set map.grid_step=0.01 -o a.svg", "it must be at least"),
        ("--font world/height.png -o a.svg", "not a TrueType or OpenType font"),
    ] {
        scratch.fails(&format!("render world {flags}"), 2, words);
    }
    assert!(scratch.checksums("").keys().all(|name| name.starts_with("world/")));
}

#[test]
fn odd_sheets_are_drawn_in_every_style() {
    let scratch = Scratch::new();
    scratch.small("--seed 4 --shape coast --only features -o coast");
    scratch.small("--seed 4 --set island.land_share=0.01 --only features -o rock");
    for style in scratch.choices("style") {
        for flags in [
            "coast --paper 60x60 --legend --grid hex",
            "coast --paper 600x60 --margin 0 --set map.hide=frame --set map.type_size=3",
            "rock --paper A6 --region 0,0,0.05,0.05 --grid square --set map.symbol_size=3",
            "rock --paper A6 --legend --no-labels",
        ] {
            scratch.ok(&format!("render {flags} --style {style} -o map.svg"));
            assert_eq!(
                scratch.text("map.svg").contains("id=\"water\""),
                style != "plotter",
                "{style} {flags}"
            );
        }
    }
}

#[test]
fn browse_lays_the_seeds_side_by_side() {
    let scratch = Scratch::new();
    scratch.ok(&format!("browse --seeds 1..5,mist {SMALL} -o sheet.png"));
    let sheet = image::open(scratch.path("sheet.png")).unwrap().to_rgb8();
    assert_eq!(sheet.dimensions(), (10 + 3 * 394, 10 + 2 * 424));
    let tile = |x: u32, y: u32| {
        image::imageops::crop_imm(&sheet, 10 + 394 * x, 10 + 424 * y, 384, 384).to_image()
    };
    assert!(
        tile(0, 0) != tile(1, 0)
            && tile(2, 1).get_pixel(0, 0)[2] > 2 * tile(2, 1).get_pixel(0, 0)[0]
    );
    scratch.fails("browse --seeds 9..1 -o sheet.png", 2, "like 1..24");
    scratch.fails("browse --seeds 1..99999999999 -o sheet.png", 2, "from 1 to 400 seeds");
    scratch.fails("browse -o sheet.jpg", 2, "png");
}

#[test]
fn one_length_is_the_longer_side_of_the_paper() {
    let scratch = Scratch::new();
    scratch.ok("generate --seed 1 --cells 1500 --size 192x96 --set terrain.working_size=192 --only features -o world");
    scratch.ok("render world --paper 400mm -o map.svg");
    let svg = scratch.text("map.svg");
    assert!(svg.contains(r#"width="400mm""#) && svg.contains(r#"height="200mm""#));
    scratch.fails("render world --paper 4mm -o map.svg", 2, "from 60 to 3000 mm");
}
