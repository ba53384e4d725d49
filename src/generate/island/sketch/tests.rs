use super::*;
use crate::testing::{drawn_island, overlap};

/// The columns and rows of every test picture.
const SIZE: Size = (400, 300);

/// `paint` is given each pixel's distance inland, and its place.
fn read(paint: impl Fn(f32, usize, usize) -> [u8; 4] + Sync) -> Result<Sketch, &'static str> {
    let inland = drawn_island(SIZE).signed_distances();
    Sketch::of(
        &Grid::from_fn(SIZE, |x, y| paint(inland[y * SIZE.0 + x], x, y)),
        &Warnings::default(),
    )
}

fn grey(value: f32) -> [u8; 4] {
    [value as u8, value as u8, value as u8, 255]
}

#[test]
fn every_way_of_drawing_gives_the_same_land() {
    let two = |land, sea| read(move |inland, _, _| if inland > 0.0 { land } else { sea });
    let is_line = |inland: f32| inland.abs() < 1.6;
    let photo = |is_dark: bool, x: usize, y: usize| {
        let light = 245.0 - 0.25 * x as f32 - 0.002 * (y as f32 - 100.0).powi(2);
        grey(
            light * if is_dark { 0.45 } else { 1.0 }
                + 9.0 * crate::util::random::hash_unit(1, x as u32, y as u32),
        )
    };
    let routes = [
        ("dark on light", two(grey(0.0), grey(255.0))),
        ("light on dark", two(grey(230.0), grey(20.0))),
        ("green on blue", two([70, 150, 60, 255], [60, 120, 200, 255])),
        ("blue on white", two([20, 40, 200, 255], grey(255.0))),
        ("white on nothing", two(grey(255.0), [0; 4])),
        ("black on nothing", two(grey(0.0), [0; 4])),
        ("outline", read(|inland, _, _| grey(if is_line(inland) { 0.0 } else { 255.0 }))),
        (
            "outline with a gap",
            read(|inland, x, _| {
                grey(if is_line(inland) && !(200..205).contains(&x) { 0.0 } else { 255.0 })
            }),
        ),
        ("photo of an outline", read(|inland, x, y| photo(is_line(inland), x, y))),
        ("photo of a filled shape", read(|inland, x, y| photo(inland > 0.0, x, y))),
        (
            "pale land with dark hills",
            read(|inland, _, _| {
                grey(if inland > 30.0 {
                    0.0
                } else if inland > 0.0 {
                    200.0
                } else {
                    255.0
                })
            }),
        ),
    ];
    for (way, sketch) in routes {
        let matching = overlap(&sketch.expect(way).0, &drawn_island(SIZE));
        assert!(matching > 0.97, "{way}: {matching}");
    }
}

#[test]
fn a_blank_or_open_drawing_is_refused_as_such() {
    let refusal = |sketch: Result<Sketch, &'static str>| sketch.err().unwrap();
    assert!(refusal(read(|_, _, _| grey(255.0))).contains("blank"));
    assert!(refusal(read(|_, _, _| [0; 4])).contains("blank"));
    assert!(refusal(read(|_, x, y| grey(240.0 - 0.2 * (x + y) as f32))).contains("blank"));
    let open = read(|inland, x, _| grey(if inland.abs() < 1.6 && x < 260 { 0.0 } else { 255.0 }));
    assert!(refusal(open).contains("not closed"));
}

/// What is printed on a page.
#[derive(Clone, Copy, Debug)]
enum Print {
    Ruled,
    Squared,
    /// Fine squares, with a bold line after every five.
    Graph,
    Dotted,
}

impl Print {
    /// How much of a pixel it covers, from 0 to 1, on a page that is turned by `slant`.
    fn cover(self, x: usize, y: usize, slant: f32) -> f32 {
        let (across, down) = (x as f32 + slant * y as f32, y as f32 - slant * x as f32);
        let off = |at: f32, spacing: f32| (at.rem_euclid(spacing) - spacing / 2.0).abs();
        let cover = |distance: f32, half_width: f32| (half_width + 0.5 - distance).clamp(0.0, 1.0);
        let to_squares = |spacing: f32| off(across, spacing).min(off(down, spacing));
        match self {
            Self::Ruled => cover(off(down, 14.0).min((across - 25.0).abs()), 0.5),
            Self::Squared => cover(to_squares(12.0), 0.5),
            Self::Graph => cover(to_squares(7.0), 0.1).max(cover(to_squares(35.0), 0.8)),
            Self::Dotted => cover(off(across, 11.0).hypot(off(down, 11.0)), 1.3),
        }
    }
}

