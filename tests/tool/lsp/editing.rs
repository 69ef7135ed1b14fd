//! The features that help while typing.

use serde_json::{Value, json};

use super::client::{Editor, URI, list, range, strings};
use crate::support::{FF3DC, Sandbox, cases, files_in, run};

#[test]
fn diagnostics_are_the_compiler_s_in_every_language() {
    let mut editor = Editor::start();
    editor.initialize(json!({ "capabilities": {} }));
    let all_cases = files_in("tests/errors", &["cases"]).into_iter().flat_map(|path| cases::read(&path));
    for case in all_cases.filter(|case| case.options.is_empty() && !case.source.contains(cases::NEXT_FILE)) {
        let (sandbox, name) = (Sandbox::empty(), &format!("case/{}", case.file_name));
        sandbox.write(name, &case.source);
        let uri = format!("file://{}", sandbox.path(name).display());
        let (name, item) =
            (&case.file_name, json!({ "uri": uri, "languageId": "", "version": 1, "text": case.source }));
        editor.notify("textDocument/didOpen", json!({ "textDocument": item }));
        let as_line = |found: Value| {
            let [line, column] = ["line", "character"].map(|key| found["range"]["start"][key].as_u64().unwrap() + 1);
            let [code, message] = ["code", "message"].map(|key| found[key].as_str().unwrap().replace('\n', "; "));
            let severity = if found["severity"] == 1 { "error" } else { "warning" };
            format!("{name}:{line}:{column}: {severity}[{code}]: {message}\n")
        };
        let shown: String = editor.diagnostics().into_iter().map(as_line).collect();
        let check = ["check", name, "--message-format=short"];
        assert_eq!(shown, run(sandbox.command(FF3DC).current_dir(sandbox.path("case")).args(check)).stderr);
        editor.notify("textDocument/didClose", json!({ "textDocument": item }));
        editor.published();
    }
}

#[test]
fn warnings_fade_their_code_and_point_at_the_cause() {
    let mut editor = Editor::with("void main() { return; home(); }");
    let warning = &editor.diagnostics()[0];
    assert_eq!((editor.text_in(&warning["range"]), &warning["tags"]), ("home();", &json!([1])));
    assert_eq!(editor.text_in(&warning["relatedInformation"][0]["location"]["range"]), "return;");
}

#[test]
fn strict_is_an_option_and_narrows_completion_too() {
    let mut editor = Editor::start();
    editor.initialize(json!({ "capabilities": {}, "initializationOptions": { "strict": true } }));
    editor.open("void main() { § }");
    assert_eq!(editor.diagnostics()[0]["code"], "E0109");
    let items = editor.ask("completion", json!({}));
    let labels = strings(&items, "label");
    assert!(labels.contains(&"forward") && !["sphere", "for", "PI"].iter().any(|label| labels.contains(label)));
}

#[test]
fn quick_fixes_mend_the_line() {
    let fixes = |text: &str| {
        let mut editor = Editor::with(text);
        let actions =
            editor.ask("codeAction", json!({ "range": range([1, 0], [1, 0]), "context": { "diagnostics": [] } }));
        let outcome = |action: &Value| (action["title"].clone(), editor.edited(&action["edit"]["changes"][URI]));
        list(&actions).iter().map(outcome).collect::<Vec<_>>()
    };
    for (wrong, title) in [
        ("forward(10.0);;", "Remove `;`"),
        ("foward(10.0);", "Change `foward` to `forward`"),
        ("forward(10.0)", "Add `;`"),
    ] {
        let program = |line| format!("void main() {{\n/* 🐝 */ {line}\n}}");
        assert_eq!(fixes(&program(wrong)), [(json!(title), program("forward(10.0);"))]);
    }
    let all = fixes("void main() {\nforward(1.0)\nforward(2.0)\n}");
    assert_eq!((all.len(), all[1].1.as_str()), (2, "void main() {\nforward(1.0);\nforward(2.0);\n}"));
}

