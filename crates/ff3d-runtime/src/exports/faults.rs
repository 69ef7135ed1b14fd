//! The faults that generated code and the hot path find for themselves.

use std::borrow::Cow;

use ff3d_core::{Container, Fault};

use crate::abi::{Constant, Site, Text};
use crate::exports::current::raise;

/// In characters.
const LONGEST_MESSAGE: usize = 1 << 20;
const LONGEST_DIRECTION: usize = 60;

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_with_string(message: Text, site: Site) -> ! {
    raise(site, Fault::Worded(message.start(LONGEST_MESSAGE).into_owned()))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_division(site: Site) -> ! {
    raise(site, Fault::DivisionByZero)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_overflow(left: i64, sign: i64, right: i64, site: Site) -> ! {
    let sign = char::from(sign as u8);
    let left = match sign {
        '+' => left.wrapping_sub(right),
        '-' => left.wrapping_add(right),
        _ => left,
    };
    raise(site, Fault::Overflow(format!("{left} {sign} {right}")))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_recursion(function: Constant, site: Site) -> ! {
    raise(site, Fault::Recursion(function.text()))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_pop(site: Site) -> ! {
    raise(site, Fault::NothingToPop)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_remove_last(site: Site) -> ! {
    raise(site, Fault::NothingToRemove)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_length(count: i64, site: Site) -> ! {
    raise(site, Fault::NegativeLength(count))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_sides(sides: i64, site: Site) -> ! {
    raise(site, Fault::BadSides(sides))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_truncation(value: f64, site: Site) -> ! {
    raise(site, Fault::TooLargeForInt(value))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_share(name: Constant, value: f64, site: Site) -> ! {
    raise(site, Fault::BadShare { name: ascii(name), value })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_size(name: Constant, value: f64, site: Site) -> ! {
    raise(site, Fault::BadSize { name: ascii(name), value })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_color(red: i64, green: i64, blue: i64, site: Site) -> ! {
    raise(site, Fault::BadColor([red, green, blue]))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_index(index: i64, length: i64, is_string: bool, site: Site) -> ! {
    let container = if is_string { Container::String } else { Container::Array };
    raise(site, Fault::BadIndex { index, length, container })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_direction(name: Text, site: Site) -> ! {
    raise(site, Fault::BadDirection(name.start(LONGEST_DIRECTION).into_owned()))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_int_range(function: Constant, low: i64, high: i64, site: Site) -> ! {
    raise(site, Fault::BadIntRange { function: ascii(function), low, high })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_float_range(function: Constant, low: f64, high: f64, site: Site) -> ! {
    raise(site, Fault::BadFloatRange { function: ascii(function), low, high })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_memory(site: Site) -> ! {
    raise(site, Fault::OutOfMemory)
}

fn ascii(name: Constant) -> &'static str {
    let Some(Cow::Borrowed(name)) = name.get() else { unreachable!("the hot path's names are ASCII") };
    name
}
