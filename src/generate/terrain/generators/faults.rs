//! Fault lines: the map is cut along a random line and one side raised, again and again, by ever less.

use crate::util::geometry::{Vec2, heading};
use crate::util::grid::{Grid, Size};
use crate::util::random::Stream;

/// The last step, where the first is 1.
const LAST_STEP: f64 = 0.1;

/// A point on the line, the direction of the raised side, and the step.
pub(super) fn lines(count: u32, size: Size, key: u32) -> Vec<(Vec2, Vec2, f32)> {
    let stream = &mut Stream::of_key(key);
    let line = |index: u32| {
        let through = Vec2::new(stream.unit() * size.0 as f64, stream.unit() * size.1 as f64);
        (
            through,
            heading(stream.angle()),
            (1.0 - (1.0 - LAST_STEP) * f64::from(index) / f64::from(count)) as f32,
        )
    };
    (0..count).map(line).collect()
}

pub(super) fn cut(count: u32, size: Size, key: u32) -> Grid {
    let lines = lines(count, size, key);
    // A line crosses each row once, so a row is the running sum of its steps.
    Grid::from_rows(size, |y, row| {
        let mut steps = vec![0.0f64; row.len() + 1];
        for &(through, up, step) in &lines {
            let crossing = through.x - (y as f64 + 0.5 - through.y) * up.y / up.x;
            let first_beyond = ((crossing - 0.5).ceil() as usize).min(row.len());
            let raised = if up.x > 0.0 { first_beyond..row.len() } else { 0..first_beyond };
            steps[raised.start] += f64::from(step);
            steps[raised.end] -= f64::from(step);
        }
        let mut height = 0.0;
        for (slot, step) in row.iter_mut().zip(steps) {
            height += step;
            *slot = height as f32;
        }
    })
}
