use std::io::{self, IsTerminal};

use clap::Args;

use crate::failure::{self, Failure, Outcome};

/// The protocol's status for a server that ends without having been asked to shut down.
const NOT_SHUT_DOWN: u8 = 1;

#[derive(Args)]
pub struct Arguments {
    // Editors pass these two out of habit. Neither says anything that the server does not already know.
    #[arg(long, hide = true)]
    stdio: bool,
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<u32>,
}

pub fn execute(_: Arguments) -> Outcome {
    if io::stdin().is_terminal() {
        failure::say("This language server is for an editor to start; it is waiting for one. Ctrl-C stops it.\n");
    }
    match ff3d_ide::serve(io::stdin(), io::stdout().lock()) {
        Ok(true) => Ok(()),
        Ok(false) => Err(Failure::Silent(NOT_SHUT_DOWN)),
        Err(error) => {
            failure::say(&format!("error: lost the editor: {}\n", ff3d_files::describe(&error)));
            Err(Failure::Silent(NOT_SHUT_DOWN))
        }
    }
}
