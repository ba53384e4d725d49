//! Turns the graph into a heightmap in metres, ready to be eroded.
//!
//! "The graph" is the mesh of polygons on which the island was planned, with its rough heights,
//! lakes and rivers.

pub(crate) mod base;
mod belts;
mod datum;
mod file_hints;
mod generators;
mod interpolate;
mod realism;
mod scores;
mod sea_floor;
mod shore;
mod summit;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::generate::drainage::{Drained, LakePlan, drain};
use crate::generate::drawn_rivers::RiverLine;
use crate::generate::erosion::ErosionTotals;
use crate::generate::island::{Outline, height_fraction};
use crate::util::error::{Error, Result};
use crate::util::grid::{Grid, Size};
use crate::util::math::{Transition, exp2};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::util::warnings::Warnings;
use crate::world::{
    ClimateSettings, Cover, Datum, FinerValleys, Island, LOWEST_LAND, Overpaint, Rock, Surroundings,
};

pub(crate) use base::BaseSettings;
pub(crate) use belts::Belts;
pub(crate) use file_hints::{ByteOrder, EdgeVoids, FirstRow, HeightUnit, Packing, SampleType};
pub(crate) use generators::{Generator, NoiseLayer, layered};
use interpolate::TriangleLookup;
pub use realism::Realism;
pub(crate) use scores::ScoreMaps;
pub use scores::Scores;
pub(crate) use shore::sink_specks;
pub(crate) use summit::bring_to_summit;

/// The steepest mean slope from the sea to the summit, as rise over run (35°). No mountain is much
/// steeper all the way.
const STEEPEST_LAND: f32 = 0.7;
/// A mean slope from the sea to the summit above this (27°) draws a warning, as few real mountains
/// are steeper.
const STEEPEST_USUAL_SLOPE: f32 = 0.5;
/// The lowest summit, which leaves even the smallest land some relief.
const LEAST_SUMMIT_M: f32 = 10.0 * LOWEST_LAND;
/// The deepest sea as a fraction of the map's longer side, so that a small map's sea is no chasm.
const MOST_DEPTH_PER_EXTENT: f32 = 0.08;
/// The relative depths are scaled as if their greatest were at least this, so that a sea that is
/// all shelf is not stretched to the full depth.
const LEAST_DEEPEST: f32 = 0.5;
/// A given heightmap whose sea is no deeper than this fraction of its summit is taken to have no
/// sea floor.
const FLAT_SEA_DEPTH: f32 = 0.05;
/// The blur that rounds the pixels' steps off a given shore.
const SHORE_BLUR_PX: f32 = 0.7;

/// The blur that hides the straight sides of the graph's lakes and rivers, in polygons.
const WATER_BLUR: f32 = 0.5;
/// The blur of the graph's elevation, in polygons. It is small, so that ridges stay.
const ELEVATION_BLUR: f32 = 0.4;
/// The blur of the biomes' noise settings, in polygons. It is wide, so that one biome's noise fades
/// into the next one's.
const BIOME_BLUR: f32 = 1.2;
/// The blur of the graph's moisture, in polygons. It also carries the land's moisture out past the
/// coast.
const MOISTURE_BLUR: f32 = 1.0;

