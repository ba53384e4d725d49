//! A sea chart on vellum: rhumb lines, soundings, and names that stand out from the coast.

use crate::render::Color;
use crate::render::look::{LandTints, Look, Part, RealmTints};

pub(super) fn look() -> Look {
    Look {
        paper: Color::hex(0xeddcb4),
        land: Color::hex(0xe9d5a4),
        sea: Color::hex(0xf3e8ca),
        shallows: Color::hex(0xd3dcc4),
        river: Color::hex(0x2f6a6a),
        forest: Color::hex(0x5f9060),
        mountain: Color::hex(0x74804a),
        border: Color::hex(0xa8301c),
        is_chart: true,
        land_tints: LandTints::None,
        realm_tints: RealmTints::AlongCoasts,
        shading: None,
        ripples: &[],
        shore_line: |look| (look.ink, 0.3),
        // A pilot needs the coast, and of the land only what he can see from it.
        hidden: vec![Part::Forests, Part::Ground, Part::Roads],
        ..super::parchment::look()
    }
}
