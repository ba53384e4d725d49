//! The files that a recipe names. A world keeps its own copies, so that it needs nothing outside its folder.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::picture;
use crate::generate::erosion::EroderName;
use crate::generate::island::Sketch;
use crate::generate::places::{KeptPlaces, NameList};
use crate::recipe::{Bytes, MOST_INPUT_MB, Settings};
use crate::render::{Face, MapDesign, Ramp, VegetationMethod};
use crate::util::error::{Error, Result};
use crate::util::text;
use crate::util::warnings::Warnings;

pub(crate) const NAME_LIST_COPY: &str = "inputs/names.txt";
pub(crate) const KEPT_PLACES_COPY: &str = "inputs/kept.json";

#[derive(Default)]
pub(crate) struct Inputs {
    /// By their paths in the world folder.
    pub copies: BTreeMap<String, Bytes>,
    pub names: NameList,
    pub kept: Option<KeptPlaces>,
    pub font: Option<Face>,
}

impl Inputs {
    /// Reads the files, and turns their paths in `settings` into those of the copies.
    pub fn gather(settings: &mut Settings, warnings: &Warnings) -> Result<Self> {
        let mut inputs = Self::default();
        if !settings.names.list.is_empty() {
            let path = Path::new(&settings.names.list);
            let text = settings.files.read_text(path, warnings)?;
            inputs.names = NameList::parse(&text, &warnings.about(path.display()))
                .map_err(|error| error.at(path.display()))?;
            settings.names.list = NAME_LIST_COPY.into();
            inputs.copies.insert(settings.names.list.clone(), Arc::new(text.into_bytes()));
        }
        if !settings.places.keep.is_empty() {
            let path = Path::new(&settings.places.keep);
            let bytes = settings.files.read(path, MOST_INPUT_MB)?;
            let kept = KeptPlaces::parse(&text::decode(&bytes, &warnings.about(path.display())))
                .map_err(|cause| Error::reading(path, cause))?;
            settings.places.keep = KEPT_PLACES_COPY.into();
            inputs.copies.insert(settings.places.keep.clone(), bytes);
            inputs.kept = Some(kept);
        }
        if !settings.map.font.is_empty() {
            let path = Path::new(&settings.map.font);
            let bytes = settings.files.read(&settings.map.font, MOST_INPUT_MB)?;
            inputs.font = Some(font(path, &bytes)?);
            let extension = match &bytes[..4] {
                b"OTTO" => "otf",
                b"ttcf" => "ttc",
                _ => "ttf",
            };
            settings.map.font = format!("inputs/font.{extension}");
            inputs.copies.insert(settings.map.font.clone(), bytes);
        }
        if let Some((_, Some(bytes))) = settings.ramp(warnings)? {
            let extension = picture::extension(&bytes).unwrap_or("txt");
            settings.vegetation.ramp = format!("inputs/ramp.{extension}");
            inputs.copies.insert(settings.vegetation.ramp.clone(), bytes);
        }
        Ok(inputs)
    }

    /// Reads the sketch if there is one, and turns its path in `settings` into that of the copy.
    pub fn sketch(
        &mut self,
        settings: &mut Settings,
        warnings: &Warnings,
    ) -> Result<Option<Sketch>> {
        if settings.island.sketch.is_empty() {
            return Ok(None);
        }
        let path = Path::new(&settings.island.sketch);
        let bytes = settings.files.read(&settings.island.sketch, MOST_INPUT_MB)?;
        let picture = picture::colours(&bytes, &warnings.about(path.display()))
            .map_err(|cause| Error::reading(path, cause))?;
        let sketch =
            Sketch::of(&picture).map_err(|cause| Error::input(cause).at(path.display()))?;
        let extension = picture::extension(&bytes).unwrap_or("png");
        settings.island.sketch = format!("inputs/sketch.{extension}");
        self.copies.insert(settings.island.sketch.clone(), bytes);
        Ok(Some(sketch))
    }
}

fn font(path: &Path, bytes: &Arc<Vec<u8>>) -> Result<Face> {
    Face::read(bytes).map_err(|cause| Error::reading(path, cause))
}

impl Settings {
    /// The colour ramp if there is one, and its file's bytes unless it is built in.
    pub fn ramp(&self, warnings: &Warnings) -> Result<Option<(Ramp, Option<Bytes>)>> {
        let (name, path) = (self.vegetation.ramp.as_str(), Path::new(&self.vegetation.ramp));
        match Ramp::built_in(if name.is_empty() { "natural" } else { name }) {
            _ if name.is_empty() && self.vegetation.method != VegetationMethod::Ramp => {
                return Ok(None);
            }
            Ok(ramp) => return Ok(Some((ramp, None))),
            Err(unknown) if path.extension().is_none() && !self.files.has(name) => {
                return Ramp::built_in(&path.file_name().unwrap_or_default().to_string_lossy())
                    .and(Err(unknown));
            }
            Err(_) => {}
        }
        let bytes = self.files.read(name, MOST_INPUT_MB)?;
        let warnings = &warnings.about(path.display());
        let ramp = match picture::extension(&bytes) {
            Some(_) => {
                let picture = picture::colours(&bytes, warnings)
                    .map_err(|cause| Error::reading(path, cause))?;
                Ramp::of_picture(&picture.map(|[red, green, blue, _]| [red, green, blue]))
            }
            None => text::read(&bytes, warnings)
                .and_then(|text| Ramp::parse(&text, warnings))
                .map_err(|error| error.at(path.display()))?,
        };
        Ok(Some((ramp, Some(bytes))))
    }

    /// What the print map needs of these settings.
    pub fn design(&self) -> Result<MapDesign> {
        let path = Path::new(&self.map.font);
        let read = || font(path, &self.files.read(&self.map.font, MOST_INPUT_MB)?);
        let font = (!self.map.font.is_empty()).then(read).transpose()?;
        let has_broad_ranges = self.erosion.chain.contains(&EroderName::Bedrock);
        let has_mesas = self.landforms.terraces >= 0.5
            || has_broad_ranges && self.erosion.bedrock.caprock >= 0.5;
        Ok(MapDesign {
            title: self.title.clone(),
            subject: self.zoom.as_ref().map(|zoom| zoom.subject.clone()).unwrap_or_default(),
            settings: self.map.clone(),
            font,
            has_mesas,
            has_broad_ranges,
        })
    }
}
