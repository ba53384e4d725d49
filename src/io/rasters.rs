//! Rasters as PNG, BMP and JPEG.

use std::io::{self, Write};
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use serde::{Deserialize, Serialize};

use crate::render::Color;
use crate::util::error::{Error, Result};
use crate::util::grid::{Grid, Size};

/// How `height.png` turns into metres.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct HeightScale {
    min_m: f64,
    max_m: f64,
    /// The value that stands for 0 m. Inland, it may lie outside the picture's range.
    sea_level: f64,
}

impl HeightScale {
    pub fn of(height: &Grid) -> Self {
        let min_m = f64::from(height.min().floor());
        let max_m = f64::from(height.max().ceil()).max(min_m + 1.0);
        Self { min_m, max_m, sea_level: -min_m / (max_m - min_m) * 65535.0 }
    }

    pub fn share(&self, height_m: f32) -> f64 {
        (f64::from(height_m) - self.min_m) / (self.max_m - self.min_m)
    }
}

/// Writes 16-bit grey, from the share of white that each value stands for.
pub(crate) fn write_grey(
    out: impl Write,
    grid: &Grid,
    share: impl Fn(f32) -> f64 + Sync,
) -> io::Result<()> {
    let samples = grid.map(|value| ((share(value) * 65535.0 + 0.5) as u16).to_ne_bytes());
    encode(out, samples.values.as_flattened(), grid, ExtendedColorType::L16)
}

/// A kind of pixel that a PNG can hold.
pub(crate) trait Pixel: Copy + Default + Send + Sync {
    fn write_png(out: &mut dyn Write, grid: &Grid<Self>) -> io::Result<()>;
}

impl Pixel for u8 {
    fn write_png(out: &mut dyn Write, grid: &Grid<Self>) -> io::Result<()> {
        encode(out, &grid.values, grid, ExtendedColorType::L8)
    }
}

impl Pixel for u16 {
    fn write_png(out: &mut dyn Write, grid: &Grid<Self>) -> io::Result<()> {
        encode(out, grid.map(u16::to_ne_bytes).values.as_flattened(), grid, ExtendedColorType::L16)
    }
}

impl Pixel for [u8; 3] {
    fn write_png(out: &mut dyn Write, grid: &Grid<Self>) -> io::Result<()> {
        encode(out, grid.values.as_flattened(), grid, ExtendedColorType::Rgb8)
    }
}

impl Pixel for [u8; 4] {
    fn write_png(out: &mut dyn Write, grid: &Grid<Self>) -> io::Result<()> {
        encode(out, grid.values.as_flattened(), grid, ExtendedColorType::Rgba8)
    }
}

pub(crate) fn write_png<T: Pixel>(mut out: impl Write, grid: &Grid<T>) -> io::Result<()> {
    T::write_png(&mut out, grid)
}

pub(crate) fn write_bmp_rgb(out: &mut impl Write, grid: &Grid<[u8; 3]>) -> io::Result<()> {
    image::codecs::bmp::BmpEncoder::new(out)
        .write_image(
            grid.values.as_flattened(),
            grid.width as u32,
            grid.height as u32,
            ExtendedColorType::Rgb8,
        )
        .map_err(io::Error::other)
}

pub(crate) fn jpeg(grid: &Grid<[u8; 3]>, quality: u8) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, quality)
        .write_image(
            grid.values.as_flattened(),
            grid.width as u32,
            grid.height as u32,
            ExtendedColorType::Rgb8,
        )
        .map_err(io::Error::other)?;
    Ok(bytes)
}

fn encode<T>(
    out: impl Write,
    bytes: &[u8],
    grid: &Grid<T>,
    color: ExtendedColorType,
) -> io::Result<()> {
    let encoder = PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Adaptive);
    encoder
        .write_image(bytes, grid.width as u32, grid.height as u32, color)
        .map_err(io::Error::other)
}

/// `image` cannot write a palette.
pub(crate) fn write_indexed(
    out: impl Write,
    indices: &Grid<u8>,
    palette: impl Iterator<Item = u32>,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, indices.width as u32, indices.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.flat_map(|rgb| Color::hex(rgb).bytes()).collect::<Vec<_>>());
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&indices.values)?;
    Ok(writer.finish()?)
}

/// Reads a palette PNG of a known size, turning each index into what it stands for.
pub(super) fn read_indexed<T: Copy + Default + Send + Sync>(
    path: &Path,
    size: Size,
    meaning: impl Fn(u8) -> Option<T>,
) -> Result<Grid<T>> {
    let indices = samples(path, size, (png::ColorType::Indexed, png::BitDepth::Eight))?;
    let values = indices.into_iter().map(meaning).collect::<Option<_>>();
    Ok(Grid::new(size, values.ok_or_else(|| Error::reading(path, "it holds an unknown index"))?))
}

pub(super) fn read_grey_16(path: &Path, size: Size) -> Result<Grid<u16>> {
    let bytes = samples(path, size, (png::ColorType::Grayscale, png::BitDepth::Sixteen))?;
    Ok(Grid::new(size, bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect()))
}

fn samples(path: &Path, size: Size, kind: (png::ColorType, png::BitDepth)) -> Result<Vec<u8>> {
    let attempt = || -> std::result::Result<Vec<u8>, Box<dyn std::error::Error>> {
        let mut reader =
            png::Decoder::new(io::BufReader::new(std::fs::File::open(path)?)).read_info()?;
        let ((width, height), bits) = (size, kind.1 as usize);
        if reader.output_color_type() != kind
            || reader.info().size() != (width as u32, height as u32)
        {
            return Err(format!(
                "it is not the {bits}-bit image of {width}x{height} px that islewright wrote"
            )
            .into());
        }
        let mut bytes = vec![0; width * height * bits / 8];
        reader.next_frame(&mut bytes)?;
        Ok(bytes)
    };
    attempt().map_err(|cause| Error::reading(path, cause))
}
