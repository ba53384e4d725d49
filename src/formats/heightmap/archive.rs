//! A heightmap inside a zip file, as SRTM tiles come.

use std::io::{Cursor, Read};

use super::Reading;

/// Enough for the finest SRTM tile several times over. A larger file can be unpacked first.
const MOST_BYTES: u64 = 128 << 20;

/// The name and the bytes of its largest file.
pub(super) fn heightmap_in(bytes: &[u8]) -> Reading<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))
        .map_err(|cause| format!("it is a zip file that is cut short or damaged ({cause})"))?;
    let sizes = (0..archive.len())
        .filter_map(|index| Some((archive.by_index_raw(index).ok()?.size(), index)));
    let (_, largest) = sizes.max().ok_or("it is a zip file with nothing in it")?;
    let file = archive.by_index(largest)?;
    let name = String::from_utf8_lossy(file.name_raw())
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or_default()
        .to_owned();
    let (claimed, mut unpacked) = (file.size(), Vec::new());
    if claimed > MOST_BYTES {
        return Err(format!("the {name} in it is over 128 MB; unpack it first").into());
    }
    file.take(claimed + 1).read_to_end(&mut unpacked)?;
    if unpacked.len() as u64 != claimed {
        return Err(format!("the {name} in it is damaged").into());
    }
    Ok((name, unpacked))
}
