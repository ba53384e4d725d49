//! A picture for the page, with what it needs to tell the height, biome and name under the pointer.

use axum::response::IntoResponse;
use kurbo::{Rect, Shape as _};
use serde::Deserialize;
use serde_json::{Value, json};

use super::State;
use super::routes::Answer;
use crate::error::Result;
use crate::formats::rasters::write_png;
use crate::landforms::LandformSettings;
use crate::map::{self, Item, Layout, Paint, Pixels, Ramp, Scene, Style, View};
use crate::pipeline::{Surveyed, coarsen};
use crate::places::names;
use crate::progress::{Listener, Progress};
use crate::recipe::Recipe;
use crate::warnings::Warnings;
use crate::world::Chart;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Quality {
    Thumbnail,
    Draft,
    Full,
}

#[derive(Deserialize)]
pub(super) struct Order {
    /// `map`, `relief`, `uneroded`, or a view of the graph. Below full quality, each is shown in relief.
    view: String,
    quality: Quality,
    /// How many times the usual pixels.
    #[serde(default)]
    detail: u8,
}

/// The answer is the length of its JSON, the JSON, the heights, the biomes, and a PNG.
pub(super) fn draw(
    state: &State,
    recipe: Recipe,
    Order { view, quality, detail }: Order,
    listener: Listener,
) -> Answer {
    let (mut settings, detail) = (recipe.settings(), usize::from(detail.clamp(1, 3)));
    if view == "uneroded" {
        settings.erosion.chain.clear();
        settings.landforms =
            LandformSettings { inlets: 0.0, plains: 0.0, fans: 0.0, terraces: 0.0 };
    }
    let (working, side) = match quality {
        Quality::Thumbnail => (Some(128), 128),
        Quality::Draft => (Some(256), 512),
        Quality::Full => (None, 1024 * detail),
    };
    if let Some(working) = working {
        coarsen(&mut settings, working);
        settings.mesh.cells = settings.mesh.cells.min(30_000);
    }
    let workshop = &state.workshops[quality as usize];
    let warnings = &Warnings::default();
    let land = workshop.land(&settings, listener, warnings)?;
    land.warn_of_unused(&recipe, warnings);
    let is_peopled = quality == Quality::Full && view != "uneroded";
    let chart =
        is_peopled.then(|| workshop.chart(&land, &settings, listener, warnings)).transpose()?;
    let progress = Progress::begin(listener, "drawing");
    let scene = match (&chart, view.as_str()) {
        (None, _) | (_, "relief") => None,
        (Some(chart), "map") => {
            Some(map::print_map(chart, &settings.brief()?, &Layout::default())?)
        }
        (_, name) => Some(View::named(name)?.scene(&land.island, settings.seed())),
    };
    let (Surveyed { survey, .. }, mut png) = (&*land, Vec::new());
    let size =
        if scene.is_some() { survey.working_size() } else { survey.extent.frame.raster_size(side) };
    let rasters = survey.rasters(size, progress);
    progress.report(1, 2);
    if let Some(scene) = &scene {
        map::write_png(scene, Pixels::of(scene.page().size(), 170.0 * detail as f64)?, &mut png)?;
    } else {
        let ramp = if view == "map" {
            Some(likeness(settings.map.style)?)
        } else {
            settings.ramp(warnings)?.map(|(ramp, _)| ramp)
        };
        write_png(
            &mut png,
            &map::relief(
                &rasters,
                &survey.features.rivers,
                survey.extent,
                survey.seed,
                Paint { ramp: ramp.as_ref(), ..Paint::default() },
            ),
        )?;
    }

    let (height, biomes) = (rasters.true_heights(), &rasters.biomes);
    let size = survey.extent.frame.raster_size(side.min(1024));
    let facts = json!({
        "bounds": scene.as_ref().map_or([0.0, 0.0, 1.0, 1.0], |scene| in_shares(scene, scene.page())),
        "extent_m": [survey.extent.width_m(), survey.extent.height_m()],
        "size": size,
        "floor_m": rasters.datum.offset_m,
        "warnings": warnings.texts(),
        "places": chart.as_ref().map(places).unwrap_or_default(),
        "labels": scene.as_ref().zip(chart.as_ref()).map(|(scene, chart)| labels(scene, chart, &settings.title)).unwrap_or_default(),
    })
    .to_string();
    let mut answer = [&(facts.len() as u32).to_le_bytes(), facts.as_bytes()].concat();
    answer
        .extend(height.resized_nearest(size).values.iter().flat_map(|height| height.to_le_bytes()));
    answer.extend(biomes.resized_nearest(size).values.iter().map(|&biome| biome as u8));
    answer.extend(png);
    Ok(answer.into_response())
}

