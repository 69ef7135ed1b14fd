//! PNG and SVG, and the camera that they look through.

mod camera;
mod paintings;
mod plots;
mod png;

use std::io::Cursor;

use crate::support::Sandbox;

const PRELUDE: &str =
    "const vec3<int> RED = (255, 0, 0); const vec3<int> GREEN = (0, 255, 0); const vec3<int> BLUE = (0, 0, 255);
    void square(float side) { repeat 4 { forward(side); rotate(\"left\", 90); } }
    void box(vec3<int> paint, vec3<float> middle, vec3<float> size) {
        push(); setPen(false); setPenColor(paint); moveTo(middle); cuboid(size.x, size.y, size.z); pop();
    }";

fn drawing(statements: &str) -> Sandbox {
    Sandbox::with(&format!("{PRELUDE}\nvoid main() {{ {statements} }}"))
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hue {
    Red,
    Green,
    Blue,
    Other,
}

struct Picture {
    size: [usize; 2],
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn of(statements: &str, options: &str) -> Picture {
        let sandbox = drawing(statements);
        sandbox.ff3dc(&format!("run main.ff3d -o a.png {options}")).assert_status(0);
        Picture::read(&sandbox.read("a.png"))
    }

    fn read(bytes: &[u8]) -> Picture {
        let mut reader = ::png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
        let mut samples = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut samples).unwrap();
        let pixels = samples.chunks(frame.color_type.samples()).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
        Picture { size: [frame.width as usize, frame.height as usize], pixels }
    }

    /// Takes shares of the width and the height, from the top left.
    fn at(&self, across: f64, down: f64) -> [u8; 3] {
        let [width, height] = self.size;
        self.pixels[(down * height as f64) as usize * width + (across * width as f64) as usize]
    }

    fn hue_at(&self, across: f64, down: f64) -> Hue {
        hue_of(self.at(across, down))
    }

    fn count(&self, hue: Hue) -> f64 {
        self.pixels.iter().filter(|&&pixel| hue_of(pixel) == hue).count() as f64
    }

    /// The width and height, in pixels, of all that has this hue.
    fn extent(&self, hue: Hue) -> [f64; 2] {
        let found =
            || self.pixels.iter().enumerate().filter(|&(_, &pixel)| hue_of(pixel) == hue).map(|(index, _)| index);
        let span = |places: Vec<usize>| (places.iter().max().unwrap() - places.iter().min().unwrap() + 1) as f64;
        [
            span(found().map(|index| index % self.size[0]).collect()),
            span(found().map(|index| index / self.size[0]).collect()),
        ]
    }
}

fn hue_of(pixel: [u8; 3]) -> Hue {
    let stands_out =
        |channel: usize| (0..3).all(|other| other == channel || pixel[channel] > pixel[other].saturating_add(40));
    (0..3).find(|&channel| stands_out(channel)).map_or(Hue::Other, |channel| [Hue::Red, Hue::Green, Hue::Blue][channel])
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, slack: f64) {
    assert!((found - wanted).abs() <= slack, "found {found}, and wanted {wanted} within {slack}");
}
