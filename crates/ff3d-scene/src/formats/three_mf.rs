//! 3MF, by its core specification alone: a ZIP file with one model in millimetres.

use std::io::{self, BufWriter, Write};

use ff3d_solids::Mesh;
use glam::Vec3;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Output, escape_xml};
use crate::drawing::Drawing;
use crate::material::share;
use crate::mesh::within_range;
use crate::printing::Print;
use crate::{GroupId, Look};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;
const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/3D/3dmodel.model" Id="model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;
const NAMESPACE: &str = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
/// The id of the one list of colours. Objects count on from it.
const PALETTE: usize = 1;
/// With more triangles the model's text could pass 4 GiB, and needs the ZIP extension that some readers lack.
const MOST_IN_PLAIN_ZIP: usize = 15_000_000;

type Palette = IndexSet<[u8; 4], FxBuildHasher>;

pub fn write(drawing: &Drawing, print: &Print, output: &mut Output) -> io::Result<()> {
    let objects = print.objects()?;
    let triangles: usize = objects.iter().map(|(_, mesh)| mesh.triangles.len()).sum();
    let options =
        SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).compression_level(Some(2));
    let mut archive = ZipWriter::new(output);
    for (name, text) in [("[Content_Types].xml", CONTENT_TYPES), ("_rels/.rels", RELATIONSHIPS)] {
        archive.start_file(name, options)?;
        writeln!(archive, "{DECLARATION}\n{text}")?;
    }
    archive.start_file("3D/3dmodel.model", options.large_file(triangles > MOST_IN_PLAIN_ZIP))?;
    let mut model = BufWriter::with_capacity(1 << 16, &mut archive);
    write_model(drawing, &objects, &mut model)?;
    model.into_inner()?;
    Ok(archive.finish().map(drop)?)
}

fn write_model(drawing: &Drawing, objects: &[(GroupId, Mesh)], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, r#"{DECLARATION}<model unit="millimeter" xml:lang="en-US" xmlns="{NAMESPACE}">"#)?;
    writeln!(out, r#"<metadata name="Title">{}</metadata>"#, escape_xml(&drawing.settings.name))?;
    writeln!(out, r#"<metadata name="Application">ff3dc {}</metadata><resources>"#, env!("CARGO_PKG_VERSION"))?;
    let palette: Palette = objects.iter().flat_map(|(_, mesh)| &mesh.faces).map(|face| color(face.look)).collect();
    if !palette.is_empty() {
        writeln!(out, r#"<basematerials id="{PALETTE}">"#)?;
        for color in palette.iter().map(|&color| format!("#{:08X}", u32::from_be_bytes(color))) {
            let color = color.strip_suffix("FF").unwrap_or(&color);
            writeln!(out, r#"<base name="{color}" displaycolor="{color}"/>"#)?;
        }
        writeln!(out, "</basematerials>")?;
    }
    for ((group, mesh), id) in objects.iter().zip(PALETTE + 1..) {
        write_object(id, drawing.group_name(*group), mesh, &palette, out)?;
    }
    writeln!(out, "</resources><build>")?;
    (PALETTE + 1..).take(objects.len()).try_for_each(|id| writeln!(out, r#"<item objectid="{id}"/>"#))?;
    writeln!(out, "</build></model>")
}

fn write_object(id: usize, name: &str, mesh: &Mesh, palette: &Palette, out: &mut impl Write) -> io::Result<()> {
    let index_of = |look| palette.get_index_of(&color(look)).expect("the palette has every colour");
    let (name, usual) = (escape_xml(name), index_of(mesh.faces[0].look));
    writeln!(out, r#"<object id="{id}" type="model" name="{name}" pid="{PALETTE}" pindex="{usual}"><mesh><vertices>"#)?;
    for &vertex in &mesh.vertices {
        let Vec3 { x, y, z } = within_range(vertex).as_vec3() + 0.0;
        writeln!(out, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }
    writeln!(out, "</vertices><triangles>")?;
    for ([a, b, c], face) in mesh.triangles.iter().zip(&mesh.faces) {
        match index_of(face.look) {
            index if index == usual => writeln!(out, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#),
            index => writeln!(out, r#"<triangle v1="{a}" v2="{b}" v3="{c}" pid="{PALETTE}" p1="{index}"/>"#),
        }?;
    }
    writeln!(out, "</triangles></mesh></object>")
}

/// In sRGB, with opacity.
fn color(look: u64) -> [u8; 4] {
    let look = Look::from_bits(look);
    let [red, green, blue] = look.rgb;
    [red, green, blue, (share(look.opacity()) * 255.0).round() as u8]
}
