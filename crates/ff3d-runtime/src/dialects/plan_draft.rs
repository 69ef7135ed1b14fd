//! Collects an SFPL plan, and draws it at the end of the run, since a later door can cut an earlier wall.

use ff3d_core::{Draft, Fault, Run, opacity_steps};
use ff3d_plan::{Overrides, Part, Plan, Surface};
use ff3d_scene::{CauseId, Look};

use crate::dialects::plan_values::PlanFault;

/// These stop an endless loop from filling the memory before anything counts against `--max-segments`.
const MOST_PARTS: usize = 200_000;
pub const MOST_TEXT_BYTES: usize = 1 << 20;
const MOST_PARTS_AFTER_A_FAULT: usize = 1000;

pub struct PlanDraft {
    parts: Vec<Part>,
    /// One for each part.
    causes: Vec<CauseId>,
    text_bytes: usize,
    overrides: Overrides,
}

impl PlanDraft {
    pub fn new(overrides: Overrides) -> PlanDraft {
        PlanDraft { parts: Vec::new(), causes: Vec::new(), text_bytes: 0, overrides }
    }

    pub fn add(&mut self, part: Part, cause: CauseId) -> Result<(), PlanFault> {
        self.text_bytes += lettering(&part).map_or(0, str::len);
        if self.text_bytes > MOST_TEXT_BYTES {
            return Err(PlanFault::TooMuchText { most_bytes: MOST_TEXT_BYTES });
        }
        if self.parts.len() == MOST_PARTS {
            return Err(PlanFault::TooManyParts { most: MOST_PARTS });
        }
        self.parts.push(part);
        self.causes.push(cause);
        Ok(())
    }

    /// Adds the model to the run, and gives the plan that it was made from.
    pub fn draw(self, run: &mut Run) -> Result<Plan, Fault> {
        self.parts.iter().filter_map(lettering).try_for_each(|text| run.note_lettering(text))?;
        let plan = Plan::new(self.parts, self.overrides);
        let (mut outcome, mut current_group) = (Ok(()), "");
        plan.model(&mut |surface| {
            if outcome.is_ok() && !surface.triangles.is_empty() {
                let parts = surface.triangles.iter().map(|triangle| surface.part.or_else(|| plan.wall_under(triangle)));
                run.blame_next_steps(parts.map(|part| part.map_or(0, |part| self.causes[part])));
                outcome = add_surface(run, surface, &mut current_group);
            }
        });
        outcome.map(|()| plan)
    }
}

impl Draft for PlanDraft {
    fn draw_start(mut self: Box<Self>, run: &mut Run) -> Result<(), Fault> {
        self.parts.truncate(MOST_PARTS_AFTER_A_FAULT);
        self.draw(run).map(drop)
    }
}

fn add_surface(run: &mut Run, surface: Surface, current_group: &mut &'static str) -> Result<(), Fault> {
    let Surface { group, color, opacity, triangles, .. } = surface;
    if std::mem::replace(current_group, group) != group {
        run.select_group(group)?;
    }
    run.add_surface(&triangles, Look::opaque(color).with_opacity(opacity_steps(opacity)))
}

fn lettering(part: &Part) -> Option<&str> {
    match part {
        Part::Label { text, .. } | Part::Dimension { text, .. } => Some(text),
        _ => None,
    }
}
