//! Reading and writing files.

mod atomic;
mod features_json;
#[cfg(feature = "cli")]
mod folder_name;
mod graph_json;
mod groups;
mod heightmap;
mod load;
mod manifest;
mod rasters;
mod save;
mod staging;

pub(crate) use atomic::write_whole;
#[cfg(feature = "cli")]
pub(crate) use folder_name::folder_name;
pub(crate) use groups::{Group, Groups};
pub(crate) use heightmap::{Form, Georeference, Raster};
pub(crate) use load::SavedWorld;
#[cfg(feature = "cli")]
pub(crate) use rasters::write_rgb;
pub(crate) use save::Destination;
