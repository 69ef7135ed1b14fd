use super::{Hue, Picture, assert_near, drawing};

const SMALL: &str = "--size 240x180";
const FROM_THE_FRONT: &str = "--size 240x180 --view front";

fn brightness(pixel: [u8; 3]) -> u32 {
    pixel.into_iter().map(u32::from).sum()
}

#[test]
fn has_the_size_that_was_asked_for() {
    assert_eq!(Picture::of("cube(1.0);", "").size, [1200, 900]);
    assert_eq!(Picture::of("cube(1.0);", "--size 1x1").size, [1, 1]);
    assert_eq!(Picture::of("", "--size 16384x3").size, [16384, 3]);
    for wrong in ["0x10", "16385x1", "100", "1.5x2", "axb"] {
        drawing("").ff3dc(&format!("run main.ff3d -o a.png --size {wrong}")).assert_status(2).assert_says("1200x900");
    }
}

#[test]
fn each_view_shows_its_own_two_sides() {
    let slab = "box(RED, (0, 0, 0), (40, 10, 20));";
    for (view, ratio) in [("top", 2.0), ("front", 4.0), ("side", 2.0)] {
        let [width, height] = Picture::of(slab, &format!("--size 400x400 --view {view}")).extent(Hue::Red);
        assert_near(width / height, ratio, 0.1);
    }
}

#[test]
fn the_nearer_thing_shows_whichever_is_drawn_first() {
    let (near, far) = ("box(RED, (0, 0, 5), (2, 2, 2));", "box(BLUE, (0, 0, 0), (8, 8, 2));");
    for statements in [format!("{near} {far}"), format!("{far} {near}")] {
        let picture = Picture::of(&statements, FROM_THE_FRONT);
        assert_eq!(picture.hue_at(0.5, 0.5), Hue::Red);
        assert_near(picture.count(Hue::Red) / picture.count(Hue::Blue), 4.0 / 60.0, 0.01);
    }
}

#[test]
fn a_trail_is_hidden_where_it_is_inside_a_solid() {
    let skewer = "box(BLUE, (10, 0, 0), (4, 4, 4)); setPenColor(RED); setPenWidth(1.0); forward(20.0);";
    let picture = Picture::of(skewer, FROM_THE_FRONT);
    assert_eq!([0.2, 0.5, 0.8].map(|across| picture.hue_at(across, 0.5)), [Hue::Red, Hue::Blue, Hue::Red]);
}

#[test]
fn the_nearer_of_two_panes_weighs_more() {
    let blue = "setPenOpacity(0.7); box(BLUE, (0, 0, 3), (8, 8, 0.1));";
    let red = "setPenOpacity(0.7); box(RED, (0, 0, 0), (8, 8, 0.1));";
    for statements in [format!("{blue} {red}"), format!("{red} {blue}")] {
        let [red, green, blue] = Picture::of(&statements, FROM_THE_FRONT).at(0.5, 0.5);
        assert!(blue > red && red > green, "{red} {green} {blue}");
    }
    let unseen = "setPenOpacity(0.0); box(BLUE, (0, 0, 3), (80, 80, 1)); setPenOpacity(1.0);";
    let wall = "box(RED, (0, 0, 0), (8, 8, 1));";
    assert!(Picture::of(&format!("{unseen} {wall}"), SMALL).pixels == Picture::of(wall, SMALL).pixels);
}

#[test]
fn a_glow_lights_the_air_beside_it() {
    let [plain, glowing] =
        [0, 1].map(|glow| Picture::of(&format!("setPenWidth(2.0); setPenGlow({glow}.0); forward(100.0);"), SMALL));
    assert_eq!(plain.at(0.5, 0.53), plain.at(0.0, 0.0));
    assert!(brightness(glowing.at(0.5, 0.53)) > brightness(plain.at(0.5, 0.53)) + 10);
    assert!(brightness(glowing.at(0.5, 0.5)) > brightness(plain.at(0.5, 0.5)));
}

#[test]
fn a_floor_is_darker_under_a_roof() {
    let floor = "box(RED, (0, 0, 0), (40, 1, 40));";
    let darkest = |statements: &str| {
        let picture = Picture::of(statements, "--size 300x300 --view top");
        let inner =
            (20..80).flat_map(|row| (20..80).map(move |column| (f64::from(column) / 100.0, f64::from(row) / 100.0)));
        inner.filter(|&(x, y)| picture.hue_at(x, y) == Hue::Red).map(|(x, y)| picture.at(x, y)[0]).min().unwrap()
    };
    assert!(darkest(&format!("{floor} box(BLUE, (0, 5, 0), (10, 1, 10));")) + 40 < darkest(floor));
}

#[test]
fn a_slanting_edge_is_smooth() {
    let picture = Picture::of(
        "setPenColor(RED); setPen(false); rotate(\"left\", 3); beginFill(); square(10.0); endFill();",
        SMALL,
    );
    let mut shades: Vec<_> = picture.pixels.iter().map(|pixel| pixel[0]).collect();
    shades.sort_unstable();
    shades.dedup();
    assert!(shades.len() >= 6, "{shades:?}");
}

#[test]
fn a_black_drawing_gets_a_light_background() {
    assert!(brightness(Picture::of("setPenColor((0, 0, 0)); square(10.0);", SMALL).at(0.0, 0.0)) > 600);
    assert!(brightness(Picture::of("setPenColor((255, 255, 255)); square(10.0);", SMALL).at(0.0, 0.0)) < 200);
}

#[test]
fn a_long_trail_is_drawn_whole_and_alike_on_one_core() {
    let sandbox = drawing("setPenColor(RED); repeat 600000 { forward(1.0); rotate(\"left\", 0.0006); }");
    let runs =
        "$FF3DC build main.ff3d && ./main -o a.png --size 200x200 && taskset -c 0 ./main -o b.png --size 200x200";
    sandbox.shell(runs).assert_status(0);
    assert!(sandbox.read("a.png") == sandbox.read("b.png"));
    let [width, height] = Picture::read(&sandbox.read("a.png")).extent(Hue::Red);
    assert!(width > 160.0 && (width - height).abs() <= 2.0, "{width} by {height}");
}

#[test]
fn a_picture_made_in_strips_has_no_seam() {
    let picture = Picture::of("box(RED, (0, 0, 0), (1, 100, 1));", "--view front --size 16384x420");
    let column: Vec<_> = (60..360).map(|row| picture.pixels[row * 16384 + 8192]).collect();
    assert!(column.windows(2).all(|pair| super::hue_of(pair[0]) == Hue::Red && pair[0][0].abs_diff(pair[1][0]) < 8));
}

#[test]
fn the_message_about_lines_says_how_to_see_them() {
    drawing("repeat 200001 { forward(1.0); }")
        .ff3dc("run main.ff3d")
        .assert_says("-o picture.png")
        .assert_says("Blender add-on");
}
