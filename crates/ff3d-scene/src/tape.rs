//! The drawing in the order it was made. The start stays in memory and the rest goes to a scratch sink.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use crate::{GroupId, Look, Sink, Storage, Stroke, Triangle};

const PAGE_WORDS: usize = 1 << 15;
/// Enough for every drawing that gets tubes unasked.
const WORDS_IN_MEMORY: usize = 2 << 20;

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
    pub fn new(storage: Rc<dyn Storage>, spill_beside: PathBuf) -> Tape {
        Tape {
            kept: Vec::with_capacity(WORDS_IN_MEMORY + 4 * PAGE_WORDS),
            spilled: None,
            page: Vec::new(),
            storage,
            spill_beside,
        }
    }

    pub fn push(&mut self, item: Item) -> io::Result<()> {
        let (kind, first, rest): (u64, Option<u64>, &[u64]) = match item {
            Item::Strokes(strokes) => (STROKES, None, cast_slice(strokes)),
            Item::Surface(triangles, look) => (SURFACE, Some(cast(look)), cast_slice(triangles)),
            Item::Solid => (SOLID, None, &[]),
            Item::Group(group) => (GROUP, Some(group.0.into()), &[]),
        };
        let words = if self.kept.len() < WORDS_IN_MEMORY { &mut self.kept } else { &mut self.page };
        words.push(((rest.len() + usize::from(first.is_some())) as u64) << 2 | kind);
        words.extend(first);
        words.extend_from_slice(rest);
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
        let mut progress = Progress::default();
        let mut play_page = |mut page: &[u64]| {
            while let Some((&header, rest)) = page.split_first() {
                let (content, after) = rest.split_at((header >> 2) as usize);
                let item = match header & 3 {
                    STROKES => Item::Strokes(cast_slice(content)),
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
