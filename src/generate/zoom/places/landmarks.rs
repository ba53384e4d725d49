//! Finds what is worth a local name in each square: a hill, a wood, a cove, a ruin, a tower or a mill.

use super::sites::{Site, TierGround};
use super::tiers::{Square, Tier};
use super::{RootPlaces, Visibility};
use crate::util::geometry::Point;
use crate::util::random::wide_hash;
use crate::world::{Landmark, LandmarkKind, Rank, cleared_by, local_id};

/// The least distance from an older landmark of the same kind, in sides of a square.
const GAP_SQUARES: f64 = 0.8;
/// The probability of a ruin in a square without people.
const RUIN_ODDS: f32 = 0.012;
/// The probability of a tower in such a square.
const TOWER_ODDS: f32 = 0.01;
/// The probability that a square's wood has a name.
const WOOD_ODDS: f32 = 0.3;
/// The probability that a square's summit has a name.
const SUMMIT_ODDS: f32 = 0.6;

/// The landmark of a square, if it has one. Only a square that `is_wild` may have a ruin or a tower.
pub(super) fn in_square(
    ground: &TierGround,
    square: Square,
    is_wild: bool,
    root: &RootPlaces,
) -> Option<Landmark> {
    let finding = (cove(ground, square))
        .or_else(|| outpost(ground, square, root).filter(|_| is_wild))
        .or_else(|| summit(ground, square))
        .or_else(|| wood(ground, square, root))?;
    Some(named(ground, square, finding, root))
}

/// A landmark for a square that has none, though the author has changed one there. The ground has
/// shifted since, so its kind is a guess.
pub(super) fn successor(
    ground: &TierGround,
    square: Square,
    root: &RootPlaces,
) -> Option<Landmark> {
    let summit = || Some(Finding::point(LandmarkKind::Summit, highest(ground, square)?));
    let bay = || Some(Finding::point(LandmarkKind::Bay, ground.cells(square).next()?));
    Some(named(ground, square, outpost(ground, square, root).or_else(summit).or_else(bay)?, root))
}

/// The landmark of a square, with its name.
fn named(ground: &TierGround, square: Square, finding: Finding, root: &RootPlaces) -> Landmark {
    /// The height in metres that makes a hill a mountain.
    const LOFTY_M: f32 = 600.0;
    let nameless = landmark(ground, finding, square.key, String::new());
    let name = root.names.landmark(&nameless, ground.height[finding.cell] > LOFTY_M, square.slot);
    Landmark { name, ..nameless }
}

/// Whether no `older` landmark of its kind is too near to a new one of this tier.
pub(super) fn stands_apart(new: &Landmark, older: &[Landmark], tier: Tier) -> bool {
    let (at_m, gap_m) =
        (Point::new(new.x, new.y), GAP_SQUARES * tier.side * f64::from(tier.level.cell_m()));
    !older.iter().any(|it| it.kind == new.kind && at_m.distance(Point::new(it.x, it.y)) < gap_m)
}

/// The mill of a village or a hamlet. It bears that one's name, so it is secret if that is. One that
/// `is_wanted` needs no stream.
pub(super) fn mill_of(site: &Site, ground: &TierGround, is_wanted: bool) -> Option<Landmark> {
    let Site { settlement, visibility, square, .. } = site;
    let has_one = matches!(settlement.rank, Rank::Village | Rank::Hamlet);
    let nearest = |a: &usize, b: &usize| ground.streams[*a].gap.total_cmp(&ground.streams[*b].gap);
    let anywhere =
        || ground.cells(*square).filter(|&it| is_wanted && ground.is_dry(it)).min_by(nearest);
    let cell = (has_one && *visibility != Visibility::Hidden)
        .then(|| mill(ground, site).or_else(anywhere))??;
    let (key, name) = (mill_key(square.key), format!("{} Mill", settlement.name));
    let mut mill = landmark(ground, Finding::point(LandmarkKind::Mill, cell), key, name);
    mill.annotation.secret = *visibility == Visibility::Secret;
    Some(mill)
}

/// The key of the mill of the settlement whose square has this key.
pub(super) fn mill_key(square_key: u64) -> u64 {
    wide_hash([square_key])
}

/// Makes a landmark of a finding, in the root world's metres.
fn landmark(
    ground: &TierGround,
    Finding { kind, cell, radius_cells }: Finding,
    key: u64,
    name: String,
) -> Landmark {
    let Point { x, y } = ground.position_m(ground.centre(cell));
    Landmark {
        id: local_id("site", key),
        name,
        kind,
        x,
        y,
        height_m: ground.height[cell].max(0.0).round(),
        radius_m: (radius_cells * f64::from(ground.tier.level.cell_m())).round(),
        annotation: Default::default(),
    }
}

/// A place for a landmark, before it has a name.
#[derive(Clone, Copy)]
struct Finding {
    kind: LandmarkKind,
    cell: usize,
    radius_cells: f64,
}

impl Finding {
    /// One without an extent.
    fn point(kind: LandmarkKind, cell: usize) -> Self {
        Self { kind, cell, radius_cells: 0.0 }
    }
}

/// The cells within `reach` cells of one.
fn around(ground: &TierGround, cell: usize, reach: f64) -> impl Iterator<Item = usize> {
    ground.height.disc(ground.height.centre(cell), reach).map(|(cell, _)| cell)
}

/// The highest dry cell of a square.
fn highest(ground: &TierGround, square: Square) -> Option<usize> {
    let dry = ground.cells(square).filter(|&cell| ground.is_dry(cell));
    dry.max_by(|&a, &b| ground.height[a].total_cmp(&ground.height[b]))
}

