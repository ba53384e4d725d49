//! The terrain as triangles: textured for glTF, and as a solid for a printer.

use super::job::ExportJob;
use super::levels::{Factors, HeightLimits, inland_sentence};
use super::{hundredths, tidy};
use crate::export::surface::{SizedWorld, encoded, normal_at, occlusion};
use crate::io::rasters::{Pixel, write_png};
use crate::io::{glb, stl};
use crate::render::parse_length;
use crate::util::error::{Error, Result};
use crate::util::grid::{Grid, Triangles};
use crate::util::math::{cross, dot, unit};
use crate::util::memory;
use crate::world::Water;

const MOST_TRIANGLES: usize = 10_000_000;
/// While the mesh is fitted and written, with the rasters that it needs beside it.
const BYTES_A_TRIANGLE: f64 = 400.0;

/// The world's heights to model.
fn surface(job: &ExportJob, site: &SizedWorld) -> Grid {
    if job.options.sea_floor { site.rasters.height.clone() } else { site.water_surface() }
}

/// `heights` are the world's metres times `up`. Returns the triangles, and a sentence on them.
fn fitted(
    job: &mut ExportJob,
    heights: &Grid,
    up: f64,
    usual_error_m: f64,
) -> Result<(Triangles, String)> {
    let allowed_m = job.options.error_m.unwrap_or(usual_error_m);
    let most = MOST_TRIANGLES.min((memory::allowance() / BYTES_A_TRIANGLE) as usize);
    let mesh = Triangles::fitted(heights, (allowed_m * up) as f32, most).ok_or_else(|| {
        Error::input(format!("an error of {allowed_m} m takes more than {most} triangles, which is all that there is room for; raise --error or lower --size"))
    })?;
    let error_m = (f64::from(mesh.error) / up * 1000.0).ceil() / 1000.0;
    job.note("triangles", mesh.faces.len());
    job.note("error_m", error_m);
    let sentence = format!(
        "The surface has {} triangles, and lies within {error_m} m of the world's heights.",
        mesh.faces.len()
    );
    Ok((mesh, sentence))
}

