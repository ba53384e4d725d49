//! The towns, states, provinces, cultures, routes and markers of an export.

use std::collections::BTreeSet;

use super::export::{Burg, Export, NameBase, Pack};
use super::loose::{Items, Number, Text};
use super::notes::{Notes, plain_name};
use super::sheet::{Sheet, pair};
use super::{Ids, LeftOut, routes};
use crate::generate::imported::{self, ImportedPlaces, Town};
use crate::generate::places::{Language, MOST_EXAMPLES, check_examples};
use crate::util::warnings::{Warnings, listed};
use crate::world::{MOST_PEOPLE, MarkerKind, Rank, imported_id};

/// The most towns, and the most markers, that a map may have.
const MOST_THINGS: usize = 5000;
/// The most states, and the most cultures.
const MOST_NATIONS: usize = 500;
/// The generator's own default for the people to a point of population.
const USUAL_RATE: f64 = 1000.0;

/// The built-in language, and so the way of building, that is nearest to each of the generator's lists of names.
const LANGUAGES: [(Language, &str); 5] = [
    (Language::Norrin, "Nordic Finnic Ruthenian Inuit Dwarven Giant Orc Goblin"),
    (Language::Aelish, "Celtic Basque Elven"),
    (Language::Soleran, "French Italian Castillian Greek Roman Portuguese"),
    (Language::Zahric, "Turkish Berber Arabic Mesopotamian Iranian Mongolian Levantine"),
    (
        Language::Kahuan,
        "Korean Chinese Japanese Cantonese Vietnamese Karnataka Hawaiian Nahuatl Quechua Nigerian Swahili",
    ),
];

/// Our symbol for each type of marker. Any other is a flag.
const MARKERS: [(MarkerKind, &str); 16] = [
    (MarkerKind::Battle, "battlefields jousts"),
    (MarkerKind::Camp, "brigands circuses fairs party migration dances"),
    (MarkerKind::Cave, "caves dungeons"),
    (MarkerKind::Danger, "volcanoes pirates encounters mirage"),
    (MarkerKind::Fort, "ruins"),
    (MarkerKind::Grave, "necropolises disturbed-burials"),
    (MarkerKind::Inn, "inns"),
    (MarkerKind::Lair, "hill-monsters lake-monsters sea-monsters"),
    (MarkerKind::Lighthouse, "lighthouses"),
    (MarkerKind::Mine, "mines"),
    (MarkerKind::Portal, "portals rifts"),
    (MarkerKind::Shrine, "sacred-mountains"),
    (MarkerKind::Stones, "statues"),
    (MarkerKind::Temple, "libraries"),
    (MarkerKind::Tree, "sacred-forests sacred-pineries sacred-palm-groves"),
    (MarkerKind::Well, "water-sources hot-springs waterfalls"),
];

/// The first row of a table whose words hold one of `text`.
fn row_with<T: Copy>(table: &[(T, &str)], Text(text): &Text) -> Option<T> {
    let holds = |words: &str| words.split(' ').any(|it| text.split(' ').any(|word| word == it));
    table.iter().find(|it| holds(it.1)).map(|it| it.0)
}

pub(super) fn read(
    export: &Export,
    pack: &Pack,
    sheet: Sheet,
    notes: &mut Notes,
    left_out: &mut LeftOut,
    warnings: &Warnings,
) -> Result<ImportedPlaces, String> {
    for (count, most, things) in [
        (pack.burgs.each().filter(|it| !it.1.removed.is_true()).count(), MOST_THINGS, "burgs"),
        (pack.markers.each().count(), MOST_THINGS, "markers"),
        (pack.provinces.each().count(), MOST_THINGS, "provinces"),
        (pack.states.each().count(), MOST_NATIONS, "states"),
        (pack.cultures.each().count(), MOST_NATIONS, "cultures"),
    ] {
        if count > most {
            return Err(format!("it has {count} {things}, which is over the limit of {most}"));
        }
    }
    if pack.routes.is_none() {
        warnings.add("its version does not export roads, so new ones were laid between its towns");
    }
    Ok(ImportedPlaces {
        towns: towns(export, pack, sheet, notes, left_out, warnings),
        realms: realms(pack, notes),
        provinces: provinces(pack, notes),
        peoples: peoples(export, pack, sheet, warnings),
        routes: routes::routes(pack, sheet, left_out),
        markers: markers(pack, sheet, notes, left_out),
    })
}

