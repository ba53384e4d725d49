//! Flags that stand for recipe keys.

use crate::Warnings;
use crate::util::error::{Error, Result};

/// The keys and values of the `flags` that were given.
pub(super) fn given(flags: &[(&str, &Option<String>)]) -> Vec<(String, String)> {
    flags.iter().filter_map(|&(key, value)| Some((key.into(), value.clone()?))).collect()
}

/// The keys and values of the `flags`, and then those of `--set`.
pub(super) fn assignments(
    flags: Vec<(String, String)>,
    set: &[String],
    warnings: &Warnings,
) -> Result<Vec<(String, String)>> {
    let split = |assignment: &String| {
        let (key, value) = assignment.split_once('=').ok_or_else(|| {
            Error::input(format!("--set {assignment} has no value; write it as KEY=VALUE, such as climate.rainfall=0.8"))
        })?;
        Ok((key.into(), value.into()))
    };
    let all: Vec<(String, String)> =
        flags.into_iter().map(Ok).chain(set.iter().map(split)).collect::<Result<_>>()?;
    all.iter().for_each(|(key, value)| warn_if_overruled(key, value, &all, warnings));
    Ok(all)
}

fn warn_if_overruled(key: &str, value: &str, all: &[(String, String)], warnings: &Warnings) {
    let last = all.iter().rfind(|(other, _)| other.trim().eq_ignore_ascii_case(key.trim()));
    // The keys of an inline table are added to those that are there.
    if let Some((_, last)) = last.filter(|(_, last)| last != value && !last.trim().starts_with('{'))
    {
        warnings.add(format!("{key} was given twice, so {value:?} had no effect; it is {last:?}"));
    }
}
