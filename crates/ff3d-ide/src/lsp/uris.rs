//! Some editors leave `%`, brackets or accents in a file's name unescaped, which lsp-types refuses.
//! Such a URI is escaped on its way in, and gets the editor's own spelling back on its way out.

use std::collections::HashMap;

use lsp_types::Uri;
use serde_json::Value;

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
    let bytes = uri.as_bytes();
    let is_escape = |at: usize| bytes.get(at + 1..at + 3).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit));
    let scheme = uri.split_once(':').filter(|(scheme, _)| format!("{scheme}:").parse::<Uri>().is_ok());
    let ends_scheme = |at: usize| scheme.is_some_and(|(scheme, _)| at <= scheme.len());
    let escape = |(at, &byte): (usize, &u8)| {
        let stays = byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) || (byte == b'%' && is_escape(at));
        if stays || ends_scheme(at) { char::from(byte).to_string() } else { format!("%{byte:02X}") }
    };
    bytes.iter().enumerate().map(escape).collect()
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
}
