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

/// The standard output of another program, run on the desk.
fn run(desk: &Desk, line: &str) -> String {
    let mut words = line.split_whitespace();
    let output = Command::new(words.next().unwrap())
        .args(words)
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "`{line}`: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs rsvg-convert and pdftocairo"]
fn librsvg_and_poppler_draw_what_we_draw() {
    let desk = Desk::new();
    desk.small("--seed 5 -o world");
    for flags in [
        "--bleed 3mm --crop-marks",
        "--style ink --paper A4 --legend",
        "--style atlas --grid hex",
        "--style political --region 0.2,0.2,0.7,0.6",
        "--style plotter",
        "--view mesh",
        "--view elevation",
        "--view watersheds",
        "--view biomes",
    ] {
        for format in ["svg", "pdf", "png"] {
            desk.ok(&format!("render world {flags} --dpi 300 -o ours.{format}"));
        }
        let (width, height) = image::image_dimensions(desk.path("ours.png")).unwrap();
        run(
            &desk,
            &format!("rsvg-convert -b white -w {width} -h {height} -o librsvg.png ours.svg"),
        );
        run(
            &desk,
            &format!(
                "pdftocairo -png -singlefile -scale-to-x {width} -scale-to-y {height} ours.pdf poppler"
            ),
        );
        for theirs in ["librsvg.png", "poppler.png"] {
            let share = difference(&desk.path("ours.png"), &desk.path(theirs));
            assert!(share < 0.002, "{flags}: {share} of {theirs}");
        }
    }
}

#[test]
#[ignore = "needs pdfinfo"]
fn poppler_finds_the_trim_and_bleed_boxes() {
    let desk = Desk::new();
    desk.small("--seed 5 --only features -o world");
    desk.ok("render world --paper A4 --orientation portrait --bleed 3mm --crop-marks --title Остров -o map.pdf");
    let info = run(&desk, "pdfinfo -box map.pdf");
    let millimetres = |name: &str| {
        let line = info.lines().find(|line| line.starts_with(name)).unwrap();
        line.split_whitespace()
            .skip(1)
            .map(|points| (points.parse::<f64>().unwrap() * 254.0 / 72.0).round() / 10.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(millimetres("MediaBox"), [0.0, 0.0, 228.0, 315.0]);
    assert_eq!(millimetres("BleedBox"), [6.0, 6.0, 222.0, 309.0]);
    assert_eq!(millimetres("TrimBox"), [9.0, 9.0, 219.0, 306.0]);
    assert!(info.contains("Остров"));
}
