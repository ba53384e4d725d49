//! The little pictures that show the ground, and where they go.

mod buildings;
mod hachures;
mod markers;
mod peaks;
mod plants;
mod ranges;

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Point, Rect, Vec2};
use rayon::prelude::*;

use super::MapContext;
use super::ground::has_peaks;
use super::occupancy::{BORDER, LABEL, MARK, OccupancyGrid, PEAK, RIVER, ROAD, TREE, WATER};
use super::pen::Pen;
use crate::render::look::Part;
use crate::render::paths::polylines;
use crate::render::scene::{Item, Layer, Shape, Symbol};
use crate::util::geometry::{evenly_spaced, normal_at};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::util::random::{Stream, hash, hash_unit};
use crate::world::Biome;

pub(super) use buildings::{castle, farm, hamlet, mill, port, ruin, ship, tower, town, village};
pub(super) use markers::marker;
pub(super) use peaks::{Form, Peak, hill, mountain};
pub(super) use plants::Plant;
pub(super) use ranges::{PeakSite, peak_sites};

/// How many different drawings there are of each small symbol.
const VARIANTS: u32 = 14;
const LINES: u8 = WATER | RIVER | ROAD | BORDER | MARK | LABEL;

pub(super) struct Symbols {
    pub ground: Layer,
    pub mountains: Layer,
    pub forests: Layer,
}

/// Points about `spacing` apart on a shaken hexagonal lattice, from north to south, each with a hash of its own.
pub(super) fn lattice(area: Rect, spacing: f64, key: u32) -> impl Iterator<Item = (Point, u32)> {
    let (columns, rows) =
        ((area.width() / spacing) as u32 + 1, (area.height() / (0.8 * spacing)) as u32 + 1);
    (0..rows).flat_map(move |row| {
        (0..columns).map(move |column| {
            let chance = hash(key, column, row);
            let shake = |axis| f64::from(hash_unit(chance, axis, 0)) - 0.5;
            let offset = Vec2::new(
                f64::from(column) + 0.5 * f64::from(row % 2) + 0.6 * shake(1),
                0.8 * f64::from(row) + 0.55 * shake(2),
            );
            (area.origin() + offset * spacing, chance)
        })
    })
}

/// Draws each variant of a symbol once, when it is first wanted.
struct SymbolCache<'a> {
    context: &'a MapContext<'a>,
    drawn: BTreeMap<String, Arc<Symbol>>,
}

impl SymbolCache<'_> {
    fn stamp(
        &mut self,
        name: &str,
        at: Point,
        chance: u32,
        draw: impl FnOnce(&mut Pen, &mut Stream),
    ) -> (f64, Item) {
        let symbol =
            self.drawn.entry(format!("{name}-{}", chance % VARIANTS)).or_insert_with_key(|id| {
                let mut pen = Pen::new(&self.context.look, Point::ZERO, self.context.symbol_unit());
                draw(&mut pen, &mut self.context.world.seed.stream(id));
                pen.into_symbol(id.clone())
            });
        (at.y, Item::Stamp { symbol: symbol.clone(), at })
    }

    fn plant(&mut self, plant: Plant, at: Point, chance: u32) -> (f64, Item) {
        let name = format!("{plant:?}").to_lowercase();
        self.stamp(&name, at, chance, |pen, stream| plant.draw(pen, stream))
    }
}

/// The things with how far south each stands, painted from north to south.
fn painted(id: &'static str, mut things: Vec<(f64, Item)>) -> Layer {
    things.sort_by(|a, b| a.0.total_cmp(&b.0));
    Layer::of_items(id, things.into_iter().map(|(_, item)| item).collect())
}

/// The box of a symbol that stands at `foot`.
fn standing(foot: Point, width: f64, height: f64) -> Rect {
    Rect::new(foot.x - width / 2.0, foot.y - height, foot.x + width / 2.0, foot.y)
}

