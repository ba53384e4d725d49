//! PNG, BMP, JPEG, WebP and GIF. Shades are taken as they are stored, without gamma.

use std::io::{self, Write};

use image::codecs::bmp::BmpEncoder;
use image::{ExtendedColorType, ImageEncoder};

use super::{Reading, StoredHeights};
use crate::util::grid::Grid;

pub(super) fn read(bytes: &[u8]) -> Reading<StoredHeights> {
    let picture = crate::io::picture::decode(bytes)?;
    let (color, stored) = (picture.color(), picture.as_bytes());
    let channels = usize::from(color.channel_count());
    let is_deep = color.bytes_per_pixel() > color.channel_count();
    let white = if is_deep { 65_535.0 } else { 255.0 };
    let band = |channel: usize| {
        Grid::from_index((picture.width() as usize, picture.height() as usize), |cell| {
            match cell * channels + channel {
                at if is_deep => u16::from_ne_bytes([stored[2 * at], stored[2 * at + 1]]).into(),
                at => f32::from(stored[at]),
            }
        })
    };
    Ok(StoredHeights {
        bands: (0..if color.has_color() { 3 } else { 1 }).map(band).collect(),
        shades: Some((0.0, white)),
        opacity: color.has_alpha().then(|| band(channels - 1).map(|alpha| alpha / white)),
        metadata: Default::default(),
    })
}

pub(crate) fn write_bmp(mut out: &mut dyn Write, shades: &Grid<u8>) -> io::Result<()> {
    let (width, height) = (shades.width as u32, shades.height as u32);
    BmpEncoder::new(&mut out)
        .write_image(&shades.values, width, height, ExtendedColorType::L8)
        .map_err(io::Error::other)
}
