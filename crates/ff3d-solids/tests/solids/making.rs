use std::f64::consts::PI;

use ff3d_solids::{Error, Region, circle, frustum, loft, offset, revolve, rounded_cuboid, sphere, sweep};

use super::*;

fn square(half: f64, centre: DVec3) -> Vec<DVec3> {
    [(-1, -1), (1, -1), (1, 1), (-1, 1)].map(|(x, z)| centre + point(x, 0, z) * half).to_vec()
}

fn ring(radius: f64, sides: u32, height: f64) -> Vec<DVec3> {
    circle(sides).map(|turn| point(turn.x * radius, height, turn.y * radius)).collect()
}

fn flat(points: &[(i32, i32)]) -> Vec<DVec3> {
    points.iter().map(|&(x, z)| point(x, 0, z)).collect()
}

fn backward(points: Vec<DVec3>) -> Vec<DVec3> {
    points.into_iter().rev().collect()
}

fn slab(loops: &[Vec<DVec3>]) -> Result<Solid, Error> {
    Ok(Region::of_outlines(loops)?.extrude(DVec3::Y, 2.0, 0))
}

#[test]
fn primitives() {
    assert_body(&frustum(3.0, [2.0, 0.0], 7, 0).into(), 4.0 * polygon_area(7), 1e-12, 1);
    assert_body(&frustum(3.0, [0.0, 2.0], 7, 0).into(), 4.0 * polygon_area(7), 1e-12, 1);
    assert_body(&frustum(3.0, [2.0, 1.0], 48, 0).into(), 7.0 * polygon_area(48), 1e-12, 1);
    assert_body(&sphere(1.0, 256, 0).into(), 4.0 / 3.0 * PI, 1e-3, 1);
    assert!(sphere(0.0, 8, 0).is_empty() && frustum(0.0, [1.0; 2], 8, 0).is_empty());
    let rounded = |size, radius| rounded_cuboid(size, radius, 128, 0).map(Solid::from);
    assert_body(&rounded(point(20, 10, 10), 2.0).unwrap(), 1488.0 + 112.0 * PI + 32.0 / 3.0 * PI, 2e-4, 1);
    assert_body(&rounded(point(2, 2, 2), 1.0).unwrap(), 4.0 / 3.0 * PI, 2e-3, 1);
    assert_body(&rounded(point(2, 0.6, 0.6), 0.3).unwrap(), PI * 0.09 * 1.8, 2e-3, 1);
    assert_eq!(rounded(point(2, 9, 9), 1.5).err(), Some(Error::RoundingTooLarge(1.0)));
}

#[test]
fn loops_nest_whichever_way_they_run() {
    let loops = [square(1.0, DVec3::ZERO), backward(square(5.0, DVec3::ZERO)), backward(square(3.0, DVec3::ZERO))];
    assert_body(&slab(&loops).unwrap(), 2.0 * (100.0 - 36.0 + 4.0), 1e-12, 2);
    assert_body(&slab(&[square(2.0, DVec3::ZERO), backward(square(2.0, point(2, 0, 2)))]).unwrap(), 56.0, 1e-9, 1);
    assert_body(&slab(&[square(2.0, DVec3::ZERO), square(1.0, point(1, 0, 0))]).unwrap(), 24.0, 1e-9, 1);
    let bow_tie = Region::of_scribbles(&[flat(&[(0, 0), (2, 2), (2, 0), (0, 2)])]);
    assert_body(&bow_tie.extrude(DVec3::Y, 1.0, 0), 2.0, 1e-9, 1);
}

#[test]
fn unsound_outlines_are_refused() {
    let error = |points: &[(i32, i32)]| slab(&[flat(points)]).err();
    assert_eq!(error(&[(0, 0), (1, 1), (0, 0)]), Some(Error::TooFewPoints(2)));
    assert_eq!(error(&[(0, 0), (1, 1), (3, 3)]), Some(Error::NoArea));
    assert_eq!(error(&[(0, 0), (2, 2), (2, 0), (0, 2)]), Some(Error::CrossesItself(point(1, 0, 1))));
    assert_eq!(error(&[(0, 0), (1, 1), (3, 3), (3, -1), (1, 1), (0, 2)]), Some(Error::CrossesItself(point(1, 0, 1))));
    let keyhole = [(0, 0), (6, 0), (6, 6), (0, 6), (0, 0), (2, 2), (2, 4), (4, 4), (4, 2), (2, 2)];
    assert_body(&slab(&[flat(&keyhole)]).unwrap(), 64.0, 1e-9, 1);
    assert_eq!(slab(&[square(2.0, DVec3::ZERO), square(1.0, DVec3::Y)]).err(), Some(Error::NotFlat));
}

