//! Faults: each lifts one side over the other, slides the two past each other, and crushes the rock between.

use crate::util::geometry::heading;
use crate::util::grid::{Grid, Size};
use crate::util::math::{greater, vectorised};
use crate::util::noise::Fractal;
use crate::util::random::Stream;

/// Lengths are shares of the map's longer side.
struct FaultLine {
    middle: (f32, f32),
    along: (f32, f32),
    half_length: f32,
    /// From −1 to 1, each.
    throw: f32,
    slip: f32,
}

pub(super) struct Faults {
    faults: Vec<FaultLine>,
    bends: Fractal,
}

impl Faults {
    /// Most run along the `strike`, and some across it. `length` is that of a usual one.
    pub fn new(count: usize, strike: f64, length: f64, stream: &mut Stream) -> Self {
        /// The odds of a cross fault, and its angle in radians.
        const ACROSS: (f64, f64) = (0.3, 1.1);
        const SCATTER: f64 = 0.25; // radians
        let bends = Fractal::new(stream.key(), (2.0 / length) as f32, 3);
        let fault = |_| {
            let turn = if stream.chance(ACROSS.0) { ACROSS.1 } else { 0.0 };
            let along = heading(strike + turn + stream.between(-SCATTER, SCATTER));
            let mut between = |low, high| stream.between(low, high) as f32;
            FaultLine {
                middle: (between(0.0, 1.0), between(0.0, 1.0)),
                along: (along.x as f32, along.y as f32),
                half_length: between(0.25 * length, 0.75 * length),
                throw: between(-1.0, 1.0),
                slip: between(-1.0, 1.0),
            }
        };
        Self { faults: (0..count).map(fault).collect(), bends }
    }

    /// How far the ground is lifted, from about −1 to 1.
    pub fn throws(&self, size: Size) -> Grid {
        self.summed(
            size,
            #[inline(always)]
            |fault, across| fault.throw * offset(across),
        )
    }

    /// How far the ground has slid to the east and to the south, from about −1 to 1.
    pub fn slips(&self, size: Size) -> [Grid; 2] {
        [
            self.summed(
                size,
                #[inline(always)]
                |fault, across| fault.slip * fault.along.0 * offset(across),
            ),
            self.summed(
                size,
                #[inline(always)]
                |fault, across| fault.slip * fault.along.1 * offset(across),
            ),
        ]
    }

    /// Near 1 in the crushed rock.
    pub fn crushed(&self, size: Size) -> Grid {
        const WIDTH: f32 = 0.04; // of half a fault's length
        self.summed(
            size,
            #[inline(always)]
            |_, across| greater(1.0 - across.abs() / WIDTH, 0.0),
        )
    }

    /// `effect` is given the distance from a fault in half its length, and fades toward its ends.
    fn summed(&self, size: Size, effect: impl Fn(&FaultLine, f32) -> f32 + Sync) -> Grid {
        const BEND: f32 = 0.07; // of half a fault's length
        let (bends, pixel) = (self.bends.broad_raster(size), 1.0 / size.0.max(size.1) as f32);
        Grid::from_rows(size, |y, row| {
            vectorised(
                #[inline(always)]
                || {
                    for fault in &self.faults {
                        let south = ((y as f32 + 0.5) * pixel - fault.middle.1) / fault.half_length;
                        if south.abs() > 1.5 {
                            continue;
                        }
                        for ((x, sum), bend) in (0i32..).zip(row.iter_mut()).zip(bends.row(y)) {
                            let east =
                                ((x as f32 + 0.5) * pixel - fault.middle.0) / fault.half_length;
                            let along = east * fault.along.0 + south * fault.along.1;
                            let across = south * fault.along.0 - east * fault.along.1 + BEND * bend;
                            *sum += greater(1.0 - along * along, 0.0) * effect(fault, across);
                        }
                    }
                },
            );
        })
    }
}

/// Steps from −1 to 1 at the fault, and dies away on both sides, which tilts the blocks.
#[inline(always)]
fn offset(across: f32) -> f32 {
    const STEP_WIDTH: f32 = 0.012;
    let fading = greater(1.0 - across.abs(), 0.0);
    fading * fading * across / (across.abs() + STEP_WIDTH)
}
