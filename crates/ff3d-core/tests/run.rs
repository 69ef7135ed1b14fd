//! A whole run with no C, no files and no process around it.

use std::cell::Cell;
use std::rc::Rc;

use ff3d_core::{Fault, Firefly, Host, Note, Run, WhenEmpty};
use ff3d_scene::{Format, Look, MemoryStorage, Settings, Style};
use glam::DVec3;

struct SmallHost {
    bytes_left: Cell<usize>,
}

impl Host for SmallHost {
    fn reserve_memory(&self, bytes: usize) -> Result<(), Fault> {
        self.bytes_left.set(self.bytes_left.get().checked_sub(bytes).ok_or(Fault::OutOfMemory)?);
        Ok(())
    }

    fn show_progress(&self, _: u64) {}
}

fn start(most_drawn: u64) -> (Run, Firefly, MemoryStorage) {
    let settings = Settings { name: "a".into(), style: Style::Lines, sides: 8, animate: None, replay_data: false };
    let scenes = vec![("a.obj".into(), Format::Obj)];
    let (storage, host) = (MemoryStorage::default(), SmallHost { bytes_left: Cell::new(100_000) });
    let run = Run::new(settings, scenes, most_drawn, Rc::new(storage.clone()), Rc::new(host));
    (run, Firefly::at_home(Look::opaque([0; 3])), storage)
}

#[test]
fn a_run_writes_to_the_storage_that_it_was_given() {
    let (mut run, mut firefly, storage) = start(u64::MAX);
    (0..1000).for_each(|_| run.forward(&mut firefly, 1.0).unwrap());
    run.begin_fill(&firefly.pose).unwrap();
    let finished = run.finish(&firefly, WhenEmpty::WriteNothing).unwrap();
    assert_eq!((finished.summary.unwrap().segments, finished.notes), (1000, vec![Note::UnfinishedFill]));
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
    run.forward(&mut firefly, 1.0).unwrap();
    assert!(matches!(run.forward(&mut firefly, 1.0), Err(Fault::TooMuchDrawn { most: 2 })));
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
