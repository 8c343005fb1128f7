//! The bound on memory, beside the table in `spec/format.md`.

#![cfg(test)]

use mandelcert_certs::{File, Manifest, Role};
use mandelcert_check::internal::declared_memory;

/// The bound for files of these roles, sizes and steps.
fn bound(files: &[(Role, u64, u64)], most_tiles: u64) -> u64 {
    let blank = br#"{"format": 2, "subject": "mandelbrot", "claims": {}, "files": []}"#;
    let mut manifest = Manifest::parse(blank).unwrap();
    for &(role, size, steps) in files {
        manifest.files.push(File { path: "a".into(), role, size, blake3: String::new(), steps });
    }
    declared_memory(&manifest, most_tiles)
}

#[test]
fn each_role_takes_what_the_table_says() {
    for (role, size, steps, bytes) in [
        (Role::Components, 10, 0, 40),
        (Role::Times, 10, 0, 360),
        (Role::Boundary, 10, 0, 640 + 40),
        (Role::Cover, 10, 0, 40 + 2560),
        (Role::Exterior, 1 << 22, 0, (1 << 24) + (1 << 28)),
        (Role::Cells, 10, 0, 960 + 2600),
        (Role::Tiles, 10, 7 * 512 + 3, 1280 + 7 * 104 + 2600),
        (Role::Tiles, 10, 1 << 30, 1280 + 50 * 104 + 2600),
    ] {
        assert_eq!(bound(&[(role, size, steps)], 1 << 20), bytes, "{role:?}");
    }
}

#[test]
fn what_stays_is_summed_and_only_the_largest_file_is_being_read() {
    let files = [(Role::Boundary, 10, 0), (Role::Boundary, 20, 0), (Role::Components, 30, 0)];
    assert_eq!(bound(&files, 0), 64 * 30 + 4 * 30);
    assert_eq!(bound(&[(Role::Tiles, 1000, 0)], 1), (1 << 13) + 260 * 1000);
}
