//! Wavefront OBJ, with its materials in a second file.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use glam::{DVec3, Vec3};
use indexmap::IndexSet;

use super::{Output, write_buffered};
use crate::drawing::Drawing;
use crate::material::{Material, srgb, vertex_color};
use crate::mesh::{LineBlock, Lines, MeshOptions, Patch, for_each_patch, within_range};
use crate::remoteness::Remoteness;
use crate::rounding::Rounding;
use crate::tape::Item;
use crate::{Finish, GroupId, Look, Note, Sink};

pub fn write(drawing: &Drawing, path: &Path) -> io::Result<Vec<(PathBuf, Box<dyn Sink>)>> {
    let (library, options) = (library_of(path), choose_options(drawing)?);
    let mut used = IndexSet::new();
    let geometry = write_buffered(path, drawing, |output| {
        writeln!(output, "# Made by ff3dc\nmtllib {}", library.file_name().unwrap_or_default().display())?;
        let (options, materials) = (&options, &mut used);
        let mut writer =
            Writer { drawing, options, output, materials, material: None, group: None, vertices: 0, normals: 0 };
        for_each_patch(drawing, options, &mut |patch| writer.write_patch(&patch).map(|()| Some(patch)))?;
        if options.has_tubes { Ok(()) } else { writer.write_trail_as_lines() }
    })?;
    let materials = write_buffered(&library, drawing, |output| {
        writeln!(output, "# Made by ff3dc")?;
        used.iter().try_for_each(|&material| write_material(material, output))
    })?;
    Ok(vec![(path.to_owned(), geometry), (library, materials)])
}

/// Beside the scene, under a name that the scene can refer to.
pub fn library_of(path: &Path) -> PathBuf {
    let name = as_word(&path.file_stem().unwrap_or_default().to_string_lossy());
    path.with_file_name(name.replace(char::REPLACEMENT_CHARACTER, "_") + ".mtl")
}

/// Vertex colours are no part of the format, and Blender renders none, so every look becomes a material.
fn choose_options(drawing: &Drawing) -> io::Result<MeshOptions> {
    let mut options = MeshOptions { has_tubes: drawing.has_tubes(), ..MeshOptions::default() };
    if drawing.material_count().is_none() {
        options.rounding = Some(Rounding::needed_by(drawing)?).filter(|&rounding| rounding != Rounding::NONE);
    }
    if options.rounding.is_some() {
        drawing.note(Note::RoundedObjColors);
    }
    if Remoteness::of(drawing, &options)?.blurs_detail() {
        (options.is_exact, options.origin) = (true, drawing.survey.origin());
    }
    Ok(options)
}

struct Writer<'a, 'file> {
    drawing: &'a Drawing,
    options: &'a MeshOptions,
    output: &'a mut Output<'file>,
    materials: &'a mut IndexSet<Material>,
    material: Option<Material>,
    group: Option<GroupId>,
    vertices: u64,
    normals: u64,
}

impl Writer<'_, '_> {
    fn write_patch(&mut self, patch: &Patch) -> io::Result<()> {
        self.enter(patch.part.group)?;
        let (first_vertex, first_normal) = (self.vertices + 1, self.normals + 1);
        for (index, vertex) in patch.finite_vertices().0.iter().enumerate() {
            self.start_vertex(
                vertex.position,
                patch.anchors.get(index).map(|anchor| anchor + vertex.position.as_dvec3()),
            )?;
            let Vec3 { x, y, z } = (vertex.normal * 1e4).round() / 1e4 + 0.0;
            writeln!(self.output, "\nvn {x} {y} {z}")?;
        }
        self.normals += patch.vertices.len() as u64;
        self.use_material(patch.material)?;
        for triangle in &patch.triangles {
            let [(a, x), (b, y), (c, z)] = triangle.map(u64::from).map(|at| (first_vertex + at, first_normal + at));
            writeln!(self.output, "f {a}//{x} {b}//{y} {c}//{z}")?;
        }
        Ok(())
    }

    fn write_trail_as_lines(&mut self) -> io::Result<()> {
        let (drawing, options, mut lines) = (self.drawing, self.options, Lines::default());
        drawing.play(|item, progress| match item {
            Item::Strokes(strokes) => lines.add(strokes, progress, options, &mut |block| self.write_lines(block)),
            _ => Ok(()),
        })?;
        lines.finish(&mut |block| self.write_lines(block))
    }

    /// The programs that show lines at all take their colours from the vertices.
    fn write_lines(&mut self, block: LineBlock) -> io::Result<Option<LineBlock>> {
        self.enter(block.part.group)?;
        self.use_material(Material::vertex_colored(Look::opaque([0; 3])))?;
        if block.looks.iter().any(|look| look.opacity() < Look::FULL) {
            self.drawing.note(Note::OpaqueObjLines);
        }
        for (index, segment) in block.segments.iter().enumerate() {
            let [red, green, blue, _] = vertex_color(block.look(index)).map(|part| (srgb(part) * 1e4).round() / 1e4);
            for end in 0..2 {
                let exact = block.exact_ends.get(index).map(|ends| ends[end]);
                self.start_vertex(Vec3::from_slice(&segment[3 * end..]), exact)?;
                writeln!(self.output, " {red} {green} {blue}")?;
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

    fn use_material(&mut self, material: Material) -> io::Result<()> {
        if self.material.replace(material) == Some(material) {
            return Ok(());
        }
        self.materials.insert(material);
        writeln!(self.output, "usemtl {}", name_of(material))
    }

    fn start_vertex(&mut self, rounded: Vec3, exact: Option<DVec3>) -> io::Result<()> {
        self.vertices += 1;
        match exact {
            Some(exact) => write_position(within_range(self.options.origin + exact).into(), self.output),
            None => write_position(rounded.into(), self.output),
        }
    }
}

fn write_position<T: Display>([x, y, z]: [T; 3], output: &mut Output) -> io::Result<()> {
    write!(output, "v {x} {y} {z}")
}

fn name_of(material: Material) -> String {
    as_word(&material.name().replace('#', ""))
}

fn write_material(material: Material, output: &mut Output) -> io::Result<()> {
    let ([red, green, blue, opacity], glow) = (material.color(), material.emission());
    let (finish, [metal, roughness]) = (material.finish(), material.finish().shares());
    writeln!(output, "\nnewmtl {}\nKd {red} {green} {blue}", name_of(material))?;
    // For programs that know no `Pm` and `Pr`: a metal's highlights take its colour, and smoothness tightens them.
    let [red, green, blue] = [red, green, blue].map(|channel| 0.25 * (1.0 - metal) + channel * metal);
    writeln!(output, "Ks {red} {green} {blue}\nNs {}", f32::from(Finish::FULL - finish.roughness).powi(2) / 10.0)?;
    writeln!(output, "Ke {} {} {}\nd {opacity}\nillum 2", glow[0], glow[1], glow[2])?;
    if finish == Finish::MATT { Ok(()) } else { writeln!(output, "Pm {metal}\nPr {roughness}") }
}

/// The format has no escapes, so what would end a name or start a comment is replaced.
fn as_word(name: &str) -> String {
    name.replace(
        |character: char| character.is_whitespace() || character.is_control() || "#\\".contains(character),
        "_",
    )
}
