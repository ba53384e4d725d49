//! A small export for tests, in the generator's own form.
//!
//! Its land runs off the east edge. A range in the north-east holds a lake, a river flows west from
//! there to a port, and two states share the land but for the peaks.

use serde_json::{Value, json};

pub(crate) const COLUMNS: usize = 20;
pub(crate) const ROWS: usize = 14;
/// The pixels across a cell.
const CELL: usize = 40;
/// The land lies from this column on, and in these rows.
const FIRST_LAND: usize = 4;
const LAND_ROWS: std::ops::Range<usize> = 2..12;
/// The northern state ends before this row.
const BORDER: usize = 8;
pub(crate) const RIVER_ROW: usize = 6;
pub(crate) const LAKE: [(usize, usize); 2] = [(13, 4), (14, 4)];
/// The name, the column and the row of each burg.
pub(crate) const BURGS: [(&str, usize, usize); 5] = [
    ("Quayle", 4, 4),
    ("Dunmarrow", 10, 10),
    ("Ferrin", 9, 5),
    ("Saltby", 4, 10),
    ("Hermit", 18, 3),
];

fn index(column: usize, row: usize) -> usize {
    row * COLUMNS + column
}

fn middle(column: usize, row: usize) -> [usize; 2] {
    [column, row].map(|it| it * CELL + CELL / 2)
}

pub(crate) fn is_land(column: usize, row: usize) -> bool {
    column >= FIRST_LAND && LAND_ROWS.contains(&row) && !LAKE.contains(&(column, row))
}

pub(crate) fn state(column: usize, row: usize) -> usize {
    match is_land(column, row) {
        true if row >= BORDER => 2,
        true if column < 16 => 1,
        _ => 0,
    }
}

fn cell(index: usize) -> Value {
    let (column, row) = (index % COLUMNS, index / COLUMNS);
    let (is_land, state) = (is_land(column, row), state(column, row));
    let height =
        if is_land { 22 + 3 * (column - FIRST_LAND) * BORDER / row.max(BORDER) } else { 12 };
    let feature = if LAKE.contains(&(column, row)) { 3 } else { 1 + usize::from(is_land) };
    // Deciduous forest in the north, and hot desert in the south.
    let biome = if !is_land {
        0
    } else if row < BORDER {
        6
    } else {
        1
    };
    let province = if state == 1 && column >= 8 { 3 } else { state };
    json!({ "i": index, "p": middle(column, row), "g": index, "h": height, "f": feature, "biome": biome,
        "state": state, "province": province, "culture": state })
}

fn burg(number: usize, (name, column, row): (&str, usize, usize)) -> Value {
    let ([x, y], state) = (middle(column, row), state(column, row));
    let is_a_port = column == FIRST_LAND;
    json!({ "i": number, "name": name, "x": if is_a_port { x - CELL * 2 / 5 } else { x }, "y": y,
        "cell": index(column, row), "state": state, "culture": state, "port": u8::from(is_a_port),
        "capital": u8::from(number <= 2), "walls": u8::from(number == 1), "population": 6.5 - number as f64 })
}

fn route(group: &str, cells: &[(usize, usize)]) -> Value {
    let point = |&(column, row): &(usize, usize)| {
        let [x, y] = middle(column, row);
        json!([x, y, index(column, row)])
    };
    json!({ "group": group, "points": Vec::from_iter(cells.iter().map(point)) })
}

/// Sixty names that all end alike.
fn names(ending: &str) -> String {
    let firsts = ["Ba", "Do", "Ki", "Lu", "Mar", "Ne", "Pol", "Ri", "Sa", "Tev"];
    let seconds = ["ra", "mi", "do", "ve", "lu", "shi"];
    Vec::from_iter(firsts.iter().flat_map(|a| seconds.map(|b| format!("{a}{b}{ending}")))).join(",")
}

pub(crate) fn export() -> Value {
    let mut burgs = vec![json!(0)];
    burgs.extend((1..).zip(BURGS).map(|(number, it)| burg(number, it)));
    burgs.push(json!({ "i": 6, "name": "Gone", "x": 300, "y": 300, "removed": true }));
    let course = Vec::from_iter((FIRST_LAND - 1..15).rev().map(|column| index(column, RIVER_ROW)));
    json!({
        "info": { "description": "Azgaar's Fantasy Map Generator output", "mapName": "Testerland",
            "width": COLUMNS * CELL, "height": ROWS * CELL, "seed": "77" },
        "settings": { "distanceUnit": "mi", "distanceScale": 0.5, "heightExponent": "2",
            "populationRate": "1000", "urbanization": 1, "options": { "year": 512 } },
        "mapCoordinates": { "latN": 44, "latS": 40 },
        "pack": {
            "cells": Vec::from_iter((0..COLUMNS * ROWS).map(cell)),
            "features": [0, { "type": "ocean" }, { "type": "island" }, { "type": "lake", "name": "Mirrormere" }],
            "cultures": [{ "name": "Wildlands", "base": 0 }, { "name": "Northfolk", "base": 0, "center": index(9, 5) },
                { "name": "Sandfolk", "base": 1, "center": index(10, 10) }],
            "burgs": burgs,
            "states": [{ "name": "Neutrals" },
                { "name": "Norland", "fullName": "Kingdom of Norland", "color": "#66c2a5", "capital": 1, "military": [{}, {}] },
                { "name": "Suth", "fullName": "Duchy of Suth", "color": "#FC8", "capital": 2 }],
            "provinces": [0, { "fullName": "Quayle County", "state": 1, "burg": 1 },
                { "fullName": "Dune March", "state": 2, "burg": 2 }, { "name": "Upland", "state": 1, "burg": 3 }],
            "religions": [{ "name": "No religion" }, { "name": "The Old Way" }],
            "rivers": [{ "i": 9, "name": "Wend", "discharge": 300, "parent": 9, "cells": course },
                { "i": 4, "name": "Little Wend", "discharge": 40, "parent": 9,
                    "cells": [index(11, 9), index(10, 8), index(9, 7), index(8, RIVER_ROW)] }],
            "routes": [route("roads", &[(4, 4), (6, 4), (7, 5), (9, 5), (11, 7), (12, 9), (10, 10)]),
                route("trails", &[(6, 4), (6, 7), (5, 9), (4, 10)]),
                route("searoutes", &[(4, 4), (3, 5), (2, 7), (3, 9), (4, 10)])],
            "markers": [{ "i": 3, "type": "caves", "x": 500, "y": 380 }],
        },
        "notes": [{ "id": "marker3", "name": "The Maw", "legend": "<p>Bats &amp; bones.</p><iframe src='x'>no</iframe>" },
            { "id": "burg3", "name": "Ferrin", "legend": "A <b>toll</b> bridge." },
            { "id": "river9", "name": "Wend", "legend": "Full of eels." }],
        "nameBases": [{ "name": "Nordic", "b": names("vik") }, { "name": "Arabic", "b": names("qat") }],
    })
}
