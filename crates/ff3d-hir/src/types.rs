use std::fmt;

use internment::Intern;

use crate::Struct;

/// A base type inside zero or more layers of array. Structs and signatures are interned, so any two types compare at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: BaseType,
    pub dimensions: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaseType {
    Void,
    Int,
    Float,
    Bool,
    String,
    IntVector,
    FloatVector,
    Shape,
    Struct(Intern<Struct>),
    /// Only a function's parameter has such a type.
    Function(Intern<Signature>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Type {
    pub const VOID: Type = Type::plain(BaseType::Void);
    pub const INT: Type = Type::plain(BaseType::Int);
    pub const FLOAT: Type = Type::plain(BaseType::Float);
    pub const BOOL: Type = Type::plain(BaseType::Bool);
    pub const STRING: Type = Type::plain(BaseType::String);
    pub const INT_VECTOR: Type = Type::plain(BaseType::IntVector);
    pub const FLOAT_VECTOR: Type = Type::plain(BaseType::FloatVector);
    pub const SHAPE: Type = Type::plain(BaseType::Shape);

    const fn plain(base: BaseType) -> Type {
        Type { base, dimensions: 0 }
    }

    pub fn of_struct(declared: Struct) -> Type {
        Type::plain(BaseType::Struct(Intern::new(declared)))
    }

    pub fn of_function(parameters: Vec<Type>, result: Type) -> Type {
        Type::plain(BaseType::Function(Intern::new(Signature { parameters, result })))
    }

    pub fn as_struct(self) -> Option<&'static Struct> {
        self.base_struct().filter(|_| !self.is_array())
    }

    /// The struct that it is, or that its innermost arrays hold.
    pub fn base_struct(self) -> Option<&'static Struct> {
        if let BaseType::Struct(declared) = self.base { Some(declared.as_ref()) } else { None }
    }

    pub fn signature(self) -> Option<&'static Signature> {
        if let BaseType::Function(signature) = self.base { Some(signature.as_ref()) } else { None }
    }

    pub const fn array(self) -> Type {
        Type { dimensions: self.dimensions + 1, ..self }
    }

    /// What an array of this type holds.
    pub fn element(self) -> Option<Type> {
        Some(Type { dimensions: self.dimensions.checked_sub(1)?, ..self })
    }

    /// The vector with components of this type.
    pub fn vector(self) -> Option<Type> {
        match self {
            Type::INT => Some(Type::INT_VECTOR),
            Type::FLOAT => Some(Type::FLOAT_VECTOR),
            _ => None,
        }
    }

    /// What a vector of this type holds.
    pub fn component(self) -> Option<Type> {
        match self {
            Type::INT_VECTOR => Some(Type::INT),
            Type::FLOAT_VECTOR => Some(Type::FLOAT),
            _ => None,
        }
    }

    /// The same with `float` for `int`.
    pub fn widened(self) -> Option<Type> {
        match self.base {
            BaseType::Int => Some(Type { base: BaseType::Float, ..self }),
            BaseType::IntVector => Some(Type { base: BaseType::FloatVector, ..self }),
            _ => None,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Type::INT | Type::FLOAT)
    }

    pub fn is_array(self) -> bool {
        self.dimensions > 0
    }

    /// Whether its arithmetic is checked.
    pub fn is_whole(self) -> bool {
        matches!(self, Type::INT | Type::INT_VECTOR)
    }

    /// Whether a value is, or holds, a counted reference to the heap.
    pub fn is_counted(self) -> bool {
        self == Type::STRING || self.is_array() || self.as_struct().is_some_and(|declared| declared.is_counted)
    }

    /// Whether it is an array, or has one in a field at any depth.
    pub fn holds_array(self) -> bool {
        self.is_array() || self.as_struct().is_some_and(|declared| declared.holds_array)
    }

    pub fn holds_shape(self) -> bool {
        self.base == BaseType::Shape || self.base_struct().is_some_and(|declared| declared.holds_shape)
    }

    pub fn is_printable(self) -> bool {
        self != Type::VOID && self.signature().is_none() && !self.holds_shape()
    }

    pub fn has_equality(self) -> bool {
        self.is_printable() && !self.holds_array()
    }

    /// How a variable of this type is declared: `float size`, or `float f(float)`.
    pub fn declaring(self, name: &str) -> String {
        let Some(Signature { parameters, result }) = self.signature() else { return format!("{self} {name}") };
        let parameters: Vec<_> = parameters.iter().map(Type::to_string).collect();
        format!("{result} {name}({})", parameters.join(", "))
    }

    /// "an `int`", "a `float`".
    pub fn with_article(self) -> String {
        let name = self.to_string();
        match self.signature() {
            Some(_) => format!("a function like `{name}`"),
            None if name.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) => format!("an `{name}`"),
            None => format!("a `{name}`"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self.base {
            BaseType::Void => "void",
            BaseType::Int => "int",
            BaseType::Float => "float",
            BaseType::Bool => "bool",
            BaseType::String => "string",
            BaseType::IntVector => "vec3<int>",
            BaseType::FloatVector => "vec3<float>",
            BaseType::Shape => "shape",
            BaseType::Struct(declared) => &declared.as_ref().name,
            BaseType::Function(_) => return formatter.write_str(&self.declaring("f")),
        })?;
        (0..self.dimensions).try_for_each(|_| formatter.write_str("[]"))
    }
}
