//! Fills a buffer that the other core will read.
//!
//! An ordinary store first takes its cache line back from that core, which can cost more than drawing the segment.
//! A streaming store goes past the caches.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
pub fn extend_past_cache(buffer: &mut Vec<[f32; 6]>, segments: &[[f32; 6]]) {
    use std::arch::x86_64::{_mm_loadu_ps, _mm_sfence, _mm_stream_ps};

    // The wait at the end outweighs the gain for a few.
    const FEWEST: usize = 64;
    buffer.reserve(segments.len());
    let place = buffer.spare_capacity_mut().as_mut_ptr().cast::<f32>();
    if segments.len() < FEWEST || !place.addr().is_multiple_of(16) {
        return buffer.extend_from_slice(segments);
    }
    let (pairs, odd_one) = segments.split_at(segments.len() & !1);
    // SAFETY: the room is reserved and aligned, a pair of segments is three whole vectors, and the fence comes
    // before anything else can touch what was stored.
    unsafe {
        for (index, four) in pairs.as_flattened().chunks_exact(4).enumerate() {
            _mm_stream_ps(place.add(4 * index), _mm_loadu_ps(four.as_ptr()));
        }
        _mm_sfence();
        buffer.set_len(buffer.len() + pairs.len());
    }
    buffer.extend_from_slice(odd_one);
}

#[cfg(not(target_arch = "x86_64"))]
pub fn extend_past_cache(buffer: &mut Vec<[f32; 6]>, segments: &[[f32; 6]]) {
    buffer.extend_from_slice(segments);
}
