//! The call that the cursor is in, and signature help for it.

use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::Span;
use ff3d_syntax::SyntaxKind::*;
use lsp_types::{ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams, SignatureInformation};

use super::names::Meaning;
use super::view::View;

pub struct OpenCall {
    pub name: Span,
    /// Which argument the cursor is in, from 0.
    pub argument: usize,
}

impl View<'_> {
    /// The innermost call whose `(` is before the offset and whose `)` is not.
    pub fn open_call(&self, offset: u32) -> Option<OpenCall> {
        let (mut before, mut closed, mut commas) = (self.file.code_before(offset), 0, 0);
        loop {
            match before.next()?.kind {
                Semicolon | OpenBrace | CloseBrace => return None,
                CloseParenthesis | CloseBracket => closed += 1,
                OpenParenthesis | OpenBracket if closed > 0 => closed -= 1,
                Comma if closed == 0 => commas += 1,
                OpenBracket => commas = 0,
                OpenParenthesis => {
                    let name = before.clone().next()?;
                    if matches!(name.kind, Identifier | IntKeyword | FloatKeyword | StringKeyword) {
                        let is_definition = self.own_symbols().iter().any(|symbol| symbol.span == name.span);
                        return (!is_definition).then_some(OpenCall { name: name.span, argument: commas });
                    }
                    commas = 0;
                }
                _ => {}
            }
        }
    }

    /// The name that the function called by this word gives to one of its parameters.
    pub fn parameter_name(&self, word: Span, index: usize) -> Option<&str> {
        match self.callee(word) {
            Some(function) => Some(&function.parameters.get(index)?.0),
            None => self.library_forms(&self.full_name(word)?).find_map(|form| Some(form.parameters.get(index)?.0)),
        }
    }
}

pub fn signature_help(view: &View, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let call = view.open_call(view.text.offset(params.text_document_position_params.position))?;
    let (forms, active) = match view.callee(call.name) {
        Some(function) => (vec![Meaning::Own(function)], 0),
        None => {
            let forms: Vec<_> = view.library_forms(&view.full_name(call.name)?).collect();
            let resolved = view.analysis.symbols.library_calls.iter().find(|(span, _)| *span == call.name);
            let is_resolved = |index: usize| resolved.is_some_and(|(_, form)| std::ptr::eq(*form, forms[index]));
            let rank = |&index: &usize| (forms[index].parameters.len() <= call.argument, !is_resolved(index));
            let active = (0..forms.len()).min_by_key(rank)?;
            (forms.into_iter().map(Meaning::Library).collect(), active)
        }
    };
    Some(SignatureHelp {
        signatures: forms.iter().map(|form| signature(view, form)).collect(),
        active_signature: Some(active as u32),
        active_parameter: Some(call.argument as u32),
    })
}

fn signature(view: &View, form: &Meaning) -> SignatureInformation {
    let mut description = view.describe(form);
    if let Meaning::Own(made @ Symbol { kind: SymbolKind::Struct, .. }) = form {
        description.signature = made.call_form();
    }
    let (head, list) =
        description.signature.strip_suffix(')').and_then(|rest| rest.split_once('(')).unwrap_or_default();
    let units = |text: &str| text.encode_utf16().count() as u32;
    let mut next = units(head) + 1;
    // A parameter that is a function has commas of its own.
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    let parameters = list.split(is_separator).map(str::trim_start).filter(|text| !text.is_empty()).map(|text| {
        let offsets = [next, next + units(text)];
        next = offsets[1] + 2;
        let label = match view.client.parameter_offsets {
            true => ParameterLabel::LabelOffsets(offsets),
            false => ParameterLabel::Simple(text.into()),
        };
        ParameterInformation { label, documentation: None }
    });
    SignatureInformation {
        parameters: Some(parameters.collect()),
        documentation: description.documentation(view.client.markdown_signatures),
        label: description.signature,
        active_parameter: None,
    }
}
