//! The marks of a desert: fields of dunes, and a stipple of sand between them.
//!
//! Lengths are in symbol units.

use kurbo::{Point, Rect};

use super::{Plant, SymbolCache, lattice};
use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::occupancy::{LABEL, MARK, OccupancyGrid, PEAK, TREE, WATER};
use crate::render::print::pen::Pen;
use crate::render::scene::Item;
use crate::util::geometry::sunflower;
use crate::util::math::Transition;
use crate::util::noise::Fractal;
use crate::util::random::{Stream, hash_unit};
use crate::world::Biome;

/// The distance between the points at which a dune may stand.
const DUNE_SPACING: f64 = 1.1;
/// The width and the height of the room that a dune needs. Its low ends may overlap another's.
const DUNE_ROOM: kurbo::Size = kurbo::Size::new(4.0, 1.1);
/// The gap that a dune keeps from the next row.
const ROW_GAP: f64 = 0.5;
/// How far above its foot the middle of a dune's room lies.
const DUNE_RISE: f64 = 0.4;
/// The frequency of the noise that gathers dunes into fields.
const FIELD_FREQUENCY: f64 = 0.05;
/// Over these values of that noise, the odds of a dune grow from 0 to 1.
const FIELD_EDGE: Transition = Transition { from: -0.7, to: 0.5 };
/// The odds of a dune in a cold desert, which is mostly stone, against those in a hot one.
const COLD_ODDS: f32 = 0.12;
/// The distance between two patches of sand.
const SAND_SPACING: f64 = 1.7;
/// The grains in a patch.
const GRAINS: u32 = 5;
/// The radius of a patch, which reaches its neighbours.
const PATCH_RADIUS: f64 = 0.95;
/// How far a grain strays from its even place in the patch.
const GRAIN_SHAKE: f64 = 0.3;
/// The diameter of a grain.
const GRAIN_SIZE: f64 = 0.13;

/// The points of a lattice that lie in a desert, each with its hash and whether the desert is hot.
fn spots(context: &MapContext, spacing: f64, name: &str) -> Vec<(Point, u32, bool)> {
    let MapContext { ground, sheet, world, .. } = context;
    let spot = |(at, chance)| match ground.biomes[ground.cell(at)] {
        Biome::SubtropicalDesert => Some((at, chance, true)),
        Biome::TemperateDesert => Some((at, chance, false)),
        _ => None,
    };
    let all = lattice(sheet.neat, spacing * context.symbol_unit(), world.seed.key(name));
    all.filter_map(spot).collect()
}

/// Stamps dunes and claims their room. Each comes with how far south it stands.
pub(super) fn dunes(cache: &mut SymbolCache, occupancy: &mut OccupancyGrid) -> Vec<(f64, Item)> {
    let (context, unit) = (cache.context, cache.context.symbol_unit());
    let fields = Fractal::new(context.world.seed.key("dunes"), (FIELD_FREQUENCY / unit) as f32, 2);
    let mut dunes = Vec::new();
    for (at, chance, is_hot) in spots(context, DUNE_SPACING, "dune spots") {
        let odds = FIELD_EDGE.at(fields.at(at)) * if is_hot { 1.0 } else { COLD_ODDS };
        let room = Rect::from_center_size(at - (0.0, DUNE_RISE * unit), DUNE_ROOM * unit);
        if hash_unit(chance, 3, 0) < odds * odds.sqrt() && !occupancy.touches(room, u8::MAX) {
            occupancy.claim(room.inflate(0.0, ROW_GAP * unit), TREE);
            dunes.push(cache.plant(Plant::Dune, at, chance));
        }
    }
    dunes
}

/// Stipples the desert wherever that covers no name, symbol or water.
pub(super) fn sand(cache: &mut SymbolCache, occupancy: &OccupancyGrid) -> Vec<Item> {
    let (context, unit) = (cache.context, cache.context.symbol_unit());
    let is_free = |&(at, chance, is_hot): &(Point, u32, bool)| {
        let room = Rect::from_center_size(at, (PATCH_RADIUS * unit, PATCH_RADIUS * unit));
        (is_hot || chance % 2 == 0) && !occupancy.touches(room, LABEL | MARK | WATER | PEAK)
    };
    let free = spots(context, SAND_SPACING, "sand").into_iter().filter(is_free);
    free.map(|(at, chance, _)| cache.stamp("sand", at, chance / 2, grains).1).collect()
}

fn grains(pen: &mut Pen, stream: &mut Stream) {
    /// A grain is a line of this length with round ends.
    const LENGTH: f64 = 0.03;
    let grain = |index| {
        let (direction, out) = sunflower(index, GRAINS);
        let [x, y] = [(); 2].map(|()| stream.between(-GRAIN_SHAKE, GRAIN_SHAKE));
        let at = Point::new(x, y) + direction * out * PATCH_RADIUS;
        [at, at + (LENGTH, 0.0)]
    };
    pen.stroke(polylines((0..GRAINS).map(grain)), GRAIN_SIZE);
}
