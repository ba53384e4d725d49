//! The ground that an edit covers, and how far beyond that it may change anything.

use petgraph::unionfind::UnionFind;

use super::course::CurvePath;
use super::settings::{Brush, Edits};
use super::{EditedLand, brushes, volcanoes};
use crate::generate::drawn_rivers::RiverLine;
use crate::util::geometry::{At, Point, evenly_spaced};
use crate::util::grid::{Grid, Size};
use crate::util::math::Transition;

/// The longer side, in cells, of the grid that holds a footprint.
const SIDE: usize = 200;
/// Over these distances from its footprint, as fractions of the map's longer side, an edit fades from
/// nothing to its whole effect. The manual gives the greater one, plus a cell.
const FADE: Transition = Transition { from: 0.045, to: 0.02 };
/// A river covers this fraction of the map's longer side to each side of its line.
const RIVER_RADIUS: f32 = 0.025;
/// A delta covers this fraction of the map's longer side round the line's end.
const DELTA_RADIUS: f32 = 0.06;

/// The cells of a coarse grid over the map that an edit covers.
pub(super) struct Footprint(Grid<bool>);

impl Footprint {
    fn empty(ground: &EditedLand) -> Self {
        let cells = |pixels: usize| (pixels * SIDE).div_ceil(ground.height.longer_side());
        Self(Grid::filled((cells(ground.height.columns), cells(ground.height.rows)), false))
    }

    /// The footprint of the curves, the volcanoes and the strokes.
    pub fn of_relief(edits: &Edits, ground: &EditedLand) -> Self {
        let mut footprint = Self::empty(ground);
        for curve in &edits.curve {
            for station in CurvePath::of(curve, ground).stations {
                footprint.cover(&[in_shares(station.at, ground)], station.reach() / ground.side());
            }
        }
        for volcano in &edits.volcano {
            footprint.cover(&[volcano.at], volcanoes::reach(volcano, ground) / ground.side());
        }
        edits.stroke.iter().for_each(|it| footprint.cover(&it.points, brushes::reach(it.radius)));
        footprint
    }

    /// The footprint of the lakes and of the strokes of water.
    pub fn of_water(edits: &Edits, ground: &EditedLand) -> Self {
        let mut footprint = Self::empty(ground);
        for stroke in edits.stroke.iter().filter(|it| it.brush == Brush::Water) {
            footprint.cover(&stroke.points, brushes::reach(stroke.radius));
        }
        edits.lake.iter().for_each(|it| {
            footprint.cover(&[it.at], brushes::reach(brushes::BAY_REACH * it.radius))
        });
        footprint
    }

    pub fn of_river(line: &RiverLine, ground: &EditedLand) -> Self {
        let mut footprint = Self::empty(ground);
        let path = Vec::from_iter(line.points.iter().map(|&at| in_shares(at, ground)));
        footprint.cover(&path, RIVER_RADIUS);
        if line.has_delta {
            // The line may run on far out to sea.
            let stations = evenly_spaced(&line.points, 1.0);
            let shore = stations.iter().rfind(|&&at| ground.height.sample_at(at) > 0.0);
            shore.inspect(|&&at| footprint.cover(&[in_shares(at, ground)], DELTA_RADIUS));
        }
        footprint
    }

    /// Covers the ground within `radius` of a path, which is a fraction of the map's longer side.
    fn cover(&mut self, path: &[At], radius: f32) {
        /// Discs lie this fraction of their radius apart, which leaves no notch of a cell between them.
        const SPACING: f64 = 0.25;
        let radius = f64::from(radius * SIDE as f32).max(1.0);
        let line = Vec::from_iter(path.iter().map(|at| at.on(self.0.size())));
        for at in evenly_spaced(&line, SPACING * radius) {
            self.0.disc(at, radius).for_each(|(cell, _)| self.0[cell] = true);
        }
    }

    pub fn is_empty(&self) -> bool {
        !self.0.values.contains(&true)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.values.iter().zip(&other.0.values).any(|(&own, &other)| own && other)
    }

    /// The ground that the edit may change.
    pub fn reach(&self) -> Self {
        Self(self.0.distances().map(|distance| distance < FADE.from * SIDE as f32))
    }

    /// How fully the edit applies to each pixel of a raster: 1 on the footprint, and 0 beyond its reach.
    pub fn weights(&self, size: Size) -> Grid {
        self.0.distances().resized(size).map(|distance| FADE.at(distance / SIDE as f32))
    }

    /// The indices of the footprints, in groups that touch no other group.
    pub fn touching_groups(footprints: impl ExactSizeIterator<Item = Self>) -> Vec<Vec<usize>> {
        let count = footprints.len();
        let (mut joined, mut last) = (UnionFind::new(count), vec![None; SIDE * SIDE]);
        for (index, Self(covered)) in footprints.enumerate() {
            for (last, _) in last.iter_mut().zip(covered.values).filter(|it| it.1) {
                last.replace(index).map(|earlier| joined.union(earlier, index));
            }
        }
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for index in 0..count {
            match groups.iter_mut().find(|group| joined.equiv(group[0], index)) {
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
        groups
    }
}

/// A position in pixels as a recipe would give it.
fn in_shares(at: Point, EditedLand { height, .. }: &EditedLand) -> At {
    At([at.x / height.columns as f64, at.y / height.rows as f64])
}
