//! Structs: their declarations, and their fields.

use std::collections::HashMap;

use ff3d_hir::{Struct, Type};
use ff3d_source::{Code, Diagnostic, Span, closest, one_of};
use ff3d_syntax::ast::{self, Item};
use ff3d_syntax::machinery::MAX_NESTING;
use ff3d_syntax::{Spanned, SyntaxKind};

use super::{Checker, SymbolId};
use crate::{SymbolKind, mistakes};

/// A struct is copied part by part, in registers. Anything larger belongs in an array.
const MOST_PARTS: usize = 1000;

#[derive(Default)]
pub(super) struct Structs {
    pub named: HashMap<String, SymbolId>,
    /// Those whose fields have not been looked at yet. One is laid out when it is first needed.
    waiting: HashMap<SymbolId, ast::Struct>,
    /// Those being laid out, outermost first.
    open: Vec<SymbolId>,
}

impl Checker<'_> {
    pub(super) fn declare_structs(&mut self, items: &[Item]) {
        let mut declared = Vec::new();
        for item in items {
            let Item::Struct(written) = item else { continue };
            let Some(name) = written.name() else { continue };
            let (symbol, is_new) = self.declare_top_level(&name, SymbolKind::Struct, None);
            if is_new {
                self.structs.named.insert(self.text[name.span().range()].to_owned(), symbol);
            }
            self.structs.waiting.insert(symbol, written.clone());
            declared.push((symbol, name.span()));
        }
        for (symbol, span) in declared {
            self.struct_type(symbol, span);
        }
    }

    /// `span` is where it is named.
    pub(super) fn struct_type(&mut self, symbol: SymbolId, span: Span) -> Option<Type> {
        if let Some(first) = self.structs.open.iter().position(|&open| open == symbol) {
            return self.fail(self.holds_itself(first, span));
        } else if self.structs.open.len() >= MAX_NESTING {
            return self.fail(too_deep(span));
        }
        if let Some(written) = self.structs.waiting.remove(&symbol) {
            self.structs.open.push(symbol);
            let was_quiet = std::mem::replace(&mut self.quiet, self.parsed.is_damaged(written.span()));
            self.symbols.declared[symbol].ty = self.lay_out(symbol, &written);
            self.quiet = was_quiet;
            self.structs.open.pop();
        }
        self.symbols.declared[symbol].ty
    }

    fn lay_out(&mut self, symbol: SymbolId, written: &ast::Struct) -> Option<Type> {
        let (fields, mut is_sound) = self.declare_fields(written);
        is_sound &= !self.quiet;
        let typed =
            fields.iter().map(|&field| &self.symbols.declared[field]).map(|field| (field.name.clone(), field.ty));
        self.symbols.declared[symbol].parameters = typed.collect();
        let declared = &self.symbols.declared[symbol];
        let (name, span) = (declared.name.clone(), declared.span);
        let typed = declared.parameters.iter().map(|(name, ty)| Some((name.clone(), (*ty)?))).collect::<Option<_>>();
        let Some(typed) = typed.filter(|_| is_sound) else {
            self.excused_names.insert(name);
            return None;
        };
        let ty = Type::of_struct(Struct::new(name.clone(), self.file, typed));
        if ty.as_struct()?.depth > MAX_NESTING {
            return self.fail(too_deep(span));
        } else if ty.part_count() > MOST_PARTS || ty.size() > 8 * MOST_PARTS as u64 {
            let message = format!("`{name}` is too large: with the structs in it, it has over {MOST_PARTS} values");
            return self
                .fail(Diagnostic::new(Code::MalformedStruct, span, message).help("keep some of them in an array"));
        }
        self.symbols.fields.insert(ty, fields);
        Some(ty)
    }

    /// Also says whether their names all differ.
    fn declare_fields(&mut self, written: &ast::Struct) -> (Vec<SymbolId>, bool) {
        let (mut fields, mut spans) = (Vec::new(), HashMap::new());
        for member in written.members().iter().flat_map(ast::Members::members) {
            let ty = self.value_type(member.ty());
            for name in member.names() {
                let (text, span) = (&self.text[name.span().range()], name.span());
                if let Some(earlier) = spans.insert(text, span) {
                    self.report(mistakes::duplicate_name(text, span, earlier));
                }
                // It is visible only after a `.`.
                fields.push(self.add_symbol(&name, SymbolKind::Field, ty, span.before()));
            }
        }
        let are_distinct = spans.len() == fields.len();
        (fields, are_distinct)
    }

    fn holds_itself(&self, first: usize, span: Span) -> Diagnostic {
        let names: Vec<_> =
            self.structs.open[first..].iter().map(|&open| format!("`{}`", self.symbols.declared[open].name)).collect();
        let through =
            if names.len() > 1 { format!(", as it would through {}", names[1..].join(" and ")) } else { String::new() };
        let message = format!("the struct {} cannot contain itself{through}", names[0]);
        Diagnostic::new(Code::MalformedStruct, span, message).help(
            "not even an array can hold it; keep all of them in one array, and let each store `int` indexes into that",
        )
    }

    /// Which field `written` names in a value of type `record`, and that field's type.
    pub(super) fn field(&mut self, written: &ast::Field, record: Type) -> Option<(usize, Type)> {
        let (name, fields) = (ast::token_of_kind(written, SyntaxKind::Identifier)?, record.fields());
        self.symbols.field_accesses.push((name.span(), record));
        let Some(index) = fields.iter().position(|field| field.name == name.text()) else {
            return self.fail(self.no_such_field(record, name.span()));
        };
        if let Some(symbols) = self.symbols.fields.get(&record) {
            self.symbols.declared[symbols[index]].uses.push(name.span());
        }
        Some((index, fields[index].ty))
    }

    fn no_such_field(&self, record: Type, span: Span) -> Diagnostic {
        let (name, fields) = (self.source(span), record.fields());
        let diagnostic = Diagnostic::new(Code::NoSuchPart, span, format!("{} has no `.{name}`", record.with_article()));
        let has_field = |item: Type| item.fields().iter().any(|field| field.name == name);
        if record.as_struct().is_none() {
            return diagnostic.help(match record.element() {
                Some(item) if has_field(item) => format!("its items have one; pick an item first, as in `[0].{name}`"),
                _ if record.is_counted() => "for its length, use `len(...)`".into(),
                _ if record.is_record() => "a vector's components are `.x`, `.y` and `.z`".into(),
                _ => "only vectors and structs have fields".into(),
            });
        }
        let inner = fields.iter().find(|field| has_field(field.ty)).map(|field| format!("{}.{name}", field.name));
        let listed: Vec<_> = fields.iter().take(12).map(|field| format!("`.{}`", field.name)).collect();
        match inner.as_deref().or_else(|| closest(&name, fields.iter().map(|field| &*field.name))) {
            Some(meant) => diagnostic.did_you_mean(meant),
            None if listed.is_empty() => diagnostic.help("it has no fields at all"),
            None => diagnostic.help(format!("choose one of its fields, such as {}", one_of(&listed))),
        }
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("structs are nested more than {MAX_NESTING} levels deep here");
    Diagnostic::new(Code::MalformedStruct, span, message).help("keep the inner ones in arrays of their own")
}
