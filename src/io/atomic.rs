//! Writes a single file so that it appears whole or not at all.

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::util::error::{Error, Result};

pub(crate) fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let attempt = || {
        std::fs::create_dir_all(folder)?;
        // Made as an ordinary file, since a temporary one is readable by its owner alone.
        let draft = tempfile::Builder::new()
            .prefix(".islewright-")
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        let mut out = BufWriter::new(draft);
        write(&mut out)?;
        out.into_inner()?.persist(path)?;
        Ok(())
    };
    attempt().map_err(|cause: std::io::Error| Error::writing(path, cause))
}
