//! The places layer of the pyramid: the settlements, landmarks and tracks that zooms add.
//!
//! They come in [tiers](tiers), each a lattice of squares. A tile is one square.
//!
//! A generated place that is made secret holds its ground like any other, and is only left out when a
//! zoom is cut to its frame. A secret that the author has added is *laid last*: it holds no ground, and
//! the tiles are made as if it were not there. So no secret moves anything public.
//!
//! A copy for players has a nameless stand-in for each secret that holds ground.

mod bridges;
mod changes;
mod crossings;
mod ford_names;
mod frame;
mod landings;
mod landmarks;
mod lost_fords;
mod own_names;
mod owners;
mod peopling;
mod plans;
mod realms;
mod roads;
mod signposts;
mod site_kinds;
mod sites;
mod tiers;
mod town_site;
mod tracks;

use std::borrow::Cow;
use std::sync::Arc;

use kurbo::Rect;

use super::course;
use super::nearest::CourseIndex;
use super::pyramid::{Pyramid, Tile, TileSet, fingerprint};
use super::window::Window;
use crate::generate::places::{
    Change, Changes, LocalNames, NameSettings, PlaceSettings, without_secret_territory,
};
use crate::util::error::Result;
use crate::util::geometry::{Point, enclosing};
use crate::util::threads::{InParallel, join};
use crate::util::tile_cache::TileIndex;
use crate::world::{
    Annotation, Hinterland, Landmark, LocalWoods, Outlines, Places, Rank, Settlement,
    SettlementRadii, is_imported_id, local_id,
};

pub(super) use bridges::add_bridges;
use changes::LocalChanges;
pub(super) use changes::annotate;
pub(super) use frame::FoundPlaces;
pub(super) use own_names::hide_invented_names;
pub(super) use owners::building_ids;
pub(crate) use owners::parts_of_places;
use roads::RoadCourse;
use sites::{OlderHome, Site, TierGround};
use tiers::Tier;
use tracks::Tracks;

/// All that the places of zooms depend on, beside the root world.
#[derive(Clone, Copy)]
pub(crate) struct LocalPlaceSettings<'a> {
    pub places: &'a PlaceSettings,
    pub naming: &'a NameSettings,
    pub changes: &'a Changes,
}

/// Who sees a place or a road. The later ones hide more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Visibility {
    Public,
    /// Only the author's own copy shows it.
    Secret,
    /// It is not shown, but nothing else may take its ground. A copy for players has a hidden place for
    /// each secret one, so that the places round it stay where they are.
    Hidden,
}

/// What one square of a tier holds. Its places have positions in the root world's metres.
#[derive(Debug)]
struct PlaceTile {
    site: Option<Site>,
    /// The tracks that start at the square's settlement, in the cells of the tier's level.
    tracks: Vec<RoadCourse>,
    /// Whether roads lead from that settlement to those of the root world.
    is_on_the_network: bool,
    /// The id of the one ford on those tracks that may bear its name.
    ford: Option<String>,
    landmark: Option<Landmark>,
    /// The settlement's mill, which may stand just outside the square.
    mill: Option<Landmark>,
}

impl Tile for PlaceTile {
    const LAYER: &'static str = "places";

    fn bytes(&self) -> usize {
        size_of::<Self>() + self.tracks.iter().map(RoadCourse::bytes).sum::<usize>()
    }
}

/// What the places of all tiers take from the root world.
pub(super) struct RootPlaces {
    pub names: LocalNames,
    woods: LocalWoods,
    /// There are none unless places follow the land.
    hinterlands: Vec<Hinterland>,
    /// An imported map gets none unless its recipe asks for some.
    has_ruins: bool,
    /// The root world's roads, in the cells of level 0.
    roads: Vec<RoadCourse>,
}

impl Tile for RootPlaces {
    const LAYER: &'static str = "root places";

