//! The nodes of a scene: one for each group, with its solids and its slices of time as children.

use std::collections::BTreeMap;
use std::io;

use glam::{DQuat, DVec3};
use gltf_json::mesh::Primitive;
use gltf_json::scene::UnitQuaternion;
use gltf_json::{Extras, Index, Mesh, Node};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::document::{Document, Shading};
use crate::drawing::Drawing;
use crate::mesh::{FINEST_SIDES, MeshOptions, Part, SolidMesh};
use crate::{GroupId, Look, Solid, SolidKind};

pub struct Objects<'a> {
    document: &'a mut Document,
    drawing: &'a Drawing,
    options: &'a MeshOptions,
    groups: BTreeMap<GroupId, Node>,
    /// The nodes that an animation reveals, each with its slice.
    timed: Vec<(Index<Node>, u32)>,
    solid_meshes: FxHashMap<(SolidKind, Look), Index<Mesh>>,
    solid_shapes: FxHashMap<SolidKind, Primitive>,
}

pub fn extras(value: &Value) -> Extras {
    serde_json::value::to_raw_value(value).ok()
}

impl<'a> Objects<'a> {
    pub fn new(document: &'a mut Document, drawing: &'a Drawing, options: &'a MeshOptions) -> Objects<'a> {
        let (groups, timed, solid_meshes, solid_shapes) = Default::default();
        Objects { document, drawing, options, groups, timed, solid_meshes, solid_shapes }
    }

    pub fn add_part(&mut self, part: Part, primitives: Vec<Primitive>) {
        let group_name = self.drawing.group_name(part.group);
        if self.options.timeline.is_none() {
            self.groups.entry(part.group).or_default().mesh = Some(self.mesh(group_name.to_owned(), primitives));
            return;
        }
        let name = format!("{group_name} {:03}", part.slice + 1);
        let mesh = Some(self.mesh(name.clone(), primitives));
        self.add_child(part, Node { name: Some(name), mesh, ..Node::default() });
    }

    pub fn add_solid(&mut self, solid: &Solid) -> io::Result<()> {
        let rotation = DQuat::from_mat3(&solid.frame.rotation()).normalize().as_quat();
        let node = Node {
            name: Some(name_of(solid.kind).to_owned()),
            mesh: Some(self.solid_mesh(solid)?),
            translation: translation(solid.frame.position - self.options.origin),
            rotation: Some(UnitQuaternion(rotation.to_array())),
            scale: Some(solid.size.as_vec3().to_array()),
            extras: self.options.has_orders.then(|| json!({ "order": solid.order })).as_ref().and_then(extras),
            ..Node::default()
        };
        self.add_child(self.options.part(solid.group, solid.order as f64), node);
        Ok(())
    }

    /// Solids of one kind share their vertices, and those of one look too share a mesh.
    fn solid_mesh(&mut self, &Solid { kind, look, .. }: &Solid) -> io::Result<Index<Mesh>> {
        if let Some(&mesh) = self.solid_meshes.get(&(kind, look)) {
            return Ok(mesh);
        }
        let route = self.options.route(look, GroupId::default(), 0.0);
        let shape = match self.solid_shapes.get(&kind) {
            Some(shape) => shape.clone(),
            None => self.document.store_patch(&SolidMesh::new(kind, FINEST_SIDES).with_material(route.material))?,
        };
        self.solid_shapes.insert(kind, shape.clone());
        let shape = if let Some(color) = route.color { self.document.colored(shape, color)? } else { shape };
        let primitive = Primitive { material: Some(self.document.material(route.material, Shading::Lit)), ..shape };
        let mesh = self.mesh(name_of(kind).to_owned(), vec![primitive]);
        self.solid_meshes.insert((kind, look), mesh);
        Ok(mesh)
    }

    fn mesh(&mut self, name: String, primitives: Vec<Primitive>) -> Index<Mesh> {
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

fn translation(offset: DVec3) -> Option<[f32; 3]> {
    (offset != DVec3::ZERO).then(|| offset.as_vec3().to_array())
}

fn name_of(kind: SolidKind) -> &'static str {
    match kind {
        SolidKind::Sphere => "sphere",
        SolidKind::Cuboid => "cuboid",
        SolidKind::Cylinder => "cylinder",
        SolidKind::Cone => "cone",
    }
}
