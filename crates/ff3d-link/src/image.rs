//! The runtime, as the system's linker left it.

use std::collections::HashMap;

use object::elf::{PF_W, PT_LOAD, SHT_SYMTAB};
use object::read::elf::{FileHeader as _, ProgramHeader as _, SectionHeader as _, SectionTable, Sym as _};

use crate::{ENDIAN, Error, FileHeader, ProgramHeader, SectionHeader};

const EXPORT_PREFIX: &[u8] = b"ff3d_";

pub struct Image<'image> {
    pub bytes: &'image [u8],
    pub header: &'image FileHeader,
    pub segments: &'image [ProgramHeader],
    pub sections: SectionTable<'image, FileHeader>,
    /// The segment that starts with the file's header.
    pub first_segment: &'image ProgramHeader,
    /// The writable one, which is the last.
    pub data_segment: &'image ProgramHeader,
    exports: HashMap<&'image [u8], u64>,
}

impl<'image> Image<'image> {
    pub fn parse(bytes: &'image [u8]) -> Result<Image<'image>, Error> {
        let header = FileHeader::parse(bytes)?;
        let (segments, sections) = (header.program_headers(ENDIAN, bytes)?, header.sections(ENDIAN, bytes)?);
        let mut loaded = segments.iter().filter(|segment| segment.p_type(ENDIAN) == PT_LOAD);
        let first_segment = loaded.next().filter(|first| first.p_offset(ENDIAN) == 0);
        let data_segment = loaded.next_back().filter(|last| last.p_flags(ENDIAN) & PF_W != 0);
        let Some((first_segment, data_segment)) = first_segment.zip(data_segment) else {
            return Err(Error::Unsupported("an image whose segments are in an unusual order".into()));
        };

        let symbols = sections.symbols(ENDIAN, bytes, SHT_SYMTAB)?;
        let names = sections.section(symbols.string_section())?.data(ENDIAN, bytes)?;
        let mut exports = HashMap::new();
        for symbol in symbols.iter() {
            // Most names are long and of no interest, so their ends are not looked for.
            if names.get(symbol.st_name(ENDIAN) as usize..).is_some_and(|name| name.starts_with(EXPORT_PREFIX)) {
                exports.insert(symbols.symbol_name(ENDIAN, symbol)?, symbol.st_value(ENDIAN));
            }
        }
        Ok(Image { bytes, header, segments, sections, first_segment, data_segment, exports })
    }

    pub fn address_of(&self, name: &str) -> Result<u64, Error> {
        let exported = |name: &str| self.exports.get(name.as_bytes()).copied();
        (exported(name).or_else(|| exported(&format!("ff3d_libc_{name}")))).ok_or_else(|| Error::Undefined(name.into()))
    }

    /// With its index.
    pub fn section(&self, name: &str) -> Result<(usize, &'image SectionHeader), Error> {
        let found = self.sections.section_by_name(ENDIAN, name.as_bytes());
        found.map(|(index, header)| (index.0, header)).ok_or_else(|| Error::Unsupported(format!("without {name}")))
    }

    pub fn start(&self) -> u64 {
        self.first_segment.p_vaddr(ENDIAN)
    }

    pub fn end(&self) -> u64 {
        self.data_segment.p_vaddr(ENDIAN) + self.data_segment.p_memsz(ENDIAN)
    }

    /// The largest that the architecture's systems use.
    pub fn page_size(&self) -> u64 {
        self.first_segment.p_align(ENDIAN)
    }
}
