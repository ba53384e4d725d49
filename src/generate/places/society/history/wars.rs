//! Gives each war a cause on the map, and a battle where its armies would have met.

use super::super::super::{Inventor, WordKind};
use super::super::atlas::{Atlas, people_of, position};
use super::super::phrases::Slots;
use super::borders::WAR_AGES;
use crate::util::geometry::Point;
use crate::world::{BATTLEFIELD, EventKind, Marker, MarkerKind, SiteKind, local_id};

/// A road on which two armies meet.
#[derive(Clone, Copy)]
struct Front {
    /// The settlement that the attackers set out from.
    from: usize,
    /// The one that they marched on.
    to: usize,
}

impl Atlas<'_> {
    /// The war by which the first of two realms took a province from the second in a `year`.
    pub(super) fn add_war_for(
        &mut self,
        province: usize,
        realms: [&str; 2],
        year: i32,
        inventor: &mut Inventor,
    ) {
        /// How many years before the conquest the war began.
        const YEARS: std::ops::RangeInclusive<i32> = 1..=4;
        let is_inside = |home: usize| self.towns[home].province == Some(province);
        let front = self.front(|from, to| {
            is_inside(to)
                && !is_inside(from)
                && self.realm_of(from).is_some_and(|it| it == realms[0])
        });
        let prize =
            self.homes().into_iter().filter(|&it| is_inside(it)).max_by_key(|&it| self.worth(it));
        let began = year - self.between(YEARS, &["war", realms[0], realms[1]]);
        self.add_war(realms, prize.unwrap_or(self.seats[province]), began);
        self.add_battle(
            realms,
            front,
            self.between(began..=year, &["battle", realms[0], realms[1]]),
            true,
            inventor,
        );
    }

    /// A war that moved no border.
    pub(super) fn add_feud(&mut self, mut realms: [&str; 2], inventor: &mut Inventor) {
        if self.chance(&["attacker", realms[0], realms[1]]) < 0.5 {
            realms.reverse();
        }
        let year = self.years_ago(WAR_AGES, &["feud", realms[0], realms[1]]);
        // Only a capital's own province is sure to have been its realm's in that year.
        let was_its = |home: usize, realm: &str| {
            self.capital_of(realm)
                .is_some_and(|it| self.towns[it].province == self.towns[home].province)
        };
        let lies_in = |home: usize, realm: &str| self.realm_of(home).is_some_and(|it| it == realm);
        let Some(front) = self.front(|from, to| lies_in(from, realms[0]) && was_its(to, realms[1]))
        else {
            return;
        };
        self.add_war(realms, front.to, year);
        self.add_battle(realms, Some(front), year, false, inventor);
    }

    /// How much a settlement is worth a war: a mine or a pass most, and then by its people.
    fn worth(&self, home: usize) -> (bool, u32) {
        let mut slots = Slots::about("");
        self.add_goods(&mut slots, home);
        (slots.has("ore") || self.home(home).site == SiteKind::Pass, self.home(home).population)
    }

    /// The quickest road over land between two settlements for which `is_wanted` holds.
    fn front(&self, is_wanted: impl Fn(usize, usize) -> bool) -> Option<Front> {
        let links = self
            .homes()
            .into_iter()
            .flat_map(|from| self.towns[from].links.iter().map(move |it| (from, it)));
        let fit = links.filter(|&(from, it)| it.journey.afloat_m == 0.0 && is_wanted(from, it.to));
        let (from, link) = fit.min_by(|a, b| a.1.journey.foot_h.total_cmp(&b.1.journey.foot_h))?;
        Some(Front { from, to: link.to })
    }

    /// The outbreak of a war of the first realm against the second, for a settlement.
    fn add_war(&mut self, [attacker, defender]: [&str; 2], prize: usize, year: i32) {
        let mut slots = self.site_slots(prize).with_subject(attacker);
        self.add_goods(&mut slots, prize);
        self.name(&mut slots, "town", &self.home(prize).id);
        slots.thing("other", defender);
        self.record((EventKind::War, "event.war"), year, slots, defender);
    }

    /// The battle on a front. The attacker, who is the first of the realms, `wins` it or is turned back.
    fn add_battle(
        &mut self,
        [attacker, defender]: [&str; 2],
        front: Option<Front>,
        year: i32,
        wins: bool,
        inventor: &mut Inventor,
    ) {
        let Some(Front { from, to }) = front else { return };
        let (at, river) = self.meeting_place(from, to);
        let id = local_id(BATTLEFIELD, self.key_of(&[attacker, defender]));
        let has_a_field = self.settings.battlefields && self.invents_names;
        let people = people_of(self.places, self.home(to)).filter(|_| has_a_field);
        let mut slots = Slots::about(if people.is_some() { &id } else { attacker });
        if let Some(people) = people {
            let word = inventor.word(people, WordKind::Nature, &id);
            let name = format!("{word} {}", if river.is_some() { "Bridge" } else { "Field" });
            let [x, y] = [at.x, at.y].map(f64::round);
            let (kind, annotation) = (MarkerKind::Battle, Default::default());
            self.battlefields.push(Marker {
                id: id.clone(),
                kind,
                name,
                x,
                y,
                is_of_history: true,
                annotation,
            });
            self.founded.insert(id.clone(), year);
            slots.thing("field", &id);
        }
        let [winner, loser] = if wins { [attacker, defender] } else { [defender, attacker] };
        slots.thing("winner", winner).thing("loser", loser).flag("invaders_won", wins);
        self.name(&mut slots, "town", &self.home(to).id);
        self.name(&mut slots, "base", &self.home(from).id);
        river.inspect(|&it| self.name(&mut slots, "river", &self.world.waters.rivers[it].id));
        self.record((EventKind::Battle, "event.battle"), year, slots, defender);
    }

    /// Where defenders would wait on the road between two settlements: at a bridge, with the index of
    /// its river, or else half way.
    fn meeting_place(&self, from: usize, to: usize) -> (Point, Option<usize>) {
        /// A bridge counts that lies in this part of the way, so that no marker covers a town.
        const MIDDLE: std::ops::Range<f64> = 0.3..0.7;
        let ends = [from, to].map(|it| position(self.home(it)));
        let way = self.link(from, to).map_or(&ends[..], |it| &it.way);
        let middle = &way[(MIDDLE.start * way.len() as f64) as usize
            ..(MIDDLE.end * way.len() as f64).ceil() as usize];
        let is_dry = |at: &&Point| !self.world.is_open_water(**at);
        let by_a_bridge = self.places.bridges.iter().find_map(|bridge| {
            let is_near =
                |at: &&Point| at.distance(Point::new(bridge.x, bridge.y)) < self.watersides.reach_m;
            Some((*middle.iter().filter(is_dry).find(is_near)?, Some(bridge.river)))
        });
        let half_way = way[way.len() / 2..].iter().find(is_dry).unwrap_or(&ends[1]);
        by_a_bridge.unwrap_or((*half_way, None))
    }
}
