//! Full colour, for games and screens.

use crate::render::Color;
use crate::render::look::{LandTints, Look, Shading};

pub(super) fn look() -> Look {
    Look {
        paper: Color::hex(0xf4ead0),
        land: Color::hex(0xc6cd7c),
        sea: Color::hex(0x245c86),
        shallows: Color::hex(0x74cdd0),
        river: Color::hex(0x1d5f94),
        ink: Color::hex(0x2a2118),
        forest: Color::hex(0x559044),
        mountain: Color::hex(0x655a5c),
        road: Color::hex(0x6b3f1d),
        border: Color::hex(0x9c2420),
        text: Color::hex(0x1f1710),
        is_aged: false,
        land_tints: LandTints::Painted,
        shading: Some(Shading {
            shadows: &[0.04, 0.1, 0.2, 0.34],
            lights: &[0.08, 0.22],
            opacity: 0.06,
            blur_px: 1.4,
            color: Some(Color::hex(0x2c4038)),
        }),
        ripples: &[0.7, 1.7, 3.1],
        shore_line: |look| (look.ink.mix(look.river, 0.3), 0.26),
        ..super::parchment::look()
    }
}
