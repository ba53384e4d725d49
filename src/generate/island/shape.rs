//! The island's outline, as a field that is high where land is likely.

use std::f64::consts::TAU;

use ::noise::{NoiseFn, Perlin};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::util::geometry::{Frame, Point, Vec2, heading};
use crate::util::math::smoothstep;
use crate::util::noise::{Fractal, swayed};
use crate::util::random::{Seed, Stream};
use crate::util::table::Id;
use crate::world::{Mesh, PerCorner};

/// Where land and water lie.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ShapeSettings {
    /// The kind of outline. With `coast`, the land runs off the map.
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
        }
    }
}

impl ShapeSettings {
    pub fn land_share(&self) -> f32 {
        self.land_share.unwrap_or(match self.shape {
            IslandShape::Noise | IslandShape::Radial => 0.4,
            IslandShape::Archipelago => 0.27,
            IslandShape::Atoll => 0.13,
            IslandShape::Crescent => 0.28,
            IslandShape::Continent => 0.41,
            IslandShape::Coast => 0.6,
        })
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
}

/// How high a shape stands at a position from −1 to 1 along each side of the map.
type ShapeField = Box<dyn Fn(Vec2) -> f64 + Sync>;

pub(super) struct Landness {
    frame: Frame,
    form: ShapeField,
    keeps_off_the_frame: bool,
    perlin: Perlin,
    detail_weight: f64,
    gulfs: Fractal,
    gulf_weight: f64,
    sway: [Fractal; 2],
    sway_reach: f64,
}

impl Landness {
    pub fn new(settings: &ShapeSettings, frame: Frame, seed: Seed) -> Self {
        let stream = &mut seed.stream("shape");
        let (form, detail_weight, gulf_weight, sway_reach) = match settings.shape {
            IslandShape::Noise => (dome(), 1.0, 1.25, 0.1),
            IslandShape::Radial => (petals(stream), 0.3, 0.3, 0.04),
            IslandShape::Archipelago => (scattered_isles(stream), 0.6, 0.55, 0.09),
            IslandShape::Atoll => (reef(stream), 0.55, 0.35, 0.055),
            IslandShape::Crescent => (crescent(stream), 0.45, 0.42, 0.05),
            IslandShape::Continent => (lobes(stream), 0.9, 1.15, 0.11),
            IslandShape::Coast => (shelving(stream), 0.8, 1.0, 0.1),
        };
        let irregularity = f64::from(settings.irregularity);
        Self {
            frame,
            form,
            keeps_off_the_frame: settings.shape != IslandShape::Coast,
            perlin: Perlin::new(stream.key()),
            detail_weight,
            gulfs: Fractal::new(stream.key(), 3.4, 5).with_gain(0.62),
            gulf_weight: gulf_weight * irregularity,
            sway: [(); 2].map(|()| Fractal::new(stream.key(), 2.6, 3)),
            sway_reach: sway_reach * irregularity * frame.width.min(frame.height),
        }
    }

    pub fn at_corners(&self, mesh: &Mesh) -> PerCorner<f32> {
        let swayed = swayed(mesh.corners.values(), &self.sway, self.sway_reach);
        let gulfs = self.gulfs.at_points(&swayed);
        mesh.per_corner(|corner| {
            self.at(mesh.corners[corner], swayed[corner.index()], gulfs[corner.index()])
        })
    }

    fn at(&self, point: Point, swayed: Point, gulf: f32) -> f32 {
        let mut landness = (self.form)(self.frame.centred(swayed))
            + self.detail_weight * self.detail(swayed)
            + self.gulf_weight * f64::from(gulf);
        if self.keeps_off_the_frame {
            // A rounded square, so that a large island does not trace the frame's corners.
            let centred = self.frame.centred(point);
            let squared = Vec2::new(centred.x * centred.x, centred.y * centred.y);
            let rim = f64::from(smoothstep(0.7, 1.08, squared.hypot().sqrt() as f32));
            landness -= 3.5 * rim * rim;
        }
        landness as f32
    }