/// A photo of a page in uneven light. `is_drawn` is given each pixel's distance inland, and its column.
fn photo(
    (print, ruling, slant): (Print, [f32; 3], f32),
    pen: [f32; 3],
    is_drawn: impl Fn(f32, usize) -> bool + Sync,
) -> Grid<[u8; 4]> {
    let inland = drawn_island(SIZE).signed_distances();
    Grid::from_fn(SIZE, |x, y| {
        let grain = 6.0 * crate::util::random::hash_unit(1, x as u32, y as u32);
        let light = 245.0 - 0.15 * x as f32 - 0.001 * (y as f32 - 100.0).powi(2);
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            let printed = 1.0 - print.cover(x, y, slant) * (1.0 - ruling[channel]);
            let drawn = if is_drawn(inland[y * SIZE.0 + x], x) { pen[channel] } else { 1.0 };
            (light * printed * drawn + grain) as u8
        });
        [red, green, blue, 255]
    })
}

const PENCIL: [f32; 3] = [0.55, 0.55, 0.57];
const BALLPOINT: [f32; 3] = [0.2, 0.28, 0.7];
const BLUE_PRINT: [f32; 3] = [0.62, 0.76, 0.92];
const GREY_PRINT: [f32; 3] = [0.62; 3];
const GREEN_PRINT: [f32; 3] = [0.55, 0.8, 0.6];

#[test]
fn the_print_on_the_paper_is_no_part_of_the_drawing() {
    for (paper, pen) in [
        ((Print::Ruled, BLUE_PRINT, 0.0), BALLPOINT),
        ((Print::Ruled, GREY_PRINT, 0.06), PENCIL),
        ((Print::Squared, BLUE_PRINT, -0.04), PENCIL),
        ((Print::Squared, GREY_PRINT, 0.0), PENCIL),
        ((Print::Graph, GREEN_PRINT, 0.03), BALLPOINT),
        ((Print::Graph, GREY_PRINT, -0.1), PENCIL),
        ((Print::Dotted, [0.3; 3], 0.05), PENCIL),
    ] {
        for is_filled in [false, true] {
            let page = photo(paper, pen, |inland, _| inland > -1.6 && (is_filled || inland < 1.6));
            let sketch = Sketch::of(&page, &Warnings::default());
            let matching = sketch.map(|sketch| overlap(&sketch.0, &drawn_island(SIZE)));
            assert!(matching.is_ok_and(|it| it > 0.94), "{paper:?}, {is_filled}: {matching:?}");
        }
    }
}

#[test]
fn print_is_erased_with_a_warning_and_only_if_it_would_be_misread() {
    for (shade, is_erased) in [(0.6, true), (0.92, false)] {
        let page =
            photo((Print::Squared, [shade; 3], 0.0), [0.3; 3], |inland, _| inland.abs() < 1.6);
        let (warnings, as_it_is) = (Warnings::default(), Sketch::drawn_on(&Page::of(&page)));
        let land = Sketch::of(&page, &warnings).unwrap().0;
        assert_eq!(as_it_is.is_ok_and(|sketch| sketch.0 == land), !is_erased);
        assert_eq!(warnings.texts().len(), usize::from(is_erased));
    }
}

#[test]
fn squared_paper_with_no_closed_outline_is_refused() {
    let refusal = |is_drawn: fn(f32, usize) -> bool| {
        let page = photo((Print::Squared, BLUE_PRINT, 0.02), PENCIL, is_drawn);
        Sketch::of(&page, &Warnings::default()).err().unwrap()
    };
    assert!(refusal(|_, _| false).contains("blank"));
    assert!(refusal(|inland, x| inland.abs() < 1.6 && x < 260).contains("not closed"));
}

#[test]
fn a_sketched_land_has_just_the_lakes_and_isles_that_were_drawn() {
    let (folder, drawn) = (tempfile::tempdir().unwrap(), drawn_island(SIZE));
    let file = folder.path().join("sketch.png");
    let pixels = drawn.values.iter().map(|&is_land| if is_land { 0 } else { 255 }).collect();
    image::GrayImage::from_raw(SIZE.0 as u32, SIZE.1 as u32, pixels).unwrap().save(&file).unwrap();
    let counts = |settings: &str| {
        let sketch = toml::Value::from(file.to_str().unwrap());
        let recipe = format!("format = 3\nisland.sketch = {sketch}\n{settings}");
        let world = crate::testing::small_world(&recipe);
        (world.waters.coasts.len(), world.waters.lakes.len())
    };
    let loose = "seed = 1\npreset = 'fjords'\nisland.follow_sketch = 0.5\n";
    for settings in [loose, "seed = 2\nterrain.extent_km = 4", "seed = 3\nterrain.extent_km = 4000"]
    {
        assert_eq!(counts(settings), (2, 1), "{settings}");
    }
    assert_ne!(counts(&format!("{loose}island.only_drawn = false")), (2, 1));
}
