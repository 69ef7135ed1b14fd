//! The built-ins that compute.

use super::Implementation::{Instruction, Pure};
use super::Pattern::{ArrayOfItems, Item, Printable};
use super::*;

const X: Parameters = &[("x", FLOAT)];
const ANGLE: Parameters = &[("degrees", FLOAT)];
const TWO_INTS: Parameters = &[("a", INT), ("b", INT)];
const TWO_FLOATS: Parameters = &[("a", FLOAT), ("b", FLOAT)];
const ONE_VECTOR: Parameters = &[("v", FLOAT_VECTOR)];
const ONE_INT_VECTOR: Parameters = &[("v", INT_VECTOR)];
const INTS: Parameters = &[("items", Pattern::Exactly(Type::INT.array()))];
const FLOATS: Parameters = &[("items", Pattern::Exactly(Type::FLOAT.array()))];
const STRINGS: Parameters = &[("items", Pattern::Exactly(Type::STRING.array()))];
const TWO_VECTORS: Parameters = &[("a", FLOAT_VECTOR), ("b", FLOAT_VECTOR)];

pub(super) const TEXT_AND_ARRAYS: Topic = Topic {
    title: "Printing, conversions and arrays",
    builtins: &[
        Builtin::new("print", &[("value", Printable)], VOID, special(Special::Print))
            .doc("Prints one value, of any type but `shape`, on a line of its own.")
            .in_manual(),
        Builtin::new("string", &[("value", Printable)], STRING, special(Special::ToString))
            .doc("The text that `print` would show."),
        Builtin::new("int", X, INT, runtime("ff3d_truncate", &[Fails])).doc("Drops the fraction: `int(-2.9)` is -2."),
        Builtin::new("int", &[("n", INT)], INT, special(Special::Identity)).doc("The same number."),
        Builtin::new("float", &[("n", INT)], FLOAT, special(Special::ToFloat)).doc("A whole number as a `float`."),
        Builtin::new("float", X, FLOAT, special(Special::Identity)).doc("The same number."),
        Builtin::new("float", ONE_INT_VECTOR, FLOAT_VECTOR, special(Special::ToFloat))
            .doc("The same vector, made of `float`s."),
        Builtin::new("float", ONE_VECTOR, FLOAT_VECTOR, special(Special::Identity)).doc("The same vector."),
        Builtin::new("len", &[("text", STRING)], INT, special(Special::Length))
            .doc("How many characters a string has."),
        Builtin::new("len", &[("items", ArrayOfItems)], INT, special(Special::Length))
            .doc("How many items an array has."),
        Builtin::new("array", &[("count", INT), ("value", Item)], ArrayOfItems, special(Special::NewArray))
            .doc("A new array of `count` independent copies of a value."),
        Builtin::new("append", &[("items", ArrayOfItems), ("value", Item)], VOID, special(Special::Append))
            .doc("Adds an item to the end of an array."),
        Builtin::new("removeLast", &[("items", ArrayOfItems)], Item, special(Special::RemoveLast))
            .doc("Takes the last item off an array and gives it back."),
        Builtin::new("sort", INTS, VOID, runtime("ff3d_sort_ints", &[SetsItems]))
            .doc("Puts the array's items in order, from the smallest."),
        Builtin::new("sort", FLOATS, VOID, runtime("ff3d_sort_floats", &[SetsItems]))
            .doc("Puts the array's items in order, from the smallest. NaN comes last."),
        Builtin::new("sort", STRINGS, VOID, runtime("ff3d_sort_strings", &[SetsItems, Frees]))
            .doc("Puts the array's items in order by code point, so capitals come first."),
    ],
};

