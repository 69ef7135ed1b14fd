use ff3d_solids::{Bounds, Cores, Error, isosurface};

use super::*;

fn within(field: impl Fn(DVec3) -> f64 + Sync, cores: Cores, cell: f64) -> Result<Mesh, Error> {
    isosurface(field, cores, Bounds { low: DVec3::splat(-6.0), high: DVec3::splat(6.0) }, cell, 0, &workshop())
}

#[test]
fn a_field_becomes_a_ball() {
    let ball = |cores| within(|place| place.length_squared() - 25.0, cores, 0.5).unwrap();
    assert_body(&ball(Cores::All).into(), 523.6, 0.01, 1);
    assert!(ball(Cores::All).vertices == ball(Cores::One).vertices);
}

#[test]
fn the_box_closes_it_exactly() {
    assert_body(&within(|place| place.y - 0.3, Cores::All, 0.7).unwrap().into(), 144.0 * 6.3, 1e-7, 1);
    assert_body(&within(|_| f64::NEG_INFINITY, Cores::All, 100.0).unwrap().into(), 1728.0, 1e-12, 1);
    assert!(within(|_| 0.0, Cores::All, 1.0).unwrap().is_empty());
}

#[test]
fn noise_meets_every_case_and_is_still_closed() {
    let noise = |place: DVec3| (place.dot(point(127.1, 311.7, 74.7)).sin() * 43_758.5).fract();
    assert_near(printed(&within(noise, Cores::All, 0.6).unwrap().into()).volume, 1728.0 / 2.0, 0.25);
}

#[test]
fn bad_fields_and_grids_are_refused() {
    let root = within(|place| (5.5 - place.z).sqrt(), Cores::All, 1.0);
    assert_eq!(root.err(), Some(Error::FieldIsNan(point(-6, -6, 6))));
    assert!(matches!(within(|_| 1.0, Cores::All, 1e-4), Err(Error::GridTooLarge(_))));
    assert!(matches!(within(|_| 1.0, Cores::All, 1e-320), Err(Error::GridTooLarge(_))));
    let flat = isosurface(|_| -1.0, Cores::All, Bounds { low: DVec3::ZERO, high: DVec3::X }, 1.0, 0, &workshop());
    assert_eq!(flat.err(), Some(Error::EmptyBox));
}
