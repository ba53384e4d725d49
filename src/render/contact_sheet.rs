//! Many small pictures on one sheet, each over its caption.

use kurbo::{Point, Size};

use super::Color;
use super::paths::rectangle;
use super::png::{MM_PER_INCH, Pixels, painted};
use super::scene::{Layer, Scene, Shape};
use super::text::SEMIBOLD;
use crate::util::error::Result;
use crate::util::grid::Grid;

const GAP: usize = 10;
const CAPTION: usize = 30;

/// The pictures must be of one size.
pub(crate) fn contact_sheet(tiles: &[(String, Grid<[u8; 3]>)]) -> Result<Grid<[u8; 3]>> {
    let (width, height) = tiles[0].1.size();
    let (across, down) = (width.max(120) + GAP, height + CAPTION + GAP);
    let columns = ((1.5 * (tiles.len() * down) as f64 / across as f64).sqrt().round() as usize)
        .clamp(1, tiles.len());
    let corner = |index: usize| (GAP + index % columns * across, GAP + index / columns * down);
    // Here a millimetre of the scene is a pixel.
    let rows = tiles.len().div_ceil(columns);
    let size = Size::new((GAP + columns * across) as f64, (GAP + rows * down) as f64);
    let caption = |(index, (text, _)): (usize, &(String, _))| {
        let (x, y) = corner(index);
        let shrink = (width.max(120) as f64 / SEMIBOLD.run(&[text], 22.0, 0.0).width).min(1.0);
        let centre =
            Point::new((x + width.max(120) / 2) as f64, (y + height + CAPTION / 2 + 2) as f64);
        SEMIBOLD.run(&[text], 22.0 * shrink, 0.0).label(text, centre, Color::hex(0x2a2a2a))
    };
    let paper =
        Layer::new("paper", [Shape::filled(rectangle(size.to_rect()), Color::hex(0xf6f2e8))]);
    let captions = Layer::of_items("labels", tiles.iter().enumerate().map(caption).collect());
    let mut sheet =
        painted(&Scene::new("", size, vec![paper, captions]), Pixels::of(size, MM_PER_INCH)?);
    for (index, (_, tile)) in tiles.iter().enumerate() {
        let (x, y) = corner(index);
        for row in 0..height {
            sheet.values[(y + row) * sheet.columns + x..][..width].copy_from_slice(tile.row(row));
        }
    }
    Ok(sheet)
}
