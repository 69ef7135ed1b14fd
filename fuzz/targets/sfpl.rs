#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ff3d_fuzz::check("sfpl", bytes));
