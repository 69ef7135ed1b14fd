//! Holds what is drawn between `beginShape` and `endShape`, which is not for the scene.

use ff3d_scene::{Frame, Look, Stroke, Triangle};

/// Shapes nest, so each list is a stack.
#[derive(Default)]
pub struct Workbench {
    open: Vec<OpenShape>,
    pub strokes: Vec<Stroke>,
    pub triangles: Vec<(Triangle, Look)>,
    /// Some may have been used up since.
    pub handles: Vec<i64>,
}

#[derive(Clone, Copy)]
struct OpenShape {
    firefly: Frame,
    /// The lengths of the three lists.
    starts: [usize; 3],
    site: u64,
}

/// What the innermost shape holds so far.
pub struct Contents<'a> {
    /// At `beginShape`.
    pub firefly: Frame,
    pub strokes: &'a [Stroke],
    pub triangles: &'a [(Triangle, Look)],
    pub handles: &'a [i64],
}

impl Workbench {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Where the outermost open shape was begun.
    pub fn site(&self) -> Option<u64> {
        self.open.first().map(|shape| shape.site)
    }

    pub fn open(&mut self, firefly: Frame, site: u64) {
        self.open.push(OpenShape {
            firefly,
            site,
            starts: [self.strokes.len(), self.triangles.len(), self.handles.len()],
        });
    }

    pub fn innermost(&self) -> Option<Contents<'_>> {
        let &OpenShape { firefly, starts: [strokes, triangles, handles], .. } = self.open.last()?;
        let (strokes, triangles, handles) =
            (&self.strokes[strokes..], &self.triangles[triangles..], &self.handles[handles..]);
        Some(Contents { firefly, strokes, triangles, handles })
    }

    pub fn close(&mut self) {
        if let Some(shape) = self.open.pop() {
            self.truncate(shape.starts);
        }
    }

    /// The shapes stay open.
    pub fn clear(&mut self) {
        self.open.iter_mut().for_each(|shape| shape.starts = [0; 3]);
        self.truncate([0; 3]);
    }

    pub fn bytes(&self) -> usize {
        fn room<T>(list: &Vec<T>) -> usize {
            list.capacity() * size_of::<T>()
        }
        room(&self.open) + room(&self.strokes) + room(&self.triangles) + room(&self.handles)
    }

    fn truncate(&mut self, [strokes, triangles, handles]: [usize; 3]) {
        self.strokes.truncate(strokes);
        self.triangles.truncate(triangles);
        self.handles.truncate(handles);
    }
}
