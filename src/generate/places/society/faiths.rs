//! Gives each people a god of something that its own land has, and a holy place there.

use super::super::{Inventor, WordKind};
use super::atlas::Atlas;
use crate::util::geometry::{Point, point};
use crate::world::{LandmarkKind, People};

/// What a people believes in.
#[derive(Clone, Default)]
pub(super) struct Faith {
    /// Such as "Orva, goddess of the drowned". The author's own words stand here too.
    pub creed: String,
    /// The god's name, unless the author has given the faith.
    pub god: Option<String>,
    /// The id of the holy place.
    pub holy: Option<String>,
}

/// What a god may rule whose holy place is of one kind.
struct Domains {
    /// As [`crate::world::Thing::kind`] has it.
    kind: &'static str,
    domains: &'static [&'static str],
}

const DOMAINS: [Domains; 6] = [
    Domains { kind: "volcano", domains: &["the forge", "the fire below", "ash and renewal"] },
    Domains { kind: "summit", domains: &["storms", "the dawn", "oaths", "the four winds"] },
    Domains { kind: "forest", domains: &["the hunt", "beasts and outlaws", "healing herbs"] },
    Domains { kind: "bay", domains: &["the drowned", "the tides", "safe return"] },
    Domains { kind: "lake", domains: &["the moon", "dreams", "the quiet dead"] },
    Domains { kind: "river", domains: &["floods and harvests", "crossings", "fair measure"] },
];

impl Atlas<'_> {
    pub fn add_faiths(&mut self, inventor: &mut Inventor) {
        for people in &self.places.peoples {
            let faith = match self.given(&people.id, |it| &it.faith) {
                Some(creed) => Faith { creed: creed.into(), ..Faith::default() },
                None if self.invents_names && self.settings.rulers => {
                    self.invented_faith(people, inventor)
                }
                None => Faith::default(),
            };
            self.profile_mut(&people.id).faith =
                Some(faith.creed.clone()).filter(|it| !it.is_empty());
            self.faiths.insert(people.id.clone(), faith);
        }
        let capitals = self.places.realms.iter().filter_map(|it| Some((&it.id, it.capital?)));
        let homes = self.homes().into_iter().map(|it| (&self.home(it).id, it));
        for (id, home) in Vec::from_iter(capitals.chain(homes)) {
            let creed = self.faith_of(id, home).creed;
            self.profile_mut(id).faith = Some(creed).filter(|it| !it.is_empty());
        }
    }

    /// The faith of a realm or a settlement: the author's, or else that of the people who live in `home`.
    pub fn faith_of(&self, id: &str, home: usize) -> Faith {
        let of_the_realm = || self.given(self.realm_of(home)?, |it| &it.faith);
        match self.given(id, |it| &it.faith).or_else(of_the_realm) {
            Some(creed) => Faith { creed: creed.into(), ..Faith::default() },
            None => self
                .home(home)
                .people
                .as_ref()
                .and_then(|it| self.faiths.get(it))
                .cloned()
                .unwrap_or_default(),
        }
    }

    fn invented_faith(&self, people: &People, inventor: &mut Inventor) -> Faith {
        let waters = &self.world.waters;
        let landmarks = self.places.landmarks.iter().filter_map(|it| {
            let is_holy = matches!(
                it.kind,
                LandmarkKind::Volcano
                    | LandmarkKind::Summit
                    | LandmarkKind::Forest
                    | LandmarkKind::Bay
            );
            is_holy
                .then(|| (&it.id, format!("{:?}", it.kind).to_lowercase(), Point::new(it.x, it.y)))
        });
        let lakes = waters.lakes.iter().map(|it| (&it.id, "lake".into(), point(it.middle())));
        let rivers = waters
            .rivers
            .iter()
            .map(|it| (&it.id, "river".into(), point(it.points[it.points.len() / 2])));
        let is_theirs = |at: Point| {
            self.nearest_home(at, |_| true)
                .is_some_and(|it| self.home(it).people.as_ref() == Some(&people.id))
        };
        let places = landmarks
            .chain(lakes)
            .chain(rivers)
            .filter(|it| self.may_name(it.0) && is_theirs(it.2));
        let holy = places.min_by_key(|it| self.key_of(&["holy", &people.id, it.0]));
        let domains = DOMAINS.iter().find(|it| holy.as_ref().is_some_and(|holy| holy.1 == it.kind));
        let domains = domains.map_or(&["the hearth"][..], |it| it.domains);
        let domain =
            domains[(self.key_of(&["domain", &people.id]) % domains.len() as u64) as usize];
        let (kind, title) = match self.chance(&["goddess", &people.id]) < 0.5 {
            true => (WordKind::Woman, "goddess"),
            false => (WordKind::Man, "god"),
        };
        let god = inventor.word(people, kind, &format!("god {}", self.key_of(&[&people.id])));
        Faith {
            creed: format!("{god}, {title} of {domain}"),
            god: Some(god),
            holy: holy.map(|it| it.0.clone()),
        }
    }
}
