//! The names of folders and files for a seed or a name, which may be any text.

use unicode_normalization::UnicodeNormalization;

use super::listing::checksum_of;
use crate::util::text::single_spaced;

const MOST_CHARACTERS: usize = 48;

/// The seed itself where every system allows that. Otherwise its harmless characters and a
/// checksum, so that no two seeds share a folder.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) fn folder_name(seed: &str) -> String {
    let is_harmless = |letter: char| letter.is_alphanumeric() || " -_',&+()".contains(letter);
    let harmless = |letter: char| if is_harmless(letter) { letter } else { '_' };
    let kept: String = seed.chars().take(MOST_CHARACTERS).map(harmless).collect();
    let kept = kept.trim();
    if kept == seed && !is_windows_device(seed) {
        return seed.into();
    }
    format!("{kept}-{}", &checksum_of(seed.as_bytes())[..8])
}

/// What every system, and a link between notes, allows of a name. Two names may give the same.
pub(crate) fn file_stem(name: &str) -> String {
    let is_harmless = |letter: char| letter.is_alphanumeric() || "-',&+()".contains(letter);
    let letters = name.nfc().take(MOST_CHARACTERS).map(|it| if is_harmless(it) { it } else { ' ' });
    let stem = single_spaced(&letters.collect::<String>());
    match stem.trim_start_matches(['-', ' ']) {
        "" => "Unnamed".into(),
        stem if is_windows_device(stem) => format!("{stem} (name)"),
        stem => stem.into(),
    }
}

fn is_windows_device(name: &str) -> bool {
    let name = name.to_lowercase();
    let port = name.strip_prefix("com").or(name.strip_prefix("lpt"));
    let is_digit = |text: &str| text.chars().count() == 1 && text.chars().all(char::is_numeric);
    ["con", "prn", "aux", "nul"].contains(&name.as_str()) || port.is_some_and(is_digit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_seeds_are_their_own_folder() {
        for seed in ["42", "Isle of Mist", "Остров", "comb"] {
            assert_eq!(folder_name(seed), seed);
        }
    }

    #[test]
    fn other_seeds_get_distinct_harmless_folders() {
        let long = "𝒜".repeat(900);
        let seeds =
            ["../x", "..\\x", "___x", "..", ".", " ", "/etc", "C:", "NUL", "com1", "a\0b", &long];
        let names: std::collections::BTreeSet<String> =
            seeds.iter().map(|seed| folder_name(seed)).collect();
        assert_eq!(names.len(), seeds.len());
        for name in names {
            assert!(
                !name.contains(['/', '\\', '.', ':', '\0'])
                    && name.len() < 255
                    && !is_windows_device(&name)
            );
        }
    }
}
