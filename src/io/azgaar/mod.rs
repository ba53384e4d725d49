//! Reads the "Full" JSON export of Azgaar's Fantasy Map Generator.

mod export;
mod land;
mod loose;
mod notes;
mod places;
mod routes;
#[cfg(test)]
pub(crate) mod sample;
mod sheet;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::error::Category;

use crate::generate::imported::ImportedMap;
use crate::recipe::{Bytes, Files, MOST_INPUT_MB};
use crate::util::error::{Error, Result};
use crate::util::text;
use crate::util::warnings::Warnings;
use crate::world::imported_id;
use export::{Export, Info, Pack, Unread};
use loose::{Item, Items};
use notes::Notes;
use sheet::Sheet;

pub(crate) const IMPORT_COPY: &str = "inputs/import.json";
const CURE: &str =
    "in Azgaar's generator, choose Export, and then \"full\" under \"Export to JSON\"";
/// The first bytes of a file are enough to tell what wrote it.
const START_BYTES: usize = 2048;

/// An export that has been read.
pub(crate) struct AzgaarFile {
    pub map: Arc<ImportedMap>,
    /// An export of only the parts that were read, which gives the same map.
    pub copy: Bytes,
    pub warnings: Warnings,
    /// What to say if the map is left at the file's own scale.
    pub doubt_of_scale: Option<String>,
}

impl AzgaarFile {
    pub fn read(files: &Files, path: &str) -> Result<Self> {
        let (bytes, warnings) = (files.read(path, MOST_INPUT_MB)?, Warnings::default());
        let about_it = &warnings.about(path);
        let refusal = |cause| Error::reading(Path::new(path), cause);
        let export: Export = parsed(&bytes, about_it).map_err(refusal)?;
        drop(bytes);
        let (map, doubt_of_scale) = converted(&export, about_it).map_err(refusal)?;
        Ok(Self { map: map.into(), copy: written(&export), warnings, doubt_of_scale })
    }

    /// The generator's own seed for the map, if the file tells it.
    pub fn seed(files: &Files, path: &str) -> Result<Option<String>> {
        #[derive(serde::Deserialize)]
        struct Head {
            #[serde(default)]
            info: Item<Info>,
        }
        let head: Head = parsed(&files.read(path, MOST_INPUT_MB)?, &Warnings::default())
            .map_err(|cause| Error::reading(Path::new(path), cause))?;
        Ok(head.info.0.map(|it| notes::plain_name(&it.seed)).filter(|it| !it.is_empty()))
    }

    /// Whether a file is one of the generator's, of any kind.
    pub fn is_meant_by(bytes: &[u8]) -> bool {
        let start = start_of(bytes);
        is_a_save(&start)
            || start.starts_with('{') && (start.contains("Azgaar") || start.contains("\"mapName\""))
    }

    /// A world's copy as players get it. It gives the same land, and has no place, name or note.
    pub fn land_only(copy: &[u8]) -> Option<Bytes> {
        let mut export: Export = parsed(copy, &Warnings::default()).ok()?;
        export.keep_only_the_land();
        Some(written(&export))
    }
}

fn written(export: &Export) -> Bytes {
    Arc::new(serde_json::to_vec(export).expect("an export is plain data"))
}

fn start_of(bytes: &[u8]) -> String {
    text::decode(&bytes[..bytes.len().min(START_BYTES)], &Warnings::default()).trim_start().into()
}

/// A `.map` save begins with its version and a bar.
fn is_a_save(start: &str) -> bool {
    let version = start.split_once('|').map_or("", |(version, _)| version);
    version.contains('.') && version.chars().all(|it| it.is_ascii_digit() || it == '.')
}

fn parsed<T: DeserializeOwned>(
    bytes: &[u8],
    warnings: &Warnings,
) -> std::result::Result<T, String> {
    const GZIP: &[u8] = b"\x1f\x8b";
    let start = start_of(bytes);
    let fault = match () {
        _ if bytes.starts_with(GZIP) || bytes.starts_with(b"PK") => {
            return Err("it is compressed; unpack it, and import the JSON file in it".into());
        }
        _ if start.is_empty() => "it is empty",
        _ if is_a_save(&start) => "it is a .map save, which lacks the shapes of its cells",
        _ if !start.starts_with('{') => "it is no export of Azgaar's Fantasy Map Generator",
        _ => "",
    };
    if !fault.is_empty() {
        return Err(format!("{fault}; {CURE}"));
    }
    let mut json = text::decode(bytes, warnings);
    loose::mend_split_characters(&mut json);
    serde_json::from_str(&json).map_err(|cause| match cause.classify() {
        Category::Eof => "it is cut short; export or download it again".into(),
        Category::Data => cause.to_string(),
        _ => format!("its JSON is damaged ({cause}); export it again"),
    })
}