    fn bytes(&self) -> usize {
        /// About what the words of the names and the grid of the woods take.
        const NAMES_AND_WOODS: usize = 2 << 20;
        NAMES_AND_WOODS + self.roads.iter().map(RoadCourse::bytes).sum::<usize>()
    }
}

/// One request's access to the places and plans of the pyramid.
pub(super) struct LocalPlaces<'a> {
    pyramid: &'a Pyramid<'a>,
    /// The root world's places, with those that are hidden.
    places: Cow<'a, Places>,
    pub root_places: Arc<RootPlaces>,
    /// The settings of the root world's places.
    settings: &'a PlaceSettings,
    /// Whether names that the author has not given are shown.
    invents_names: bool,
    changes: Arc<LocalChanges>,
    /// The hash of all that a tile of places or a plan depends on.
    pub inputs: u64,
}

impl<'a> LocalPlaces<'a> {
    pub fn of(pyramid: &'a Pyramid<'a>, settings: LocalPlaceSettings<'a>) -> Result<Self> {
        let (root, LocalPlaceSettings { naming, changes, .. }) = (pyramid.root, settings);
        let (places, settings) = (root.with_reserved_ground(), settings.places);
        let names = Vec::from_iter(crate::world::names(&root.places, &root.waters));
        let has_ruins =
            settings.ruins > 0 || !places.settlements.iter().any(|it| is_imported_id(&it.id));
        let authored = (
            root.generated.as_deref(),
            naming,
            (&changes.territory, &changes.realm),
            (settings.follow_land, has_ruins),
        );
        let root_inputs = fingerprint(&(pyramid.ground_inputs, &root.places, names, authored));
        let root_places = pyramid.single_tile(root_inputs, || {
            let (woods, roads) = join(|| LocalWoods::of(root), || roads::of_root(root, &places));
            let public = without_secret_territory(root, changes, naming);
            let realms = Outlines::of_realms(&public.with_reserved_ground());
            let towns = places
                .settlements
                .iter()
                .filter(|it| settings.follow_land && !places.is_laid_last(it));
            let hinterlands = Hinterland::all_of(root, towns);
            Ok(RootPlaces {
                has_ruins,
                names: LocalNames::of(root, realms, naming),
                woods,
                hinterlands,
                roads,
            })
        })?;
        let changes = Arc::new(LocalChanges::of(changes, root.reserved()));
        let inputs = fingerprint(&(root_inputs, settings, &*changes));
        Ok(Self {
            pyramid,
            places,
            root_places,
            settings,
            changes,
            inputs,
            invents_names: naming.invent,
        })
    }

    /// Makes the tiles that a window is likely to need in one batch, which is cheaper than many small ones.
    pub fn prepare(&self, window: Window) -> Result<()> {
        let Some(finest) = self.tiers(window.level.depth).last() else { return Ok(()) };
        let area_m = self.area_of_plans_m(window, finest);
        self.tiles_near(finest, area_m, finest.track_cells() + course::MARGIN_CELLS).map(drop)
    }

    /// The tiers up to the one with this number. Level `n` is the first to show tier `n`, so these are
    /// also the tiers that the level of that depth shows.
    fn tiers(&self, last_number: u32) -> impl Iterator<Item = Tier<'a>> + use<'a> {
        Tier::ranked(self.pyramid.root, last_number, self.settings.follow_land)
    }

    /// The tiles of a tier within `margin` of its cells from `area_m`, row by row.
    fn tiles_near(&self, tier: Tier, area_m: Rect, margin: f64) -> Result<Vec<Arc<PlaceTile>>> {
        let area = tier.level.to_metres().inverse().transform_rect_bbox(area_m);
        // Several tiers may be placed on one level, so their tiles go by the level that first shows them.
        let set = TileSet { inputs: self.inputs, level: tier.number };
        let indices = tier.squares_in(area.inset(margin));
        self.pyramid.tiles(set, &indices, |missing| self.make_tiles(tier, missing))
    }

