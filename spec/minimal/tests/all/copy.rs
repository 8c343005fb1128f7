//! A bundle in memory, which is written out with hashes that match.

use std::{
    fs,
    io::Cursor,
    path::{Path, PathBuf},
};

use dashu_ratio::RBig;
use serde_json::Value;
use tempfile::TempDir;

use crate::stored::{ALL, unpacked};

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The name and the entry of each vector with this verdict.
pub fn vectors(verdict: &str) -> Vec<(String, Value)> {
    ALL.clone().into_iter().filter(|(_, entry)| entry["verdict"] == verdict).collect()
}

/// The exit code, and what is printed.
pub fn check(directory: &Path) -> (u8, String) {
    let mut out = Vec::new();
    (mandelcert_minimal::check(directory, &[], &mut out), String::from_utf8(out).unwrap())
}

/// The value of a fraction or a decimal.
pub fn exact(number: &Value) -> RBig {
    let text = number.as_str().unwrap();
    match text.split_once('.') {
        Some((whole, places)) => format!("{whole}{places}/1{}", "0".repeat(places.len())).parse(),
        None => text.parse(),
    }
    .unwrap()
}

#[derive(Clone)]
pub struct Copy {
    pub manifest: Value,
    /// The bytes of each of the manifest's files.
    pub contents: Vec<Vec<u8>>,
}

pub struct Png {
    pub pixels: Vec<[u8; 3]>,
    pub captions: Vec<(String, String)>,
}

impl Copy {
    pub fn of(vector: &str) -> Copy {
        let bundle = unpacked(vector);
        let read = |name: &str| fs::read(bundle.path().join(name)).unwrap();
        let manifest: Value = serde_json::from_slice(&read("manifest.json")).unwrap();
        let files = manifest["files"].as_array().unwrap();
        let contents = files.iter().map(|file| read(file["path"].as_str().unwrap())).collect();
        Copy { manifest, contents }
    }

    /// Forgeries declare millions of steps, which an orbit that never ends would use up.
    pub fn impatient(mut self) -> Copy {
        for file in self.manifest["files"].as_array_mut().unwrap() {
            file["steps"] = file["steps"].as_u64().min(Some(20_000)).into();
        }
        self
    }

    pub fn first(&self, role: &str) -> Option<usize> {
        self.manifest["files"].as_array().unwrap().iter().position(|file| file["role"] == role)
    }

    pub fn size(&self) -> [u32; 2] {
        [0, 1].map(|k| self.manifest["region"]["size"][k].as_u64().unwrap_or(1) as u32)
    }

    pub fn png(&self, index: usize) -> Png {
        let mut reader = png::Decoder::new(Cursor::new(&self.contents[index])).read_info().unwrap();
        let mut channels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut channels).unwrap();
        let texts = reader.info().uncompressed_latin1_text.iter();
        let captions = texts.map(|chunk| (chunk.keyword.clone(), chunk.text.clone())).collect();
        Png { pixels: channels.as_chunks().0.to_vec(), captions }
    }

    pub fn set_png(&mut self, index: usize, png: &Png) {
        let ([width, height], mut bytes) = (self.size(), Vec::new());
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgb);
        for (keyword, text) in png.captions.clone() {
            encoder.add_text_chunk(keyword, text).unwrap();
        }
        encoder.write_header().unwrap().write_image_data(png.pixels.as_flattened()).unwrap();
        self.contents[index] = bytes;
    }

    pub fn write(&self) -> TempDir {
        let (directory, mut manifest) = (TempDir::new().unwrap(), self.manifest.clone());
        for (file, bytes) in
            manifest["files"].as_array_mut().unwrap().iter_mut().zip(&self.contents)
        {
            file["size"] = bytes.len().into();
            file["blake3"] = blake3::hash(bytes).to_string().into();
            fs::write(directory.path().join(file["path"].as_str().unwrap()), bytes).unwrap();
        }
        fs::write(directory.path().join("manifest.json"), manifest.to_string()).unwrap();
        directory
    }

    pub fn check(&self) -> (u8, String) {
        check(self.write().path())
    }
}
