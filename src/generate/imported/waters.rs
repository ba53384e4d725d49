//! Lays an imported map's rivers in its finished land, and gives the traced waters their names.

use super::{ImportedLand, Water};
use crate::generate::drawn_rivers::{RiverLine, cut_valleys};
use crate::generate::terrain::Terrain;
use crate::util::geometry::{Point, encloses, length, point, points_of};
use crate::util::random::Seed;
use crate::util::sorting::Sorting;
use crate::world::{Annotation, Geography, Lake, distance_to_line};

/// A river winds up to this far from its course, in the file's cells.
const SLACK_CELLS: f64 = 0.3;

impl ImportedLand {
    /// Each line has its river's id for a name, until [`Self::name_waters`].
    pub(super) fn lay_rivers(&self, terrain: &mut Terrain, seed: Seed) {
        let side = terrain.height.longer_side();
        let line = |(river, course): (&Water, &Vec<Point>)| {
            let points = course.iter().map(|at| (at.to_vec2() * side as f64).to_point());
            RiverLine {
                name: river.id.clone(),
                slack: SLACK_CELLS * self.cells.spacing * side as f64,
                rises_thin: true,
                ..RiverLine::along(points.collect(), side)
            }
        };
        let lines = Vec::from_iter(self.map.rivers.iter().zip(&self.courses).map(line));
        if !lines.is_empty() {
            cut_valleys(terrain, lines, seed);
        }
    }

    /// A lake parts a river into reaches. All have its name, and the longest has its id and its note.
    pub(in super::super) fn name_waters(&self, world: &mut Geography) {
        for given in &self.map.rivers {
            let rivers = world.waters.rivers.iter_mut();
            let mut reaches =
                Vec::from_iter(rivers.filter(|it| it.id.is_empty() && it.name == given.id));
            reaches.sort_falling(|it| length(&points_of(&it.points)));
            for (number, reach) in (1..).zip(reaches) {
                (reach.id, reach.name, reach.annotation) = given.identity();
                if number > 1 {
                    (reach.id, reach.annotation.note) =
                        (format!("{}-{number}", given.id), String::new());
                }
            }
        }
        let (extent, lakes) = (world.extent, &mut world.waters.lakes);
        for given in &self.map.lakes {
            let middles =
                Vec::from_iter(given.points.iter().map(|&at| point(extent.metres_at(at))));
            let is_by = |lake: &Lake, at: Point| {
                encloses(&points_of(&lake.outline), at)
                    || distance_to_line(&lake.outline, at)
                        < self.cells.spacing * extent.longer_m / 2.0
            };
            let count = |lake: &Lake| middles.iter().filter(|&&at| is_by(lake, at)).count();
            let free = lakes.iter_mut().filter(|it| it.id.is_empty()).map(|it| (count(it), it));
            if let Some((1.., lake)) = free.max_by_key(|it| it.0) {
                (lake.id, lake.name, lake.annotation) = given.identity();
            }
        }
    }
}

impl Water {
    fn identity(&self) -> (String, String, Annotation) {
        (self.id.clone(), self.name.clone(), Annotation::authored(&self.note))
    }
}
