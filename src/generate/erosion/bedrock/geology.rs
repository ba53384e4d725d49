//! The structure of the land, laid out once on a coarse grid: its rocks, beds, faults and first surface.

use super::Bedrock;
use super::faults::Faults;
use super::provinces::{RockTraits, provinces, traits};
use super::target::TargetRelief;
use crate::generate::erosion::levels::level_sizes;
use crate::generate::terrain::{Terrain, TerrainSettings};
use crate::util::geometry::{Point, heading};
use crate::util::grid::{Grid, Size};
use crate::util::math::{lerp, power, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::Rock;

/// The map for which the lengths here are chosen.
pub(super) const USUAL_EXTENT_M: f32 = 40_000.0;
/// Across that map, and the power of the extent by which they grow.
const PROVINCES: (f32, f32) = (4.5, 0.25);
const GRAIN_POWER: f32 = 0.33; // of the extent, by which an islet's gullies lie closer
const FAULTS: (f32, f32) = (0.9, 1.5); // to a province, and their length in provinces
const BED_SHARE: f32 = 0.2; // of the summit, from one hard bed to the next
// Each blur is in provinces.
const CONTACT_BLUR: f32 = 0.033; // over which one rock's traits turn into the next one's
/// Of the ranges that tilt the beds, and of how far they do.
const DOME_BLURS: (f32, f32) = (0.14, 0.083);
const FOLDS: (f32, u32, f32) = (1.2, 4, 0.4); // waves to a province, octaves, gain
const FOLD_SHAPE: (f32, f64) = (0.65, 0.35); // height in summits, and width over length
const FOLD_THROW: f32 = 0.4; // of that height, by which a fault offsets the beds

pub(super) struct Geology {
    pub target: TargetRelief,
    coarse_rock: Grid<Rock>,
    /// Added to a height in beds, it gives the place in the stack of beds.
    pub folds: Grid,
    pub faults: Faults,
    /// Near 1 along the graph's larger rivers.
    pub trunks: Grid,
    /// Near 1 at the graph's lakes.
    pub lakes: Grid,
    pub moisture: Grid,
    /// How many provinces fit along the map's longer side.
    pub across: f32,
    /// From the top of one hard bed to that of the next.
    pub bed_m: f32,
    /// What the lengths of hillsides are multiplied by: 1, or less on an islet.
    pub grain: f32,
    pub summit_m: f32,
    pub extent_m: f32,
    pub settings: Bedrock,
    pub character: TerrainSettings,
    pub seed: Seed,
}

impl Geology {
    /// Heights that were `drawn` are the target as they are.
    pub fn of(
        terrain: &Terrain,
        settings: &Bedrock,
        summit_m: f32,
        drawn: Option<&Grid>,
        seed: Seed,
    ) -> Self {
        let sizes = level_sizes(terrain.height.size());
        let size = sizes[1.min(sizes.len() - 1)];
        let extent_m = terrain.cell_m * terrain.height.longer_side() as f32;
        let across = PROVINCES.0 * power(extent_m / USUAL_EXTENT_M, PROVINCES.1).clamp(0.25, 5.0);
        let stream = &mut seed.stream("geology");
        let (strike, fold_key) = (stream.angle(), stream.key());
        let count = (FAULTS.0 * across * across * settings.faults) as usize;
        let faults = Faults::new(count, strike, f64::from(FAULTS.1 / across), stream);
        let throws = faults.throws(size);
        let target = match drawn {
            Some(drawn) => TargetRelief {
                height: drawn.resized(size),
                cones: Grid::filled(size, 0.0),
                strain: 1.0,
            },
            None => TargetRelief::of(terrain, &throws, across, stream),
        };
        let mut geology = Self {
            target,
            coarse_rock: Grid::default(),
            folds: Grid::default(),
            faults,
            trunks: terrain.trunks.resized(size).map(|trunk| trunk.clamp(0.0, 1.0)),
            lakes: terrain.lake_basins.resized(size),
            moisture: terrain.moisture.resized(size),
            across,
            bed_m: BED_SHARE * summit_m,
            grain: power(extent_m / USUAL_EXTENT_M, GRAIN_POWER).min(1.0),
            summit_m,
            extent_m,
            settings: settings.clone(),
            character: terrain.character.clone(),
            seed,
        };
        geology.coarse_rock = geology.rock(size);
        geology.folds = geology.folded(strike, &throws, fold_key);
        geology
    }

    pub fn rock(&self, size: Size) -> Grid<Rock> {
        let cones = self.target.cones.resized(size);
        let mut rock = provinces(size, self.across, self.seed.key("provinces"));
        rock.update(|cell, rock| match rock {
            _ if cones[cell] > 0.5 => Rock::Basalt,
            _ if self.settings.caprock > 0.5 => Rock::Sandstone,
            rock => rock,
        });
        rock
    }

    /// One trait of the rock, as a smooth field on the coarse grid.
    pub fn field(&self, of: impl Fn(RockTraits) -> f32 + Sync) -> Grid {
        self.blurred(&self.coarse_rock.map(|rock| of(traits(rock))), CONTACT_BLUR)
    }

    pub fn blurred(&self, field: &Grid, provinces: f32) -> Grid {
        field.blurred(provinces * field.longer_side() as f32 / self.across)
    }

    /// Noise on the coarse grid, with so many waves to a province.
    pub fn noise(&self, name: &str, waves: f32, octaves: u32) -> Grid {
        Fractal::new(self.seed.key(name), waves * self.across, octaves)
            .raster(self.coarse_rock.size())
    }

    /// Folds run along the `strike`, and the beds also lean away from the ranges.
    fn folded(&self, strike: f64, throws: &Grid, key: u32) -> Grid {
        let along = heading(strike);
        let stretched = |cell: usize| {
            let at = throws.in_map_units(throws.centre(cell)).to_vec2();
            Point::new(at.dot(along) * FOLD_SHAPE.1, at.cross(along))
        };
        let points: Vec<Point> = (0..throws.len()).map(stretched).collect();
        let waves =
            Fractal::new(key, FOLDS.0 * self.across, FOLDS.1).with_gain(FOLDS.2).at_points(&points);
        let ranges = self.blurred(&self.target.height, DOME_BLURS.0);
        let doming = self.blurred(&self.field(|rock| rock.doming), DOME_BLURS.1);
        Grid::from_index(throws.size(), |cell| {
            let folded_m = FOLD_SHAPE.0 * self.summit_m * (waves[cell] - FOLD_THROW * throws[cell]);
            (folded_m - doming[cell] * ranges[cell]) / self.bed_m
        })
    }

    /// The surface before any valley was cut. Over mature land it lies too high to matter.
    pub fn first_surface(&self) -> Grid {
        /// Over the target: on mature land, and on a whole upland.
        const HEIGHTS: (f32, f32) = (1.9, 0.8);
        const PATCHES: (f32, f32, f32) = (1.3, 0.5, -0.28); // waves to a province, weight, and bias
        /// Over these shares of the summit, it gains that.
        const LOWLANDS: (f32, f32, f32) = (0.25, 0.08, 0.6);
        /// And over these it loses that: high land wears fast.
        const PEAKS: (f32, f32, f32) = (0.3, 0.7, 0.5);
        const SMOOTHING: f32 = 0.025; // provinces
        /// Waves to a province, and height in summits at the summit.
        const HILLS: (f32, f32) = (5.0, 0.022);
        let TargetRelief { height: target, cones, .. } = &self.target;
        let (upland, smooth) = (self.field(|rock| rock.upland), self.blurred(target, SMOOTHING));
        let (patches, hills) =
            (self.noise("uplands", PATCHES.0, 2), self.noise("old hills", HILLS.0, 3));
        let youth = 1.0 - 2.0 * self.character.age;
        Grid::from_index(target.size(), |cell| {
            let share = target[cell].max(0.0) / self.summit_m;
            let by_height = LOWLANDS.2 * smoothstep(LOWLANDS.0, LOWLANDS.1, share)
                - PEAKS.2 * smoothstep(PEAKS.0, PEAKS.1, share);
            let kept = (upland[cell] + PATCHES.1 * patches[cell] + PATCHES.2 + youth + by_height)
                .clamp(0.0, 1.0);
            let surface = lerp(HEIGHTS.0, HEIGHTS.1, kept * (2.0 - kept)) * smooth[cell];
            lerp(
                surface + HILLS.1 * self.summit_m * hills[cell] * share.sqrt(),
                target[cell],
                cones[cell],
            )
        })
    }
}
