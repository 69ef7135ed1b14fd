//! From loose triangles, wound any way, to the solids that they enclose and the sheets that are left over.

mod cavities;
mod cells;
mod sheets;
mod welding;

use glam::DVec3;
pub use sheets::Sheets;

use crate::edges::Edges;
use crate::{Error, Face, LookId, Mesh, Solid, Workshop};

/// Sorting takes several times the memory of the mesh that it makes.
const WORKING_COPIES: u64 = 8;

#[derive(Default)]
pub struct Soup {
    corners: Vec<[DVec3; 3]>,
    looks: Vec<LookId>,
}

pub struct Sorted {
    /// They may overlap each other.
    pub solids: Vec<Solid>,
    pub sheets: Sheets,
}

impl Soup {
    pub fn add(&mut self, triangles: &[[DVec3; 3]], look: LookId) {
        self.corners.extend_from_slice(triangles);
        self.looks.resize(self.corners.len(), look);
    }

    pub fn add_sheets(&mut self, sheets: &Sheets) {
        self.corners.extend(sheets.triangles());
        self.looks.extend(sheets.0.faces.iter().map(|face| face.look));
    }

    pub fn len(&self) -> usize {
        self.corners.len()
    }

    pub fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    /// Whether these triangles leave no edge open among themselves, as they are wound.
    pub fn is_closed(triangles: &[[DVec3; 3]]) -> bool {
        if triangles.len() < 4 {
            return false;
        }
        let key = |point: DVec3| (point + 0.0).to_array().map(|value| value.to_bits() ^ value.to_bits() >> 32);
        let mut balance = rustc_hash::FxHashMap::<_, i32>::default();
        for [from, to] in triangles.iter().flat_map(|corners| crate::flat::sides(corners)).map(|ends| ends.map(key)) {
            *balance.entry([from.min(to), from.max(to)]).or_default() += from.cmp(&to) as i32;
        }
        balance.values().all(|&surplus| surplus == 0)
    }

    /// A closed surface inside another, wound consistently and the opposite way to it, is a cavity.
    pub fn sort(self, workshop: &Workshop) -> Result<Sorted, Error> {
        workshop.afford_triangles(WORKING_COPIES * self.len() as u64)?;
        let face = Face::new(0);
        let (mut mesh, near) = welding::weld(&self.corners, self.looks.iter().map(|&look| face.with_look(look)));
        drop(self);
        let mut edges = Edges::of(&mesh);
        if let Some(mended) = welding::split_at_junctions(&mesh, &edges, near) {
            edges = Edges::of(&mended);
            mesh = mended;
        }
        let (shells, rest): (_, Mesh) = cells::shells(&mesh, &edges);
        Ok(Sorted { solids: cavities::hollow_out(shells), sheets: Sheets(rest) })
    }

    /// The one solid that all of it encloses.
    pub fn enclose(self, workshop: &Workshop) -> Result<Solid, Error> {
        let Sorted { solids, sheets } = self.sort(workshop)?;
        sheets.free_edge().map_or_else(|| Ok(Solid::gather(solids)), |place| Err(Error::NotClosed(place)))
    }
}
