//! Reads a GLB file with a reader that we did not write, and an STL file.

use std::collections::HashMap;
use std::path::Path;

use glam::{DMat4, DVec3, Mat4, Vec3};
use gltf::mesh::Mode;

/// In world space, with sRGB colours.
pub struct Scene {
    pub document: gltf::Document,
    pub segments: Vec<([DVec3; 2], [u8; 3])>,
    pub triangles: Vec<([DVec3; 3], [u8; 3])>,
    /// For each triangle, as stored.
    pub normals: Vec<[DVec3; 3]>,
}

impl Scene {
    pub fn read(path: &Path) -> Scene {
        let file = gltf::Gltf::open(path).unwrap();
        let mut scene =
            Scene { document: file.document.clone(), segments: Vec::new(), triangles: Vec::new(), normals: Vec::new() };
        for node in file.scenes().flat_map(|scene| scene.nodes()) {
            scene.add(&node, DMat4::IDENTITY, file.blob.as_deref());
        }
        scene
    }

    /// It has only triangles, all black.
    pub fn of_triangles(corners: impl Iterator<Item = [DVec3; 3]>) -> Scene {
        let document = gltf::Document::from_json_without_validation(Default::default());
        let triangles = corners.map(|corners| (corners, [0; 3])).collect();
        Scene { document, segments: Vec::new(), triangles, normals: Vec::new() }
    }

    pub fn of_stl(bytes: &[u8]) -> Scene {
        let point = |bytes: &[u8]| {
            DVec3::from_array([0, 4, 8].map(|at| f32::from_le_bytes(*bytes[at..].first_chunk().unwrap()).into()))
        };
        Scene::of_triangles(bytes[84..].chunks(50).map(|facet| [12, 24, 36].map(|at| point(&facet[at..]))))
    }

    fn add(&mut self, node: &gltf::Node, parent: DMat4, data: Option<&[u8]>) {
        let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix()).as_dmat4();
        for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
            let reader = primitive.reader(|_| data);
            let place = |point| transform.transform_point3(Vec3::from(point).as_dvec3());
            let points: Vec<_> = reader.read_positions().unwrap().map(place).collect();
            let order: Vec<usize> = match reader.read_indices() {
                Some(indices) => indices.into_u32().map(|index| index as usize).collect(),
                None => (0..points.len()).collect(),
            };
            let tints: Option<Vec<_>> = reader.read_colors(0).map(|colors| colors.into_rgb_f32().collect());
            let base = primitive.material().pbr_metallic_roughness().base_color_factor();
            let color = |index: usize| {
                std::array::from_fn(|channel| {
                    srgb(base[channel] * tints.as_ref().map_or(1.0, |tints| tints[index][channel]))
                })
            };
            if primitive.mode() == Mode::Lines {
                self.segments.extend(order.chunks(2).map(|at| ([points[at[0]], points[at[1]]], color(at[0]))));
            } else {
                let normals: Vec<_> =
                    reader.read_normals().unwrap().map(|normal| Vec3::from(normal).as_dvec3()).collect();
                self.normals.extend(order.chunks(3).map(|at| [0, 1, 2].map(|corner| normals[at[corner]])));
                self.triangles
                    .extend(order.chunks(3).map(|at| ([0, 1, 2].map(|corner| points[at[corner]]), color(at[0]))));
            }
        }
        node.children().for_each(|child| self.add(&child, transform, data));
    }

    pub fn points(&self) -> impl Iterator<Item = DVec3> {
        let ends = self.segments.iter().flat_map(|(ends, _)| *ends);
        ends.chain(self.triangles.iter().flat_map(|(corners, _)| *corners))
    }

    pub fn bounds(&self) -> [DVec3; 2] {
        self.points().fold([DVec3::MAX, DVec3::MIN], |[low, high], point| [low.min(point), high.max(point)])
    }

    #[track_caller]
    pub fn assert_bounds(&self, low: [f64; 3], high: [f64; 3], slack: f64) {
        let found = self.bounds();
        assert!(found[0].abs_diff_eq(low.into(), slack) && found[1].abs_diff_eq(high.into(), slack), "{found:?}");
    }

    pub fn volume(&self) -> f64 {
        self.triangles.iter().map(|([a, b, c], _)| a.dot(b.cross(*c)) / 6.0).sum()
    }

    pub fn area(&self) -> f64 {
        self.triangles.iter().map(|([a, b, c], _)| (*b - *a).cross(*c - *a).length() / 2.0).sum()
    }

    /// Between corners that are numbered by their position.
    fn edges(&self) -> Vec<[usize; 2]> {
        let mut numbers = HashMap::new();
        let mut number = |point: DVec3| {
            let next = numbers.len();
            *numbers.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert(next)
        };
        let triangles = self.triangles.iter().map(|(corners, _)| corners.map(&mut number));
        triangles.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect()
    }

    /// Every edge is walked as often one way as the other.
    pub fn is_closed(&self) -> bool {
        let mut forward = self.edges();
        let mut backward: Vec<_> = forward.iter().map(|&[from, to]| [to, from]).collect();
        forward.sort_unstable();
        backward.sort_unstable();
        !forward.is_empty() && forward == backward
    }

    /// As a slicer wants it: closed, and no edge has more than two triangles.
    pub fn is_manifold(&self) -> bool {
        let edges = self.edges();
        self.is_closed() && edges.iter().collect::<std::collections::HashSet<_>>().len() == edges.len()
    }

    pub fn shell_count(&self) -> usize {
        let edges = self.edges().into_iter().map(|[from, to]| (from as u32, to as u32));
        petgraph::algo::connected_components(&petgraph::graph::UnGraph::<(), ()>::from_edges(edges))
    }

    pub fn has_color(&self, color: [u8; 3]) -> bool {
        self.triangles.iter().any(|(_, found)| *found == color)
    }

    pub fn object_names(&self) -> Vec<&str> {
        self.document.nodes().filter_map(|node| node.name()).collect()
    }
}

fn srgb(linear: f32) -> u8 {
    let encoded = if linear <= 0.0031308 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (255.0 * encoded).round() as u8
}
