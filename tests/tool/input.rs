//! Source files as people save them, and the limits on them, in every language.

use crate::support::{FF3DC, Output, Sandbox, run};

/// An extension, a program that prints `Café` or 3, what it prints, and a program with an error at line 2.
const LANGUAGES: [(&str, &str, &str, &str); 4] = [
    ("ff3d", "void main() {\n print(\"Café\"); // é\n}\n", "Café\n", "void main() {\n print(\"é\" + missing);\n}\n"),
    ("sfpl", "// é\n print(\"Café\");\n", "Café\n", "// é\n print(missing);\n"),
    ("3cad", "// é\n print(1 + 2);\n", "3\n", "// é\n print(missing);\n"),
    ("scroll", "1 + 2\n", "3\n", "1 + 2\n1 + missing\n"),
];

pub fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect();
    let texts = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        text.replace(' ', "\u{a0}"),
    ];
    let others = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.chars().map(|letter| letter as u8).collect()];
    texts.into_iter().map(String::into_bytes).chain(others).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_result_and_positions() {
    for (extension, good, printed, bad) in LANGUAGES {
        let (sandbox, name) = (Sandbox::empty(), format!("a.{extension}"));
        for bytes in as_people_save_it(good) {
            sandbox.write(&name, bytes);
            assert_eq!(sandbox.ff3dc(&format!("run {name} -O0")).assert_status(0).stdout, printed);
        }
        let column = bad.lines().nth(1).unwrap().split("missing").next().unwrap().chars().count() + 1;
        for bytes in as_people_save_it(bad) {
            sandbox.write(&name, bytes);
            sandbox
                .ff3dc(&format!("check {name} --message-format short"))
                .assert_says(&format!("{name}:2:{column}: error"));
        }
    }
}

#[test]
fn awkward_paths_and_upper_case_extensions() {
    for (extension, good, printed, _) in LANGUAGES {
        let (sandbox, name) = (Sandbox::empty(), format!("-é f'o\"l$der/-a b;`c`.{}", extension.to_uppercase()));
        sandbox.write(&name, good);
        assert_eq!(run(sandbox.command(FF3DC).args(["run", "--", &name])).assert_status(0).stdout, printed);
        sandbox.write("plain.txt", good);
        assert_eq!(sandbox.ff3dc(&format!("run plain.txt --lang {extension}")).assert_status(0).stdout, printed);
    }
}

#[test]
fn curly_quotes_and_dashes_are_named() {
    for (extension, good, _, _) in LANGUAGES {
        let (sandbox, name) = (Sandbox::empty(), format!("a.{extension}"));
        sandbox.write(&name, good.replace("\"Café\"", "1 + 2").replace('+', "\u{2013}"));
        sandbox.ff3dc(&format!("check {name}")).assert_status(1).assert_says("dash").assert_says("`-`");
    }
    Sandbox::with("void main() { print(\u{201c}a\u{201d}); }")
        .ff3dc("check main.ff3d")
        .assert_status(1)
        .assert_says("curly");
}

