//! The nodes of a scene: one for each group, with its solids and its slices of time as children.

use std::collections::BTreeMap;
use std::io;

use ff3d_solids::Repaint;
use glam::{DMat3, DQuat, DVec3};
use gltf_json::mesh::Primitive as MeshPart;
use gltf_json::scene::UnitQuaternion;
use gltf_json::{Extras, Index, Mesh, Node};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::document::{Document, Shading};
use crate::copies::ModelCopy;
use crate::drawing::Drawing;
use crate::material::Material;
use crate::mesh::{FINEST_SIDES, MeshOptions, Part, PrimitiveMesh, model_patches};
use crate::survey::MOST_MATERIALS;
use crate::{GroupId, Look, Primitive, PrimitiveKind};

const MODEL_NAME: &str = "solid";

pub struct Objects<'a> {
    document: &'a mut Document,
    drawing: &'a Drawing,
    options: &'a MeshOptions,
    groups: BTreeMap<GroupId, Node>,
    /// The nodes that an animation reveals, each with its slice.
    timed: Vec<(Index<Node>, u32)>,
    solid_meshes: FxHashMap<(PrimitiveKind, Look), Index<Mesh>>,
    solid_shapes: FxHashMap<PrimitiveKind, MeshPart>,
    model_meshes: FxHashMap<(usize, Repaint), Option<Index<Mesh>>>,
    /// Each with the look that it had in the first copy.
    model_parts: FxHashMap<usize, Vec<(MeshPart, Look)>>,
}

pub fn extras(value: &Value) -> Extras {
    serde_json::value::to_raw_value(value).ok()
}

