//! Draws a scene as PNG, in bands, so that a poster needs no more memory than a postcard.

use std::io::Write;

use kurbo::{PathEl, Rect};
use rayon::prelude::*;
use tiny_skia::{
    FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, StrokeDash, Transform,
};

use super::Color;
use super::paths::rectangle;
use super::scene::{Layer, Scene, Shape};
use crate::error::{Error, Result};

const MOST_PIXELS: f64 = 32_768.0;
const BAND_ROWS: u32 = 384;
const MM_PER_INCH: f64 = 25.4;

/// A size for a scene that is known to be within the limits.
#[derive(Clone, Copy)]
pub(crate) struct Pixels {
    width: u32,
    height: u32,
    dpi: f64,
}

impl Pixels {
    pub const USUAL_DPI: f64 = 180.0;

    pub fn of(scene: &Scene, dpi: f64) -> Result<Self> {
        let longer_inches = scene.width.max(scene.height) / MM_PER_INCH;
        if !(1.0..=MOST_PIXELS / longer_inches).contains(&dpi) {
            let most = (MOST_PIXELS / longer_inches).floor();
            return Err(Error::input(format!(
                "dpi is {dpi}; it must be from 1 to {most} for this sheet, as a map may have 32,768 px a side"
            )));
        }
        let pixels = |mm: f64| ((mm / MM_PER_INCH * dpi).round() as u32).max(1);
        Ok(Self { width: pixels(scene.width), height: pixels(scene.height), dpi })
    }
}

pub(crate) fn write_png(scene: &Scene, pixels: Pixels, out: &mut dyn Write) -> std::io::Result<()> {
    let mut encoder = png::Encoder::new(out, pixels.width, pixels.height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let per_metre = (pixels.dpi / MM_PER_INCH * 1000.0).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(1 << 20)?;

    let scale = (f64::from(pixels.width) / scene.width, f64::from(pixels.height) / scene.height);
    let layers: Vec<Drawing> = scene.layers.iter().map(|layer| Drawing::of(layer, scale)).collect();
    let tops: Vec<u32> = (0..pixels.height).step_by(BAND_ROWS as usize).collect();
    for tops in tops.chunks(2 * rayon::current_num_threads()) {
        let bands: Vec<Vec<u8>> = tops.par_iter().map(|&top| band(&layers, pixels, top)).collect();
        bands.iter().try_for_each(|band| rows.write_all(band))?;
    }
    rows.finish()?;
    Ok(writer.finish()?)
}

/// A layer in pixels, with its strokes turned into outlines once for all the bands.
struct Drawing {
    clip: Option<Path>,
    fills: Vec<(Path, Paint<'static>, FillRule)>,
}

impl Drawing {
    fn of(layer: &Layer, scale: (f64, f64)) -> Self {
        let shapes: Vec<&Shape> = layer.items.iter().flat_map(|item| item.shapes()).collect();
        let fills = shapes.par_iter().flat_map_iter(|shape| fills(shape, scale)).collect();
        Self { clip: layer.clip.and_then(|clip: Rect| in_pixels(&rectangle(clip), scale)), fills }
    }
}

fn fills(
    shape: &Shape,
    scale: (f64, f64),
) -> impl Iterator<Item = (Path, Paint<'static>, FillRule)> + use<> {
    let paint = |color: Color| {
        let (mut paint, [red, green, blue]) = (Paint::default(), color.bytes());
        paint.set_color_rgba8(red, green, blue, (shape.opacity * 255.0).round() as u8);
        paint
    };
    let path = in_pixels(&shape.path, scale);
    let outline = shape.stroke.zip(path.as_ref()).and_then(|(stroke, path)| {
        let pixels = |mm: f64| (mm * scale.0) as f32;
        let dashed = stroke
            .dash
            .and_then(|dash| path.dash(&StrokeDash::new(dash.map(pixels).to_vec(), 0.0)?, 1.0));
        let pen = tiny_skia::Stroke {
            width: pixels(stroke.width),
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Default::default()
        };
        Some((
            dashed.as_ref().unwrap_or(path).stroke(&pen, 1.0)?,
            paint(stroke.color),
            FillRule::Winding,
        ))
    });
    let rule = if shape.even_odd { FillRule::EvenOdd } else { FillRule::Winding };
    path.zip(shape.fill).map(|(path, color)| (path, paint(color), rule)).into_iter().chain(outline)
}

fn in_pixels(path: &kurbo::BezPath, scale: (f64, f64)) -> Option<Path> {
    let mut builder = PathBuilder::new();
    let (x, y) =
        (|at: kurbo::Point| (at.x * scale.0) as f32, |at: kurbo::Point| (at.y * scale.1) as f32);
    for element in path.elements() {
        match *element {
            PathEl::MoveTo(to) => builder.move_to(x(to), y(to)),
            PathEl::LineTo(to) => builder.line_to(x(to), y(to)),
            PathEl::QuadTo(a, to) => builder.quad_to(x(a), y(a), x(to), y(to)),
            PathEl::CurveTo(a, b, to) => builder.cubic_to(x(a), y(a), x(b), y(b), x(to), y(to)),
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

/// The RGB bytes of the rows from `top` on.
fn band(layers: &[Drawing], pixels: Pixels, top: u32) -> Vec<u8> {
    let rows = BAND_ROWS.min(pixels.height - top);
    let mut pixmap = Pixmap::new(pixels.width, rows).expect("a band is not empty");
    pixmap.fill(tiny_skia::Color::WHITE);
    let shift = Transform::from_translate(0.0, -(top as f32));
    for layer in layers {
        let mask = layer.clip.as_ref().and_then(|clip| {
            let mut mask = Mask::new(pixels.width, rows)?;
            mask.fill_path(clip, FillRule::Winding, true, shift);
            Some(mask)
        });
        for (path, paint, rule) in &layer.fills {
            if path.bounds().bottom() > top as f32 && path.bounds().top() < (top + rows) as f32 {
                pixmap.fill_path(path, paint, *rule, shift, mask.as_ref());
            }
        }
    }
    pixmap.data().chunks_exact(4).flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect()
}
