//! The two ways a scene replays its drawing: a glTF animation, and the data that the preview page reads.

use std::io;

use glam::{DVec3, Vec3};
use gltf_json::accessor::{ComponentType, Type};
use gltf_json::animation::{Channel, Interpolation, Property, Sampler, Target};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Animation, Index, Node};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::document::Document;
use crate::Causes;
use crate::drawing::Drawing;
use crate::mesh::within_range;
use crate::tape::Item;
use crate::timeline::Timeline;

const MOST_PATH_STEPS: u64 = 100_000;

/// Core glTF cannot hide a node, so each one has no size until the time of its slice.
pub fn animate(document: &mut Document, timeline: Timeline, nodes: &[(Index<Node>, u32)]) -> io::Result<()> {
    let name = Some("drawing".to_owned());
    let mut animation = Animation { name, channels: Vec::new(), samplers: Vec::new(), extensions: None, extras: None };
    let (mut inputs, mut outputs) = (FxHashMap::default(), FxHashMap::default());
    for &(node, slice) in nodes {
        let input = cached(&mut inputs, slice, || {
            let times = [0.0, timeline.time_of(slice) as f32, timeline.seconds as f32];
            let column = document.store(&times, None)?;
            Ok(document.bounded_floats(column, Type::Scalar, [&times[..1], &times[2..]]))
        })?;
        let size = document.root.nodes[node.value()].scale.map_or(Vec3::ONE, Vec3::from);
        let output = cached(&mut outputs, size.to_array().map(f32::to_bits), || {
            let column = document.store(&[Vec3::ZERO, size, size], None)?;
            Ok(document.accessor(column, Type::Vec3, ComponentType::F32))
        })?;
        let sampler =
            Sampler { input, output, interpolation: Valid(Interpolation::Step), extensions: None, extras: None };
        animation.channels.push(Channel {
            sampler: Index::push(&mut animation.samplers, sampler),
            target: Target { node, path: Valid(Property::Scale), extensions: None, extras: None },
            extensions: None,
            extras: None,
        });
    }
    if !nodes.is_empty() {
        document.root.push(animation);
    }
    Ok(())
}

fn cached<K: Eq + std::hash::Hash>(
    known: &mut FxHashMap<K, Index<Accessor>>,
    key: K,
    make: impl FnOnce() -> io::Result<Index<Accessor>>,
) -> io::Result<Index<Accessor>> {
    let index = known.get(&key).copied().map_or_else(make, Ok)?;
    known.insert(key, index);
    Ok(index)
}

/// The scene's extras: its counts, where the firefly was at each step, and which line drew it.
pub fn preview_extras(document: &mut Document, drawing: &Drawing) -> io::Result<Value> {
    let stride = drawing.steps().div_ceil(MOST_PATH_STEPS).max(1);
    let (mut path, mut primitives, mut bodies) =
        (Vec::new(), drawing.primitives.iter().peekable(), drawing.bodies.iter().peekable());
    let mut visit = |step: u64, ends: [DVec3; 2]| {
        if step.is_multiple_of(stride) {
            let ends = ends.map(within_range);
            path.extend([ends[0].extend(step as f64).as_vec4(), ends[1].extend(step as f64 + 1.0).as_vec4()]);
        }
    };
    drawing.play(|item, progress| {
        match item {
            Item::Strokes(strokes) => {
                (progress.step..).zip(strokes).for_each(|(step, stroke)| visit(step, stroke.ends()))
            }
            Item::Surface(triangles, _) => {
                (progress.step..).zip(triangles).for_each(|(step, &[a, _, c])| visit(step, [a, c]))
            }
            Item::Solid => {
                let primitive =
                    primitives.next_if(|primitive| primitive.order == progress.step).map(|it| it.frame.position);
                let body = bodies.next_if(|body| body.order == progress.step).map(|body| body.centre);
                if let Some(centre) = primitive.or(body) {
                    visit(progress.step, [centre; 2]);
                }
            }
            Item::Group(_) => {}
        }
        Ok(())
    })?;
    path.dedup();
    let mut extras = json!({ "steps": drawing.steps(), "segments": drawing.segments });
    if !path.is_empty() {
        let column = document.store(&path, None)?;
        extras["path"] = document.accessor(column, Type::Vec4, ComponentType::F32).value().into();
    }
    let Causes { all, lines, spells } = &drawing.causes;
    if !spells.is_empty() {
        // As floats, since glTF keeps 32-bit integers for indices.
        let column = document.store(&spells.iter().map(|spell| spell.map(|it| it as f32)).collect::<Vec<_>>(), None)?;
        extras["spells"] = document.accessor(column, Type::Vec2, ComponentType::F32).value().into();
        extras["causes"] = all.iter().map(|cause| json!([cause.caller, cause.line])).collect();
        extras["lines"] =
            lines.iter().map(|line| json!({ "file": line.file, "number": line.number, "text": line.text })).collect();
    }
    Ok(extras)
}
