/// The part of a polygon where `height` is not negative. `between` gives the corner at a share of an edge.
pub fn clip_polygon<T: Copy>(corners: &[T], height: impl Fn(T) -> f64, between: impl Fn(T, T, f64) -> T) -> Vec<T> {
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (start, end) = (height(from), height(to));
        if start >= 0.0 {
            kept.push(from);
        }
        // Always from the inside, so that two polygons that share the edge get the very same corner.
        if start > 0.0 && end < 0.0 {
            kept.push(between(from, to, start / (start - end)));
        } else if start < 0.0 && end > 0.0 {
            kept.push(between(to, from, end / (end - start)));
        }
    }
    kept
}
