//! Lays out the ranges. A crest is followed from peak to peak along the high ground, and spurs lead
//! down from it. Lengths are in symbol units. The *ruggedness* of ground is a weighted sum of its
//! blurred heights, over the height that symbols are judged against.
//!
//! Each peak of a crest follows from the one before, so the crests go by the land alone. Only then do they
//! make way for roads and places, which thus move no far peak.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{Point, Vec2};

use super::peak::{Form, Peak};
use crate::render::look::ByMedium;
use crate::render::print::MapContext;
use crate::render::print::ground::coarse;
use crate::render::print::occupancy::{MARK, OccupancyGrid, RIVER, ROAD, WATER};
use crate::util::geometry::heading;
use crate::util::grid::Grid;
use crate::util::math::Transition;
use crate::util::random::{hash, hash_unit};
use crate::util::sorting::Sorting;
use crate::world::{Biome, LandmarkKind};

/// The height of a crest's peak on the least rugged ground that has one.
const LEAST_HEIGHT: f64 = 4.7;
/// The height of a peak on the most rugged ground.
const GREATEST_HEIGHT: f64 = 13.5;
/// The ruggedness that a peak of the least height stands for.
const LEAST_RUGGEDNESS: f32 = 0.23;
/// The ruggedness that a peak of the greatest height stands for.
const GREATEST_RUGGEDNESS: f32 = 0.9;
/// A spur ends at this height, where hills take over.
const LOWEST: f64 = 3.4;
/// The greatest fraction of the land that crests may stand on.
const MOST_LAND: ByMedium<f32> = ByMedium { color: 0.24, black: 0.16 };
/// Ground with less relief than this gets only hills.
const LEAST_RELIEF_M: f32 = 300.0;
/// The greatest height of a round fell.
const TALLEST_FELL: f64 = 6.2;
/// Ground with less relief than this gets round fells, and not crags.
const CRAG_RELIEF_M: f32 = 650.0;
/// The fixed part of the distance from one peak of a crest to the next.
const STEP: f64 = 1.7;
/// What each unit of a peak's height adds to that distance.
const STEP_PER_HEIGHT: f64 = 0.84;
/// Each peak of a spur has this fraction of the last one's height.
const SPUR_FALL: f64 = 0.68;
/// Peaks stand closer from north to south by this factor, as the view is from the south.
const DEPTH: f64 = 0.8;
/// The most that a peak's height may be over its distance from a road, so that a crest sinks to a pass.
const STEEPEST: f64 = 1.55;
/// The least gap between peaks of two great crests, over the sum of their heights.
const GREAT_CREST_GAP: f64 = 1.35;
/// The least gap from a lesser crest or a volcano, over the sum of the two peaks' heights.
const LESSER_CREST_GAP: f64 = 1.05;
/// The least gap between peaks as a crest is followed, over the sum of their heights.
const PEAK_GAP: f64 = 0.6;
/// The side of a square of the index by which nearby peaks are found.
const SQUARE: f64 = 24.0;

