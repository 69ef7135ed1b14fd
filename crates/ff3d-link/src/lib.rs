//! Adds a program's object files to a runtime that is already linked, and gives an ELF executable.
//!
//! The system's linker did the hard parts when ff3dc was built: start-up code, shared libraries, symbol versions and
//! thread-local storage. Its result, an *image*, is a position-independent executable that starts at a high address.
//! No part of an image moves. The program goes on either side of it:
//!
//! ```text
//! headers, dynamic relocations, constants | code | the image's segments, data last | data
//! ```
//!
//! So there is still one writable segment, and it comes after all the code, which is what valgrind expects.
//!
//! An image offers the symbols that start with `ff3d_`. Among them are `ff3d_main`, a pointer through which it starts
//! the program, and `ff3d_libc_NAME` for each function of the C library that a program may call.

mod executable;
mod image;
mod layout;
mod program;
mod relocation;

use std::fmt;

pub use executable::Executable;
use image::Image;
use layout::Layout;
use object::LittleEndian;
use program::Program;
pub use program::{CALL_TABLES, CALLS_SECTION};

const ENDIAN: LittleEndian = LittleEndian;

type FileHeader = object::elf::FileHeader64<LittleEndian>;
type ProgramHeader = object::elf::ProgramHeader64<LittleEndian>;
type SectionHeader = object::elf::SectionHeader64<LittleEndian>;
type Symbol = object::elf::Sym64<LittleEndian>;
type Rela = object::elf::Rela64<LittleEndian>;

/// Uses the first of `images` that has all that the objects need. One of the objects defines C's `main`.
pub fn link<'image>(objects: &[Vec<u8>], images: &[&'image [u8]]) -> Result<Executable<'image>, Error> {
    let mut program = Program::gather(objects)?;
    let image = choose(images, &program)?;
    let layout = Layout::of(&program, &image)?;
    let pointers = relocation::apply(&mut program, &image, &layout)?;
    Executable::assemble(program, &image, &layout, &pointers)
}

fn choose<'image>(images: &[&'image [u8]], program: &Program) -> Result<Image<'image>, Error> {
    let mut lacking = "the runtime";
    for bytes in images {
        let image = Image::parse(bytes)?;
        match program.imports().find(|name| image.address_of(name).is_err()) {
            Some(name) => lacking = name,
            None => return Ok(image),
        }
    }
    Err(Error::Undefined(lacking.to_owned()))
}

#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    /// The processor's instructions cannot reach from one part of the program to another.
    TooLarge,
    Undefined(String),
    DefinedTwice(String),
    /// Something that neither the code generator nor the build script should make.
    Unsupported(String),
}

impl From<object::Error> for Error {
    fn from(error: object::Error) -> Error {
        Error::Unsupported(format!("a malformed file ({error})"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::TooLarge => formatter.write_str("the program's code and data are too large for one executable"),
            Error::Undefined(name) => write!(formatter, "nothing defines {name}"),
            Error::DefinedTwice(name) => write!(formatter, "{name} is defined twice"),
            Error::Unsupported(what) => write!(formatter, "cannot link {what}"),
        }
    }
}
