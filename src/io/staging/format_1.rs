//! A folder of format 1 whose save was killed while it moved its files in from `.writing`.

use std::fs;
use std::io;
use std::path::Path;

use crate::io::listing::{Listing, read_listed};

const STAGE: &str = ".writing";
const LOCK: &str = "lock";

/// The index was written last, so the new files were all there.
pub(super) fn is_half_moved(folder: &Path, index: &str) -> bool {
    let stage = folder.join(STAGE);
    stage.join(LOCK).is_file() && read_listed::<Listing>(&stage.join(index)).is_ok()
}

pub(super) fn finish_moving(folder: &Path, index: &str) -> io::Result<()> {
    if !is_half_moved(folder, index) {
        return Ok(());
    }
    let stage = folder.join(STAGE);
    let new: Listing = read_listed(&stage.join(index)).map_err(io::Error::other)?;
    let old: Listing = read_listed(&folder.join(index)).unwrap_or_default();
    let waiting: Vec<&str> =
        new.files.keys().map(String::as_str).filter(|name| stage.join(name).exists()).collect();
    let is_changed = |name: &&&str| folder.join(name).exists() && !old.vouches_for(folder, name);
    if let Some(name) = waiting.iter().find(is_changed) {
        return Err(io::Error::other(format!(
            "an interrupted run has a new {name} waiting, and the old one was changed; move that away"
        )));
    }
    for name in old.files.keys().filter(|name| !new.files.contains_key(*name)) {
        if old.vouches_for(folder, name) {
            fs::remove_file(folder.join(name))?;
        }
    }
    for name in waiting.into_iter().chain([index]) {
        folder.join(name).parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::rename(stage.join(name), folder.join(name))?;
    }
    fs::remove_file(stage.join(LOCK))?;
    for way in new.files.keys().flat_map(|name| Path::new(name).ancestors().skip(1)) {
        _ = fs::remove_dir(stage.join(way));
    }
    Ok(())
}
