//! CSS's colour names and hex forms, in any letter case.

use csscolorparser::NAMED_COLORS;

pub const FORMS: &str = r##"a colour is a CSS name, such as "teal", or hex digits, such as "#ff8800" or "#f80""##;

/// Red, green and blue. The opacity that four or eight digits end with is dropped.
pub fn parse(text: &str) -> Option<[u8; 3]> {
    let Some(digits) = text.strip_prefix('#') else { return NAMED_COLORS.get(text.into()).copied() };
    let digits: Vec<u8> = digits.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<_>>()?;
    match digits.len() {
        3 | 4 => Some([0, 1, 2].map(|at| 17 * digits[at])),
        6 | 8 => Some([0, 2, 4].map(|at| 16 * digits[at] + digits[at + 1])),
        _ => None,
    }
}

/// In lower case.
pub fn names() -> impl Iterator<Item = &'static str> {
    NAMED_COLORS.keys().map(|name| name.as_str())
}

#[test]
fn only_names_and_hex_forms_are_colours() {
    for text in ["#ff8800", "#FF8800", "#f80", "#F80c", "#ff8800cc"] {
        assert_eq!(parse(text), Some([255, 136, 0]), "{text}");
    }
    assert_eq!(parse("RebeccaPurple"), Some([0x66, 0x33, 0x99]));
    for text in ["", "#", "#ff880", "#+f8", "#ff88é", "ff8800", " teal", "transparent", "rgb(1, 2, 3)"] {
        assert_eq!(parse(text), None, "{text}");
    }
}
