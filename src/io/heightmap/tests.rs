use proptest::prelude::*;

use super::*;
use crate::Recipe;
use crate::io::rasters::write_png;
use crate::testing::{rough_hills, seeded};

/// `given` is the table `base` of a recipe.
fn decoded(name: &str, bytes: Vec<u8>, given: &str) -> (Raster, String) {
    let (files, warnings) =
        (Files::Held([(name.into(), bytes.into())].into()), Warnings::default());
    let base = Recipe::from_toml(&format!("[base]\n{given}")).unwrap().settings().base;
    let raster = HeightmapFiles::read(&files, Path::new(name)).unwrap().decode(&base, &warnings);
    (raster.unwrap(), warnings.texts().join("\n"))
}

fn png<T: crate::io::rasters::Pixel>(grid: &Grid<T>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_png(&mut bytes, grid).unwrap();
    bytes
}

fn tiff(heights: &Grid) -> Vec<u8> {
    let mut bytes = Vec::new();
    Raster::plain(heights.clone()).encode(HeightmapFormat::Tiff, false, false, &mut bytes).unwrap();
    bytes
}

fn worst_gap(a: &Grid, b: &Grid) -> f32 {
    assert_eq!(a.size(), b.size());
    (0..a.len()).map(|cell| (a[cell] - b[cell]).abs()).fold(0.0, f32::max)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn raw_samples_of_every_type_and_order_read_back(key: u32, side in 48usize..130, is_big: bool) {
        let hills = rough_hills(key, (side, side));
        let low = hills.min();
        type Encode = fn(f32) -> Vec<u8>;
        let forms: [(Grid, Encode); 4] = [
            (hills.map(|it| ((it - low) / 6.0).round()), |it| vec![it as u8]),
            (hills.map(|it| ((it - low) * 50.0).round()), |it| (it as u16).to_le_bytes().into()),
            (hills.map(|it| (it - 150.0).round()), |it| (it as i16).to_le_bytes().into()),
            (hills, |it| it.to_le_bytes().into()),
        ];
        for (heights, sample) in forms {
            let ordered = |&height: &f32| {
                let mut bytes = sample(height);
                if is_big { bytes.reverse() }
                bytes
            };
            let (raster, warnings) = decoded("a.raw", heights.values.iter().flat_map(ordered).collect(), "");
            prop_assert!(raster.heights.values == heights.values, "{warnings}");
            prop_assert!(warnings.contains("--raw-type"));
        }
    }

    #[test]
    fn heights_that_are_packed_into_colours_are_unpacked(key: u32, level in 0.0f32..3500.0) {
        let heights = rough_hills(key, (90, 70)).map(|height| height + level);
        let digits = |number: f64| [16, 8, 0].map(|shift| (number as u32 >> shift) as u8);
        let terrarium = heights.map(|it| digits((f64::from(it) + 32_768.0) * 256.0));
        let mapbox = heights.map(|it| digits((f64::from(it) + 10_000.0) * 10.0));
        for (picture, name) in [(terrarium, "Terrarium"), (mapbox, "Mapbox")] {
            let (raster, warnings) = decoded("a.png", png(&picture), "");
            prop_assert!(worst_gap(&raster.heights, &heights) < 0.11 && warnings.contains(name), "{warnings}");
            let (plain, warnings) = decoded("a.png", png(&picture), "packing = 'brightness'");
            prop_assert!(!plain.is_in_metres && warnings.is_empty());
        }
    }

    #[test]
    fn a_void_is_sea_round_an_island_and_ground_within_it(key: u32, marker in 0usize..5) {
        let marker = [-9999.0, -32_768.0, -32_767.0, f32::NAN, f32::MIN][marker];
        let hills = rough_hills(key, (80, 80));
        let cone = Grid::from_fn((80, 80), |x, y| 1.0 - (x as f32 - 40.0).hypot(y as f32 - 40.0) / 30.0);
        let island = Grid::from_index(cone.size(), |cell| cone[cell] * (900.0 + hills[cell]));
        let hole = 36 * 80 + 44;
        let marked = |lift: f32| Grid::from_index(cone.size(), |cell| {
            if cone[cell] <= 0.0 || cell == hole { marker } else { island[cell] + lift }
        });
        let (raster, _) = decoded("a.tif", tiff(&marked(0.0)), "");
        prop_assert!((0..cone.len()).all(|cell| (raster.heights[cell] > 0.0) == (cone[cell] > 0.0)));
        prop_assert!((raster.heights[hole] - island[hole]).abs() < 40.0);
        // A district that is cut out of high ground has no shore.
        for (lift, given) in [(1500.0, ""), (0.0, "edge_voids = 'land'")] {
            let (raster, _) = decoded("a.tif", tiff(&marked(lift)), given);
            prop_assert!(raster.sea.is_none() && raster.heights.min() > lift);
        }
    }
}

#[test]
fn what_the_user_says_overrules_each_guess() {
    let heights = rough_hills(1, (60, 40)).map(|height| (height + 400.0).round());
    let picture = || png(&heights.map(|height| height as u16));
    let (raster, warnings) = decoded("a.png", picture(), "");
    assert!(raster.is_in_metres && warnings.contains("taken for metres"), "{warnings}");
    assert!(!decoded("a.png", picture(), "height_unit = 'shades'").0.is_in_metres);

    let (raster, warnings) =
        decoded("a.png", picture(), "height_unit = 'ft'\nscale = 2\noffset = 10");
    assert!(worst_gap(&raster.heights, &heights.map(|it| (2.0 * it + 10.0) * 0.3048)) < 1e-3);
    assert_eq!(warnings, "");

    let mut turned = decoded("a.png", picture(), "first_row = 'south'").0.heights;
    turned.reverse_rows();
    assert_eq!(turned.values, heights.values);

    let bytes: Vec<u8> = heights.values.iter().flat_map(|&it| (it as u16).to_le_bytes()).collect();
    let given = "raw_size = [60, 40]\nraw_type = 'i16'\nbyte_order = 'big'\nnodata = 1";
    assert_eq!(
        decoded("a.raw", bytes, given).0.heights[0],
        f32::from((heights[0] as i16).swap_bytes())
    );
}
