//! Damaged files give an error or a well-formed asset, and never a panic.

use ff3d_assets::{decode_image, decode_mesh, decode_outlines};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::{images, meshes, outlines};

fn samples() -> Vec<Vec<u8>> {
    let drawing = r##"<g transform="matrix(1 .2 3 1 5 5)"><path id="a" d="M1 1C9 20 30-9 40 9A9 5 30 1 0 7 7z"/></g>
        <use href="#a" x="11"/><ellipse rx="10" ry="2e1"/><polygon points="0,0 90,45 90,0 0,30"/>"##;
    vec![
        images::png([3, 2], png::ColorType::Indexed, png::BitDepth::Eight, &[(b"eXIf", &images::exif(6))], &[0; 6]),
        images::red_and_blue(|jpeg| jpeg.set_sampling_factor(jpeg_encoder::SamplingFactor::F_2_2)),
        images::red_and_blue(|jpeg| jpeg.set_progressive(true)),
        outlines::svg(drawing).into_bytes(),
        meshes::binary("solid", &meshes::tetrahedron()),
        meshes::text(&meshes::tetrahedron()).into_bytes(),
    ]
}

#[test]
fn damage_never_causes_a_panic() {
    let config = Config { cases: 1500, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() };
    let byte = prop_oneof![any::<u8>(), b'0'..=b'9', Just(b'e'), Just(0), Just(255)];
    let edits = prop::collection::vec((any::<Index>(), 0..2_usize, prop::collection::vec(byte, 1..3)), 1..4);
    proptest!(config, |(mut file in prop::sample::select(samples()), edits in edits)| {
        for (place, removed, inserted) in edits {
            let start = place.index(file.len());
            file.splice(start..start + removed, inserted);
        }
        if let Ok(asset) = decode_image(&file) {
            prop_assert!(!images::rows(&asset.bytes).is_empty());
        }
        if let Ok(asset) = decode_outlines(&file) {
            let is_sound = |outline: &Vec<[f64; 2]>| outline.len() > 2 && outline.as_flattened().iter().all(|number| number.is_finite());
            prop_assert!(outlines::outlines(&asset.bytes).iter().all(is_sound));
        }
        if let Ok(asset) = decode_mesh(&file) {
            prop_assert!(meshes::triangles(&asset.bytes).len() >= 4);
        }
    });
}
