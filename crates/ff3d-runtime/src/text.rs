//! Values as text, for `print` and `string`.

use std::io::Write;

use crate::abi::{Array, Text, ff3d_item_size, new_text, read_text, types};
use crate::console;

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_print(ty: u64, value: *const u8) {
    // SAFETY: generated code passes the address of a value of that type.
    console::print_line(|line| unsafe { write_value(line, ty, value) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_to_string(ty: u64, value: *const u8) -> *mut Text {
    let mut text = Vec::with_capacity(32);
    // SAFETY: generated code passes the address of a value of that type.
    unsafe { write_value(&mut text, ty, value) };
    new_text(&String::from_utf8_lossy(&text))
}

unsafe fn write_value(text: &mut Vec<u8>, ty: u64, value: *const u8) {
    // SAFETY: `value` points to a value of type `ty`, and an array's items have its item type.
    let written = unsafe {
        match ty {
            types::INT => write!(text, "{}", *value.cast::<i64>()),
            types::FLOAT => write!(text, "{:?}", *value.cast::<f64>()),
            types::BOOL => write!(text, "{}", *value & 1 == 1),
            types::STRING => text.write_all(read_text(*value.cast()).as_bytes()),
            types::INT_VECTOR => return write_list(text, *b"()", types::INT, value, 3),
            types::FLOAT_VECTOR => return write_list(text, *b"()", types::FLOAT, value, 3),
            _ => {
                let array = &**value.cast::<*const Array>();
                return write_list(text, *b"[]", array.item_type, array.items, array.length);
            }
        }
    };
    written.expect("writing to memory cannot fail");
}

unsafe fn write_list(text: &mut Vec<u8>, [open, close]: [u8; 2], ty: u64, items: *const u8, count: i64) {
    text.push(open);
    for index in 0..count {
        if index > 0 {
            text.extend(b", ");
        }
        // SAFETY: `items` holds `count` values of type `ty`.
        unsafe { write_value(text, ty, items.add((index * ff3d_item_size(ty)) as usize)) };
    }
    text.push(close);
}
