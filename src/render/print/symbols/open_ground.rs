//! The marks of ground that has neither mountains nor forest: small plants and sea cliffs.
//!
//! Lengths are in symbol units.

use kurbo::{Point, Rect};

use super::{Plant, SymbolCache, lattice};
use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::occupancy::{LABEL, MARK, OccupancyGrid, TREE, WATER};
use crate::render::scene::{Item, Shape};
use crate::util::geometry::{evenly_spaced, normal_at};
use crate::util::math::Transition;
use crate::util::noise::Fractal;
use crate::util::random::hash_unit;
use crate::world::Biome;

/// The blur that spreads marshes, so that a narrow one still gets its marks.
const MARSH_BLUR: f64 = 1.5;
/// The frequency of the noise that gathers marks into patches.
const PATCH_FREQUENCY: f64 = 0.06;
/// The fraction of marks that is kept beside a town plan, where pictures from the side must not
/// draw the eye.
const THINNING_BY_PLANS: f32 = 0.25;
/// The distance between the points at which a mark may stand.
const SPACING: f64 = 1.9;
/// Ground is marked as marsh if more than this fraction of the ground nearby is one.
const LEAST_MARSH: f32 = 0.13;
/// The values of that noise over which a patch begins.
const PATCH_EDGE: Transition = Transition { from: -0.3, to: 0.5 };
/// How far above its foot the middle of a mark's room lies.
const MARK_RISE: f64 = 0.2;
/// The height of the room that a mark takes.
const MARK_HEIGHT: f64 = 1.3;
/// A cliff's height is measured this many of the world's pixels inland.
const CLIFF_PROBE_PX: f64 = 2.2;
/// The least distance inland at which a cliff's height is measured.
const LEAST_CLIFF_PROBE: f64 = 0.6;
/// Cliffs are judged against the summit's height, or against this if that is lower.
const LEAST_SUMMIT_M: f32 = 800.0;
/// Where cliffs go by slope, they are judged against this many times their run. A shore of about
/// 36° is then the least that gets ticks.
const CLIFF_RUNS: f64 = 35.0;
/// The distance between two ticks of a cliff.
const TICK_SPACING: f64 = 0.42;
/// The distance to each side of the shore at which land is told from sea.
const SIDE_PROBE: f64 = 0.6;
/// The length of a long tick on the lowest cliff.
const LEAST_TICK: f32 = 0.35;
/// What the highest cliff adds to that length.
const TICK_GROWTH: f32 = 0.75;
/// Ticks grow over these rises, as fractions of the height that cliffs are judged against.
const TALL_CLIFF: Transition = Transition { from: 0.02, to: 0.05 };
/// The length of a short tick, over that of a long one.
const SHORT_TICK: f64 = 0.65;
/// The distance offshore at which a cliff must have open sea.
const SEA_PROBE: f64 = 2.5;
/// The sea is open where it lies this far from any land.
const OPEN_SEA: f64 = 1.6;
/// The least rise that makes a cliff, as a fraction of the height that cliffs are judged against.
const LEAST_CLIFF: f32 = 0.021;
/// The width of a cliff's ticks.
const TICK_WIDTH: f64 = 0.11;

/// How one kind of small mark is scattered.
#[derive(Clone, Copy)]
struct Scatter {
    plant: Plant,
    /// The odds that a point of the lattice gets one, outside a patch.
    odds: f32,
    /// What a patch adds to those odds.
    patch_odds: f32,
    /// The width of the room that one takes.
    width: f64,
}

/// Tufts of reeds cover nearly all wet ground.
const MARSH: Scatter = Scatter { plant: Plant::Marsh, odds: 0.9, patch_odds: 0.0, width: 2.6 };
/// Bushes dot dry and cold ground.
const SCRUB: Scatter = Scatter { plant: Plant::Scrub, odds: 0.0, patch_odds: 0.25, width: 1.6 };
/// Tufts of grass dot all other open ground.
const GRASS: Scatter = Scatter { plant: Plant::Grass, odds: 0.02, patch_odds: 0.26, width: 1.5 };