pub(super) fn scatter(context: &MapContext, occupancy: &mut OccupancyGrid) -> Symbols {
    let (look, unit) = (&context.look, context.symbol_unit());
    let shows = |part| look.is_pictorial && look.shows(part);
    let cache = &mut SymbolCache { context, drawn: BTreeMap::new() };
    let sites = peak_sites(context, occupancy);
    sites.iter().flat_map(|site| site.tiers(unit)).for_each(|tier| occupancy.claim(tier, PEAK));
    let drawing = |site: &PeakSite| {
        let mut pen = Pen::new(look, site.foot, unit);
        mountain(&mut pen, site.peak, &mut Stream::of_key(site.key));
        pen.shapes.into_iter().map(|shape| (site.foot.y, Item::Shape(shape))).collect::<Vec<_>>()
    };
    let mut mountains: Vec<_> = sites.par_iter().flat_map_iter(drawing).collect();
    let forests = if shows(Part::Forests) { trees(cache, occupancy) } else { Vec::new() };
    let mut ground = Vec::new();
    if shows(Part::Mountains) && has_peaks(context.world, look) {
        mountains.extend(hills(cache, occupancy));
    } else if shows(Part::Mountains) {
        ground.extend(
            hachures::draw(context, occupancy).into_iter().map(|it| (0.0, Item::Shape(it))),
        );
    }
    if shows(Part::Ground) {
        ground.extend(open_ground(cache, occupancy));
        ground.push((0.0, Item::Shape(cliffs(context, occupancy))));
    }
    Symbols {
        ground: painted("ground", ground),
        mountains: painted("mountains", mountains),
        forests: painted("forests", forests),
    }
}

fn trees(cache: &mut SymbolCache, occupancy: &mut OccupancyGrid) -> Vec<(f64, Item)> {
    let MapContext { ground, sheet, world, .. } = cache.context;
    let unit = cache.context.symbol_unit();
    let stands = Fractal::new(world.seed.key("stands"), (0.04 / unit) as f32, 2);
    let mut trees = Vec::new();
    let area = sheet.neat.inflate(unit, 2.0 * unit);
    for (at, chance) in lattice(area, 1.62 * unit, world.seed.key("trees")) {
        // A forest frays at its edge into lone trees.
        let density = ground.at(&ground.woods, at);
        let odds = smoothstep(0.455, 0.52, density) + 0.035 * smoothstep(0.1, 0.45, density);
        let room = standing(at, 1.1 * unit, 1.7 * unit);
        if hash_unit(chance, 3, 0) >= odds || occupancy.touches(room, LINES | PEAK) {
            continue;
        }
        let southing = ((sheet.place.inverse() * at).y / world.extent.height_m()) as f32;
        let warmth = world.ground.climate.temperature_at(ground.at(&ground.height, at), southing)
            + 0.06 * stands.at(at)
            + 0.04 * (hash_unit(chance, 4, 0) - 0.5);
        let is_near_the_sea = f64::from(ground.at(&ground.inland, at)) < 5.0 * unit;
        let plant = match warmth {
            ..0.57 => Plant::Conifer,
            0.77.. if is_near_the_sea || hash_unit(chance, 5, 0) < 0.18 => Plant::Palm,
            _ => Plant::Broadleaf,
        };
        if plant != Plant::Palm || hash_unit(chance, 6, 0) < 0.6 {
            occupancy.claim(room, TREE);
            trees.push(cache.plant(plant, at, chance));
        }
    }
    trees
}

/// Between the mountains and the plain, on ground that stands above its surroundings.
fn hills(cache: &mut SymbolCache, occupancy: &mut OccupancyGrid) -> Vec<(f64, Item)> {
    let MapContext { ground, sheet, design, world, .. } = cache.context;
    let unit = cache.context.symbol_unit();
    let land = ground.relief();
    let (near, around) = (ground.blurred(&land, 0.7 * unit), ground.blurred(&land, 3.5 * unit));
    let top = ground.great_height_m();
    let mut spots: Vec<(f32, Point, u32)> =
        lattice(sheet.neat, 1.3 * unit, world.seed.key("hills"))
            .map(|(at, chance)| {
                let (here, around) = (ground.at(&near, at), ground.at(&around, at));
                (
                    (if design.has_broad_ranges { 0.4 } else { 0.55 } * here
                        + 1.6 * (here - around))
                        / top,
                    at,
                    chance,
                )
            })
            .filter(|&(rise, ..)| rise > if design.has_mesas { 0.2 } else { 0.08 })
            .collect();
    spots.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut hills = Vec::new();
    for (rise, at, chance) in spots {
        let size = (3.99 * smoothstep(0.06, 0.22, rise)) as u32;
        let width = 3.9 + 0.85 * f64::from(size);
        let room = standing(at, 0.8 * width * unit, 0.3 * width * unit);
        if !occupancy.touches(room, LINES | PEAK | TREE) {
            occupancy.claim(room.inflate(0.15 * unit, 0.45 * unit), PEAK);
            let name = format!("hill{size}");
            hills.push(cache.stamp(&name, at, chance, |pen, stream| hill(pen, width, stream)));
        }
    }
    hills
}

