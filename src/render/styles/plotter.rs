//! The ink style in strokes alone, for a pen plotter.

use crate::render::look::Look;

pub(super) fn look() -> Look {
    Look { is_plotted: true, hatch_spacing: 0.58, ..super::ink::look() }
}
