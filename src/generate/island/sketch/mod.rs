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

/// Where a drawing has land.
pub(crate) struct Sketch(pub Grid<bool>);

impl Sketch {
    /// `picture` is red, green, blue and alpha. The error says what is wrong with the drawing.
    pub fn of(picture: &Grid<[u8; 4]>) -> Result<Self, &'static str> {
        const BLANK: &str =
            "the sketch is blank; draw the land in a colour that stands out from the sea round it";
        if picture.width.min(picture.height) < 16
            || picture.longer_side() > 16 * picture.width.min(picture.height)
        {
            return Err(
                "the sketch is too small or narrow; it needs 16 px a side, and at most 16 times as many on the other",
            );
        }
        let ink = ink::find(picture).ok_or(BLANK)?;
        let land = fill::land(&ink).ok_or(
            "the sketch's outline is not closed; join its ends, or fill the land with a colour",
        )?;
        if 2000 * count(&land) < land.len() { Err(BLANK) } else { Ok(Self(land)) }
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
        let size = frame.raster_size(SIDE);
        let zoom = (size.0 as f32 / drawn.width as f32).min(size.1 as f32 / drawn.height as f32);
        let distance = drawn.signed_distances().blurred(0.8);
        let mut inland = Grid::from_fn(size, |x, y| {
            let [(x, past_side), (y, past_end)] =
                [(x, size.0, drawn.width), (y, size.1, drawn.height)].map(|(at, map, picture)| {
                    let from_middle = (at as f32 + 0.5 - map as f32 / 2.0) / zoom;
                    (
                        from_middle + picture as f32 / 2.0,
                        (from_middle.abs() - picture as f32 / 2.0) * zoom,
                    )
                });
            let (here, past) = (zoom * distance.sample(x, y), past_side.max(past_end));
            if past > 1.0 { here.min(0.0) - past } else { here }
        });
        // Thin land has much coast for its area, so its coast may stray less.
        let area = inland.values.iter().filter(|&&distance| distance > 0.0).count() as f32;
        let coast =
            inland.values.iter().filter(|distance| distance.abs() < 1.0).count() as f32 / 2.0;
        let stray = (1.0 - closeness) * (0.85 * area / coast.max(1.0)).min(70.0);
        let stream = &mut seed.stream("sketch");
        let crags =
            Fractal::new(stream.key(), lerp(6.0, 19.0, closeness), 6).with_gain(0.66).raster(size);
        let raggedness = Fractal::new(stream.key(), 5.0, 2).broad_raster(size);
        inland.update(|cell, distance| {
            let reach = stray * (0.45 + 1.1 * smoothstep(-0.4, 0.6, raggedness[cell]));
            distance
                + reach * crags[cell] * smoothstep(3.0 * reach + 1.0, 0.5 * reach, distance.abs())
        });

        let waters = inland.map(|distance| distance <= 0.0).regions(Touch::Sides);
        let is_sea = waters.holding(inland.edge());
        let from_sea = waters.labels.map(|label| is_sea[label as usize]).distances();
        // Water just behind the shore is a bay whose mouth the noise has closed.
        let is_bay = waters.holding((0..inland.len()).filter(|&cell| from_sea[cell] < 5.0));
        let is_lake = |label: usize| label > 0 && !is_bay[label] && waters.areas[label] >= 60;
        Self {
            inland: waters
                .labels
                .map(|label| !is_bay[label as usize])
                .signed_distances()
                .blurred(0.7),
            lakes: waters.labels.map(|label| is_lake(label as usize)),
            leeway: 0.1 * (1.0 - closeness),
        }
    }
}
