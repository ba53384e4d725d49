//! Hedged fields, which line the roads near each settlement. Lengths are in symbol units.

use kurbo::{BezPath, Point, Vec2};

use crate::render::Color;
use crate::render::paths::polylines;
use crate::render::print::MapContext;
use crate::render::print::crowding;
use crate::render::print::occupancy::{OccupancyGrid, ROAD, TREE};
use crate::render::print::pen::{Pen, closed};
use crate::render::scene::Shape;
use crate::util::geometry::{bounds_of, length, normal_at, smoothed};
use crate::util::random::{Stream, hash};
use crate::world::{Biome, Rank, Road, RoadKind};

/// The least reach of fields in black, as a fraction of their reach in colour.
const LEAST_REACH_IN_BLACK: f64 = 0.01;
/// The greatest reach of fields in black, as a fraction of their reach in colour.
const MOST_REACH_IN_BLACK: f64 = 0.8;
/// Fields are shortened from north to south by this factor, as the view is from the south.
const FORESHORTENING: f64 = 0.85;
/// The most by which a field's farther hedge falls short of its row's.
const HEDGE_JITTER: f64 = 0.3;
/// A field must be free from this fraction of the way in from its corners.
const FREE_INSET: f64 = 0.3;
/// The odds that a field is left out, with those behind it.
const GAP_ODDS: f64 = 0.1;
/// The odds that a field has furrows.
const PLOUGHED_ODDS: f64 = 0.55;

/// One row of fields along a road.
struct Row {
    /// The distance of its nearer hedge from the road.
    near: f64,
    /// The greatest distance of its farther hedge.
    far: f64,
    /// How near to a settlement it must be, from 0 at the limit of its reach to 1 at its middle.
    least_nearness: f64,
}

/// The rows on each side of a road, from the road outward.
const ROWS: [Row; 2] = [
    Row { near: 0.75, far: 2.5, least_nearness: 0.0 },
    Row { near: 2.5, far: 4.2, least_nearness: 0.25 },
];
/// The length of a field along its road.
const FRONTAGE: f64 = 2.1;
/// The colours of the crops.
pub(super) const CROPS: [u32; 4] = [0xdcb747, 0xa9b653, 0xc99a52, 0xcfc66a];
/// In a wood, fields reach less far from their settlement by this fraction.
const WOODLAND: f64 = 0.4;

/// How far from a settlement its fields reach.
fn reach(rank: Rank) -> f64 {
    match rank {
        Rank::Capital => 13.0,
        Rank::Port => 9.0,
        Rank::Town => 10.5,
        Rank::Village => 7.0,
        Rank::Hamlet => 5.0,
        Rank::Farm => 4.0,
    }
}

/// Draws the fields, and claims their room.
pub(super) fn draw(context: &MapContext, occupancy: &mut OccupancyGrid) -> Vec<Shape> {
    let MapContext { view, sheet, world, look, .. } = context;
    let unit = context.symbol_unit();
    let homes =
        crowding::select(context, world.places.settlements.iter().collect()).homes.into_iter();
    // Without colour, fields soon crowd a map, so only a large sheet has them.
    let reach_in_black = view.scale.field_reach_in_black.at(sheet.magnification());
    let spread = if look.has_washes {
        unit
    } else {
        unit * reach_in_black.clamp(LEAST_REACH_IN_BLACK, MOST_REACH_IN_BLACK)
    };
    let homes: Vec<_> =
        homes.map(|it| (sheet.point(it.x, it.y), reach(it.rank) * spread)).collect();
    let mut fields = Fields::default();
    for road in world.places.roads.iter().filter(|road| road.kind == RoadKind::Road) {
        fields.line(context, road, &homes, occupancy);
    }
    fields.shapes(context)
}

pub(super) fn is_arable(MapContext { ground, .. }: &MapContext, at: Point) -> bool {
    use Biome::*;
    !matches!(
        ground.biomes[ground.cell(at)],
        Snow | Ice | Marsh | Tundra | Bare | Scorched | SubtropicalDesert
    )
}

/// The parts of all the fields, gathered by the way in which they are drawn.
#[derive(Default)]
struct Fields {
    crops: [BezPath; CROPS.len()],
    hedges: BezPath,
    furrows: Vec<[Point; 2]>,
    bushes: Vec<[Point; 2]>,
}

/// How many more times a road is smoothed to find the direction in which its fields run out.
const COURSE_SMOOTHING: usize = 4;
/// A field is left out unless its farther hedge is this long, as a fraction of [`FRONTAGE`].
const FAR_HEDGE: std::ops::Range<f64> = 0.5..1.8;
/// Ground counts as a wood above this density of trees.
pub(super) const WOODED_DENSITY: f32 = 0.5;
/// A furrow starts this fraction of the way across its field.
const FURROW_START: f64 = 0.14;
/// A furrow ends this fraction of the way across its field.
const FURROW_END: f64 = 0.86;
/// The length of the stroke that draws a bush.
const BUSH_LENGTH: f64 = 0.1;
/// The opacity of a crop's colour.
const CROP_OPACITY: f32 = 0.42;
/// The width of a furrow.
const FURROW_WIDTH: f64 = 0.09;
/// The width of a hedge.
const HEDGE_WIDTH: f64 = 0.11;
/// The width of the stroke that draws a bush.
const BUSH_WIDTH: f64 = 0.36;

