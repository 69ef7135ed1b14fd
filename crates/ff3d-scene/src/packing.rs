//! Strokes as the tape keeps them: without a start that is the last one's end, and without a pen that is the last one's.
//!
//! First comes their number. Each few then have a word of flags, and the words that are left of them.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use crate::Stroke;

/// A stroke's start, end and pen.
type Words = [u64; 8];

const HAS_START: u64 = 1;
const HAS_PEN: u64 = 2;
const FLAGS_IN_WORD: usize = 32;

pub fn pack(strokes: &[Stroke], packed: &mut Vec<u64>) {
    packed.push(strokes.len() as u64);
    let (mut last_end, mut last_pen) = ([0; 3], [0; 2]);
    let mut kept = [0; 1 + 8 * FLAGS_IN_WORD];
    for few in cast_slice::<_, Words>(strokes).chunks(FLAGS_IN_WORD) {
        let (mut flags, mut length) = (0, 1);
        for (index, &[x, y, z, to_x, to_y, to_z, widths, look]) in few.iter().enumerate() {
            // Writing each part and then perhaps stepping past it needs no branch.
            let has_start = (x ^ last_end[0]) | (y ^ last_end[1]) | (z ^ last_end[2]) != 0;
            let has_pen = (widths ^ last_pen[0]) | (look ^ last_pen[1]) != 0;
            (last_end, last_pen) = ([to_x, to_y, to_z], [widths, look]);
            kept[length..length + 3].copy_from_slice(&[x, y, z]);
            length += 3 * usize::from(has_start);
            kept[length..length + 5].copy_from_slice(&[to_x, to_y, to_z, widths, look]);
            length += 3 + 2 * usize::from(has_pen);
            flags |= (u64::from(has_start) * HAS_START + u64::from(has_pen) * HAS_PEN) << (2 * index);
        }
        kept[0] = flags;
        packed.extend_from_slice(&kept[..length]);
    }
}

pub fn unpack(mut packed: &[u64], strokes: &mut Vec<Stroke>) {
    let [count] = next(&mut packed);
    strokes.resize(count as usize, Stroke::zeroed());
    let (mut end, mut pen) = ([0; 3], [0; 2]);
    for few in cast_slice_mut::<_, Words>(strokes).chunks_mut(FLAGS_IN_WORD) {
        let [mut flags] = next(&mut packed);
        for words in few {
            let start = if flags & HAS_START == 0 { end } else { next(&mut packed) };
            end = next(&mut packed);
            pen = if flags & HAS_PEN == 0 { pen } else { next(&mut packed) };
            *words = [start[0], start[1], start[2], end[0], end[1], end[2], pen[0], pen[1]];
            flags >>= 2;
        }
    }
}

fn next<const COUNT: usize>(packed: &mut &[u64]) -> [u64; COUNT] {
    let (words, rest) = packed.split_first_chunk().expect("`pack` wrote them");
    *packed = rest;
    *words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Look;

    #[test]
    fn strokes_come_back_bit_for_bit_and_a_curve_takes_three_words_a_stroke() {
        let stroke = |step: u32, jumps: bool, width: f32| Stroke {
            from: [f64::from(step), 0.0, if jumps { -0.0 } else { 0.0 }],
            to: [f64::from(step + 1), 0.0, 0.0],
            start_width: width,
            end_width: 1.0,
            look: Look::default(),
        };
        let curve: Vec<_> = (0..64).map(|step| stroke(step, false, 1.0)).collect();
        let mixed: Vec<_> = (0..101).map(|step| stroke(step, step % 3 == 0, (step / 5) as f32)).collect();
        let mut unpacked = Vec::new();
        for strokes in [&mixed[..], &curve, &[]] {
            let mut packed = Vec::new();
            pack(strokes, &mut packed);
            unpack(&packed, &mut unpacked);
            assert_eq!(cast_slice::<_, u64>(&unpacked), cast_slice::<_, u64>(strokes));
            // The count, two words of flags and one pen.
            assert!(strokes.len() != curve.len() || packed.len() == 5 + 3 * curve.len());
        }
    }
}
