//! Each style's colours and manner, with the recipe's changes.

use crate::render::Color;
use crate::render::settings::{MapSettings, Part, Style};

pub(super) struct Look {
    pub style: Style,
    pub paper: Color,
    pub land: Color,
    pub sea: Color,
    pub shallows: Color,
    pub river: Color,
    pub ink: Color,
    pub forest: Color,
    pub mountain: Color,
    pub road: Color,
    pub border: Color,
    pub text: Color,
    hidden: Vec<Part>,
}

impl Look {
    pub fn of(settings: &MapSettings) -> Self {
        const WHITE: u32 = 0xffffff;
        #[rustfmt::skip]
        let [paper, land, sea, shallows, river, ink, forest, mountain, road, border, text] = match settings.style {
            Style::Parchment => [0xeee0bb, 0xf2e4bd, 0xcfd7c0, 0x8db5b2, 0x2f5f75, 0x35261a, 0x8fa55e, 0x7d5a38, 0x7a4a26, 0x93301f, 0x2a1c12],
            Style::Atlas => [0xfbf9f2, 0xf3efd2, 0x8fbcd9, 0xdff0f3, 0x2c6fa5, 0x2e3236, 0x7fae72, 0x8a5f36, 0xb5382b, 0x6d3577, 0x1d1f22],
            Style::Political => [0xf8f3e4, 0xf4ecd4, 0xa9cbd8, 0xd9ebe9, 0x35749b, 0x3a3632, 0x8fae7c, 0x5e5244, 0x8c4a30, 0x5a3340, 0x24211f],
            Style::Ink | Style::Plotter => [WHITE, WHITE, WHITE, WHITE, 0, 0, WHITE, 0, 0, 0, 0],
        };
        let own = &settings.colors;
        let or = |own: &Option<String>, usual| {
            own.as_deref().and_then(Color::parse).unwrap_or(Color::hex(usual))
        };
        Self {
            style: settings.style,
            paper: or(&own.paper, paper),
            land: or(&own.land, land),
            sea: or(&own.sea, sea),
            shallows: or(&own.shallows, shallows),
            river: or(&own.river, river),
            ink: or(&own.ink, ink),
            forest: or(&own.forest, forest),
            mountain: or(&own.mountain, mountain),
            road: or(&own.road, road),
            border: or(&own.border, border),
            text: or(&own.text, text),
            hidden: settings.hide.clone(),
        }
    }

    pub fn shows(&self, part: Part) -> bool {
        !self.hidden.contains(&part)
    }

    /// Whether mountains, trees and towns are drawn as little pictures.
    pub fn is_pictorial(&self) -> bool {
        !matches!(self.style, Style::Atlas | Style::Political)
    }

    /// Whether there are tones between ink and paper.
    pub fn has_washes(&self) -> bool {
        !matches!(self.style, Style::Ink | Style::Plotter)
    }

    /// `color` where there are washes, and bare paper where there are none.
    pub fn tint(&self, color: Color) -> Color {
        if self.has_washes() { color } else { self.paper }
    }
}
