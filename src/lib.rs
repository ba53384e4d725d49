//! A polygonal island map generator: print maps and eroded heightmaps of one and the same island.
//!
//! A [`Recipe`] says what you want, [`generate`] makes the [`World`], and [`World::save`] writes
//! its folder. [`render`] draws a saved world again, and [`export`] writes it for other
//! programs. A [`Heightmap`] works on heights alone.
//!
//! ```
//! let mut recipe = islewright::Recipe::new();
//! recipe.set("seed", "Isle of Mist")?.set("island.shape", "crescent")?.set("size", 256)?;
//! # recipe.set("terrain.working_size", 256)?;
//! let world = islewright::generate(&recipe)?;
//!
//! assert_eq!(world.heights().len(), 256 * 256);
//! assert!(world.heights().iter().any(|&metres| metres > 1000.0));
//! # Ok::<(), islewright::Error>(())
//! ```
//!
//! The work runs on `rayon`'s threads, and gives the same bytes on any number of them.

// A module imports only from the groups above its own.
mod error;
mod geometry;
mod math;
mod warnings;

mod lanes;
mod memory;
mod progress;
mod queue;
mod random;
mod table;
mod text;

mod grid;

mod mesh;
mod noise;
mod picture;

mod drainage;
mod island;

mod terrain;

mod erosion;

mod landforms;

mod edits;

mod features;

mod places;

mod world;

mod map;

mod surface;

mod recipe;

mod formats;

mod export;

mod pipeline;

#[cfg(feature = "studio")]
mod studio;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(test)]
mod testing;

pub use error::{Error, Result};
pub use export::ExportOptions;
pub use pipeline::{
    ErodeOptions, Heightmap, ReadOptions, RenderOptions, ScoreOptions, WriteOptions, export,
    generate, render,
};
pub use recipe::Recipe;
pub use terrain::Scores;
pub use warnings::Warnings;
pub use world::World;
