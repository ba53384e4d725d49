//! Where trees stand close enough to be drawn and named as a forest.

use super::FieldKind::{Churchyard, Garden, Yard};
use crate::util::geometry::Point;
use crate::util::grid::{Grid, Size};
use crate::util::math::{Transition, lerp, smoothstep};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;
use crate::util::sorting::Sorting;
use crate::world::{Biome, Geography, Rank, Settlement};

/// The most cells along the longer side of the grid on which places and woods are laid out.
pub(crate) const COARSE_GRID_SIDE: usize = 384;

/// The farthest that the fields of a settlement of this rank reach into the woods, in metres.
pub(crate) fn fields_reach_m(rank: Rank) -> f64 {
    match rank {
        Rank::Capital => 2600.0,
        Rank::Port | Rank::Town => 1800.0,
        Rank::Village => 1100.0,
        Rank::Hamlet => 650.0,
        Rank::Farm => 340.0,
    }
}

/// How densely trees grow in a biome, from 0 to 1.
pub(crate) fn tree_cover(biome: Biome) -> f32 {
    match biome {
        Biome::TemperateRainForest | Biome::TropicalRainForest | Biome::Taiga => 1.0,
        Biome::DeciduousForest => 0.8,
        Biome::TropicalSeasonalForest => 0.65,
        Biome::Marsh | Biome::Beach => 0.4,
        Biome::Shrubland | Biome::Grassland => 0.15,
        _ => 0.0,
    }
}

/// How many people the open land of a biome feeds, as a fraction of what the best farmland does.
pub(crate) fn farmland(biome: Biome) -> f32 {
    // The finer shore of a zoom puts some land in the root world's water.
    let land = if matches!(biome, Biome::Ocean | Biome::Lake) { Biome::Beach } else { biome };
    land.people_a_km2() / Biome::Grassland.people_a_km2()
}

impl Geography {
    /// The density of trees on a grid that covers the map. It is above 0.5 in a forest.
    pub(crate) fn woods(&self) -> Grid {
        /// The blur of the ground on which no trees grow, in cells.
        const BARREN_BLUR_CELLS: f32 = 1.5;
        /// The fraction of such ground round a cell, over which the woods thin out.
        const BARREN: Transition = Transition { from: 0.5, to: 1.0 };
        /// The density that is lost where all the ground is barren.
        const BARREN_THINNING: f32 = 0.5;
        /// The density that is lost in a great town's hinterland. It leaves a few copses.
        const HINTERLAND_THINNING: f32 = 0.28;
        let (ground, size) = (&self.ground, self.extent.frame.raster_size(COARSE_GRID_SIDE));
        let Some(zoom) = &self.zoom else {
            return woodland(&ground.height, &ground.biomes, size, self.seed);
        };
        let cell_m = self.extent.longer_m / COARSE_GRID_SIDE as f64;
        let (local, [west, north]) = (LocalWoods::of(&zoom.root), zoom.origin_m);
        let origin_m = Point::new(west, north);
        let noise = local.noise(cell_m).far_raster(origin_m, cell_m, size);
        let area_m = self.area_m();
        let mut hinterlands = Hinterland::all_of(&zoom.root, zoom.root.places.settlements.iter());
        hinterlands.retain(|it| area_m.inset(it.reach_m).contains(it.middle));
        let is_barren = |biome: Biome| tree_cover(biome) == 0.0 && biome.climate().is_some();
        let barren = ground.biomes.map(|biome| f32::from(is_barren(biome) || biome == Biome::Bare));
        let mut woods = barren.resized(size).blurred(BARREN_BLUR_CELLS);
        woods.update(|cell, barren| {
            let at = origin_m + noise.centre(cell).to_vec2() * cell_m;
            let cleared = HINTERLAND_THINNING * cleared_by(&hinterlands, at);
            local.density(at, noise[cell]) - BARREN_THINNING * BARREN.at(barren) - cleared
        });
        self.thin_round_settlements(&mut woods, origin_m, cell_m);
        self.clear_planned_fields(&mut woods);
        woods
    }