/// The things of a list that are not `removed`, with their numbers. The first of the list stands for none.
fn numbered<T>(list: &Items<T>, removed: fn(&T) -> Number) -> impl Iterator<Item = (usize, &T)> {
    list.each().filter(move |&(number, it)| number > 0 && !removed(it).is_true())
}

fn towns(
    export: &Export,
    pack: &Pack,
    sheet: Sheet,
    notes: &mut Notes,
    left_out: &mut LeftOut,
    warnings: &Warnings,
) -> Vec<Town> {
    let units = export.settings.0.clone().unwrap_or_default();
    let rate = units.population_rate.positive().unwrap_or(USUAL_RATE)
        * units.urbanization.positive().unwrap_or(1.0);
    let burgs = numbered(&pack.burgs, |it| it.removed);
    let (burgs, mut too_great) = (Vec::from_iter(burgs), Vec::new());
    let towns = Vec::from_iter(burgs.iter().filter_map(|&(number, burg)| {
        let cell = pack.cells.at(burg.cell);
        let at = sheet.at([burg.x, burg.y]).or_else(|| sheet.at(pair(&cell?.p)))?;
        let (name, people) = (plain_name(&burg.name), burg.population.0.map(|it| it * rate));
        too_great.extend(people.filter(|&it| it > MOST_PEOPLE.into()).map(|_| name.clone()));
        Some(Town {
            id: imported_id("place", number),
            name,
            note: notes.take("burg", number).text,
            at,
            cell: burg.cell.index(),
            rank: rank_of(burg),
            is_a_port: burg.port.is_true(),
            population: people.map(|it| (it.round() as u32).clamp(1, MOST_PEOPLE)),
            has_a_wall: burg.walls.0.map(|_| burg.walls.is_true()),
            realm: burg.state.index().or_else(|| cell?.state.index()).unwrap_or(0),
            province: cell.and_then(|it| it.province.index()).unwrap_or(0),
            people: burg.culture.index().or_else(|| cell?.culture.index()).unwrap_or(0),
        })
    }));
    left_out.add(burgs.len() - towns.len(), "burg off the map", "burgs off the map");
    if !too_great.is_empty() {
        let towns = listed(too_great);
        warnings
            .add(format!("a town holds at most {MOST_PEOPLE} people, so {towns} got that many"));
    }
    towns
}

/// Its rank, unless it is a capital or a port.
fn rank_of(burg: &Burg) -> Rank {
    /// Before it had groups, the generator drew a burg of up to this many points of population as a village.
    const MOST_OF_A_VILLAGE: f64 = 2.0;
    match burg.group.0.as_str() {
        "hamlet" => Rank::Hamlet,
        "village" | "fort" | "monastery" | "caravanserai" | "trading_post" => Rank::Village,
        "capital" | "city" | "town" => Rank::Town,
        _ if burg.population.0.is_some_and(|it| it <= MOST_OF_A_VILLAGE) => Rank::Village,
        _ => Rank::Town,
    }
}

fn full_name(full: &Text, short: &Text) -> String {
    Some(plain_name(full)).filter(|it| !it.is_empty()).unwrap_or_else(|| plain_name(short))
}

fn town_id(number: Number) -> String {
    imported_id("place", number.index().unwrap_or(0))
}

