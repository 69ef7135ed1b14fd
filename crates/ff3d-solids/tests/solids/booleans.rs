use ff3d_solids::{Error, Repaint, evaluate, frustum, rounded_cuboid, sphere};

use super::*;

fn any_solid() -> impl Strategy<Value = Solid> {
    (0..4, any_point(2.0), 3..20_u32, any_motion()).prop_map(|(kind, size, sides, motion)| {
        let size = size + 4.0;
        let mesh = match kind {
            0 => cuboid(size, 0),
            1 => sphere(size.x / 2.0, sides, 1),
            2 => frustum(size.y, [size.x / 2.0, size.z / 2.0], sides, 2),
            _ => rounded_cuboid(size, 0.7, sides, 3).unwrap(),
        };
        Solid::from(mesh).transformed(&motion)
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn volumes_add_up(a in any_solid(), b in any_solid()) {
        let of = |operation| printed(&Solid::combine(operation, vec![a.clone(), b.clone()])).volume;
        let (both, common) = (printed(&a).volume + printed(&b).volume, of(Operation::Intersection));
        assert_near(of(Operation::Union) + common, both, 1e-9);
        assert_near(of(Operation::Difference) + common, printed(&a).volume, 1e-9);
        prop_assert!(of(Operation::Hull(0)) >= both - common - 1e-9);
    }

    #[test]
    fn turning_and_mirroring_keep_volume(a in any_solid(), b in any_solid(), motion in any_motion()) {
        let carved = || difference(vec![a.clone(), b.clone()]);
        let mirror = motion * DAffine3::from_scale(point(-1, 1, 1));
        for transform in [motion, mirror] {
            assert_near(printed(&carved().transformed(&transform)).volume, printed(&carved()).volume, 1e-9);
        }
    }
}

#[test]
fn each_face_keeps_the_look_of_its_solid() {
    let drill = Solid::from(frustum(4.0, [5.0; 2], 48, 7)).repainted(Repaint { mask: 0xf0, bits: 0x20, tag: 0 });
    let mesh = difference(vec![cuboid(point(20, 4, 20), 1).into(), drill]).mesh(&workshop()).unwrap();
    for (&triangle, face) in mesh.triangles.iter().zip(&mesh.faces) {
        let corners = mesh.corners(triangle);
        let is_bore = corners.iter().all(|corner| corner.with_y(0.0).length() < 5.1)
            && corners.iter().any(|corner| corner.y != corners[0].y);
        assert_eq!(face.look, if is_bore { 0x27 } else { 1 });
    }
}

#[test]
fn a_loop_of_differences_is_one_boolean() {
    let progress = ff3d_solids::Progress::new();
    let mut plate = Solid::from(cuboid(point(102, 4, 6), 0));
    for index in 0..20 {
        plate = difference(vec![plate, cube(2.0, point(f64::from(index) * 5.0 - 47.5, 2, 0))]);
    }
    // Too little memory stops it at its first boolean, which leaves the plan to be read.
    assert_eq!(
        evaluate([&plate], &Workshop { memory_limit: 0, progress: &progress, ..workshop() }),
        Err(Error::OutOfMemory)
    );
    assert_eq!(progress.steps(), Some((0, 1)));
    assert_body(&plate, 102.0 * 24.0 - 20.0 * 4.0, 1e-12, 1);
}

#[test]
fn a_tree_of_any_height_is_built_and_dropped() {
    let mut solid = cube(1.0, DVec3::ZERO);
    for _ in 0..100_000 {
        solid = Solid::gather(vec![solid]);
    }
    assert_eq!(solid.parts().count(), 1);
    assert_body(&solid, 1.0, 1e-12, 1);
}

#[test]
fn any_number_of_cores_gives_the_same_mesh() {
    let run = |threads| {
        let balls = (0..60)
            .map(f64::from)
            .map(|step| at(sphere(1.5, 12, 0), point(step.sin() * 5.0, step / 9.0, step.cos() * 5.0)));
        let solid = difference(vec![cube(9.0, DVec3::ZERO), union(balls.collect())]);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let shaded = pool.install(|| solid.mesh(&workshop())).unwrap().shaded();
        (shaded.positions, shaded.normals, shaded.triangles)
    };
    assert!(run(1) == run(5));
}

#[test]
fn a_bore_is_shaded_round_and_its_rim_sharp() {
    let drilled = difference(vec![cuboid(point(20, 4, 20), 0).into(), frustum(9.0, [5.0; 2], 48, 1).into()]);
    let shaded = drilled.mesh(&workshop()).unwrap().shaded();
    for (triangle, look) in shaded.triangles.iter().zip(&shaded.looks) {
        for &vertex in triangle {
            let (position, normal) = (shaded.positions[vertex as usize], shaded.normals[vertex as usize].as_dvec3());
            match look {
                0 => assert_eq!(normal.abs().max_element(), 1.0),
                _ => assert!(normal.distance(-position.with_y(0.0).normalize()) < 0.02, "{normal} at {position}"),
            }
        }
    }
}

#[test]
fn the_box_of_a_billion_copies_is_found_at_once() {
    let mut row = cube(1.0, DVec3::ZERO);
    for doubling in 0..30 {
        let beside = DAffine3::from_translation(DVec3::X * f64::from(1 << doubling));
        row = Solid::gather(vec![row.clone(), row.transformed(&beside)]);
        row.bounds(&workshop()).unwrap();
    }
    let turned = row.transformed(&DAffine3::from_mat3(ff3d_solids::rotation(DVec3::Z, 45.0)));
    assert_near(turned.bounds(&workshop()).unwrap().high.y, f64::from(1 << 30) * 0.5_f64.sqrt(), 1e-12);
    assert_eq!(turned.shells(ff3d_solids::Detail::Full, &workshop()).err(), Some(Error::OutOfMemory));
}

#[test]
fn a_crowded_face_is_cut_up_and_keeps_its_shape() {
    let pegs =
        || (0..100).map(|index| at(frustum(6.0, [1.0; 2], 12, 0), point(index % 10 * 4 - 18, 0, index / 10 * 4 - 18)));
    let with_pegs =
        |operation| Solid::combine(operation, [cuboid(point(40, 2, 40), 0).into()].into_iter().chain(pegs()).collect());
    assert_body(&with_pegs(Operation::Difference), 3200.0 - 600.0, 1e-12, 1);
    assert_body(&with_pegs(Operation::Union), 3200.0 + 1200.0, 1e-12, 1);
}
