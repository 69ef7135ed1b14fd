//! The two ways that a run gives up its drawing.

use std::fmt;
use std::path::Path;

use ff3d_scene::{Recorder, SceneError, Solids, Summary};
use ff3d_solids::Workshop;

use crate::fault::Fault;
use crate::firefly::Firefly;
use crate::run::Run;
use crate::wording::with_commas;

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
    /// These two have the site of their beginning.
    UnfinishedFill(u64),
    UnfinishedShape(u64),
    PenWasUp,
    /// How many.
    UnmatchedPushes(u64),
    /// These two are worth saying only if the program printed nothing either.
    AllCleared,
    NothingDrawn,
}

impl Run {
    /// Writes the scenes.
    pub fn finish(mut self, firefly: &Firefly, when_empty: WhenEmpty) -> Result<Finished, Fault> {
        let notes = self.slip(firefly).into_iter().collect();
        self.draw_open_shapes()?;
        if self.canvas.is_empty() && when_empty == WhenEmpty::WriteNothing {
            return Ok(Finished { summary: None, notes });
        }
        let host = self.host.clone();
        let (recorder, solids) = self.into_drawing()?;
        let has_work = recorder.uses_every_core() || !solids.bodies.is_empty();
        let workshop = if has_work { host.workshop() } else { Workshop::unlimited() };
        Ok(Finished { summary: Some(recorder.finish(solids, &workshop)?), notes })
    }

    /// After a fault, writes the start of the drawing to `path`, since seeing it often explains the fault.
    /// Gives `None` if there is nothing to see.
    pub fn finish_partial(mut self, path: &Path) -> Option<Result<Summary, SceneError>> {
        if let Some(draft) = self.draft.take() {
            // The fault that is ending the run matters more than a second one.
            let _ = draft.draw_start(&mut self);
        }
        let _ = self.draw_open_shapes();
        if self.canvas.is_empty() {
            return None;
        }
        let host = self.host.clone();
        let (recorder, solids) = self.into_drawing().ok()?;
        let workshop = if solids.bodies.is_empty() { Workshop::unlimited() } else { host.workshop() };
        Some(recorder.finish_partial(solids, path, &workshop))
    }

    fn into_drawing(self) -> Result<(Recorder, Solids), Fault> {
        let mut recorder = self.canvas.into_recorder()?;
        if let Some(tracer) = self.tracer {
            recorder.set_causes(tracer.into_causes(&*self.host));
        }
        Ok((recorder, self.solids.into_solids()))
    }

    /// What never became a shape is drawn as usual.
    fn draw_open_shapes(&mut self) -> Result<(), Fault> {
        self.begin_command(self.workbench.site().unwrap_or(0));
        let drawn = std::mem::take(&mut self.workbench);
        self.canvas.uncount_unseen((drawn.strokes.len() + drawn.triangles.len()) as u64);
        drawn.strokes.iter().try_for_each(|&stroke| self.canvas.add_stroke(stroke))?;
        drawn.triangles.iter().try_for_each(|&(triangle, look)| self.add_surface(&[triangle], look))
    }

    fn slip(&self, firefly: &Firefly) -> Option<Note> {
        let unfinished = self.tracks.fill.as_ref().map(|fill| Note::UnfinishedFill(fill.site));
        unfinished.or(self.workbench.site().map(Note::UnfinishedShape)).or(match self.canvas.was_ever_drawn_on() {
            false if firefly.moved_with_pen_up => Some(Note::PenWasUp),
            _ if firefly.saved_count > 0 => Some(Note::UnmatchedPushes(firefly.saved_count as u64)),
            false => Some(Note::NothingDrawn),
            true => self.canvas.is_empty().then_some(Note::AllCleared),
        })
    }
}

impl Note {
    /// The name that scripts know it by, in a run's report.
    pub fn kind(self) -> &'static str {
        match self {
            Note::UnfinishedFill(_) => "unfinished-fill",
            Note::UnfinishedShape(_) => "unfinished-shape",
            Note::PenWasUp => "pen-was-up",
            Note::UnmatchedPushes(_) => "unmatched-push",
            Note::AllCleared | Note::NothingDrawn => "nothing-drawn",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Note::UnfinishedFill(_) => "the last `beginFill` has no `endFill`, so its outline was not filled",
            Note::UnfinishedShape(_) => "a `beginShape` has no `endShape`, so what came after it is not one solid",
            Note::PenWasUp => {
                "the firefly moved but drew nothing, because its pen was up; `setPen(true);` puts it down"
            }
            Note::UnmatchedPushes(1) => "a `push` has no `pop`, so the firefly never went back there",
            Note::UnmatchedPushes(count) => {
                return write!(
                    out,
                    "`push` ran {} times more than `pop`, so the firefly did not go back",
                    with_commas(*count)
                );
            }
            Note::AllCleared => "the program printed nothing, and all that it drew was taken away again",
            Note::NothingDrawn => "the program drew nothing and printed nothing",
        })
    }
}
