//! Stands the mountains on the heightmap's ridges, the highest first.

use std::collections::BTreeSet;

use kurbo::{Point, Rect};

use super::peaks::{Form, Peak};
use crate::render::look::Part;
use crate::render::print::MapContext;
use crate::render::print::ground::has_peaks;
use crate::render::print::occupancy::{LABEL, MARK, OccupancyGrid, RIVER, ROAD, WATER};
use crate::util::math::{power, smoothstep};
use crate::util::random::{hash, hash_unit};
use crate::world::{Biome, LandmarkKind};

/// The narrowest mountain, in symbol units. Anything less is a hill.
const NARROWEST: f64 = 5.6;

#[derive(Clone, Copy)]
pub(in crate::render::print) struct PeakSite {
    pub foot: Point,
    pub peak: Peak,
    pub key: u32,
    /// The index of the landmark that it stands for.
    pub landmark: Option<usize>,
}

impl PeakSite {
    pub fn smoke(&self, unit: f64) -> Option<Rect> {
        let (width, top) = (self.peak.width * unit, self.foot - (0.0, self.peak.height * unit));
        (self.peak.form == Form::Volcano)
            .then(|| Rect::new(-0.06 * width, -0.34 * width, 0.24 * width, 0.0) + top.to_vec2())
    }

    /// Three stacked boxes that lie within its outline, from the base up.
    pub fn tiers(&self, unit: f64) -> [Rect; 3] {
        let (width, height) = (self.peak.width * unit, self.peak.height * unit);
        let blunt = if self.peak.form == Form::Crag { 0.0 } else { 0.08 };
        let tiers = [(0.4, -0.05, 0.22), (0.25 + blunt, 0.22, 0.55), (0.1 + blunt, 0.55, 0.92)];
        tiers.map(|(half, low, high)| {
            Rect::new(-half * width, -high * height, half * width, -low * height)
                + self.foot.to_vec2()
        })
    }
}

