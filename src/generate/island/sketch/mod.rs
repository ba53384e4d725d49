//! A drawing as the island's shape.

mod fill;
mod ink;
mod lines;
mod ruling;
mod strays;
#[cfg(test)]
mod tests;

use super::ShapeSettings;
use crate::util::geometry::Frame;
use crate::util::grid::{Grid, Size, Touch};
use crate::util::math::{Blend, Transition, smoothstep};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;
use crate::util::warnings::Warnings;
use ink::Page;

/// The longer side, in pixels, at which a drawing is read and its coast is made.
const SIDE: usize = 1024;
/// The shortest side that a picture may have. A smaller one cannot hold a shape.
const LEAST_SIDE_PX: usize = 16;
/// The most that the longer side may be over the shorter. A narrower picture is only a strip.
const MOST_ASPECT: usize = 16;
/// At least one in this many pixels must be land. Less is a smudge on a blank page.
const LEAST_LAND_ONE_IN: usize = 2000;

/// Where a drawing has land.
pub(crate) struct Sketch(pub Grid<bool>);

impl Sketch {
    /// `picture` is red, green, blue and alpha. The error says what is wrong with the drawing.
    pub fn of(picture: &Grid<[u8; 4]>, warnings: &Warnings) -> Result<Self, &'static str> {
        let shorter_side = picture.columns.min(picture.rows);
        if shorter_side < LEAST_SIDE_PX || picture.longer_side() > MOST_ASPECT * shorter_side {
            return Err(
                "the sketch is too small or narrow; it needs 16 px a side, and at most 16 times as many on the other",
            );
        }
        let page = Page::of(picture);
        let as_it_is = Self::drawn_on(&page);
        let Some(unruled) = page.unruled() else { return as_it_is };
        match (as_it_is, Self::drawn_on(&unruled)) {
            // Erasing also touches the coast, so it is left undone where the print does no harm.
            (Ok(sketch), Ok(other)) if sketch.is_like(&other) => Ok(sketch),
            (Ok(sketch), Err(_)) if !sketch.is_all_over_the_page() => Ok(sketch),
            (_, sketch) => sketch.inspect(|_| {
                warnings.add("its straight lines or dots were taken to be printed on the paper");
            }),
        }
    }

    fn drawn_on(page: &Page) -> Result<Self, &'static str> {
        const BLANK: &str =
            "the sketch is blank; draw the land in a colour that stands out from the sea round it";
        let land = fill::land(&page.ink().ok_or(BLANK)?).ok_or(
            "the sketch's outline is not closed; join its ends, or fill the land with a colour",
        )?;
        if LEAST_LAND_ONE_IN * count(&land) < land.len() { Err(BLANK) } else { Ok(Self(land)) }
    }

    /// Whether two readings differ only along their coasts.
    fn is_like(&self, other: &Self) -> bool {
        /// Within this distance of a coast, a difference is only one of the pen's width.
        const COAST_PX: f32 = 4.0;
        /// Fewer than one in this many pixels may differ elsewhere. One square of the paper has more.
        const DIFFERING_ONE_IN: usize = 4000;
        let inland = other.0.signed_distances();
        let differs =
            |&cell: &usize| self.0[cell] != other.0[cell] && inland[cell].abs() > COAST_PX;
        DIFFERING_ONE_IN * (0..inland.len()).filter(differs).count() < inland.len()
    }

    /// Whether there is land near all four sides, as there is if the paper's print was read as land.
    fn is_all_over_the_page(&self) -> bool {
        /// The width of the strip along each side, as one part in this many of the picture.
        const STRIP_PARTS: usize = 16;
        let reaches_both_ends = |land: &Grid<bool>| {
            let strip = land.len() / STRIP_PARTS;
            land.values[..strip].contains(&true)
                && land.values[land.len() - strip..].contains(&true)
        };
        reaches_both_ends(&self.0) && reaches_both_ends(&self.0.transposed())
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
    /// The fraction of the land that inlets and eroders may turn into sea.
    pub leeway: f32,
    /// Whether the land may have no lake or isle but those that were drawn.
    pub is_complete: bool,
    /// Each isle as it was drawn, with its lakes, numbered from 1. It is empty unless the outline is complete.
    pub drawn_isles: Grid<u32>,
}

impl Outline {
    /// Lays the sketch on the map, as closely as the settings ask.
    pub fn of(Sketch(drawn): &Sketch, frame: Frame, settings: &ShapeSettings, seed: Seed) -> Self {
        /// The blur that rounds the pixels' steps off the finished coast.
        const COAST_BLUR_PX: f32 = 0.7;
        /// Water this near the sea is a bay that the noise has closed, and stays sea.
        const BAY_MOUTH_PX: f32 = 5.0;
        /// The least area of a lake. Smaller pools become land.
        const LEAST_LAKE_PX: usize = 60;
        /// The leeway at the loosest likeness, as a fraction of the land.
        const MOST_LEEWAY: f32 = 0.1;
        let (closeness, is_complete) = (settings.follow_sketch, settings.only_drawn);
        let mut inland = distances_inland(drawn, frame.raster_size(SIDE));
        let as_drawn = is_complete.then(|| DrawnParts::of(&inland));
        roughen(&mut inland, closeness, seed);

        let waters = inland.map(|distance| distance <= 0.0).regions(Touch::Sides);
        let is_sea = waters.holding(inland.edge());
        let from_sea = waters.labels.map(|label| is_sea[label as usize]).distances();
        let is_bay =
            waters.holding((0..inland.len()).filter(|&cell| from_sea[cell] < BAY_MOUTH_PX));
        let is_drawn = (as_drawn.as_ref())
            .map(|it| strays::greatest_parts(&waters.labels, waters.areas.len(), &it.lakes));
        let is_lake = |label: usize| {
            label > 0
                && is_drawn.as_ref().is_none_or(|it| it[label])
                && !is_bay[label]
                && waters.areas[label] >= LEAST_LAKE_PX
        };
        let is_inland = waters.labels.map(|label| !is_bay[label as usize]);
        Self {
            inland: is_inland.signed_distances().blurred(COAST_BLUR_PX),
            lakes: waters.labels.map(|label| is_lake(label as usize)),
            leeway: if is_complete { 0.0 } else { MOST_LEEWAY * (1.0 - closeness) },
            is_complete,
            drawn_isles: as_drawn.map(|it| it.isles).unwrap_or_default(),
        }
    }
}

