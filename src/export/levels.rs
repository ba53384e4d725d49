//! Fits the world's metres into a target's, and those into the values of a heightmap.

use serde::Serialize;

use super::seven_digits;
use crate::export::surface::SizedWorld;
use crate::util::grid::Grid;

/// The target's lengths over the world's.
#[derive(Clone, Copy, Serialize)]
pub(super) struct ScaleFactors {
    pub across: f64,
    pub up: f64,
    pub down: f64,
}

/// What a target can hold, in its own lengths.
#[derive(Clone, Copy)]
pub(super) struct HeightLimits {
    pub cell: f64,
    pub above: f64,
    pub below: f64,
    /// How much steeper land must be to look right there.
    pub emphasis: f64,
}

impl HeightLimits {
    pub fn boundless(cell: f64) -> Self {
        Self { cell, above: f64::MAX, below: f64::MAX, emphasis: 1.0 }
    }
}

impl ScaleFactors {
    pub fn fitting(sized: &SizedWorld, room: HeightLimits, exaggeration: Option<f64>) -> Self {
        let (height, across) = (&sized.rasters.height, room.cell / sized.cell_m());
        // A continent that is shrunk at its true slopes would be flat. It gets those of its relief picture.
        let usual = room.emphasis * (sized.cell_m() / f64::from(sized.run)).max(1.0);
        let wanted =
            exaggeration.map_or((across * usual).min(across.max(1.0)), |times| across * times);
        let up = wanted.min(room.above / f64::from(height.max().max(1e-3)));
        let down = up.min(room.below / f64::from((-height.min()).max(1.0)));
        Self { across: seven_digits(across), up: seven_digits(up), down: seven_digits(down) }
    }

    pub fn height(self, metres: f32) -> f64 {
        f64::from(metres) * if metres > 0.0 { self.up } else { self.down }
    }

    pub fn heights(self, metres: &Grid) -> Grid {
        metres.map(|metres| self.height(metres) as f32)
    }

    pub fn sentence(self) -> String {
        match [self.across, self.up, self.down] {
            [1.0, 1.0, 1.0] => "The world is at its true scale.".into(),
            [across, up, down] => format!(
                "The world's metres are scaled by {across} across, by {up} in height and by {down} in depth."
            ),
        }
    }
}

/// The values of a heightmap.
#[derive(Clone, Copy, Serialize)]
pub(super) struct GreyLevels {
    /// The value that stands for the sea's surface.
    pub sea_level: f64,
    /// The target's length from one value to the next.
    pub step: f64,
    /// The highest value of the sea, and the lowest of the land, so that rounding never moves the shore.
    pub last_wet: u16,
    pub first_dry: u16,
}

impl GreyLevels {
    pub fn new(sea_level: f64, step: f64) -> Self {
        let last_wet = sea_level as u16;
        Self { sea_level, step, last_wet, first_dry: last_wet.saturating_add(1) }
    }

    /// Sixteen bits over the whole metres that hold all `heights`. Also returns the lowest of those, and their span.
    pub fn spanning(heights: &Grid, values: f64) -> (Self, f64, f64) {
        let lowest = f64::from(heights.min()).floor();
        let span = f64::from(heights.max()).floor() + 1.0 - lowest;
        (Self::new(-lowest / span * values, span / values), lowest, span)
    }

    /// All that lies between the values 0 and `top`.
    pub fn room(self, cell: f64, top: u16) -> HeightLimits {
        HeightLimits {
            above: (f64::from(top) - self.sea_level) * self.step,
            below: self.sea_level * self.step,
            ..HeightLimits::boundless(cell)
        }
    }

    /// `heights` are in the target's lengths.
    pub fn values(self, heights: &Grid) -> Grid<u16> {
        heights.map(|height| {
            let value = (self.sea_level + f64::from(height) / self.step + 0.5) as u16;
            if height > 0.0 { value.max(self.first_dry) } else { value.min(self.last_wet) }
        })
    }
}

/// What to say where a target's heights start from the sea, and the world has none.
pub(super) fn inland_sentence(sized: &SizedWorld) -> String {
    match sized.has_sea() {
        true => String::new(),
        false => format!(
            "\nThe world has no sea, so its heights here count from {} m, just under its lowest ground.",
            sized.rasters.datum.offset_m
        ),
    }
}