/// Fields round the settlements, and marsh, dunes, scrub and grass on what is left.
fn open_ground(cache: &mut SymbolCache, occupancy: &mut OccupancyGrid) -> Vec<(f64, Item)> {
    use Biome::*;
    let MapContext { ground, sheet, world, look, .. } = cache.context;
    let unit = cache.context.symbol_unit();
    let homes = world.places.settlements.iter().filter(|_| look.shows(Part::Settlements));
    let homes: Vec<(Point, f64)> = homes
        .map(|home| (sheet.point(home.x, home.y), (9.0 - 1.5 * home.rank as u8 as f64).max(4.5)))
        .collect();
    let wet = ground.blurred(&ground.biomes.map(|biome| f32::from(biome == Marsh)), 1.5 * unit);
    let patches = Fractal::new(world.seed.key("meadows"), (0.06 / unit) as f32, 2);
    let mut marks = Vec::new();
    for (at, chance) in lattice(sheet.neat, 1.9 * unit, world.seed.key("open ground")) {
        if occupancy.holds(at, WATER) {
            continue;
        }
        let (biome, patch) =
            (ground.biomes[ground.cell(at)], smoothstep(-0.3, 0.5, patches.at(at)));
        let is_farmed = || homes.iter().any(|&(home, reach)| home.distance(at) < reach * unit);
        let (plant, odds, width) = match biome {
            _ if ground.at(&wet, at) > 0.13 => (Plant::Marsh, 0.9, 2.6),
            SubtropicalDesert | TemperateDesert => (Plant::Dune, 0.04 + 0.4 * patch, 5.0),
            Snow | Ice | Beach => continue,
            Shrubland | Tundra | Scorched | Bare => (Plant::Scrub, 0.25 * patch, 1.6),
            _ if is_farmed() => (Plant::Field, 0.9, 2.5),
            _ => (Plant::Grass, 0.04 + 0.34 * patch, 1.5),
        };
        let room = Rect::from_center_size(at - (0.0, 0.2 * unit), (width * unit, 1.3 * unit));
        if hash_unit(chance, 3, 0) < odds && !occupancy.touches(room, u8::MAX) {
            occupancy.claim(room, TREE);
            marks.push(cache.plant(plant, at, chance));
        }
    }
    marks
}

/// Ticks along the shore, where high ground falls straight into the sea.
fn cliffs(context: &MapContext, occupancy: &OccupancyGrid) -> Shape {
    const CLIFF_RUNS: f64 = 35.0; // makes a shore of about 36° the least that gets ticks
    let MapContext { ground, sheet, world, .. } = context;
    let unit = context.symbol_unit();
    let pixel =
        sheet.mm_per_metre() * world.extent.longer_m / world.ground.height.longer_side() as f64;
    let mut ticks = Vec::new();
    for coast in &ground.coasts {
        let shore = evenly_spaced(coast, 0.42 * unit);
        for (index, &at) in shore.iter().enumerate().filter(|(_, at)| sheet.neat.contains(**at)) {
            let across = normal_at(&shore, index);
            let is_inland = ground.at(&ground.inland, at + across * 0.6 * unit)
                > ground.at(&ground.inland, at - across * 0.6 * unit);
            let inward = if is_inland { across } else { -across };
            let reach = (2.2 * pixel).max(0.6 * unit);
            // Close in, a cliff shows by its slope, however low it is.
            let by_slope = (CLIFF_RUNS * reach / sheet.mm_per_metre()) as f32;
            let great_m = ground.whole_summit_m.max(800.0);
            let great_m = if world.zoom.is_some() { great_m.min(by_slope) } else { great_m };
            let rise = ground.at(&ground.height, at + inward * reach) / great_m;
            let length = f64::from(0.35 + 0.75 * smoothstep(0.02, 0.05, rise));
            let tip = at + inward * unit * length * if index % 2 == 0 { 1.0 } else { 0.65 };
            // In a narrow inlet the ticks of both shores would make a blot.
            let faces_the_sea =
                f64::from(ground.at(&ground.inland, at - inward * 2.5 * unit)) < -1.6 * unit;
            let is_cliff = rise > 0.021 && faces_the_sea;
            if is_cliff
                && !occupancy.holds(tip, LABEL | MARK)
                && ground.at(&ground.inland, tip) > 0.0
            {
                ticks.push([at, tip]);
            }
        }
    }
    Shape::stroked(polylines(ticks), context.look.ink, 0.11 * unit)
}
