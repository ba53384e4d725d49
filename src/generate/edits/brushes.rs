//! Brush strokes, each with a frayed edge.

use super::EditedLand;
use super::settings::{Brush, BrushStroke, Edits};
use crate::generate::terrain::Terrain;
use crate::util::geometry::{At, Point, simplified, square_to_step};
use crate::util::grid::Grid;
use crate::util::math::{Transition, lerp, lesser, smoothstep};
use crate::util::noise::Fractal;
use crate::world::{Biome, ClimateSettings, Overpaint};

/// How far noise moves a stroke's edge, as a fraction of its radius.
const FRAYING: f32 = 0.55;
/// The limit of that distance, as a fraction of the map's longer side.
const MOST_FRAYING: f32 = 0.028;
/// The noise is clamped to plus or minus this, so that a stroke's reach is known.
const FRAY_LIMIT: f32 = 1.5;
/// How far a stroke's path may move when it is simplified, as a fraction of its radius. The fraying
/// hides so small an error.
const PATH_TOLERANCE: f32 = 0.03;
/// The highest and deepest that the height brush can make the ground. Piled strokes go no farther
/// than one may.
const LIMIT_M: f32 = 20_000.0;
/// Within this fraction of a stroke's radius, the climate is wholly that of the painted biome.
const BIOME_CORE: f32 = 0.65;
/// The biome itself is set where the weight of its climate exceeds this.
const BIOME_COVER: f32 = 0.6;
/// Within this fraction of a stroke's radius, warmth or moisture changes in full.
const CLIMATE_CORE: f32 = 0.35;

/// A lake's bays reach this many of its radii, which makes up for its headlands.
pub(super) const BAY_REACH: f32 = 1.3;
/// A headland reaches in to this fraction of that.
const HEADLAND: f32 = 0.5;
/// The values of the noise on a headland and in a bay.
const BAY_EDGES: Transition = Transition { from: -0.6, to: 0.6 };

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Painted {
    #[default]
    Nothing,
    Land,
    Water,
    /// Water that stays a lake, though it touch the sea.
    Lake,
}

/// How far from its path a stroke of this radius may paint. Both are fractions of the map's longer side.
pub(super) fn reach(radius: f32) -> f32 {
    radius + FRAY_LIMIT * (FRAYING * radius).min(MOST_FRAYING)
}

/// Visits each cell under a stroke, with its distance from the path as a fraction of the radius.
fn sweep(edited: &EditedLand, path: &[At], radius: f32, mut visit: impl FnMut(usize, f32)) {
    let (size, radius) = (edited.height.size(), (radius * edited.side()).max(1.0));
    let fraying = (FRAYING * radius).min(MOST_FRAYING * edited.side());
    let reach = f64::from(radius + FRAY_LIMIT * fraying);
    let mut line: Vec<Point> = path.iter().map(|at| at.on(size)).collect();
    line.push(line[line.len() - 1]);
    let line = simplified(&line, f64::from(PATH_TOLERANCE * radius));
    let span = |points: &[Point], axis: fn(&Point) -> f64, count: usize| {
        let (least, most) = points
            .iter()
            .map(axis)
            .fold((f64::MAX, f64::MIN), |(least, most), at| (least.min(at), most.max(at)));
        ((least - reach) as usize).min(count)..((most + reach + 1.0) as usize).min(count)
    };
    let spans =
        |points: &[Point]| (span(points, |at| at.x, size.0), span(points, |at| at.y, size.1));
    let (columns, rows) = spans(&line);
    let mut squares = vec![f32::MAX; columns.len() * rows.len()];
    for ends in line.windows(2) {
        let (across, down) = spans(ends);
        let square_to = square_to_step(ends[1] - ends[0]);
        for y in down {
            let row = &mut squares
                [(y - rows.start) * columns.len() + across.start - columns.start..][..across.len()];
            let (first, dy) = (
                (across.start as f64 + 0.5 - ends[0].x) as f32,
                (y as f64 + 0.5 - ends[0].y) as f32,
            );
            for (x, square) in (0..).zip(row) {
                *square = lesser(*square, square_to(first + x as f32, dy));
            }
        }
    }
    for (y, row) in rows.zip(squares.chunks(columns.len().max(1))) {
        for (cell, square) in (y * size.0 + columns.start..).zip(row) {
            let out = (square.sqrt() + fraying * edited.fray[cell].clamp(-FRAY_LIMIT, FRAY_LIMIT))
                / radius;
            if out < 1.0 {
                visit(cell, out);
            }
        }
    }
}

