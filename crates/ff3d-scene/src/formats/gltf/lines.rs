//! Stores blocks of lines. Blocks that are alike and follow each other in the buffer become one primitive.

use std::io;

use bytemuck::{cast, cast_slice};
use glam::Vec3;
use gltf_json::buffer::Target;
use gltf_json::mesh::{Mode, Primitive};

use super::document::{Attribute, Column, Document, Shading};
use crate::material::{Material, vertex_color, vertex_finish};
use crate::mesh::{LineBlock, Part};
use crate::{Finish, Look};

/// Viewers load a primitive into one array, whose size they limit.
const MOST_VERTICES: usize = 1 << 22;

#[derive(Default)]
pub struct LineStore {
    stretches: Vec<Stretch>,
    interleaved: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
struct Kind {
    part: Part,
    /// A block of one look needs no colours in its vertices, which saves two fifths of its size.
    material: Material,
    /// Each vertex also has a radius, a glow and a finish.
    is_curve: bool,
    has_orders: bool,
}

struct Stretch {
    kind: Kind,
    offset: u64,
    vertices: usize,
    bounds: [Vec3; 2],
}

impl Kind {
    fn has_colors(self) -> bool {
        matches!(self.material, Material::VertexColored { .. })
    }

    fn stride(self) -> usize {
        12 + 8 * usize::from(self.has_colors()) + 12 * usize::from(self.is_curve) + 4 * usize::from(self.has_orders)
    }
}

impl LineStore {
    pub fn add(&mut self, block: &LineBlock, [low, high]: [Vec3; 2], document: &mut Document) -> io::Result<()> {
        let is_curve = !block.radii.is_empty();
        let material = match block.looks[..] {
            [look] if !is_curve => Material::Plain(Look::opaque(look.rgb).with_opacity(look.opacity())),
            _ => Material::VertexColored {
                is_translucent: block.looks.iter().any(|look| !look.is_opaque()),
                glow: [0; 3],
                finish: Finish::MATT,
            },
        };
        let kind = Kind { part: block.part, material, is_curve, has_orders: !block.orders.is_empty() };
        let is_bare = !kind.has_colors() && !kind.has_orders;
        let offset =
            document.binary.append(if is_bare { cast_slice(&block.segments) } else { self.interleave(block, kind) })?;

        let vertices = 2 * block.segments.len();
        let is_continued = |last: &&mut Stretch| {
            last.kind == kind
                && last.offset + (last.vertices * kind.stride()) as u64 == offset
                && last.vertices < MOST_VERTICES
        };
        match self.stretches.last_mut().filter(is_continued) {
            Some(last) => {
                (last.vertices, last.bounds) =
                    (last.vertices + vertices, [last.bounds[0].min(low), last.bounds[1].max(high)])
            }
            None => self.stretches.push(Stretch { kind, offset, vertices, bounds: [low, high] }),
        }
        Ok(())
    }

    fn interleave(&mut self, block: &LineBlock, kind: Kind) -> &[u8] {
        let words = kind.stride() / 4;
        self.interleaved.resize(2 * words * block.segments.len(), 0);
        for (index, (pair, segment)) in self.interleaved.chunks_exact_mut(2 * words).zip(&block.segments).enumerate() {
            let color: Option<[u32; 2]> = kind.has_colors().then(|| cast(vertex_color(block.look(index))));
            for (end, vertex) in pair.chunks_exact_mut(words).enumerate() {
                vertex[..3].copy_from_slice(cast_slice(&segment[3 * end..][..3]));
                if let Some(color) = color {
                    vertex[3..5].copy_from_slice(&color);
                }
                if kind.is_curve {
                    vertex[5] = block.radii[index][end].to_bits();
                    vertex[6..8].copy_from_slice(&cast::<_, [u32; 2]>(vertex_finish(block.look(index))));
                }
                if kind.has_orders {
                    vertex[words - 1] = (block.orders[index] + end as f32).to_bits();
                }
            }
        }
        cast_slice(&self.interleaved)
    }

    pub fn into_primitives(self, document: &mut Document) -> Vec<(Part, Primitive)> {
        let describe = |Stretch { kind, offset, vertices, bounds }| {
            let view = document.view(offset, vertices * kind.stride(), Some(kind.stride()), Some(Target::ArrayBuffer));
            let at = |offset| Column { view, offset, count: vertices };
            let colors = kind.has_colors().then_some((Attribute::Color, at(12)));
            let orders = kind.has_orders.then_some((Attribute::Order, at(kind.stride() - 4)));
            let of_curves =
                [(Attribute::Radius, at(20)), (Attribute::Finish, at(24))].into_iter().filter(|_| kind.is_curve);
            let primitive =
                document.primitive(Mode::Lines, (at(0), bounds), colors.into_iter().chain(of_curves).chain(orders));
            (kind.part, Primitive { material: Some(document.material(kind.material, Shading::Unlit)), ..primitive })
        };
        self.stretches.into_iter().map(describe).collect()
    }
}
