//! The built-ins that only lowering puts into a program.

use super::*;
use crate::BinaryOperator::{self, *};

const WEIGHTS: Parameters = &[("weight", FLOAT); 9];
const SAVED: Parameters = &[("pose", Pattern::Item), ("parts", INT)];
const OPERANDS: Parameters = &[("left", INT), ("right", INT)];

/// A direction is an `enum Ff3dDirection`.
pub static TURN_BY_INT: Builtin =
    Builtin::new("turn", &[("direction", INT), ("degrees", INT)], VOID, flight("ff3d_turn_int", &[Turns]));
pub static TURN_BY_FLOAT: Builtin =
    Builtin::new("turn", &[("direction", INT), ("degrees", FLOAT)], VOID, flight("ff3d_turn_float", &[Turns, Fails]));
/// An axis is an `enum Ff3dAxis`.
pub static TURN_TOWARD: Builtin = Builtin::new(
    "turnToward",
    &[("axis", INT), ("toward", INT), ("sine", FLOAT), ("cosine", FLOAT)],
    VOID,
    flight("ff3d_turn_toward", &[Turns]),
);
/// Takes literals: each new axis as weights of the old ones.
pub static TURN_BY_WEIGHTS: Builtin = Builtin::new("turnBy", WEIGHTS, VOID, special(Special::TurnByWeights));

/// Fails as a turn by this angle would.
pub static CHECK_ANGLE: Builtin =
    Builtin::new("checkAngle", &[("degrees", FLOAT)], VOID, runtime("ff3d_check_angle", &[Fails]));

/// These take a lent local with room for a pose, and a sum of `enum Ff3dPosePart`.
pub static SAVE: Builtin = Builtin::new("save", SAVED, VOID, flight("ff3d_save", &[ReadsFirefly]));
pub static RESTORE: Builtin = Builtin::new("restore", SAVED, VOID, flight("ff3d_restore", &[Moves, Turns, ChangesPen]));

/// Does nothing, but gives a debugger an instruction to stop at.
pub static PAUSE: Builtin = Builtin::new("pause", &[], VOID, special(Special::Pause));
/// Its argument, which is nearly always true.
pub static LIKELY: Builtin = Builtin::new("likely", &[("truth", BOOL)], BOOL, special(Special::Likely));

static FITS: [Builtin; 5] = [fitting(Add), fitting(Subtract), fitting(Multiply), fitting(Divide), fitting(Remainder)];

/// Whether this arithmetic on two `int`s would pass its check.
pub fn fits(operator: BinaryOperator) -> &'static Builtin {
    let wanted = special(Special::Fits(operator));
    FITS.iter().find(|builtin| builtin.implementation == wanted).expect("the operator is arithmetic")
}

const fn fitting(operator: BinaryOperator) -> Builtin {
    Builtin::new("fits", OPERANDS, BOOL, special(Special::Fits(operator)))
}