pub(super) const MATHS: Topic = Topic {
    title: "Maths",
    builtins: &[
        Builtin::new("sin", ANGLE, FLOAT, Pure("ff3d_sin")).doc("The sine, exact at multiples of 90 degrees."),
        Builtin::new("cos", ANGLE, FLOAT, Pure("ff3d_cos")).doc("The cosine, exact at multiples of 90 degrees."),
        Builtin::new("tan", ANGLE, FLOAT, Pure("ff3d_tan")).doc("The tangent of an angle in degrees."),
        Builtin::new("asin", X, FLOAT, Pure("ff3d_asin")).doc("The angle, from -90 to 90 degrees, with this sine."),
        Builtin::new("acos", X, FLOAT, Pure("ff3d_acos")).doc("The angle, from 0 to 180 degrees, with this cosine."),
        Builtin::new("atan2", &[("y", FLOAT), ("x", FLOAT)], FLOAT, Pure("ff3d_atan2"))
            .doc("The angle, from -180 to 180 degrees, from the x axis to the point (x, y)."),
        Builtin::new("sqrt", X, FLOAT, Instruction("llvm.sqrt.f64")).doc("The square root."),
        Builtin::new("pow", &[("base", FLOAT), ("exponent", FLOAT)], FLOAT, Pure("ff3d_pow"))
            .doc("`base` to the power of `exponent`."),
        Builtin::new("exp", X, FLOAT, Pure("ff3d_exp")).doc("e to the power of `x`."),
        Builtin::new("log", X, FLOAT, Pure("ff3d_log")).doc("The natural logarithm."),
        Builtin::new("floor", X, FLOAT, Instruction("llvm.floor.f64")).doc("Rounds down."),
        Builtin::new("ceil", X, FLOAT, Instruction("llvm.ceil.f64")).doc("Rounds up."),
        Builtin::new("round", X, FLOAT, Instruction("llvm.round.f64"))
            .doc("Rounds to the nearest whole number, and halves away from zero."),
        Builtin::new("abs", &[("n", INT)], INT, special(Special::IntAbsolute)).doc("The number without its sign."),
        Builtin::new("abs", X, FLOAT, Instruction("llvm.fabs.f64")).doc("The number without its sign."),
        Builtin::new("min", TWO_INTS, INT, special(Special::Minimum)).doc("The smaller of two numbers."),
        Builtin::new("min", TWO_FLOATS, FLOAT, special(Special::Minimum)).doc("The smaller of two numbers."),
        Builtin::new("max", TWO_INTS, INT, special(Special::Maximum)).doc("The larger of two numbers."),
        Builtin::new("max", TWO_FLOATS, FLOAT, special(Special::Maximum)).doc("The larger of two numbers."),
        Builtin::new("clamp", &[("n", INT), ("low", INT), ("high", INT)], INT, runtime("ff3d_clamp_int", &[Fails]))
            .doc("The nearest number to `n` from `low` to `high`."),
        Builtin::new(
            "clamp",
            &[("x", FLOAT), ("low", FLOAT), ("high", FLOAT)],
            FLOAT,
            runtime("ff3d_clamp_float", &[Fails]),
        )
        .doc("The nearest number to `x` from `low` to `high`."),
        Builtin::new("lerp", &[("a", FLOAT), ("b", FLOAT), ("t", FLOAT)], FLOAT, Pure("ff3d_lerp"))
            .doc("Blends from `a`, when `t` is 0.0, to `b`, when it is 1.0, and carries on beyond them."),
        Builtin::new(
            "lerp",
            &[("a", INT_VECTOR), ("b", INT_VECTOR), ("t", FLOAT)],
            INT_VECTOR,
            runtime("ff3d_lerp_colors", &[Fails]),
        )
        .doc("Blends from colour `a` to colour `b` as `t` goes from 0.0 to 1.0, rounding each part."),
        Builtin::new(
            "lerp",
            &[("a", FLOAT_VECTOR), ("b", FLOAT_VECTOR), ("t", FLOAT)],
            FLOAT_VECTOR,
            runtime("ff3d_lerp_points", &[]),
        )
        .doc("Slides from point `a` to point `b` as `t` goes from 0.0 to 1.0."),
    ],
};

pub(super) const VECTORS: Topic = Topic {
    title: "Vectors",
    builtins: &[
        Builtin::new("getX", ONE_VECTOR, FLOAT, special(Special::Component(0))).doc("The same as `v.x`.").in_manual(),
        Builtin::new("getX", ONE_INT_VECTOR, INT, special(Special::Component(0))).doc("The same as `v.x`.").in_manual(),
        Builtin::new("getY", ONE_VECTOR, FLOAT, special(Special::Component(1))).doc("The same as `v.y`.").in_manual(),
        Builtin::new("getY", ONE_INT_VECTOR, INT, special(Special::Component(1))).doc("The same as `v.y`.").in_manual(),
        Builtin::new("getZ", ONE_VECTOR, FLOAT, special(Special::Component(2))).doc("The same as `v.z`.").in_manual(),
        Builtin::new("getZ", ONE_INT_VECTOR, INT, special(Special::Component(2))).doc("The same as `v.z`.").in_manual(),
        Builtin::new("dot", TWO_VECTORS, FLOAT, special(Special::Dot)).doc("The dot product."),
        Builtin::new("cross", TWO_VECTORS, FLOAT_VECTOR, special(Special::Cross))
            .doc("The cross product, which is at right angles to both vectors."),
        Builtin::new("length", ONE_VECTOR, FLOAT, special(Special::Magnitude)).doc("How long a vector is."),
        Builtin::new("distance", TWO_VECTORS, FLOAT, Pure("ff3d_distance")).doc("How far apart two points are."),
        Builtin::new("normalize", ONE_VECTOR, FLOAT_VECTOR, runtime("ff3d_normalize", &[]))
            .doc("The vector of length 1 in the same direction. A zero vector stays zero."),
    ],
};

pub(super) const CHANCE: Topic = Topic {
    title: "Chance",
    builtins: &[
        Builtin::new("random", &[], FLOAT, runtime("ff3d_random", &[Randomises])).doc(
            "A number from 0.0 up to, but not including, 1.0. Every run gets the same ones until `--seed` changes.",
        ),
        Builtin::new("random", &[("low", FLOAT), ("high", FLOAT)], FLOAT, runtime("ff3d_random_float", &[Randomises, Fails])).doc("A number from `low` up to, but not including, `high`."),
        Builtin::new(
            "randomInt",
            &[("low", INT), ("high", INT)],
            INT,
            runtime("ff3d_random_int", &[Randomises, Fails]),
        )
        .doc("A whole number from `low` to `high`, both included."),
        Builtin::new("noise", X, FLOAT, runtime("ff3d_noise_on_line", &[Fails])).doc("The same as `noise((x, 0.0, 0.0))`: smooth hills and valleys along a line, from -1.0 to 1.0."),
        Builtin::new("noise", &[("point", FLOAT_VECTOR)], FLOAT, runtime("ff3d_noise", &[Fails])).doc("A number from -1.0 to 1.0 that drifts smoothly through space, with features about 1 apart. It follows `--seed`, and leaves `random` alone."),
    ],
};
