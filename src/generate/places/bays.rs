//! Finds the bays, sounds and seas, by how much land a sailor would see around.

use std::f64::consts::TAU;

use super::country::{Countryside, best};
use crate::util::geometry::{Vec2, heading};
use crate::util::grid::Grid;
use crate::util::math::smoothstep;
use crate::world::{Landmark, LandmarkKind};

const BEARINGS: usize = 24;
const MOST_BAYS: usize = 9;

pub(super) fn find(country: &Countryside) -> Vec<Landmark> {
    let Countryside { is_sea, pace, .. } = country;
    let from_land = is_sea.map(|sea| !sea).distances();
    let bearings: [Vec2; BEARINGS] =
        std::array::from_fn(|step| heading(TAU * step as f64 / BEARINGS as f64));
    let sees_land = |cell: usize| {
        bearings.map(|bearing| {
            sights_land(&from_land, cell, bearing, 3.2 * from_land[cell] + 2.0 * pace)
        })
    };
    let enclosure = |sights: &[bool; BEARINGS]| {
        sights.iter().filter(|&&land| land).count() as f32 / BEARINGS as f32
    };
    let mut score = Grid::from_fn(is_sea.size(), |x, y| {
        let cell = y * is_sea.width + x;
        if x % 2 + y % 2 > 0 || from_land[cell] < 1.1 * pace {
            return 0.0;
        }
        from_land[cell] * smoothstep(0.56, 0.84, enclosure(&sees_land(cell))) - 0.8 * pace
    });
    let mut waters = Vec::new();
    while let Some(cell) = best(&score).filter(|_| waters.len() < MOST_BAYS) {
        let (sights, radius) = (sees_land(cell), from_land[cell]);
        let is_open = |step: usize| !sights[step % BEARINGS];
        let kind = match (0..BEARINGS).any(|step| is_open(step) && is_open(step + BEARINGS / 2)) {
            _ if radius > 14.0 * pace && enclosure(&sights) > 0.55 => LandmarkKind::Lagoon,
            true => LandmarkKind::Sound,
            false => LandmarkKind::Bay,
        };
        waters.push(country.landmark(kind, cell, radius));
        let claimed = is_sea.disc(is_sea.centre(cell), (2.2 * radius + 6.0 * pace).into());
        claimed.for_each(|(cell, _)| score[cell] = 0.0);
    }

    let mut open = Grid::from_index(is_sea.size(), |cell| {
        let is_claimed = |bay: &Landmark| {
            let heart = country.cell_at([bay.x, bay.y]);
            country.distance(cell, heart) < 1.5 * from_land[heart] + 5.0 * pace
        };
        let room = from_land[cell].min(1.5 * country.distance_to_edge(cell));
        if room > 4.0 * pace && !waters.iter().any(is_claimed) { room } else { 0.0 }
    });
    for _ in 0..3 {
        let Some(cell) = best(&open) else { break };
        waters.push(country.landmark(LandmarkKind::Sea, cell, open[cell]));
        is_sea
            .disc(is_sea.centre(cell), (62.0 * pace).into())
            .for_each(|(cell, _)| open[cell] = 0.0);
    }
    waters
}

fn sights_land(from_land: &Grid, cell: usize, bearing: Vec2, range: f32) -> bool {
    let mut travelled = 0.0;
    while travelled < range {
        let at = from_land.centre(cell) + bearing * f64::from(travelled);
        if at.x < 0.0
            || at.y < 0.0
            || at.x >= from_land.width as f64
            || at.y >= from_land.height as f64
        {
            return false;
        }
        match from_land[from_land.index_at(at)] {
            ..1.5 => return true,
            clear => travelled += clear,
        }
    }
    false
}
