//! From characters to glyphs in their places: accents on their letters, and Hebrew and Arabic from right to left.

use glam::DVec2;
use rustybuzz::ttf_parser::{GlyphId, Tag};
use rustybuzz::{BufferClusterLevel, Direction, Feature, UnicodeBuffer};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};

use super::font::FONT;

/// In heights of a capital.
const LINE_SPACING: f64 = 1.6;
/// It is drawn as a box.
const MISSING: GlyphId = GlyphId(0);

/// In heights of a capital, from the start of the first baseline.
#[derive(Default)]
pub struct Typeset {
    pub glyphs: Vec<(GlyphId, DVec2)>,
    /// Of the longest line.
    pub width: f64,
    /// The characters that the font lacks, as often as they come.
    pub missing: Vec<char>,
}

/// Text that has one direction and one script, which is what the shaper takes.
struct Run<'a> {
    text: &'a str,
    direction: Direction,
}

struct Cursor {
    position: DVec2,
    /// The last glyph that took up room.
    letter: Option<GlyphId>,
}

impl Typeset {
    pub fn of(text: &str) -> Typeset {
        let mut typeset = Typeset::default();
        for (row, line) in text.split('\n').enumerate() {
            let mut cursor = Cursor { position: DVec2::new(0.0, -LINE_SPACING * row as f64), letter: None };
            for run in runs(&line.replace(char::is_control, " ")) {
                typeset.add(&run, &mut cursor);
            }
            typeset.width = typeset.width.max(cursor.position.x);
        }
        typeset
    }

    fn add(&mut self, run: &Run, cursor: &mut Cursor) {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(run.text);
        buffer.set_direction(run.direction);
        buffer.set_cluster_level(BufferClusterLevel::Characters);
        // Letters stay apart where the script allows it. They are kerned here, since a pair may span two runs.
        let is_plain = run.direction == Direction::LeftToRight;
        let switched_off = [b"liga", b"clig", b"kern"].map(|name| Feature::new(Tag::from_bytes(name), 0, ..));
        let shaped = rustybuzz::shape(&FONT.face, if is_plain { &switched_off } else { &[] }, buffer);

        for (info, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let glyph = GlyphId(info.glyph_id as u16);
            if glyph == MISSING {
                self.missing.extend(run.text[info.cluster as usize..].chars().next());
            }
            if place.x_advance != 0
                && let Some(previous) = std::mem::replace(&mut cursor.letter, is_plain.then_some(glyph))
            {
                cursor.position.x += FONT.kerning(previous, glyph);
            }
            let offset = DVec2::new(FONT.length(place.x_offset), FONT.length(place.y_offset));
            self.glyphs.push((glyph, cursor.position + offset));
            cursor.position.x += FONT.length(place.x_advance);
        }
    }
}

/// Whether its first letter is of a script that is written from right to left.
pub fn reads_right_to_left(line: &str) -> bool {
    unicode_bidi::get_base_direction(line) == unicode_bidi::Direction::Rtl
}

/// In the order in which they stand, from the left.
fn runs(line: &str) -> Vec<Run<'_>> {
    if line.is_empty() {
        return Vec::new();
    }
    let (levels, stretches) = ParagraphBidiInfo::new(line, None).visual_runs(0..line.len());
    let mut runs = Vec::new();
    for stretch in stretches {
        let (level, texts) = (levels[stretch.start], split_by_script(&line[stretch]).into_iter());
        match level.is_rtl() {
            true => runs.extend(texts.rev().map(|text| Run { text, direction: Direction::RightToLeft })),
            false => runs.extend(texts.map(|text| Run { text, direction: Direction::LeftToRight })),
        }
    }
    runs
}

/// Accents, digits and punctuation stay with the letter before them.
fn split_by_script(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut current) = (Vec::new(), 0, None);
    for (at, script) in text.char_indices().map(|(at, character)| (at, character.script())) {
        let is_telling = !matches!(script, Script::Common | Script::Inherited | Script::Unknown);
        if is_telling && current.replace(script).is_some_and(|before| before != script) {
            pieces.push(&text[std::mem::replace(&mut start, at)..at]);
        }
    }
    pieces.push(&text[start..]);
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glyphs(text: &str) -> Vec<GlyphId> {
        Typeset::of(text).glyphs.into_iter().map(|(glyph, _)| glyph).collect()
    }

    /// Each character's own glyph, in the order given.
    fn unshaped(text: &str) -> Vec<GlyphId> {
        text.chars().map(|character| FONT.face.glyph_index(character).unwrap()).collect()
    }

    #[test]
    fn latin_greek_and_cyrillic_letters_follow_each_other_kerned_and_unjoined() {
        let alphabet = ('A'..='Z').chain('a'..='z').chain(" .,-'1/«éßŁΑΓΤΥαοГТУаоё".chars());
        for first in alphabet.clone() {
            let text: String = alphabet.clone().flat_map(|second| [first, second]).collect();
            let (mut expected, mut pen) = (Vec::<(GlyphId, DVec2)>::new(), 0.0);
            for glyph in unshaped(&text) {
                pen += expected.last().map_or(0.0, |&(previous, _)| FONT.kerning(previous, glyph));
                expected.push((glyph, DVec2::new(pen, 0.0)));
                pen += FONT.length(FONT.face.glyph_hor_advance(glyph).unwrap());
            }
            assert!(Typeset::of(&text).glyphs == expected, "a pair with {first}");
        }
        assert!(Typeset::of("AV").width < Typeset::of("A").width + Typeset::of("V").width);
    }

    #[test]
    fn an_accent_joins_its_letter_or_sits_above_it() {
        assert_eq!(Typeset::of("AVE\u{301}и\u{306}").glyphs, Typeset::of("AVÉй").glyphs);
        // Unicode has no single letter for this one.
        let typeset = Typeset::of("Q\u{301}");
        let (accent, start) = typeset.glyphs[1];
        assert!(FONT.outlines(accent).concat().iter().all(|corner| start.y + corner.y > 1.0));
        assert_eq!(typeset.width, Typeset::of("Q").width);
    }

    #[test]
    fn hebrew_runs_from_the_right_around_numbers_and_latin() {
        assert_eq!(glyphs("אבג"), unshaped("גבא"));
        assert_eq!(glyphs("a אב 12 גד b"), unshaped("a דג 12 בא b"));
        assert_eq!(glyphs("אב (ג) ok!"), unshaped("!ok (ג) בא"));
    }

    #[test]
    fn arabic_letters_join_even_after_hebrew() {
        // Unicode's presentation forms: final, medial and initial beh; the lam-alef ligature.
        assert_eq!(glyphs("ببب"), unshaped("\u{FE90}\u{FE92}\u{FE91}"));
        assert_eq!(glyphs("لا"), unshaped("\u{FEFB}"));
        assert_eq!(glyphs("א بب"), unshaped("\u{FE90}\u{FE91} א"));
    }

    #[test]
    fn only_what_is_drawn_as_a_box_is_missing() {
        assert_eq!(Typeset::of("a日\t\u{200D}\u{FE0F}\n\nאa\u{1AB0}本").missing, ['日', '\u{1AB0}', '本']);
    }
}
