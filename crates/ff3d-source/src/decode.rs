//! Turns the bytes that editors save into text, and back.

use std::fmt;

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
    Windows1252,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    TooLarge,
    NotText,
    Damaged(&'static str),
}

/// Decodes a source file. Line ends stay as they are; a byte-order mark is dropped.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (encoding, decoder, content) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (Encoding::Utf8WithMark, encoding_rs::UTF_8, rest),
        [0xFF, 0xFE, rest @ ..] => (Encoding::Utf16LittleEndian, encoding_rs::UTF_16LE, rest),
        [0xFE, 0xFF, rest @ ..] => (Encoding::Utf16BigEndian, encoding_rs::UTF_16BE, rest),
        _ if str::from_utf8(bytes).is_ok() => (Encoding::Utf8, encoding_rs::UTF_8, bytes),
        _ => (Encoding::Windows1252, encoding_rs::WINDOWS_1252, bytes),
    };
    let text = decoder
        .decode_without_bom_handling_and_without_replacement(content)
        .ok_or(DecodeError::Damaged(decoder.name()))?;
    if looks_binary(&text) {
        return Err(DecodeError::NotText);
    }
    Ok((text.into_owned(), encoding))
}

fn looks_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| matches!(byte, 1..=8 | 14..=31)).count();
    text.contains('\0') || controls > 2 + text.len() / 20
}

impl Encoding {
    /// The inverse of [`decode`], for text that holds only characters the encoding has.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked_units = || std::iter::once(0xFEFF).chain(text.encode_utf16());
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::Utf8WithMark => format!("\u{FEFF}{text}").into(),
            Encoding::Utf16LittleEndian => marked_units().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16BigEndian => marked_units().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            DecodeError::TooLarge => {
                write!(formatter, "it is larger than {} MiB, the limit for a program", MAX_SOURCE_BYTES >> 20)
            }
            DecodeError::NotText => write!(formatter, "it is a binary file, not text; save programs as UTF-8 text"),
            DecodeError::Damaged(encoding) => {
                write!(formatter, "it is marked as {encoding} text but is damaged; save it again as UTF-8")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text_and_encodes_back() {
        let saved: [(&[u8], Encoding); 5] = [
            (b"\xC3\xA9\xE2\x82\xAC\r\n", Encoding::Utf8),
            (b"\xEF\xBB\xBF\xC3\xA9\xE2\x82\xAC\r\n", Encoding::Utf8WithMark),
            (b"\xFF\xFE\xE9\0\xAC\x20\r\0\n\0", Encoding::Utf16LittleEndian),
            (b"\xFE\xFF\0\xE9\x20\xAC\0\r\0\n", Encoding::Utf16BigEndian),
            (b"\xE9\x80\r\n", Encoding::Windows1252),
        ];
        for (bytes, encoding) in saved {
            assert_eq!(decode(bytes), Ok(("é€\r\n".into(), encoding)));
            assert_eq!(encoding.encode("é€\r\n"), bytes);
        }
    }

    #[test]
    fn refuses_what_is_not_a_program() {
        assert_eq!(decode(b"\x7FELF\x02\x01\0\0"), Err(DecodeError::NotText));
        assert_eq!(decode(b"\xFF\xFEa"), Err(DecodeError::Damaged("UTF-16LE")));
        assert_eq!(decode(&vec![b' '; MAX_SOURCE_BYTES + 1]), Err(DecodeError::TooLarge));
        assert!(decode(&vec![b' '; MAX_SOURCE_BYTES]).is_ok());
    }
}
