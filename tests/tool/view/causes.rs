//! The lines that the preview's scene names for its steps.

use serde_json::Value;

use super::viewer::Viewer;
use crate::support::Sandbox;

/// Each spell's first step, with its line and those of its calls.
fn spells(source: &str, level: &str) -> Vec<(u32, Vec<u64>)> {
    let sandbox = Sandbox::with(source);
    let viewer = Viewer::start(&sandbox, &format!("main.ff3d {level}"));
    viewer.until(|state| state["scene"].is_object());
    let glb = viewer.get("/scene.glb").body;
    let (json, rest) = glb[20..].split_at(u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize);
    let document: Value = serde_json::from_slice(json).unwrap();
    let (extras, number) = (&document["scenes"][0]["extras"], |value: &Value| value.as_u64().unwrap_or(0) as usize);
    let view = &document["bufferViews"][number(&document["accessors"][number(&extras["spells"])]["bufferView"])];
    let bytes = &rest[8 + number(&view["byteOffset"])..][..number(&view["byteLength"])];
    let floats: Vec<_> = bytes.as_chunks().0.iter().map(|&float| f32::from_le_bytes(float)).collect();
    let cause = |id: usize| Some(&extras["causes"][id.checked_sub(1)?]);
    let lines = |id: f32| {
        let chain = std::iter::successors(cause(id as usize), |inner| cause(number(&inner[0])));
        chain.map(|it| extras["lines"][number(&it[1])]["number"].as_u64().unwrap()).collect()
    };
    floats.chunks(2).map(|spell| (spell[0] as u32, lines(spell[1]))).collect()
}

#[test]
fn each_step_has_its_line_and_its_calls_at_every_level() {
    let source = "void tree(int depth) {
        if (depth == 0) { return; }
        forward(1);
        tree(depth - 1);
        tree(depth - 1);
    }
    void twice(void draw(int)) { draw(1); draw(1); }
    void main() {
        repeat 5 { cube(1); } clearScr();
        tree(3);
        twice(tree);
        sphere(1);
        pop();
    }";
    let wanted = [
        (0, vec![3, 10]),
        // A call that is already under way is not named again.
        (1, vec![3, 4, 10]),
        (3, vec![3, 5, 4, 10]),
        (4, vec![3, 5, 10]),
        (5, vec![3, 4, 5, 10]),
        (6, vec![3, 5, 10]),
        (7, vec![3, 7, 11]),
        (8, vec![3, 7, 11]),
        (9, vec![12]),
    ];
    for level in ["-O0", "-O2"] {
        let mut found = spells(source, level);
        found.retain(|&(step, _)| step < 10);
        assert_eq!(found, wanted, "{level}");
    }
}

#[test]
fn an_ordinary_build_records_nothing() {
    let sandbox = Sandbox::with("void side() { forward(1); } void main() { side(); }");
    assert!(!sandbox.ff3dc("emit-llvm main.ff3d").assert_status(0).stdout.contains("_call("));
    sandbox.ff3dc("run main.ff3d -o a.gltf").assert_status(0);
    assert!(!String::from_utf8(sandbox.read("a.gltf")).unwrap().contains("causes"));
}

#[test]
fn a_field_may_pass_functions_on_while_others_that_are_passed_draw() {
    let source = "float apply(float f(vec3<float>), vec3<float> at) { return f(at); }
    float ball(vec3<float> at) { return apply(length, at) - 5; }
    void call(void draw(float)) { draw(1); }
    void main() { isosurface(ball, (-6, -6, -6), (6, 6, 6), 0.2);
        call(step); }
    void step(float size) { forward(size); }";
    assert_eq!(spells(source, "-O0")[..2], [(0, vec![4]), (1, vec![6, 3, 5])]);
}
