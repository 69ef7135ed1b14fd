//! The parts of a pose, and the statements that deal in them.

use std::ops::{BitAnd, BitOr, Not};
use std::ptr;

use ff3d_hir::Effect::{ChangesPen, Draws, Moves, ReadsFirefly, Turns};
use ff3d_hir::builtins::{Builtin, lowered};
use ff3d_hir::{Effects, Expression, ExpressionKind, Local, LocalId, Statement, StatementKind, Struct, Type};
use ff3d_source::{FileId, Span};

/// Of an `Ff3dPose`.
const POSE_WORDS: usize = 20;

/// A sum of `enum Ff3dPosePart`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parts(pub i64);

impl Parts {
    pub const NONE: Parts = Parts(0);
    pub const POSITION: Parts = Parts(1);
    pub const AXES: Parts = Parts(2);
    pub const PEN: Parts = Parts(4);
    pub const ALL: Parts = Parts(7);

    pub fn changed_by(effects: Effects) -> Parts {
        let each = [(Moves, Parts::POSITION), (Turns, Parts::AXES), (ChangesPen, Parts::PEN)];
        each.into_iter()
            .filter(|&(effect, _)| effects.has(effect))
            .map(|(_, part)| part)
            .fold(Parts::NONE, BitOr::bitor)
    }

    pub fn contains(self, other: Parts) -> bool {
        self & other == other
    }
}

/// Whether code with these effects may show anything of the pose.
pub fn reads_pose(effects: Effects) -> bool {
    effects.has_any(&[ReadsFirefly, Draws])
}

pub fn builtin_of(statement: &Statement) -> Option<(&'static Builtin, &[Expression])> {
    match &statement.kind {
        StatementKind::Evaluate(Expression { kind: ExpressionKind::Builtin(builtin, arguments), .. }) => {
            Some((builtin, arguments))
        }
        _ => None,
    }
}

pub fn add_local(locals: &mut Vec<Local>, ty: Type, span: Span) -> LocalId {
    locals.push(Local::unnamed(ty, span));
    LocalId(locals.len() - 1)
}

pub fn pose_type() -> Type {
    let words = (0..POSE_WORDS).map(|index| (format!("word{index}"), Type::INT));
    Type::of_struct(Struct::new("a pose".into(), FileId::MAIN, words.collect()))
}

/// `builtin` is [`lowered::SAVE`] or [`lowered::RESTORE`].
pub fn copying(builtin: &'static Builtin, pose: LocalId, parts: Parts, span: Span) -> Option<Statement> {
    let arguments =
        vec![Expression::new(ExpressionKind::Lend(pose), pose_type(), span), Expression::int(parts.0, span)];
    (parts != Parts::NONE).then(|| Statement::evaluate(Expression::builtin(builtin, arguments, span)))
}

/// Splits a turn into what must happen where it stands, and the turn itself, which can then be moved or dropped.
pub fn split_turn(statement: &Statement, locals: &mut Vec<Local>) -> (Vec<Statement>, Statement) {
    let (builtin, arguments) = builtin_of(statement).expect("it is a turn");
    let (mut arguments, mut staying, span) = (arguments.to_vec(), Vec::new(), statement.span);
    let call_span = if let StatementKind::Evaluate(call) = &statement.kind { call.span } else { span };
    let angle = arguments.last_mut().expect("a turn has an angle");
    if angle.literal().is_none() {
        let kept = add_local(locals, angle.ty, span);
        let value = std::mem::replace(angle, Expression::local(kept, angle.ty, span));
        staying.push(Statement::new(StatementKind::Declare(kept, value), span));
    }
    if ptr::eq(builtin, &lowered::TURN_BY_FLOAT) {
        staying.push(Statement::evaluate(Expression::builtin(&lowered::CHECK_ANGLE, vec![angle.clone()], call_span)));
    }
    (staying, Statement::evaluate(Expression::builtin(builtin, arguments, call_span)))
}

pub fn is_turn(statement: &Statement) -> bool {
    let turns = [&lowered::TURN_TOWARD, &lowered::TURN_BY_WEIGHTS, &lowered::TURN_BY_INT, &lowered::TURN_BY_FLOAT];
    builtin_of(statement).is_some_and(|(builtin, _)| turns.into_iter().any(|turn| ptr::eq(turn, builtin)))
}

impl BitOr for Parts {
    type Output = Parts;

    fn bitor(self, other: Parts) -> Parts {
        Parts(self.0 | other.0)
    }
}

impl BitAnd for Parts {
    type Output = Parts;

    fn bitand(self, other: Parts) -> Parts {
        Parts(self.0 & other.0)
    }
}

impl Not for Parts {
    type Output = Parts;

    fn not(self) -> Parts {
        Parts(!self.0) & Parts::ALL
    }
}
