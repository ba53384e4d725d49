//! The files that a recipe names. A world keeps its own copies, so that it needs nothing outside its folder.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::{icons, picture};
use crate::generate::erosion::EroderName;
use crate::generate::island::Sketch;
use crate::generate::places::{KeptPlaces, Language, NameList};
use crate::recipe::{Bytes, ICONS_KEY, MOST_INPUT_MB, Settings};
use crate::render::{Culture, Face, Icons, MapDesign, OwnFaces, Ramp, VegetationMethod};
use crate::util::error::{Error, Result};
use crate::util::random::Seed;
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
    pub faces: OwnFaces,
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
        inputs.faces = settings.faces()?;
        settings.icons(warnings)?;
        for (key, stem, path) in settings.map.files_mut().into_iter().filter(|it| !it.2.is_empty())
        {
            let bytes = settings.files.read_key(key, path)?;
            let extension = match &bytes[..4] {
                _ if key == ICONS_KEY => "zip",
                b"OTTO" => "otf",
                b"ttcf" => "ttc",
                _ => "ttf",
            };
            *path = format!("inputs/{stem}.{extension}");
            inputs.copies.insert(path.clone(), bytes);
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

    fn faces(&self) -> Result<OwnFaces> {
        let face = |path: &String| {
            let read = || {
                let bytes = self.files.read(path, MOST_INPUT_MB)?;
                Face::read(&bytes).map_err(|cause| Error::reading(Path::new(path), cause))
            };
            (!path.is_empty()).then(read).transpose()
        };
        let by_kind = self.map.fonts.by_kind().map(face).into_iter().collect::<Result<_>>()?;
        Ok(OwnFaces { general: face(&self.map.font)?, by_kind })
    }

    fn icons(&self, warnings: &Warnings) -> Result<Icons> {
        match self.map.icons.as_str() {
            "" => Ok(Icons::default()),
            path => icons::read(Path::new(path), &self.files.read_key(ICONS_KEY, path)?, warnings),
        }
    }

    /// What the print map needs of these settings.
    pub fn design(&self) -> Result<MapDesign> {
        self.design_with(&Warnings::default())
    }

    /// The same, for settings whose files have not been read before.
    pub fn design_with(&self, warnings: &Warnings) -> Result<MapDesign> {
        let culture = |language| match language {
            Language::Shire => Culture::Shire,
            Language::Norrin => Culture::Norrin,
            Language::Aelish => Culture::Aelish,
            Language::Soleran => Culture::Soleran,
            Language::Kahuan => Culture::Kahuan,
            Language::Zahric => Culture::Zahric,
        };
        let spoken = self.names.spoken(Seed::new(self.seed.as_deref().unwrap_or_default()));
        let has_broad_ranges = self.erosion.chain.contains(&EroderName::Bedrock);
        let has_mesas = self.landforms.terraces >= 0.5
            || has_broad_ranges && self.erosion.bedrock.caprock >= 0.5;
        Ok(MapDesign {
            title: self.title.clone(),
            subject: self.zoom.as_ref().map(|zoom| zoom.subject.clone()).unwrap_or_default(),
            settings: self.map.clone(),
            faces: self.faces()?,
            icons: self.icons(warnings)?,
            cultures: spoken.into_iter().map(culture).collect(),
            has_mesas,
            has_broad_ranges,
        })
    }
}