impl<'a> Objects<'a> {
    pub fn new(document: &'a mut Document, drawing: &'a Drawing, options: &'a MeshOptions) -> Objects<'a> {
        let (groups, timed, solid_meshes, solid_shapes, model_meshes, model_parts) = Default::default();
        Objects { document, drawing, options, groups, timed, solid_meshes, solid_shapes, model_meshes, model_parts }
    }

    pub fn add_part(&mut self, part: Part, primitives: Vec<MeshPart>) {
        let group_name = self.drawing.group_name(part.group);
        if self.options.timeline.is_none() {
            self.groups.entry(part.group).or_default().mesh = Some(self.mesh(group_name.to_owned(), primitives));
            return;
        }
        let name = format!("{group_name} {:03}", part.slice + 1);
        let mesh = Some(self.mesh(name.clone(), primitives));
        self.add_child(part, Node { name: Some(name), mesh, ..Node::default() });
    }

    pub fn add_primitive(&mut self, solid: &Primitive) -> io::Result<()> {
        let node = Node {
            name: Some(name_of(solid.kind).to_owned()),
            mesh: Some(self.solid_mesh(solid)?),
            rotation: Some(rotation(solid.frame.rotation())),
            scale: Some(solid.size.as_vec3().to_array()),
            ..Node::default()
        };
        self.add_solid(node, solid.frame.position, solid.group, solid.order);
        Ok(())
    }

    pub fn add_copy(&mut self, copy: &ModelCopy) -> io::Result<()> {
        let Some(mesh) = self.model_mesh(copy)? else { return Ok(()) };
        let node = Node {
            name: Some(MODEL_NAME.to_owned()),
            mesh: Some(mesh),
            rotation: (copy.rotation != DMat3::IDENTITY).then(|| rotation(copy.rotation)),
            scale: Some([copy.scale as f32; 3]).filter(|&scale| scale != [1.0; 3]),
            ..Node::default()
        };
        self.add_solid(node, copy.position, copy.group, copy.order);
        Ok(())
    }

    fn add_solid(&mut self, node: Node, position: DVec3, group: GroupId, order: u64) {
        let extras = self.options.has_orders.then(|| json!({ "order": order })).as_ref().and_then(extras);
        let node = Node { translation: translation(position - self.options.origin), extras, ..node };
        self.add_child(self.options.part(group, order as f64), node);
    }

    /// Copies share their vertices, and those in one paint share a mesh. `None` if 32-bit floats leave nothing of it.
    fn model_mesh(&mut self, copy: &ModelCopy) -> io::Result<Option<Index<Mesh>>> {
        if let Some(&mesh) = self.model_meshes.get(&(copy.model, copy.repaint)) {
            return Ok(mesh);
        }
        let parts = self.model_parts(copy)?;
        let mesh = (!parts.is_empty()).then(|| self.mesh(MODEL_NAME.to_owned(), parts));
        self.model_meshes.insert((copy.model, copy.repaint), mesh);
        Ok(mesh)
    }

    fn model_parts(&mut self, copy: &ModelCopy) -> io::Result<Vec<MeshPart>> {
        if let Some(parts) = self.model_parts.get(&copy.model) {
            let repainted = |(part, look): &(MeshPart, Look)| {
                let material = self.document.material(Material::Plain(copy.look(look.bits())), Shading::Lit);
                MeshPart { material: Some(material), ..part.clone() }
            };
            return Ok(parts.iter().map(repainted).collect());
        }
        // Colours in the vertices could not be shared by a copy in another paint.
        let model = &self.drawing.copies.models[copy.model];
        let has_vertex_colors =
            self.options.has_vertex_colors && (model.copies == 1 || model.looks.len() > MOST_MATERIALS);
        let mut parts = Vec::new();
        for patch in model_patches(model, copy, &MeshOptions { has_vertex_colors, ..*self.options })? {
            let part = self.document.store_patch(&patch, None)?;
            if let Material::Plain(look) = patch.material {
                self.model_parts.entry(copy.model).or_default().push((part.clone(), look));
            }
            parts.push(part);
        }
        Ok(parts)
    }

    /// Solids of one kind share their vertices, and those of one look too share a mesh.
    fn solid_mesh(&mut self, &Primitive { kind, look, .. }: &Primitive) -> io::Result<Index<Mesh>> {
        if let Some(&mesh) = self.solid_meshes.get(&(kind, look)) {
            return Ok(mesh);
        }
        let route = self.options.route(look, GroupId::default(), 0.0);
        let shape = match self.solid_shapes.get(&kind) {
            Some(shape) => shape.clone(),
            None => self
                .document
                .store_patch(&PrimitiveMesh::new(kind, FINEST_SIDES).with_material(route.material), None)?,
        };
        self.solid_shapes.insert(kind, shape.clone());
        let shape = if let Some(color) = route.color { self.document.colored(shape, color)? } else { shape };
        let primitive = MeshPart { material: Some(self.document.material(route.material, Shading::Lit)), ..shape };
        let mesh = self.mesh(name_of(kind).to_owned(), vec![primitive]);
        self.solid_meshes.insert((kind, look), mesh);
        Ok(mesh)
    }

    fn mesh(&mut self, name: String, primitives: Vec<MeshPart>) -> Index<Mesh> {
        self.document.root.push(Mesh { name: Some(name), primitives, weights: None, extensions: None, extras: None })
    }

    fn add_child(&mut self, part: Part, node: Node) {
        let child = self.document.root.push(node);
        self.groups.entry(part.group).or_default().children.get_or_insert_default().push(child);
        self.timed.push((child, part.slice));
    }

    /// Animates the nodes if there is a timeline, and gives the scene's roots.
    pub fn finish(mut self) -> io::Result<Vec<Index<Node>>> {
        if let Some(timeline) = self.options.timeline {
            super::replay::animate(self.document, timeline, &self.timed)?;
        }
        // Some readers reject a scene that has no list of nodes, and the list may not be empty.
        if self.groups.is_empty() {
            self.groups.insert(GroupId::default(), Node::default());
        }
        let add = |(group, node): (GroupId, Node)| {
            let name = Some(self.drawing.group_name(group).to_owned());
            self.document.root.push(Node { name, translation: translation(self.options.origin), ..node })
        };
        Ok(self.groups.into_iter().map(add).collect())
    }
}

pub fn rotation(matrix: DMat3) -> UnitQuaternion {
    UnitQuaternion(DQuat::from_mat3(&matrix).normalize().as_quat().to_array())
}

fn translation(offset: DVec3) -> Option<[f32; 3]> {
    (offset != DVec3::ZERO).then(|| offset.as_vec3().to_array())
}

fn name_of(kind: PrimitiveKind) -> &'static str {
    match kind {
        PrimitiveKind::Sphere => "sphere",
        PrimitiveKind::Cuboid => "cuboid",
        PrimitiveKind::Cylinder => "cylinder",
        PrimitiveKind::Cone => "cone",
    }
}
