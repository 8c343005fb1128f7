//! The pixels of a region. They are numbered from 0, row by row from the top.

use anyhow::{Context, Result, ensure};

use crate::{
    manifest::{Manifest, Region},
    numbers::{Rational, Rect, whole},
};

pub struct Pixels<'a> {
    pub view: &'a Rect,
    pub columns: u64,
    pub rows: u64,
}

impl Pixels<'_> {
    /// A region with no size is one pixel, which may have no width or no height.
    pub fn of(Region { view, size }: &Region) -> Result<Pixels<'_>> {
        let [columns, rows] = size.unwrap_or([1, 1]).map(u64::from);
        let has_area = !view.extent().contains(&Rational::ZERO);
        ensure!(size.is_none() || columns * rows > 0 && has_area, "the picture is empty");
        Ok(Pixels { view, columns, rows })
    }

    pub fn of_picture(manifest: &Manifest) -> Result<Pixels<'_>> {
        let region = manifest.region.as_ref().filter(|region| region.size.is_some());
        Pixels::of(region.context("a picture needs a region with a size")?)
    }

    pub fn count(&self) -> u64 {
        self.columns * self.rows
    }

    /// The pixel that comes `increase` after the one before it in a part, or after -1.
    pub fn after(&self, before: Option<u64>, increase: u64) -> Result<u64> {
        let number = before.map_or(increase - 1, |before| before.saturating_add(increase));
        ensure!(number < self.count(), "a pixel is not in the picture");
        Ok(number)
    }

    /// Its column from the left, and its row from the bottom.
    pub fn place(&self, number: u64) -> [u64; 2] {
        [number % self.columns, self.rows - 1 - number / self.columns]
    }

    pub fn rect(&self, number: u64) -> Rect {
        let shares = [self.columns, self.rows].map(|count| whole(1) / whole(count));
        self.view.piece(&shares, self.place(number).map(Into::into))
    }

    pub fn name(&self, number: u64) -> String {
        format!("pixel ({}, {})", number % self.columns, number / self.columns)
    }
}
