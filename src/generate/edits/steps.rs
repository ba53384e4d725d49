//! Lays the edits one at a time, so that each changes the ground only within its own reach.
//!
//! Erosion is chaotic: a small change anywhere in the ground that it works on gives other valleys in all
//! of it. So each step is eroded by itself, on the unedited land with only those earlier steps that it
//! touches. What it did is kept as a patch, which the editor need not make again.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::footprint::Footprint;
use super::settings::Edits;
use super::{EditSettings, EditedLand, LaidEdits, coast, erode_edited, lay_together};
use crate::generate::drawn_rivers::{self, RiverLine};
use crate::generate::terrain::Terrain;
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::util::math::lerp;
use crate::world::Rock;

/// This many curves, and as many volcanoes, are each a step. A step takes about as long as the island's
/// own erosion, so later ones that touch each other share one.
const MOST_ALONE: usize = 8;

/// One edit, or several that are eroded together.
#[derive(Debug)]
pub(super) enum Step {
    Relief(Edits),
    River(RiverLine),
}

/// What a step did to the land.
pub(crate) struct Patch {
    cells: Vec<PatchedCell>,
    river_lines: Vec<RiverLine>,
    /// Where it may have changed anything.
    reach: Footprint,
}

struct PatchedCell {
    cell: usize,
    old_height: f32,
    height: f32,
    wear: f32,
    deposit: f32,
    rock: Option<Rock>,
    is_planned_lake: bool,
    is_buried: bool,
}

impl Patch {
    /// The difference from `old` to `new`, faded out toward the end of the footprint's reach.
    fn between(old: &Terrain, new: &LaidEdits, footprint: &Footprint) -> Self {
        let (weight, LaidEdits { land, is_buried }) = (footprint.weights(old.height.size()), new);
        let differs = |&cell: &usize| {
            weight[cell] > 0.0
                && (land.height[cell] != old.height[cell]
                    || land.planned_lakes[cell] != old.planned_lakes[cell])
        };
        let patched = |cell: usize| PatchedCell {
            cell,
            old_height: old.height[cell],
            height: match weight[cell] {
                1.0 => land.height[cell],
                weight => lerp(old.height[cell], land.height[cell], weight),
            },
            wear: land.erosion.wear[cell],
            deposit: land.erosion.deposit[cell],
            rock: land.rock.as_ref().map(|rock| rock[cell]),
            is_planned_lake: land.planned_lakes[cell],
            is_buried: is_buried[cell],
        };
        Self {
            cells: (0..weight.len()).filter(differs).map(patched).collect(),
            river_lines: land.river_lines[old.river_lines.len()..].to_vec(),
            reach: footprint.reach(),
        }
    }

    fn apply(&self, LaidEdits { land, is_buried }: &mut LaidEdits) {
        for it in &self.cells {
            // Where the edges of two patches overlap, their changes add up.
            let others = land.height[it.cell] - it.old_height;
            land.height[it.cell] = it.height + others;
            (land.erosion.wear[it.cell], land.erosion.deposit[it.cell]) = (it.wear, it.deposit);
            if let Some((rock, new)) = land.rock.as_mut().zip(it.rock) {
                rock[it.cell] = new;
            }
            land.planned_lakes[it.cell] = it.is_planned_lake;
            is_buried[it.cell] |= it.is_buried;
        }
        land.river_lines.extend_from_slice(&self.river_lines);
    }
}

/// A step that has been laid.
struct Finished {
    /// All that tells the step from any other.
    description: String,
    /// The indices of the earlier steps that it lies on.
    under: BTreeSet<usize>,
    patch: Arc<Patch>,
}

/// The steps that have been laid on one terrain.
pub(super) struct Steps<'a> {
    base: &'a Terrain,
    /// All that the base depends on.
    base_key: String,
    /// The base, ready to be edited.
    blank: &'a EditedLand,
    settings: &'a EditSettings<'a>,
    finished: Vec<Finished>,
}

impl<'a> Steps<'a> {
    pub fn on(
        base: &'a Terrain,
        base_key: String,
        blank: &'a EditedLand,
        settings: &'a EditSettings,
    ) -> Self {
        Self { base, base_key, blank, settings, finished: Vec::new() }
    }

