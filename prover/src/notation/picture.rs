//! A picture's file: its pixels, and what its comments say about them.

use image::{DynamicImage, ImageFormat};

use super::{
    colour::Paint,
    decoding::Decoded,
    quantities::size,
    refusal::Parsed,
    views::{SavedSettings, View},
};
use crate::error::{Error, Result};

pub struct PictureFile {
    pub size: [u32; 2],
    /// Row by row from the top.
    pub pixels: Vec<Paint>,
    /// Whether its format changes colours to save space.
    pub is_lossy: bool,
    /// What was left out, or may not be as the user expects.
    pub notes: Vec<String>,
    /// The keywords and texts of its comments.
    captions: Vec<(String, String)>,
}

impl PictureFile {
    /// The caption in which our pictures with a legend give their size without it.
    pub const SIZE_CAPTION: &str = "Picture size";
    /// No file can hold this keyword.
    const LABELS_CAPTION: &str = "\0labels";

    /// The bytes tell the format, and `named` stands in for one that has no signature.
    pub fn decode(bytes: &[u8], named: Option<ImageFormat>) -> Parsed<PictureFile> {
        let Decoded { image, is_lossy, captions, notes, .. } = Decoded::of(bytes, named)?;
        let (size, pixels) = ([image.width(), image.height()], paints(image));
        Ok(PictureFile { size, pixels, is_lossy, notes, captions }.without_legend())
    }

    /// A table of whole numbers that each name a basin. Any other value becomes a clear pixel.
    pub fn of_labels(size: [u32; 2], values: &[f64], notes: Vec<String>) -> PictureFile {
        let paint = |value: &f64| Paint::of_label(*value).unwrap_or(Paint::TRANSPARENT);
        let captions = vec![(Self::LABELS_CAPTION.to_owned(), String::new())];
        PictureFile {
            size,
            pixels: values.iter().map(paint).collect(),
            is_lossy: false,
            notes,
            captions,
        }
    }

    /// A colour, as the file's maker knows it.
    pub fn name_of(&self, paint: Paint) -> String {
        match self.caption(Self::LABELS_CAPTION) {
            Some(_) => format!("the value {}", paint.0[0]),
            None => paint.to_string(),
        }
    }

    pub fn at(&self, [column, row]: [u32; 2]) -> Paint {
        self.pixels[row as usize * self.size[0] as usize + column as usize]
    }

    pub fn caption(&self, keyword: &str) -> Option<&str> {
        self.captions.iter().find(|(known, _)| known == keyword).map(|(_, text)| text.as_str())
    }

    pub fn settings(&self) -> Option<SavedSettings> {
        SavedSettings::among(&self.captions)
    }

    /// The view that the file names, with its subject and its iterations where it names those too.
    pub fn view(&self, size: [u32; 2]) -> Option<Result<View>> {
        let named = self.settings()?.view(size)?;
        Some(named.map_err(|why| Error::Input(format!("in the picture's settings, {why}"))))
    }

    fn without_legend(mut self) -> PictureFile {
        let stated = self.caption(Self::SIZE_CAPTION).and_then(|text| size(text).ok());
        let fits = |inner: &[u32; 2]| inner[0] <= self.size[0] && inner[1] < self.size[1];
        if let Some(inner @ [width, height]) = stated.filter(fits) {
            let [full, width, height] = [self.size[0], width, height].map(|count| count as usize);
            (0..height).for_each(|row| {
                self.pixels.copy_within(row * full..row * full + width, row * width)
            });
            self.pixels.truncate(width * height);
            self.size = inner;
            self.notes.push("of the picture: its legend is left out".into());
        }
        self
    }
}

/// A few rows at a time, since the whole picture would be large in 16 bits.
fn paints(image: DynamicImage) -> Vec<Paint> {
    const ROWS: u32 = 8;
    let (width, height) = (image.width(), image.height());
    let mut paints = Vec::with_capacity(width as usize * height as usize);
    for top in (0..height).step_by(ROWS as usize) {
        let band = image.crop_imm(0, top, width, ROWS).into_rgba16();
        paints.extend(band.pixels().map(|pixel| Paint::of_16_bits(pixel.0)));
    }
    paints
}
