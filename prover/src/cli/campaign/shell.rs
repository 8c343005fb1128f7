//! Running other programs, and writing scripts that do.

use std::{
    io::Write,
    path::Path,
    process::{Command, Stdio},
};

use crate::{
    error::{AtPath, Error, Result},
    names::Name,
};

pub fn quote(word: impl AsRef<Path>) -> String {
    format!("'{}'", word.as_ref().to_string_lossy().replace('\'', r"'\''"))
}

/// Gives what the program prints. A program that fails is an `Error::System`, with all that it said.
pub fn run(command: &mut Command, input: &str) -> Result<String> {
    let name = Path::new(command.get_program()).shown();
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child =
        piped.spawn().map_err(|error| Error::Input(format!("cannot run {name}: {error}")))?;
    // A program that ends without reading says why on its standard error.
    child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().at(Path::new(&name))?;
    let [out, err] =
        [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).trim().to_owned());
    if output.status.success() {
        Ok(out)
    } else {
        Err(Error::System(format!("{name} failed: {out}{err}")))
    }
}
