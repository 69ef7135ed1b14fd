//! SVG. Trails stay centre lines and fills stay outlines, which is what a plotter or a cutter follows.

mod camera;
mod page;

use std::collections::VecDeque;
use std::fmt::{self, Display};
use std::io::{self, Write};

use camera::Camera;
use glam::{DVec2, DVec3};
use indexmap::IndexMap;
use page::Page;
pub use page::escape;
use rustc_hash::FxBuildHasher;

use super::Output;
use crate::copies::{Model, ModelCopy};
use crate::drawing::{Drawing, check_copied};
use crate::material::{hex, share};
use crate::mesh::{PrimitiveMesh, sides_for};
use crate::shapes::{EdgeBalance, flat_faces, outlines};
use crate::tape::Item;
use crate::{GroupId, Look, Stroke, Style, Triangle};

/// In millimetres, for `Style::Lines`.
const HAIRLINE: f64 = 0.2;
/// Keeps an attribute below what XML parsers accept.
const MOST_PATH_POINTS: usize = 20_000;
const RECENT_FACES: usize = 16;
/// From the upper left, in the page's axes.
const LIGHT: DVec3 = DVec3::new(-0.36, -0.66, 0.66);

pub fn write(drawing: &Drawing, output: &mut Output) -> io::Result<()> {
    if let Some(svg) = &drawing.svg {
        return output.write_all(svg.as_bytes());
    }
    check_copied(drawing.copies.all.iter().map(|copy| drawing.copies.triangles(copy)))?;
    let camera = Camera::framing(drawing)?;
    let [width, height] = camera.page.to_array().map(Number);
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(output, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" "#)?;
    writeln!(output, r#"viewBox="0 0 {width} {height}" fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
    writeln!(output, "<title>{}</title>", escape(&drawing.settings.name))?;
    writeln!(output, "<desc>One unit of the drawing is {} mm.</desc>", camera.millimetres_per_unit)?;

    // Lines of one colour look the same in any order, and unbroken ones plot better.
    let is_one_pen = drawing.steps() == drawing.segments && drawing.survey.look_count() == Some(1);
    let is_sorted = !camera.is_flat && !is_one_pen;
    let mut artist = Artist {
        page: Page::new(drawing, output, is_sorted),
        automatic_width: drawing.survey.automatic_width(),
        is_hairline: drawing.settings.style == Style::Lines,
        deepest_path: if is_sorted { camera.page.max_element() / 50.0 } else { f64::INFINITY },
        path: None,
        recent_faces: VecDeque::new(),
        camera,
    };
    let meshes = PrimitiveMesh::all(sides_for(drawing.primitives.len()).min(24));
    let (mut primitives, mut copies) = (drawing.primitives.iter().peekable(), drawing.copies.all.iter().peekable());
    drawing.play(|item, progress| match item {
        Item::Strokes(strokes) => strokes.iter().try_for_each(|stroke| artist.add_stroke(stroke, progress.group)),
        Item::Surface(triangles, look) => artist.add_surface(triangles, look, progress.group),
        Item::Solid => {
            while let Some(copy) = copies.next_if(|copy| copy.order == progress.step) {
                artist.add_copy(&drawing.copies.models[copy.model], copy)?;
            }
            let Some(solid) = primitives.next_if(|primitive| primitive.order == progress.step) else { return Ok(()) };
            let triangles: Vec<_> = meshes[solid.kind as usize].triangles(solid).collect();
            artist.add_convex(&triangles, solid.frame.position, solid.look, progress.group)
        }
        Item::Group(_) => artist.end_path(),
    })?;
    artist.end_path()?;
    artist.page.flush()?;
    writeln!(output, "</svg>")
}

struct Artist<'a, 'file> {
    page: Page<'a, 'file>,
    camera: Camera,
    automatic_width: f64,
    is_hairline: bool,
    /// A path that spans more depth than this is broken, so that others can pass in front of and behind it.
    deepest_path: f64,
    path: Option<Path>,
    /// Each one's middle on the page, its normal and its nearness.
    recent_faces: VecDeque<(DVec3, DVec3, f64)>,
}

struct Path {
    points: Vec<DVec3>,
    look: Look,
    width: f64,
    group: GroupId,
}

impl Artist<'_, '_> {
    fn add_stroke(&mut self, stroke: &Stroke, group: GroupId) -> io::Result<()> {
        let [from, to] = stroke.ends().map(|end| self.camera.project(end));
        let on_page = |width: f64| if self.is_hairline { HAIRLINE } else { width * self.camera.millimetres_per_unit };
        let (look, [width, end_width]) = (stroke.look, stroke.widths(self.automatic_width).map(on_page));
        let goes_on = |path: &&mut Path| {
            let is_short = path.points.len() < MOST_PATH_POINTS && (to.z - path.points[0].z).abs() <= self.deepest_path;
            path.points.last() == Some(&from) && (path.look, path.width, width) == (look, width, end_width) && is_short
        };
        if let Some(path) = self.path.as_mut().filter(goes_on) {
            path.points.push(to);
            return Ok(());
        }
        self.end_path()?;
        if width == end_width {
            self.path = Some(Path { points: vec![from, to], look, width, group });
            return Ok(());
        }
        let outline = taper_outline([from.truncate(), to.truncate()], [width / 2.0, end_width / 2.0]);
        let element = format!("<path d=\"{outline}\" fill=\"{}\"{}/>\n", hex(look.rgb), opacity(look));
        self.page.add(element, from.z.midpoint(to.z), group)
    }

    fn end_path(&mut self) -> io::Result<()> {
        let Some(Path { mut points, look, width, group }) = self.path.take() else { return Ok(()) };
        let is_loop = points.len() > 3 && points[0].distance(points[points.len() - 1]) < 1e-6;
        points.truncate(points.len() - usize::from(is_loop));
        let (data, color, width) = (path_data(&points, is_loop), hex(look.rgb), Number(width.max(0.001)));
        let element = format!("<path d=\"{data}\" stroke=\"{color}\" stroke-width=\"{width}\"{}/>\n", opacity(look));
        self.page.add(element, middle(&points).z, group)
    }

    fn add_surface(&mut self, triangles: &[Triangle], look: Look, group: GroupId) -> io::Result<()> {
        self.end_path()?;
        let mut balance = EdgeBalance::default();
        balance.add(triangles, triangles[0][0]);
        for (face, normal) in flat_faces(triangles) {
            let is_hidden = balance.is_even() && self.faces_away(normal);
            if !is_hidden && let Some(element) = self.face(face, normal, look) {
                let nearness =
                    self.nearness(self.camera.project(middle(face.as_flattened())), self.camera.turn(normal));
                self.page.add(element, nearness, group)?;
            }
        }
        Ok(())
    }

    fn add_copy(&mut self, Model { mesh, .. }: &Model, copy: &ModelCopy) -> io::Result<()> {
        self.end_path()?;
        // Triangles in one plane become one outline, if they come together.
        let mut faces: IndexMap<_, (DVec3, Vec<Triangle>), FxBuildHasher> = IndexMap::default();
        let grain = 1e-7 * self.camera.page.max_element() / self.camera.millimetres_per_unit;
        for (triangle, &look) in mesh.triangles.iter().zip(&mesh.looks) {
            let [a, b, c] = triangle.map(|index| copy.place(mesh.positions[index as usize]));
            let normal = (b - a).cross(c - a).normalize_or_zero();
            let plane = (normal * 1e6).extend(normal.dot(a - copy.position) / grain).round().as_i64vec4();
            if !self.faces_away(normal) {
                faces.entry((plane, look)).or_insert((normal, Vec::new())).1.push([a, b, c]);
            }
        }
        for ((_, look), (normal, face)) in faces {
            if let Some(element) = self.face(&face, normal, copy.look(look)) {
                self.page.add(element, self.camera.project(middle(face.as_flattened())).z, copy.group)?;
            }
        }
        Ok(())
    }

    /// A face that lies on one drawn just before it, like a word on a sign, must come after that one.
    fn nearness(&mut self, middle: DVec3, normal: DVec3) -> f64 {
        let (normal, close) = (normal * normal.z.signum(), self.camera.page.max_element() / 200.0);
        let is_beneath = |(point, facing, _): &&(DVec3, DVec3, f64)| {
            facing.dot(normal) > 0.9999 && (-1e-6..close).contains(&normal.dot(middle - *point))
        };
        let nearness = self.recent_faces.iter().filter(is_beneath).map(|face| face.2).fold(middle.z, f64::max);
        self.recent_faces.truncate(RECENT_FACES);
        self.recent_faces.push_front((middle, normal, nearness));
        nearness
    }

    /// The faces of a convex solid never hide each other, so it is sorted as a whole.
    fn add_convex(&mut self, triangles: &[Triangle], centre: DVec3, look: Look, group: GroupId) -> io::Result<()> {
        self.end_path()?;
        let faces = flat_faces(triangles).filter(|&(_, normal)| !self.faces_away(normal));
        let faces = faces.filter_map(|(face, normal)| self.face(face, normal, look));
        self.page.add(faces.collect(), self.camera.project(centre).z, group)
    }

    fn faces_away(&self, normal: DVec3) -> bool {
        self.camera.turn(normal).z <= 0.0
    }

    fn face(&self, triangles: &[Triangle], normal: DVec3, look: Look) -> Option<String> {
        let normal = self.camera.turn(normal);
        let light =
            if self.camera.is_flat { 1.0 } else { 0.55 + 0.45 * (normal * normal.z.signum()).dot(LIGHT).max(0.0) };
        let color =
            hex(look.rgb.map(|channel| (f64::from(channel) * light.max(share(look.glow()).into())).round() as u8));
        let on_page =
            |outline: Vec<DVec3>| outline.into_iter().map(|corner| self.camera.project(corner)).collect::<Vec<_>>();
        let data: String = outlines(triangles).into_iter().map(|outline| path_data(&on_page(outline), true)).collect();
        // Smoothed edges let the background show between faces, unless each has a rim.
        let has_rim = !self.camera.is_flat && look.opacity() == Look::FULL;
        let rim = Number(self.camera.page.max_element() / 1000.0);
        let finish = if has_rim { format!(" stroke=\"{color}\" stroke-width=\"{rim}\"") } else { opacity(look) };
        (!data.is_empty()).then(|| format!("<path d=\"{data}\" fill=\"{color}\"{finish}/>\n"))
    }
}

/// The hull of two circles.
fn taper_outline([from, to]: [DVec2; 2], [first, last]: [f64; 2]) -> String {
    let along = (to - from).normalize_or(DVec2::X);
    let lean = ((first - last) / from.distance(to).max(1e-9)).clamp(-0.999, 0.999);
    let sides = [1.0, -1.0].map(|side| along * lean + along.perp() * side * (1.0 - lean * lean).sqrt());
    let at = |centre: DVec2, radius: f64, side: usize| Point(centre + sides[side] * radius);
    let arc = |radius: f64, is_large: bool| format!("A{0} {0} 0 {1} 0 ", Number(radius), u8::from(is_large));
    let (start, far_side) = (at(from, first, 0), at(from, first, 1));
    let (far_arc, near_arc) = (arc(last, lean < 0.0), arc(first, lean > 0.0));
    format!("M{start}L{}{far_arc}{}L{far_side}{near_arc}{start}Z", at(to, last, 0), at(to, last, 1))
}

fn path_data(points: &[DVec3], is_loop: bool) -> String {
    let command =
        |(index, point): (usize, &DVec3)| format!("{}{}", if index == 0 { 'M' } else { 'L' }, Point(point.truncate()));
    points.iter().enumerate().map(command).chain(is_loop.then(|| "Z".to_owned())).collect()
}

fn middle(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

fn opacity(look: Look) -> String {
    if look.opacity() < Look::FULL { format!(" opacity=\"{}\"", share(look.opacity())) } else { String::new() }
}

/// To a thousandth of a millimetre.
#[derive(Clone, Copy)]
struct Number(f64);

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        ((self.0 * 1000.0).round() / 1000.0 + 0.0).fmt(formatter)
    }
}

struct Point(DVec2);

impl Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", Number(self.0.x), Number(self.0.y))
    }
}
