//! Between URIs and paths.
//!
//! Some editors leave `%`, brackets or accents in a file's name unescaped, which lsp-types refuses.
//! Such a URI is escaped on its way in, and gets the editor's own spelling back on its way out.

use std::collections::HashMap;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use serde_json::Value;

/// `None` unless it names a file on this machine.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let (mut bytes, mut at) = (Vec::new(), 0);
    while let Some(&byte) = path.as_bytes().get(at) {
        let decoded = escaped_byte(path, at);
        bytes.push(decoded.unwrap_or(byte));
        at += if decoded.is_some() { 3 } else { 1 };
    }
    path.starts_with('/').then(|| OsString::from_vec(bytes).into())
}

pub fn from_path(path: &Path) -> Uri {
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(|&byte| escape(byte)).collect();
    format!("file://{escaped}").parse().expect("all that is special has been escaped")
}

#[derive(Default)]
pub struct Spellings {
    by_valid_uri: HashMap<String, String>,
}

impl Spellings {
    pub fn make_valid(&mut self, params: &mut Value) {
        let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri") else { return };
        let valid = escaped(uri);
        if valid == *uri {
            self.by_valid_uri.remove(uri);
            return;
        }
        self.by_valid_uri.insert(valid.clone(), std::mem::replace(uri, valid));
    }

    /// A URI may be a value or, in a workspace edit, a key.
    pub fn restore(&self, value: &mut Value) {
        match value {
            _ if self.by_valid_uri.is_empty() => {}
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                if let Some(Value::String(uri)) = fields.get_mut("uri") {
                    *uri = self.spelling(std::mem::take(uri));
                }
                fields.values_mut().for_each(|field| self.restore(field));
                *fields = std::mem::take(fields).into_iter().map(|(key, field)| (self.spelling(key), field)).collect();
            }
            _ => {}
        }
    }

    fn spelling(&self, uri: String) -> String {
        self.by_valid_uri.get(&uri).cloned().unwrap_or(uri)
    }
}

fn escaped(uri: &str) -> String {
    if uri.parse::<Uri>().is_ok() {
        return uri.to_owned();
    }
    let scheme = uri.split_once(':').filter(|(scheme, _)| format!("{scheme}:").parse::<Uri>().is_ok());
    let ends_scheme = |at: usize| scheme.is_some_and(|(scheme, _)| at <= scheme.len());
    let spell = |(at, byte): (usize, u8)| {
        if ends_scheme(at) || escaped_byte(uri, at).is_some() { char::from(byte).to_string() } else { escape(byte) }
    };
    uri.bytes().enumerate().map(spell).collect()
}

fn escape(byte: u8) -> String {
    let is_plain = byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte);
    if is_plain { char::from(byte).to_string() } else { format!("%{byte:02X}") }
}

/// What a `%` and two digits at this place stand for.
fn escaped_byte(text: &str, at: usize) -> Option<u8> {
    let digits = text.get(at..at + 3)?.strip_prefix('%').filter(|digits| !digits.starts_with('+'))?;
    u8::from_str_radix(digits, 16).ok()
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn any_name_becomes_a_valid_uri(name in r"(file:///|file://|untitled:|)[a1%:/?#@\[\] é\\+]{0,8}") {
        proptest::prop_assert!(escaped(&name).parse::<Uri>().is_ok(), "{}", escaped(&name));
    }

    #[test]
    fn a_path_comes_back_from_its_uri(path in r"/[a1%:/?#@\[\] é\\+]{0,8}") {
        proptest::prop_assert_eq!(to_path(from_path(Path::new(&path)).as_str()), Some(path.into()));
    }
}