fn labels(text: &str) -> Vec<String> {
    strings(&Editor::with(text).ask("completion", json!({})), "label").into_iter().map(String::from).collect()
}

#[test]
fn completion_offers_what_is_in_scope_nearest_first() {
    let found =
        labels("int g; void f(int a) { { int gone; } int b; forward(§ \n int later; } void main() { int other; }");
    assert_eq!(found[..5], ["b", "a", "main", "f", "g"]);
    assert!(["forward", "PI", "repeat"].iter().all(|label| found.iter().filter(|found| found == label).count() == 1));
    assert!(!["gone", "later", "other"].iter().any(|label| found.contains(&label.to_string())));
    assert_eq!(labels("void main() {\n    float side;\n    §")[0], "side", "the `}}` is not typed yet");
    assert_eq!(labels("void main() { print(getPos().§); }"), ["x", "y", "z"]);
    assert!(labels("§").contains(&"main".into()) && !labels("§").contains(&"forward".into()));
    for nothing in ["// fo§", "/* fo§ */", "print(\"§\");", "forward(1.§", "float s§", "rotate(\"up\"§"] {
        assert_eq!(labels(&format!("void main() {{ {nothing}\n}}")), [""; 0], "{nothing}");
    }
}

#[test]
fn directions_complete_inside_rotate() {
    for (typed, completed) in [("\"§", "\"left\""), ("\"§\")", "\"left\")"), ("\"l§e, 90);", "\"left\", 90);")] {
        let mut editor = Editor::with(&format!("void main() {{\n    rotate({typed}\n}}"));
        let items = editor.ask("completion", json!({}));
        assert_eq!(strings(&items, "label"), ["left", "right", "up", "down"]);
        assert_eq!(
            editor.edited(&json!([items[0]["textEdit"]])),
            format!("void main() {{\n    rotate({completed}\n}}")
        );
    }
    assert_eq!(labels("void main() { rotate(§) }")[0], "\"left\"");
}

#[test]
fn a_completed_call_brings_its_parameters_unless_it_has_them() {
    let cylinder = |text| {
        let items = Editor::with(text).ask("completion", json!({}));
        list(&items).iter().find(|item| item["label"] == "cylinder").unwrap().clone()
    };
    let item = cylinder("void main() { cyl§ }");
    assert_eq!(item["insertText"], "cylinder(${1:height}, ${2:radius})");
    assert_eq!(item["detail"], "shape cylinder(float height, float radius)");
    assert!(cylinder("void main() { cyl§(1.0, 2.0); }")["insertText"].is_null());
}

#[test]
fn hover_shows_the_declaration_and_what_is_said_about_it() {
    let hover = |text| Editor::with(text).ask("hover", json!({}))["contents"]["value"].as_str().unwrap().to_owned();
    let fenced = |signature: &str| format!("```firefly3d\n{signature}\n```\n");
    let form = ff3d_hir::builtins::named("rotate").nth(1).unwrap();
    let library = hover("void main() { rot§ate(\"up\", 0.5); }");
    assert!(library.starts_with(&(fenced("void rotate(string direction, float degrees)") + form.doc)), "{library}");
    assert_eq!(
        hover("int a; // not this\n// Draws <b>\n// a side.\nvoid side(float size) {}\nvoid main() { side§("),
        fenced("void side(float size)") + "Draws \\<b\\>\na side."
    );
    assert_eq!(
        hover("param int n = 2 from 1 to 9; /* rings */\nint m = §n;"),
        fenced("param int n = 2 from 1 to 9") + "rings"
    );
}

