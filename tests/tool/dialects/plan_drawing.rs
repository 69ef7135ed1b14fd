//! SFPL's SVG, read with an XML parser that we did not write.

use glam::DVec2;
use roxmltree::{Document, Node};

use super::sandbox_with;

fn drawing(source: &str) -> String {
    let sandbox = sandbox_with("a.sfpl", source);
    sandbox.ff3dc("run a.sfpl -O0 -o a.svg -D wallThickness=10 -D textHeight=10").assert_status(0);
    String::from_utf8(sandbox.read("a.svg")).unwrap()
}

/// The groups, one for each part, in drawing order.
fn parts<'a>(document: &'a Document) -> Vec<Node<'a, 'a>> {
    elements(document.root_element(), "g")
}

fn elements<'a>(parent: Node<'a, 'a>, name: &str) -> Vec<Node<'a, 'a>> {
    parent.children().filter(|child| child.has_tag_name(name)).collect()
}

fn numbers(node: Node, attributes: &str) -> Vec<f64> {
    let texts = attributes.split(' ').map(|name| node.attribute(name).unwrap());
    let words = texts.flat_map(|text| text.split(|character: char| !"-.0123456789".contains(character)));
    words.filter(|word| !word.is_empty()).map(|word| word.parse().unwrap()).collect()
}

