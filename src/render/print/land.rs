//! The colours of the land. They run on beneath the sea, which is laid over them.

use kurbo::{Point, Rect};

use super::MapContext;
use super::ground::coarse;
use super::realms::{self, Territory};
use crate::render::color::{Color, ColorStop};
use crate::render::look::{LandTints, Part, Shading};
use crate::render::paths::{above, onto, polylines, rectangle};
use crate::render::scales::Scale;
use crate::render::scene::{Layer, Shape};
use crate::util::grid::Grid;
use crate::util::math::Transition;
use crate::util::noise::Fractal;
use crate::util::threads::InParallel;
use crate::world::Biome;

/// The atlas's colours of land, by height as a fraction of that of the highest tint.
const HEIGHT_TINTS: [ColorStop; 8] = [
    ColorStop { at: 0.0, rgb: 0xb5d0a0 },
    ColorStop { at: 0.07, rgb: 0xcbdcaa },
    ColorStop { at: 0.16, rgb: 0xe6e8b8 },
    ColorStop { at: 0.28, rgb: 0xf2e3ae },
    ColorStop { at: 0.44, rgb: 0xe9c994 },
    ColorStop { at: 0.62, rgb: 0xd6ab84 },
    ColorStop { at: 0.8, rgb: 0xcdb3a4 },
    ColorStop { at: 1.0, rgb: 0xf6f2f0 },
];

/// The highest tint starts at this fraction of the summit's height.
const TOP_TINT: f32 = 0.9;
/// The highest tint never starts below this many times the square root of the summit's metres.
const LOW_TOP_TINT: f32 = 35.0;
/// Every contour of this many is an index contour, which is heavier.
pub(super) const INDEX_CONTOUR: i32 = 5;
/// The width of an index contour, in sheet units. The others are hairlines.
pub(super) const INDEX_CONTOUR_WIDTH: f64 = 0.17;
/// The opacity of an index contour.
const INDEX_CONTOUR_OPACITY: f32 = 0.75;
/// The opacity of other contours.
const CONTOUR_OPACITY: f32 = 0.6;
/// The colour of slopes that face the light.
const SUNLIGHT: Color = Color::hex(0xfffdf0);
/// The opacity of a step of highlight, over that of a step of shadow.
const LIGHT_STRENGTH: f32 = 2.2;
/// The blur of the biomes under their washes, in sheet units.
const COVER_BLUR: f64 = 2.2;
/// Where less than this fraction of the ground nearby is land, washes fade out to sea.
const LEAST_LAND: f32 = 0.05;
/// The blur of the heights under the wash of rock, in sheet units.
const HIGHLAND_BLUR: f64 = 2.0;
/// A lower summit counts as this high, so that low hills get no wash of rock.
const LEAST_SUMMIT_M: f32 = 600.0;
/// The width of the darker edge that a wash dries to, in sheet units.
const DRIED_EDGE: f64 = 0.45;
/// The cells along the sheet in the grid of stains.
const PATINA_CELLS: f64 = 300.0;
/// The broadest stains along the sheet.
const STAIN_FREQUENCY: f32 = 4.0;
/// The octaves of the stains' noise.
const STAIN_OCTAVES: u32 = 6;
/// The strength of each octave against the one before.
const STAIN_GAIN: f32 = 0.68;
/// The paper darkens over these distances from its edge, as fractions of its shorter side.
const STAINED_EDGE: Transition = Transition { from: 0.2, to: -0.06 };
/// The strength of the stains against that of the darkened edge.
const STAIN_WEIGHT: f32 = 0.24;
/// A smaller stain is left out.
const LEAST_STAIN_MM2: f64 = 0.8;
/// The opacity of one coat of stain.
const STAIN_OPACITY: f32 = 0.024;
/// The strengths of stain from which the paper gets one more coat.
const STAIN_LEVELS: [f32; 9] = [0.0, 0.1, 0.2, 0.32, 0.45, 0.6, 0.76, 0.95, 1.15];

