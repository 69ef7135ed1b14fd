//! The runtime's dealings with Linux: options, the console, signals, files, memory and the end of the process.

pub mod blame;
mod cgroups;
mod command_line;
pub mod console;
pub mod cores;
mod disk;
pub mod ending;
mod memory;
pub mod process;
pub mod start;
mod unwinding;