/// What the last stroke of land or water left in each cell.
pub(super) fn land_and_water(edited: &EditedLand, edits: &Edits) -> Grid<Painted> {
    let mut painted = Grid::filled(edited.height.size(), Painted::Nothing);
    for BrushStroke { brush, points, radius, .. } in &edits.stroke {
        let paint = match brush {
            Brush::Land => Painted::Land,
            Brush::Water => Painted::Water,
            _ => continue,
        };
        sweep(edited, points, *radius, |cell, _| painted[cell] = paint);
    }
    for lake in &edits.lake {
        let (middle, bays) = (lake.at.on(painted.size()), edited.lake_bays);
        let radius = bays.map_or(lake.radius, |_| BAY_REACH * lake.radius);
        sweep(edited, &[lake.at], radius, |cell, out| {
            // Noise that goes by the direction alone leaves the lake in one piece.
            let away = painted.centre(cell) - middle;
            let on_the_circle = middle + away / away.hypot().max(f64::MIN_POSITIVE);
            let shore = |bays: Fractal| lerp(HEADLAND, 1.0, BAY_EDGES.at(bays.at(on_the_circle)));
            if out < bays.map_or(1.0, shore) {
                painted[cell] = Painted::Lake;
            }
        });
    }
    painted
}

/// Applies the strokes of the height brush, each of which fades from its path to its edge.
pub(super) fn add_height(edited: &mut EditedLand, edits: &Edits) {
    let mut added = Grid::filled(edited.height.size(), 0.0);
    for stroke in &edits.stroke {
        if let Some(change_m) = stroke.change_m {
            sweep(edited, &stroke.points, stroke.radius, |cell, out| {
                added[cell] += change_m * smoothstep(1.0, 0.0, out)
            });
        }
    }
    edited.height.update(|cell, height| (height + added[cell]).clamp(-LIMIT_M, LIMIT_M));
}

/// Applies the temperature, moisture and biome brushes. The moisture goes into the `terrain`.
/// Returns the change of temperature, and the overpaint that a world keeps: that change in
/// hundredths, with the painted biomes.
pub(super) fn paint_climate(
    edited: &EditedLand,
    edits: &Edits,
    terrain: &mut Terrain,
    climate: &ClimateSettings,
) -> (Grid, Overpaint) {
    let (natural, moisture) = (climate.temperatures(&terrain.height), &mut terrain.moisture);
    // An imported map has a climate of its own to paint over.
    let (given, mut biomes) = match &terrain.overpaint {
        Some(it) => (it.warming.map(|it| f32::from(it) / 100.0), it.biomes.clone()),
        None => (Grid::filled(natural.size(), 0.0), Grid::filled(natural.size(), None)),
    };
    let mut warming = given.clone();
    for stroke in
        edits.stroke.iter().filter(|stroke| stroke.change.is_some() || stroke.biome.is_some())
    {
        let (change, wanted) =
            (stroke.change.unwrap_or(0.0), stroke.biome.and_then(Biome::climate));
        sweep(edited, &stroke.points, stroke.radius, |cell, out| match wanted {
            // The biome's climate comes with it, so the ground takes its colour and its plants.
            Some((warmth, wetness)) => {
                let cover = smoothstep(1.0, BIOME_CORE, out);
                warming[cell] = lerp(warming[cell], warmth - natural[cell], cover);
                moisture[cell] = lerp(moisture[cell], wetness, cover);
                biomes[cell] = if cover > BIOME_COVER { stroke.biome } else { biomes[cell] };
            }
            None if stroke.brush == Brush::Temperature => {
                warming[cell] += change * smoothstep(1.0, CLIMATE_CORE, out)
            }
            None => {
                moisture[cell] =
                    (moisture[cell] + change * smoothstep(1.0, CLIMATE_CORE, out)).clamp(0.0, 1.0)
            }
        });
    }
    let overpaint =
        Overpaint { warming: warming.map(|warming| (100.0 * warming).round() as i8), biomes };
    warming.update(|cell, warming| warming - given[cell]);
    (warming, overpaint)
}
