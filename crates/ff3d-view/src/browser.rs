//! Opens the user's browser.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::{env, thread};

/// Tries `$BROWSER`, then the desktop's own ways, without waiting. Calls `failed` if none of them works.
pub fn open_browser(url: &str, failed: impl FnOnce() + Send + 'static) {
    let chosen = env::var("BROWSER").unwrap_or_default();
    let commands: Vec<_> = chosen.split(':').filter_map(|line| command(line, url)).chain(open::commands(url)).collect();
    thread::spawn(move || {
        if !commands.into_iter().any(succeeds) {
            failed();
        }
    });
}

/// By convention the address replaces `%s`, or else comes last.
fn command(line: &str, url: &str) -> Option<Command> {
    let mut words = line.split_whitespace().map(|word| word.replace("%s", url));
    let mut command = Command::new(words.next()?);
    command.args(words).args((!line.contains("%s")).then_some(url));
    Some(command)
}

/// In a process group of its own, the browser and the user's other tabs outlive Ctrl-C.
fn succeeds(mut command: Command) -> bool {
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0);
    command.status().is_ok_and(|status| status.success())
}
