//! The `completions` command.

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use serde_json::json;

use super::arguments::Arguments;
use super::report::Report;

pub(super) fn completions(shell: clap_complete::Shell) -> Report {
    let mut command = Arguments::command().mut_subcommands(|it| it.mut_args(with_its_names));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "islewright", &mut script);
    let text = String::from_utf8_lossy(&script).into_owned();
    Report { json: json!({ "script": text }), text, is_product: true }
}

/// The library checks names, and its messages are kinder than clap's. So only here does a flag get those that its help lists.
fn with_its_names(flag: Arg) -> Arg {
    match flag.get_help().and_then(|help| listed(help.to_string().leak())) {
        Some(names) => flag.value_parser(PossibleValuesParser::new(names)),
        None => flag,
    }
}

/// The names in a help text that ends like `a, b or c [default: a]`.
fn listed(help: &str) -> Option<Vec<&str>> {
    let list = help.split(" [default").next()?.rsplit(": ").next()?;
    let names: Vec<_> = list.split(", ").flat_map(|part| part.split(" or ")).collect();
    (names.len() > 1 && names.iter().all(|name| !name.contains(' '))).then_some(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_of_names_is_told_from_a_sentence() {
        assert_eq!(listed("tiled: square or hex [default: square]").unwrap(), ["square", "hex"]);
        assert_eq!(listed("Write only these of: graph, views").unwrap(), ["graph", "views"]);
        assert_eq!(listed("A heightmap to start from, real or painted"), None);
    }
}
