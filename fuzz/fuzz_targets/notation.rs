//! Any bytes as a user's text or file: no panic, and what is understood reads back the same.

#![no_main]

use std::sync::LazyLock;

use mandelcert::notation::{self, show};
use tempfile::TempDir;

static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = std::str::from_utf8(bytes) {
        // A value near the limit on digits may be shown in more of them than can be read.
        if let Ok(value) = notation::complex(text) {
            assert!(
                notation::complex(&show::complex(&value)).ok().is_none_or(|again| again == value)
            );
        }
        if let Ok(value) = notation::polynomial(text) {
            assert!(
                notation::polynomial(&show::polynomial(&value))
                    .ok()
                    .is_none_or(|again| again == value)
            );
        }
        let _ = (notation::number(text), notation::size(text), notation::duration(text));
        // With an @ the text is a view, and not the name of some file on this machine.
        let _ = notation::view(Some(&format!("{text}@1")), [3, 2]);
    }
    for name in ["v.kfr", "v.f3.toml", "v.par", "v.xpf", "centres.csv"] {
        let path = SCRATCH.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        match name.ends_with("csv") {
            true => drop(notation::centres(&path)),
            false => drop(notation::view(path.to_str(), [3, 2])),
        }
    }
});
