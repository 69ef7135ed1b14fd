use serde::{Deserialize, Serialize};

/// A compile error or warning, with lines and columns where the compiler has byte offsets.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Diagnostic {
    pub code: String,
    pub message: String,
    #[serde(flatten)]
    pub range: Range,
    pub label: Option<String>,
    pub help: Option<String>,
    pub related: Option<Related>,
    pub fix: Option<Fix>,
}

/// Lines and columns count from 1, and the end is just after the last character.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Range {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Related {
    #[serde(flatten)]
    pub range: Range,
    pub label: String,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Fix {
    #[serde(flatten)]
    pub range: Range,
    pub replacement: String,
}
