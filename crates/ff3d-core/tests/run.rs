//! A whole run with no C, no files and no process around it.

use std::cell::Cell;
use std::rc::Rc;

use ff3d_core::{Fault, Firefly, Host, Note, Run, WhenEmpty};
use ff3d_scene::{Format, Look, MemoryStorage, Merge, Settings, Style};
use ff3d_solids::Workshop;
use glam::DVec3;

struct SmallHost {
    bytes_left: Cell<usize>,
}

impl Host for SmallHost {
    fn reserve_memory(&self, bytes: usize) -> Result<(), Fault> {
        self.bytes_left.set(self.bytes_left.get().checked_sub(bytes).ok_or(Fault::OutOfMemory)?);
        Ok(())
    }

    fn release_memory(&self, bytes: usize) {
        self.bytes_left.set(self.bytes_left.get() + bytes);
    }

    fn workshop(&self) -> Workshop<'static> {
        Workshop::unlimited()
    }

    fn describe_site(&self, site: u64) -> String {
        format!("line {site}")
    }

    fn source_lines(&self, _: &[u64]) -> Vec<ff3d_scene::SourceLine> {
        unreachable!("these runs are not traced")
    }

    fn show_progress(&self, _: u64) {}
}

fn start(most_drawn: u64) -> (Run, Firefly, MemoryStorage) {
    let settings = Settings {
        name: "a".into(),
        style: Style::Lines,
        sides: 8,
        merge: Merge::Auto,
        animate: None,
        replay_data: false,
        picture: Default::default(),
    };
    let scenes = vec![("a.obj".into(), Format::Obj)];
    let (storage, host) = (MemoryStorage::default(), SmallHost { bytes_left: Cell::new(100_000) });
    let run = Run::new(settings, scenes, most_drawn, Rc::new(storage.clone()), Rc::new(host));
    (run, Firefly::at_home(Look::opaque([0; 3])), storage)
}

#[test]
fn a_run_writes_to_the_storage_that_it_was_given() {
    let (mut run, mut firefly, storage) = start(u64::MAX);
    (0..1000).for_each(|_| run.forward(&mut firefly, 1.0, 1.0).unwrap());
    run.begin_fill(&firefly.pose).unwrap();
    let finished = run.finish(&firefly, WhenEmpty::WriteNothing).unwrap();
    assert_eq!((finished.summary.unwrap().segments, finished.notes), (1000, vec![Note::UnfinishedFill(0)]));
    let scene = String::from_utf8(storage.read("a.obj").unwrap()).unwrap();
    assert_eq!(scene.lines().filter(|line| line.starts_with("l ")).count(), 1000);
    assert!(storage.read("a.mtl").is_some());
}

#[test]
fn a_fault_is_a_value_and_leaves_the_drawing_so_far() {
    let (mut run, mut firefly, storage) = start(2);
    assert!(matches!(run.sphere(&firefly.pose, -1.0), Err(Fault::BadSize { name: "the radius", .. })));
    assert!(matches!(run.move_to(&mut firefly, DVec3::NAN), Err(Fault::BadPoint { .. })));
    let shape = run.cube(&firefly.pose, 1.0).unwrap();
    run.clear().unwrap();
    assert!(matches!(run.scale(shape, 2.0), Err(Fault::DiscardedShape)));
    run.forward(&mut firefly, 1.0, 1.0).unwrap();
    assert!(matches!(run.forward(&mut firefly, 1.0, 1.0), Err(Fault::TooMuchDrawn { most: 2 })));
    let partial = run.finish_partial("start.glb".as_ref()).unwrap().unwrap();
    assert_eq!((partial.segments, partial.solids), (1, 0));
    assert!(storage.read("start.glb").unwrap().starts_with(b"glTF") && storage.read("a.obj").is_none());
}

#[test]
fn solids_and_groups_count_against_the_memory_limit() {
    let (mut run, firefly, _) = start(u64::MAX);
    assert!(matches!((0..10_000).find_map(|_| run.cube(&firefly.pose, 1.0).err()), Some(Fault::OutOfMemory)));
    let (mut run, ..) = start(u64::MAX);
    assert!((0..10_000).all(|_| run.select_group("the same").is_ok()));
    assert!(matches!((0..10_000).find_map(|n| run.select_group(&n.to_string()).err()), Some(Fault::OutOfMemory)));
}

#[test]
fn bad_solids_are_refused_in_words() {
    let (mut run, Firefly { pose, .. }, _) = start(u64::MAX);
    let (cube, flat) = (run.cube(&pose, 1.0).unwrap(), pose.circle(1.0).unwrap());
    let faults = [
        (run.extrude(&pose, &[flat[..2].to_vec()], 1.0).err(), "at least 3 different points, but this has 2"),
        (run.extrude(&pose, &[vec![DVec3::NAN; 3]], 1.0).err(), "a point of the outline is (NaN, NaN, NaN)"),
        (run.revolve(&pose, &flat, 90.0).err(), "must stand upright"),
        (run.sweep(&pose, &flat, &[DVec3::ZERO, DVec3::X]).err(), "must lie across the path"),
        (run.loft(&pose, std::slice::from_ref(&flat)).err(), "at least 2 outlines"),
        (run.rounded_cuboid(&pose, [4.0, 3.0, 5.0], 2.0).err(), "at most 1.5"),
        (
            run.load_shape(&pose, &[DVec3::ZERO, DVec3::X, DVec3::Y], &[[0, 1, 2]]).err(),
            "an open edge at (0.5, 0.0, 0.0)",
        ),
        (
            run.plan_isosurface(&pose, [DVec3::ZERO, DVec3::ONE], 0.0).err(),
            "the cell is 0.0, but it must be above zero",
        ),
        (run.turn(cube, DVec3::ZERO, 9.0).err(), "the axis is (0.0, 0.0, 0.0)"),
        (run.stretch(cube, DVec3::new(1.0, -1.0, 1.0)).err(), "a factor is -1.0"),
        (run.stretch(cube, DVec3::splat(1e38)).and_then(|()| run.scale(cube, 100.0)).err(), "too far away"),
        (run.next_loop().err(), "`nextLoop` has no `beginFill`"),
        (run.end_path().err(), "`endPath` has no `beginPath`"),
        (run.end_shape(&pose, 0).err(), "`endShape` has no `beginShape`"),
        (run.erase(cube, 7).and_then(|()| run.volume(cube)).err(), "used up by `erase` on line 7"),
    ];
    for (fault, words) in faults {
        let said = fault.expect(words).to_string();
        assert!(said.contains(words), "{said}");
    }
}
