//! Rasters as PNG and TIFF.

use std::io::{self, Seek, Write};
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::grid::{Grid, Size};
use crate::map::Color;

/// How `height.png` turns into metres.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct HeightScale {
    min_m: f64,
    max_m: f64,
    /// The value that stands for 0 m.
    sea_level: f64,
}

impl HeightScale {
    pub fn of(height: &Grid) -> Self {
        let (min_m, max_m) =
            (f64::from(height.min().floor().min(0.0)), f64::from(height.max().ceil().max(1.0)));
        Self { min_m, max_m, sea_level: -min_m / (max_m - min_m) * 65535.0 }
    }

    pub fn share(&self, height_m: f32) -> f64 {
        (f64::from(height_m) - self.min_m) / (self.max_m - self.min_m)
    }
}

/// Writes 16-bit grey, from the share of white that each value stands for.
pub(super) fn write_grey(
    out: impl Write,
    grid: &Grid,
    share: impl Fn(f32) -> f64 + Sync,
) -> io::Result<()> {
    let samples = grid.map(|value| ((share(value) * 65535.0 + 0.5) as u16).to_ne_bytes());
    encode(out, samples.values.as_flattened(), grid, ExtendedColorType::L16)
}

pub(super) fn write_grey_8(out: impl Write, shades: &Grid<u8>) -> io::Result<()> {
    encode(out, &shades.values, shades, ExtendedColorType::L8)
}

pub(crate) fn write_rgb(out: impl Write, grid: &Grid<[u8; 3]>) -> io::Result<()> {
    encode(out, grid.values.as_flattened(), grid, ExtendedColorType::Rgb8)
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
pub(super) fn write_indexed(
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

pub(super) fn write_float_tiff(out: impl Write + Seek, grid: &Grid) -> io::Result<()> {
    let mut encoder = tiff::encoder::TiffEncoder::new(out).map_err(io::Error::other)?;
    let written = encoder.write_image::<tiff::encoder::colortype::Gray32Float>(
        grid.width as u32,
        grid.height as u32,
        &grid.values,
    );
    written.map_err(io::Error::other)
}

pub(super) fn read_float_tiff(path: &Path) -> Result<Grid> {
    let attempt = || -> std::result::Result<Grid, Box<dyn std::error::Error>> {
        let mut decoder =
            tiff::decoder::Decoder::new(io::BufReader::new(std::fs::File::open(path)?))?;
        let (width, height) = decoder.dimensions()?;
        let size = (width as usize, height as usize);
        match decoder.read_image()? {
            tiff::decoder::DecodingResult::F32(values)
                if values.len() == size.0 * size.1
                    && values.iter().all(|value| value.is_finite()) =>
            {
                Ok(Grid::new(size, values))
            }
            _ => Err("it is not one band of finite 32-bit floats".into()),
        }
    };
    attempt().map_err(|cause| Error::reading(path, cause))
}

/// Reads a palette PNG of a known size, turning each index into what it stands for.
pub(super) fn read_indexed<T: Copy + Default + Send + Sync>(
    path: &Path,
    size: Size,
    meaning: impl Fn(u8) -> Option<T>,
) -> Result<Grid<T>> {
    let attempt = || -> std::result::Result<Grid<T>, Box<dyn std::error::Error>> {
        let mut reader =
            png::Decoder::new(io::BufReader::new(std::fs::File::open(path)?)).read_info()?;
        let is_indexed =
            reader.output_color_type() == (png::ColorType::Indexed, png::BitDepth::Eight);
        if !is_indexed || reader.info().size() != (size.0 as u32, size.1 as u32) {
            return Err(
                format!("it is not an 8-bit palette image of {}x{} px", size.0, size.1).into()
            );
        }
        let mut indices = vec![0; size.0 * size.1];
        reader.next_frame(&mut indices)?;
        Ok(Grid::new(
            size,
            indices
                .into_iter()
                .map(&meaning)
                .collect::<Option<_>>()
                .ok_or("it holds an unknown index")?,
        ))
    };
    attempt().map_err(|cause| Error::reading(path, cause))
}
