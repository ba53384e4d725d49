//! Forests as masses: one outline of foliage, trunks and shade along the south edge, and some
//! crowns within. Lengths are in symbol units.

use kurbo::{Affine, Point};

use super::canopy::{CanopyEdge, TRUNK};
use super::plants::Plant;
use super::{LINES, SymbolCache, lattice, painted, standing};
use crate::render::Color;
use crate::render::look::ByMedium;
use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::ground::coarse;
use crate::render::print::occupancy::{OccupancyGrid, TREE};
use crate::render::print::pen::Pen;
use crate::render::scene::Item;
use crate::util::geometry::signed_area;
use crate::util::grid::{Grid, Touch};
use crate::util::math::Transition;
use crate::util::noise::Fractal;
use crate::util::random::hash_unit;

/// The density of trees from which there is forest, before its margin is taken.
const WOODED: f32 = 0.43;
/// The gap between a forest and a name, a line or a mountain.
const MARGIN: f64 = 0.5;
/// The radius by which a mass is rounded. No part of it is narrower than twice this.
const ROUNDING: f64 = 1.0;
/// The least area of a mass within that rounding. A smaller wood is drawn tree by tree.
const LEAST_CORE: f64 = 5.0;
/// The least area within a ring of a mass's outline.
const LEAST_AREA: f64 = 4.0;
/// The wavelength of the noise that opens glades.
const GLADE_WAVELENGTH: f64 = 11.0;
/// There is a glade where that noise is above this level.
const GLADE_LEVEL: f32 = 0.6;
/// Trees are conifers below this temperature, on the climate's scale from 0 to 1.
const CONIFERS_BELOW: f32 = 0.57;
/// Some trees are palms above this temperature.
const PALMS_ABOVE: f32 = 0.77;
/// Turns a difference of temperature into a depth, so that one outline can follow both.
const DEPTH_PER_WARMTH: f32 = 60.0;
/// How far within a mass the green of its kind begins.
const TINT_INSET: f32 = 0.2;
/// How far within a mass its sunlit top begins.
const LIGHT_INSET: f32 = 1.2;
/// A mass claims the ground this far beyond its edge.
const CLAIMED_MARGIN: f32 = 0.7;
/// The strip along the shore that has no forest.
const SHORE_GAP: ByMedium<f64> = ByMedium { color: 0.25, black: 1.0 };
/// How much farther a forest keeps from what lies north of it.
const FOLIAGE_RISE: f64 = 0.5;
/// The wavelength of the noise that makes stands of other trees.
const STAND_WAVELENGTH: f64 = 25.0;
/// How far that noise shifts the temperature.
const STAND_WARMTH: f32 = 0.06;
/// A tree stands near the sea within this distance.
const COASTAL: f64 = 5.0;
/// The range of temperature over which single trees of two kinds mingle.
const MIXING: ByMedium<f32> = ByMedium { color: 0.03, black: 0.0 };
/// The odds that a tropical tree near the sea is a palm.
const COASTAL_PALM_ODDS: f32 = 0.4;
/// The odds that any other tropical tree is a palm.
const PALM_ODDS: f32 = 0.14;
/// The frequency of the noise that gathers trees into clumps.
const CLUMP_FREQUENCY: f64 = 0.13;
/// The distance between the points at which a tree may stand.
const TREE_SPACING: ByMedium<f64> = ByMedium { color: 1.45, black: 1.7 };
/// No tree stands where the density of trees is less.
const LEAST_DENSITY: f32 = 0.15;
/// A clump begins over these values of its noise.
const CLUMP_EDGE: Transition = Transition { from: -0.35, to: 0.3 };
/// The width of the room that a tree takes.
const TREE_WIDTH: f64 = 1.3;
/// The height of the room that a tree takes.
const TREE_HEIGHT: f64 = 1.8;
/// Crowns stand at least this far within a mass.
const CROWN_DEPTH: f32 = 0.45;
/// The user's own trees fill a mass to this far beyond its edge.
const ICON_OVERHANG: f32 = 0.3;
/// The odds that a point in a mass has one of the user's own trees.
const ICON_ODDS: f32 = 0.7;
/// The odds of a conifer's top within a mass, in black.
const SPIRES_IN_BLACK: Odds = Odds { usual: 0.5, in_a_clump: 0.2 };
/// The odds of a conifer's top within a mass, in colour.
const SPIRES: Odds = Odds { usual: 0.82, in_a_clump: 0.18 };
/// The odds of a broadleaf's top within a mass.
const CROWNS: Odds = Odds { usual: 0.7, in_a_clump: 0.3 };
/// The odds of a tree in a wood that is too small for a mass.
const SMALL_WOODS: Odds = Odds { usual: 0.75, in_a_clump: 0.25 };
/// The least distance of a lone tree from a mass.
const LONE_TREE_GAP: ByMedium<f32> = ByMedium { color: 0.35, black: 1.3 };
/// Lone trees thicken into a wood over these densities.
const WOOD_EDGE: Transition = Transition { from: 0.4, to: 0.5 };
/// The fringe of a mass sets in over these depths, which lie outside it.
const FRINGE: Transition = Transition { from: -3.5, to: -0.5 };
/// The odds of a lone tree in a clump on open ground.
const STRAY_ODDS: f32 = 0.025;
/// What the fringe of a mass adds to those odds.
const FRINGE_ODDS: f32 = 0.3;

