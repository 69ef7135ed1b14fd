//! What must hold for any input at all.

use std::path::{Path, PathBuf};

use ff3d_dialects::{Checked, Language};
use ff3d_source::{Loader, MessageFormat, NoFiles, Severity, Sources};
use ff3d_syntax::Mode;

/// One input as several files. As in the test cases, a line `// file: NAME` starts the next.
struct Files<'a>(&'a str);

impl Files<'_> {
    fn parts(&self) -> impl Iterator<Item = &str> {
        self.0.split("// file: ")
    }
}

impl Loader for Files<'_> {
    fn identify(&self, path: &Path) -> PathBuf {
        NoFiles.identify(path)
    }

    fn read(&self, path: &Path, _: usize) -> Result<Vec<u8>, String> {
        let mut named = self.parts().skip(1).filter_map(|part| part.split_once('\n'));
        let (_, text) = named.find(|(name, _)| Path::new(name) == path).ok_or("no such file")?;
        Ok(text.into())
    }
}

/// Checking gives a program or an error, never both or neither, and every message can be shown.
pub fn check(language: &str, bytes: &[u8]) {
    let Ok((text, _)) = ff3d_source::decode(bytes) else { return };
    let files = Files(&text);
    let sources = Sources::new("main.ff3d", files.parts().next().unwrap_or_default());
    let mode = if bytes.len() % 8 == 7 { Mode::Strict } else { Mode::Extended };
    let language = Language::named(language).expect("the target names a language");
    let highlights = language.highlights(&text, mode);
    assert!(highlights.is_sorted_by(|(one, _), (next, _)| one.end <= next.start));
    let Checked { sources, diagnostics, program } = language.check(sources, mode, &files);
    let has_error = diagnostics.iter().any(|diagnostic| diagnostic.code.severity() == Severity::Error);
    assert_ne!(has_error, program.is_some());
    ff3d_source::render(&sources, &diagnostics, MessageFormat::Short);
    // Laying messages out is slow, so only one is.
    let chosen = diagnostics.get(bytes.len() % diagnostics.len().max(1));
    ff3d_source::render(&sources, chosen.map_or(&[], std::slice::from_ref), MessageFormat::Human { color: false });
}

/// Formatting changes nothing but white space, and a second run changes nothing at all.
pub fn format(bytes: &[u8]) {
    let Ok((text, _)) = ff3d_source::decode(bytes) else { return };
    let Ok(formatted) = ff3d_ide::format(&text) else { return };
    let ink = |text: &str| text.replace(|character: char| character.is_whitespace() || character == '\u{feff}', "");
    assert_eq!(ink(&formatted), ink(&text));
    assert_eq!(ff3d_ide::format(&formatted).ok(), Some(formatted));
}
