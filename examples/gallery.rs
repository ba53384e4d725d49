//! Renews the pictures in `output/gallery`.

use std::error::Error;

use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::{self, FilterType};
use islewright::{Recipe, RenderOptions};

const GALLERY: &str = "output/gallery";

fn save(name: &str, picture: &RgbImage) -> Result<(), Box<dyn Error>> {
    let file = std::fs::File::create(format!("{GALLERY}/{name}.jpg"))?;
    Ok(JpegEncoder::new_with_quality(std::io::BufWriter::new(file), 86).encode_image(picture)?)
}

/// Square pictures, side by side in rows.
fn tiled(pictures: &[RgbImage], columns: u32, side: u32) -> RgbImage {
    let mut sheet = RgbImage::new(columns * side, (pictures.len() as u32).div_ceil(columns) * side);
    for (place, picture) in (0..).zip(pictures) {
        let tile = imageops::resize(picture, side, side, FilterType::Lanczos3);
        let (x, y) = (place % columns * side, place / columns * side);
        imageops::replace(&mut sheet, &tile, x.into(), y.into());
    }
    sheet
}

fn main() -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(GALLERY)?;
    let scratch = tempfile::tempdir()?;
    let world = scratch.path().join("world");

    islewright::generate(Recipe::new().set("seed", 42)?.set("size", 2048)?)?.save(&world)?;
    save("parchment", &image::open(world.join("map.png"))?.to_rgb8())?;
    let mut styles = Vec::new();
    for style in ["ink", "atlas", "political"] {
        let (mut options, file) = (RenderOptions::default(), scratch.path().join("map.png"));
        options.style = Some(style.into());
        islewright::render(&world, &options, &file)?;
        styles.push(image::open(file)?.to_rgb8());
    }
    styles.push(image::open(world.join("relief.png"))?.to_rgb8());
    save("styles", &tiled(&styles, 2, 1200))?;

    let mut reliefs = Vec::new();
    for (seed, preset) in (1..).zip(["island", "volcanic", "atoll", "fjords", "mesas", "continent"])
    {
        islewright::generate(Recipe::new().set("seed", seed)?.set("preset", preset)?)?
            .save(&world)?;
        reliefs.push(image::open(world.join("relief.png"))?.to_rgb8());
    }
    save("presets", &tiled(&reliefs, 3, 720))
}
