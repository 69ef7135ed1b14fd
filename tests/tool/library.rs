//! The table of built-ins against the two things made to match it: the C header and the reference page.

use std::fmt::Write;
use std::fs;

use ff3d_codegen::{Cpu, Settings};
use ff3d_dialects::Language;
use ff3d_hir::builtins::{self, Builtin, Implementation, Pattern, dialects, lowered};
use ff3d_hir::{Check, Effect, ExpressionKind, NodeMut, Type};
use ff3d_source::Sources;
use ff3d_syntax::Mode;

use crate::support::{Sandbox, repository, run};

fn c_types(pattern: Pattern) -> Vec<&'static str> {
    match pattern {
        Pattern::Exactly(Type::INT | Type::SHAPE) => vec!["int64_t"],
        Pattern::Exactly(Type::FLOAT) => vec!["double"],
        Pattern::Exactly(Type::BOOL) => vec!["bool"],
        Pattern::Exactly(Type::STRING) => vec!["const Ff3dString *"],
        Pattern::Exactly(Type::INT_VECTOR) => vec!["int64_t"; 3],
        Pattern::Exactly(Type::FLOAT_VECTOR) => vec!["double"; 3],
        Pattern::Exactly(ty) if ty.is_array() => vec!["Ff3dArray *"],
        Pattern::Exactly(Type::VOID) => vec!["void"],
        Pattern::Item => vec!["void *"],
        _ => panic!("the runtime takes no {pattern}"),
    }
}

fn c_declaration(builtin: &Builtin) -> Option<String> {
    let (symbol, can_fail) = match builtin.implementation {
        Implementation::Runtime { symbol, effects, .. } => (symbol, effects.has(Effect::Fails)),
        Implementation::Pure(symbol) => (symbol, false),
        Implementation::Load(kind) => {
            let (result, symbol) = (c_types(builtin.result)[0], kind.symbol());
            return Some(format!("{result} (*use_{symbol})(const Ff3d{kind:?} *, Ff3dSite) = {symbol};\n"));
        }
        _ => return None,
    };
    let (result, pointer) = match c_types(builtin.result)[..] {
        [scalar] => (scalar, None),
        ref vector => ("void", Some(format!("{} *", vector[0]))),
    };
    let arguments =
        builtin.parameters.iter().flat_map(|(_, pattern)| c_types(*pattern)).chain(can_fail.then_some("Ff3dSite"));
    let arguments = builtin.takes_pose().then_some("Ff3dPose *").into_iter().chain(arguments);
    let list = pointer.into_iter().chain(arguments.map(str::to_owned)).collect::<Vec<_>>().join(", ");
    Some(format!("{result} (*use_{symbol})({}) = {symbol};\n", if list.is_empty() { "void" } else { &list }))
}

fn clang(sandbox: &Sandbox, arguments: &[&str]) -> String {
    let mut clang = sandbox.command(ff3d_codegen::CLANG);
    let header = repository().join("runtime-c/ff3d.h");
    run(clang.args(arguments).args(["-Werror", "-include"]).arg(header)).assert_status(0).stdout
}

#[test]
fn the_header_declares_each_builtin_as_generated_code_calls_it() {
    use dialects::*;
    use lowered::*;
    let unnamed = [&BEGIN_PLAN, &FINISH_PLAN, &CAD_CUBOID, &CAD_CHANNEL, &CAD_PAINT, &CAD_DISPLAY, &FAIL];
    let all = builtins::all().chain(PLAN).chain(unnamed).chain([
        &TURN_BY_INT,
        &TURN_BY_FLOAT,
        &TURN_TOWARD,
        &CHECK_ANGLE,
        &SAVE,
        &RESTORE,
    ]);
    let mut uses: String = all.filter_map(c_declaration).collect();
    for ty in [Type::INT, Type::FLOAT, Type::BOOL, Type::STRING, Type::INT_VECTOR, Type::SHAPE, Type::INT.array()] {
        let (name, number) = ty.kind();
        writeln!(uses, "_Static_assert({name} == {number}, \"{ty}\");").unwrap();
    }
    let sandbox = Sandbox::empty();
    sandbox.write("uses.c", uses);
    clang(&sandbox, &["-fsyntax-only", "uses.c"]);
}

/// The result and the parameters, as LLVM's types.
fn declared_types<'a>(ir: &'a str, symbol: &str) -> Vec<&'a str> {
    let line = ir.lines().find(|line| line.starts_with("declare") && line.contains(&format!("@{symbol}(")));
    let words = line.unwrap_or_else(|| panic!("nothing declares {symbol}")).split([' ', ',', '(', ')']);
    words.filter(|word| ["void", "i1", "i32", "i64", "double", "ptr"].contains(word)).collect()
}

fn module_that_calls_them_all() -> String {
    let text = r#"param string way = "left";
        int unchecked(int[] a) { return a[0]; }
        void draw() { forward(1); if (getX() < 3) { draw(); } }
        void main() {
            draw(); print(7 / len(way));
            int[] a = array(2, 1); int[] b = a; int[] c; append(b, removeLast(a) + unchecked(c));
            string s = way + string(a[0]); print(s == way || s < way); print(s[len(s) - len(a)]);
            rotate(way, 1); rotate(way, 1.0); rotate("left", 1); rotate("up", 1);
            isosurface(length, getPos(), getPos(), 1);
        }"#;
    let sources = Sources::new("all.ff3d", text);
    let mut program = Language::Firefly3d.check_text(text, Mode::Extended).program.unwrap();
    // Lowering does this only where the optimiser goes on to inline the call.
    NodeMut::Block(&mut program.functions[0].body).rewrite_expressions(|expression| {
        if let ExpressionKind::Index(_, _, check) = &mut expression.kind {
            *check = Check::Passed;
        }
    });
    ff3d_codegen::emit_llvm(
        program,
        &sources,
        &Settings { level: 0, debug_info: false, is_traced: true, cpu: Cpu::Portable },
    )
    .unwrap()
}

#[test]
fn the_header_declares_each_function_that_the_emitter_names_itself() {
    let files = fs::read_dir(repository().join("crates/ff3d-codegen/src/emit")).unwrap();
    let code: String = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let is_function = |text: &&str| text.starts_with("ff3d_") && !["ff3d_stack_limit", "ff3d_firefly"].contains(text);
    let symbols: std::collections::BTreeSet<_> = code.split('"').filter(is_function).collect();
    assert!(symbols.len() > 20, "{symbols:?}");

    let sandbox = Sandbox::empty();
    sandbox
        .write("uses.c", symbols.iter().map(|symbol| format!("void *use_{symbol} = {symbol};\n")).collect::<String>());
    let header = clang(&sandbox, &["-S", "-emit-llvm", "-o", "-", "uses.c"]);
    let emitted = module_that_calls_them_all();
    for symbol in symbols {
        assert_eq!(declared_types(&emitted, symbol), declared_types(&header, symbol), "{symbol}");
    }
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