#[test]
fn offsets() {
    let area = |points: &[DVec3], distance| {
        slab(&[offset(points, distance, 48).unwrap()]).map(|slab| printed(&slab).volume / 2.0)
    };
    assert_near(area(&square(5.0, DVec3::Y), 2.0).unwrap(), 180.0 + 4.0 * polygon_area(48), 1e-4);
    assert_near(area(&backward(square(5.0, DVec3::Y)), -2.0).unwrap(), 36.0, 1e-9);
    assert_eq!(offset(&square(5.0, DVec3::Y), -6.0, 48), Ok(Vec::new()));
    let dumbbell = flat(&[(0, 0), (30, 0), (30, 6), (24, 6), (24, 1), (10, 1), (10, 10), (0, 10)]);
    assert_near(area(&dumbbell, -1.0).unwrap(), 64.0, 1e-3);
}

#[test]
fn revolving() {
    let spin = |points: &[(i32, i32)], degrees| {
        let points: Vec<_> = points.iter().map(|&(x, y)| point(x, y, 0)).collect();
        revolve(&points, [DVec3::ZERO, DVec3::Y], degrees, 48, 0, &workshop())
    };
    let (apart, on_axis) = ([(2, 0), (4, 0), (4, 3), (2, 3)], [(0, 0), (0, 1), (0, 4), (3, 0)]);
    for degrees in [360.0_f64, 90.0, -270.0] {
        assert_body(&spin(&apart, degrees).unwrap(), 36.0 * polygon_area(48) * degrees.abs() / 360.0, 1e-12, 1);
        assert_body(&spin(&on_axis, degrees).unwrap(), 12.0 * polygon_area(48) * degrees.abs() / 360.0, 1e-12, 1);
    }
    assert_body(&spin(&[(0, 0), (3, -1), (3, 1)], 360.0).unwrap(), 12.0 * polygon_area(48), 1e-12, 1);
    assert_eq!(spin(&apart, 90.0).unwrap().bounds(&workshop()).unwrap().low, point(0, 0, -4));
    assert_eq!(spin(&[(-1, 0), (3, 0), (3, 1)], 90.0).err(), Some(Error::CrossesAxis));
    assert_eq!(spin(&apart, 0.0).err(), Some(Error::NoAngle));
    let lying = revolve(&square(1.0, point(4, 0, 0)), [DVec3::ZERO, DVec3::Y], 90.0, 48, 0, &workshop());
    assert_eq!(lying.err(), Some(Error::AskewToAxis));
}

#[test]
fn sweeping() {
    let along = |path: &[(i32, i32)]| {
        let path: Vec<_> = path.iter().map(|&(x, y)| point(x, y, 0)).collect();
        sweep(&square(1.0, DVec3::ZERO), &path, 0, &workshop())
    };
    assert_body(&along(&[(0, 0), (0, 10)]).unwrap(), 40.0, 1e-12, 1);
    assert_body(&along(&[(0, 0), (0, -10), (10, -10)]).unwrap(), 80.0, 1e-12, 1);
    assert_body(&along(&[(0, 0), (0, 10), (10, 10), (10, 0), (0, 0)]).unwrap(), 160.0, 1e-12, 1);
    // It crosses itself, and the crossing counts once.
    assert_body(&along(&[(0, 0), (0, 10), (5, 10), (5, 5), (-5, 5)]).unwrap(), 120.0 - 8.0, 1e-9, 1);
    assert_eq!(along(&[(0, 0), (0, 0)]).err(), Some(Error::PathTooShort));
    assert_eq!(along(&[(0, 0), (5, 0)]).err(), Some(Error::PathAlongOutline));
    assert_eq!(along(&[(0, 0), (0, 5), (0, 2)]).err(), Some(Error::PathTurnsBack(point(0, 5, 0))));
}

