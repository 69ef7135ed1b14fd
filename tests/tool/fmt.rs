//! `ff3dc fmt` on real files. The style itself is tested in ff3d-ide.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::support::Sandbox;

const MESSY: &str = "void main(){print(\"é\");}\n";
const TIDY: &str = "void main() {\n    print(\"é\");\n}\n";

#[test]
fn a_file_is_replaced_whole_and_keeps_its_permissions_and_links() {
    let sandbox = Sandbox::with(MESSY);
    let path = sandbox.path("main.ff3d");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("main.ff3d", sandbox.path("link.ff3d")).unwrap();
    let old = fs::File::open(&path).unwrap();
    let output = sandbox.ff3dc("fmt link.ff3d").assert_status(0);
    assert_eq!(output.stdout + &output.stderr, "");
    assert_eq!(sandbox.read("main.ff3d"), TIDY.as_bytes());
    assert_eq!(std::io::read_to_string(old).unwrap(), MESSY, "a reader of the old file never sees half of each");
    assert_eq!(fs::metadata(&path).unwrap().mode() & 0o777, 0o640);
    assert!(sandbox.path("link.ff3d").is_symlink());
    assert_eq!(sandbox.files(), ["link.ff3d", "main.ff3d"]);
}

#[test]
fn a_tidy_file_is_not_written_again() {
    let sandbox = Sandbox::with(TIDY);
    let identity = || fs::metadata(sandbox.path("main.ff3d")).unwrap().ino();
    let before = identity();
    sandbox.ff3dc("fmt main.ff3d").assert_status(0);
    assert_eq!(identity(), before);
    assert_eq!(sandbox.ff3dc("fmt --check main.ff3d").assert_status(0).stdout, "");
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let sandbox = Sandbox::with(MESSY);
    let diff = sandbox.ff3dc("fmt --check main.ff3d").assert_status(1).stdout;
    let lines = "-void main(){print(\"é\");}\n+void main() {\n+    print(\"é\");\n+}\n";
    assert_eq!(diff, format!("--- main.ff3d\n+++ main.ff3d\n@@ -1 +1,3 @@\n{lines}"));
    assert_eq!(sandbox.read("main.ff3d"), MESSY.as_bytes());
}

#[test]
fn a_broken_file_is_left_alone_and_the_others_are_formatted() {
    let (sandbox, broken) = (Sandbox::with(MESSY), "void main(){print(1)}");
    sandbox.write("broken.ff3d", broken);
    let output = sandbox.ff3dc("fmt broken.ff3d missing.ff3d main.ff3d").assert_status(1);
    output.assert_says("error[E0102]").assert_says("broken.ff3d:1:21").assert_says("cannot read missing.ff3d");
    assert_eq!(sandbox.read("broken.ff3d"), broken.as_bytes());
    assert_eq!(sandbox.read("main.ff3d"), TIDY.as_bytes());
}

#[test]
fn another_language_is_refused() {
    let sandbox = Sandbox::empty();
    sandbox.write("plan.sfpl", MESSY);
    sandbox.ff3dc("fmt plan.sfpl").assert_status(1).assert_says("only Firefly3D");
    assert_eq!(sandbox.read("plan.sfpl"), MESSY.as_bytes());
}

#[test]
fn a_dash_is_standard_input_to_standard_output() {
    let sandbox = Sandbox::with(MESSY);
    assert_eq!(sandbox.shell("$FF3DC fmt - < main.ff3d").assert_status(0).stdout, TIDY);
    assert_eq!(sandbox.shell("echo 'int a' | $FF3DC fmt -").assert_status(1).assert_says("<stdin>:1:6").stdout, "");
}

#[test]
fn the_encoding_and_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{FEFF}{text}").into_bytes(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for encode in encodings {
        let sandbox = Sandbox::empty();
        sandbox.write("main.ff3d", encode(&MESSY.replace('\n', "\r\n")));
        sandbox.ff3dc("fmt main.ff3d").assert_status(0);
        assert_eq!(sandbox.read("main.ff3d"), encode(&TIDY.replace('\n', "\r\n")));
    }
}

#[test]
fn a_failed_write_leaves_the_file_as_it_was() {
    let sandbox = Sandbox::with(MESSY);
    sandbox.shell("ulimit -f 0; $FF3DC fmt main.ff3d").assert_status(74).assert_says("cannot write main.ff3d");
    assert_eq!(sandbox.read("main.ff3d"), MESSY.as_bytes());
    assert_eq!(sandbox.files(), ["main.ff3d"]);
}

#[test]
fn a_read_only_file_is_refused_unless_it_is_tidy() {
    for (text, status) in [(MESSY, 74), (TIDY, 0)] {
        let sandbox = Sandbox::with(text);
        let output = sandbox.shell("chmod 444 main.ff3d; $FF3DC fmt main.ff3d").assert_status(status);
        assert_eq!(output.stderr.contains("cannot write main.ff3d: it is read-only"), text == MESSY);
        assert_eq!(sandbox.read("main.ff3d"), text.as_bytes());
    }
}

#[test]
fn hard_links_stay_one_file_whether_it_grows_or_shrinks() {
    for text in [MESSY.to_owned(), MESSY.to_owned() + &"\n".repeat(99)] {
        let sandbox = Sandbox::with(&text);
        sandbox.write("ff3dc-backup-1", "someone's own");
        sandbox.shell("ln main.ff3d other.ff3d; $FF3DC fmt main.ff3d").assert_status(0);
        assert_eq!([sandbox.read("main.ff3d"), sandbox.read("other.ff3d")], [TIDY.as_bytes(); 2]);
        assert_eq!(sandbox.read("ff3dc-backup-1"), b"someone's own");
        assert_eq!(sandbox.files(), ["ff3dc-backup-1", "main.ff3d", "other.ff3d"]);
    }
}

#[test]
fn a_linked_file_that_cannot_grow_stays_as_it_was() {
    // The limit is 1,024 bytes: room for the old text and its backup, but not for the new.
    let text = format!("void main(){{{}}}", "pop();".repeat(160));
    let sandbox = Sandbox::with(&text);
    sandbox.shell("ln main.ff3d other.ff3d; ulimit -f 1; $FF3DC fmt main.ff3d").assert_status(74);
    assert_eq!(sandbox.read("other.ff3d"), text.as_bytes());
    assert_eq!(sandbox.files(), ["main.ff3d", "other.ff3d"]);
}

#[test]
fn the_owner_and_the_extended_attributes_stay() {
    let sandbox = Sandbox::with(MESSY);
    let path = sandbox.path("main.ff3d");
    let owner = || fs::metadata(&path).map(|file| (file.uid(), file.gid())).unwrap();
    // Only root can give a file away.
    let given = if owner().0 == 0 { (1234, 5678) } else { owner() };
    chown(&path, Some(given.0), Some(given.1)).unwrap();
    xattr::set(&path, "user.tag", b"homework").unwrap();
    sandbox.ff3dc("fmt main.ff3d").assert_status(0);
    assert_eq!(sandbox.read("main.ff3d"), TIDY.as_bytes());
    assert_eq!((owner(), xattr::get(&path, "user.tag").unwrap()), (given, Some(b"homework".into())));
}