    /// The farthest that a settlement of this tier reaches, by a `measure` of its size in metres.
    fn greatest_reach_m(&self, tier: Tier, measure: fn(SettlementRadii) -> f64) -> f64 {
        // A tier of towns also makes ports, which have more people.
        let greatest_rank = if tier.rank == Rank::Town { Rank::Port } else { tier.rank };
        let asked = self.changes.to_local_things().filter_map(|it| {
            it.population.map(SettlementRadii::of).or(it.rank.map(SettlementRadii::greatest))
        });
        asked.chain([SettlementRadii::greatest(greatest_rank)]).map(measure).fold(0.0, f64::max)
    }

    /// Makes the settlement, the tracks and the landmarks of each of these squares.
    ///
    /// The squares share one survey of their ground. Nothing in it depends on where the survey ends,
    /// so a tile is the same whichever others are made with it.
    fn make_tiles(&self, tier: Tier, indices: &[TileIndex]) -> Result<Vec<PlaceTile>> {
        /// The survey's margin. A slope is taken from the cells round it, so it is wrong at the very edge.
        const MARGIN_CELLS: f64 = 2.0;
        let bounds = |indices: &[TileIndex]| {
            enclosing(indices.iter().map(|&it| tier.square(it).area)).unwrap_or_default()
        };
        // A track may lead to the settlement of a square that is not among these.
        let around = tier.squares_in(bounds(indices).inset(tier.track_cells()));
        let area = bounds(&around).inset(MARGIN_CELLS).intersect(tier.level.map());
        let older = self.older_places(tier, area)?;
        let (depth, cell_m) = (tier.level.depth, tier.level.cell_m());
        let near = area.inset(f64::from(sites::NEAR_CELLS));
        let mut roads = self.roads(depth, near, tier.number - 1)?;
        roads.retain(|road| !road.about.is_laid_last);
        let surfaces = self.pyramid.surfaces(depth, area)?;
        let streams = self.pyramid.streams(depth, near)?;
        let (nearest_streams, nearest_roads) = join(
            || CourseIndex::of(&streams, cell_m).nearest(area, sites::NEAR_CELLS),
            || CourseIndex::of(&roads, cell_m).nearest(area, sites::NEAR_CELLS),
        );
        let ground = TierGround::of(tier, surfaces, nearest_streams, nearest_roads, &older.homes);

        // A world without people gets none in a zoom.
        let is_peopled = self.places.settlements.iter().any(|it| !self.places.is_laid_last(it));
        let squares = around.into_iter().filter(|_| is_peopled).map(|index| tier.square(index));
        let sites =
            squares.flat_map_in_parallel(|it| self.site_in(&ground, it, &streams).transpose());
        let sites: Vec<Site> = sites.collect::<Result<_>>()?;
        let tile = |&index: &TileIndex| {
            let square = tier.square(index);
            let site = sites.iter().find(|site| site.square.key == square.key);
            let (site, tracks) =
                site.map(|it| self.with_tracks(it, &ground, &sites, &roads)).unzip();
            let Tracks { courses: tracks, reach_the_network } = tracks.unwrap_or_default();
            // A ruin or a tower is nothing without its name.
            let is_wild = is_peopled && site.is_none() && self.invents_names;
            let is_changed = |key: u64| self.changes.get(&local_id("site", key)).is_some();
            let is_wanted = is_changed(square.key);
            PlaceTile {
                ford: ford_names::chosen(&tracks, &ground, &streams),
                tracks,
                is_on_the_network: reach_the_network,
                landmark: landmarks::in_square(&ground, square, is_wild, &self.root_places)
                    .filter(|new| is_wanted || landmarks::stands_apart(new, &older.landmarks, tier))
                    .or_else(|| {
                        is_wanted
                            .then(|| landmarks::successor(&ground, square, &self.root_places))?
                    }),
                mill: site.as_ref().and_then(|site| {
                    landmarks::mill_of(site, &ground, is_changed(landmarks::mill_key(square.key)))
                }),
                site,
            }
        };
        Ok(indices.iter().map_in_parallel(tile).collect())
    }

