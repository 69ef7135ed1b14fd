//! Compiles the runtime's own sine and cosine into the compiler.

fn main() {
    println!("cargo::rerun-if-changed=src/sine_cosine.c");
    println!("cargo::rerun-if-changed=../../runtime-c");
    let mut build = cc::Build::new();
    build.file("src/sine_cosine.c").include("../../runtime-c").flag("-ffp-contract=off").compile("angles");
}
