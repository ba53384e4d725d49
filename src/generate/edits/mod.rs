//! The author's edits to the land.
//!
//! They are laid on the finished, unedited island, and only the ground that they change is eroded
//! again. So an edit moves nothing far from it, and may rise above the island's summit.
//!
//! "The graph" is the mesh of polygons on which the island was planned, with its rough heights,
//! lakes and rivers.

mod brushes;
mod coast;
mod course;
mod curves;
mod footprint;
mod gorges;
#[cfg(test)]
mod locality_tests;
mod settings;
mod shadow;
mod solver;
mod steps;
#[cfg(test)]
mod tests;
mod volcanoes;
mod weather;

use crate::generate::drawn_rivers::{RiverLine, in_order_of_laying};
use crate::generate::erosion::{EditMask, EroderName, ErosionSettings};
use crate::generate::island::{BeforeAndAfter, Revision};
use crate::generate::landforms::sink_lakes;
use crate::generate::terrain::Terrain;
use crate::generate::waters::{measures, runoff_under};
use crate::util::cache::Cache;
use crate::util::error::{Error, Result};
use crate::util::grid::Grid;
use crate::util::math::{Transition, smoothstep};
use crate::util::noise::{Fractal, FractalParams};
use crate::util::progress::Progress;
use crate::util::random::Seed;
use crate::world::{ClimateSettings, Island, REFERENCE_STEEPNESS};

pub(crate) use settings::{CurveKind, Edits};
pub(crate) use steps::Patch;
use steps::{Step, Steps};

/// The noise that makes the edge of an edit ragged.
const FRAY_NOISE: FractalParams = FractalParams { frequency: 13.0, octaves: 6, gain: 0.6 };
/// With only this many octaves, that noise keeps just its broad bends.
const LOBE_OCTAVES: u32 = 2;

/// The noise of a lake's bays, which is read round a circle of radius 1. It gives about five.
const BAY_NOISE: FractalParams = FractalParams { frequency: 0.9, octaves: 3, gain: 0.55 };

/// An old lake or vent is lost where the weight of the erosion mask reaches this.
const BURIED_WEIGHT: f32 = 0.5;

/// The land while it is being edited.
#[derive(Clone)]
struct EditedLand {
    height: Grid,
    /// Near 1 on the floors of valleys, which erosion must leave at their height.
    held: Grid,
    /// As [`EditMask::spared`].
    spared: Grid,
    /// Where a height was asked for, which no coast nearby may lower.
    is_pinned: Grid<bool>,
    /// Noise that frays each edge that an edit makes.
    fray: Grid,
    /// The noise of `fray` without its finer octaves.
    lobes: Grid,
    /// The summit of the unedited land.
    summit_m: f32,
    cell_m: f32,
    /// Whether the coast was drawn, so that the flank of a range on land must not move it.
    keeps_coast: bool,
    /// The noise that gives a lake its bays, if it is to have any.
    lake_bays: Option<Fractal>,
}

impl EditedLand {
    fn new(height: Grid, cell_m: f32, seed: Seed) -> Self {
        let size = height.size();
        Self {
            held: Grid::filled(size, 0.0),
            spared: Grid::filled(size, 0.0),
            is_pinned: Grid::filled(size, false),
            fray: Fractal::of(seed.key("edits"), FRAY_NOISE).raster(size),
            lobes: Fractal::new(seed.key("edits"), FRAY_NOISE.frequency, LOBE_OCTAVES)
                .broad_raster(size),
            summit_m: height.max(),
            cell_m,
            keeps_coast: false,
            lake_bays: None,
            height,
        }
    }

    /// The same with other heights, for the next edit to start from.
    fn on(&self, height: &Grid) -> Self {
        Self { height: height.clone(), ..self.clone() }
    }

    /// The pixels along the map's longer side.
    fn side(&self) -> f32 {
        self.height.longer_side() as f32
    }

    /// The width of one cell, in metres, at which a mountain of this height has the proportions of
    /// the island's own.
    fn run_for(&self, height_m: f32) -> f32 {
        let model = |height_m: f32| height_m / (REFERENCE_STEEPNESS * self.side());
        model(height_m).min(self.cell_m).max(model(self.summit_m))
    }

