//! The structures and C functions of `ff3d.h` and `internal.h`, as Rust sees them. The firefly is in `ff3d-core`.

use std::borrow::Cow;
use std::ffi::{CStr, c_char, c_void};
use std::marker::PhantomData;
use std::{fmt, slice};

use ff3d_core::{Firefly, Pose};
use ff3d_source::{FileId, Sources, Span};
use glam::DVec3;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Site(pub u64);

impl Site {
    pub const NOWHERE: Site = Site(0);
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(i64)]
#[allow(dead_code, reason = "generated code makes them")]
pub enum Kind {
    Int = 1,
    Float,
    Bool,
    String,
    Vector,
    Struct,
    Shape,
    Array,
}

#[repr(C)]
pub struct Type {
    pub kind: Kind,
    pub size: usize,
    holds_references: i64,
    pub name: Constant,
    fields: *const Field,
    field_count: usize,
}

#[repr(C)]
pub struct Field {
    pub name: Constant,
    pub ty: &'static Type,
    pub offset: usize,
}

impl Type {
    pub fn fields(&self) -> &[Field] {
        // SAFETY: the compiler emits this many, or null for none.
        if self.fields.is_null() { &[] } else { unsafe { slice::from_raw_parts(self.fields, self.field_count) } }
    }
}

#[repr(C)]
struct File {
    name: Constant,
    text: *const u8,
    length: usize,
}

#[repr(C)]
pub struct Suspect {
    pub site: Site,
    pub label: Constant,
    pub help: Constant,
}

#[repr(C)]
pub struct Suspects {
    pub pen_was_up: Suspect,
    pub unmatched_push: Suspect,
    pub all_cleared: Suspect,
    pub nothing_drawn: Suspect,
}

#[repr(C)]
pub struct CallTable {
    pub unwinding: *const c_void,
    calls: *const i32,
    calls_end: *const i32,
}

impl CallTable {
    pub fn words(&self) -> &'static [i32] {
        // SAFETY: the linker gives the two ends of one constant section.
        unsafe { slice::from_raw_parts(self.calls, self.calls_end.offset_from_unsigned(self.calls)) }
    }
}

pub mod directions {
    pub const LEFT: i64 = 0;
    pub const RIGHT: i64 = 1;
}

/// A C string that lasts as long as the process, or null. Only C makes one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Constant(*const c_char);

impl Constant {
    pub fn get(self) -> Option<Cow<'static, str>> {
        // SAFETY: that is what the type means.
        (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) }.to_string_lossy())
    }

    /// Empty for null.
    pub fn text(self) -> String {
        self.get().unwrap_or_default().into_owned()
    }
}

#[repr(C)]
pub struct Parameter {
    pub name: Constant,
    pub kind: Kind,
    pub usual: Constant,
    pub low: Constant,
    pub high: Constant,
}

#[repr(C)]
pub struct Program {
    files: *const File,
    sites: *const [u32; 3],
    pub stem: Constant,
    pub run: extern "C" fn() -> i64,
    pub run_with_avx2: Option<extern "C" fn() -> i64>,
    parameters: *const Parameter,
    parameter_count: u64,
    pub stack_bytes: u64,
    file_count: u64,
    pub suspects: &'static Suspects,
    call_tables: *const CallTable,
}

// SAFETY: the compiler emits it, and all that it points to, as constants.
unsafe impl Sync for Program {}

impl Program {
    pub fn parameters(&self) -> &[Parameter] {
        // SAFETY: the compiler emits an array of this length, even if empty.
        unsafe { slice::from_raw_parts(self.parameters, self.parameter_count as usize) }
    }

    /// Of the main file and all that it imports.
    pub fn source_names(&self) -> impl Iterator<Item = String> {
        self.files().iter().map(|file| file.name.text())
    }

    /// Of the main file.
    pub fn source_name(&self) -> String {
        self.files()[0].name.text()
    }

    pub fn sources(&self) -> Sources {
        // SAFETY: the compiler emits so many bytes of UTF-8.
        let text = |file: &File| unsafe { str::from_utf8_unchecked(slice::from_raw_parts(file.text, file.length)) };
        let mut sources = Sources::new(self.source_name(), text(&self.files()[0]));
        for file in &self.files()[1..] {
            sources.add(file.name.text().into(), text(file).to_owned());
        }
        sources
    }

    pub fn span(&self, site: Site) -> Option<Span> {
        // SAFETY: only generated code makes a site, from the table that the compiler emits.
        let [file, start, end] = unsafe { *self.sites.add(site.0.checked_sub(1)? as usize) };
        Some(Span { file: FileId(file as u16), start, end })
    }

    pub fn call_tables(&self) -> impl Iterator<Item = &CallTable> {
        // SAFETY: the list goes on until an entry that is null, and no later one is read.
        let entry = |index| unsafe { self.call_tables.as_ref().map(|_| &*self.call_tables.add(index)) };
        (0..).map_while(entry).take_while(|table| !table.unwinding.is_null())
    }

    fn files(&self) -> &[File] {
        // SAFETY: the compiler emits an array of this length, which is at least 1.
        unsafe { slice::from_raw_parts(self.files, self.file_count as usize) }
    }
}

/// The header of a string; its characters follow it.
#[repr(C)]
pub struct TextHeader {
    references: i64,
    length: i64,
    capacity: i64,
    width: i64,
}

