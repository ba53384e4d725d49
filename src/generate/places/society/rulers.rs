//! Gives each realm and settlement its ruler, and each realm, province and town its arms.

use std::collections::BTreeSet;

use super::super::{Inventor, Language, WordKind};
use super::atlas::{Atlas, people_of};
use super::goods::Good;
use super::phrases::Slots;
use crate::util::warnings::Warnings;
use crate::world::arms::{Arms, Motif};
use crate::world::{Rank, SiteKind, capitalised};

/// Someone who holds an office.
#[derive(Clone)]
pub(super) struct Person {
    /// With the title, as in "Queen Aldith".
    pub name: String,
    /// It is not known of a ruler that the author has named.
    pub is_a_woman: Option<bool>,
}

impl Person {
    /// Puts the person in a slot, with the pronouns if those are known.
    pub fn fill(&self, slots: &mut Slots, slot: &str) {
        slots.words(slot, &self.name);
        let forms =
            self.is_a_woman.map(|it| if it { ["she", "her", "her"] } else { ["he", "his", "him"] });
        for (index, slot) in ["he", "his", "him"].into_iter().enumerate() {
            match forms {
                Some(forms) => _ = slots.words(slot, forms[index]),
                None => slots.clear(slot),
            }
        }
    }
}

/// A title, as a man and as a woman bears it.
#[derive(Clone, Copy)]
struct Title {
    man: &'static str,
    woman: &'static str,
}

const fn title(man: &'static str, woman: &'static str) -> Title {
    Title { man, woman }
}

const fn of_both(title: &'static str) -> Title {
    Title { man: title, woman: title }
}

/// The titles among those who speak a language.
struct Titles {
    language: Language,
    empire: Title,
    kingdom: Title,
    /// For a realm of one province.
    lordship: Title,
    /// For the seat of a province.
    seat: Title,
    town: Title,
    village: Title,
}

const TITLES: [Titles; 6] = [
    Titles {
        language: Language::Shire,
        empire: title("High King", "High Queen"),
        kingdom: title("King", "Queen"),
        lordship: title("Duke", "Duchess"),
        seat: title("Earl", "Countess"),
        town: of_both("Mayor"),
        village: of_both("Reeve"),
    },
    Titles {
        language: Language::Norrin,
        empire: title("High King", "High Queen"),
        kingdom: title("King", "Queen"),
        lordship: of_both("Jarl"),
        seat: of_both("Thane"),
        town: of_both("Lawspeaker"),
        village: title("Headman", "Headwoman"),
    },
    Titles {
        language: Language::Aelish,
        empire: title("High Prince", "High Princess"),
        kingdom: title("Prince", "Princess"),
        lordship: title("Lord", "Lady"),
        seat: of_both("Warden"),
        town: of_both("Steward"),
        village: of_both("Elder"),
    },
    Titles {
        language: Language::Soleran,
        empire: title("Emperor", "Empress"),
        kingdom: title("King", "Queen"),
        lordship: title("Duke", "Duchess"),
        seat: title("Count", "Countess"),
        town: of_both("Consul"),
        village: of_both("Bailiff"),
    },
    Titles {
        language: Language::Kahuan,
        empire: of_both("Paramount Chief"),
        kingdom: of_both("High Chief"),
        lordship: of_both("Chief"),
        seat: of_both("Chief"),
        town: of_both("Orator"),
        village: of_both("Elder"),
    },
    Titles {
        language: Language::Zahric,
        empire: of_both("Padishah"),
        kingdom: title("Sultan", "Sultana"),
        lordship: title("Emir", "Emira"),
        seat: of_both("Governor"),
        town: of_both("Judge"),
        village: title("Sheikh", "Sheikha"),
    },
];

/// A realm with this many provinces is an empire.
const EMPIRE_PROVINCES: usize = 7;
/// The chance that a ruler is a woman.
const WOMAN_CHANCE: f32 = 0.4;

