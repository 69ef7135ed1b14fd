//! Tells the tracer, if the run has one, where the program is.

use ff3d_scene::CauseId;

use crate::run::Run;

impl Run {
    /// Names the place in the source of the command that comes next. 0 is nowhere.
    #[inline]
    pub fn begin_command(&mut self, site: u64) {
        self.site = site;
        if self.tracer.is_some() {
            let cause = self.cause();
            self.blame_next_steps([cause]);
        }
    }

    /// Of the command that is being carried out.
    pub fn cause(&mut self) -> CauseId {
        self.tracer.as_mut().filter(|_| self.site != 0).map_or(0, |tracer| tracer.cause(tracer.caller, self.site))
    }

    /// The last of them lasts. They are not worked out unless the run is traced.
    pub fn blame_next_steps(&mut self, causes: impl IntoIterator<Item = CauseId>) {
        if let Some(tracer) = &mut self.tracer {
            (self.canvas.steps()..).zip(causes).for_each(|(step, cause)| tracer.begin_spell(step, cause));
        }
    }

    /// Gives what [`Self::leave_call`] takes.
    pub fn enter_call(&mut self, site: u64) -> CauseId {
        self.tracer.as_mut().map_or(0, |tracer| {
            let inner = tracer.cause(tracer.caller, site);
            std::mem::replace(&mut tracer.caller, inner)
        })
    }

    pub fn leave_call(&mut self, caller: CauseId) {
        if let Some(tracer) = &mut self.tracer {
            tracer.caller = caller;
        }
    }
}
