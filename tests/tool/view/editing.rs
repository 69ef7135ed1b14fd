//! What `ff3dc edit` lets a request read and write.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use super::saying;
use super::viewer::Viewer;
use crate::support::{FF3DC, Sandbox};

fn edit(sandbox: &Sandbox, arguments: &[&str]) -> Viewer {
    let mut command = sandbox.command(FF3DC);
    Viewer::spawn(command.env("XDG_STATE_HOME", sandbox.path("state")).args(["edit", "--no-open"]).args(arguments))
}

fn files(editor: &Viewer) -> Vec<Value> {
    editor.until(|state| state["phase"] == "idle");
    serde_json::from_value(serde_json::from_slice::<Value>(&editor.get("/files").body).unwrap()["files"].take())
        .unwrap()
}

fn send(editor: &Viewer, route: &str, name: &str, text: &str, base: Option<&str>) -> (u16, String) {
    let response = editor.post(route, &json!({ "name": name, "text": text, "base": base }).to_string());
    (response.status, String::from_utf8(response.body).unwrap())
}

#[test]
fn every_route_needs_the_secret_and_the_usual_host_and_origin() {
    let sandbox = Sandbox::with(&saying("mine"));
    let [editor, other] = [(); 2].map(|()| edit(&sandbox, &["main.ff3d"]));
    assert!(editor.secret.len() > 32 && editor.secret != other.secret);
    let body = json!({ "name": "main.ff3d", "text": "", "base": saying("mine") }).to_string();
    let gets = ["/", "/events", "/scene.glb", "/files", "/language", "/examples", "/main.js"].map(|path| ("GET", path));
    let posts = ["/draft", "/save", "/parameters", "/download/stl", "/run", "/stop"].map(|path| ("POST", path));
    for (method, path) in gets.into_iter().chain(posts) {
        let (host, json) = (editor.host(), "Content-Type: application/json");
        for (secret, headers) in [
            ("", [&*host, json]),
            (&other.secret, [&host, json]),
            (&editor.secret[..32], [&host, json]),
            (&editor.secret, ["Host: elsewhere.example", json]),
            (&editor.secret, [&host, "Origin: http://elsewhere.example"]),
        ] {
            let response = editor.request(&format!("{method} {secret}{path}"), &headers, &body);
            assert_eq!(response.status, 403, "{method} {secret}{path} with {headers:?}");
            assert!(!response.head.contains(&editor.secret[1..]));
        }
    }
    assert_eq!(sandbox.read("main.ff3d"), saying("mine").as_bytes());
    assert_eq!(files(&editor)[0]["draft"], Value::Null);
}

#[test]
fn view_has_no_route_that_writes() {
    let sandbox = Sandbox::with(&saying("mine"));
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    assert_eq!(["/files", "/language"].map(|route| viewer.get(route).status), [404; 2]);
    assert_eq!(
        ["/draft", "/save"].map(|route| send(&viewer, route, "main.ff3d", "", Some(&saying("mine"))).0),
        [404; 2]
    );
}

#[test]
fn only_the_program_s_source_files_and_new_ones_in_its_folder_can_be_reached() {
    let sandbox = Sandbox::empty();
    sandbox.write("work/main.ff3d", saying("start"));
    for name in ["work/notes.txt", "work/stranger.ff3d", "library.ff3d"] {
        sandbox.write(name, if name == "library.ff3d" { "" } else { "private words" });
    }
    symlink("notes.txt", sandbox.path("work/link.ff3d")).unwrap();
    symlink("../nowhere.ff3d", sandbox.path("work/dangling.ff3d")).unwrap();
    let editor = edit(&sandbox, &["work/main.ff3d"]);
    let imports = [
        "notes.txt",
        "link.ff3d",
        "dangling.ff3d",
        "../outside.ff3d",
        "none/../../outside.ff3d",
        "../library.ff3d",
        "parts/new.ff3d",
    ];
    let text: String = imports.iter().map(|path| format!("import \"{path}\";\n")).collect();
    assert_eq!(send(&editor, "/draft", "work/main.ff3d", &text, Some(&saying("start"))).0, 200);
    let state = editor.until(|state| state["phase"] == "idle" && state["compileProblems"][0].is_object());
    assert!(!state.to_string().contains("private"), "{state}");

    let names: Vec<_> = files(&editor).iter().map(|file| file["name"].clone()).collect();
    assert_eq!(names, ["work/main.ff3d", "library.ff3d", "work/parts/new.ff3d"]);
    for name in ["work/notes.txt", "work/stranger.ff3d", "work/link.ff3d", "work/dangling.ff3d", "outside.ff3d"] {
        assert_eq!(send(&editor, "/save", name, "x", Some("private words")).0, 404, "{name}");
    }
    assert_eq!(send(&editor, "/save", "work/parts/new.ff3d", "int n;", None).0, 200);
    assert_eq!(sandbox.read("work/parts/new.ff3d"), b"int n;");
    assert_eq!(sandbox.read("work/main.ff3d"), saying("start").as_bytes());
}

