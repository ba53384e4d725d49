//! Draws small pictures: outlined figures, washes, and lines that swell and thin like a nib's.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Point};

use crate::render::Color;
use crate::render::look::Look;
use crate::render::paths::{polylines, ribbon};
use crate::render::scene::{HAIRLINE, Shape, Symbol};
use crate::util::geometry::{evenly_spaced, simplified, transformed};

/// A picture in the making. Its points and widths count in a unit of its own, about its foot.
pub(super) struct Pen<'a> {
    pub look: &'a Look,
    pub ink: Color,
    place: Affine,
    unit: f64,
    pub shapes: Vec<Shape>,
}

pub(super) fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
    pairs.iter().map(|&pair| pair.into()).collect()
}

pub(super) fn closed(points: &[Point]) -> BezPath {
    polylines([[points, &points[..1]].concat()])
}

impl<'a> Pen<'a> {
    pub fn new(look: &'a Look, foot: Point, unit: f64) -> Self {
        let place = Affine::scale(unit).then_translate(foot.to_vec2());
        Self { look, ink: look.ink, place, unit, shapes: Vec::new() }
    }

    pub fn fill(&mut self, path: BezPath, color: Color) {
        self.shapes.push(Shape::filled(self.place * path, color));
    }

    /// A tone that lets what is beneath show through. A style without washes leaves it out.
    pub fn wash(&mut self, path: BezPath, color: Color, opacity: f32) {
        if self.look.has_washes {
            self.shapes.push(Shape::filled(self.place * path, color).faded(opacity));
        }
    }

    /// An outlined figure, which hides what is behind it.
    pub fn figure(&mut self, path: BezPath, color: Color, width: f64) {
        self.shapes
            .push(Shape::filled(self.place * path, color).outlined(self.ink, width * self.unit));
    }

    pub fn polygon(&mut self, corners: &[(f64, f64)], color: Color, width: f64) {
        self.figure(closed(&points(corners)), color, width);
    }

    pub fn stroke(&mut self, path: BezPath, width: f64) {
        if !path.is_empty() {
            self.shapes.push(Shape::stroked(self.place * path, self.ink, width * self.unit));
        }
    }

    pub fn lines(&mut self, lines: &[&[(f64, f64)]], width: f64) {
        self.stroke(polylines(lines.iter().map(|line| points(line))), width);
    }

    /// A line whose `width` is a function of the share of the way along it.
    pub fn taper(&mut self, line: &[Point], width: impl Fn(f64) -> f64) {
        if self.look.is_plotted {
            return self.stroke(polylines([line]), width(0.5));
        }
        let line = transformed(self.place, &evenly_spaced(line, 0.14));
        let width = |index: usize| {
            (self.unit * width(index as f64 / (line.len() - 1) as f64)).max(HAIRLINE)
        };
        self.shapes
            .push(Shape::filled(polylines([simplified(&ribbon(&line, width), 0.012)]), self.ink));
    }

    pub fn into_symbol(self, id: String) -> Arc<Symbol> {
        Arc::new(Symbol { id, shapes: self.shapes })
    }
}