/// Fells grade into the tallest crags over these multiples of the relief that makes a crag.
const FELL_TO_CRAG: Transition = Transition { from: 0.8, to: 1.35 };
/// The blur that gives the height at a point.
const NEAR_BLUR: f64 = 0.8;
/// The blur that gives the height round about it.
const AROUND_BLUR: f64 = 2.5;
/// The blur that gives the height of a whole range's flanks.
const FLANK_BLUR: f64 = 9.0;
/// The weight of the height at a point in its ruggedness, where ranges have their true width.
const BROAD_NEAR_WEIGHT: f32 = 0.35;
/// The weight of the height round about.
const AROUND_WEIGHT: f32 = 0.45;
/// The weight of the height above the flanks, which picks out the crests of broad ranges.
const CREST_WEIGHT: f32 = 1.2;
/// The weight of the height at a point, where ranges are narrow.
const NEAR_WEIGHT: f32 = 0.6;
/// A crest starts on ground of this many times the least ruggedness.
const CREST_START: f32 = 1.15;
/// The fraction of such points that are tried.
const START_ODDS: f32 = 0.25;
/// A coarse pixel holds a thing that covers more than this fraction of it.
const LEAST_COVER: f32 = 0.2;
/// The fraction of the distance to a shore or a mark that a mountain may use.
const SHORE_CLEARANCE: f32 = 0.72;
/// How far a mountain may reach over a stream.
const STREAM_OVERLAP: f32 = 1.6;
/// The most that a volcano's height may be over its distance from a mark.
const VOLCANO_ROOM: f64 = 0.85;
/// A volcano is this much taller than another peak on such ground.
const VOLCANO_LIFT: f64 = 4.5;
/// A named summit is taller than its neighbours by this factor.
const SUMMIT_LIFT: f64 = 1.08;
/// The lowest named summit is this much taller than the end of a spur.
const SUMMIT_MARGIN: f64 = 0.5;
/// The most by which the ruggedness of the highest land is stretched when the rest is left out.
const MOST_STRETCH: f32 = 2.0;
/// That land is chosen in steps of this much ruggedness, so that a small edit seldom alters every peak.
const RUGGEDNESS_STEP: f32 = 0.04;
/// A crest ends on ground of this fraction of the least ruggedness.
const CREST_END: f32 = 0.8;
/// The fraction of the usual gap that a peak keeps from the one two before it on its crest.
const NEIGHBOUR_GAP: f64 = 0.8;
/// The height of the highest ground near a point, over the blurred height there.
const SUMMIT_OVER_BLURRED: f32 = 1.12;
/// A cap of snow grows over these temperatures.
const SNOWY: Transition = Transition { from: Biome::FREEZING + 0.12, to: -0.1 };
/// A peak has no snow until it is this far through those temperatures.
const LEAST_COLD: f64 = 0.03;
/// The fraction of a peak's height under the smallest cap.
const LEAST_SNOW: f64 = 0.26;
/// What the greatest cold adds to that fraction.
const SNOW_GROWTH: f64 = 0.24;
/// A spur of crags goes on as fells below this height.
const LOWEST_CRAG: f64 = 4.0;
/// Out of a pass, each peak of a crest is at most this many times as tall as the last.
const RISE: f64 = 1.6;
/// How far from straight back a crest may set out on its second side, in radians.
const BACK_TURN: f64 = 1.0;
/// A spur lies behind its crest if it runs north by more than this fraction of its length.
const NORTHWARD: f64 = 0.6;
/// Only a taller peak has a spur behind it.
const LEAST_WITH_A_BACK_SPUR: f64 = 7.0;
/// How far from square to its crest a spur may set out, in radians.
const SPUR_TURN: f64 = 0.6;
/// The least distance to the next peak, over the usual one.
const LEAST_STRIDE: f64 = 0.85;
/// The range over which that varies at random.
const STRIDE_RANGE: f64 = 0.35;
/// A crest may not pass nearer than this to anything that it may not hide.
const LEAST_CLEARANCE: f32 = 1.8;
/// The fractions of the way from peak to peak at which that is tested.
const ALONG_A_STEP: [f64; 3] = [0.3, 0.5, 0.7];
/// A peak comes to stand straight behind another as the eastward part of the step falls over these
/// values.
const STACKED: Transition = Transition { from: 0.55, to: 0.15 };
/// The cost of each radian that a crest turns, which keeps it from wandering.
const TURN_COST: f32 = 0.03;
/// The cost of a peak that stands straight behind another.
const STACK_COST: f32 = 0.3;
/// The merit of a step to ground of the height that symbols are judged against.
const HEIGHT_MERIT: f32 = 2.0;
/// The least height of a crest's peak, over what its ground allows.
const LEAST_CREST_PEAK: f64 = 0.74;
/// The range over which that varies at random.
const CREST_UNEVENNESS: f64 = 0.36;
/// The least height of a spur's peak, over what its ground allows.
const LEAST_SPUR_PEAK: f64 = 0.9;
/// The range over which that varies at random.
const SPUR_UNEVENNESS: f64 = 0.15;
/// The most that a crest or a spur turns at each later peak, in radians.
const MOST_TURN: f64 = 0.9;

