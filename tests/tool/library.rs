//! The table of built-ins against the two things made to match it: the C header and the reference page.

use std::fmt::Write;
use std::fs;

use ff3d_hir::Type;
use ff3d_hir::builtins::{self, Builtin, Implementation, Pattern};

use crate::support::{Sandbox, repository, run};

fn c_types(pattern: Pattern) -> Vec<&'static str> {
    match pattern {
        Pattern::Exactly(Type::INT | Type::SHAPE) => vec!["int64_t"],
        Pattern::Exactly(Type::FLOAT) => vec!["double"],
        Pattern::Exactly(Type::BOOL) => vec!["bool"],
        Pattern::Exactly(Type::STRING) => vec!["const Ff3dString *"],
        Pattern::Exactly(Type::INT_VECTOR) => vec!["int64_t"; 3],
        Pattern::Exactly(Type::FLOAT_VECTOR) => vec!["double"; 3],
        Pattern::Exactly(Type::VOID) => vec!["void"],
        _ => panic!("the runtime takes no {pattern}"),
    }
}

fn c_declaration(builtin: &Builtin) -> Option<String> {
    let (symbol, can_fail) = match builtin.implementation {
        Implementation::Runtime { symbol, can_fail } => (symbol, can_fail),
        Implementation::Pure(symbol) => (symbol, false),
        _ => return None,
    };
    let (result, pointer) = match c_types(builtin.result)[..] {
        [scalar] => (scalar, None),
        ref vector => ("void", Some(format!("{} *", vector[0]))),
    };
    let arguments =
        builtin.parameters.iter().flat_map(|(_, pattern)| c_types(*pattern)).chain(can_fail.then_some("Ff3dSite"));
    let list = pointer.into_iter().chain(arguments.map(str::to_owned)).collect::<Vec<_>>().join(", ");
    Some(format!("{result} (*use_{symbol})({}) = {symbol};\n", if list.is_empty() { "void" } else { &list }))
}

#[test]
fn the_header_declares_each_builtin_as_generated_code_calls_it() {
    let sandbox = Sandbox::empty();
    sandbox.write("uses.c", builtins::all().filter_map(c_declaration).collect::<String>());
    let mut clang = sandbox.command(ff3d_codegen::CLANG);
    run(clang.args(["-fsyntax-only", "-Werror", "uses.c", "-include"]).arg(repository().join("runtime-c/ff3d.h")))
        .assert_status(0);
}

fn reference_page() -> String {
    let mut page = String::from(
        "# Library reference\n\n\
         <!-- `make snapshots` writes this page from the table in crates/ff3d-hir/src/builtins. -->\n\n\
         Angles are in degrees. `T` stands for any type. A ✓ marks what the Firefly3D manual has, and so what\n\
         `--strict` accepts. A program may define its own function with any other name here.\n",
    );
    for topic in builtins::TOPICS {
        write!(page, "\n## {}\n\n| function | what it does | manual |\n| --- | --- | --- |\n", topic.title).unwrap();
        for builtin in topic.builtins {
            writeln!(page, "| `{builtin}` | {} | {} |", builtin.doc, if builtin.in_manual { "✓" } else { "" }).unwrap();
        }
    }
    page += "\n## Constants\n\n| constant | what it is |\n| --- | --- |\n";
    builtins::CONSTANTS
        .iter()
        .for_each(|constant| writeln!(page, "| `float {}` | {} |", constant.name, constant.doc).unwrap());
    page
}

#[test]
fn the_reference_page_is_current() {
    let path = repository().join("docs/library.md");
    if std::env::var_os("INSTA_UPDATE").is_some_and(|value| value == "always") {
        fs::write(&path, reference_page()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == reference_page(), "run `make snapshots`");
}
