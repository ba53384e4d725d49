//! What the editor answers. Positions and boxes are in map coordinates, as in requests.

use std::collections::BTreeMap;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use super::RecipeTree;
use crate::Error;

/// A reply, and the bytes that it refers to.
pub struct Answer {
    pub reply: Reply,
    pub blobs: Blobs,
}

impl Answer {
    /// The reply as JSON and then each blob, every one after its length in four bytes, low byte first.
    pub fn to_bytes(&self) -> Vec<u8> {
        let json = serde_json::to_vec(&self.reply).expect("replies are plain data");
        let parts = || std::iter::once(&json).chain(self.blobs.0.iter().map(|blob| &**blob));
        let mut bytes = Vec::with_capacity(parts().map(|part| size_of::<u32>() + part.len()).sum());
        for part in parts() {
            bytes.extend((part.len() as u32).to_le_bytes());
            bytes.extend_from_slice(part);
        }
        bytes
    }
}

/// Files, images and rasters, which travel beside a reply because JSON would bloat them.
#[derive(Default)]
pub struct Blobs(Vec<Arc<Vec<u8>>>);

/// The index of a blob among those of its answer.
#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
pub struct BlobIndex(usize);

impl Blobs {
    pub(super) fn add(&mut self, bytes: impl Into<Arc<Vec<u8>>>) -> BlobIndex {
        self.0.push(bytes.into());
        BlobIndex(self.0.len() - 1)
    }
}

impl std::ops::Index<BlobIndex> for Blobs {
    type Output = [u8];

    fn index(&self, index: BlobIndex) -> &[u8] {
        &self.0[index.0]
    }
}

/// Why a request failed.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The request can be made again once this file is held.
    #[error("{key} names {path}, which the studio does not have; choose the file again")]
    Missing { key: String, path: String },
    #[error(transparent)]
    Other(#[from] Error),
}

/// The reply to the request of the same `type`.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Reply {
    Describe(Box<Description>),
    Load,
    Open(Opened),
    /// Gives the path by which a recipe names the file.
    Hold {
        path: String,
    },
    /// Has no bytes if the file is not held.
    File {
        bytes: Option<BlobIndex>,
    },
    Identify {
        file: FileUse,
    },
    TryFile,
    /// Has no recipe if the file is another export of the open map, and only needs to take the old one's place.
    Import {
        recipe: Option<RecipeTree>,
    },
    Picture(Box<PictureReply>),
    CloseUp(Box<PictureReply>),
    Scene(SceneReply),
    Ruler(Measurement),
    Save(Download),
    Print(Download),
    Relief(Download),
    Export(Download),
}

/// What a page needs to build its controls.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Description {
    /// The JSON schema of the settings.
    pub schema: Value,
    /// Every setting of each preset.
    pub presets: BTreeMap<String, RecipeTree>,
    /// The keys whose values name files.
    pub files: Vec<&'static str>,
    /// The keys that belong to one island, and so are left behind when another seed starts a new map.
    pub island_keys: Vec<&'static str>,
    /// The names of the biomes, by their numbers.
    pub biomes: Vec<&'static str>,
    /// The views of the graph.
    pub views: Vec<&'static str>,
    /// The targets of exports.
    pub targets: Vec<&'static str>,
    /// The recipe that the front end was started with, which only that can fill in.
    pub opened: Option<Opened>,
}

/// A recipe that was read from a file.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Opened {
    /// Its paths are those of held files.
    pub recipe: RecipeTree,
    /// The paths of the files that came with it.
    pub inputs: Vec<String>,
    /// The files that it named and that did not come with it.
    pub lacking: Vec<String>,
    pub warnings: Vec<String>,
    /// The same for the same recipe and files, so that a page can tell whether it has taken them in.
    pub id: String,
}

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum FileUse {
    /// A recipe, or a zip that holds one.
    Recipe,
    /// A sketch or a heightmap. Only the user can tell which.
    Picture,
    /// The file that this key of a recipe names.
    Input { key: &'static str },
}

/// The open recipe, once the places of the earlier one have been carried over to it.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Settled {
    pub recipe: RecipeTree,
    /// The file of places that the recipe now names, if that is a new one.
    pub kept: Option<HeldFile>,
    pub notice: Option<Notice>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct HeldFile {
    pub path: String,
    pub bytes: BlobIndex,
}

/// What the author should be told of a change.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Notice {
    /// It is another island, with places of its own.
    Afresh { cause: Origin },
    /// It is another island, but the places stay, because the author has changed some.
    Carried { cause: Origin },
    /// The land is eroded anew, so lakes, rivers and peaks that the author has named may shift.
    Eroded,
}

/// One of the things that decide which island a recipe makes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    Seed,
    Preset,
    Sketch,
    Heightmap,
    Import,
}

/// An image, with what is needed to tell what lies at each point of it.
#[derive(Debug, Serialize, JsonSchema)]
pub struct PictureReply {
    pub image: Image,
    /// Where the image lies: west, north, east and south.
    pub bounds: [f64; 4],
    pub ground: Ground,
    /// Where the heights and the biomes lie.
    pub area: [f64; 4],
    /// The width and the depth of the whole map.
    pub extent_m: [f64; 2],
    /// The island's name.
    pub name: String,
    pub things: Vec<Thing>,
    /// Only a full picture of the whole map has them.
    pub roads: Vec<Road>,
    pub spots: Vec<Spot>,
    /// The generated name of each id, also of things that the author has renamed or removed.
    /// Only a full picture of the whole map has them.
    pub generated_names: BTreeMap<String, String>,
    /// Every colour of the map, whether the style or the recipe gives it.
    pub colors: BTreeMap<String, String>,
    /// What was guessed, and what in the recipe had no effect.
    pub warnings: Vec<String>,
    /// What each key of the recipe would be if it were left out.
    pub usual: RecipeTree,
    /// The year before the first event of the history, and the present year.
    pub years: Option<[i32; 2]>,
    /// Given if this request carried places over. It replaces the recipe and its earlier one.
    pub settled: Option<Settled>,
}

