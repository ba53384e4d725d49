//! The coasts, rivers and lakes, as `features.json` holds them.

use serde::{Deserialize, Serialize};

use super::{Annotation, Extent};
use crate::util::geometry::Point;
use crate::util::grid::Grid;
use crate::util::math::lerp;

/// Points in metres east and south of the north-west corner.
pub(crate) type Line = Vec<[f64; 2]>;

/// The coasts, rivers and lakes. Each point is in metres east and south of the north-west corner.
///
/// ```
#[doc = small_world!()]
/// let waters = world.waters();
/// println!("{} shores and {} rivers", waters.coasts.len(), waters.rivers.len());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Waters {
    /// The shore of each island. A ring repeats its first point, and a coast that meets the map's edge ends there.
    pub coasts: Vec<Line>,
    /// Each river comes before those that flow into it.
    pub rivers: Vec<River>,
    /// The lakes, in no particular order.
    pub lakes: Vec<Lake>,
}

/// A river, from its source to its mouth.
///
/// ```
#[doc = small_world!()]
/// let river = &world.waters().rivers[0];
/// let fall_m = river.level_m[0] - river.level_m[river.points.len() - 1];
/// assert!(fall_m >= 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct River {
    /// Short text that nothing else in the world has. It is the same at any size, and in every zoom.
    #[serde(default)]
    pub id: String,
    /// It is empty for all but the larger rivers.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// Its course, source first.
    pub points: Line,
    /// What it flows into.
    pub mouth: Mouth,
    /// The index of the river that it enters, if it enters one.
    pub joins: Option<usize>,
    /// The index of the river that it branches from, if it is an arm of a drawn river.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leaves: Option<usize>,
    /// Whether the author drew it, so that the map shows all of it however small it is.
    #[serde(rename = "drawn", default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_drawn: bool,
    /// At each point, the fraction of the map that drains through it, with wet ground counting for more.
    /// A river that enters a zoom may have many times 1.
    pub flow: Vec<f32>,
    /// At each point, the height of the water in metres.
    pub level_m: Vec<f32>,
    /// At each point, its true width in metres. Only a zoom tells it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub width_m: Vec<f32>,
    /// Its note, and whether it is secret.
    #[serde(flatten)]
    pub annotation: Annotation,
}

/// Where a river ends.
///
/// ```
#[doc = small_world!()]
/// let rivers = &world.waters().rivers;
/// assert!(rivers.iter().any(|river| river.mouth == islewright::Mouth::Sea));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mouth {
    /// In the sea.
    Sea,
    /// In a lake.
    Lake,
    /// In another river.
    River,
    /// At the edge of the map.
    Edge,
}

/// A lake.
///
/// ```
#[doc = small_world!()]
/// for lake in &world.waters().lakes {
///     println!("{} lies at {} m", lake.name, lake.level_m);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lake {
    /// Short text that nothing else in the world has. It is the same at any size, and in every zoom.
    #[serde(default)]
    pub id: String,
    /// What the map calls it.
    pub name: String,
    /// Its shore, as a ring.
    pub outline: Line,
    /// The shore of each island in it.
    pub islands: Vec<Line>,
    /// The height of its surface in metres.
    pub level_m: f32,
    /// Its note, and whether it is secret.
    #[serde(flatten)]
    pub annotation: Annotation,
}

impl Lake {
    /// The mean of the points on its outline.
    pub(crate) fn middle(&self) -> [f64; 2] {
        [0, 1].map(|axis| {
            self.outline.iter().map(|at| at[axis]).sum::<f64>() / self.outline.len() as f64
        })
    }
}

/// A river at one place, in the pixels of a raster.
#[derive(Clone, Copy)]
pub(crate) struct RiverStation {
    pub at: Point,
    pub level_m: f32,
    pub half_width: f32,
    pub flow: f32,
}

impl River {
    /// The width that a flow is drawn with, in map units. It grows as the root of the flow.
    pub(crate) fn width(flow: f32) -> f32 {
        /// The width of a river with a flow of 1, in map units.
        const FULL_WIDTH: f32 = 0.0135;
        FULL_WIDTH * flow.sqrt()
    }

    /// Stations from source to mouth, at most a third of a pixel apart.
    pub(crate) fn stations<T>(&self, grid: &Grid<T>, extent: Extent) -> Vec<RiverStation> {
        /// The least number of stations to a pixel of the river's length.
        const STATIONS_PER_PIXEL: f64 = 3.0;
        let points = extent.in_pixels(grid, &self.points);
        let between = |index: usize, fraction: f32| {
            let blend = |values: &[f32]| lerp(values[index - 1], values[index], fraction);
            let width = match self.width_m.is_empty() {
                true => Self::width(blend(&self.flow)),
                false => blend(&self.width_m) / extent.longer_m as f32,
            };
            let half_width = width / 2.0 * grid.longer_side() as f32;
            RiverStation {
                at: points[index - 1].lerp(points[index], fraction.into()),
                level_m: blend(&self.level_m),
                half_width,
                flow: blend(&self.flow),
            }
        };
        let reach = |index: usize| {
            let steps =
                (STATIONS_PER_PIXEL * points[index - 1].distance(points[index])) as usize + 1;
            (usize::from(index > 1)..=steps)
                .map(move |step| between(index, step as f32 / steps as f32))
        };
        (1..points.len()).flat_map(reach).collect()
    }
}
