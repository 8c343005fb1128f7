//! A test vector in a scratch directory, in which a fuzzer replaces one file.

#[path = "../tests/src/vectors.rs"]
pub mod stored;

use std::fs;

use mandelcert_certs::hash;
use mandelcert_check::{
    Options,
    internal::{Bundle, BundleKind},
};
use tempfile::TempDir;

/// The input's first byte picks a case, so that one run costs one case. The rest is given back.
pub fn choose<'a, 'b, T>(cases: &'a [T], input: &'b [u8]) -> (&'a T, &'b [u8]) {
    let (first, rest) = input.split_first().unwrap_or((&0, &[]));
    (&cases[usize::from(*first) % cases.len()], rest)
}

pub struct Scratch {
    honest: Bundle,
    _source: TempDir,
    directory: TempDir,
}

impl Scratch {
    pub fn of(vector: &str) -> Scratch {
        let [source, directory] = [0; 2].map(|_| stored::unpacked(&format!("valid/{vector}")));
        let honest = Bundle::open(source.path(), &Options::default()).unwrap();
        Scratch { honest, _source: source, directory }
    }

    pub fn honest(&self) -> &Bundle {
        &self.honest
    }

    /// The bundle with `bytes` in place of a file, with its hash matching and some steps to spare.
    pub fn with(&self, index: usize, bytes: &[u8]) -> Bundle {
        let mut manifest = self.honest.manifest.clone();
        let file = &mut manifest.files[index];
        (file.size, file.blake3, file.steps) =
            (bytes.len() as u64, hash(bytes), file.steps + 20_000);
        fs::write(self.directory.path().join(&file.path), bytes).unwrap();
        Bundle {
            directory: self.directory.path().to_owned(),
            kind: BundleKind::admit(&self.honest.manifest, &Options::default()).unwrap(),
            manifest,
            digest: String::new(),
            maker: None,
        }
    }
}
