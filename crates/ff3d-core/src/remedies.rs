//! What to do about each fault, in terms of the code that met it.

use ff3d_solids::Error;

use crate::fault::Fault;

/// The source line on either side of the call, the index or the operator that is at fault.
pub struct Culprit<'a> {
    pub before: &'a str,
    pub after: &'a str,
}

impl Fault {
    /// A few words to put beside the code.
    pub fn label(&self, culprit: &Culprit) -> Option<String> {
        Some(match self {
            Fault::BadIndex { index, .. } => format!("this is {index}"),
            Fault::DivisionByZero => {
                format!("{} is 0", culprit.divisor().map_or("the number after this".into(), |name| format!("`{name}`")))
            }
            Fault::Overflow(calculation) => format!("this is {calculation}"),
            Fault::BadSize { name, value } | Fault::BadShare { name, value } | Fault::NotAboveZero { name, value } => {
                format!("{name} is {value:?}")
            }
            Fault::BadColor([red, green, blue]) => format!("the colour is ({red}, {green}, {blue})"),
            Fault::Recursion(_) => "this call is made again and again".into(),
            Fault::TooMuchDrawn { .. } => "the limit was reached here".into(),
            _ => return None,
        })
    }

    pub fn help(&self, culprit: &Culprit) -> Option<String> {
        let array = culprit.array().unwrap_or("items");
        Some(match self {
            Fault::BadIndex { length: 0, .. } => {
                format!("give `{array}` its items first, with `append({array}, ...)` or `array(count, value)`")
            }
            Fault::BadIndex { index: ..0, .. } => {
                format!("the first index is 0, and the last item is `{array}[len({array}) - 1]`")
            }
            Fault::BadIndex { index, length, .. } if index == length => {
                format!(
                    "the last index is `len({array}) - 1`, so a loop must stop before `len({array})`: count with `<`, not `<=`"
                )
            }
            Fault::BadIndex { .. } => {
                format!("keep the index below `len({array})`; to wrap round, use `% len({array})`")
            }
            Fault::DivisionByZero => {
                format!(
                    "make sure first that it is not 0, as with `if ({} != 0)`; a counter may start at 1",
                    culprit.divisor().unwrap_or("n")
                )
            }
            Fault::BadShare { value, .. } if *value > 1.0 && *value <= 255.0 => {
                format!(
                    "divide it by {}, or keep it in range with `clamp(x, 0.0, 1.0)`",
                    if *value <= 100.0 { "100.0 if it is a percentage" } else { "255.0" }
                )
            }
            _ => self.general_help()?.to_owned(),
        })
    }

    fn general_help(&self) -> Option<&'static str> {
        const NOT_FINITE: &str = "NaN means \"not a number\", and inf is infinity: look above for `sqrt` or `log` of a negative number, a division by 0.0, or `asin` or `acos` beyond 1";
        const GROWING: &str = "look for a loop or a recursion that multiplies it again and again";
        Some(match self {
            Fault::BadSize { value, .. } | Fault::TooLargeForInt(value) | Fault::BadHue(value)
                if !value.is_finite() =>
            {
                NOT_FINITE
            }
            Fault::BadSize { value: ..0.0, .. } | Fault::NotAboveZero { .. } => {
                "if it shrinks step by step, stop sooner, or shrink it by multiplying; `max(x, 0.1)` sets a floor"
            }
            Fault::BadPoint { point, .. } if !point.is_finite() => NOT_FINITE,
            Fault::BadSize { .. } | Fault::BadPoint { .. } | Fault::TooLargeForInt(_) => GROWING,
            Fault::BadShare { .. } => "keep it in range with `clamp(x, 0.0, 1.0)`",
            Fault::BadColor(_) => {
                "keep each part in range with `clamp(n, 0, 255)` or `n % 256`; for a rainbow, use `hsv`"
            }
            Fault::BadDirection(_) | Fault::BadColorName(_) => "check its spelling where the text is written",
            Fault::BadIntRange { .. } | Fault::BadFloatRange { .. } => {
                "swap the two ends, or check how they are worked out"
            }
            Fault::FillAlreadyBegun => {
                "end each fill with `endFill();` before the next one begins; for a hole, use `nextLoop();`"
            }
            Fault::NotBegun([_, "beginFill"]) => "put `beginFill();` before the moves that walk the outline",
            Fault::NotBegun([_, "beginPath"]) => "put `beginPath();` before the moves that walk the path",
            Fault::NotBegun(_) => "put `beginShape();` before all that should become one solid",
            Fault::UnsetShape => "a declaration alone makes no solid: write `shape ball = sphere(1.0);`",
            Fault::DiscardedShape => "make the solid again after `clearScr`, or use `erase` on the others",
            Fault::UsedUpShape { .. } => {
                "go on with the result, as in `a = union(a, b);`, or pass `duplicate(b)` to keep `b`"
            }
            Fault::NoDirection(_) => "give a direction such as `(0.0, 1.0, 0.0)`, which is up",
            Fault::AutomaticWidthInShape => "put `setPenWidth(1.0);` or `setPen(false);` before `beginShape`",
            Fault::Solid(Error::TooFewPoints(_) | Error::NoArea) => {
                "walk a figure with at least three corners between `beginPath` and `endPath`, turning between the moves"
            }
            Fault::Solid(Error::AskewToAxis) => {
                "walk the outline with `rotate(\"up\", ...)` and `rotate(\"down\", ...)`, then go `home()` before `revolve`"
            }
            Fault::Solid(Error::CrossesAxis) => {
                "the axis goes through the firefly as it is now; go `home()` before `revolve`"
            }
            Fault::Solid(Error::PathAlongOutline) => {
                "turn with `rotate(\"up\", 90)` after making the outline, and before walking the path"
            }
            Fault::Solid(Error::NoVolume) => "move the firefly along its up between one outline and the next",
            Fault::TooMuchDrawn { .. } => {
                "check that each loop ends, and that each recursion reaches its `return` (`<=` is safer than `==`); each level multiplies the drawing"
            }
            Fault::OutOfMemory => "look for a loop that appends to an array or a string, and never ends",
            Fault::Overflow(_) => "use a `float` for larger numbers, or check that the loop or the recursion stops",
            Fault::NegativeLength(_) => "the count comes first, as in `array(5, 0.0)`, and must be 0 or more",
            Fault::NothingToRemove => "check first that `len(...)` is above 0",
            Fault::NothingToPop => "each `pop();` needs a `push();` of its own before it, inside the same loop or `if`",
            Fault::BadSides(_) => "3 makes a triangle, and 48 looks round",
            Fault::Recursion(_) => {
                "each call must come nearer to an `if` that returns, as `depth - 1` does; test with `<=` rather than `==`, which a value can step over"
            }
            _ => return None,
        })
    }
}

impl Culprit<'_> {
    fn array(&self) -> Option<&str> {
        let before = self.before.trim_end().strip_suffix('[')?;
        Some(&before[before.trim_end_matches(is_in_name).len()..]).filter(|name| name.starts_with(char::is_alphabetic))
    }

    fn divisor(&self) -> Option<&str> {
        let after = self.after.trim_start();
        let rest = after.trim_start_matches(is_in_name);
        Some(&after[..after.len() - rest.len()])
            .filter(|name| name.starts_with(char::is_alphabetic) && !rest.starts_with(['(', '[']))
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}
