//! Makes a world and its SVG without a disk, a clock or threads.

use islewright::{ImageFormat, Recipe, RenderOptions};

fn svg() -> islewright::Result<Vec<u8>> {
    let world = islewright::generate(&Recipe::from_toml(include_str!("recipe.toml"))?)?;
    world.render(ImageFormat::Svg, &RenderOptions::default())
}

/// The address of the SVG, or of an error's message, with a zero byte after it.
#[unsafe(no_mangle)]
pub extern "C" fn draw() -> *const u8 {
    let mut bytes = svg().unwrap_or_else(|error| error.to_string().into());
    bytes.push(0);
    bytes.leak().as_ptr()
}
