//! Builds the Voronoi diagram, clipped to the frame.
//!
//! The sites near each side are mirrored across it. The border between a site and its image is
//! then the frame itself, so no polygon needs clipping and all share their corners exactly.

use delaunator::{EMPTY, Triangulation, next_halfedge};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::{CellId, CornerId, Edge, Mesh, PerCorner, PerEdge};
use crate::geometry::{Frame, Point, Vec2};
use crate::table::{Id, Lists};

pub(super) fn clipped(sites: Vec<Point>, frame: Frame) -> Mesh {
    let spacing = (frame.area() / sites.len() as f64).sqrt();
    let tolerance = spacing * 1e-6;
    let mut band = 3.0 * spacing;
    loop {
        let delaunay = Delaunay::of(&with_mirror_images(&sites, frame, band), sites.len());
        if band > 1.0 || delaunay.stays_inside(frame, tolerance) {
            return delaunay.into_mesh(sites, frame, tolerance);
        }
        band *= 2.0;
    }
}

fn with_mirror_images(sites: &[Point], frame: Frame, band: f64) -> Vec<delaunator::Point> {
    let images = sites.iter().flat_map(|&Point { x, y }| {
        let (east, south) = (frame.width - x, frame.height - y);
        let mirrored = [
            (x, -x, y),
            (y, x, -y),
            (east, frame.width + east, y),
            (south, x, frame.height + south),
        ];
        mirrored.into_iter().filter(|&(gap, ..)| gap < band).map(|(_, x, y)| Point::new(x, y))
    });
    sites.iter().copied().chain(images).map(|Point { x, y }| delaunator::Point { x, y }).collect()
}

struct Delaunay {
    triangulation: Triangulation,
    circumcentres: Vec<Point>,
    /// Points from this index on are mirror images.
    site_count: usize,
}

impl Delaunay {
    fn of(points: &[delaunator::Point], site_count: usize) -> Self {
        let triangulation = delaunator::triangulate(points);
        let at = |index: usize| Point::new(points[index].x, points[index].y);
        let triangles = triangulation.triangles.par_chunks(3);
        let circumcentres = triangles.map(|t| circumcentre(at(t[0]), at(t[1]), at(t[2]))).collect();
        Self { triangulation, circumcentres, site_count }
    }

    /// Whether enough sites were mirrored to close every cell within the frame.
    fn stays_inside(&self, frame: Frame, tolerance: f64) -> bool {
        let Triangulation { triangles, hull, .. } = &self.triangulation;
        let is_image = |&point: &usize| point >= self.site_count;
        let fits = |(triangle, &centre): (&[usize], &Point)| {
            triangle.iter().all(is_image) || frame.distance_to_edge(centre) > -tolerance
        };
        hull.iter().all(is_image) && triangles.chunks(3).zip(&self.circumcentres).all(fits)
    }

    /// Four points on one circle, as in a square lattice and all along the frame, make two
    /// triangles with one circumcentre. Such triangles get the same label.
    fn corner_labels(&self, tolerance: f64) -> Vec<u32> {
        let mut sets = UnionFind::new(self.circumcentres.len());
        for (half, &twin) in self.triangulation.halfedges.iter().enumerate() {
            let gap =
                || self.circumcentres[half / 3].distance_squared(self.circumcentres[twin / 3]);
            if twin != EMPTY && half < twin && gap() < tolerance * tolerance {
                sets.union((half / 3) as u32, (twin / 3) as u32);
            }
        }
        sets.into_labeling()
    }

    fn into_mesh(self, sites: Vec<Point>, frame: Frame, tolerance: f64) -> Mesh {
        let Triangulation { triangles, halfedges, .. } = &self.triangulation;
        // Starting towards the lowest neighbour makes the numbering independent of the triangulator's order.
        let mut leaving = vec![EMPTY; sites.len()];
        let target = |half: usize| triangles[next_halfedge(half)];
        for (half, &point) in triangles.iter().enumerate() {
            if point < sites.len()
                && (leaving[point] == EMPTY || target(half) < target(leaving[point]))
            {
                leaving[point] = half;
            }
        }
        let labels = self.corner_labels(tolerance);
        let mut corner_of_label: Vec<Option<CornerId>> = vec![None; labels.len()];
        let mut corners = PerCorner::from(Vec::with_capacity(2 * sites.len() + 2));
        let mut corner_at = |half: usize| {
            let label = labels[half / 3] as usize;
            let position = || snapped(self.circumcentres[label], frame, tolerance);
            *corner_of_label[label].get_or_insert_with(|| corners.push(position()))
        };
        let mut edges = PerEdge::from(Vec::with_capacity(3 * sites.len() + 1));
        let (mut rings, mut ring) = (Lists::new(), Vec::new());
        for (site, &first) in leaving.iter().enumerate() {
            let mut half = first;
            loop {
                let (twin, across) = (halfedges[half], target(half));
                let (v0, v1) = (corner_at(half), corner_at(twin));
                if v0 != v1 {
                    ring.push(v0);
                    if across > site {
                        let d1 = (across < sites.len()).then(|| CellId::new(across));
                        edges.push(Edge { d0: CellId::new(site), d1, v0, v1 });
                    }
                }
                half = next_halfedge(twin);
                if half == first {
                    break;
                }
            }
            rings.push(ring.drain(..));
        }
        Mesh::from_parts(frame, sites.into(), corners, edges, rings)
    }
}

fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    let (u, v) = (b - a, c - a);
    let offset =
        Vec2::new(v.y * u.hypot2() - u.y * v.hypot2(), u.x * v.hypot2() - v.x * u.hypot2());
    a + offset / (2.0 * u.cross(v))
}

/// Puts a corner that rounding left beside the frame exactly on it.
fn snapped(point: Point, frame: Frame, tolerance: f64) -> Point {
    let snap = |value: f64, side: f64| match value {
        _ if value < tolerance => 0.0,
        _ if value > side - tolerance => side,
        _ => value,
    };
    Point::new(snap(point.x, frame.width), snap(point.y, frame.height))
}
