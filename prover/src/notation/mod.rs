//! What users type and save, read exactly. `docs/notation.md` lists the forms.

mod algebra;
mod centres;
mod expression;
mod quantities;
pub mod show;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod values;
mod views;

pub use centres::{Centre, centres};
pub use quantities::{duration, size};
pub use values::{complex, number, polynomial};
pub use views::{View, view};

use crate::error::Error;

/// The most digits in a numerator or a denominator. Both together fit a manifest's number.
pub const MAX_DIGITS: u32 = 30_000;
pub const MAX_DEGREE: usize = 64;

/// A value, or the cause of its refusal, to which the caller adds what was being read.
type Parsed<T> = Result<T, String>;

fn cannot_read(text: &str, what: &str, cause: &str) -> Error {
    Error::Input(format!("cannot read {} as {what}: {cause}", quote(text)))
}

/// A user's text for a message: short, and with nothing that a terminal would act on.
fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(SHOWN).collect();
    format!("'{start}{}'", if characters.next().is_some() { "..." } else { "" })
}

fn at_line(line: usize, cause: impl std::fmt::Display) -> String {
    format!("line {line}: {cause}")
}
