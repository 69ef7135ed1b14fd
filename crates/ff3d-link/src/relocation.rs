//! Fills in the addresses that an object file leaves open, for x86-64 and AArch64.

use object::{I64, U64, elf};

use crate::image::Image;
use crate::layout::Layout;
use crate::program::{DATA, Location, Program, Target};
use crate::{ENDIAN, Error, Rela};

pub struct Relocation<'objects> {
    pub field: Field,
    pub place: Location,
    pub target: Target<'objects>,
    pub addend: i64,
}

/// How an address is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Address64,
    /// Only for offsets into debug sections.
    Address32,
    Distance64,
    Distance32,
    /// AArch64's `b` and `bl`.
    Branch,
    /// AArch64's `adrp`: the distance in pages of 4 KiB.
    Page,
    /// What follows an `adrp`: the offset into the page, counted in items of this size.
    InPage {
        item_size: u64,
    },
}

/// Gives the pointers, which the dynamic loader must fill in once it has chosen where the program lies.
pub fn apply(program: &mut Program, image: &Image, layout: &Layout) -> Result<Vec<Rela>, Error> {
    let address_of = |target| match target {
        Target::Known(location) => Ok(layout.address_of(location)),
        Target::Named(name) => match program.globals.get(name) {
            Some(&location) => Ok(layout.address_of(location)),
            None => image.address_of(name),
        },
    };
    let kind = match image.header.e_machine.get(ENDIAN) {
        elf::EM_X86_64 => elf::R_X86_64_RELATIVE,
        elf::EM_AARCH64 => elf::R_AARCH64_RELATIVE,
        machine => return Err(Error::Unsupported(format!("for the machine {machine}"))),
    };
    let pointer = |place: u64, target: u64| Rela {
        r_offset: U64::new(ENDIAN, place),
        r_info: U64::new(ENDIAN, kind.into()),
        r_addend: I64::new(ENDIAN, target.cast_signed()),
    };

    let mut pointers = vec![pointer(image.address_of("ff3d_main")?, address_of(Target::Named("main"))?)];
    for relocation in &program.relocations {
        let Relocation { field, place, target, addend } = *relocation;
        let (from, to) = (layout.address_of(place), address_of(target)?.wrapping_add_signed(addend));
        if relocation.is_pointer() {
            pointers.push(pointer(from, to));
        } else if place.is_loaded() && matches!(field, Field::Address64 | Field::Address32) {
            return Err(Error::Unsupported("code that is not position-independent".into()));
        }
        field.write(&mut program.sections[place.section].bytes[place.offset as usize..], from, to)?;
    }
    Ok(pointers)
}

/// Whether the relocation leads to a slot that holds its symbol's address, and not to the symbol.
pub fn goes_through_table(kind: u32) -> bool {
    matches!(
        kind,
        elf::R_X86_64_GOTPCREL
            | elf::R_X86_64_GOTPCRELX
            | elf::R_X86_64_REX_GOTPCRELX
            | elf::R_AARCH64_ADR_GOT_PAGE
            | elf::R_AARCH64_LD64_GOT_LO12_NC
    )
}

/// Turns x86-64's `mov` from a slot into a `lea` of the symbol, and says whether it did.
pub fn bypass_table(kind: u32, code_before: &mut [u8]) -> bool {
    const MOV: u8 = 0x8b;
    const LEA: u8 = 0x8d;
    match (kind, code_before) {
        (elf::R_X86_64_REX_GOTPCRELX, [.., opcode @ MOV, _operands]) => {
            *opcode = LEA;
            true
        }
        _ => false,
    }
}

impl Relocation<'_> {
    pub fn is_pointer(&self) -> bool {
        self.field == Field::Address64 && self.place.section == DATA
    }
}

