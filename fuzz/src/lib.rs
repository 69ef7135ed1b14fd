//! What must hold for any input at all.

use ff3d_dialects::Language;
use ff3d_source::{MessageFormat, Severity, Sources};
use ff3d_syntax::Mode;

/// Checking gives a program or an error, never both or neither, and every message can be shown.
pub fn check(language: &str, bytes: &[u8]) {
    let Ok((text, _)) = ff3d_source::decode(bytes) else { return };
    let source = Sources::new("fuzz", text);
    let mode = if bytes.len() % 8 == 7 { Mode::Strict } else { Mode::Extended };
    let checked = Language::named(language).expect("the target names a language").check_text(source.main().text(), mode);
    let has_error = checked.diagnostics.iter().any(|diagnostic| diagnostic.code.severity() == Severity::Error);
    assert_ne!(has_error, checked.program.is_some());
    ff3d_source::render(&source, &checked.diagnostics, MessageFormat::Short);
    // Laying messages out is slow, so only one is.
    let chosen = checked.diagnostics.get(bytes.len() % checked.diagnostics.len().max(1));
    ff3d_source::render(&source, chosen.map_or(&[], std::slice::from_ref), MessageFormat::Human { color: false });
}

/// Formatting changes nothing but white space, and a second run changes nothing at all.
pub fn format(bytes: &[u8]) {
    let Ok((text, _)) = ff3d_source::decode(bytes) else { return };
    let Ok(formatted) = ff3d_ide::format(&text) else { return };
    let ink = |text: &str| text.replace(|character: char| character.is_whitespace() || character == '\u{feff}', "");
    assert_eq!(ink(&formatted), ink(&text));
    assert_eq!(ff3d_ide::format(&formatted).ok(), Some(formatted));
}
