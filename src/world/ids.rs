//! The ids of things. Each comes from what the thing is and where it lies, so it needs no counter.

use std::collections::BTreeSet;

use super::{Extent, Geography, Places, Waters};
use crate::util::random::wide_hash;

/// The digits of an id, in base 32. Letters that look like others are left out.
const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
/// The digits in an id of a root world. Few are needed, as a clash moves on to the next hash.
const WORLD_DIGITS: usize = 4;
/// The digits in an id that a zoom gives. More are needed, as a zoom cannot see all that it might
/// clash with.
const LOCAL_DIGITS: usize = 8;
/// A position is rounded down to one of this many steps along the map's longer side before it is
/// hashed.
const STEPS: f64 = 4096.0;

/// The id of a realm that a change founds is this and its capital's id.
pub(crate) const FOUNDED_REALM: &str = "realm-of-";

/// Stands between the kind and the number of an imported thing. Its `o` is none of the [`DIGITS`], so
/// no other id looks like it.
const IMPORTED: &str = "-no";

/// An id such as `place-7k2m`, from the lowest bits of a hash.
fn spelled(kind: &str, key: u64, digits: usize) -> String {
    let digit = |place: usize| char::from(DIGITS[(key >> (5 * place)) as usize % DIGITS.len()]);
    format!("{kind}-{}", (0..digits).map(digit).collect::<String>())
}

/// The id of something that a zoom adds.
pub(crate) fn local_id(kind: &str, key: u64) -> String {
    spelled(kind, key, LOCAL_DIGITS)
}

/// The id of a thing of an imported map, from the file's number for it.
pub(crate) fn imported_id(kind: &str, number: usize) -> String {
    format!("{kind}{IMPORTED}{number}")
}

/// Whether an id has the form of an [`imported_id`].
pub(crate) fn is_imported_id(id: &str) -> bool {
    id.split_once(IMPORTED).is_some_and(|it| it.1.starts_with(|it: char| it.is_ascii_digit()))
}

/// The part of a key that a [`local_id`] is spelled from.
pub(crate) fn shortened_key(key: u64) -> u64 {
    key % (DIGITS.len() as u64).pow(LOCAL_DIGITS as u32)
}

/// The [`shortened_key`] that an id was spelled from, if a zoom gave it.
pub(crate) fn local_key(id: &str) -> Option<u64> {
    let (_kind, digits) = id.split_once('-').filter(|_| is_local_id(id))?;
    digits.bytes().rev().try_fold(0, |key, digit| {
        Some(key * DIGITS.len() as u64 + DIGITS.iter().position(|&it| it == digit)? as u64)
    })
}

/// Whether an id has the form of those that zooms give.
pub(crate) fn is_local_id(id: &str) -> bool {
    let Some((kind, digits)) = whole_id(id).split_once('-') else { return false };
    ["place", "site", "river", "lake"].contains(&kind)
        && digits.len() == LOCAL_DIGITS
        && digits.bytes().all(|digit| DIGITS.contains(&digit))
}

/// An id without the number that a zoom adds when its edge cuts a river or a lake into parts.
pub(crate) fn whole_id(id: &str) -> &str {
    let numbered = id.rsplit_once('.').filter(|(_, number)| number.parse::<u32>().is_ok());
    numbered.map_or(id, |(whole, _)| whole)
}

impl Extent {
    /// The hash that the id of a thing of this kind is spelled from, if no other thing has taken it.
    fn key_at(self, kind: &str, at_m: [f64; 2]) -> u64 {
        let [x, y] = at_m.map(|metres| (metres / self.longer_m * STEPS) as u64);
        wide_hash(kind.bytes().map(u64::from).chain([x, y]))
    }

    /// The `given` id, or if that is empty, the one that a thing of this kind gets at this position.
    pub(crate) fn id_or(self, kind: &str, given: &str, at_m: [f64; 2]) -> String {
        match given {
            "" => spelled(kind, self.key_at(kind, at_m), WORLD_DIGITS),
            _ => given.into(),
        }
    }
}

impl Places {
    /// For each realm that has a capital, the id that it would have if a change had founded it, and its own.
    pub(crate) fn realm_aliases(&self) -> impl Iterator<Item = (String, &String)> {
        self.realms.iter().filter_map(|realm| {
            let capital = self.settlements.get(realm.capital?)?;
            Some((format!("{FOUNDED_REALM}{}", capital.id), &realm.id))
        })
    }
}

impl Geography {
    /// Gives an id to all that lacks one of its own, and gives none of those that are `reserved`.
    pub(crate) fn give_ids(&mut self, reserved: &BTreeSet<String>) {
        let Places { settlements, realms, landmarks, markers, .. } = &mut self.places;
        let Waters { rivers, lakes, .. } = &mut self.waters;
        let seats: Vec<[f64; 2]> = settlements.iter().map(|it| [it.x, it.y]).collect();
        let seat = |capital: Option<usize>| capital.and_then(|it| seats.get(it).copied());
        let mut things: Vec<(&mut String, &str, [f64; 2])> = Vec::new();
        things.extend(settlements.iter_mut().map(|it| (&mut it.id, "place", [it.x, it.y])));
        things.extend(
            realms.iter_mut().map(|it| (&mut it.id, "realm", seat(it.capital).unwrap_or_default())),
        );
        things.extend(landmarks.iter_mut().map(|it| (&mut it.id, "site", [it.x, it.y])));
        things.extend(lakes.iter_mut().map(|it| (&mut it.id, "lake", it.outline[0])));
        things.extend(
            rivers.iter_mut().map(|it| (&mut it.id, "river", it.points[it.points.len() - 1])),
        );
        things.extend(markers.iter_mut().map(|it| (&mut it.id, "marker", [it.x, it.y])));
        let mut taken = BTreeSet::from([String::new()]);
        things.retain(|(id, ..)| !taken.insert((**id).clone()));
        taken.extend(reserved.iter().cloned());
        for (id, kind, at) in things {
            let first = self.extent.key_at(kind, at);
            let keys = std::iter::successors(Some(first), |&key| Some(wide_hash([key])));
            let mut ids = keys.map(|key| spelled(kind, key, WORLD_DIGITS));
            *id = ids.find(|id| taken.insert(id.clone())).unwrap_or_default();
        }
    }
}