    /// The same for a sheet. A root world's forests cover a set part of its land, so a new lake would move
    /// the edges of all by a hair. Here that edge is rounded, and they seldom move.
    pub(crate) fn steady_woods(&self) -> Grid {
        /// The step of the density at a forest's edge.
        const EDGE_STEP: f32 = 0.05;
        if self.zoom.is_some() {
            return self.woods();
        }
        let (ground, size) = (&self.ground, self.extent.frame.raster_size(COARSE_GRID_SIDE));
        let (density, edge) = density_and_edge(&ground.height, &ground.biomes, size, self.seed);
        density.map(|density| density - (edge / EDGE_STEP).round() * EDGE_STEP + 0.5)
    }

    /// Thins a zoom's woods in a ragged clearing round each settlement. `origin_m` is the zoom's
    /// north-west corner in the root world.
    fn thin_round_settlements(&self, woods: &mut Grid, origin_m: Point, cell_m: f64) {
        /// The wavelength of the lobes of a clearing's edge, as a fraction of its reach.
        const LOBE_WAVELENGTH: f32 = 0.6;
        /// The octaves of the noise that makes the lobes.
        const LOBE_OCTAVES: u32 = 3;
        /// The weight with which that noise stretches distances, and so draws the edge in.
        const LOBE_DEPTH: f32 = 0.35;
        /// The density that is lost at the middle of a clearing.
        const THINNING: f32 = 0.4;
        let ragged = Fractal::new(self.seed.key("fields"), 1.0 / LOBE_WAVELENGTH, LOBE_OCTAVES);
        for home in &self.places.settlements {
            let reach = fields_reach_m(home.rank) / cell_m;
            for (cell, distance) in woods.disc(Point::new(home.x / cell_m, home.y / cell_m), reach)
            {
                // Measured in its own reach, so that the clearing has one shape in every zoom.
                let at_m = origin_m + woods.centre(cell).to_vec2() * cell_m;
                let lobes = ragged.far_at((at_m.to_vec2() / (reach * cell_m)).to_point());
                let distance = distance * (1.0 + LOBE_DEPTH * (1.0 + lobes).max(0.0));
                woods[cell] -= THINNING * smoothstep(reach as f32, 0.0, distance);
            }
        }
    }

    /// Takes the woods off the fields of the plans, but for yards, gardens and churchyards.
    fn clear_planned_fields(&self, woods: &mut Grid) {
        /// The blur of the fields, in cells, which clears a margin round them.
        const BLUR_CELLS: f32 = 1.0;
        /// A cell is cleared if more than this fraction of the ground within that blur is field.
        const LEAST_FIELD: f32 = 0.1;
        let fields = self.places.plans.fields.iter();
        let cleared = fields.filter(|it| !matches!(it.kind, Yard | Garden | Churchyard));
        let cleared: Vec<_> = cleared.map(|it| self.extent.in_pixels(woods, &it.outline)).collect();
        if !cleared.is_empty() {
            let field = Grid::inside(woods.size(), &cleared).map(f32::from).blurred(BLUR_CELLS);
            woods.update(
                |cell, density| if field[cell] > LEAST_FIELD { density.min(0.0) } else { density },
            );
        }
    }
}

/// The land that is farmed to feed a great town, even if the root world has a forest there.
pub(crate) struct Hinterland {
    /// In the root world's metres.
    middle: Point,
    reach_m: f64,
}

