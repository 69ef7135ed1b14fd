//! Programs of several files.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use super::client::{Editor, list, strings};
use super::project::Project;

const GEARS: &str = "struct Tooth { float width; }\n\
                     // Draws a wheel.\n\
                     Tooth spur(int teeth, float size) { return Tooth(size); }\n\
                     const float PITCH = 2;\n\
                     void main() { print(spur(9, 1).width); }\n";

/// With `parts/gears.ff3d` saved, and `main.ff3d` open.
fn using_gears(main: &str) -> Project {
    let mut project = Project::new(&format!("\n// file: parts/gears.ff3d\n{GEARS}"));
    project.open("main.ff3d", main);
    project
}

#[test]
fn an_error_shows_in_its_own_file_and_on_each_import_that_leads_there() {
    let mut project = Project::new("\n// file: a/near.ff3d\nimport \"../far.ff3d\";\n// file: far.ff3d\n\nint n = m;");
    project.open("main.ff3d", "import \"a/near.ff3d\";\nvoid main() {}");
    project.expect(&["a/near.ff3d:1:8 mark", "far.ff3d:2:9 E0201", "main.ff3d:1:8 mark"]);
    let mark = &project.shown["main.ff3d"]["diagnostics"][0];
    assert!(mark["message"].as_str().unwrap().starts_with("far.ff3d has an error on line 2: "), "{mark}");
    assert_eq!(project.places(&json!([mark["relatedInformation"][0]["location"]])), ["far.ff3d:2:9"]);
    project.close("main.ff3d");
    project.expect(&[]);
}

#[test]
fn diagnostics_follow_an_imported_file_through_its_life() {
    let mut project = Project::new("");
    project.open("main.ff3d", "import \"lib.ff3d\";\nvoid main() { print(size); }");
    let unreadable = format!("main.ff3d:1:8 {}", ff3d_source::Code::UnreadableImport);
    project.expect(&[&unreadable]);
    project.sandbox.write("lib.ff3d", "int other;");
    project.expect(&["main.ff3d:2:21 E0201"]);
    project.open("lib.ff3d", "int size;");
    project.expect(&[]);
    project.editor.replace_text("int size = m;");
    project.expect(&["lib.ff3d:1:12 E0201", "main.ff3d:1:8 mark"]);
    project.close("lib.ff3d");
    project.expect(&["main.ff3d:2:21 E0201"]);
    project.sandbox.write("lib.ff3d", "int size;");
    project.expect(&[]);
    fs::remove_file(project.sandbox.path("lib.ff3d")).unwrap();
    project.expect(&[&unreadable]);
    project.open("lib.ff3d", "int size;");
    project.expect(&[]);
}

#[test]
fn an_idle_server_notices_a_change_on_the_disk() {
    let mut project = using_gears("import \"parts/gears.ff3d\"; void main() { print(PITCH); }");
    project.expect(&[]);
    project.sandbox.write("parts/gears.ff3d", "");
    assert_eq!(project.editor.diagnostics()[0]["code"], "E0201");
}

#[test]
fn a_library_needs_no_main_and_may_leave_its_globals_to_others() {
    let no_main = format!("lib.ff3d:1:1 {}", ff3d_source::Code::MissingMain);
    let mut project = Project::new("");
    project.open("lib.ff3d", "int size;\nvoid side(float n) { int idle; forward(n); }");
    project.expect(&["lib.ff3d:2:26 W0002"]);
    project.editor.replace_text("int size;\nvoid draw() {}");
    project.expect(&[&no_main]);
    project.open("user.ff3d", "import \"lib.ff3d\"; void main() {}");
    project.expect(&[]);
    project.close("user.ff3d");
    project.expect(&[&no_main]);
    project.open("lib.ff3d", "int size;\nvoid main() {}");
    project.expect(&["lib.ff3d:1:5 W0002"]);
    project.sandbox.write("deep/down/user.ff3d", "import \"../../lib.ff3d\";");
    project.editor.notify("textDocument/didSave", json!({ "textDocument": { "uri": project.uri("lib.ff3d") } }));
    project.expect(&[]);
}

