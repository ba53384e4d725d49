use crate::generate::island::shape::IslandShape;
use crate::generate::island::tests::Choices;
use crate::generate::island::{ElevationMethod, Outline};
use crate::testing::drawn_island;
use crate::util::geometry::{Point, mean};
use crate::util::grid::Grid;
use crate::util::table::Id;
use crate::world::{BoundaryKind, CenterId, Cover, Island};

fn continent() -> Choices {
    Choices { extent_km: 2000.0, ..Default::default() }
}

fn land(island: &Island) -> Vec<CenterId> {
    island.cover.ids().filter(|&cell| island.cover[cell] == Cover::Land).collect()
}

/// The centres of the highest seventh of the land.
fn high_ground(island: &Island) -> Vec<Point> {
    let (mut land, height) = (land(island), |cell| island.mesh.cell_mean(&island.elevation, cell));
    land.sort_by(|&a, &b| height(b).total_cmp(&height(a)));
    land[..land.len() / 7].iter().map(|&cell| island.mesh.centers[cell]).collect()
}

/// How many times longer than wide a cloud of points is.
fn elongation(points: &[Point]) -> f64 {
    let middle = mean(points);
    let moment = |of: fn(f64, f64) -> f64| {
        points.iter().map(|it| of(it.x - middle.x, it.y - middle.y)).sum::<f64>()
    };
    let (xx, yy, xy) = (moment(|x, _| x * x), moment(|_, y| y * y), moment(|x, y| x * y));
    let spread = (xx - yy).hypot(2.0 * xy);
    ((xx + yy + spread) / (xx + yy - spread)).sqrt()
}

#[test]
fn plates_begin_at_200_km() {
    let has_plates = |extent_km| {
        Choices { extent_km, cells: 300, ..Default::default() }.island(1).plates.is_some()
    };
    assert_eq!([40.0, 199.0, 200.0, 20_000.0].map(has_plates), [false, false, true, true]);
}

#[test]
fn the_high_ground_lies_in_longer_belts_than_without_plates() {
    let median = |method| {
        let mut choices = continent();
        choices.elevation.method = method;
        let mut figures =
            Vec::from_iter((0..15).map(|seed| elongation(&high_ground(&choices.island(seed)))));
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    };
    let (with, without) = (median(ElevationMethod::Plates), median(ElevationMethod::Uplift));
    assert!(with > 2.5 && with > 1.3 * without, "{with} with plates, {without} without");
}

#[test]
fn the_high_ground_follows_the_boundaries_and_every_kind_occurs() {
    let mut kinds = Vec::new();
    for seed in 0..10 {
        let island = continent().island(seed);
        let (mesh, plates) = (&island.mesh, island.plates.as_ref().unwrap());
        let parts = |edge: &_| {
            let sides = mesh.edges[*edge];
            sides.cells().any(|it| plates.centers[it.index()] != plates.centers[sides.d0.index()])
        };
        assert!(mesh.edges.ids().filter(parts).eq(plates.boundaries.iter().map(|it| it.edge)));
        let lines =
            Vec::from_iter(plates.boundaries.iter().map(|it| mesh.corners[mesh.edges[it.edge].v0]));
        let high = high_ground(&island);
        let near = high.iter().filter(|at| lines.iter().any(|it| it.distance(**at) < 0.12)).count();
        assert!(near * 10 > high.len() * 7, "seed {seed}: {near} of {}", high.len());
        kinds.extend(plates.boundaries.iter().map(|it| it.kind));
    }
    use BoundaryKind::*;
    for kind in [Subduction, Collision, IslandArc, Rift, RiftedMargin, SpreadingRidge, Suture] {
        assert!(kinds.contains(&kind), "{kind:?}");
    }
}

#[test]
fn the_number_of_polygons_does_not_move_the_plates() {
    for seed in 0..6 {
        let motions = |cells| Choices { cells, ..continent() }.island(seed).plates.unwrap().motions;
        assert_eq!(motions(200), motions(3000));
    }
}

#[test]
fn a_sketch_keeps_its_coast_and_gets_a_belt() {
    let (drawn, size) = (drawn_island((128, 128)), (128, 128));
    let outline = Outline {
        inland: drawn.signed_distances(),
        lakes: Grid::filled(size, false),
        leeway: 0.0,
        is_complete: false,
        drawn_isles: Grid::default(),
    };
    let choices = Choices { outline: Some(outline), ..continent() };
    for seed in 0..6 {
        let island = choices.island(seed);
        let is_drawn = |cell| drawn[drawn.index_in_map(island.mesh.centers[cell])];
        assert_eq!(
            land(&island),
            Vec::from_iter(island.cover.ids().filter(|&cell| is_drawn(cell)))
        );
        let folding = &island.rock_structure.as_ref().unwrap().folding;
        assert!(land(&island).iter().any(|&cell| island.mesh.cell_mean(folding, cell) > 0.3));
    }
}

#[test]
fn a_world_has_several_continents() {
    let mut choices = Choices { extent_km: 12_000.0, cells: 8000, ..Default::default() };
    choices.shape.shape = IslandShape::World;
    for seed in 0..8 {
        let island = choices.island(seed);
        let (mut left, land) =
            (island.mesh.per_cell(|it| island.cover[it] != Cover::Ocean), land(&island));
        let mut continents = 0;
        for &start in &land {
            let (mut front, mut cells) = (vec![start], 0);
            while let Some(cell) = front.pop() {
                if std::mem::take(&mut left[cell]) {
                    front.extend(island.mesh.neighbours(cell));
                    cells += 1;
                }
            }
            continents += usize::from(cells * 25 > land.len());
        }
        assert!(continents >= 3, "seed {seed}: {continents}");
    }
}