impl Hinterland {
    /// Those of these settlements of a root world.
    pub fn all_of<'a>(root: &Geography, homes: impl Iterator<Item = &'a Settlement>) -> Vec<Self> {
        /// The area that feeds one townsman, with the farmers who work it, in m².
        const AREA_A_HEAD_M2: f64 = 60_000.0;
        /// The greatest reach as a fraction of the map's longer side. The whole map shows no clearing,
        /// and its symbol of the town hides about this much.
        const MOST_FRACTION: f64 = 0.012;
        let hinterland = |home: &Settlement| {
            let area_m2 = AREA_A_HEAD_M2 * f64::from(root.population(home));
            let reach_m = (area_m2 / std::f64::consts::PI).sqrt();
            let reach_m = reach_m.min(MOST_FRACTION * root.extent.longer_m);
            Self { middle: Point::new(home.x, home.y), reach_m }
        };
        homes.map(hinterland).filter(|it| it.reach_m > fields_reach_m(Rank::Capital)).collect()
    }
}

/// How fully the hinterlands have cleared a position in the root world's metres, from 0 to 1.
pub(crate) fn cleared_by(hinterlands: &[Hinterland], at: Point) -> f32 {
    /// Distances from the town as fractions of its reach, from untouched to wholly cleared.
    const CLEARED: Transition = Transition { from: 1.0, to: 0.3 };
    let within =
        hinterlands.iter().filter(|it| it.middle.distance_squared(at) < it.reach_m * it.reach_m);
    within.map(|it| CLEARED.at((it.middle.distance(at) / it.reach_m) as f32)).fold(0.0, f32::max)
}

/// A world's forests as a zoom sees them: broken by clearings, and with copses in the open country.
pub(crate) struct LocalWoods {
    /// The density of the root world's woods.
    broad: Grid,
    /// The side of a cell of that grid, in metres.
    grid_m: f64,
    /// The longest wavelength of the noise that makes clearings and copses, in metres.
    widest_m: f64,
    /// The key of that noise.
    key: u32,
}

impl LocalWoods {
    pub fn of(root: &Geography) -> Self {
        /// The longest wavelength as a fraction of the map's longer side. It is just under that of
        /// the root world's own clearings.
        const WIDEST_FRACTION: f64 = 0.03;
        let (broad, longer_m) = (root.woods(), root.extent.longer_m);
        let grid_m = longer_m / broad.longer_side() as f64;
        Self { broad, grid_m, widest_m: WIDEST_FRACTION * longer_m, key: root.seed.key("copses") }
    }

    /// The density at a position in the root world's metres, as a grid with this cell would show
    /// it.
    pub fn at(&self, at: Point, cell_m: f64) -> f32 {
        self.density(at, self.noise(cell_m).far_at(at))
    }

    /// How many people the land of this biome feeds at a position in the root world's metres, as a
    /// fraction of what the best farmland does. A forest feeds few, unless it is `cleared`.
    pub fn farmland(&self, biome: Biome, at: Point, cleared: f32) -> f32 {
        /// Densities of the root world's woods, from open land to well inside a forest.
        const WOODED: Transition = Transition { from: 0.45, to: 0.58 };
        /// The most that a forest feeds.
        const IN_A_FOREST: f32 = 0.12;
        let (open, broad) =
            (farmland(biome), self.broad.sample_at((at.to_vec2() / self.grid_m).to_point()));
        lerp(open, open.min(IN_A_FOREST), WOODED.at(broad) * (1.0 - cleared))
    }

    /// The noise of clearings and copses, with as many octaves as a grid with this cell can show.
    fn noise(&self, cell_m: f64) -> Fractal {
        /// The shortest wavelength, in cells.
        const NARROWEST_CELLS: f64 = 10.0;
        /// The shortest wavelength on any grid, in metres.
        const NARROWEST_M: f64 = 40.0;
        /// Each octave's amplitude over the last. It is near 1, so that woods are as ragged in any
        /// zoom.
        const GAIN: f32 = 0.88;
        let waves = self.widest_m / (NARROWEST_CELLS * cell_m).max(NARROWEST_M);
        let octaves = (waves as u32).max(1).ilog2() + 1;
        Fractal::new(self.key, (1.0 / self.widest_m) as f32, octaves).with_gain(GAIN)
    }

