//! `manifest.json`: the world's measures, and a checksum of every file that was written.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::rasters::HeightScale;
use crate::error::{Error, Result};
use crate::features::Extent;
use crate::geometry::Frame;
use crate::island::Biome;
use crate::map::Color;
use crate::recipe::FORMAT;
use crate::world::World;

pub(super) const MANIFEST: &str = "manifest.json";

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    pub format: u32,
    pub version: String,
    pub seed: String,
    /// Of the recipe with every setting written out. It tells whether two runs made the same world.
    pub recipe_sha256: String,
    width: usize,
    height: usize,
    width_m: f64,
    height_m: f64,
    cell_m: f64,
    pub height_png: Option<HeightScale>,
    biomes: Vec<BiomeEntry>,
    /// SHA-256 by path, with `/` between folders.
    pub files: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
struct BiomeEntry {
    id: u8,
    name: String,
    color: String,
}

impl Manifest {
    pub fn of(world: &World, files: BTreeMap<String, String>) -> Self {
        let entry = |biome: Biome| BiomeEntry {
            id: biome as u8,
            name: biome.name().into(),
            color: Color::hex(biome.color()).to_string(),
        };
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            seed: world.seed.clone(),
            recipe_sha256: checksum_of(world.recipe.as_bytes()),
            width: world.size.0,
            height: world.size.1,
            width_m: world.extent.width_m(),
            height_m: world.extent.height_m(),
            cell_m: world.cell_m(),
            height_png: world.rasters.as_ref().map(|rasters| HeightScale::of(&rasters.height)),
            biomes: Biome::all().map(entry).collect(),
            files,
        }
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        let tree: serde_json::Value = read_json(&path)?;
        if let Some(format) = tree["format"].as_u64().filter(|&format| format > FORMAT.into()) {
            return Err(Error::reading(
                &path,
                format!(
                    "it is in format {format}, and this islewright reads format {FORMAT}; install a newer one"
                ),
            ));
        }
        let manifest: Self =
            serde_json::from_value(tree).map_err(|cause| Error::reading(&path, cause))?;
        if let Some(name) = manifest.files.keys().find(|name| {
            !Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        }) {
            return Err(Error::reading(
                &path,
                format!("it lists {name:?}, which is outside the folder"),
            ));
        }
        let is_side = |pixels: usize, metres: f64| {
            (1..=1 << 16).contains(&pixels) && (1e-3..1e9).contains(&metres)
        };
        if !is_side(manifest.width, manifest.width_m)
            || !is_side(manifest.height, manifest.height_m)
        {
            return Err(Error::reading(&path, "its width and height are not those of a map"));
        }
        Ok(manifest)
    }

    pub fn extent(&self) -> Extent {
        Extent {
            frame: Frame::of_proportions(self.width, self.height),
            longer_m: self.width_m.max(self.height_m),
        }
    }

    /// Whether the file is still as it was written.
    pub fn vouches_for(&self, folder: &Path, name: &str) -> bool {
        self.files
            .get(name)
            .is_some_and(|written| checksum(&folder.join(name)).is_ok_and(|now| now == *written))
    }
}

pub(super) fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = std::fs::read(path).map_err(|cause| Error::reading(path, cause))?;
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    serde_json::from_slice(unmarked).map_err(|cause| Error::reading(path, cause))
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

pub(super) fn checksum_of(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