/// Where the masses of forest lie on the sheet, and which trees they have.
pub(super) struct Forest<'a> {
    pub context: &'a MapContext<'a>,
    pub unit: f64,
    /// How far within a mass each point lies. It is negative outside.
    pub depth: Grid,
    /// The temperature, with noise that makes stands of other trees where it is near a limit.
    warmth: Grid,
}

/// Draws the forests from back to front, and claims their room.
pub(super) fn draw(cache: &mut SymbolCache, occupancy: &mut OccupancyGrid) -> Vec<Item> {
    let forest = Forest::of(cache.context, occupancy);
    let has_icons =
        cache.context.design.icons.pick(&["tree", "broadleaf", "conifer", "palm"], 0).is_some();
    let (mut items, mut trees) =
        if has_icons { Default::default() } else { forest.masses(cache, occupancy) };
    trees.extend(forest.scattered(cache, occupancy, has_icons));
    items.extend(painted(trees));
    occupancy.flags.update(
        |cell, flags| if forest.depth[cell] > -CLAIMED_MARGIN { flags | TREE } else { flags },
    );
    items
}

impl<'a> Forest<'a> {
    fn of(context: &'a MapContext, occupancy: &OccupancyGrid) -> Self {
        let MapContext { ground, sheet, world, look, .. } = context;
        let (unit, height) = (context.symbol_unit(), coarse(&ground.height, 3));
        let noise = |name: &str, wavelength: f64| {
            let frequency = ground.area.size().max_side() / (wavelength * unit);
            Fractal::new(world.seed.key(name), frequency as f32, 2).raster(height.size())
        };
        let glades = noise("glades", GLADE_WAVELENGTH).resized(ground.size());
        // In black alone, the edge of a forest must not be taken for the shore.
        let strand = SHORE_GAP.of(look) * unit;
        // Foliage rises north of its ground, so it keeps farther from what lies there.
        let behind = (FOLIAGE_RISE * unit / ground.pitch).round() as usize * ground.size().0;
        let is_open = Grid::from_index(ground.size(), |cell| {
            ground.woods[cell] < WOODED
                || glades[cell] > GLADE_LEVEL
                || occupancy.flags[cell] != 0
                || occupancy.flags[cell.saturating_sub(behind)] & LINES != 0
                || f64::from(ground.inland[cell]) < strand
        });
        let pixel = ground.pitch / unit;
        let inside = is_open.distances_up_to(((MARGIN + ROUNDING) / pixel) as f32 + 1.0);
        let core = inside.map(|pixels| f64::from(pixels) * pixel > MARGIN + ROUNDING);
        let woods = core.regions(Touch::Sides);
        let is_large = |wood: u32| woods.areas[wood as usize] as f64 * pixel * pixel > LEAST_CORE;
        let core = woods.labels.map(|wood| wood > 0 && is_large(wood));
        let depth =
            core.signed_distances().map(|it| it.max(-20.0) * pixel as f32 + ROUNDING as f32);
        let mut warmth = noise("stands", STAND_WAVELENGTH);
        warmth.update(|cell, stand| {
            let at = sheet.place.inverse() * ground.centre_in(&height, cell);
            let southing = (at.y / world.extent.height_m()) as f32;
            world.ground.climate.temperature_at(height[cell], southing) + STAND_WARMTH * stand
        });
        Self { context, unit, depth: depth.blurred(0.8), warmth }
    }

