//! The one description of every built-in. Checking, code generation, the editor and the reference page read it.

mod assets;
pub mod dialects;
mod drawing;
pub mod lowered;
mod solids;
mod values;

use std::fmt;

use crate::Effect::{self, *};
use crate::{AssetKind, BinaryOperator, Effects, Type};

/// The library, in the order of the reference page.
pub static TOPICS: &[Topic] = &[
    drawing::MOVING,
    drawing::PEN,
    drawing::SURFACES,
    solids::PATHS_AND_OUTLINES,
    drawing::SOLIDS,
    solids::MAKING,
    solids::CHANGING,
    assets::LOADING,
    drawing::SCENE,
    values::TEXT_AND_ARRAYS,
    values::MATHS,
    values::VECTORS,
    values::CHANCE,
];

pub static CONSTANTS: &[Constant] =
    &[Constant { name: "PI", value: std::f64::consts::PI, doc: "A circle's circumference divided by its diameter." }];

/// What `rotate` accepts, in the order of `enum Ff3dDirection` in `ff3d.h`.
pub const DIRECTIONS: [&str; 4] = ["left", "right", "up", "down"];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|topic| topic.builtins)
}

/// Every form of the function with this name.
pub fn named(name: &str) -> impl Iterator<Item = &'static Builtin> {
    all().filter(move |builtin| builtin.name == name)
}

/// The form that takes arguments of these types, with the type of its result.
pub fn resolve(name: &str, arguments: &[Type]) -> Option<(&'static Builtin, Type)> {
    named(name).find_map(|builtin| Some((builtin, builtin.result_for(arguments)?)))
}

pub fn constant(name: &str) -> Option<&'static Constant> {
    CONSTANTS.iter().find(|constant| constant.name == name)
}

pub struct Topic {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

#[derive(Debug)]
pub struct Constant {
    pub name: &'static str,
    pub value: f64,
    pub doc: &'static str,
}

/// One form of a library function.
#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [(&'static str, Pattern)],
    pub result: Pattern,
    pub doc: &'static str,
    /// Whether the manual has it. Its name then cannot be redefined, and `--strict` accepts it.
    pub in_manual: bool,
    pub implementation: Implementation,
}