/// The layers of the land's tints, the realms' tints, the shading and the contours.
pub(super) fn washes(context: &MapContext, territories: &[Territory]) -> Vec<Layer> {
    let MapContext { ground, look, .. } = context;
    let height = ground.height.map(|height| height.max(0.0));
    let true_height = ground.true_height.as_ref().unwrap_or(&height);
    let mut tints = vec![Shape::filled(rectangle(ground.area), look.land)];
    match look.land_tints {
        LandTints::ByCover | LandTints::Painted => tints.extend(by_cover(context, &height)),
        LandTints::ByHeight => {
            let band = |&(floor, color): &(f32, Color)| {
                Shape::area(ground.above(true_height, floor), color)
            };
            tints.extend(height_tints(context).iter().map_in_parallel(band).collect::<Vec<_>>());
            tints.extend(if look.shows(Part::Forests) {
                super::survey::woods(context)
            } else {
                Vec::new()
            });
        }
        LandTints::None => {}
    }
    let has_contours = look.land_tints == LandTints::ByHeight && look.shows(Part::Contours);
    let contours = if has_contours { contours(context, true_height) } else { Vec::new() };
    vec![
        Layer::new("land", tints),
        Layer::new("realms", realms::washes(context, territories)),
        Layer::new("shading", shading(context, &height)),
        Layer::new("contours", contours),
    ]
}

/// The round number that cuts `range` into at most `steps`.
pub(super) fn round_step(range: f64, steps: f64) -> f64 {
    let least = (range / steps).max(1e-9);
    let decade = libm::pow(10.0, libm::log10(least).floor());
    let round = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade);
    round.into_iter().find(|&step| step >= least).unwrap_or(least)
}

/// The height between two contours, in metres: a round number of metres or feet.
pub(super) fn contour_step(context: &MapContext) -> f32 {
    let per_metre = context.design.settings.units.heights_per_metre();
    let Scale { contours, contour_limits: limits, .. } = context.view.scale;
    let steps = contours.at(context.sheet.magnification()).clamp(*limits.start(), *limits.end());
    (round_step(f64::from(context.ground.summit_m - context.ground.floor_m) * per_metre, steps)
        .max(1.0)
        / per_metre) as f32
}

/// Each tint with the height at which it starts. The lowlands get the finest steps.
pub(super) fn height_tints(context: &MapContext) -> Vec<(f32, Color)> {
    let (step, summit, offset) =
        (contour_step(context), context.ground.summit_m, context.world.ground.datum.offset_m);
    let first = first_contour(context);
    let finer: &[f32] = if first == 1 { &[0.0, 0.25, 0.5] } else { &[first as f32 - 1.0] };
    let finer = &finer[finer.iter().rposition(|steps| steps * step <= offset).unwrap_or(0)..];
    let floors =
        finer.iter().copied().chain((first..).map(|count| count as f32)).map(|steps| steps * step);
    // Low land does not get the colours of high mountains.
    let whole_summit = context.ground.whole_summit_m;
    let top = (TOP_TINT * whole_summit).max(whole_summit.sqrt() * LOW_TOP_TINT);
    let tint = |floor: f32| (floor, Color::on_ramp(&HEIGHT_TINTS, (floor - offset).max(0.0) / top));
    floors.take_while(|&floor| floor < offset + summit).map(tint).collect()
}

/// How many steps above the sea the lowest contour lies.
pub(super) fn first_contour(context: &MapContext) -> i32 {
    let lowest = context.ground.true_height.as_ref().map_or(context.ground.floor_m, Grid::min);
    (lowest / contour_step(context)).floor() as i32 + 1
}

fn contours(context: &MapContext, height: &Grid) -> Vec<Shape> {
    let (step, unit) = (contour_step(context), context.sheet.unit);
    let contour = |count: i32| {
        let lines = polylines(context.ground.rings(height, step * count as f32));
        let is_index = count % INDEX_CONTOUR == 0;
        Shape::stroked(
            lines,
            context.look.mountain,
            if is_index { INDEX_CONTOUR_WIDTH * unit } else { 0.0 },
        )
        .faded(if is_index { INDEX_CONTOUR_OPACITY } else { CONTOUR_OPACITY })
    };
    let last =
        ((context.world.ground.datum.offset_m + context.ground.summit_m) / step).floor() as i32;
    (first_contour(context)..=last).map_in_parallel(contour).collect()
}

