//! The little pictures that show the ground, and where they go.

mod buildings;
mod canopy;
mod deserts;
mod faces;
mod fields;
mod forests;
mod hachures;
mod hills;
mod markers;
mod mountains;
mod open_ground;
mod patchwork;
mod peak;
mod plants;
mod ranges;
mod ridges;
mod scarps;
mod sea_life;

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};

use super::MapContext;
use super::ground::ReliefSymbols;
use super::occupancy::{BORDER, LABEL, MARK, OccupancyGrid, PEAK, RIVER, ROAD, TREE, WATER};
use super::pen::Pen;
use crate::render::look::Part;

use crate::render::scene::{Item, Layer, Symbol};

use crate::util::digest::Digest;
use crate::util::grid::Grid;

use crate::util::random::{Stream, hash, hash_unit};
use crate::util::sorting::Sorting;

pub(super) use buildings::{castle, farm, hamlet, mill, port, roof, ruin, tower, town, village};
pub(super) use hills::hill;
pub(super) use markers::marker;
pub(super) use mountains::{Slopes, mountain};
pub(super) use peak::{Form, Peak};
pub(super) use plants::Plant;
pub(super) use scarps::butte;
pub(super) use sea_life::{CREATURES, ship};

/// How many different drawings there are of each small symbol.
const VARIANTS: u32 = 14;
/// A border is not drawn where it would spoil a mountain this much. A volcano has this value, as a
/// line across it would look like a path to the crater.
pub(super) const HIDES_A_BORDER: f32 = 3.0;
/// How much a border would spoil the line of a ridge.
const ON_A_RIDGE: f32 = 2.5;
/// The flags of all that no symbol may cover.
const LINES: u8 = WATER | RIVER | ROAD | BORDER | MARK | LABEL;

/// The distance between two rows of a lattice, over that between two of its columns.
const ROW_PITCH: f64 = 0.8;
/// The range over which a point of a lattice is shaken from west to east, in spacings.
const SHAKE_ACROSS: f64 = 0.6;
/// The range over which it is shaken from north to south.
const SHAKE_DOWN: f64 = 0.55;
/// A peak up to this height in symbol units gives way to a label.
const LOW_PEAK: f64 = 6.5;
/// How much a border would spoil the lit foot of a mountain. The square of the fraction of the way
/// up is added.
const SPOILS_A_FOOT: f32 = 0.1;
/// What a shaded face adds to that.
const SPOILS_SHADE: f32 = 1.4;
/// The longer side of the user's own symbol for a mountain, over the peak's height.
const ICON_SIZE: f64 = 1.9;

/// The layers of symbols.
pub(super) struct Symbols {
    pub ground: Layer,
    pub mountains: Layer,
    pub forests: Layer,
    /// How much a line would spoil the mountains at each pixel: from 0 on the plain, to 2.5 on a shaded top.
    pub spoiled: Grid,
}

/// Points about `spacing` apart on a shaken hexagonal lattice, from north to south, each with a hash of its own.
pub(super) fn lattice(area: Rect, spacing: f64, key: u32) -> impl Iterator<Item = (Point, u32)> {
    let (columns, rows) =
        ((area.width() / spacing) as u32 + 1, (area.height() / (ROW_PITCH * spacing)) as u32 + 1);
    (0..rows).flat_map(move |row| {
        (0..columns).map(move |column| {
            let chance = hash(key, column, row);
            let shake = |axis| f64::from(hash_unit(chance, axis, 0)) - 0.5;
            let offset = Vec2::new(
                f64::from(column) + 0.5 * f64::from(row % 2) + SHAKE_ACROSS * shake(1),
                ROW_PITCH * f64::from(row) + SHAKE_DOWN * shake(2),
            );
            (area.origin() + offset * spacing, chance)
        })
    })
}

/// Draws each variant of a symbol once, when it is first wanted.
struct SymbolCache<'a> {
    context: &'a MapContext<'a>,
    drawn: BTreeMap<String, Arc<Symbol>>,
}

