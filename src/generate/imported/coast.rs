//! The coast and the lakes of an imported map, in detail finer than its cells.

use super::{CellRaster, ImportedMap, Surface};
use crate::generate::drainage::{keep_only_open_sea, open_straits};
use crate::generate::island::Outline;
use crate::generate::terrain::sink_specks;
use crate::util::grid::{Grid, Size, Touch};
use crate::util::math::{Blend, Transition};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::random::Seed;

/// The blur that rounds the corners of the cells, in cells.
const CORNER_BLUR: f32 = 0.17;
/// The waves across a cell of the noise that roughens the shore.
const CRAG_WAVES_PER_CELL: f32 = 0.9;
/// The gain of that noise, which is high so that the shore is rough down to the pixel.
const CRAG_GAIN: f32 = 0.62;
/// How far it moves the smoothest shore and the most ragged, in cells. A strait of one cell stays open.
const CRAG_REACH: Blend = Blend { at_0: 0.1, at_1: 0.36 };
/// The noise that divides the coast into smooth and ragged stretches.
const RAGGEDNESS: FractalParams = FractalParams { frequency: 9.0, octaves: 2, gain: 0.5 };
const RAGGED_RAMP: Transition = Transition { from: -0.5, to: 0.5 };
/// A sea that the noise has cut off gets a strait if it has this area, in cells.
const LEAST_SEA_CELLS: f32 = 0.4;
/// Such a strait crosses at most this many cells of land.
const LONGEST_STRAIT_CELLS: f32 = 1.5;
/// Half its width, so that it shows as water.
const STRAIT_RADIUS_PX: f64 = 1.2;
/// Less water than this, in cells, is a pool that the noise has made.
const LEAST_LAKE_CELLS: f32 = 0.15;
/// A lake grows by this many cells, which makes up for its rounded corners.
const LAKE_GROWTH: f32 = 0.05;
/// The fraction of the land that estuaries and fjords may take, which leaves the coast the author's.
const LEEWAY: f32 = 0.001;

pub(super) fn outline(map: &ImportedMap, cells: &CellRaster, size: Size, seed: Seed) -> Outline {
    let (cell_px, stream) = (cells.cell_px(size), &mut seed.stream("imported coast"));
    let octaves = (cell_px.max(2.0) as u32).ilog2();
    let crags = Fractal::new(stream.key(), CRAG_WAVES_PER_CELL / cells.spacing as f32, octaves);
    let mut crags = crags.with_gain(CRAG_GAIN).raster(size);
    let raggedness = Fractal::of(stream.key(), RAGGEDNESS).broad_raster(size);
    crags.update(|pixel, crag| crag * cell_px * CRAG_REACH.at(RAGGED_RAMP.at(raggedness[pixel])));
    let distance_into = |is_inside: &Grid<bool>| {
        let zoom = size.0 as f32 / is_inside.columns as f32;
        let mut distance = cells.blurred(&is_inside.signed_distances(), CORNER_BLUR).resized(size);
        distance.update(|pixel, distance| distance * zoom + crags[pixel]);
        distance
    };

    let is_sea = sea(map, cells);
    let mut inland = distance_into(&is_sea.map(|sea| !sea));
    sink_specks(&mut inland);
    let least_sea = (LEAST_SEA_CELLS * cell_px * cell_px) as usize;
    let longest = (LONGEST_STRAIT_CELLS * cell_px).ceil() as usize;
    open_straits(&mut inland, least_sea, longest, STRAIT_RADIUS_PX);
    keep_only_open_sea(&mut inland);

    let mut is_lake = cells.of_all(map, |cell| cell.height_m().is_none());
    is_lake.update(|pixel, is_water| is_water && !is_sea[pixel]);
    let lakes = match is_lake.values.contains(&true) {
        true => distance_into(&is_lake).map(|distance| distance > -LAKE_GROWTH * cell_px),
        false => Grid::filled(size, false),
    };
    let lakes = lakes.regions(Touch::Sides);
    let least_lake = (LEAST_LAKE_CELLS * cell_px * cell_px) as usize;
    let lakes = lakes.labels.map(|it| it > 0 && lakes.areas[it as usize] >= least_lake);
    let drawn_isles = inland.map(|distance| distance > 0.0).regions(Touch::Sides).labels;
    Outline { inland, lakes, leeway: LEEWAY, is_complete: true, drawn_isles }
}

/// The cells of sea that the map's edge can be reached from. Any others are the depths of a lake.
fn sea(map: &ImportedMap, cells: &CellRaster) -> Grid<bool> {
    let salt = cells.of_all(map, |cell| matches!(cell.surface, Surface::Sea { .. }));
    let (seas, fresh) = (
        salt.regions(Touch::SidesAndCorners),
        cells.of_all(map, |cell| cell.surface == Surface::Lake),
    );
    let by_a_lake = |&pixel: &usize| salt[pixel] && salt.neighbours(pixel).any(|it| fresh[it.1]);
    // A narrow strait may have closed on the raster, and is dug open again.
    let (is_open, is_fresh) =
        (seas.holding(salt.edge()), seas.holding((0..salt.len()).filter(by_a_lake)));
    seas.labels.map(|it| it > 0 && (is_open[it as usize] || !is_fresh[it as usize]))
}
