//! Files that GDAL wrote mean to us what `gdalinfo` says they mean. `.ci/run` runs these tests.

use islewright::{Heightmap, ReadOptions};
use serde_json::Value;

use crate::readers::run;
use crate::support::Scratch;

/// A scratch with `source.tif`: a lopsided hill in whole metres, 6 by 4 km at 60° north.
fn desk_with_source() -> Scratch {
    let scratch = Scratch::new();
    let height = |cell: i32| {
        (300 + 900 - (cell % 120 - 30).pow(2) / 12 - (cell / 120 - 20).pow(2) / 9).to_string()
    };
    let numbers: Vec<String> = (0..120 * 80).map(height).collect();
    scratch.write(
        "source.asc",
        format!(
            "ncols 120\nnrows 80\nxllcorner 497000\nyllcorner 6650000\ncellsize 50\n{}",
            numbers.join(" ")
        ),
    );
    run(&scratch, "gdal_translate -q -a_srs EPSG:32633 -ot Int16 source.asc source.tif");
    scratch
}

fn info(scratch: &Scratch, file: &str) -> Value {
    serde_json::from_str(&run(scratch, &format!("gdalinfo -json -stats {file}"))).unwrap()
}

/// The lowest and the highest point in metres.
fn true_span(info: &Value) -> [f64; 2] {
    let band = &info["bands"][0];
    let unit_m = match band["unit"].as_str().unwrap_or("metre") {
        "metre" | "m" => 1.0,
        "foot" | "ft" => 0.3048,
        "US survey foot" => 1200.0 / 3937.0,
        other => panic!("gdalinfo names the unit {other}"),
    };
    let (scale, offset) =
        (band["scale"].as_f64().unwrap_or(1.0), band["offset"].as_f64().unwrap_or(0.0));
    ["minimum", "maximum"].map(|key| (band[key].as_f64().unwrap() * scale + offset) * unit_m)
}

/// The metres along the first column and the last row, from the corners in degrees.
fn true_sides(info: &Value) -> [f64; 2] {
    let corners = &info["wgs84Extent"]["coordinates"][0];
    [0, 1].map(|side| {
        let [from, to] = [side, side + 1]
            .map(|at| [0, 1].map(|axis| corners[at][axis].as_f64().unwrap().to_radians()));
        6_380_000.0 * ((to[0] - from[0]) * from[1].cos()).hypot(to[1] - from[1])
    })
}

