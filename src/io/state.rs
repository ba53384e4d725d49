//! `state/`: the land at the working level, from which a saved world is drawn and exported.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::float_tiff;
use super::listing::read_json;
use super::rasters::{read_grey_16, read_indexed};
use crate::util::error::Result;
use crate::util::grid::{Grid, Size};
use crate::util::threads::join;
use crate::world::{Biome, Datum, Ground, Overpaint, Rock, Subsoil, SunkenBasin, Thickness, Water};

pub(super) const HEIGHT: &str = "state/height.tif";
pub(super) const WATER: &str = "state/water.png";
pub(super) const BIOMES: &str = "state/biomes.png";
pub(super) const MOISTURE: &str = "state/moisture.png";
pub(super) const WEAR: &str = "state/wear.png";
pub(super) const DEPOSIT: &str = "state/deposit.png";
pub(super) const LAKES: &str = "state/lakes.json";
pub(super) const PAINT: &str = "state/paint.json";
pub(super) const CLIMATE: &str = "state/climate.json";
/// Only where the model's heights are not the true ones.
pub(super) const DATUM: &str = "state/datum.json";
/// Only where the valleys of zooms are not incised.
pub(super) const FINER_VALLEYS: &str = "state/finer_valleys.json";
/// These two only where the world has a subsoil.
pub(super) const ROCK: &str = "state/rock.png";
pub(super) const SOIL: &str = "state/soil.png";
/// Only where the author has changed the places or their land: what they were before.
pub(super) const GENERATED: &str = "state/generated.json";
/// The folder in which a zoom keeps the same files of its root world.
pub(super) const ROOT: &str = "state/first/";

/// Where a zoom keeps its root world's copy of one of these files, or of its features.
pub(super) fn of_the_root(name: &str) -> String {
    format!("{ROOT}{}", name.trim_start_matches("state/"))
}

/// Runs of cells that are not blank, each as its first index, its length and its value.
type Runs<T> = Vec<(usize, usize, T)>;

fn runs<T: Copy + Default + PartialEq>(grid: &Grid<T>) -> Runs<T> {
    let mut start = 0;
    let runs = grid.values.chunk_by(|a, b| a == b).map(|run| {
        start += run.len();
        (start - run.len(), run.len(), run[0])
    });
    runs.filter(|run| run.2 != T::default()).collect()
}

fn of_runs<T: Copy + Default + Send + Sync>(runs: Runs<T>, size: Size) -> Grid<T> {
    let mut grid = Grid::filled(size, T::default());
    for (start, length, value) in runs {
        grid.values.iter_mut().skip(start).take(length).for_each(|slot| *slot = value);
    }
    grid
}

pub(super) fn write_lakes(out: impl Write, level: &Grid) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &runs(level))?)
}

pub(super) fn write_paint(out: impl Write, paint: Option<&Overpaint>) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &paint.map(|paint| (runs(&paint.warming), runs(&paint.biomes))))?)
}

#[derive(serde::Serialize, serde::Deserialize)]
struct SavedDatum {
    offset_m: f32,
    basins: Vec<SunkenBasin>,
    labels: Option<Runs<u16>>,
}

pub(super) fn write_datum(out: impl Write, datum: &Datum) -> io::Result<()> {
    let (basins, labels) = (datum.basins.clone(), datum.labels.as_deref().map(runs));
    Ok(serde_json::to_writer(out, &SavedDatum { offset_m: datum.offset_m, basins, labels })?)
}

fn read_datum(path: &Path, size: Size) -> Result<Datum> {
    let SavedDatum { offset_m, basins, labels } = read_json(path)?;
    Ok(Datum { offset_m, basins, labels: labels.map(|runs| Arc::new(of_runs(runs, size))) })
}

/// `file` gives the path of a file that has been checked, and `is_listed` tells whether the world has one.
pub(super) fn read(
    file: impl Fn(&'static str) -> Result<PathBuf> + Sync,
    is_listed: impl Fn(&str) -> bool + Sync,
) -> Result<Ground> {
    let height = float_tiff::read(&file(HEIGHT)?)?;
    let size = height.size();
    let thickness = |name| read_grey_16(&file(name)?, size).map(Thickness);
    let subsoil = || {
        let rock = read_indexed(&file(ROCK)?, size, Rock::from_id)?;
        Result::Ok(Subsoil { rock, soil: read_indexed(&file(SOIL)?, size, Some)? })
    };
    let rest = || {
        let paint: Option<(Runs<_>, Runs<_>)> = read_json(&file(PAINT)?)?;
        Result::Ok(Ground {
            height,
            water: read_indexed(&file(WATER)?, size, |index| {
                Water::ALL.get(usize::from(index)).copied()
            })?,
            biomes: read_indexed(&file(BIOMES)?, size, Biome::from_id)?,
            moisture: read_grey_16(&file(MOISTURE)?, size)?,
            lake_level: of_runs(read_json(&file(LAKES)?)?, size),
            wear: Thickness::default(),
            deposit: Thickness::default(),
            subsoil: is_listed(ROCK).then(subsoil).transpose()?,
            climate: read_json(&file(CLIMATE)?)?,
            overpaint: paint.map(|(warming, biomes)| Overpaint {
                warming: of_runs(warming, size),
                biomes: of_runs(biomes, size),
            }),
            datum: if is_listed(DATUM) {
                read_datum(&file(DATUM)?, size)?
            } else {
                Datum::default()
            },
            finer_valleys: match is_listed(FINER_VALLEYS) {
                true => read_json(&file(FINER_VALLEYS)?)?,
                false => Default::default(),
            },
        })
    };
    let (ground, (wear, deposit)) = join(rest, || (thickness(WEAR), thickness(DEPOSIT)));
    Ok(Ground { wear: wear?, deposit: deposit?, ..ground? })
}
