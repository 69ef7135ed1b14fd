//! `setPenFinish`, in the formats that hold it.

use std::collections::BTreeSet;

use crate::support::Sandbox;
use crate::support::obj::Obj;
use crate::support::scene::Scene;

/// Each material's opacity, glow, metal and roughness, in hundredths.
fn looks(scene: &Scene) -> BTreeSet<[u8; 4]> {
    let look = |material: gltf::Material| {
        let surface = material.pbr_metallic_roughness();
        let (opacity, glow) = (surface.base_color_factor()[3], material.emissive_factor()[0]);
        [opacity, glow, surface.metallic_factor(), surface.roughness_factor()]
            .map(|share| (100.0 * share).round() as u8)
    };
    scene.document.materials().map(look).collect()
}

#[test]
fn a_finish_is_part_of_the_look_of_all_that_is_drawn() {
    let sandbox = Sandbox::with(
        r#"void main() {
            push(); setPenOpacity(0.3); setPenFinish(1.0, 0.25); setPenGlow(1.0); forward(1.0);
            setPenOpacity(1.0); cube(1.0);
            setPenFinish(0.01, 1.0); label("a", 1.0);
            pop(); sphere(1.0);
        }"#,
    );
    let expected = [[30, 100, 100, 25], [100, 100, 100, 25], [100, 100, 1, 100], [100, 0, 0, 50]];
    assert_eq!(looks(&sandbox.draw("-O0 -o a.obj")), expected.into());
    let materials = Obj::read(&sandbox.path("a.obj")).materials;
    let finishes = materials.values().filter_map(|material| Some([material.get("Pm")?[0], material["Pr"][0]]));
    let mut finishes: Vec<_> = finishes.collect();
    finishes.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(finishes, [[0.01, 1.0], [1.0, 0.25], [1.0, 0.25]]);
}

#[test]
fn many_colours_keep_their_finishes_and_many_finishes_are_rounded() {
    let sandbox = Sandbox::with(
        "param int kinds = 2; void main() { for (int i = 0; i < 300; i++) { int kind = i % kinds;
             setPenColor((i % 256, i / 256, 0)); setPenFinish(float(kind % 100) / 100.0, float(kind / 100) / 4.0);
             forward(1.0); } }",
    );
    assert_eq!(looks(&sandbox.draw("-O0")), [[100, 0, 0, 0], [100, 0, 1, 0]].into());
    sandbox.ff3dc("run main.ff3d -O0 -D kinds=300").assert_says("rounded to tenths");
    let rounded = (0..=10).flat_map(|metal| [0, 30, 50].map(|roughness| [100, 0, 10 * metal, roughness]));
    assert_eq!(looks(&Scene::read(&sandbox.path("main.glb"))), rounded.collect());
}
