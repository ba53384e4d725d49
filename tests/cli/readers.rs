//! Programs that we did not write draw our files as we do. `.ci/run` installs them and runs these tests.

use std::path::Path;
use std::process::Command;

use crate::support::Desk;

/// The share of the picture in which two PNGs clearly differ, once both are reduced.
fn difference(a: &Path, b: &Path) -> f64 {
    let [a, b] = [a, b]
        .map(|path| image::imageops::thumbnail(&image::open(path).unwrap().to_rgb8(), 400, 400));
    let differs = |(a, b): &(&image::Rgb<u8>, &image::Rgb<u8>)| {
        (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 40)
    };
    a.pixels().zip(b.pixels()).filter(differs).count() as f64 / (400.0 * 400.0)
}

#[test]
#[ignore = "needs rsvg-convert"]
fn librsvg_draws_each_svg_like_our_png() {
    let desk = Desk::new();
    desk.small("--seed 5 -o world");
    for flags in ["", "--view mesh", "--view elevation", "--view watersheds", "--view biomes"] {
        for format in ["svg", "png"] {
            desk.ok(&format!("render world {flags} -o ours.{format}"));
        }
        let (width, height) = image::image_dimensions(desk.path("ours.png")).unwrap();
        let mut librsvg = Command::new("rsvg-convert");
        librsvg
            .args(["-w", &width.to_string(), "-h", &height.to_string(), "-o"])
            .args([desk.path("theirs.png"), desk.path("ours.svg")]);
        assert!(librsvg.status().unwrap().success());
        assert!(difference(&desk.path("ours.png"), &desk.path("theirs.png")) < 0.002, "{flags}");
    }
}
