//! The terrain as one textured glTF model.

use crate::export::fitted_mesh::{fitted, surface};
use crate::export::job::ExportJob;
use crate::export::levels::{HeightLimits, ScaleFactors};
use crate::export::seven_digits;
use crate::export::sizes::Sizes;
use crate::export::surface::{encoded, normal_at, occlusion};
use crate::export::target::Target;
use crate::io::glb;
use crate::io::rasters::{Pixel, write_png};
use crate::util::error::Result;
use crate::util::grid::Grid;
use crate::util::math::{cross, dot, unit};
use crate::world::Water;

pub(super) const TARGET: Target = Target {
    other_names: &["blender", "glb"],
    heeds: &["exaggeration", "error", "sea-floor"],
    unused_keys: "map",
    bytes_a_pixel: 64.0,
    ..Target::new("gltf", Sizes::any(8192), write)
};

fn write(job: &mut ExportJob) -> Result<String> {
    let sized = job.world_at(job.size)?;
    let factors = ScaleFactors::fitting(
        &sized,
        HeightLimits::boundless(sized.cell_m()),
        job.options.exaggeration,
    );
    job.note("factors", factors);
    let heights = factors.heights(&sized.rasters.datum.true_heights(&surface(job, &sized)));
    let cell = sized.cell_m() as f32;
    let (mesh, accuracy) =
        fitted(job, &heights, factors.up, 0.002 * f64::from(sized.rasters.height.max()))?;

    let (width, rows) = (heights.columns as f32, heights.rows as f32);
    let y_up = |[east, north, up]: [f32; 3]| [east, up, -north];
    let position = |&[x, y]: &[i32; 2]| {
        let up = heights.clamped(x as isize, y as isize);
        [(x as f32 + 0.5 - width / 2.0) * cell, up, (y as f32 + 0.5 - rows / 2.0) * cell]
    };
    let positions: Vec<_> = mesh.corners.iter().map(position).collect();
    let normals = corner_normals(&positions, &mesh.faces);
    let eastward = |normal: [f32; 3]| unit([normal[1], -normal[0], 0.0]);
    // The normal map holds what the triangles' own normals miss.
    let mut detail = Grid::filled(heights.size(), [0; 3]);
    mesh.each_pixel(|[x, y], face, weights| {
        let blended = |axis: usize| dot(face.map(|corner| normals[corner as usize][axis]), weights);
        let normal = unit([0, 1, 2].map(blended));
        let (tangent, wanted) =
            (eastward(normal), y_up(normal_at(&heights, cell, x as usize, y as usize)));
        detail[y as usize * heights.columns + x as usize] =
            encoded([tangent, cross(normal, tangent), normal].map(|axis| dot(axis, wanted)));
    });
    let sky = occlusion(&heights, sized.run * factors.up as f32);
    let is_glossy =
        |cell: usize| sized.rasters.water[cell] != Water::Land && !job.options.sea_floor;
    let finish = Grid::from_index(sky.size(), |cell| {
        [sky[cell], if is_glossy(cell) { 110 } else { 245 }, 0]
    });
    let plants = sized.plants();
    let colors = sized.painted(Some(&plants), true);
    job.files.write("island.glb", |out| {
        let tangents = normals.iter().map(|&normal| eastward(normal));
        let uv = |&[x, y]: &[i32; 2]| [(x as f32 + 0.5) / width, (y as f32 + 0.5) / rows];
        let model = glb::GlbModel {
            name: job.title().into(),
            tangents: tangents.map(|[x, y, z]| [x, y, z, 1.0]).collect(),
            uvs: mesh.corners.iter().map(uv).collect(),
            textures: [png(&colors)?, png(&detail)?, png(&finish)?],
            triangles: mesh.faces,
            positions,
            normals,
        };
        glb::write(out, &model)
    })?;
    job.tables(&sized, &plants, &|at, height_m| {
        let east = (at.x - f64::from(width) / 2.0) * sized.cell_m();
        [east, factors.height(height_m), (at.y - f64::from(rows) / 2.0) * sized.cell_m()]
    })?;
    Ok(format!(
        "{scale}
{accuracy}

1. Import island.glb as glTF 2.0, at a scale of 1. Its textures are inside it.
2. It is {longer_m} m long, so set the camera's far clip to {far} and its near clip to {near}.
   In Blender these are under View in the sidebar (N).

trees.csv and trees.json hold single trees, and places.csv the named places.
Positions are metres from the middle, at sea level: x east, y up, z south.",
        scale = factors.sentence(),
        longer_m = job.world.extent.longer_m,
        far = seven_digits(5.0 * job.world.extent.longer_m),
        near = seven_digits(job.world.extent.longer_m / 4000.0),
    ))
}

fn png<T: Pixel>(grid: &Grid<T>) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write_png(&mut bytes, grid).map(|()| bytes)
}

/// The mean of the faces round each corner, by their areas.
fn corner_normals(positions: &[[f32; 3]], faces: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let mut sums = vec![[0.0; 3]; positions.len()];
    for face in faces {
        let [a, b, c] = face.map(|corner| positions[corner as usize]);
        let [u, v] = [b, c].map(|to| [0, 1, 2].map(|axis| to[axis] - a[axis]));
        let normal = cross(u, v);
        for &corner in face {
            sums[corner as usize] =
                [0, 1, 2].map(|axis| sums[corner as usize][axis] + normal[axis]);
        }
    }
    sums.into_iter().map(unit).collect()
}
