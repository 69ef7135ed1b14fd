//! Colour literals.

use ff3d_source::{Code, Diagnostic, Span, abbreviate, closest};

/// With the values that CSS gives them.
const WORDS: [(&str, i64); 10] = [
    ("red", 0xff0000),
    ("orange", 0xffa500),
    ("yellow", 0xffff00),
    ("green", 0x008000),
    ("blue", 0x0000ff),
    ("purple", 0x800080),
    ("brown", 0xa52a2a),
    ("black", 0x000000),
    ("grey", 0x808080),
    ("white", 0xffffff),
];

/// The 0xRRGGBB of what follows a `#`.
pub fn value(spelling: &str) -> Option<i64> {
    let named = WORDS.iter().find(|&&(word, _)| word == spelling).map(|&(_, rgb)| rgb);
    named.or_else(|| i64::from_str_radix(spelling, 16).ok().filter(|_| spelling.len() == 6))
}

/// The literal that a word was probably meant to be.
pub fn meant(word: &str) -> Option<String> {
    let is_short_form = word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    match closest(word, WORDS.map(|(word, _)| word)) {
        _ if value(word).is_some() => Some(format!("#{word}")),
        _ if is_short_form => Some(word.chars().fold("#".to_owned(), |long, digit| format!("{long}{digit}{digit}"))),
        near => near.map(|word| format!("#{word}")),
    }
}

pub fn check(literal: &str, span: Span) -> Option<Diagnostic> {
    let spelling = &literal[1..];
    if value(spelling).is_some() {
        return None;
    }
    let diagnostic = Diagnostic::new(Code::MalformedColor, span, format!("`{}` is not a colour", abbreviate(literal)));
    let words = WORDS.map(|(word, _)| word).join(", ");
    Some(match meant(spelling) {
        Some(color) => diagnostic.did_you_mean(&color),
        None => diagnostic.help(format!("after `#` come six hexadecimal digits, as in `#c6e2ff`, or one of {words}")),
    })
}
