//! What the unit tests of several modules share.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::World;
use crate::generate::mesh::{MeshSettings, PointSet};
use crate::recipe::Recipe;
use crate::util::geometry::Frame;
use crate::util::grid::{Grid, Size};
use crate::util::noise::Fractal;
use crate::util::random::Seed;
use crate::world::{Geography, Mesh};

/// Tests look inside a world all the time, so they may leave out `.geography`.
impl std::ops::Deref for World {
    type Target = Geography;

    fn deref(&self) -> &Geography {
        &self.geography
    }
}

impl std::ops::DerefMut for World {
    fn deref_mut(&mut self) -> &mut Geography {
        &mut self.geography
    }
}

pub(crate) const POINT_SETS: [PointSet; 5] =
    [PointSet::Random, PointSet::Poisson, PointSet::Jittered, PointSet::Square, PointSet::Hex];

/// The same cases on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Default::default()
    }
}

/// Meshes from 16 cells up, of every point set, square to very narrow.
pub(crate) fn any_mesh() -> impl Strategy<Value = Mesh> {
    let cells = prop_oneof![16u32..40, 40u32..1500];
    let proportions = select(vec![(1, 1), (1, 1), (16, 9), (2, 3), (1000, 777), (1, 7), (200, 1)]);
    (cells, select(POINT_SETS.to_vec()), 0u32..4, proportions, any::<u32>()).prop_map(
        |(cells, points, relaxation, (width, height), seed)| {
            let settings = MeshSettings { cells, points, relaxation };
            crate::generate::mesh::generate(
                &settings,
                Frame::of_proportions(width, height),
                Seed::new(&seed.to_string()),
            )
        },
    )
}

/// Noisy hills up to about 600 m, full of depressions, with some sea.
pub(crate) fn rough_hills(key: u32, size: Size) -> Grid {
    Fractal::new(key, 3.0, 5).raster(size).map(|noise| 150.0 + 400.0 * noise)
}

pub(crate) const PRESETS: [&str; 8] =
    ["island", "volcanic", "archipelago", "atoll", "fjords", "mesas", "continent", "classic"];

/// From an islet to a continent.
pub(crate) const EXTENTS_KM: [u32; 4] = [4, 40, 400, 4000];

/// A recipe's world, at a working level that takes a fraction of a second.
pub(crate) fn small_world(recipe: &str) -> World {
    let sized =
        if recipe.contains("size =") { recipe.into() } else { format!("size = 320\n{recipe}") };
    let mut recipe = Recipe::from_toml(&sized).unwrap();
    if !sized.contains("format =") {
        recipe.set("format", 2).unwrap();
    }
    recipe.set("mesh.cells", 5000).unwrap().set("terrain.working_size", 320).unwrap();
    crate::generate(&recipe).unwrap()
}

/// Every preset with rasters smaller than the working level, equal to it, and larger.
pub(crate) fn sample_worlds() -> &'static [World] {
    static WORLDS: LazyLock<Vec<World>> = LazyLock::new(|| {
        let recipe = |seed: usize| {
            format!(
                "seed = {seed}\npreset = '{}'\nsize = {}",
                PRESETS[seed % 8],
                [200, 320, 640][seed % 3]
            )
        };
        (0..24).map(|seed| small_world(&recipe(seed))).collect()
    });
    &WORLDS
}

/// Lands of the newest format, from 150 to 4,000 km wide.
pub(crate) fn wide_worlds() -> &'static [World] {
    static WORLDS: LazyLock<Vec<World>> = LazyLock::new(|| {
        let recipe = |(seed, (preset, km)): (usize, (&str, u32))| {
            format!("format = 3\nseed = {seed}\npreset = '{preset}'\nterrain.extent_km = {km}")
        };
        let lands = [("island", 150), ("island", 400), ("continent", 2000), ("continent", 4000)];
        lands.into_iter().enumerate().map(|land| small_world(&recipe(land))).collect()
    });
    &WORLDS
}

/// A lopsided shape with a bay, a lake and an islet.
pub(crate) fn drawn_island(size: Size) -> Grid<bool> {
    Grid::from_fn(size, |x, y| {
        let (x, y) = (x as f32 / size.0 as f32, y as f32 / size.1 as f32);
        let within = |east: f32, south: f32, radius: f32| (x - east).hypot(y - south) < radius;
        (within(0.4, 0.45, 0.3) || within(0.65, 0.35, 0.2) || within(0.84, 0.8, 0.07))
            && !within(0.3, 0.72, 0.12)
            && !within(0.42, 0.36, 0.06)
    })
}

/// Intersection over union.
pub(crate) fn overlap(a: &Grid<bool>, b: &Grid<bool>) -> f32 {
    let count = |holds: fn(bool, bool) -> bool| {
        a.values.iter().zip(&b.values).filter(|(a, b)| holds(**a, **b)).count() as f32
    };
    count(|a, b| a && b) / count(|a, b| a || b)
}
