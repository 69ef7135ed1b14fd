//! STL, binary or text.

use std::collections::HashMap;

use ff3d_solids::{Soup, Workshop};
use glam::DVec3;

use crate::{Asset, Error, Format};

type Triangle = [DVec3; 3];

const HEADER_BYTES: usize = 80;
const RECORD_BYTES: usize = 50;

/// Gives an `Ff3dMesh`.
pub fn decode_mesh(file: &[u8]) -> Result<Asset, Error> {
    let triangles = read_triangles(file)?;
    // A coordinate must fit the 32 bits of a scene.
    if let Some(index) = triangles.iter().position(|corners| !corners.iter().all(|point| point.as_vec3().is_finite())) {
        return Err(Error::NotANumber { triangle: index + 1 });
    }
    check_closed(&triangles)?;
    let (mut vertices, mut known) = (Vec::new(), HashMap::new());
    let mut index = |&corner: &DVec3| {
        *known.entry(corner.to_array().map(f64::to_bits)).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    };
    let indices: Vec<u8> = triangles.as_flattened().iter().flat_map(|corner| index(corner).to_ne_bytes()).collect();
    let mut asset = Asset::starting_with([vertices.len(), triangles.len()]);
    asset.add_numbers(vertices.iter().flat_map(DVec3::to_array));
    asset.bytes.extend(indices);
    Ok(asset)
}

/// By the rule that makes the solid when the program runs.
fn check_closed(triangles: &[Triangle]) -> Result<(), Error> {
    if triangles.is_empty() {
        return Err(Error::NoTriangles);
    }
    let mut soup = Soup::default();
    soup.add(triangles, 0);
    let sorted = soup.sort(&Workshop::unlimited()).map_err(|_| Error::TooManyTriangles)?;
    match sorted.sheets.free_edge() {
        Some(place) => Err(Error::NotClosed((place.as_vec3() + 0.0).to_array())),
        None if sorted.solids.is_empty() => Err(Error::NoTriangles),
        None => Ok(()),
    }
}

/// A binary file's header may say anything, even "solid", so its size and its zero bytes decide.
fn read_triangles(file: &[u8]) -> Result<Vec<Triangle>, Error> {
    let format = Format::of(file)?;
    let counted = file.get(HEADER_BYTES..).and_then(<[u8]>::split_first_chunk);
    let counted = counted.map(|(count, records)| (u32::from_le_bytes(*count), records));
    let text = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    let is_text = !file.iter().take(HEADER_BYTES + 4).any(|&byte| byte == 0);
    let starts_as_text = text.trim_ascii_start().get(..5).is_some_and(|word| word.eq_ignore_ascii_case(b"solid"));
    match (counted, format) {
        (Some((count, records)), _) if records.len() == count as usize * RECORD_BYTES => read_binary(count, records),
        _ if is_text && starts_as_text => Words { rest: text, line: 1 }.read_solids(),
        (Some((count, records)), None | Some(Format::Stl)) if !is_text => read_binary(count, records),
        (_, Some(Format::Stl)) => Err(Error::CutShort(Format::Stl)),
        (_, found) => Err(Error::WrongFormat { found, wanted: "an STL mesh" }),
    }
}

fn read_binary(promised: u32, records: &[u8]) -> Result<Vec<Triangle>, Error> {
    let (records, _) = records.as_chunks::<RECORD_BYTES>();
    let wrong_count = Error::WrongTriangleCount { promised, found: records.len() };
    // Some writers never go back to fill the count in.
    let records = if promised == 0 { records } else { records.get(..promised as usize).ok_or(wrong_count)? };
    let triangle = |record: &[u8; RECORD_BYTES]| {
        let number = |index: usize| f64::from(f32::from_le_bytes(record.as_chunks().0[index]));
        // The normal comes first.
        [3, 6, 9].map(|first| DVec3::new(number(first), number(first + 1), number(first + 2)))
    };
    Ok(records.iter().map(triangle).collect())
}

struct Words<'a> {
    rest: &'a [u8],
    line: usize,
}

impl<'a> Words<'a> {
    fn read_solids(mut self) -> Result<Vec<Triangle>, Error> {
        let mut triangles = Vec::new();
        while self.take("solid") {
            self.skip_name();
            while self.take("facet") {
                triangles.push(self.read_facet()?);
            }
            if !self.take("endsolid") && !self.rest.is_empty() {
                return Err(self.unexpected("`facet` or `endsolid`"));
            }
            self.skip_name();
        }
        Ok(triangles)
    }

    fn read_facet(&mut self) -> Result<Triangle, Error> {
        // Its normal is often zero, or no number at all.
        if self.take("normal") {
            (0..3).for_each(|_| self.advance());
        }
        self.expect("`outer`")?;
        self.expect("`loop`")?;
        let triangle = [self.read_vertex()?, self.read_vertex()?, self.read_vertex()?];
        self.expect("`endloop`")?;
        self.expect("`endfacet`").map(|()| triangle)
    }

    fn read_vertex(&mut self) -> Result<DVec3, Error> {
        self.expect("`vertex`")?;
        Ok(DVec3::new(self.read_number()?, self.read_number()?, self.read_number()?))
    }

    fn read_number(&mut self) -> Result<f64, Error> {
        let word = str::from_utf8(self.peek()).unwrap_or_default();
        // Some writers use their country's decimal comma.
        let number =
            word.parse().or_else(|_| word.replace(',', ".").parse()).map_err(|_| self.unexpected("a number"))?;
        self.advance();
        Ok(number)
    }

    /// It may be empty, or several words.
    fn skip_name(&mut self) {
        let line = self.line;
        let is_keyword = |word: &[u8]| word.eq_ignore_ascii_case(b"facet");
        while !self.peek().is_empty() && self.line == line && !(is_keyword(self.peek()) && self.is_before_normal()) {
            self.advance();
        }
    }

    fn is_before_normal(&self) -> bool {
        let mut ahead = Words { ..*self };
        ahead.advance();
        ahead.take("normal")
    }

    fn expect(&mut self, quoted: &'static str) -> Result<(), Error> {
        if self.take(quoted.trim_matches('`')) { Ok(()) } else { Err(self.unexpected(quoted)) }
    }

    fn take(&mut self, keyword: &str) -> bool {
        let is_next = self.peek().eq_ignore_ascii_case(keyword.as_bytes());
        if is_next {
            self.advance();
        }
        is_next
    }

    fn advance(&mut self) {
        let length = self.peek().len();
        self.rest = &self.rest[length..];
    }

    /// Moves up to the next word, which is empty at the end.
    fn peek(&mut self) -> &'a [u8] {
        while let [space, rest @ ..] = self.rest
            && space.is_ascii_whitespace()
        {
            self.line += usize::from(*space == b'\n' || (*space == b'\r' && !rest.starts_with(b"\n")));
            self.rest = rest;
        }
        self.rest.split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }

    fn unexpected(&mut self, wanted: &'static str) -> Error {
        let word = self.peek();
        if word.len() == self.rest.len() {
            return Error::CutShort(Format::Stl);
        }
        let found = String::from_utf8_lossy(&word[..word.len().min(30)]).into_owned();
        Error::UnexpectedWord { line: self.line, wanted, found }
    }
}
