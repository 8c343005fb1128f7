//! Any bytes as a manifest: no panic, and nothing but plain lines for the terminal.

#![no_main]

use std::sync::LazyLock;

use mandelcert_check::{Options, check, internal::Bundle};
use tempfile::TempDir;

static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(SCRATCH.path().join("manifest.json"), bytes).unwrap();
    let options = Options::default();
    let mut lines = Bundle::open(SCRATCH.path(), &options).map_or(vec![], |x| x.statement());
    match check(SCRATCH.path(), &options) {
        Err(why) => lines.push(why.to_string()),
        // With no files, all that holds is that M's area in a view is at most the view's.
        Ok(verdict) => assert!(
            verdict.area_of() == Some("M in the view") && verdict.lower().is_some_and(|x| *x == 0)
        ),
    }
    assert!(lines.concat().bytes().all(|byte| (b' '..=b'~').contains(&byte)));
});
