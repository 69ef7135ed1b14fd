//! Writes a fraction in decimal.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::numbers::{MOST_DIGITS, Number};

const SIGNIFICANT_DIGITS: usize = 34;

/// In full if its digits end, else rounded. `None` if it has too many.
pub fn show(number: &Number) -> Option<String> {
    let (top, bottom) = (number.numerator().unsigned_abs(), number.denominator());
    let (digits, places) = match decimal_places(bottom) {
        Some(places) if places > MOST_DIGITS => return None,
        Some(places) => ((top * power(10, places) / bottom).to_string(), places as isize),
        None => rounded(&top, bottom),
    };
    let sign = if *number.numerator() < IBig::ZERO { "-" } else { "" };
    Some(format!("{sign}{}", with_point(digits, places)))
}

/// A fraction's digits end only if its denominator has no prime factors but 2 and 5.
fn decimal_places(denominator: &UBig) -> Option<usize> {
    let twos = denominator.trailing_zeros()?;
    let odd = denominator >> twos;
    // Only one power of 5 has this many bits.
    let fives = ((odd.bit_len() - 1) as f64 / 5_f64.log2()).ceil() as usize;
    (odd == power(5, fives)).then_some(twos.max(fives))
}

/// The significant digits, and how many places their last lies after the point.
fn rounded(top: &UBig, bottom: &UBig) -> (String, isize) {
    let magnitude = ((top.bit_len() as f64 - bottom.bit_len() as f64) * std::f64::consts::LOG10_2) as isize;
    // The estimate can be off by one either way, so this gives a few digits too many.
    let places = SIGNIFICANT_DIGITS as isize + 3 - magnitude;
    let scale = power(10, places.unsigned_abs());
    let long = if places >= 0 { top * scale / bottom } else { top / (bottom * scale) };
    let spare = long.to_string().len() - SIGNIFICANT_DIGITS;
    // The digits never end, so there are no ties.
    let mut digits = ((long / power(10, spare - 1) + 5_u8) / 10_u8).to_string();
    let carried = digits.len() - SIGNIFICANT_DIGITS;
    digits.truncate(SIGNIFICANT_DIGITS);
    (digits, places - (spare + carried) as isize)
}

fn with_point(digits: String, places: isize) -> String {
    let count = places.unsigned_abs();
    if places <= 0 {
        return format!("{digits}{}.0", "0".repeat(count));
    }
    let padded = "0".repeat((count + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = padded.split_at(padded.len() - count);
    format!("{whole}.{fraction}")
}

fn power(base: u8, exponent: usize) -> UBig {
    UBig::from(base).pow(exponent)
}
