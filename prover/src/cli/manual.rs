//! Manual pages and shell completions, from a command line's own definition.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

/// `what` is `man`, or the name of a shell.
pub fn text(mut command: Command, what: &str) -> String {
    let (name, mut bytes) = (command.get_name().to_owned(), Vec::new());
    match what.parse::<Shell>() {
        Ok(shell) => clap_complete::generate(shell, &mut command, name, &mut bytes),
        Err(_) => page(command, &mut bytes).expect("writing to memory cannot fail"),
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// One page, with a section for each subcommand.
fn page(command: Command, out: &mut Vec<u8>) -> std::io::Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    Man::new(command.clone()).render(out)?;
    for subcommand in command.get_subcommands() {
        let (man, mut section) = (Man::new(subcommand.clone()), Vec::new());
        man.render_synopsis_section(&mut section)?;
        man.render_description_section(&mut section)?;
        man.render_options_section(&mut section)?;
        man.render_extra_section(&mut section)?;
        let title = format!("{} {}", command.get_name(), subcommand.get_name()).to_uppercase();
        let body = String::from_utf8_lossy(&section).replace("\n.SH ", "\n.SS ");
        out.extend(format!(".SH \"{title}\"\n{body}").bytes());
    }
    Ok(())
}
