//! Links the runtime ahead of time, into the images that `ff3d-link` adds programs to.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use object::read::elf::ElfFile64;
use object::{LittleEndian, Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionIndex};

use crate::{compile, run};

type ObjectFile<'bytes> = ElfFile64<'bytes, LittleEndian>;

/// A function that brings in more than this, as the font and SFPL do, is left out of the small image.
const HEAVY_BYTES: u64 = 48 << 10;

/// LLVM may call these of its own accord, in place of an instruction, a loop or another call.
const CALLED_BY_LLVM: &str = "bcmp calloc malloc memchr memcmp memcpy memmove memset strlen \
    __divti3 __modti3 __multi3 __udivti3 __umodti3 __powidf2";
/// And these, for `double` or for `float`.
const MATHS_CALLED_BY_LLVM: &str = "ceil cos exp exp10 exp2 floor fma fmax fmin fmod ldexp llrint llround log log10 \
    log2 lrint lround nearbyint pow rint round roundeven sin sincos sqrt tan trunc";

/// The program's code and constants go below the image's address. The loader fills in all addresses at the start, and
/// then protects them. A build ID would be the same in every program, and mislead profilers.
const LINK_FLAGS: &str = "-pie -fuse-ld=bfd -Wl,-Ttext-segment=0x40000000,-z,now,-z,relro,-z,separate-code \
    -Wl,-z,noexecstack,--build-id=none,--wrap=main,--gc-sections,--as-needed,--discard-locals -lm -lpthread -ldl";

/// Writes `small.image` and `whole.image`. The calls that `hot_path` makes are a program's once it is inlined.
pub fn link(clang: &Path, runtime: &Path, hot_path: &Path, out: &Path) {
    let forwarded = library_functions(&parse(&read(hot_path)));
    let list: String = forwarded.iter().map(|name| format!("FORWARD({name})\n")).collect();
    fs::write(out.join("forwarded.h"), list).expect("the output folder is writable");
    println!("cargo::rerun-if-changed=build/image.c");
    let glue = compile(clang, Path::new("build/image.c"), &out.join("image.o"), &[&format!("-I{}", out.display())]);

    let link_with = |name: &str, exports: Vec<&str>| {
        let forwarders = forwarded.iter().map(|name| format!("ff3d_libc_{name}"));
        let roots = exports.into_iter().map(String::from).chain(forwarders);
        let mut cc = Command::new("cc");
        cc.arg(&glue).arg(runtime).args(roots.map(|root| format!("-Wl,--require-defined={root}")));
        run(cc.args(LINK_FLAGS.split(' ')).arg("-o").arg(out.join(name)));
    };
    let bytes = read(runtime);
    let exports = weigh_exports(&parse(&bytes));
    link_with(
        "small.image",
        exports.iter().filter(|(_, bytes)| *bytes <= HEAVY_BYTES).map(|(name, _)| *name).collect(),
    );
    link_with("whole.image", exports.iter().map(|(name, _)| *name).collect());
}

fn library_functions(hot_path: &ObjectFile) -> BTreeSet<String> {
    let imports = hot_path.symbols().filter(ObjectSymbol::is_undefined).filter_map(|symbol| symbol.name().ok());
    let called = imports.filter(|name| !name.starts_with("ff3d_") && *name != "_GLOBAL_OFFSET_TABLE_");
    let maths = MATHS_CALLED_BY_LLVM.split(' ').flat_map(|name| [name.to_owned(), format!("{name}f")]);
    called.chain(CALLED_BY_LLVM.split(' ')).map(String::from).chain(maths).collect()
}

/// Each global symbol, with the size of what it reaches beyond what every program needs.
fn weigh_exports<'bytes>(runtime: &ObjectFile<'bytes>) -> Vec<(&'bytes str, u64)> {
    let start = runtime.symbol_by_name("ff3d_start").and_then(|symbol| symbol.section_index());
    let common = reach(runtime, start.expect("the runtime has a start"), &HashSet::new());
    let size = |index| runtime.section_by_index(index).map_or(0, |section| section.size());
    let exports = runtime.symbols().filter(ObjectSymbol::is_global);
    let homes = exports.filter_map(|symbol| symbol.name().ok().zip(symbol.section_index()));
    homes.map(|(name, home)| (name, reach(runtime, home, &common).into_iter().map(size).sum())).collect()
}

fn reach(file: &ObjectFile, from: SectionIndex, known: &HashSet<SectionIndex>) -> HashSet<SectionIndex> {
    let (mut reached, mut pending) = (HashSet::new(), vec![from]);
    while let Some(index) = pending.pop() {
        if known.contains(&index) || !reached.insert(index) {
            continue;
        }
        let section = file.section_by_index(index).expect("the section exists");
        pending.extend(section.relocations().filter_map(|(_, relocation)| match relocation.target() {
            RelocationTarget::Symbol(symbol) => file.symbol_by_index(symbol).ok()?.section_index(),
            _ => None,
        }));
    }
    reached
}

fn read(path: &Path) -> Vec<u8> {
    fs::read(path).expect("the object file is readable")
}

fn parse(bytes: &[u8]) -> ObjectFile<'_> {
    ObjectFile::parse(bytes).expect("it is a 64-bit ELF object")
}