#[test]
fn imported_names_complete_plainly_or_after_their_prefix() {
    let labels = |text: &str| {
        let items = using_gears(text).editor.ask("completion", json!({}));
        strings(&items, "label").into_iter().map(String::from).collect::<Vec<_>>()
    };
    let prefixed = |rest: &str| labels(&format!("import \"parts/gears.ff3d\" as gears;\n{rest}"));
    assert_eq!(prefixed("void main() {\n gears.§\n}"), ["PITCH", "Tooth", "spur"]);
    assert_eq!(prefixed("void f(gears.T§"), ["Tooth"]);
    assert_eq!(prefixed("void main() { print(gears.spur(1, 2).§"), ["width"]);
    assert_eq!(prefixed("void main() { vec3<int> gears; gears.§ }"), ["x", "y", "z"]);
    assert_eq!(prefixed("void main() { § }")[..3], ["main", "gears", "forward"]);
    assert_eq!(labels("import \"parts/gears.ff3d\"; void main() { § }")[..4], ["main", "PITCH", "Tooth", "spur"]);
    assert_eq!(labels("import \"parts/gears.ff3d\" §"), ["as"]);
}

#[test]
fn the_path_of_an_import_completes_folder_by_folder() {
    for (typed, offered, completed) in [
        ("\"§", &["parts/"][..], "\"parts/"),
        ("\"parts/§", &["50% é.ff3d", "gears.ff3d"], "\"parts/50% é.ff3d\""),
        ("\"parts/g§ears.ff3d\";", &["50% é.ff3d", "gears.ff3d"], "\"parts/50% é.ff3d\";"),
    ] {
        let mut project = using_gears(&format!("import {typed}\n"));
        for other in ["parts/50% é.ff3d", "parts/notes.txt", "parts/.hidden.ff3d"] {
            project.sandbox.write(other, "");
        }
        let items = project.editor.ask("completion", json!({}));
        assert_eq!(strings(&items, "label"), offered);
        assert_eq!(project.editor.edited(&json!([items[0]["textEdit"]])), format!("import {completed}\n"));
    }
    let dividing = json!({ "context": { "triggerKind": 2, "triggerCharacter": "/" } });
    assert_eq!(Editor::with("int n = 1 /§").ask("completion", dividing), Value::Null);
}