impl Field {
    /// The two architectures' numbers do not overlap.
    pub fn of(kind: u32) -> Result<Field, Error> {
        Ok(match kind {
            elf::R_X86_64_64 | elf::R_AARCH64_ABS64 => Field::Address64,
            elf::R_X86_64_32 | elf::R_AARCH64_ABS32 => Field::Address32,
            elf::R_X86_64_PC64 | elf::R_AARCH64_PREL64 => Field::Distance64,
            elf::R_X86_64_PC32 | elf::R_X86_64_PLT32 | elf::R_AARCH64_PREL32 => Field::Distance32,
            elf::R_X86_64_GOTPCREL | elf::R_X86_64_GOTPCRELX | elf::R_X86_64_REX_GOTPCRELX => Field::Distance32,
            elf::R_AARCH64_CALL26 | elf::R_AARCH64_JUMP26 => Field::Branch,
            elf::R_AARCH64_ADR_PREL_PG_HI21 | elf::R_AARCH64_ADR_GOT_PAGE => Field::Page,
            elf::R_AARCH64_ADD_ABS_LO12_NC | elf::R_AARCH64_LDST8_ABS_LO12_NC => Field::InPage { item_size: 1 },
            elf::R_AARCH64_LDST16_ABS_LO12_NC => Field::InPage { item_size: 2 },
            elf::R_AARCH64_LDST32_ABS_LO12_NC => Field::InPage { item_size: 4 },
            elf::R_AARCH64_LDST64_ABS_LO12_NC | elf::R_AARCH64_LD64_GOT_LO12_NC => Field::InPage { item_size: 8 },
            elf::R_AARCH64_LDST128_ABS_LO12_NC => Field::InPage { item_size: 16 },
            _ => return Err(Error::Unsupported(format!("a relocation of type {kind}"))),
        })
    }

    /// `bytes` start at the address `from`.
    fn write(self, bytes: &mut [u8], from: u64, to: u64) -> Result<(), Error> {
        let distance = to.wrapping_sub(from).cast_signed();
        let (mask, bits) = match self {
            Field::Address64 => (u64::MAX, to),
            Field::Distance64 => (u64::MAX, distance.cast_unsigned()),
            Field::Address32 => (0xffff_ffff, u32::try_from(to).map_err(|_| Error::TooLarge)?.into()),
            Field::Distance32 => (0xffff_ffff, signed(distance, 32)?),
            Field::Branch => (0x03ff_ffff, signed(distance / 4, 26)?),
            Field::Page => {
                let pages = signed((to >> 12).wrapping_sub(from >> 12).cast_signed(), 21)?;
                (0x60ff_ffe0, (pages & 3) << 29 | (pages >> 2) << 5)
            }
            Field::InPage { item_size } => (0x003f_fc00, (to % 4096 / item_size) << 10),
        };
        let width = if mask == u64::MAX { 8 } else { 4 };
        for ((byte, mask), bits) in bytes[..width].iter_mut().zip(mask.to_le_bytes()).zip(bits.to_le_bytes()) {
            *byte = *byte & !mask | bits;
        }
        Ok(())
    }
}

/// The number in two's complement, if `width` bits hold it.
fn signed(number: i64, width: u32) -> Result<u64, Error> {
    let limit = 1 << (width - 1);
    (-limit..limit).contains(&number).then_some(number.cast_unsigned() % (1 << width)).ok_or(Error::TooLarge)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patched(field: Field, instruction: u32, from: u64, to: u64) -> Result<u32, Error> {
        let mut bytes = instruction.to_le_bytes();
        field.write(&mut bytes, from, to).map(|()| u32::from_le_bytes(bytes))
    }

    #[test]
    fn aarch64_instructions_keep_their_registers() {
        // bl .-4; adrp x1, 5 pages on and 1 back; ldr x2, [x1, #0x238]
        assert_eq!(patched(Field::Branch, 0x9400_0000, 0x1004, 0x1000), Ok(0x97ff_ffff));
        assert_eq!(patched(Field::Page, 0x9000_0001, 0x1ffc, 0x6000), Ok(0xb000_0021));
        assert_eq!(patched(Field::Page, 0x9000_0001, 0x2000, 0x1fff), Ok(0xf0ff_ffe1));
        assert_eq!(patched(Field::InPage { item_size: 8 }, 0xf940_0022, 0, 0x7238), Ok(0xf941_1c22));
    }

    #[test]
    fn a_target_out_of_reach_is_an_error() {
        for (field, reach) in [(Field::Branch, 1 << 27), (Field::Distance32, 1 << 31), (Field::Page, 1 << 32)] {
            assert!(patched(field, 0, 0, reach - 4).is_ok() && patched(field, 0, reach, 0).is_ok());
            assert_eq!(patched(field, 0, 0, reach), Err(Error::TooLarge));
            assert_eq!(patched(field, 0, reach + 4096, 0), Err(Error::TooLarge));
        }
    }
}
