//! Numbers as they are written in different countries.

/// What a typed number stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Certain(f64),
    /// Such as `1,200`, whose comma may mark either decimals or thousands.
    Either {
        decimal: f64,
        thousands: f64,
    },
}

impl Number {
    /// Reads a decimal point or comma, groups of thousands, and a typographic minus.
    pub fn parse(typed: &str) -> Option<Self> {
        let text = plain_signs(typed.trim());
        if let Ok(number) = text.parse() {
            return Some(Self::Certain(number));
        }
        let decimal = text.rfind([',', '.']).and_then(|at| {
            let whole = ungrouped(&text[..at]).filter(|_| !text[..at].contains(&text[at..=at]))?;
            let fraction = Some(&text[at + 1..]).filter(|it| it.starts_with(char::is_numeric))?;
            format!("{whole}.{fraction}").parse().ok()
        });
        match (decimal, ungrouped(&text).and_then(|whole| whole.parse().ok())) {
            (Some(decimal), Some(thousands)) => Some(Self::Either { decimal, thousands }),
            (decimal, thousands) => decimal.or(thousands).map(Self::Certain),
        }
    }

    pub fn certain(self) -> Option<f64> {
        match self {
            Self::Certain(number) => Some(number),
            Self::Either { .. } => None,
        }
    }
}

/// A whole number without the marks between its thousands, if those stand where they should.
fn ungrouped(text: &str) -> Option<String> {
    let digits = text.trim_start_matches(['-', '+']);
    let groups: Vec<&str> =
        digits.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}', '\u{2009}']).collect();
    let (first, rest) = groups.split_first()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.iter().all(|group| group.len() == 3);
    let are_digits = groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
    (are_digits && (rest.is_empty() || is_grouped))
        .then(|| text[..text.len() - digits.len()].to_owned() + &groups.concat())
}

/// The text with a hyphen for each of the dashes that word processors put in place of a minus.
pub(crate) fn plain_signs(text: &str) -> String {
    text.replace(['−', '–', '—', '‐', '‑', '‒', '－'], "-")
}
