use ff3d_assets::decode_mesh;

use crate::{assert_refused, take, take_count};

type Triangle = [[f64; 3]; 3];

pub fn triangles(mut bytes: &[u8]) -> Vec<Triangle> {
    let (vertex_count, triangle_count) = (take_count(&mut bytes), take_count(&mut bytes));
    let vertices: Vec<_> = (0..vertex_count).map(|_| [(); 3].map(|()| f64::from_ne_bytes(take(&mut bytes)))).collect();
    assert_eq!(bytes.len(), 12 * triangle_count);
    let corners: Vec<_> =
        bytes.as_chunks().0.iter().map(|&index| vertices[u32::from_ne_bytes(index) as usize]).collect();
    corners.as_chunks().0.to_vec()
}

pub fn tetrahedron() -> Vec<Triangle> {
    let [a, b, c, d] = [[0.0; 3], [6.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 2.5]];
    vec![[a, c, b], [a, b, d], [a, d, c], [b, c, d]]
}

pub fn binary(header: &str, triangles: &[Triangle]) -> Vec<u8> {
    let mut file = [format!("{header:80}").as_bytes(), &(triangles.len() as u32).to_le_bytes()].concat();
    for triangle in triangles {
        file.extend([0; 12]);
        file.extend(triangle.as_flattened().iter().flat_map(|&number| (number as f32).to_le_bytes()));
        file.extend([0; 2]);
    }
    file
}

pub fn text(triangles: &[Triangle]) -> String {
    let facet = |triangle: &Triangle| {
        let corners = triangle.map(|[x, y, z]| format!("\tvertex {x:e} {y:?} {z:+}\n")).concat();
        format!("facet normal nan 0 0\n outer loop\n{corners} endloop\nendfacet\n")
    };
    format!("solid my facet\n{}endsolid my facet\n", triangles.iter().map(facet).collect::<String>())
}

#[test]
fn every_way_to_write_a_mesh_gives_its_triangles() {
    let (all, plain) = (tetrahedron(), text(&tetrahedron()));
    let mut uncounted = binary("", &all);
    uncounted[80] = 0;
    let texts = [
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('\n', " "),
        plain.replace('.', ","),
        format!("\u{feff}\n {}", plain.to_uppercase()),
        plain.replace("endsolid my facet\n", ""),
        text(&all[..1]) + &text(&all[1..]),
    ];
    let binaries = [
        binary("solid facet normal", &all),
        binary("GIF89a", &all),
        [binary("solid", &all), vec![10]].concat(),
        uncounted,
    ];
    for (index, file) in texts.map(String::into_bytes).into_iter().chain(binaries).enumerate() {
        assert_eq!(decode_mesh(&file).map(|asset| triangles(&asset.bytes)), Ok(all.clone()), "{index}");
    }
}

#[test]
fn a_bad_mesh_is_refused_with_the_cause() {
    let (mut all, plain) = (tetrahedron(), text(&tetrahedron()));
    assert_refused(decode_mesh(&binary("solid", &all)[..200]), "promises 4 triangles, and has 2");
    assert_refused(decode_mesh(&plain.as_bytes()[..150]), "cut short");
    assert_refused(decode_mesh(plain.replace("4.0", "four").replace('\n', "\r\n").as_bytes()), "line 5 needs a number");
    assert_refused(decode_mesh(b"solid a\nendsolid a\n"), "no triangles");
    assert_refused(decode_mesh(b"v 0 0 0\nv 1 0 0\n"), "it is not an STL mesh");
    assert_refused(decode_mesh(&b"PK\x03\x04\0".repeat(40)), "3MF");
    // Each of these is the middle of a side of the missing triangle.
    let open = decode_mesh(&binary("", &all[..3])).unwrap_err().to_string();
    assert!(
        ["(3.0, 2.0, 0.0)", "(3.0, 0.0, 1.25)", "(0.0, 2.0, 1.25)"].iter().any(|place| open.contains(place)),
        "{open}"
    );
    all[2][1][0] = f64::NAN;
    assert_refused(decode_mesh(&binary("", &all)), "triangle 3");
}
