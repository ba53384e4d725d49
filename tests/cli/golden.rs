//! Pins one seed's graph, so that no change moves users' islands unnoticed.

use crate::support::{Scratch, sha256};

#[test]
fn the_graph_of_seed_42() {
    let scratch = Scratch::new();
    scratch.ok("generate --seed 42 --only graph");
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