    /// The density at a position in the root world's metres, given the noise there.
    fn density(&self, at: Point, noise: f32) -> f32 {
        /// The weight of the root world's density, measured from the 0.5 of a forest's edge.
        const BROAD_WEIGHT: f32 = 0.6;
        /// The most that open land in the root world takes from the density.
        const MOST_LOSS: f32 = 0.13;
        /// The most that a forest in the root world adds to it.
        const MOST_GAIN: f32 = 0.12;
        /// The weight of the noise. It leaves a sixth of a forest clear, and a sixth of open land
        /// wooded.
        const NOISE_WEIGHT: f32 = 0.22;
        let broad = self.broad.sample_at((at.to_vec2() / self.grid_m).to_point());
        0.5 + (BROAD_WEIGHT * (broad - 0.5)).clamp(-MOST_LOSS, MOST_GAIN) + NOISE_WEIGHT * noise
    }
}

/// The density of trees in a root world, on a grid of this size. It is above 0.5 in a forest.
pub(crate) fn woodland(height: &Grid, biomes: &Grid<Biome>, size: Size, seed: Seed) -> Grid {
    let (density, edge) = density_and_edge(height, biomes, size, seed);
    density.map(|density| density - edge + 0.5)
}

/// How well trees grow in each cell, and the value from which they are a forest.
fn density_and_edge(height: &Grid, biomes: &Grid<Biome>, size: Size, seed: Seed) -> (Grid, f32) {
    /// The greatest fraction of the land that forest may take. A map that is all trees shows
    /// nothing else.
    const MOST_WOODED: f32 = 0.3;
    /// The blur, as a fraction of the longer side, that merges patches of biome into whole woods.
    const BLUR: f32 = 0.008;
    /// Where less than this fraction of the ground nearby is land, woods fade out toward the sea.
    const LEAST_LAND: f32 = 0.05;
    /// The noise that makes woods ragged.
    const CLEARING_NOISE: FractalParams = FractalParams { frequency: 8.0, octaves: 4, gain: 0.55 };
    /// The weight of that noise, which is enough to open clearings in the densest forest.
    const CLEARING_STRENGTH: f32 = 0.55;
    /// The height over which woods thin out, as a fraction of the summit's.
    const TREE_LINE: Transition = Transition { from: 0.2, to: 0.45 };
    /// The density that is lost above the tree line, which leaves ranges bare.
    const HIGHLAND_THINNING: f32 = 0.7;
    /// The tree line is set by a summit of at least this many metres, so that low hills stay
    /// wooded.
    const LEAST_SUMMIT_M: f32 = 700.0;
    let spread = BLUR * size.0.max(size.1) as f32;
    let broadly = |field: Grid| field.resized(size).blurred(spread);
    let is_land = height.map(|height| f32::from(height > 0.0));
    let (cover, land) = (broadly(biomes.map(tree_cover)), broadly(is_land.clone()));
    let (ground, summit) =
        (broadly(height.map(|height| height.max(0.0))), height.max().max(LEAST_SUMMIT_M));
    let mut density = Fractal::of(seed.key("woodland"), CLEARING_NOISE).raster(size);
    density.update(|cell, clearing| {
        let cover = cover[cell] / land[cell].max(LEAST_LAND);
        let highland = TREE_LINE.at(ground[cell] / summit);
        cover * (1.0 + CLEARING_STRENGTH * clearing) - HIGHLAND_THINNING * highland
    });
    let is_land = is_land.resized(size);
    let mut on_land: Vec<f32> =
        (0..density.len()).filter(|&cell| is_land[cell] > 0.5).map(|cell| density[cell]).collect();
    on_land.sort_falling(|&it| it);
    let edge = on_land
        .get((MOST_WOODED * on_land.len() as f32) as usize)
        .map_or(0.5, |&edge| edge.max(0.5));
    (density, edge)
}
