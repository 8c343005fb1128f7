//! Any bytes as another program's table: no panic, and one value for each pixel.

#![no_main]

use std::sync::LazyLock;

use mandelcert::internal::notation::{AuditedFile, Told};
use mandelcert_fuzz::choose;
use tempfile::TempDir;

static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (name, bytes) = choose(&["t.kfb", "t.npy", "t.csv", "t.tif"], input);
    let path = SCRATCH.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    let told = Told { grays_are_values: *name == "t.tif", blank_is_a_value: bytes.len() % 2 == 0 };
    if let AuditedFile::Table(Ok(counts)) = AuditedFile::read(&path, told) {
        assert_eq!(counts.values.len(), counts.size[0] as usize * counts.size[1] as usize);
    }
});
