//! SVG with `--plot`.

use glam::DVec2;

use super::{assert_near, drawing};
use crate::support::{FF3DC, Sandbox, python_tool, repository, run};

/// Each layer's colour and strokes.
pub struct Plot(Vec<(String, Vec<Vec<DVec2>>)>);

impl Plot {
    pub fn of(statements: &str, options: &str) -> Plot {
        let sandbox = drawing(statements);
        sandbox.ff3dc(&format!("run main.ff3d -o a.svg --plot {options}")).assert_status(0);
        let text = String::from_utf8(sandbox.read("a.svg")).unwrap();
        let svg = roxmltree::Document::parse(&text).unwrap();
        assert!(svg.descendants().all(|node| node.attribute("fill").is_none_or(|fill| fill == "none")));
        let layer = |layer: roxmltree::Node| {
            let strokes = layer.children().filter_map(|path| path.attribute("d")).map(points_of).collect();
            (layer.attribute("stroke").unwrap().to_owned(), strokes)
        };
        Plot(svg.descendants().filter(|node| node.has_tag_name("g")).map(layer).collect())
    }

    pub fn length(&self) -> f64 {
        self.0.iter().map(|(color, _)| self.length_in(color)).sum()
    }

    fn length_in(&self, color: &str) -> f64 {
        let strokes = self.0.iter().filter(|layer| layer.0 == color).flat_map(|layer| &layer.1);
        strokes.flat_map(|stroke| stroke.windows(2)).map(|pair| pair[0].distance(pair[1])).sum()
    }

    fn strokes(&self) -> impl Iterator<Item = &Vec<DVec2>> {
        self.0.iter().flat_map(|layer| &layer.1)
    }
}

fn points_of(path: &str) -> Vec<DVec2> {
    let numbers: Vec<f64> = path.split(['M', 'L', 'Z', ' ']).flat_map(str::parse).collect();
    let points = numbers.chunks(2).map(DVec2::from_slice);
    points.clone().chain(points.take(path.ends_with('Z').into())).collect()
}

#[test]
fn nothing_is_drawn_twice() {
    let there_and_back = "forward(60.0); forward(-20.0); forward(60.0); forward(-100.0);";
    let cases = [
        ("beginFill(); square(100.0); endFill();", 400.0),
        ("square(100.0); square(50.0);", 500.0),
        (there_and_back, 100.0),
    ];
    for (statements, length) in cases {
        assert_near(Plot::of(statements, "--scale 1").length(), length, 0.01);
    }
}

#[test]
fn what_cannot_be_seen_is_left_out() {
    let front = "box(RED, (0, 0, 0), (40, 40, 2));";
    for unseen in ["box(BLUE, (0, 0, -20), (10, 10, 10));", "setPenOpacity(0.0); forward(100.0);"] {
        let plot = Plot::of(&format!("{front} {unseen}"), "--view front --scale 1");
        assert_eq!(plot.0.len(), 1);
        assert_near(plot.length(), 160.0, 0.01);
    }
}

#[test]
fn a_line_is_cut_where_an_opaque_thing_covers_it() {
    for (opacity, length) in [("1.0", 60.0), ("0.5", 100.0)] {
        let statements =
            format!("setPenColor(BLUE); forward(100.0); setPenOpacity({opacity}); box(RED, (50, 0, 9), (40, 9, 2));");
        assert_near(Plot::of(&statements, "--view front --scale 1").length_in("#0000ff"), length, 0.01);
    }
}

#[test]
fn solids_give_their_creases_and_silhouettes() {
    // Three edges of each direction show, and each is shortened by the sine of its angle with the view.
    let toward = glam::DVec3::new(0.49, 0.42, 0.76).normalize();
    let edges: f64 = toward.to_array().iter().map(|cosine| 3.0 * 50.0 * (1.0 - cosine * cosine).sqrt()).sum();
    assert_near(Plot::of("cube(50.0);", "--scale 1").length(), edges, 0.01);
    let ball = Plot::of("sphere(50.0);", "--scale 1");
    assert_eq!(ball.strokes().count(), 1);
    assert_near(ball.length(), 100.0 * std::f64::consts::PI, 4.0);
}

#[test]
fn strokes_that_meet_are_joined() {
    let sides =
        "repeat 4 { push(); forward(50.0); pop(); setPen(false); forward(50.0); setPen(true); rotate(\"left\", 90); }";
    assert_eq!(Plot::of(sides, "").strokes().count(), 1);
}

#[test]
fn a_page_is_filled_to_its_margins() {
    let plot = Plot::of("square(7.0);", "--page a4");
    let points = || plot.strokes().flatten().copied();
    let corners = [points().reduce(DVec2::min).unwrap(), points().reduce(DVec2::max).unwrap()];
    assert_eq!(corners, [DVec2::new(10.0, 53.5), DVec2::new(200.0, 243.5)]);
}

/// The layers, and the millimetres with the pen down and up.
fn vpype(sandbox: &Sandbox, commands: &str) -> [f64; 3] {
    let said = run(sandbox.command(python_tool("vpype")).args(commands.split(' ')).arg("stat")).assert_status(0).stdout;
    let totals = said.split("Totals").nth(1).unwrap();
    let total = |name: &str| totals.split(name).nth(1).unwrap().lines().next().unwrap().trim().parse::<f64>().unwrap();
    let pixel = 25.4 / 96.0;
    [total("Layer count:"), total("Length:") * pixel, total("Pen-up length:") * pixel]
}

#[test]
#[ignore = "needs vpype; make test runs it"]
fn vpype_finds_a_layer_for_each_colour_and_a_short_route() {
    // 100 dashes in a row, 1 long and 1 apart, drawn in a scrambled order.
    let sandbox = drawing(
        "setPenColor(RED); beginFill(); square(100.0); endFill(); setPenColor(BLUE);
         for (int dash = 0; dash < 100; dash++) { setPen(false); moveTo((float(dash * 37 % 100 * 2), 0, 5)); setPen(true); forward(1.0); }",
    );
    sandbox.ff3dc("run main.ff3d -o a.svg --plot").assert_status(0);
    let [layers, down, up] = vpype(&sandbox, "read a.svg");
    assert_eq!(layers, 2.0);
    assert_near(down, 500.0, 0.01);
    assert_near(up, 99.0, 0.01);
}

#[test]
#[ignore = "needs vpype; make test runs it"]
fn vpype_cannot_shorten_the_city() {
    let sandbox = Sandbox::empty();
    let city = repository().join("examples/gallery/city.ff3d");
    run(sandbox.command(FF3DC).arg("run").arg(city).args(["--plot", "--page=a3", "-o", "a.svg"])).assert_status(0);
    let [layers, down, up] = vpype(&sandbox, "read a.svg");
    let [_, tidied_down, tidied_up] = vpype(&sandbox, "read a.svg linemerge linesort");
    assert_eq!(layers, 3.0);
    assert!(down < 1.01 * tidied_down && up < 1.1 * tidied_up, "{down} {up}, and tidied {tidied_down} {tidied_up}");
}
