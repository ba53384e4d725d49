//! A user's own names: one on each line, under headings such as `[rivers]`.

use std::collections::BTreeMap;

use crate::error::{Error, Result, choose};

/// The things that have names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Island,
    Settlements,
    Realms,
    Rivers,
    Lakes,
    Ranges,
    Summits,
    Forests,
    Isles,
    Bays,
    Seas,
    Ruins,
    Towers,
}

const HEADINGS: [(&str, Topic); 17] = [
    ("island", Topic::Island),
    ("settlements", Topic::Settlements),
    ("realms", Topic::Realms),
    ("rivers", Topic::Rivers),
    ("lakes", Topic::Lakes),
    ("ranges", Topic::Ranges),
    ("summits", Topic::Summits),
    ("forests", Topic::Forests),
    ("isles", Topic::Isles),
    ("bays", Topic::Bays),
    ("seas", Topic::Seas),
    ("ruins", Topic::Ruins),
    ("towers", Topic::Towers),
    ("towns", Topic::Settlements),
    ("cities", Topic::Settlements),
    ("kingdoms", Topic::Realms),
    ("mountains", Topic::Ranges),
];

const LONGEST: usize = 80;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct NameList(pub(super) BTreeMap<Topic, Vec<String>>);

impl NameList {
    /// Names above the first heading are for settlements. A line that starts with `#` is a comment.
    pub fn parse(text: &str) -> Result<Self> {
        let (mut list, mut topic) = (Self::default(), Topic::Settlements);
        for (number, line) in (1..).zip(text.lines()) {
            // A spreadsheet adds quotes, and separators for its empty columns.
            let line = line.trim_matches(|mark: char| {
                mark.is_whitespace() || ",;\u{feff}\u{200b}".contains(mark)
            });
            let line =
                line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line);
            let name = line.split_whitespace().collect::<Vec<_>>().join(" ");
            let at_line = |error: Error| error.at(format!("line {number}"));
            if let Some(heading) = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                topic = choose("heading", heading, &HEADINGS).map_err(at_line)?;
            } else if name.starts_with('#') || name.is_empty() {
                continue;
            } else if name.chars().count() > LONGEST {
                return Err(at_line(Error::input(format!(
                    "a name may have {LONGEST} characters; put each on a line of its own"
                ))));
            } else {
                list.0.entry(topic).or_default().push(name);
            }
        }
        if list.0.is_empty() {
            return Err(Error::input("it holds no name; put one on each line"));
        }
        Ok(list)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.values().flatten().map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_reads_the_same_however_it_was_typed() {
        let clean = NameList::parse("Old Town\n[rivers]\nØy").unwrap();
        assert_eq!(clean.0[&Topic::Rivers], ["Øy"]);
        assert_eq!(
            NameList::parse("# mine\n\n  \"Old\u{a0} Town\",,\n[ Rivers ];\n\tØy \n\n").unwrap(),
            clean
        );
        let error = NameList::parse("A\n[rivres]").unwrap_err().to_string();
        assert!(error.contains("line 2") && error.contains("did you mean \"rivers\""), "{error}");
    }
}
