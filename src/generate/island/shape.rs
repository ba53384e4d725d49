//! The island's outline, as a field that is high where land is likely.

use ::noise::{NoiseFn, Perlin};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::forms::{self, ShapeField};
use crate::util::geometry::{Frame, Point, Vec2};
use crate::util::math::Transition;
use crate::util::noise::{Fractal, FractalParams, swayed};
use crate::util::random::Seed;
use crate::util::table::Id;
use crate::world::PerCorner;

/// Where land and water lie.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ShapeSettings {
    /// The kind of outline. With `coast`, the land runs off the map, and `world` has several continents.
    pub shape: IslandShape,
    /// The share of the map that is dry land. Left out, it suits the shape.
    #[schemars(range(min = 0.01, max = 0.8))]
    pub land_share: Option<f32>,
    /// How far the outline strays into gulfs and peninsulas.
    #[schemars(range(min = 0, max = 2))]
    pub irregularity: f32,
    /// How many inland lakes to add to those that the shape encloses, where there is room.
    #[schemars(range(min = 0, max = 100))]
    pub lakes: u32,
    /// A drawing of the land, in any everyday kind of picture, SVG too. It takes the place of all the above, and sets a square map's proportions.
    #[schemars(length(max = 4000))]
    pub sketch: String,
    /// How closely the coast follows the sketch: loosely at 0, and exactly at 1.
    #[schemars(range(min = 0, max = 1))]
    pub follow_sketch: f32,
    /// Whether a sketched land has only the lakes, isles and inlets that were drawn. If not, noise and erosion add their own.
    pub only_drawn: bool,
}

impl Default for ShapeSettings {
    fn default() -> Self {
        Self {
            shape: IslandShape::Noise,
            land_share: None,
            irregularity: 1.0,
            lakes: 3,
            sketch: String::new(),
            follow_sketch: 0.8,
            only_drawn: true,
        }
    }
}

impl ShapeSettings {
    /// The fraction of the map that is dry land: as set, or else what suits the shape.
    pub fn land_share(&self) -> f32 {
        self.land_share.unwrap_or(match self.shape {
            IslandShape::Noise | IslandShape::Radial => 0.4,
            IslandShape::Archipelago => 0.27,
            IslandShape::Atoll => 0.13,
            IslandShape::Crescent => 0.28,
            IslandShape::Continent => 0.41,
            IslandShape::Coast => 0.6,
            IslandShape::World => 0.3,
        })
    }