#[test]
fn a_bend_tighter_than_the_outline_is_filled() {
    // A square from -1 to 3 about the axis: both sides of it sweep a whole disc.
    let path: Vec<_> = circle(24).chain(circle(24).take(1)).map(|turn| turn.extend(0.0)).collect();
    let across = (path[1] - path[0]).normalize().cross(DVec3::Z);
    let outline = |points: &[(i32, i32)]| {
        points.iter().map(|&(out, z)| path[0] + across * f64::from(out) + point(0, 0, z)).collect::<Vec<_>>()
    };
    let disc = |points| sweep(&outline(points), &path, 0, &workshop()).unwrap();
    assert_body(&disc(&[(-2, 0), (2, 0), (2, 2), (-2, 2)]), 18.0 * PI, 0.01, 1);
    assert_body(&disc(&[(-2, 0), (2, 0), (2, 2), (1, 2), (1, 1), (-2, 1)]), 14.0 * PI, 0.01, 1);
}

#[test]
fn a_knot_closes_without_a_jump() {
    let knot = |step: i32| {
        let t = f64::from(step) * PI / 100.0;
        point(t.sin() + 2.0 * (2.0 * t).sin(), t.cos() - 2.0 * (2.0 * t).cos(), -(3.0 * t).sin()) * 10.0
    };
    let path: Vec<_> = (0..=200).map(knot).collect();
    let (across, along) = (path[1] - path[0]).normalize().any_orthonormal_pair();
    let outline: Vec<_> = circle(4).map(|turn| path[0] + across * turn.x + along * turn.y).collect();
    let length: f64 = path.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    assert_body(&sweep(&outline, &path, 0, &workshop()).unwrap(), 2.0 * length, 0.01, 1);
}

#[test]
fn lofting() {
    let skin = |outlines: &[Vec<DVec3>]| loft(outlines, 0, &workshop());
    let level = |half, height| square(half, point(0, height, 0));
    assert_body(&skin(&[level(3.0, 0), vec![point(1, 5, 1)]]).unwrap(), 60.0, 1e-12, 1);
    assert_body(&skin(&[vec![point(0, 9, 0)], level(3.0, 4), vec![point(0, -1, 0)]]).unwrap(), 120.0, 1e-12, 1);
    let mut other_way = level(1.0, 3);
    other_way[1..].reverse();
    assert_body(&skin(&[level(2.0, 0), other_way]).unwrap(), 28.0, 1e-12, 1);
    // A cup: up the outside and down the inside.
    assert_body(&skin(&[level(3.0, 0), level(3.0, 5), level(2.0, 5), level(2.0, 1)]).unwrap(), 116.0, 1e-12, 1);
    assert_body(&skin(&[ring(2.0, 90, 0.0), ring(2.0, 131, 2.0), ring(2.0, 64, 5.0)]).unwrap(), 20.0 * PI, 2e-3, 1);
    // A quarter turn: halfway up, the square has half its area, so by Simpson's rule the mean is two thirds.
    let mut turned = level(1.0, 3);
    turned.rotate_left(1);
    assert_body(&skin(&[level(1.0, 0), turned]).unwrap(), 8.0, 0.04, 1);
    assert_eq!(skin(&[level(1.0, 0)]).err(), Some(Error::TooFewOutlines(1)));
    assert_eq!(skin(&[level(1.0, 0), vec![DVec3::Y], level(1.0, 2)]).err(), Some(Error::PointInMiddle(1)));
    assert_eq!(skin(&[level(1.0, 0), level(2.0, 0)]).err(), Some(Error::NoVolume));
}

#[test]
fn a_thread_does_not_pass_through_itself() {
    for (hand, steps_per_turn) in [(1.0, 36.0), (-1.0, 36.0), (1.0, 24.0), (1.0, 50.0), (-1.0, 90.0)] {
        let slice = |step: i32| {
            let (turns, corner) = (f64::from(step) / steps_per_turn, |index: i32| f64::from(index) / 36.0);
            let at = |share: f64| {
                let (radius, angle) = (6.5 + 1.5 * (2.0 * share - 1.0).abs(), 2.0 * PI * (share + hand * turns));
                point(radius * angle.cos(), 3.0 * turns, radius * angle.sin())
            };
            (0..36).map(corner).map(at).collect()
        };
        let thread = loft(&(0..=6).map(slice).collect::<Vec<_>>(), 0, &workshop()).unwrap();
        // Mending a crossing would take more than this.
        let volume = thread.volume(&Workshop { step_limit: 600 * thread.triangles(), ..workshop() });
        assert_near(volume.expect("nothing crosses"), PI * 52.75 * 18.0 / steps_per_turn, 0.02);
    }
}
