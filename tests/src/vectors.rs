//! Reads `spec/vectors`. The tests of the checkers and the fuzz targets include this file.

#![allow(dead_code, clippy::arithmetic_side_effects, clippy::indexing_slicing, clippy::unwrap_used)]

use std::{collections::BTreeMap, fs, path::Path, sync::LazyLock};

use serde_json::Value;
use tempfile::TempDir;

/// Each vector, by a name such as `valid/area`.
pub static ALL: LazyLock<BTreeMap<String, Value>> = LazyLock::new(|| {
    let mut above = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let folder = above.find_map(|place| fs::read_dir(place.join("spec/vectors")).ok()).unwrap();
    let files =
        folder.map(|entry| entry.unwrap().path()).filter(|x| x.extension().unwrap() == "json");
    let read = |path| serde_json::from_slice::<BTreeMap<_, _>>(&fs::read(path).unwrap()).unwrap();
    files.flat_map(read).collect()
});

/// The vector as a bundle.
pub fn unpacked(name: &str) -> TempDir {
    let bundle = TempDir::new().unwrap();
    for (path, hex) in ALL[name]["files"].as_object().unwrap() {
        let hex = hex.as_str().unwrap();
        let byte = |k| u8::from_str_radix(&hex[k..k + 2], 16).unwrap();
        let bytes: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
        fs::write(bundle.path().join(path), bytes).unwrap();
    }
    bundle
}
