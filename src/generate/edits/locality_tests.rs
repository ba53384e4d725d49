//! What an edit of the newest format leaves alone.

use std::sync::LazyLock;

use proptest::prelude::*;

use crate::World;
use crate::generate::drainage::Flow;
use crate::testing::{EXTENTS_KM, seeded, small_world};
use crate::util::geometry::{Point, distance_to_segment, heading};
use crate::util::grid::{Grid, Touch};
use crate::util::random::Seed;
use crate::world::{Biome, Water};

/// The manual's reach of an edit beyond the ground that it covers, in map units.
const REACH: f64 = 0.055;

/// A land that has been edited already, as most that get another edit have.
fn recipe(land: usize) -> String {
    format!(
        "format = 3\nseed = 2{land}\nterrain.extent_km = {}\n\
         [[curve]]\nslope_size = 0.05\npoints = [{{ at = [0.35, 0.35] }}, {{ at = [0.65, 0.4] }}]\n",
        EXTENTS_KM[land]
    )
}

static BEFORE: LazyLock<Vec<World>> =
    LazyLock::new(|| (0..EXTENTS_KM.len()).map(|land| small_world(&recipe(land))).collect());

/// The table of an edit of one kind between two points, and how far from that line it covers the ground.
fn edit(kind: usize, ends: [Point; 2], summit_m: f32) -> (String, f64) {
    let [from, to] = ends.map(|at| [at.x, at.y]);
    let stroke = |keys: &str| {
        (format!("[[stroke]]\nradius = 0.02\npoints = [{from:?}, {to:?}]\n{keys}"), 0.037)
    };
    let curve = "[[curve]]\nslope_size = 0.03\npoints";
    match kind {
        0 => (format!("[[lake]]\nat = {from:?}\nradius = 0.02"), 0.048),
        1 => (format!("{curve} = [{{ at = {from:?} }}, {{ at = {to:?} }}]"), 0.042),
        2 => (format!("[[volcano]]\nat = {from:?}\nradius = 0.04"), 0.064),
        3 => (format!("[[river]]\npoints = [{from:?}, {to:?}]"), 0.025),
        4 => stroke("brush = 'water'"),
        5 => stroke(&format!("brush = 'height'\nchange_m = {}", 0.3 * summit_m)),
        _ => stroke("brush = 'biome'\nbiome = 'subtropical-desert'"),
    }
}

/// Adds to `is_reached` the lakes and the silted valleys that it touches, and the streams that run from all that.
fn follow_the_water(world: &World, is_reached: &mut Grid<bool>) {
    let (height, water) = (&world.ground.height, &world.ground.water);
    let lakes = water.map(|it| it == Water::Lake).regions(Touch::SidesAndCorners);
    let flow = Flow::route(height, world.seed.key("drainage"));
    for _ in 0..3 {
        let near = is_reached.distances_up_to(3.0).map(|it| it < 2.0);
        let is_touched = lakes.holding((0..near.len()).filter(|&cell| near[cell]));
        is_reached.update(|cell, it| it || is_touched[lakes.labels[cell] as usize]);
        flow.links().for_each(|(cell, below)| is_reached[below] |= is_reached[cell]);
        for river in world.waters.rivers.iter().rev() {
            let cells = world.extent.in_pixels(height, &river.points).into_iter();
            let cells = Vec::from_iter(cells.map(|at| height.index_at(at)));
            let Some(first) = cells.iter().position(|&it| is_reached[it] || near[it]) else {
                continue;
            };
            // A silted depression is level with its outlet, as a lake is.
            let level_m = &river.level_m[..=first];
            let backwater = level_m.partition_point(|it| it - level_m[first] > 0.05);
            cells[backwater..].iter().for_each(|&cell| is_reached[cell] = true);
        }
    }
}

