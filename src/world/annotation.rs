//! What the author has written about a thing, and how its name is to be drawn.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::util::geometry::At;

/// What the author has added to a settlement, river, lake, realm, landmark, marker or building.
///
/// ```
#[doc = small_world!()]
/// for town in world.places().settlements.iter().filter(|it| !it.annotation.secret) {
///     println!("{}: {}", town.name, town.annotation.note);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Annotation {
    /// The author's text about it.
    #[serde(skip_serializing_if = "is_default")]
    pub note: String,
    /// The author's text that a copy for players leaves out, while the thing stays.
    #[serde(skip_serializing_if = "is_default")]
    pub secret_note: String,
    /// Whether a [copy for players](crate::World::for_players) leaves it out.
    #[serde(skip_serializing_if = "is_default")]
    pub secret: bool,
    /// Whether the author has made or changed it. A map then shows it before other things.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) changed: bool,
    /// Whether its name comes from the author's list.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) has_own_name: bool,
    /// How its name is drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) label: LabelStyle,
    /// What the author has asked of its plan.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) plan: super::PlanWishes,
}

impl Annotation {
    /// That of a thing which the author has named in another program, and perhaps written a note for.
    pub(crate) fn authored(note: &str) -> Self {
        Self { note: note.into(), has_own_name: true, ..Self::default() }
    }
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// How a name is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct LabelStyle {
    /// The middle of the name on the whole map. Left out, a free place is found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<At>,
    /// Multiplies its size.
    #[schemars(range(min = 0.3, max = 5))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<f64>,
    /// Turns it by so many degrees, clockwise.
    #[schemars(range(min = -360, max = 360))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
    /// Bends it: 1 is a half circle that arches, and -1 is one that sags.
    #[schemars(range(min = -1, max = 1))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<f64>,
    /// Leaves the name off the map.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hide: Option<bool>,
}

impl LabelStyle {
    /// With the values of `earlier` where this one has none.
    pub fn or(self, earlier: Self) -> Self {
        Self {
            at: self.at.or(earlier.at),
            size: self.size.or(earlier.size),
            angle: self.angle.or(earlier.angle),
            curve: self.curve.or(earlier.curve),
            hide: self.hide.or(earlier.hide),
        }
    }
}
