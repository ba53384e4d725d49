//! Lines that a traced border keeps to exactly: those that the author drew, and those that it had before.

use std::collections::BTreeMap;

use kurbo::{Line as Segment, ParamCurve, ParamCurveNearest};

use super::cost_surface::CostSurface;
use crate::util::geometry::{Point, evenly_spaced};
use crate::world::Line;

/// A traced line follows a drawn one within this many cells. Tracing rounds a sharp corner by nearly as much.
const DRAWN_REACH_CELLS: f64 = 1.5;
/// It follows its earlier course within this many cells, which is the error of tracing that again.
const EARLIER_REACH_CELLS: f64 = 0.8;
/// The most corners of a guide that are put in between two traced points. With more, the guide has gone
/// another way.
const MOST_CORNERS: usize = 6;

/// The default one has no lines, and leaves all as it is traced.
#[derive(Default)]
pub(super) struct Guides {
    /// The drawn lines first, as those win.
    sets: Vec<GuideSet>,
}

struct GuideSet {
    /// In cells.
    lines: Vec<Vec<Point>>,
    reach: f64,
    /// For each column and row, the line and the step of all segments that pass through that cell.
    by_cell: BTreeMap<[i64; 2], Vec<(usize, usize)>>,
}

/// A point on a guide.
#[derive(Clone, Copy)]
struct Foot<'a> {
    line: &'a [Point],
    step: usize,
    at: Point,
}

fn cell_of(at: Point) -> [i64; 2] {
    [at.x, at.y].map(|it| it.floor() as i64)
}

impl GuideSet {
    fn of<'a>(surface: &CostSurface, lines: impl Iterator<Item = &'a Line>, reach: f64) -> Self {
        let lines = Vec::from_iter(lines.map(|it| surface.extent.in_pixels(&surface.height, it)));
        let mut by_cell = BTreeMap::<_, Vec<_>>::new();
        for (index, line) in lines.iter().enumerate() {
            for (step, ends) in line.windows(2).enumerate() {
                for at in evenly_spaced(ends, 0.5) {
                    let known = by_cell.entry(cell_of(at)).or_default();
                    known.extend((known.last() != Some(&(index, step))).then_some((index, step)));
                }
            }
        }
        Self { lines, reach, by_cell }
    }

    fn foot(&self, at: Point) -> Option<Foot<'_>> {
        let ([x, y], cells) = (cell_of(at), self.reach.ceil() as i64);
        let columns = (x - cells..=x + cells)
            .flat_map(|x| self.by_cell.range([x, y - cells]..=[x, y + cells]));
        let feet = columns.flat_map(|(_, segments)| segments).map(|&(index, step)| {
            let line = &self.lines[index];
            let segment = Segment::new(line[step], line[step + 1]);
            Foot { line, step, at: segment.eval(segment.nearest(at, 0.0).t) }
        });
        feet.filter(|it| it.at.distance(at) <= self.reach)
            .min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
    }
}

impl Guides {
    /// All lines are in metres.
    pub fn of<'a>(
        surface: &CostSurface,
        drawn: &[Line],
        earlier: impl Iterator<Item = &'a Line>,
    ) -> Self {
        let mut sets = vec![
            GuideSet::of(surface, drawn.iter(), DRAWN_REACH_CELLS),
            GuideSet::of(surface, earlier, EARLIER_REACH_CELLS),
        ];
        sets.retain(|it| !it.lines.is_empty());
        Self { sets }
    }

    /// A line in cells, with each part that runs along a guide put on that guide.
    pub fn followed(&self, traced: &[Point]) -> Vec<Point> {
        let (mut line, mut before) = (Vec::new(), None::<Foot>);
        for &at in traced {
            let foot = self.sets.iter().find_map(|set| set.foot(at));
            if let Some((from, to)) = before.zip(foot).filter(|(a, b)| std::ptr::eq(a.line, b.line))
            {
                line.extend(corners_between(from, to));
            }
            line.push(foot.map_or(at, |it| it.at));
            before = foot;
        }
        line
    }
}

/// The corners of a guide between two points on it, the short way round if it is a ring.
fn corners_between(from: Foot, to: Foot) -> Vec<Point> {
    let (line, steps) = (from.line, from.line.len() - 1);
    let is_ring = line[0] == line[steps];
    let ahead = |from: usize, to: usize| {
        Some((to + steps - from) % steps)
            .filter(|&it| it <= MOST_CORNERS && (is_ring || to >= from))
    };
    let corners =
        |after: usize, count: usize| (1..=count).map(move |it| line[(after + it) % steps]);
    match (ahead(from.step, to.step), ahead(to.step, from.step)) {
        (Some(count), back) if back.is_none_or(|it| count <= it) => {
            corners(from.step, count).collect()
        }
        (_, Some(count)) => corners(to.step, count).rev().collect(),
        _ => Vec::new(),
    }
}
