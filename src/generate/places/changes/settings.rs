//! The author's changes to the places, as a recipe holds them.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::Language;
use super::super::pins::{PinIdentity, add_missing, is_same_pin};
use crate::util::geometry::At;
use crate::world::{
    Geography, LabelStyle, MOST_PEOPLE, MarkerKind, Places, PlanWishes, Rank, ThingMut,
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Changes {
    /// A change to one thing, which features.json and the studio give the id of.
    #[schemars(length(max = 5000))]
    pub change: Vec<Change>,
    /// A symbol for a spot in your story.
    #[schemars(length(max = 2000))]
    pub marker: Vec<MarkerPin>,
    /// A road to add, or one to remove.
    #[schemars(length(max = 500))]
    pub road: Vec<RoadEdit>,
    /// A realm to add. It has only the land that is outlined or painted for it.
    #[schemars(length(max = 40))]
    pub realm: Vec<AddedRealm>,
    /// A stroke that gives land to a realm. Each is laid over those before it.
    #[schemars(length(max = 5000))]
    pub territory: Vec<TerritoryStroke>,
    /// A people to add. It takes the land round its homeland, and gives its names to the places there.
    #[schemars(length(max = 40))]
    pub people: Vec<AddedPeople>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Change {
    /// The thing to change.
    #[schemars(length(min = 1, max = 80))]
    pub id: String,
    /// Its new name. An empty one is not shown.
    #[schemars(length(max = 80))]
    pub name: Option<String>,
    /// Where a settlement, a landmark or a marker moves to. Its roads follow.
    pub at: Option<At>,
    /// A settlement's new rank. A further capital founds a realm.
    pub rank: Option<Rank>,
    /// How many people live in a settlement, which sets the size of its plan.
    #[schemars(range(min = 1, max = MOST_PEOPLE))]
    pub population: Option<u32>,
    /// Whether a settlement's plan has a wall.
    pub wall: Option<bool>,
    /// Each number gives a settlement, a ruin or a tower another plan.
    #[schemars(range(min = 0, max = 1_000_000))]
    pub plan: Option<u32>,
    /// A realm's colour.
    #[schemars(extend("format" = "color"))]
    pub color: Option<String>,
    /// The id of the people who live in a realm, a province or a settlement.
    #[schemars(length(max = 80))]
    pub people: Option<String>,
    /// Who rules a realm or a settlement, such as "Queen Maud". An empty one is not told.
    #[schemars(length(max = 80))]
    pub ruler: Option<String>,
    /// What a people, a realm or a settlement believes in. An empty one is not told.
    #[schemars(length(max = 200))]
    pub faith: Option<String>,
    /// The arms of a realm, a province or a settlement, as a blazon such as "Azure, a tower argent". An empty one is none.
    #[schemars(length(max = 200))]
    pub arms: Option<String>,
    /// The goods that a settlement makes and sends, such as "iron, wool".
    #[schemars(length(max = 200))]
    pub makes: Option<String>,
    /// Replaces what the gazetteer tells of it, or the words of an event or a relation. It is Markdown.
    #[schemars(length(max = 20_000))]
    pub text: Option<String>,
    /// Replaces its secret hook. It is Markdown, and an empty one is none.
    #[schemars(length(max = 20_000))]
    pub hook: Option<String>,
    /// The year of an event.
    #[schemars(range(min = -100_000, max = 100_000))]
    pub year: Option<i32>,
    /// Your own text about it, for the gazetteer. It is Markdown.
    #[schemars(length(max = 20_000))]
    pub note: Option<String>,
    /// A note that --players leaves out, while the thing stays.
    #[schemars(length(max = 20_000))]
    pub secret_note: Option<String>,
    /// Whether --players leaves it out, with its note.
    pub secret: Option<bool>,
    /// Whether it stays, and keeps its name, when places.seed or names.seed draws the others anew.
    pub lock: Option<bool>,
    /// Whether it is taken off the map. A river or a lake only loses its name.
    pub remove: Option<bool>,
    /// How its name is drawn.
    pub label: Option<LabelStyle>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct MarkerPin {
    /// Where it stands, on land or at sea.
    pub at: At,
    /// Its symbol.
    #[serde(default)]
    pub kind: MarkerKind,
    /// Its name on the map.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub name: String,
    /// Your own text about it, for the gazetteer. It is Markdown.
    #[serde(default)]
    #[schemars(length(max = 20_000))]
    pub note: String,
    /// A note that --players leaves out, while the marker stays.
    #[serde(default)]
    #[schemars(length(max = 20_000))]
    pub secret_note: String,
    /// Whether --players leaves it out, with its note.
    #[serde(default)]
    pub secret: bool,
    /// What changes and roads call it. Left out, one is made from its position.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub id: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct RoadEdit {
    /// The id of the settlement, landmark or marker that it starts from.
    #[schemars(length(max = 80))]
    pub from: String,
    /// The id of the one that it leads to.
    #[schemars(length(max = 80))]
    pub to: String,
    /// It runs through these, and is a ferry over water. Left out, it takes the easiest way.
    #[schemars(length(max = 500))]
    pub points: Vec<At>,
    /// Whether it is a lane.
    pub minor: bool,
    /// Whether --players leaves it out. A road to a secret place is secret anyway.
    pub secret: bool,
    /// Takes away the stretch of road at each of the points, in place of adding one.
    pub remove: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct AddedRealm {
    /// Its name on the map.
    #[schemars(length(max = 80))]
    pub name: String,
    /// Its colour.
    #[schemars(extend("format" = "color"))]
    pub color: Option<String>,
    /// What changes and strokes call it. Left out, one is made from its name.
    #[serde(default)]
    #[schemars(length(max = 80))]
    pub id: String,
    /// The corners of a ring, which may run through the sea. The realm has just the land within it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = 2000))]
    pub outline: Vec<At>,
}

impl AddedRealm {
    /// The id that the author gave it, or else one made from its name.
    pub fn id(&self) -> String {
        id_or_of_name(&self.id, "realm", &self.name)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct AddedPeople {
    /// What changes call it. Left out, one is made from its name.
    #[schemars(length(max = 80))]
    pub id: String,
    /// What it is called. Left out, a name is invented.
    #[schemars(length(max = 80))]
    pub name: String,
    /// The language that it speaks, and so the way that it builds. Left out, it is the one that suits its land.
    pub language: Option<Language>,
    /// 20 or more names that its own are to sound like, or the path of one file that lists them.
    #[schemars(length(max = MOST_EXAMPLES), inner(length(max = 4000)))]
    pub names: Vec<String>,
    /// Its homeland. Left out, it takes the land that suits it.
    pub at: Option<At>,
}

/// The most names that a people learns from.
pub(crate) const MOST_EXAMPLES: usize = 5000;

impl AddedPeople {
    /// The path of the file that lists its names, if `names` is one.
    pub fn file(&self) -> Option<&str> {
        Self::file_among(&self.names)
    }

    /// A single item with a dot or a slash in it is a path, and not a list that is too short.
    pub fn file_among(names: &[impl AsRef<str>]) -> Option<&str> {
        match names {
            [only] => Some(only.as_ref()).filter(|it| it.contains(['.', '/', '\\'])),
            _ => None,
        }
    }

    /// The id that the author gave it, or else one made from its name or its language.
    pub fn id(&self) -> String {
        let language = self.language.map(Language::name).filter(|_| self.name.trim().is_empty());
        id_or_of_name(&self.id, "people", language.as_ref().unwrap_or(&self.name))
    }
}

/// The `given` id, or if that is empty, one made from a kind and a name.
pub(in super::super) fn id_or_of_name(given: &str, kind: &str, name: &str) -> String {
    let words = name.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
    match given.trim() {
        "" => format!("{kind}-{}", words.collect::<Vec<_>>().join("-").to_lowercase()),
        id => id.into(),
    }
}

/// The radius of a stroke that gives none, as a fraction of the map's longer side.
fn usual_radius() -> f32 {
    0.03
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct TerritoryStroke {
    /// The id or the name of the realm.
    #[schemars(length(min = 1, max = 80))]
    pub realm: String,
    /// Half its width, in shares of the map's longer side.
    #[serde(default = "usual_radius")]
    #[schemars(range(min = 0.002, max = 0.5))]
    pub radius: f32,
    /// Its path. One point makes a dab.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    pub points: Vec<At>,
    /// The corners of a ring, which may run through the sea. The realm gets all land within it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = 2000))]
    pub outline: Vec<At>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The changes merged into one for each id. Where two give the same key, the later holds.
    pub fn by_id(&self) -> BTreeMap<String, Change> {
        let mut merged: BTreeMap<String, Change> = BTreeMap::new();
        for change in &self.change {
            let id = change.id.trim();
            let earlier = merged.remove(id).unwrap_or_default();
            merged.insert(id.into(), Change { id: id.into(), ..change.clone().over(earlier) });
        }
        merged
    }

    /// What [`Self::with_ids_of_realms_in`] gives for the base list of a root world.
    pub fn with_realm_ids(&self, world: &Geography) -> Self {
        self.with_ids_of_realms_in(world.generated.as_ref().map_or(&world.places, |it| &it.places))
    }

    /// With the own id of each realm of a `base` list that they call `realm-of-` and its capital's id.
    pub fn with_ids_of_realms_in(&self, base: &Places) -> Self {
        let (mut changes, removed) = (self.clone(), self.ids(Change::removes));
        // A capital whose realm is removed may found another, which the name then stands for.
        let aliases = base.realm_aliases().filter(|(_, id)| !removed.contains(*id));
        let aliases = BTreeMap::from_iter(aliases);
        let refounded = changes.change.iter().filter(|it| it.removes());
        let refounded = refounded.filter(|it| aliases.contains_key(it.id.trim()));
        let refounded = Vec::from_iter(refounded.map(|it| Change::removal(&it.id)));
        let ids = changes.change.iter_mut().map(|it| &mut it.id);
        for id in ids.chain(changes.territory.iter_mut().map(|it| &mut it.realm)) {
            aliases.get(id.trim()).inspect(|own| id.clone_from(own));
        }
        // A removal holds for the realm that its capital would found in its place, too.
        changes.change.extend(refounded);
        changes
    }

    /// The ids whose merged change passes a test.
    pub fn ids(&self, holds: impl Fn(&Change) -> bool) -> BTreeSet<String> {
        self.by_id().into_values().filter(holds).map(|change| change.id).collect()
    }

    /// Whether the roads or the borders may differ from the generated ones.
    pub fn reach_the_network(&self) -> bool {
        let reaches = |it: &Change| {
            it.at.is_some() || it.rank.is_some() || it.removes() || it.secret == Some(true)
        };
        !(self.road.is_empty() && self.realm.is_empty() && self.territory.is_empty())
            || self.change.iter().any(reaches)
    }

    /// Adds all that an `earlier` recipe has and this one does not.
    pub fn take_over(&mut self, earlier: &Self) {
        for old in earlier.by_id().into_values() {
            match self.change.iter_mut().find(|it| it.id.trim() == old.id) {
                Some(own) => *own = own.clone().over(old),
                None => self.change.push(old),
            }
        }
        add_missing(&mut self.marker, &earlier.marker, |a, b| {
            is_same_pin(
                PinIdentity { id: &a.id, name: &a.name, at: a.at },
                PinIdentity { id: &b.id, name: &b.name, at: b.at },
            )
        });
        add_missing(&mut self.road, &earlier.road, PartialEq::eq);
        add_missing(&mut self.realm, &earlier.realm, |a, b| a.id() == b.id());
        add_missing(&mut self.people, &earlier.people, |a, b| a.id() == b.id());
        add_missing(&mut self.territory, &earlier.territory, PartialEq::eq);
    }
}

impl Change {
    /// The change that removes the thing with this id.
    pub fn removal(id: &str) -> Self {
        Self { id: id.into(), remove: Some(true), ..Self::default() }
    }

    pub fn removes(&self) -> bool {
        self.remove == Some(true)
    }

    pub fn locks(&self) -> bool {
        self.lock == Some(true)
    }

    /// The same without its secret note and its hook.
    pub fn without_secret_words(&self) -> Self {
        Self { secret_note: None, hook: None, ..self.clone() }
    }

    pub fn plan_wishes(&self) -> PlanWishes {
        PlanWishes { population: self.population, wall: self.wall, number: self.plan.unwrap_or(0) }
    }

    /// This change, with the values of `earlier` for the keys that it leaves out.
    fn over(self, earlier: Self) -> Self {
        let label = self.label.map(|label| label.or(earlier.label.unwrap_or_default()));
        Self {
            id: self.id,
            name: self.name.or(earlier.name),
            at: self.at.or(earlier.at),
            rank: self.rank.or(earlier.rank),
            population: self.population.or(earlier.population),
            wall: self.wall.or(earlier.wall),
            plan: self.plan.or(earlier.plan),
            color: self.color.or(earlier.color),
            people: self.people.or(earlier.people),
            ruler: self.ruler.or(earlier.ruler),
            faith: self.faith.or(earlier.faith),
            arms: self.arms.or(earlier.arms),
            makes: self.makes.or(earlier.makes),
            text: self.text.or(earlier.text),
            hook: self.hook.or(earlier.hook),
            year: self.year.or(earlier.year),
            note: self.note.or(earlier.note),
            secret_note: self.secret_note.or(earlier.secret_note),
            secret: self.secret.or(earlier.secret),
            lock: self.lock.or(earlier.lock),
            remove: self.remove.or(earlier.remove),
            label: label.or(earlier.label),
        }
    }

    /// Makes those parts of the change that any thing can take.
    pub fn annotate(&self, ThingMut { name, annotation, .. }: ThingMut) {
        if self.removes() {
            return name.clear();
        }
        self.name.as_ref().inspect(|new| new.trim().clone_into(name));
        self.note.as_ref().inspect(|note| annotation.note.clone_from(note));
        self.secret_note.as_ref().inspect(|note| annotation.secret_note.clone_from(note));
        annotation.secret = self.secret.unwrap_or(annotation.secret);
        annotation.label = self.label.unwrap_or_default();
        // An imported town has a population and a wall of its own.
        let (asked, own) = (self.plan_wishes(), annotation.plan);
        let (population, wall) = (asked.population.or(own.population), asked.wall.or(own.wall));
        annotation.plan = PlanWishes { population, wall, ..asked };
        // A changed thing is shown before others, which must not give a secret note away.
        annotation.changed |= self.without_secret_words()
            != Self { id: self.id.clone(), lock: self.lock, ..Self::default() };
    }
}
