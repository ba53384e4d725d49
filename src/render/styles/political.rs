//! A modern map of the realms, each in its own colour.

use crate::render::Color;
use crate::render::look::{LandTints, Look, RealmTints, Shading};
use crate::render::scene::Shape;

pub(super) fn look() -> Look {
    Look {
        paper: Color::hex(0xf8f3e4),
        land: Color::hex(0xf4ecd4),
        sea: Color::hex(0xa9cbd8),
        shallows: Color::hex(0xd9ebe9),
        river: Color::hex(0x35749b),
        ink: Color::hex(0x3a3632),
        forest: Color::hex(0x8fae7c),
        mountain: Color::hex(0x5e5244),
        road: Color::hex(0x8c4a30),
        border: Color::hex(0x5a3340),
        text: Color::hex(0x24211f),
        land_tints: LandTints::None,
        realm_tints: RealmTints::Filled,
        shading: Some(Shading {
            shadows: &[0.07, 0.17, 0.32, 0.52, 0.78],
            lights: &[0.2, 0.5],
            opacity: 0.05,
            blur_px: 0.8,
            color: None,
        }),
        ripples: &[0.8, 1.8, 3.1],
        shore_line: |look| (look.ink, 0.22),
        border_line: |look, path, unit| {
            vec![
                Shape::stroked(path.clone(), look.paper, 0.9 * unit).faded(0.8),
                Shape::stroked(path, look.border, 0.36 * unit).dashed(1.5 * unit, 0.8 * unit),
            ]
        },
        ..super::atlas::look()
    }
}
