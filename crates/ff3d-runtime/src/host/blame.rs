//! Points a fault or a note at its line of the program.

use std::collections::HashMap;

use ff3d_core::{Culprit, Fault, Note};
use ff3d_report::{Advice, Call, Place};
use ff3d_scene::SourceLine;
use ff3d_source::{Remark, Severity, Sources, Span, printable};

use crate::abi::{Site, Suspect};
use crate::host::process::process;
use crate::host::unwinding::{Chain, chain_of_calls};

const MOST_CALLS_SHOWN: usize = 10;
/// In characters.
const MOST_OF_A_LINE: usize = 200;

/// The program's calls must still be on this thread's stack.
pub fn for_fault(fault: &Fault, site: Site) -> ff3d_report::Fault {
    let (program, reported) = (process().program, ff3d_report::Fault::from(fault));
    let Some(span) = program.span(site) else { return reported.in_file(program.source_name()) };
    let (sources, chain) = (program.sources(), chain_of_calls(program));
    let culprit_call = chain.sites.first().filter(|_| matches!(fault, Fault::Recursion(_)));
    let span = culprit_call.and_then(|&call| program.span(call)).unwrap_or(span);

    let Place { file, line, column } = place(&sources, span);
    let (text, whole_line) = (|part| sources.text(part), sources[span.file].line_span(line));
    let after = if whole_line.contains(span) { text(span.after().to(whole_line)) } else { "" };
    let culprit = Culprit { before: text(whole_line.until(span)), after };
    let advice = Advice {
        label: fault.label(&culprit),
        help: fault.help(&culprit),
        calls: folded(&sources, &chain),
        ..Advice::default()
    };
    ff3d_report::Fault { advice: shown(advice, &sources, span, Severity::Error), ..reported.at(file, line, column) }
}

pub fn for_note(note: Note) -> ff3d_report::Note {
    let (program, reported) = (process().program, ff3d_report::Note::new(note.kind(), note));
    let of = |suspect: &Suspect| (suspect.site, suspect.label.text(), suspect.help.text());
    let begun = |site, help: &str| (Site(site), "it begins here".to_owned(), help.to_owned());
    let (site, label, help) = match note {
        Note::UnfinishedFill(site) => begun(site, "add `endFill();` after the last move of the outline"),
        Note::UnfinishedShape(site) => begun(site, "add `endShape();` after the last part of the solid"),
        Note::PenWasUp => of(&program.suspects.pen_was_up),
        Note::UnmatchedPushes(_) => of(&program.suspects.unmatched_push),
        Note::AllCleared => of(&program.suspects.all_cleared),
        Note::NothingDrawn => of(&program.suspects.nothing_drawn),
    };
    let Some(span) = program.span(site) else { return reported };
    let (sources, advice) = (program.sources(), Advice { label: Some(label), help: Some(help), ..Advice::default() });
    ff3d_report::Note {
        place: Some(place(&sources, span)),
        advice: shown(advice, &sources, span, Severity::Warning),
        ..reported
    }
}

/// As in "line 7".
pub fn describe(site: Site) -> String {
    let program = process().program;
    match program.span(site).map(|span| place(&program.sources(), span)) {
        Some(Place { file, line, .. }) if file != program.source_name() => format!("line {line} of {file}"),
        Some(Place { line, .. }) => format!("line {line}"),
        None => "an earlier line".to_owned(),
    }
}

pub fn source_lines(sites: &[u64]) -> Vec<SourceLine> {
    let (program, sources) = (process().program, process().program.sources());
    let line_of = |&site: &u64| {
        let span = program.span(Site(site)).expect("a cause has a place");
        let Place { file, line, .. } = place(&sources, span);
        let text = sources.text(sources[span.file].line_span(line)).trim().chars().take(MOST_OF_A_LINE).collect();
        SourceLine { file, number: line, text }
    };
    sites.iter().map(line_of).collect()
}

fn place(sources: &Sources, span: Span) -> Place {
    let position = sources.position(span);
    Place { file: sources[span.file].name().to_owned(), line: position.line, column: position.column }
}

fn shown(advice: Advice, sources: &Sources, span: Span, severity: Severity) -> Box<Advice> {
    let mut calls: Vec<_> = advice.calls.iter().map(|call| printable(&call.to_string())).collect();
    if calls.len() > MOST_CALLS_SHOWN {
        let hidden = MOST_CALLS_SHOWN / 2..calls.len() - MOST_CALLS_SHOWN / 2 + 1;
        calls.splice(hidden.clone(), [format!("in {} more calls", hidden.len())]);
    }
    let (help, note) = (advice.help.as_deref().map(printable), (!calls.is_empty()).then(|| calls.join("\n")));
    let remark = Remark { severity, span, label: advice.label.as_deref(), related: None, help, note };
    Box::new(Advice { excerpt: remark.excerpt(sources, process().wants_color), ..advice })
}

/// Each function once, with how often it was called and where that began.
fn folded(sources: &Sources, chain: &Chain) -> Vec<Call> {
    let (mut calls, mut indexes) = (Vec::<(&str, u64, Span)>::new(), HashMap::new());
    for span in chain.sites.iter().filter_map(|&site| process().program.span(site)) {
        let function = sources.text(span).split('(').find(|word| !word.trim().is_empty()).unwrap_or_default().trim();
        let index = *indexes.entry(function).or_insert(calls.len());
        match calls.get_mut(index) {
            Some((_, times, first)) => (*times, *first) = (*times + 1, span),
            None => calls.push((function, 1, span)),
        }
    }
    let describe = |(function, times, span): (&str, u64, Span)| {
        let (Place { file, line, .. }, unit) = (place(sources, span), 10_u64.pow(times.ilog10()));
        let is_cut_short = chain.is_cut_short && times > 1000;
        Call {
            function: function.to_owned(),
            times: if is_cut_short { times / unit * unit } else { times },
            is_cut_short,
            file,
            line,
        }
    };
    calls.into_iter().map(describe).collect()
}
