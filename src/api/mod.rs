//! The public calls. Each joins recipes, files and the stages, and the front ends use them too.

#[cfg(feature = "cli")]
mod browse;
mod export;
mod generate;
mod heightmap;
mod imported;
mod memory;
mod open;
mod realism;
mod render;
mod restyle;
mod save;
mod start;
#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use browse::{browse, parse_seeds};
pub use export::export;
#[cfg(feature = "cli")]
pub(crate) use export::export_folder;
#[cfg(feature = "cli")]
pub(crate) use generate::format_note;
#[cfg(any(test, feature = "cli"))]
pub(crate) use generate::{RunCache, RunRequest, run, seeded, sources, version_note};
pub use generate::{generate, generate_with};
pub use heightmap::{ErodeOptions, Heightmap, ReadOptions, ScoreOptions, WriteOptions};
pub use render::{ImageFormat, RenderOptions, render};
