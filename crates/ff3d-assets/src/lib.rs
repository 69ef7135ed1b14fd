//! Decodes the pictures, drawings and meshes that programs load, into the bytes that they carry. It does no I/O.
//!
//! `ff3d.h` has the layouts of those bytes.

mod error;
mod format;
mod image;
mod mesh;
mod outlines;

pub use error::Error;
pub use format::Format;
pub use image::decode_image;
pub use mesh::decode_mesh;
pub use outlines::{Omission, decode_outlines};

pub const MOST_FILE_BYTES: u64 = 256 << 20;
const MOST_PIXELS: u64 = 64_000_000;

#[derive(Debug)]
pub struct Asset {
    pub bytes: Vec<u8>,
    /// What a viewer would show of the file, but these bytes lack.
    pub omissions: Vec<Omission>,
}

impl Asset {
    fn starting_with(counts: impl IntoIterator<Item = usize>) -> Asset {
        let bytes = counts.into_iter().flat_map(|count| (count as u64).to_ne_bytes()).collect();
        Asset { bytes, omissions: Vec::new() }
    }

    fn add_numbers(&mut self, numbers: impl IntoIterator<Item = f64>) {
        self.bytes.extend(numbers.into_iter().flat_map(f64::to_ne_bytes));
    }
}
