//! The runtime's shape: no circles among its files, a core without an operating system, and dialects on top.

use std::collections::BTreeMap;
use std::fs;

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use crate::support::{files_in, repository};

/// Each file's code without its comments, by its module's path, which starts with `crate`.
type Modules = BTreeMap<Vec<String>, String>;

fn modules(crate_name: &str) -> Modules {
    let folder = repository().join("crates").join(crate_name).join("src");
    let read = |file: std::path::PathBuf| {
        let name = file.strip_prefix(&folder).unwrap().with_extension("");
        let names = name.iter().map(|name| name.to_str().unwrap()).filter(|name| !["lib", "mod"].contains(name));
        let text = fs::read_to_string(&file).unwrap();
        let code =
            text.split("#[cfg(test)]\nmod").next().unwrap().lines().filter(|line| !line.trim().starts_with("//"));
        (["crate"].into_iter().chain(names).map(String::from).collect(), code.collect::<Vec<_>>().join("\n"))
    };
    files_in(&folder, &["rs"]).into_iter().map(read).collect()
}

/// Every path of two or more names, with the groups of a `use` multiplied out.
fn paths(code: &str) -> Vec<Vec<String>> {
    let spaced =
        ["::", "{", "}", ","].iter().fold(code.to_owned(), |code, mark| code.replace(mark, &format!(" {mark} ")));
    let tokens = spaced.split(|letter: char| !letter.is_alphanumeric() && !"_:{},".contains(letter));
    let (mut found, mut path, mut groups, mut goes_on) = (Vec::new(), Vec::new(), vec![Vec::new()], false);
    for token in tokens.filter(|token| !token.is_empty()) {
        match token {
            "::" | "," => {}
            "{" => groups.push(if goes_on { path.clone() } else { Vec::new() }),
            "}" => groups.truncate((groups.len() - 1).max(1)),
            name => {
                path = [if goes_on { &path[..] } else { groups.last().unwrap() }, &[name.to_owned()]].concat();
                found.extend((path.len() > 1).then(|| path.clone()));
            }
        }
        goes_on = token == "::";
    }
    found
}

/// The files that import each other. What `lib.rs` re-exports counts as its own, so it cannot hide a circle.
fn circles(modules: &Modules) -> Vec<Vec<String>> {
    let mut graph = DiGraph::<_, ()>::new();
    let nodes: BTreeMap<_, _> = modules.keys().map(|module| (&module[..], graph.add_node(module.join("::")))).collect();
    for (module, code) in modules {
        for path in paths(code) {
            let ups = path.iter().take_while(|name| *name == "super").count();
            let base = if path[0] == "crate" { &[] } else { &module[..module.len() - ups] };
            let whole: Vec<_> = base.iter().chain(&path[ups..]).filter(|name| *name != "self").cloned().collect();
            let target = (1..=whole.len()).rev().find_map(|length| nodes.get(&whole[..length])).unwrap();
            graph.update_edge(nodes[&module[..]], *target, ());
        }
    }
    let groups = tarjan_scc(&graph).into_iter().filter(|group| group.len() > 1);
    groups.map(|group| group.into_iter().map(|node| graph[node].clone()).collect()).collect()
}

#[test]
fn no_files_of_the_runtime_import_each_other_in_a_circle() {
    for name in ["ff3d-core", "ff3d-runtime", "ff3d-report", "ff3d-options", "ff3d-files"] {
        let modules = modules(name);
        assert!(modules.len() > 2, "{name}");
        assert_eq!(circles(&modules), [] as [Vec<String>; 0], "{name}");
    }
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let count = |lib: &str, b: &str| {
        let files = [("crate", lib), ("crate a", "use crate::{x::b::B, c};"), ("crate x", ""), ("crate x b", b)];
        circles(&files.map(|(path, code)| (path.split(' ').map(String::from).collect(), code.into())).into()).len()
    };
    assert_eq!(count("", "use std::fmt;"), 0);
    for b in ["use crate::a::A;", "use crate::{x, a};", "use super::super::a;", "fn f() { crate::a::f() }"] {
        assert_eq!(count("", b), 1, "{b}");
    }
    assert_eq!(count("pub use a::A;", "use crate::A;"), 1);
}

#[test]
fn each_layer_keeps_to_its_own_job() {
    let system = ["fs", "process", "thread", "env", "os", "libc", "ff3d_files"];
    for (module, code) in modules("ff3d-core") {
        let found = paths(&code).into_iter().find(|path| path[..2].iter().any(|name| system.contains(&name.as_str())));
        assert_eq!(found, None, "{module:?}");
    }
    let layers = ["abi", "host", "exports", "dialects"];
    let height = |path: &[String]| layers.iter().position(|layer| path.get(1).is_some_and(|name| name == layer));
    for (module, code) in modules("ff3d-runtime") {
        let upward = paths(&code).into_iter().find(|path| path[0] == "crate" && height(path) > height(&module));
        assert_eq!(upward, None, "{module:?}");
        let ends_the_process = ["exit(", "die_of(", "abort("].iter().any(|call| code.contains(&format!("::{call}")));
        assert_eq!(ends_the_process, module.join("::") == "crate::host::ending", "{module:?}");
    }
}
