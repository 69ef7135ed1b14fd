//! Files as material, from the call to the built program. The decoders' own tests are in `ff3d-assets`.

use std::cell::Cell;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use ff3d_dialects::Language;
use ff3d_source::{Disk, Loader, Sources, Version};
use ff3d_syntax::Mode;

use crate::support::Sandbox;

const FRAME: &str = r#"<svg width="30mm" height="20mm" viewBox="0 0 30 20">
    <rect x="1" y="2" width="10" height="8"/><rect x="3" y="4" width="2" height="2"/></svg>"#;

fn png(width: u32, pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, pixels.len() as u32 / 3 / width);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(pixels).unwrap();
    file
}

#[test]
fn a_built_program_carries_one_copy_of_a_picture_and_gives_new_arrays() {
    let sandbox = Sandbox::with(
        r#"import "art/more.ff3d";
        vec3<int>[][] first = loadImage("art/a.png");
        void main() { first[1][0] = (0, 0, 0); print(first); print(again()); }
// file: art/more.ff3d
        vec3<int>[][] again() { return loadImage("./a.png"); }"#,
    );
    sandbox.write("art/a.png", png(2, b"ABCDEFghijkl"));
    for options in ["-O0 -g", "-O2"] {
        sandbox.ff3dc(&format!("build main.ff3d {options}")).assert_status(0);
        assert_eq!(sandbox.read("main").windows(12).filter(|bytes| bytes == b"ABCDEFghijkl").count(), 1);
    }
    fs::remove_dir_all(sandbox.path("art")).unwrap();
    let rows = |third| format!("[[(65, 66, 67), (68, 69, 70)], [{third}, (106, 107, 108)]]\n");
    assert_eq!(sandbox.shell("./main").assert_status(0).stdout, rows("(0, 0, 0)") + &rows("(103, 104, 105)"));
}

#[test]
fn outlines_and_meshes_stand_at_the_firefly() {
    let sandbox = Sandbox::with("void main() { translate(cuboid(2, 4, 6), (10, 20, 30)); }");
    sandbox.ff3dc("run -O0 main.ff3d -o block.stl").assert_status(0);
    sandbox.write("frame.svg", FRAME);
    sandbox.write(
        "main.ff3d",
        r#"void show(shape s) { print(round(volume(s))); print([lowCorner(s), highCorner(s)]); }
        void main() {
            setPen(false);
            repeat 2 {
                show(extrude(loadOutlines("frame.svg"), 3)); show(loadShape("block.stl"));
                forward(100); rotate("left", 90);
            }
        }"#,
    );
    let wanted = "228.0\n[(1.0, 0.0, -18.0), (11.0, 3.0, -10.0)]\n48.0\n[(9.0, 18.0, 27.0), (11.0, 22.0, 33.0)]\n\
        228.0\n[(82.0, 0.0, -11.0), (90.0, 3.0, -1.0)]\n48.0\n[(127.0, 18.0, -11.0), (133.0, 22.0, -9.0)]\n";
    assert_eq!(sandbox.ff3dc("run main.ff3d").assert_status(0).stdout, wanted);
}

#[test]
fn each_mistake_has_its_own_error() {
    let sandbox = Sandbox::empty();
    sandbox.write("frame.svg", FRAME);
    sandbox.write("linked.svg", r#"<svg><image href="frame.svg" width="9" height="9"/><use href="frame.svg"/></svg>"#);
    sandbox.write("open.stl", "solid\nfacet outer loop vertex 0 0 0 vertex 2 0 0 vertex 0 2 0 endloop endfacet");
    File::create(sandbox.path("vast.png")).unwrap().set_len((256 << 20) + 1).unwrap();
    let cases = [
        (r#"loadImage("none.png");"#, r#"cannot load "none.png": "#),
        (r#"loadImage(".");"#, "it is a folder"),
        (r#"loadImage("vast.png");"#, "the limit is 256 MiB"),
        (r#"loadImage("frame.svg");"#, "`loadOutlines` reads it"),
        (r#"loadOutlines("linked.svg");"#, "no outlines, since pictures are left out"),
        (r#"loadShape("open.stl");"#, "open edge at (1.0, 0.0, 0.0)"),
        (r#"string name = "a"; loadShape(name + ".stl");"#, "written out in quotes"),
        ("apply(loadShape);", "`loadShape` cannot be passed"),
    ];
    for (statement, words) in cases {
        sandbox.write("main.ff3d", format!("void apply(shape f(string)) {{ f(\"\"); }} void main() {{ {statement} }}"));
        sandbox.ff3dc("check main.ff3d").assert_status(1).assert_says(words);
    }
}

#[test]
fn a_loaded_file_is_never_overwritten() {
    let sandbox = Sandbox::with(r#"void main() { extrude(loadOutlines("frame.svg"), 1); }"#);
    sandbox.write("frame.svg", FRAME);
    for command in ["run", "build"] {
        sandbox.ff3dc(&format!("{command} main.ff3d -o ./frame.svg")).assert_status(2);
        assert_eq!(sandbox.read("frame.svg"), FRAME.as_bytes());
    }
}

#[derive(Default)]
struct CountingReads(Cell<usize>);

impl Loader for CountingReads {
    fn identify(&self, path: &Path) -> PathBuf {
        Disk.identify(path)
    }

    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        self.0.set(self.0.get() + 1);
        Disk.read(path, most)
    }

    fn version(&self, path: &Path) -> Option<Version> {
        Disk.version(path)
    }
}

#[test]
fn a_file_is_read_again_only_when_it_has_changed() {
    let (sandbox, loader) = (Sandbox::empty(), CountingReads::default());
    let check = || {
        let sources = Sources::new(sandbox.path("main.ff3d"), r#"void main() { print(loadImage("a.png")); }"#);
        let checked = Language::Firefly3d.check(sources, Mode::Extended, &loader);
        assert_eq!(checked.sources.dependencies, [sandbox.path("a.png")]);
        (checked.program.is_some(), loader.0.get())
    };
    assert_eq!(check(), (false, 1));
    sandbox.write("a.png", "broken");
    assert_eq!([check(), check()], [(false, 2); 2]);
    sandbox.write("a.png", png(1, &[1, 2, 3]));
    assert_eq!([check(), check()], [(true, 3); 2]);
}