/// The size of the land, and how rough it is before erosion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct TerrainSettings {
    /// The length of the map's longer side.
    #[schemars(range(min = 0.5, max = 20_000))]
    pub extent_km: f32,
    /// The height of the highest point.
    #[schemars(range(min = 5, max = 20_000))]
    pub summit_m: f32,
    /// Whether the summit has exactly that height. If not, land too narrow to carry it stays lower.
    pub exact_summit: bool,
    /// The depth of the deepest sea.
    #[schemars(range(min = 5, max = 12_000))]
    pub sea_depth_m: f32,
    /// From 0 (a fresh surface, cut by a few gorges) to 1 (worn into round hills).
    #[schemars(range(min = 0, max = 1))]
    pub age: f32,
    /// From 0 (even slopes) to 1 (crags and knobs).
    #[schemars(range(min = 0, max = 1))]
    pub ruggedness: f32,
    /// The height of the sea cliffs, on the stretches of coast that have them.
    #[schemars(range(min = 0, max = 3))]
    pub cliffs: f32,
    /// How fully a coral reef rings the land, with a shallow lagoon behind it.
    #[schemars(range(min = 0, max = 1))]
    pub reef: f32,
    /// The strength of the noise that each biome adds to the land.
    #[schemars(range(min = 0, max = 3))]
    pub noise: f32,
    /// How ragged the coast is, in detail finer than the polygons.
    #[schemars(range(min = 0, max = 2))]
    pub coast_roughness: f32,
    /// The pixels along the longer side at which the land is eroded and traced, whatever `size` is.
    #[schemars(range(min = 64, max = 4096))]
    pub working_size: u32,
    /// How a wide land and its zooms get their small valleys. It has no effect on a default island.
    pub finer_valleys: FinerValleys,
    /// Whether each edit is eroded by itself and changes only the ground near it, and a painted desert feeds no stream.
    pub local_edits: bool,
}

impl Default for TerrainSettings {
    fn default() -> Self {
        Self {
            extent_km: 40.0,
            summit_m: 1650.0,
            exact_summit: true,
            sea_depth_m: 900.0,
            age: 0.5,
            ruggedness: 0.5,
            cliffs: 1.0,
            reef: 0.0,
            noise: 1.0,
            coast_roughness: 1.0,
            working_size: 1024,
            finer_valleys: FinerValleys::Balanced,
            local_edits: true,
        }
    }
}

impl TerrainSettings {
    /// The map's longer side, rounded to a centimetre.
    pub fn extent_m(&self) -> f64 {
        (f64::from(self.extent_km) * 1e5).round() / 100.0
    }

    /// The depth of the deepest sea, within what a map of this extent can hold.
    pub fn deepest_m(&self) -> f32 {
        self.sea_depth_m.min(MOST_DEPTH_PER_EXTENT * self.extent_m() as f32)
    }
}

/// The heightmap while it is raised, eroded, shaped and edited, with what those stages need to know about it.
#[derive(Clone, Default)]
pub(crate) struct Terrain {
    /// Metres. Land lies above 0.
    pub height: Grid,
    pub cell_m: f32,
    pub moisture: Grid,
    pub temperature: Grid,
    /// The cells at which the graph's rivers rise.
    pub springs: Vec<usize>,
    /// Near 1 where the graph has a lake, and 0 away from it.
    pub lake_basins: Grid,
    /// Near 1 along the graph's larger rivers, and 0 away from them.
    pub trunks: Grid,
    /// The cells under which volcanoes stand.
    pub vents: Vec<usize>,
    /// The fraction of the land that an eroder may turn into sea, if a sketch limits it.
    pub leeway: Option<f32>,
    /// The settings of the climate. A bare heightmap has none.
    pub climate: Option<ClimateSettings>,
    /// The settings that the land was made with, from which eroders take its age and ruggedness.
    pub character: TerrainSettings,
    pub datum: Datum,
    /// The lowest cell of each closed basin that stays dry.
    pub dry_basins: Vec<usize>,
    /// Whether opposite edges meet.
    pub wraps: bool,
    /// The heights that the papers' eroders take for 0 and 1, if not the sea and the summit.
    pub span: Option<(f32, f32)>,
    /// What lies at the surface, if an eroder has said.
    pub rock: Option<Grid<Rock>>,
    /// The lie of the rock, on land that plates have made.
    pub belts: Option<Arc<Belts>>,
    pub erosion: ErosionTotals,
    /// The cells that are meant to lie under lakes.
    pub planned_lakes: Grid<bool>,
    /// Whether no lake may form anywhere else, as the land has just the waters that were drawn.
    pub has_only_planned_lakes: bool,
    /// The [`reference_run`](crate::world::reference_run) before any edit, so that an edit changes no judgement of a slope elsewhere.
    pub run: f32,
    /// The cells at which the author has rivers rise.
    pub sources: Vec<usize>,
    pub overpaint: Option<Overpaint>,
    /// The rivers whose lines are given, each after those that it flows into.
    pub river_lines: Vec<RiverLine>,
    /// What each cell gives to its river, if that is not [`runoff_of`](super::waters::runoff_of) its moisture.
    pub runoff: Option<Grid>,
    /// It is there if the land has edits that must not change how far ground is judged.
    pub unedited: Option<UneditedMeasures>,
}

