//! Builds what ff3dc embeds: the hot path as bitcode, and the whole runtime as an object file and linked.

mod images;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const C_FLAGS: &str = "-std=c17 -O2 -fPIE -ffp-contract=off -fno-math-errno -ffunction-sections -fdata-sections \
    -Wall -Wextra -Wconversion -Wshadow -Werror";

/// What LLVM needs besides the C library.
const LLVM_DEPENDENCIES: [&str; 4] = ["libstdc++.a", "libffi.a", "libz.a", "libzstd.a"];

fn main() {
    let out = PathBuf::from(variable("OUT_DIR"));
    let root = Path::new(&variable("CARGO_MANIFEST_DIR")).join("../..").canonicalize().expect("the workspace exists");
    let (sources, clang) = (root.join("runtime-c"), find_clang());
    println!("cargo::rerun-if-changed={}", sources.display());

    let hot_path = join_files(&c_files(&sources.join("hot")), &out.join("hot.c"));
    // Like the code that it is inlined into, it then tells only debuggers how to unwind it.
    let bitcode_flags = ["-emit-llvm", "-fno-asynchronous-unwind-tables", "-fno-unwind-tables"];
    compile(&clang, &hot_path, &out.join("hot.bc"), &bitcode_flags);
    let object_of = |source: &Path| out.join(source.file_name().unwrap()).with_extension("o");
    let native = c_files(&sources).into_iter().chain([hot_path.clone()]);
    let objects = native.map(|source| compile(&clang, &source, &object_of(&source), &[]));
    let runtime = out.join("runtime.o");
    merge(objects.collect(), &build_rust_runtime(&root, &out), &sources.join("ff3d.h"), &runtime);
    images::link(&clang, &runtime, &object_of(&hot_path), &out);
    prefer_static_libraries(&out.join("static"));

    fs::write(out.join("cpus.txt"), supported_cpus(&clang)).expect("the output folder is writable");
    println!("cargo::rustc-env=FF3D_CLANG={}", clang.display());
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

/// The bitcode must come from the same LLVM release that will read it.
fn find_clang() -> PathBuf {
    println!("cargo::rerun-if-env-changed=LLVM_SYS_191_PREFIX");
    let in_prefix = env::var_os("LLVM_SYS_191_PREFIX").map(|prefix| Path::new(&prefix).join("bin/clang"));
    let is_release_19 = |clang: &PathBuf| {
        Command::new(clang).arg("-dumpversion").output().is_ok_and(|output| output.stdout.starts_with(b"19."))
    };
    (in_prefix.into_iter().chain(["clang-19".into(), "clang".into()]).find(is_release_19))
        .expect("building ff3dc needs clang 19; `make setup` installs it or names the packages")
}

fn compile(clang: &Path, source: &Path, output: &Path, flags: &[&str]) -> PathBuf {
    run(Command::new(clang).args(C_FLAGS.split(' ')).args(flags).arg("-c").arg(source).arg("-o").arg(output));
    output.to_owned()
}

fn c_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("runtime-c exists").map(|entry| entry.expect("it is readable").path());
    let mut files: Vec<_> = entries.filter(|path| path.extension().is_some_and(|ending| ending == "c")).collect();
    files.sort();
    files
}

fn join_files(files: &[PathBuf], joined: &Path) -> PathBuf {
    let includes: String = files.iter().map(|file| format!("#include \"{}\"\n", file.display())).collect();
    fs::write(joined, includes).expect("the output folder is writable");
    joined.to_owned()
}

/// Stable Cargo cannot depend on a static library's file, so a second cargo builds it in a folder of its own.
fn build_rust_runtime(root: &Path, out: &Path) -> PathBuf {
    // Debug, release and clippy builds share the folder, so that the runtime is compiled once.
    let shared = out.ancestors().nth(3).filter(|profile| profile.join(".fingerprint").exists()).and_then(Path::parent);
    let target_folder = shared.unwrap_or(out).join("embedded-runtime");
    let mut cargo = Command::new(variable("CARGO"));
    cargo.args("rustc --locked --package ff3d-runtime --profile runtime --crate-type staticlib".split(' '));
    cargo.arg("--target").arg(variable("TARGET")).arg("--target-dir").arg(&target_folder).current_dir(root);
    for inherited in ["RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER", "RUSTFLAGS", "CARGO_BUILD_RUSTFLAGS", "CLIPPY_ARGS"] {
        cargo.env_remove(inherited);
    }
    // Empty flags also override a cargo config that targets this CPU: built programs must stay portable.
    run(cargo.env("CARGO_ENCODED_RUSTFLAGS", ""));

    let library = target_folder.join(variable("TARGET")).join("runtime/libff3d_runtime.a");
    let dependencies = fs::read_to_string(library.with_extension("d")).expect("cargo lists the library's sources");
    for source in dependencies.replace("\\ ", "\0").split_whitespace().skip(1) {
        println!("cargo::rerun-if-changed={}", source.replace('\0', " "));
    }
    println!("cargo::rerun-if-changed={}", root.join("Cargo.lock").display());
    library
}

/// Reduces the runtime to one object with only what `header` reaches.
fn merge(objects: Vec<PathBuf>, library: &Path, header: &Path, merged: &Path) {
    let header = fs::read_to_string(header).expect("the header is readable");
    let words = header.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let functions = words.filter(|word| word.starts_with("ff3d_") && header.contains(&format!("{word}(")));
    let roots = functions.map(|function| format!("--require-defined={function}"));
    run(Command::new("ld").args(["-r", "--gc-sections"]).args(roots).args(objects).arg(library).arg("-o").arg(merged));
    let unneeded = ["--strip-unneeded", "--remove-section=.llvmbc", "--remove-section=.llvmcmd"];
    run(Command::new("objcopy").args(unneeded).args(["--wildcard", "--keep-global-symbol=ff3d_*"]).arg(merged));
}

/// llvm-sys asks for these by name, and a linker takes the first folder that has one. So ff3dc holds them itself,
/// where the system has their archives.
fn prefer_static_libraries(folder: &Path) {
    fs::create_dir_all(folder).expect("the output folder is writable");
    for name in LLVM_DEPENDENCIES {
        let archive = PathBuf::from(run(Command::new("cc").arg(format!("-print-file-name={name}"))).trim());
        if archive.is_absolute() {
            let script = format!("INPUT(\"{}\")", archive.display());
            fs::write(folder.join(name), script).expect("the output folder is writable");
        }
    }
    println!("cargo::rustc-link-search=native={}", folder.display());
}

/// LLVM's C interface cannot list them, and aborts on a wrong one.
fn supported_cpus(clang: &Path) -> String {
    let ask = |flags: &[&str]| {
        let output = Command::new(clang).args(flags).output().expect("clang runs");
        String::from_utf8_lossy(&output.stderr).into_owned()
    };
    // On x86 the full list includes 32-bit processors; the complaint about a wrong name does not.
    match ask(&["-march=list", "-fsyntax-only", "-xc", "/dev/null"]).split_once("valid target CPU values are:") {
        Some((_, names)) => names.lines().next().unwrap_or_default().replace(',', ""),
        None => ask(&["--print-supported-cpus"]).lines().filter(|line| line.starts_with('\t')).collect(),
    }
}

/// Gives what it printed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    assert!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}