    /// Where, and how strongly, the land is to be eroded again, given its heights `before` the
    /// edits.
    fn mask(&self, before: &Grid) -> EditMask {
        /// Ground is eroded anew in full once it has moved by a sum of two terms. This term is a
        /// fraction of the summit's height.
        const FULL_CHANGE_OF_SUMMIT: f32 = 0.015;
        /// The other term is this fraction of the ground's own old height.
        const FULL_CHANGE_OF_OLD: f32 = 0.1;
        /// The blur that blends the new erosion into the old, as a fraction of the map's longer
        /// side.
        const BLUR: f32 = 0.004;
        /// The blurred mask is stretched between these values, which cuts off the blur's tail and
        /// fills its middle.
        const EDGES: Transition = Transition { from: 0.03, to: 0.6 };
        /// From this value of `held` on, a valley's floor is not eroded at all.
        const FULLY_HELD: f32 = 0.9;
        /// The lowest ground is found on a grid with about this longer side, whose cells are wide
        /// enough to take in a valley nearby.
        const FLOOR_SIDE: usize = 128;
        /// The blur that hides the edges of those cells.
        const FLOOR_BLUR_CELLS: f32 = 1.5;
        /// How far new streams may run over old ground, as a fraction of the map's longer side.
        const MARGIN: f32 = 0.012;
        let changed = Grid::from_index(before.size(), |cell| {
            let (old, new) = (before[cell].max(0.0), self.height[cell].max(0.0));
            smoothstep(
                0.0,
                FULL_CHANGE_OF_SUMMIT * self.summit_m + FULL_CHANGE_OF_OLD * old,
                (new - old).abs(),
            )
            .max(f32::from(old == 0.0 && new > 0.0))
        });
        let mut weight = changed.blurred(BLUR * self.side());
        weight
            .update(|cell, weight| EDGES.at(weight) * smoothstep(FULLY_HELD, 0.0, self.held[cell]));
        // Whole powers of two, so that one more edit seldom changes how the others are eroded.
        let summit_log2 = libm::log2f(self.height.max() / self.summit_m).round().max(0.0);
        let pool = (self.height.longer_side() / FLOOR_SIDE).max(1);
        let lowest =
            Grid::from_index(before.size(), |cell| self.height[cell].min(before[cell]).max(0.0))
                .pooled(pool, pool, f32::min);
        let mut floor = lowest.blurred(FLOOR_BLUR_CELLS).resized(before.size());
        floor.update(|cell, floor| floor.min(self.height[cell]).max(0.0));
        // The floor of a valley takes its streams as the sea does.
        let from_new = weight.map(|weight| weight > 0.0).distances();
        let is_near = Grid::from_index(before.size(), |cell| {
            from_new[cell] < MARGIN * self.side() && self.held[cell] < FULLY_HELD
        });
        EditMask {
            weight,
            is_near,
            floor,
            spared: self.spared.clone(),
            summit_m: self.summit_m * libm::exp2f(summit_log2),
        }
    }
}

/// What the edits are applied with.
pub(crate) struct EditSettings<'a> {
    pub erosion: &'a ErosionSettings,
    pub climate: &'a ClimateSettings,
    pub ragged_craters: bool,
    pub seed: Seed,
    pub progress: Progress<'a>,
    /// What earlier runs made of single edits.
    pub patches: &'a Cache<Patch>,
    /// All that the unedited land depends on, as text.
    pub land_key: String,
}

/// Land with edits laid on it and eroded.
struct LaidEdits {
    land: Terrain,
    /// Where the old ground has been made anew.
    is_buried: Grid<bool>,
}

impl LaidEdits {
    fn none(land: Terrain) -> Self {
        Self { is_buried: Grid::filled(land.height.size(), false), land }
    }
}

