//! Binary STL.

use std::io::{self, Seek, SeekFrom, Write};

use super::{Output, too_large};
use crate::mesh::within_range;
use crate::printing::Print;

/// It must not start with "solid", which marks the text form.
const TITLE: &str = "Binary STL from ff3dc";
const TITLE_BYTES: usize = 80;

pub fn write(print: &Print, output: &mut Output) -> io::Result<()> {
    write!(output, "{TITLE:TITLE_BYTES$}\0\0\0\0")?;
    let mut count = 0_u32;
    print.for_each_mesh(|mesh| {
        let points: Vec<_> = mesh.vertices.iter().map(|&point| within_range(point).as_vec3() + 0.0).collect();
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|index| points[index as usize]);
            if a == b || b == c || c == a {
                continue;
            }
            let normal = (b.as_dvec3() - a.as_dvec3()).cross(c.as_dvec3() - a.as_dvec3()).normalize_or_zero();
            output.write_all(bytemuck::bytes_of(&[normal.as_vec3(), a, b, c]))?;
            output.write_all(&[0; 2])?;
            count = count.checked_add(1).ok_or_else(|| too_large("which holds 4 billion triangles"))?;
        }
        Ok(())
    })?;
    output.seek(SeekFrom::Start(TITLE_BYTES as u64))?;
    output.write_all(&count.to_le_bytes())
}
