//! The program `mandelcert-check`. Nothing else knows the command line or the terminal.

pub mod arguments;
pub mod command;
pub mod expectation;
mod one;
mod progress;
mod receipts;
mod remake;
mod reply;
mod together;
