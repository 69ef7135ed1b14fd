//! The program's camera, as a node.

use ff3d_solids::Bounds;
use gltf_json::camera::{Perspective, Type};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Index, Node, Root};

use super::objects::rotation;
use crate::Camera;

const NAME: &str = "camera";

/// It has no far limit, since `bounds` are only those of the start of a long drawing of lines.
pub fn add(root: &mut Root, camera: Camera, bounds: Bounds) -> Index<Node> {
    let eye = camera.frame.position;
    // A viewer tells depths apart better, the farther off its nearest plane is.
    let farthest =
        if bounds.is_empty() { 1.0 } else { (bounds.low - eye).abs().max((bounds.high - eye).abs()).length() };
    let znear = (farthest / 2000.0).clamp(1e-30, 1e30) as f32;
    let yfov = camera.field_of_view.to_radians() as f32;
    let lens = root.push(gltf_json::Camera {
        name: Some(NAME.to_owned()),
        type_: Valid(Type::Perspective),
        perspective: Some(Perspective { yfov, znear, zfar: None, aspect_ratio: None, extensions: None, extras: None }),
        orthographic: None,
        extensions: None,
        extras: None,
    });
    root.push(Node {
        name: Some(NAME.to_owned()),
        camera: Some(lens),
        translation: Some(eye.as_vec3().to_array()),
        rotation: Some(rotation(camera.rotation())),
        ..Node::default()
    })
}