impl SymbolCache<'_> {
    /// A copy of the symbol `name` at a point, with how far south it stands. `chance` picks the
    /// variant, and `draw` draws it if it is new.
    fn stamp(
        &mut self,
        name: &str,
        at: Point,
        chance: u32,
        draw: impl FnOnce(&mut Pen, &mut Stream),
    ) -> (f64, Item) {
        let symbol =
            self.drawn.entry(format!("{name}-{}", chance % VARIANTS)).or_insert_with_key(|id| {
                let mut pen = Pen::new(self.context, Point::ZERO, self.context.symbol_unit());
                draw(&mut pen, &mut self.context.world.seed.stream(id));
                pen.into_symbol(id.clone())
            });
        (at.y, Item::Stamp { symbol: symbol.clone(), at })
    }

    fn plant(&mut self, plant: Plant, at: Point, chance: u32) -> (f64, Item) {
        let name = format!("{plant:?}").to_lowercase();
        self.stamp(&name, at, chance, |pen, stream| plant.draw(pen, stream))
    }
}

/// Puts things in order from north to south, so that nearer ones hide farther ones. Each comes with
/// how far south it stands.
fn painted(mut things: Vec<(f64, Item)>) -> Vec<Item> {
    things.sort_rising(|it| it.0);
    things.into_iter().map(|(_, item)| item).collect()
}

/// The box of a symbol that stands at `foot`.
fn standing(foot: Point, width: f64, height: f64) -> Rect {
    Rect::new(foot.x - width / 2.0, foot.y - height, foot.x + width / 2.0, foot.y)
}

/// The ranges or the plateaus, which are laid out before the labels.
#[derive(Clone, Default)]
pub(super) struct Heights {
    pub peaks: Vec<Peak>,
    tiers: Vec<scarps::Tier>,
}

impl Heights {
    /// Finds where they stand, by the sheet's kind of relief.
    pub fn lay(context: &MapContext, occupancy: &mut OccupancyGrid) -> Self {
        let key = || {
            let landmarks = context.world.places.landmarks.iter();
            let sites = landmarks.map(|it| {
                (it.kind, it.x, it.y, it.height_m, it.annotation.changed, it.name.is_empty())
            });
            Digest::of_json(&Vec::from_iter(sites)).and_bytes(&occupancy.flags.values)
        };
        let laid = context.reused.heights.by_digest(key, || {
            let mut occupancy = occupancy.clone();
            (Self::lay_afresh(context, &mut occupancy), occupancy.flags)
        });
        let (heights, flags) = Arc::unwrap_or_clone(laid);
        occupancy.flags = flags;
        heights
    }

    fn lay_afresh(context: &MapContext, occupancy: &mut OccupancyGrid) -> Self {
        match context.relief {
            _ if !context.look.shows(Part::Mountains) => Self::default(),
            ReliefSymbols::Peaks => {
                Self { peaks: ranges::peaks(context, occupancy), ..Self::default() }
            }
            ReliefSymbols::Scarps => {
                Self { tiers: scarps::tiers(context, occupancy), ..Self::default() }
            }
            _ => Self::default(),
        }
    }
}

/// Draws the mountains, and then fills the ground that is still free with fields, forests, hills
/// and small plants.
pub(super) fn scatter(
    context: &MapContext,
    heights: Heights,
    has_plans: bool,
    occupancy: &mut OccupancyGrid,
) -> Symbols {
    let look = &context.look;
    let shows = |part| look.is_pictorial && look.shows(part);
    let cache = &mut SymbolCache { context, drawn: BTreeMap::new() };
    let peaks = without_those_under_names(heights.peaks, context.symbol_unit(), occupancy);
    let mut spoiled = Grid::filled(context.ground.size(), 0.0);
    let ranges = mountains(cache, &peaks, occupancy, &mut spoiled);
    let mut ground = match patchwork::field_side_m(context) {
        _ if !shows(Part::Ground) || !look.shows(Part::Settlements) => Vec::new(),
        Some(side_m) => patchwork::draw(context, side_m, occupancy),
        None if has_plans => Vec::new(),
        None => fields::draw(context, occupancy),
    };
    let forests = if shows(Part::Forests) { forests::draw(cache, occupancy) } else { Vec::new() };
    // Dunes come before hills, which would leave them no room. Beside a town plan they would draw the eye.
    let has_dunes = shows(Part::Ground) && !has_plans;
    let mut plants = if has_dunes { deserts::dunes(cache, occupancy) } else { Vec::new() };
    let mut mountains = Layer::new("mountains", scarps::draw(context, &heights.tiers, occupancy));
    match context.relief {
        ReliefSymbols::Peaks if shows(Part::Mountains) => {
            mountains.items = painted(hills::scatter(cache, occupancy))
        }
        ReliefSymbols::Hachures if shows(Part::Mountains) => {
            ground.extend(hachures::draw(context, occupancy))
        }
        _ => {}
    }
    mountains.items.extend(ranges);
    let has_cliffs =
        shows(Part::Ground) && (look.has_washes || context.shows(context.view.scale.fine_symbols));
    ground.extend(has_cliffs.then(|| open_ground::cliffs(context, occupancy)));
    let mut ground = Layer::new("ground", ground);
    if shows(Part::Ground) {
        ground.items.extend(deserts::sand(cache, occupancy));
        plants.extend(open_ground::plants(cache, occupancy));
        ground.items.extend(painted(plants));
    }
    Symbols { ground, mountains, forests: Layer::of_items("forests", forests), spoiled }
}

