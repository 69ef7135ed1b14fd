//! The structures and C functions of `ff3d.h` and `internal.h`, as Rust sees them.

use std::ffi::{CStr, c_char, c_void};
use std::slice;

use ff3d_scene::{Frame, Look, Stroke};
use glam::DVec3;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Site(u64);

impl Site {
    pub const NOWHERE: Site = Site(0);

    pub fn line_and_column(self) -> Option<(u32, u32)> {
        (self.0 != 0).then_some(((self.0 >> 32) as u32, self.0 as u32))
    }
}

pub mod types {
    pub const INT: u64 = 1;
    pub const FLOAT: u64 = 2;
    pub const BOOL: u64 = 3;
    pub const STRING: u64 = 4;
    pub const INT_VECTOR: u64 = 5;
    pub const FLOAT_VECTOR: u64 = 6;
}

#[repr(C)]
pub struct Parameter {
    pub name: *const c_char,
    pub ty: u64,
    pub usual: *const c_char,
    pub low: *const c_char,
    pub high: *const c_char,
}

#[repr(C)]
pub struct Program {
    pub source_name: *const c_char,
    pub stem: *const c_char,
    pub run: extern "C" fn() -> i64,
    pub run_with_avx2: Option<extern "C" fn() -> i64>,
    pub parameters: *const Parameter,
    pub parameter_count: u64,
    pub stack_bytes: u64,
}

/// The header of a string; its characters follow it.
#[repr(C)]
pub struct Text {
    references: i64,
    length: i64,
    capacity: i64,
    width: i64,
}

#[repr(C)]
pub struct Array {
    references: i64,
    pub length: i64,
    capacity: i64,
    pub items: *const u8,
    pub item_type: u64,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Lanes([f64; 4]);

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Pose {
    pub position: Lanes,
    pub heading: Lanes,
    pub left: Lanes,
    pub up: Lanes,
    pub start_width: f32,
    pub end_width: f32,
    pub look: Look,
    pub width: f64,
    turns_until_straightened: i32,
    pub pen_is_down: bool,
}

#[repr(C)]
pub struct Firefly {
    pub pose: Pose,
    pub next_stroke: *mut Stroke,
    pub strokes_end: *mut Stroke,
    pub safe_distance: f64,
    saved: *mut Pose,
    saved_count: i64,
    saved_capacity: i64,
    pub moved_with_pen_up: bool,
}

const _: () = assert!(size_of::<Stroke>() == 64 && size_of::<Pose>() == 160);

unsafe extern "C" {
    static mut ff3d_firefly: Firefly;
    pub safe fn ff3d_prepare(seed: u64, memory_limit: u64, stack_limit: *const c_void);
    pub safe fn ff3d_item_size(ty: u64) -> i64;
    pub safe fn ff3d_set_pen_width(diameter: f64, site: Site);
    fn ff3d_string_from_characters(characters: *const u32, length: i64) -> *mut Text;
}

/// Lends out the firefly. Only the program's thread may call this, and `change` must not reach C or call it again.
pub fn with_firefly<T>(change: impl FnOnce(&mut Firefly) -> T) -> T {
    let firefly = &raw mut ff3d_firefly;
    // SAFETY: by the rule above, nothing else touches the firefly until `change` returns.
    change(unsafe { &mut *firefly })
}

pub fn pose() -> Pose {
    with_firefly(|firefly| firefly.pose)
}

impl Pose {
    pub fn frame(&self) -> Frame {
        Frame { position: self.position.into(), heading: self.heading.into(), up: self.up.into() }
    }
}

impl From<Lanes> for DVec3 {
    fn from(Lanes([x, y, z, _]): Lanes) -> DVec3 {
        DVec3::new(x, y, z)
    }
}

impl From<DVec3> for Lanes {
    fn from(vector: DVec3) -> Lanes {
        Lanes([vector.x, vector.y, vector.z, 0.0])
    }
}

pub fn new_text(text: &str) -> *mut Text {
    let characters: Vec<char> = text.chars().collect();
    // SAFETY: a `char` is a 32-bit code point, and the length is the vector's own.
    unsafe { ff3d_string_from_characters(characters.as_ptr().cast(), characters.len() as i64) }
}

/// # Safety
/// `text` is a live string of the program.
pub unsafe fn read_text(text: *const Text) -> String {
    // SAFETY: `length` characters of `width` bytes follow the header, and the wide ones came from `char`s.
    unsafe {
        let (characters, length) = (text.add(1), (*text).length as usize);
        match (*text).width {
            1 => slice::from_raw_parts(characters.cast::<u8>(), length).iter().map(|&code| char::from(code)).collect(),
            _ => slice::from_raw_parts(characters.cast::<char>(), length).iter().collect(),
        }
    }
}

/// # Safety
/// `text` is null or a C string.
pub unsafe fn read_c_string(text: *const c_char) -> String {
    // SAFETY: promised by the caller.
    if text.is_null() { String::new() } else { unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned() }
}