    /// The kind of the tree at a point, whose hash is `chance`.
    pub fn kind_at(&self, at: Point, chance: u32) -> Plant {
        let ground = &self.context.ground;
        let is_near_the_sea = f64::from(ground.at(&ground.inland, at)) < COASTAL * self.unit;
        // In black alone, a mixed wood is a scribble.
        let mixing = MIXING.of(&self.context.look);
        match ground.sample(&self.warmth, at) + mixing * (hash_unit(chance, 4, 0) - 0.5) {
            ..CONIFERS_BELOW => Plant::Conifer,
            PALMS_ABOVE..
                if hash_unit(chance, 5, 0)
                    < if is_near_the_sea { COASTAL_PALM_ODDS } else { PALM_ODDS } =>
            {
                Plant::Palm
            }
            _ => Plant::Broadleaf,
        }
    }

    /// Draws the masses. Also returns the trees that stand before them, each with how far south it
    /// stands.
    fn masses(
        &self,
        cache: &mut SymbolCache,
        occupancy: &OccupancyGrid,
    ) -> (Vec<Item>, Vec<(f64, Item)>) {
        let (MapContext { ground, look, .. }, unit) = (self.context, self.unit);
        let rings = ground.exact_rings(&self.depth, 0.0);
        let rings = rings.filter(|ring| signed_area(ring).abs() > LEAST_AREA * unit * unit);
        let mut edge = CanopyEdge::default();
        rings.for_each(|ring| edge.follow(self, &ring, occupancy));
        let mut pen = Pen::new(self.context, Point::ZERO, 1.0);
        let dark = look.forest.mix(look.ink, 0.55);
        pen.wash(Affine::translate((0.3 * unit, TRUNK * unit)) * &edge.canopy, dark, 0.42);
        pen.ink = if look.has_washes { look.ink.mix(look.forest, 0.12) } else { look.ink };
        pen.stroke(polylines(&edge.trunks), 0.2 * unit);
        pen.stroke(polylines(&edge.shade), 0.1 * unit);
        let mut items: Vec<Item> = pen.shapes.drain(..).map(Item::Shape).collect();
        let [behind, before] = [edge.trees_behind, edge.trees_before].map(|trees| {
            Vec::from_iter(
                trees.into_iter().map(|(plant, at, chance)| cache.plant(plant, at, chance)),
            )
        });
        items.extend(painted(behind));

        pen.fill(
            edge.canopy,
            if look.has_washes { look.forest.mix(look.land, 0.2) } else { look.land },
        );
        if look.has_washes {
            self.tint(&mut pen);
        }
        pen.stroke(edge.lit, 0.15 * unit);
        pen.stroke(edge.shaded, 0.19 * unit);
        items.extend(pen.shapes.into_iter().map(Item::Shape));
        (items, before)
    }