    /// Weiss's four octaves: the first of frequency 6 and amplitude 0.5, each next one twice as
    /// fine and 2.5 times as weak.
    fn detail(&self, point: Point) -> f64 {
        let (mut frequency, mut amplitude, mut sum) = (6.0, 0.5, 0.0);
        for octave in 0..4 {
            // Perlin noise is zero on its lattice, so the octaves must not share one.
            let shift = 17.31 * f64::from(octave + 1);
            sum += amplitude
                * self.perlin.get([point.x * frequency + shift, point.y * frequency + shift]);
            frequency *= 2.0;
            amplitude /= 2.5;
        }
        sum
    }
}

fn dome() -> ShapeField {
    Box::new(|at| 0.2 - 2.2 * at.hypot2())
}

/// Arms round a centre, with one deep inlet.
fn petals(stream: &mut Stream) -> ShapeField {
    let arms = (3 + stream.below(4)) as f64;
    let (phase, ripple_phase, inlet) = (stream.angle(), stream.angle(), heading(stream.angle()));
    Box::new(move |at| {
        let angle = libm::atan2(at.y, at.x);
        let ripple = libm::sin((arms + 2.0) * angle + ripple_phase);
        let reach = 0.66 + 0.17 * libm::sin(arms * angle + phase + 0.7 * ripple);
        let in_inlet = smoothstep(0.14, 0.0, at.cross(inlet).abs() as f32)
            * smoothstep(0.1, 0.5, at.dot(inlet) as f32);
        2.0 * (1.0 - at.hypot() / reach) - 1.2 * f64::from(in_inlet)
    })
}

/// Isles of falling size, each put where there is most room, with a strait between any two.
fn scattered_isles(stream: &mut Stream) -> ShapeField {
    let mut isles: Vec<(Vec2, f64)> = Vec::new();
    for rank in 0..9 + stream.below(6) {
        let radius = 0.42 / (1.0 + 0.55 * rank as f64).sqrt() * stream.between(0.8, 1.1);
        let room = |at: &Vec2| {
            isles.iter().map(|(centre, size)| (*at - *centre).hypot() - size).fold(2.0, f64::min)
        };
        let spots =
            (0..6).map(|_| heading(stream.angle()) * (0.95 - radius) * stream.unit().sqrt());
        let spot = spots.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default();
        isles.push((spot, radius));
    }
    Box::new(move |at| {
        let (mut highest, mut second) = (f64::MIN, f64::MIN);
        for &(centre, radius) in &isles {
            let height = 4.0 * (radius - (at - centre).hypot());
            second = second.max(height.min(highest));
            highest = highest.max(height);
        }
        highest - 1.1 * f64::from(smoothstep(0.55, 0.0, (highest - second) as f32))
    })
}

/// A ring round a lagoon, cut by passes.
fn reef(stream: &mut Stream) -> ShapeField {
    let (count, turn) = (2 + stream.below(3), stream.angle());
    let pass = |index: usize| {
        heading(turn + (index as f64 + stream.between(-0.3, 0.3)) / count as f64 * TAU)
    };
    let passes: Vec<Vec2> = (0..count).map(pass).collect();
    let long_axis = heading(stream.angle());
    let gaps = Fractal::new(stream.key(), 4.5, 2);
    let (narrowness, dents) =
        (stream.between(1.0, 1.7), [(); 2].map(|()| (stream.between(0.0, 0.17), stream.angle())));
    Box::new(move |at| {
        let angle = libm::atan2(at.y, at.x);
        let dent = |turns: f64, (depth, phase): (f64, f64)| {
            depth * (0.5 + libm::sin(turns * angle + phase))
        };
        let radius = Vec2::new(at.dot(long_axis), narrowness * at.cross(long_axis)).hypot()
            * (0.92 + dent(2.0, dents[0]) + dent(3.0, dents[1])).max(0.88);
        let in_pass = |pass: &Vec2| {
            f32::from(at.dot(*pass) > 0.0) * smoothstep(0.11, 0.015, at.cross(*pass).abs() as f32)
        };
        // Shallow gaps cut the ring into islets.
        let gap = smoothstep(0.16, 0.0, gaps.at((at / radius.max(0.1) * 0.66).to_point()).abs());
        -9.0 * (radius - 0.7).abs()
            - 0.7 * f64::from(gap)
            - 4.0 * f64::from(passes.iter().map(in_pass).sum::<f32>())
    })
}

/// A disc with a bay bitten out of it.
fn crescent(stream: &mut Stream) -> ShapeField {
    let opening = heading(stream.angle());
    let (bay, bay_radius) = (opening * stream.between(0.38, 0.46), stream.between(0.52, 0.6));
    Box::new(move |at| {
        3.5 * (0.78 - (at - opening * 0.08).hypot()).min((at - bay).hypot() - bay_radius)
    })
}

/// Several masses that grow together.
fn lobes(stream: &mut Stream) -> ShapeField {
    let (count, turn) = (3 + stream.below(3), stream.angle());
    let lobe = |index: usize| {
        let angle = turn + (index as f64 + stream.between(-0.25, 0.25)) / count as f64 * TAU;
        (heading(angle) * stream.between(0.35, 0.6), stream.between(0.3, 0.5))
    };
    let lobes: Vec<(Vec2, f64)> = (0..count).map(lobe).chain([(Vec2::ZERO, 0.35)]).collect();
    Box::new(move |at| {
        let mass = |&(centre, radius): &(Vec2, f64)| {
            1.0 / (1.0 + (at - centre).hypot2() / (radius * radius))
        };
        2.2 * lobes.iter().map(|lobe| mass(lobe) * mass(lobe)).sum::<f64>().sqrt()
    })
}

/// Land on one side of the map and sea on the other.
fn shelving(stream: &mut Stream) -> ShapeField {
    let inland = heading(stream.angle());
    Box::new(move |at| 2.2 * at.dot(inland))
}

impl ShapeSettings {
    pub fn runs_off_the_map(&self) -> bool {
        self.shape == IslandShape::Coast
    }
}
