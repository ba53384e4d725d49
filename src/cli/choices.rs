//! Help texts that list what a flag can be. They are made from the library's own lists.

/// Like `a, b or c`.
pub(super) fn one_of<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names = Vec::from_iter(names).join(", ");
    names.rsplit_once(", ").map_or(names.clone(), |(most, last)| format!("{most} or {last}"))
}

/// What a recipe key can be.
pub(super) fn values_of(key: &str) -> String {
    one_of(crate::recipe::choices_of(key))
}