impl Atlas<'_> {
    pub fn add_rulers(&mut self, inventor: &mut Inventor, warnings: &Warnings) {
        for realm in &self.places.realms {
            let count = self.society.provinces.iter().filter(|it| it.realm == realm.id).count();
            let title = |titles: &Titles| match count {
                EMPIRE_PROVINCES.. => titles.empire,
                2.. => titles.kingdom,
                _ => titles.lordship,
            };
            self.appoint(&realm.id, realm.capital, &title, inventor);
        }
        for home in self.homes() {
            let rank = self.home(home).rank;
            let is_a_seat = self.seats.contains(&home) && rank != Rank::Capital;
            let title = |titles: &Titles| match rank {
                _ if is_a_seat => titles.seat,
                Rank::Capital | Rank::Port | Rank::Town => titles.town,
                _ => titles.village,
            };
            self.appoint(&self.home(home).id, Some(home), &title, inventor);
        }
        self.add_arms(warnings);
    }

    /// Gives a thing the author's ruler, or else one of the people who live in `home`.
    fn appoint(
        &mut self,
        id: &str,
        home: Option<usize>,
        title: &dyn Fn(&Titles) -> Title,
        inventor: &mut Inventor,
    ) {
        let mut invented = || {
            let people = people_of(self.places, self.home(home?))?;
            let titles = TITLES.iter().find(|it| it.language == Language::of(people))?;
            let is_a_woman = self.chance(&["woman", id]) < WOMAN_CHANCE;
            let (kind, title) = match is_a_woman {
                true => (WordKind::Woman, title(titles).woman),
                false => (WordKind::Man, title(titles).man),
            };
            let name = inventor.word(people, kind, &format!("ruler {}", self.key_of(&[id])));
            Some(Person { name: format!("{title} {name}"), is_a_woman: Some(is_a_woman) })
        };
        // One is invented even so, or the author's choice could free a name and change another's.
        let invented = invented().filter(|_| self.invents_names && self.settings.rulers);
        let given = self
            .given(id, |it| &it.ruler)
            .map(|name| Person { name: capitalised(name), is_a_woman: None });
        if let Some(person) = given.or(invented).filter(|it| !it.name.is_empty()) {
            self.profile_mut(id).ruler = Some(person.name.clone());
            self.rulers.insert(id.into(), person);
        }
    }

    /// What the arms of a settlement stand for: its chief good or its site, and then the other.
    pub fn motifs_of(&self, id: &str, home: usize) -> Vec<Motif> {
        let town = &self.towns[home];
        let of_the_site = match self.home(home).site {
            SiteKind::Coast => Motif::Sea,
            SiteKind::River | SiteKind::Confluence => Motif::River,
            SiteKind::Lake => Motif::Lake,
            SiteKind::Pass => Motif::Pass,
            SiteKind::Hill => Motif::Fortress,
            SiteKind::Plain => Motif::Crown,
        };
        let good = self.makes(home).first().and_then(|name| Good::named(name, &town.land));
        /// The chance that the good comes first.
        const GOOD_CHANCE: f32 = 0.65;
        match good {
            Some(good)
                if of_the_site == Motif::Crown || self.chance(&["motif", id]) < GOOD_CHANCE =>
            {
                vec![good.motif, of_the_site]
            }
            _ => [of_the_site].into_iter().chain(good.map(|it| it.motif)).collect(),
        }
    }

    fn add_arms(&mut self, warnings: &Warnings) {
        /// Arms that another realm bears are drawn again up to this many times.
        const MOST_DRAWS: u64 = 20;
        let mut taken = BTreeSet::new();
        for realm in &self.places.realms {
            let motifs = realm.capital.map(|it| self.motifs_of(&realm.id, it)).unwrap_or_default();
            let key = self.key_of(&["arms", &realm.id]);
            let mut draws =
                (0..MOST_DRAWS).map(|draw| Arms::invent(key.wrapping_add(draw), &motifs));
            let own = draws.find(|it| taken.insert(it.to_string()));
            self.grant(&realm.id, own, warnings);
        }
        for home in self.homes() {
            let (id, realm) = (&self.home(home).id, self.realm_of(home));
            let arms_of = |atlas: &Self, id: &str| {
                atlas.profiles.get(id)?.arms.as_ref()?.parse::<Arms>().ok()
            };
            let varied = |atlas: &Self, id: &str| {
                let parent = arms_of(atlas, realm?)?;
                Some(parent.varied(atlas.key_of(&["arms", id]), &atlas.motifs_of(id, home)))
            };
            if let Some(province) = self.seats.iter().position(|&it| it == home) {
                let id = self.society.provinces[province].id.clone();
                self.grant(&id, varied(self, &id), warnings);
            }
            self.grant(
                id,
                varied(self, id).filter(|_| self.home(home).rank <= Rank::Town),
                warnings,
            );
        }
    }

    /// Gives a thing the author's arms, or else those that were `invented`.
    fn grant(&mut self, id: &str, invented: Option<Arms>, warnings: &Warnings) {
        let invented = invented.filter(|_| self.settings.rulers);
        let arms = match self.given(id, |it| &it.arms) {
            None => invented,
            Some("") => None,
            Some(blazon) => blazon
                .parse::<Arms>()
                .inspect_err(|cause| {
                    warnings.add(format!("the arms of {id} had no effect: {cause}"))
                })
                .ok()
                .or(invented),
        };
        self.profile_mut(id).arms = arms.map(|it| it.to_string());
    }
}
