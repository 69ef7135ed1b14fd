//! From the C `main` to the program's own.

use std::ffi::{CStr, OsStr, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::slice;

use ff3d_core::Run;
use ff3d_options::Value;

use crate::abi::{Program, Text};
use crate::exports::current;
use crate::host::process::process;
use crate::host::start::start;

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_start(count: c_int, arguments: *const *const c_char, program: &'static Program) -> c_int {
    // SAFETY: these are the C `main`'s arguments.
    let arguments = unsafe {
        let words = slice::from_raw_parts(arguments, count as usize).iter();
        words.map(|&word| OsStr::from_bytes(CStr::from_ptr(word).to_bytes())).collect()
    };
    start(arguments, program, run_program)
}

fn run_program(run: Run) -> ! {
    let program = process().program;
    current::begin(run);
    current::finish(program.run_with_avx2.filter(|_| has_avx2()).unwrap_or(program.run)() as u8)
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_read_parameter(index: i64, value: *mut c_void) {
    // SAFETY: generated code passes room for a value of the parameter's type.
    unsafe {
        match &process().parameters[index as usize].value {
            Value::Int(number) => value.cast::<i64>().write(*number),
            Value::Float(number) => value.cast::<f64>().write(*number),
            Value::Bool(truth) => value.cast::<bool>().write(*truth),
            Value::String(text) => value.cast::<Text>().write(Text::of(text)),
        }
    }
}
