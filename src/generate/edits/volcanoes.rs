//! Volcanoes where the author puts them.

use std::ops::RangeInclusive;

use super::EditedLand;
use super::settings::VolcanoEdit;
use crate::generate::landforms::carve_crater;
use crate::generate::terrain::Terrain;
use crate::util::math::{Transition, lerp, power, smoothstep};
use crate::util::random::Seed;

/// The mean slope of a cone, about 22°, which gives its radius where none is asked for.
const MEAN_SLOPE: f32 = 0.4;
/// The limits of that radius, as fractions of the map's longer side.
const USUAL_RADIUS: RangeInclusive<f32> = 0.03..=0.35;
/// The height of the cone's tip over that of its rim, as the crater takes the tip off.
const CONE_SCALE: f32 = 1.3;
/// The exponent of the cone's profile. Above 1 the flanks are concave, as a stratovolcano's are.
const CONE_EXPONENT: f32 = 1.35;
/// The cone is lowered by this fraction of its height, so that its foot meets sea level at an
/// angle.
const CONE_SINK: f32 = 0.04;
/// The fraction by which noise varies the distance from the vent, which makes the outline lobed.
const OUTLINE_NOISE: f32 = 0.3;
/// The outline's noise is clamped to plus or minus this.
const OUTLINE_NOISE_LIMIT: f32 = 1.2;

/// The farthest that the noise can push the foot from the vent, in radii.
const REACH: f32 = 1.6;
/// The distances from the vent, in radii, over which the noise sets in. So the top is round, and
/// the foot is lobed.
const NOISE_ONSET: Transition = Transition { from: 0.1, to: 0.8 };
/// The distances from the vent, in radii, over which higher ground is lowered to the cone, so that
/// the top stands clear.
const CLEARED: Transition = Transition { from: 0.6, to: 0.25 };
/// The distances from the vent, in radii, over which erosion eases off toward the top.
const SPARED: Transition = Transition { from: 0.6, to: 0.1 };
/// Within this many radii of the vent, no coast nearby lowers the cone.
const PINNED: f32 = 0.3;
/// The radius of the crater's rim over that of the cone. It leaves most of the cone standing.
const CRATER: f32 = 0.12;
/// Within this many radii of the vent, the eroded cone is scaled to the height that was asked for.
const RESCALED: f32 = 0.7;

/// The fraction of the erosion that the top is spared. It is less than half, so that gullies still
/// score the top.
const MOST_SPARED: f32 = 0.4;

/// The size of a volcano.
struct Dimensions {
    /// The height of its rim.
    height_m: f32,
    /// The radius of its cone, in pixels.
    radius: f32,
}

/// A volcano's size, with what the author left out filled in.
fn dimensions(volcano: &VolcanoEdit, edited: &EditedLand) -> Dimensions {
    let height_m = volcano.height_m.unwrap_or(edited.summit_m);
    let natural = (height_m / (MEAN_SLOPE * edited.run_for(height_m)) / edited.side())
        .clamp(*USUAL_RADIUS.start(), *USUAL_RADIUS.end());
    Dimensions { height_m, radius: volcano.radius.unwrap_or(natural) * edited.side() }
}

/// The farthest that a volcano's foot may lie from its vent, in pixels.
pub(super) fn reach(volcano: &VolcanoEdit, edited: &EditedLand) -> f32 {
    REACH * dimensions(volcano, edited).radius
}

/// Raises a volcano's cone, as yet without a crater.
pub(super) fn raise(edited: &mut EditedLand, volcano: &VolcanoEdit) {
    let Dimensions { height_m, radius } = dimensions(volcano, edited);
    let vent = volcano.at.on(edited.height.size());
    for (cell, distance) in edited.height.disc(vent, (REACH * radius).into()) {
        let out = distance / radius
            * (1.0
                + OUTLINE_NOISE
                    * edited.fray[cell].clamp(-OUTLINE_NOISE_LIMIT, OUTLINE_NOISE_LIMIT)
                    * NOISE_ONSET.at(distance / radius));
        let cone = CONE_SCALE * height_m * (power((1.0 - out).max(0.0), CONE_EXPONENT) - CONE_SINK);
        let old = edited.height[cell];
        let ground = if old > cone { lerp(old, cone, CLEARED.at(out)) } else { cone };
        if cone > 0.0 {
            edited.height[cell] = ground;
            edited.spared[cell] = edited.spared[cell].max(MOST_SPARED * SPARED.at(out));
            edited.is_pinned[cell] |= out < PINNED;
        }
    }
}

/// Digs each volcano's crater, and brings its rim to the height that was asked for. This follows
/// erosion, which would breach the craters.
pub(super) fn open_craters(
    land: &mut Terrain,
    edited: &EditedLand,
    volcanoes: &[VolcanoEdit],
    is_ragged: bool,
    seed: Seed,
) {
    for volcano in volcanoes {
        let Dimensions { height_m, radius } = dimensions(volcano, edited);
        let vent = volcano.at.on(edited.height.size());
        let crater = CRATER * radius;
        carve_crater(land, (edited.height.index_at(vent), crater), is_ragged, seed);
        let height = &mut land.height;
        let rim = height
            .disc(vent, (2.0 * crater).into())
            .map(|(cell, _)| height[cell])
            .fold(0.0, f32::max);
        for (cell, distance) in height.disc(vent, (RESCALED * radius).into()).filter(|_| rim > 0.0)
        {
            if height[cell] > 0.0 {
                let weight = smoothstep(RESCALED * radius, 2.0 * crater, distance);
                height[cell] *= lerp(1.0, height_m / rim, weight);
            }
        }
    }
}
