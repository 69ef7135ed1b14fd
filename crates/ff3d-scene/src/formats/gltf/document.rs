//! The parts of a glTF document that describe data: views, accessors, materials and primitives.

use std::collections::BTreeMap;
use std::io;

use bytemuck::{Pod, cast_slice};
use glam::Vec3;
use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Stride, Target, View};
use gltf_json::extensions::material::{Material as MaterialExtensions, Unlit};
use gltf_json::material::{AlphaMode, EmissiveFactor, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Index, Root};
use rustc_hash::FxHashMap;

use super::binary::Binary;
use crate::material::{Material, VertexColor};
use crate::mesh::Patch;

const UNLIT: &str = "KHR_materials_unlit";

pub struct Document {
    pub root: Root,
    pub binary: Binary,
    materials: FxHashMap<(Material, Shading), Index<gltf_json::Material>>,
}

/// Lines have no normals, so they are unlit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shading {
    Lit,
    Unlit,
}

/// Where the elements of an accessor are.
#[derive(Clone, Copy)]
pub struct Column {
    pub view: Index<View>,
    pub offset: usize,
    pub count: usize,
}

/// What a vertex can have, other than a position.
#[derive(Clone, Copy)]
pub enum Attribute {
    Normal,
    Color,
    Radius,
    Finish,
    Order,
}

impl Document {
    pub fn new(binary: Binary) -> Document {
        let mut root = Root::default();
        root.asset.generator = Some(concat!("ff3dc ", env!("CARGO_PKG_VERSION")).to_owned());
        Document { root, binary, materials: FxHashMap::default() }
    }

    pub fn view(&mut self, offset: u64, length: usize, stride: Option<usize>, target: Option<Target>) -> Index<View> {
        self.root.push(View {
            buffer: Index::new(0),
            byte_length: length.into(),
            byte_offset: Some(offset.into()),
            byte_stride: stride.map(Stride),
            target: target.map(Valid),
            name: None,
            extensions: None,
            extras: None,
        })
    }

    pub fn store<T: Pod>(&mut self, items: &[T], target: Option<Target>) -> io::Result<Column> {
        let offset = self.binary.append(cast_slice(items))?;
        let stride = (target == Some(Target::ArrayBuffer)).then_some(size_of::<T>());
        Ok(Column { view: self.view(offset, size_of_val(items), stride, target), offset: 0, count: items.len() })
    }

    pub fn accessor(&mut self, column: Column, shape: Type, component: ComponentType) -> Index<Accessor> {
        self.root.push(Accessor {
            buffer_view: Some(column.view),
            byte_offset: (column.offset > 0).then(|| column.offset.into()),
            count: column.count.into(),
            component_type: Valid(GenericComponentType(component)),
            type_: Valid(shape),
            normalized: component == ComponentType::U16 && shape == Type::Vec4,
            min: None,
            max: None,
            sparse: None,
            name: None,
            extensions: None,
            extras: None,
        })
    }

    pub fn bounded_floats(&mut self, column: Column, shape: Type, [low, high]: [&[f32]; 2]) -> Index<Accessor> {
        let index = self.accessor(column, shape, ComponentType::F32);
        let accessor = &mut self.root.accessors[index.value()];
        (accessor.min, accessor.max) = (Some(low.into()), Some(high.into()));
        index
    }

