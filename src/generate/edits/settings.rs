//! The author's edits, as a recipe holds them. Lengths are fractions of the map's longer side.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::util::error::{Error, Result};
use crate::util::geometry::At;
use crate::world::Biome;

/// The lowest rim that a volcano keeps when its height is counted from an inland world's datum.
const LOWEST_VOLCANO_M: f32 = 5.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Edits {
    /// A range, valley or plateau along a line. Each is laid over those before it.
    #[schemars(length(max = 1000))]
    pub curve: Vec<Curve>,
    /// A stroke of a brush.
    #[schemars(length(max = 20_000))]
    pub stroke: Vec<BrushStroke>,
    /// A volcano with a crater lake.
    #[schemars(length(max = 100))]
    pub volcano: Vec<VolcanoEdit>,
    /// A lake.
    #[schemars(length(max = 500))]
    pub lake: Vec<LakeEdit>,
    /// A river along a line, from its source to its mouth.
    #[schemars(length(max = 100))]
    pub river: Vec<RiverEdit>,
    /// A place where a river rises.
    #[schemars(length(max = 500))]
    pub river_source: Vec<Source>,
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The name of every edit that can have one.
    pub fn names_mut(&mut self) -> impl Iterator<Item = &mut String> {
        (self.curve.iter_mut().map(|it| &mut it.name))
            .chain(self.volcano.iter_mut().map(|it| &mut it.name))
            .chain(self.lake.iter_mut().map(|it| &mut it.name))
            .chain(self.river.iter_mut().map(|it| &mut it.name))
            .chain(self.river_source.iter_mut().map(|it| &mut it.name))
    }

    /// Each edit that raises or lowers the ground by itself and without its name, in four lists: the
    /// strokes of land, the curves, the volcanoes, and the strokes of the height brush.
    pub(super) fn relief_apart(&self) -> [Vec<Self>; 4] {
        let strokes = |brush: Brush| {
            let own = self.stroke.iter().filter(|it| it.brush == brush);
            own.map(|it| Self { stroke: vec![it.clone()], ..Self::default() }).collect()
        };
        let curves = self.curve.iter().map(|it| Curve { name: String::new(), ..it.clone() });
        let volcanoes =
            self.volcano.iter().map(|it| VolcanoEdit { name: String::new(), ..it.clone() });
        [
            strokes(Brush::Land),
            curves.map(|it| Self { curve: vec![it], ..Self::default() }).collect(),
            volcanoes.map(|it| Self { volcano: vec![it], ..Self::default() }).collect(),
            strokes(Brush::Height),
        ]
    }

    /// Several parts of [`Self::relief_apart`] as one.
    pub(super) fn joined<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.curve.extend_from_slice(&part.curve);
            all.stroke.extend_from_slice(&part.stroke);
            all.volcano.extend_from_slice(&part.volcano);
        }
        all
    }

    /// A copy of the edits for land whose heights count from `offset_m`.
    pub(super) fn lowered_by(&self, offset_m: f32) -> Self {
        let mut edits = self.clone();
        for curve in &mut edits.curve {
            let of_points = curve.points.iter_mut().flat_map(|point| &mut point.height_m);
            of_points.chain(&mut curve.height_m).for_each(|height| *height -= offset_m);
        }
        for height in edits.volcano.iter_mut().flat_map(|volcano| &mut volcano.height_m) {
            *height = (*height - offset_m).max(LOWEST_VOLCANO_M);
        }
        edits
    }

    /// Finds what the schema cannot: keys that do not go together, and spots off the map.
    pub fn check(&self) -> Result<()> {
        for (number, stroke) in (1..).zip(&self.stroke) {
            stroke.check().map_err(|cause| Error::input(format!("stroke {number}: {cause}")))?;
        }
        on_the_map("volcano", self.volcano.iter().map(|it| it.at))?;
        on_the_map("lake", self.lake.iter().map(|it| it.at))?;
        on_the_map("river_source", self.river_source.iter().map(|it| it.at))
    }
}

