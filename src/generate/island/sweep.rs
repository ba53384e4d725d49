//! A breadth-first sweep over the corners, in which steps may differ in cost.

use crate::util::queue::Queue;
use crate::util::table::Id;
use crate::world::{CornerId, EdgeId, Mesh, PerCorner};

pub(super) struct Sweep {
    /// The cheapest way from any start; infinite where there is none.
    pub cost: PerCorner<f32>,
    /// The corner before each on that way.
    pub parent: PerCorner<Option<CornerId>>,
    /// The corners as they were reached, cheapest first.
    pub order: Vec<CornerId>,
}

/// Spreads from `starts`, each with its own first cost. No cost may be negative.
///
/// Plain arrays make this two to three times as fast as `petgraph::algo::dijkstra`.
pub(super) fn sweep(
    mesh: &Mesh,
    starts: impl Iterator<Item = (CornerId, f32)>,
    step: impl Fn(EdgeId) -> f32,
) -> Sweep {
    sweep_by(mesh, starts, |cost, edge, _| cost + step(edge))
}

/// `arrive` gives the cost at the far end of an edge from that at its near end, and may not lower it.
pub(super) fn sweep_by(
    mesh: &Mesh,
    starts: impl Iterator<Item = (CornerId, f32)>,
    arrive: impl Fn(f32, EdgeId, CornerId) -> f32,
) -> Sweep {
    let mut cost = PerCorner::filled(mesh.corners.len(), f32::INFINITY);
    let mut parent = PerCorner::filled(mesh.corners.len(), None);
    let mut order = Vec::with_capacity(mesh.corners.len());
    let mut queue = Queue::default();
    for (corner, first_cost) in starts {
        cost[corner] = first_cost;
        queue.push(first_cost, corner.index());
    }
    while let Some(corner) = queue.pop(|index| cost.values()[index]).map(CornerId::new) {
        order.push(corner);
        for (edge, next) in mesh.links(corner) {
            let reached = arrive(cost[corner], edge, next);
            if reached < cost[next] {
                (cost[next], parent[next]) = (reached, Some(corner));
                queue.push(reached, next.index());
            }
        }
    }
    Sweep { cost, parent, order }
}
