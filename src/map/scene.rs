//! A picture as plain shapes in layers. Lengths are millimetres from the sheet's top left corner.

use kurbo::{BezPath, Rect};

use super::Color;

pub(crate) struct Scene {
    pub title: String,
    pub width: f64,
    pub height: f64,
    /// Back to front.
    pub layers: Vec<Layer>,
}

pub(crate) struct Layer {
    pub id: &'static str,
    /// Nothing of the layer shows outside this.
    pub clip: Option<Rect>,
    pub items: Vec<Item>,
}

pub(crate) enum Item {
    Shape(Shape),
    /// Words, already turned into outlines.
    Label {
        text: String,
        shapes: Vec<Shape>,
    },
}

#[derive(Clone)]
pub(crate) struct Shape {
    pub path: BezPath,
    pub fill: Option<Color>,
    /// Whether a ring inside another is a hole whichever way it runs.
    pub even_odd: bool,
    pub stroke: Option<Stroke>,
    pub opacity: f32,
}

/// Its ends and joins are round.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub color: Color,
    pub width: f64,
    /// The lengths of a dash and a gap.
    pub dash: Option<[f64; 2]>,
}

impl Layer {
    pub fn new(id: &'static str, shapes: impl IntoIterator<Item = Shape>) -> Self {
        let shapes = shapes.into_iter().filter(|shape| !shape.path.is_empty());
        Self { id, clip: None, items: shapes.map(Item::Shape).collect() }
    }

    pub fn clipped(self, clip: Rect) -> Self {
        Self { clip: Some(clip), ..self }
    }
}

impl Item {
    pub fn shapes(&self) -> &[Shape] {
        match self {
            Self::Shape(shape) => std::slice::from_ref(shape),
            Self::Label { shapes, .. } => shapes,
        }
    }
}

impl Shape {
    pub fn filled(path: BezPath, color: Color) -> Self {
        Self { path, fill: Some(color), even_odd: false, stroke: None, opacity: 1.0 }
    }

    /// Fills rings that may hold holes and islands.
    pub fn area(path: BezPath, color: Color) -> Self {
        Self { even_odd: true, ..Self::filled(path, color) }
    }

    pub fn stroked(path: BezPath, color: Color, width: f64) -> Self {
        Self { fill: None, ..Self::filled(path, color) }.outlined(color, width)
    }

    pub fn outlined(self, color: Color, width: f64) -> Self {
        Self { stroke: Some(Stroke { color, width, dash: None }), ..self }
    }

    pub fn dashed(self, dash: f64, gap: f64) -> Self {
        Self {
            stroke: self.stroke.map(|stroke| Stroke { dash: Some([dash, gap]), ..stroke }),
            ..self
        }
    }

    pub fn faded(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }
}