#[test]
fn what_is_no_source_file_gets_one_line() {
    let sandbox = Sandbox::empty();
    sandbox.write("folder/picture.ff3d", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    sandbox.write("huge.ff3d", vec![b' '; (16 << 20) + 1]);
    let cases = [
        ("folder", "folder"),
        ("absent.ff3d", "no such file"),
        ("folder/picture.ff3d", "text"),
        ("huge.ff3d", "16 MiB"),
        ("/dev/zero", ""),
    ];
    for command in ["check", "run", "build", "emit-llvm", "fmt"] {
        for (path, cause) in cases {
            let output =
                sandbox.ff3dc(&format!("{command} {path}")).assert_status(1).assert_says(path).assert_says(cause);
            assert_eq!(output.stderr.lines().count(), 1, "{}", output.stderr);
        }
    }
}

/// With 4 GB of memory and 20 seconds of processor time. The second is a guard against a hang, not a benchmark.
fn capped(command: &str, name: &str, source: String) -> Output {
    let sandbox = Sandbox::empty();
    sandbox.write(name, source);
    sandbox.shell(&format!("ulimit -v 4000000 -t 20; $FF3DC {command} {name}"))
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let nested = |open: &str, inside: &str, close: &str| {
        [open.repeat(100_000), inside.to_owned(), close.repeat(100_000)].concat()
    };
    let in_main = |body: String| ("a.ff3d", format!("void main() {{ {body} }}"));
    let sources = [
        in_main(format!("print({});", nested("(", "1", ")"))),
        in_main(format!("print({});", nested("[", "1", "]"))),
        in_main(format!("print({});", nested("abs(", "1", ")"))),
        in_main(format!("print({});", nested("!", "true", ""))),
        in_main(format!("print(\"a\"{});", nested("[0]", "", ""))),
        in_main(format!("int{} a;", nested("[]", "", ""))),
        in_main(nested("if (true) {", "", "}")),
        ("a.sfpl", format!("print({});", nested("(", "1", ")"))),
        ("a.3cad", format!("print({});", nested("(", "1", ")"))),
        ("a.scroll", nested("(", "1", ")")),
    ];
    for (name, source) in sources {
        let output = capped("check --message-format short", name, source).assert_status(1).assert_says("256");
        assert_eq!(output.stderr.lines().count(), 1, "{}", output.stderr);
    }
    let deep = format!("void main() {{ print({}1{}); }}", "(1 + ".repeat(250), ")".repeat(250));
    assert_eq!(capped("run", "a.ff3d", deep).assert_status(0).stdout, "251\n");
}

#[test]
fn flat_chains_are_not_nesting() {
    let arms: String = (1..5000).map(|arm| format!("elseif (n == {arm}) {{ print({arm}); }}\n")).collect();
    let sources = [
        ("a.ff3d", format!("void main() {{ int n = randomInt(1, 1); print(0{}); }}", " + n".repeat(50_000)), "50000\n"),
        ("a.ff3d", format!("param bool b = true; void main() {{ print(b{}); }}", " && b".repeat(50_000)), "true\n"),
        ("a.ff3d", format!("void main() {{ print(len(\"\"{})); }}", " + \"a\"".repeat(50_000)), "50000\n"),
        ("a.ff3d", format!("void main() {{ print(len([0{}])); }}", ", 1".repeat(50_000)), "50001\n"),
        ("a.ff3d", format!("param int n = 4321; void main() {{ if (n == 0) {{ }} {arms} }}"), "4321\n"),
        (
            "a.ff3d",
            format!("param int n = 4321; void main() {{ if (n == 0) {{ }} {} }}", arms.replace("elseif", "else if")),
            "4321\n",
        ),
        ("a.sfpl", format!("print(0{});", " + 1".repeat(50_000)), "50000\n"),
        ("a.3cad", format!("print(0{});", " + 1".repeat(50_000)), "50000\n"),
        ("a.scroll", format!("0{}", " + 1".repeat(50_000)), "50000\n"),
    ];
    for (name, source, printed) in sources {
        assert_eq!(capped("run", name, source).assert_status(0).stdout, printed);
    }
}

#[test]
fn a_function_too_large_to_optimise_works_with_the_others() {
    let source = format!(
        "string text = \"a\"; int calls;
         vec3<float> small(bool flag, int n) {{ calls++; text += \"b\"; if (n > 0) {{ large(n - 1); }} return getHeading() * 2.0; }}
         void large(int n) {{ if (n < 0) {{ return; }} {} print(small(true, n)); }}
         void main() {{ large(1); print(text + string(calls)); }}",
        "calls += 1;".repeat(6000)
    );
    assert_eq!(capped("run", "a.ff3d", source).assert_status(0).stdout, "(2.0, 0.0, 0.0)\n(2.0, 0.0, 0.0)\nabb12002\n");
}

#[test]
fn a_very_long_function_keeps_its_order_its_locals_and_its_turns() {
    let moves = r#"forward(1.0); rotate("left", 7); rotate("up", 11); count++;"#.repeat(4000);
    let source =
        format!("int count; int main() {{ int own = 1; {moves} own += count; {moves} print(own + count); return 0; }}");
    let sandbox = Sandbox::with(&source);
    let script =
        "$FF3DC run main.ff3d -q -o cut.glb && $FF3DC build main.ff3d -g -O0 && ./main -q && cmp cut.glb main.glb";
    assert_eq!(sandbox.shell(script).assert_status(0).stdout, "12001\n12001\n");
}

#[test]
fn only_a_hundred_errors_are_shown() {
    let source = format!("void main() {{\n{}}}", "forward(true);\n".repeat(20_000));
    let output = capped("check", "a.ff3d", source).assert_status(1).assert_says("19900 more");
    assert_eq!(output.stderr.matches("E0301]").count(), 100);
}

#[test]
fn a_file_of_the_largest_size_is_accepted() {
    let program = "void main() { print(1); }";
    let source = format!("/*{}*/{program}", " ".repeat((16 << 20) - program.len() - 4));
    assert_eq!(capped("run", "a.ff3d", source).assert_status(0).stdout, "1\n");
}
