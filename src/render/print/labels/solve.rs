//! Chooses one place for each label, or none, so that no two touch and the total cost is least.

use kurbo::Rect;

use crate::util::geometry::enclosing;
use crate::util::random::Stream;

/// One way to place a label.
pub(super) struct Footprint {
    pub boxes: Vec<Rect>,
    bounds: Rect,
    pub cost: f64,
}

impl Footprint {
    pub fn new(boxes: Vec<Rect>, cost: f64) -> Self {
        let bounds = enclosing(boxes.iter().copied()).unwrap_or_default();
        Self { boxes, bounds, cost }
    }

    fn touches(&self, other: &Self) -> bool {
        let mut near = self.boxes.iter().filter(|own| own.overlaps(other.bounds));
        self.bounds.overlaps(other.bounds)
            && near.any(|own| other.boxes.iter().any(|its| its.overlaps(*own)))
    }
}

pub(super) struct LabelOptions<'a> {
    /// The cheapest first.
    pub choices: Vec<&'a Footprint>,
    /// The cost of leaving the label out.
    pub worth: f64,
}

impl LabelOptions<'_> {
    fn cost(&self, choice: Option<usize>) -> f64 {
        choice.map_or(self.worth, |choice| self.choices[choice].cost)
    }
}

/// Simulated annealing over layouts that are always free of overlaps: a label moves, and those that
/// it displaces take their next best place, which may displace lesser ones, or drop out.
pub(super) fn solve(requests: &[LabelOptions], stream: &mut Stream) -> Vec<Option<usize>> {
    let reach = |request: &LabelOptions| enclosing(request.choices.iter().map(|it| it.bounds));
    let reaches: Vec<Option<Rect>> = requests.iter().map(reach).collect();
    let rivals_of = |label: usize| {
        let may_touch = |&other: &usize| {
            other != label && reaches[label].zip(reaches[other]).is_some_and(|(a, b)| a.overlaps(b))
        };
        (0..requests.len()).filter(may_touch).collect()
    };
    let mut layout = Arrangement {
        requests,
        rivals: (0..requests.len()).map(rivals_of).collect(),
        chosen: vec![None; requests.len()],
    };
    let mut by_worth: Vec<usize> =
        (0..requests.len()).filter(|&label| reaches[label].is_some()).collect();
    by_worth.sort_by(|&a, &b| requests[b].worth.total_cmp(&requests[a].worth));
    by_worth.iter().for_each(|&label| layout.settle(label));

    let rounds = 70 * by_worth.len();
    for round in 0..rounds {
        let heat = 0.35 * (1.0 - 1.25 * round as f64 / rounds as f64).max(0.0);
        let label = stream.pick(&by_worth);
        let choice = stream.below(requests[label].choices.len());
        let mut undo = Vec::new();
        for displaced in layout.push_in(label, choice, &mut undo) {
            if let Some(choice) = layout.best_claim(displaced, label) {
                for lesser in layout.push_in(displaced, choice, &mut undo) {
                    layout.settle(lesser);
                }
            }
        }
        let change = |label: usize, was| {
            requests[label].cost(layout.chosen[label]) - requests[label].cost(was)
        };
        let rise: f64 = undo.iter().map(|&(label, was)| change(label, was)).sum();
        if rise > -heat * libm::log(1.0 - stream.unit()) {
            undo.into_iter().for_each(|(label, was)| layout.chosen[label] = was);
        }
    }
    by_worth.iter().for_each(|&label| layout.settle(label));
    layout.chosen
}

struct Arrangement<'a> {
    requests: &'a [LabelOptions<'a>],
    rivals: Vec<Vec<usize>>,
    chosen: Vec<Option<usize>>,
}

impl Arrangement<'_> {
    /// Gives a label this place, and returns those that it displaced. `undo` gets their first places.
    fn push_in(
        &mut self,
        label: usize,
        choice: usize,
        undo: &mut Vec<(usize, Option<usize>)>,
    ) -> Vec<usize> {
        let displaced: Vec<usize> = self.in_the_way(label, choice).collect();
        for &moved in displaced.iter().chain([&label]) {
            let was = self.chosen[moved].take();
            if undo.iter().all(|&(known, _)| known != moved) {
                undo.push((moved, was));
            }
        }
        self.chosen[label] = Some(choice);
        displaced
    }

    /// A label's best place if all whom it displaced dropped out. It may not displace `fixed`.
    fn best_claim(&self, label: usize, fixed: usize) -> Option<usize> {
        let request = &self.requests[label];
        let (mut best, mut least) = (None, request.worth);
        for (index, choice) in request.choices.iter().enumerate() {
            if choice.cost >= least {
                break;
            }
            let loss = |other: usize| {
                if other == fixed { f64::INFINITY } else { self.requests[other].worth }
            };
            let cost = choice.cost + self.in_the_way(label, index).map(loss).sum::<f64>();
            if cost < least {
                (best, least) = (Some(index), cost);
            }
        }
        best
    }

    fn in_the_way(&self, label: usize, choice: usize) -> impl Iterator<Item = usize> {
        let wanted = self.requests[label].choices[choice];
        let blocks = move |&other: &usize| {
            self.chosen[other].is_some_and(|its| self.requests[other].choices[its].touches(wanted))
        };
        self.rivals[label].iter().copied().filter(blocks)
    }

    /// Gives a label its best free place.
    fn settle(&mut self, label: usize) {
        let request = &self.requests[label];
        let mut worthwhile = (0..request.choices.len())
            .take_while(|&choice| request.choices[choice].cost < request.worth);
        self.chosen[label] =
            worthwhile.find(|&choice| self.in_the_way(label, choice).next().is_none());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: f64, cost: f64) -> Footprint {
        Footprint::new(vec![Rect::new(x, 0.0, x + 0.9, 1.0)], cost)
    }

    #[test]
    fn a_major_label_steps_aside_for_a_minor_one_but_never_drops_out() {
        let (best, second, only, clash) = (at(0.0, 0.0), at(2.0, 0.5), at(0.5, 0.0), at(2.5, 0.0));
        let request = |choices, worth| LabelOptions { choices, worth };
        let requests = [
            request(vec![&best, &second], 10.0),
            request(vec![&only], 3.0),
            request(vec![&clash], 1.0),
        ];
        assert_eq!(solve(&requests, &mut Stream::of_key(1)), [Some(1), Some(0), None]);
    }
}