fn on_the_map(key: &str, spots: impl Iterator<Item = At>) -> Result<()> {
    match (1..).zip(spots).find(|(_, at)| !at.is_on_the_map()) {
        Some((number, at)) => Err(Error::input(format!(
            "{key} {number} is at {:?}, off the map; each share must be from 0 to 1",
            at.0
        ))),
        None => Ok(()),
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Curve {
    /// It supplies the height and the plateau where none is given.
    #[serde(default)]
    pub kind: CurveKind,
    /// Its name on the map.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
    /// The height all along, where no point has one.
    #[schemars(range(min = -2000, max = 20_000))]
    pub height_m: Option<f32>,
    /// The width of its flat top or floor, where no point has one.
    #[schemars(range(min = 0, max = 1))]
    pub plateau: Option<f32>,
    /// The width of both slopes, where no point has one.
    #[schemars(range(min = 0, max = 0.5))]
    pub slope_size: Option<f32>,
    /// It runs smoothly through these. A value that only some have is interpolated between them.
    #[schemars(length(min = 1, max = 200))]
    pub points: Vec<CurvePoint>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CurveKind {
    #[default]
    Range,
    Valley,
    Plateau,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct CurvePoint {
    /// Where it lies.
    pub at: At,
    /// The height of the crest or floor.
    #[schemars(range(min = -2000, max = 20_000))]
    pub height_m: Option<f32>,
    /// The width of the flat top or floor.
    #[schemars(range(min = 0, max = 1))]
    pub plateau: Option<f32>,
    /// The width of the slope on the left, as one walks from the first point.
    #[schemars(range(min = 0, max = 0.5))]
    pub left_size: Option<f32>,
    /// The same on the right.
    #[schemars(range(min = 0, max = 0.5))]
    pub right_size: Option<f32>,
    /// The angle of the left slope. Left out, the slope meets the ground at its foot.
    #[schemars(range(min = 0, max = 80))]
    pub left_deg: Option<f32>,
    /// The same on the right.
    #[schemars(range(min = 0, max = 80))]
    pub right_deg: Option<f32>,
    /// How far beyond the left slope the ground is smoothed to meet it.
    #[schemars(range(min = 0, max = 0.5))]
    pub left_envelope: Option<f32>,
    /// The same on the right.
    #[schemars(range(min = 0, max = 0.5))]
    pub right_envelope: Option<f32>,
}

/// The radius of a stroke or a lake for which the recipe gives none.
fn usual_radius() -> f32 {
    0.03
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct BrushStroke {
    /// What it paints. Water that touches the sea is sea, and any other is a lake.
    pub brush: Brush,
    /// Half its width.
    #[serde(default = "usual_radius")]
    #[schemars(range(min = 0.002, max = 0.5))]
    pub radius: f32,
    /// What the height brush adds, or takes away if it is negative.
    #[schemars(range(min = -20_000, max = 20_000))]
    pub change_m: Option<f32>,
    /// What the temperature or moisture brush adds. Both run from 0 to 1.
    #[schemars(range(min = -1, max = 1))]
    pub change: Option<f32>,
    /// What the biome brush paints.
    pub biome: Option<Biome>,
    /// Its path. One point makes a dab.
    #[schemars(length(min = 1, max = 2000))]
    pub points: Vec<At>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Brush {
    Land,
    Water,
    Height,
    Temperature,
    Moisture,
    Biome,
}

impl BrushStroke {
    fn check(&self) -> std::result::Result<(), String> {
        let needed = match self.brush {
            Brush::Land | Brush::Water => "",
            Brush::Height => "change_m",
            Brush::Temperature | Brush::Moisture => "change",
            Brush::Biome => "biome",
        };
        let brush = format!("{:?}", self.brush).to_lowercase();
        let keys = [
            ("change_m", self.change_m.is_some()),
            ("change", self.change.is_some()),
            ("biome", self.biome.is_some()),
        ];
        if keys.contains(&(needed, false)) {
            return Err(format!("the {brush} brush needs {needed}"));
        }
        if let Some((key, _)) = keys.iter().find(|(key, is_given)| *is_given && *key != needed) {
            return Err(format!("the {brush} brush takes no {key}"));
        }
        match self.biome.filter(|biome| biome.climate().is_none()) {
            Some(biome) => Err(format!(
                "{} is no biome of the land; paint it with the water brush",
                biome.name()
            )),
            None => Ok(()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct VolcanoEdit {
    /// Where its crater lies.
    pub at: At,
    /// The height of its rim. Left out, it is that of the island's summit.
    #[schemars(range(min = 5, max = 20_000))]
    pub height_m: Option<f32>,
    /// How far its foot reaches. Left out, it suits the height.
    #[schemars(range(min = 0.02, max = 0.5))]
    pub radius: Option<f32>,
    /// Its name on the map.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct LakeEdit {
    /// Where its middle lies.
    pub at: At,
    /// About half its width.
    #[serde(default = "usual_radius")]
    #[schemars(range(min = 0.004, max = 0.3))]
    pub radius: f32,
    /// Its name on the map.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Source {
    /// Where it rises.
    pub at: At,
    /// The river's name on the map.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct RiverEdit {
    /// Its name on the map.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
    /// Whether it ends in a delta.
    #[serde(default)]
    pub delta: bool,
    /// Its width over that which its length suggests. It is never less than its own basin gives.
    #[schemars(range(min = 0.1, max = 3))]
    pub width: Option<f32>,
    /// It keeps near these, from its source to its mouth, and finds its own way on from the last.
    #[schemars(length(min = 2, max = 500))]
    pub points: Vec<At>,
}
