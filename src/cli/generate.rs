//! The `generate` command.

use std::path::Path;

use serde_json::json;

use super::Report;
use super::arguments::Generate;
use super::meter::Meter;
use crate::error::Result;
use crate::formats::{Destination, Group, Groups, folder_name};
use crate::pipeline;
use crate::progress::Progress;
use crate::warnings::Warnings;

pub(super) fn generate(
    arguments: &Generate,
    shows_progress: bool,
    warnings: &Warnings,
) -> Result<Report> {
    let recipe = pipeline::seeded(&arguments.recipe.recipe(&arguments.seed, warnings)?)?;
    let settings = recipe.settings();
    let seed = settings.seed.clone().unwrap_or_default();
    let groups = if arguments.only.is_empty() {
        Groups::usual(settings.mesh.cells)
    } else {
        Groups::named(&arguments.only)?
    };
    let folder =
        arguments.output.clone().unwrap_or_else(|| Path::new("output").join(folder_name(&seed)));
    let sources = pipeline::sources(&recipe);
    let destination =
        Destination::claim(&folder, &recipe, &sources, groups.clone(), arguments.force)?;
    if arguments.output.is_some() {
        warn_if_named_like_a_file(&folder, warnings);
    }

    let meter = Meter::new(shows_progress);
    let listener = |stage: &str, done: f32| meter.hear(stage, done);
    let world = pipeline::run(&recipe, &groups, &listener, warnings)?;
    let files = destination.save(&world, Progress::begin(&listener, "files"), warnings)?;
    let (stages, seconds) = meter.finish();

    let mut text = format!(
        "Wrote {} files for seed {seed:?} to {} in {seconds:.1} s.",
        files.len(),
        folder.display()
    );
    if let Some(picture) = ["map.png", "relief.png"]
        .into_iter()
        .find(|picture| files.iter().any(|file| file == picture))
    {
        text += &format!(" Open {} first.", folder.join(picture).display());
    }
    if arguments.only.is_empty() && !groups.has(Group::Graph) {
        text += " With this many cells, the views and graph.json are written only with --only.";
    }
    let note = pipeline::version_note(&settings);
    let json = json!({ "seed": seed, "folder": folder.display().to_string(), "files": files, "note": note, "seconds": seconds, "stages": stages });
    Ok(Report { text, json, is_product: false })
}

fn warn_if_named_like_a_file(folder: &Path, warnings: &Warnings) {
    let (name, extension) =
        (folder.display(), folder.extension().unwrap_or_default().to_ascii_lowercase());
    let cure = match extension.to_str().unwrap_or_default() {
        "png" | "svg" | "pdf" => format!("`islewright render \"{name}\" -o map.{}` draws it as one file", extension.display()),
        "jpg" | "jpeg" | "webp" | "bmp" | "gif" => format!("`islewright render \"{name}\" -o map.png` draws it as one file"),
        "tif" | "tiff" | "exr" | "raw" | "glb" | "gltf" | "stl" | "obj" | "zip" | "json" | "toml" => {
            "`islewright render` draws it as one file, and `islewright export` writes it for other programs".into()
        }
        _ => return,
    };
    warnings.add(format!("{name} is a folder, and not a file, as a world has many files; {cure}"));
}
