//! What running some code may do, besides giving a value.

use std::fmt;
use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Changes the firefly's position.
    Moves,
    /// Changes the firefly's orientation.
    Turns,
    ChangesPen,
    /// Adds to the poses that `push` has saved, or takes from them.
    StacksPose,
    /// Depends on the firefly or its pen.
    ReadsFirefly,
    /// Changes the scene or a solid, or depends on one.
    Draws,
    Prints,
    /// Takes a random number.
    Randomises,
    /// Ends the run with an error. Memory can run out without this.
    Fails,
    Recurses,
    /// Makes a string or an array, or counts a reference to one.
    UsesHeap,
    ReadsGlobals,
    SetsGlobals,
    /// Changes an array's items.
    SetsItems,
    /// Changes an array's length, and may move its items.
    Resizes,
    /// Gives up a reference that a global or an array holds.
    Frees,
    /// This and the next never get out of a function.
    SetsLocals,
    /// Gives up a reference that a local holds.
    FreesLocals,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Effects(u32);

impl Effects {
    pub const NONE: Effects = Effects(0);

    pub const fn of(mut effects: &[Effect]) -> Effects {
        let mut bits = 0;
        while let [first, rest @ ..] = effects {
            (bits, effects) = (bits | 1 << *first as u32, rest);
        }
        Effects(bits)
    }

    pub const fn has(self, effect: Effect) -> bool {
        self.has_any(&[effect])
    }

    pub const fn has_any(self, effects: &[Effect]) -> bool {
        self.0 & Effects::of(effects).0 != 0
    }

    pub fn overlap(self, other: Effects) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it has no other effects than these.
    pub fn is_within(self, allowed: &[Effect]) -> bool {
        self.without(allowed) == Effects::NONE
    }

    /// Counts of references and the limit of the stack belong to the program's own thread.
    pub fn can_share_threads(self) -> bool {
        self.is_within(&[Effect::Fails, Effect::ReadsGlobals])
    }

    pub fn without(self, effects: &[Effect]) -> Effects {
        Effects(self.0 & !Effects::of(effects).0)
    }

    pub(crate) fn only_if(self, condition: bool) -> Effects {
        if condition { self } else { Effects::NONE }
    }
}

impl BitOr for Effects {
    type Output = Effects;

    fn bitor(self, other: Effects) -> Effects {
        Effects(self.0 | other.0)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Effects) {
        self.0 |= other.0;
    }
}

impl FromIterator<Effects> for Effects {
    fn from_iter<I: IntoIterator<Item = Effects>>(each: I) -> Effects {
        each.into_iter().fold(Effects::NONE, BitOr::bitor)
    }
}

impl fmt::Debug for Effects {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Effects({:#b})", self.0)
    }
}
