//! The names and notes of an export, as plain text. Its notes are HTML.

use std::collections::BTreeMap;

use pulldown_cmark::{Event, Parser};

use super::export::Note;
use super::loose::{Items, Text};

/// The limits on a name and on a note, as in a recipe.
const MOST_NAME_CHARS: usize = 80;
const MOST_NOTE_CHARS: usize = 20_000;
/// What these elements hold is not meant to be read.
const UNREAD: [&str; 4] = ["script", "style", "iframe", "svg"];
/// These elements part paragraphs.
const BLOCKS: [&str; 14] =
    ["p", "div", "br", "hr", "li", "tr", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "blockquote"];

/// The notes that no thing has taken yet, by their ids.
pub(super) struct Notes<'a>(BTreeMap<&'a str, &'a Note>);

#[derive(Default)]
pub(super) struct PlainNote {
    pub name: String,
    pub text: String,
}

impl<'a> Notes<'a> {
    pub fn of(notes: &'a Items<Note>) -> Self {
        Self(notes.each().map(|(_, note)| (note.id.0.as_str(), note)).collect())
    }

    /// The note of a thing, whose id is its kind and its number. It is empty if there is none.
    pub fn take(&mut self, kind: &str, number: usize) -> PlainNote {
        let plain = |note: &Note| PlainNote {
            name: plain_name(&note.name),
            text: plain_text(&note.legend.0).chars().take(MOST_NOTE_CHARS).collect(),
        };
        self.0.remove(format!("{kind}{number}").as_str()).map(plain).unwrap_or_default()
    }

    /// Those of regiments are not counted, as the regiments are.
    pub fn unused(&self) -> usize {
        self.0.keys().filter(|id| !id.starts_with("regiment")).count()
    }
}

/// A name on one line.
pub(super) fn plain_name(Text(name): &Text) -> String {
    let name: String = single_spaced(name).chars().take(MOST_NAME_CHARS).collect();
    name.trim_end().into()
}

fn single_spaced(text: &str) -> String {
    let words = text.split(|it: char| it.is_whitespace() || it.is_control());
    Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
}

/// The words of some HTML, with an empty line between paragraphs.
pub(super) fn plain_text(html: &str) -> String {
    let (mut text, mut rest, mut skipped) = (String::new(), html, None);
    while let Some((before, tag, after)) = next_tag(rest) {
        let name = tag.trim_start_matches('/').split(|it: char| !it.is_ascii_alphanumeric()).next();
        let name = name.unwrap_or_default().to_ascii_lowercase();
        if skipped.is_none() {
            text += before;
            text += match name.as_str() {
                "td" | "th" => " ",
                name if BLOCKS.contains(&name) => "\n",
                _ => "",
            };
            let opens = !tag.starts_with('/') && !tag.ends_with('/');
            skipped = (opens && UNREAD.contains(&name.as_str())).then_some(name);
        } else if tag.starts_with('/') && skipped == Some(name) {
            skipped = None;
        }
        rest = after;
    }
    text += if skipped.is_none() { rest } else { "" };
    let lines = text.lines().map(|line| single_spaced(&without_entities(line)));
    Vec::from_iter(lines.filter(|line| !line.is_empty())).join("\n\n")
}

/// The text before the next tag, what stands in its brackets, and the text after it. The sign in "a < b" begins none.
fn next_tag(html: &str) -> Option<(&str, &str, &str)> {
    let begins_one = |it: char| it.is_ascii_alphabetic() || "/!?".contains(it);
    let (start, _) =
        html.match_indices('<').find(|(at, _)| html[at + 1..].starts_with(begins_one))?;
    let inside = &html[start + 1..];
    let (tag, after) = inside.split_once(if inside.starts_with("!--") { "-->" } else { ">" })?;
    Some((&html[..start], tag, after))
}

/// Spells out `&amp;`, `&#233;` and the like. Markdown has the same ones, so its reader knows them.
fn without_entities(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let is_a_name = |it: &str| it.chars().all(|it| it.is_ascii_alphanumeric() || it == '#');
        let Some((name, rest)) = part.split_once(';').filter(|it| is_a_name(it.0)) else {
            plain.extend(["&", part]);
            continue;
        };
        for event in Parser::new(&format!("&{name};")) {
            if let Event::Text(letters) = event {
                plain += &letters;
            }
        }
        plain += rest;
    }
    plain
}
