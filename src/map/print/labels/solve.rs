//! Chooses one place for each label, or none, so that no two touch and the total cost is least.

use kurbo::Rect;

use crate::random::Stream;

/// One way to place a label.
pub(super) struct Footprint {
    pub boxes: Vec<Rect>,
    bounds: Rect,
    pub cost: f64,
}

impl Footprint {
    pub fn new(boxes: Vec<Rect>, cost: f64) -> Self {
        let bounds = boxes.iter().copied().reduce(|a, b| a.union(b)).unwrap_or_default();
        Self { boxes, bounds, cost }
    }

    fn touches(&self, other: &Self) -> bool {
        self.bounds.overlaps(other.bounds)
            && self
                .boxes
                .iter()
                .filter(|own| own.overlaps(other.bounds))
                .any(|own| other.boxes.iter().any(|its| its.overlaps(*own)))
    }
}

pub(super) struct Request<'a> {
    /// The cheapest first.
    pub choices: Vec<&'a Footprint>,
    /// The cost of leaving the label out.
    pub worth: f64,
}

/// Simulated annealing over layouts that are always free of overlaps: a label moves, and those that
/// it displaces take their best free place, or drop out.
pub(super) fn solve(requests: &[Request], stream: &mut Stream) -> Vec<Option<usize>> {
    let reach = |request: &Request| {
        request.choices.iter().map(|choice| choice.bounds).reduce(|a, b| a.union(b))
    };
    let reaches: Vec<Option<Rect>> = requests.iter().map(reach).collect();
    let rivals_of = |label: usize| {
        let may_touch = |&other: &usize| {
            other != label && reaches[label].zip(reaches[other]).is_some_and(|(a, b)| a.overlaps(b))
        };
        (0..requests.len()).filter(may_touch).collect()
    };
    let mut layout = Layout {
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
        let moved: Vec<(usize, Option<usize>)> = layout
            .in_the_way(label, choice)
            .chain([label])
            .map(|label| (label, layout.chosen[label]))
            .collect();
        let before: f64 = moved.iter().map(|&(label, _)| layout.cost(label)).sum();
        moved.iter().for_each(|&(label, _)| layout.chosen[label] = None);
        layout.chosen[label] = Some(choice);
        moved[..moved.len() - 1].iter().for_each(|&(label, _)| layout.settle(label));
        let rise = moved.iter().map(|&(label, _)| layout.cost(label)).sum::<f64>() - before;
        if rise > -heat * libm::log(1.0 - stream.unit()) {
            moved.into_iter().for_each(|(label, was)| layout.chosen[label] = was);
        }
    }
    by_worth.iter().for_each(|&label| layout.settle(label));
    layout.chosen
}

struct Layout<'a> {
    requests: &'a [Request<'a>],
    rivals: Vec<Vec<usize>>,
    chosen: Vec<Option<usize>>,
}

impl Layout<'_> {
    fn cost(&self, label: usize) -> f64 {
        self.chosen[label]
            .map_or(self.requests[label].worth, |choice| self.requests[label].choices[choice].cost)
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
        let request = |choices, worth| Request { choices, worth };
        let requests = [
            request(vec![&best, &second], 10.0),
            request(vec![&only], 3.0),
            request(vec![&clash], 1.0),
        ];
        assert_eq!(solve(&requests, &mut Stream::of_key(1)), [Some(1), Some(0), None]);
    }
}
