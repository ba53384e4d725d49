use std::sync::LazyLock;

use proptest::prelude::*;

use crate::World;
use crate::testing::{EXTENTS_KM, seeded, small_world};
use crate::util::geometry::{
    At, Point, distance_to_segment, evenly_spaced, heading, point, points_of,
};
use crate::util::grid::Grid;
use crate::util::random::Seed;
use crate::world::{Mouth, River, Water};

fn recipe(land: usize) -> String {
    format!("format = 3\nseed = {land}\nterrain.extent_km = {}\n", EXTENTS_KM[land])
}

/// The distance of each cell from the sea on the unedited lands, in map units.
static INLAND: LazyLock<Vec<Grid>> = LazyLock::new(|| {
    let inland = |land| {
        let height = &small_world(&recipe(land)).ground.height;
        height.map(|it| it <= 0.0).distances().map(|it| it / height.columns as f32)
    };
    (0..EXTENTS_KM.len()).map(inland).collect()
});

fn table(name: &str, points: &[Point], more: &str) -> String {
    let points = Vec::from_iter(points.iter().map(|at| [at.x, at.y]));
    format!("[[river]]\nname = '{name}'\npoints = {points:?}\n{more}\n")
}

/// A line that starts well inland, heeds no height, and ends at the sea or after a few bends.
fn random_line(inland: &Grid, key: u32) -> Vec<Point> {
    let stream = &mut Seed::new(&key.to_string()).stream("line");
    let inland = |at: Point| inland[inland.index_in_map(at)];
    let spots = std::iter::repeat_with(|| Point::new(stream.unit(), stream.unit()));
    let mut line = Vec::from_iter(spots.filter(|&at| inland(at) > 0.06).take(1));
    let bearing = stream.angle();
    for _ in 0..2 + stream.below(5) {
        let last = line[line.len() - 1];
        let next = last + heading(bearing + stream.between(-1.0, 1.0)) * stream.between(0.04, 0.14);
        let shore = evenly_spaced(&[last, next], 0.002).into_iter().find(|&at| inland(at) < 0.012);
        line.push(shore.unwrap_or(next));
        if shore.is_some() {
            break;
        }
    }
    line
}

fn named<'a>(world: &'a World, name: &str) -> Vec<&'a River> {
    world.waters.rivers.iter().filter(|it| it.name == name).collect()
}

/// The greatest distance, in map units, from a line to the river with this name or to a lake.
fn farthest_from(world: &World, name: &str, line: &[Point]) -> f64 {
    let (water, side_m) = (&world.ground.water, world.extent.longer_m);
    let courses = Vec::from_iter(named(world, name).into_iter().map(|it| points_of(&it.points)));
    let from_lakes = water.map(|it| it == Water::Lake).distances();
    let gap = |at: Point| {
        let at_m = (at.to_vec2() * side_m).to_point();
        let steps = courses.iter().flat_map(|course| course.windows(2));
        let gaps = steps.map(|step| distance_to_segment(at_m, step[0], step[1]) / side_m);
        gaps.fold(f64::from(from_lakes[water.index_in_map(at)]) / water.columns as f64, f64::min)
    };
    evenly_spaced(line, 0.002).into_iter().map(gap).fold(0.0, f64::max)
}

fn assert_falls(world: &World, river: &River) {
    assert!(river.level_m.windows(2).all(|step| step[1] <= step[0]), "{:?}", river.level_m);
    let ground = &world.ground;
    let cells = world.extent.in_pixels(&ground.height, &river.points).into_iter();
    let cells = cells.map(|at| ground.height.index_at(at));
    let beds = cells.filter(|&it| ground.water[it] == Water::River).map(|it| ground.height[it]);
    let beds = Vec::from_iter(beds);
    assert!(beds.windows(2).all(|step| step[1] <= step[0]), "{beds:?}");
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_random_river_is_followed_and_never_climbs(land in 0..EXTENTS_KM.len(), key: u32) {
        let line = random_line(&INLAND[land], key);
        let world = small_world(&(recipe(land) + &table("Drawn", &line, "")));
        let gap = farthest_from(&world, "Drawn", &line);
        prop_assert!(gap < 0.01, "{gap} from {line:?}");
        for river in named(&world, "Drawn") {
            assert_falls(&world, river);
            prop_assert_ne!(river.mouth, Mouth::Edge);
        }
    }
}

