//! Binary glTF 2.0, with one textured mesh.

use std::io::{self, Write};

use serde_json::{Value, json};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;
const CLAMP_TO_EDGE: u32 = 33071;

pub(crate) struct GlbModel {
    pub name: String,
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    pub tangents: Vec<[f32; 4]>,
    pub uvs: Vec<[f32; 2]>,
    pub triangles: Vec<[u32; 3]>,
    /// PNG files: the colour, the normals in tangent space, and occlusion (red) with roughness (green).
    pub textures: [Vec<u8>; 3],
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
}

impl Buffer {
    fn view(&mut self, bytes: impl Iterator<Item = u8>, target: Option<u32>) -> usize {
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        let mut view =
            json!({ "buffer": 0, "byteOffset": start, "byteLength": self.bytes.len() - start });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.push(view);
        self.views.len() - 1
    }

    fn accessor<const N: usize>(&mut self, vectors: &[[f32; N]]) -> Value {
        let bytes = vectors.as_flattened().iter().flat_map(|part| part.to_le_bytes());
        let view = self.view(bytes, Some(VERTICES));
        json!({ "bufferView": view, "componentType": FLOAT, "count": vectors.len(), "type": format!("VEC{N}") })
    }
}

pub(crate) fn write(out: &mut impl Write, model: &GlbModel) -> io::Result<()> {
    let mut buffer = Buffer::default();
    let mut positions = buffer.accessor(&model.positions);
    for (bound, pick) in [("min", f32::min as fn(f32, f32) -> f32), ("max", f32::max)] {
        let along = |axis: usize| model.positions.iter().map(|at| at[axis]).reduce(pick);
        positions[bound] = json!([0, 1, 2].map(along));
    }
    let indices = model.triangles.as_flattened();
    let view = buffer.view(indices.iter().flat_map(|index| index.to_le_bytes()), Some(INDICES));
    let accessors = [
        positions,
        buffer.accessor(&model.normals),
        buffer.accessor(&model.tangents),
        buffer.accessor(&model.uvs),
        json!({ "bufferView": view, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR" }),
    ];
    let image = |png: &Vec<u8>| json!({ "bufferView": buffer.view(png.iter().copied(), None), "mimeType": "image/png" });
    let images: Vec<Value> = model.textures.iter().map(image).collect();
    let textures = [0, 1, 2].map(|source| json!({ "sampler": 0, "source": source }));
    let tree = json!({
        "asset": { "version": "2.0", "generator": "islewright" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": model.name, "mesh": 0 }],
        "meshes": [{ "name": model.name, "primitives": [{
            "attributes": { "POSITION": 0, "NORMAL": 1, "TANGENT": 2, "TEXCOORD_0": 3 },
            "indices": 4,
            "material": 0,
        }] }],
        "materials": [{
            "name": "ground",
            "pbrMetallicRoughness": {
                "baseColorTexture": { "index": 0 },
                "metallicFactor": 0,
                "metallicRoughnessTexture": { "index": 2 },
            },
            "normalTexture": { "index": 1 },
            "occlusionTexture": { "index": 2 },
        }],
        "samplers": [{ "wrapS": CLAMP_TO_EDGE, "wrapT": CLAMP_TO_EDGE }],
        "textures": textures,
        "images": images,
        "accessors": accessors,
        "bufferViews": buffer.views,
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    let mut text = serde_json::to_vec(&tree)?;
    text.resize(text.len().next_multiple_of(4), b' ');
    let length = |bytes: usize| {
        u32::try_from(bytes)
            .map(u32::to_le_bytes)
            .map_err(|_| io::Error::other("it would be over the 4 GB that glTF allows"))
    };
    let whole = length(28 + text.len() + buffer.bytes.len())?;
    out.write_all([*b"glTF", 2u32.to_le_bytes(), whole].as_flattened())?;
    for (kind, chunk) in [(*b"JSON", &text), (*b"BIN\0", &buffer.bytes)] {
        out.write_all([length(chunk.len())?, kind].as_flattened())?;
        out.write_all(chunk)?;
    }
    Ok(())
}
