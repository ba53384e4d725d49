//! TIFF with one band of 32-bit floats, and GeoTIFF's tags.

use std::io::{self, Seek, Write};
use std::path::Path;

use tiff::decoder::{Decoder, DecodingResult};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray32Float;
use tiff::tags::Tag;

use super::{Crs, Georeference};
use crate::util::error::{Error, Result};
use crate::util::grid::Grid;

pub(crate) fn write(
    out: impl Write + Seek,
    heights: &Grid,
    geo: Option<&Georeference>,
    nodata: Option<f32>,
) -> io::Result<()> {
    encode(out, heights, geo, nodata).map_err(io::Error::other)
}

fn encode(
    out: impl Write + Seek,
    heights: &Grid,
    geo: Option<&Georeference>,
    nodata: Option<f32>,
) -> tiff::TiffResult<()> {
    let mut file = TiffEncoder::new(out)?;
    let mut image = file.new_image::<Gray32Float>(heights.columns as u32, heights.rows as u32)?;
    let tags = image.encoder();
    if let Some(Georeference { transform, crs: Crs { keys, numbers, text } }) = geo {
        match *transform {
            [x, across, 0.0, y, 0.0, up] if up < 0.0 => {
                tags.write_tag(Tag::ModelPixelScaleTag, &[across, -up, 0.0][..])?;
                tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..])?;
            }
            [x, a, b, y, c, d] => tags.write_tag(
                Tag::ModelTransformationTag,
                [[a, b, 0.0, x], [c, d, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]].as_flattened(),
            )?,
        }
        if !keys.is_empty() {
            tags.write_tag(Tag::GeoKeyDirectoryTag, &keys[..])?;
        }
        if !numbers.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &numbers[..])?;
        }
        if !text.is_empty() {
            // The keys count bytes, so each byte that TIFF forbids becomes one that it allows.
            let allowed = |byte: u8| if (1..128).contains(&byte) { byte.into() } else { '?' };
            let plain: String = text.bytes().map(allowed).collect();
            tags.write_tag(Tag::GeoAsciiParamsTag, plain.as_str())?;
        }
    }
    if let Some(nodata) = nodata {
        tags.write_tag(Tag::GdalNodata, nodata.to_string().as_str())?;
    }
    image.write_data(&heights.values)
}

/// Reads back a file of our own.
pub(super) fn read(path: &Path) -> Result<Grid> {
    let attempt = || -> std::result::Result<Grid, Box<dyn std::error::Error>> {
        let mut decoder = Decoder::new(io::BufReader::new(std::fs::File::open(path)?))?;
        let (width, height) = decoder.dimensions()?;
        let size = (width as usize, height as usize);
        let is_sound = |values: &[f32]| {
            values.len() == size.0 * size.1 && values.iter().all(|it| it.is_finite())
        };
        match decoder.read_image()? {
            DecodingResult::F32(values) if is_sound(&values) => Ok(Grid::new(size, values)),
            _ => Err("it is not one band of finite 32-bit floats".into()),
        }
    };
    attempt().map_err(|cause| Error::reading(path, cause))
}
