//! A drawing as the island's shape.

mod fill;
mod ink;
#[cfg(test)]
mod tests;

use crate::util::geometry::Frame;
use crate::util::grid::{Grid, Touch};
use crate::util::math::{lerp, smoothstep};
use crate::util::noise::Fractal;
use crate::util::random::Seed;

/// The longer side at which a drawing is read and its coast is made.
const SIDE: usize = 1024;
const LEAST_SIDE_PX: usize = 16; // a smaller picture cannot hold a shape
const MOST_ASPECT: usize = 16; // longer side over shorter; a narrower picture is only a strip
const LEAST_LAND_ONE_IN: usize = 2000; // of the picture; less is a smudge on a blank page

/// Where a drawing has land.
pub(crate) struct Sketch(pub Grid<bool>);

impl Sketch {
    /// `picture` is red, green, blue and alpha. The error says what is wrong with the drawing.
    pub fn of(picture: &Grid<[u8; 4]>) -> Result<Self, &'static str> {
        const BLANK: &str =
            "the sketch is blank; draw the land in a colour that stands out from the sea round it";
        let shorter_side = picture.columns.min(picture.rows);
        if shorter_side < LEAST_SIDE_PX || picture.longer_side() > MOST_ASPECT * shorter_side {
            return Err(
                "the sketch is too small or narrow; it needs 16 px a side, and at most 16 times as many on the other",
            );
        }
        let ink = ink::find(picture).ok_or(BLANK)?;
        let land = fill::land(&ink).ok_or(
            "the sketch's outline is not closed; join its ends, or fill the land with a colour",
        )?;
        if LEAST_LAND_ONE_IN * count(&land) < land.len() { Err(BLANK) } else { Ok(Self(land)) }
    }
}

fn count(set: &Grid<bool>) -> usize {
    set.values.iter().filter(|&&set| set).count()
}

/// A sketch laid on the map, with a natural coast.
#[derive(Debug)]
pub(crate) struct Outline {
    /// The distance inland from the sea, in pixels; negative at sea.
    pub inland: Grid,
    pub lakes: Grid<bool>,
    /// The share of the land that inlets may drown.
    pub leeway: f32,
}

impl Outline {
    /// `closeness` runs from 0, for a loose likeness, to 1 for the very line.
    pub fn of(Sketch(drawn): &Sketch, frame: Frame, closeness: f32, seed: Seed) -> Self {
        const DRAWN_BLUR_PX: f32 = 0.8; // rounds off the steps of the drawing's pixels
        const COAST_BLUR_PX: f32 = 0.7; // and those of the finished coast
        const STRAY_SHARE: f32 = 0.85; // of area over coast: thin land's coast may stray less
        const MOST_STRAY_PX: f32 = 70.0; // so that broad land keeps its likeness too
        const CRAG_FREQUENCY: (f32, f32) = (6.0, 19.0); // gulfs when loose, coves when close
        const CRAG_DETAIL: (u32, f32) = (6, 0.66); // octaves and gain, for a rough shore
        const RAGGED_NOISE: (f32, u32) = (5.0, 2); // frequency and octaves: long stretches of coast
        const RAGGED_RAMP: (f32, f32) = (-0.4, 0.6); // that noise, from smooth coast to ragged
        const REACH: (f32, f32) = (0.45, 1.1); // in strays: on smooth coast, and added on ragged
        const FADE: (f32, f32) = (3.0, 0.5); // reaches from the line to no crags, and to full
        const BAY_MOUTH_PX: f32 = 5.0; // water this near the sea is a bay that the noise has closed
        const LEAST_LAKE_PX: usize = 60; // in area; smaller pools become land
        const MOST_LEEWAY_SHARE: f32 = 0.1; // of the land, for the loosest likeness
        let size = frame.raster_size(SIDE);
        let zoom = (size.0 as f32 / drawn.columns as f32).min(size.1 as f32 / drawn.rows as f32);
        let distance = drawn.signed_distances().blurred(DRAWN_BLUR_PX);
        let mut inland = Grid::from_fn(size, |x, y| {
            let [(x, past_side), (y, past_end)] =
                [(x, size.0, drawn.columns), (y, size.1, drawn.rows)].map(|(at, map, picture)| {
                    let from_middle = (at as f32 + 0.5 - map as f32 / 2.0) / zoom;
                    (
                        from_middle + picture as f32 / 2.0,
                        (from_middle.abs() - picture as f32 / 2.0) * zoom,
                    )
                });
            let (here, past) = (zoom * distance.sample(x, y), past_side.max(past_end));
            if past > 1.0 { here.min(0.0) - past } else { here }
        });
        let area = inland.values.iter().filter(|&&distance| distance > 0.0).count() as f32;
        let coast =
            inland.values.iter().filter(|distance| distance.abs() < 1.0).count() as f32 / 2.0;
        let stray = (1.0 - closeness) * (STRAY_SHARE * area / coast.max(1.0)).min(MOST_STRAY_PX);
        let stream = &mut seed.stream("sketch");
        let frequency = lerp(CRAG_FREQUENCY.0, CRAG_FREQUENCY.1, closeness);
        let crags = Fractal::new(stream.key(), frequency, CRAG_DETAIL.0)
            .with_gain(CRAG_DETAIL.1)
            .raster(size);
        let raggedness =
            Fractal::new(stream.key(), RAGGED_NOISE.0, RAGGED_NOISE.1).broad_raster(size);
        inland.update(|cell, distance| {
            let ragged = smoothstep(RAGGED_RAMP.0, RAGGED_RAMP.1, raggedness[cell]);
            let reach = stray * (REACH.0 + REACH.1 * ragged);
            let near_line = smoothstep(FADE.0 * reach + 1.0, FADE.1 * reach, distance.abs());
            distance + reach * crags[cell] * near_line
        });

        let waters = inland.map(|distance| distance <= 0.0).regions(Touch::Sides);
        let is_sea = waters.holding(inland.edge());
        let from_sea = waters.labels.map(|label| is_sea[label as usize]).distances();
        let is_bay =
            waters.holding((0..inland.len()).filter(|&cell| from_sea[cell] < BAY_MOUTH_PX));
        let is_lake =
            |label: usize| label > 0 && !is_bay[label] && waters.areas[label] >= LEAST_LAKE_PX;
        let is_inland = waters.labels.map(|label| !is_bay[label as usize]);
        Self {
            inland: is_inland.signed_distances().blurred(COAST_BLUR_PX),
            lakes: waters.labels.map(|label| is_lake(label as usize)),
            leeway: MOST_LEEWAY_SHARE * (1.0 - closeness),
        }
    }
}
