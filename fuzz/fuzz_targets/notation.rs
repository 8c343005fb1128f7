//! Any bytes as a user's text or file: no panic, and what is understood reads back the same.

#![no_main]

use std::{path::PathBuf, sync::LazyLock};

use mandelcert::internal::{
    notation::{self, show},
    png,
};
use mandelcert_fuzz::choose;
use tempfile::TempDir;

static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

fn text(text: &str) {
    // A value near the limit on digits may be shown in more of them than can be read.
    if let Ok(value) = notation::complex(text) {
        assert!(notation::complex(&show::complex(&value)).ok().is_none_or(|again| again == value));
    }
    if let Ok(value) = notation::polynomial(text) {
        let again = notation::polynomial(&show::polynomial(&value));
        assert!(again.ok().is_none_or(|again| again == value));
    }
    for map in [notation::rational_map(text), notation::newton(text)].into_iter().flatten() {
        assert!(
            notation::rational_map(&show::quotient(&map.f))
                .ok()
                .is_none_or(|again| again.f == map.f)
        );
    }
    let _ = (
        notation::number(text),
        notation::size(text),
        notation::duration(text),
        notation::formula(text),
    );
    if let Ok(paint) = notation::colour(text) {
        assert_eq!(notation::colour(&paint.to_string()).ok(), Some(paint));
    }
    // With an @ the text is a view, and not the name of some file on this machine.
    let _ = notation::view(Some(&format!("{text}@1")), [3, 2]);
}

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = SCRATCH.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    match choose(
        &[
            "",
            "centres.csv",
            "v.kfr",
            "v.f3.toml",
            "v.par",
            "v.xpf",
            "v.txt",
            "p.png",
            "v.fct",
            "v.upr",
            "points",
        ],
        input,
    ) {
        (&"", bytes) => text(&String::from_utf8_lossy(bytes)),
        (name @ &"centres.csv", bytes) => drop(notation::centres(&file(name, bytes))),
        (&"points", bytes) => drop(notation::list_of(bytes)),
        (&"p.png", bytes) => {
            // The decoders are not ours, so the bytes become the texts of a sound picture.
            let text: String =
                bytes.iter().map(|byte| char::from(*byte)).filter(|c| *c != '\0').collect();
            let keywords =
                ["View", "Subject", "Picture size", "Iteration limit", "Comment", "Lattice"];
            let captions: Vec<_> = keywords
                .into_iter()
                .zip(text.split('~').map(String::from))
                .filter(|(_, text)| !text.is_empty())
                .collect();
            if let Ok(png) = png::encode([3, 2], &captions, |_, _| [0; 3]) {
                let picture = notation::PictureFile::decode(&png, None);
                drop(picture.map(|picture| picture.view(picture.size)));
            }
        }
        (name, bytes) => {
            let view = notation::view(file(name, bytes).to_str(), [3, 2]);
            drop(
                view.map(|view| view.with_own_width().turned(None))
                    .map(|view| (view.samples([3, 2]), view.turned_words())),
            );
        }
    }
});
