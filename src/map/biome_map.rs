//! The map in biome colours, with its coast, lakes and tapered rivers.

use kurbo::{Affine, Rect};
use rayon::prelude::*;

use super::Color;
use super::paths::{above, onto, polylines, rectangle, ribbon};
use super::scene::{Layer, Scene, Shape};
use crate::features::{Line, River, Water, land_rings};
use crate::geometry::{Point, simplified};
use crate::grid::Grid;
use crate::island::Biome;
use crate::world::Chart;

const SHEET_MM: f64 = 280.0;
const SHORE: Color = Color::hex(0x2c4a5e);
const FRESH_WATER: Color = Color::hex(0x4f93c4);

pub(crate) fn biome_map(chart: &Chart, title: &str) -> Scene {
    let frame = chart.extent.frame;
    let sheet = Rect::new(0.0, 0.0, frame.width * SHEET_MM, frame.height * SHEET_MM);
    let to_sheet = Affine::scale(SHEET_MM / chart.extent.longer_m);
    let placed =
        |line: &Line| line.iter().map(|&[x, y]| to_sheet * Point::new(x, y)).collect::<Vec<_>>();
    let features = &chart.features;
    let river = |river: &River| {
        let width = |index: usize| (f64::from(River::width(river.flow[index])) * SHEET_MM).max(0.1);
        Shape::filled(
            polylines([simplified(&ribbon(&placed(&river.points), width), 0.01)]),
            FRESH_WATER,
        )
    };
    let lakes = features
        .lakes
        .iter()
        .map(|lake| polylines(lake.islands.iter().chain([&lake.outline]).map(placed)));
    let layers = vec![
        biomes(chart, sheet),
        shading(chart, sheet),
        Layer::new("rivers", features.rivers.iter().map(river)),
        Layer::new("lakes", lakes.map(|path| Shape::area(path, FRESH_WATER).outlined(SHORE, 0.15))),
        sea(chart, sheet),
        Layer::new(
            "coast",
            [Shape::stroked(polylines(features.coasts.iter().map(placed)), SHORE, 0.25)],
        ),
    ];
    Scene { title: title.into(), width: sheet.width(), height: sheet.height(), layers }
}

fn halved(grid: &Grid) -> Grid {
    grid.resized((grid.width.div_ceil(2), grid.height.div_ceil(2)))
}

/// Each biome is laid under all those after it, so that no seam can open between two.
fn biomes(chart: &Chart, sheet: Rect) -> Layer {
    let is_dry = chart.water.map(|water| matches!(water, Water::Land | Water::River));
    let ashore = is_dry.nearest().map_or_else(
        || chart.biomes.clone(),
        |nearest| nearest.map(|cell| chart.biomes[cell as usize]),
    );
    let present: Vec<Biome> = Biome::all().filter(|biome| ashore.values.contains(biome)).collect();
    let fill = |&biome: &Biome| {
        let from_here_on = halved(&ashore.map(|other| f32::from(other >= biome))).blurred(0.7);
        Shape::area(above(&from_here_on, 0.5, sheet, 0.3), Color::hex(biome.color()))
    };
    Layer::new("biomes", present.par_iter().map(fill).collect::<Vec<_>>())
}

/// Slopes that face away from the north-west, in steps of shadow.
fn shading(chart: &Chart, sheet: Rect) -> Layer {
    let land = chart.height.map(|height| height.max(0.0)).blurred(0.9);
    let run = chart.extent.apparent_run(&land);
    let shadow = Grid::from_fn(land.size(), |x, y| {
        let (east, south) = land.gradient(x, y);
        -(east + south) / run
    });
    let step = |&level: &f32| {
        Shape::area(above(&shadow, level, sheet, 0.25), Color::hex(0x1c2a3a)).faded(0.085)
    };
    Layer::new("shading", [0.07, 0.18, 0.36, 0.65].par_iter().map(step).collect::<Vec<_>>())
}

/// The sea lies over the land's colours, which run on beneath it.
fn sea(chart: &Chart, sheet: Rect) -> Layer {
    const BLUES: [(f32, u32); 3] = [(0.0, 0xa5d2e2), (0.5, 0x6ba5cc), (1.0, 0x4a7fb0)];
    const DEPTHS: [f32; 6] = [0.025, 0.05, 0.085, 0.16, 0.32, 0.52];
    let mut shallows = polylines(land_rings(&chart.water.map(|water| water != Water::Ocean)));
    shallows.apply_affine(onto(sheet, (chart.height.width as f64, chart.height.height as f64)));
    shallows.extend(rectangle(sheet));
    let deepest = chart.height.min().min(-1.0);
    let depth = halved(&chart.height.map(|height| height.min(0.0) / deepest));
    let band = |(step, &level): (usize, &f32)| {
        Shape::area(
            above(&depth, level, sheet, 0.5),
            Color::on_ramp(&BLUES, (step + 1) as f32 / DEPTHS.len() as f32),
        )
    };
    let bands: Vec<Shape> = DEPTHS.par_iter().enumerate().map(band).collect();
    Layer::new("sea", [Shape::area(shallows, Color::hex(BLUES[0].1))].into_iter().chain(bands))
}