#[test]
fn signature_help_follows_the_cursor_through_half_typed_calls() {
    for (typed, parameter) in [
        ("forward(§", "float distance"),
        ("forward(1.0, §", "float endWidth"),
        ("rotate(\"a,b\", max(1, 2) + §", "int degrees"),
        ("rotate(\"up\", 0.§5);", "float degrees"),
        ("rotate(\"up\", sqrt(§", "float x"),
        ("setColor(s, (1, 2, §", "vec3<int> color"),
        ("own([1, 2], §);", "int b"),
    ] {
        let mut editor = Editor::with(&format!("void own(int[] a, int b) {{}}\nvoid main() {{\n{typed}\n}}"));
        let help = editor.ask("signatureHelp", json!({}));
        let index = |value: &Value| value.as_u64().unwrap() as usize;
        let signature = &help["signatures"][index(&help["activeSignature"])];
        let offsets = &signature["parameters"][index(&help["activeParameter"])]["label"];
        assert_eq!(&signature["label"].as_str().unwrap()[index(&offsets[0])..index(&offsets[1])], parameter, "{typed}");
    }
    for outside in ["void main() { home();§ }", "void main() { if (§", "void own(§int a) {}"] {
        assert_eq!(Editor::with(outside).ask("signatureHelp", json!({})), Value::Null);
    }
}

#[test]
fn formatting_replaces_only_the_untidy_lines() {
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": false } });
    let mut editor = Editor::with("// 🐝\r\nvoid main() {\r\nhome( );home();\r\n}\r\n");
    let edits = editor.ask("formatting", options.clone());
    assert_eq!(edits, json!([{ "range": range([2, 0], [3, 0]), "newText": "    home();\r\n    home();\r\n" }]));
    editor.replace_text(&editor.edited(&edits));
    assert_eq!(editor.ask("formatting", options.clone()), json!([]));
    editor.replace_text("void main( {");
    assert_eq!(editor.ask("formatting", options), Value::Null);
}

#[test]
fn named_colours_get_swatches_that_are_changed_to_hex_digits() {
    let marked = r##"void main() { print(color(‹"Red"›)); print(color(‹"#0f0"›)); print("red"); color("rde"); }"##;
    let mut editor = Editor::with(&marked.replace(['‹', '›'], ""));
    let swatches = editor.ask("documentColor", json!({}));
    assert_eq!(editor.marked(&swatches), marked);
    assert_eq!(swatches[1]["color"], json!({ "red": 0.0, "green": 1.0, "blue": 0.0, "alpha": 1.0 }));
    let picked = json!({ "color": { "red": 0.5, "green": 1, "blue": 0, "alpha": 1 }, "range": swatches[0]["range"] });
    let offered = editor.ask("colorPresentation", picked);
    assert!(editor.edited(&json!([offered[0]["textEdit"]])).contains(r##"print(color("#80ff00"));"##));
}

#[test]
fn written_colours_get_swatches_that_can_be_changed() {
    let marked = "vec3<int>[] palette = [‹(255, 0, 51)›, ‹(0, 0, 0)›]; vec3<int> cell = (1, 2, 3);\n\
                  void main() { setPenColor(palette[0]); setColor(cube(1.0), ‹(4, 5, 6)›); print((7, 8, 9));\n\
                  setPenColor((cell.x, 0, 0)); setPenColor((256, 0, 0)); setPenColor(‹(9, 9, 9)›";
    let mut editor = Editor::with(&marked.replace(['‹', '›'], ""));
    let swatches = editor.ask("documentColor", json!({}));
    assert_eq!(editor.marked(&swatches), marked);
    let channels = ["red", "green", "blue", "alpha"].map(|name| swatches[0]["color"][name].as_f64().unwrap() as f32);
    assert_eq!(channels, [1.0, 0.0, 0.2, 1.0]);
    let picked = json!({ "color": { "red": 0.5, "green": 1, "blue": 0, "alpha": 1 }, "range": swatches[0]["range"] });
    let offered = editor.ask("colorPresentation", picked);
    assert!(editor.edited(&json!([offered[0]["textEdit"]])).contains("[(128, 255, 0), (0, 0, 0)]"));
}