/// A string of the program. It is live for the whole of the call that lends or returns it, and only C makes one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text(*const TextHeader);

pub enum Characters<'a> {
    Ascii(&'a str),
    Wide(&'a [char]),
}

impl Text {
    pub fn of_characters(characters: &[char]) -> Text {
        // SAFETY: a `char` is a 32-bit code point, and the length is the slice's own.
        unsafe { ff3d_string_from_characters(characters.as_ptr().cast(), characters.len() as i64) }
    }

    pub fn of(text: &str) -> Text {
        Text::of_characters(&text.chars().collect::<Vec<_>>())
    }

    pub fn characters(&self) -> Characters<'_> {
        // SAFETY: `length` characters of `width` bytes follow the header; narrow ones are ASCII, and wide ones `char`s.
        unsafe {
            let (start, length) = (self.0.add(1), (*self.0).length as usize);
            match (*self.0).width {
                1 => Characters::Ascii(str::from_utf8_unchecked(slice::from_raw_parts(start.cast(), length))),
                _ => Characters::Wide(slice::from_raw_parts(start.cast(), length)),
            }
        }
    }

    /// At most this many characters, since a copy does not count against the memory limit.
    pub fn start(&self, most: usize) -> Cow<'_, str> {
        match self.characters() {
            Characters::Ascii(text) => text[..text.len().min(most)].into(),
            Characters::Wide(characters) => characters.iter().take(most).collect::<String>().into(),
        }
    }

    pub fn write_to(&self, out: &mut impl fmt::Write) -> fmt::Result {
        match self.characters() {
            Characters::Ascii(text) => out.write_str(text),
            Characters::Wide(characters) => characters.iter().try_for_each(|&character| out.write_char(character)),
        }
    }
}

#[repr(C)]
pub struct Array {
    references: i64,
    pub length: i64,
    capacity: i64,
    pub items: *const u8,
    pub item_type: &'static Type,
}

/// An array of the program, which is live and unchanged for the whole of the call that lends it. Only C makes one.
#[repr(transparent)]
pub struct Items<T>(*const Array, PhantomData<T>);

pub type Path = Items<DVec3>;

impl<T> Items<T> {
    pub fn get(&self) -> &[T] {
        // SAFETY: the function's entry in `ff3d.h` says what the items are. An empty array may have no block.
        unsafe {
            let Array { items, length, .. } = *self.0;
            if length == 0 { &[] } else { slice::from_raw_parts(items.cast(), length as usize) }
        }
    }
}

impl Path {
    pub fn of(points: &[DVec3], site: Site) -> Path {
        // SAFETY: a `DVec3` is three doubles, and the length is the slice's own.
        unsafe { ff3d_path_of(points.as_ptr().cast(), points.len() as i64, site) }
    }
}

/// The address of an `Ff3dMesh`. Only the compiler makes one.
#[repr(transparent)]
pub struct LoadedMesh(*const [usize; 2]);

impl LoadedMesh {
    pub fn vertices_and_triangles(&self) -> (&[DVec3], &[[u32; 3]]) {
        // SAFETY: the two counts are followed by that many of each, in a constant that is aligned for doubles.
        unsafe {
            let ([vertex_count, triangle_count], vertices) = (*self.0, self.0.add(1).cast::<DVec3>());
            let triangles = vertices.add(vertex_count).cast();
            (slice::from_raw_parts(vertices, vertex_count), slice::from_raw_parts(triangles, triangle_count))
        }
    }
}

unsafe extern "C" {
    fn ff3d_path_of(coordinates: *const f64, points: i64, site: Site) -> Path;
    pub safe fn ff3d_memory_left() -> i64;
    pub safe fn ff3d_give_back(bytes: i64);
    static mut ff3d_firefly: Firefly;
    pub safe fn ff3d_prepare(seed: u64, memory_besides_stack: u64, stack_limit: *const c_void);
    pub safe fn ff3d_reserve(bytes: i64) -> bool;
    fn ff3d_turn_float(at: *mut Pose, direction: i64, degrees: f64, site: Site);
    pub safe fn ff3d_sin(degrees: f64) -> f64;
    pub safe fn ff3d_cos(degrees: f64) -> f64;
    pub safe fn ff3d_string_compare(left: Text, right: Text) -> i64;
    fn ff3d_string_from_characters(characters: *const u32, length: i64) -> Text;
    pub fn ff3d_string_join(taken: Text, more: Text, site: Site) -> Text;
    pub fn ff3d_release_string(taken: Text);
}

/// Lends out the firefly. Only the program's thread may call this, and `change` must not reach the hot path or call
/// it again.
pub fn with_firefly<T>(change: impl FnOnce(&mut Firefly) -> T) -> T {
    let firefly = &raw mut ff3d_firefly;
    // SAFETY: by the rule above, nothing else touches the firefly until `change` returns.
    change(unsafe { &mut *firefly })
}

/// Only the program's thread may call this, and not within [`with_firefly`].
pub fn turn_firefly(direction: i64, degrees: f64, site: Site) {
    // SAFETY: by the rule above, nothing else is using the firefly.
    unsafe { ff3d_turn_float(&raw mut ff3d_firefly.pose, direction, degrees, site) }
}
