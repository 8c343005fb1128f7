//! Tests of what Coq builds. They are ignored unless `make verify` runs them.

mod bundles;
mod components;
mod operations;

use std::process::Command;

use mandelcert_tests::Workspace;

/// One of the programs that `make verify` puts beside the others.
fn built(name: &str) -> Command {
    let path = Workspace::program(name);
    assert!(path.exists(), "{} is missing: run `make verify`", path.display());
    Command::new(path)
}
