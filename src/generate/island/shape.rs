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
}

/// How high a shape stands at a position from −1 to 1 along each side of the map, which is also the
/// unit of the shapes' lengths. The steeper its slope, the less the noise moves the coast.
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
        const GULF_NOISE: (f32, u32, f32) = (3.4, 5, 0.62); // frequency, octaves, gain: rough
        const SWAY_NOISE: (f32, u32) = (2.6, 3); // broad, to bend the form as a whole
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
            gulfs: Fractal::new(stream.key(), GULF_NOISE.0, GULF_NOISE.1).with_gain(GULF_NOISE.2),
            gulf_weight: gulf_weight * irregularity,
            sway: [(); 2].map(|()| Fractal::new(stream.key(), SWAY_NOISE.0, SWAY_NOISE.1)),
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
        const RIM: (f32, f32) = (0.7, 1.08); // where land sinks; the middle is 0 and a side 1
        const RIM_DEPTH: f64 = 3.5; // more than the noise lifts, so that sea lies all round
        let mut landness = (self.form)(self.frame.centred(swayed))
            + self.detail_weight * self.detail(swayed)
            + self.gulf_weight * f64::from(gulf);
        if self.keeps_off_the_frame {
            // A rounded square, so that a large island does not trace the frame's corners.
            let centred = self.frame.centred(point);
            let squared = Vec2::new(centred.x * centred.x, centred.y * centred.y);
            let rim = f64::from(smoothstep(RIM.0, RIM.1, squared.hypot().sqrt() as f32));
            landness -= RIM_DEPTH * rim * rim;
        }
        landness as f32
    }

    /// Weiss's octaves, each twice as fine as the last.
    fn detail(&self, point: Point) -> f64 {
        const OCTAVES: i32 = 4;
        const WEAKENING: f64 = 2.5; // each octave's amplitude over that of the next
        const SHIFT: f64 = 17.31; // Perlin noise is zero on its lattice, so each octave has its own
        let (mut frequency, mut amplitude, mut sum) = (6.0, 0.5, 0.0);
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

fn dome() -> ShapeField {
    const TOP: f64 = 0.2; // the height in the middle
    const FALL: f64 = 2.2; // from there to a side; gentle, so that noise draws the coast
    Box::new(|at| TOP - FALL * at.hypot2())
}

/// Arms round a centre, with one deep inlet.
fn petals(stream: &mut Stream) -> ShapeField {
    const ARMS: (usize, usize) = (3, 4); // the fewest, and how many counts to draw from
    const RADIUS: (f64, f64) = (0.66, 0.17); // the mean, and what an arm adds to it
    const RIPPLE: (f64, f64) = (2.0, 0.7); // more waves than arms, and radians: makes arms unequal
    const INLET_HALF_WIDTH: f32 = 0.14; // a narrow sound
    const INLET_HEAD: (f32, f32) = (0.1, 0.5); // distances from the centre over which it deepens
    const INLET_DEPTH: f64 = 1.2; // drowns the outer land, but not the centre
    const TOP: f64 = 2.0; // the height of the centre above the outline
    let arms = (ARMS.0 + stream.below(ARMS.1)) as f64;
    let (phase, ripple_phase, inlet) = (stream.angle(), stream.angle(), heading(stream.angle()));
    Box::new(move |at| {
        let angle = libm::atan2(at.y, at.x);
        let ripple = libm::sin((arms + RIPPLE.0) * angle + ripple_phase);
        let reach = RADIUS.0 + RADIUS.1 * libm::sin(arms * angle + phase + RIPPLE.1 * ripple);
        let in_inlet = smoothstep(INLET_HALF_WIDTH, 0.0, at.cross(inlet).abs() as f32)
            * smoothstep(INLET_HEAD.0, INLET_HEAD.1, at.dot(inlet) as f32);
        TOP * (1.0 - at.hypot() / reach) - INLET_DEPTH * f64::from(in_inlet)
    })
}

/// Isles of falling size, each put where there is most room, with a strait between any two.
fn scattered_isles(stream: &mut Stream) -> ShapeField {
    const ISLES: (usize, usize) = (9, 6); // the fewest, and how many counts to draw from
    const FIRST_RADIUS: f64 = 0.42; // one main isle, about two fifths of the map across
    const SHRINKING: f64 = 0.55; // with each rank; the sixth isle has half the first's radius
    const RADIUS_JITTER: (f64, f64) = (0.8, 1.1); // factors that keep the sizes irregular
    const TRIES: usize = 6; // spots for each isle; more would space them too evenly
    const REACH: f64 = 0.95; // from the middle, which keeps every isle inside the frame
    const SLOPE: f64 = 4.0; // steep, so that small isles outlast the noise
    const STRAIT: (f64, f32) = (1.1, 0.55); // its depth, and the lead in height at which it ends
    let mut isles: Vec<(Vec2, f64)> = Vec::new();
    for rank in 0..ISLES.0 + stream.below(ISLES.1) {
        let radius = FIRST_RADIUS / (1.0 + SHRINKING * rank as f64).sqrt()
            * stream.between(RADIUS_JITTER.0, RADIUS_JITTER.1);
        let room = |at: &Vec2| {
            isles.iter().map(|(centre, size)| (*at - *centre).hypot() - size).fold(2.0, f64::min)
        };
        let spots =
            (0..TRIES).map(|_| heading(stream.angle()) * (REACH - radius) * stream.unit().sqrt());
        let spot = spots.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default();
        isles.push((spot, radius));
    }
    Box::new(move |at| {
        let (mut highest, mut second) = (f64::MIN, f64::MIN);
        for &(centre, radius) in &isles {
            let height = SLOPE * (radius - (at - centre).hypot());
            second = second.max(height.min(highest));
            highest = highest.max(height);
        }
        highest - STRAIT.0 * f64::from(smoothstep(STRAIT.1, 0.0, (highest - second) as f32))
    })
}

/// A ring round a lagoon, cut by passes.
fn reef(stream: &mut Stream) -> ShapeField {
    const RADIUS: f64 = 0.7; // of the ring's crest, which leaves a wide lagoon
    const SLOPE: f64 = 9.0; // steep, so that the ring stays thin
    const NARROWNESS: (f64, f64) = (1.0, 1.7); // length over width, from round to oval
    const MOST_DENT: f64 = 0.17; // share of the radius, for the two-lobed and three-lobed dents
    const SHRINKING: (f64, f64) = (0.92, 0.88); // undented, and the least, to stay on the map
    const PASSES: (usize, usize) = (2, 3); // the fewest, and how many counts to draw from
    const PASS_JITTER: f64 = 0.3; // share of the angle between passes
    const PASS_BANK: (f32, f32) = (0.11, 0.015); // from its middle to the bank's top and foot
    const PASS_DEPTH: f64 = 4.0; // more than the noise can close
    const GAP_NOISE: (f32, u32) = (4.5, 2); // frequency and octaves; its zeros part the islets
    const GAP_RADII: (f64, f64) = (0.1, 0.66); // from the first outward, it is read at the second
    const GAP_HALF_WIDTH: f32 = 0.16; // in values of that noise
    const GAP_DEPTH: f64 = 0.7; // shallow, so that some gaps stay dry
    let (count, turn) = (PASSES.0 + stream.below(PASSES.1), stream.angle());
    let pass = |index: usize| {
        heading(
            turn + (index as f64 + stream.between(-PASS_JITTER, PASS_JITTER)) / count as f64 * TAU,
        )
    };
    let passes: Vec<Vec2> = (0..count).map(pass).collect();
    let long_axis = heading(stream.angle());
    let gaps = Fractal::new(stream.key(), GAP_NOISE.0, GAP_NOISE.1);
    let narrowness = stream.between(NARROWNESS.0, NARROWNESS.1);
    let dents = [(); 2].map(|()| (stream.between(0.0, MOST_DENT), stream.angle()));
    Box::new(move |at| {
        let angle = libm::atan2(at.y, at.x);
        let dent = |turns: f64, (depth, phase): (f64, f64)| {
            depth * (0.5 + libm::sin(turns * angle + phase))
        };
        let radius = Vec2::new(at.dot(long_axis), narrowness * at.cross(long_axis)).hypot()
            * (SHRINKING.0 + dent(2.0, dents[0]) + dent(3.0, dents[1])).max(SHRINKING.1);
        let in_pass = |pass: &Vec2| {
            f32::from(at.dot(*pass) > 0.0)
                * smoothstep(PASS_BANK.0, PASS_BANK.1, at.cross(*pass).abs() as f32)
        };
        let on_ring = (at / radius.max(GAP_RADII.0) * GAP_RADII.1).to_point();
        let gap = smoothstep(GAP_HALF_WIDTH, 0.0, gaps.at(on_ring).abs());
        -SLOPE * (radius - RADIUS).abs()
            - GAP_DEPTH * f64::from(gap)
            - PASS_DEPTH * f64::from(passes.iter().map(in_pass).sum::<f32>())
    })
}

/// A disc with a bay bitten out of it.
fn crescent(stream: &mut Stream) -> ShapeField {
    const RADIUS: f64 = 0.78; // of the disc, which leaves sea all round
    const OFFSET: f64 = 0.08; // towards the opening, to bring what is left nearer the middle
    const BAY_OFFSET: (f64, f64) = (0.38, 0.46); // far enough to break through the disc's edge
    const BAY_RADIUS: (f64, f64) = (0.52, 0.6); // large enough to leave two thin horns
    const SLOPE: f64 = 3.5; // steep, so that the horns outlast the noise
    let opening = heading(stream.angle());
    let bay = opening * stream.between(BAY_OFFSET.0, BAY_OFFSET.1);
    let bay_radius = stream.between(BAY_RADIUS.0, BAY_RADIUS.1);
    Box::new(move |at| {
        SLOPE * (RADIUS - (at - opening * OFFSET).hypot()).min((at - bay).hypot() - bay_radius)
    })
}

/// Several masses that grow together.
fn lobes(stream: &mut Stream) -> ShapeField {
    const LOBES: (usize, usize) = (3, 3); // the fewest, and how many counts to draw from
    const JITTER: f64 = 0.25; // share of the angle between lobes
    const OFFSET: (f64, f64) = (0.35, 0.6); // from the middle, near enough to overlap the core
    const RADIUS: (f64, f64) = (0.3, 0.5); // at which a lobe has half its height
    const CORE_RADIUS: f64 = 0.35; // of a mass in the middle, which joins the others
    const TOP: f64 = 2.2; // the height of a lone lobe
    let (count, turn) = (LOBES.0 + stream.below(LOBES.1), stream.angle());
    let lobe = |index: usize| {
        let angle = turn + (index as f64 + stream.between(-JITTER, JITTER)) / count as f64 * TAU;
        (heading(angle) * stream.between(OFFSET.0, OFFSET.1), stream.between(RADIUS.0, RADIUS.1))
    };
    let lobes: Vec<(Vec2, f64)> = (0..count).map(lobe).chain([(Vec2::ZERO, CORE_RADIUS)]).collect();
    Box::new(move |at| {
        let mass = |&(centre, radius): &(Vec2, f64)| {
            1.0 / (1.0 + (at - centre).hypot2() / (radius * radius))
        };
        TOP * lobes.iter().map(|lobe| mass(lobe) * mass(lobe)).sum::<f64>().sqrt()
    })
}

/// Land on one side of the map and sea on the other.
fn shelving(stream: &mut Stream) -> ShapeField {
    const SLOPE: f64 = 2.2; // gentle enough for deep gulfs and offshore isles
    let inland = heading(stream.angle());
    Box::new(move |at| SLOPE * at.dot(inland))
}
