use crate::fault::Fault;

/// What a run needs from the system around it, besides storage for its scenes.
pub trait Host {
    /// Counts memory against the limit that it shares with the program's strings, arrays and stack.
    fn reserve_memory(&self, bytes: usize) -> Result<(), Fault>;

    /// Takes how many segments, triangles and solids have been drawn. It is called often.
    fn show_progress(&self, drawn: u64);
}
