//! The `.hdr` file beside a raw one, as ESRI's `.bil` and `.flt` have it.

use std::collections::BTreeMap;

use super::Georeference;
use super::crs::Crs;
use super::metadata::Metadata;
use super::raw::RawLayout;
use crate::generate::terrain::{ByteOrder, SampleType};

/// `None` if it is another kind of header, or is of several bands or of a type that we do not read.
pub(super) fn read(text: &str) -> Option<(RawLayout, Metadata)> {
    let text = text.to_lowercase();
    let pairs = text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace));
    let keys: BTreeMap<&str, &str> = pairs.map(|(key, value)| (key, value.trim())).collect();
    let number = |key: &str| keys.get(key)?.parse::<f64>().ok();
    let size = (number("ncols")? as usize, number("nrows")? as usize);
    number("nbands").is_none_or(|bands| bands == 1.0).then_some(())?;
    let sample = match (keys.get("nbits").copied(), keys.get("pixeltype").copied()) {
        (None, _) => SampleType::Auto,
        (Some("8"), None | Some("unsignedint")) => SampleType::U8,
        (Some("16"), Some("signedint")) => SampleType::I16,
        (Some("16"), Some(_)) => SampleType::U16,
        (Some("16"), None) => SampleType::Auto,
        (Some("32"), Some("float")) => SampleType::F32,
        _ => return None,
    };
    let order = match keys.get("byteorder").and_then(|order| order.chars().next()) {
        Some('m') => ByteOrder::Big,
        Some('i' | 'l') => ByteOrder::Little,
        _ => ByteOrder::Auto,
    };
    let step = |key: &str| number(key).or(number("cellsize"));
    let geo = step("xdim").zip(step("ydim")).map(|(across, down)| {
        // `ulxmap` and `ulymap` are the centre of the first cell.
        let west = number("ulxmap").map(|x| x - across / 2.0).or(number("xllcorner"));
        let north = number("ulymap")
            .map(|y| y + down / 2.0)
            .or(number("yllcorner").map(|y| y + down * size.1 as f64));
        let (west, north) = (west.unwrap_or(0.0), north.unwrap_or(0.0));
        Georeference::upright(west, north, (across, down), Crs::default())
    });
    let nodata = number("nodata").or(number("nodata_value"));
    let metadata = Metadata { geo, nodata, ..Metadata::default() };
    Some((RawLayout { size: Some(size), sample, order }, metadata))
}