pub(super) fn gltf(job: &mut ExportJob) -> Result<String> {
    let site = job.site(job.size)?;
    let factors =
        Factors::fitting(&site, HeightLimits::boundless(site.cell_m()), job.options.exaggeration);
    job.note("factors", factors);
    let (heights, cell) = (
        factors.heights(&site.rasters.datum.true_heights(&surface(job, &site))),
        site.cell_m() as f32,
    );
    let (mesh, accuracy) =
        fitted(job, &heights, factors.up, 0.002 * f64::from(site.rasters.height.max()))?;

    let (width, rows) = (heights.width as f32, heights.height as f32);
    let y_up = |[east, north, up]: [f32; 3]| [east, up, -north];
    let position = |&[x, y]: &[i32; 2]| {
        [
            (x as f32 + 0.5 - width / 2.0) * cell,
            heights.clamped(x as isize, y as isize),
            (y as f32 + 0.5 - rows / 2.0) * cell,
        ]
    };
    let positions: Vec<_> = mesh.corners.iter().map(position).collect();
    let normals = corner_normals(&positions, &mesh.faces);
    let eastward = |normal: [f32; 3]| unit([normal[1], -normal[0], 0.0]);
    // The normal map holds what the triangles' own normals miss.
    let mut detail = Grid::filled(heights.size(), [0; 3]);
    mesh.each_pixel(|[x, y], face, weights| {
        let normal = unit(
            [0, 1, 2].map(|axis| dot(face.map(|corner| normals[corner as usize][axis]), weights)),
        );
        let (tangent, wanted) =
            (eastward(normal), y_up(normal_at(&heights, cell, x as usize, y as usize)));
        detail[y as usize * heights.width + x as usize] =
            encoded([tangent, cross(normal, tangent), normal].map(|axis| dot(axis, wanted)));
    });
    let sky = occlusion(&heights, site.run * factors.up as f32);
    let is_glossy = |cell: usize| site.rasters.water[cell] != Water::Land && !job.options.sea_floor;
    let finish = Grid::from_index(sky.size(), |cell| {
        [sky[cell], if is_glossy(cell) { 110 } else { 245 }, 0]
    });
    let plants = site.plants();
    let colors = site.painted(Some(&plants), true);
    job.files.write("island.glb", |out| {
        let model = glb::GlbModel {
            name: job.title().into(),
            tangents: normals
                .iter()
                .map(|&normal| eastward(normal))
                .map(|[x, y, z]| [x, y, z, 1.0])
                .collect(),
            uvs: mesh
                .corners
                .iter()
                .map(|&[x, y]| [(x as f32 + 0.5) / width, (y as f32 + 0.5) / rows])
                .collect(),
            textures: [png(&colors)?, png(&detail)?, png(&finish)?],
            triangles: mesh.faces,
            positions,
            normals,
        };
        glb::write(out, &model)
    })?;
    job.tables(&site, &plants, &|at, height_m| {
        [
            (at.x - f64::from(width) / 2.0) * site.cell_m(),
            factors.height(height_m),
            (at.y - f64::from(rows) / 2.0) * site.cell_m(),
        ]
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
        far = tidy(5.0 * job.world.extent.longer_m),
        near = tidy(job.world.extent.longer_m / 4000.0),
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

pub(super) fn stl(job: &mut ExportJob) -> Result<String> {
    const BASE_MM: f32 = 3.0;
    /// Low land would vanish into the sea's layer without it.
    const SHORE_MM: f32 = 0.4;
    const USUAL_ERROR_MM: f64 = 0.04;
    let width = job
        .options
        .width
        .as_deref()
        .map_or(Ok(150.0), |text| parse_length("width", text, 10_000.0))?;
    if width < 10.0 {
        return Err(Error::input(format!("width is {width} mm; it must be at least 10 mm")));
    }
    let site = job.site(job.size)?;
    let cell = width / (job.size - 1) as f64;
    let factors = Factors::fitting(
        &site,
        HeightLimits { emphasis: 2.0, ..HeightLimits::boundless(cell) },
        job.options.exaggeration,
    );
    job.note("factors", factors);
    let mut heights = factors.heights(&surface(job, &site));
    let sea = BASE_MM - heights.min().min(0.0);
    heights.update(|_, height| sea + height + if height > 0.0 { SHORE_MM } else { 0.0 });
    job.note("sea_level", sea);
    let (mesh, accuracy) = fitted(job, &heights, factors.up, USUAL_ERROR_MM / factors.up)?;

    let top = |corner: u32| {
        let [x, y] = mesh.corners[corner as usize];
        [
            x as f32 * cell as f32,
            (heights.height as i32 - 1 - y) as f32 * cell as f32,
            heights.clamped(x as isize, y as isize),
        ]
    };
    let [across, deep] = [heights.width, heights.height].map(|side| (side - 1) as f64 * cell);
    let middle = [across as f32 / 2.0, deep as f32 / 2.0, 0.0];
    let mut faces: Vec<_> = mesh.faces.iter().map(|face| face.map(top)).collect();
    for (&from, &to) in mesh.rim.iter().zip(mesh.rim.iter().cycle().skip(1)) {
        let [from, to] = [from, to].map(top);
        let [under_from, under_to] = [from, to].map(|[x, y, _]| [x, y, 0.0]);
        faces.extend([
            [from, under_from, under_to],
            [from, under_to, to],
            [middle, under_to, under_from],
        ]);
    }
    job.files.write("island.stl", |out| stl::write(out, &faces))?;
    let [across, deep, tall, sea] =
        [across, deep, heights.max().into(), sea.into()].map(hundredths);
    let colours = match site.has_sea() {
        true => format!(
            "\n3. For two colours, change the filament above {sea} mm, the level of the sea. All land is\n   raised by {SHORE_MM} mm, so that the coast shows."
        ),
        false => String::new(),
    };
    Ok(format!(
        "One metre of the world is {} mm across and {} mm in height.{}
{accuracy}

1. Open island.stl in a slicer, in millimetres, at 100%. It measures {across} x {deep} x {tall} mm.
2. Print it as it lies, without supports.{colours}",
        factors.across,
        factors.up,
        inland_sentence(&site)
    ))
}
