//! Notes which line draws each step, and through which calls. Only a run for the preview does this.

use ff3d_scene::{Cause, CauseId, Causes};
use rustc_hash::FxHashMap;

use crate::host::Host;

/// Later steps have no known cause. A page could not hold many more.
const MOST_SPELLS: usize = 2_000_000;
/// A 32-bit float counts exactly this far.
const MOST_STEPS: u64 = 1 << 24;
/// The rest are kept for commands alone, so that a program with too many chains of calls still has its lines.
const MOST_CHAINS: usize = 50_000;

#[derive(Default)]
pub struct Tracer {
    /// The call that the program is in.
    pub caller: CauseId,
    /// Each one's caller and site.
    causes: Vec<(CauseId, u64)>,
    known: FxHashMap<(CauseId, u64), CauseId>,
    spells: Vec<[u32; 2]>,
    is_full: bool,
}

impl Tracer {
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// A recursion is folded: a call that is already under way is no new cause.
    pub fn cause(&mut self, caller: CauseId, site: u64) -> CauseId {
        if let Some(&known) = self.known.get(&(caller, site)) {
            return known;
        }
        let entry = |id: CauseId| self.causes.get(usize::from(id).checked_sub(1)?).copied();
        if std::iter::successors(entry(caller), |&(outer, _)| entry(outer)).any(|(_, earlier)| earlier == site) {
            self.known.insert((caller, site), caller);
            return caller;
        }
        match CauseId::try_from(self.causes.len() + 1) {
            _ if caller != 0 && self.causes.len() >= MOST_CHAINS => self.cause(0, site),
            Ok(id) => {
                self.causes.push((caller, site));
                self.known.insert((caller, site), id);
                id
            }
            Err(_) => 0,
        }
    }

    /// It replaces whatever was said of this step and later ones, which were never drawn or have been cleared.
    pub fn begin_spell(&mut self, step: u64, cause: CauseId) {
        while self.spells.pop_if(|&mut [first, _]| u64::from(first) >= step).is_some() {}
        self.is_full = self.spells.len() >= MOST_SPELLS || step >= MOST_STEPS;
        let cause = if self.is_full { 0 } else { cause.into() };
        if self.spells.last().map_or(0, |&[_, last]| last) != cause {
            self.spells.push([step.min(MOST_STEPS) as u32, cause]);
        }
    }

    pub fn cause_of_step(&self, step: u64) -> CauseId {
        let begun = &self.spells[..self.spells.partition_point(|&[first, _]| u64::from(first) <= step)];
        begun.last().map_or(0, |&[_, cause]| cause as CauseId)
    }

    pub fn into_causes(self, host: &dyn Host) -> Causes {
        let mut sites: Vec<u64> = self.causes.iter().map(|&(_, site)| site).collect();
        sites.sort_unstable();
        sites.dedup();
        let cause = |&(caller, site): &(CauseId, u64)| Cause { caller, line: sites.partition_point(|&it| it < site) };
        Causes { all: self.causes.iter().map(cause).collect(), lines: host.source_lines(&sites), spells: self.spells }
    }
}
