//! STL and 3MF, against volumes worked out by hand.

use std::io::{Cursor, read_to_string};

use glam::DVec3;

use crate::support::scene::Scene;
use crate::support::{Output, Sandbox, files_in};

const TETRAHEDRON: &str = "void tetrahedron(vec3<float> a, float side, int flips) {
    vec3<float> b = a + (side, 0, 0); vec3<float> c = a + (0, side, 0); vec3<float> d = a + (0, 0, side);
    for (vec3<float>[] face in [[a, c, b], [a, b, d], [a, d, c], [b, c, d]]) {
        triangle(face[0], face[1 + flips % 2], face[2 - flips % 2]);
        flips /= 2;
    }
}";

/// One program with a case for each value of its parameter, since building is what takes the time.
fn built(cases: &[&str]) -> Sandbox {
    let cases: String =
        cases.iter().enumerate().map(|(index, case)| format!("if (n == {index}) {{ {case} }}\n")).collect();
    let sandbox = Sandbox::with(&format!("param int n = 0; {TETRAHEDRON} void main() {{ {cases} }}"));
    sandbox.ff3dc("build -O0 main.ff3d").assert_status(0);
    sandbox
}

fn print(sandbox: &Sandbox, options: &str) -> (Scene, Output) {
    let output = sandbox.shell(&format!("./main -o a.stl {options}")).assert_status(0);
    (Scene::of_stl(&sandbox.read("a.stl")), output)
}

#[test]
fn what_overlaps_touches_or_encloses_is_one_clean_body() {
    let square = r#"repeat 4 { forward(6); rotate("left", 90); }"#;
    let side = format!("beginFill(); {square} endFill();");
    let sides = format!(
        r#"setPen(false); repeat 4 {{ {side} forward(6); rotate("up", 90); }} push(); roll(90); {side} pop();
        group("lid"); rotate("left", 90); forward(6); rotate("right", 90); roll(90); {side}"#
    );
    let cases: [(&str, f64, usize); 10] = [
        ("setPen(false); cube(10); forward(5); cube(10);", 1500.0, 1),
        (r#"setPen(false); roll(20); rotate("left", 33); repeat 3 { cube(10); forward(10); }"#, 3000.0, 1),
        ("tetrahedron((0, 0, 0), 6, 2);", 36.0, 1),
        ("tetrahedron((0, 0, 0), 12, 0); tetrahedron((1, 1, 1), 6, 15);", 288.0 - 36.0, 2),
        ("tetrahedron((0, 0, 0), 12, 0); tetrahedron((1, 1, 1), 6, 0);", 288.0, 1),
        (&sides, 216.0, 1),
        (&format!("beginFill(); {square} endFill(3);"), 108.0, 1),
        (&format!("beginPath(); {square} translate(extrude(endPath(), 3), (0, 9, 0));"), 108.0, 1),
        ("cube(2); setPenOpacity(0); cube(9); forward(9); tetrahedron((9, 9, 9), 6, 0); cone(5, 5, 2);", 8.0, 1),
        (
            "cube(2); beginShape(); setPenWidth(1); setPenOpacity(0); forward(9); setPenOpacity(1); cube(3); endShape();",
            35.0,
            2,
        ),
    ];
    let sandbox = built(&cases.map(|case| case.0));
    for (index, (case, volume, shells)) in cases.into_iter().enumerate() {
        let (body, output) = print(&sandbox, &format!("-D n={index}"));
        assert!(body.is_manifold() && !output.stderr.contains("note"), "{case}: {}", output.stderr);
        assert!((body.volume() / volume - 1.0).abs() < 1e-5, "{case}: {}", body.volume());
        assert_eq!(body.shell_count(), shells, "{case}");
    }
}

#[test]
fn the_summary_says_what_was_made_and_what_was_not() {
    let sandbox = built(&[
        "setPen(false); cuboid(10, 30, 20); forward(15); cube(10);",
        "triangle((0, 0, 0), (120, 0, 0), (0, 0, 160));",
        "setPen(false); cube(10); forward(5); cube(10);",
        "setPen(false); repeat 100 { sphere(1); forward(3); }",
        "setPen(false); repeat 100 { sphere(1); forward(1.99); }",
    ]);
    print(&sandbox, "").1.assert_says("2 solids; 25 × 20 × 30 mm, 7,000 mm³, in 2 separate pieces\n");
    print(&sandbox, "-D n=1").1.assert_says("120 × 160 × 1 mm, 9,600 mm³\n").assert_says("thickened to 1 mm");
    let (shells, output) = print(&sandbox, "-D n=2 --merge never");
    assert!(shells.shell_count() == 2 && output.stderr.ends_with("15 × 10 × 10 mm\n"), "{}", output.stderr);
    assert!(!print(&sandbox, "-D n=3").1.assert_says("in 100 separate pieces").stderr.contains("note"));
    print(&sandbox, "-D n=4").1.assert_says("were not united").assert_says("--merge always");
    let output = sandbox.shell("./main -D n=4 -o a.stl --merge always").assert_status(0).assert_says("mm³\n");
    assert!(!output.stderr.contains("note"));
}

struct Object {
    name: String,
    body: Scene,
    colors: Vec<String>,
}

fn read_3mf(bytes: Vec<u8>) -> Vec<Object> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut part = |name: &str| read_to_string(archive.by_name(name).unwrap()).unwrap();
    assert!(part("_rels/.rels").contains("/3D/3dmodel.model") && part("[Content_Types].xml").contains("3dmodel+xml"));
    let text = part("3D/3dmodel.model");
    let model = roxmltree::Document::parse(&text).unwrap();
    assert_eq!(model.root_element().attribute("unit"), Some("millimeter"));
    fn all<'a>(node: roxmltree::Node<'a, 'a>, tag: &str) -> Vec<roxmltree::Node<'a, 'a>> {
        node.descendants().filter(|inner| inner.has_tag_name(tag)).collect()
    }
    let number = |node: &roxmltree::Node, name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let (palette, objects) = (all(model.root(), "base"), all(model.root(), "object"));
    assert_eq!(all(model.root(), "item").len(), objects.len());
    let read = |object: roxmltree::Node| {
        let (vertices, triangles) = (all(object, "vertex"), all(object, "triangle"));
        let point = |index: f64| DVec3::from_array(["x", "y", "z"].map(|axis| number(&vertices[index as usize], axis)));
        let corners = triangles.iter().map(|triangle| ["v1", "v2", "v3"].map(|corner| point(number(triangle, corner))));
        let indices = triangles.iter().map(|triangle| triangle.attribute("p1").or(object.attribute("pindex")).unwrap());
        let color =
            |index: &str| palette[index.parse::<usize>().unwrap()].attribute("displaycolor").unwrap().to_owned();
        let colors = indices.map(color).collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        Object { name: object.attribute("name").unwrap().to_owned(), body: Scene::of_triangles(corners), colors }
    };
    objects.into_iter().map(read).collect()
}

