//! Cuts a U-shaped trough round each place on a glacier's flow line.

use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::math::{greater, lerp, lesser, smoothstep, vectorised};

/// In half widths: the cut fades out between these, where the walls meet the old slopes.
const SHOULDER: (f32, f32) = (1.3, 2.6);
const KNOB_BLUR_PX: f32 = 4.0; // relief finer than this survives on the walls
const KNOB_SHARE: f32 = 0.7; // by this share, or they would be as smooth as a pipe

/// One place on a flow line, in pixels.
pub(super) struct Section {
    pub at: Point,
    pub bed_m: f32,
    /// Where the floor has curved up into the wall.
    pub half_width: f32,
    /// Whether the bed rises downstream.
    pub holds_a_lake: bool,
}

/// The floor is a parabola, up to where it rises by `wall_rise` over one cell.
pub(super) fn carve(height: &mut Grid, sections: &[Section], wall_rise: f32) {
    let mut by_row = vec![Vec::new(); height.rows];
    for section in sections {
        let (y, reach) = (section.at.y as f32, SHOULDER.1 * section.half_width);
        let rows = (y - reach) as usize..((y + reach) as usize + 1).min(height.rows);
        rows.for_each(|row| by_row[row].push(section));
    }
    let mut knobs = height.blurred(KNOB_BLUR_PX);
    knobs.update(
        |cell, smooth| if height[cell] > 0.0 { KNOB_SHARE * (height[cell] - smooth) } else { 0.0 },
    );
    height.update_rows(|y, row| {
        let old = row.to_vec();
        vectorised(
            #[inline(always)]
            || {
                for &&Section { at, bed_m, half_width, .. } in &by_row[y] {
                    let (middle, south) = (at.x as f32 - 0.5, y as f32 + 0.5 - at.y as f32);
                    let reach = greater(
                        SHOULDER.1 * SHOULDER.1 * half_width * half_width - south * south,
                        0.0,
                    )
                    .sqrt();
                    let span = ((middle - reach) as usize).min(row.len())
                        ..((middle + reach) as usize + 1).min(row.len());
                    for ((x, height), (&old, &knob)) in (span.start as i32..)
                        .zip(&mut row[span.clone()])
                        .zip(old[span.clone()].iter().zip(&knobs.row(y)[span]))
                    {
                        let east = x as f32 - middle;
                        let out = (east * east + south * south).sqrt() / half_width;
                        let curved = lesser(out, 1.0);
                        let trough = bed_m
                            + wall_rise * half_width * (0.5 * curved * curved + out - curved)
                            + curved * knob;
                        *height = lesser(
                            *height,
                            lerp(old, trough, smoothstep(SHOULDER.1, SHOULDER.0, out)),
                        );
                    }
                }
            },
        );
    });
}
