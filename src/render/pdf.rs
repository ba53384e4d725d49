//! Writes a scene as vector PDF: on one page with its trim and bleed boxes, or as a poster on many.
//!
//! A scene is only paths, so `pdf-writer` is enough; `krilla`, which is built on it, would add
//! three font libraries.

use std::collections::BTreeSet;
use std::io::Write;

use kurbo::{Affine, BezPath, PathEl, Point, QuadBez, Rect};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, TextStr};
use rayon::prelude::*;

use super::paths::rectangle;
use super::png::MM_PER_INCH;
use super::poster::Poster;
use super::scene::{Layer, Scene, Shape};

const POINTS_PER_MM: f64 = 72.0 / MM_PER_INCH;
const MAP: Name = Name(b"Map");

pub(crate) fn write_pdf(
    scene: &Scene,
    poster: Option<&Poster>,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, info, map] = [(); 4].map(|()| next.bump());
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(tree);
    pdf.document_info(info).title(TextStr(&scene.title)).creator(TextStr("islewright"));

    // Every page shows the same drawing, in millimetres with y down.
    let drawing = packed(&scene.layers.par_iter().map(layer).collect::<Vec<_>>().join(&b'\n'));
    let items = scene.layers.iter().flat_map(|layer| &layer.items);
    let opacities: BTreeSet<u32> = items.flat_map(|item| item.shapes().0).map(per_mille).collect();
    let mut form = pdf.form_xobject(map, &drawing);
    form.filter(Filter::FlateDecode);
    form.bbox(pdf_rect(scene.page()));
    let mut resources = form.resources();
    let mut states = resources.ext_g_states();
    for opacity in opacities {
        let share = opacity as f32 / 1000.0;
        let mut state = states
            .insert(Name(state_name(opacity).as_bytes()))
            .start::<pdf_writer::writers::ExtGraphicsState>();
        state.non_stroking_alpha(share).stroking_alpha(share);
    }
    states.finish();
    resources.finish();
    form.finish();

    // Each page with the part of the scene that it covers, the part that it shows, and its own marks.
    let pages = match poster {
        Some(poster) => poster.pages(scene),
        None => vec![(scene.page(), scene.page(), Layer::new("marks", []))],
    };
    let mut kids = Vec::new();
    for (covered, shown, marks) in pages {
        let [id, contents] = [(); 2].map(|()| next.bump());
        let place = Affine::scale_non_uniform(POINTS_PER_MM, -POINTS_PER_MM)
            .pre_translate((-covered.x0, -covered.y1).into());
        let mut content = Content::new();
        content.transform(place.as_coeffs().map(|factor| factor as f32)).save_state();
        trace(&mut content, &rectangle(shown));
        content.clip_nonzero().end_path().x_object(MAP).restore_state();
        let stream = [content.finish().into_vec(), layer(&marks)].join(&b'\n');
        pdf.stream(contents, &packed(&stream)).filter(Filter::FlateDecode);

        let on_page = |rect: Rect| pdf_rect(place.transform_rect_bbox(rect));
        let mut page = pdf.page(id);
        page.parent(tree).contents(contents).media_box(on_page(covered));
        if poster.is_none() {
            page.trim_box(on_page(scene.trim()));
            page.bleed_box(on_page(scene.trim().inflate(scene.bleed, scene.bleed)));
        }
        page.resources().x_objects().pair(MAP, map);
        kids.push(id);
    }
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    out.write_all(&pdf.finish())
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 4)
}

fn pdf_rect(rect: Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(short(rect.x0), short(rect.y0), short(rect.x1), short(rect.y1))
}

/// Three decimals are far finer than any printer, and keep the file small.
fn short(length: f64) -> f32 {
    ((length * 1000.0).round() / 1000.0) as f32
}

fn per_mille(shape: &Shape) -> u32 {
    (shape.opacity * 1000.0).round() as u32
}

fn state_name(per_mille: u32) -> String {
    format!("A{per_mille}")
}

fn layer(layer: &Layer) -> Vec<u8> {
    let mut content = Content::new();
    content.save_state();
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    if let Some(clip) = layer.clip {
        trace(&mut content, &rectangle(clip));
        content.clip_nonzero().end_path();
    }
    for (shapes, shift) in layer.items.iter().map(|item| item.shapes()) {
        content.save_state().transform([1.0, 0.0, 0.0, 1.0, short(shift.x), short(shift.y)]);
        for shape in shapes.iter().filter(|shape| !shape.path.is_empty()) {
            paint(&mut content, shape);
        }
        content.restore_state();
    }
    content.restore_state();
    content.finish().into_vec()
}

fn paint(content: &mut Content, shape: &Shape) {
    let channels = |color: super::Color| color.bytes().map(|byte| short(f64::from(byte) / 255.0));
    content.save_state();
    if shape.opacity < 1.0 {
        content.set_parameters(Name(state_name(per_mille(shape)).as_bytes()));
    }
    if let Some([red, green, blue]) = shape.fill.map(channels) {
        content.set_fill_rgb(red, green, blue);
    }
    if let Some(stroke) = shape.stroke {
        let [red, green, blue] = channels(stroke.color);
        content.set_stroke_rgb(red, green, blue).set_line_width(short(stroke.width));
        stroke.dash.map(|dash| content.set_dash_pattern(dash.map(short), 0.0));
    }
    trace(content, &shape.path);
    match (shape.fill.is_some(), shape.stroke.is_some(), shape.even_odd) {
        (true, true, true) => content.fill_even_odd_and_stroke(),
        (true, true, false) => content.fill_nonzero_and_stroke(),
        (true, false, true) => content.fill_even_odd(),
        (true, false, false) => content.fill_nonzero(),
        (false, ..) => content.stroke(),
    };
    content.restore_state();
}

fn trace(content: &mut Content, path: &BezPath) {
    let (x, y) = (|at: Point| short(at.x), |at: Point| short(at.y));
    let mut pen = Point::ZERO;
    for &element in path.elements() {
        match element {
            PathEl::MoveTo(to) => content.move_to(x(to), y(to)),
            PathEl::LineTo(to) => content.line_to(x(to), y(to)),
            PathEl::QuadTo(handle, to) => {
                let cubic = QuadBez::new(pen, handle, to).raise();
                content.cubic_to(x(cubic.p1), y(cubic.p1), x(cubic.p2), y(cubic.p2), x(to), y(to))
            }
            PathEl::CurveTo(a, b, to) => content.cubic_to(x(a), y(a), x(b), y(b), x(to), y(to)),
            PathEl::ClosePath => content.close_path(),
        };
        pen = element.end_point().unwrap_or(pen);
    }
}