#[test]
#[ignore = "needs GDAL"]
fn heights_and_lengths_are_those_that_gdalinfo_reports() {
    let scratch = desk_with_source();
    let translate = "gdal_translate -q";
    let warp = "gdalwarp -q -overwrite -r bilinear -dstnodata -32000";
    let cases = [
        (
            format!(
                "{translate} -co COMPRESS=LZW -co PREDICTOR=2 -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48"
            ),
            "tif",
        ),
        (format!("{translate} -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3"), "tif"),
        (format!("{translate} -ot Float64 -co BIGTIFF=YES -co ENDIANNESS=BIG"), "tif"),
        (format!("{translate} -ot UInt32 -co COMPRESS=PACKBITS -mo AREA_OR_POINT=Point"), "tif"),
        (format!("{translate} -ot UInt16 -co NBITS=12"), "tif"),
        (format!("{translate} -of COG -co COMPRESS=ZSTD"), "tif"),
        (format!("{translate} -of COG -r bilinear -outsize 1000 700"), "tif"),
        (
            format!(
                "{translate} -of COG -r bilinear -outsize 777 555 -ot Float32 -co PREDICTOR=YES"
            ),
            "tif",
        ),
        (format!("{translate} -ot UInt32 -co NBITS=24 -co COMPRESS=LZW"), "tif"),
        (format!("{translate} -co PROFILE=BASELINE -co TFW=YES -a_srs EPSG:3857"), "tif"),
        (format!("{translate} -b 1 -b 1 -co INTERLEAVE=BAND"), "tif"),
        (format!("{translate} -a_scale 0.25 -a_offset 700"), "tif"),
        (format!("{translate} -a_scale 2 -a_offset 50 -a_srs EPSG:32633+5773"), "tif"),
        (format!("{translate} -a_scale 0.5 -co PROFILE=BASELINE"), "tif"),
        (format!("{translate} -a_srs EPSG:2227+6360 -a_ullr 6e6 2.1e6 6.02e6 2.09e6"), "tif"),
        (format!("{translate} -a_srs EPSG:32633+8228 -co GEOTIFF_VERSION=1.1"), "tif"),
        (format!("{translate} -a_ullr 497000 6650000 503000 6654000"), "tif"),
        (format!("{translate} -a_nodata 1200"), "tif"),
        (format!("{warp} -t_srs EPSG:3857"), "tif"),
        (format!("{warp} -t_srs EPSG:3395"), "tif"),
        (format!("{warp} -t_srs EPSG:4326"), "tif"),
        (format!("{warp} -t_srs EPSG:4087"), "tif"),
        (format!("{warp} -t_srs EPSG:3035"), "tif"),
        (format!("{translate} -of AAIGrid"), "asc"),
        (format!("{translate} -of EHdr"), "bil"),
        (format!("{translate} -of PNG -ot UInt16"), "png"),
    ];
    for (index, (command, extension)) in cases.into_iter().enumerate() {
        let file = format!("file{index}.{extension}");
        run(&scratch, &format!("{command} source.tif {file}"));
        let (info, ours) = (
            info(&scratch, &file),
            Heightmap::read(scratch.path(&file), &ReadOptions::default()).expect(&command),
        );
        let heights = ours.heights().iter().map(|&height| f64::from(height));
        let span = [heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max)];
        assert!(
            span.iter().zip(true_span(&info)).all(|(ours, theirs)| (ours - theirs).abs() < 0.01),
            "{command}: {span:?}"
        );

        scratch.small(&format!("--seed 1 --heightmap {file} --only graph -o world"));
        let manifest = scratch.json("world/manifest.json");
        for (side, theirs) in ["height_m", "width_m"].into_iter().zip(true_sides(&info)) {
            let ours = manifest[side].as_f64().unwrap();
            assert!(
                (ours / theirs - 1.0).abs() < 0.015,
                "{command}: {side} is {ours}, not {theirs}"
            );
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn a_converted_file_has_each_height_where_gdal_found_it_in_the_original() {
    let scratch = desk_with_source();
    for flags in [
        "",
        "-a_ullr 497000 6650000 503000 6654000",
        "-a_ullr 503000 6654000 497000 6650000",
        "-mo AREA_OR_POINT=Point",
    ] {
        run(&scratch, &format!("gdal_translate -q {flags} source.tif theirs.tif"));
        scratch.ok("convert theirs.tif -o ours.tif");
        let transform = &info(&scratch, "ours.tif")["geoTransform"];
        assert_eq!(
            transform,
            &serde_json::json!([497_000.0, 50.0, 0.0, 6_654_000.0, 0.0, -50.0]),
            "{flags}"
        );
        for at in ["497010 6653990", "498510 6650510", "502990 6652010"] {
            let [theirs, ours] = ["theirs", "ours"].map(|file| {
                run(&scratch, &format!("gdallocationinfo -valonly -geoloc {file}.tif {at}"))
            });
            assert_eq!(ours, theirs, "{flags}");
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn masks_sidecars_and_rare_forms_are_heeded_or_named() {
    let scratch = desk_with_source();
    run(&scratch, "gdal_translate -q -a_nodata 1200 source.tif holed.tif");
    let holes = |file: &str| {
        let object = scratch.ok(&format!("convert {file} -o out.tif --json"));
        serde_json::from_str::<Value>(&object).unwrap()["nodata_cells"].as_u64().unwrap()
    };
    for is_internal in ["YES", "NO"] {
        run(
            &scratch,
            &format!(
                "gdal_translate -q --config GDAL_TIFF_INTERNAL_MASK {is_internal} -mask mask,1 -a_nodata none holed.tif {is_internal}.tif"
            ),
        );
        assert!(
            holes("holed.tif") > 0 && holes(&format!("{is_internal}.tif")) == holes("holed.tif")
        );
    }
    run(&scratch, "gdal_translate -q -co PROFILE=BASELINE source.tif bare.tif");
    scratch.ok("convert bare.tif -o out.tif");
    assert!(
        info(&scratch, "out.tif")["coordinateSystem"]["wkt"]
            .as_str()
            .unwrap()
            .contains("UTM zone 33N")
    );

    for (system, words) in [
        ("EPSG:6933", "reproject"),
        ("ESRI:54030", "reproject"),
        ("EPSG:3031", "reproject"),
        ("EPSG:32633+5715", "depths"),
    ] {
        run(&scratch, &format!("gdal_translate -q -a_srs {system} source.tif odd.tif"));
        let warnings =
            scratch.warnings("generate --heightmap odd.tif --cells 300 --only graph -o world");
        assert!(warnings.contains(words), "{system}: {warnings}");
    }
    run(
        &scratch,
        "gdal_translate -q -a_srs IAU_2015:49900 -a_ullr 0 0.05 0.15 -0.05 source.tif mars.tif",
    );
    scratch.small("--heightmap mars.tif --only graph -o world");
    assert!(
        (scratch.json("world/manifest.json")["height_m"].as_f64().unwrap() - 5927.0).abs() < 30.0
    );
    run(&scratch, "gdal_translate -q -co COMPRESS=LERC source.tif lerc.tif");
    scratch.fails("convert lerc.tif -o out.tif", 2, "compressed with LERC");
}
