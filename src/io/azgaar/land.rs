//! The cells, rivers and lakes of an export.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::export::{Export, Pack, River, Units};
use super::loose::Number;
use super::notes::{Notes, plain_name};
use super::sheet::{Sheet, pair};
use super::{Ids, LeftOut};
use crate::generate::imported::{Cell, Surface, Water};
use crate::util::geometry::At;
use crate::util::sorting::Sorting;
use crate::world::{Biome, imported_id};

/// The generator's heights run from 0 to this.
const TOP: f64 = 100.0;
/// Land begins at this height.
pub(super) const SHORE: f64 = 20.0;
/// Land lies (height − this) to the power of the file's exponent above the sea, in metres.
const ZERO: f64 = 18.0;
/// The generator's own default for that exponent.
const USUAL_EXPONENT: f64 = 1.8;
/// Its slider stays within these, which give summits from 80 m to 16 km.
const EXPONENTS: RangeInclusive<f64> = 1.0..=2.2;
/// Fewer cells hold no map.
const LEAST_CELLS: usize = 16;

/// Our biome for each of the generator's, by its number. The first is the sea, and the author's own come after these.
const BIOMES: [Option<Biome>; 13] = [
    None,
    Some(Biome::SubtropicalDesert),
    Some(Biome::TemperateDesert),
    // Savanna.
    Some(Biome::Grassland),
    Some(Biome::Grassland),
    Some(Biome::TropicalSeasonalForest),
    Some(Biome::DeciduousForest),
    Some(Biome::TropicalRainForest),
    Some(Biome::TemperateRainForest),
    Some(Biome::Taiga),
    Some(Biome::Tundra),
    Some(Biome::Snow),
    Some(Biome::Marsh),
];

/// The cells of the pack, and then those of the deep water, which only the grid has.
pub(super) fn cells(
    export: &Export,
    pack: &Pack,
    sheet: Sheet,
    units: &Units,
    left_out: &mut LeftOut,
) -> Result<Vec<Cell>, String> {
    let exponent = units.height_exponent.positive().unwrap_or(USUAL_EXPONENT);
    let exponent = exponent.clamp(*EXPONENTS.start(), *EXPONENTS.end());
    let (grid, mut own_biomes) = (export.grid.0.as_ref(), BTreeSet::new());
    let sea = |height: f64| Surface::Sea { depth: (1.0 - height.max(0.0) / SHORE) as f32 };
    let mut cells = Vec::from_iter(pack.cells.each().filter_map(|(_, cell)| {
        let (at, height) = (sheet.at(pair(&cell.p))?, cell.h.0?.min(TOP));
        let is_lake = pack.features.at(cell.f).is_some_and(|it| it.r#type.0 == "lake");
        let surface = match height >= SHORE {
            true => Surface::Land { height_m: libm::pow(height - ZERO, exponent) as f32 },
            false if is_lake => Surface::Lake,
            false => sea(height),
        };
        own_biomes.extend(cell.biome.index().filter(|&it| it >= BIOMES.len()));
        Some(Cell {
            at,
            surface,
            biome: cell.biome.index().and_then(|it| *BIOMES.get(it)?),
            celsius: grid.and_then(|it| it.cells.at(cell.g)?.temp.0).map(|it| it as f32),
            realm: cell.state.index().unwrap_or(0),
            province: cell.province.index().unwrap_or(0),
            people: cell.culture.index().unwrap_or(0),
        })
    }));
    left_out.add(pack.cells.0.len() - cells.len(), "damaged cell", "damaged cells");
    left_out.add(own_biomes.len(), "biome of your own", "biomes of your own");
    if cells.len() < LEAST_CELLS || 2 * cells.len() < pack.cells.0.len() {
        return Err("too few of its cells have a position and a height; export it again".into());
    }
    if !cells.iter().any(|it| matches!(it.surface, Surface::Land { .. })) {
        return Err("it has no land".into());
    }
    let packed = BTreeSet::from_iter(pack.cells.each().filter_map(|(_, cell)| cell.g.index()));
    // Without that link, the grid's water could lie on the pack's land.
    for grid in grid.iter().filter(|_| !packed.is_empty()) {
        let deep = grid.cells.each().filter(|(index, _)| !packed.contains(index));
        cells.extend(deep.filter_map(|(index, cell)| {
            let at = sheet.at(pair(grid.points.0.get(index)?))?;
            let surface = sea(cell.h.0.filter(|&it| it < SHORE)?);
            Some(Cell { at, surface, biome: None, celsius: None, realm: 0, province: 0, people: 0 })
        }));
    }
    Ok(cells)
}

/// The rivers, the greatest first.
pub(super) fn rivers(
    pack: &Pack,
    sheet: Sheet,
    notes: &mut Notes,
    left_out: &mut LeftOut,
) -> Vec<Water> {
    let mut given = Vec::from_iter(pack.rivers.each().filter(|it| !it.1.removed.is_true()));
    given.sort_falling(|it| it.1.discharge.0.unwrap_or(0.0));
    let mut ids = Ids::of("river");
    let rivers = Vec::from_iter(given.iter().filter_map(|&(index, river)| {
        let points = Some(course(river, pack, sheet)).filter(|it| it.len() > 1)?;
        let number = river.i.index().unwrap_or(index);
        let (name, note) = (plain_name(&river.name), notes.take("river", number).text);
        Some(Water { id: ids.next(number), name, note, points })
    }));
    let lost = given.len() - rivers.len();
    left_out.add(lost, "river without a course", "rivers without a course");
    rivers
}

/// From the source to the mouth. Its own points overrule its cells, of which −1 is off the sheet.
fn course(river: &River, pack: &Pack, sheet: Sheet) -> Vec<At> {
    let mut points = sheet.line(&river.points);
    if points.len() < 2 {
        let at = |&cell: &Number| sheet.at(pair(&pack.cells.at(cell)?.p));
        points = river.cells.0.iter().filter_map(at).collect();
    }
    if river.cells.0.last().is_some_and(|it| it.0 == Some(-1.0)) {
        points.extend(points.last().map(|&last| sheet.edge_near(last)));
    }
    points.dedup();
    points
}

/// The lakes, each with the middles of its cells.
pub(super) fn lakes(pack: &Pack, sheet: Sheet, notes: &mut Notes) -> Vec<Water> {
    let mut lakes = BTreeMap::new();
    for (_, cell) in pack.cells.each() {
        let lake = pack.features.at(cell.f).filter(|it| it.r#type.0 == "lake");
        let (Some(lake), Some(number), Some(at)) = (lake, cell.f.index(), sheet.at(pair(&cell.p)))
        else {
            continue;
        };
        let new = || Water {
            id: imported_id("lake", number),
            name: plain_name(&lake.name),
            note: notes.take("lake_", number).text,
            points: Vec::new(),
        };
        lakes.entry(number).or_insert_with(new).points.push(at);
    }
    lakes.into_values().collect()
}
