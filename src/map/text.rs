//! Shapes text into outlines, so that it looks the same wherever the map is opened.

use std::sync::LazyLock;

use kurbo::{Affine, BezPath, Point};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::Color;
use super::scene::{Item, Shape};

pub(super) struct Face {
    outlines: FontRef<'static>,
    shaping: harfrust::Font,
}

/// Libertinus Serif, which `typst-assets` lists first: regular, then bold.
pub(super) static REGULAR: LazyLock<Face> = LazyLock::new(|| Face::built_in(0));
pub(super) static BOLD: LazyLock<Face> = LazyLock::new(|| Face::built_in(1));

impl Face {
    fn built_in(index: usize) -> Self {
        let bytes = typst_assets::fonts().nth(index).expect("the built-in fonts are present");
        Self {
            outlines: FontRef::new(bytes).expect("the built-in fonts are sound"),
            shaping: harfrust::Font::new(bytes, 0).expect("the built-in fonts are sound"),
        }
    }

    /// A line of `text`, `size` millimetres to the em, whose baseline starts at `origin`.
    pub fn label(&self, text: &str, size: f64, origin: Point, color: Color) -> Item {
        let mut buffer = harfrust::Buffer::new();
        buffer.push_str(text);
        buffer.guess_segment_properties();
        let _ = harfrust::shape(
            &harfrust::ShaperFont::new(&self.shaping),
            &mut buffer,
            harfrust::ShapeOptions::default(),
        );
        let scale = size
            / f64::from(
                self.outlines.metrics(Size::unscaled(), LocationRef::default()).units_per_em,
            );
        let (mut path, mut advance) = (BezPath::new(), 0);
        for (glyph, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let offset = (f64::from(advance + position.x_offset), f64::from(position.y_offset));
            let place = Affine::translate(origin.to_vec2())
                * Affine::scale_non_uniform(scale, -scale)
                * Affine::translate(offset);
            path.extend(place * self.outline(glyph.glyph_id));
            advance += position.x_advance;
        }
        Item::Label { text: text.into(), shapes: vec![Shape::filled(path, color)] }
    }

    fn outline(&self, glyph: u32) -> BezPath {
        let mut pen = Pen(BezPath::new());
        if let Some(outline) = self.outlines.outline_glyphs().get(GlyphId::new(glyph)) {
            // A glyph that cannot be drawn stays blank.
            let _ = outline
                .draw(DrawSettings::unhinted(Size::unscaled(), LocationRef::default()), &mut pen);
        }
        pen.0
    }
}

struct Pen(BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }
    fn quad_to(&mut self, ax: f32, ay: f32, x: f32, y: f32) {
        self.0.quad_to((ax, ay), (x, y));
    }
    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.0.curve_to((ax, ay), (bx, by), (x, y));
    }
    fn close(&mut self) {
        self.0.close_path();
    }
}
