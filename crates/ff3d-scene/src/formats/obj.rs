//! Wavefront OBJ, with its materials in a second file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use glam::Vec3;
use indexmap::IndexSet;

use super::{Output, write_buffered};
use crate::drawing::Drawing;
use crate::material::{Material, VertexColor, srgb, vertex_color};
use crate::mesh::{LineBlock, Lines, MeshOptions, Patch, for_each_patch};
use crate::tape::Item;
use crate::{GroupId, Sink};

pub fn write(drawing: &Drawing, path: &Path) -> io::Result<Vec<(PathBuf, Box<dyn Sink>)>> {
    let library = library_of(path);
    let mut used = IndexSet::new();
    let geometry = write_buffered(path, drawing, |output| {
        let library_name = library.file_name().unwrap_or_default().to_string_lossy();
        writeln!(output, "# Made by ff3dc\nmtllib {}", library_name.replace(char::is_control, "_"))?;
        let mut writer =
            Writer { drawing, output, materials: &mut used, material: None, group: None, vertices: 0, normals: 0 };
        let options = MeshOptions {
            has_tubes: drawing.has_tubes(),
            has_vertex_colors: drawing.material_count().is_none(),
            ..MeshOptions::default()
        };
        for_each_patch(drawing, &options, &mut |patch| writer.write_patch(&patch).map(|()| Some(patch)))?;
        if options.has_tubes { Ok(()) } else { writer.write_trail_as_lines(&options) }
    })?;
    let materials = write_buffered(&library, drawing, |output| {
        writeln!(output, "# Made by ff3dc")?;
        used.iter().try_for_each(|material| material.write(output))
    })?;
    Ok(vec![(path.to_owned(), geometry), (library, materials)])
}

pub fn library_of(path: &Path) -> PathBuf {
    path.with_extension("mtl")
}

struct Writer<'a, 'file> {
    drawing: &'a Drawing,
    output: &'a mut Output<'file>,
    materials: &'a mut IndexSet<Entry>,
    material: Option<Entry>,
    group: Option<GroupId>,
    vertices: u64,
    normals: u64,
}

impl Writer<'_, '_> {
    fn write_patch(&mut self, patch: &Patch) -> io::Result<()> {
        self.enter(patch.part.group)?;
        let (first_vertex, first_normal) = (self.vertices + 1, self.normals + 1);
        for (index, vertex) in patch.finite_vertices().0.iter().enumerate() {
            self.write_vertex(vertex.position, patch.colors.get(index).copied())?;
            let Vec3 { x, y, z } = (vertex.normal * 1e4).round() / 1e4 + 0.0;
            writeln!(self.output, "vn {x} {y} {z}")?;
        }
        self.normals += patch.vertices.len() as u64;
        for triangle in &patch.triangles {
            let opacity =
                patch.colors.get(usize::from(triangle[0])).map(|color| (f32::from(color[3]) / 655.35).round() as u8);
            self.use_material(Entry {
                material: patch.material,
                percent_opaque: opacity.filter(|_| patch.material.is_translucent()),
            })?;
            let [(a, x), (b, y), (c, z)] = triangle.map(u64::from).map(|at| (first_vertex + at, first_normal + at));
            writeln!(self.output, "f {a}//{x} {b}//{y} {c}//{z}")?;
        }
        Ok(())
    }

    fn write_trail_as_lines(&mut self, options: &MeshOptions) -> io::Result<()> {
        let (drawing, mut lines) = (self.drawing, Lines::default());
        drawing.play(|item, progress| match item {
            Item::Strokes(strokes) => lines.add(strokes, progress, options, &mut |block| self.write_lines(block)),
            _ => Ok(()),
        })?;
        lines.finish(&mut |block| self.write_lines(block))
    }

    fn write_lines(&mut self, block: LineBlock) -> io::Result<Option<LineBlock>> {
        self.enter(block.part.group)?;
        self.use_material(Entry {
            material: Material::VertexColored { is_translucent: false, glow: [0; 3] },
            percent_opaque: None,
        })?;
        for (index, segment) in block.segments.iter().enumerate() {
            for end in [&segment[..3], &segment[3..]] {
                self.write_vertex(Vec3::from_slice(end), Some(vertex_color(block.look(index))))?;
            }
            writeln!(self.output, "l {} {}", self.vertices - 1, self.vertices)?;
        }
        Ok(Some(block))
    }

    fn enter(&mut self, group: GroupId) -> io::Result<()> {
        if self.group.replace(group) == Some(group) {
            return Ok(());
        }
        self.material = None;
        writeln!(self.output, "o {}", as_word(self.drawing.group_name(group)))
    }

    fn use_material(&mut self, material: Entry) -> io::Result<()> {
        if self.material.replace(material) == Some(material) {
            return Ok(());
        }
        self.materials.insert(material);
        writeln!(self.output, "usemtl {}", material.name())
    }

    fn write_vertex(&mut self, Vec3 { x, y, z }: Vec3, color: Option<VertexColor>) -> io::Result<()> {
        self.vertices += 1;
        match color.map(|color| color.map(|channel| (srgb(channel) * 1e4).round() / 1e4)) {
            Some([red, green, blue, _]) => writeln!(self.output, "v {x} {y} {z} {red} {green} {blue}"),
            None => writeln!(self.output, "v {x} {y} {z}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Entry {
    material: Material,
    /// For a color, since a vertex here holds no opacity.
    percent_opaque: Option<u8>,
}

impl Entry {
    fn name(self) -> String {
        let opacity = self.percent_opaque.map(|percent| format!(" {percent}")).unwrap_or_default();
        as_word(&(self.material.name().replace('#', "") + &opacity))
    }

    fn write(self, output: &mut Output) -> io::Result<()> {
        let ([red, green, blue, opacity], glow) = (self.material.color(), self.material.emission());
        let opacity = self.percent_opaque.map_or(opacity, |percent| f32::from(percent) / 100.0);
        writeln!(output, "\nnewmtl {}\nKd {red} {green} {blue}\nKs 0.25 0.25 0.25\nNs 250", self.name())?;
        writeln!(output, "Ke {} {} {}\nd {opacity}\nillum 2", glow[0], glow[1], glow[2])
    }
}

/// The format has no escapes, so what would end a name or start a comment is replaced.
fn as_word(name: &str) -> String {
    name.replace(
        |character: char| character.is_whitespace() || character.is_control() || "#\\".contains(character),
        "_",
    )
}