/// Returns the `unedited` terrain with the edits, and revises its graph to match.
pub(crate) fn apply(
    edits: &Edits,
    unedited: &Terrain,
    island: &mut Island,
    settings: &EditSettings,
) -> Result<Terrain> {
    let (before, edits) = (&unedited.height, &edits.lowered_by(unedited.datum.offset_m));
    let is_local = unedited.character.local_edits;
    let blank = EditedLand {
        lake_bays: is_local.then(|| Fractal::of(settings.seed.key("lake bays"), BAY_NOISE)),
        keeps_coast: unedited.has_only_planned_lakes,
        ..EditedLand::new(before.clone(), unedited.cell_m, settings.seed)
    };
    let LaidEdits { mut land, is_buried } = match is_local {
        true => lay_apart(edits, unedited, &blank, settings)?,
        false => lay_rivers_last(edits, unedited, &blank, settings)?,
    };
    if land.height.max() <= 0.0 || land.height.min() > 0.0 && before.min() <= 0.0 {
        let lack = if land.height.max() <= 0.0 { "land" } else { "sea" };
        return Err(Error::input(format!(
            "the edits leave no {lack}; take back a stroke or a curve"
        )));
    }
    let unpainted = is_local.then(|| land.moisture.clone());
    let (warming, overpaint) = brushes::paint_climate(&blank, edits, &mut land, settings.climate);
    if let Some(unpainted) = unpainted {
        land.unedited = Some(measures(unedited, settings.seed));
        land.runoff = Some(Grid::from_index(before.size(), |cell| {
            // A rain shadow changes what grows, but moves no river.
            let is_unpainted = land.moisture[cell] == unpainted[cell];
            let moisture = if is_unpainted { &unedited.moisture } else { &land.moisture };
            runoff_under(overpaint.biomes[cell], moisture[cell])
        }));
    }

    let in_map = |at: crate::util::geometry::At| before.in_map_units(at.on(before.size()));
    land.sources = edits
        .river_source
        .iter()
        .map(|source| before.index_at(source.at.on(before.size())))
        .collect();
    island.revise(&Revision {
        height: BeforeAndAfter { before, after: &land.height },
        lakes: BeforeAndAfter { before: &unedited.planned_lakes, after: &land.planned_lakes },
        moisture: BeforeAndAfter { before: &unedited.moisture, after: &land.moisture },
        warming: &warming,
        biomes: &overpaint.biomes,
        sources: (edits.river_source.iter().map(|source| in_map(source.at)))
            .chain(
                land.river_lines[unedited.river_lines.len()..]
                    .iter()
                    .map(|it| before.in_map_units(it.points[0])),
            )
            .collect(),
        climate: settings.climate,
    });
    island.volcanoes.retain(|&vent| !is_buried[before.index_in_map(vent)]);
    island.volcanoes.extend(edits.volcano.iter().map(|volcano| in_map(volcano.at)));
    let is_painted = warming.values.iter().any(|&warming| warming != 0.0);
    land.overpaint = (is_painted || unedited.overpaint.is_some()).then_some(overpaint);
    Ok(land)
}

/// Lays the relief and then the rivers step by step, and the water last.
fn lay_apart(
    edits: &Edits,
    unedited: &Terrain,
    blank: &EditedLand,
    settings: &EditSettings,
) -> Result<LaidEdits> {
    let mut steps = Steps::on(unedited, settings.land_key.clone(), blank, settings);
    Step::of_relief(edits, blank).iter().try_for_each(|it| steps.add(it))?;
    let mut laid = LaidEdits::none(unedited.clone());
    steps.apply(&mut laid);
    let (mut moisture, relief) = (unedited.moisture.clone(), &laid.land.height);
    shadow::cast(&mut moisture, &unedited.height, relief, settings.climate, settings.seed);
    if !edits.river.is_empty() {
        river_steps(edits, relief).iter().try_for_each(|it| steps.add(it))?;
        laid = LaidEdits::none(unedited.clone());
        steps.apply(&mut laid);
    }
    laid.land.moisture = moisture;
    steps::add_water(&mut laid, edits, blank);
    Ok(laid)
}

/// Lays all other edits together, as formats 1 and 2 do, and then the rivers step by step.
fn lay_rivers_last(
    edits: &Edits,
    unedited: &Terrain,
    blank: &EditedLand,
    settings: &EditSettings,
) -> Result<LaidEdits> {
    let mut laid = lay_together(edits, unedited, blank.clone(), settings);
    if !edits.river.is_empty() {
        let (base, key) = (laid.land.clone(), format!("{}{edits:?}", settings.land_key));
        let mut steps = Steps::on(&base, key, blank, settings);
        river_steps(edits, &base.height).iter().try_for_each(|it| steps.add(it))?;
        steps.apply(&mut laid);
    }
    Ok(laid)
}

