//! The two ways that a run gives up its drawing.

use std::fmt;
use std::path::Path;

use ff3d_scene::{SceneError, Summary};

use crate::fault::Fault;
use crate::firefly::Firefly;
use crate::run::Run;

/// What a run that reached its end has to tell.
pub struct Finished {
    /// `None` if no scene was written.
    pub summary: Option<Summary>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WhenEmpty {
    WriteScenes,
    WriteNothing,
}

/// A likely slip in a program that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    UnfinishedFill,
    PenWasUp,
}

impl Run {
    /// Writes the scenes.
    pub fn finish(self, firefly: &Firefly, when_empty: WhenEmpty) -> Result<Finished, Fault> {
        let notes = self.slip(firefly).into_iter().collect();
        if self.canvas.steps() == 0 && when_empty == WhenEmpty::WriteNothing {
            return Ok(Finished { summary: None, notes });
        }
        Ok(Finished { summary: Some(self.canvas.into_recorder()?.finish(self.solids.into_vec())?), notes })
    }

    /// After a fault, writes the start of the drawing to `path`, since seeing it often explains the fault.
    /// Gives `None` if there is nothing to see.
    pub fn finish_partial(mut self, path: &Path) -> Option<Result<Summary, SceneError>> {
        if let Some(draft) = self.draft.take() {
            // The fault that is ending the run matters more than a second one.
            let _ = draft.draw_start(&mut self);
        }
        if self.canvas.steps() == 0 {
            return None;
        }
        Some(self.canvas.into_recorder().ok()?.finish_partial(self.solids.into_vec(), path))
    }

    fn slip(&self, firefly: &Firefly) -> Option<Note> {
        if self.outline.is_some() {
            return Some(Note::UnfinishedFill);
        }
        (firefly.moved_with_pen_up && !self.canvas.was_ever_drawn_on()).then_some(Note::PenWasUp)
    }
}

impl Note {
    /// The name that scripts know it by, in a run's report.
    pub fn kind(self) -> &'static str {
        match self {
            Note::UnfinishedFill => "unfinished-fill",
            Note::PenWasUp => "pen-was-up",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Note::UnfinishedFill => "the last `beginFill` has no `endFill`, so its outline was not filled",
            Note::PenWasUp => {
                "the firefly moved but drew nothing, because its pen was up; `setPen(true);` puts it down"
            }
        })
    }
}