/// Marsh, scrub and grass on the ground that is left, each with how far south it stands.
pub(super) fn plants(cache: &mut SymbolCache, occupancy: &mut OccupancyGrid) -> Vec<(f64, Item)> {
    use Biome::*;
    let context = cache.context;
    let (MapContext { view, ground, sheet, world, look, .. }, unit) =
        (context, context.symbol_unit());
    let is_cramped = !look.has_washes && !context.shows(view.scale.fine_symbols);
    let wet =
        ground.blurred(&ground.biomes.map(|biome| f32::from(biome == Marsh)), MARSH_BLUR * unit);
    let patches = Fractal::new(world.seed.key("meadows"), (PATCH_FREQUENCY / unit) as f32, 2);
    let thinning = if world.places.plans.buildings.is_empty() { 1.0 } else { THINNING_BY_PLANS };
    let mut marks = Vec::new();
    for (at, chance) in lattice(sheet.neat, SPACING * unit, world.seed.key("open ground")) {
        if occupancy.holds(at, WATER) {
            continue;
        }
        let scatter = match ground.biomes[ground.cell(at)] {
            _ if ground.at(&wet, at) > LEAST_MARSH => MARSH,
            SubtropicalDesert | TemperateDesert | Snow | Ice | Beach => continue,
            Shrubland | Tundra | Scorched | Bare => SCRUB,
            _ if is_cramped => continue,
            _ => GRASS,
        };
        let odds = scatter.odds + scatter.patch_odds * PATCH_EDGE.at(patches.at(at));
        let room = Rect::from_center_size(
            at - (0.0, MARK_RISE * unit),
            (scatter.width * unit, MARK_HEIGHT * unit),
        );
        if hash_unit(chance, 3, 0) < odds * thinning && !occupancy.touches(room, u8::MAX) {
            occupancy.claim(room, TREE);
            marks.push(cache.plant(scatter.plant, at, chance));
        }
    }
    marks
}

/// Ticks along the shore, long and short in turn, where high ground falls straight into the sea.
pub(super) fn cliffs(context: &MapContext, occupancy: &OccupancyGrid) -> Shape {
    let MapContext { view, ground, sheet, world, .. } = context;
    let unit = context.symbol_unit();
    let pixel =
        sheet.mm_per_metre() * world.extent.longer_m / world.ground.height.longer_side() as f64;
    let reach = (CLIFF_PROBE_PX * pixel).max(LEAST_CLIFF_PROBE * unit);
    let mut great_m = ground.whole_summit_m.max(LEAST_SUMMIT_M);
    if view.scale.has_cliffs_by_slope {
        great_m = great_m.min((CLIFF_RUNS * reach / sheet.mm_per_metre()) as f32);
    }
    let inland = |at: Point| ground.at(&ground.inland, at);
    let mut ticks = Vec::new();
    for coast in &ground.coasts {
        let shore = evenly_spaced(coast, TICK_SPACING * unit);
        for (index, &at) in shore.iter().enumerate().filter(|(_, at)| sheet.neat.contains(**at)) {
            let across = normal_at(&shore, index);
            let aside = across * SIDE_PROBE * unit;
            let inward = if inland(at + aside) > inland(at - aside) { across } else { -across };
            let rise = ground.at(&ground.height, at + inward * reach) / great_m;
            let length = f64::from(LEAST_TICK + TICK_GROWTH * TALL_CLIFF.at(rise));
            let tip = at + inward * unit * length * if index % 2 == 0 { 1.0 } else { SHORT_TICK };
            // In a narrow inlet the ticks of both shores would make a blot.
            let faces_the_sea =
                f64::from(inland(at - inward * SEA_PROBE * unit)) < -OPEN_SEA * unit;
            let is_cliff = rise > LEAST_CLIFF && faces_the_sea;
            if is_cliff && !occupancy.holds(tip, LABEL | MARK) && inland(tip) > 0.0 {
                ticks.push([at, tip]);
            }
        }
    }
    Shape::stroked(polylines(ticks), context.look.ink, TICK_WIDTH * unit)
}
