//! A program's object files, gathered into one set of sections.

use std::collections::HashMap;

use object::elf::{SHF_ALLOC, SHF_EXECINSTR, SHF_TLS, SHF_WRITE, SHT_NOBITS, SHT_PROGBITS, SHT_SYMTAB, STT_SECTION};
use object::read::elf::{FileHeader as _, Rela as _, SectionHeader as _, Sym as _};

use crate::relocation::{self, Field, Relocation};
use crate::{ENDIAN, Error, FileHeader, SectionHeader, Symbol};

/// The indices of the sections that are loaded. Those for debuggers follow them.
pub const CONSTANTS: usize = 0;
pub const CODE: usize = 1;
pub const DATA: usize = 2;

/// A list of `Ff3dCallTable`s, which the linker defines: one for each object that has both of these sections.
pub const CALL_TABLES: &str = "ff3d.call_tables";
pub const CALLS_SECTION: &str = ".ff3d_calls";
const UNWINDING_SECTION: &str = ".eh_frame";

pub struct Program<'objects> {
    pub sections: Vec<Section<'objects>>,
    pub relocations: Vec<Relocation<'objects>>,
    /// What debuggers and profilers are told of.
    pub labels: Vec<Label<'objects>>,
    pub globals: HashMap<&'objects str, Location>,
    /// Where the address of each symbol lies that code looks up in a global offset table.
    slots: HashMap<Target<'objects>, Location>,
    call_tables: Vec<[Location; 3]>,
}

pub struct Section<'objects> {
    pub name: &'objects str,
    pub flags: u32,
    pub alignment: u64,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub section: usize,
    pub offset: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target<'objects> {
    Known(Location),
    /// It is in another object, or in the runtime.
    Named(&'objects str),
}

pub struct Label<'objects> {
    pub name: &'objects str,
    pub location: Location,
    pub symbol: &'objects Symbol,
}

impl<'objects> Program<'objects> {
    pub fn gather(objects: &'objects [Vec<u8>]) -> Result<Program<'objects>, Error> {
        let loaded = [(".rodata.program", 0), (".text", SHF_EXECINSTR), (".data.program", SHF_WRITE)];
        let mut program = Program {
            sections: loaded.map(|(name, flags)| Section::new(name, SHF_ALLOC | flags)).into(),
            relocations: Vec::new(),
            labels: Vec::new(),
            globals: HashMap::new(),
            slots: HashMap::new(),
            call_tables: Vec::new(),
        };
        objects.iter().try_for_each(|object| program.add_object(object))?;
        program.list_call_tables();
        Ok(program)
    }

    fn list_call_tables(&mut self) {
        let size = 8 * 3 * (self.call_tables.len() as u64 + 1);
        let list = Location { section: DATA, offset: self.sections[DATA].append(&[], size, 8) };
        for (&target, index) in self.call_tables.as_flattened().iter().zip(0..) {
            let (place, target) = (list.plus(8 * index), Target::Known(target));
            self.relocations.push(Relocation { field: Field::Address64, place, target, addend: 0 });
        }
        self.globals.insert(CALL_TABLES, list);
    }

    /// The names that the runtime must define. Some come more than once.
    pub fn imports(&self) -> impl Iterator<Item = &'objects str> {
        self.relocations.iter().filter_map(|relocation| match relocation.target {
            Target::Named(name) if !self.globals.contains_key(name) => Some(name),
            _ => None,
        })
    }

    fn add_object(&mut self, object: &'objects [u8]) -> Result<(), Error> {
        let sections = FileHeader::parse(object)?.sections(ENDIAN, object)?;
        let mut starts = Vec::new();
        for header in sections.iter() {
            starts.push(self.add_section(text(sections.section_name(ENDIAN, header)?)?, header, object)?);
        }
        let start_of = |section: usize| starts.get(section).copied().flatten();
        let named = |name: &str| {
            sections
                .section_by_name(ENDIAN, name.as_bytes())
                .and_then(|(index, header)| Some((start_of(index.0)?, header)))
        };
        if let (Some((unwinding, _)), Some((calls, header))) = (named(UNWINDING_SECTION), named(CALLS_SECTION)) {
            self.call_tables.push([unwinding, calls, calls.plus(header.sh_size(ENDIAN))]);
        }

        let symbols = sections.symbols(ENDIAN, object, SHT_SYMTAB)?;
        let mut targets = Vec::new();
        for (index, symbol) in symbols.enumerate() {
            let name = text(symbols.symbol_name(ENDIAN, symbol)?)?;
            targets.push(match symbols.symbol_section(ENDIAN, symbol, index)?.and_then(|home| start_of(home.0)) {
                Some(start) => self.define(Label { name, location: start.plus(symbol.st_value(ENDIAN)), symbol })?,
                None => Target::Named(name),
            });
        }

        for header in sections.iter() {
            let Some((entries, _)) = header.rela(ENDIAN, object)? else { continue };
            let Some(start) = start_of(header.sh_info(ENDIAN) as usize) else { continue };
            for entry in entries {
                let target = targets.get(entry.r_sym(ENDIAN, false) as usize);
                let target = *target.ok_or_else(|| Error::Unsupported("a relocation without a symbol".into()))?;
                let place = start.plus(entry.r_offset(ENDIAN));
                self.add_relocation(entry.r_type(ENDIAN, false), place, target, entry.r_addend(ENDIAN))?;
            }
        }
        Ok(())
    }