/// What the land had before its edits, by which any part of it is judged.
#[derive(Clone, Copy)]
pub(crate) struct UneditedMeasures {
    pub summit_m: f32,
    /// The fraction of the map's runoff that its greatest river carried.
    pub greatest_flow: f32,
}

impl Terrain {
    /// Rasterises the graph at the working size, with a detailed coast, noise on the land, and a
    /// sea floor. An `outline` takes the place of the graph's coast.
    pub fn from_graph(
        island: &Island,
        outline: Option<&Outline>,
        settings: &TerrainSettings,
        climate: &ClimateSettings,
        seed: Seed,
        warnings: &Warnings,
    ) -> Result<Self> {
        let size = island.mesh.frame.raster_size(settings.working_size as usize);
        let cell_m = settings.extent_m() as f32 / settings.working_size as f32;
        let lookup = TriangleLookup::perturbed(island, size, seed);
        let shore = match outline {
            Some(outline) => shore::sketched(outline, &lookup),
            None => shore::shore(island, &lookup, settings.coast_roughness, seed),
        };
        let widest = shore.max();
        if widest <= 0.0 {
            return Err(Error::input(
                "the land is too small to show on the raster; raise island.land_share or terrain.working_size",
            ));
        }
        let most_m = if settings.exact_summit { f32::MAX } else { STEEPEST_LAND * widest * cell_m };
        let summit_m = settings.summit_m.min(most_m).max(LEAST_SUMMIT_M);
        let usual_most_m = STEEPEST_USUAL_SLOPE * widest * cell_m;
        if settings.exact_summit && summit_m > usual_most_m {
            warnings.add(format!(
                "terrain.summit_m is {summit_m}, and land this narrow bears about {usual_most_m:.0} m, so its slopes are steeper than real ones; lower it, or raise terrain.extent_km"
            ));
        }
        let land = relative_heights(island, &lookup, &shore, settings.noise, seed);
        let sea = match &island.rock_structure {
            Some(structure) if settings.reef == 0.0 => {
                sea_floor::of_plates(island, structure.belt_width, &lookup, &shore, seed)
            }
            _ => sea_floor::relative_depths(island, &lookup, &shore, settings, seed),
        };
        let depth_m = settings.deepest_m();
        let (land_scale, sea_scale) =
            (summit_m / land.max(), depth_m / sea.max().max(LEAST_DEEPEST));
        let height = Grid::from_index(size, |cell| {
            if shore[cell] > 0.0 {
                (land[cell] * land_scale).max(LOWEST_LAND)
            } else {
                -sea[cell] * sea_scale
            }
        });
        Ok(Self {
            temperature: climate.temperatures(&height),
            height,
            cell_m,
            moisture: land_moisture(island, &lookup),
            leeway: outline.map(|outline| outline.leeway),
            springs: springs(island, &shore),
            lake_basins: lookup
                .smooth_cells(|cell| f32::from(island.cover[cell] == Cover::Lake), WATER_BLUR),
            trunks: lookup
                .smooth_corners(|corner| trunk_strength(island.river_at(corner)), WATER_BLUR),
            belts: island.rock_structure.as_ref().map(|it| Belts::of(it, &lookup).into()),
            vents: island.volcanoes.iter().map(|&vent| shore.index_in_map(vent)).collect(),
            climate: Some(climate.clone()),
            character: settings.clone(),
            ..Self::default()
        })
    }

