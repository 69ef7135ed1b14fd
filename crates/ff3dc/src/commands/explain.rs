use clap::Args;
use ff3d_ide::explanations;
use ff3d_source::Code;

use crate::failure::{self, Outcome};

#[derive(Args)]
pub struct Arguments {
    /// The code from a message, such as E0301 [default: list them all]
    #[arg(value_parser = parse_code)]
    code: Option<Code>,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let text: String = match arguments.code.and_then(explanations::of) {
        Some(explanation) => explanation.to_string(),
        None => explanations::all().map(|entry| format!("{}  {}\n", entry.code, entry.title)).collect(),
    };
    failure::print(text.as_bytes())
}

/// Also takes a code as people copy or remember it: `error[E0301]`, `e301` or `301`.
fn parse_code(text: &str) -> Result<Code, &'static str> {
    let text = text.rsplit('[').next().unwrap_or(text).trim_end_matches([']', ':']).to_uppercase();
    let letter = if text.starts_with('W') { 'W' } else { 'E' };
    let wanted = format!("{letter}{:0>4}", text.strip_prefix(letter).unwrap_or(&text).replace('O', "0"));
    let found = Code::ALL.iter().copied().find(|code| code.as_str() == wanted);
    found.ok_or("there is no such code; `ff3dc explain` lists them all")
}
