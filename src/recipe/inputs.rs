//! The files that a recipe names. A world keeps its own copies, so that it needs nothing outside its folder.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::{Settings, text};
use crate::error::{Error, Result};
use crate::map::{Brief, Face};
use crate::places::NameList;

/// The keys whose values are paths.
pub(super) const PATH_KEYS: [(&str, &str); 3] =
    [("base", "heightmap"), ("names", "list"), ("map", "font")];
const MOST_FONT_BYTES: u64 = 100_000_000;

#[derive(Default)]
pub(crate) struct Inputs {
    /// By their paths in the world folder.
    pub copies: Vec<(String, Arc<Vec<u8>>)>,
    pub names: NameList,
    pub font: Option<Face>,
}

impl Inputs {
    /// Reads the files, and turns their paths in `settings` into those of the copies.
    pub fn gather(settings: &mut Settings) -> Result<Self> {
        let mut inputs = Self::default();
        if !settings.names.list.is_empty() {
            let path = Path::new(&settings.names.list);
            let text = text::read(path)?;
            inputs.names = NameList::parse(&text).map_err(|error| error.at(path.display()))?;
            settings.names.list = "inputs/names.txt".into();
            inputs.copies.push((settings.names.list.clone(), Arc::new(text.into_bytes())));
        }
        if !settings.map.font.is_empty() {
            let path = Path::new(&settings.map.font);
            let bytes = Arc::new(read_font(path)?);
            inputs.font = Some(font(path, &bytes)?);
            let extension = match &bytes[..4] {
                b"OTTO" => "otf",
                b"ttcf" => "ttc",
                _ => "ttf",
            };
            settings.map.font = format!("inputs/font.{extension}");
            inputs.copies.push((settings.map.font.clone(), bytes));
        }
        Ok(inputs)
    }
}

fn read_font(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MOST_FONT_BYTES + 1).read_to_end(&mut bytes));
    match read.map_err(|cause| Error::reading(path, cause))? as u64 {
        ..=MOST_FONT_BYTES => Ok(bytes),
        _ => Err(Error::reading(path, "it is over the limit of 100 MB for a font")),
    }
}

fn font(path: &Path, bytes: &Arc<Vec<u8>>) -> Result<Face> {
    Face::read(bytes).map_err(|cause| Error::reading(path, cause))
}

impl Settings {
    /// What the print map needs of these settings. The font is read unless it is among the `copies`.
    pub fn brief(&self, copies: &[(String, Arc<Vec<u8>>)]) -> Result<Brief> {
        let path = Path::new(&self.map.font);
        let font = match copies.iter().find(|(name, _)| *name == self.map.font) {
            _ if self.map.font.is_empty() => None,
            Some((_, bytes)) => Some(font(path, bytes)?),
            None => Some(font(path, &Arc::new(read_font(path)?))?),
        };
        Ok(Brief {
            title: self.title.clone(),
            seed: self.seed(),
            settings: self.map.clone(),
            font,
            climate: self.climate.clone(),
            has_mesas: self.landforms.terraces >= 0.5,
        })
    }
}