    /// Gives its start, or `None` if an executable has no use for it.
    fn add_section(
        &mut self,
        name: &'objects str,
        header: &SectionHeader,
        object: &[u8],
    ) -> Result<Option<Location>, Error> {
        let has = |flag: u32| header.sh_flags(ENDIAN) & u64::from(flag) != 0;
        let is_plain = matches!(header.sh_type(ENDIAN), SHT_PROGBITS | SHT_NOBITS) && !has(SHF_TLS);
        let section = match name {
            UNWINDING_SECTION => CONSTANTS,
            _ if name.starts_with(".debug_") => self.debug_section(name),
            _ if !has(SHF_ALLOC) => return Ok(None),
            _ if !is_plain => return Err(Error::Unsupported(format!("the section {name}"))),
            _ if has(SHF_EXECINSTR) => CODE,
            _ if has(SHF_WRITE) => DATA,
            _ => CONSTANTS,
        };
        let (content, size) = (header.data(ENDIAN, object)?, header.sh_size(ENDIAN));
        // A length of zero ends its list of entries.
        let size = if name == UNWINDING_SECTION { size + 4 } else { size };
        Ok(Some(Location {
            section,
            offset: self.sections[section].append(content, size, header.sh_addralign(ENDIAN)),
        }))
    }

    fn debug_section(&mut self, name: &'objects str) -> usize {
        self.sections.iter().position(|section| section.name == name).unwrap_or_else(|| {
            self.sections.push(Section::new(name, 0));
            self.sections.len() - 1
        })
    }

    fn define(&mut self, label: Label<'objects>) -> Result<Target<'objects>, Error> {
        let Label { name, location, symbol } = label;
        if !symbol.is_local() && self.globals.insert(name, location).is_some() {
            return Err(Error::DefinedTwice(name.into()));
        }
        if symbol.st_type() != STT_SECTION && !name.starts_with(".L") && location.is_loaded() {
            // To a debugger, `main` is then the program's own function of that name, and not C's.
            self.labels.push(Label { name: if name == "main" { "ff3d.start" } else { name }, ..label });
        }
        Ok(Target::Known(location))
    }

    fn add_relocation(
        &mut self,
        kind: u32,
        place: Location,
        target: Target<'objects>,
        addend: i64,
    ) -> Result<(), Error> {
        let code_before = &mut self.sections[place.section].bytes[..place.offset as usize];
        let target = match relocation::goes_through_table(kind) && !relocation::bypass_table(kind, code_before) {
            true => Target::Known(self.slot_for(target)),
            false => target,
        };
        self.relocations.push(Relocation { field: Field::of(kind)?, place, target, addend });
        Ok(())
    }

    fn slot_for(&mut self, target: Target<'objects>) -> Location {
        *self.slots.entry(target).or_insert_with(|| {
            let place = Location { section: DATA, offset: self.sections[DATA].append(&[], 8, 8) };
            self.relocations.push(Relocation { field: Field::Address64, place, target, addend: 0 });
            place
        })
    }
}

impl<'objects> Section<'objects> {
    fn new(name: &'objects str, flags: u32) -> Section<'objects> {
        Section { name, flags, alignment: 1, bytes: Vec::new() }
    }

    pub fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// Zeros fill `content` up to `size`. Gives its offset.
    fn append(&mut self, content: &[u8], size: u64, alignment: u64) -> u64 {
        self.alignment = self.alignment.max(alignment);
        let offset = self.size().next_multiple_of(alignment.max(1));
        self.bytes.resize(offset as usize, 0);
        self.bytes.extend_from_slice(content);
        self.bytes.resize((offset + size) as usize, 0);
        offset
    }
}

impl Location {
    pub fn is_loaded(self) -> bool {
        self.section <= DATA
    }

    fn plus(self, offset: u64) -> Location {
        Location { offset: self.offset + offset, ..self }
    }
}

fn text(name: &[u8]) -> Result<&str, Error> {
    str::from_utf8(name).map_err(|_| Error::Unsupported(format!("the name {}", name.escape_ascii())))
}
