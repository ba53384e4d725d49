//! Single trees, well spaced.
//!
//! Each square of a lattice offers one spot, which stands unless a spot of higher rank lies too
//! near (Matérn's second process). No spot waits for another, so the rows are sown on all threads.

use rayon::prelude::*;

use super::{Plants, SizedWorld};
use crate::util::error::{Error, Result};
use crate::util::geometry::Point;
use crate::util::math::lerp;
use crate::util::random::{hash, hash_unit};
use crate::world::{Rasters, Water};

/// The spacings that fit along the map, as left to us and at most.
const USUAL_ROWS: f64 = 1600.0;
const MOST_ROWS: f64 = 8000.0;

pub(crate) struct Tree {
    /// In pixels.
    pub at: Point,
    pub species: &'static str,
    pub height_m: f32,
    pub turn_degrees: u16,
}

impl super::VegetatedWorld<'_> {
    /// The least distance between two trees.
    pub fn tree_spacing_m(&self) -> Result<f64> {
        let longer_m = self.world.extent.longer_m;
        match self.vegetation.tree_spacing_m.map(f64::from) {
            None => Ok((longer_m / USUAL_ROWS).max(5.0)),
            Some(spacing) if spacing >= longer_m / MOST_ROWS => Ok(spacing),
            Some(spacing) => Err(Error::input(format!(
                "vegetation.tree_spacing_m is {spacing}, which would make too many trees; on this map it must be at least {}",
                (longer_m / MOST_ROWS).ceil()
            ))),
        }
    }
}

impl SizedWorld<'_> {
    pub fn trees(&self, plants: &Plants, spacing_m: f64) -> Vec<Tree> {
        let key = self.landscape.world.seed.key("trees");
        let [east_key, south_key, rank_key, luck_key] = [0, 1, 2, 3].map(|part| hash(key, part, 0));
        // In spacings, which are the sides of the squares.
        let spot = |x: u32, y: u32| {
            Point::new(
                f64::from(x) + f64::from(hash_unit(east_key, x, y)),
                f64::from(y) + f64::from(hash_unit(south_key, x, y)),
            )
        };
        let has_room = |x: u32, y: u32| {
            let mut around = (y.saturating_sub(1)..=y + 1)
                .flat_map(|row| (x.saturating_sub(1)..=x + 1).map(move |column| (column, row)));
            let rank = |x, y| (hash(rank_key, x, y), x, y);
            !around.any(|(column, row)| {
                rank(column, row) > rank(x, y) && spot(column, row).distance(spot(x, y)) < 1.0
            })
        };
        let pixels = spacing_m / self.cell_m();
        let tree = |x: u32, y: u32| {
            let at = (spot(x, y).to_vec2() * pixels).to_point();
            let density = f32::from(plants[plants.index_at(at)][0]) / 255.0;
            let stands = hash_unit(luck_key, x, y) < density && self.is_dry(at) && has_room(x, y);
            stands.then(|| self.tree(at, hash(key, x, y + 4)))
        };
        let [columns, rows] =
            [plants.columns, plants.rows].map(|side| (side as f64 / pixels).ceil() as u32);
        (0..rows)
            .into_par_iter()
            .flat_map_iter(|y| (0..columns).filter_map(move |x| tree(x, y)))
            .collect()
    }

    /// Whether there is land at all four of the pixels between which an engine lays the ground.
    fn is_dry(&self, at: Point) -> bool {
        let water = &self.rasters.water;
        let is_inside = (0.5..water.columns as f64 - 0.5).contains(&at.x)
            && (0.5..water.rows as f64 - 0.5).contains(&at.y);
        is_inside
            && [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)]
                .iter()
                .all(|&step| water[water.index_at(at + step)] == Water::Land)
    }

    fn tree(&self, at: Point, key: u32) -> Tree {
        let Rasters { height, moisture, temperature, .. } = &*self.rasters;
        let (cell, luck) = (height.index_at(at), |part| hash_unit(key, part, 0));
        // Chance mixes the species along the borders of their climates.
        let (warmth, wetness) =
            (temperature[cell] + 0.14 * (luck(0) - 0.5), moisture[cell] + 0.2 * (luck(1) - 0.5));
        let (species, tallest_m) = match (warmth, wetness) {
            (..0.4, 0.6..) => ("spruce", 32.0),
            (..0.4, _) => ("pine", 24.0),
            (..0.5, _) => ("birch", 20.0),
            (..0.72, 0.97..) => ("willow", 16.0),
            (..0.72, _) => ("oak", 26.0),
            _ if height[cell] < 30.0 => ("palm", 18.0),
            (_, ..0.5) => ("acacia", 12.0),
            _ => ("kapok", 40.0),
        };
        let thriving = (0.45 + 0.6 * moisture[cell]).min(0.2 + 2.0 * temperature[cell]).min(1.0);
        Tree {
            at,
            species,
            height_m: tallest_m * thriving * lerp(0.6, 1.0, luck(2)),
            turn_degrees: (360.0 * luck(3)) as u16,
        }
    }
}
