//! The program `mandelcert-check`. Nothing else knows the command line or the terminal.

pub mod arguments;
pub mod command;
mod one;
mod progress;
mod reply;
mod together;
