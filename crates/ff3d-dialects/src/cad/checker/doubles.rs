//! Finds the variables that are ever given a double, which makes them doubles throughout.

use std::collections::{HashMap, HashSet};

use ff3d_source::Span;
use ff3d_syntax::Spanned;

use super::Node;
use crate::cad::tokens::Kind;
use crate::shared::Findings;

pub fn is_double_literal(text: &str) -> bool {
    !text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `assignments` holds each assigned name with its whole statement.
pub fn find<'a>(assignments: &[(Span, Node)], findings: &Findings<'a, Kind>) -> HashSet<&'a str> {
    let (mut pending, mut feeds) = (Vec::new(), HashMap::<&str, Vec<&str>>::new());
    for (name, assignment) in assignments {
        let target = findings.source(*name);
        let mut operands: Vec<_> = assignment.children().collect();
        while let Some(operand) = operands.pop() {
            let text = findings.source(operand.span());
            match operand.kind() {
                Kind::Literal if is_double_literal(text) => pending.push(target),
                Kind::NameReference => feeds.entry(text).or_default().push(target),
                Kind::Chain | Kind::Parenthesised | Kind::Negation => operands.extend(operand.children()),
                _ => {}
            }
        }
    }
    let mut doubles = HashSet::new();
    while let Some(name) = pending.pop() {
        doubles.insert(name);
        pending.extend(feeds.remove(name).unwrap_or_default());
    }
    doubles
}