/// A round land with no lake, on which the lines of the tests below lie.
const ROUND_LAND: &str = "format = 3\nseed = 3\nisland.lakes = 0\nisland.irregularity = 0\n\
                          island.land_share = 0.4\nterrain.summit_m = 700\n";

fn line(points: &[[f64; 2]]) -> Vec<Point> {
    points_of(points)
}

#[test]
fn drawn_rivers_join_run_through_a_lake_and_fork_into_a_delta() {
    let main = line(&[[0.5, 0.3], [0.46, 0.5], [0.52, 0.66], [0.5, 0.99]]);
    let tributary = line(&[[0.7, 0.5], [0.6, 0.6], [0.52, 0.66]]);
    let lake = "[[lake]]\nname = 'Mere'\nat = [0.47, 0.45]\nradius = 0.03\n";
    let rivers = table("Side", &tributary, "") + &table("Main", &main, "delta = true");
    let world = small_world(&format!("{ROUND_LAND}{rivers}{lake}"));
    let all = &world.waters.rivers;
    all.iter().filter(|it| it.is_drawn).for_each(|it| assert_falls(&world, it));

    let mouths = Vec::from_iter(named(&world, "Main").iter().map(|it| it.mouth));
    assert_eq!(mouths, [Mouth::Sea, Mouth::Lake]);
    assert!(world.waters.lakes.iter().any(|it| it.name == "Mere"));
    assert!(farthest_from(&world, "Main", &main[..3]) < 0.01);
    let [side] = named(&world, "Side")[..] else { panic!("one river has that name") };
    assert_eq!(all[side.joins.unwrap()].name, "Main");

    let arms = Vec::from_iter(all.iter().filter(|it| it.leaves.is_some()));
    assert!(arms.iter().filter(|it| it.mouth == Mouth::Sea).count() >= 2, "{}", arms.len());
    for arm in arms {
        assert!(arm.name.is_empty() && all[arm.leaves.unwrap()].points.contains(&arm.points[0]));
    }
}

#[test]
fn a_line_that_makes_no_river_as_it_was_drawn_gets_a_warning() {
    let rivers = [
        table("Wet", &line(&[[0.01, 0.01], [0.05, 0.02]]), ""),
        table("Away", &line(&[[-0.3, 0.5], [-0.2, 1.2]]), "delta = true"),
        table("Dot", &line(&[[0.6, 0.6], [0.6, 0.6]]), ""),
        table("Back", &line(&[[0.02, 0.5], [0.45, 0.5]]), ""),
        table("Across", &line(&[[0.35, 0.35], [0.35, 0.65]]), "delta = true"),
    ];
    let world = small_world(&(ROUND_LAND.to_owned() + &rivers.concat()));
    let warnings = world.warnings();
    for text in [
        "river 1 (\"Wet\") waits",
        "river 2 (\"Away\") waits",
        "river 3 (\"Dot\") waits",
        "(\"Back\") starts at the sea",
        "(\"Across\") has no delta",
        "(\"Across\") ends at [0.3",
    ] {
        assert!(warnings.iter().any(|it| it.contains(text)), "{text} in {warnings:?}");
    }
    let source = point(named(&world, "Back")[0].points[0]);
    assert!(source.distance(point(world.extent.metres_at(At([0.45, 0.5])))) < 400.0);
}

#[test]
fn a_river_through_a_range_cuts_a_gorge_in_every_format() {
    let course = line(&[[0.5, 0.35], [0.5, 0.7]]);
    let range = "[[curve]]\nheight_m = 2000\nslope_size = 0.05\n\
                 points = [{ at = [0.3, 0.55] }, { at = [0.7, 0.55] }]\n";
    for format in ["format = 1", "format = 2", "format = 3"] {
        let land = ROUND_LAND.replace("format = 3", format);
        let world = small_world(&(land + range + &table("Cut", &course, "")));
        let warnings = world.warnings();
        assert!(warnings.iter().any(|it| it.contains("cuts a gorge")), "{warnings:?}");
        assert!(farthest_from(&world, "Cut", &course) < 0.01, "{format}");
        named(&world, "Cut").into_iter().for_each(|it| assert_falls(&world, it));
    }
}
