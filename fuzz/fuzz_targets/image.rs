//! Any bytes as a certified picture: if they are accepted, they show the honest pixels.

#![no_main]

use std::sync::LazyLock;

use mandelcert_check::{Options, internal::Derived};
use mandelcert_fuzz::Scratch;

static SCRATCH: LazyLock<Scratch> = LazyLock::new(|| Scratch::of("picture"));
static DERIVED: LazyLock<Derived> =
    LazyLock::new(|| SCRATCH.honest().derive(&Options::default(), &|_| ()).unwrap());

fn shown(bytes: &[u8]) -> Vec<u8> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let honest = SCRATCH.honest();
    let index = honest.manifest.files.len() - 1;
    let forged = SCRATCH.with(index, bytes);
    if forged.kind.get().provable(forged.files(), &DERIVED).is_ok() {
        assert_eq!(
            shown(bytes),
            shown(&honest.files().read(&honest.manifest.files[index]).unwrap())
        );
    }
});
