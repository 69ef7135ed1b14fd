//! `print` and `string`. Neither holds more than a small piece of its text outside the memory limit.

use std::fmt;

use crate::abi::{Site, Text, Type, ff3d_release_string, ff3d_string_join};
use crate::exports::values::write_value;
use crate::host::ending;
use crate::host::process::process;

const CHARACTERS_PER_PIECE: usize = 4096;

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_print(ty: &Type, value: *const u8) {
    // SAFETY: generated code passes the address of a value of that type.
    if let Err(error) = process().console.print_line(|line| unsafe { write_value(line, ty, value) }) {
        ending::printing_failed(&error);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_to_string(ty: &Type, value: *const u8) -> Text {
    let mut builder = TextBuilder { start: None, piece: Vec::with_capacity(32) };
    // SAFETY: generated code passes the address of a value of that type.
    unsafe { write_value(&mut builder, ty, value) }.expect("a builder refuses nothing");
    builder.take_all()
}

/// Grows a string of the program, whose memory is counted, a piece at a time.
struct TextBuilder {
    start: Option<Text>,
    piece: Vec<char>,
}

impl TextBuilder {
    fn take_all(&mut self) -> Text {
        let piece = Text::of_characters(&self.piece);
        self.piece.clear();
        let Some(start) = self.start.take() else { return piece };
        // SAFETY: the builder owns both strings, and uses neither again.
        unsafe {
            let all = ff3d_string_join(start, piece, Site::NOWHERE);
            ff3d_release_string(piece);
            all
        }
    }
}

impl fmt::Write for TextBuilder {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.piece.len() == CHARACTERS_PER_PIECE {
                self.start = Some(self.take_all());
            }
            self.piece.push(character);
        }
        Ok(())
    }
}