/// The lakes and the isles of a drawing, each numbered from 1. An isle holds its lakes.
struct DrawnParts {
    lakes: Grid<u32>,
    isles: Grid<u32>,
}

impl DrawnParts {
    fn of(inland: &Grid) -> Self {
        let waters = inland.map(|distance| distance <= 0.0).regions(Touch::Sides);
        let is_sea = waters.holding(inland.edge());
        let is_land = waters.labels.map(|label| !is_sea[label as usize]);
        Self {
            lakes: waters.labels.map(|label| if is_sea[label as usize] { 0 } else { label }),
            isles: is_land.regions(Touch::Sides).labels,
        }
    }
}

/// Fits the drawing into the middle of a raster of `size`, with sea beyond its edges. Gives each
/// pixel's distance inland, which is negative at sea.
fn distances_inland(drawn: &Grid<bool>, size: Size) -> Grid {
    /// The blur that rounds the pixels' steps off the drawing.
    const DRAWN_BLUR_PX: f32 = 0.8;
    let zoom = (size.0 as f32 / drawn.columns as f32).min(size.1 as f32 / drawn.rows as f32);
    let distance = drawn.signed_distances().blurred(DRAWN_BLUR_PX);
    Grid::from_fn(size, |x, y| {
        let [(x, past_side), (y, past_end)] = [(x, size.0, drawn.columns), (y, size.1, drawn.rows)]
            .map(|(at, map, picture)| {
                let from_middle = (at as f32 + 0.5 - map as f32 / 2.0) / zoom;
                (
                    from_middle + picture as f32 / 2.0,
                    (from_middle.abs() - picture as f32 / 2.0) * zoom,
                )
            });
        let (here, past) = (zoom * distance.sample(x, y), past_side.max(past_end));
        if past > 1.0 { here.min(0.0) - past } else { here }
    })
}

/// Adds noise to the distances `inland`, which moves the coast the more, the less the `closeness`.
fn roughen(inland: &mut Grid, closeness: f32, seed: Seed) {
    /// How far the coast strays at the loosest likeness, as a fraction of the land's area over the
    /// length of its coast. So the coast of thin land strays less.
    const STRAY_PER_THICKNESS: f32 = 0.85;
    /// The limit of that stray, so that broad land keeps its likeness too.
    const MOST_STRAY_PX: f32 = 70.0;
    /// The frequency of the noise that moves the coast: gulfs at a closeness of 0, and coves at 1.
    const CRAG_FREQUENCY: Blend = Blend { at_0: 6.0, at_1: 19.0 };
    /// The octaves of that noise.
    const CRAG_OCTAVES: u32 = 6;
    /// The gain of that noise, which is high for a rough shore.
    const CRAG_GAIN: f32 = 0.66;
    /// The noise that divides the coast into long stretches, some smooth and some ragged.
    const RAGGED_NOISE: FractalParams = FractalParams { frequency: 5.0, octaves: 2, gain: 0.5 };
    /// The values of that noise on the smoothest coast and on the most ragged.
    const RAGGED_RAMP: Transition = Transition { from: -0.4, to: 0.6 };
    /// How far the smoothest coast moves, as a multiple of the stray.
    const SMOOTH_REACH: f32 = 0.45;
    /// How much farther the most ragged coast moves, as a multiple of the stray.
    const RAGGED_REACH: f32 = 1.1;
    /// The distances from the drawn line at which the noise is absent and whole, in reaches.
    const FADE: Transition = Transition { from: 3.0, to: 0.5 };
    let size = inland.size();
    let area = inland.values.iter().filter(|&&distance| distance > 0.0).count() as f32;
    let coast = inland.values.iter().filter(|distance| distance.abs() < 1.0).count() as f32 / 2.0;
    let stray =
        (1.0 - closeness) * (STRAY_PER_THICKNESS * area / coast.max(1.0)).min(MOST_STRAY_PX);
    let stream = &mut seed.stream("sketch");
    let crags = Fractal::new(stream.key(), CRAG_FREQUENCY.at(closeness), CRAG_OCTAVES)
        .with_gain(CRAG_GAIN)
        .raster(size);
    let raggedness = Fractal::of(stream.key(), RAGGED_NOISE).broad_raster(size);
    inland.update(|cell, distance| {
        let reach = stray * (SMOOTH_REACH + RAGGED_REACH * RAGGED_RAMP.at(raggedness[cell]));
        let near_line = smoothstep(FADE.from * reach + 1.0, FADE.to * reach, distance.abs());
        distance + reach * crags[cell] * near_line
    });
}
