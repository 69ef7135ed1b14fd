//! Puts the image and the relocated program together as one file.

use std::borrow::Cow;
use std::io::{self, BufWriter, Read, Write};

use object::elf::{self, Dyn64};
use object::read::elf::{ProgramHeader as _, SectionHeader as _};
use object::{LittleEndian, U16, U32, U64, bytes_of, bytes_of_slice};

use crate::image::Image;
use crate::layout::{ADDED_SEGMENTS, Layout};
use crate::program::{CODE, CONSTANTS, DATA, Program};
use crate::{ENDIAN, Error, FileHeader, ProgramHeader, Rela, SectionHeader, Symbol};

/// A linked program. Most of its bytes are still the image's own.
pub struct Executable<'image> {
    /// Each with its offset in the file, in order. Zeros lie between them.
    pieces: Vec<(u64, Cow<'image, [u8]>)>,
}

/// A section's header, and its content in parts.
struct Section<'image> {
    header: SectionHeader,
    parts: Vec<Cow<'image, [u8]>>,
}

impl<'image> Executable<'image> {
    pub fn write_to(&self, file: impl Write) -> io::Result<()> {
        let (mut file, mut written) = (BufWriter::with_capacity(1 << 16, file), 0);
        for (offset, bytes) in &self.pieces {
            io::copy(&mut io::repeat(0).take(offset - written), &mut file)?;
            file.write_all(bytes)?;
            written = offset + bytes.len() as u64;
        }
        file.flush()
    }

    pub(crate) fn assemble(
        program: Program,
        image: &Image<'image>,
        layout: &Layout,
        pointers: &[Rela],
    ) -> Result<Executable<'image>, Error> {
        let segments = segments(&program, image, layout);
        let mut sections = image_sections(image)?;
        add_pointers(&mut sections, pointers, image, layout)?;
        add_labels(&mut sections, &program, image, layout)?;
        add_program_sections(&mut sections, program, image, layout)?;
        let table_offset = place_in_file(&mut sections, &segments).next_multiple_of(8);

        let header = FileHeader {
            // GNU ld marks any executable that does not start at 0 as having a fixed address.
            e_type: U16::new(ENDIAN, elf::ET_DYN),
            e_phnum: U16::new(ENDIAN, segments.len() as u16),
            e_shnum: U16::new(ENDIAN, sections.len() as u16),
            e_shoff: U64::new(ENDIAN, table_offset),
            ..*image.header
        };
        let table: Vec<_> = sections.iter().map(|section| section.header).collect();
        let mut pieces = vec![
            (0, [bytes_of(&header), bytes_of_slice(&segments)].concat().into()),
            (table_offset, bytes_of_slice(&table).to_vec().into()),
        ];
        for Section { header, parts } in sections {
            let mut offset = header.sh_offset(ENDIAN);
            for part in parts.into_iter().filter(|part| !part.is_empty()) {
                let size = part.len() as u64;
                pieces.push((offset, part));
                offset += size;
            }
        }
        pieces.sort_by_key(|&(offset, _)| offset);
        Ok(Executable { pieces })
    }
}