    pub fn add(&mut self, step: &Step) -> Result<()> {
        let footprint = step.footprint(self.blank);
        let mut under = BTreeSet::new();
        for (index, earlier) in self.finished.iter().enumerate() {
            if earlier.patch.reach.overlaps(&footprint) {
                under.extend(earlier.under.iter().copied().chain([index]));
            }
        }
        let (description, lower) =
            (format!("{step:?}"), under.iter().map(|&it| &self.finished[it]));
        let descriptions = Vec::from_iter(lower.clone().map(|it| &it.description));
        let key = (&self.base_key, &description, descriptions);
        let patch = self.settings.patches.get_or_make(&key, |_| {
            let mut ground = LaidEdits::none(self.base.clone());
            lower.for_each(|it| it.patch.apply(&mut ground));
            let patch = step.lay(&ground.land, self.blank, self.settings);
            // Erosion that was cancelled has stopped half way, and must not be kept.
            self.settings.progress.check().map(|()| patch)
        })?;
        self.finished.push(Finished { description, under, patch });
        Ok(())
    }

    /// Lays all the steps on `laid`, which is the base.
    pub fn apply(&self, laid: &mut LaidEdits) {
        self.finished.iter().for_each(|it| it.patch.apply(laid));
    }
}

impl Step {
    /// The steps that raise and lower the ground: land, curves, volcanoes, and then the height brush.
    pub fn of_relief(edits: &Edits, blank: &EditedLand) -> Vec<Self> {
        let [land, curves, volcanoes, heights] = edits.relief_apart();
        let kinds = [(land, 0), (curves, MOST_ALONE), (volcanoes, MOST_ALONE), (heights, 0)];
        let groups = kinds.into_iter().flat_map(|(mut each, alone)| {
            let rest = each.split_off(alone.min(each.len()));
            let footprints = rest.iter().map(|it| Footprint::of_relief(it, blank));
            let groups = Footprint::touching_groups(footprints);
            each.extend(groups.iter().map(|it| Edits::joined(it.iter().map(|&it| &rest[it]))));
            each
        });
        groups.map(Self::Relief).collect()
    }

    fn footprint(&self, ground: &EditedLand) -> Footprint {
        match self {
            Self::Relief(edits) => Footprint::of_relief(edits, ground),
            Self::River(line) => Footprint::of_river(line, ground),
        }
    }

    fn lay(&self, ground: &Terrain, blank: &EditedLand, settings: &EditSettings) -> Patch {
        let edited = blank.on(&ground.height);
        let footprint = self.footprint(&edited);
        let laid = match self {
            Self::Relief(edits) => lay_together(edits, ground, edited, settings),
            Self::River(line) => lay_river(line, ground, edited, settings),
        };
        Patch::between(ground, &laid, &footprint)
    }
}

/// Cuts a river's valley, and erodes its sides, which gives it tributaries.
fn lay_river(
    line: &RiverLine,
    ground: &Terrain,
    mut edited: EditedLand,
    settings: &EditSettings,
) -> LaidEdits {
    let mut land = ground.clone();
    let is_floor = drawn_rivers::cut_valleys(&mut land, vec![line.clone()], settings.seed);
    (edited.height, edited.held) = (land.height, is_floor.map(f32::from));
    coast::shoal(&mut edited, &ground.height);
    let mask = edited.mask(&ground.height);
    land.height = edited.height;
    erode_edited(&mut land, &mask, settings);
    LaidEdits::none(land)
}

/// Sinks the painted water and the lakes. Their banks keep the old valleys, so they need no erosion.
pub(super) fn add_water(laid: &mut LaidEdits, edits: &Edits, blank: &EditedLand) {
    let mut edited = blank.on(&laid.land.height);
    let footprint = Footprint::of_water(edits, &edited);
    if footprint.is_empty() {
        return;
    }
    let painted = super::brushes::land_and_water(&edited, edits);
    let lakes = coast::add_water(&mut edited, &painted, laid.land.run);
    coast::shoal(&mut edited, &laid.land.height);
    let planned_lakes =
        Grid::from_index(lakes.size(), |cell| lakes[cell] || laid.land.planned_lakes[cell]);
    let land = Terrain { height: edited.height, planned_lakes, ..laid.land.clone() };
    Patch::between(&laid.land, &LaidEdits::none(land), &footprint).apply(laid);
}
