//! An editor's text need not be Unicode: it may hold half of a surrogate pair, or bytes that are not UTF-8.
//! Each such piece becomes one stand-in, which is one UTF-16 unit as it is for the editor, so positions still agree.

pub const STAND_IN: char = char::REPLACEMENT_CHARACTER;

/// The length of `\u0000`.
const ESCAPE_LENGTH: usize = 6;

pub fn mend_json(json: &[u8]) -> String {
    without_lone_surrogates(&decode(json))
}

fn decode(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text += chunk.valid();
        bytes = match &bytes[chunk.valid().len()..] {
            [] => break,
            // The first pattern is a surrogate, encoded as if it were a character.
            [0xED, 0xA0..=0xBF, 0x80..=0xBF, rest @ ..] | [_, rest @ ..] => rest,
        };
        text.push(STAND_IN);
    }
    text
}

fn without_lone_surrogates(mut json: &str) -> String {
    let mut mended = String::with_capacity(json.len());
    while let Some(backslash) = json.find('\\') {
        let (before, escape) = json.split_at(backslash);
        mended += before;
        let length = match [escaped_unit(escape), escape.get(ESCAPE_LENGTH..).and_then(escaped_unit)] {
            [Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)] => 2 * ESCAPE_LENGTH,
            [Some(0xD800..=0xDFFF), _] => {
                mended.push(STAND_IN);
                json = &escape[ESCAPE_LENGTH..];
                continue;
            }
            _ if escape.starts_with(r"\\") => 2,
            _ => 1,
        };
        mended += &escape[..length];
        json = &escape[length..];
    }
    mended + json
}

fn escaped_unit(json: &str) -> Option<u16> {
    u16::from_str_radix(json.get(..ESCAPE_LENGTH)?.strip_prefix(r"\u")?, 16).ok()
}

#[test]
fn each_broken_piece_becomes_one_stand_in() {
    let cases: [(&[u8], &str); 8] = [
        (br"a\ud83db\uDC1D", "a�b�"),
        (br"\ud83d\ud83d\udc1d\udc1d", r"�\ud83d\udc1d�"),
        (br"\\ud83d \\\ud83d \u00e9\n", r"\\ud83d \\� \u00e9\n"),
        (br"\ud83d\u0041 \ud8", r"�\u0041 \ud8"),
        (b"caf\xE9\"", "caf�\""),
        (b"\xF0\x9F\x90", "���"),
        (b"\xED\xA0\xBD!", "�!"),
        ("\\é🐝\\".as_bytes(), "\\é🐝\\"),
    ];
    for (json, mended) in cases {
        assert_eq!(mend_json(json), mended);
    }
}
