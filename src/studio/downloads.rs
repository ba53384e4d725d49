//! The files that the page saves: the recipe, a print map, or an export.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};
use std::path::Path;

use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;

use super::State;
use super::pictures::Quality;
use super::routes::Answer;
use crate::error::{Error, Result, choose};
use crate::export::Target;
use crate::formats::Guard;
use crate::pipeline::{ExportOrder, Printer};
use crate::progress::Listener;
use crate::recipe::{FORMAT, Files, Recipe, Settings, VERSION};
use crate::{ExportOptions, RenderOptions};

/// The fields of a form, as they were typed.
#[derive(Deserialize)]
pub(super) struct Form {
    #[serde(default)]
    options: BTreeMap<String, String>,
}

impl Form {
    fn text(&self, name: &str) -> Option<String> {
        self.options.get(name).cloned()
    }

    fn number(&self, name: &str) -> Result<Option<u32>> {
        let parsed = |text: &String| {
            text.trim()
                .parse()
                .map_err(|_| Error::input(format!("{name} is {text}; it must be a whole number")))
        };
        self.options.get(name).map(parsed).transpose()
    }
}

pub(super) fn recipe(_: &State, recipe: Recipe, _: Form, _: Listener) -> Answer {
    let settings = Settings { format: FORMAT, version: VERSION.into(), ..recipe.settings() };
    let text = settings.to_toml().into_bytes();
    Ok(match recipe.files {
        Files::Held(files) if !files.is_empty() => {
            let inputs = files.iter().map(|(path, bytes)| Ok((path.as_str(), bytes.to_vec())));
            attachment(".zip", zipped([Ok(("recipe.toml", text))].into_iter().chain(inputs))?)
        }
        _ => attachment(".toml", text),
    })
}

pub(super) fn print(state: &State, recipe: Recipe, form: Form, listener: Listener) -> Answer {
    let extension = choose(
        "format",
        &form.text("format").unwrap_or_default(),
        &[("pdf", ".pdf"), ("png", ".png"), ("svg", ".svg")],
    )?;
    let options = RenderOptions {
        paper: form.text("paper"),
        bleed: form.text("bleed"),
        poster: form.text("poster"),
        dpi: form.number("dpi")?.map(f64::from),
        no_labels: form.text("no_labels").is_some(),
        ..RenderOptions::default()
    };
    let printer = Printer::of(&options, Path::new(&format!("map{extension}")))?;
    // The page already shows the recipe's warnings. These are about the form.
    let warnings = [("islewright-warnings", options.warnings.texts().join("; "))];
    let (settings, workshop) = (recipe.settings(), &state.workshops[Quality::Full as usize]);
    let land = workshop.land(&settings, listener, &options.warnings)?;
    let chart = workshop.chart(&land, &settings, listener, &options.warnings)?;
    listener("drawing", 0.0);
    let (scene, mut bytes) = (printer.map(&settings, &chart)?, Vec::new());
    printer.ready(&scene)?(&mut bytes)?;
    Ok((warnings, attachment(extension, bytes)).into_response())
}

pub(super) fn export(state: &State, recipe: Recipe, form: Form, listener: Listener) -> Answer {
    let options = ExportOptions {
        size: form.number("size")?.map(|size| size as usize),
        ..ExportOptions::default()
    };
    let target = Target::chosen(&form.text("target").unwrap_or_default(), &options)?;
    let (settings, workshop) = (recipe.settings(), &state.workshops[Quality::Full as usize]);
    let land = workshop.land(&settings, listener, &options.warnings)?;
    let (chart, scratch) =
        (workshop.chart(&land, &settings, listener, &options.warnings)?, tempfile::tempdir()?);
    let (folder, (width, height)) = (&scratch.path().join("export"), settings.size());
    let order =
        ExportOrder { target, options: &options, folder, guard: Guard::default(), listener };
    let names =
        order.fill(&settings, &chart, land.survey.underlay.clone(), width.max(height))?.files;
    let files = names.iter().map(|name| Ok((name.as_str(), std::fs::read(folder.join(name))?)));
    Ok(attachment(&format!("-{}.zip", target.name), zipped(files)?))
}

pub(super) fn zipped<'a>(
    files: impl Iterator<Item = io::Result<(&'a str, Vec<u8>)>>,
) -> io::Result<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for file in files {
        let (name, bytes) = file?;
        zip.start_file(name, zip::write::SimpleFileOptions::default().compression_level(Some(1)))?;
        zip.write_all(&bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// The page puts the island's own name before the `ending`.
fn attachment(ending: &str, bytes: Vec<u8>) -> Response {
    ([(header::CONTENT_DISPOSITION, format!("attachment; filename=\"island{ending}\""))], bytes)
        .into_response()
}