/// A step for each drawn river, in the order in which they are laid on these heights.
fn river_steps(edits: &Edits, height: &Grid) -> Vec<Step> {
    let lines = (1..).zip(&edits.river).map(|(number, river)| {
        let points = river.points.iter().map(|at| at.on(height.size())).collect();
        let usual = RiverLine::along(points, height.longer_side());
        let called =
            if river.name.is_empty() { String::new() } else { format!(" ({:?})", river.name) };
        RiverLine {
            name: river.name.clone(),
            subject: format!("river {number}{called}"),
            // A river's width grows as the root of its flow.
            mouth_flow: usual.mouth_flow * river.width.map_or(1.0, |it| it * it),
            has_delta: river.delta,
            ..usual
        }
    });
    in_order_of_laying(lines.collect(), height).into_iter().map(Step::River).collect()
}

/// Lays all the edits but the rivers and the climate on the `ground`, and erodes them together.
/// `edited` has the heights of that ground.
fn lay_together(
    edits: &Edits,
    ground: &Terrain,
    mut edited: EditedLand,
    settings: &EditSettings,
) -> LaidEdits {
    let (before, mut land) = (&ground.height, ground.clone());
    let lakes = reshape(&mut edited, edits, before, &mut land, settings);
    let mask = edited.mask(before);
    let is_buried = mask.weight.map(|weight| weight >= BURIED_WEIGHT);
    land.height.clone_from(&edited.height);
    shadow::cast(&mut land.moisture, before, &edited.height, settings.climate, settings.seed);
    land.planned_lakes.update(|cell, is_planned| is_planned && !is_buried[cell]);
    erode_edited(&mut land, &mask, settings);
    let (ragged, seed) = (settings.ragged_craters, settings.seed);
    volcanoes::open_craters(&mut land, &edited, &edits.volcano, ragged, seed);
    let lakes = sink_lakes(&mut land.height, &lakes, land.run);
    land.planned_lakes.update(|cell, is_planned| is_planned || lakes[cell]);
    LaidEdits { land, is_buried }
}

/// Lays the edits on the heights: new land, then curves, volcanoes and the height brush, and last
/// new water. Takes painted land out of `land.planned_lakes`, and returns the cells of new lakes.
fn reshape(
    edited: &mut EditedLand,
    edits: &Edits,
    before: &Grid,
    land: &mut Terrain,
    settings: &EditSettings,
) -> Grid<bool> {
    let painted = brushes::land_and_water(edited, edits);
    coast::add_land(edited, &painted, &mut land.planned_lakes, settings.seed);
    let lowland = edited.height.clone();
    edits.curve.iter().for_each(|curve| curves::lay(edited, curve));
    edits.volcano.iter().for_each(|volcano| volcanoes::raise(edited, volcano));
    coast::slope_to_the_sea(edited, &lowland);
    brushes::add_height(edited, edits);
    if !settings.erosion.chain.is_empty() && edited.height != lowland {
        weather::roughen(edited, &lowland, edits, settings.seed);
        gorges::cut(edited, before, settings.seed.key("drainage"));
    }
    let lakes = coast::add_water(edited, &painted, land.run);
    coast::shoal(edited, before);
    lakes
}

/// Runs the chain of eroders again, on only the ground under the `mask`.
fn erode_edited(land: &mut Terrain, mask: &EditMask, settings: &EditSettings) {
    if mask.weight.max() <= 0.0 || land.height.max() <= 0.0 {
        return;
    }
    // The graph's valleys and lakes lie buried under the new ground.
    land.trunks.update(|_, _| 0.0);
    land.lake_basins.update(|_, _| 0.0);
    // The pipe model would leave rills on the smooth flanks between the new valleys.
    let has_rivers = settings.erosion.has_rivers();
    for (_, eroder) in
        settings.erosion.eroders().filter(|(name, _)| !(has_rivers && *name == EroderName::Pipe))
    {
        eroder.erode_edited(land, mask, settings.seed, settings.progress);
    }
    land.erosion.record_recarving(&land.height, &mask.weight);
}