#[test]
fn a_3mf_file_has_named_coloured_objects_that_do_not_overlap() {
    let sandbox = built(&[
        r#"setPen(false); setPenColor((255, 0, 0)); shape plate = cuboid(20, 4, 10);
        setPenColor((0, 0, 255)); difference(plate, cuboid(2, 4, 2));
        group("<a & \"b\">"); setPenColor((0, 255, 0)); setPenOpacity(0.5); moveTo((5, 2, 0)); cube(2);"#,
        "",
    ]);
    let (whole, _) = print(&sandbox, "-o a.3mf");
    let [plate, peg] = &read_3mf(sandbox.read("a.3mf"))[..] else { panic!("there should be two objects") };
    assert_eq!([&plate.name, &peg.name], ["main", r#"<a & "b">"#]);
    assert!(plate.body.is_manifold() && peg.body.is_manifold());
    assert_eq!([plate.body.volume(), peg.body.volume(), whole.volume()].map(f64::round), [780.0, 8.0, 788.0]);
    peg.body.assert_bounds([4.0, -1.0, 1.0], [6.0, 1.0, 3.0], 0.0);
    assert_eq!(plate.colors, ["#0000FF", "#00FF0080", "#FF0000"]);
    assert_eq!(peg.colors, ["#00FF0080"]);
    print(&sandbox, "-o a.3mf --merge never");
    assert_eq!(read_3mf(sandbox.read("a.3mf"))[0].body.volume().round(), 784.0);
    print(&sandbox, "-D n=1 -o a.3mf").1.assert_says("nothing to print");
    assert!(read_3mf(sandbox.read("a.3mf")).is_empty());
}

#[test]
fn plans_and_3cad_models_are_manifold() {
    let sandbox = Sandbox::empty();
    let examples = files_in("examples", &["sfpl", "3cad"]);
    for example in examples.iter().filter(|path| !path.ends_with("helix.3cad")) {
        let output = sandbox.shell(&format!("$FF3DC build -O0 '{}' -o main && ./main -o a.stl", example.display()));
        output.assert_status(0).assert_says("mm³");
        assert!(Scene::of_stl(&sandbox.read("a.stl")).is_manifold(), "{}", example.display());
    }
}
