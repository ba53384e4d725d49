//! The command line. It is public only so that the binary can call it.

mod arguments;
mod completions;
mod export;
mod file_hints;
mod generate;
mod heightmaps;
mod meter;
#[cfg(feature = "studio")]
mod studio;
mod tips;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::Parser;
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::warnings::{Urgency, Warnings};
use crate::{Recipe, pipeline};
use arguments::{Arguments, Browse, Command, Render};

/// What a command has to say, for people and for programs.
struct Report {
    text: String,
    json: Value,
    /// The text is the command's product, so `--quiet` does not silence it.
    is_product: bool,
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => {
            if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
                let _ = print(&json!({ "error": error.to_string().lines().next().map(|line| line.trim_start_matches("error: ")), "warnings": [] }).to_string());
            }
            tips::with_tip(error).exit()
        }
    };
    let warnings = &Warnings::printed_by(if arguments.json { warn_if_urgent } else { warn });
    let outcome = run(&arguments, warnings).and_then(|report| match () {
        _ if arguments.json => print_json(report.json, warnings),
        _ if arguments.quiet && !report.is_product => Ok(()),
        _ => print(report.text.trim_end()),
    });
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if arguments.json {
        let _ = print_json(json!({ "error": error.to_string() }), warnings);
    }
    let _ = writeln!(std::io::stderr(), "error: {error}");
    ExitCode::from(if error.is_bad_input() { 2 } else { 1 })
}

fn warn(text: &str, _: Urgency) {
    // A progress bar may be standing on the line.
    let clearing = if std::io::stderr().is_terminal() { "\r\x1b[2K" } else { "" };
    _ = writeln!(std::io::stderr(), "{clearing}warning: {text}");
}

/// The JSON object comes last, which is too late for word of a long wait.
fn warn_if_urgent(text: &str, urgency: Urgency) {
    if urgency == Urgency::BeforeWork {
        warn(text, urgency);
    }
}

fn print_json(mut object: Value, warnings: &Warnings) -> Result<()> {
    object["warnings"] = warnings.texts().into();
    print(&object.to_string())
}

/// Unlike `println!`, this does not panic when the reader has gone.
fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::other(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

fn run(arguments: &Arguments, warnings: &Warnings) -> Result<Report> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.map_or(0, usize::from))
        .build();
    let pool = pool.map_err(|cause| Error::other(format!("cannot start the threads: {cause}")))?;
    let shows_progress = !arguments.quiet && !arguments.json;
    pool.install(|| match &arguments.command {
        Command::Generate(options) => generate::generate(options, shows_progress, warnings),
        Command::Render(options) => render(options, warnings),
        Command::Export(options) => export::export(options, shows_progress, warnings),
        Command::Browse(options) => browse(options, shows_progress, warnings),
        #[cfg(feature = "studio")]
        Command::Studio(options) => {
            studio::studio(options, arguments.json, arguments.quiet, warnings)
        }
        Command::Noise(options) => heightmaps::noise(options, warnings),
        Command::Erode(options) => heightmaps::erode(options, shows_progress, warnings),
        Command::Score(options) => heightmaps::score(options, warnings),
        Command::Convert(options) => heightmaps::convert(options, warnings),
        Command::Init { preset, seed } => init(preset, seed),
        Command::Completions { shell } => Ok(completions::completions(*shell)),
    })
}

fn render(arguments: &Render, warnings: &Warnings) -> Result<Report> {
    crate::render(&arguments.world, &arguments.options(warnings)?, &arguments.output)?;
    Ok(wrote(&arguments.output))
}

fn browse(arguments: &Browse, shows_progress: bool, warnings: &Warnings) -> Result<Report> {
    let (recipe, seeds) =
        (arguments.recipe.recipe(&None, warnings)?, pipeline::parse_seeds(&arguments.seeds)?);
    let meter = meter::Meter::new(shows_progress);
    pipeline::browse(
        &recipe,
        &seeds,
        &arguments.output,
        &|stage, done| meter.hear(stage, done),
        warnings,
    )?;
    Ok(wrote(&arguments.output))
}

fn wrote(file: &std::path::Path) -> Report {
    let file = file.display().to_string();
    Report { text: format!("Wrote {file}"), json: json!({ "file": file }), is_product: false }
}

fn init(preset: &Option<String>, seed: &Option<String>) -> Result<Report> {
    let mut recipe = Recipe::new();
    for (key, value) in [("preset", preset), ("seed", seed)] {
        value.as_ref().map(|value| recipe.set(key, value)).transpose()?;
    }
    let text = recipe.to_toml();
    Ok(Report { json: json!({ "recipe": text }), text, is_product: true })
}
