//! An old chart, tinted with washes.

use crate::render::Color;
use crate::render::look::{LandTints, Look, RealmTints, Shading};
use crate::render::scene::Shape;

pub(super) fn look() -> Look {
    Look {
        paper: Color::hex(0xeee0bb),
        land: Color::hex(0xf2e4bd),
        sea: Color::hex(0xcfd7c0),
        shallows: Color::hex(0x8db5b2),
        river: Color::hex(0x2f5f75),
        ink: Color::hex(0x35261a),
        forest: Color::hex(0x93a661),
        mountain: Color::hex(0x7d5a38),
        road: Color::hex(0x7a4a26),
        border: Color::hex(0x93301f),
        text: Color::hex(0x2a1c12),
        is_pictorial: true,
        has_washes: true,
        is_plotted: false,
        is_aged: true,
        is_chart: false,
        land_tints: LandTints::ByCover,
        realm_tints: RealmTints::AlongBorders,
        shading: Some(Shading {
            shadows: &[0.05, 0.13, 0.26],
            lights: &[],
            opacity: 0.035,
            blur_px: 2.0,
            color: None,
        }),
        ripples: &[0.75, 1.55, 2.6, 4.0, 5.9],
        hatch_spacing: 0.52,
        shore_line: |look| (look.ink, 0.34),
        border_line: |look, path, unit| {
            vec![
                Shape::stroked(path.clone(), look.border.mix(look.paper, 0.35), 1.5 * unit)
                    .faded(0.2),
                Shape::stroked(path, look.border, 0.46 * unit).dashed(0.02, 0.85 * unit),
            ]
        },
        weights: Default::default(),
        hidden: Vec::new(),
    }
}
