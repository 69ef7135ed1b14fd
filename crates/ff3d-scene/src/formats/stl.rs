//! Binary STL, with Z up. Its shells are closed, and overlap where the drawing does.

use std::io::{self, Seek, SeekFrom, Write};

use glam::{DVec3, Vec3};

use super::{Output, too_large};
use crate::Note;
use crate::drawing::Drawing;
use crate::mesh::{MeshOptions, for_each_patch};
use crate::remoteness::Remoteness;

/// It must not start with "solid", which marks the text form.
const TITLE: &str = "Binary STL from ff3dc";
const TITLE_BYTES: usize = 80;

pub fn write(drawing: &Drawing, output: &mut Output) -> io::Result<()> {
    write!(output, "{TITLE:TITLE_BYTES$}\0\0\0\0")?;
    let mut count = 0_u32;
    let options = choose_options(drawing)?;
    for_each_patch(drawing, &options, &mut |patch| {
        let (vertices, _) = patch.finite_vertices();
        for triangle in &patch.triangles {
            let [a, b, c] = triangle
                .map(|index| vertices[usize::from(index)].position)
                .map(|point| Vec3::new(point.x, -point.z, point.y) + 0.0);
            if a == b || b == c || c == a {
                continue;
            }
            let normal = (b.as_dvec3() - a.as_dvec3()).cross(c.as_dvec3() - a.as_dvec3()).normalize_or_zero();
            output.write_all(bytemuck::bytes_of(&[normal.as_vec3(), a, b, c]))?;
            output.write_all(&[0; 2])?;
            count = count.checked_add(1).ok_or_else(|| too_large("which holds 4 billion triangles"))?;
        }
        Ok(Some(patch))
    })?;
    output.seek(SeekFrom::Start(TITLE_BYTES as u64))?;
    output.write_all(&count.to_le_bytes())
}

/// The format has no way to say where a model stands, and a printer does not mind.
fn choose_options(drawing: &Drawing) -> io::Result<MeshOptions> {
    let has_vertex_colors = drawing.survey.look_count().is_none();
    let in_place = MeshOptions { has_tubes: true, has_vertex_colors, is_watertight: true, ..MeshOptions::default() };
    if !Remoteness::of(drawing, &in_place)?.loses_detail() {
        return Ok(in_place);
    }
    let moved = MeshOptions { origin: drawing.survey.origin(), ..in_place };
    if moved.origin != DVec3::ZERO {
        drawing.note(Note::MovedStl(moved.origin.as_vec3().into()));
    }
    if Remoteness::of(drawing, &moved)?.loses_detail() {
        drawing.note(Note::LostDetail);
    }
    Ok(moved)
}