    /// A site with its tracks. If places follow the land, a town that no road can reach stays a village.
    fn with_tracks(
        &self,
        site: &Site,
        ground: &TierGround,
        sites: &[Site],
        older: &[RoadCourse],
    ) -> (Site, Tracks) {
        let mut site = site.clone();
        if !self.settings.roads {
            return (site, Tracks::default());
        }
        let needs_a_road = self.settings.follow_land && ground.tier.rank == Rank::Town;
        let mut tracks = tracks::from(&site, ground, sites, older, needs_a_road);
        let is_the_authors =
            self.changes.get(&site.settlement.id).is_some_and(|it| it.rank.is_some());
        if needs_a_road && !tracks.reach_the_network && !is_the_authors {
            site.settlement.rank = Rank::Village;
            tracks.courses.iter_mut().for_each(|it| it.about.minor = true);
        }
        (site, tracks)
    }

    /// The places of the root world and of the tiers before `tier` that new places in `area` must keep
    /// clear of. The area is in the cells of the tier's level. Secrets that are laid last do not count.
    fn older_places(&self, tier: Tier, area: Rect) -> Result<OlderPlaces> {
        let places = &self.places;
        let homes = places.settlements.iter().filter(|it| !places.is_laid_last(it));
        let landmarks = places.landmarks.iter().filter(|it| !places.is_label_laid_last(it));
        let mut older = OlderPlaces {
            homes: homes
                .map(|it| OlderHome {
                    settlement: it.clone(),
                    visibility: Visibility::of_root(&it.id, &it.annotation),
                    is_on_the_network: true,
                })
                .collect(),
            landmarks: landmarks.cloned().collect(),
        };
        // A place keeps newcomers off by up to a square's side, or by the reach of its houses.
        let area_m = tier.level.to_metres().transform_rect_bbox(area.inset(tier.side));
        // The finest tier goes first, as that makes the coarser ones in few batches.
        let mut tiers = Vec::new();
        for before in Vec::from_iter(self.tiers(tier.number - 1)).into_iter().rev() {
            let reach_m = self.greatest_reach_m(before, SettlementRadii::houses_m);
            tiers.push(self.tiles_near(before, area_m.inset(reach_m), before.track_cells())?);
        }
        for tile in tiers.iter().rev().flatten() {
            older.homes.extend(tile.site.iter().map(|it| OlderHome {
                settlement: it.settlement.clone(),
                visibility: it.visibility,
                is_on_the_network: tile.is_on_the_network,
            }));
            older.landmarks.extend(tile.landmark.clone());
        }
        Ok(older)
    }
}

/// What stood before a tier, the oldest first.
struct OlderPlaces {
    homes: Vec<OlderHome>,
    landmarks: Vec<Landmark>,
}

impl Visibility {
    fn of(is_secret: bool) -> Self {
        if is_secret { Self::Secret } else { Self::Public }
    }

    /// The visibility of a place of the root world. A stand-in has no id.
    fn of_root(id: &str, annotation: &Annotation) -> Self {
        if id.is_empty() { Self::Hidden } else { Self::of(annotation.secret) }
    }

    fn is_shown(self) -> bool {
        self != Self::Hidden
    }

    /// The visibility of a thing that only zooms show, after the author's change to it. It is `None` if the change removes it.
    fn after(change: Option<&Change>) -> Option<Self> {
        let is_secret = change.is_some_and(|it| it.secret == Some(true));
        match change.is_some_and(Change::removes) {
            true => is_secret.then_some(Self::Hidden),
            false => Some(Self::of(is_secret)),
        }
    }
}

fn position(home: &Settlement) -> Point {
    Point::new(home.x, home.y)
}