/// Points along a line that lie a `step` apart, counted from its nearer end. So the fields at one end
/// of a road stay when its other end moves.
fn paced_from_both_ends(line: &[Point], step: f64) -> Vec<Point> {
    let count = (length(line) / step / 2.0 + 0.75) as usize;
    let paced = |line: &[Point]| {
        let (mut points, mut passed) = (Vec::new(), 0.0);
        for pair in line.windows(2) {
            let span = pair[0].distance(pair[1]);
            while points.len() < count && points.len() as f64 * step < passed + span {
                points.push(pair[0].lerp(pair[1], (points.len() as f64 * step - passed) / span));
            }
            passed += span;
        }
        points
    };
    let backward = paced(&Vec::from_iter(line.iter().rev().copied()));
    paced(line).into_iter().chain(backward.into_iter().rev()).collect()
}

impl Fields {
    /// Lines a road with fields wherever it is within reach of one of the `homes`, each of which is
    /// a settlement's place and its reach.
    fn line(
        &mut self,
        context: &MapContext,
        road: &Road,
        homes: &[(Point, f64)],
        occupancy: &mut OccupancyGrid,
    ) {
        let (MapContext { ground, sheet, world, .. }, unit) = (context, context.symbol_unit());
        let line = smoothed(&paced_from_both_ends(&sheet.line(&road.points), FRONTAGE * unit), 1);
        let course = smoothed(&line, COURSE_SMOOTHING);
        let mut taken = Vec::new();
        for index in (1..line.len())
            .filter(|&it| sheet.neat.contains(line[it]) && occupancy.holds(line[it], ROAD))
        {
            let nearness =
                homes.iter().map(|&(home, reach)| 1.0 - home.distance(line[index]) / reach);
            let nearness = nearness.fold(0.0, f64::max);
            let key = hash(world.seed.key("crops"), ground.cell(line[index]) as u32, 0);
            let stream = &mut Stream::of_key(key);
            for side in [-1.0, 1.0] {
                let corner = |index: usize, out: f64| {
                    let across = normal_at(&course, index) * side * out * unit;
                    line[index] + Vec2::new(across.x, FORESHORTENING * across.y)
                };
                for row in ROWS {
                    let far = row.far + stream.between(-HEDGE_JITTER, 0.0);
                    let corners = [
                        corner(index - 1, row.near),
                        corner(index, row.near),
                        corner(index, far),
                        corner(index - 1, far),
                    ];
                    let middle = corners[0].midpoint(corners[2]);
                    let inner = corners.map(|corner| corner.lerp(middle, FREE_INSET));
                    let is_square =
                        FAR_HEDGE.contains(&(corners[2].distance(corners[3]) / (FRONTAGE * unit)));
                    let is_free =
                        inner.iter().chain([&middle]).all(|&at| !occupancy.holds(at, u8::MAX));
                    let is_wooded = ground.at(&ground.woods, middle) > WOODED_DENSITY;
                    if nearness <= row.least_nearness + WOODLAND * f64::from(is_wooded)
                        || !is_square
                        || !is_free
                        || !is_arable(context, middle)
                        || stream.chance(GAP_ODDS)
                    {
                        break;
                    }
                    taken.push(bounds_of(&inner));
                    self.add(corners, unit, stream);
                }
            }
        }
        taken.into_iter().for_each(|field| occupancy.claim(field, TREE));
    }

    /// Adds a field with a crop, a hedge, two bushes on its far side, and perhaps three furrows.
    fn add(&mut self, corners: [Point; 4], unit: f64, stream: &mut Stream) {
        self.crops[stream.below(CROPS.len())].extend(closed(&corners));
        self.hedges.extend(closed(&corners));
        let [a, b, c, d] =
            if stream.chance(0.5) { corners } else { [1, 2, 3, 0].map(|it| corners[it]) };
        let furrow = |across: f64| {
            [FURROW_START, FURROW_END].map(|end| a.lerp(b, across).lerp(d.lerp(c, across), end))
        };
        if stream.chance(PLOUGHED_ODDS) {
            self.furrows.extend([0.25, 0.5, 0.75].map(furrow));
        }
        for _ in 0..2 {
            let at = corners[2].lerp(corners[3], stream.unit());
            self.bushes.push([at, at + (BUSH_LENGTH * unit, 0.0)]);
        }
    }

    fn shapes(self, context: &MapContext) -> Vec<Shape> {
        let (look, unit) = (&context.look, context.symbol_unit());
        let mut pen = Pen::new(context, Point::ZERO, 1.0);
        for (fields, crop) in self.crops.into_iter().zip(CROPS) {
            pen.wash(fields, Color::hex(crop), CROP_OPACITY);
        }
        pen.ink = if look.has_washes { look.mountain.mix(look.land, 0.2) } else { look.ink };
        pen.stroke(polylines(self.furrows), FURROW_WIDTH * unit);
        pen.ink = if look.has_washes { look.forest.mix(look.ink, 0.42) } else { look.ink };
        pen.stroke(self.hedges, HEDGE_WIDTH * unit);
        pen.stroke(polylines(self.bushes), BUSH_WIDTH * unit);
        pen.shapes
    }
}
