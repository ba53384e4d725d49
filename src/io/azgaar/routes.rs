//! The roads, trails and sea routes of an export.

use super::LeftOut;
use super::export::Pack;
use super::land::SHORE;
use super::loose::{List, Number};
use super::sheet::{Sheet, pair};
use crate::generate::imported::{Route, Stop};
use crate::world::RoadKind;

pub(super) fn routes(pack: &Pack, sheet: Sheet, left_out: &mut LeftOut) -> Vec<Route> {
    let given = pack.routes.iter().flat_map(|it| it.each()).filter(|it| !it.1.removed.is_true());
    let is_land = |stop: &Stop| {
        let cell = pack.cells.at(Number(Some(stop.cell as f64)));
        cell.and_then(|it| it.h.0).is_some_and(|it| it >= SHORE)
    };
    // A point that tells no cell gets a number of its own.
    let mut unnumbered = pack.cells.0.len()..;
    let mut stop = |point: &List<Number>| {
        let cell = point.0.get(2).filter(|&&it| pack.cells.at(it).is_some());
        let cell = cell.and_then(|it| it.index()).or_else(|| unnumbered.next())?;
        Some(Stop { at: sheet.at(pair(point))?, cell })
    };
    let (mut routes, mut on_rivers, mut damaged) = (Vec::new(), 0, 0);
    for (_, route) in given {
        let stops = Vec::from_iter(route.points.0.iter().filter_map(&mut stop));
        let kind = if route.group.0 == "searoutes" { RoadKind::Sea } else { RoadKind::Road };
        // A sea route may go on up a river, from one cell of land to the next.
        let runs = Vec::from_iter(
            stops.chunk_by(|from, to| kind == RoadKind::Road || !is_land(from) || !is_land(to)),
        );
        (on_rivers, damaged) =
            (on_rivers + usize::from(runs.len() > 1), damaged + usize::from(stops.len() < 2));
        let is_minor = route.group.0 == "trails";
        let runs = runs.into_iter().filter(|it| it.len() > 1);
        routes.extend(runs.map(|it| Route { kind, is_minor, stops: it.to_vec() }));
    }
    left_out.add(on_rivers, "sea route's way up a river", "sea routes' ways up rivers");
    left_out.add(damaged, "route without a course", "routes without a course");
    routes
}
