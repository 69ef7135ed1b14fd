//! One manual page for all the subcommands, which packages install as `ff3dc.1`.

use std::io;

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::Cli;
use crate::failure::{self, Outcome};

pub fn execute() -> Outcome {
    failure::print(page().expect("writing to memory cannot fail").as_bytes())
}

fn page() -> io::Result<String> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let summary = Man::new(command.clone().about("compile Firefly3D programs that draw 3D scenes"));
    let mut page = Vec::new();
    summary.render_title(&mut page)?;
    summary.render_name_section(&mut page)?;
    summary.render_synopsis_section(&mut page)?;
    Man::new(command.clone()).render_description_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    for subcommand in command.get_subcommands().filter(|subcommand| !subcommand.is_hide_set()) {
        page += &section(subcommand)?;
    }
    Ok(page + ".SH EXAMPLES\n" + &examples(&command))
}

fn section(command: &Command) -> io::Result<String> {
    let (man, mut parts) = (Man::new(command.clone()), Vec::new());
    man.render_description_section(&mut parts)?;
    man.render_options_section(&mut parts)?;
    let parts = String::from_utf8_lossy(&parts).replace(".SH DESCRIPTION\n", ".PP\n");
    let heading = format!(".SH \"FF3DC {}\"\n", command.get_name().to_uppercase());
    let usage = command.clone().render_usage().to_string().replace("Usage: ", "");
    Ok(heading
        + &Roff::new().text([bold(usage)]).to_roff()
        + &parts.replace(".SH ", ".SS ")
        + ".PP\n"
        + &examples(command))
}

fn examples(command: &Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let mut roff = Roff::new();
    roff.control("nf", []);
    for line in text.lines().skip(1) {
        roff.text([roman(line.trim_start())]);
    }
    roff.control("fi", []).to_roff()
}
