//! The outlines of an SVG drawing, in millimetres from the bottom left of its page.

mod document;
mod loops;

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use kurbo::Affine;
use usvg::{Group, Node};

use self::loops::{Grid, Loop};
use crate::{Asset, Error};

const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;
const MOST_POINTS: usize = 8_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Text,
    Pictures,
    Lines,
    Clipping,
}

struct Collector {
    /// From the page's pixels, with y down.
    to_millimetres: Affine,
    grid: Grid,
    outlines: Vec<Loop>,
    /// A shape is often there twice, for its fill and for its stroke.
    seen: HashSet<Vec<[i32; 2]>>,
    points: usize,
    omissions: BTreeSet<Omission>,
}

/// Gives an `Ff3dOutlines`.
pub fn decode_outlines(file: &[u8]) -> Result<Asset, Error> {
    let (tree, omissions) = document::parse(file)?;
    let (height, scale) = (f64::from(tree.size().height()), MILLIMETRES_PER_PIXEL);
    let edges = tree.root().abs_bounding_box().map(|drawn| [drawn.left(), drawn.top(), drawn.right(), drawn.bottom()]);
    let reach = edges.into_iter().flatten().map(|edge| f64::from(edge.abs())).fold(height, f64::max);
    let mut collector = Collector {
        to_millimetres: Affine::new([scale, 0.0, 0.0, -scale, 0.0, height * scale]),
        grid: Grid::within(reach * scale),
        outlines: Vec::new(),
        seen: HashSet::new(),
        points: 0,
        omissions,
    };
    collector.add_group(tree.root(), Affine::IDENTITY)?;
    let Collector { outlines, grid, omissions, .. } = collector;
    if outlines.is_empty() {
        return Err(Error::NoOutlines(omissions.into_iter().collect()));
    }
    let lengths = outlines.iter().map(|outline| outline.walk().count());
    let mut asset = Asset::starting_with([outlines.len()].into_iter().chain(lengths));
    asset.add_numbers(outlines.iter().flat_map(Loop::walk).flat_map(|&point| grid.place(point)));
    Ok(Asset { omissions: omissions.into_iter().collect(), ..asset })
}

impl Collector {
    fn add_group(&mut self, group: &Group, outer: Affine) -> Result<(), Error> {
        if group.opacity().get() == 0.0 {
            return Ok(());
        }
        if group.mask().is_some() || is_clipped(group) {
            self.omissions.insert(Omission::Clipping);
        }
        let usvg::Transform { sx, ky, kx, sy, tx, ty } = group.transform();
        let transform = outer * Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
        group.children().iter().try_for_each(|child| match child {
            Node::Group(inner) => self.add_group(inner, transform),
            Node::Path(path) if path.is_visible() => self.add_path(path, transform),
            _ => Ok(()),
        })
    }

    fn add_path(&mut self, path: &usvg::Path, transform: Affine) -> Result<(), Error> {
        let (mut loops, mut lines) = (Vec::new(), 0);
        for curves in loops::subpaths(path.data()) {
            let flat = Loop::flatten(self.to_millimetres * transform * curves, self.grid)?;
            self.points += flat.points.len();
            if self.points > MOST_POINTS {
                return Err(Error::TooManyPoints);
            }
            if flat.encloses_something() { loops.push(flat) } else { lines += usize::from(flat.points.len() > 1) }
        }
        if lines > 0 && path.stroke().is_some() {
            self.omissions.insert(Omission::Lines);
        }
        if let Some(fill) = path.fill() {
            loops = loops::untangle(loops, fill.rule());
        }
        self.outlines.extend(loops.into_iter().filter(|outline| self.seen.insert(outline.points.clone())));
        Ok(())
    }
}

/// Many editors clip everything to the page, which cuts nothing off.
fn is_clipped(group: &Group) -> bool {
    let Some((clip, content)) = group.clip_path().zip(group.bounding_box()) else { return false };
    let slack = 1e-3 * content.width().max(content.height());
    let window = clip.root().bounding_box().and_then(|window| window.transform(clip.transform())?.outset(slack, slack));
    window.is_none_or(|window| window.join(&content) != Some(window))
}

impl Omission {
    /// What to do about it.
    pub fn remedy(self) -> &'static str {
        match self {
            Omission::Text => "turn the text into paths first; in Inkscape that is Path > Object to Path",
            Omission::Pictures => {
                "trace the picture first, or use `loadImage`; in Inkscape that is Path > Trace Bitmap"
            }
            Omission::Lines => "give the lines a width first; in Inkscape that is Path > Stroke to Path",
            Omission::Clipping => "cut the shapes themselves; in Inkscape that is Path > Intersection",
        }
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Omission::Text => "text is left out",
            Omission::Pictures => "pictures are left out",
            Omission::Lines => "straight lines enclose nothing and are left out",
            Omission::Clipping => "clips and masks are ignored",
        })
    }
}
