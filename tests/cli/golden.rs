//! Pins one seed's graph, so that no change moves users' islands unnoticed.

use crate::support::{Scratch, sha256};

#[test]
fn the_graph_of_seed_42() {
    let scratch = Scratch::new();
    scratch.write("old.toml", "format = 1");
    scratch.ok("generate old.toml --seed 42 --only graph -o output/42");
    let graph = scratch.json("output/42/graph.json");
    let count = |list: &str, holds: &dyn Fn(&serde_json::Value) -> bool| {
        graph[list].as_array().unwrap().iter().filter(|item| holds(item)).count()
    };
    let summary = [
        format!("corners {}", count("corners", &|_| true)),
        format!("land cells {}", count("centers", &|center| center["water"] == false)),
        format!(
            "lake cells {}",
            count("centers", &|center| center["water"] == true && center["ocean"] == false)
        ),
        format!("river edges {}", count("edges", &|edge| edge["river"] != 0)),
        format!("sha256 {}", sha256(&scratch.read("output/42/graph.json"))),
    ];
    insta::assert_snapshot!(summary.join("\n"));
}

#[test]
fn format_2_keeps_the_land_and_rivers_of_that_graph() {
    let scratch = Scratch::new();
    let [old, new] = [1, 2].map(|format| {
        scratch.write("recipe.toml", format!("format = {format}"));
        scratch.ok(&format!("generate recipe.toml --seed 42 --only graph -o {format}"));
        scratch.json(&format!("{format}/graph.json"))
    });
    for (list, fields) in [
        ("centers", &["water", "ocean", "elevation"][..]),
        ("corners", &["water", "ocean", "elevation", "river"]),
        ("edges", &["river"]),
    ] {
        let [old, new] = [&old, &new].map(|graph| graph[list].as_array().unwrap());
        assert_eq!(old.len(), new.len(), "{list}");
        for &field in fields {
            assert!(!old[0][field].is_null(), "{list} have no {field}");
            let differing = old.iter().zip(new).filter(|(a, b)| a[field] != b[field]).count();
            assert_eq!(differing, 0, "{field} differs in {differing} of {} {list}", old.len());
        }
    }
}
