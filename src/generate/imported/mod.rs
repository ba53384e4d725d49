//! A map from another program as the start of a world. Its cells are laid on a raster, from which
//! come the coast, the heights before erosion and the climate. `places/imported` adds its places.

mod cells;
mod climate;
mod coast;
mod map;
mod relief;
mod restoring;
mod waters;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::LandSettings;
use super::erosion::ErosionTotals;
use super::island::Outline;
use super::terrain::Terrain;
use super::waters::runoff_under;
use crate::util::geometry::Point;
use crate::util::grid::Grid;

pub(crate) use cells::CellRaster;
use climate::Climate;
pub(crate) use map::*;

/// A map of Azgaar's Fantasy Map Generator to start from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ImportSettings {
    /// Its "full" JSON export. It gives the land and the places, and the defaults of the extent, the summit and some other keys.
    #[schemars(length(max = 4000))]
    pub file: String,
    /// The defaults that the file last gave. A key that still has its value here follows the file. Leave this as it is.
    #[schemars(length(max = 40), inner(length(max = 200)))]
    pub defaults: Vec<String>,
}

/// An imported map, with its land at the working level.
pub(crate) struct ImportedLand {
    pub map: Arc<ImportedMap>,
    pub cells: CellRaster,
    pub outline: Outline,
    /// In metres, before erosion.
    pub height: Grid,
    /// The course of each of the map's rivers, in map units.
    pub courses: Vec<Vec<Point>>,
    /// Near 1 along those.
    trunks: Grid,
    climate: Climate,
}

impl ImportedLand {
    pub fn of(map: Arc<ImportedMap>, land: &LandSettings) -> Self {
        let (frame, seed) = (land.extent().frame, land.seed());
        let size = frame.raster_size(land.terrain.working_size as usize);
        let cells = CellRaster::of(&map, frame, seed);
        let outline = coast::outline(&map, &cells, size, seed);
        let courses = Vec::from_iter(map.rivers.iter().map(|it| cells.course(&it.points)));
        let relief::Relief { height, trunks } =
            relief::Relief::of(&map, &cells, &outline, &courses, land);
        let climate = Climate::of(&map, &cells, land.climate);
        Self { map, cells, outline, height, courses, trunks, climate }
    }

    /// The moisture from 0 to 1, on a raster of its own size.
    pub fn moisture(&self) -> &Grid {
        &self.climate.moisture
    }

    /// The temperature from 0 to 1, on the same raster.
    pub fn temperature(&self) -> &Grid {
        &self.climate.temperature
    }

    /// The heightmap, ready to be eroded.
    pub(super) fn terrain(&self, land: &LandSettings) -> Terrain {
        let (height, size) = (self.height.clone(), self.height.size());
        let cell_m = land.terrain.extent_m() as f32 / height.longer_side() as f32;
        let springs = self.courses.iter().map(|course| height.index_in_map(course[0]));
        Terrain {
            cell_m,
            moisture: self.climate.moisture.resized(size).map(|it| it.clamp(0.0, 1.0)),
            temperature: self.climate.temperature.resized(size),
            springs: springs.filter(|&cell| height[cell] > 0.0).collect(),
            lake_basins: self.outline.lakes.map(f32::from),
            trunks: self.trunks.clone(),
            leeway: Some(self.outline.leeway),
            climate: Some(land.climate.clone()),
            character: land.terrain.clone(),
            belts: Some(relief::belts(&height, &self.cells).into()),
            erosion: ErosionTotals::empty(size),
            planned_lakes: Grid::filled(size, false),
            height,
            ..Terrain::default()
        }
    }

    /// Brings eroded land back to the map's coast and heights, with its new valleys.
    pub(super) fn restore_heights(&self, terrain: &mut Terrain) {
        restoring::restore_the_sea(&mut terrain.height, &self.height);
        restoring::match_heights(&mut terrain.height, &self.height);
    }

    /// Gives land that has its lakes the map's own shores for them, its rivers and its warmth.
    pub(super) fn finish(&self, terrain: &mut Terrain, land: &LandSettings) {
        restoring::confine_lakes(&mut terrain.height, &terrain.planned_lakes, land.seed());
        self.lay_rivers(terrain, land.seed());
        let paint = self.climate.overpaint(terrain, &self.cells, land);
        // As under the author's own paint, so that an edit moves no far river.
        let runoff = |cell: usize| runoff_under(paint.biomes[cell], terrain.moisture[cell]);
        terrain.runoff = Some(Grid::from_index(terrain.height.size(), runoff));
        terrain.overpaint = Some(paint);
    }
}
