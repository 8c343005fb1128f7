//! A vector with some bytes of one file replaced, for the minimal checker: no panic, nothing but plain
//! lines for the terminal, and no bound on the wrong side of the area of M.

#![no_main]

use std::{fs, sync::LazyLock};

use serde_json::Value;
use tempfile::TempDir;

const VECTORS: &str = "area audit boundary boundary-cubic boxes cells cover critical julia picture \
                       point-inside point-outside sampled tiles times-julia times-plain \
                       newton infinity petals connected audit-basins";

static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[vector, chosen, high, low, removed], inserted)) = input.split_first_chunk() else {
        return;
    };
    let splice = |bytes: &mut Vec<u8>| {
        let start = usize::from(u16::from_be_bytes([high, low])) % bytes.len();
        let end = bytes.len().min(start + usize::from(removed));
        bytes.splice(start..end, inserted.iter().copied());
    };
    let name = VECTORS.split(' ').cycle().nth(vector.into()).unwrap();
    let source = mandelcert_fuzz::stored::unpacked(&format!("valid/{name}"));
    let source = source.path();
    let mut manifest: Value =
        serde_json::from_slice(&fs::read(source.join("manifest.json")).unwrap()).unwrap();
    if manifest["region"].is_null() && manifest["subject"] == "mandelbrot" {
        manifest["claims"] = serde_json::json!({
            "area": {"lower": "1.5066000000", "upper": "1.5065000000"},
            "sampled_area": {"upper": "1.5065000000", "error_bits": 128},
        });
    }

    // The number after the last file stands for the manifest.
    let files = manifest["files"].as_array_mut().unwrap();
    let (count, chosen) = (files.len(), usize::from(chosen) % (files.len() + 1));
    for (k, file) in files.iter_mut().enumerate() {
        let path = file["path"].as_str().unwrap().to_owned();
        let mut bytes = fs::read(source.join(&path)).unwrap();
        if k == chosen {
            splice(&mut bytes);
        }
        file["size"] = bytes.len().into();
        file["blake3"] = blake3::hash(&bytes).to_string().into();
        file["steps"] = file["steps"].as_u64().min(Some(5000)).into();
        fs::write(SCRATCH.path().join(path), bytes).unwrap();
    }
    let mut text = manifest.to_string().into_bytes();
    if chosen == count {
        splice(&mut text);
    }
    fs::write(SCRATCH.path().join("manifest.json"), text).unwrap();

    let mut out = Vec::new();
    mandelcert_minimal::check(SCRATCH.path(), &[], &mut out);
    assert!(out.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')));
    for line in String::from_utf8(out).unwrap().lines().filter(|x| x.starts_with("confirmed")) {
        assert!(!line.contains("area(M) >= 1.5066") && !line.contains("area(M) <= 1.50650"));
    }
});
