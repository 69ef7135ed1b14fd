use ff3d_scene::SourceLine;
use ff3d_solids::Workshop;

use crate::fault::Fault;

/// What a run needs from the system around it, besides storage for its scenes.
pub trait Host {
    /// Counts memory against the limit that it shares with the program's strings, arrays and stack.
    fn reserve_memory(&self, bytes: usize) -> Result<(), Fault>;

    fn release_memory(&self, bytes: usize);

    /// For work on solids, which may use every core and all the memory that is left.
    fn workshop(&self) -> Workshop<'static>;

    /// A place in the source, as in "line 7", from the number that a command was given for it.
    fn describe_site(&self, site: u64) -> String;

    /// The line of each of these places.
    fn source_lines(&self, sites: &[u64]) -> Vec<SourceLine>;

    /// Takes how many segments, triangles and solids have been drawn. It is called often.
    fn show_progress(&self, drawn: u64);
}
