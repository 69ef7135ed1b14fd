use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::Cli;
use crate::failure::{self, Outcome};

const EXAMPLES: &str = "\
Examples:
  echo 'source <(ff3dc completions bash)' >> ~/.bashrc
  echo 'source <(ff3dc completions zsh)' >> ~/.zshrc
  ff3dc completions fish > ~/.config/fish/completions/ff3dc.fish";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub fn execute(arguments: Arguments) -> Outcome {
    // The generator would offer hidden subcommands too.
    let all = Cli::command();
    let listed = all.get_subcommands().filter(|command| !command.is_hide_set()).cloned();
    let mut command = clap::Command::new("ff3dc").version(env!("CARGO_PKG_VERSION")).subcommands(listed);
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "ff3dc", &mut script);
    failure::print(&script)
}
