//! The map of an audit, with rings about the wrong pixels that would be hard to see.

use std::collections::BTreeMap;

use mandelcert_check::internal::Colour;

use crate::{error::Result, output::canvas};

const RING: Colour = [255, 0, 220];
const LEAST_RADIUS: u32 = 7;
/// Up to so many wrong pixels, every one lies in a ring.
const FEW: usize = 100;

/// Its imaginary axis runs upward, whatever that of the audited file does.
pub struct AuditMap {
    pub size: [u32; 2],
    /// Row by row from the top.
    pub colours: Vec<Colour>,
    pub legend: Vec<(Colour, String)>,
}

/// Rings about wrong pixels, in columns and rows.
#[derive(Default)]
pub struct Rings {
    pub centres: Vec<[u32; 2]>,
    pub radius: u32,
}

impl Rings {
    /// A crowd of wrong pixels needs none.
    pub fn about(wrong: &[[u32; 2]], radius: u32) -> Rings {
        // One ring holds all of a block, wherever in the block its centre is.
        let block = (radius * 2 / 3).max(1);
        let mut blocks: BTreeMap<[u32; 2], (u32, [u32; 2])> = BTreeMap::new();
        for pixel in wrong {
            blocks.entry(pixel.map(|k| k / block)).or_insert((0, *pixel)).0 += 1;
        }
        let is_alone = |[x, y]: [u32; 2]| {
            let near = |k: u32| k.saturating_sub(2)..=k + 2;
            let around = near(x).flat_map(|x| near(y).map(move |y| [x, y]));
            around.filter_map(|at| blocks.get(&at)).map(|(count, _)| count).sum::<u32>() <= block
        };
        let ringed = blocks.iter().filter(|(at, _)| wrong.len() <= FEW || is_alone(**at));
        Rings { centres: ringed.map(|(_, (_, pixel))| *pixel).collect(), radius }
    }

    pub fn legend() -> (Colour, String) {
        (RING, "ring about wrong pixels".into())
    }
}

impl AuditMap {
    /// No ring covers a wrong pixel.
    pub fn ringed(mut self, wrong: &[[u32; 2]]) -> AuditMap {
        let radius = (self.size[0].max(self.size[1]) / 80).max(LEAST_RADIUS);
        let centres = Rings::about(wrong, radius).centres;
        if centres.is_empty() {
            return self;
        }
        let kept: Vec<Colour> =
            wrong.iter().map(|pixel| self.colours[self.index(*pixel)]).collect();
        centres.into_iter().for_each(|centre| self.draw_ring(centre, radius));
        for (pixel, colour) in wrong.iter().zip(kept) {
            let index = self.index(*pixel);
            self.colours[index] = colour;
        }
        self.legend.push(Rings::legend());
        self
    }

    fn draw_ring(&mut self, centre: [u32; 2], inner: u32) {
        let outer = inner + (inner / 4).max(2);
        let [columns, rows] = [0, 1]
            .map(|k| centre[k].saturating_sub(outer)..self.size[k].min(centre[k] + outer + 1));
        for pixel in rows.flat_map(|row| columns.clone().map(move |column| [column, row])) {
            let [x, y] = [0, 1].map(|k| f64::from(pixel[k].abs_diff(centre[k])));
            if (f64::from(inner)..f64::from(outer)).contains(&libm::hypot(x, y)) {
                let index = self.index(pixel);
                self.colours[index] = RING;
            }
        }
    }

    fn index(&self, [column, row]: [u32; 2]) -> usize {
        row as usize * self.size[0] as usize + column as usize
    }

    pub fn with_legend(&self, title: &str) -> Result<Vec<u8>> {
        canvas::with_legend(self.size, |x, y| self.colours[self.index([x, y])], &self.legend, title)
    }

    pub fn bare(&self) -> Result<Vec<u8>> {
        canvas::bare(self.size, &[], |x, y| self.colours[self.index([x, y])])
    }
}