    /// Takes the given heights, with the graph's climate. A sea that has no depths gets a floor.
    pub fn from_base(
        mut height: Grid,
        island: &Island,
        settings: &TerrainSettings,
        climate: &ClimateSettings,
        seed: Seed,
    ) -> Self {
        let cell_m = settings.extent_m() as f32 / height.longer_side() as f32;
        let lookup = TriangleLookup::perturbed(island, height.size(), seed);
        if (-FLAT_SEA_DEPTH * height.max()..=0.0).contains(&height.min()) {
            let shore = height.map(|height| height > 0.0).signed_distances().blurred(SHORE_BLUR_PX);
            let sea = sea_floor::relative_depths(island, &lookup, &shore, settings, seed);
            let depth_m = settings.deepest_m() / sea.max().max(LEAST_DEEPEST);
            height.update(|cell, height| if height > 0.0 { height } else { -sea[cell] * depth_m });
        }
        Self {
            temperature: climate.temperatures(&height),
            moisture: land_moisture(island, &lookup),
            climate: Some(climate.clone()),
            character: TerrainSettings { summit_m: height.max(), ..settings.clone() },
            ..Self::of_heights(height, cell_m)
        }
    }

    /// Resolves the depressions of `height`, which is a copy of the terrain's own.
    pub fn drain(&self, height: &mut Grid, seed: Seed) -> Drained {
        let plan = LakePlan {
            planned: &self.planned_lakes,
            is_complete: self.has_only_planned_lakes,
            dry_basins: &self.dry_basins,
        };
        drain(height, plan, self.cell_m, seed.key("drainage"))
    }

    /// Bare ground under an even climate.
    pub fn of_heights(height: Grid, cell_m: f32) -> Self {
        let even = |value| Grid::filled(height.size(), value);
        Self {
            cell_m,
            moisture: even(0.5),
            temperature: even(0.5),
            lake_basins: even(0.0),
            trunks: even(0.0),
            planned_lakes: Grid::filled(height.size(), false),
            height,
            ..Self::default()
        }
    }
}

/// The value of [`Terrain::trunks`], before its blur, on a river that is fed by this many springs.
fn trunk_strength(sources: u32) -> f32 {
    /// The strength of the largest rivers. It is above 1, since the blur thins a line that is one
    /// corner wide.
    const MOST: f32 = 1.8;
    /// A river with this many springs has half that strength, so that small rivers already count.
    const HALF_AT_SOURCES: f32 = 2.0;
    MOST * sources as f32 / (sources as f32 + HALF_AT_SOURCES)
}

/// Heights on land, about 1 at the summit: the graph's elevation, with noise of the given
/// `strength`. `shore` is the distance inland.
fn relative_heights(
    island: &Island,
    lookup: &TriangleLookup,
    shore: &Grid,
    strength: f32,
    seed: Seed,
) -> Grid {
    /// The distances inland, in polygons, over which the land rises to the graph's elevation.
    const COAST_RAMP: Transition = Transition { from: -0.2, to: 1.2 };
    /// All land rises by up to this fraction of the summit's height with its distance inland, so
    /// that flats drain.
    const LOWLAND_RISE: f32 = 0.004;
    /// The distance inland, in polygons, at which half of that rise is reached.
    const HALF_LOWLAND_RISE_AT: f32 = 1.5;
    /// The height of the noise at an amplitude of 1, as a fraction of the summit's.
    const NOISE_HEIGHT: f32 = 0.16;
    /// The noise is half as strong on ground at this fraction of the summit's height.
    const HALF_NOISE_AT: f32 = 0.12;
    let elevation =
        lookup.smooth_corners(|corner| island.elevation[corner].max(0.0), ELEVATION_BLUR);
    let noise = multifractal(island, lookup, shore.size(), seed);
    let (cell_px, top) = (lookup.cell_px(), elevation.max().max(1e-6));
    let mut heights = elevation;
    heights.update_with([shore, &noise], move |elevation, [shore, noise]| {
        let inland = shore.max(0.0) / cell_px;
        let base = height_fraction(elevation.max(0.0) / top) * COAST_RAMP.at(inland)
            + LOWLAND_RISE * inland / (inland + HALF_LOWLAND_RISE_AT);
        // The noise fades toward the coast, and never digs down to the sea.
        let added = NOISE_HEIGHT * strength * noise * base / (base + HALF_NOISE_AT);
        if added > 0.0 { base + added } else { base * base / (base - added).max(1e-12) }
    });
    heights
}

