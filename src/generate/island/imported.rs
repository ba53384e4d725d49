//! The graph of an imported map, which follows that map's land, rivers and climate.

use super::elevation::{self, Relief, elevation_of};
use super::sweep::sweep_by;
use super::{biomes, rivers, trails};
use crate::generate::imported::ImportedLand;
use crate::util::error::{Error, Result};
use crate::util::grid::Grid;
use crate::world::{CenterId, Cover, Island, Mesh, PerCorner, PerEdge, Surroundings};

pub(crate) fn following(mesh: Mesh, land: &ImportedLand) -> Result<Island> {
    let ImportedLand { height, outline, .. } = land;
    let cover = mesh.per_cell(|cell| match height.index_in_map(mesh.centers[cell]) {
        pixel if height[pixel] <= 0.0 => Cover::Ocean,
        pixel if outline.lakes[pixel] => Cover::Lake,
        _ => Cover::Land,
    });
    if !cover.values().contains(&Cover::Land) {
        return Err(Error::input(
            "the imported map has too little land to show; raise mesh.cells or terrain.working_size",
        ));
    }
    let surroundings = mesh.per_corner(|corner| Surroundings::of(&mesh, &cover, corner));
    let at_corners = |grid: &Grid| mesh.per_corner(|it| grid[grid.index_in_map(mesh.corners[it])]);
    let relief = drained(&mesh, &surroundings, &at_corners(height));
    let mut river = PerEdge::filled(mesh.edges.len(), 0);
    for course in &land.courses {
        let source = mesh.rings[mesh.cell_at(course[0], CenterId(0))][0];
        rivers::pour(&mesh, &relief, source, &mut river);
    }
    let Relief { elevation, downslope, watershed } = relief;
    let (moisture, warmth) = (at_corners(land.moisture()), at_corners(land.temperature()));
    Ok(Island {
        biome: biomes(&mesh, &cover, &elevation, &warmth, &moisture),
        lava: PerEdge::filled(mesh.edges.len(), false),
        road: trails::contour_roads(&mesh, &cover, &elevation),
        mesh,
        cover,
        elevation,
        moisture,
        temperature: warmth,
        downslope,
        watershed,
        river,
        volcanoes: Vec::new(),
        plates: None,
        rock_structure: None,
    })
}

/// The heights as elevations, with their depressions filled. Water leaves at the coast or over the frame.
fn drained(mesh: &Mesh, surroundings: &PerCorner<Surroundings>, height: &PerCorner<f32>) -> Relief {
    let summit_m = height.values().iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let deepest_m = height.values().iter().fold(f32::MIN_POSITIVE, |most, it| most.max(-it));
    let wanted = mesh.per_corner(|corner| match surroundings[corner] {
        Surroundings::Ocean => height[corner].min(0.0) / deepest_m,
        Surroundings::Coast => 0.0,
        _ => elevation_of(height[corner] / summit_m),
    });
    let is_wet = |corner| matches!(surroundings[corner], Surroundings::Ocean | Surroundings::Coast);
    let outlets = wanted.ids().filter(|&corner| match surroundings[corner] {
        Surroundings::Ocean => false,
        Surroundings::Coast => true,
        _ => mesh.corner_is_on_border(corner),
    });
    let flood = sweep_by(mesh, outlets.map(|it| (it, wanted[it])), |level, _, next| {
        if is_wet(next) { f32::INFINITY } else { level.max(wanted[next]) }
    });
    let downslope = elevation::ways_down(mesh, surroundings, &flood);
    Relief {
        elevation: mesh.per_corner(|it| if is_wet(it) { wanted[it] } else { flood.cost[it] }),
        watershed: elevation::watersheds(mesh, &flood, &downslope),
        downslope,
    }
}