/// The east and the south component of a unit vector that points away from the light.
const LIGHT_COMPONENT: f32 = 0.707;

/// Light from the north-west, in many faint steps.
fn shading(context: &MapContext, height: &Grid) -> Vec<Shape> {
    let MapContext { ground, look, .. } = context;
    let shading = look.shading.filter(|_| look.shows(Part::Shading));
    let Some(Shading { shadows, lights, opacity, blur_px, color }) = shading else {
        return Vec::new();
    };
    let smooth = height.blurred(blur_px);
    let dark = Grid::from_fn(height.size(), |x, y| {
        let (east, south) = smooth.gradient(x, y);
        -LIGHT_COMPONENT * (east + south) / ground.run
    });
    let light = dark.map(|dark| -dark);
    let shadows =
        Wash { field: &dark, levels: shadows, color: color.unwrap_or(look.mountain), opacity };
    let lights =
        Wash { field: &light, levels: lights, color: SUNLIGHT, opacity: LIGHT_STRENGTH * opacity };
    in_steps(context, &[shadows, lights])
}

/// A colour that is laid on in thin coats, so that it deepens as a field rises.
#[derive(Clone, Copy)]
struct Wash<'a> {
    field: &'a Grid,
    /// The values of the field from which it gets one more coat.
    levels: &'a [f32],
    color: Color,
    /// The opacity of one coat.
    opacity: f32,
}

/// One shape for each coat of each wash, in order.
fn in_steps(context: &MapContext, washes: &[Wash]) -> Vec<Shape> {
    let coats = washes.iter().flat_map(|wash| wash.levels.iter().map(move |&level| (wash, level)));
    let coat = |(wash, level): (&Wash, f32)| {
        Shape::area(context.ground.above(wash.field, level), wash.color).faded(wash.opacity)
    };
    coats.collect::<Vec<_>>().into_iter().map_in_parallel(coat).collect()
}

/// The soft fields that the washes of land cover follow.
struct CoverFields {
    /// The fraction of the land nearby that is forest or marsh.
    green: Grid,
    /// The fraction that is desert.
    desert: Grid,
    /// The fraction that is snow or tundra.
    cold: Grid,
    /// The height, as a fraction of the summit's.
    high: Grid,
    /// The distance out to sea in sheet units, which is negative on land.
    rim: Grid,
    /// The density of trees. A wood keeps its colour where a name or a road has taken its trees.
    woods: Grid,
}

fn cover_fields(context: &MapContext, height: &Grid) -> CoverFields {
    use Biome::*;
    let MapContext { ground, look, sheet, .. } = context;
    let soft = |field: &Grid, blur: f64| {
        coarse(field, 3).blurred((blur * sheet.unit / ground.pitch / 3.0) as f32)
    };
    let land = soft(&ground.inland.map(|inland| f32::from(inland > 0.0)), COVER_BLUR);
    let fraction = |holds: fn(Biome) -> bool| {
        let mut fraction = soft(&ground.biomes.map(|biome| f32::from(holds(biome))), COVER_BLUR);
        fraction.update(|cell, fraction| fraction / land[cell].max(LEAST_LAND));
        fraction
    };
    let green = fraction(|biome| {
        matches!(
            biome,
            Marsh
                | Taiga
                | TemperateRainForest
                | DeciduousForest
                | TropicalRainForest
                | TropicalSeasonalForest
        )
    });
    let desert = fraction(|biome| matches!(biome, TemperateDesert | SubtropicalDesert));
    let cold = fraction(|biome| matches!(biome, Snow | Tundra));
    let high = soft(height, HIGHLAND_BLUR)
        .map(|height| height / ground.whole_summit_m.max(LEAST_SUMMIT_M));
    let rim = coarse(&ground.inland.map(|inland| -inland / sheet.unit as f32), 2);
    let woods = coarse(&ground.woods, 3).map(|it| it * f32::from(look.shows(Part::Forests)));
    CoverFields { green, desert, cold, high, rim, woods }
}

