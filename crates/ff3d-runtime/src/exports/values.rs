//! A value of any type as text. No other Rust file walks the program's values.

use std::fmt::{self, Write};

use crate::abi::{Array, Text, ff3d_item_size, types};

/// # Safety
/// `value` points to a live value of type `ty`.
pub unsafe fn write_value(out: &mut impl Write, ty: u64, value: *const u8) -> fmt::Result {
    // SAFETY: promised by the caller, and an array's items have its item type.
    unsafe {
        match ty {
            types::INT => write!(out, "{}", *value.cast::<i64>()),
            types::FLOAT => write!(out, "{:?}", *value.cast::<f64>()),
            types::BOOL => write!(out, "{}", *value & 1 == 1),
            types::STRING => (*value.cast::<Text>()).write_to(out),
            types::INT_VECTOR => write_list(out, ["(", ")"], types::INT, value, 3),
            types::FLOAT_VECTOR => write_list(out, ["(", ")"], types::FLOAT, value, 3),
            _ => {
                let array = &**value.cast::<*const Array>();
                write_list(out, ["[", "]"], array.item_type, array.items, array.length)
            }
        }
    }
}

unsafe fn write_list(
    out: &mut impl Write,
    [open, close]: [&str; 2],
    ty: u64,
    items: *const u8,
    count: i64,
) -> fmt::Result {
    out.write_str(open)?;
    for index in 0..count {
        if index > 0 {
            out.write_str(", ")?;
        }
        // SAFETY: `items` holds `count` values of type `ty`.
        unsafe { write_value(out, ty, items.add((index * ff3d_item_size(ty)) as usize)) }?;
    }
    out.write_str(close)
}
