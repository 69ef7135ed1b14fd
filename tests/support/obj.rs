//! Reads an OBJ file and its materials, keeping every digit.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use glam::DVec3;

#[derive(Default)]
pub struct Obj {
    /// Each with the name of its material.
    pub faces: Vec<([DVec3; 3], String)>,
    pub lines: Vec<[DVec3; 2]>,
    /// By name, and then by statement.
    pub materials: HashMap<String, HashMap<String, Vec<f64>>>,
}

impl Obj {
    pub fn read(path: &Path) -> Obj {
        let (mut obj, mut points, mut material) = (Obj::default(), Vec::new(), String::new());
        for (keyword, words) in statements(path) {
            let point = |at: usize| points[words[at].split('/').next().unwrap().parse::<usize>().unwrap() - 1];
            match keyword.as_str() {
                "f" => obj.faces.push(([0, 1, 2].map(point), material.clone())),
                "l" => obj.lines.push([0, 1].map(point)),
                "v" => points.push(DVec3::from_slice(&numbers(&words))),
                "usemtl" => material = words[0].clone(),
                "mtllib" => words.iter().for_each(|name| obj.read_library(&path.with_file_name(name))),
                _ => {}
            }
        }
        obj
    }

    fn read_library(&mut self, path: &Path) {
        let mut name = String::new();
        for (keyword, words) in statements(path) {
            match keyword.as_str() {
                "newmtl" => name = words[0].clone(),
                _ => _ = self.materials.entry(name.clone()).or_default().insert(keyword, numbers(&words)),
            }
        }
    }
}

fn statements(path: &Path) -> Vec<(String, Vec<String>)> {
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    let statement = |line: &str| {
        let mut words = line.split('#').next()?.split_whitespace().map(str::to_owned);
        Some((words.next()?, words.collect()))
    };
    text.lines().filter_map(statement).collect()
}

fn numbers(words: &[String]) -> Vec<f64> {
    words.iter().map(|word| word.parse().unwrap()).collect()
}