pub(in crate::render::print) fn peak_sites(
    context: &MapContext,
    occupancy: &OccupancyGrid,
) -> Vec<PeakSite> {
    let MapContext { ground, look, sheet, design, world, .. } = context;
    if !has_peaks(world, look) || !look.shows(Part::Mountains) {
        return Vec::new();
    }
    let unit = context.symbol_unit();
    let land = ground.relief();
    let (near, around) = (ground.blurred(&land, 0.5 * unit), ground.blurred(&land, 2.5 * unit));
    let top = ground.great_height_m();
    let key = world.seed.key("peaks");
    let site = |cell: usize, share: f32, landmark: Option<usize>| {
        let at = ground.centre(cell);
        let at_m = sheet.place.inverse() * at;
        let key = hash(key, cell as u32, 0);
        let chance = |draw| f64::from(hash_unit(key, draw, 0));
        let grandeur = f64::from(power(((share - 0.2) / 0.8).clamp(0.001, 1.0), 1.15));
        let width = (NARROWEST + 0.6 + 14.0 * grandeur) * (0.85 + 0.3 * chance(1));
        let is_volcano = landmark
            .is_some_and(|index| world.places.landmarks[index].kind == LandmarkKind::Volcano);
        let (form, width, steepness) = match () {
            _ if is_volcano => (Form::Volcano, 1.45 * width + 8.0, 0.5),
            _ if design.has_mesas => {
                (Form::Mesa, width * (0.65 + 0.55 * chance(3)), 0.22 + 0.16 * chance(2))
            }
            _ => (Form::Crag, width, 0.46 + 0.2 * grandeur + 0.2 * chance(2)),
        };
        let southing = (at_m.y / world.extent.height_m()) as f32;
        let temperature =
            world.ground.climate.temperature_at(ground.floor_m + share * top, southing);
        let cold = smoothstep(Biome::FREEZING + 0.06, -0.1, temperature);
        let has_snow = form != Form::Mesa && cold > 0.05;
        let snow = if has_snow { 0.26 + 0.26 * f64::from(cold) } else { 0.0 };
        let peak = Peak { form, width, height: width * steepness, snow };
        PeakSite { foot: at + (0.0, 0.33 * peak.height * unit), peak, key, landmark }
    };

    let is_summit = |kind| matches!(kind, LandmarkKind::Summit | LandmarkKind::Volcano);
    let named =
        world.places.landmarks.iter().enumerate().filter(|(_, landmark)| is_summit(landmark.kind));
    let named = named.filter_map(|(index, landmark)| {
        let at = sheet.point(landmark.x, landmark.y);
        sheet
            .neat
            .contains(at)
            .then(|| site(ground.cell(at), (landmark.height_m - ground.floor_m) / top, Some(index)))
    });
    let flanks = design.has_broad_ranges.then(|| ground.blurred(&land, 9.0 * unit));
    let share = |cell: usize| match &flanks {
        Some(flanks) => {
            (0.55 * near[cell] + 0.2 * around[cell] + 1.4 * (around[cell] - flanks[cell])) / top
        }
        None => (0.75 * near[cell] + 0.35 * around[cell]) / top,
    };
    let is_ridge = |&cell: &usize| {
        share(cell) > 0.26 && near[cell] > around[cell] && hash_unit(key, cell as u32, 1) < 0.3
    };
    let mut ridges: Vec<usize> = (0..land.len()).filter(is_ridge).collect();
    ridges.sort_by(|&a, &b| near[b].total_cmp(&near[a]));

    let mut sites: Vec<PeakSite> = Vec::new();
    // Their indices from west to east, so that only those nearby are asked. Smoke may drift farther.
    let (mut by_x, mut smoking, mut widest) = (BTreeSet::new(), Vec::new(), 0.0f64);
    // The ground that is too near a mountain for any other.
    let mut is_crowded = land.map(|_| false);
    for mut site in named.chain(ridges.into_iter().map(|cell| site(cell, share(cell), None))) {
        if site.landmark.is_none() && is_crowded[ground.cell(site.foot)] {
            continue;
        }
        let fits = |site: &PeakSite| {
            let [base, middle, tip] = site.tiers(unit);
            // A crater lake is hidden by its own volcano.
            let water = if site.peak.form == Form::Volcano { 0 } else { WATER | RIVER | ROAD };
            let words = if site.landmark.is_some() { MARK } else { MARK | LABEL };
            !occupancy.touches(base, water | words)
                && !occupancy.touches(middle, water & !RIVER | words)
                && !occupancy.touches(tip, words)
        };
        let least = (0.55 * site.peak.width).max(NARROWEST);
        while site.peak.width >= least && !fits(&site) {
            site.foot.y -= 0.033 * site.peak.height * unit;
            site.peak.width *= 0.9;
            site.peak.height *= 0.9;
        }
        let (x, apart) = (site.foot.x, MOST_APART * (widest + site.peak.width) * unit);
        let near = by_x.range(((x - apart).floor() as i64, 0)..((x + apart).ceil() as i64 + 1, 0));
        let mut others = near.map(|(_, index)| index).chain(&smoking);
        if site.peak.width >= least && others.all(|&it| leaves_room(&sites[it], &site, unit)) {
            by_x.insert((x.floor() as i64, sites.len()));
            smoking.extend(site.smoke(unit).map(|_| sites.len()));
            widest = widest.max(site.peak.width);
            let reach = 0.2 * site.peak.width * unit / ground.pitch;
            land.disc(ground.in_pixels(site.foot), reach)
                .for_each(|(cell, _)| is_crowded[cell] = true);
            sites.push(site);
        }
    }
    sites
}

/// Of the sum of their widths: any two mountains that lie farther apart leave room for each other.
const MOST_APART: f64 = 0.56;

/// Two mountains may overlap by about half.
fn leaves_room(a: &PeakSite, b: &PeakSite, unit: f64) -> bool {
    if a.smoke(unit).is_some_and(|smoke| {
        b.peak.form != Form::Volcano && b.tiers(unit)[1..].iter().any(|tier| tier.overlaps(smoke))
    }) {
        return false;
    }
    let apart = (b.foot - a.foot) / unit;
    let (behind, before) = if apart.y > 0.0 { (a, b) } else { (b, a) };
    let room = match a.peak.form {
        Form::Crag => 1.0,
        Form::Volcano => 1.5,
        Form::Mesa => 1.9,
    };
    let across = apart.x / (0.29 * room * (a.peak.width + b.peak.width));
    // The nearer one must not hide the top of the farther.
    let clearance = 0.74 * before.peak.height - 0.1 * behind.peak.height;
    let down = apart.y / (room * clearance.max(0.27 * behind.peak.height));
    across * across + down * down > 1.0
}
