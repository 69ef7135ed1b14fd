//! Why a run cannot go on, and the words for it.

use std::error::Error;
use std::fmt;
use std::io::ErrorKind;

use ff3d_scene::SceneError;
use glam::DVec3;

use crate::solid_faults::explain;
use crate::wording::with_commas;

/// A `name` is how the message starts, as in "the radius".
#[derive(Debug)]
pub enum Fault {
    /// Not finite, negative, or too large for a scene.
    BadSize {
        name: &'static str,
        value: f64,
    },
    /// Not finite, or too far away for a scene.
    BadPoint {
        name: &'static str,
        point: DVec3,
    },
    /// Not from 0 to 1.
    BadShare {
        name: &'static str,
        value: f64,
    },
    BadColor([i64; 3]),
    BadColorName(String),
    BadHue(f64),
    BadFieldOfView(f64),
    BadDirection(String),
    BadIndex {
        index: i64,
        length: i64,
        container: Container,
    },
    BadIntRange {
        function: &'static str,
        low: i64,
        high: i64,
    },
    BadFloatRange {
        function: &'static str,
        low: f64,
        high: f64,
    },
    ArcTooLong {
        degrees: f64,
        most_turns: u64,
    },
    FillAlreadyBegun,
    /// The name of what should have come after a `begin`, and of that.
    NotBegun([&'static str; 2]),
    TooManyCorners {
        /// "Fill" or "Path".
        of: &'static str,
        most: usize,
    },
    LabelTooLong {
        most: usize,
    },
    UnsetShape,
    DiscardedShape,
    UsedUpShape {
        function: &'static str,
        place: String,
    },
    /// The words are "the axis", and so on.
    NoDirection(&'static str),
    NotAboveZero {
        name: &'static str,
        value: f64,
    },
    AutomaticWidthInShape,
    Solid(ff3d_solids::Error),
    TooMuchDrawn {
        most: u64,
    },
    OutOfMemory,
    DivisionByZero,
    /// The calculation, as in "2 * 3".
    Overflow(String),
    TooLargeForInt(f64),
    NegativeLength(i64),
    NothingToRemove,
    NothingToPop,
    BadSides(i64),
    /// The function's name.
    Recursion(String),
    /// Found by generated code, which brings its own words.
    Worded(String),
    /// Found by the commands of a language that sits on top of the core.
    Dialect(Box<dyn Error>),
    /// A scene could not be written. The host says why, since it knows its storage.
    Scene(SceneError),
}

#[derive(Clone, Copy, Debug)]
pub enum Container {
    Array,
    String,
}

impl Fault {
    pub fn is_lack_of_memory(&self) -> bool {
        matches!(self, Fault::OutOfMemory | Fault::Solid(ff3d_solids::Error::OutOfMemory))
    }
}

impl From<SceneError> for Fault {
    fn from(error: SceneError) -> Fault {
        if error.cause.kind() == ErrorKind::OutOfMemory {
            ff3d_solids::Error::OutOfMemory.into()
        } else {
            Fault::Scene(error)
        }
    }
}

impl From<ff3d_solids::Error> for Fault {
    fn from(error: ff3d_solids::Error) -> Fault {
        Fault::Solid(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::BadSize { name, value } => write!(out, "{name} is {value:?}, but {}", size_problem(*value)),
            Fault::BadPoint { name, point } => {
                let problem = if point.is_finite() { "is too far away for a scene to hold" } else { "is not finite" };
                write!(out, "{name} is ({:?}, {:?}, {:?}), which {problem}", point.x, point.y, point.z)
            }
            Fault::BadShare { name, value } => write!(out, "{name} is {value:?}, but it runs from 0.0 to 1.0"),
            Fault::BadColor([red, green, blue]) => {
                write!(out, "the colour is ({red}, {green}, {blue}), but each part of a colour runs from 0 to 255")
            }
            Fault::BadColorName(name) => write!(out, "{name:?} is not a colour; {}", ff3d_colors::FORMS),
            Fault::BadHue(hue) => write!(out, "the hue is {hue:?}, but it must be a finite number"),
            Fault::BadFieldOfView(degrees) => {
                write!(out, "the field of view is {degrees:?}, but it must be between 0 and 180 degrees; 40 is usual")
            }
            Fault::BadDirection(name) => {
                write!(out, r#"{name:?} is not a direction; the directions are "left", "right", "up" and "down""#)
            }
            Fault::BadIndex { index, length, container } => {
                write!(out, "index {index} is out of range: the {container} ")?;
                match length {
                    0 => write!(out, "is empty"),
                    _ => write!(out, "has length {length}, so its indexes run from 0 to {}", length - 1),
                }
            }
            Fault::BadIntRange { function, low, high } => write_backward_range(out, function, low, high),
            Fault::BadFloatRange { function, low, high } if low > high => {
                write_backward_range(out, function, low, high)
            }
            Fault::BadFloatRange { function, low, high } => {
                write!(out, "`{function}` needs a finite range, but it was given {low:?} to {high:?}")
            }
            Fault::ArcTooLong { degrees, most_turns } => {
                write!(
                    out,
                    "the angle is {degrees:?}, but an arc goes round at most {} times",
                    with_commas(*most_turns)
                )
            }
            Fault::FillAlreadyBegun => write!(out, "`beginFill` was called again before `endFill`"),
            Fault::NotBegun([function, begin]) => write!(out, "`{function}` has no `{begin}` before it"),
            Fault::TooManyCorners { of, most } => write!(
                out,
                "this {} has more than {} corners; is an `end{of}` missing?",
                of.to_lowercase(),
                with_commas(*most as u64)
            ),
            Fault::LabelTooLong { most } => {
                write!(out, "a label cannot have more than {} characters", with_commas(*most as u64))
            }
            Fault::UnsetShape => write!(out, "this `shape` is unset; give it a solid first, such as `sphere(1.0)`"),
            Fault::DiscardedShape => write!(out, "this `shape` was discarded by `clearScr`"),
            Fault::UsedUpShape { function, place } => {
                write!(out, "this `shape` was used up by `{function}` on {place}; `duplicate` it first to keep a copy")
            }
            Fault::NoDirection(name) => write!(out, "{name} is (0.0, 0.0, 0.0), which points nowhere"),
            Fault::NotAboveZero { name, value } => write!(out, "{name} is {value:?}, but it must be above zero"),
            Fault::AutomaticWidthInShape => write!(
                out,
                "this shape has a trail of automatic width, which has no size yet; \
                 give the pen one with `setPenWidth`, or lift it with `setPen(false)`"
            ),
            Fault::Solid(error) => explain(*error, out),
            Fault::TooMuchDrawn { most } => write!(
                out,
                "the drawing has more than {} segments, triangles and solids; \
                 if that is not an endless loop, raise the limit with --max-segments",
                with_commas(*most)
            ),
            Fault::OutOfMemory => write!(out, "the program ran out of memory; is something growing without end?"),
            Fault::DivisionByZero => write!(out, "division by zero"),
            Fault::Overflow(_) => {
                write!(out, "integer overflow: the result is too large for an `int`, which reaches about 9.2e18")
            }
            Fault::TooLargeForInt(value) => write!(out, "{value:?} does not fit in an `int`"),
            Fault::NegativeLength(count) => write!(out, "an array cannot have a negative size, but this is {count}"),
            Fault::NothingToRemove => write!(out, "`removeLast` has nothing to remove: the array is empty"),
            Fault::NothingToPop => write!(out, "`pop` has no `push` to go back to"),
            Fault::BadSides(sides) => write!(out, "the number of sides is {sides}, but it runs from 3 to 1,024"),
            Fault::Recursion(name) => {
                write!(out, "too much recursion: `{name}` keeps being called without returning; does it ever stop?")
            }
            Fault::Worded(message) => out.write_str(message),
            Fault::Dialect(fault) => write!(out, "{fault}"),
            Fault::Scene(SceneError { path, cause }) => write!(out, "cannot write {}: {cause}", path.display()),
        }
    }
}

fn write_backward_range<T: fmt::Debug>(out: &mut fmt::Formatter, function: &str, low: T, high: T) -> fmt::Result {
    write!(out, "`{function}` needs the lower number first, but it was given {low:?} and then {high:?}")
}

fn size_problem(value: f64) -> &'static str {
    match value {
        _ if !value.is_finite() => "it must be a finite number; was something divided by zero?",
        _ if value.abs() > f32::MAX.into() => "a scene cannot hold a number that large",
        _ => "it cannot be negative",
    }
}

impl fmt::Display for Container {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Container::Array => "array",
            Container::String => "string",
        })
    }
}
