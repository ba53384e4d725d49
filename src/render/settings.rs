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
    /// Your own SVG or PNG symbols, in a folder or a zip. Each is named by its kind, such as town.svg.
    #[schemars(length(max = 4000))]
    pub icons: String,
    /// The border round the map. With "auto", the seed picks one that suits the cartouche and the compass.
    pub frame: FrameKind,
    /// The panel of the title.
    pub cartouche: CartoucheKind,
    /// The compass.
    pub compass: CompassKind,
    /// The manner of all buildings. With "auto", each realm builds in that of its language.
    pub buildings: Culture,
    /// Multiplies the size of the labels.
    #[schemars(range(min = 0.5, max = 3))]
    pub type_size: f32,
    /// Multiplies the size of mountains, trees and towns.
    #[schemars(range(min = 0.6, max = 3))]
    pub symbol_size: f32,
    /// Of the scale bar; heights are then in metres or feet.
    pub units: Units,
    /// Whether to draw a key to the symbols. Left out, only an atlas has one.
    pub legend: Option<bool>,
    /// Whether to draw each realm's arms by its name. Left out, only a political map has them.
    pub arms: Option<bool>,
    /// Whether a crowded sheet shows only the greater settlements, and sets small realms in small type.
    pub thin_places: bool,
    /// Whether the whole map shows only the rivers that were drawn, and those that carry their water on.
    pub only_drawn_rivers: bool,
    /// A grid over the map: lettered squares, or numbered hexes.
    pub grid: GridKind,
    /// The distance between the centres of two cells of the grid, in the map's units.
    #[schemars(range(min = 0.01, max = 10_000))]
    pub grid_step: Option<f32>,
    /// Whether to draw parallels and meridians. It needs climate.latitudes.
    pub graticule: bool,
    /// The parts to leave out.
    #[schemars(length(max = 40))]
    pub hide: Vec<Part>,
    pub colors: Colors,
    pub fonts: Fonts,
    pub weights: LineWeights,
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
            legend: None,
            arms: None,
            thin_places: true,
            only_drawn_rivers: false,
            icons: String::new(),
            frame: FrameKind::Auto,
            cartouche: CartoucheKind::Auto,
            compass: CompassKind::Auto,
            buildings: Culture::Auto,
            fonts: Fonts::default(),
            weights: LineWeights::default(),
            grid: GridKind::None,
            grid_step: None,
            graticule: false,
            hide: Vec::new(),
            colors: Colors::default(),
        }
    }
}

impl MapSettings {
    /// The paths of its files. Those that it does not have are empty.
    pub fn files(&self) -> Vec<&String> {
        [&self.font, &self.icons].into_iter().chain(self.fonts.by_kind()).collect()
    }

    /// The path of each of its files, with its key and the name of its copy in a world.
    pub fn files_mut(&mut self) -> [(&'static str, &'static str, &mut String); 7] {
        let Fonts { title, realms, places, waters, land } = &mut self.fonts;
        [
            ("map.font", "font", &mut self.font),
            ("map.icons", "icons", &mut self.icons),
            ("map.fonts.title", "font-title", title),
            ("map.fonts.realms", "font-realms", realms),
            ("map.fonts.places", "font-places", places),
            ("map.fonts.waters", "font-waters", waters),
            ("map.fonts.land", "font-land", land),
        ]
    }

    /// Whether its style has tones between ink and paper.
    pub fn has_washes(&self) -> bool {
        self.style.look().has_washes
    }

    pub fn has_frame(&self) -> bool {
        self.look().shows(Part::Frame)
    }

    /// Colours that make the relief of a draft resemble the map that will replace it.
    pub fn draft_ramp(&self) -> crate::Result<super::Ramp> {
        let stops = match self.style.look() {
            Look { land_tints: super::look::LandTints::ByHeight, .. } => {
                return super::Ramp::built_in("atlas");
            }
            Look { has_washes: false, .. } => {
                "-80 250 250 250\n0 190 190 190\n0.1 235 235 235\n100% 215 215 215"
            }
            Look { land_tints: super::look::LandTints::Painted, .. } => {
                "-150 45 102 144\n0 127 208 207\n0.1 190 205 120\n100% 190 165 130"
            }
            _ => "-150 206 211 184\n0 140 180 182\n0.1 226 214 164\n100% 222 190 140",
        };
        super::Ramp::parse(stops, &Default::default())
    }

    /// Every colour as the map has it, whether the style or the recipe gives it.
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
            weights: self.weights,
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

    /// The metres in a kilometre or a mile.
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FrameKind {
    Auto,
    Chequered,
    Rope,
    Meander,
    Vine,
    Ruled,
    Survey,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CartoucheKind {
    Auto,
    Scroll,
    Banner,
    Tablet,
    Wreath,
    Panel,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CompassKind {
    Auto,
    Rose,
    Lily,
    Star,
    Sun,
    Needle,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Culture {
    Auto,
    Shire,
    Norrin,
    Aelish,
    Soleran,
    Kahuan,
    Zahric,
}

/// Font files for single kinds of label, in place of map.font.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Fonts {
    /// The title.
    #[schemars(length(max = 4000))]
    pub title: String,
    /// Realms.
    #[schemars(length(max = 4000))]
    pub realms: String,
    /// Settlements, markers and the like.
    #[schemars(length(max = 4000))]
    pub places: String,
    /// Seas, bays, lakes and rivers.
    #[schemars(length(max = 4000))]
    pub waters: String,
    /// Mountains, forests, isles and regions.
    #[schemars(length(max = 4000))]
    pub land: String,
}

impl Fonts {
    /// The paths of the fonts, in the order of the kinds of label.
    pub fn by_kind(&self) -> [&String; 5] {
        [&self.title, &self.realms, &self.places, &self.waters, &self.land]
    }
}

/// Each multiplies the width of one kind of line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct LineWeights {
    /// The shores of the sea and of lakes.
    #[schemars(range(min = 0.3, max = 3))]
    pub coast: f64,
    /// Rivers.
    #[schemars(range(min = 0.3, max = 3))]
    pub rivers: f64,
    /// Roads and ferries.
    #[schemars(range(min = 0.3, max = 3))]
    pub roads: f64,
    /// Borders.
    #[schemars(range(min = 0.3, max = 3))]
    pub borders: f64,
    /// Mountains, trees, buildings and ornaments.
    #[schemars(range(min = 0.3, max = 3))]
    pub symbols: f64,
}

impl Default for LineWeights {
    fn default() -> Self {
        Self { coast: 1.0, rivers: 1.0, roads: 1.0, borders: 1.0, symbols: 1.0 }
    }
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
