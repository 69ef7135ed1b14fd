//! Exact arithmetic, with limits that keep any scroll quick to compile.

use std::sync::LazyLock;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use ff3d_hir::BinaryOperator;

use super::decimal;

pub const MOST_DIGITS: usize = 1_000_000;
/// Every number with fewer bits than this is within the limit, and every one with more is past it.
const BITS_AT_THE_LIMIT: usize = 3_321_929;
/// In multiplications of two machine words, roughly: a few seconds.
const MOST_WORK: u64 = 3_000_000_000;

/// An integer is a fraction whose denominator is 1.
pub type Number = RBig;

pub enum Refusal {
    DivisionByZero,
    TooManyDigits,
    TooMuchWork,
}

/// Estimates the cost of each step before taking it, so the same scroll is refused on every computer.
#[derive(Default)]
pub struct Calculator {
    work: u64,
}

impl Calculator {
    /// `text` is digits, with at most one `.` among them.
    pub fn read(&mut self, text: &str) -> Result<Number, Refusal> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let fraction = fraction.trim_end_matches('0');
        if whole.len() + fraction.len() > MOST_DIGITS {
            return Err(Refusal::TooManyDigits);
        }
        let [length, places] = [whole.len() + fraction.len(), fraction.len()].map(|digits| digits as u64 / 19 + 1);
        self.spend(conversion_cost(length) + reduction_cost(length, places))?;
        let digits: UBig = format!("0{whole}{fraction}").parse().expect("the checker passes only digits");
        Ok(Number::from_parts(digits.into(), UBig::from(10_u8).pow(fraction.len())))
    }

    pub fn copy(&mut self, number: &Number) -> Result<Number, Refusal> {
        self.spend(size(number))?;
        Ok(number.clone())
    }

    pub fn truncate(&mut self, number: &Number) -> Result<Number, Refusal> {
        let [top, bottom] = words(number);
        self.spend(product_cost(top, bottom))?;
        Ok(number.trunc().into())
    }

    /// With `is_whole`, both are integers and so is the result.
    pub fn apply(
        &mut self,
        left: Number,
        operator: BinaryOperator,
        right: Number,
        is_whole: bool,
    ) -> Result<Number, Refusal> {
        let ([a, b], [c, d]) = (words(&left), words(&right));
        let result = match operator {
            BinaryOperator::Divide if right.is_zero() => return Err(Refusal::DivisionByZero),
            BinaryOperator::Divide if is_whole => {
                self.spend(product_cost(a, c))?;
                (left.numerator() / right.numerator()).into()
            }
            BinaryOperator::Divide => {
                self.spend(reduction_cost(a, c) + reduction_cost(b, d) + product_cost(a, d) + product_cost(b, c))?;
                left / right
            }
            // A square is in lowest terms already, and squaring is how numbers grow fastest.
            BinaryOperator::Multiply if left == right => {
                self.spend(product_cost(a, a) + product_cost(b, b))?;
                left.sqr()
            }
            BinaryOperator::Multiply => {
                self.spend(reduction_cost(a, d) + reduction_cost(b, c) + product_cost(a, c) + product_cost(b, d))?;
                left * right
            }
            _ => {
                let reducing = 2 * reduction_cost(a.max(b) + c.max(d), b.min(d));
                self.spend(reducing + product_cost(a + b, d) + product_cost(b, c))?;
                if operator == BinaryOperator::Add { left + right } else { left - right }
            }
        };
        let is_too_long = has_too_many_digits(result.numerator()) || has_too_many_digits(result.denominator());
        if is_too_long { Err(Refusal::TooManyDigits) } else { Ok(result) }
    }

    pub fn show(&mut self, number: &Number, is_whole: bool) -> Result<String, Refusal> {
        self.spend(conversion_cost(size(number)))?;
        let text = if is_whole { Some(number.numerator().to_string()) } else { decimal::show(number) };
        text.ok_or(Refusal::TooManyDigits)
    }

    fn spend(&mut self, work: u64) -> Result<(), Refusal> {
        self.work += work;
        if self.work > MOST_WORK { Err(Refusal::TooMuchWork) } else { Ok(()) }
    }
}

/// In machine words.
pub fn size(number: &Number) -> u64 {
    words(number).iter().sum()
}

fn words(number: &Number) -> [u64; 2] {
    [number.numerator().bit_len(), number.denominator().bit_len()].map(|bits| bits as u64 / 64 + 1)
}

/// Long numbers are multiplied and divided in nearly linear time.
fn product_cost(first: u64, second: u64) -> u64 {
    (first * second).min(1000 * (first + second))
}

/// Finding a greatest common divisor takes quadratic time.
fn reduction_cost(first: u64, second: u64) -> u64 {
    product_cost(first, second) + 2 * first.min(second).pow(2)
}

/// To or from decimal digits.
fn conversion_cost(words: u64) -> u64 {
    2 * product_cost(words, words)
}

fn has_too_many_digits<Integer: BitTest + Clone + Into<IBig>>(integer: &Integer) -> bool {
    static LIMIT: LazyLock<UBig> = LazyLock::new(|| UBig::from(10_u8).pow(MOST_DIGITS));
    integer.bit_len() >= BITS_AT_THE_LIMIT && integer.clone().into().unsigned_abs() >= *LIMIT
}
