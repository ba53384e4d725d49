//! What the editor can be asked.
//!
//! A position is in map coordinates, which run from 0 to 1 eastward and southward. A region is its
//! west, north, east and south in those.

use schemars::JsonSchema;
use serde::Deserialize;

use super::RecipeTree;

/// One request to the editor. Its reply has the same `type`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Request {
    /// Asks what settings, views and exports there are.
    Describe,
    /// Makes a recipe the open one. It is checked when it is first used.
    Load {
        recipe: RecipeTree,
        /// The recipe before the latest changes, if its places are still to be carried over.
        earlier: Option<RecipeTree>,
    },
    /// Opens a recipe's file, or a zip that holds one with its inputs.
    Open {
        #[serde(skip)]
        bytes: Vec<u8>,
    },
    /// Holds a file, so that a recipe can name it.
    Hold {
        name: String,
        #[serde(skip)]
        bytes: Vec<u8>,
    },
    /// Asks for a file that is held.
    File { path: String },
    /// Tells by its content what a held file is for.
    Identify { path: String },
    /// Fails unless a map can be made with this held file as the recipe's `key`. It changes nothing.
    TryFile { key: String, path: String },
    /// Reads a held export of Azgaar's generator, and gives the recipe of a new map for it. It changes nothing.
    Import { path: String },
    /// Draws the whole map.
    Picture(PictureRequest),
    /// Draws a part of the map in finer detail.
    CloseUp(CloseUpRequest),
    /// Makes the 3D scene round a position.
    Scene { at: [f64; 2] },
    /// Measures the line through these positions.
    Ruler { points: Vec<[f64; 2]> },
    /// Writes the recipe as TOML, in a zip with its files if it names any.
    Save,
    /// Writes the print map, or a view of the graph.
    Print(PrintForm),
    /// Writes the shaded relief.
    Relief(ReliefForm),
    /// Writes the files for another program, in a zip.
    Export(ExportForm),
}

/// How much work goes into a picture. Below `full` it is a relief of a draft, which has no places.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Quality {
    Thumbnail,
    /// A draft, drawn small.
    Preview,
    Draft,
    Full,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct PictureRequest {
    /// `map`, `relief`, `uneroded`, or a view of the graph.
    pub view: String,
    pub quality: Quality,
    /// The factor on the usual number of pixels along a side.
    pub detail: Option<f64>,
    /// An earlier year to show.
    pub year: Option<i32>,
    /// What the asker has of an earlier picture. The reply leaves out what is the same.
    #[serde(default)]
    pub known: Known,
}

/// The digests that came with a picture.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct Known {
    /// One for each band of rows of the image, from the top.
    pub bands: Vec<String>,
    /// That of the heights and biomes.
    pub ground: String,
}

#[derive(Debug, Deserialize, JsonSchema)]
pub struct CloseUpRequest {
    /// `map` or `relief`.
    pub view: String,
    pub region: [f64; 4],
    /// The page's pixels along the region's longer side.
    pub span: f64,
    /// The screen's pixels to one of the page's.
    pub density: f64,
    /// An earlier year to show.
    pub year: Option<i32>,
}

/// The fields of the form that downloads a map. Text is as it was typed.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct PrintForm {
    /// `svg`, `pdf` or `png`.
    pub format: String,
    /// A view of the graph to draw in place of the map.
    pub view: Option<String>,
    pub region: Option<[f64; 4]>,
    pub paper: Option<String>,
    /// `portrait` or `landscape`.
    pub orientation: Option<String>,
    pub bleed: Option<String>,
    /// The paper of the pages that a PDF is split over.
    pub poster: Option<String>,
    pub dpi: Option<String>,
    /// An earlier year to show.
    pub year: Option<i32>,
    /// Whether to leave out the secrets.
    pub players: bool,
    pub no_labels: bool,
}

/// The fields of the form that downloads the relief.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ReliefForm {
    pub region: Option<[f64; 4]>,
    /// Whether to show the whole land as it was before erosion. That has no finer ground, so it takes no region.
    pub uneroded: bool,
    /// Whether to leave out the secrets.
    pub players: bool,
}

/// The fields of the form that downloads an export. Text is as it was typed.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ExportForm {
    pub target: String,
    pub region: Option<[f64; 4]>,
    /// In pixels.
    pub size: Option<String>,
    /// Whether to leave out the secrets.
    pub players: bool,
}