#[test]
fn parts_keep_their_order_places_and_colours() {
    let svg = drawing(
        r#"ellipse(50@60, 30, 20, #red, #blue); wall(0@0, 400@0, #black); rectangle(10@20, 40, 30, #336699, #grey);
        line(-5@7, 8@900, #green); window(100@0, 200@0, #blue); label(0@0, "x", #red);"#,
    );
    let document = Document::parse(&svg).unwrap();
    let parts = parts(&document);
    let classes: Vec<_> = parts.iter().map(|part| part.attribute("class").unwrap()).collect();
    assert_eq!(classes, ["ellipse", "wall", "rectangle", "line", "window", "label"]);
    let [ellipse, rectangle, line] = [0, 2, 3].map(|index| parts[index].first_child().unwrap());
    assert_eq!(numbers(ellipse, "cx cy rx ry"), [50.0, 60.0, 30.0, 20.0]);
    assert_eq!(numbers(rectangle, "x y width height"), [10.0, 20.0, 40.0, 30.0]);
    assert_eq!(numbers(line, "x1 y1 x2 y2"), [-5.0, 7.0, 8.0, 900.0]);
    assert_eq!([rectangle.attribute("stroke"), rectangle.attribute("fill")], [Some("#336699"), Some("#808080")]);
    let [left, top, width, height] = numbers(document.root_element(), "viewBox")[..] else { panic!("{svg}") };
    assert!(left < -5.0 && top < -5.0 && left + width > 400.0 && top + height > 900.0, "{svg}");
}

#[test]
fn a_wall_is_thick_and_has_a_gap_for_its_door() {
    let svg = drawing("wall(0@0, 400@0, #black); door(100@0, 180@0, #brown, 0, 0);");
    let document = Document::parse(&svg).unwrap();
    let outline = numbers(parts(&document)[0].first_child().unwrap(), "d");
    let mut corners: Vec<_> = outline.chunks(2).map(|point| (point[0] as i32, point[1] as i32)).collect();
    corners.sort();
    assert_eq!(corners, [0, 100, 180, 400].map(|x| [(x, -5), (x, 5)]).concat());
}

#[test]
fn each_way_of_hanging_a_door_swings_its_own_way() {
    // The doorway, `lr` and `bt`, then where the arc starts, at the handle, and where it ends.
    let doors = [
        ("0@0, 80@0", "0, 0", [0.0, 5.0, 80.0, 85.0]),
        ("0@0, 80@0", "1, 0", [80.0, 5.0, 0.0, 85.0]),
        ("80@0, 0@0", "0, 1", [0.0, -5.0, 80.0, -85.0]),
        ("80@0, 0@0", "1, 1", [80.0, -5.0, 0.0, -85.0]),
        ("0@0, 0@80", "0, 0", [-5.0, 80.0, -85.0, 0.0]),
        ("0@80, 0@0", "1, 0", [5.0, 80.0, 85.0, 0.0]),
        ("0@0, 0@80", "0, 1", [-5.0, 0.0, -85.0, 80.0]),
        ("0@80, 0@0", "1, 1", [5.0, 0.0, 85.0, 80.0]),
    ];
    let svg = drawing(&doors.map(|(doorway, swing, _)| format!("door({doorway}, #brown, {swing});")).concat());
    let document = Document::parse(&svg).unwrap();
    assert_eq!(parts(&document).len(), doors.len());
    for (door, (doorway, swing, wanted)) in parts(&document).into_iter().zip(doors) {
        let [x1, y1, radius, _, _, _, sweep, x2, y2] = numbers(elements(door, "path")[0], "d")[..] else {
            panic!("{svg}")
        };
        assert_eq!(([x1, y1, x2, y2], radius), (wanted, 80.0), "{doorway}; {swing}");
        // Sweep 1 has the centre on the right of the chord, as the page shows it. It must be on the wall's face.
        let (from, to) = (DVec2::new(x1, y1), DVec2::new(x2, y2));
        let centre = from.midpoint(to) + (to - from).perp() * (sweep - 0.5);
        assert_eq!(if doorway.contains("80@0") { centre.y.abs() } else { centre.x.abs() }, 5.0, "{doorway}; {swing}");
    }
}

#[test]
fn steps_are_drawn_across_or_down() {
    let svg = drawing("stair(0@0, 100, 100, #black, #white, 0); stair(200@0, 100, 100, #black, #white, 1);");
    let document = Document::parse(&svg).unwrap();
    for (stair, wanted) in parts(&document).into_iter().zip([[100.0, 0.0], [0.0, 100.0]]) {
        let lines = elements(stair, "line").into_iter().map(|line| numbers(line, "x1 y1 x2 y2"));
        let steps = lines.filter(|ends| [(ends[2] - ends[0]).abs(), (ends[3] - ends[1]).abs()] == wanted);
        assert!(steps.count() >= 3, "{svg}");
    }
}

#[test]
fn a_dimension_has_two_arrowheads_and_its_text_on_the_chosen_side() {
    let arrows = ["0@0, 200@0", "200@0, 0@0", "0@0, 0@200", "0@200, 0@0"];
    let both_sides = |arrow| format!(r#"dimension({arrow}, "2 m", 0, #red); dimension({arrow}, "2 m", 1, #red);"#);
    let svg = drawing(&arrows.map(both_sides).concat());
    let document = Document::parse(&svg).unwrap();
    let (below, above, left, right) = ([100, 1], [100, -1], [-1, 100], [1, 100]);
    let side = |dimension: &Node| {
        assert_eq!(elements(*dimension, "polygon").len(), 2);
        let place = numbers(elements(*dimension, "text")[0], "x y");
        [place[0], place[1]].map(|at| if at == 100.0 { 100 } else { at.signum() as i32 })
    };
    assert_eq!(
        parts(&document).iter().map(side).collect::<Vec<_>>(),
        [below, above, below, above, left, right, left, right]
    );
}

#[test]
fn a_label_is_real_text_whatever_it_holds() {
    let text = "</text><script>&amp; ]]> 'Küche'  \\n";
    let svg = drawing(&format!("label(30@40, \"{text}\", #green); label(0@0, \"a\u{1}b\", #red);"));
    let document = Document::parse(&svg).unwrap();
    let label = parts(&document)[0].first_child().unwrap();
    assert_eq!((label.text(), label.attribute("fill")), (Some(text), Some("#008000")));
    assert_eq!(numbers(label, "x y"), [30.0, 50.0], "the baseline is one text height below the corner");
}

#[test]
fn an_empty_plan_is_a_blank_page() {
    let svg = drawing("");
    assert!(parts(&Document::parse(&svg).unwrap()).is_empty());
}

#[test]
fn a_hebrew_label_reads_from_the_right_and_lies_to_the_right_of_its_corner() {
    let text = drawing(r#"label(0@0, "מטבח 2", #black); label(0@50, "2 מטבח", #black); label(0@99, "a מ", #black);"#);
    let document = Document::parse(&text).unwrap();
    let labels = document.descendants().filter(|node| node.has_tag_name("text"));
    let found: Vec<_> = labels.map(|label| (label.attribute("direction"), label.attribute("text-anchor"))).collect();
    assert_eq!(found, [(Some("rtl"), Some("end")), (Some("rtl"), Some("end")), (None, None)]);
}