/// The highest point of a square, if it stands out from the ground round it.
fn summit(ground: &TierGround, square: Square) -> Option<Finding> {
    /// A summit is the highest point within this distance, in sides of a square.
    const REACH_SQUARES: f64 = 0.25;
    /// The least slope up to it from the lowest ground within that distance.
    const LEAST_SLOPE: f32 = 0.16;
    let (top, reach) = (highest(ground, square)?, REACH_SQUARES * ground.tier.side);
    let heights = || around(ground, top, reach).map(|cell| ground.height[cell]);
    let (height, foot) = (ground.height[top], heights().fold(f32::MAX, f32::min));
    let stands_out = heights().all(|other| other <= height)
        && height - foot > LEAST_SLOPE * reach as f32 * ground.run;
    (stands_out && square.chance(2) < SUMMIT_ODDS)
        .then_some(Finding::point(LandmarkKind::Summit, top))
}

/// A ruin or a tower, on the highest ground of a square that can be built on.
fn outpost(ground: &TierGround, square: Square, root: &RootPlaces) -> Option<Finding> {
    /// The steepest slope that can be built on.
    const STEEPEST: f32 = 0.25;
    let kind = match square.chance(3) {
        chance if chance < RUIN_ODDS => root.has_ruins.then_some(LandmarkKind::Ruin)?,
        chance if chance < RUIN_ODDS + TOWER_ODDS => LandmarkKind::Tower,
        _ => return None,
    };
    let flat = ground.cells(square).filter(|&it| ground.is_dry(it) && ground.slopes[it] < STEEPEST);
    let top = flat.max_by(|&a, &b| ground.height[a].total_cmp(&ground.height[b]))?;
    Some(Finding::point(kind, top))
}

/// The densest point of a square's woods.
fn wood(ground: &TierGround, square: Square, root: &RootPlaces) -> Option<Finding> {
    /// The least density of trees. It lies well inside a wood, so that finer clearings leave it one.
    const LEAST_DENSITY: f32 = 0.64;
    /// A wood's radius, in sides of a square.
    const RADIUS_SQUARES: f64 = 0.35;
    /// One cell in this many is tried.
    const CELL_STRIDE: usize = 13;
    let (level, cells) = (ground.tier.level, ground.cells(square).step_by(CELL_STRIDE));
    let density =
        |cell: usize| root.woods.at(level.to_metres() * ground.centre(cell), level.cell_m().into());
    let is_left =
        |cell| cleared_by(&root.hinterlands, level.to_metres() * ground.centre(cell)) == 0.0;
    let dry =
        cells.filter(|&cell| square.chance(4) < WOOD_ODDS && ground.is_dry(cell) && is_left(cell));
    let (cell, density) =
        dry.map(|cell| (cell, density(cell))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    let radius_cells = RADIUS_SQUARES * ground.tier.side;
    (density > LEAST_DENSITY).then_some(Finding { kind: LandmarkKind::Forest, cell, radius_cells })
}

/// The most sheltered point of a square's sea, if enough land surrounds it.
fn cove(ground: &TierGround, square: Square) -> Option<Finding> {
    /// Its distance inland in cells, which leaves room for a name and keeps a shore near it.
    const OFFSHORE_CELLS: std::ops::Range<f32> = -6.0..-2.5;
    /// The radius within which land shelters it, in cells.
    const REACH_CELLS: f64 = 11.0;
    /// The least fraction of land within that radius.
    const LEAST_LAND_FRACTION: f32 = 0.45;
    /// One cell in this many is tried.
    const CELL_STRIDE: usize = 3;
    let sea = ground.cells(square).step_by(CELL_STRIDE).filter(|&cell| {
        ground.is_by_the_sea[cell] && OFFSHORE_CELLS.contains(&ground.inland[cell])
    });
    let shelter = |cell: usize| {
        let land = around(ground, cell, REACH_CELLS).filter(|&it| ground.inland[it] > 0.0).count();
        (cell, land as f32 / (std::f64::consts::PI * REACH_CELLS * REACH_CELLS) as f32)
    };
    let (cell, shelter) = sea.map(shelter).max_by(|a, b| a.1.total_cmp(&b.1))?;
    (shelter > LEAST_LAND_FRACTION).then(|| Finding {
        kind: LandmarkKind::Bay,
        cell,
        radius_cells: -f64::from(ground.inland[cell]),
    })
}

/// The cell of a settlement's mill, on the bank of the largest stream that is a short walk away.
fn mill(ground: &TierGround, site: &Site) -> Option<usize> {
    /// The probability that a settlement with such a stream has a mill.
    const ODDS: f32 = 0.28;
    /// Its distance from the settlement, in sides of a square.
    const WALK_SQUARES: std::ops::Range<f64> = 0.16..0.3;
    /// The stream's basin in km²: enough to turn a wheel, and not a great river.
    const BASINS_KM2: std::ops::Range<f32> = 0.5..3000.0;
    /// The mill's distance from the stream's bank, in cells.
    const BANK_CELLS: std::ops::Range<f32> = 0.4..1.1;
    let side = ground.tier.side;
    let is_fit = |&cell: &usize| {
        let stream = ground.streams[cell];
        ground.centre(cell).distance(site.at) > WALK_SQUARES.start * side
            && BANK_CELLS.contains(&stream.gap)
            && BASINS_KM2.contains(&stream.basin_km2)
            && ground.inland[cell] > super::sites::DRY_CELLS
    };
    let banks = around(ground, ground.cell(site.at), WALK_SQUARES.end * side).filter(is_fit);
    let best =
        banks.max_by(|&a, &b| ground.streams[a].basin_km2.total_cmp(&ground.streams[b].basin_km2));
    best.filter(|_| site.square.chance(5) < ODDS)
}