/// Thin washes for grass, desert, cold, and mountains, and a darker rim along the coast.
fn by_cover(context: &MapContext, height: &Grid) -> Vec<Shape> {
    let MapContext { look, sheet, .. } = context;
    let CoverFields { green, desert, cold, high, rim, woods } = &cover_fields(context, height);
    let (meadow, sand, rock) =
        (Color::hex(0xc8cf7a), Color::hex(0xe8b866), look.mountain.mix(look.paper, 0.4));
    let forest_floor =
        Wash { field: woods, levels: &[0.36, 0.43, 0.5], color: look.forest, opacity: 0.15 };
    let washes = match look.land_tints {
        LandTints::Painted => [
            Wash {
                field: green,
                levels: &[0.15, 0.3, 0.45, 0.6, 0.8],
                color: look.forest.mix(meadow, 0.25),
                opacity: 0.16,
            },
            Wash {
                field: desert,
                levels: &[0.2, 0.35, 0.5, 0.65, 0.8],
                color: sand.mix(look.paper, 0.3),
                opacity: 0.3,
            },
            Wash {
                field: high,
                levels: &[0.16, 0.21, 0.26, 0.31, 0.37, 0.44],
                color: rock.mix(sand, 0.2),
                opacity: 0.15,
            },
            forest_floor,
            Wash { field: cold, levels: &[0.4, 0.6, 0.8], color: Color::WHITE, opacity: 0.3 },
            Wash {
                field: rim,
                levels: &[-0.6, -1.0, -1.5],
                color: sand.mix(look.paper, 0.6),
                opacity: 0.4,
            },
        ],
        _ => [
            Wash {
                field: green,
                levels: &[0.25, 0.5, 0.75],
                color: look.forest.mix(meadow, 0.5),
                opacity: 0.12,
            },
            Wash { field: desert, levels: &[0.3, 0.55, 0.8], color: sand, opacity: 0.15 },
            Wash { field: high, levels: &[0.18, 0.27, 0.38], color: rock, opacity: 0.1 },
            forest_floor,
            Wash { field: cold, levels: &[0.4, 0.7], color: Color::WHITE, opacity: 0.2 },
            Wash {
                field: rim,
                levels: &[-0.8, -2.1],
                color: look.mountain.mix(Color::hex(0xd9a441), 0.5),
                opacity: 0.09,
            },
        ],
    };
    let mut shapes = in_steps(context, &washes);
    // A wash dries darker along its edge. That shows on the first coats of green and of desert.
    let mut first = 0;
    for wash in &washes[..2] {
        shapes[first] = shapes[first].clone().outlined(wash.color, DRIED_EDGE * sheet.unit);
        first += wash.levels.len();
    }
    shapes
}

/// The stains of age, over the whole sheet and darkest at its edges.
pub(super) fn patina(context: &MapContext, bled: Rect) -> Layer {
    if !context.look.is_aged || !context.look.shows(Part::Patina) {
        return Layer::new("patina", []);
    }
    let cells = |side: f64| (PATINA_CELLS * side / bled.size().max_side()) as usize + 2;
    let size = (cells(bled.width()), cells(bled.height()));
    let mut stain = Fractal::new(context.world.seed.key("patina"), STAIN_FREQUENCY, STAIN_OCTAVES)
        .with_gain(STAIN_GAIN)
        .raster(size);
    let place = onto(bled, size);
    let paper = context.sheet.paper;
    stain.update(|cell, noise| {
        let at = place * Point::new((cell % size.0) as f64 + 0.5, (cell / size.0) as f64 + 0.5);
        let edge = |from: f64, to: f64| {
            STAINED_EDGE.at((from.min(to) / paper.size().min_side()) as f32).powi(2)
        };
        STAIN_WEIGHT * noise + edge(at.x, paper.x1 - at.x) + edge(at.y, paper.y1 - at.y)
    });
    let step = |&level: &f32| {
        Shape::area(above(&stain, level, bled, LEAST_STAIN_MM2), Color::hex(0x9a6a28))
            .faded(STAIN_OPACITY)
    };
    Layer::new("patina", STAIN_LEVELS.iter().map_in_parallel(step).collect::<Vec<_>>())
}
