//! Black on white, for the page of a book.

use crate::render::Color;
use crate::render::look::{LandTints, Look, RealmTints};
use crate::render::scene::Shape;

pub(super) fn look() -> Look {
    Look {
        paper: Color::WHITE,
        land: Color::WHITE,
        sea: Color::WHITE,
        shallows: Color::WHITE,
        river: Color::BLACK,
        ink: Color::BLACK,
        forest: Color::WHITE,
        mountain: Color::BLACK,
        road: Color::BLACK,
        border: Color::BLACK,
        text: Color::BLACK,
        has_washes: false,
        is_aged: false,
        land_tints: LandTints::None,
        realm_tints: RealmTints::None,
        shading: None,
        ripples: &[0.55, 1.05, 1.6, 2.3, 3.2, 4.5],
        shore_line: |look| (look.ink, 0.46),
        hatch_spacing: 0.42,
        // Roads are dashed, so a border is a row of dots, each with a bare rim.
        border_line: |look, path, unit| {
            vec![
                Shape::stroked(path.clone(), look.paper, 0.72 * unit).dashed(0.02, 0.95 * unit),
                Shape::stroked(path, look.border, 0.48 * unit).dashed(0.02, 0.95 * unit),
            ]
        },
        ..super::parchment::look()
    }
}