fn segments(program: &Program, image: &Image, layout: &Layout) -> Vec<ProgramHeader> {
    let end_of = |section| layout.section_address(section) + program.sections[section].size();
    let spanning = |like: &ProgramHeader, start: u64, end: u64| ProgramHeader {
        p_offset: U64::new(ENDIAN, start - layout.start),
        p_vaddr: U64::new(ENDIAN, start),
        p_paddr: U64::new(ENDIAN, start),
        p_filesz: U64::new(ENDIAN, end - start),
        p_memsz: U64::new(ENDIAN, end - start),
        ..*like
    };
    let added = |flags, start, end| ProgramHeader {
        p_flags: U32::new(ENDIAN, flags),
        ..spanning(image.first_segment, start, end)
    };
    let mut segments = Vec::new();
    for segment in image.segments {
        let mut moved = *segment;
        if segment.p_memsz(ENDIAN) > 0 {
            moved.p_offset.set(ENDIAN, segment.p_offset(ENDIAN) + image.start() - layout.start);
        }
        if segment.p_type(ENDIAN) == elf::PT_PHDR {
            let start = layout.start + size_of::<FileHeader>() as u64;
            moved = spanning(segment, start, layout.pointer_table);
        } else if std::ptr::eq(segment, image.first_segment) {
            segments.extend::<[_; ADDED_SEGMENTS]>([
                added(elf::PF_R, layout.start, end_of(CONSTANTS)),
                added(elf::PF_R | elf::PF_X, layout.section_address(CODE), end_of(CODE)),
            ]);
            // The image's own headers are left out.
            let addresses =
                image.sections.iter().filter(|header| is_loaded(header)).map(|header| header.sh_addr(ENDIAN));
            moved =
                spanning(segment, addresses.min().unwrap_or(image.start()), image.start() + segment.p_memsz(ENDIAN));
        } else if std::ptr::eq(segment, image.data_segment) {
            moved.p_filesz.set(ENDIAN, end_of(DATA) - segment.p_vaddr(ENDIAN));
            moved.p_memsz = moved.p_filesz;
        }
        segments.push(moved);
    }
    segments
}

/// They keep their indices, which symbols and other sections refer to.
fn image_sections<'image>(image: &Image<'image>) -> Result<Vec<Section<'image>>, Error> {
    let mut sections = Vec::new();
    for header in image.sections.iter() {
        sections.push(Section { header: *header, parts: vec![header.data(ENDIAN, image.bytes)?.into()] });
    }
    // The program's data follows it, so its zeros are now in the file.
    sections[image.section(".bss")?.0].header.sh_type.set(ENDIAN, elf::SHT_PROGBITS);
    // Valgrind gives line numbers only within `.text`, so that name goes to the program's code.
    let name = sections[image.section(".shstrtab")?.0].add_names([".text.runtime"].into_iter())[0];
    sections[image.section(".text")?.0].header.sh_name = name;
    Ok(sections)
}

/// The dynamic loader's table has no room to grow, so it moves.
fn add_pointers(sections: &mut [Section], pointers: &[Rela], image: &Image, layout: &Layout) -> Result<(), Error> {
    let table = &mut sections[image.section(".rela.dyn")?.0];
    table.header.sh_addr.set(ENDIAN, layout.pointer_table);
    table.insert(0, bytes_of_slice(pointers).to_vec());
    let table_size = table.header.sh_size(ENDIAN);

    let (index, header) = image.section(".dynamic")?;
    let mut entries = header.data_as_array::<Dyn64<LittleEndian>, _>(ENDIAN, image.bytes)?.to_vec();
    for Dyn64 { d_tag, d_val } in &mut entries {
        match u32::try_from(d_tag.get(ENDIAN)) {
            Ok(elf::DT_RELA) => d_val.set(ENDIAN, layout.pointer_table),
            Ok(elf::DT_RELASZ) => d_val.set(ENDIAN, table_size),
            Ok(elf::DT_RELACOUNT) => d_val.set(ENDIAN, d_val.get(ENDIAN) + pointers.len() as u64),
            _ => {}
        }
    }
    sections[index].parts = vec![bytes_of_slice(&entries).to_vec().into()];
    Ok(())
}

