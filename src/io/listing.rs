//! A folder's list of the files that islewright wrote there, each with its checksum.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::path::{Component, Path};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::staging::Staging;
use crate::recipe::FORMAT;
use crate::util::error::{Error, Result};
use crate::util::text;
use crate::util::warnings::Warnings;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Listing {
    /// SHA-256 by path, with `/` between folders.
    pub files: BTreeMap<String, String>,
}

impl Listing {
    /// Whether the file is still as it was written.
    pub fn vouches_for(&self, folder: &Path, name: &str) -> bool {
        let Some(written) = self.files.get(name) else { return false };
        checksum(&folder.join(name)).is_ok_and(|now| now == *written)
    }

    /// The same, but a JSON file may have been saved again with other spacing, line ends or encoding.
    pub fn holds_the_same(&self, folder: &Path, name: &str) -> bool {
        let is_listed = |text: &String| self.files.get(name) == Some(&checksum_of(text.as_bytes()));
        let matches = |tree: Value| layouts(&tree).iter().any(is_listed);
        self.vouches_for(folder, name)
            || name.ends_with(".json") && read_json(&folder.join(name)).is_ok_and(matches)
    }

    /// Refuses to replace any of `names` that is not listed, or has changed since. With `force`, returns those.
    pub fn check_replaceable<'a>(
        &self,
        folder: &Path,
        names: impl IntoIterator<Item = &'a str>,
        force: bool,
    ) -> Result<Vec<String>> {
        let mut forced = Vec::new();
        for name in names {
            let path = folder.join(name);
            if path.is_dir() || path.ancestors().skip(1).any(Path::is_file) {
                return Err(Error::overwriting(format!(
                    "something else is in the way of {}; move it, or choose another folder with -o",
                    path.display()
                )));
            }
            if path.symlink_metadata().is_ok() && !self.holds_the_same(folder, name) {
                if !force {
                    return Err(Error::overwriting(format!(
                        "{} was changed, or is not a file that islewright wrote; pass --force to replace it, or choose another folder with -o",
                        path.display()
                    )));
                }
                forced.push(name.into());
            }
        }
        Ok(forced)
    }
}

/// The ways in which islewright lays out JSON: on one line, or with each record of its lists on a line.
fn layouts(tree: &Value) -> [String; 3] {
    let list = |(key, list): (&String, &Value)| {
        let records = list.as_array().into_iter().flatten().map(|record| format!("\n{record}"));
        format!("{key:?}:[{}\n]", records.collect::<Vec<_>>().join(","))
    };
    let lists: Vec<String> = tree.as_object().into_iter().flatten().map(list).collect();
    [tree.to_string(), format!("{tree}\n"), format!("{{{}}}\n", lists.join(","))]
}

/// Writes the JSON file that holds a listing.
pub(super) fn write_index(staging: &Staging, name: &str, index: &impl Serialize) -> Result<()> {
    let write = |out: &mut dyn Write| {
        serde_json::to_writer_pretty(&mut *out, index)?;
        writeln!(out)
    };
    staging.write(name, |out| write(out)).map(drop)
}

/// Reads a JSON file that holds a listing, unless its format is newer or it lists a file outside its folder.
pub(super) fn read_listed<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let tree: Value = read_json(path)?;
    if let Some(format) = newer_format(&tree) {
        let cause = format!(
            "it is in format {format}, and this islewright reads up to format {FORMAT}; install a newer one"
        );
        return Err(Error::reading(path, cause));
    }
    let lists =
        [&tree["files"], &tree["made_from"]["inputs"]].into_iter().filter_map(Value::as_object);
    if let Some(name) = lists.flat_map(|files| files.keys()).find(|name| !is_inside(name)) {
        let cause = format!("it lists {name:?}, which is outside the folder");
        return Err(Error::reading(path, cause));
    }
    serde_json::from_value(tree).map_err(|cause| Error::reading(path, cause))
}

pub(super) fn is_of_a_newer_format(path: &Path) -> bool {
    read_json(path).is_ok_and(|tree| newer_format(&tree).is_some())
}

fn newer_format(tree: &Value) -> Option<u64> {
    tree["format"].as_u64().filter(|&format| format > FORMAT.into())
}

/// Whether a listed name stays within its folder.
pub(super) fn is_inside(name: &str) -> bool {
    !name.is_empty()
        && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = std::fs::read(path).map_err(|cause| Error::reading(path, cause))?;
    let saved_by_an_editor = |_| serde_json::from_str(&text::decode(&bytes, &Warnings::default()));
    let parsed = serde_json::from_slice(&bytes).or_else(saved_by_an_editor);
    parsed.map_err(|cause| match cause.is_eof() {
        true => Error::reading(path, "it is cut short"),
        false => Error::reading(path, cause),
    })
}

pub(super) fn checksum(path: &Path) -> std::io::Result<String> {
    let (mut file, mut hasher, mut buffer) =
        (std::fs::File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hex(&hasher.finalize())),
            count => hasher.update(&buffer[..count]),
        }
    }
}

pub(crate) fn checksum_of(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