/// The map, and any doubt of its scale.
fn converted(
    export: &Export,
    warnings: &Warnings,
) -> std::result::Result<(ImportedMap, Option<String>), String> {
    let info = export.info.0.clone().unwrap_or_default();
    let Some(pack) = export.pack.0.as_ref().filter(|it| !it.cells.0.is_empty()) else {
        let is_azgaars = info.description.0.contains("Azgaar") || !info.map_name.0.is_empty();
        let fault = match (is_azgaars, &export.pack) {
            (true, Item(Some(_))) => "it is a \"minimal\" export, which has no cells",
            (true, Item(None)) => "it holds only a part of its map",
            (false, _) => "it is JSON, but no export of Azgaar's Fantasy Map Generator",
        };
        return Err(format!("{fault}; {CURE}"));
    };
    let (sheet, units) = (Sheet::of(export, pack, warnings)?, export.settings.0.clone());
    let (units, mut left_out) = (units.unwrap_or_default(), LeftOut::default());
    let mut notes = Notes::of(&export.notes);
    let cells = land::cells(export, pack, sheet, &units, &mut left_out)?;
    let rivers = land::rivers(pack, sheet, &mut notes, &mut left_out);
    let lakes = land::lakes(pack, sheet, &mut notes);
    let places = (!info.is_land_only.is_true())
        .then(|| places::read(export, pack, sheet, &mut notes, &mut left_out, warnings))
        .transpose()?;
    left_out.add(notes.unused(), "note of something else", "notes of other things");
    left_out.count_the_unread(pack);
    left_out.warn(warnings);

    let (latitudes, extent_km) = (sheet::latitudes(export), sheet.extent_km(&units, warnings));
    let year = units.options.0.and_then(|it| it.year.0);
    let map = ImportedMap {
        name: notes::plain_name(&info.map_name),
        seed: notes::plain_name(&info.seed),
        proportions: [sheet.width, sheet.height],
        extent_km,
        latitudes,
        year: year.map(|it| it as i32),
        cells,
        rivers,
        lakes,
        places,
    };
    Ok((map, sheet.doubt_of_scale(extent_km, latitudes)))
}

/// What the file has and the map does not get, each in words with its count.
#[derive(Default)]
struct LeftOut(Vec<String>);

impl LeftOut {
    fn add(&mut self, count: usize, one: &str, many: &str) {
        match count {
            0 => {}
            1 => self.0.push(format!("1 {one}")),
            _ => self.0.push(format!("{count} {many}")),
        }
    }

    fn count_the_unread(&mut self, pack: &Pack) {
        let count = |list: &Items<Unread>| list.each().filter(|it| !it.1.removed.is_true()).count();
        let states = || pack.states.each().map(|it| it.1).filter(|it| !it.removed.is_true());
        // The first religion stands for none.
        self.add(count(&pack.religions).saturating_sub(1), "religion", "religions");
        self.add(states().map(|it| count(&it.military)).sum(), "regiment", "regiments");
        self.add(states().map(|it| count(&it.campaigns)).sum(), "campaign", "campaigns");
        self.add(count(&pack.zones), "zone", "zones");
        self.add(count(&pack.markets), "market", "markets");
        let arms = states().filter(|it| it.coa.is_some()).count();
        self.add(arms, "state's emblem", "states' emblems");
    }

    fn warn(&self, warnings: &Warnings) {
        if !self.0.is_empty() {
            warnings.add(format!("these were left out: {}", self.0.join(", ")));
        }
    }
}

/// Gives the ids of one kind of thing. They hold the generator's own numbers, so every export of a map
/// gives the same.
struct Ids {
    kind: &'static str,
    taken: BTreeSet<usize>,
}

impl Ids {
    fn of(kind: &'static str) -> Self {
        Self { kind, taken: BTreeSet::new() }
    }

    /// A number that comes twice moves past all that were given.
    fn next(&mut self, number: usize) -> String {
        let after_all = self.taken.last().map_or(0, |last| last + 1);
        let number = if self.taken.contains(&number) { after_all } else { number };
        self.taken.insert(number);
        imported_id(self.kind, number)
    }
}
