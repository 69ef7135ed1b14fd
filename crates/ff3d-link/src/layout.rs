//! The addresses of a program's parts, on either side of the image.

use object::read::elf::SectionHeader as _;

use crate::image::Image;
use crate::program::{CODE, CONSTANTS, DATA, Location, Program};
use crate::{ENDIAN, Error, FileHeader, ProgramHeader, Rela};

/// One for the headers and constants, and one for the code.
pub const ADDED_SEGMENTS: usize = 2;

pub struct Layout {
    /// The address of the file's first byte.
    pub start: u64,
    /// Of the dynamic loader's table, which has the program's pointers and then the image's.
    pub pointer_table: u64,
    loaded_sections: [u64; 3],
}

impl Layout {
    pub fn of(program: &Program, image: &Image) -> Result<Layout, Error> {
        let [constants, code, data] = [CONSTANTS, CODE, DATA].map(|index| &program.sections[index]);
        let headers_size =
            size_of::<FileHeader>() + (image.segments.len() + ADDED_SEGMENTS) * size_of::<ProgramHeader>();
        // One more pointer leads to `main`.
        let pointer_count = program.relocations.iter().filter(|relocation| relocation.is_pointer()).count() + 1;
        let table_size = (pointer_count * size_of::<Rela>()) as u64 + image.section(".rela.dyn")?.1.sh_size(ENDIAN);

        let constants_offset = (headers_size as u64 + table_size).next_multiple_of(constants.alignment);
        let code_offset = (constants_offset + constants.size()).next_multiple_of(image.page_size());
        let image_offset = (code_offset + code.size()).next_multiple_of(image.page_size());
        let start = image.start().checked_sub(image_offset).ok_or(Error::TooLarge)?;
        let data_address = image.end().next_multiple_of(data.alignment);
        Ok(Layout {
            start,
            pointer_table: start + headers_size as u64,
            loaded_sections: [start + constants_offset, start + code_offset, data_address],
        })
    }

    /// A section that is not loaded counts from 0.
    pub fn section_address(&self, section: usize) -> u64 {
        self.loaded_sections.get(section).copied().unwrap_or(0)
    }

    pub fn address_of(&self, location: Location) -> u64 {
        self.section_address(location.section) + location.offset
    }
}
