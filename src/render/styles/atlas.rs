//! A modern physical map, with tints by height, contours and shaded relief.

use crate::render::Color;
use crate::render::look::{LandTints, Look, RealmTints, Shading};
use crate::render::scene::Shape;

pub(super) fn look() -> Look {
    Look {
        paper: Color::hex(0xfbf9f2),
        land: Color::hex(0xf3efd2),
        sea: Color::hex(0x8fbcd9),
        shallows: Color::hex(0xdff0f3),
        river: Color::hex(0x2c6fa5),
        ink: Color::hex(0x2e3236),
        forest: Color::hex(0x7fae72),
        mountain: Color::hex(0x8a5f36),
        road: Color::hex(0xb5382b),
        border: Color::hex(0x6d3577),
        text: Color::hex(0x1d1f22),
        is_pictorial: false,
        is_aged: false,
        land_tints: LandTints::ByHeight,
        realm_tints: RealmTints::None,
        shading: Some(Shading {
            shadows: &[0.04, 0.09, 0.16, 0.26, 0.38, 0.53, 0.72, 0.95],
            lights: &[0.1, 0.3, 0.6],
            opacity: 0.068,
            blur_px: 0.5,
            color: Some(Color::hex(0x27304f)),
        }),
        ripples: &[],
        shore_line: |look| (look.river, 0.2),
        border_line: |look, path, unit| {
            vec![
                Shape::stroked(path.clone(), look.border, 1.5 * unit).faded(0.22),
                Shape::stroked(path, look.border, 0.3 * unit).dashed(1.6 * unit, 0.8 * unit),
            ]
        },
        ..super::parchment::look()
    }
}
