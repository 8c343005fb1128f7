//! Reading the PNG files that the prover writes.

use std::{collections::BTreeMap, io::Cursor, path::Path};

pub struct Png {
    pub size: [u32; 2],
    /// Row by row, from the top.
    pub pixels: Vec<[u8; 3]>,
    /// The text chunks, by keyword.
    pub captions: BTreeMap<String, String>,
}

impl Png {
    pub fn read(path: impl AsRef<Path>) -> Png {
        let bytes = Cursor::new(std::fs::read(path).unwrap());
        let mut reader = png::Decoder::new(bytes).read_info().unwrap();
        let mut channels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut channels).unwrap();
        let (info, pixels) = (reader.info(), channels.as_chunks().0.to_vec());
        let texts = info.uncompressed_latin1_text.iter();
        let captions = texts.map(|chunk| (chunk.keyword.clone(), chunk.text.clone())).collect();
        Png { size: [info.width, info.height], pixels, captions }
    }

    pub fn at(&self, column: u32, row: u32) -> [u8; 3] {
        self.pixels[(row * self.size[0] + column) as usize]
    }
}
