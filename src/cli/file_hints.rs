//! The flags that say what a heightmap's file does not, or overrule what it says.

use clap::Args;

use crate::util::error::{Error, Result};
use crate::{ReadOptions, Warnings};

pub(super) const HEADING: &str = "What a heightmap's file may not tell";

#[derive(Args)]
pub(super) struct FileHints {
    /// The side of a cell in metres
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = HEADING)]
    cell_size: Option<f64>,
    /// The metres that black and white stand for
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, help_heading = HEADING)]
    range: Option<String>,
    /// m, dm, cm, ft, or shades if its values have no unit
    #[arg(long, value_name = "UNIT", help_heading = HEADING)]
    height_unit: Option<String>,
    /// What its values are multiplied by, before the unit applies
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, help_heading = HEADING)]
    scale: Option<f64>,
    /// What is then added to them
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true, help_heading = HEADING)]
    offset: Option<f64>,
    /// The stored value that stands for no data
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = HEADING)]
    nodata: Option<f64>,
    /// sea or land: what the cells without data are, where they reach the edge
    #[arg(long, value_name = "KIND", help_heading = HEADING)]
    edge_voids: Option<String>,
    /// brightness, terrarium, mapbox or red-green: how its colours hold heights
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    packing: Option<String>,
    /// north or south: where its first row lies
    #[arg(long, value_name = "SIDE", help_heading = HEADING)]
    first_row: Option<String>,
    /// The size of a raw file that is not square
    #[arg(long, value_name = "WxH", help_heading = HEADING)]
    raw_size: Option<String>,
    /// u8, u16, i16 or f32: the numbers in a raw file
    #[arg(long, value_name = "TYPE", help_heading = HEADING)]
    raw_type: Option<String>,
    /// little or big: the order of the bytes in a raw file
    #[arg(long, value_name = "ORDER", help_heading = HEADING)]
    byte_order: Option<String>,
}

impl FileHints {
    pub fn options(&self, warnings: &Warnings) -> Result<ReadOptions> {
        Ok(ReadOptions {
            cell_m: self.cell_size,
            range_m: pair(&self.range, &[','], "--range", "-200,1800")?,
            raw_size: pair(&self.raw_size, &['x', 'X', '×'], "--raw-size", "1024x512")?,
            height_unit: self.height_unit.clone(),
            scale: self.scale,
            offset: self.offset,
            nodata: self.nodata,
            edge_voids: self.edge_voids.clone(),
            packing: self.packing.clone(),
            first_row: self.first_row.clone(),
            raw_type: self.raw_type.clone(),
            byte_order: self.byte_order.clone(),
            warnings: warnings.clone(),
        })
    }
}

fn pair<T: std::str::FromStr>(
    text: &Option<String>,
    between: &[char],
    flag: &str,
    example: &str,
) -> Result<Option<(T, T)>> {
    let Some(text) = text else { return Ok(None) };
    let both = text
        .split_once(between)
        .and_then(|(first, second)| first.trim().parse().ok().zip(second.trim().parse().ok()));
    both.map(Some).ok_or_else(|| {
        Error::input(format!("{flag} is {text}; it must be two numbers, like {example}"))
    })
}