#[test]
fn a_prefixed_name_has_its_hover_signature_definition_and_references() {
    let mut project = using_gears("import \"parts/gears.ff3d\" as g;\nvoid main() { g.sp§ur(1, 2); }");
    let hover = project.editor.ask("hover", json!({}));
    assert_eq!(hover["contents"]["value"], "```firefly3d\nTooth spur(int teeth, float size)\n```\nDraws a wheel.");
    let definition = project.editor.ask("definition", json!({}));
    assert_eq!(project.places(&json!([definition])), ["parts/gears.ff3d:3:7"]);
    let uses = project.editor.ask("references", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(project.places(&uses), ["main.ff3d:2:17", "parts/gears.ff3d:5:21"]);
    assert_eq!(list(&project.editor.ask("documentHighlight", json!({}))).len(), 1);
    assert_eq!(strings(&project.editor.ask("documentSymbol", json!({})), "name"), ["g", "main"]);

    project.editor.replace_text("import \"parts/gears.ff3d\" as g;\nvoid main() { g.spur(1, §");
    let help = project.editor.ask("signatureHelp", json!({}));
    assert_eq!(help["signatures"][0]["label"], "Tooth spur(int teeth, float size)");
    project.editor.replace_text("import \"parts/ge§ars.ff3d\";");
    let definition = project.editor.ask("definition", json!({}));
    assert_eq!(project.places(&json!([definition])), ["parts/gears.ff3d:1:1"]);
}

#[test]
fn rename_in_a_library_reaches_every_file_that_imports_it() {
    let mut project = Project::new(
        "import \"parts/gears.ff3d\";\nvoid main() { spur(1, 2); }\n\
         // file: a/b/maker.ff3d\nimport \"../../parts/gears.ff3d\" as g;\ng.Tooth make() { return g.spur(1, 2); }\n\
         // file: a/far.ff3d\nimport \"b/maker.ff3d\";\nvoid main() { print(make().width); }\n\
         // file: stranger.ff3d\nvoid spur() {} void main() { spur(); }",
    );
    project.open("main.ff3d", "import \"parts/gears.ff3d\";\n\n\nvoid main() { spur(1, 2); }");
    project.open("parts/gears.ff3d", &GEARS.replacen("spur", "§spur", 1));
    let wanted = ["a/b/maker.ff3d:2:27", "main.ff3d:4:15", "parts/gears.ff3d:3:7", "parts/gears.ff3d:5:21"];
    assert_eq!(project.rename("wheel").unwrap(), wanted);
    let found = project.editor.ask("references", json!({ "context": { "includeDeclaration": true } }));
    assert_eq!(project.places(&found), wanted);

    project.editor.replace_text(&GEARS.replacen("width", "§width", 1));
    assert_eq!(project.rename("w").unwrap(), ["a/far.ff3d:2:28", "parts/gears.ff3d:1:22", "parts/gears.ff3d:5:32"]);
    project.open("main.ff3d", "import \"parts/gears.ff3d\";\nvoid main() { §Tooth t; }");
    assert_eq!(project.rename("Cog").unwrap().len(), 5);
    project.editor.replace_text("import \"parts/gears.ff3d\" as §g;\nvoid main() { g.Tooth t = g.spur(1, g.PITCH); }");
    assert_eq!(project.rename("gears").unwrap().len(), 4);
}

#[test]
fn rename_refuses_what_would_change_an_importer() {
    for (importer, name, reason) in [
        ("void b() {} void main() { a(); }", "b", "in main.ff3d"),
        ("import \"other.ff3d\"; void main() { b(); }", "b", "in main.ff3d"),
        ("void main() { home(); }", "home", "in main.ff3d"),
        ("void f(void b()) { a(); } void main() {}", "b", "in main.ff3d"),
        ("void start() { a(); }", "main", "in main.ff3d"),
        ("void main() {\nprint(1 ] a()); }", "b", "line 2 of main.ff3d"),
    ] {
        let mut project = Project::new(&format!("import \"lib.ff3d\"; {importer}\n// file: other.ff3d\nvoid b() {{}}"));
        project.open("lib.ff3d", "void §a() {}");
        let refusal = project.rename(name).expect_err(importer);
        assert!(refusal.contains(reason), "{importer}: {refusal}");
    }
}

#[test]
fn an_imported_file_may_be_saved_in_any_way_under_any_name() {
    let text = "// é\n/* é */ int size = m;\n";
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows_1252 = text.chars().map(|letter| letter as u8).collect();
    let others = [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")];
    for bytes in others.map(String::into_bytes).into_iter().chain([utf16, windows_1252]) {
        let mut project = Project::new("");
        project.sandbox.write("a b/100%41 é#.ff3d", bytes);
        project.open("a b/%20.ff3d", "import \"100%41 é#.ff3d\";\nvoid main() { print(§size); }");
        project.expect(&["a%20b/%2520.ff3d:1:8 mark", "a%20b/100%2541%20%C3%A9%23.ff3d:2:20 E0201"]);
        assert_eq!(project.rename("n").unwrap(), ["a%20b/%2520.ff3d:2:21", "a%20b/100%2541%20%C3%A9%23.ff3d:2:13"]);
    }
}

#[test]
fn a_file_that_is_open_under_another_name_is_still_one_file() {
    let mut project = Project::new("import \"link.ff3d\";\nint m = n;\n// file: real.ff3d\nint old;");
    symlink("real.ff3d", project.sandbox.path("link.ff3d")).unwrap();
    project.open("real.ff3d", "int §n;");
    assert_eq!(project.rename("k").unwrap(), ["main.ff3d:2:9", "real.ff3d:1:5"]);
}