/// They are all local, and local symbols come first in a table.
fn add_labels<'image>(
    sections: &mut [Section<'image>],
    program: &Program,
    image: &Image<'image>,
    layout: &Layout,
) -> Result<(), Error> {
    let first_added_section = sections.len();
    let (names, symbols_index) = (&mut sections[image.section(".strtab")?.0], image.section(".symtab")?.0);
    let offsets = names.add_names(program.labels.iter().map(|label| label.name));
    let symbols: Vec<_> = (program.labels.iter().zip(offsets))
        .map(|(label, st_name)| Symbol {
            st_name,
            st_info: elf::STB_LOCAL << 4 | label.symbol.st_type(),
            st_other: elf::STV_DEFAULT,
            st_shndx: U16::new(ENDIAN, (first_added_section + label.location.section) as u16),
            st_value: U64::new(ENDIAN, layout.address_of(label.location)),
            st_size: label.symbol.st_size,
        })
        .collect();

    let table = &mut sections[symbols_index];
    table.header.sh_info.set(ENDIAN, table.header.sh_info(ENDIAN) + symbols.len() as u32);
    let image_symbols = image.section(".symtab")?.1.data(ENDIAN, image.bytes)?;
    let (null_symbol, others) = image_symbols.split_at(size_of::<Symbol>());
    table.parts = vec![null_symbol.into(), others.into()];
    table.insert(1, bytes_of_slice(&symbols).to_vec());
    Ok(())
}

fn add_program_sections(
    sections: &mut Vec<Section>,
    program: Program,
    image: &Image,
    layout: &Layout,
) -> Result<(), Error> {
    let names = sections[image.section(".shstrtab")?.0].add_names(program.sections.iter().map(|section| section.name));
    for (index, (section, sh_name)) in program.sections.into_iter().zip(names).enumerate() {
        let header = SectionHeader {
            sh_name,
            sh_type: U32::new(ENDIAN, elf::SHT_PROGBITS),
            sh_flags: U64::new(ENDIAN, section.flags.into()),
            sh_addr: U64::new(ENDIAN, layout.section_address(index)),
            sh_size: U64::new(ENDIAN, section.size()),
            sh_addralign: U64::new(ENDIAN, section.alignment),
            // The first header of any file is all zeros.
            ..sections[0].header
        };
        sections.push(Section { header, parts: vec![section.bytes.into()] });
    }
    Ok(())
}

/// Gives each section its offset, and returns the end of the last.
fn place_in_file(sections: &mut [Section], segments: &[ProgramHeader]) -> u64 {
    let loaded = || segments.iter().filter(|segment| segment.p_type(ENDIAN) == elf::PT_LOAD);
    let mut end = loaded().map(|segment| segment.p_offset(ENDIAN) + segment.p_filesz(ENDIAN)).max().unwrap_or(0);
    for Section { header, .. } in &mut sections[1..] {
        let address = header.sh_addr(ENDIAN);
        match loaded().rfind(|segment| is_loaded(header) && segment.p_vaddr(ENDIAN) <= address) {
            Some(segment) => header.sh_offset.set(ENDIAN, segment.p_offset(ENDIAN) + address - segment.p_vaddr(ENDIAN)),
            None => {
                header.sh_offset.set(ENDIAN, end.next_multiple_of(header.sh_addralign(ENDIAN).max(1)));
                end = header.sh_offset(ENDIAN) + header.sh_size(ENDIAN);
            }
        }
    }
    end
}

fn is_loaded(header: &SectionHeader) -> bool {
    header.sh_flags(ENDIAN) & u64::from(elf::SHF_ALLOC) != 0
}

impl Section<'_> {
    fn insert(&mut self, position: usize, part: Vec<u8>) {
        self.header.sh_size.set(ENDIAN, self.header.sh_size(ENDIAN) + part.len() as u64);
        self.parts.insert(position, part.into());
    }

    /// Extends a table of strings, and gives their offsets.
    fn add_names<'name>(&mut self, names: impl Iterator<Item = &'name str>) -> Vec<U32<LittleEndian>> {
        let (mut added, mut offsets) = (Vec::new(), Vec::new());
        for name in names {
            offsets.push(U32::new(ENDIAN, self.header.sh_size(ENDIAN) as u32 + added.len() as u32));
            added.extend(name.bytes().chain([0]));
        }
        self.insert(self.parts.len(), added);
        offsets
    }
}
