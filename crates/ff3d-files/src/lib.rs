//! Files that appear whole or not at all, temporaries that leave no litter, and what else `ff3dc` and built programs
//! both need to behave well as processes.

mod allocator;
mod atomic_file;
mod descriptor;
mod destination;
mod interrupts;
mod process;
#[cfg(feature = "rewrite")]
mod rewrite;
mod stamp;
mod temporary;
mod wording;

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

pub use allocator::{ExitWhenFull, give_up_spare, set_spare_aside};
pub use atomic_file::{AtomicFile, check_writable, scratch_file_beside, write_whole};
pub use descriptor::Descriptor;
use destination::{Destination, folder_of};
pub use interrupts::{clean_up_on_interrupt, die_of};
pub use process::{exit_at_once, name_process, open_closed_streams};
#[cfg(feature = "rewrite")]
pub use rewrite::rewrite;
pub use stamp::Stamp;
pub use temporary::{TempFolder, remove_unfinished};
pub use wording::describe;

/// Takes a line of progress off a terminal.
pub const ERASE_LINE: &str = "\r\x1B[K";

/// Whether `path` names a device, a pipe or an open descriptor, which has no folder to put other files in.
pub fn is_stream(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Stream(_)))
}

/// Whether two paths name one file, through links too. The file need not exist yet.
pub fn same_file(first: &Path, second: &Path) -> bool {
    if let (Ok(first), Ok(second)) = (fs::metadata(first), fs::metadata(second)) {
        return (first.dev(), first.ino()) == (second.dev(), second.ino());
    }
    let resolve = |path| match Destination::of(path).ok()? {
        Destination::File(path) => Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?)),
        Destination::Stream(_) => None,
    };
    first == second || resolve(first).is_some_and(|first| Some(first) == resolve(second))
}
