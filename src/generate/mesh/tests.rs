use proptest::prelude::*;

use super::*;
use crate::testing::{any_mesh, seeded};
use crate::util::geometry::{Point, signed_area};
use crate::world::CenterId;

fn polygon(mesh: &Mesh, cell: CenterId) -> Vec<Point> {
    mesh.rings[cell].iter().map(|&corner| mesh.corners[corner]).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn polygons_tile_the_frame(mesh in any_mesh()) {
        let areas: Vec<f64> = mesh.centers.ids().map(|cell| signed_area(&polygon(&mesh, cell))).collect();
        prop_assert!(areas.iter().all(|&area| area > 0.0), "every ring runs clockwise");
        prop_assert!((areas.iter().sum::<f64>() / mesh.frame.area() - 1.0).abs() < 1e-6);
        prop_assert_eq!(mesh.corners.len() + mesh.centers.len(), mesh.edges.len() + 1);
        prop_assert!(mesh.corners.values().iter().all(|&corner| mesh.frame.distance_to_edge(corner) >= 0.0));
    }

    #[test]
    fn both_dualities_agree(mesh in any_mesh()) {
        for cell in mesh.centers.ids() {
            let ring = &mesh.rings[cell];
            prop_assert_eq!(ring.len(), mesh.cell_edges[cell].len());
            for &id in &mesh.cell_edges[cell] {
                let edge = mesh.edges[id];
                let (from, to) = if edge.d0 == cell { (edge.v0, edge.v1) } else { (edge.v1, edge.v0) };
                let place = ring.iter().position(|&corner| corner == from).unwrap();
                prop_assert_eq!(ring[(place + 1) % ring.len()], to);
            }
            prop_assert!(mesh.neighbours(cell).all(|other| mesh.neighbours(other).any(|back| back == cell)));
        }
        for edge in mesh.edges.values() {
            for end in [mesh.corners[edge.v0], mesh.corners[edge.v1]] {
                let gap = match edge.d1 {
                    Some(d1) => end.distance(mesh.centers[edge.d0]) - end.distance(mesh.centers[d1]),
                    None => mesh.frame.distance_to_edge(end),
                };
                prop_assert!(gap.abs() < 1e-6);
            }
        }
    }
}

#[test]
fn cells_match_those_of_voronoice() {
    let frame = Frame::of_proportions(3, 2);
    for seed in 0..10 {
        let settings = MeshSettings { cells: 300, ..Default::default() };
        let mesh = generate(&settings, frame, Seed::new(&seed.to_string()));
        let centre = voronoice::Point { x: frame.width / 2.0, y: frame.height / 2.0 };
        let reference = voronoice::VoronoiBuilder::default()
            .set_sites(
                mesh.centers.values().iter().map(|p| voronoice::Point { x: p.x, y: p.y }).collect(),
            )
            .set_bounding_box(voronoice::BoundingBox::new(centre, frame.width, frame.height))
            .build()
            .unwrap();
        for (cell, theirs) in mesh.centers.ids().zip(reference.iter_cells()) {
            let ring: Vec<Point> = theirs.iter_vertices().map(|p| Point::new(p.x, p.y)).collect();
            assert!((signed_area(&ring).abs() - mesh.cell_area(cell)).abs() < 1e-9);
        }
    }
}

#[test]
fn every_point_set_gives_about_the_cells_asked_for() {
    for points in crate::testing::POINT_SETS {
        let settings = MeshSettings { cells: 5000, points, relaxation: 2 };
        let count = generate(&settings, Frame::of_proportions(16, 9), Seed::new("7")).centers.len();
        assert!((4850..5150).contains(&count), "{points:?} gave {count}");
    }
}

#[test]
fn relaxation_evens_out_the_cells() {
    let spread = |relaxation| {
        let settings = MeshSettings { cells: 2000, points: PointSet::Random, relaxation };
        let mesh = generate(&settings, Frame::of_proportions(1, 1), Seed::new("7"));
        mesh.centers.ids().map(|cell| (mesh.cell_area(cell) * 2000.0 - 1.0).powi(2)).sum::<f64>()
    };
    assert!(spread(2) < spread(0) / 2.0);
}
