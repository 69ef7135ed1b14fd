//! SVG without `--plot`, as librsvg draws it.

use super::{Hue, Picture, assert_near, drawing};

fn painted(statements: &str, options: &str) -> Picture {
    let sandbox = drawing(statements);
    sandbox
        .shell(&format!("$FF3DC run main.ff3d -o a.svg {options} && rsvg-convert -b white -w 600 a.svg -o a.png"))
        .assert_status(0);
    Picture::read(&sandbox.read("a.png"))
}

fn markup(statements: &str, options: &str) -> (String, String) {
    let sandbox = drawing(statements);
    let said = sandbox.ff3dc(&format!("run main.ff3d -o a.svg {options}")).assert_status(0).stderr;
    (String::from_utf8(sandbox.read("a.svg")).unwrap(), said)
}

#[test]
#[ignore = "needs rsvg-convert; make test runs it"]
fn a_label_shows_on_the_slab_that_it_lies_on() {
    let label =
        "push(); setPen(false); setPenColor(RED); moveTo((-35, 1.5, 5)); roll(-90); label(\"Hello\", 12.0); pop();";
    let slab = "box(BLUE, (0, 0, 0), (80, 3, 30));";
    let alone = painted(label, "--view corner --scale 2 --page 200x200").count(Hue::Red);
    for both in [format!("{label} {slab}"), format!("{slab} {label}")] {
        assert_near(painted(&both, "--scale 2 --page 200x200").count(Hue::Red) / alone, 1.0, 0.25);
    }
}

#[test]
#[ignore = "needs rsvg-convert; make test runs it"]
fn a_fill_leaves_its_outline_whole() {
    let outline = painted("setPenWidth(4.0); setPenColor(RED); square(100.0);", "").count(Hue::Red);
    let filled = "setPenWidth(4.0); setPenColor(RED); beginFill(); square(100.0); setPenColor(BLUE); endFill();";
    assert_near(painted(filled, "").count(Hue::Red) / outline, 1.0, 0.05);
}

#[test]
#[ignore = "needs rsvg-convert; make test runs it"]
fn things_that_pass_through_each_other_are_cut_where_they_do() {
    let blades = "setPen(false); rotate(\"left\", 20); box(RED, (0, 0, 0), (100, 30, 0.1));
        rotate(\"right\", 40); box(BLUE, (0, 0, 0), (100, 30, 0.1));";
    let picture = painted(blades, "--view front");
    assert_eq!(
        [0.1, 0.47, 0.53, 0.9].map(|across| picture.hue_at(across, 0.5)),
        [Hue::Red, Hue::Red, Hue::Blue, Hue::Blue]
    );

    let skewer = "box(BLUE, (50, 0, 0), (20, 20, 20)); setPenColor(RED); setPenWidth(4.0); forward(100.0);";
    let picture = painted(skewer, "--view front");
    assert_eq!(
        [0.38, 0.43, 0.57, 0.62].map(|across| picture.hue_at(across, 0.5)),
        [Hue::Red, Hue::Blue, Hue::Blue, Hue::Red]
    );
}

#[test]
#[ignore = "needs rsvg-convert; make test runs it"]
fn a_slab_can_be_seen_from_the_top() {
    let [width, height] =
        painted("box(RED, (0, 0, 0), (80, 3, 30));", "--view top --scale 1 --page 100x100").extent(Hue::Red);
    assert_near(width, 480.0, 3.0);
    assert_near(height, 180.0, 3.0);
}

#[test]
fn each_group_is_one_named_element() {
    let groups = "setPen(false); repeat 20 { forward(1.5); group(\"a\"); cube(2.0); group(\"b <&\"); sphere(1.3); \
        group(\"c\"); cone(4.0, 0.5); }";
    let (text, _) = markup(groups, "");
    let svg = roxmltree::Document::parse(&text).unwrap();
    let label = ("http://www.inkscape.org/namespaces/inkscape", "label");
    let mut names: Vec<_> =
        svg.descendants().filter(|node| node.has_tag_name("g")).map(|node| node.attribute(label)).collect();
    names.sort();
    assert_eq!(names, [Some("a"), Some("b <&"), Some("c")]);
}

#[test]
fn a_scale_that_nobody_chose_is_stated() {
    assert!(markup("square(20.0);", "").1.contains("1 unit is 10 mm"));
    for (statements, options) in [("square(100.0);", ""), ("square(20.0);", "--scale 3")] {
        assert!(!markup(statements, options).1.contains("1 unit"));
    }
}

#[test]
fn a_drawing_that_leaves_the_sheet_gets_a_warning() {
    let (text, said) = markup("square(100.0);", "--scale 3 --page a4");
    assert!(text.contains(r#"width="210mm" height="297mm""#) && said.contains("warning: "), "{said}");
    assert!(!markup("square(100.0);", "--scale 2 --page A4").1.contains("warning: "));
}

#[test]
fn wrong_options_are_refused() {
    for options in ["--scale 0", "--scale -1", "--scale nan", "--page a9", "--page 0x10", "--view back"] {
        drawing("square(1.0);").ff3dc(&format!("run main.ff3d -o a.svg {options}")).assert_status(2);
    }
}
