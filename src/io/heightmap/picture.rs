//! PNG, BMP, JPEG, WebP and GIF. Shades are taken as they are stored, without gamma.

use super::{Reading, StoredHeights};
use crate::util::grid::Grid;

pub(super) fn is_one(bytes: &[u8]) -> bool {
    match bytes {
        [0x89, b'P', b'N', b'G', ..]
        | [0xff, 0xd8, 0xff, ..]
        | [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..]
        | [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => true,
        // Two letters could be chance, so the length of its second header must be a known one too.
        [b'B', b'M', ..] => {
            matches!(bytes.get(14..18), Some([12 | 16 | 40 | 52 | 56 | 64 | 108 | 124, 0, 0, 0]))
        }
        _ => false,
    }
}

pub(super) fn read(bytes: &[u8]) -> Reading<StoredHeights> {
    let picture = crate::io::picture::decode(bytes)?;
    let (color, stored) = (picture.color(), picture.as_bytes());
    let channels = usize::from(color.channel_count());
    let is_deep = color.bytes_per_pixel() > color.channel_count();
    let white = if is_deep { 65_535.0 } else { 255.0 };
    let band = |channel: usize| {
        Grid::from_index((picture.width() as usize, picture.height() as usize), |cell| {
            match cell * channels + channel {
                at if is_deep => u16::from_ne_bytes([stored[2 * at], stored[2 * at + 1]]).into(),
                at => f32::from(stored[at]),
            }
        })
    };
    Ok(StoredHeights {
        bands: (0..if color.has_color() { 3 } else { 1 }).map(band).collect(),
        shades: Some((0.0, white)),
        opacity: color.has_alpha().then(|| band(channels - 1).map(|alpha| alpha / white)),
        metadata: Default::default(),
    })
}
