use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use ff3d_files::*;

fn place(name: &str) -> (TempFolder, PathBuf) {
    let folder = TempFolder::create().unwrap();
    let path = folder.path().join(name);
    (folder, path)
}

fn entries(folder: &TempFolder) -> usize {
    fs::read_dir(folder.path()).unwrap().count()
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn a_dropped_file_leaves_the_earlier_one() {
    let (folder, path) = place("scene");
    write_whole(&path, b"old").unwrap();
    AtomicFile::create(&path).unwrap().file().write_all(b"new").unwrap();
    assert_eq!((fs::read(&path).unwrap(), entries(&folder)), (b"old".to_vec(), 1));
}

#[test]
fn two_writers_do_not_collide() {
    let (_folder, path) = place(&"n".repeat(255));
    let slow = AtomicFile::create(&path).unwrap();
    slow.file().write_all(b"slow").unwrap();
    write_whole(&path, b"quick one").unwrap();
    slow.commit().unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"slow");
}

#[test]
fn permissions_are_kept_and_programs_can_run() {
    let (_folder, path) = place("file");
    write_whole(&path, b"").unwrap();
    assert_eq!(mode(&path) & 0o711, 0o600);
    fs::set_permissions(&path, Permissions::from_mode(0o604)).unwrap();
    write_whole(&path, b"").unwrap();
    assert_eq!(mode(&path), 0o604);
    AtomicFile::create_executable(&path).unwrap().commit().unwrap();
    assert_eq!(mode(&path) & 0o700, 0o700);
}

#[test]
fn links_are_written_through_even_when_dangling() {
    let (folder, link) = place("link");
    let real = folder.path().join("real");
    symlink("real", &link).unwrap();
    for content in [b"one", b"two"] {
        assert!(same_file(&link, &real) && !same_file(&link, &folder.path().join("other")));
        write_whole(&link, content).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), content);
    }
}

#[test]
fn a_pipe_is_written_to() {
    let (_folder, path) = place("pipe");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    check_writable(&path).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| write_whole(&path, b"through").unwrap());
        assert_eq!(fs::read(&path).unwrap(), b"through");
    });
    assert!(fs::metadata(&path).unwrap().file_type().is_fifo());
}

#[test]
fn a_descriptor_that_was_not_inherited_is_refused() {
    let (_folder, path) = place("own");
    let own = fs::File::create(&path).unwrap();
    let refusal = write_whole(Path::new(&format!("/dev/fd/{}", own.as_raw_fd())), b"scene").unwrap_err();
    assert!(describe(&refusal).ends_with("is not open for writing"));
    assert_eq!(fs::read(&path).unwrap(), b"");
}

#[test]
fn checking_explains_and_leaves_nothing() {
    let (folder, path) = place("scene");
    check_writable(&path).unwrap();
    let _scratch = scratch_file_beside(&path).unwrap();
    assert!(describe(&check_writable(&path.join("inside")).unwrap_err()).ends_with("scene does not exist"));
    assert_eq!(describe(&check_writable(folder.path()).unwrap_err()), "it is a folder, not a file");
    assert_eq!(describe(&io::Error::from_raw_os_error(13)), "permission denied");
    assert_eq!(entries(&folder), 0);
}
