//! Tells what was drawn from the paper, or the sea, that it was drawn on.

use super::{SIDE, count};
use crate::util::geometry::Frame;
use crate::util::grid::{Grid, Size, Touch};

/// Fainter marks are the grain of the paper.
const FAINTEST: f32 = 0.06;

type Channels = [Grid; 3];

/// `None` if nothing stands out.
pub(super) fn find(picture: &Grid<[u8; 4]>) -> Option<Grid<bool>> {
    let frame = Frame::of_proportions(picture.width, picture.height);
    let size = frame.raster_size(SIDE.min(picture.longer_side()));
    let opacity = picture.map(|pixel| f32::from(pixel[3]) / 255.0).resized(size);
    let colors = [0, 1, 2].map(|channel| {
        picture
            .map(|pixel| 1.0 - f32::from(255 - pixel[channel]) * f32::from(pixel[3]) / 65_025.0)
            .resized(size)
    });
    let is_clear =
        2 * opacity.edge().filter(|&cell| opacity[cell] < 0.5).count() > opacity.edge().count();
    let contrast = if is_clear {
        opacity
    } else {
        let paper = paper(&colors, frame.raster_size(128.min(picture.longer_side())));
        Grid::from_index(size, |cell| {
            let greatest = |value: &dyn Fn(usize) -> f32| (0..3).map(value).fold(0.0, f32::max);
            greatest(&|channel| (colors[channel][cell] - paper[channel][cell]).abs())
                / greatest(&|channel| paper[channel][cell].max(colors[channel][cell])).max(0.5)
        })
    }
    .blurred(0.5);
    let level = threshold(&contrast)?;
    Some(without_blue(contrast.map(|contrast| contrast > level), &colors))
}

/// The colour that each pixel would have if nothing were drawn. Light may fall unevenly on it.
fn paper(colors: &Channels, small: Size) -> Channels {
    let coarse = colors.each_ref().map(|channel| channel.resized(small));
    let is_even = Grid::from_index(small, |cell| {
        let is_like = |next: usize| {
            coarse.iter().all(|channel| (channel[next] - channel[cell]).abs() < 0.035)
        };
        coarse[0].neighbours(cell).all(|(_, next)| is_like(next))
    });
    let patches = is_even.regions(Touch::Sides);
    let mut on_the_border = vec![0; patches.areas.len()];
    is_even.edge().for_each(|cell| on_the_border[patches.labels[cell] as usize] += 1);
    let widest = (1..on_the_border.len())
        .max_by_key(|&label| on_the_border[label])
        .filter(|&label| on_the_border[label] > 0);
    let mut is_paper = Grid::from_index(small, |cell| {
        widest.map_or(is_even.is_on_edge(cell), |label| patches.labels[cell] as usize == label)
    });
    // Beyond a line, paper goes on in the same shade.
    for _ in 0..4 {
        let (paper, near) = (spread(&coarse, &is_paper), is_paper.distances());
        let mut votes = vec![0; patches.areas.len()];
        for cell in (0..near.len()).filter(|&cell| is_even[cell] && near[cell] < 8.0) {
            let is_like =
                (0..3).all(|channel| (coarse[channel][cell] - paper[channel][cell]).abs() < 0.07);
            votes[patches.labels[cell] as usize] += if is_like { 1 } else { -1 };
        }
        is_paper.update(|cell, is_paper| is_paper || votes[patches.labels[cell] as usize] > 0);
    }
    spread(&coarse, &is_paper).map(|channel| channel.resized(colors[0].size()))
}

/// The colours of the `known` pixels, carried smoothly over the rest.
fn spread(colors: &Channels, known: &Grid<bool>) -> Channels {
    let weight = known.map(f32::from);
    colors.each_ref().map(|channel| {
        let weighted = Grid::from_index(weight.size(), |cell| channel[cell] * weight[cell]);
        let mut spread = Grid::filled(weight.size(), (weighted.sum() / weight.sum()) as f32);
        for reach in [20.0, 6.0, 1.5] {
            let (sums, weights) = (weighted.blurred(reach), weight.blurred(reach));
            spread.update(|cell, broad| (sums[cell] + 0.02 * broad) / (weights[cell] + 0.02));
        }
        spread
    })
}

/// The contrast that parts ink from paper, by Otsu's method.
fn threshold(contrast: &Grid) -> Option<f32> {
    let mut counts = [0.0f64; 256];
    contrast
        .values
        .iter()
        .for_each(|&value| counts[usize::from(crate::util::math::byte(value))] += 1.0);
    let split = |counts: &[f64]| {
        let moments = |bins: std::ops::Range<usize>| {
            bins.fold((0.0, 0.0), |(all, sum), bin| {
                (all + counts[bin], sum + counts[bin] * bin as f64)
            })
        };
        let means = |at: usize| {
            let [(paper, low), (ink, high)] = [0..at, at..counts.len()].map(moments);
            let (low, high) = (low / paper.max(1.0), high / ink.max(1.0));
            (paper * ink * (high - low) * (high - low), f64::midpoint(low, high))
        };
        let best = (1..counts.len()).map(means).max_by(|a, b| a.0.total_cmp(&b.0));
        best.filter(|best| best.0 > 0.0)
            .map(|best| best.1 as usize)
            .filter(|&bin| bin as f32 > 255.0 * FAINTEST)
    };
    let first = split(&counts)?;
    // Pale land with dark marks on it has two steps, and the lower is the shore.
    let is_broad =
        |&second: &usize| counts[second..first].iter().sum::<f64>() > 0.05 * contrast.len() as f64;
    Some(split(&counts[..first]).filter(is_broad).unwrap_or(first) as f32 / 255.0)
}

/// Broad blue is water, unless it is all that was drawn.
fn without_blue(mut ink: Grid<bool>, [red, green, blue]: &Channels) -> Grid<bool> {
    let is_blue = Grid::from_index(ink.size(), |cell| {
        ink[cell] && blue[cell] > red[cell] + 0.12 && blue[cell] > green[cell] - 0.04
    });
    if 5 * count(&is_blue) < 4 * count(&ink) {
        let reach = 0.005 * ink.longer_side() as f32 + 1.0;
        let from_deep =
            is_blue.map(|blue| !blue).distances().map(|depth| depth > reach).distances();
        ink.update(|cell, ink| ink && !(is_blue[cell] && from_deep[cell] < 1.5 * reach));
    }
    ink
}
