//! Reading and writing files.

mod atomic;
pub(crate) mod azgaar;
mod export_folder;
mod features_json;
pub(crate) mod float_tiff;
mod folder_name;
pub(crate) mod glb;
mod graph_json;
mod groups;
mod guard;
mod handout;
mod heightmap;
mod icons;
mod inputs;
mod listing;
mod load;
mod manifest;
mod origin;
pub(crate) mod picture;
pub(crate) mod rasters;
mod replaced;
mod save;
pub(crate) mod score_maps;
mod staging;
mod state;
pub(crate) mod stl;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
mod world_files;

pub(crate) use atomic::write_whole;
pub(crate) use export_folder::{ExportFolder, ExportSink};
pub(crate) use folder_name::file_stem;
#[cfg(feature = "cli")]
pub(crate) use folder_name::folder_name;
pub(crate) use groups::{Group, Groups};
pub(crate) use guard::Guard;
pub(crate) use handout::{
    Handout, audience_facts, note_hooks, warn_of_secrets_beside, with_word_of_secrets,
};
pub(crate) use heightmap::{Crs, Georeference, HeightmapFiles, HeightmapFormat, Raster, write_exr};
pub(crate) use icons::public_icons;
pub(crate) use inputs::{Inputs, KEPT_PLACES_COPY, NAME_LIST_COPY};
pub(crate) use listing::checksum_of;
pub(crate) use load::{SavedParts, SavedWorld};
pub(crate) use save::Destination;
pub(crate) use world_files::{WorldContents, write_biomes, write_water};