    /// Washes the masses: lighter within, and in another green for conifers and for the tropics.
    fn tint(&self, pen: &mut Pen) {
        let (MapContext { ground, look, .. }, unit) = (self.context, self.unit);
        let depth = coarse(&self.depth, 3);
        let beyond = |limit: f32, sign: f32| {
            let field = Grid::from_index(depth.size(), |cell| {
                depth[cell].min(DEPTH_PER_WARMTH * sign * (self.warmth[cell] - limit))
            });
            ground.above(&field, TINT_INSET)
        };
        let light =
            Affine::translate((-0.35 * unit, -0.7 * unit)) * ground.above(&depth, LIGHT_INSET);
        pen.wash(light, look.forest.mix(Color::hex(0xe4e49a), 0.6), 0.42);
        pen.wash(beyond(CONIFERS_BELOW, -1.0), look.forest.mix(Color::hex(0x3f7062), 0.7), 0.26);
        pen.wash(beyond(PALMS_ABOVE, 1.0), look.forest.mix(Color::hex(0x3f9448), 0.7), 0.25);
    }

    /// Crowns in clumps within the masses, and lone trees where a forest frays. If the user
    /// `has_icons` for trees, whole trees stand in for the masses.
    fn scattered(
        &self,
        cache: &mut SymbolCache,
        occupancy: &mut OccupancyGrid,
        has_icons: bool,
    ) -> Vec<(f64, Item)> {
        let (MapContext { ground, look, sheet, world, .. }, unit) = (self.context, self.unit);
        let clumps = Fractal::new(world.seed.key("clumps"), (CLUMP_FREQUENCY / unit) as f32, 1);
        let spacing = TREE_SPACING.of(look) * unit;
        let (mut trees, mut lone) = (Vec::new(), Vec::new());
        for (at, chance) in
            lattice(sheet.neat.inflate(unit, 2.0 * unit), spacing, world.seed.key("trees"))
        {
            let density = ground.at(&ground.woods, at);
            if density < LEAST_DENSITY {
                continue;
            }
            let (depth, luck) =
                (ground.at(&self.depth, at - (0.0, 0.6 * unit)), hash_unit(chance, 3, 0));
            let (kind, clump) = (self.kind_at(at, chance), CLUMP_EDGE.at(clumps.at(at)));
            let room = standing(at, TREE_WIDTH * unit, TREE_HEIGHT * unit);
            if depth > CROWN_DEPTH || has_icons && depth > -ICON_OVERHANG {
                let (plant, odds) = match kind {
                    _ if has_icons => (kind, ICON_ODDS),
                    Plant::Conifer if !look.has_washes => (Plant::Spire, SPIRES_IN_BLACK.at(clump)),
                    Plant::Conifer => (Plant::Spire, SPIRES.at(clump)),
                    _ => (Plant::Crown, CROWNS.at(clump)),
                };
                if luck < odds && !occupancy.touches(room.inset(-0.2 * unit), LINES) {
                    trees.push(cache.plant(plant, at, chance));
                }
            } else if depth < -LONE_TREE_GAP.of(look) {
                let wooded = WOOD_EDGE.at(density);
                let fringe = FRINGE.at(depth);
                let odds =
                    wooded * SMALL_WOODS.at(clump) + (STRAY_ODDS + FRINGE_ODDS * fringe) * clump;
                if luck < odds && !occupancy.touches(room.inset(-0.08 * unit), u8::MAX) {
                    // In black alone, trees that overlap make a tangle.
                    match look.has_washes {
                        true => lone.push(room),
                        false => occupancy.claim(room.inset(-0.25 * unit), TREE),
                    }
                    trees.push(cache.plant(kind, at, chance));
                }
            }
        }
        lone.into_iter().for_each(|room| occupancy.claim(room, TREE));
        trees
    }
}

/// The odds that a point of the lattice has a tree.
#[derive(Clone, Copy)]
struct Odds {
    usual: f32,
    /// What the heart of a clump adds.
    in_a_clump: f32,
}

impl Odds {
    fn at(self, clump: f32) -> f32 {
        self.usual + self.in_a_clump * clump
    }
}