    pub fn runs_off_the_map(&self) -> bool {
        self.shape == IslandShape::Coast
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum IslandShape {
    Noise,
    Radial,
    Archipelago,
    Atoll,
    Crescent,
    Continent,
    Coast,
    World,
}

/// How strongly each noise disturbs a shape, at an irregularity of 1.
struct NoiseWeights {
    /// The amplitude of the fine Perlin noise.
    detail: f64,
    /// The amplitude of the noise that makes gulfs and peninsulas.
    gulfs: f64,
    /// How far the shape is displaced, as a fraction of the map's shorter side.
    sway: f64,
}

impl NoiseWeights {
    fn of(shape: IslandShape) -> Self {
        match shape {
            IslandShape::Noise => Self { detail: 1.0, gulfs: 1.25, sway: 0.1 },
            IslandShape::Radial => Self { detail: 0.3, gulfs: 0.3, sway: 0.04 },
            IslandShape::Archipelago => Self { detail: 0.6, gulfs: 0.55, sway: 0.09 },
            IslandShape::Atoll => Self { detail: 0.55, gulfs: 0.35, sway: 0.055 },
            IslandShape::Crescent => Self { detail: 0.45, gulfs: 0.42, sway: 0.05 },
            IslandShape::Continent => Self { detail: 0.9, gulfs: 1.15, sway: 0.11 },
            IslandShape::Coast => Self { detail: 0.8, gulfs: 1.0, sway: 0.1 },
            IslandShape::World => Self { detail: 0.9, gulfs: 0.5, sway: 0.08 },
        }
    }
}

/// A field over the map that is high where land is likely: a smooth form, disturbed by noise.
pub(super) struct Landness {
    frame: Frame,
    form: ShapeField,
    shape: IslandShape,
    perlin: Perlin,
    detail_weight: f64,
    gulfs: Fractal,
    gulf_weight: f64,
    sway: [Fractal; 2],
    sway_reach: f64,
}

impl Landness {
    pub fn new(settings: &ShapeSettings, frame: Frame, seed: Seed) -> Self {
        /// The noise that makes gulfs and peninsulas. Its high gain makes the coast rough.
        const GULF_NOISE: FractalParams = FractalParams { frequency: 3.4, octaves: 5, gain: 0.62 };
        /// The noise that displaces the shape. It is broad, so that it bends the shape as a whole.
        const SWAY_NOISE: FractalParams = FractalParams { frequency: 2.6, octaves: 3, gain: 0.5 };
        let stream = &mut seed.stream("shape");
        let form = forms::of(settings.shape, frame, stream);
        let weights = NoiseWeights::of(settings.shape);
        let irregularity = f64::from(settings.irregularity);
        Self {
            frame,
            form,
            shape: settings.shape,
            perlin: Perlin::new(stream.key()),
            detail_weight: weights.detail,
            gulfs: Fractal::of(stream.key(), GULF_NOISE),
            gulf_weight: weights.gulfs * irregularity,
            sway: [(); 2].map(|()| Fractal::of(stream.key(), SWAY_NOISE)),
            sway_reach: weights.sway * irregularity * frame.width.min(frame.height),
        }
    }

    /// The field at each of the points.
    pub fn at_points(&self, points: &[Point]) -> Vec<f32> {
        let swayed = swayed(points, &self.sway, self.sway_reach);
        let gulfs = self.gulfs.at_points(&swayed);
        let at = |index: usize| self.at(points[index], swayed[index], gulfs[index]);
        PerCorner::from_fn(points.len(), |point| at(point.index())).values().to_vec()
    }

    /// The field at `point`, which the sway noise has moved to `swayed`, and where the gulf noise
    /// is `gulf`.
    fn at(&self, point: Point, swayed: Point, gulf: f32) -> f32 {
        let landness = (self.form)(self.frame.centred(swayed))
            + self.detail_weight * self.detail(swayed)
            + self.gulf_weight * f64::from(gulf);
        (landness - sinking_at_the_frame(self.shape, self.frame, point)) as f32
    }

    /// Fine Perlin noise, in Weiss's octaves, each twice as fine as the last.
    fn detail(&self, point: Point) -> f64 {
        /// How many octaves are added up.
        const OCTAVES: i32 = 4;
        /// Each octave's amplitude over that of the next.
        const WEAKENING: f64 = 2.5;
        /// How far each octave is shifted from the last, in lattice cells. Perlin noise is 0 on its
        /// lattice, so no two octaves may have the same one.
        const SHIFT: f64 = 17.31;
        /// The lattice cells of the first octave along the map's longer side.
        const FIRST_FREQUENCY: f64 = 6.0;
        /// The amplitude of the first octave.
        const FIRST_AMPLITUDE: f64 = 0.5;
        let (mut frequency, mut amplitude, mut sum) = (FIRST_FREQUENCY, FIRST_AMPLITUDE, 0.0);
        for octave in 0..OCTAVES {
            let shift = SHIFT * f64::from(octave + 1);
            sum += amplitude
                * self.perlin.get([point.x * frequency + shift, point.y * frequency + shift]);
            frequency *= 2.0;
            amplitude /= WEAKENING;
        }
        sum
    }
}

/// How far the ground at a point is lowered, so that sea lies all round the land.
pub(super) fn sinking_at_the_frame(shape: IslandShape, frame: Frame, point: Point) -> f64 {
    /// Where the land sinks towards the frame, as distances on which the middle is 0 and a side
    /// is 1.
    const RIM: Transition = Transition { from: 0.7, to: 1.08 };
    /// The same for a world, whose continents need all of the sheet.
    const WORLD_RIM: Transition = Transition { from: 0.9, to: 1.08 };
    /// How far the land sinks at the frame. It is more than the noise can lift.
    const RIM_DEPTH: f64 = 3.5;
    let centred = frame.centred(point);
    // A rounded square, so that a large island does not trace the frame's corners.
    let squared = Vec2::new(centred.x * centred.x, centred.y * centred.y);
    let rim = f64::from(match shape {
        IslandShape::Coast => 0.0,
        IslandShape::World => {
            let fourth = Vec2::new(squared.x * squared.x, squared.y * squared.y);
            WORLD_RIM.at(fourth.hypot().sqrt().sqrt() as f32)
        }
        _ => RIM.at(squared.hypot().sqrt() as f32),
    });
    RIM_DEPTH * rim * rim
}
