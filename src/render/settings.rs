//! What a recipe can say about the print map.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Color;
use super::look::{Look, Part};
use super::styles::Style;

/// How the print map is drawn. None of it changes the world.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct MapSettings {
    /// The manner of drawing.
    pub style: Style,
    /// A second line for the cartouche.
    #[schemars(length(max = 200))]
    pub subtitle: String,
    /// A TrueType or OpenType file to letter the map with.
    #[schemars(length(max = 4000))]
    pub font: String,
    /// Multiplies the size of the labels.
    #[schemars(range(min = 0.5, max = 3))]
    pub type_size: f32,
    /// Multiplies the size of mountains, trees and towns.
    #[schemars(range(min = 0.6, max = 3))]
    pub symbol_size: f32,
    /// Of the scale bar; heights are then in metres or feet.
    pub units: Units,
    /// Whether to draw a key to the symbols.
    pub legend: bool,
    /// A grid over the map: lettered squares, or numbered hexes.
    pub grid: GridKind,
    /// The distance between the centres of two cells of the grid, in the map's units.
    #[schemars(range(min = 0.01, max = 10_000))]
    pub grid_step: Option<f32>,
    /// The parts to leave out.
    #[schemars(length(max = 40))]
    pub hide: Vec<Part>,
    pub colors: Colors,
}

impl Default for MapSettings {
    fn default() -> Self {
        Self {
            style: Style::Parchment,
            subtitle: String::new(),
            font: String::new(),
            type_size: 1.0,
            symbol_size: 1.0,
            units: Units::Km,
            legend: false,
            grid: GridKind::None,
            grid_step: None,
            hide: Vec::new(),
            colors: Colors::default(),
        }
    }
}

impl MapSettings {
    /// Whether its style has tones between ink and paper.
    pub fn has_washes(&self) -> bool {
        self.style.look().has_washes
    }

    pub fn has_frame(&self) -> bool {
        self.look().shows(Part::Frame)
    }

    /// Colours that make the relief of a draft resemble the map that will replace it.
    #[cfg(feature = "studio")]
    pub fn draft_ramp(&self) -> crate::Result<super::Ramp> {
        let stops = match self.style.look() {
            Look { land_tints: super::look::LandTints::ByHeight, .. } => {
                return super::Ramp::built_in("atlas");
            }
            Look { has_washes: false, .. } => {
                "-80 250 250 250\n0 190 190 190\n0.1 235 235 235\n100% 215 215 215"
            }
            _ => "-150 206 211 184\n0 140 180 182\n0.1 226 214 164\n100% 222 190 140",
        };
        super::Ramp::parse(stops, &Default::default())
    }

    /// Every colour as the map has it, whether the style or the recipe gives it.
    #[cfg(feature = "studio")]
    pub fn shown_colors(&self) -> Colors {
        let (look, hex) = (self.look(), |color: Color| Some(color.to_string()));
        Colors {
            paper: hex(look.paper),
            land: hex(look.land),
            sea: hex(look.sea),
            shallows: hex(look.shallows),
            river: hex(look.river),
            ink: hex(look.ink),
            forest: hex(look.forest),
            mountain: hex(look.mountain),
            road: hex(look.road),
            border: hex(look.border),
            text: hex(look.text),
        }
    }

    /// The style's look, with the recipe's changes.
    pub(super) fn look(&self) -> Look {
        let (own, usual) = (&self.colors, self.style.look());
        let or =
            |own: &Option<String>, usual| own.as_deref().and_then(Color::parse).unwrap_or(usual);
        Look {
            paper: or(&own.paper, usual.paper),
            land: or(&own.land, usual.land),
            sea: or(&own.sea, usual.sea),
            shallows: or(&own.shallows, usual.shallows),
            river: or(&own.river, usual.river),
            ink: or(&own.ink, usual.ink),
            forest: or(&own.forest, usual.forest),
            mountain: or(&own.mountain, usual.mountain),
            road: or(&own.road, usual.road),
            border: or(&own.border, usual.border),
            text: or(&own.text, usual.text),
            hidden: [&usual.hidden[..], &self.hide].concat(),
            ..usual
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Units {
    Km,
    Miles,
}

impl Units {
    pub fn measures(self) -> crate::world::Measures {
        crate::world::Measures { is_metric: self == Self::Km }
    }

    pub fn metres(self) -> f64 {
        if self == Self::Km { 1000.0 } else { 1609.344 }
    }

    /// A height or a depth in the small unit, without its name.
    pub fn height(self, metres: f32) -> f32 {
        (if self == Self::Km { metres } else { metres / 0.3048 }).round()
    }

    pub fn heights_per_metre(self) -> f64 {
        f64::from(self.height(1e4)) / 1e4
    }

    pub fn height_unit(self) -> &'static str {
        if self == Self::Km { "m" } else { "ft" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum GridKind {
    None,
    Square,
    Hex,
}

/// Colours to use in place of the style's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Colors {
    /// The margin and the cartouche.
    #[schemars(extend("format" = "color"))]
    pub paper: Option<String>,
    /// Open land.
    #[schemars(extend("format" = "color"))]
    pub land: Option<String>,
    /// The open sea.
    #[schemars(extend("format" = "color"))]
    pub sea: Option<String>,
    /// Lakes, and the sea along the shore.
    #[schemars(extend("format" = "color"))]
    pub shallows: Option<String>,
    /// Rivers, ripples and the names of waters.
    #[schemars(extend("format" = "color"))]
    pub river: Option<String>,
    /// Coasts, symbols and the frame.
    #[schemars(extend("format" = "color"))]
    pub ink: Option<String>,
    /// Trees.
    #[schemars(extend("format" = "color"))]
    pub forest: Option<String>,
    /// The shadows of mountains, and contours.
    #[schemars(extend("format" = "color"))]
    pub mountain: Option<String>,
    /// Roads.
    #[schemars(extend("format" = "color"))]
    pub road: Option<String>,
    /// Borders, the names of realms, and ornaments.
    #[schemars(extend("format" = "color"))]
    pub border: Option<String>,
    /// All other names.
    #[schemars(extend("format" = "color"))]
    pub text: Option<String>,
}
