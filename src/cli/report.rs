//! What the commands print.

use std::io::{IsTerminal, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::util::error::{Error, Result};
use crate::util::warnings::{Urgency, Warnings};

/// What a command has to say, for people and for programs.
pub(super) struct Report {
    pub text: String,
    pub json: Value,
    /// The text is the command's product, so `--quiet` does not silence it.
    pub is_product: bool,
}

impl Report {
    pub fn of_file(file: &Path) -> Self {
        let file = file.display().to_string();
        Self { text: format!("Wrote {file}"), json: json!({ "file": file }), is_product: false }
    }
}

pub(super) fn warn(text: &str, _: Urgency) {
    // A progress bar may be standing on the line.
    let clearing = if std::io::stderr().is_terminal() { "\r\x1b[2K" } else { "" };
    _ = writeln!(std::io::stderr(), "{clearing}warning: {text}");
}

/// The JSON object comes last, which is too late for word of a long wait.
pub(super) fn warn_if_urgent(text: &str, urgency: Urgency) {
    if urgency == Urgency::BeforeWork {
        warn(text, urgency);
    }
}

pub(super) fn print_json(mut object: Value, warnings: &Warnings) -> Result<()> {
    object["warnings"] = warnings.texts().into();
    print(&object.to_string())
}

/// Unlike `println!`, this does not panic when the reader has gone.
pub(super) fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::other(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}
