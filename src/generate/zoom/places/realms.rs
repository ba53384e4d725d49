//! The realms and borders within a zoom. All realms stay in the list, so that each keeps its index and colour.
//!
//! The "working level" is the resolution at which the root world's land is eroded.

use kurbo::Rect;

use super::super::window::{Window, runs};
use crate::util::clip::clipped_to_rect;
use crate::util::geometry::{Point, Vec2, evenly_spaced, simplified};
use crate::util::math::smoothstep;
use crate::util::noise::Fractal;
use crate::world::{
    Border, Line, People, Places, Province, Realm, Settlement, Society, distance_to_line,
};

/// The wavelength of a border's widest new bends, in cells of the working level.
const BEND_WAVELENGTH_CELLS: f64 = 8.0;
/// How far one unit of their noise moves a border, in the same cells.
const BEND_REACH_CELLS: f64 = 0.9;
/// Each octave's amplitude over that of the one before. It is a little over a half, so that a border
/// is no straighter close in.
const BEND_GAIN: f32 = 0.56;
/// The spacing of the points at which a border is bent, in pixels.
const STEP_PX: f64 = 2.0;
/// How far a simplified border may stray from those points, in pixels. It is too little to be seen.
const TOLERANCE_PX: f64 = 0.1;

/// Gives straight stretches of a border finer bends. It goes by position alone, so a border and the outlines along it stay one line.
struct BorderBends<'a> {
    window: Window<'a>,
    /// The displacement to the east, and that to the south.
    noise: [Fractal; 2],
    reach_m: f64,
    /// The area of the root world whose borders may be bent into the zoom, in its metres.
    near: Rect,
}

impl<'a> BorderBends<'a> {
    fn of(window: Window<'a>) -> Self {
        /// How many fixed-point iterations find the point that is bent to the middle of the zoom.
        const INVERSION_ROUNDS: usize = 8;
        /// The widest margin of `near`, as a multiple of the bends' reach.
        const MOST_MARGIN_REACHES: f64 = 4.0;
        let (root, cell_m) = (window.level.root, window.level.root.working_cell_m());
        let frequency = (1.0 / (BEND_WAVELENGTH_CELLS * cell_m)) as f32;
        let noise = ["borders east", "borders south"].map(|axis| {
            Fractal::new(root.seed.key(axis), frequency, window.level.depth).with_gain(BEND_GAIN)
        });
        let mut bends =
            Self { window, noise, reach_m: BEND_REACH_CELLS * cell_m, near: window.area_m };
        // The broad bends move all of a close zoom alike.
        let (middle, margin) = (window.area_m.center(), window.area_m.size().max_side());
        let source =
            (0..INVERSION_ROUNDS).fold(middle, |source, _| source + (middle - bends.bent(source)));
        bends.near = (window.area_m + (source - middle))
            .inset(margin.min(MOST_MARGIN_REACHES * bends.reach_m));
        bends
    }

    /// Where the bends move a point.
    fn bent(&self, at: Point) -> Point {
        let [east, south] = self.noise.map(|noise| f64::from(noise.far_at(at)));
        at + Vec2::new(east, south) * (self.reach_m * self.freedom(at))
    }

    /// How much of its bends a border gets at a point: none on a line that the author has drawn.
    fn freedom(&self, at: Point) -> f64 {
        /// The bends have their full size this many times their reach away from such a line.
        const FADE_REACHES: f32 = 4.0;
        let drawn = self.window.level.root.places.drawn_borders.iter();
        let gap_m = drawn.map(|ring| distance_to_line(ring, at)).fold(f64::INFINITY, f64::min);
        smoothstep(0.0, FADE_REACHES, (gap_m / self.reach_m) as f32).into()
    }

    /// The line with closely spaced points, each of them bent.
    fn line(&self, line: &[Point]) -> Vec<Point> {
        let points = evenly_spaced(line, STEP_PX * f64::from(self.window.pixel_m()));
        points.into_iter().map(|at| self.bent(at)).collect()
    }

    /// A bent line, simplified and in the zoom's own metres.
    fn finished(&self, line: &[Point]) -> Line {
        let line = simplified(line, TOLERANCE_PX * f64::from(self.window.pixel_m()));
        line.into_iter().map(|at| self.window.clamped_m(at)).collect()
    }
}

fn points(line: &Line) -> Vec<Point> {
    line.iter().map(|&[x, y]| Point::new(x, y)).collect()
}

/// The realms, borders, provinces and peoples, bent and cut to the window, with nothing else.
/// `settlements` are those that the zoom shows.
pub(super) fn cut_to(window: Window, settlements: &[Settlement]) -> Places {
    let (root, bends) = (&window.level.root.places, BorderBends::of(window));
    let ring = |ring: &Line| {
        let near =
            Some(clipped_to_rect(points(ring), bends.near, true)).filter(|ring| ring.len() > 3)?;
        let ring = bends.finished(&clipped_to_rect(bends.line(&near), window.area_m, true));
        (ring.len() > 3).then_some(ring)
    };
    let realm = |realm: &Realm| {
        let seat = realm.capital.and_then(|index| root.settlements.get(index));
        Realm {
            capital: seat.and_then(|seat| settlements.iter().position(|it| it.id == seat.id)),
            outlines: realm.outlines.iter().filter_map(ring).collect(),
            ..realm.clone()
        }
    };
    let mut borders = Vec::new();
    for border in &root.borders {
        let near = clipped_to_rect(points(&border.points), bends.near, false);
        let line = if near.len() > 1 { bends.line(&near) } else { Vec::new() };
        for run in runs(&line, |&at| window.area_m.contains(at)) {
            borders.push(Border { realms: border.realms, points: bends.finished(&line[run]) });
        }
    }
    let cut = |outlines: &[Line]| outlines.iter().filter_map(ring).collect();
    let people = |it: &People| People { outlines: cut(&it.outlines), ..it.clone() };
    let province = |it: &Province| Province { outlines: cut(&it.outlines), ..it.clone() };
    Places {
        realms: root.realms.iter().map(realm).collect(),
        borders,
        peoples: root.peoples.iter().map(people).collect(),
        society: Society {
            provinces: root.society.provinces.iter().map(province).collect(),
            ..Society::default()
        },
        ..Places::default()
    }
}