fn realms(pack: &Pack, notes: &mut Notes) -> Vec<imported::Realm> {
    let states = numbered(&pack.states, |it| it.removed);
    Vec::from_iter(states.map(|(number, state)| imported::Realm {
        number,
        id: imported_id("realm", number),
        name: full_name(&state.full_name, &state.name),
        note: notes.take("stateLabel", number).text,
        color: color(&state.color.0),
        capital: town_id(state.capital),
    }))
}

/// A colour as `#rrggbb`. A state may also be filled with a pattern, which is none.
fn color(text: &str) -> Option<String> {
    let text = text.trim().to_lowercase();
    if let Some(parts) = text.strip_prefix("rgb(").and_then(|it| it.strip_suffix(')')) {
        let parts: Option<Vec<u8>> = parts.split(',').map(|it| it.trim().parse().ok()).collect();
        let [red, green, blue] = parts?[..] else { return None };
        return Some(format!("#{red:02x}{green:02x}{blue:02x}"));
    }
    let digits = text.strip_prefix('#').filter(|it| it.chars().all(|it| it.is_ascii_hexdigit()))?;
    match digits.len() {
        3 => Some(format!("#{}", String::from_iter(digits.chars().flat_map(|it| [it, it])))),
        6 | 8 => Some(format!("#{}", &digits[..6])),
        _ => None,
    }
}

fn provinces(pack: &Pack, notes: &mut Notes) -> Vec<imported::Province> {
    let provinces = numbered(&pack.provinces, |it| it.removed);
    Vec::from_iter(provinces.map(|(number, province)| imported::Province {
        number,
        id: imported_id("province", number),
        name: full_name(&province.full_name, &province.name),
        note: notes.take("provinceLabel", number).text,
        realm: province.state.index().unwrap_or(0),
        seat: town_id(province.burg),
    }))
}

/// The first culture is that of the wilds, which is a people only if it has land or a town.
fn peoples(
    export: &Export,
    pack: &Pack,
    sheet: Sheet,
    warnings: &Warnings,
) -> Vec<imported::People> {
    let cultures = pack.cultures.each().filter(|(_, it)| !it.removed.is_true());
    Vec::from_iter(cultures.map(|(number, culture)| {
        let (name, base) = (plain_name(&culture.name), export.name_bases.at(culture.base));
        let mut examples = base.map(names_of).unwrap_or_default();
        if let Err(cause) = check_examples(&examples) {
            let subject = format!("the name list of {name}");
            warnings.about(subject).add(format!("{cause}; a built-in language stands in for it"));
            examples.clear();
        }
        imported::People {
            number,
            id: imported_id("people", number),
            name,
            language: base.and_then(|it| row_with(&LANGUAGES, &it.name)).unwrap_or(Language::Shire),
            examples,
            homeland: pack.cells.at(culture.center).and_then(|it| sheet.at(pair(&it.p))),
        }
    }))
}

fn names_of(base: &NameBase) -> Vec<String> {
    let (names, mut seen) = (base.b.0.split(','), BTreeSet::new());
    let names = names.map(|it| plain_name(&Text(it.into())));
    names.filter(|it| !it.is_empty() && seen.insert(it.clone())).take(MOST_EXAMPLES).collect()
}

fn markers(
    pack: &Pack,
    sheet: Sheet,
    notes: &mut Notes,
    left_out: &mut LeftOut,
) -> Vec<imported::Marker> {
    let given = Vec::from_iter(pack.markers.each().filter(|it| !it.1.removed.is_true()));
    let mut ids = Ids::of("marker");
    let markers = Vec::from_iter(given.iter().filter_map(|&(index, marker)| {
        let (at, number) = (sheet.at([marker.x, marker.y])?, marker.i.index().unwrap_or(index));
        let (note, kind) = (notes.take("marker", number), row_with(&MARKERS, &marker.r#type));
        let (id, kind) = (ids.next(number), kind.unwrap_or_default());
        Some(imported::Marker { id, name: note.name, note: note.text, kind, at })
    }));
    left_out.add(given.len() - markers.len(), "marker off the map", "markers off the map");
    markers
}