proptest! {
    #![proptest_config(seeded(14))]

    #[test]
    fn heights_are_the_same_bytes_beyond_the_reach_of_an_edit_and_the_water_below_it(
        land in 0..EXTENTS_KM.len(),
        kind in 0..7usize,
        key: u32,
    ) {
        let (before, stream) = (&BEFORE[land], &mut Seed::new(&key.to_string()).stream("edit"));
        let old = &before.ground.height;
        let inland = old.map(|it| it <= 0.0).distances();
        let mut spots = std::iter::repeat_with(|| Point::new(stream.unit(), stream.unit()));
        let from = spots.find(|&at| inland[old.index_in_map(at)] > 8.0).unwrap();
        let to = from + heading(stream.angle()) * 0.08;
        let (table, radius) = edit(kind, [from, to], old.max());
        let after = small_world(&(recipe(land) + &table));

        let mut is_reached = Grid::from_index(old.size(), |cell| {
            distance_to_segment(old.in_map_units(old.centre(cell)), from, to) < radius + REACH
        });
        for world in [before, &after, before] {
            follow_the_water(world, &mut is_reached);
        }
        // A river's bed is a few cells wide.
        let is_far = is_reached.distances().map(|it| it > 3.0);
        let differs = |cell: &usize| old[*cell].to_bits() != after.ground.height[*cell].to_bits();
        let moved = Vec::from_iter((0..old.len()).filter(|&it| is_far[it]).filter(differs));
        let shown = |&cell: &usize| (old.place(cell), old[cell], after.ground.height[cell]);
        let first = Vec::from_iter(moved.iter().take(6).map(shown));
        prop_assert!(moved.is_empty(), "{} cells by {table}: {first:?}", moved.len());
        let compared = (0..old.len()).filter(|&cell| is_far[cell] && old[cell] > 0.0).count();
        prop_assert!(compared > old.len() / 20, "{compared}");
        prop_assert!(after.ground.height != *old || after.ground.biomes != before.ground.biomes);
    }
}

#[test]
fn no_stream_rises_in_a_painted_desert() {
    let desert = "[[stroke]]\nbrush = 'biome'\nbiome = 'subtropical-desert'\nradius = 0.5\n\
                  points = [[0, 0.5], [0, 0], [0, 1]]";
    let sources_in_the_west = |world: &World| {
        let rivers = world.waters.rivers.iter();
        let is_west = |at: &[f64; 2]| at[0] < 0.33 * world.extent.width_m();
        let from_a_lake =
            |level_m| world.waters.lakes.iter().any(|it| it.level_m >= level_m - 0.01);
        rivers.filter(|it| is_west(&it.points[0]) && !from_a_lake(it.level_m[0])).count()
    };
    let land = "format = 3\nseed = 4\nisland.lakes = 0\n";
    let [wet, dry] =
        ["", desert].map(|edit| sources_in_the_west(&small_world(&(land.to_owned() + edit))));
    assert!(wet >= 5 && dry == 0, "{wet} and {dry}");
}

#[test]
fn land_without_deserts_has_only_the_one_that_is_painted() {
    let deserts = |settings: &str| {
        let world =
            small_world(&format!("format = 3\nseed = 4\nclimate.rainfall = 0.2\n{settings}"));
        world
            .ground
            .biomes
            .map(|it| matches!(it, Biome::SubtropicalDesert | Biome::TemperateDesert))
    };
    let dab = "[[stroke]]\nbrush = 'biome'\nbiome = 'temperate-desert'\nradius = 0.05\npoints = [[0.5, 0.5]]";
    let is_far = |grid: &Grid<bool>, cell| {
        grid.in_map_units(grid.centre(cell)).distance(Point::new(0.5, 0.5)) > 0.1
    };
    let any_far = |grid: &Grid<bool>| (0..grid.len()).any(|cell| grid[cell] && is_far(grid, cell));
    let painted = deserts(&format!("climate.deserts = false\n{dab}"));
    assert!(any_far(&deserts("")) && !any_far(&painted) && painted.values.contains(&true));
}
