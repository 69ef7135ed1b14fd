//! A process of its own, since stopping cannot be undone.

use ff3d_files::*;

#[test]
fn stopping_removes_temporaries_and_allows_no_more() {
    let home = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("stopping-{}", std::process::id()));
    std::fs::create_dir_all(&home).unwrap();
    let unfinished = AtomicFile::create(&home.join("scene")).unwrap();
    let folder = TempFolder::create().unwrap();
    std::fs::write(folder.path().join("object"), "").unwrap();

    remove_unfinished();

    assert!(!folder.path().exists());
    assert!(unfinished.commit().is_err() && TempFolder::create().is_err());
    assert!(write_whole(&home.join("late"), b"").is_err());
    std::fs::remove_dir(home).expect("the folder is empty");
}
