//! Traces the realms, provinces and peoples of an imported map from its cells.

use std::collections::BTreeMap;

use super::super::cost_surface::CostSurface;
use super::super::territories::Territories;
use super::towns::PlacedTown;
use crate::generate::imported::{Cell, ImportedLand, ImportedPlaces, Town};
use crate::world::{Annotation, People, Places, Province, Realm, Settlement, Society};

/// The index of each of some things by the file's number for it.
type Indices = BTreeMap<usize, usize>;

fn indices(numbers: impl Iterator<Item = usize>) -> Indices {
    numbers.zip(0..).collect()
}

/// Places that have the settlements, the realms with their borders, the provinces and the peoples.
pub(super) fn divided(
    land: &ImportedLand,
    given: &ImportedPlaces,
    towns: &[PlacedTown],
    surface: &CostSurface,
) -> Places {
    let tracer = Tracer { land, towns, surface };
    let realm_indices = indices(given.realms.iter().map(|it| it.number));
    let claims = tracer.territories(&realm_indices, |cell| cell.realm, |town| town.realm);
    let realm = |(realm, outlines): (&crate::generate::imported::Realm, _)| Realm {
        id: realm.id.clone(),
        name: realm.name.clone(),
        capital: tracer.seat(&realm.capital, |town| town.realm == realm.number),
        outlines,
        color: realm.color.clone(),
        annotation: Annotation::authored(&realm.note),
        ..Realm::default()
    };
    let realms = Vec::from_iter(given.realms.iter().zip(claims.outlines(surface)).map(realm));
    let settled = |town: &PlacedTown| Settlement {
        realm: realm_indices.get(&town.given.realm).copied(),
        ..town.home.clone()
    };
    Places {
        settlements: towns.iter().map(settled).collect(),
        borders: claims.borders(surface),
        society: Society { provinces: tracer.provinces(given), ..Society::default() },
        peoples: tracer.peoples(given),
        realms,
        ..Places::default()
    }
}

struct Tracer<'a> {
    land: &'a ImportedLand,
    towns: &'a [PlacedTown<'a>],
    surface: &'a CostSurface,
}

impl Tracer<'_> {
    /// Divides the surface by a number that each cell and each town has.
    fn territories(
        &self,
        indices: &Indices,
        of_cell: fn(&Cell) -> usize,
        of_town: fn(&Town) -> usize,
    ) -> Territories {
        /// A town holds the cells within this distance, so that no smoothed border cuts it off.
        const TOWN_REACH_CELLS: f64 = 1.3;
        let Self { land, towns, surface } = self;
        let index = |number: usize| *indices.get(&number).unwrap_or(&indices.len()) as u32;
        let size = surface.height.size();
        let mut owner =
            land.cells.of_land(&land.map, |cell| index(of_cell(cell))).resized_nearest(size);
        // Where two towns want a cell, the nearer gets it.
        let mut gaps = vec![f32::MAX; owner.len()];
        for PlacedTown { given, home } in *towns {
            let at = surface.extent.in_pixels(&owner, &vec![[home.x, home.y]])[0];
            for (cell, gap) in owner.disc(at, TOWN_REACH_CELLS) {
                if gap < gaps[cell] {
                    (owner[cell], gaps[cell]) = (index(of_town(given)), gap);
                }
            }
        }
        Territories::new(indices.len(), owner)
    }

    /// The index of the town with this id if it `belongs`, or else of the greatest that does.
    fn seat(&self, id: &str, belongs: impl Fn(&Town) -> bool) -> Option<usize> {
        let towns = || self.towns.iter().map(|it| it.given);
        towns().position(|it| it.id == id && belongs(it)).or_else(|| towns().position(&belongs))
    }

    fn provinces(&self, given: &ImportedPlaces) -> Vec<Province> {
        let numbers = indices(given.provinces.iter().map(|it| it.number));
        let lands = self.territories(&numbers, |cell| cell.province, |town| town.province);
        let provinces = given.provinces.iter().zip(lands.outlines(self.surface));
        Vec::from_iter(provinces.filter_map(|(province, outlines)| {
            let realm = given.realms.iter().find(|it| it.number == province.realm)?;
            let belongs = |it: &Town| it.province == province.number && it.realm == province.realm;
            (!outlines.is_empty()).then(|| Province {
                id: province.id.clone(),
                name: province.name.clone(),
                realm: realm.id.clone(),
                seat: self.seat(&province.seat, belongs).map(|it| self.towns[it].home.id.clone()),
                outlines,
                annotation: Annotation::authored(&province.note),
            })
        }))
    }

    /// One with no homeland, such as that of the wilds, counts only if it has a town.
    fn peoples(&self, given: &ImportedPlaces) -> Vec<People> {
        let homeland = |people: &crate::generate::imported::People| {
            let town = self.towns.iter().find(|it| it.given.people == people.number);
            people
                .homeland
                .or(town.map(|it| it.given.at))
                .map(|it| self.surface.extent.metres_at(it))
        };
        let peoples = Vec::from_iter(given.peoples.iter().filter(|it| homeland(it).is_some()));
        let numbers = indices(peoples.iter().map(|it| it.number));
        let lands = self.territories(&numbers, |cell| cell.people, |town| town.people);
        let peoples = peoples.into_iter().zip(lands.outlines_with_the_sea(self.surface));
        Vec::from_iter(peoples.map(|(people, outlines)| People {
            id: people.id.clone(),
            name: people.name.clone(),
            language: people.language.name(),
            examples: people.examples.clone(),
            homeland: homeland(people),
            outlines,
            ..People::default()
        }))
    }
}
