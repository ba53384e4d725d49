//! Volcanoes where the author puts them.

use super::EditedLand;
use super::settings::VolcanoEdit;
use crate::generate::landforms::hollow_out;
use crate::generate::terrain::Terrain;
use crate::util::math::{lerp, power, smoothstep};
use crate::util::random::Seed;

/// The height of its rim, and its radius in pixels.
fn dimensions(volcano: &VolcanoEdit, edited: &EditedLand) -> (f32, f32) {
    let height_m = volcano.height_m.unwrap_or(edited.summit_m);
    let natural = (height_m / (0.4 * edited.run_for(height_m)) / edited.side()).clamp(0.03, 0.35);
    (height_m, volcano.radius.unwrap_or(natural) * edited.side())
}

pub(super) fn raise(edited: &mut EditedLand, volcano: &VolcanoEdit) {
    let ((height_m, radius), vent) =
        (dimensions(volcano, edited), volcano.at.on(edited.height.size()));
    for (cell, distance) in edited.height.disc(vent, (1.6 * radius).into()) {
        let out = distance / radius
            * (1.0
                + 0.3
                    * edited.fray[cell].clamp(-1.2, 1.2)
                    * smoothstep(0.1, 0.8, distance / radius));
        let cone = 1.3 * height_m * (power((1.0 - out).max(0.0), 1.35) - 0.04);
        let old = edited.height[cell];
        // Its top must stand clear, even among higher mountains.
        let ground = if old > cone { lerp(old, cone, smoothstep(0.6, 0.25, out)) } else { cone };
        if cone > 0.0 {
            edited.height[cell] = ground;
            edited.spared[cell] = edited.spared[cell].max(0.4 * smoothstep(0.6, 0.1, out));
            edited.is_pinned[cell] |= out < 0.3;
        }
    }
}

/// This follows erosion, which would breach the craters.
pub(super) fn open_craters(
    land: &mut Terrain,
    edited: &EditedLand,
    volcanoes: &[VolcanoEdit],
    seed: Seed,
) {
    for volcano in volcanoes {
        let ((height_m, radius), vent) =
            (dimensions(volcano, edited), volcano.at.on(edited.height.size()));
        let crater = 0.12 * radius;
        hollow_out(land, (edited.height.index_at(vent), crater), seed);
        let height = &mut land.height;
        let rim = height
            .disc(vent, (2.0 * crater).into())
            .map(|(cell, _)| height[cell])
            .fold(0.0, f32::max);
        for (cell, distance) in height.disc(vent, (0.7 * radius).into()).filter(|_| rim > 0.0) {
            if height[cell] > 0.0 {
                height[cell] *=
                    lerp(1.0, height_m / rim, smoothstep(0.7 * radius, 2.0 * crater, distance));
            }
        }
    }
}
