//! A value of any type as text.

use std::fmt::{self, Write};

use crate::abi::{Array, Field, Kind, Text, Type};

/// # Safety
/// `value` points to a live value of type `ty`.
pub unsafe fn write_value<W: Write>(out: &mut W, ty: &Type, value: *const u8) -> fmt::Result {
    // SAFETY: promised by the caller. An array's items have its item type, and a record's fields their own.
    unsafe {
        match ty.kind {
            Kind::Int | Kind::Shape => write!(out, "{}", *value.cast::<i64>()),
            Kind::Float => write!(out, "{:?}", *value.cast::<f64>()),
            Kind::Bool => write!(out, "{}", *value & 1 == 1),
            Kind::String => (*value.cast::<Text>()).write_to(out),
            Kind::Vector | Kind::Struct => {
                out.write_str(&ty.name.get().unwrap_or_default())?;
                write_list(out, ['(', ')'], ty.fields(), |out, Field { name, ty: field_type, offset }| {
                    if ty.kind == Kind::Struct {
                        write!(out, "{}: ", name.get().unwrap_or_default())?;
                    }
                    write_value(out, field_type, value.add(*offset))
                })
            }
            Kind::Array => {
                let Array { length, items, item_type, .. } = **value.cast::<*const Array>();
                write_list(out, ['[', ']'], 0..length as usize, |out, index| {
                    write_value(out, item_type, items.add(index * item_type.size))
                })
            }
        }
    }
}

fn write_list<W: Write, T>(
    out: &mut W,
    [open, close]: [char; 2],
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut W, T) -> fmt::Result,
) -> fmt::Result {
    out.write_char(open)?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_str(", ")?;
        }
        write_item(out, item)?;
    }
    out.write_char(close)
}
