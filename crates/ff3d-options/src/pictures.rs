//! The options for PNG and SVG.

use std::str::FromStr;

use clap::{Args, ValueEnum};
use ff3d_scene::PictureSettings;

const MOST_PIXELS_A_SIDE: u32 = 16_384;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Picture options", about = None, long_about = None)]
pub struct PictureOptions {
    /// Where PNG and SVG look from; auto is the program's camera, or face on to a flat drawing, or the corner
    #[arg(long, value_enum, default_value_t = View::Auto)]
    view: View,
    /// The pixels of a PNG
    #[arg(long, value_name = "WxH", default_value = "1200x900", value_parser = pixels)]
    size: [u32; 2],
    /// The millimetres for each unit in an SVG [default: to fit the page, or a power of ten]
    #[arg(long, value_name = "MM", value_parser = scale, allow_negative_numbers = true)]
    scale: Option<f64>,
    /// The sheet that an SVG is centred on: a4, a3, letter, or WxH in millimetres
    #[arg(long, value_name = "SHEET", value_parser = page)]
    page: Option<[f64; 2]>,
    /// Make an SVG for a pen or a laser: only strokes, none hidden or doubled, with a layer for each colour
    #[arg(long)]
    pub plot: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum View {
    Auto,
    Corner,
    Top,
    Front,
    Side,
}

impl PictureOptions {
    pub(crate) fn to_arguments(&self) -> impl Iterator<Item = String> {
        let words = [
            self.view.to_possible_value().map(|view| format!("--view={}", view.get_name())),
            Some(format!("--size={}x{}", self.size[0], self.size[1])),
            self.scale.map(|scale| format!("--scale={scale}")),
            self.page.map(|[width, height]| format!("--page={width}x{height}")),
            self.plot.then(|| "--plot".to_owned()),
        ];
        words.into_iter().flatten()
    }

    pub(crate) fn settings(&self) -> PictureSettings {
        let view = match self.view {
            View::Auto => ff3d_scene::View::Auto,
            View::Corner => ff3d_scene::View::Corner,
            View::Top => ff3d_scene::View::Top,
            View::Front => ff3d_scene::View::Front,
            View::Side => ff3d_scene::View::Side,
        };
        PictureSettings { view, size: self.size, scale: self.scale, page: self.page, is_plot: self.plot }
    }
}

fn pixels(text: &str) -> Result<[u32; 2], &'static str> {
    let is_possible = |side: &u32| (1..=MOST_PIXELS_A_SIDE).contains(side);
    sides(text, is_possible).ok_or("it must be a width and a height from 1 to 16384 pixels, as in 1200x900")
}

fn scale(text: &str) -> Result<f64, &'static str> {
    let is_possible = |scale: &f64| (1e-40..=1e40).contains(scale);
    text.parse().ok().filter(is_possible).ok_or("it must be a number of millimetres above zero, as in 1 or 0.5")
}

fn page(text: &str) -> Result<[f64; 2], &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "a4" => Ok([210.0, 297.0]),
        "a3" => Ok([297.0, 420.0]),
        "letter" => Ok([215.9, 279.4]),
        _ => sides(text, |side| (1.0..=1e6).contains(side))
            .ok_or("it must be a4, a3, letter, or a width and a height of at least 1 mm, as in 297x210"),
    }
}

fn sides<T: FromStr>(text: &str, is_possible: impl Fn(&T) -> bool) -> Option<[T; 2]> {
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    Some([width.parse().ok().filter(&is_possible)?, height.parse().ok().filter(&is_possible)?])
}
