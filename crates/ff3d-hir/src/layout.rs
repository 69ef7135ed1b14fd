//! How each type lies in memory. Generated code, the runtime's descriptors and the debugger all get it from here.

use std::borrow::Cow;

use ff3d_source::FileId;

use crate::{BaseType, Type};

const WORD: u64 = 8;
const AXES: [&str; 3] = ["x", "y", "z"];

/// Its fields lie in order, each aligned as C would align it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Struct {
    pub name: String,
    /// Tells apart the structs of one name in different files.
    file: FileId,
    fields: Vec<Field>,
    size: u64,
    alignment: u64,
    part_count: usize,
    /// How many structs deep it goes, through arrays too.
    pub depth: usize,
    pub(crate) is_counted: bool,
    pub(crate) holds_array: bool,
    pub(crate) holds_shape: bool,
}

/// Of a struct or a vector.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: Cow<'static, str>,
    pub ty: Type,
    pub offset: u64,
}

/// One of the numbers, truths and references that a value is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub ty: Type,
    pub offset: u64,
}

impl Struct {
    pub fn new(name: String, file: FileId, declared: Vec<(String, Type)>) -> Struct {
        let (mut fields, mut size) = (Vec::new(), 0_u64);
        for (name, ty) in declared {
            let offset = size.next_multiple_of(ty.alignment());
            size = offset + ty.size();
            fields.push(Field { name: name.into(), ty, offset });
        }
        let types = || fields.iter().map(|field| field.ty);
        let alignment = types().map(Type::alignment).max().unwrap_or(1);
        Struct {
            name,
            file,
            size: size.max(1).next_multiple_of(alignment),
            alignment,
            part_count: types().map(Type::part_count).sum(),
            depth: 1 + types().filter_map(Type::base_struct).map(|inner| inner.depth).max().unwrap_or(0),
            is_counted: types().any(Type::is_counted),
            holds_array: types().any(Type::holds_array),
            holds_shape: types().any(Type::holds_shape),
            fields,
        }
    }
}

impl Type {
    /// In bytes.
    pub fn size(self) -> u64 {
        match self.as_struct() {
            Some(declared) => declared.size,
            None => self.alignment() * self.part_count() as u64,
        }
    }

    pub fn alignment(self) -> u64 {
        match self.as_struct() {
            Some(declared) => declared.alignment,
            None if self == Type::BOOL => 1,
            None => WORD,
        }
    }

    /// Whether it is a struct or a vector.
    pub fn is_record(self) -> bool {
        self.as_struct().is_some() || self.component().is_some()
    }

    /// Empty unless it is a record.
    pub fn fields(self) -> Cow<'static, [Field]> {
        let Some(ty) = self.component() else {
            return self.as_struct().map_or(Cow::Borrowed(&[]), |declared| Cow::Borrowed(&declared.fields));
        };
        AXES.into_iter().zip(0..).map(|(name, axis)| Field { name: name.into(), ty, offset: axis * WORD }).collect()
    }

    pub fn part_count(self) -> usize {
        match self.as_struct() {
            Some(declared) => declared.part_count,
            None if self.component().is_some() => AXES.len(),
            None => usize::from(self != Type::VOID),
        }
    }

    pub fn parts(self) -> Vec<Part> {
        let mut parts = Vec::with_capacity(self.part_count());
        self.add_parts(0, &mut parts);
        parts
    }

    fn add_parts(self, offset: u64, parts: &mut Vec<Part>) {
        match self.part_count() {
            0 => {}
            _ if self.is_record() => {
                self.fields().iter().for_each(|field| field.ty.add_parts(offset + field.offset, parts));
            }
            _ => parts.push(Part { ty: self, offset }),
        }
    }

    /// The name of its `enum Ff3dKind` in `ff3d.h`, and the number.
    pub fn kind(self) -> (&'static str, i64) {
        match self.base {
            _ if self.is_array() => ("FF3D_ARRAY", 8),
            BaseType::Void | BaseType::Function(_) => unreachable!("no {self} is ever stored"),
            BaseType::Int => ("FF3D_INT", 1),
            BaseType::Float => ("FF3D_FLOAT", 2),
            BaseType::Bool => ("FF3D_BOOL", 3),
            BaseType::String => ("FF3D_STRING", 4),
            BaseType::IntVector | BaseType::FloatVector => ("FF3D_VECTOR", 5),
            BaseType::Struct(_) => ("FF3D_STRUCT", 6),
            BaseType::Shape => ("FF3D_SHAPE", 7),
        }
    }
}

#[test]
fn a_struct_lies_as_in_c() {
    let declare = |types: &[Type]| {
        Type::of_struct(Struct::new("S".into(), FileId::MAIN, types.iter().map(|&ty| ("f".into(), ty)).collect()))
    };
    let flags = declare(&[Type::BOOL, Type::BOOL]);
    let outer = declare(&[Type::BOOL, flags, Type::FLOAT_VECTOR, Type::STRING, Type::BOOL]);
    let offsets: Vec<_> = outer.parts().iter().map(|part| part.offset).collect();
    assert_eq!((flags.size(), outer.size(), offsets), (2, 48, vec![0, 1, 2, 8, 16, 24, 32, 40]));
    assert!(outer.is_counted() && !flags.is_counted() && flags == declare(&[Type::BOOL, Type::BOOL]));
}