/// A type in a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Exactly(Type),
    /// Any one type, the same throughout the signature.
    Item,
    ArrayOfItems,
    /// Anything that has a text form, which is all but shapes.
    Printable,
    /// A function from a point to a `float`, which has no effect outside itself.
    Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Implementation {
    /// A function in `ff3d.h`. A vector argument is three scalars, a vector result is written through a first
    /// pointer, and a function that [`Fails`] takes the call's site last.
    Runtime {
        symbol: &'static str,
        effects: Effects,
        /// Before its arguments, so that it can work on one that is in registers.
        takes_pose: bool,
    },
    /// A function in `ff3d.h` from doubles to a double, which has no other effect.
    Pure(&'static str),
    /// An LLVM intrinsic on doubles.
    Instruction(&'static str),
    Special(Special),
    /// Its argument is a literal: the name of one of the program's [assets](crate::Asset).
    Load(AssetKind),
}

/// The built-ins that the code generator spells out itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    Rotate,
    Roll,
    Print,
    ToString,
    ToFloat,
    Identity,
    Component(usize),
    Length,
    NewArray,
    Append,
    RemoveLast,
    IntAbsolute,
    Minimum,
    Maximum,
    Dot,
    Cross,
    Magnitude,
    Isosurface,
    TurnByWeights,
    Pause,
    Likely,
    Fits(BinaryOperator),
}

impl Special {
    fn effects(self) -> Effects {
        use Special::*;
        Effects::of(match self {
            Rotate | Roll => &[Turns, Fails],
            TurnByWeights => &[Turns],
            Print => &[Prints],
            ToString => &[UsesHeap],
            NewArray => &[UsesHeap, Fails],
            Append => &[Resizes, UsesHeap],
            RemoveLast => &[Resizes, Frees, Fails],
            IntAbsolute => &[Fails],
            Isosurface => &[ReadsFirefly, Draws, Fails],
            ToFloat | Identity | Component(_) | Length | Minimum | Maximum | Dot | Cross | Magnitude => &[],
            Pause | Likely | Fits(_) => &[],
        })
    }
}

impl Builtin {
    pub fn effects(&self) -> Effects {
        match self.implementation {
            Implementation::Runtime { effects, .. } => effects,
            Implementation::Pure(_) | Implementation::Instruction(_) => Effects::NONE,
            Implementation::Special(special) => special.effects(),
            Implementation::Load(kind) => kind.effects(),
        }
    }

    /// Whether it flies the firefly or sets its pen, which is a lot of code once it is inlined.
    pub fn is_command(&self) -> bool {
        self.effects().has_any(&[Moves, Turns, ChangesPen, StacksPose])
    }

    /// Whether it is given the pose. All the others find it in the firefly.
    pub fn takes_pose(&self) -> bool {
        matches!(
            self.implementation,
            Implementation::Runtime { takes_pose: true, .. }
                | Implementation::Special(Special::Rotate | Special::Roll | Special::TurnByWeights)
        )
    }

    /// The result's type, if this form takes arguments of these types.
    pub fn result_for(&self, arguments: &[Type]) -> Option<Type> {
        let item = self.item_type(arguments);
        let accepted = |((_, pattern), &argument): (&(&str, Pattern), &Type)| pattern.accepts(argument, item);
        let fits = arguments.len() == self.parameters.len() && self.parameters.iter().zip(arguments).all(accepted);
        self.result.instantiate(item).filter(|_| fits)
    }

    /// What [`Pattern::Item`] stands for, going by the first arguments.
    pub fn item_type(&self, arguments: &[Type]) -> Option<Type> {
        self.parameters.iter().zip(arguments).find_map(|((_, pattern), argument)| match pattern {
            Pattern::Item => Some(*argument),
            Pattern::ArrayOfItems => argument.element(),
            _ => None,
        })
    }

    pub const fn new(
        name: &'static str,
        parameters: Parameters,
        result: Pattern,
        implementation: Implementation,
    ) -> Self {
        Builtin { name, parameters, result, doc: "", in_manual: false, implementation }
    }

    pub const fn doc(self, doc: &'static str) -> Builtin {
        Builtin { doc, ..self }
    }

    const fn in_manual(self) -> Builtin {
        Builtin { in_manual: true, ..self }
    }
}

impl Pattern {
    pub fn instantiate(self, item: Option<Type>) -> Option<Type> {
        match self {
            Pattern::Exactly(ty) => Some(ty),
            Pattern::Item => item,
            Pattern::ArrayOfItems => item.map(Type::array),
            Pattern::Printable => None,
            Pattern::Field => Some(Type::of_function(vec![Type::FLOAT_VECTOR], Type::FLOAT)),
        }
    }

    /// As a parameter of this name would be declared.
    pub fn declaring(self, name: &str) -> String {
        self.instantiate(None).map_or_else(|| format!("{self} {name}"), |ty| ty.declaring(name))
    }

    pub fn accepts(self, argument: Type, item: Option<Type>) -> bool {
        match self {
            Pattern::Printable => argument.is_printable(),
            _ => self.instantiate(item) == Some(argument),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Exactly(ty) => ty.fmt(formatter),
            Pattern::Item | Pattern::Printable => formatter.write_str("T"),
            Pattern::ArrayOfItems => formatter.write_str("T[]"),
            Pattern::Field => formatter.write_str(&self.declaring("f")),
        }
    }
}

/// The signature, as a program would declare it.
impl fmt::Display for Builtin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let parameters: Vec<_> = self.parameters.iter().map(|(name, pattern)| pattern.declaring(name)).collect();
        write!(formatter, "{} {}({})", self.result, self.name, parameters.join(", "))
    }
}

type Parameters = &'static [(&'static str, Pattern)];

const VOID: Pattern = Pattern::Exactly(Type::VOID);
const INT: Pattern = Pattern::Exactly(Type::INT);
const FLOAT: Pattern = Pattern::Exactly(Type::FLOAT);
const BOOL: Pattern = Pattern::Exactly(Type::BOOL);
const STRING: Pattern = Pattern::Exactly(Type::STRING);
const INT_VECTOR: Pattern = Pattern::Exactly(Type::INT_VECTOR);
const FLOAT_VECTOR: Pattern = Pattern::Exactly(Type::FLOAT_VECTOR);
const SHAPE: Pattern = Pattern::Exactly(Type::SHAPE);

const fn runtime(symbol: &'static str, effects: &[Effect]) -> Implementation {
    Implementation::Runtime { symbol, effects: Effects::of(effects), takes_pose: false }
}

const fn flight(symbol: &'static str, effects: &[Effect]) -> Implementation {
    Implementation::Runtime { symbol, effects: Effects::of(effects), takes_pose: true }
}

const fn special(special: Special) -> Implementation {
    Implementation::Special(special)
}