/// The peaks so far, and the fields that guide further ones.
struct RangeLayout<'a> {
    context: &'a MapContext<'a>,
    unit: f64,
    /// The height above the floor in metres, without its smallest forms.
    relief: Grid,
    /// How mountainous the ground is.
    ruggedness: Grid,
    /// The distance to the water that a mountain may not hide, in symbol units.
    clearance: Grid,
    peaks: Vec<Peak>,
    /// The indices of the peaks in each square of the sheet.
    by_square: BTreeMap<(i64, i64), Vec<usize>>,
    tallest: f64,
}

/// All the peaks of the sheet: first those with names, then the crests through them, and then
/// further crests and their spurs, from the highest ground down.
pub(in crate::render::print) fn peaks(
    context: &MapContext,
    occupancy: &OccupancyGrid,
) -> Vec<Peak> {
    let MapContext { ground, design, world, look, .. } = context;
    let (unit, top, land) =
        (context.symbol_unit(), ground.great_height_m(), coarse(&ground.relief(), 2));
    let cell = 2.0 * ground.pitch / unit;
    let [near, around, flanks] =
        [NEAR_BLUR, AROUND_BLUR, FLANK_BLUR].map(|blur| land.blurred((blur / cell) as f32));
    let mut ruggedness = Grid::from_index(land.size(), |it| match design.has_broad_ranges {
        true => {
            (BROAD_NEAR_WEIGHT * near[it]
                + AROUND_WEIGHT * around[it]
                + CREST_WEIGHT * (around[it] - flanks[it]))
                / top
        }
        false => (NEAR_WEIGHT * near[it] + AROUND_WEIGHT * around[it]) / top,
    });
    keep_to_the_crests(&mut ruggedness, &land, MOST_LAND.of(look));
    let key = world.seed.key("peaks");
    let is_ridge = |&it: &usize| {
        ruggedness[it] > CREST_START * LEAST_RUGGEDNESS
            && near[it] > around[it]
            && hash_unit(key, it as u32, 1) < START_ODDS
    };
    let mut starts: Vec<usize> = (0..land.len()).filter(is_ridge).collect();
    starts.sort_falling(|&it| around[it]);
    let starts = Vec::from_iter(starts.into_iter().map(|it| ground.centre_in(&land, it)));
    let relief = Grid::from_index(land.size(), |it| (near[it] + around[it]) / 2.0);
    let (clearance, (peaks, by_square)) = (clearance(occupancy, cell as f32), Default::default());
    let mut layout = RangeLayout {
        context,
        unit,
        relief,
        ruggedness,
        clearance,
        peaks,
        by_square,
        tallest: 0.0,
    };
    layout.add_landmarks(&distances_from(occupancy, MARK), cell as f32);
    layout.add_crests(&starts);
    making_way(context, layout.peaks, &room_from_works(occupancy, cell as f32))
}

/// Lowers the peaks beside roads and marks, and takes out those that have no `room`. A crest does not
/// cross a road.
fn making_way(context: &MapContext, peaks: Vec<Peak>, room: &Grid) -> Vec<Peak> {
    let room_at = |at: Point| context.ground.sample(room, at);
    let (mut kept, mut places) = (Vec::<Peak>::new(), Vec::<Option<usize>>::new());
    for peak in peaks {
        let most = STEEPEST * f64::from(room_at(peak.at));
        let height = match peak.landmark {
            Some(_) if peak.form == Form::Volcano => peak.height,
            Some(_) => peak.height.min(most.max(LOWEST + SUMMIT_MARGIN)),
            None => peak.height.min(most),
        };
        let is_reached = |&other: &usize| {
            ALONG_A_STEP
                .iter()
                .all(|&it| room_at(kept[other].at.lerp(peak.at, it)) > LEAST_CLEARANCE)
        };
        let joins = peak.joins.and_then(|it| places[it]).filter(is_reached);
        let stays = height == peak.height || height > LOWEST;
        places.push(stays.then_some(kept.len()));
        kept.extend(stays.then_some(Peak { height, joins, ..peak }));
    }
    kept
}

/// The distance from anything with these `flags`, in the pixels of a grid that is half as fine.
fn distances_from(occupancy: &OccupancyGrid, flags: u8) -> Grid {
    let holds = coarse(&occupancy.flags.map(|held| f32::from(held & flags != 0)), 2);
    holds.map(|fraction| fraction > LEAST_COVER).distances()
}

