//! Adds a program's object files to the embedded runtime.

use crate::{Error, Executable, internal};

/// The runtime as an object file, for those who link the IR with their own tools.
pub static RUNTIME_OBJECT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

static IMAGES: [&[u8]; 2] = [
    include_bytes!(concat!(env!("OUT_DIR"), "/small.image")),
    include_bytes!(concat!(env!("OUT_DIR"), "/whole.image")),
];

pub(crate) fn link(objects: &[Vec<u8>]) -> Result<Executable, Error> {
    ff3d_link::link(objects, &IMAGES).map_err(|error| match error {
        ff3d_link::Error::TooLarge => Error::TooLarge,
        _ => internal(error),
    })
}