/// Colours that make the relief of a draft resemble the map that will replace it.
fn likeness(style: Style) -> Result<Ramp> {
    match style {
        Style::Atlas => Ramp::built_in("atlas"),
        Style::Ink | Style::Plotter => Ramp::parse(
            "-80 250 250 250\n0 190 190 190\n0.1 235 235 235\n100% 215 215 215",
            &Warnings::default(),
        ),
        _ => Ramp::parse(
            "-150 206 211 184\n0 140 180 182\n0.1 226 214 164\n100% 222 190 140",
            &Warnings::default(),
        ),
    }
}

fn in_shares(scene: &Scene, rect: Rect) -> [f64; 4] {
    let (rect, world) = (rect - scene.world.origin().to_vec2(), scene.world.size());
    [rect.x0 / world.width, rect.y0 / world.height, rect.x1 / world.width, rect.y1 / world.height]
}

/// Everything with a name, and how far from its middle that name applies.
fn places(Chart { extent, places, features, .. }: &Chart) -> Vec<Value> {
    let place = |name: &str, kind: Value, [x, y]: [f64; 2], reach: f64| json!({ "name": name, "kind": kind, "at": [x / extent.width_m(), y / extent.height_m()], "reach": reach.max(0.015) });
    let whole = [extent.width_m() / 2.0, extent.height_m() / 2.0];
    std::iter::once(place(&places.name, json!("island"), whole, 1.0))
        .chain(
            places
                .realms
                .iter()
                .map(|it| (it, &places.settlements[it.capital]))
                .map(|(it, seat)| place(&it.name, json!("realm"), [seat.x, seat.y], 0.06)),
        )
        .chain(
            places.settlements.iter().map(|it| place(&it.name, json!(it.rank), [it.x, it.y], 0.0)),
        )
        .chain(
            places.landmarks.iter().map(|it| {
                place(&it.name, json!(it.kind), [it.x, it.y], it.radius_m / extent.longer_m)
            }),
        )
        .chain(features.lakes.iter().map(|it| place(&it.name, json!("lake"), it.middle(), 0.02)))
        .chain(
            features
                .rivers
                .iter()
                .map(|it| place(&it.name, json!("river"), it.points[it.points.len() / 2], 0.0)),
        )
        .filter(|place| place["name"] != "")
        .collect()
}

/// The box of each label that shows a name.
fn labels(scene: &Scene, chart: &Chart, title: &String) -> Vec<Value> {
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_uppercase();
    let names: Vec<_> = names(&chart.places, &chart.features)
        .chain([title])
        .map(|name| (plain(name), name))
        .collect();
    let label = |item: &Item| {
        let Item::Label { text, shapes } = item else { return None };
        // An atlas writes a summit's height after its name.
        let text = plain(text);
        let (_, name) = names.iter().find(|(name, _)| {
            *name == text || *name == text.trim_end_matches(char::is_numeric).trim_end()
        })?;
        let bounds =
            shapes.iter().map(|shape| shape.path.bounding_box()).reduce(|a, b| a.union(b))?;
        (!name.is_empty()).then(|| json!({ "name": name, "box": in_shares(scene, bounds) }))
    };
    scene.layers.iter().flat_map(|layer| &layer.items).filter_map(label).collect()
}
