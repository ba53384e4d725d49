use serde_json::{Value, json};

use super::*;
use crate::generate::imported::Surface;

fn read(bytes: &[u8]) -> Result<AzgaarFile> {
    AzgaarFile::read(&Files::Held([("map.json".into(), Arc::new(bytes.into()))].into()), "map.json")
}

fn changed(change: impl FnOnce(&mut Value)) -> Result<AzgaarFile> {
    let mut export = sample::export();
    change(&mut export);
    read(export.to_string().as_bytes())
}

fn said(file: &AzgaarFile) -> String {
    file.warnings.texts().join("\n")
}

#[test]
fn an_export_gives_its_scale_its_places_and_a_count_of_what_is_left_out() {
    let file = changed(|_| ()).unwrap();
    let (map, places) = (&file.map, file.map.places.as_ref().unwrap());
    assert_eq!((map.extent_km, map.latitudes, map.year), (643.738, Some([44.0, 40.0]), Some(512)));
    assert_eq!(map.summit_m(), 49.0 * 49.0);
    assert_eq!(map.cells.iter().filter(|it| it.surface == Surface::Lake).count(), 2);
    assert_eq!(
        Vec::from_iter(places.towns.iter().map(|it| it.name.as_str())),
        sample::BURGS.map(|it| it.0)
    );
    assert_eq!(places.towns[0].population, Some(5500));
    assert_eq!(places.realms[1].color.as_deref(), Some("#ffcc88"));
    assert_eq!((&*map.rivers[0].id, &*map.rivers[0].note), ("river-no9", "Full of eels."));
    assert_eq!(said(&file), "map.json: these were left out: 1 religion, 2 regiments");
    assert_eq!(file.doubt_of_scale, None);
}

#[test]
fn a_worlds_copy_reads_as_itself_and_the_players_has_no_word_of_the_authors() {
    let file = changed(|_| ()).unwrap();
    assert_eq!(read(&file.copy).unwrap().copy, file.copy);
    let bare = AzgaarFile::land_only(&file.copy).unwrap();
    let text = String::from_utf8_lossy(&bare);
    for word in
        ["Testerland", "Quayle", "Wend", "Mirrormere", "Norland", "Maw", "eels", "folk", "vik"]
    {
        assert!(!text.contains(word), "{word}");
    }
    let bare = read(&bare).unwrap().map;
    assert!(bare.places.is_none() && bare.rivers[1].points == file.map.rivers[1].points);
}

#[test]
fn other_files_are_refused_with_the_cure() {
    let whole = sample::export().to_string();
    for (bytes, words) in [
        (&whole.as_bytes()[..whole.len() / 2], "cut short"),
        (b"1.147.1|File can be loaded in|2026\r\nmi|2", ".map save, which"),
        (b" \n", "empty"),
        (b"\x1f\x8b\x08", "unpack it"),
        (b"\x89PNG\r\n", "no export of"),
        (br#"{"type": "FeatureCollection", "pack": 7}"#, "JSON, but no export"),
        (
            br#"{"info": {"mapName": "A"}, "pack": {"burgs": []}}"#,
            "\"minimal\" export, which has no cells; in",
        ),
        (br#"{"info": {"mapName": "A"}, "cells": {}}"#, "only a part"),
        (br#"{"info": nul}"#, "damaged"),
    ] {
        let error = read(bytes).err().unwrap();
        assert!(error.is_bad_input() && error.to_string().contains(words), "{error}");
    }
    let flood =
        |it: &mut Value| it["pack"]["cells"] = json!(vec![json!({ "p": [9, 9], "h": 3 }); 20]);
    assert!(changed(flood).err().unwrap().to_string().contains("no land"));
    let crowd = |it: &mut Value| it["pack"]["burgs"] = json!(vec![json!({}); 5001]);
    assert!(changed(crowd).err().unwrap().to_string().contains("limit of 5000"));
}

#[test]
fn numbers_as_text_byte_order_marks_and_split_emoji_are_read() {
    fn quote(value: &mut Value) {
        match value {
            Value::Number(number) => *value = number.to_string().into(),
            Value::Array(items) => items.iter_mut().for_each(quote),
            Value::Object(keys) => keys.values_mut().for_each(quote),
            _ => {}
        }
    }
    let (plain, text) = (changed(|_| ()).unwrap().copy, sample::export().to_string());
    assert_eq!(changed(quote).unwrap().copy, plain);
    assert_eq!(read(format!("\u{feff}{text}").as_bytes()).unwrap().copy, plain);
    let wide = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(read(&wide).unwrap().copy, plain);
    let split = read(text.replace("eels", r"\ud802 \\ud802 \ud83d\udc1f").as_bytes()).unwrap();
    assert_eq!(split.map.rivers[0].note, "Full of \u{fffd} \\ud802 🐟.");
}

#[test]
fn an_old_export_is_measured_by_its_grid_and_an_unmeant_scale_is_doubted() {
    let file = changed(|it| {
        it["info"] = json!({ "mapName": "Old" });
        it["grid"] = json!({ "boundary": [[1, -40], [840, 1], [-40, 1], [1, 600]] });
        it["settings"]["distanceScale"] = "0.01".into();
        it["pack"].as_object_mut().unwrap().remove("routes");
    });
    let file = file.unwrap();
    assert_eq!(file.map.proportions, [800.0, 560.0]);
    assert!(said(&file).contains("does not export roads"));
    assert!(file.doubt_of_scale.unwrap().contains("13 km long, while its 4° of latitude"));
}

#[test]
fn a_note_loses_its_html_and_keeps_its_words() {
    for (html, text) in [
        (
            "<div>See <a href=\"x\">this</a></div><p>a < b &amp;&#233;&hellip;</p>",
            "See this\n\na < b &é…",
        ),
        ("x<script>alert('<b>')</script><!-- <p> -->y<br/>z&nbsp; R&D; <", "xy\n\nz R&D; <"),
        ("&lt;b&gt; <IFRAME src=a>gone", "<b>"),
    ] {
        assert_eq!(notes::plain_text(html), text);
    }
}
