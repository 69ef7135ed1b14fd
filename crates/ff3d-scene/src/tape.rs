//! The drawing in the order it was made. The start stays in memory and the rest goes to a scratch sink.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use crate::packing::{pack, unpack};
use crate::{GroupId, Look, Sink, Storage, Stroke, Style, Triangle};

const PAGE_WORDS: usize = 1 << 15;
/// Enough for every drawing that gets tubes unasked.
const WORDS_IN_MEMORY: usize = 2 << 20;
/// Whoever asks for tubes has accepted more memory.
const WORDS_FOR_TUBES: usize = 4 << 20;

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Strokes(&'a [Stroke]),
    /// One fill, label or triangle.
    Surface(&'a [Triangle], Look),
    /// Only its turn: a solid may change until the drawing ends.
    Solid,
    Group(GroupId),
}

/// An item's group, and the number of segments, triangles and solids before it.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub group: GroupId,
    pub step: u64,
}

impl Progress {
    pub fn pass(&mut self, item: Item) {
        match item {
            Item::Strokes(strokes) => self.step += strokes.len() as u64,
            Item::Surface(triangles, _) => self.step += triangles.len() as u64,
            Item::Solid => self.step += 1,
            Item::Group(group) => self.group = group,
        }
    }
}

/// An item is a word with its kind and length, and then its content. No item spans two pages.
pub struct Tape {
    kept: Vec<u64>,
    most_kept: usize,
    spilled: Option<Spilled>,
    page: Vec<u64>,
    storage: Rc<dyn Storage>,
    spill_beside: PathBuf,
}

struct Spilled {
    sink: Box<dyn Sink>,
    page_lengths: Vec<usize>,
    bytes: u64,
}

const STROKES: u64 = 0;
const SURFACE: u64 = 1;
const SOLID: u64 = 2;
const GROUP: u64 = 3;

impl Tape {
    pub fn new(storage: Rc<dyn Storage>, spill_beside: PathBuf, style: Style) -> Tape {
        let most_kept = if style == Style::Tubes { WORDS_FOR_TUBES } else { WORDS_IN_MEMORY };
        Tape {
            kept: Vec::with_capacity(most_kept + 4 * PAGE_WORDS),
            most_kept,
            spilled: None,
            page: Vec::new(),
            storage,
            spill_beside,
        }
    }

    pub fn push(&mut self, item: Item) -> io::Result<()> {
        let words = if self.kept.len() < self.most_kept { &mut self.kept } else { &mut self.page };
        let header = words.len();
        words.push(0);
        let kind = match item {
            Item::Strokes(strokes) => {
                pack(strokes, words);
                STROKES
            }
            Item::Surface(triangles, look) => {
                words.push(cast(look));
                words.extend_from_slice(cast_slice(triangles));
                SURFACE
            }
            Item::Solid => SOLID,
            Item::Group(group) => {
                words.push(group.0.into());
                GROUP
            }
        };
        words[header] = ((words.len() - header - 1) as u64) << 2 | kind;
        if self.page.len() >= PAGE_WORDS { self.spill_page() } else { Ok(()) }
    }

    pub fn clear(&mut self) {
        self.kept.clear();
        self.page.clear();
        self.spilled = None;
    }

    fn spill_page(&mut self) -> io::Result<()> {
        let spilled = match &mut self.spilled {
            Some(spilled) => spilled,
            none => {
                let sink = self.storage.scratch(&self.spill_beside)?;
                none.insert(Spilled { sink, page_lengths: Vec::new(), bytes: 0 })
            }
        };
        spilled.sink.write_at(cast_slice(&self.page), spilled.bytes)?;
        spilled.bytes += size_of_val(&self.page[..]) as u64;
        spilled.page_lengths.push(self.page.len());
        self.page.clear();
        Ok(())
    }

    pub fn play(&self, visit: &mut dyn FnMut(Item, Progress) -> io::Result<()>) -> io::Result<()> {
        let (mut progress, mut strokes) = (Progress::default(), Vec::new());
        let mut play_page = |mut page: &[u64]| {
            while let Some((&header, rest)) = page.split_first() {
                let (content, after) = rest.split_at((header >> 2) as usize);
                let item = match header & 3 {
                    STROKES => {
                        unpack(content, &mut strokes);
                        Item::Strokes(&strokes)
                    }
                    SURFACE => Item::Surface(cast_slice(&content[1..]), cast(content[0])),
                    SOLID => Item::Solid,
                    _ => Item::Group(GroupId(content[0] as u32)),
                };
                visit(item, progress)?;
                progress.pass(item);
                page = after;
            }
            io::Result::Ok(())
        };
        play_page(&self.kept)?;
        if let Some(Spilled { sink, page_lengths, .. }) = &self.spilled {
            let (mut page, mut offset) = (Vec::new(), 0);
            for &length in page_lengths {
                page.resize(length, 0);
                sink.read_at(cast_slice_mut(&mut page), offset)?;
                offset += size_of_val(&page[..]) as u64;
                play_page(&page)?;
            }
        }
        play_page(&self.page)
    }
}