/// The pixels of a picture, or those that differ from a known one.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Image {
    /// Its columns and rows.
    pub size: [usize; 2],
    /// A digest of each band of rows, from the top. A relief has none.
    pub bands: Vec<String>,
    /// They cover all the bands that were not known.
    pub strips: Vec<Strip>,
}

/// Some whole rows of an image.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Strip {
    /// The first of the rows.
    pub top: usize,
    pub png: BlobIndex,
}

/// The heights and biomes under a picture.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Ground {
    /// It is empty for a relief and a close-up, which always bring their rasters.
    pub digest: String,
    /// The columns and rows.
    pub size: [usize; 2],
    /// The height of the sea, or else of the lowest ground.
    pub floor_m: f32,
    /// Left out if the digest was known.
    pub rasters: Option<GroundRasters>,
}

/// Each runs row by row from the north-west corner.
#[derive(Debug, Serialize, JsonSchema)]
pub struct GroundRasters {
    /// Metres, as 32-bit floats with the low byte first.
    pub heights: BlobIndex,
    /// The number of each biome, in one byte.
    pub biomes: BlobIndex,
}

/// Something on the map that has an id.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Thing {
    pub id: String,
    pub name: String,
    /// `settlement`, `marker`, `landmark`, `building`, `river`, `lake`, `realm`, `province` or `people`.
    pub class: String,
    /// Such as `village` or `cave`.
    pub kind: String,
    pub at: [f64; 2],
    /// How far a landmark reaches from there, as a fraction of the map's longer side.
    pub reach: f64,
    /// How far a settlement's plan reaches, in the same measure.
    pub plan: Option<f64>,
    /// Its course or its outlines.
    pub lines: Vec<Vec<[f64; 2]>>,
    /// A realm's colour.
    pub color: Option<String>,
    pub note: String,
    pub secret: bool,
    /// Each a heading and its words.
    pub facts: Vec<[String; 2]>,
    pub story: Option<Story>,
}

/// What is told of a thing. Each text is empty if it has none.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Story {
    /// Its account in the gazetteer.
    pub text: String,
    pub hook: String,
    pub ruler: String,
    pub faith: String,
    pub makes: String,
    /// The blazon of its arms.
    pub arms: String,
    /// A realm's arms, as an SVG.
    pub shield: Option<String>,
    /// The id of the people who live in it, or in its seat.
    pub people: Option<String>,
    /// A people's language.
    pub language: Option<String>,
    /// Its events, and then its relations.
    pub told: Vec<Told>,
}

/// An event, or a relation between two realms.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Told {
    pub id: String,
    /// A relation has none.
    pub year: Option<i32>,
    pub text: String,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Road {
    pub line: Vec<[f64; 2]>,
    /// The `uid` of the recipe's road, if the author drew it.
    pub drawn: Option<String>,
    pub secret: bool,
}

/// Where a thing's symbol or name is drawn. The title is one with an empty id.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Spot {
    pub id: String,
    pub boxes: Vec<[f32; 4]>,
    /// A symbol has none.
    pub label: Option<Label>,
}

/// How a name lies, in the terms in which a recipe can change that.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Label {
    pub at: [f64; 2],
    pub angle: f64,
    pub curve: f64,
    pub tether: Option<Tether>,
}

/// The symbol that a name belongs to.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Tether {
    pub at: [f64; 2],
    /// The name is drawn at this fraction of the distance from the symbol that the recipe gives.
    pub fraction: f64,
}

/// The 3D scene round a position.
#[derive(Debug, Serialize, JsonSchema)]
pub struct SceneReply {
    /// The very file that `export --for scene` writes.
    pub glb: BlobIndex,
    /// The metres east and south from the scene's middle to the position. They are 0 but near the map's edge.
    pub offset_m: [f64; 2],
}

/// What the ruler tells of a line. Text is in the map's units.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Measurement {
    pub distance: String,
    /// The heights in metres, at even steps along the line.
    pub profile: Vec<f32>,
    pub lowest: String,
    pub highest: String,
    pub ways: Vec<OverlandWay>,
    pub boat: Option<BoatWay>,
}

/// One way through all the points of a line, and the times that it takes.
#[derive(Debug, Serialize, JsonSchema)]
pub struct OverlandWay {
    pub name: String,
    pub distance: String,
    pub on_foot: String,
    pub by_horse: String,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct BoatWay {
    pub distance: String,
    pub time: String,
}

/// A file for the user to save.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Download {
    /// The island's own name. A recipe is saved without making its world, and has none.
    pub island: String,
    /// The chief place in it, if it shows a part of the map and that has one.
    pub place: Option<String>,
    /// What follows those in the file's name, such as `-relief.png`.
    pub ending: String,
    pub bytes: BlobIndex,
    /// Those about the form. The recipe's come with each picture.
    pub warnings: Vec<String>,
}
