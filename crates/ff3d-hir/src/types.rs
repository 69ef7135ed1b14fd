use std::fmt;

/// A base type inside zero or more layers of array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: BaseType,
    pub dimensions: u32,
}

/// The numbers are those of `enum Ff3dBaseType` in `ff3d.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaseType {
    Void = 0,
    Int = 1,
    Float = 2,
    Bool = 3,
    String = 4,
    IntVector = 5,
    FloatVector = 6,
    Shape = 7,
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

    pub fn is_number(self) -> bool {
        matches!(self, Type::INT | Type::FLOAT)
    }

    pub fn is_array(self) -> bool {
        self.dimensions > 0
    }

    /// Whether values live on the heap and have their references counted.
    pub fn is_counted(self) -> bool {
        self == Type::STRING || self.is_array()
    }

    /// "an `int`", "a `float`".
    pub fn with_article(self) -> String {
        let article = if self.base == BaseType::Int { "an" } else { "a" };
        format!("{article} `{self}`")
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
        })?;
        (0..self.dimensions).try_for_each(|_| formatter.write_str("[]"))
    }
}
