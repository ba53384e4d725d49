//! The ground, the waters and the places of one area.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::{BasePlaces, Extent, Ground, Places, Rasters, Water, Waters, Zoom};
use crate::util::random::Seed;
use crate::util::tile_cache::TileCache;

/// All that lies on a map: that of a root world, or of a zoom into one. It is what is drawn and exported.
///
/// Positions are metres from its own north-west corner. A clone shares the ground with the original.
// The type cannot be named outside the crate. It is `pub` only so that tests may deref a `World` to it.
#[derive(Clone)]
pub struct Geography {
    pub(crate) seed: Seed,
    pub(crate) extent: Extent,
    pub(crate) ground: Arc<Ground>,
    /// The coasts, rivers and lakes, in the model's heights like the ground.
    pub(crate) waters: Waters,
    /// The settlements, roads, realms and landmarks, in the model's heights too.
    pub(crate) places: Places,
    /// The two in true heights, made when first asked for, and only if those differ from the model's.
    pub(super) in_true_heights: OnceLock<(Waters, Places)>,
    /// The places before the author's changes. Only a root world with changes, pins or edits has them.
    pub(crate) generated: Option<Arc<BasePlaces>>,
    /// The last rasters that were worth keeping, so that they are not made again.
    pub(crate) cached_rasters: Option<Arc<Rasters>>,
    /// Where it lies in its root world. A root world has none.
    pub(crate) zoom: Option<Zoom>,
    /// Where the zooms into it keep their tiles. Clones share it.
    pub(crate) tiles: Arc<TileCache>,
    /// Tells its ground from all others in the keys of tiles.
    pub(crate) ground_id: u64,
}

impl Geography {
    /// A root world with this ground and these waters, which nobody has settled yet.
    pub(crate) fn unsettled(seed: Seed, extent: Extent, ground: Ground, waters: Waters) -> Self {
        static GROUNDS_MADE: AtomicU64 = AtomicU64::new(0);
        Self {
            seed,
            extent,
            ground: Arc::new(ground),
            waters,
            places: Places::default(),
            in_true_heights: OnceLock::new(),
            generated: None,
            cached_rasters: None,
            zoom: None,
            tiles: Arc::default(),
            ground_id: GROUNDS_MADE.fetch_add(1, Ordering::Relaxed),
        }
    }

    /// The width of the map from west to east, and its depth from north to south, in metres.
    pub(crate) fn extent_m(&self) -> (f64, f64) {
        (self.extent.width_m(), self.extent.height_m())
    }

    /// The coasts, rivers and lakes, in true heights.
    pub(crate) fn true_waters(&self) -> &Waters {
        self.in_true_heights().0
    }

    /// The settlements, roads, realms and landmarks, in true heights.
    pub(crate) fn true_places(&self) -> &Places {
        self.in_true_heights().1
    }

    pub(crate) fn has_sea(&self) -> bool {
        self.ground.water.values.contains(&Water::Ocean)
    }

    /// A copy with its heights rounded as saving and opening it would, so that both give the same
    /// zooms.
    pub(crate) fn as_saved(&self) -> Self {
        let mut world = self.clone();
        if !self.ground.datum.is_zero() {
            (world.waters, world.places) = (self.true_waters().clone(), self.true_places().clone());
            world.take_true_heights();
        }
        world
    }

    /// Turns the true heights in its waters and places into the model's.
    pub(crate) fn take_true_heights(&mut self) {
        let (datum, extent) = (&self.ground.datum, self.extent);
        if !datum.is_zero() {
            convert_heights(&mut self.waters, &mut self.places, |true_m, at| {
                datum.model_m(true_m, extent.in_map_units(at))
            });
        }
    }

    /// The waters and places with their heights converted to true ones, rounded to centimetres.
    fn in_true_heights(&self) -> (&Waters, &Places) {
        if self.ground.datum.is_zero() {
            return (&self.waters, &self.places);
        }
        let (waters, places) = self.in_true_heights.get_or_init(|| {
            let (mut waters, mut places) = (self.waters.clone(), self.places.clone());
            convert_heights(&mut waters, &mut places, |height_m, at| {
                let true_m = self.ground.datum.true_m(height_m, self.extent.in_map_units(at));
                (true_m * 100.0).round() / 100.0
            });
            (waters, places)
        });
        (waters, places)
    }
}

/// Puts each height in `waters` and `places` through `convert`, which is also given its position.
fn convert_heights(
    waters: &mut Waters,
    places: &mut Places,
    convert: impl Fn(f32, [f64; 2]) -> f32,
) {
    for river in &mut waters.rivers {
        river
            .level_m
            .iter_mut()
            .zip(&river.points)
            .for_each(|(level, &at)| *level = convert(*level, at));
    }
    for lake in &mut waters.lakes {
        lake.level_m = convert(lake.level_m, lake.outline[0]);
    }
    for landmark in &mut places.landmarks {
        landmark.height_m = convert(landmark.height_m, [landmark.x, landmark.y]);
    }
}
