//! `sort`, which needs no memory of its own. Items that it takes as equal cannot be told apart.

use std::slice;

use crate::abi::{Array, Text, ff3d_string_compare};

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_sort_ints(array: &mut Array) {
    // SAFETY: the checker picked this function by the type of the items.
    unsafe { items::<i64>(array) }.sort_unstable();
}

/// -0.0 comes before 0.0, and NaN last.
#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_sort_floats(array: &mut Array) {
    // SAFETY: as above; any eight bytes are an `i64`.
    let numbers = unsafe { items::<i64>(array) };
    // The bits of floats are in order, once those of the negative ones are turned over. Twice undoes it.
    let turn_over = |bits: i64| if bits < 0 { bits ^ i64::MAX } else { bits };
    for bits in numbers.iter_mut() {
        // A NaN's sign depends on the processor and the optimiser.
        *bits = if f64::from_bits(*bits as u64).is_nan() { *bits & i64::MAX } else { turn_over(*bits) };
    }
    numbers.sort_unstable();
    for bits in numbers {
        *bits = turn_over(*bits);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_sort_strings(array: &mut Array) {
    // SAFETY: as above.
    unsafe { items::<Text>(array) }.sort_unstable_by(|&left, &right| ff3d_string_compare(left, right).cmp(&0));
}

/// # Safety
/// The array's items are valid as `T`.
unsafe fn items<T>(array: &mut Array) -> &mut [T] {
    match array.length {
        // Its items may be null.
        0 => &mut [],
        // SAFETY: an array owns `length` items.
        length => unsafe { slice::from_raw_parts_mut(array.items.cast_mut().cast(), length as usize) },
    }
}