#[test]
fn a_save_that_would_lose_something_is_refused_and_the_text_is_kept() {
    let sandbox = Sandbox::empty();
    sandbox.write("main.ff3d", b"// \xE9\r\n");
    let editor = edit(&sandbox, &["main.ff3d"]);
    for base in [None, Some("// older\n")] {
        assert_eq!(send(&editor, "/save", "main.ff3d", "// €\n", base).0, 409);
    }
    let (status, cause) = send(&editor, "/save", "main.ff3d", "// 🐝\n", Some("// é\n"));
    assert!(status == 500 && cause.contains("cannot hold `🐝`"), "{cause}");
    assert_eq!(sandbox.read("main.ff3d"), b"// \xE9\r\n");
    assert_eq!(files(&editor)[0]["draft"]["text"], "// 🐝\n");
    assert_eq!(send(&editor, "/save", "main.ff3d", "// €\n", Some("// é\n")).0, 200);
    assert_eq!(sandbox.read("main.ff3d"), b"// \x80\r\n");
}

#[test]
fn unsaved_text_outlives_a_killed_server_and_a_deleted_file() {
    let sandbox = Sandbox::with(&saying("saved"));
    let mut editor = edit(&sandbox, &["main.ff3d"]);
    send(&editor, "/draft", "main.ff3d", &saying("unsaved"), Some(&saying("saved")));
    editor.end_with("KILL");
    let editor = edit(&sandbox, &["./main.ff3d"]);
    editor.until_it_has_printed("unsaved");
    assert_eq!(send(&editor, "/save", "./main.ff3d", &saying("unsaved"), Some(&saying("saved"))).0, 200);
    assert_eq!(sandbox.shell("find state -type f").stdout, "");

    std::fs::remove_file(sandbox.path("main.ff3d")).unwrap();
    super::viewer::eventually(|| files(&editor)[0]["draft"]["text"] == saying("unsaved"));
}

#[test]
fn a_new_name_starts_from_a_working_program_of_its_language() {
    let sandbox = Sandbox::empty();
    sandbox.write("drawing.ff3d", "taken");
    for (arguments, name) in [
        (&[][..], "drawing-2.ff3d"),
        (&["tree"], "tree.ff3d"),
        (&["a.sfpl"], "a.sfpl"),
        (&["a.3cad"], "a.3cad"),
        (&["a.scroll"], "a.scroll"),
    ] {
        let state = edit(&sandbox, arguments).until(|state| state["phase"] == "idle");
        assert_eq!(
            [&state["file"], &state["compileProblems"], &state["runProblems"]],
            [&json!(name), &json!([]), &json!([])]
        );
        assert_eq!(state["scene"]["isPartial"], false);
    }
    assert_eq!(sandbox.files(), ["drawing.ff3d"]);
    sandbox.ff3dc("edit nowhere/a.ff3d --no-open").assert_says("cannot write nowhere/a.ff3d");
    sandbox.ff3dc("edit a.ff3d -o a.glb --no-open").assert_status(2).assert_says("writes only source files");
}
