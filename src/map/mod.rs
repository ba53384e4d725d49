//! Pictures of a world. Every vector picture is first a [`Scene`], which the writers then draw.

mod biome_map;
mod color;
mod legend;
mod paths;
mod png;
mod regions;
mod relief;
mod scene;
mod svg;
mod text;
mod views;

pub(crate) use biome_map::biome_map;
pub(crate) use color::Color;
pub(crate) use png::{Pixels, write_png};
pub(crate) use relief::relief;
pub(crate) use scene::Scene;
pub(crate) use svg::write_svg;
pub(crate) use views::View;