/// The distance to the water that a mountain may not hide, on a grid whose pixel is `cell` units. A flank
/// may hide the head of a stream, but it must end short of the shore.
fn clearance(occupancy: &OccupancyGrid, cell: f32) -> Grid {
    let [mut clearance, streams] = [WATER, RIVER].map(|flags| distances_from(occupancy, flags));
    clearance.update(|it, shore| {
        (SHORE_CLEARANCE * shore * cell).min(streams[it] * cell + STREAM_OVERLAP)
    });
    clearance
}

/// The same for what people have built. A flank may reach a road, but it must end short of a mark.
fn room_from_works(occupancy: &OccupancyGrid, cell: f32) -> Grid {
    let [mut room, roads] = [MARK, ROAD].map(|flags| distances_from(occupancy, flags));
    room.update(|it, mark| (SHORE_CLEARANCE * mark * cell).min(roads[it] * cell));
    room
}

/// Where most of the land is high, only its highest `fraction` counts as mountains, or they would be a carpet.
fn keep_to_the_crests(ruggedness: &mut Grid, land: &Grid, fraction: f32) {
    let on_land = (0..land.len()).step_by(7).filter(|&cell| land[cell] > 0.0);
    let mut sample: Vec<f32> = on_land.map(|cell| ruggedness[cell]).collect();
    sample.sort_falling(|&it| it);
    let least = sample.get((fraction * sample.len() as f32) as usize).copied().unwrap_or_default();
    let least = (least / RUGGEDNESS_STEP).round() * RUGGEDNESS_STEP;
    if LEAST_RUGGEDNESS < least && least < GREATEST_RUGGEDNESS {
        let stretch = ((GREATEST_RUGGEDNESS - LEAST_RUGGEDNESS) / (GREATEST_RUGGEDNESS - least))
            .min(MOST_STRETCH);
        ruggedness.update(|_, it| LEAST_RUGGEDNESS + (it - least) * stretch);
    }
}

fn height_for(ruggedness: f32) -> f64 {
    let fraction = ((ruggedness - LEAST_RUGGEDNESS) / (GREATEST_RUGGEDNESS - LEAST_RUGGEDNESS))
        .clamp(0.0, 1.0);
    LEAST_HEIGHT + (GREATEST_HEIGHT - LEAST_HEIGHT) * f64::from(fraction)
}

fn form_for(relief_m: f32) -> Form {
    if relief_m < CRAG_RELIEF_M { Form::Fell } else { Form::Crag }
}