/// Weiss's equation 4: six octaves, in the amplitude and roughness of the biomes round each pixel.
fn multifractal(island: &Island, lookup: &TriangleLookup, size: Size, seed: Seed) -> Grid {
    /// The frequency of the broadest octave, whose waves are hills.
    const FIRST_FREQUENCY: f32 = 9.0;
    /// How many octaves there are. The finest makes knolls.
    const OCTAVES: i32 = 6;
    /// An octave with shorter waves than this would alias, and is left out.
    const LEAST_WAVELENGTH_PX: f32 = 2.5;
    let amplitude = lookup.smooth_cells(|cell| island.biome[cell].noise_amplitude(), BIOME_BLUR);
    let gain =
        lookup.smooth_cells(|cell| exp2(island.biome[cell].noise_roughness() - 1.0), BIOME_BLUR);
    let stream = &mut seed.stream("multifractal");
    let mut sum = Grid::filled(size, 0.0);
    for octave in (0..OCTAVES).rev() {
        let frequency = FIRST_FREQUENCY * (1 << octave) as f32;
        let key = stream.key();
        if LEAST_WAVELENGTH_PX * frequency < sum.longer_side() as f32 {
            let layer = Fractal::new(key, frequency, 1).raster(size);
            sum.update_with([&layer, &gain], |finer, [layer, gain]| layer + gain * finer);
        }
    }
    sum.update(|cell, sum| sum * amplitude[cell]);
    sum
}

/// The graph's moisture, carried out to sea so that the ocean's does not seep into dry coasts.
fn land_moisture(island: &Island, lookup: &TriangleLookup) -> Grid {
    /// Added to the weighted sum of moisture. It is half of the faint weight, so the open sea gets
    /// a moisture of one half.
    const FAINT_SUM: f32 = 0.005;
    /// Added to the sum of the weights, which is 0 on the open sea.
    const FAINT_WEIGHT: f32 = 0.01;
    let on_land = |corner| f32::from(island.surroundings(corner) != Surroundings::Ocean);
    let weight = lookup.smooth_corners(on_land, MOISTURE_BLUR);
    let mut moisture =
        lookup.smooth_corners(|corner| on_land(corner) * island.moisture[corner], MOISTURE_BLUR);
    moisture.update(|cell, sum| {
        ((sum.max(0.0) + FAINT_SUM) / (weight[cell].max(0.0) + FAINT_WEIGHT)).min(1.0)
    });
    moisture
}

/// The cells of land at which one of the graph's rivers begins.
fn springs(island: &Island, shore: &Grid) -> Vec<usize> {
    let mesh = &island.mesh;
    let rises_at = |&corner: &_| {
        let rivers = mesh.links(corner).filter(|&(edge, _)| island.river[edge] > 0);
        island.downslope[corner].is_some() && rivers.count() == 1
    };
    let pixel = |corner| shore.index_in_map(mesh.corners[corner]);
    mesh.corners.ids().filter(rises_at).map(pixel).filter(|&cell| shore[cell] > 0.0).collect()
}