/// Removes the low peaks that lie under a label. A great one stays, and the label's halo lies on
/// it.
fn without_those_under_names(peaks: Vec<Peak>, unit: f64, occupancy: &OccupancyGrid) -> Vec<Peak> {
    let (mut kept, mut places) = (Vec::new(), Vec::<Option<usize>>::new());
    for peak in peaks {
        let is_lettered =
            peak.tiers(unit).iter().any(|&tier| occupancy.touches(tier, LABEL | TREE));
        let stays = !is_lettered || peak.height > LOW_PEAK || peak.landmark.is_some();
        places.push(stays.then_some(kept.len()));
        kept.extend(stays.then(|| Peak { joins: peak.joins.and_then(|it| places[it]), ..peak }));
    }
    kept
}

/// Draws the `peaks`, claims their room, and notes in `spoiled` how much a line would spoil them.
/// A peak for which the user has a symbol is stamped with that symbol instead.
fn mountains(
    cache: &mut SymbolCache,
    peaks: &[Peak],
    occupancy: &mut OccupancyGrid,
    spoiled: &mut Grid,
) -> Vec<Item> {
    let (context, unit) = (cache.context, cache.context.symbol_unit());
    let kinds = |peak: &Peak| &["volcano", "mountain"][usize::from(peak.form != Form::Volcano)..];
    let (own, drawn): (Vec<Peak>, Vec<Peak>) =
        peaks.iter().partition(|peak| context.design.icons.pick(kinds(peak), 0).is_some());
    let mut items = Vec::new();
    if !drawn.is_empty() {
        // Only volcanoes can be missing from them, and those stand first and join nothing.
        let joined = |peak: &Peak| Peak { joins: peak.joins.map(|it| it - own.len()), ..*peak };
        let (mut pen, on_sheet) = (Pen::new(context, Point::ZERO, unit), Affine::scale(unit));
        let (slopes, lines) = mountains::draw(
            &mut pen,
            &context.reused.slopes,
            &Vec::from_iter(drawn.iter().map(joined)),
            |at| !occupancy.holds(on_sheet * at, WATER | MARK | LABEL),
            |at| occupancy.holds(on_sheet * at, LABEL | MARK),
        );
        let faces = &slopes.faces;
        for cell in 0..spoiled.len() {
            let at = (context.ground.centre(cell).to_vec2() / unit).to_point();
            if faces.area.contains(at) && faces.tone[faces.cell(at)] > 0.0 {
                let (height, peak) = (faces.height[faces.cell(at)], faces.peak[faces.cell(at)]);
                let peak = &drawn[peak as usize];
                let is_shaded = faces.tone[faces.cell(at)] > f32::from(ridges::Tone::Lit as u8);
                spoiled[cell] = match peak.form {
                    Form::Volcano => HIDES_A_BORDER,
                    _ => {
                        SPOILS_A_FOOT
                            + SPOILS_SHADE * f32::from(is_shaded)
                            + (height / peak.height as f32).powi(2)
                    }
                };
                occupancy.flags[cell] |= PEAK;
            }
        }
        for at in lines.into_iter().map(|at| context.ground.cell(on_sheet * at)) {
            spoiled[at] = spoiled[at].max(ON_A_RIDGE);
        }
        items.extend(pen.shapes.into_iter().map(Item::Shape));
    }
    let stamp = |peak: &Peak| {
        peak.tiers(unit).into_iter().for_each(|tier| occupancy.claim(tier, PEAK));
        let (kinds, size) = (kinds(peak), (ICON_SIZE * peak.height).round());
        cache.stamp(&format!("{}{size}", kinds[0]), peak.foot(unit), peak.key, |pen, stream| {
            pen.icon(kinds, stream.key(), size);
        })
    };
    items.extend(painted(own.iter().map(stamp).collect()));
    items
}
