//! Pieces of messages.

const LONGEST_QUOTE: usize = 40;

/// The candidate that `word` is most likely a slip for, if any is near enough.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > 2 * LONGEST_QUOTE {
        return None;
    }
    let simplify = |name: &str| name.to_lowercase().replace('_', "");
    let wanted = simplify(word);
    let allowed = (wanted.chars().count() / 3).min(3);
    candidates
        .into_iter()
        .filter(|&candidate| candidate != word && candidate.len().abs_diff(word.len()) <= allowed + 3)
        .map(|candidate| (strsim::osa_distance(&wanted, &simplify(candidate)), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// "1 value", "2 values", "no values".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// "a, b or c".
pub fn one_of(choices: &[String]) -> String {
    match choices {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

/// Source text cut to a length that fits in a sentence.
pub fn abbreviate(text: &str) -> String {
    let shown: String = text.chars().take_while(|&c| c != '\n' && c != '\r').take(LONGEST_QUOTE).collect();
    if shown.len() < text.len() { shown + "..." } else { shown }
}

#[test]
fn suggests_only_near_words() {
    let names = ["forward", "setPenColor", "x", "left"];
    assert_eq!(closest("foward", names), Some("forward"));
    assert_eq!(closest("set_pen_colour", names), Some("setPenColor"));
    assert_eq!(closest("X", names), Some("x"));
    assert_eq!(closest("y", names), None);
    assert_eq!(closest("sideways", names), None);
}
