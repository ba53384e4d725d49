//! Runs a kernel over every land cell and its neighbours, in vectors and on all threads.
//!
//! Fields are flat arrays with a margin, so a kernel reads its neighbours with no test for the edge.
//! It works on blocks held on the stack, so the compiler can see that no output overlaps an input.

use std::ops::Range;

use rayon::prelude::*;

use super::{Grid, STEPS, Size};
use crate::math::vectorised;

pub(crate) const LANES: usize = 64;
pub(crate) type Block = [f32; LANES];

/// One ring of cells round the grid is swept, and one more is there to be read.
const MARGIN: usize = 2;

pub(crate) struct Stencil {
    size: Size,
    stride: usize,
    /// For each row, the columns to sweep, in whole blocks.
    spans: Vec<Range<usize>>,
}

impl Stencil {
    /// Covers the cells above 0 and their neighbours.
    pub fn over_land(height: &Grid) -> Self {
        let land_in = |y: usize| {
            let row = height.row(y);
            Some((row.iter().position(|&h| h > 0.0)?, row.iter().rposition(|&h| h > 0.0)?))
        };
        let land: Vec<_> = (0..height.height).map(land_in).collect();
        let span = |row: usize| {
            let near = land.iter().take((row + 2).saturating_sub(MARGIN));
            let near = near.skip(row.saturating_sub(MARGIN + 1)).flatten();
            near.copied().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).map_or(
                0..0,
                |(first, last)| {
                    let start = first + MARGIN - 1;
                    start..start + (last - first + 3).next_multiple_of(LANES)
                },
            )
        };
        let spans = (0..height.height + 2 * MARGIN).map(span).collect();
        Self { size: height.size(), stride: height.width + 2 * MARGIN + LANES, spans }
    }

    pub fn zeros(&self) -> Vec<f32> {
        vec![0.0; self.stride * self.spans.len()]
    }

    /// A field that holds `value` of each of the grid's indices, and 0 in the margin.
    pub fn field(&self, value: impl Fn(usize) -> f32 + Sync) -> Vec<f32> {
        let (width, height) = self.size;
        let mut field = self.zeros();
        field.par_chunks_mut(self.stride).skip(MARGIN).take(height).enumerate().for_each(
            |(y, row)| {
                row[MARGIN..][..width]
                    .iter_mut()
                    .enumerate()
                    .for_each(|(x, slot)| *slot = value(y * width + x));
            },
        );
        field
    }

    /// A field in which the margin repeats the grid's edge.
    pub fn field_with_edge(&self, value: impl Fn(usize) -> f32 + Sync) -> Vec<f32> {
        let (width, height) = self.size;
        let inside = |at: usize, count: usize| at.saturating_sub(MARGIN).min(count - 1);
        let size = (self.stride, self.spans.len());
        Grid::from_fn(size, |x, y| value(inside(y, height) * width + inside(x, width))).values
    }

    /// Where one of the grid's indices lies in a field.
    pub fn place(&self, index: usize) -> usize {
        (index / self.size.0 + MARGIN) * self.stride + index % self.size.0 + MARGIN
    }

    pub fn grid(&self, field: &[f32]) -> Grid {
        Grid::from_rows(self.size, |y, row| {
            row.copy_from_slice(&field[self.place(y * self.size.0)..][..row.len()])
        })
    }

    /// The block of `field` that lies one step from the block at `start`.
    #[inline(always)]
    pub fn beside<'a>(&self, field: &'a [f32], start: usize, direction: usize) -> &'a Block {
        let (dx, dy) = STEPS[direction];
        block(field, start.wrapping_add_signed(dy * self.stride as isize + dx))
    }

    /// Lets `kernel` change each block of `outputs`, given where it starts. It must be `#[inline(always)]`.
    pub fn sweep<const N: usize>(
        &self,
        outputs: [&mut Vec<f32>; N],
        kernel: impl Fn(usize, &mut [Block; N]) + Sync,
    ) {
        let mut rows = outputs.map(|field| field.chunks_mut(self.stride));
        let mut next_rows =
            || rows.each_mut().map(|rows| rows.next().expect("the field has every row"));
        let jobs: Vec<_> =
            self.spans.iter().map(|span| (span.clone(), next_rows())).enumerate().collect();
        jobs.into_par_iter().with_min_len(16).for_each(|(y, (span, mut rows))| {
            vectorised(
                #[inline(always)]
                || {
                    for x in span.step_by(LANES) {
                        let mut blocks = [[0.0; LANES]; N];
                        for (copy, row) in blocks.iter_mut().zip(&rows) {
                            *copy = *block(row, x);
                        }
                        kernel(y * self.stride + x, &mut blocks);
                        for (copy, row) in blocks.iter().zip(&mut rows) {
                            row[x..x + LANES].copy_from_slice(copy);
                        }
                    }
                },
            );
        });
    }
}

#[inline(always)]
pub(crate) fn block(field: &[f32], start: usize) -> &Block {
    field[start..].first_chunk().expect("the margin holds a whole block")
}