    pub fn primitive(
        &mut self,
        mode: Mode,
        (positions, bounds): (Column, [Vec3; 2]),
        others: impl IntoIterator<Item = (Attribute, Column)>,
    ) -> Primitive {
        let positions = self.bounded_floats(positions, Type::Vec3, [bounds[0].as_ref(), bounds[1].as_ref()]);
        let mut attributes = BTreeMap::from([(Valid(Semantic::Positions), positions)]);
        for (attribute, column) in others {
            let (semantic, shape, component) = match attribute {
                Attribute::Normal => (Semantic::Normals, Type::Vec3, ComponentType::F32),
                Attribute::Color => (Semantic::Colors(0), Type::Vec4, ComponentType::U16),
                Attribute::Radius => (Semantic::Extras("RADIUS".to_owned()), Type::Scalar, ComponentType::F32),
                Attribute::Finish => (Semantic::Extras("FINISH".to_owned()), Type::Vec4, ComponentType::U16),
                Attribute::Order => (Semantic::Extras("ORDER".to_owned()), Type::Scalar, ComponentType::F32),
            };
            attributes.insert(Valid(semantic), self.accessor(column, shape, component));
        }
        let mode = Valid(mode);
        Primitive { attributes, mode, indices: None, material: None, targets: None, extensions: None, extras: None }
    }

    /// Takes [`Patch::finite_bounds`], if they are known.
    pub fn store_patch(&mut self, patch: &Patch, bounds: Option<[Vec3; 2]>) -> io::Result<Primitive> {
        let (vertices, bounds) =
            bounds.map_or_else(|| patch.finite_vertices(), |known| (patch.vertices[..].into(), known));
        let vertices = self.store(&vertices, Some(Target::ArrayBuffer))?;
        let mut others = vec![(Attribute::Normal, Column { offset: size_of::<Vec3>(), ..vertices })];
        if !patch.colors.is_empty() {
            others.push((Attribute::Color, self.store(&patch.colors, Some(Target::ArrayBuffer))?));
        }
        if !patch.orders.is_empty() {
            others.push((Attribute::Order, self.store(&patch.orders, Some(Target::ArrayBuffer))?));
        }
        let indices = self.store(patch.triangles.as_flattened(), Some(Target::ElementArrayBuffer))?;
        let material = self.material(patch.material, Shading::Lit);
        self.root.materials[material.value()].double_sided |= patch.is_two_sided;
        Ok(Primitive {
            indices: Some(self.accessor(indices, Type::Scalar, ComponentType::U16)),
            material: Some(material),
            ..self.primitive(Mode::Triangles, (vertices, bounds), others)
        })
    }

    /// The same triangles, all in one colour.
    pub fn colored(&mut self, mut primitive: Primitive, color: VertexColor) -> io::Result<Primitive> {
        let positions = primitive.attributes[&Valid(Semantic::Positions)];
        let count = self.root.accessors[positions.value()].count.0 as usize;
        let colors = self.store(&vec![color; count], Some(Target::ArrayBuffer))?;
        primitive.attributes.insert(Valid(Semantic::Colors(0)), self.accessor(colors, Type::Vec4, ComponentType::U16));
        Ok(primitive)
    }

    pub fn material(&mut self, material: Material, shading: Shading) -> Index<gltf_json::Material> {
        if shading == Shading::Unlit && self.root.extensions_used.is_empty() {
            self.root.extensions_used.push(UNLIT.to_owned());
        }
        *self.materials.entry((material, shading)).or_insert_with(|| self.root.push(describe(material, shading)))
    }
}

fn describe(material: Material, shading: Shading) -> gltf_json::Material {
    let (is_unlit, [metal, roughness]) = (shading == Shading::Unlit, material.finish().shares());
    gltf_json::Material {
        name: Some(material.name() + if is_unlit { " lines" } else { "" }),
        pbr_metallic_roughness: PbrMetallicRoughness {
            base_color_factor: PbrBaseColorFactor(material.color()),
            metallic_factor: StrengthFactor(metal),
            roughness_factor: StrengthFactor(roughness),
            ..PbrMetallicRoughness::default()
        },
        emissive_factor: EmissiveFactor(if is_unlit { [0.0; 3] } else { material.emission() }),
        alpha_mode: Valid(if material.is_translucent() { AlphaMode::Blend } else { AlphaMode::Opaque }),
        extensions: is_unlit.then_some(MaterialExtensions { unlit: Some(Unlit {}) }),
        ..Default::default()
    }
}