impl RangeLayout<'_> {
    /// Adds a peak for each volcano, and then for each named or high summit that has room. `from_marks` is
    /// the distance from any mark, in pixels of `cell` units.
    fn add_landmarks(&mut self, from_marks: &Grid, cell: f32) {
        /// A summit without a name needs this fraction of the height that symbols are judged against.
        /// A lower one would be a lone mountain on a plain.
        const LEAST_NAMELESS: f32 = 0.5;
        let MapContext { ground, sheet, world, .. } = self.context;
        let mut named: Vec<_> = world.places.landmarks.iter().enumerate().collect();
        named.retain(|(_, it)| match it.kind {
            LandmarkKind::Summit => {
                let is_high =
                    it.height_m - ground.floor_m > LEAST_NAMELESS * ground.great_height_m();
                is_high || !it.name.is_empty() || it.annotation.changed
            }
            kind => kind == LandmarkKind::Volcano,
        });
        named.sort_on(|(_, it)| it.kind != LandmarkKind::Volcano);
        for (index, landmark) in named {
            let at = sheet.point(landmark.x, landmark.y);
            let relief_m = landmark.height_m - ground.floor_m;
            let (form, height) = match landmark.kind {
                LandmarkKind::Volcano => {
                    let room = VOLCANO_ROOM * f64::from(ground.sample(from_marks, at) * cell);
                    let height = VOLCANO_LIFT + height_for(relief_m / ground.great_height_m());
                    (Form::Volcano, height.min(room.max(LEAST_HEIGHT)))
                }
                _ => (
                    form_for(relief_m),
                    (SUMMIT_LIFT * self.height_at(at)).max(LOWEST + SUMMIT_MARGIN),
                ),
            };
            let is_wanted = landmark.annotation.changed || form == Form::Volcano;
            if sheet.neat.contains(at) && (is_wanted || self.has_room(at, height, None, PEAK_GAP)) {
                let peak = self.add(at, height, None);
                self.peaks[peak] = Peak { form, landmark: Some(index), ..self.peaks[peak] };
            }
        }
    }

    /// Adds a crest through each named summit, and through each of the `starts` that has room: first
    /// those that lie far apart, with their spurs, and then lesser ones between.
    fn add_crests(&mut self, starts: &[Point]) {
        let mut crests = Vec::new();
        for peak in 0..self.peaks.len() {
            if self.peaks[peak].form != Form::Volcano {
                crests.extend(self.crest_through(peak));
            }
        }
        for gap in [GREAT_CREST_GAP, LESSER_CREST_GAP] {
            for &at in starts {
                let height = self.height_at(at);
                if height > LEAST_HEIGHT && self.is_high(at) && self.has_room(at, height, None, gap)
                {
                    let peak = self.add(at, height, None);
                    crests.extend(self.crest_through(peak));
                }
            }
            self.add_spurs(std::mem::take(&mut crests));
        }
    }

    fn sample(&self, field: &Grid, at: Point) -> f32 {
        self.context.ground.sample(field, at)
    }

    /// The height of a peak that would stand at a point.
    fn height_at(&self, at: Point) -> f64 {
        let room = STEEPEST * f64::from(self.sample(&self.clearance, at));
        // A fell is low, and grades into the crags.
        let cragginess = FELL_TO_CRAG.at(self.sample(&self.relief, at) / CRAG_RELIEF_M);
        let most = TALLEST_FELL + (GREATEST_HEIGHT - TALLEST_FELL) * f64::from(cragginess);
        height_for(self.sample(&self.ruggedness, at)).min(room).min(most)
    }

    /// Whether the ground at a point is high enough for a crest or a spur to go on.
    fn is_high(&self, at: Point) -> bool {
        self.context.ground.area.contains(at)
            && self.sample(&self.ruggedness, at) > CREST_END * LEAST_RUGGEDNESS
            && self.sample(&self.relief, at) > LEAST_RELIEF_M
    }

    fn square(&self, at: Point) -> (i64, i64) {
        let [x, y] = [at.x, at.y].map(|mm| (mm / self.unit / SQUARE).floor() as i64);
        (x, y)
    }

    /// Whether a peak of this `height` would keep the `gap` from all others. The peak that it
    /// `follows`, and the one before that, may stand nearer.
    fn has_room(&self, at: Point, height: f64, follows: Option<usize>, gap: f64) -> bool {
        let reach = Vec2::splat(gap * (height + self.tallest) * self.unit);
        let ((west, north), (east, south)) = (self.square(at - reach), self.square(at + reach));
        let before = follows.and_then(|it| self.peaks[it].joins);
        let near = (west..=east).flat_map(|x| self.by_square.range((x, north)..=(x, south)));
        near.flat_map(|(_, peaks)| peaks).all(|&index| {
            let (other, apart) = (&self.peaks[index], (self.peaks[index].at - at) / self.unit);
            let gap = match other.form {
                Form::Volcano => LESSER_CREST_GAP,
                _ if Some(index) == before => NEIGHBOUR_GAP * gap,
                _ => gap,
            };
            let apart = Vec2::new(apart.x, apart.y / DEPTH).hypot();
            Some(index) == follows || apart > gap * (height + other.height)
        })
    }

    fn key_at(&self, at: Point) -> u32 {
        hash(self.context.world.seed.key("crests"), self.context.ground.cell(at) as u32, 0)
    }

    /// Adds a peak, with its form and its snow, and returns its index.
    fn add(&mut self, at: Point, height: f64, joins: Option<usize>) -> usize {
        let MapContext { ground, sheet, world, .. } = self.context;
        let southing = ((sheet.place.inverse() * at).y / world.extent.height_m()) as f32;
        // A symbol stands for the highest ground near it.
        let relief_m = SUMMIT_OVER_BLURRED * self.sample(&self.relief, at);
        let temperature = world.ground.climate.temperature_at(ground.floor_m + relief_m, southing);
        let cold = f64::from(SNOWY.at(temperature));
        let snow = if cold > LEAST_COLD && height > LEAST_HEIGHT {
            LEAST_SNOW + SNOW_GROWTH * cold
        } else {
            0.0
        };
        // The spurs of a range are as rugged as its crest, until they are low.
        let is_a_crag =
            joins.is_some_and(|it| self.peaks[it].form == Form::Crag) && height > LOWEST_CRAG;
        let form = if is_a_crag { Form::Crag } else { form_for(relief_m) };
        self.by_square.entry(self.square(at)).or_default().push(self.peaks.len());
        self.peaks.push(Peak {
            snow,
            joins,
            key: self.key_at(at),
            ..Peak::alone(at, height, form)
        });
        self.tallest = self.tallest.max(height);
        self.peaks.len() - 1
    }

    /// Follows a crest both ways from a peak. Returns each of its peaks, with the crest's bearing
    /// there.
    fn crest_through(&mut self, peak: usize) -> Vec<(usize, f64)> {
        let mut crest = self.follow(peak, 0.0, PI, RISE);
        let bearing = crest.first().map_or(0.0, |first| first.1);
        crest.extend(self.follow(peak, bearing + PI, BACK_TURN, RISE));
        crest.push((peak, bearing));
        crest
    }

    /// Follows a spur down each side of each peak of the `crests`, the tallest first.
    fn add_spurs(&mut self, mut crests: Vec<(usize, f64)>) {
        crests.sort_falling(|it| self.peaks[it.0].height);
        for (peak, bearing) in crests {
            for bearing in [bearing - FRAC_PI_2, bearing + FRAC_PI_2] {
                // A low spur behind its crest would only fret the skyline.
                if heading(bearing).y > -NORTHWARD
                    || self.peaks[peak].height > LEAST_WITH_A_BACK_SPUR
                {
                    self.follow(peak, bearing, SPUR_TURN, SPUR_FALL);
                }
            }
        }
    }

    /// Adds peak after peak from the peak `last`, each on the highest ground within `turn` radians
    /// of the `bearing`, and at most `growth` times as tall as the one before. Returns them with
    /// their bearings.
    fn follow(
        &mut self,
        mut last: usize,
        mut bearing: f64,
        mut turn: f64,
        growth: f64,
    ) -> Vec<(usize, f64)> {
        let (mut followed, top) = (Vec::new(), self.context.ground.great_height_m());
        loop {
            let from = self.peaks[last];
            let chance = |draw: u32| f64::from(hash_unit(from.key, draw, growth.to_bits() as u32));
            let stride = (LEAST_STRIDE + STRIDE_RANGE * chance(1))
                * (STEP + STEP_PER_HEIGHT * from.height)
                * self.unit;
            let step = |index: i32| {
                let swerve = turn * f64::from(index) / 6.0;
                let way = heading(bearing + swerve);
                let at = from.at + Vec2::new(way.x, DEPTH * way.y) * stride;
                let height = self.height_at(at).min(growth * from.height);
                let is_open = |fraction| {
                    self.sample(&self.clearance, from.at.lerp(at, fraction)) > LEAST_CLEARANCE
                };
                let fits =
                    height > LOWEST && self.is_high(at) && ALONG_A_STEP.into_iter().all(is_open);
                // Peaks that stand straight behind each other would look like a fir tree.
                let stacking = STACKED.at(way.x.abs() as f32);
                let merit = HEIGHT_MERIT * self.sample(&self.relief, at) / top
                    - TURN_COST * swerve.abs() as f32
                    - STACK_COST * stacking;
                (fits && self.has_room(at, height, Some(last), PEAK_GAP))
                    .then_some((merit, at, height, swerve))
            };
            let Some((_, at, height, swerve)) =
                (-6..=6).filter_map(step).max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return followed;
            };
            // No two neighbours on a crest are of one height.
            let unevenness = if growth > 1.0 {
                LEAST_CREST_PEAK + CREST_UNEVENNESS * chance(2)
            } else {
                LEAST_SPUR_PEAK + SPUR_UNEVENNESS * chance(2)
            };
            (last, bearing, turn) =
                (self.add(at, height * unevenness, Some(last)), bearing + swerve, MOST_TURN);
            followed.push((last, bearing));
        }
    }
}
